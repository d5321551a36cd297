//! One exact pass over a batch of cases. It finds their likely runs, and what each step would lose.
//!
//! A drop loses the share of each event that its move has. A merge is made at one position at a time, with the two
//! places' values mixed by their visits.

use std::ops::Range;

use super::cases::{Case, Cases};
use super::fronts::{Advance, Fronts};
use super::lattice::{CaseRuns, Lattice, RunLink, SEGMENT_EVENTS, Segment};
use super::machine::Machine;
use super::merges::Merges;
use crate::run::{Meter, Result};

/// A link with a smaller share of its case is left out of the lattice.
const LEAST_SHARE: f64 = 5e-4;
/// A case cannot do without a link that has this share.
const NEEDED_SHARE: f64 = 0.999;
const MOST_FRONT_BYTES: usize = 16 << 20;
const UNNUMBERED: u32 = u32::MAX;

/// What the steps would lose. Those of all batches add up.
pub(super) struct Losses {
    /// What the cases without any run are charged.
    pub lost_bits: f64,
    /// If cases may be lost: how many are, and how many of the others the machine gives enough probability.
    pub lost_cases: f64,
    pub covered_cases: f64,
    /// By merge and by move, in bits.
    pub of_merges: Vec<f64>,
    pub of_drops: Vec<f64>,
    /// By move, the visits that its place would lose without it.
    pub lost_visits: Vec<f64>,
    /// By place.
    pub visits: Vec<f64>,
}

pub(super) struct MachineSurvey<'a> {
    pub cases: &'a Cases,
    pub machine: &'a Machine,
    pub probabilities: &'a [f64],
    pub merges: &'a Merges,
    /// The bits for each event of a case without a run.
    pub charge: f64,
    /// Tells a thread's fronts from those of an earlier machine.
    pub number: u64,
}

/// After some events of a case.
#[derive(Clone, Copy)]
struct Position {
    /// The way here from the position before.
    advance: Advance,
    /// It has a stop for each place of its front.
    first_stop: usize,
    /// What made the masses add up to 1.
    scale: f64,
}

/// A thread's room for one case. Its first positions also serve the next case.
#[derive(Default)]
pub(super) struct Trellis {
    fronts: Fronts,
    survey: u64,
    positions: Vec<Position>,
    /// By stop. Its mass times its value is its share of the case.
    masses: Vec<f64>,
    values: Vec<f64>,
    numbers: Vec<u32>,
    /// By move, the last case that has needed it.
    needed_by: Vec<usize>,
    likely: Vec<(RunLink, f64)>,
    /// By merge, the probability that its new runs add to the case; and the merges that have some.
    gains: Vec<f64>,
    gaining: Vec<u32>,
}

