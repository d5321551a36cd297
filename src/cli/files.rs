//! The commands that describe, convert, export and draw files.

use std::path::{Path, PathBuf};

use crate::{Content, Net, Sink};
use clap::Subcommand;
use serde_json::json;

use super::report::{Report, without};
use super::session::{Failure, Result, Session, is_standard_stream};
use super::specification::SpecificationChoice;

/// Graphviz cannot lay out more than about this many states.
const MARKINGS_TO_DRAW: usize = 10_000;

#[derive(Subcommand)]
pub enum Command {
    /// Draw a net as SVG; or write it, its reachability graph or the product with a specification for Graphviz
    #[command(
        after_help = "Examples:\n  slpn dot net.pnml --net --output net.svg\n  slpn dot net.slpn --ltl 'F pay' | dot -Tsvg > \
            product.svg\n\nHere --max-markings is 10000 unless given."
    )]
    Dot {
        /// The net
        model: PathBuf,
        #[command(flatten)]
        specification: SpecificationChoice,
        /// Draw the net itself, with its weights
        #[arg(long, conflicts_with = "SpecificationChoice")]
        net: bool,
        /// Draw the net with what each weight costs in uEMSC on this log
        #[arg(long, value_name = "FILE", conflicts_with = "SpecificationChoice")]
        log: Option<PathBuf>,
        /// An .svg file for a finished picture of the net, any other file for DOT, or - for DOT on standard output
        #[arg(long, short, value_name = "FILE", default_value = "-")]
        output: PathBuf,
        /// Draw at most so many transitions in the SVG, but at least one whole path [default: all of up to 50, else the main paths]
        #[arg(long, value_name = "N")]
        max_transitions: Option<usize>,
    },
    /// Write a net's Markov chain, or its product with a specification, for Storm or PRISM
    #[command(after_help = "Example:\n  slpn export net.slpn --ltl 'F pay' --output chain.drn\n  \
        storm -drn chain.drn --prop 'P=? [F \"goal\"]'")]
    Export {
        /// The net
        model: PathBuf,
        #[command(flatten)]
        specification: SpecificationChoice,
        /// A .drn file for Storm, a .tra file for PRISM with a .lab beside it, or - for DRN on standard output
        #[arg(long, short, value_name = "FILE", default_value = "-")]
        output: PathBuf,
    },
    /// The size of a net or a log
    #[command(after_help = "Example:\n  slpn info log.csv --case-column Order")]
    Info {
        /// The net or log
        file: PathBuf,
    },
    /// Write a net as .slpn or .pnml, or a log as .slang
    #[command(after_help = "Example:\n  slpn convert log.xes.gz log.slang")]
    Convert {
        /// The net or log
        input: PathBuf,
        /// The file to write, or - for standard output
        #[arg(default_value = "-")]
        output: PathBuf,
        /// The same, as the other commands take it
        #[arg(long = "output", value_name = "FILE", conflicts_with = "output")]
        named_output: Option<PathBuf>,
    },
}

impl Command {
    pub fn run(&self, session: &Session<'_>) -> Result<Report> {
        match self {
            Self::Dot { model, specification, net, log, output, max_transitions } => {
                session.outputs.announce(output);
                super::outputs::refuse_other_kind(output, ".svg or .dot")?;
                match (*net || log.is_some(), is_svg(output)) {
                    (_, false) if max_transitions.is_some() => {
                        Err(Failure::Usage("--max-transitions needs an --output that ends in .svg".into()))
                    }
                    (true, _) => draw_net(model, log.as_deref(), output, *max_transitions, session),
                    (false, true) => Err(Failure::Usage(
                        "only the net itself is drawn as SVG; give --net, or let Graphviz draw the DOT".into(),
                    )),
                    (false, false) => draw_states(model, specification, output, session),
                }
            }
            Self::Export { model, specification, output } => {
                export(model, specification, output, session)
            }
            Self::Info { file } => {
                Ok(info(&session.content_in(file, &session.format_for_any_race())?))
            }
            Self::Convert { input, output, named_output } => {
                convert(input, named_output.as_ref().unwrap_or(output), session)
            }
        }
    }
}

fn is_svg(output: &Path) -> bool {
    output.extension().is_some_and(|own| own.eq_ignore_ascii_case("svg"))
}

