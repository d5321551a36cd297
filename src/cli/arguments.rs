//! The command line's grammar. Each topic declares its own commands.

use clap::{Arg, Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use slpn_native::settings::SETTINGS;

use crate::report::Report;
use crate::session::{Result, Session};
use crate::settings::{Given, argument, is_used_by};
use crate::{
    activities, compliance, conformance, earth_movers, explanation, files, fitting, likeliest,
    probabilities, shell, simulation,
};

const EXAMPLES: &str = "\
Examples:
  slpn uemsc net.pnml log.xes.gz --classifier concept:name,lifecycle:transition
  slpn conformance net.slpn log.csv --csv variants.csv
  slpn fit mined.pnml log.xes.gz --output weighted.slpn
  slpn activities weighted.slpn log.xes.gz
  slpn explain weighted.slpn --log log.xes.gz
  slpn trace net.slpn open finalize 'ack reject'
  slpn spec net.slpn --ltl 'G(open -> F pay)'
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
    #[command(flatten)]
    pub given: Given,
}

impl Arguments {
    /// Ends the process on bad usage, and after help.
    pub fn of_process() -> Self {
        Self::for_named_command().unwrap_or_else(|| {
            let mut matches = Self::grammar().get_matches();
            Self::from_arg_matches_mut(&mut matches).unwrap_or_else(|error| error.exit())
        })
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
    fn for_named_command() -> Option<Self> {
        let all = Command::augment_subcommands(clap::Command::new("slpn"));
        let named = all.find_subcommand(std::env::args_os().nth(1)?)?.clone();
        let grammar = Common::augment_args(clap::Command::new("slpn")).subcommand(named);
        Self::from_arg_matches_mut(&mut grammar.try_get_matches().ok()?).ok()
    }
}

#[derive(Subcommand)]
pub enum Command {
    #[command(flatten)]
    Conformance(conformance::Command),
    #[command(flatten)]
    EarthMovers(earth_movers::Command),
    #[command(flatten)]
    Fitting(fitting::Command),
    #[command(flatten)]
    Activities(activities::Command),
    #[command(flatten)]
    Explanation(explanation::Command),
    #[command(flatten)]
    Probabilities(probabilities::Command),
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
    pub fn run(&self, session: &Session<'_>) -> Result<Report> {
        match self {
            Self::Conformance(command) => command.run(session),
            Self::EarthMovers(command) => command.run(session),
            Self::Fitting(command) => command.run(session),
            Self::Activities(command) => command.run(session),
            Self::Explanation(command) => command.run(session),
            Self::Probabilities(command) => command.run(session),
            Self::Compliance(command) => command.run(session),
            Self::Likeliest(command) => command.run(session),
            Self::Simulation(command) => command.run(session),
            Self::Files(command) => command.run(session),
            Self::Shell(command) => command.run(Arguments::documented_grammar()),
        }
    }
}