impl MachineSurvey<'_> {
    pub fn no_losses(&self) -> Losses {
        let by_move = vec![0.0; self.machine.moves.len()];
        Losses {
            lost_bits: 0.0,
            lost_cases: 0.0,
            covered_cases: 0.0,
            of_merges: vec![0.0; self.merges.all.len()],
            of_drops: by_move.clone(),
            lost_visits: by_move,
            visits: vec![0.0; self.machine.places()],
        }
    }

    pub fn of_batch(
        &self,
        batch: Range<usize>,
        trellis: &mut Trellis,
        meter: &Meter<'_>,
    ) -> Result<(Lattice, Losses)> {
        let (mut lattice, mut losses) = (Lattice::default(), self.no_losses());
        let mut certain = vec![0.0; self.machine.moves.len()];
        trellis.needed_by = vec![usize::MAX; certain.len()];
        trellis.gains = vec![0.0; self.merges.all.len()];
        for index in batch {
            if std::mem::replace(&mut trellis.survey, self.number) != self.number
                || trellis.fronts.bytes() > MOST_FRONT_BYTES
            {
                trellis.fronts.restart(self.machine, self.merges);
                trellis.positions.clear();
            }
            let case = &self.cases.all[index];
            if self.forwards(case, trellis, meter)? {
                self.backwards(case, trellis, &mut losses.of_merges);
                self.keep_likely(index, trellis, &mut lattice, &mut certain, &mut losses);
            } else {
                losses.lost_bits += case.count * self.charge_for(case);
                losses.lost_cases += case.count;
            }
            meter.tick(20 * trellis.masses.len())?;
        }
        lattice.certain = (0..).zip(certain).filter(|&(_, count)| count > 0.0).collect();
        Ok((lattice, losses))
    }

    fn charge_for(&self, case: &Case) -> f64 {
        self.charge * self.cases.events(case).len() as f64
    }

    /// Returns whether the case has a run.
    fn forwards(&self, case: &Case, trellis: &mut Trellis, meter: &Meter<'_>) -> Result<bool> {
        let Trellis { fronts, positions, masses, .. } = trellis;
        positions.truncate(case.shared + 1);
        if positions.is_empty() {
            positions.push(Position { advance: Advance::default(), first_stop: 0, scale: 1.0 });
            masses.clear();
            masses.push(1.0);
        }
        let mut last = positions[positions.len() - 1];
        masses.resize(last.first_stop + fronts.all[last.advance.target as usize].places.len(), 0.0);
        for &label in &self.cases.events(case)[positions.len() - 1..] {
            let advance = fronts.advance(
                last.advance.target,
                label,
                self.machine,
                self.probabilities,
                self.merges,
            );
            let (front, first_stop) = (&fronts.all[advance.target as usize], masses.len());
            masses.resize(first_stop + front.places.len(), 0.0);
            let (before, after) =
                masses[last.first_stop..].split_at_mut(first_stop - last.first_stop);
            let mut total = 0.0;
            for link in &fronts.links[advance.first_link as usize..advance.end_of_reached as usize]
            {
                let moved = before[link.from as usize] * link.probability;
                after[link.to as usize] += moved;
                total += moved;
            }
            if !f64::is_normal(total) {
                return Ok(false);
            }
            last = Position { advance, first_stop, scale: 1.0 / total };
            after[..front.reached].iter_mut().for_each(|mass| *mass *= last.scale);
            positions.push(last);
            if positions.len() % 1024 == 0 {
                meter.check_memory(fronts.bytes() + 40 * masses.len())?;
                meter.tick(100_000)?;
            }
        }
        Ok(true)
    }

    fn backwards(&self, case: &Case, trellis: &mut Trellis, merge_losses: &mut [f64]) {
        let Trellis { fronts, positions, masses, values, gains, gaining, .. } = trellis;
        values.clear();
        values.resize(masses.len() - 1, 0.0);
        values.push(1.0);
        for pair in positions.windows(2).rev() {
            let (first, Position { advance, first_stop, scale }) = (pair[0].first_stop, pair[1]);
            let (before, after) = values[first..].split_at_mut(first_stop - first);
            for link in &fronts.links[advance.first_link as usize..advance.end_link as usize] {
                before[link.from as usize] += after[link.to as usize] * (link.probability * scale);
            }
            let masses = &masses[first..];
            for pair in &fronts.pairs[fronts.all[pair[0].advance.target as usize].pairs.clone()] {
                let (own, other) = (pair.own as usize, pair.other as usize);
                let change = (before[other] - before[own])
                    * (masses[own] * pair.share - masses[other] * (1.0 - pair.share));
                if change < -1e-5 {
                    merge_losses[pair.merge as usize] -= case.count * log2_near_one(change);
                } else if change > 1e-5 {
                    let gain = &mut gains[pair.merge as usize];
                    gaining.extend((*gain == 0.0).then_some(pair.merge));
                    *gain += change;
                }
            }
        }
        // A case takes only one of a merge's new runs, so their gains add up and do not multiply.
        for merge in gaining.drain(..) {
            merge_losses[merge as usize] -=
                case.count * log2_near_one(std::mem::take(&mut gains[merge as usize]));
        }
    }

    /// Adds the case to the lattice, and its part of the losses of drops.
    fn keep_likely(
        &self,
        index: usize,
        trellis: &mut Trellis,
        lattice: &mut Lattice,
        certain: &mut [f64],
        losses: &mut Losses,
    ) {
        let Trellis { fronts, positions, masses, values, numbers, needed_by, likely, .. } = trellis;
        let case = &self.cases.all[index];
        let mut if_lost = self.charge_for(case);
        if if_lost.is_finite() {
            let bits: f64 = positions.iter().map(|own| libm::log2(own.scale)).sum();
            losses.covered_cases += case.count.min(self.cases.total * libm::exp2(-bits));
            if_lost -= bits;
        }
        numbers.clear();
        numbers.resize(masses.len(), UNNUMBERED);
        numbers[0] = 0;
        let (first_link, mut numbered, mut unscaled) = (lattice.links.len(), 1, 0);
        for pair in positions.windows(2) {
            let (first, Position { advance, first_stop, scale }) = (pair[0].first_stop, pair[1]);
            let links = &fronts.links[advance.first_link as usize..advance.end_of_reached as usize];
            likely.resize(likely.len().max(links.len()), Default::default());
            let mut count = 0;
            for link in links {
                let (from, to) = (first + link.from as usize, first_stop + link.to as usize);
                let share = masses[from] * link.probability * values[to] * scale;
                likely[count] =
                    (RunLink { from: from as u32, to: to as u32, of_move: link.of_move }, share);
                count += usize::from((share >= LEAST_SHARE) & (numbers[from] != UNNUMBERED));
            }
            for &(link, share) in &likely[..count] {
                let (from, of_move) = (link.from as usize, link.of_move as usize);
                losses.visits[self.machine.moves[of_move].from as usize] += case.count * share;
                if share < NEEDED_SHARE {
                    losses.of_drops[of_move] -= case.count * log2_near_one(-share);
                    losses.lost_visits[of_move] +=
                        case.count * share * (1.0 - masses[from] * values[from]) / (1.0 - share);
                } else {
                    let is_first = std::mem::replace(&mut needed_by[of_move], index) != index;
                    losses.of_drops[of_move] += if is_first { case.count * if_lost } else { 0.0 };
                    losses.lost_visits[of_move] += case.count;
                }
            }
            if let [(only, _)] = likely[..count]
                && numbers[only.from as usize] == numbered - 1
            {
                certain[only.of_move as usize] += case.count;
                numbers[only.to as usize] = numbered - 1;
                continue;
            }
            let first_stop = numbered;
            for &(link, _) in &likely[..count] {
                let to = &mut numbers[link.to as usize];
                let is_new = *to == UNNUMBERED;
                *to = if is_new { numbered } else { *to };
                numbered += u32::from(is_new);
                lattice.links.push(RunLink { to: *to, from: numbers[link.from as usize], ..link });
            }
            unscaled += 1;
            if unscaled % SEGMENT_EVENTS == 0 {
                lattice.segments.push(Segment {
                    end_link: lattice.links.len() as u32,
                    first_stop,
                    end_stop: numbered,
                });
            }
        }
        // If the likely links do not reach the end, it is a stop without any.
        let end = numbers[numbers.len() - 1].min(numbered);
        if lattice.links.len() > first_link || end == numbered {
            lattice.segments.push(Segment {
                end_link: lattice.links.len() as u32,
                first_stop: end,
                end_stop: end + 1,
            });
            lattice
                .cases
                .push(CaseRuns { end_segment: lattice.segments.len() as u32, count: case.count });
        }
    }
}

/// Of `1 + change`, to about five digits.
#[inline]
fn log2_near_one(change: f64) -> f64 {
    match change.abs() < 0.04 {
        true => std::f64::consts::LOG2_E * change * (1.0 - change * (0.5 - change / 3.0)),
        false => libm::log2f((1.0 + change).max(1e-9) as f32).into(),
    }
}
