//! Which weights move an answer most.

use crate::analysis::matching;
use crate::analysis::probability::conditions::{Conditional, conditional_probability};
use crate::analysis::{Conformance, Probability, conformance, probability, trace_probability};
use crate::model::{Automaton, Log, Net};
use crate::run::{Error, Meter, Options, Phase, Result, Workers, declare};
use crate::solver::{Explorer, Flows, OnePass, Player, Scalar, Tape, Wide};
use crate::spec::Specification;

/// A derivative is the difference of two flows. Past this ratio to the value, few digits are left.
const MOST_FLOW: f64 = 1e9;
/// The part of the progress that the value itself takes.
pub(super) const SOLVING_PROGRESS: f64 = 0.3;

declare! {
    #[java("Sensitivity")]
    /// A value with its derivative by the natural logarithm of each transition's weight.
    ///
    /// Raising a weight by 1% changes the value by about a hundredth of its derivative.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct Sensitivity {
        /// The value.
        #[serde(skip)]
        pub value: f64,
        /// By transition. They show as 0 below about 5e-324.
        #[serde(rename = "sensitivity")]
        pub derivatives: Vec<f64>,
        /// The derivatives over the value, which do not underflow with it. They are 0 if it is 0.
        #[java(getRelativeDerivatives)]
        #[serde(skip)]
        pub relative: Vec<f64>,
    }
}

/// The sensitivity of uEMSC. A variant whose probability in the net equals that in the log counts
/// as one that gains nothing more.
pub fn uemsc_sensitivity(net: &Net, log: &Log, options: &Options<'_>) -> Result<Sensitivity> {
    let log = &matching::log(net, log, options)?;
    let net = &*net.spelled_for(log.activities());
    let meter = &Meter::start(options, Phase::Exploring)?;
    let solve = |options: &Options<'_>| conformance::conformance(net, log, options);
    let solved = meter.attempt_stage(SOLVING_PROGRESS, || meter.relaying(solve))?;
    solved.require_exact(options)?;
    let (value, seeds) = seeds_of_uemsc(&solved, log);
    match OnePass::new(net, log, &seeds, meter)? {
        OnePass::Tape(tape) => of_uemsc(&tape, &net.weights(), log, meter),
        OnePass::Walked { flows, .. } => Sensitivity::of_flows(value, &flows),
    }
}

/// The sensitivity of a trace's probability.
pub fn trace_sensitivity(
    net: &Net,
    trace: impl IntoIterator<Item: AsRef<str>>,
    options: &Options<'_>,
) -> Result<Sensitivity> {
    let log = matching::trace(net.into(), trace, options)?;
    let net = &*net.spelled_for(log.activities());
    let events = log.variants().flat_map(|variant| variant.activities());
    let meter = start_if_exact(options, |own| trace_probability(net, events, own))?;
    match OnePass::new(net, &log, &[Some(1.0)], &meter)? {
        OnePass::Tape(tape) => differentiate(&tape, &net.weights(), |_| None, &meter),
        OnePass::Walked { logarithms, flows } => {
            Sensitivity::of_flows(Wide::from_log2(logarithms[0]), &flows)
        }
    }
}

/// The sensitivity of a specification's probability.
pub fn specification_sensitivity(
    net: &Net,
    specification: &Specification,
    options: &Options<'_>,
) -> Result<Sensitivity> {
    of_automaton(net, specification, options)
}

