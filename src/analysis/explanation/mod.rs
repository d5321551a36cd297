//! Why a trace has its probability: where it leaves the net, or its likeliest run.

pub(crate) mod departures;

use std::f64::consts::LOG10_E;
use std::fmt;

use super::alignments::{self, Alignment};
use super::warnings::labels;
use super::wording::alternatives;
use crate::analysis::matching;
use crate::model::{Log, Net, SILENT, Semantics, Spelled, Variant, sum};
use crate::run::{
    GaveUp, Meter, Options, Phase, Result, Warnings, declare, message, unless_limited,
};
use crate::solver::{AlignedMove, AlignedRun, BestRun, Explainer, Reach};

declare! {
    #[java("Explanation")]
    /// How a trace fares in a net.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct Explanation {
        /// The length of the longest prefix that a finished run starts with.
        pub matched: usize,
        /// The activities that follow that prefix in such runs, in alphabetical order.
        #[java(getAllowed)]
        pub possible: Vec<String>,
        /// Whether such a run ends after that prefix.
        pub can_end: bool,
        /// Where the trace leaves the net, if its probability is 0.
        #[serde(skip)]
        pub departure: Option<Departure>,
        /// Otherwise a run with this trace, unless a limit is in the way.
        pub run: Option<Run>,
        /// The trace beside the net's nearest one, unless no run ends or a limit is in the way.
        pub alignment: Option<Alignment>,
        /// What the user should know, such as activities that the net does not have.
        #[serde(skip)]
        pub warnings: Warnings,
    }

    impl Explanation {
        #[java(skip)]
        fn fits(&self) -> bool {
            self.departure.is_none()
        }
    }
}

declare! {
    #[java("Departure")]
    /// A point at which a trace leaves a net. It displays as "after A, the log does B; the net allows C or D".
    #[derive(Clone, Debug, PartialEq, Eq, Hash)]
    #[non_exhaustive]
    pub struct Departure {
        /// The last activity that the net can follow, or `None` at the start.
        pub after: Option<String>,
        /// What the trace does next, or `None` if it ends.
        pub does: Option<String>,
        /// What the net can do there on the way to an end, in alphabetical order.
        #[serde(rename = "possible")]
        pub allowed: Vec<String>,
        /// Whether the net can end there.
        pub can_end: bool,
    }

    impl Departure {
        /// The point in a sentence.
        #[java(toString)]
        #[serde(skip)]
        fn text(&self) -> String {
            self.to_string()
        }
    }
}

declare! {
    #[java("Explanation.Run")]
    /// A firing sequence from the initial marking to a final one.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct Run {
        /// In order, with the silent ones.
        #[java(skip)]
        pub steps: Vec<Step>,
        /// The product of their probabilities. It shows as 0 below about 5e-324.
        pub probability: f64,
        /// Its decimal logarithm, which does not underflow.
        pub log10: f64,
        /// False if the runs with this trace were too many to compare, so that another may be likelier.
        #[serde(rename = "likeliest")]
        pub is_likeliest: bool,
    }

    impl Run {
        /// The index of each transition that fires, silent ones included.
        #[serde(skip)]
        fn transitions(&self) -> Vec<usize> {
            self.steps.iter().map(|step| step.transition).collect()
        }

        /// Each firing's share of the weight that was enabled.
        #[serde(skip)]
        fn step_probabilities(&self) -> Vec<f64> {
            self.steps.iter().map(|step| step.probability).collect()
        }
    }
}

/// One firing of a run.
#[derive(Clone, Copy, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The transition's index.
    pub transition: usize,
    /// Its share of the weight that was enabled.
    pub probability: f64,
}

/// For a trace of probability 0, where it leaves the net and the net's nearest trace. For any other, its likeliest run.
pub fn explain(
    net: &Net,
    trace: impl IntoIterator<Item: AsRef<str>>,
    options: &Options<'_>,
) -> Result<Explanation> {
    of_trace(net, trace, options)
}

