//! Writes one HTML page about a net and a log, which loads nothing else.

use askama::Template;

use super::net_svg::Svg;
use super::report_tables::{self, ComparedTable, MeasureRow, OddRow};
use crate::analysis::findings::ReportFindings;
use crate::formats::output::Sink;
use crate::model::{Log, Net};
use crate::run::{Certainty, Options, Result, Warnings, counted, declare};

declare! {
    options
    #[java("ReportOptions")]
    /// What a report calls its inputs, and how it draws random runs.
    #[derive(Clone, Debug, Default)]
    #[non_exhaustive]
    pub struct ReportOptions {
        /// Such as the name of the log's file.
        pub log_name: Option<String>,
        /// The same for the net.
        pub net_name: Option<String>,
        /// Whether the given net was discovered from this log or fitted to it, which the report then says.
        pub net_from_log: bool,
/// The same seed gives the same report, with any number of threads.
        pub seed: u64,
    }
}

declare! {
    #[java("ReportSummary", "{verdict} {reason}")]
    /// What a report says first.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct ReportSummary {
        /// Whether the net behaves like the log, in a few words.
        pub verdict: String,
        /// What that rests on.
        pub reason: String,
        /// What the user should know about the net and the log. The report has them too.
        #[serde(skip)]
        pub warnings: Warnings,
    }
}

type Section<'a, T> = std::result::Result<T, &'a String>;

#[derive(Template)]
#[template(path = "report.html", config = "src/formats/results/templates/askama.toml")]
struct Page<'a> {
    found: &'a ReportFindings,
    title: String,
    is_from_log: bool,
    introduction: String,
    certainty: &'static str,
    activities: Section<'a, ComparedTable>,
    pairs: Section<'a, ComparedTable>,
    time: Section<'a, (String, ComparedTable)>,
    median: Option<String>,
    odd_cases: Section<'a, (String, Vec<OddRow>)>,
    measures: Vec<MeasureRow>,
}

/// Writes whether a net behaves like a log: the verdict, the drawn net, the activities and pairs beside the log's, where the
/// time goes, the odd cases and the measures. Without a net, it discovers one.
///
/// A part that the inputs or the limits do not allow is left out, with the reason.
pub fn write_report<'a>(
    net: Option<&Net>,
    log: &Log,
    asked: &ReportOptions,
    sink: impl Into<Sink<'a>>,
    options: &Options<'_>,
) -> Result<ReportSummary> {
    let sink = sink.into();
    sink.check()?;
    let found = ReportFindings::new(net, log, asked.seed, options)?;
    sink.write(options, |out| out.line(Page::new(&found, asked)))?;
    Ok(ReportSummary {
        verdict: found.judgement.words,
        reason: found.judgement.reason,
        warnings: found.warnings,
    })
}

impl<'a> Page<'a> {
    fn new(found: &'a ReportFindings, asked: &ReportOptions) -> Self {
        let (ReportFindings { net, log, .. }, table) = (found, found.activities.as_ref());
        let named =
            |name: &Option<String>| name.as_ref().map_or(String::new(), |own| format!(", {own},"));
        let cases = match log.has_counts() {
            true => format!("{} in ", counted(log.trace_count(), "case", "cases")),
            false => String::new(),
        };
        let introduction = format!(
            "The log records what happened: it has {cases}{} of {}. The net{} is a model that gives each course of a case a probability. It {}has {}.",
            counted(log.variants().len(), "different sequence", "different sequences"),
            counted(log.activities().len(), "activity", "activities"),
            named(&asked.net_name),
            if found.is_discovered { "was discovered from the log, and " } else { "" },
            counted(net.transitions().len(), "transition", "transitions"),
        );
        Self {
            found,
            title: format!(
                "The process in {}",
                asked.log_name.as_deref().unwrap_or("an event log")
            ),
            is_from_log: found.is_discovered || asked.net_from_log,
            introduction,
            certainty: match table.map(|own| own.certainty) {
                Ok(Certainty::Bounded) => {
                    " The net has too many markings, so its values are bounded and not exact."
                }
                Ok(Certainty::Estimated) => {
                    " The net has too many markings, so its values are estimated from random runs."
                }
                _ => "",
            },
            activities: table.map(report_tables::activities),
            pairs: table.map(report_tables::pairs),
            time: found.duration.as_ref().map(report_tables::time),
            odd_cases: found.odd_cases.as_ref().map(report_tables::odd_cases),
            median: found.median_duration.map(crate::analysis::wording::time_span),
            measures: report_tables::measures(found),
        }
    }
}
