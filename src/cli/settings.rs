//! The library's table of options, as arguments of every command.

use crate::settings::{Group, SETTINGS, Setting, Settings, Takes};
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

#[derive(Default)]
pub struct Given {
    pub settings: Settings,
    pub names: Vec<&'static str>,
}

impl Given {
    /// Takes the values of the options that were not given.
    pub fn complete(&mut self, defaults: &[(String, String)]) -> crate::Result<()> {
        let mut missing = defaults.iter().filter(|(name, _)| !self.names.contains(&name.as_str()));
        missing.try_for_each(|(name, value)| self.settings.set(name, value))
    }
}

/// Whether an option can change what a command does. Every command accepts every option all the same.
pub fn is_used_by(command: &str, setting: &Setting) -> bool {
    let solving = [
        "uemsc",
        "conformance",
        "fit",
        "activities",
        "trace",
        "outcomes",
        "spec",
        "comply",
        "cases",
        "duration",
    ];
    let is_one_of = |commands: &[&str]| commands.contains(&command);
    let reads_files = !is_one_of(&["completions", "manual"]);
    match setting.group {
        Group::ReadingAnything | Group::Size => reads_files,
        Group::Keeping => false,
        Group::ReadingNets => reads_files && command != "discover",
        Group::ReadingLogs => is_one_of(&[
            "uemsc",
            "conformance",
            "fit",
            "activities",
            "emsc",
            "discover",
            "trace",
            "spec",
            "comply",
            "likeliest",
            "outcomes",
            "cases",
            "duration",
            "explain",
            "report",
            "dot",
            "info",
            "convert",
        ]),
        Group::Matching => reads_files && !is_one_of(&["sample", "info", "convert", "discover"]),
        Group::Markings => reads_files && !is_one_of(&["sample", "info", "convert"]),
        Group::Bounds => {
            is_one_of(&solving) || (command == "emsc" && setting.name == "wide-bounds")
        }
        Group::Threads => {
            is_one_of(&solving)
                || is_one_of(&["emsc", "explain", "dot", "sample", "discover", "report"])
        }
        Group::Automata => is_one_of(&["spec", "comply", "dot", "export", "duration"]),
        Group::Verdicts => command == "comply",
    }
}

pub fn argument(setting: &'static Setting) -> Arg {
    let check = |value: &str| match (setting.apply)(&mut Settings::default(), value) {
        Ok(()) => Ok(value.to_owned()),
        Err(expected) => Err(format!("expected {expected}")),
    };
    let heading =
        if setting.group.is_about_reading() { "Reading files" } else { "Accuracy and limits" };
    let argument = Arg::new(setting.name).long(setting.name).visible_aliases(setting.alias);
    let argument =
        argument.global(true).help(setting.help).help_heading(heading).value_parser(check);
    match setting.takes {
        Takes::Nothing => argument.num_args(0).default_missing_value("true"),
        Takes::One(name) => argument.value_name(name),
        Takes::Repeated(name) => argument.value_name(name).action(ArgAction::Append),
        Takes::Several(name) => {
            argument.value_name(name).action(ArgAction::Append).value_delimiter(',')
        }
    }
}

impl Args for Given {
    fn augment_args(command: Command) -> Command {
        command.args(SETTINGS.iter().map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Given {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut given = Self::default();
        given.update_from_arg_matches(matches).map(|()| given)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        // A flag that is absent has a value too, which is "false".
        let is_given = |name: &str| matches.value_source(name) == Some(ValueSource::CommandLine);
        for setting in SETTINGS.iter().filter(|setting| is_given(setting.name)) {
            for value in matches.get_many::<String>(setting.name).into_iter().flatten() {
                let invalid = |error| clap::Error::raw(clap::error::ErrorKind::InvalidValue, error);
                self.settings.set(setting.name, value).map_err(invalid)?;
                self.names.push(setting.name);
            }
        }
        Ok(())
    }
}
