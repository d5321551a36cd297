//! The attempts at a tape. It is recorded on the whole net if that is small. It is recorded on the
//! reduced net if the whole one is not small, or if that gives a shorter tape.

use rustc_hash::FxHashSet;

use super::budget::{Budget, sequential_markings};
use super::diagnosis::refusal;
use crate::model::{Log, Net, Semantics};
use crate::run::{Meter, Method, Phase, Result, unless_limited};
use crate::solver::chain::{Chain, Explore, Graph};
use crate::solver::endings::ProductGraph;
use crate::solver::structure::Structure;
use crate::solver::tape::{Recordable, Recorder, Tape};
use crate::solver::traces::{FollowedNet, Question, ReducedEvent, by_activities, graph_size};

/// About a tenth of a second.
const SMALL_RECORDING: Budget = Budget { markings: 5_000, work: 200_000_000 };
const SMALL_PROGRESS: f64 = 0.1;
/// A tape of at most this cost is played so fast that a shorter one would not repay its recording.
const SMALL_TAPE: usize = 300_000;
/// The markings behind a tape are forgotten above this part of the memory, which leaves the rest to the tape.
const GRAPH_SHARE: usize = 4;
/// Recording a tape costs about this many passes over it.
const PASSES_PER_RECORDING: u64 = 32;

/// A recording that is short of work gives up early if, after this part of it, the rest looks too dear.
const TRIAL_SHARE: u64 = 8;
/// It looks too dear at this many times the work, since later variants share more with earlier ones.
const HOPELESS_OVERRUN: u64 = 2;

/// The most work that each attempt at recording a tape may take, and one pass over it. All operations count.
#[derive(Clone, Copy)]
pub(crate) struct Affordable {
    pub recording: u64,
    pub pass: u64,
}

impl Affordable {
    pub const ANY: Self = Self { recording: u64::MAX, pass: u64::MAX };
}

/// It reaches the work limit as soon as the tape proves not to be `affordable`.
pub(crate) fn record(
    net: &Net,
    log: &Log,
    affordable: Affordable,
    meter: &Meter<'_>,
) -> Result<Tape> {
    match record_best(net, log, affordable, meter)? {
        tape if tape.cost as u64 > affordable.pass => Err(meter.out_of_work().into()),
        tape => Ok(tape),
    }
}

fn record_best(net: &Net, log: &Log, affordable: Affordable, meter: &Meter<'_>) -> Result<Tape> {
    let ids = Question::translate(log, net.labels());
    let question = Question::new(log, &ids, net.labels(), meter)?;
    let variants: Vec<usize> = by_activities(&question, meter)?
        .into_iter()
        .flatten()
        .map(|variant| variant as usize)
        .collect();
    let meter = &meter.fresh_holding(log.bytes());
    let whole = |affordable: Affordable, meter: &Meter<'_>| {
        record_on(&FollowedNet::whole(net, &variants, &question)?, net, log, affordable, meter)
    };
    let reduced = |meter: &Meter<'_>| {
        let structure = Structure::for_traces(net, meter)?;
        let followed = FollowedNet::reduced(net, &structure, &variants, &question, meter)?;
        record_on(&followed, net, log, affordable, meter)
    };
    match meter.options.tuning.method {
        Method::Automatic => {}
        Method::Reduced => return reduced(meter),
        _ => return whole(affordable, meter),
    }
    let small = SMALL_RECORDING.with_more_markings(sequential_markings(net));
    // A small tape is finished whatever it costs, since that sets the budget of its rival.
    let small_attempt =
        || whole(Affordable { pass: u64::MAX, ..affordable }, &small.meter(net, meter));
    let tape = match unless_limited(meter.attempt_stage(SMALL_PROGRESS, small_attempt))? {
        Ok(tape) if tape.cost <= SMALL_TAPE => tape,
        Ok(tape) => {
            // This gives up on a tape that would be no shorter.
            let rival = meter
                .fresh_holding(tape.bytes())
                .within(usize::MAX, PASSES_PER_RECORDING * tape.cost as u64);
            unless_limited(reduced(&rival))?
                .ok()
                .filter(|other| other.cost < tape.cost)
                .unwrap_or(tape)
        }
        Err(_) => match unless_limited(reduced(&meter.fresh()))? {
            Ok(tape) => tape,
            // Whether the net is unbounded has no part in a pass that is too dear.
            Err(gave_up)
                if gave_up.limit() == meter.out_of_work() && affordable.pass < u64::MAX =>
            {
                return Err(gave_up.into());
            }
            Err(limit) if Structure::for_traces(net, &meter.fresh()).is_ok() => {
                return Err(refusal(limit.into(), net, meter));
            }
            Err(_) => {
                whole(affordable, &meter.fresh()).map_err(|error| refusal(error, net, meter))?
            }
        },
    };
    log::debug!("the tape has {} operations in {} bytes", tape.cost, tape.bytes());
    Ok(tape)
}