pub(crate) fn of_trace(
    semantics: &dyn Semantics,
    trace: impl IntoIterator<Item: AsRef<str>>,
    options: &Options<'_>,
) -> Result<Explanation> {
    let meter = Meter::start(options, Phase::Exploring)?;
    let log = matching::trace(semantics.into(), trace, options)?;
    let spelled = Spelled::new(semantics, log.activities());
    let semantics = spelled.get();
    let mut warnings = semantics.warnings().and(log.all_warnings());
    warnings.extend(labels::of_activities(&semantics.labels().activities, log.activities()));
    Explainer::with(semantics, &log, &meter, |explainer| {
        let reach = explainer.reach(0, &meter).map_err(|error| explainer.refusal(error, &meter))?;
        let departure = Departure::new(&reach, &log, 0, semantics);
        let found = match departure {
            Some(_) => Ok(None),
            None => unless_limited(explainer.best_run(0, &meter))?,
        };
        let run = found.map_err(GaveUp::limit).unwrap_or_else(|limit| {
            warnings.push(message![
                "the net can produce this trace, but no run was found before ",
                limit
            ]);
            None
        });
        let alignment = match &run {
            Some(run) => Some(without_edits(run, &log, semantics)),
            None => nearest(semantics, &log, &mut warnings, &meter)?,
        };
        Ok(Explanation {
            matched: reach.matched,
            possible: names(&reach, semantics),
            can_end: reach.can_end,
            departure,
            run: run.map(Run::new),
            alignment,
            warnings,
        })
    })
}

fn without_edits(run: &BestRun, log: &Log, semantics: &dyn Semantics) -> Alignment {
    let step = |transition: u32| match semantics.labels().of_transition[transition as usize] {
        SILENT => AlignedMove::Unmatched(transition),
        _ => AlignedMove::Matched(transition),
    };
    let moves = run.firings.iter().map(|firing| step(firing.transition)).collect();
    let aligned = AlignedRun { moves, edits: 0, least_edits: 0, is_likeliest: run.is_likeliest };
    Alignment::new(&aligned, log.variants().flat_map(Variant::activities), semantics)
}

fn nearest(
    semantics: &dyn Semantics,
    log: &Log,
    warnings: &mut Warnings,
    meter: &Meter<'_>,
) -> Result<Option<Alignment>> {
    let found = unless_limited(alignments::of_only_variant(semantics, log, meter))?;
    match &found {
        Err(gave_up) => warnings.push(message!["no nearest trace was found: ", gave_up.limit()]),
        Ok(Some(unproven)) if !unproven.is_proven() => warnings.push(message![
            format!(
                "a trace with fewer edits, but no fewer than {}, may have been missed: ",
                unproven.least_edits
            ),
            meter.out_of_work()
        ]),
        Ok(_) => {}
    }
    Ok(found.ok().flatten())
}

fn names(reach: &Reach, semantics: &dyn Semantics) -> Vec<String> {
    let name = |&activity: &u32| semantics.labels().activities.get(activity).to_owned();
    let mut names: Vec<String> = reach.possible.iter().map(name).collect();
    names.sort_unstable();
    names
}

impl Departure {
    /// `None` if the variant fits.
    pub(super) fn new(
        reach: &Reach,
        log: &Log,
        variant: usize,
        semantics: &dyn Semantics,
    ) -> Option<Self> {
        let trace = log.trace(variant);
        let event =
            |position: usize| Some(log.activities()[*trace.get(position)? as usize].clone());
        (reach.matched < trace.len() || !reach.can_end).then(|| Self {
            after: reach.matched.checked_sub(1).and_then(event),
            does: event(reach.matched),
            allowed: names(reach, semantics),
            can_end: reach.can_end,
        })
    }
}

impl fmt::Display for Departure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place =
            self.after.as_ref().map_or("at the start".into(), |last| format!("after {last}"));
        let deed = self.does.as_ref().map_or("ends".into(), |next| format!("does {next}"));
        let allowed = alternatives(&self.allowed.iter().map(String::as_str).collect::<Vec<_>>());
        let net = match (self.allowed.is_empty(), self.can_end) {
            (true, true) => "the net can only end".into(),
            (true, false) => "no run of the net ever ends".into(),
            (false, true) => format!("the net allows {allowed}, or ends"),
            (false, false) => format!("the net allows {allowed}"),
        };
        write!(f, "{place}, the log {deed}; {net}")
    }
}

impl Run {
    fn new(BestRun { firings, is_likeliest }: BestRun) -> Self {
        let logarithm = sum(firings.iter().map(|firing| firing.logarithm));
        let steps = firings.iter().map(|firing| Step {
            transition: firing.transition as usize,
            probability: libm::exp(firing.logarithm),
        });
        Self {
            steps: steps.collect(),
            probability: libm::exp(logarithm),
            log10: logarithm * LOG10_E,
            is_likeliest,
        }
    }
}
