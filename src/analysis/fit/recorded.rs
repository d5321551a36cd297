//! What runs are measured on: the tape of a log, or of a sample of its variants.

use super::Objective;
use super::deadline::Deadline;
use super::goal::Shares;
use crate::model::{Log, LogBuilder, Net};
use crate::run::{Meter, Result, unless_limited};
use crate::solver::{Tape, record, record_within};

/// A dearer tape is searched on a sample first.
const COST_WORTH_A_SAMPLE: usize = 8_000_000;
/// A sample has about one variant in so many.
const THINNING: usize = 7;
const LEAST_SAMPLE: usize = 12;

pub(super) struct RecordedLog {
    pub tape: Tape,
    pub shares: Shares,
    pub is_sample: bool,
    /// Parallel to the tape's variants, their indices in the whole log.
    variants: Vec<usize>,
}

impl RecordedLog {
    /// `None` if the time is over first.
    pub fn whole(
        net: &Net,
        log: &Log,
        deadline: Deadline,
        meter: &Meter<'_>,
    ) -> Result<Option<Self>> {
        let recorded = deadline.allow(meter, |meter| record(net, log, meter))?;
        Ok(recorded.map(|tape| Self::of_whole(tape, log)))
    }

    /// Like [`Self::whole`], but it reaches the work limit if recording or one pass would take more than given.
    pub fn affordable(
        net: &Net,
        log: &Log,
        recording_work: u64,
        pass_work: u64,
        deadline: Deadline,
        meter: &Meter<'_>,
    ) -> Result<Option<Self>> {
        match deadline.allow(meter, |meter| record_within(net, log, recording_work, meter))? {
            Some(tape) if tape.cost as u64 > pass_work => Err(meter.out_of_work().into()),
            recorded => Ok(recorded.map(|tape| Self::of_whole(tape, log))),
        }
    }

    fn of_whole(tape: Tape, log: &Log) -> Self {
        let shares = tape.variants.iter().map(|&own| log.probabilities()[own]).collect();
        Self {
            variants: tape.variants.clone(),
            shares: Shares::new(shares),
            tape,
            is_sample: false,
        }
    }

    /// `None` if this one is cheap enough, or there is no time or memory for both.
    pub fn sample(
        &self,
        net: &Net,
        log: &Log,
        objective: Objective,
        deadline: Deadline,
        meter: &Meter<'_>,
    ) -> Result<Option<Self>> {
        let size = self.variants.len() / THINNING;
        if self.tape.cost <= COST_WORTH_A_SAMPLE || size < LEAST_SAMPLE {
            return Ok(None);
        }
        let chosen = match objective {
            Objective::Uemsc => self.likeliest(size, log),
            _ => {
                let chosen = representative(&self.shares.probabilities, size).into_iter();
                chosen.map(|(index, share)| (self.variants[index], share)).collect()
            }
        };
        let all: Vec<_> = log.variants().collect();
        let mut sample = LogBuilder::new();
        chosen.iter().for_each(|&(variant, _)| _ = sample.trace(all[variant].activities(), 1));
        let recorded =
            deadline.allow(meter, |meter| unless_limited(record(net, &sample.build()?, meter)))?;
        Ok(recorded.and_then(Result::ok).map(|tape| {
            let (variants, shares) = tape.variants.iter().map(|&own| chosen[own]).unzip();
            Self { tape, shares: Shares::new(shares), variants, is_sample: true }
        }))
    }

    fn rows(&self) -> impl Iterator<Item = (usize, f64)> {
        self.variants.iter().copied().zip(self.shares.probabilities.iter().copied())
    }

    /// uEMSC comes from the frequent variants, and among equals from the short ones.
    fn likeliest(&self, size: usize, log: &Log) -> Vec<(usize, f64)> {
        let mut rows: Vec<_> = self.rows().collect();
        let length = |variant| log.trace(variant).len();
        rows.sort_by(|&(one, its_share), &(other, other_share)| {
            other_share.total_cmp(&its_share).then(length(one).cmp(&length(other)))
        });
        rows.truncate(size);
        rows
    }
}

/// Of about `size` of these shares, the index and the mass that it stands for: every frequent one, and rare
/// ones at even intervals, which stand for those between.
pub(super) fn representative(shares: &[f64], size: usize) -> Vec<(usize, f64)> {
    let mut descending = shares.to_vec();
    descending.sort_by(|a, b| b.total_cmp(a));
    let (mut rare_mass, mut room) = (descending.iter().sum::<f64>(), size as f64);
    for share in descending.into_iter().take(size / 2) {
        if share * room >= rare_mass {
            (rare_mass, room) = (rare_mass - share, room - 1.0);
        }
    }
    let (interval, mut passed) = (rare_mass / room, 0.5);
    let choose = |(index, &share): (usize, &f64)| {
        passed = passed % 1.0 + (share / interval).min(1.0);
        (passed >= 1.0).then_some((index, share.max(interval)))
    };
    shares.iter().enumerate().filter_map(choose).collect()
}