fn record_on(
    followed: &FollowedNet<'_>,
    net: &Net,
    log: &Log,
    affordable: Affordable,
    meter: &Meter<'_>,
) -> Result<Tape> {
    let mut recorder = Recorder::new(net.transitions().len());
    let mut graph = FollowedChain { followed, chain: Chain::new(followed.semantics()) };
    let (count, started, work) = (followed.paths().len(), meter.elapsed(), affordable.recording);
    let size_of_variant =
        |variant: usize| graph_size(FxHashSet::from_iter(log.trace(variant)).len());
    let sizes: Vec<f64> = followed.variants.iter().copied().map(size_of_variant).collect();
    let (total_size, mut size_done) = (sizes.iter().sum::<f64>(), 0.0);
    for (index, (variant, symbols)) in followed.paths().enumerate() {
        let share_of_pass = recorder.least_cost() as f64 / affordable.pass.max(1) as f64;
        meter.report(Phase::Exploring, Some(share_of_pass.max(size_done / total_size).min(1.0)));
        size_done += sizes[index];
        let spent = meter.elapsed() - started;
        let expected = (spent / index.max(1) as u64).saturating_mul(count as u64);
        let looks_too_dear = spent > work / TRIAL_SHARE && expected / HOPELESS_OVERRUN > work;
        if spent > work || looks_too_dear || recorder.least_cost() as u64 > affordable.pass {
            return Err(meter.out_of_work().into());
        }
        // Similar variants are neighbours, so little of what is forgotten is needed again.
        if graph.bytes() + recorder.graph_bytes() > meter.free_bytes() / GRAPH_SHARE {
            graph.chain = Chain::new(followed.semantics());
            recorder.forget_graph();
        }
        if let Some(start) = graph.arrive(Chain::INITIAL, symbols[0]) {
            let record = || recorder.record(variant, start, &symbols[1..], &mut graph, meter);
            meter.holding(followed.bytes(), record)?;
        }
    }
    Ok(recorder.finish())
}

/// The tape of a product, whose one variant is all runs that the automaton accepts.
pub(super) fn record_product(
    mut product: ProductGraph<'_>,
    net: &Net,
    meter: &Meter<'_>,
) -> Result<Tape> {
    let mut recorder = Recorder::new(net.transitions().len());
    recorder.record(0, product.initial(), &[], &mut product, meter)?;
    Ok(recorder.finish())
}

struct FollowedChain<'a> {
    followed: &'a FollowedNet<'a>,
    chain: Chain,
}

impl Explore for FollowedChain<'_> {
    fn graph(&self) -> &Graph {
        &self.chain.graph
    }

    fn expand(&mut self, state: u32, meter: &Meter<'_>) -> Result<()> {
        self.chain.expand(state, self.followed.semantics(), meter)
    }

    fn bytes(&self) -> usize {
        self.chain.bytes()
    }
}

impl Recordable for FollowedChain<'_> {
    fn arrive(&mut self, state: u32, symbol: ReducedEvent) -> Option<u32> {
        self.followed.arrive(&mut self.chain, state, symbol)
    }

    fn counts(&self, _: u32) -> Result<bool> {
        Ok(true)
    }
}

