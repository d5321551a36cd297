//! Whether a log is taken through a net on a tape or on walks.
//!
//! A tape takes long to record and is quick to play, and its variants share their work. Walks need no
//! recording. So the choice goes by how many passes will follow.

use super::recording::{Affordable, record};
use crate::model::{Log, Net};
use crate::run::{Error, Limit, Meter, Method, Result, unless_limited};
use crate::solver::tape::{Flows, Player, Tape};
use crate::solver::traces::{BundledLog, WalkedLog};

/// About half a second. A tape that takes longer to record is rarely quicker than one walk through bundles.
const QUICK_TAPE: Affordable = Affordable { recording: 300_000_000, ..Affordable::ANY };
/// The parts of the progress that is left: for a quick tape, and for a walk or any other tape.
const QUICK_TAPE_PROGRESS: f64 = 0.2;
const RECORDING_PROGRESS: f64 = 0.8;
/// So many operations of a walk, with its derivatives, take as long as one of a tape.
const WALK_OPERATIONS_PER_TAPE: u64 = 3;
/// An evaluation of fewer operations is over before a tape would repay its recording.
const COST_WORTH_A_TAPE: u64 = 1_000_000;

/// What gives derivatives under the net's own weights.
pub(crate) enum OnePass {
    Tape(Box<Tape>),
    /// With the binary logarithm of each variant's probability.
    Walked {
        logarithms: Vec<f64>,
        flows: Flows,
    },
}

impl OnePass {
    /// The `seeds` are those of [`BundledLog::walk`].
    pub fn new(net: &Net, log: &Log, seeds: &[Option<f64>], meter: &Meter<'_>) -> Result<Self> {
        let mut out_of_room = None;
        // A tape repays its recording by what variants share, so a single one is better walked.
        if seeds.len() > 1 || meter.options.tuning.method != Method::Automatic {
            match meter.attempt_stage(QUICK_TAPE_PROGRESS, || record(net, log, QUICK_TAPE, meter)) {
                Err(Error::Limit { limit: Limit::Work(_), .. }) => {}
                Err(error) if error.is_limit() => out_of_room = Some(error),
                tape => return Ok(Self::Tape(Box::new(tape?))),
            }
        }
        if let Ok(Some(walked)) = unless_limited(Self::walked(net, log, seeds, meter))? {
            return Ok(walked);
        }
        // More work does not help a tape that has run out of markings or memory.
        out_of_room.map_or(Ok(()), Err)?;
        let tape = meter.stage(RECORDING_PROGRESS, || record(net, log, Affordable::ANY, meter))?;
        Ok(Self::Tape(Box::new(tape)))
    }

    /// `None` if bundles do not suit the net.
    pub fn walked(
        net: &Net,
        log: &Log,
        seeds: &[Option<f64>],
        meter: &Meter<'_>,
    ) -> Result<Option<Self>> {
        let walked = meter.attempt_stage(RECORDING_PROGRESS, || {
            BundledLog::new(net, log, meter)?.reporting().walk(
                &net.weights(),
                seeds,
                &meter.fresh(),
            )
        })?;
        let Some(WalkedLog { logarithms, fired, expected, .. }) = walked else { return Ok(None) };
        let flows = Flows { fired, expected };
        Ok(flows.is_finite().then_some(Self::Walked { logarithms, flows }))
    }
}

/// What gives derivatives under many weights.
pub(crate) enum GradientSource {
    Tape(Box<Tape>),
    Walks { walks: Box<BundledLog>, cost: usize },
}

impl GradientSource {
    /// The one with the quicker pass. The net must be able to produce every variant.
    pub fn quickest(net: &Net, log: &Log, meter: &Meter<'_>) -> Result<Self> {
        let as_tape =
            |affordable| record(net, log, affordable, meter).map(Box::new).map(Self::Tape);
        let Ok(Some(walks)) = unless_limited(Self::walks(net, log, meter))? else {
            return as_tape(Affordable::ANY);
        };
        // A tape may take as long to record as one pass of walks, whose work counts in the same way.
        let pass = walks.cost() as u64;
        let to_beat = Affordable { recording: WALK_OPERATIONS_PER_TAPE * pass, pass };
        Ok(unless_limited(as_tape(to_beat))?.unwrap_or(walks))
    }

    /// `None` if bundles do not suit the net.
    fn walks(net: &Net, log: &Log, meter: &Meter<'_>) -> Result<Option<Self>> {
        let (walks, variants) = (Box::new(BundledLog::new(net, log, meter)?), log.variants().len());
        Ok(walks.walk(&net.weights(), &vec![Some(0.0); variants], meter)?.map(|walked| {
            log::debug!("walking {variants} variants takes {} operations", walked.work);
            Self::Walks { walks, cost: (walked.work / WALK_OPERATIONS_PER_TAPE) as usize }
        }))
    }

    /// Of one pass, in the operations of a tape.
    pub fn cost(&self) -> usize {
        match self {
            Self::Tape(tape) => tape.cost,
            Self::Walks { cost, .. } => *cost,
        }
    }

    pub fn bytes(&self) -> usize {
        match self {
            Self::Tape(tape) => tape.bytes(),
            Self::Walks { .. } => 0,
        }
    }
}

/// Whether a tape may repay its recording on single weight vectors, if the engine takes so much for each.
pub(crate) fn is_worth_a_tape(engine_cost: u64) -> bool {
    engine_cost >= COST_WORTH_A_TAPE
}

/// A tape for values alone. `None` if it does not fit the limits, or would be slower than the engine.
pub(crate) fn tape_to_beat_engine(
    net: &Net,
    log: &Log,
    engine_cost: u64,
    meter: &Meter<'_>,
) -> Result<Option<Tape>> {
    // The engine sweeps a dense net in lanes, which a single weight vector on a tape cannot.
    let affordable = Affordable { pass: 2 * engine_cost.max(COST_WORTH_A_TAPE), ..Affordable::ANY };
    let fits = |tape: &Tape| {
        tape.bytes() + Player::<f64, 1>::bytes(tape, usize::MAX) <= meter.free_bytes()
    };
    Ok(unless_limited(record(net, log, affordable, meter))?.ok().filter(fits))
}
