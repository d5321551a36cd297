//! Brings a log or a question to the names that a net has, before any analysis. Each change is told in a warning.
//!
//! [`spelling`] matches names one by one. [`classifiers`] and [`lifecycles`] read a log in another way, if its user has
//! not chosen one.

mod classifiers;
pub(super) mod lifecycles;
mod spelling;

use std::borrow::Cow;

use self::spelling::{KnownLabels, Respondent};
use crate::model::{Automaton, Log, LogBuilder, Net, Semantics, Variant};
use crate::run::{Options, Result};
use crate::spec::{Constraint, Specification};

/// The log as every analysis takes it beside this net, with warnings that say what has changed.
///
/// An activity gets the one label that differs from it only in letter case, blanks or Unicode form. If the log was read
/// without a classifier or a lifecycle, it gets the one that fits the net's labels. The variants in a result are
/// those of this log.
pub fn match_log(net: &Net, log: &Log, options: &Options<'_>) -> Result<Log> {
    self::log(net, log, options)
}

pub(crate) fn log(semantics: &dyn Semantics, log: &Log, options: &Options<'_>) -> Result<Log> {
    if options.exact_labels {
        return Ok(log.clone());
    }
    let known = KnownLabels::new(semantics.into());
    if let Some(by_lifecycle) = classifiers::with_lifecycle(&known, log)? {
        return known.respell_log(&by_lifecycle);
    }
    let log = classifiers::reread(&known, log, options)?.unwrap_or_else(|| log.clone());
    let respelled = known.respell_log(&log)?;
    let log =
        lifecycles::one_only(semantics, &known, &log, &respelled, options)?.unwrap_or(respelled);
    known.with_doubt_about_events(log)
}

/// With the first log's names for its activities.
pub(crate) fn second_log(first: &Log, second: &Log, options: &Options<'_>) -> Result<Log> {
    if options.exact_labels {
        Ok(second.clone())
    } else {
        KnownLabels::new(first.into()).respell_log(second)
    }
}

/// The log of one trace.
pub(crate) fn trace(
    respondent: Respondent<'_>,
    trace: impl IntoIterator<Item: AsRef<str>>,
    options: &Options<'_>,
) -> Result<Log> {
    let log = LogBuilder::of_trace(trace)?;
    if options.exact_labels { Ok(log) } else { KnownLabels::new(respondent).respell_log(&log) }
}

/// The set of one trace.
pub(crate) fn trace_specification(
    respondent: Respondent<'_>,
    trace: impl IntoIterator<Item: AsRef<str>>,
    options: &Options<'_>,
) -> Result<Specification> {
    let log = self::trace(respondent, trace, options)?;
    let mut specification = Specification::of_trace(log.variants().flat_map(Variant::activities));
    specification.warnings.add(log.all_warnings());
    Ok(specification)
}

pub(crate) fn specification(
    respondent: Respondent<'_>,
    given: &Specification,
    options: &Options<'_>,
) -> Result<Specification> {
    let mut matched = given.clone();
    if !options.exact_labels
        && let Some(respelling) = KnownLabels::new(respondent).of_question(given.activities())?
    {
        matched.respell(respelling);
    }
    Ok(matched)
}

/// `None` if it suits as it is.
pub(crate) fn automaton(
    respondent: Respondent<'_>,
    automaton: &dyn Automaton,
    options: &Options<'_>,
) -> Result<Option<Box<dyn Automaton>>> {
    if options.exact_labels {
        return Ok(None);
    }
    let respelling = KnownLabels::new(respondent).of_question(automaton.activities())?;
    Ok(respelling.and_then(|own| automaton.respelled(own)))
}

pub(crate) fn constraints<'a>(
    respondent: Respondent<'_>,
    given: &'a [Constraint],
    options: &Options<'_>,
) -> Result<Cow<'a, [Constraint]>> {
    let (known, mut matched) = (KnownLabels::new(respondent), Cow::Borrowed(given));
    for (index, constraint) in given.iter().enumerate().filter(|_| !options.exact_labels) {
        if let Some(respelling) = known.of_question(constraint.specification().activities())? {
            matched.to_mut()[index].respell(respelling);
        }
    }
    Ok(matched)
}
