//! The operations that compare a net with a log.

use super::callbacks::Behaviour;
use super::envelope::Interval;
use super::files::Output;
use super::logs::LogData;
use super::operation::{Call, Operation};
use super::registry::Held;
use super::wire::{malformed, message};
use crate::analysis::{self, Conformance, VariantConformance};
use crate::formats::results::variant_table;
use crate::model::Log;
use crate::run::{Bounds, Result};
use crate::solver::Wanted;

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(40, "uemsc", uemsc),
        Operation::new(41, "conformance", conformance),
        Operation::new(42, "writeVariants", write_variants),
    ]
}

message! {
    struct EstimateReply { bounds: Interval, is_exact: bool, warnings: Vec<String> }
}

impl EstimateReply {
    fn of(result: &Conformance) -> Self {
        let warnings = result.warnings().to_vec();
        Self { bounds: result.bounds().into(), is_exact: result.is_exact(), warnings }
    }
}

message! {
    /// Each column is by variant.
    struct VariantColumns {
        log_probability: Vec<f64>,
        net_lower: Vec<f64>,
        net_upper: Vec<f64>,
        net_log10: Vec<f64>,
        lost_mass: Vec<f64>,
    }
}

message! {
    struct LossData { text: String, covered: f64, to_weights: f64, to_structure: f64 }
}

message! {
    struct ConformanceReply {
        uemsc: EstimateReply,
        hellinger: Interval,
        chi_squared: Interval,
        jensen_shannon: Interval,
        entropic_relevance: Option<Interval>,
        ceiling: Option<f64>,
        loss: Option<LossData>,
        variants: VariantColumns,
        /// The log that the columns are about, if that is not the given one.
        matched: Option<LogData>,
    }
}

impl ConformanceReply {
    pub fn new(result: &Conformance) -> Self {
        let rows: Vec<_> = result.variants().collect();
        let column = |value: fn(&VariantConformance<'_>) -> f64| rows.iter().map(value).collect();
        Self {
            uemsc: EstimateReply::of(result),
            hellinger: result.hellinger().into(),
            chi_squared: result.chi_squared().into(),
            jensen_shannon: result.jensen_shannon().into(),
            entropic_relevance: result.entropic_relevance().map(Interval::from),
            ceiling: result.ceiling(),
            loss: result.loss().map(|loss| LossData {
                text: loss.to_string(),
                covered: loss.covered,
                to_weights: loss.to_weights,
                to_structure: loss.to_structure,
            }),
            matched: result.log().is_matched().then(|| LogData::new(result.log())),
            variants: VariantColumns {
                log_probability: column(|row| row.variant.probability()),
                net_lower: column(|row| row.net_probability.lower),
                net_upper: column(|row| row.net_probability.upper),
                net_log10: column(|row| row.net_log10),
                lost_mass: column(|row| row.lost_mass()),
            },
        }
    }
}

message! {
    struct Compare { net: Behaviour, log: Held<Log> }
}

impl Compare {
    fn run(&self, wanted: Wanted, call: &Call<'_>) -> Result<Conformance> {
        self.net.with(call.java, |net| {
            analysis::conformance::of_semantics(net, &self.log, wanted, &call.options)
        })
    }
}

fn uemsc(request: Compare, call: &Call<'_>) -> Result<EstimateReply> {
    Ok(EstimateReply::of(&request.run(Wanted::Measure, call)?))
}

fn conformance(request: Compare, call: &Call<'_>) -> Result<ConformanceReply> {
    Ok(ConformanceReply::new(&request.run(Wanted::EachVariant, call)?))
}

message! {
    /// A Java result holds no native memory, so its table comes back here to be written.
    struct WriteVariants { log: LogData, columns: VariantColumns, output: Output }
}

fn write_variants(request: WriteVariants, call: &Call<'_>) -> Result<()> {
    let log = request.log.to_log(&call.options)?;
    let columns = &request.columns;
    let row = |(index, variant)| {
        let [lower, upper, net_log10] =
            [&columns.net_lower, &columns.net_upper, &columns.net_log10]
                .map(|column: &Vec<f64>| column.get::<usize>(index).copied());
        let net_probability = Bounds { lower: lower?, upper: upper? };
        Some(VariantConformance { variant, net_probability, net_log10: net_log10? })
    };
    let rows = log.variants().enumerate().map(row).collect::<Option<_>>().ok_or_else(malformed)?;
    variant_table::write_rows(rows, request.output.sink(), &call.options)
}
