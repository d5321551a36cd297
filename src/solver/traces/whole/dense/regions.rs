//! Shorter programs for the nodes of a tree at which most markings have no mass.
//!
//! A node's **region** is the markings that can have a number there. Even on a dense net that is often a
//! third of them, and the same few regions come back all through the tree. Each of those gets an
//! **excerpt** of the program, which fits a nearer cache. An excerpt only leaves out additions of zero, so
//! it gives the same digits as the whole program.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::cuts::Trie;
use super::program::{Excerpt, SweepDirection, SweepProgram};
use super::visible_moves::VisibleMoves;
use crate::run::{Meter, Method, Result, cost};

/// Finding a region costs about three sweeps, so it is done at most once in this many.
const SWEEPS_PER_REGION: usize = 32;
/// Where the method is forced, even a small tree finds this many, so that tests meet excerpts.
const FORCED_REGIONS: usize = 8;
/// And it makes an excerpt of any region that is swept this often.
const FORCED_SWEEPS: usize = 2;
/// Making an excerpt costs about as much as it saves in this many sweeps.
const SWEEPS_WORTH_AN_EXCERPT: usize = 48;
/// An excerpt with more than this part of the markings saves too little.
const LARGEST_EXCERPT: f64 = 0.75;
/// With the slots at which a sweep reads and writes it.
const BYTES_PER_MOVE: usize = 36;
/// The region of all markings, which stands in for those that are not worth finding.
const EVERYWHERE: usize = 0;

/// The moves that a vector has its entries on.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Support {
    pub symbol: u32,
    /// Ascending indices into the moves that show the symbol.
    pub moves: Vec<u32>,
}

pub(super) struct Regions {
    pub supports: Vec<Support>,
    pub support_of_node: Vec<u32>,
    pub excerpts: Vec<Excerpt>,
    /// `None` if the whole program sweeps it.
    pub excerpt_of_support: Vec<Option<u32>>,
}

impl Regions {
    /// What is found and made takes no more than about `spare_bytes` bytes.
    pub fn new(
        tree: &Trie,
        program: &SweepProgram,
        visible_moves: &[VisibleMoves],
        spare_bytes: usize,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let is_forced = meter.options.tuning.method == Method::Dense;
        let mut everywhere = FixedBitSet::with_capacity(program.slots);
        everywhere.insert_range(..);
        let mut search = RegionSearch {
            program,
            visible_moves,
            regions: IndexSet::from_iter([everywhere]),
            region_of_support: IndexMap::default(),
            support_after: FxHashMap::default(),
            most_supports: tree.sweeps() / SWEEPS_PER_REGION
                + if is_forced { FORCED_REGIONS } else { 0 },
            spare_bytes,
        };
        let mut support_of_node = vec![search.root(tree.nodes[0].symbol, meter)?; tree.nodes.len()];
        let mut sweeps_of_region = Vec::new();
        for (index, node) in tree.nodes.iter().enumerate() {
            let region = search.region_of_support[support_of_node[index] as usize];
            sweeps_of_region.resize(search.regions.len(), 0);
            sweeps_of_region[region] += usize::from(!node.children.is_empty());
            for &child in &node.children {
                let symbol = tree.nodes[child as usize].symbol;
                support_of_node[child as usize] = search.support_after(region, symbol, meter)?;
            }
        }
        let least_sweeps = if is_forced { FORCED_SWEEPS } else { SWEEPS_WORTH_AN_EXCERPT };
        search.finish(support_of_node, &sweeps_of_region, least_sweeps, meter)
    }
}

/// The subset construction, as far as one tree goes.
struct RegionSearch<'a> {
    program: &'a SweepProgram,
    visible_moves: &'a [VisibleMoves],
    regions: IndexSet<FixedBitSet, FxBuildHasher>,
    region_of_support: IndexMap<Support, usize, FxBuildHasher>,
    support_after: FxHashMap<(usize, u32), u32>,
    most_supports: usize,
    spare_bytes: usize,
}

