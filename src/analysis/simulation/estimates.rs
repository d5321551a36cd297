//! Answers by simulation, for questions that pass the limits. They are never bounds.

use rustc_hash::FxHashMap;

use super::confidence::{CONFIDENCE, interval_among, most_probability, surprise};
use super::run_ends::{RunEnds, count_run_ends};
use super::sampling::{SampleOptions, SampleSummary, each_run};
use crate::analysis::log_shares::{CaseCounter, LogShare};
use crate::analysis::matching;
use crate::analysis::probability::conditions::{self, Conditional};
use crate::analysis::warnings::labels;
use crate::model::{Automaton, Log, Marking, Names, Net, Semantics, Spelled, by_marking, sum};
use crate::run::{Bounds, Meter, NetValue, Options, Phase, Result, Warnings, declare};
use crate::solver::{RandomRun, RunOutcome};
use crate::spec::Specification;

declare! {
    #[java("Simulated", "estimated as {estimate}, with confidence {confidence} from {confidence_lower} to {confidence_upper}")]
    /// A value that was estimated from random runs, with its confidence interval.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct Simulated {
        /// What the runs give.
        pub estimate: f64,
        /// The lower end of the confidence interval.
        pub confidence_lower: f64,
        /// Its upper end. It allows for whatever the runs that were cut might have done.
        pub confidence_upper: f64,
        /// The interval holds the true value for at least this share of all seeds.
        #[serde(skip)]
        pub confidence: f64,
        /// How many runs were drawn.
        #[serde(skip)]
        pub runs: u64,
        /// How many of them did not end.
        #[serde(skip)]
        pub cut: u64,
        /// The same in the log, if the net knows one.
        #[serde(flatten)]
        pub log_share: Option<LogShare>,
        /// What the user should know.
        #[serde(skip)]
        pub warnings: Warnings,
    }

    impl Simulated {
        /// The estimate, with its confidence interval.
        #[serde(skip)]
        pub fn number(&self) -> NetValue {
            NetValue::estimated(self.estimate, Bounds { lower: self.confidence_lower, upper: self.confidence_upper })
        }
    }
}

declare! {
    #[java("Wire.SimulatedOutcomes")]
    /// How random runs have ended.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct SimulatedOutcomes {
        /// The final markings that came up in other runs than those that were counted, starting with
        /// the most frequent.
        #[serde(serialize_with = "by_marking")]
        pub outcomes: Vec<(Marking, Simulated)>,
        /// Of ending in any marking that is not among those.
        #[serde(rename = "others_estimate")]
        pub others: Simulated,
        /// Of never ending. It has the warnings.
        #[serde(rename = "livelock_estimate")]
        pub livelock: Simulated,
        /// Of getting stuck outside the net's final markings, if it declares any.
        #[serde(rename = "stuck_estimate", skip_serializing_if = "Option::is_none")]
        pub stuck: Option<Simulated>,
    }
}

/// The runs that count, and those that were cut while they still might have.
#[derive(Clone, Copy, Default)]
struct Tally {
    hits: u64,
    open: u64,
}

/// The runs that are `open` might have been hits too.
pub(in crate::analysis) fn estimated_share(hits: u64, open: u64, runs: u64) -> NetValue {
    NetValue::estimated(hits as f64 / runs as f64, interval_among(1, hits, open, runs))
}

impl Tally {
    fn simulated(self, summary: &SampleSummary, warnings: Warnings) -> Simulated {
        let runs = summary.cases + summary.cut;
        let share = estimated_share(self.hits, self.open, runs);
        Simulated {
            estimate: share.value,
            confidence_lower: share.lower,
            confidence_upper: share.upper,
            confidence: CONFIDENCE,
            runs,
            cut: summary.cut,
            log_share: None,
            warnings,
        }
    }
}

/// Estimates the probability of a trace.
pub fn estimate_trace(
    net: &Net,
    trace: impl IntoIterator<Item: AsRef<str>>,
    sampling: &SampleOptions,
    options: &Options<'_>,
) -> Result<Simulated> {
    estimate_specification(
        net,
        &matching::trace_specification(net.into(), trace, options)?,
        sampling,
        options,
    )
}

/// Estimates the probability of a specification.
pub fn estimate_specification(
    net: &Net,
    specification: &Specification,
    sampling: &SampleOptions,
    options: &Options<'_>,
) -> Result<Simulated> {
    Ok(of_automata(net, &[specification], sampling, options)?.remove(0))
}

/// Estimates the probability of each specification, from the same runs.
pub fn estimate_specifications(
    net: &Net,
    specifications: &[&Specification],
    sampling: &SampleOptions,
    options: &Options<'_>,
) -> Result<Vec<Simulated>> {
    let automata: Vec<&dyn Automaton> = specifications.iter().map(|&own| own as _).collect();
    of_automata(net, &automata, sampling, options)
}