/// The sensitivity of a specification's probability among the cases that are `given`.
pub fn conditional_sensitivity(
    net: &Net,
    specification: &Specification,
    given: &Specification,
    options: &Options<'_>,
) -> Result<Sensitivity> {
    let meter = &Meter::start(options, Phase::Exploring)?;
    let question = Conditional::for_net(net, [specification, given], meter)?;
    let of = |part: &Specification, left: usize| {
        meter.stage_among(left, || meter.relaying(|options| of_automaton(net, part, options)))
    };
    let (both, condition) = (of(&question.both, 2)?, of(&question.given, 1)?);
    // A quotient of numbers so small needs the wide ones, and one of 0 its error.
    let value = match condition.value >= f64::MIN_POSITIVE.sqrt() {
        true => (both.value / condition.value).min(1.0),
        false => {
            meter
                .relaying(|options| conditional_probability(net, specification, given, options))?
                .value
        }
    };
    let quotient = |(own, other): (&f64, &f64)| if value > 0.0 { own - other } else { 0.0 };
    let relative: Vec<f64> = both.relative.iter().zip(&condition.relative).map(quotient).collect();
    Ok(Sensitivity {
        value,
        derivatives: relative.iter().map(|part| part * value).collect(),
        relative,
    })
}

pub(crate) fn of_automaton(
    net: &Net,
    automaton: &dyn Automaton,
    options: &Options<'_>,
) -> Result<Sensitivity> {
    let matched = matching::automaton(net.into(), automaton, options)?;
    let automaton = matched.as_deref().unwrap_or(automaton);
    let net = &*net.spelled_for(automaton.activities());
    let meter = start_if_exact(options, |own| probability::of_automaton(net, automaton, own))?;
    let tape = Explorer::for_one(net, &meter)?.record(net, automaton, &meter)?;
    differentiate(&tape, &net.weights(), |_| None, &meter)
}

/// Solving a question to learn whether it is exact is cheap beside recording it, and refuses sooner.
fn start_if_exact<'a>(
    options: &Options<'a>,
    solve: impl FnOnce(&Options<'_>) -> Result<Probability>,
) -> Result<Meter<'a>> {
    let meter = Meter::start(options, Phase::Exploring)?;
    let found = meter.attempt_stage(SOLVING_PROGRESS, || meter.relaying(solve))?;
    conformance::require_exact(found.is_exact, found.exact_gave_up, options).map(|()| meter)
}

pub(super) fn of_uemsc(
    tape: &Tape,
    weights: &[f64],
    log: &Log,
    meter: &Meter<'_>,
) -> Result<Sensitivity> {
    let cap = |variant: usize| Some(Wide::new(log.probabilities()[variant]));
    differentiate(tape, weights, cap, meter)
}

/// uEMSC, and the part that each variant has in its derivatives, if it has any.
fn seeds_of_uemsc(solved: &Conformance, log: &Log) -> (Wide, Vec<Option<f64>>) {
    let in_net = solved.net_probabilities().iter().copied();
    let in_log = log.probabilities().iter().map(|&share| Some(Wide::new(share)));
    let (value, seeds) = capped_sum(in_net.zip(in_log));
    (value, seeds.into_iter().map(|seed| (seed > 0.0).then_some(seed)).collect())
}

/// The sum of the probabilities, each up to its cap. For each of them, it also gives the derivative of the sum's
/// logarithm by its own logarithm.
fn capped_sum(terms: impl Iterator<Item = (Wide, Option<Wide>)>) -> (Wide, Vec<f64>) {
    let (mut total, mut uncapped) = (Wide::ZERO, Vec::new());
    for (probability, cap) in terms {
        let reached_cap = cap.filter(|&cap| probability >= cap);
        total = total + reached_cap.unwrap_or(probability);
        uncapped.push(if reached_cap.is_some() { Wide::ZERO } else { probability });
    }
    (total, uncapped.into_iter().map(|part| (part / total).to_f64()).collect())
}

/// For the sum of the probabilities of the tape's variants, each up to its cap.
fn differentiate(
    tape: &Tape,
    weights: &[f64],
    cap: impl Fn(usize) -> Option<Wide>,
    meter: &Meter<'_>,
) -> Result<Sensitivity> {
    let sum = Sum { tape, weights, cap };
    let narrow = sum.play::<f64>(meter)?;
    let played = narrow.map_or_else(|| sum.play::<Wide>(meter), |played| Ok(Some(played)))?;
    let (value, flows) = played.unwrap_or_else(|| unreachable!("wide numbers are always in range"));
    Sensitivity::of_flows(value, &flows)
}

