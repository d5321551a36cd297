//! A cache of steps: the lazy DFA of a regex engine, with weights.
//!
//! After a prefix, the net is in one of a set of markings. A step takes the masses on such a set,
//! through any silent moves and one activity, to the masses on the next set. It is compiled once
//! into a flat list of multiply-adds that touches only the markings that can reach the activity.

use rustc_hash::FxHashMap;

use super::closure::Closure;
use super::graph::Explore;
use super::step_compiler::{Compiler, END, LARGEST_CLOSURE, Operation};
use crate::model::Interner;
use crate::run::{Meter, Result};

/// The set without markings.
pub(super) const EMPTY: u32 = 0;
/// The most memory that the cache takes; after that, new steps are swept directly as well.
const CACHE_BYTES: usize = 64 << 20;

#[derive(Clone, Copy)]
pub(super) struct Step {
    operations: [u32; 2],
    /// Where the next frame starts within this one.
    pub next_frame: u16,
    /// The size of the next set. For [`END`], 1 if any run can end and else 0.
    pub outputs: u16,
    pub next_set: u32,
}

pub(super) struct Steps {
    /// Sets of ranks, each in ascending order.
    sets: Interner<u32>,
    steps: FxHashMap<u64, Step>,
    operations: Vec<Operation>,
    compiler: Compiler,
}

impl Default for Steps {
    fn default() -> Self {
        let mut sets = Interner::default();
        sets.intern(&[]);
        Self {
            sets,
            steps: FxHashMap::default(),
            operations: Vec::new(),
            compiler: Compiler::default(),
        }
    }
}

#[inline]
fn key(set: u32, activity: u32) -> u64 {
    u64::from(set) << 32 | u64::from(activity)
}

impl Steps {
    #[inline]
    pub fn get(&self, set: u32, activity: u32) -> Option<&Step> {
        self.steps.get(&key(set, activity))
    }

    #[inline]
    pub fn operations(&self, step: &Step) -> &[Operation] {
        &self.operations[step.operations[0] as usize..step.operations[1] as usize]
    }

    pub fn singleton(&mut self, rank: u32) -> u32 {
        self.sets.intern(&[rank])
    }

    pub fn ranks(&self, set: u32) -> &[u32] {
        self.sets.get(set)
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    pub fn bytes(&self) -> usize {
        self.sets.bytes()
            + 32 * self.steps.len()
            + size_of_val(&self.operations[..])
            + self.compiler.bytes()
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
        if self.bytes() > CACHE_BYTES.min(meter.free_bytes() / 8) {
            return Ok(false);
        }
        let Self { sets, steps, operations, compiler } = self;
        if !compiler.find_components(sets.get(set), closure) {
            return Ok(false);
        }
        meter.tick(200 + 16 * compiler.components.len())?;
        compiler.mark_useful(activity, closure, source.graph());
        let start = operations.len() as u32;
        compiler.emit_silent(sets.get(set), activity, closure, source.graph(), operations);
        if compiler.outputs.len() > LARGEST_CLOSURE {
            operations.truncate(start as usize);
            return Ok(false);
        }
        let next_frame = compiler.slots;
        let (outputs, next_set) = if activity == END {
            (compiler.emit_outputs(operations).len() as u16, EMPTY)
        } else {
            for output in &mut compiler.outputs {
                output.0 = closure.close(output.0, source, meter)?;
            }
            let ranks = compiler.emit_outputs(operations);
            (ranks.len() as u16, sets.intern(ranks))
        };
        let operations = [start, operations.len() as u32];
        steps.insert(key(set, activity), Step { operations, next_frame, outputs, next_set });
        Ok(true)
    }
}
