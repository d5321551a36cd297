//! The commands that compare a net with a log.

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::{Bounds, Conformance, Loss, Options, SampleOptions, TestOptions, VariantConformance};
use clap::{Args, Subcommand};
use serde_json::{Value, json};

use super::report::{Report, bounded_line, short, short_with_logarithm};
use super::session::{Failure, Result, Session, is_standard_stream};
use super::significance::{Testing, add_test};
use super::simulation::{self, Estimating, offering_estimate};

/// A longer trace is shortened in the text report.
const SHOWN_CHARACTERS: usize = 100;
/// A shorter prefix is not worth a reference to the row that has it too.
const LEAST_SHARED: usize = 3;
const BAR_WIDTH: f64 = 40.0;

#[derive(Subcommand)]
pub enum Command {
    /// Unit earth movers' stochastic conformance of a log to a net
    #[command(after_help = "Example:\n  slpn uemsc net.pnml log.xes.gz --top 20")]
    Uemsc {
        #[command(flatten)]
        files: Comparison,
        #[command(flatten)]
        estimating: Estimating,
        #[command(flatten)]
        testing: Testing,
    },
    /// uEMSC, Hellinger, chi-squared, Jensen-Shannon and entropic relevance
    #[command(after_help = "Example:\n  slpn conformance net.slpn log.csv --csv variants.csv")]
    Conformance(Comparison),
}

#[derive(Args)]
pub struct Comparison {
    /// The net
    model: PathBuf,
    /// The event log
    log: PathBuf,
    /// How many of the variants that lose the most mass to show
    #[arg(long, value_name = "N", default_value_t = 5)]
    top: usize,
    /// Write every variant's log and net probability to this file, or - to print only that
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Also show which weights move uEMSC most
    #[arg(long)]
    sensitivity: bool,
}

impl Command {
    pub fn run(&self, session: &Session<'_>) -> Result<Report> {
        match self {
            Self::Uemsc { files, estimating, testing } => {
                match (estimating.asked(), testing.asked(estimating.seed())) {
                    (Some(_), Some(_)) => {
                        Err(Failure::Usage("--estimate does not go with --test".into()))
                    }
                    (Some(sampling), None) => files.estimate(&sampling, session),
                    (None, testing) => files.run(false, testing, session),
                }
            }
            Self::Conformance(files) => files.run(true, None, session),
        }
    }
}

impl Comparison {
    fn estimate(&self, sampling: &SampleOptions, session: &Session<'_>) -> Result<Report> {
        if self.csv.is_some() || self.sensitivity {
            return Err(Failure::Usage(
                "--estimate goes with neither --csv nor --sensitivity".into(),
            ));
        }
        let (net, log) = session.net_and_log(&self.model, &self.log)?;
        Ok(simulation::of_value(
            crate::estimate_uemsc(&net, &log, sampling, &session.options)?,
            "uEMSC",
        ))
    }

    fn run(
        &self,
        all_measures: bool,
        testing: Option<TestOptions>,
        session: &Session<'_>,
    ) -> Result<Report> {
        self.csv.iter().for_each(|path| session.outputs.announce(path));
        let (net, log) = session.net_and_log(&self.model, &self.log)?;
        let repeats = testing.as_ref().map_or(0, |testing| testing.repeats);
        let later_calls = repeats.saturating_add(u64::from(self.sensitivity));
        // The table and the sensitivity need every variant, so each is worth resolving.
        let needs_variants = self.csv.is_some() || self.sensitivity;
        let result =
            session.before_calls(later_calls, |options| match (all_measures, needs_variants) {
                (true, _) => Ok(crate::conformance(&net, &log, options)?),
                (false, true) => offering_estimate(crate::conformance(&net, &log, options)),
                (false, false) => offering_estimate(crate::uemsc(&net, &log, options)),
            })?;
        if let Some(path) = &self.csv {
            session.write_to(path, |sink, options| {
                crate::write_variants_csv(&result, sink, options)
            })?;
            if is_standard_stream(path) {
                let mut report = Report::only_warnings(result.messages());
                let ignored =
                    "--csv - prints only the table, so --test and --sensitivity are ignored";
                report.warnings.extend((later_calls > 0).then(|| ignored.to_owned()));
                return Ok(report);
            }
        }
        let mut report = report(&result, all_measures, self.top, session);
        if let Some(testing) = testing {
            let test = |options: &Options<'_>| crate::test_uemsc(&net, &log, &testing, options);
            add_test(&mut report, session.before_calls(u64::from(self.sensitivity), test))?;
        }
        if self.sensitivity {
            let find =
                || session.last_call(|options| crate::uemsc_sensitivity(&net, &log, options));
            report.add_sensitivity(result.is_exact(), find, &net)?;
        }
        Ok(report)
    }
}

