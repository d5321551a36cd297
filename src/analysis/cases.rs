//! A log's cases by id, oddest first.
//!
//! A probability falls with every event, so it would rank cases by their length. Those that the net cannot produce come first,
//! by the share of their steps that are edits. The others follow by their single least expected step.

use std::cmp::Ordering;
use std::fmt;

use super::alignments::{self, EditSummary};
use super::wording::small_percent;
use super::{conformance, matching};
use crate::model::{Log, Net, SILENT, Semantics, sum};
use crate::run::{Meter, NetValue, Options, Phase, Result, Warnings, declare, key_prefixes};
use crate::solver::{self, AlignedMove, AlignedRun, Wanted};

/// The parts of the progress that is left, for the probabilities and for the alignments.
const MEASURING_PROGRESS: f64 = 0.3;
const ALIGNING_PROGRESS: f64 = 0.9;
/// Beside its text.
const BYTES_PER_CASE: usize = 48;

declare! {
    #[java("OddCases")]
    /// A log's cases, by their variants.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct OddCases {
        /// Oddest first: those with edits by their share of edits, and then the others by their least expected step.
        pub variants: Vec<OddVariant>,
        /// What the user should know about the net, the log and the alignments.
        #[serde(skip)]
        pub warnings: Warnings,
    }
}

declare! {
    #[java("OddCases.Variant")]
    /// The cases that have one trace, and how odd that is.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct OddVariant {
        /// Their ids, in the log's order. One that has none is named by its position, such as #1.
        #[serde(skip)]
        pub cases: Vec<String>,
        /// Their positions in the log, from 0.
        #[serde(skip)]
        pub positions: Vec<u32>,
        /// The trace's probability in the net.
        #[serde(flatten, serialize_with = "probability")]
        pub probability: NetValue,
        /// The decimal logarithm of that, which does not underflow.
        pub log10: f64,
        /// The edits to the nearest trace of the net that was found, unless a limit kept any from being found.
        pub edits: Option<usize>,
        /// The first edit, or else the least likely step of the likeliest run. A trace with nothing to choose has none.
        pub least_expected: Option<OddStep>,
        #[java(skip)]
        #[serde(skip)]
        log: Log,
        #[java(skip)]
        #[serde(skip)]
        index: usize,
    }

    impl OddVariant {
        /// The activities of each of these cases.
        pub fn trace(&self) -> Vec<&str> {
            self.log.trace(self.index).iter().map(|&id| self.log.names().get(id)).collect()
        }
    }
}

declare! {
    #[java("OddCases.Step")]
    /// A step of a case. It displays as "pay after open (2%)", or as "lacks check after open".
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct OddStep {
        /// How many events come before it.
        pub position: usize,
        /// The last of those.
        pub after: Option<String>,
        /// What the case does there, or none if it ends.
        pub does: Option<String>,
        /// What the net needs first, if the step is such an edit.
        pub lacks: Option<String>,
        /// That of the event, or of the least likely silent firing on the way to it. It is 0 for an edit.
        pub probability: f64,
        #[java(skip)]
        #[serde(skip)]
        is_edit: bool,
    }

    impl OddStep {
        /// The step in words.
        #[java(toString)]
        fn text(&self) -> String {
            self.to_string()
        }
    }
}

key_prefixes!(probability);

impl fmt::Display for OddStep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place =
            self.after.as_ref().map_or("at the start".into(), |last| format!("after {last}"));
        let deed = self.does.as_deref().unwrap_or("ends");
        match &self.lacks {
            Some(needed) => write!(f, "lacks {needed} {place}"),
            None if self.is_edit => write!(f, "{deed} {place} does not fit"),
            None => write!(f, "{deed} {place} ({})", small_percent(self.probability)),
        }
    }
}

impl OddCases {
    /// Each case's id with its variant, oddest first.
    pub fn cases(&self) -> impl Iterator<Item = (&str, &OddVariant)> {
        self.variants.iter().flat_map(|own| own.cases.iter().map(move |id| (&**id, own)))
    }
}

