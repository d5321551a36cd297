//! A whole chain's silent closure as a straight list of sums, in either direction.

use std::iter::repeat_n;
use std::ops::Range;

use fixedbitset::FixedBitSet;

use crate::run::{Meter, Result};
use crate::solver::silent::Closure;

/// The cost of putting a term or a move in its place, in the meter's operations.
pub(super) const PLACING_COST: usize = 32;
/// Moving a slot into and out of the lanes costs as much as this many terms.
const SLOT_COST: usize = 6;
/// A term's source, its edge and its coefficient.
const BYTES_PER_TERM: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SweepDirection {
    /// From masses that enter to masses that pass through.
    Forwards,
    /// From the worth of leaving to the worth of entering.
    Backwards,
}

/// Rows that each add `terms` products to their target.
#[derive(Clone, Copy)]
pub(super) struct RowGroup {
    pub rows: u32,
    pub terms: u32,
}

/// Rows that do not depend on each other are sorted by length. So the kernel's branches are
/// predictable, and the processor can work on several rows at once.
pub(super) struct SweepProgram {
    pub direction: SweepDirection,
    /// How many numbers it works on. Those of the whole chain are by rank.
    pub slots: usize,
    pub runs: Vec<RowGroup>,
    /// By row.
    pub targets: Vec<u32>,
    /// By term.
    pub sources: Vec<u32>,
    /// By term, the closure's edge with its coefficient.
    edges: Vec<u32>,
}

/// The part of a program that stays among some ranks.
pub(super) struct Excerpt {
    pub program: SweepProgram,
    /// By rank, and `u32::MAX` for those that it leaves out.
    pub slot_of: Vec<u32>,
}

impl Excerpt {
    pub fn bytes(&self) -> usize {
        self.program.bytes() + size_of_val(&self.slot_of[..])
    }
}

#[derive(Clone, Copy)]
struct SumTerm {
    source: u32,
    edge: u32,
}

/// A row, ordered as it will run.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Placed {
    level: u32,
    length: u32,
    target: u32,
    start: u32,
}

impl SweepProgram {
    pub fn new(closure: &Closure, direction: SweepDirection, meter: &Meter<'_>) -> Result<Self> {
        let rows = match direction {
            SweepDirection::Forwards => forward_rows(closure, meter)?,
            SweepDirection::Backwards => backward_rows(closure, meter)?,
        };
        Self::levelled(direction, closure.states.len(), rows, meter)
    }

    fn levelled(
        direction: SweepDirection,
        slots: usize,
        rows: impl IntoIterator<Item = (usize, impl IntoIterator<Item = SumTerm>)>,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        // A row comes after the writes that it reads, and after the reads of what it overwrites.
        let (mut written, mut read) = (vec![0; slots], vec![0; slots]);
        let (mut placed, mut all_terms) = (Vec::new(), Vec::new());
        for (target, terms) in rows {
            let start = all_terms.len();
            all_terms.extend(terms);
            let terms = &all_terms[start..];
            meter.tick(PLACING_COST * (1 + terms.len()))?;
            if terms.is_empty() {
                continue;
            }
            let needed = terms.iter().map(|term| written[term.source as usize]);
            let level: u32 = 1 + needed.fold(written[target].max(read[target]), u32::max);
            for term in terms {
                read[term.source as usize] = level.max(read[term.source as usize]);
            }
            written[target] = level;
            let (length, target, start) = (terms.len() as u32, target as u32, start as u32);
            placed.push(Placed { level, length, target, start });
        }
        placed.sort_unstable();
        let (runs, targets, sources, edges) = Default::default();
        let mut program = Self { direction, slots, runs, targets, sources, edges };
        for Placed { length, target, start, .. } in placed {
            meter.tick(PLACING_COST * length as usize)?;
            match program.runs.last_mut() {
                Some(run) if run.terms == length => run.rows += 1,
                _ => program.runs.push(RowGroup { rows: 1, terms: length }),
            }
            let terms = &all_terms[start as usize..][..length as usize];
            program.targets.push(target);
            program.sources.extend(terms.iter().map(|term| term.source));
            program.edges.extend(terms.iter().map(|term| term.edge));
        }
        Ok(program)
    }