impl RegionSearch<'_> {
    /// All moves of the boundary lead to the initial marking, so one of them takes all its mass.
    fn root(&mut self, boundary: u32, meter: &Meter<'_>) -> Result<u32> {
        let mut support = self.support_from(EVERYWHERE, boundary);
        if self.program.direction == SweepDirection::Forwards {
            support.moves.truncate(1);
        }
        self.intern(support, meter)
    }

    fn support_after(&mut self, region: usize, symbol: u32, meter: &Meter<'_>) -> Result<u32> {
        if let Some(&known) = self.support_after.get(&(region, symbol)) {
            return Ok(known);
        }
        if region != EVERYWHERE && self.is_spent() {
            return self.support_after(EVERYWHERE, symbol, meter);
        }
        meter.tick(cost::READ * self.visible_moves[symbol as usize].len())?;
        let id = self.intern(self.support_from(region, symbol), meter)?;
        self.support_after.insert((region, symbol), id);
        Ok(id)
    }

    fn is_spent(&self) -> bool {
        self.region_of_support.len() >= self.most_supports || self.spare_bytes == 0
    }

    fn support_from(&self, region: usize, symbol: u32) -> Support {
        let (region, direction) = (&self.regions[region], self.program.direction);
        let moves = (0..).zip(&self.visible_moves[symbol as usize]);
        let reached = moves.filter(|(_, step)| region.contains(step.read_at(direction) as usize));
        Support { symbol, moves: reached.map(|(index, _)| index).collect() }
    }

    fn intern(&mut self, support: Support, meter: &Meter<'_>) -> Result<u32> {
        if let Some(known) = self.region_of_support.get_index_of(&support) {
            return Ok(known as u32);
        }
        let mut region = EVERYWHERE;
        if !self.is_spent() {
            meter.tick(self.program.terms())?;
            let of_activity = &self.visible_moves[support.symbol as usize];
            let written_at =
                |&index: &u32| of_activity[index as usize].written_at(self.program.direction);
            let reached = self.program.reach(support.moves.iter().map(written_at));
            let bytes = BYTES_PER_MOVE * support.moves.len() + reached.len() / 8;
            self.spare_bytes = self.spare_bytes.saturating_sub(bytes);
            region = self.regions.insert_full(reached).0;
        }
        Ok(self.region_of_support.insert_full(support, region).0 as u32)
    }

    /// Gives excerpts to the regions that are swept most.
    fn finish(
        mut self,
        support_of_node: Vec<u32>,
        sweeps_of_region: &[usize],
        least_sweeps: usize,
        meter: &Meter<'_>,
    ) -> Result<Regions> {
        let is_worth_it = |&region: &usize| {
            sweeps_of_region[region] >= least_sweeps
                && self.regions[region].count_ones(..) as f64
                    <= LARGEST_EXCERPT * self.program.slots as f64
        };
        let mut candidates: Vec<usize> = (0..sweeps_of_region.len()).filter(is_worth_it).collect();
        candidates.sort_by_key(|&region| Reverse(sweeps_of_region[region]));
        let (mut excerpts, mut excerpt_of_region) = (Vec::new(), vec![None; self.regions.len()]);
        for region in candidates {
            if self.spare_bytes < self.program.bytes() {
                break;
            }
            let excerpt = self.program.excerpt(&self.regions[region], meter)?;
            self.spare_bytes = self.spare_bytes.saturating_sub(excerpt.bytes());
            excerpt_of_region[region] = Some(excerpts.len() as u32);
            excerpts.push(excerpt);
        }
        let with_excerpt =
            |(support, region): (Support, usize)| (support, excerpt_of_region[region]);
        let (supports, excerpt_of_support) =
            self.region_of_support.into_iter().map(with_excerpt).unzip();
        Ok(Regions { supports, support_of_node, excerpts, excerpt_of_support })
    }
}