/// Estimates the probability of a specification among the runs that are `given`. It is an error if none is.
pub fn estimate_conditional(
    net: &Net,
    specification: &Specification,
    given: &Specification,
    sampling: &SampleOptions,
    options: &Options<'_>,
) -> Result<Simulated> {
    of_conditional(net, [specification, given], sampling, options)
}

pub(crate) fn of_conditional(
    semantics: &dyn Semantics,
    parts: [&Specification; 2],
    sampling: &SampleOptions,
    options: &Options<'_>,
) -> Result<Simulated> {
    let meter = &Meter::start(options, Phase::Sampling)?;
    let question = Conditional::for_net(semantics, parts, meter)?;
    let mut found = tallied(semantics, &[&question.both, &question.given], sampling, meter)?;
    let ((given, _), (both, mut simulated)) = (found.remove(1), found.remove(0));
    if given.hits == 0 {
        let why = format!("holds in none of {} random runs", sampling.runs);
        return Err(conditions::impossible(&question.given, &why, &semantics.labels().activities));
    }
    let interval = interval_among(1, both.hits, given.open, given.hits + given.open);
    simulated.estimate = both.hits as f64 / given.hits as f64;
    (simulated.confidence_lower, simulated.confidence_upper) = (interval.lower, interval.upper);
    simulated.log_share =
        question.log_share(semantics, simulated.number(), &mut simulated.warnings, meter)?;
    Ok(simulated)
}

pub(crate) fn of_automata(
    semantics: &dyn Semantics,
    automata: &[&dyn Automaton],
    sampling: &SampleOptions,
    options: &Options<'_>,
) -> Result<Vec<Simulated>> {
    let respell = |&own: &&dyn Automaton| matching::automaton(semantics.into(), own, options);
    let matched: Vec<_> = automata.iter().map(respell).collect::<Result<_>>()?;
    let automata: Vec<&dyn Automaton> = matched
        .iter()
        .zip(automata)
        .map(|(matched, &own)| matched.as_deref().unwrap_or(own))
        .collect();
    let (meter, counter) =
        (&Meter::start(options, Phase::Sampling)?, CaseCounter::beside(semantics, automata.len()));
    let beside_log = |((_, mut found), &automaton): ((Tally, Simulated), &&dyn Automaton)| {
        if let Some(counter) = &counter {
            found.log_share = Some(counter.of_automaton(automaton, Some(found.number()), meter)?);
            found.warnings.add_new(counter.warnings(automaton.activities()).messages());
        }
        Ok(found)
    };
    tallied(semantics, &automata, sampling, meter)?
        .into_iter()
        .zip(&automata)
        .map(beside_log)
        .collect()
}

/// For automata that have the net's names.
fn tallied(
    semantics: &dyn Semantics,
    automata: &[&dyn Automaton],
    sampling: &SampleOptions,
    meter: &Meter<'_>,
) -> Result<Vec<(Tally, Simulated)>> {
    let named: Vec<String> = automata.iter().flat_map(|own| own.activities()).cloned().collect();
    let spelled = Spelled::new(semantics, &named);
    let labels = &spelled.get().labels().activities;
    let reader = |&automaton| Reader::new(automaton, labels);
    let mut readers: Vec<Reader<'_>> = automata.iter().map(reader).collect::<Result<_>>()?;
    let summary = each_run(spelled.get(), sampling, meter, |run| {
        meter.tick(10 * run.trace.len() * readers.len())?;
        readers.iter_mut().try_for_each(|reader| reader.read(run))
    })?;
    let simulated = |Reader { automaton, tally, .. }: Reader<'_>| {
        let unknown = labels::of_activities(labels, automaton.activities());
        let mut warnings = summary.warnings.clone();
        warnings.add_new(automaton.warnings());
        warnings.extend(unknown);
        (tally, tally.simulated(&summary, warnings))
    };
    Ok(readers.into_iter().map(simulated).collect())
}

/// Remembers an automaton's steps, since it may be a callback.
struct Reader<'a> {
    automaton: &'a dyn Automaton,
    labels: &'a Names,
    initial: Option<u32>,
    steps: FxHashMap<(u32, u32), Option<u32>>,
    tally: Tally,
}

impl<'a> Reader<'a> {
    fn new(automaton: &'a dyn Automaton, labels: &'a Names) -> Result<Self> {
        let (steps, tally) = Default::default();
        Ok(Self { automaton, labels, initial: automaton.initial()?, steps, tally })
    }

    fn read(&mut self, run: RandomRun<'_>) -> Result<()> {
        let Some(mut state) = self.initial.filter(|_| run.fate != RunOutcome::Trapped) else {
            return Ok(());
        };
        for &activity in run.trace {
            let next = match self.steps.get(&(state, activity)) {
                Some(&known) => known,
                None => {
                    let next = self.automaton.step(state, self.labels.get(activity))?;
                    *self.steps.entry((state, activity)).or_insert(next)
                }
            };
            let Some(next) = next else { return Ok(()) };
            state = next;
        }
        self.tally.open += u64::from(run.fate == RunOutcome::Cut);
        self.tally.hits +=
            u64::from(run.fate == RunOutcome::Ended && self.automaton.accepts(state)?);
        Ok(())
    }
}

