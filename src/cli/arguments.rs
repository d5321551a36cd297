//! The command line's grammar. Each topic declares its own commands.

use std::ffi::OsString;

use crate::settings::SETTINGS;
use clap::{Arg, Args, CommandFactory, FromArgMatches, Parser, Subcommand};

use super::report::Report;
use super::session::{Result, Session};
use super::settings::{Given, argument, is_used_by};
use super::{
    activities, cases, compliance, conformance, discovery, duration, earth_movers, explanation,
    files, fitting, likeliest, outcomes, probabilities, shell, simulation,
};

const EXAMPLES: &str = "\
Examples:
  slpn uemsc net.pnml log.xes.gz --classifier concept:name,lifecycle:transition
  slpn conformance net.slpn log.csv --csv variants.csv
  slpn discover log.xes.gz --output net.pnml
  slpn fit mined.pnml log.xes.gz --output weighted.slpn
  slpn activities weighted.slpn log.xes.gz
  slpn explain weighted.slpn --log log.xes.gz
  slpn trace net.slpn open finalize 'ack reject'
  slpn spec net.slpn --ltl 'G(open -> F pay)'
  slpn spec net.slpn --ltl 'F pay' --given 'F finalize' --log log.xes.gz
slpn cases net.pnml log.xes.gz
  slpn duration net.pnml --log log.xes.gz
  slpn comply net.slpn model.decl --json
  zcat log.xes.gz | slpn convert - log.slang

A net is PNML, .slpn, BPMN, a process tree or a directly-follows model. A log is XES, MXML, CSV or .slang.
Any file may be gzipped or zipped, or - for standard input.
Exit status: 0 an answer, 1 bad input, 2 bad usage, 3 a limit reached.";

/// Probabilities and conformance of stochastic labelled Petri nets
#[derive(Parser)]
#[command(name = "slpn", version, after_help = EXAMPLES, max_term_width = 110)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Common {
    /// Print one JSON object
    #[arg(long, global = true)]
    pub json: bool,
    /// Say on standard error what the engine does
    #[arg(long, short, global = true)]
    pub verbose: bool,
    /// Answer as if a transition had this weight. Name it by its label, by a silent one's name, or as #INDEX from 0
    #[arg(long = "weight", global = true, value_name = "NAME=X", value_parser = named_weight)]
    pub weights: Vec<(String, f64)>,
    #[command(flatten)]
    pub given: Given,
    /// Whether uEMSC comes without where it is lost, as scripts expect of the jar's short form.
    #[arg(skip)]
    pub is_brief: bool,
}

fn named_weight(text: &str) -> std::result::Result<(String, f64), &'static str> {
    let parsed = text
        .rsplit_once('=')
        .and_then(|(name, weight)| Some((name.to_owned(), weight.trim().parse().ok()?)));
    parsed.ok_or("expected a transition and a number, such as pay=2.5")
}

impl Arguments {
    /// Asking for help is an error too.
    pub fn of(words: &[OsString]) -> clap::error::Result<Self> {
        Self::for_named_command(words).map_or_else(|| Self::parsed_by(Self::grammar(), words), Ok)
    }

    /// The jar takes two files without a command as `uemsc`, and any option before the command.
    pub fn of_jar(mut words: Vec<OsString>) -> clap::error::Result<Self> {
        let is_command = |word: &OsString| {
            word.to_str().is_some_and(|word| word == "help" || Command::has_subcommand(word))
        };
        let is_about_program =
            |word: &OsString| ["--help", "-h", "--version", "-V"].iter().any(|own| word == own);
        let is_value = |at: usize| at > 0 && words[at - 1] == "--objective";
        match (0..words.len()).find(|&at| is_command(&words[at]) && !is_value(at)) {
            Some(at) => words[..=at].rotate_right(1),
            None if words.iter().all(is_about_program) => {}
            None => {
                words.insert(0, "uemsc".into());
                let Self { command, common } = Self::of(&words)?;
                return Ok(Self { command, common: Common { is_brief: true, ..common } });
            }
        }
        Self::of(&words)
    }

