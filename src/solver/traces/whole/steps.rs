//! A cache of steps: the lazy DFA of a regex engine, with weights.
//!
//! After a prefix, the net is in one of a set of markings. A step takes the masses on such a set,
//! through any silent moves and one activity, to the masses on the next set. It is compiled once
//! into a flat list of multiply-adds that touches only the markings that can reach the activity.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::step_compiler::{LARGEST_STEP, StepCompiler, StepOperation};
use crate::model::Interner;
use crate::run::{Meter, Result, cost};
use crate::solver::chain::{END, Explore};
use crate::solver::silent::Closure;

/// The set without markings.
pub(crate) const EMPTY: u32 = 0;
/// The most memory that the cache takes; after that, new steps are swept directly as well.
const CACHE_BYTES: usize = 64 << 20;
/// Under a low memory limit it takes at most this part, since sweeps need the rest.
const CACHE_SHARE: usize = 8;
/// Enough for a net of a few activities.
const FIRST_CAPACITY: usize = 32;

#[derive(Clone, Copy)]
pub(crate) struct CachedStep {
    set: u32,
    activity: u32,
    operations: [u32; 2],
    /// Where the next frame starts within this one.
    pub next_frame: u16,
    /// The size of the next set. For [`END`], 1 if any run can end and else 0.
    pub outputs: u16,
    pub next_set: u32,
}

pub(crate) struct StepCache {
    /// Sets of ranks, each in ascending order.
    sets: Interner<u32>,
    /// For each set, where `components` has what it reaches silently, once that is known.
    reach: Vec<Option<Range<usize>>>,
    components: Vec<u32>,
    table: HashTable<CachedStep>,
    operations: Vec<StepOperation>,
    compiler: StepCompiler,
}

impl Default for StepCache {
    fn default() -> Self {
        let mut sets = Interner::default();
        let (reach, components, operations, compiler) = Default::default();
        sets.intern(&[]);
        Self {
            sets,
            reach,
            components,
            table: HashTable::with_capacity(FIRST_CAPACITY),
            operations,
            compiler,
        }
    }
}

impl StepCache {
    #[inline]
    pub fn get(&self, set: u32, activity: u32) -> Option<&CachedStep> {
        let is_wanted = |step: &CachedStep| (step.set, step.activity) == (set, activity);
        self.table.find(hash(set, activity), is_wanted)
    }

    #[inline]
    pub fn operations(&self, step: &CachedStep) -> &[StepOperation] {
        &self.operations[step.operations[0] as usize..step.operations[1] as usize]
    }

    pub fn singleton(&mut self, rank: u32) -> u32 {
        self.sets.intern(&[rank])
    }

    pub fn ranks(&self, set: u32) -> &[u32] {
        self.sets.get(set)
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    pub fn bytes(&self) -> usize {
        let lists = size_of_val(&self.reach[..])
            + size_of_val(&self.components[..])
            + size_of_val(&self.operations[..]);
        self.sets.bytes() + self.table.allocation_size() + lists
    }

    /// Adds a step to the cache, unless the set is too large or the cache is full.
    pub fn compile(
        &mut self,
        set: u32,
        activity: u32,
        closure: &mut Closure,
        source: &mut dyn Explore,
        meter: &Meter<'_>,
    ) -> Result<bool> {
        if self.bytes() > CACHE_BYTES.min(meter.free_bytes() / CACHE_SHARE) {
            return Ok(false);
        }
        let Some(reach) = self.reach(set, closure) else { return Ok(false) };
        meter.tick(cost::SETUP + cost::LOOKUP * reach.len())?;
        let Self { sets, components, operations, compiler, .. } = self;
        let (start, reached) = (operations.len(), &components[reach]);
        compiler.compile_silent_moves(
            sets.get(set),
            reached,
            activity,
            closure,
            source.graph(),
            operations,
        );
        if compiler.arrivals.len() > LARGEST_STEP {
            operations.truncate(start);
            return Ok(false);
        }
        if activity != END {
            for arrival in &mut compiler.arrivals {
                arrival.target = closure.close(arrival.target, source, meter)?;
            }
        }
        let next_frame = compiler.slot_count;
        let ranks = compiler.compile_arrivals(operations);
        let next_set = if activity == END { EMPTY } else { sets.intern(ranks) };
        let (operations, outputs) = ([start as u32, operations.len() as u32], ranks.len() as u16);
        let step = CachedStep { set, activity, operations, next_frame, outputs, next_set };
        self.table.insert_unique(hash(set, activity), step, |own| hash(own.set, own.activity));
        Ok(true)
    }

    fn reach(&mut self, set: u32, closure: &Closure) -> Option<Range<usize>> {
        self.reach.resize(self.sets.len(), None);
        if self.reach[set as usize].is_none() {
            let start = self.components.len();
            let scope = &mut self.compiler.scope;
            let fits = scope.reach(self.sets.get(set), closure, LARGEST_STEP, &mut self.components);
            self.reach[set as usize] = fits.then_some(start..self.components.len());
        }
        self.reach[set as usize].clone()
    }
}

#[inline]
fn hash(set: u32, activity: u32) -> u64 {
    FxBuildHasher.hash_one(u64::from(set) << 32 | u64::from(activity))
}