impl Sensitivity {
    /// The `flows` are those of the value's logarithm.
    fn of_flows(value: Wide, flows: &Flows) -> Result<Self> {
        if let Some(stiff) = flows.fired.iter().position(|&flow| flow > MOST_FLOW) {
            return Err(Error::input(format!(
                "transition {stiff} fires about {:.0e} times in a run, which leaves the derivatives \
             too few digits; lower the weights of its loop",
                flows.fired[stiff]
            )));
        }
        let (value, relative) = (value.to_probability(), flows.derivatives());
        Ok(Self {
            value,
            derivatives: relative.iter().map(|part| part * value).collect(),
            relative,
        })
    }
}

struct Sum<'a, F> {
    tape: &'a Tape,
    weights: &'a [f64],
    cap: F,
}

impl<F: Fn(usize) -> Option<Wide>> Sum<'_, F> {
    /// The sum, and the flows of its logarithm. `None` if the numbers leave the range of their type.
    fn play<S: Scalar>(&self, meter: &Meter<'_>) -> Result<Option<(Wide, Flows)>> {
        let threads = Workers::thread_count(&meter.options);
        meter.check_memory(self.tape.bytes() + Player::<S, 1>::bytes(self.tape, threads))?;
        let mut player = Player::<S, 1>::new(self.tape, threads);
        player.forwards([self.weights], meter)?;
        if player.is_out_of_range[0] {
            return Ok(None);
        }
        let played = self.tape.variants.iter().zip(&player.logarithms);
        let terms = played
            .map(|(&variant, &[logarithm])| (Wide::from_log2(logarithm), (self.cap)(variant)));
        let (total, seeds) = capped_sum(terms);
        let seeds: Vec<[f64; 1]> = seeds.into_iter().map(|seed| [seed]).collect();
        let [flows] = player.backwards(&seeds, meter)?;
        Ok((flows.is_finite() || S::COST > 1).then_some((total, flows)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::LogBuilder;
    use crate::model::{NetBuilder, Transition};

    #[test]
    fn walks_give_the_sensitivity_of_a_tape() {
        let mut net = NetBuilder::new();
        for (label, weight) in [("a", 2.0), ("b", 3.0), ("c", 5.0)] {
            let [start, ready] = [net.place(1), net.place(0)];
            net.transition(Transition::silent(weight).input(start, 1).output(ready, 1));
            net.transition(Transition::silent(1.0).input(start, 1));
            net.transition(Transition::labelled(label, 1.0 / weight).input(ready, 1));
        }
        let mut log = LogBuilder::new();
        // The net gives too little to the first two, too much to the third, and nothing to the last.
        for (trace, count) in [("a b c", 500), ("c a", 400), ("b", 1), ("a a", 9)] {
            log.trace(trace.split(' '), count);
        }
        let (net, log, options) = (net.build().unwrap(), log.build().unwrap(), Options::default());
        let meter = &Meter::start(&options, Phase::Solving).unwrap();
        let solved = conformance::conformance(&net, &log, &options).unwrap();
        let (value, seeds) = seeds_of_uemsc(&solved, &log);
        let Ok(Some(OnePass::Walked { flows, .. })) = OnePass::walked(&net, &log, &seeds, meter)
        else {
            panic!("bundles suit this net")
        };
        let walked = Sensitivity::of_flows(value, &flows).unwrap();
        let played = uemsc_sensitivity(&net, &log, &options).unwrap();
        assert!((walked.value - played.value).abs() < 1e-14);
        for (own, expected) in walked.relative.iter().zip(played.relative) {
            assert!(expected != 0.0 && (own - expected).abs() < 1e-12, "{own} is not {expected}");
        }
    }
}
