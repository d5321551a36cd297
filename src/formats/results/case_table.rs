use crate::analysis::{OddCases, OddVariant};
use crate::formats::output::Sink;
use crate::formats::text::spreadsheet::guarded;
use crate::run::{Options, Result};

const COLUMNS: [&str; 8] = [
    "case",
    "probability",
    "log10",
    "edits",
    "least_expected",
    "step_probability",
    "length",
    "trace",
];

/// Writes a row of CSV for each case, oddest first. A probability that is not exact is its lower bound.
pub fn write_cases_csv<'a>(
    found: &OddCases,
    sink: impl Into<Sink<'a>>,
    options: &Options<'_>,
) -> Result<()> {
    let rows = found.variants.iter().flat_map(|variant| {
        let shared = cells(variant);
        variant
            .cases
            .iter()
            .map(move |id| Vec::from_iter([guarded(id)].into_iter().chain(shared.clone())))
    });
    sink.into().write(options, |out| {
        out.csv_rows([COLUMNS.map(String::from).to_vec()].into_iter().chain(rows))
    })
}

fn cells(variant: &OddVariant) -> [String; 7] {
    let (step, trace) = (variant.least_expected.as_ref(), variant.trace());
    let number = |value: Option<f64>| {
        value.filter(|own| own.is_finite()).map_or(String::new(), |own| format!("{own:?}"))
    };
    [
        number(Some(variant.probability.value)),
        number(Some(variant.log10)),
        variant.edits.map(|edits| edits.to_string()).unwrap_or_default(),
        step.map(|own| guarded(&own.to_string())).unwrap_or_default(),
        number(step.map(|own| own.probability)),
        trace.len().to_string(),
        serde_json::Value::from_iter(trace).to_string(),
    ]
}
