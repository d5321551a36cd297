//! The operations that compare a net with a log.

use super::comparisons::Compare;
use super::data::data;
use super::files::Output;
use super::logs::LogData;
use super::operation::{Call, Operation};
use crate::analysis::{self, Conformance, Loss, VariantConformance};
use crate::formats::results::variant_table;
use crate::run::wire::malformed;
use crate::run::{Bounds, NetValue, Result, Warnings};
use crate::solver::Wanted;

pub(super) fn operations() -> Vec<Operation> {
    vec![
        Operation::new(40, "uemsc", uemsc),
        Operation::new(41, "conformance", conformance),
        Operation::new(42, "writeVariants", write_variants),
    ]
}

data! { struct EstimateReply { number: NetValue, warnings: Warnings } }

data! {
    /// Each column is by variant.
    struct VariantColumns {
        log_probability: Vec<f64>,
        net_lower: Vec<f64>,
        net_upper: Vec<f64>,
        net_log10: Vec<f64>,
        lost_mass: Vec<f64>,
    }
}

data! {
    struct ConformanceReply {
        uemsc: NetValue,
        warnings: Warnings,
        hellinger: Bounds,
        chi_squared: Bounds,
        jensen_shannon: Bounds,
        entropic_relevance: Option<Bounds>,
        ceiling: Option<f64>,
        loss: Option<Loss>,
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
            uemsc: result.number(),
            warnings: result.warnings.clone(),
            hellinger: result.hellinger(),
            chi_squared: result.chi_squared(),
            jensen_shannon: result.jensen_shannon(),
            entropic_relevance: result.entropic_relevance(),
            ceiling: result.ceiling(),
            loss: result.loss(),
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

impl Compare {
    fn run(&self, wanted: Wanted, call: &Call<'_>) -> Result<Conformance> {
        self.net.with(call.java, |net| {
            analysis::conformance::of_semantics(net, &self.log, wanted, &call.options)
        })
    }
}

fn uemsc(request: Compare, call: &Call<'_>) -> Result<EstimateReply> {
    let result = request.run(Wanted::Measure, call)?;
    Ok(EstimateReply { number: result.number(), warnings: result.warnings })
}

fn conformance(request: Compare, call: &Call<'_>) -> Result<ConformanceReply> {
    Ok(ConformanceReply::new(&request.run(Wanted::EachVariant, call)?))
}

data! {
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
