//! The traces of the net that stand in for the log's variants.
//!
//! A variant often has several nearest traces. If a case lacks its last event, say, any ending is one edit
//! away. Giving all such cases to the likeliest ending would overrate it. So the nearest traces share the
//! variant, each by its probability in the net, times the chance that a slip turns it into the variant.
//!
//! A slip drops an event, inserts any activity, or swaps two neighbours. A swap takes two edits, or one that
//! skips an event which did happen. So a variant with a swap undone is tried as a stand-in too.

use super::goal::{Mixture, SmoothGoal, StandIn};
use crate::model::{Log, LogBuilder, Net, Semantics, sum};
use crate::run::Result;
use crate::solver::{AlignedMove, AlignedRun, AlignedVariant, Tape};

const KINDS_OF_SLIP: f64 = 3.0;
/// One swap never takes more edits.
const EDITS_OF_A_SWAP: u32 = 2;

pub(super) struct StandIns {
    /// Each stand-in once. The net may be unable to produce those that undo a swap.
    pub traces: Log,
    /// Their stand-ins are named by their variants in `traces`.
    mixtures: Vec<Mixture>,
}

impl StandIns {
    pub fn new(net: &Net, log: &Log, aligned: &[AlignedVariant]) -> Result<Self> {
        let mut traces = LogBuilder::new();
        traces.activities = net.labels().activities.clone();
        let ids: Vec<Option<u32>> =
            log.activities().iter().map(|name| traces.activities.find(name)).collect();
        let of_one_activity = -libm::log(log.activities().len().max(1) as f64);
        let mut mixtures = Vec::new();
        for (variant, (own, &mass)) in aligned.iter().zip(log.probabilities()).enumerate() {
            let events = log.trace(variant);
            let of_one_slip = -libm::log(KINDS_OF_SLIP * (events.len() + 1) as f64);
            let in_the_net: Option<Vec<u32>> = events.iter().map(|&id| ids[id as usize]).collect();
            let mut stand_ins: Vec<StandIn> = Vec::new();
            let mut add = |trace: &[u32], slips: f64| {
                let variant = traces.add_count(trace, 1) as usize;
                match stand_ins.iter_mut().find(|known| known.variant == variant) {
                    Some(known) => known.slips = known.slips.max(slips),
                    None => stand_ins.push(StandIn { variant, slips }),
                }
            };
            for run in own.best.iter().chain(&own.ties) {
                let inserted =
                    run.moves.iter().filter(|&&step| step == AlignedMove::Skipped).count();
                let slips = f64::from(run.edits) * of_one_slip + inserted as f64 * of_one_activity;
                add(&net.labels().trace_of(run.transitions()).collect::<Vec<_>>(), slips);
                if let Some(events) = in_the_net.as_ref().filter(|_| run.edits <= EDITS_OF_A_SWAP) {
                    swaps_near_edits(events, run, net).for_each(|undone| add(&undone, of_one_slip));
                }
            }
            mixtures.extend((!stand_ins.is_empty()).then_some(Mixture { mass, stand_ins }));
        }
        Ok(Self { traces: traces.build()?, mixtures })
    }

    /// For the tape of `traces`.
    pub fn goal(mut self, tape: &Tape) -> SmoothGoal {
        let mut on_tape = vec![None; self.traces.variants().len()];
        tape.variants
            .iter()
            .enumerate()
            .for_each(|(index, &variant)| on_tape[variant] = Some(index));
        let total = sum(self.mixtures.iter().map(|mixture| mixture.mass));
        for mixture in &mut self.mixtures {
            let possible = |own: &StandIn| Some(StandIn { variant: on_tape[own.variant]?, ..*own });
            mixture.stand_ins = mixture.stand_ins.iter().filter_map(possible).collect();
            mixture.mass /= total;
        }
        SmoothGoal::SharedLikelihood(self.mixtures.into())
    }
}

/// The events with two neighbours swapped, where an edit of the run is at one of them.
fn swaps_near_edits(events: &[u32], run: &AlignedRun, net: &Net) -> impl Iterator<Item = Vec<u32>> {
    let (mut position, mut seconds) = (0, Vec::new());
    for &step in &run.moves {
        let is_edit = match step {
            AlignedMove::Matched(_) => false,
            AlignedMove::Skipped => true,
            AlignedMove::Unmatched(index) => net.transitions[index as usize].label.is_some(),
        };
        seconds.extend([position, position + 1].into_iter().filter(|_| is_edit));
        position += usize::from(!matches!(step, AlignedMove::Unmatched(_)));
    }
    seconds.into_iter().filter(|second| (1..events.len()).contains(second)).map(|second| {
        let mut swapped = events.to_vec();
        swapped.swap(second - 1, second);
        swapped
    })
}