fn report(result: &Conformance, all_measures: bool, top: usize, session: &Session<'_>) -> Report {
    let (bounds, is_exact) = (result.bounds(), result.is_exact());
    let mut lines = vec![format!("uEMSC {:?}", result.uemsc())];
    let mut json = json!({ "uemsc": result.uemsc(), "lower": bounds.lower, "upper": bounds.upper, "exact": is_exact });
    lines.extend(bounded_line(result.number()));
    if all_measures {
        add_other_measures(result, session.options.tolerance, &mut lines, &mut json);
    }
    if let Some(loss) = result.loss().filter(|_| result.uemsc() < 1.0 && !session.is_brief) {
        lines.extend([String::new(), loss.to_string(), bar(loss)]);
    }
    let worst: Vec<_> = result
        .variants_by_loss()
        .into_iter()
        .take(top)
        .filter(|row| row.lost_mass() > 0.0)
        .collect();
    if !worst.is_empty() && !session.is_brief {
        lines.extend(variant_table(result, &worst));
    }
    json["ceiling"] = json!(result.ceiling());
    json["lost_to_structure"] = json!(result.loss().map(|loss| loss.to_structure));
    json["lost_to_weights"] = json!(result.loss().map(|loss| loss.to_weights));
    json["variants"] = json!(result.variants().len());
    json["worst_variants"] = worst.iter().map(variant_json).collect();
    Report::new(lines, json, result.messages())
}

fn add_other_measures(
    result: &Conformance,
    tolerance: f64,
    lines: &mut Vec<String>,
    json: &mut Value,
) {
    let measures = [
        ("Hellinger", "hellinger", Some(result.hellinger())),
        ("chi-squared", "chi_squared", Some(result.chi_squared())),
        ("Jensen-Shannon", "jensen_shannon", Some(result.jensen_shannon())),
        ("entropic relevance", "entropic_relevance", result.entropic_relevance()),
    ];
    for (name, key, bounds) in measures {
        lines.push(match bounds {
            Some(bounds) if result.is_exact() => format!("{name} {:?}", bounds.lower),
            Some(bounds) => format!("{name} {bounds}"),
            None => format!(
                "{name} is not available: the bounds leave open whether some variants have \
                 probability 0"
            ),
        });
        // Only uEMSC is sure to meet the tolerance, and a loose bound must not pass for the value.
        let is_close = |bounds: &Bounds| bounds.width() <= tolerance * bounds.lower;
        json[key] = json!(bounds.filter(is_close).map(|bounds| bounds.lower));
        json[format!("{key}_lower")] = json!(bounds.map(|bounds| bounds.lower));
        json[format!("{key}_upper")] = json!(bounds.map(|bounds| bounds.upper));
    }
}

fn variant_table(result: &Conformance, worst: &[VariantConformance<'_>]) -> Vec<String> {
    let absent = result.variants().filter(|row| row.net_log10.is_infinite()).count();
    let lacking = if result.is_exact() {
        format!(", of which the net lacks {absent}")
    } else {
        String::new()
    };
    let heading = match result.variants().len() {
        1 => format!("1 variant{lacking}:"),
        total => format!("{total} variants{lacking}. Those that lose the most mass:"),
    };
    let net = if result.is_exact() { "net" } else { "net at least" };
    let columns = format!("{:>12}  {:>12}  {net:>12}  trace", "lost", "log");
    let rows =
        worst.iter().zip(shortened_traces(worst)).map(|(row, trace)| variant_line(row, &trace));
    [String::new(), heading, columns].into_iter().chain(rows).collect()
}

fn bar(loss: Loss) -> String {
    let ends = [loss.covered, loss.covered + loss.to_weights, 1.0];
    let mut bar = String::new();
    for (end, mark) in ends.into_iter().zip(["#", "+", "."]) {
        bar += &mark.repeat(((end * BAR_WIDTH).round() as usize).saturating_sub(bar.len()));
    }
    format!("[{bar}]  # covered  + lost to weights  . impossible")
}

/// A long trace starts where it differs from the rows above it.
fn shortened_traces<'a>(rows: &[VariantConformance<'a>]) -> Vec<String> {
    let mut above = BTreeMap::<Vec<&str>, usize>::new();
    let shorten = |(number, row): (usize, &VariantConformance<'a>)| {
        let trace: Vec<&str> = row.variant.activities().collect();
        let neighbours = [
            above.range::<Vec<_>, _>(..&trace).next_back(),
            above.range::<Vec<_>, _>(&trace..).next(),
        ];
        let shared_with = |(other, &number): (&Vec<&str>, &usize)| {
            (other.iter().zip(&trace).take_while(|(a, b)| a == b).count(), number)
        };
        let mut text = trace.join(", ");
        if let Some((shared @ LEAST_SHARED.., twin)) =
            neighbours.into_iter().flatten().map(shared_with).max()
            && text.chars().count() > SHOWN_CHARACTERS
        {
            text = format!(
                "({} events as in row {twin}), {}",
                shared - 1,
                trace[shared - 1..].join(", ")
            );
        }
        if let Some((cut, _)) = text.char_indices().nth(SHOWN_CHARACTERS) {
            text = format!("{}... ({} events)", &text[..cut], trace.len());
        }
        above.insert(trace, number);
        text
    };
    (1..).zip(rows).map(shorten).collect()
}

fn variant_line(row: &VariantConformance<'_>, trace: &str) -> String {
    let net = short_with_logarithm(row.net_probability.lower, row.net_log10);
    format!(
        "{:>12}  {:>12}  {net:>12}  <{trace}>",
        short(row.lost_mass()),
        short(row.variant.probability())
    )
}

fn variant_json(row: &VariantConformance<'_>) -> Value {
    json!({
        "trace": Value::from_iter(row.variant.activities()),
        "log_probability": row.variant.probability(),
        "net_lower": row.net_probability.lower,
        "net_upper": row.net_probability.upper,
        "lost_mass": row.lost_mass(),
    })
}