impl Recordable for ProductGraph<'_> {
    fn arrive(&mut self, _: u32, _: ReducedEvent) -> Option<u32> {
        None
    }

    fn counts(&self, state: u32) -> Result<bool> {
        self.accepts(state)
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::model::{LogBuilder, NetBuilder, Transition};
    use crate::run::Options;
    use crate::solver::runs::{RunsToDraw, Shown, simulate};
    use crate::solver::scalar::Wide;
    use crate::solver::tape::Player;
    use crate::solver::traces::BundledLog;

    /// Two blocks of parallel branches, one after the other, beside one more branch. Each branch repeats an
    /// activity any number of times.
    fn branching_net() -> Net {
        let mut net = NetBuilder {
            place_names: (0..33).map(|place| place.to_string()).collect(),
            initial_tokens: vec![0; 33],
            transitions: Vec::new(),
        };
        net.initial_tokens[28] = 1;
        let mut add = |label: Option<usize>, inputs: &[usize], outputs: &[usize]| {
            let taking = inputs
                .iter()
                .fold(Transition::new(label.map(|own| own.to_string()), 1.0), |own, &place| {
                    own.input(place, 1)
                });
            net.transitions.push(outputs.iter().fold(taking, |own, &place| own.output(place, 1)));
        };
        for branch in 0..7 {
            let [start, ready, shown, end] = [0, 1, 2, 3].map(|offset| 4 * branch + offset);
            add(Some(branch), &[ready], &[shown]);
            [[start, ready], [start, end], [shown, ready], [shown, end]]
                .iter()
                .for_each(|&[from, to]| add(None, &[from], &[to]));
        }
        add(None, &[28], &[0, 4, 8, 12, 24]);
        add(None, &[3, 7, 11, 15], &[29]);
        add(Some(7), &[29], &[30]);
        add(None, &[29], &[30]);
        add(None, &[30], &[16, 20]);
        add(None, &[19, 23, 27], &[31]);
        net.build().unwrap()
    }

    #[test]
    fn walks_through_bundles_give_the_derivatives_of_the_tape() {
        let (net, options) = (branching_net(), Options::default());
        let meter = &Meter::start(&options, Phase::Solving).unwrap();
        let mut log = LogBuilder::new();
        log.activities = net.labels().activities.clone();
        let plan = RunsToDraw {
            runs: 40,
            seed: 1,
            most_firings: 1_000,
            most_events: usize::MAX,
            shown: Shown::Activities,
        };
        simulate(&net, plan, meter, |run| Ok(_ = log.add_count(run.trace, 1))).unwrap();
        let log = log.build().unwrap();
        let (tape, walks) = (
            record(&net, &log, Affordable::ANY, meter).unwrap(),
            BundledLog::new(&net, &log, meter).unwrap(),
        );
        let within = |pass: usize| {
            record(&net, &log, Affordable { pass: pass as u64, ..Affordable::ANY }, meter).is_ok()
        };
        assert_eq!([tape.cost / 100, tape.cost - 1, tape.cost].map(within), [false, false, true]);
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(0);
        // The wider spreads need rescaling, and then wide numbers.
        for spread in [0.1, 3.0, 20.0, 150.0] {
            let weights: Vec<f64> = net
                .weights()
                .iter()
                .map(|_| libm::exp(random.random_range(-spread..spread)))
                .collect();
            let seeds: Vec<Option<f64>> = log.variants().map(|_| Some(random.random())).collect();
            let walked = walks.walk(&weights, &seeds, meter).unwrap().unwrap();
            let mut player = Player::<Wide, 1>::new(&tape, 1);
            let on_tape: Vec<[f64; 1]> =
                tape.variants.iter().map(|&own| [seeds[own].unwrap()]).collect();
            let [flows] = player.both_ways([&weights], &on_tape, meter).unwrap();
            for (&variant, [expected]) in tape.variants.iter().zip(&player.logarithms) {
                assert!((walked.logarithms[variant] - expected).abs() < 1e-10);
            }
            for (index, expected) in flows.derivatives().into_iter().enumerate() {
                assert!(
                    (walked.fired[index] - walked.expected[index] - expected).abs() < 1e-10,
                    "{spread} {index}"
                );
            }
        }
    }
}
