//! How far a trace or a log is from a net, in edits.

mod alignment;

use indexmap::IndexMap;

pub use self::alignment::{AlignedStep, Alignment};
use super::warnings::labels;
use super::wording::percent;
use crate::analysis::matching;
use crate::model::{Log, Net, Semantics, Spelled, sum};
use crate::run::{
    Bounds, Error, Limit, Meter, Options, Phase, Result, Warnings, counted, declare, message,
};
use crate::solver::{self, AlignedVariant, AligningBudget, refusal};

/// The parts of the work limit for proving that edits are the fewest, and that runs are the likeliest.
/// A log's mean moves little for the last few proofs, so it waits less for them than a single trace.
const TRACE_PROOFS_SHARE: u64 = 1;
const LOG_PROOFS_SHARE: u64 = 5;
const LIKELIEST_SHARE: u64 = 16;

declare! {
    #[java("Alignments")]
    /// A log beside a net's nearest traces.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct Alignments {
        /// By variant, in the log's order. `None` where a limit kept any alignment from being found.
        #[serde(skip)]
        pub variants: Vec<Option<Alignment>>,
        /// The fewest edits a case, as a mean over the aligned cases. The upper end is that of the alignments
        /// here, and the ends are equal if each is proven to have the fewest.
        #[serde(skip)]
        pub edits: Bounds,
        /// The activities that have edits, starting with the one that has the most.
        #[serde(rename = "edited")]
        pub activities: Vec<ActivityEdits>,
        /// The log's mass on the variants without an alignment.
        pub unaligned: f64,
        /// What the user should know, such as that a limit has left some alignments unproven.
        #[serde(skip)]
        pub warnings: Warnings,
    }

    impl Alignments {
        #[java(skip)]
        #[serde(rename = "edits")]
        fn most_edits(&self) -> f64 {
            self.edits.upper
        }

        #[java(skip)]
        fn least_edits(&self) -> f64 {
            self.edits.lower
        }
    }
}

declare! {
    #[java("Alignments.ActivityEdits", "{activity}: {skipped} skipped, {added} added")]
    /// The edits of one activity, as means over the aligned cases.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct ActivityEdits {
        /// Its name.
        pub activity: String,
        /// Events that the log has and the nearest traces do not.
        pub skipped: f64,
        /// Events that the nearest traces have and the log does not.
        pub added: f64,
    }
}

/// Finds the net's trace that is the fewest edits away, with the likeliest run among ties.
///
/// It is an error if no run of the net ends.
pub fn align(
    net: &Net,
    trace: impl IntoIterator<Item: AsRef<str>>,
    options: &Options<'_>,
) -> Result<Alignment> {
    of_trace(net, trace, options)
}

pub(crate) fn of_trace(
    semantics: &dyn Semantics,
    trace: impl IntoIterator<Item: AsRef<str>>,
    options: &Options<'_>,
) -> Result<Alignment> {
    let log = matching::trace(semantics.into(), trace, options)?;
    let spelled = Spelled::new(semantics, log.activities());
    let meter = Meter::start(options, Phase::Solving)?;
    of_only_variant(spelled.get(), &log, &meter)?.ok_or_else(no_run_ends)
}

/// `None` if no run ends.
pub(super) fn of_only_variant(
    semantics: &dyn Semantics,
    log: &Log,
    meter: &Meter<'_>,
) -> Result<Option<Alignment>> {
    let found = solver::align(semantics, log, budget(TRACE_PROOFS_SHARE, meter), meter)?;
    let is_answered = has_any_alignment(&found, semantics, meter)?;
    Ok(is_answered.then(|| in_words(&found, semantics, log).pop().flatten()).flatten())
}

/// Aligns each variant of a log, and sums up the edits.
///
/// It is an error if no run of the net ends.
pub fn alignments(net: &Net, log: &Log, options: &Options<'_>) -> Result<Alignments> {
    of_log(net, log, options)
}

pub(crate) fn of_log(
    semantics: &dyn Semantics,
    log: &Log,
    options: &Options<'_>,
) -> Result<Alignments> {
    let log = &matching::log(semantics, log, options)?;
    let spelled = Spelled::new(semantics, log.activities());
    let (semantics, meter) = (spelled.get(), Meter::start(options, Phase::Solving)?);
    let found = of_variants(semantics, log, &meter)?;
    let steps: usize = found.iter().flat_map(|own| &own.best).map(|run| run.moves.len()).sum();
    let longest_name = log.activities().iter().map(String::len).max().unwrap_or(0);
    meter.check_memory(steps.saturating_mul(size_of::<AlignedStep>() + 16 + longest_name / 2))?;
    let variants = in_words(&found, semantics, log);
    let summary = EditSummary::of(&found, log);
    let mut warnings = semantics.warnings().and(log.all_warnings());
    warnings.extend(labels::of_labels(&semantics.labels().activities, log, false));
    warnings.add(&summary.warnings(&meter));
    Ok(Alignments {
        activities: by_activity(&variants, log, summary.aligned),
        variants,
        edits: summary.edits,
        unaligned: summary.unaligned,
        warnings,
    })
}