/// Ranks a log's cases by how odd they are in a net. It is an error if the log has only variants, as a `.slang` does.
pub fn odd_cases(net: &Net, log: &Log, options: &Options<'_>) -> Result<OddCases> {
    let log = &matching::log(net, log, options)?;
    let (net, meter) =
        (&*net.spelled_for(log.activities()), &Meter::start(options, Phase::Solving)?);
    let records = meter.stage(0.0, || meter.relaying(|options| log.case_records(options)))?;
    meter.check_memory(
        log.bytes() + 2 * records.bytes() + BYTES_PER_CASE * records.variants.len(),
    )?;
    let measure = |options: &Options<'_>| {
        conformance::of_semantics(
            net,
            log,
            Wanted::ExactOrCheapBounds,
            &Options { wide_bounds: true, ..*options },
        )
    };
    let measured = meter.stage(MEASURING_PROGRESS, || meter.relaying(measure))?;
    let aligned = meter.stage(ALIGNING_PROGRESS, || alignments::of_variants(net, log, meter))?;
    let mut variants = Vec::new();
    for (index, (row, found)) in measured.variants().zip(&aligned).enumerate() {
        let step = |run: &AlignedRun| least_expected(run, net, log, index, meter);
        let bounds = row.net_probability;
        variants.push(OddVariant {
            cases: Vec::new(),
            positions: Vec::new(),
            probability: NetValue::within(bounds, measured.is_exact() || bounds.upper == 0.0),
            log10: row.net_log10,
            edits: found.best.as_ref().map(|run| run.edits as usize),
            least_expected: found.best.as_ref().map(step).transpose()?.flatten(),
            log: log.clone(),
            index,
        });
    }
    for (case, &variant) in (0..).zip(&records.variants) {
        variants[variant as usize].cases.push(records.id(case as usize).to_owned());
        variants[variant as usize].positions.push(case);
    }
    variants.sort_by(|a, b| a.plainness().partial_cmp(&b.plainness()).unwrap_or(Ordering::Equal));
    let warnings = measured.warnings.clone().and(&EditSummary::of(&aligned, log).warnings(meter));
    Ok(OddCases { variants, warnings })
}

impl OddVariant {
    /// The lower, the odder. What could not be aligned comes first.
    fn plainness(&self) -> [f64; 3] {
        let steps = 1.0 + self.log.trace(self.index).len() as f64;
        let edited = self.edits.map_or(f64::INFINITY, |edits| edits as f64 / steps);
        // Steps that are equally likely differ by their rounding.
        let least =
            self.least_expected.as_ref().map_or(1.0, |step| f64::from(step.probability as f32));
        [-edited, least, steps]
    }
}

fn least_expected(
    run: &AlignedRun,
    net: &Net,
    log: &Log,
    variant: usize,
    meter: &Meter<'_>,
) -> Result<Option<OddStep>> {
    let (labels, trace) = (net.labels(), log.trace(variant));
    let step = |position: usize, probability: f64| {
        let event = |position: usize| Some(log.names().get(*trace.get(position)?).to_owned());
        let after = position.checked_sub(1).and_then(event);
        OddStep { position, after, does: event(position), lacks: None, probability, is_edit: false }
    };
    let mut position = 0;
    for &own in &run.moves {
        let lacks = match own {
            AlignedMove::Matched(_) => {
                position += 1;
                continue;
            }
            AlignedMove::Unmatched(index) if labels.activity_of(index) == SILENT => continue,
            AlignedMove::Unmatched(index) => net.transitions()[index as usize].label.clone(),
            AlignedMove::Skipped => None,
        };
        return Ok(Some(OddStep { lacks, is_edit: true, ..step(position, 0.0) }));
    }
    let (mut least, mut position) = ((1.0, 0), 0);
    solver::each_choice(
        net,
        &Vec::from_iter(run.transitions()),
        run.is_likeliest,
        meter,
        |fired, enabled| {
            let weight_of = |&index: &u32| net.transitions()[index as usize].weight;
            let (activity, share_of) =
                (labels.activity_of(fired), solver::share_among(enabled.iter().map(weight_of)));
            let is_alike = |&&own: &&u32| {
                own == fired || activity != SILENT && labels.activity_of(own) == activity
            };
            let probability =
                sum(enabled.iter().filter(is_alike).map(|own| share_of(weight_of(own))));
            least = if probability < least.0 { (probability, position) } else { least };
            position += usize::from(activity != SILENT);
        },
    )?;
    Ok((least.0 < 1.0 - 4.0 * f64::EPSILON).then(|| step(least.1, least.0)))
}
