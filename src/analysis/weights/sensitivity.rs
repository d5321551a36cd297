//! Which weights move an answer most.

use crate::analysis::{conformance, probability, trace_probability};
use crate::model::{Automaton, Log, LogBuilder, Net};
use crate::run::{Error, Meter, Options, Phase, Result, Workers};
use crate::solver::{Explorer, Flows, Player, Scalar, Tape, Wide, record};
use crate::spec::Specification;

/// A derivative is the difference of two flows. Past this ratio to the value, few digits are left.
const MOST_FLOW: f64 = 1e9;

/// A value with its derivative by the natural logarithm of each transition's weight.
///
/// Raising a weight by 1% changes the value by about a hundredth of its derivative.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Sensitivity {
    /// The value.
    pub value: f64,
    /// By transition. They show as 0 below about 5e-324.
    pub derivatives: Vec<f64>,
    /// The derivatives over the value, which do not underflow with it. They are 0 if it is 0.
    pub relative: Vec<f64>,
}

/// The sensitivity of uEMSC. A variant whose probability in the net equals that in the log counts
/// as one that gains nothing more.
pub fn uemsc_sensitivity(net: &Net, log: &Log, options: &Options<'_>) -> Result<Sensitivity> {
    let net = &*net.spelled_for(log.activities());
    let meter =
        start_if_exact(options, |own| Ok(conformance::conformance(net, log, own)?.is_exact()))?;
    of_uemsc(&record(net, log, &meter)?, &net.weights(), log, &meter)
}

/// The sensitivity of a trace's probability.
pub fn trace_sensitivity(
    net: &Net,
    trace: impl IntoIterator<Item: AsRef<str>>,
    options: &Options<'_>,
) -> Result<Sensitivity> {
    let log = LogBuilder::of_trace(trace)?;
    let net = &*net.spelled_for(log.activities());
    let events = log.variants().flat_map(|variant| variant.activities());
    let meter = start_if_exact(options, |own| Ok(trace_probability(net, events, own)?.is_exact))?;
    differentiate(&record(net, &log, &meter)?, &net.weights(), Wide::ZERO, |_| None, &meter)
}

/// The sensitivity of a specification's probability.
pub fn specification_sensitivity(
    net: &Net,
    specification: &Specification,
    options: &Options<'_>,
) -> Result<Sensitivity> {
    of_automaton(net, specification, options)
}

pub(crate) fn of_automaton(
    net: &Net,
    automaton: &dyn Automaton,
    options: &Options<'_>,
) -> Result<Sensitivity> {
    let net = &*net.spelled_for(automaton.activities());
    let is_exact = |own: &Options<'_>| Ok(probability::of_automaton(net, automaton, own)?.is_exact);
    let meter = start_if_exact(options, is_exact)?;
    let tape = Explorer::for_one(net, &meter)?.record(net, automaton, &meter)?;
    differentiate(&tape, &net.weights(), Wide::ZERO, |_| None, &meter)
}

/// Solving a question to learn whether it `is_exact` is cheap beside recording it, and refuses sooner.
fn start_if_exact<'a>(
    options: &Options<'a>,
    is_exact: impl FnOnce(&Options<'_>) -> Result<bool>,
) -> Result<Meter<'a>> {
    const SOLVING_PROGRESS: f64 = 0.3;
    let meter = Meter::start(options, Phase::Exploring)?;
    require_exact(meter.attempt_stage(SOLVING_PROGRESS, || meter.relaying(is_exact))?)?;
    Ok(meter)
}

pub(crate) fn require_exact(is_exact: bool) -> Result<()> {
    let message = "derivatives and fitting need exact probabilities, but this net has so many \
                   markings after these traces that it only has bounds";
    if is_exact { Ok(()) } else { Err(Error::input(message)) }
}

pub(super) fn of_uemsc(
    tape: &Tape,
    weights: &[f64],
    log: &Log,
    meter: &Meter<'_>,
) -> Result<Sensitivity> {
    let cap = |variant: usize| Some(Wide::new(log.probabilities()[variant]));
    differentiate(tape, weights, Wide::new(log.missing_mass()), cap, meter)
}

/// For a constant plus the probabilities of the tape's variants, each up to its cap.
fn differentiate(
    tape: &Tape,
    weights: &[f64],
    constant: Wide,
    cap: impl Fn(usize) -> Option<Wide>,
    meter: &Meter<'_>,
) -> Result<Sensitivity> {
    let sum = Sum { tape, weights, constant, cap };
    let narrow = sum.play::<f64>(meter)?;
    let played = narrow.map_or_else(|| sum.play::<Wide>(meter), |played| Ok(Some(played)))?;
    let (value, flows) = played.unwrap_or_else(|| unreachable!("wide numbers are always in range"));
    if let Some(stiff) = flows.fired.iter().position(|&flow| flow > MOST_FLOW) {
        return Err(Error::input(format!(
            "transition {stiff} fires about {:.0e} times in a run, which leaves the derivatives \
             too few digits; lower the weights of its loop",
            flows.fired[stiff]
        )));
    }
    let (value, relative) = (value.to_probability(), flows.derivatives());
    Ok(Sensitivity {
        value,
        derivatives: relative.iter().map(|part| part * value).collect(),
        relative,
    })
}

struct Sum<'a, F> {
    tape: &'a Tape,
    weights: &'a [f64],
    constant: Wide,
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
        let (mut total, mut uncapped) = (self.constant, Vec::new());
        for (&variant, &[logarithm]) in self.tape.variants.iter().zip(&player.logarithms) {
            let probability = Wide::from_log2(logarithm);
            let reached_cap = (self.cap)(variant).filter(|&cap| probability >= cap);
            total = total + reached_cap.unwrap_or(probability);
            uncapped.push(if reached_cap.is_some() { Wide::ZERO } else { probability });
        }
        let seeds: Vec<[f64; 1]> = uncapped.iter().map(|&part| [(part / total).to_f64()]).collect();
        let [flows] = player.backwards(&seeds, meter)?;
        let is_finite = flows.fired.iter().chain(&flows.expected).all(|flow| flow.is_finite());
        Ok((is_finite || S::COST > 1).then_some((total, flows)))
    }
}
