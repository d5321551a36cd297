//! Which markings can have a number at each node of a tree.
//!
//! Even on a dense net that is often a third of them, and a few such regions come back all through
//! the tree. Each of those gets an excerpt of the program, which fits a nearer cache. An excerpt only
//! leaves out zeros, so it gives the same digits as the whole program.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::crossing::Crossing;
use super::cuts::Tree;
use super::program::{Direction, Excerpt, Program};
use crate::run::{Meter, Method, Result};

/// Finding a region costs about three sweeps, so it is done at most once in this many.
const SWEEPS_PER_REGION: usize = 32;
/// Where the method is forced, even a small tree finds this many, so that tests meet excerpts.
const FORCED_REGIONS: usize = 8;
/// An excerpt has to repay its making.
const SWEEPS_WORTH_AN_EXCERPT: usize = 48;
/// With the two ports that it gets for a sweep.
const BYTES_PER_MOVE: usize = 36;
/// The region of all markings, which stands in for those that are not worth finding.
const EVERYWHERE: usize = 0;

/// The moves that a vector has its entries on.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Shape {
    pub symbol: u32,
    /// Ascending indices into the symbol's crossing.
    pub moves: Vec<u32>,
}

pub(super) struct Regions {
    pub shapes: Vec<Shape>,
    pub shape_of_node: Vec<u32>,
    pub excerpts: Vec<Excerpt>,
    /// `None` if the whole program sweeps it.
    pub excerpt_of_shape: Vec<Option<u32>>,
}

impl Regions {
    /// What is found and made takes no more than about `room` bytes.
    pub fn new(
        tree: &Tree,
        program: &Program,
        crossings: &[Crossing],
        room: usize,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let is_forced = meter.options.tuning.method == Method::Dense;
        let mut everywhere = FixedBitSet::with_capacity(program.slots);
        everywhere.insert_range(..);
        let mut survey = Survey {
            program,
            crossings,
            regions: IndexSet::from_iter([everywhere]),
            region_of_shape: IndexMap::default(),
            shape_after: FxHashMap::default(),
            most_shapes: tree.sweeps() / SWEEPS_PER_REGION
                + if is_forced { FORCED_REGIONS } else { 0 },
            room,
        };
        let mut shape_of_node = vec![survey.root(tree.nodes[0].symbol, meter)?; tree.nodes.len()];
        let mut sweeps_of_region = Vec::new();
        for (index, node) in tree.nodes.iter().enumerate() {
            let region = survey.region_of_shape[shape_of_node[index] as usize];
            sweeps_of_region.resize(survey.regions.len(), 0);
            sweeps_of_region[region] += usize::from(!node.children.is_empty());
            for &child in &node.children {
                let symbol = tree.nodes[child as usize].symbol;
                shape_of_node[child as usize] = survey.shape_after(region, symbol, meter)?;
            }
        }
        let least_sweeps = if is_forced { 2 } else { SWEEPS_WORTH_AN_EXCERPT };
        survey.finish(shape_of_node, &sweeps_of_region, least_sweeps, meter)
    }
}

/// The subset construction, as far as one tree goes.
struct Survey<'a> {
    program: &'a Program,
    crossings: &'a [Crossing],
    regions: IndexSet<FixedBitSet, FxBuildHasher>,
    region_of_shape: IndexMap<Shape, usize, FxBuildHasher>,
    shape_after: FxHashMap<(usize, u32), u32>,
    most_shapes: usize,
    room: usize,
}

impl Survey<'_> {
    /// All moves of the boundary lead to the initial marking, so one of them takes all its mass.
    fn root(&mut self, boundary: u32, meter: &Meter<'_>) -> Result<u32> {
        let mut shape = self.shape_from(EVERYWHERE, boundary);
        if self.program.direction == Direction::Forwards {
            shape.moves.truncate(1);
        }
        self.intern(shape, meter)
    }

    fn shape_after(&mut self, region: usize, symbol: u32, meter: &Meter<'_>) -> Result<u32> {
        if let Some(&known) = self.shape_after.get(&(region, symbol)) {
            return Ok(known);
        }
        if region != EVERYWHERE && self.is_spent() {
            return self.shape_after(EVERYWHERE, symbol, meter);
        }
        meter.tick(4 * self.crossings[symbol as usize].len())?;
        let id = self.intern(self.shape_from(region, symbol), meter)?;
        self.shape_after.insert((region, symbol), id);
        Ok(id)
    }

    fn is_spent(&self) -> bool {
        self.region_of_shape.len() >= self.most_shapes || self.room == 0
    }

    fn shape_from(&self, region: usize, symbol: u32) -> Shape {
        let (region, direction) = (&self.regions[region], self.program.direction);
        let moves = (0..).zip(&self.crossings[symbol as usize]);
        let reached = moves.filter(|(_, step)| region.contains(step.outlet(direction) as usize));
        Shape { symbol, moves: reached.map(|(index, _)| index).collect() }
    }

    fn intern(&mut self, shape: Shape, meter: &Meter<'_>) -> Result<u32> {
        if let Some(known) = self.region_of_shape.get_index_of(&shape) {
            return Ok(known as u32);
        }
        let mut region = EVERYWHERE;
        if !self.is_spent() {
            meter.tick(self.program.terms())?;
            let crossing = &self.crossings[shape.symbol as usize];
            let inlet = |&index: &u32| crossing[index as usize].inlet(self.program.direction);
            let reached = self.program.reach(shape.moves.iter().map(inlet));
            let bytes = BYTES_PER_MOVE * shape.moves.len() + reached.len() / 8;
            self.room = self.room.saturating_sub(bytes);
            region = self.regions.insert_full(reached).0;
        }
        Ok(self.region_of_shape.insert_full(shape, region).0 as u32)
    }

    /// Gives excerpts to the regions that are swept most.
    fn finish(
        mut self,
        shape_of_node: Vec<u32>,
        sweeps_of_region: &[usize],
        least_sweeps: usize,
        meter: &Meter<'_>,
    ) -> Result<Regions> {
        let is_worth_it = |&region: &usize| {
            sweeps_of_region[region] >= least_sweeps
                && 4 * self.regions[region].count_ones(..) <= 3 * self.program.slots
        };
        let mut candidates: Vec<usize> = (0..sweeps_of_region.len()).filter(is_worth_it).collect();
        candidates.sort_by_key(|&region| Reverse(sweeps_of_region[region]));
        let (mut excerpts, mut excerpt_of_region) = (Vec::new(), vec![None; self.regions.len()]);
        for region in candidates {
            if self.room < self.program.bytes() {
                break;
            }
            let excerpt = self.program.excerpt(&self.regions[region], meter)?;
            self.room = self.room.saturating_sub(excerpt.bytes());
            excerpt_of_region[region] = Some(excerpts.len() as u32);
            excerpts.push(excerpt);
        }
        let with_excerpt = |(shape, region): (Shape, usize)| (shape, excerpt_of_region[region]);
        let (shapes, excerpt_of_shape) = self.region_of_shape.into_iter().map(with_excerpt).unzip();
        Ok(Regions { shapes, shape_of_node, excerpts, excerpt_of_shape })
    }
}