    fn parsed_by(grammar: clap::Command, words: &[OsString]) -> clap::error::Result<Self> {
        let all = std::iter::once("slpn".as_ref()).chain(words.iter().map(OsString::as_os_str));
        Self::from_arg_matches_mut(&mut grammar.try_get_matches_from(all)?)
    }

    /// Each command hides the common options that it does not use, by having its own copy of them.
    fn grammar() -> clap::Command {
        Self::command().mut_subcommands(|command| {
            let unused = SETTINGS.iter().filter(|setting| !is_used_by(command.get_name(), setting));
            let hidden: Vec<Arg> = unused.map(|setting| argument(setting).hide(true)).collect();
            command.args(hidden)
        })
    }

    /// For completions and manual pages, in which a command has only the options that it uses.
    fn documented_grammar() -> clap::Command {
        let is_setting = |own: &Arg| SETTINGS.iter().any(|setting| own.get_id() == setting.name);
        let top =
            Self::command().mut_args(|own| if is_setting(&own) { own.global(false) } else { own });
        top.mut_subcommands(|command| {
            let used = SETTINGS.iter().filter(|setting| is_used_by(command.get_name(), setting));
            let own: Vec<Arg> = used.map(|setting| argument(setting).global(false)).collect();
            command.args(own)
        })
    }

    /// Clap copies the common options into every command, which takes longer than a small net does.
    /// So it is first shown only the command that comes first.
    fn for_named_command(words: &[OsString]) -> Option<Self> {
        let all = Command::augment_subcommands(clap::Command::new("slpn"));
        let named = all.find_subcommand(words.first()?)?.clone();
        let grammar = Common::augment_args(clap::Command::new("slpn")).subcommand(named);
        Self::parsed_by(grammar, words).ok()
    }
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Conformance(conformance::Command),
    #[command(flatten)]
    HtmlReport(super::html_report::Command),
    #[command(flatten)]
    EarthMovers(earth_movers::Command),
    #[command(flatten)]
    Discovery(discovery::Command),
    #[command(flatten)]
    Fitting(fitting::Command),
    #[command(flatten)]
    Activities(activities::Command),
    #[command(flatten)]
    Explanation(explanation::Command),
    #[command(flatten)]
    Cases(cases::Command),
    #[command(flatten)]
    Duration(duration::Command),
    #[command(flatten)]
    Probabilities(probabilities::Command),
    #[command(flatten)]
    Outcomes(outcomes::Command),
    #[command(flatten)]
    Compliance(compliance::Command),
    #[command(flatten)]
    Likeliest(likeliest::Command),
    #[command(flatten)]
    Simulation(simulation::Command),
    #[command(flatten)]
    Files(files::Command),
    #[command(flatten)]
    Shell(shell::Command),
}

impl Command {
    /// Whether it uses the ids or the times of a log's cases.
    pub fn needs_cases(&self) -> bool {
        matches!(
            self,
            Self::HtmlReport(_)
                | Self::Discovery(_)
                | Self::Fitting(_)
                | Self::Cases(_)
                | Self::Duration(_)
        )
    }

    pub fn run(&self, session: &Session<'_>) -> Result<Report> {
        match self {
            Self::Conformance(command) => command.run(session),
            Self::HtmlReport(command) => command.run(session),
            Self::EarthMovers(command) => command.run(session),
            Self::Discovery(command) => command.run(session),
            Self::Fitting(command) => command.run(session),
            Self::Activities(command) => command.run(session),
            Self::Explanation(command) => command.run(session),
            Self::Cases(command) => command.run(session),
            Self::Duration(command) => command.run(session),
            Self::Probabilities(command) => command.run(session),
            Self::Outcomes(command) => command.run(session),
            Self::Compliance(command) => command.run(session),
            Self::Likeliest(command) => command.run(session),
            Self::Simulation(command) => command.run(session),
            Self::Files(command) => command.run(session),
            Self::Shell(command) => command.run(Arguments::documented_grammar()),
        }
    }
}