    pub fn terms(&self) -> usize {
        self.sources.len()
    }

    /// Of a sweep of all lanes, with their way in and out, in the meter's operations.
    pub fn batch_cost(&self) -> usize {
        self.terms() + SLOT_COST * self.slots
    }

    /// With its coefficients.
    pub fn bytes(&self) -> usize {
        BYTES_PER_TERM * self.terms() + size_of_val(&self.targets[..]) + size_of_val(&self.runs[..])
    }

    /// The slots that a sweep can leave a number in, if it starts with numbers in these.
    pub fn reach(&self, starts: impl Iterator<Item = u32>) -> FixedBitSet {
        let mut is_reached = vec![false; self.slots];
        starts.for_each(|slot| is_reached[slot as usize] = true);
        for (target, terms) in self.rows() {
            let sources = self.sources[terms].iter();
            is_reached[target] |= sources.fold(false, |any, &slot| any | is_reached[slot as usize]);
        }
        let mut reached = FixedBitSet::with_capacity(self.slots);
        reached.extend((0..self.slots).filter(|&slot| is_reached[slot]));
        reached
    }

    pub fn excerpt(&self, region: &FixedBitSet, meter: &Meter<'_>) -> Result<Excerpt> {
        let mut slot_of = vec![u32::MAX; self.slots];
        (0..).zip(region.ones()).for_each(|(slot, rank)| slot_of[rank] = slot);
        let kept_term = |term: usize| {
            let source = slot_of[self.sources[term] as usize];
            (source != u32::MAX).then_some(SumTerm { source, edge: self.edges[term] })
        };
        let rows = self.rows().filter(|&(target, _)| region.contains(target));
        let rows = rows.map(|(rank, terms)| (slot_of[rank] as usize, terms.filter_map(kept_term)));
        let program = Self::levelled(self.direction, region.count_ones(..), rows, meter)?;
        Ok(Excerpt { program, slot_of })
    }

    /// Each row's target and terms.
    fn rows(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        let lengths = self.runs.iter().flat_map(|run| repeat_n(run.terms, run.rows as usize));
        let mut end = 0;
        self.targets.iter().zip(lengths).map(move |(&target, length)| {
            end += length as usize;
            (target as usize, end - length as usize..end)
        })
    }

    pub fn by_term(&self, coefficients: &[f64]) -> Vec<f64> {
        self.edges.iter().map(|&edge| coefficients[edge as usize]).collect()
    }
}

fn forward_rows(closure: &Closure, meter: &Meter<'_>) -> Result<Vec<(usize, Vec<SumTerm>)>> {
    let mut descending = vec![Vec::new(); closure.states.len()];
    let mut ascending = descending.clone();
    for (source, state) in (0..).zip(&closure.states) {
        let edges = state.forward().start..state.exits().end;
        meter.tick(PLACING_COST * edges.len())?;
        for edge in edges {
            let list =
                if state.backward().contains(&edge) { &mut ascending } else { &mut descending };
            list[closure.targets[edge] as usize].push(SumTerm { source, edge: edge as u32 });
        }
    }
    let mut rows = Vec::new();
    for component in closure.components().rev() {
        let down = component.clone().rev();
        rows.extend(down.map(|rank| (rank, std::mem::take(&mut descending[rank]))));
        rows.extend(component.map(|rank| (rank, std::mem::take(&mut ascending[rank]))));
    }
    Ok(rows)
}

fn backward_rows(closure: &Closure, meter: &Meter<'_>) -> Result<Vec<(usize, Vec<SumTerm>)>> {
    let term = |edge: usize| SumTerm { source: closure.targets[edge], edge: edge as u32 };
    let mut rows = Vec::new();
    for component in closure.components() {
        let onward = |rank: usize| (rank, closure.states[rank].onward().map(term).collect());
        let forward = |rank: usize| (rank, closure.states[rank].forward().map(term).collect());
        let onward_rows = component.clone().rev().map(onward);
        for (rank, terms) in onward_rows.chain(component.map(forward)) {
            meter.tick(PLACING_COST * Vec::len(&terms))?;
            rows.push((rank, terms));
        }
    }
    Ok(rows)
}