/// Estimates the probability of each final marking, and of livelock.
pub fn estimate_outcomes(
    net: &Net,
    sampling: &SampleOptions,
    options: &Options<'_>,
) -> Result<SimulatedOutcomes> {
    of_outcomes(net, sampling, options)
}

pub(crate) fn of_outcomes(
    semantics: &dyn Semantics,
    sampling: &SampleOptions,
    options: &Options<'_>,
) -> Result<SimulatedOutcomes> {
    let meter = Meter::start(options, Phase::Sampling)?;
    let RunEnds { listed, unlisted, trapped, stuck, summary } =
        count_run_ends(semantics, sampling, &meter)?;
    let endless = Tally { hits: trapped, open: summary.cut - trapped };
    let simulated = |hits: u64| Tally { hits, ..endless }.simulated(&summary, Warnings::default());
    let mut outcomes: Vec<(Marking, Simulated)> =
        listed.into_iter().map(|(marking, hits)| (marking, simulated(hits))).collect();
    outcomes.sort_by(|(_, a), (_, b)| b.estimate.total_cmp(&a.estimate));
    Ok(SimulatedOutcomes {
        outcomes,
        others: simulated(unlisted),
        livelock: endless.simulated(&summary, summary.warnings.clone()),
        stuck: stuck.map(simulated),
    })
}

/// Estimates uEMSC. With few runs for each variant, the estimate tends to be low.
pub fn estimate_uemsc(
    net: &Net,
    log: &Log,
    sampling: &SampleOptions,
    options: &Options<'_>,
) -> Result<Simulated> {
    of_uemsc(net, log, sampling, options)
}

/// Runs, by the half that they are in.
#[derive(Clone, Copy, Default)]
struct Halves {
    picking: u64,
    measuring: u64,
}

impl Halves {
    fn count(&mut self, is_measuring: bool) {
        self.measuring += u64::from(is_measuring);
        self.picking += u64::from(!is_measuring);
    }
}

/// One run moves the estimate by at most its share, and a minimum is concave, so McDiarmid's
/// inequality gives the lower end. For the upper, half the runs pick the variants that the net
/// underrates, and the other half measure the net's mass on those.
pub(crate) fn of_uemsc(
    semantics: &dyn Semantics,
    log: &Log,
    sampling: &SampleOptions,
    options: &Options<'_>,
) -> Result<Simulated> {
    let log = &matching::log(semantics, log, options)?;
    let spelled = Spelled::new(semantics, log.activities());
    let meter = Meter::start(options, Phase::Sampling)?;
    let labels = &spelled.get().labels().activities;
    let ids: Vec<u32> =
        labels.all().iter().map(|label| log.activity_id(label).unwrap_or(u32::MAX)).collect();
    let mut hits = vec![Halves::default(); log.variants().len()];
    let (mut drawn, mut open, mut trace) = (Halves::default(), 0, Vec::new());
    let summary = each_run(spelled.get(), sampling, &meter, |run| {
        let is_measuring = drawn.picking > drawn.measuring;
        drawn.count(is_measuring);
        open += u64::from(run.fate == RunOutcome::Cut && is_measuring);
        trace.clear();
        trace.extend(run.trace.iter().map(|&label| ids[label as usize]));
        if let Some(variant) = log.find_variant(&trace).filter(|_| run.fate == RunOutcome::Ended) {
            hits[variant].count(is_measuring);
        }
        Ok(())
    })?;
    let runs = sampling.runs as f64;
    let rows = || log.probabilities().iter().zip(&hits);
    let covered =
        sum(rows().map(|(mass, own)| mass.min((own.picking + own.measuring) as f64 / runs)));
    let is_underrated =
        |&(&mass, own): &(&f64, &Halves)| (own.picking as f64) < mass * drawn.picking as f64;
    let capped = sum(rows().filter(|row| !is_underrated(row)).map(|(&mass, _)| mass));
    let measured: u64 = rows().filter(is_underrated).map(|(_, own)| own.measuring).sum();
    let upper = capped + most_probability(measured + open, drawn.measuring);
    let whole = |part: f64| part.clamp(0.0, 1.0);
    let of_labels = labels::of_labels(labels, log, false);
    Ok(Simulated {
        estimate: whole(covered),
        confidence_lower: whole(covered - (surprise() / (2.0 * runs)).sqrt()),
        confidence_upper: whole(upper.max(covered)),
        ..Tally::default().simulated(
            &summary,
            summary.warnings.clone().and(log.all_warnings()).and(&Warnings::from_iter(of_labels)),
        )
    })
}
