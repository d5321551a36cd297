//! Gives a machine its weights from the cases, on threads, and finds the steps that would make it smaller.

use std::rc::Rc;

use super::cases::Cases;
use super::lattice::{Lattice, PassScratch};
use super::machine::{Machine, PLACE_PRICE};
use super::merges::{Merges, bits_to_tell};
use super::steps::ShrinkStep;
use super::survey::{MachineSurvey, Trellis};
use crate::run::{Meter, Result, Workers};

/// A move is forgotten once it has less than this part of the rarest case.
const TRIVIAL_SHARE: f64 = 0.01;
/// Each has sums of its own, which take memory until they are added up.
const BATCHES_AT_ONCE: usize = 32;
/// Between small machines, a hundredth more of uEMSC is worth so many percent more of entropic relevance.
const UEMSC_WEIGHT: f64 = 1.0;

#[derive(Clone)]
pub(super) struct Scored {
    pub machine: Machine,
    /// Of the cases, and for the places. Infinite if a case that must have a run has none.
    bits: f64,
    /// If cases may be lost, how far it is from the log, whatever the charge.
    pub falseness: f64,
    pub steps: Vec<ShrinkStep>,
    pub lattices: Rc<[Lattice]>,
}

impl Scored {
    pub fn total(&self, price: f64) -> f64 {
        self.bits + price * self.machine.transitions() as f64
    }
}

pub(super) struct Scorer<'a> {
    pub cases: &'a Cases,
    /// The bits for each event of a case without a run. Infinite if every case must have one.
    pub charge: f64,
    workers: Workers,
    scratches: Vec<(Trellis, PassScratch)>,
    surveys: u64,
}

impl<'a> Scorer<'a> {
    pub fn new(cases: &'a Cases, meter: &Meter<'_>) -> Self {
        let threads = Workers::thread_count(&meter.options).min(cases.batches.len());
        let scratches = (0..threads).map(|_| Default::default()).collect();
        Self { cases, charge: f64::INFINITY, workers: Workers::default(), scratches, surveys: 0 }
    }

    /// Makes so many passes of expectation-maximisation. It only has the merges that may pay at the `price`.
    pub fn score(
        &mut self,
        machine: Machine,
        price: Option<f64>,
        passes: usize,
        meter: &Meter<'_>,
    ) -> Result<Scored> {
        let (cases, mut machine) = (self.cases, Machine::new(machine.moves));
        let merges =
            price.map(|price| Merges::new(&machine, price, meter)).transpose()?.unwrap_or_default();
        let probabilities = machine.probabilities();
        self.surveys += 1;
        let survey = MachineSurvey {
            cases,
            machine: &machine,
            probabilities: &probabilities,
            merges: &merges,
            charge: self.charge,
            number: self.surveys,
        };
        let (mut lattices, mut losses, mut bytes) = (Vec::new(), survey.no_losses(), 0);
        for batches in cases.batches.chunks(BATCHES_AT_ONCE) {
            let of_batch = |scratch: &mut (Trellis, _), index: usize, meter: &Meter<'_>| {
                survey.of_batch(batches[index].clone(), &mut scratch.0, meter)
            };
            for (lattice, own) in
                self.workers.try_map(meter, &mut self.scratches, batches.len(), of_batch)?
            {
                losses.lost_bits += own.lost_bits;
                losses.lost_cases += own.lost_cases;
                losses.covered_cases += own.covered_cases;
                add(&mut losses.of_merges, &own.of_merges);
                add(&mut losses.of_drops, &own.of_drops);
                add(&mut losses.lost_visits, &own.lost_visits);
                add(&mut losses.visits, &own.visits);
                bytes += lattice.bytes();
                lattices.push(lattice);
            }
            // The best machine so far and the last one have lattices too.
            meter.check_memory(3 * bytes)?;
        }
        let mut bits = f64::INFINITY;
        for pass in (0..passes).filter(|_| losses.lost_bits.is_finite()) {
            // The last pass shows that no case has needed what was forgotten.
            let least = if pass + 1 < passes { TRIVIAL_SHARE * cases.least_count } else { 0.0 };
            let counts;
            (bits, counts) = self.pass(&lattices, &machine.probabilities(), meter)?;
            machine
                .moves
                .iter_mut()
                .zip(counts)
                .for_each(|(own, count)| own.count = if count < least { 0.0 } else { count });
        }
        let steps = ShrinkStep::all(&machine, &probabilities, &merges, &losses);
        let choosing = bits_to_tell(losses.lost_cases, (cases.total - losses.lost_cases).max(0.0));
        let relevance = bits + choosing + losses.lost_bits / self.charge * cases.bits_per_event;
        let falseness =
            libm::log(relevance + 1.0) - UEMSC_WEIGHT * losses.covered_cases / cases.total;
        bits += losses.lost_bits
            + PLACE_PRICE * machine.visits().iter().filter(|&&visits| visits > 0.0).count() as f64;
        Ok(Scored {
            machine,
            bits: if bits.is_nan() { f64::INFINITY } else { bits },
            falseness,
            steps,
            lattices: lattices.into(),
        })
    }

    fn pass(
        &mut self,
        lattices: &[Lattice],
        probabilities: &[f64],
        meter: &Meter<'_>,
    ) -> Result<(f64, Vec<f64>)> {
        let (mut bits, mut counts) = (0.0, vec![0.0; probabilities.len()]);
        for some in lattices.chunks(BATCHES_AT_ONCE) {
            let pass = |scratch: &mut (_, PassScratch), index: usize, meter: &Meter<'_>| {
                meter
                    .tick(4 * (some[index].links.len() + probabilities.len()))
                    .map(|()| some[index].pass(probabilities, &mut scratch.1))
            };
            for (own_bits, own_counts) in
                self.workers.try_map(meter, &mut self.scratches, some.len(), pass)?
            {
                bits += own_bits;
                add(&mut counts, &own_counts);
            }
        }
        Ok((bits, counts))
    }
}

fn add(sums: &mut [f64], parts: &[f64]) {
    sums.iter_mut().zip(parts).for_each(|(sum, part)| *sum += part);
}
