//! Runs one command: reads its files, calls the library and picks the report.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use slpn_native::{
    self as slpn, Content, Error, Monitor, Net, Options, ReadOptions, Sink, Source, Specification,
};

use crate::arguments::{Arguments, Command, Comparison, SpecificationChoice};
use crate::reports::{self, Report};

/// Graphviz cannot lay out more than about this many states.
const MARKINGS_TO_DRAW: usize = 10_000;

pub enum Failure {
    Library(Error),
    /// A fault in a formula that was given on the command line.
    Syntax {
        error: Error,
        text: String,
    },
    Usage(String),
    /// What was found has been printed, but a limit has left this open.
    Partial(String),
    Output(io::Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

type Result<T> = std::result::Result<T, Failure>;

pub struct Session<'a> {
    arguments: &'a Arguments,
    format: ReadOptions,
    options: Options<'a>,
    has_used_stdin: Cell<bool>,
}

fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

fn write_to(path: &Path, write: impl FnOnce(Sink<'_>) -> slpn::Result<()>) -> Result<()> {
    Ok(if is_standard_stream(path) {
        write(Sink::stream("standard output", &mut io::stdout().lock()))
    } else {
        write(path.into())
    }?)
}

impl<'a> Session<'a> {
    pub fn new(arguments: &'a Arguments, monitor: &'a dyn Monitor) -> Self {
        let mut options = arguments.budgets.options();
        options.monitor = Some(monitor);
        Self {
            arguments,
            format: arguments.reading.options(),
            options,
            has_used_stdin: Cell::new(false),
        }
    }

    pub fn run(mut self) -> Result<Report> {
        Ok(match &self.arguments.command {
            Command::Uemsc(files) => self.compare(files, false)?,
            Command::Conformance(files) => self.compare(files, true)?,
            Command::Trace { model, activities } => reports::probability(slpn::trace_probability(
                &self.net(model)?,
                activities,
                &self.options,
            )?),
            Command::Outcomes { model, markings } => self.outcomes(model, markings)?,
            Command::Spec { model, specification } => {
                let specification = self
                    .specification(specification)?
                    .ok_or_else(|| Failure::Usage("give a specification".into()))?;
                reports::probability(slpn::specification_probability(
                    &self.net(model)?,
                    &specification,
                    &self.options,
                )?)
            }
            Command::Comply { model, spec, comparison_tolerance } => {
                self.options.comparison_tolerance =
                    comparison_tolerance.unwrap_or(self.options.comparison_tolerance);
                let net = self.net(model)?;
                let constraints =
                    slpn::read_constraints(self.source(spec)?, &self.format, &self.options)?;
                reports::compliance(
                    &constraints,
                    slpn::compliance(&net, &constraints, &self.taking_wide_bounds())?,
                    self.options.tolerance,
                )
            }
            Command::Dot { model, specification } => {
                self.options.limits.max_markings =
                    self.arguments.budgets.max_markings.unwrap_or(MARKINGS_TO_DRAW);
                let net = self.net(model)?;
                let graph = slpn::state_graph(
                    &net,
                    self.specification(specification)?.as_ref(),
                    &self.options,
                )?;
                let mut dot = Vec::new();
                slpn::write_dot(&graph, Sink::stream("DOT", &mut dot), &self.options)?;
                reports::dot(&String::from_utf8_lossy(&dot), net.warnings())
            }
            Command::Info { file } => {
                reports::info(&slpn::read(self.source(file)?, &self.format, &self.options)?)
            }
            Command::Convert { input, output } => self.convert(input, output)?,
        })
    }

    /// For the reports that can show what was found beside what is undecided.
    fn taking_wide_bounds(&self) -> Options<'a> {
        let mut options = self.options;
        options.wide_bounds = true;
        options
    }

    fn source(&self, path: &Path) -> Result<Source> {
        match is_standard_stream(path) {
            true if self.has_used_stdin.replace(true) => {
                Err(Failure::Usage("only one file can be standard input".into()))
            }
            true => Ok(Source::stream("standard input", io::stdin())),
            false => Ok(path.into()),
        }
    }

    fn net(&self, path: &Path) -> Result<Net> {
        Ok(slpn::read_net(self.source(path)?, &self.format, &self.options)?)
    }

    fn specification(&self, choice: &SpecificationChoice) -> Result<Option<Specification>> {
        let (text, compiled) = match choice {
            SpecificationChoice { ltl: Some(text), .. } => {
                (text, Specification::ltlf(text, &self.options))
            }
            SpecificationChoice { regex: Some(text), .. } => {
                (text, Specification::regex(text, &self.options))
            }
            SpecificationChoice { declare: Some(text), .. } => {
                (text, Specification::declare(text, &self.options))
            }
            SpecificationChoice { dfa: Some(path), .. } => {
                return Ok(Some(slpn::read_dfa(self.source(path)?, &self.format, &self.options)?));
            }
            _ => return Ok(None),
        };
        compiled.map(Some).map_err(|error| match error {
            Error::Input { .. } => Failure::Syntax { error, text: text.clone() },
            other => other.into(),
        })
    }

    fn compare(&self, files: &Comparison, all_measures: bool) -> Result<Report> {
        let (model, log) = (self.source(&files.model)?, self.source(&files.log)?);
        let net = slpn::read_net(model, &self.format, &self.options)?;
        let result = slpn::conformance(
            &net,
            &slpn::read_log(log, &self.format, &self.options)?,
            &self.options,
        )?;
        if let Some(path) = &files.csv {
            write_to(path, |sink| slpn::write_variants_csv(&result, sink, &self.options))?;
            if is_standard_stream(path) {
                return Ok(Report::only_warnings(result.warnings()));
            }
        }
        Ok(reports::conformance(&result, all_measures, files.top, self.options.tolerance))
    }

    fn outcomes(&self, model: &Path, markings: &[String]) -> Result<Report> {
        let net = self.net(model)?;
        let wanted =
            markings.iter().map(|text| parse_marking(text, &net)).collect::<Result<Vec<_>>>()?;
        let outcomes = slpn::outcomes(&net, &self.taking_wide_bounds())?;
        let selected = outcomes.probability_of(|marking| {
            wanted.contains(&marking.places().map(|(place, _, tokens)| (place, tokens)).collect())
        });
        Ok(reports::outcomes(
            outcomes,
            Some(selected).filter(|_| !wanted.is_empty()),
            self.options.tolerance,
        ))
    }

    fn convert(&self, input: &Path, output: &Path) -> Result<Report> {
        let content = slpn::read(self.source(input)?, &self.format, &self.options)?;
        let own = if matches!(content, Content::Net(_)) { "slpn" } else { "slang" };
        let others = ["slpn", "slang", "pnml", "xes", "csv", "gz"];
        if let Some(asked) = output
            .extension()
            .and_then(|asked| asked.to_str())
            .filter(|&asked| asked != own && others.contains(&asked))
        {
            return Err(Failure::Usage(format!(
                "this input can be written as .{own}, but not as .{asked}"
            )));
        }
        write_to(output, |sink| match &content {
            Content::Net(net) => slpn::write_slpn(net, sink, &self.options),
            Content::Log(log) => slpn::write_slang(log, sink, &self.options),
        })?;
        let report = reports::info(&content);
        Ok(if is_standard_stream(output) {
            Report::only_warnings(&report.warnings)
        } else {
            Report { text: String::new(), ..report }
        })
    }
}

/// Reads `[a, b=2]`, with or without the brackets, as tokens by place index.
fn parse_marking(text: &str, net: &Net) -> Result<BTreeMap<usize, u64>> {
    let inner =
        text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
    let mut marking = BTreeMap::new();
    for entry in inner.split(',').map(str::trim).filter(|entry| !entry.is_empty()) {
        let counted = entry
            .rsplit_once('=')
            .and_then(|(name, tokens)| Some((name.trim(), tokens.trim().parse().ok()?)));
        let (name, tokens) = counted.unwrap_or((entry, 1));
        let place = net.places().iter().position(|own| own == name);
        let total: &mut u64 = marking
            .entry(place.ok_or_else(|| Failure::Usage(format!("the net has no place {name:?}")))?)
            .or_default();
        *total = total.saturating_add(tokens);
    }
    marking.retain(|_, tokens| *tokens > 0);
    Ok(marking)
}