fn draw_net(
    model: &Path,
    log: Option<&Path>,
    output: &Path,
    max_transitions: Option<usize>,
    session: &Session<'_>,
) -> Result<Report> {
    let net = session.net(model)?;
    let options = &session.options;
    let costs = match log {
        Some(log) => crate::weight_costs(&net, &session.log_for(&net, log)?, options)?,
        None => Vec::new(),
    };
    if is_svg(output) {
        let shown = session.write_to(output, |sink, options| {
            crate::write_net_svg(&net, &costs, max_transitions, sink, options)
        })?;
        return Ok(Report::new(vec![shown.clone()], json!({ "shown": shown }), net.messages()));
    }
    drawing(&net, output, session, |sink, options| {
        crate::write_net_dot(&net, &costs, sink, options)
    })
}

fn draw_states(
    model: &Path,
    specification: &SpecificationChoice,
    output: &Path,
    session: &Session<'_>,
) -> Result<Report> {
    let mut options = session.options;
    if !session.was_given("max-markings") {
        options.limits.max_markings = MARKINGS_TO_DRAW;
    }
    let net = session.net(model)?;
    let graph = crate::state_graph(&net, specification.compile(session)?.as_ref(), &options)?;
    drawing(&net, output, session, |sink, options| crate::write_dot(&graph, sink, options))
}

fn drawing(
    net: &Net,
    output: &Path,
    session: &Session<'_>,
    write: impl FnOnce(Sink<'_>, &crate::Options<'_>) -> crate::Result<()>,
) -> Result<Report> {
    if !is_standard_stream(output) {
        session.write_to(output, write)?;
        return Ok(Report::new(Vec::new(), json!({}), net.messages()));
    }
    let text = Sink::text("DOT", |sink| write(sink, &session.options))?;
    let report = Report::new(Vec::new(), json!({ "dot": text }), net.messages());
    Ok(Report { text, ..report })
}

fn export(
    model: &Path,
    specification: &SpecificationChoice,
    output: &Path,
    session: &Session<'_>,
) -> Result<Report> {
    session.outputs.announce(output);
    if output.extension().is_some_and(|own| own.eq_ignore_ascii_case("tra")) {
        session.outputs.announce(&output.with_extension("lab"));
    }
    let specification = specification.compile(session)?;
    let net = session.net(model)?;
    if is_standard_stream(output) {
        let chain = session.write_to(output, |sink, options| {
            crate::write_drn(&net, specification.as_ref(), sink, options)
        })?;
        return Ok(Report::only_warnings(chain.warnings.messages()));
    }
    let chain = session.writing(output, |options| {
        crate::export_chain(&net, specification.as_ref(), output, options)
    })?;
    let counts = Report::of_counts(without(&chain, &["outcomes"]), chain.warnings.messages());
    Ok(Report { json: json!(chain), ..counts })
}

fn convert(input: &Path, output: &Path, session: &Session<'_>) -> Result<Report> {
    session.outputs.announce(output);
    let content = session.content(input)?;
    let is_net = matches!(content, Content::Net(_));
    let own: &[&str] = if is_net { &["slpn", "pnml"] } else { &["slang"] };
    let asked = output.extension().and_then(|asked| asked.to_str()).unwrap_or_default();
    if ["slpn", "slang", "pnml", "xes", "csv", "gz"].contains(&asked) && !own.contains(&asked) {
        let own = own.join(" or .");
        return Err(Failure::Usage(format!(
            "this input can be written as .{own}, but not as .{asked}"
        )));
    }
    let mut report = info(&content);
    match &content {
        Content::Net(net) => report.warnings.extend(session.write_net(net, output)?),
        Content::Log(log) => {
            session.write_to(output, |sink, options| crate::write_slang(log, sink, options))?
        }
    }
    Ok(if is_standard_stream(output) {
        Report::only_warnings(report.warnings.messages())
    } else {
        Report { text: String::new(), ..report }
    })
}

fn info(content: &Content) -> Report {
    match content {
        Content::Net(net) => {
            let silent = net.transitions().iter().filter(|own| own.label().is_none()).count();
            let (places, transitions) = (net.places().len(), net.transitions().len());
            let counts = json!({ "places": places, "transitions": transitions, "silent": silent });
            Report::of_counts(counts, net.messages())
        }
        Content::Log(log) => {
            let counts = json!({
                "traces": log.trace_count(),
                "events": log.event_count(),
                "activities": log.activities().len(),
                "variants": log.variants().len(),
            });
            Report::of_counts(counts, log.messages())
        }
    }
}
