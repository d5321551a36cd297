use crate::analysis::{Conformance, VariantConformance};
use crate::formats::output::Sink;
use crate::run::{Options, Result};

const COLUMNS: [&str; 8] = [
    "trace",
    "length",
    "count",
    "log_probability",
    "net_lower",
    "net_upper",
    "net_log10",
    "lost_mass",
];

/// Writes each variant's log and net probability as CSV, starting with those that lose the most mass.
pub fn write_variants_csv<'a>(
    result: &Conformance,
    sink: impl Into<Sink<'a>>,
    options: &Options<'_>,
) -> Result<()> {
    write_rows(result.variants().collect(), sink, options)
}

pub(crate) fn write_rows<'a>(
    variants: Vec<VariantConformance<'_>>,
    sink: impl Into<Sink<'a>>,
    options: &Options<'_>,
) -> Result<()> {
    let rows = VariantConformance::by_loss(variants).into_iter().map(row);
    sink.into()
        .write(options, |out| out.csv_rows(std::iter::once(COLUMNS.map(String::from)).chain(rows)))
}

fn row(row: VariantConformance<'_>) -> [String; 8] {
    // As a JSON array the trace is unambiguous, and its bracket keeps a spreadsheet from taking
    // an activity like =1+1 for a formula.
    let trace = serde_json::Value::from_iter(row.variant.activities());
    let number = |value: f64| if value.is_finite() { format!("{value:?}") } else { String::new() };
    [
        trace.to_string(),
        row.variant.activities().len().to_string(),
        row.variant.count().map(|count| count.to_string()).unwrap_or_default(),
        number(row.variant.probability()),
        number(row.net_probability.lower),
        number(row.net_probability.upper),
        number(row.net_log10),
        number(row.lost_mass()),
    ]
}