/// For a log that is matched to the net. It is an error if no run ends.
pub(super) fn of_variants(
    semantics: &dyn Semantics,
    log: &Log,
    meter: &Meter<'_>,
) -> Result<Vec<AlignedVariant>> {
    let found = solver::align(semantics, log, budget(LOG_PROOFS_SHARE, meter), meter)?;
    has_any_alignment(&found, semantics, meter)?.then_some(found).ok_or_else(no_run_ends)
}

fn budget(proofs_share: u64, meter: &Meter<'_>) -> AligningBudget {
    let work = meter.limits().max_work;
    AligningBudget {
        for_proofs: work / proofs_share,
        for_likeliest: work / LIKELIEST_SHARE,
        of_fitting_too: true,
        for_ties: 0,
    }
}

/// False if no run ends. It is an error if a limit has left that open.
pub(super) fn has_any_alignment(
    found: &[AlignedVariant],
    semantics: &dyn Semantics,
    meter: &Meter<'_>,
) -> Result<bool> {
    let has_any = found.iter().any(|own| own.best.is_some());
    if has_any || found.iter().any(|own| own.least_edits == u32::MAX) {
        return Ok(has_any);
    }
    let limit = found.iter().find_map(|own| own.limit).unwrap_or(meter.out_of_work());
    Err(refusal(limit.into(), semantics, meter))
}

pub(super) fn no_run_ends() -> Error {
    Error::input("no run of the net ever ends, so it has no trace to align with")
}

fn in_words(
    found: &[AlignedVariant],
    semantics: &dyn Semantics,
    log: &Log,
) -> Vec<Option<Alignment>> {
    let pairs = found.iter().zip(log.variants());
    pairs
        .map(|(own, variant)| {
            Some(Alignment::new(own.best.as_ref()?, variant.activities(), semantics))
        })
        .collect()
}

fn by_activity(variants: &[Option<Alignment>], log: &Log, aligned: f64) -> Vec<ActivityEdits> {
    let mut totals = IndexMap::<&str, [f64; 2]>::new();
    for (alignment, mass) in variants.iter().zip(log.probabilities()) {
        for step in alignment.iter().flat_map(|own| &own.steps) {
            match step {
                AlignedStep::Skipped { activity } => totals.entry(activity).or_default()[0] += mass,
                AlignedStep::Added { activity, .. } => {
                    totals.entry(activity).or_default()[1] += mass
                }
                AlignedStep::Matched { .. } | AlignedStep::Silent { .. } => {}
            }
        }
    }
    let row = |(activity, [skipped, added]): (&str, [f64; 2])| ActivityEdits {
        activity: activity.to_owned(),
        skipped: skipped / aligned,
        added: added / aligned,
    };
    let mut rows: Vec<ActivityEdits> = totals.into_iter().map(row).collect();
    rows.sort_by(|a, b| (b.skipped + b.added).total_cmp(&(a.skipped + a.added)));
    rows
}

/// The masses are the log's.
pub(super) struct EditSummary {
    pub edits: Bounds,
    aligned: f64,
    pub unaligned: f64,
    unaligned_variants: usize,
    unproven: f64,
    limit: Option<Limit>,
}

impl EditSummary {
    pub fn of(found: &[AlignedVariant], log: &Log) -> Self {
        let rows = || found.iter().zip(log.probabilities());
        let aligned_rows = || rows().filter_map(|(own, &mass)| Some((own.best.as_ref()?, mass)));
        let aligned = sum(aligned_rows().map(|(_, mass)| mass));
        let lower = sum(aligned_rows().map(|(run, mass)| mass * f64::from(run.least_edits)));
        let upper = sum(aligned_rows().map(|(run, mass)| mass * f64::from(run.edits)));
        let unaligned = || rows().filter(|(own, _)| own.best.is_none()).map(|(_, &mass)| mass);
        Self {
            edits: Bounds { lower: lower / aligned, upper: upper / aligned },
            aligned,
            unaligned: sum(unaligned()),
            unaligned_variants: unaligned().count(),
            unproven: sum(aligned_rows().filter(|(run, _)| !run.is_proven()).map(|(_, mass)| mass)),
            limit: found.iter().find_map(|own| own.limit),
        }
    }

    pub fn warnings(&self, meter: &Meter<'_>) -> Warnings {
        let limit = self.limit.unwrap_or(meter.out_of_work());
        let mut warnings = Warnings::default();
        if self.unaligned_variants > 0 {
            warnings.push(message![
                format!(
                    "{} of the log, in {}, could not be aligned and is left out: ",
                    percent(self.unaligned),
                    counted(self.unaligned_variants, "variant", "variants"),
                ),
                limit
            ]);
        }
        if self.unproven > 0.0 {
            warnings.push(message![format!(
                "for {} of the log, the alignments are not proven to have the fewest edits, so the \
                 fewest a case are between {:.4} and {:.4}: ",
                percent(self.unproven),
                (self.edits.lower * 1e4).floor() / 1e4,
                (self.edits.upper * 1e4).ceil() / 1e4,
                ), meter.out_of_work()]);
        }
        warnings
    }
}
