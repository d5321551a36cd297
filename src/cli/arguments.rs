//! The command line's grammar and help.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use slpn_native::{DateOrder, Options, ReadOptions, TimedWeights};

const EXAMPLES: &str = "\
Examples:
  slpn uemsc net.pnml log.xes.gz --classifier concept:name,lifecycle:transition
  slpn conformance net.slpn log.csv --csv variants.csv
  slpn trace net.slpn open finalize 'ack reject'
  slpn spec net.slpn --ltl 'G(open -> F pay)'
  slpn comply net.slpn model.decl --json
  zcat log.xes.gz | slpn convert - log.slang

A net is PNML or .slpn, and a log is XES, CSV or .slang. Any file may be gzipped, or - for standard input.
Exit status: 0 an answer, 1 bad input, 2 bad usage, 3 a limit reached.";

/// Probabilities and conformance of stochastic labelled Petri nets
#[derive(Parser)]
#[command(name = "slpn", version, after_help = EXAMPLES, max_term_width = 110)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print one JSON object
    #[arg(long, global = true)]
    pub json: bool,
    /// Say on standard error what the engine does
    #[arg(long, short, global = true)]
    pub verbose: bool,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub budgets: Budgets,
}

#[derive(Subcommand)]
pub enum Command {
    /// Unit earth movers' stochastic conformance of a log to a net
    #[command(after_help = "Example:\n  slpn uemsc net.pnml log.xes.gz --top 20")]
    Uemsc(Comparison),
    /// uEMSC, Hellinger, chi-squared, Jensen-Shannon and entropic relevance
    #[command(after_help = "Example:\n  slpn conformance net.slpn log.csv --csv variants.csv")]
    Conformance(Comparison),
    /// The probability of one trace
    #[command(after_help = "Example:\n  slpn trace net.slpn open finalize 'ack reject'")]
    Trace {
        /// The net
        model: PathBuf,
        /// The activities in order; none for the empty trace
        #[arg(value_name = "ACTIVITY")]
        activities: Vec<String>,
    },
    /// The probability of each final marking, and of livelock
    #[command(after_help = "Example:\n  slpn outcomes net.pnml --marking paid --marking \
            'refunded,credit=2'")]
    Outcomes {
        /// The net
        model: PathBuf,
        /// Also add up these final markings, each a list of PLACE or PLACE=TOKENS
        #[arg(long = "marking", value_name = "PLACES")]
        markings: Vec<String>,
    },
    /// The probability that a run's trace satisfies a specification
    #[command(
        mut_group("SpecificationChoice", |group| group.required(true)),
        after_help = "Examples:\n  slpn spec net.slpn --ltl 'G(open -> F \"ack accept\")'\n  \
            slpn spec net.slpn --regex 'open .* pay .*'\n  slpn spec net.slpn --declare \
         'Response[open, pay]'"
    )]
    Spec {
        /// The net
        model: PathBuf,
        #[command(flatten)]
        specification: SpecificationChoice,
    },
    /// Whether a net complies with a ProbDeclare model, and how far it is from that
    #[command(
        after_help = "Example:\n  echo 'Response[open, pay]; >= 1/20' | slpn comply net.slpn -"
    )]
    Comply {
        /// The net
        model: PathBuf,
        /// The Declare or ProbDeclare file
        spec: PathBuf,
        /// Probabilities this close count as equal [default: 1e-9]
        #[arg(long, value_name = "X", value_parser = unit_interval)]
        comparison_tolerance: Option<f64>,
    },
    /// The stochastic reachability graph, or its product with a specification, for Graphviz
    #[command(after_help = "Example:\n  slpn dot net.slpn --ltl 'F pay' | dot -Tsvg > \
            product.svg\n\nHere --max-markings is 10000 unless given.")]
    Dot {
        /// The net
        model: PathBuf,
        #[command(flatten)]
        specification: SpecificationChoice,
    },
    /// The size of a net or a log
    #[command(after_help = "Example:\n  slpn info log.csv --case-column Order")]
    Info {
        /// The net or log
        file: PathBuf,
    },
    /// Write a net as .slpn, or a log as .slang
    #[command(after_help = "Example:\n  slpn convert log.xes.gz log.slang")]
    Convert {
        /// The net or log
        input: PathBuf,
        /// The file to write, or - for standard output
        #[arg(default_value = "-")]
        output: PathBuf,
    },
}

#[derive(Args)]
pub struct Comparison {
    /// The net
    pub model: PathBuf,
    /// The event log
    pub log: PathBuf,
    /// How many of the variants that lose the most mass to show
    #[arg(long, value_name = "N", default_value_t = 5)]
    pub top: usize,
    /// Write every variant's log and net probability to this file, or - to print only that
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
}

#[derive(Args)]
#[group(multiple = false)]
pub struct SpecificationChoice {
    /// An LTLf formula
    #[arg(long, value_name = "FORMULA")]
    pub ltl: Option<String>,
    /// A Declare constraint
    #[arg(long, value_name = "CONSTRAINT")]
    pub declare: Option<String>,
    /// A regular expression over activities
    #[arg(long, value_name = "EXPRESSION")]
    pub regex: Option<String>,
    /// A DFA in JSON
    #[arg(long, value_name = "FILE")]
    pub dfa: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Reading files")]
pub struct Reading {
    /// Attribute keys or columns that make the activity, or a classifier's name [default: concept:name]
    #[arg(long, global = true, visible_alias = "activity-column", value_name = "KEYS")]
    classifier: Option<String>,
    /// Labels of the net that stand for silent transitions
    #[arg(long, global = true, value_name = "A,B", value_delimiter = ',')]
    silent: Vec<String>,
    /// The encoding of files that are neither Unicode nor Windows-1252
    #[arg(long, global = true, value_name = "NAME")]
    encoding: Option<String>,
    /// The CSV separator: a character, or tab
    #[arg(long, global = true, value_name = "CHAR", value_parser = separator)]
    separator: Option<char>,
    /// The CSV column with the case
    #[arg(long, global = true, value_name = "NAME")]
    case_column: Option<String>,
    /// The CSV column that orders events, or none for the order of the rows
    #[arg(long, global = true, value_name = "NAME")]
    time_column: Option<String>,
    /// How to read dates like 01/02/03
    #[arg(long, global = true, value_name = "ORDER")]
    date_order: Option<DateOrderName>,
    /// Weigh exponential PNML transitions by their parameter, which is a mean (ProM) or a rate (pm4py)
    #[arg(long, global = true, value_name = "MEANING")]
    timed: Option<TimedName>,
}

#[derive(Clone, Copy, ValueEnum)]
enum DateOrderName {
    Dmy,
    Mdy,
    Ymd,
}

#[derive(Clone, Copy, ValueEnum)]
enum TimedName {
    Mean,
    Rate,
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.classifier.clone_from(&self.classifier);
        options.silent.clone_from(&self.silent);
        options.encoding.clone_from(&self.encoding);
        options.separator = self.separator;
        options.case_column.clone_from(&self.case_column);
        options.time_column.clone_from(&self.time_column);
        options.date_order = self.date_order.map(|name| match name {
            DateOrderName::Dmy => DateOrder::DayMonthYear,
            DateOrderName::Mdy => DateOrder::MonthDayYear,
            DateOrderName::Ymd => DateOrder::YearMonthDay,
        });
        options.timed_weights = self.timed.map(|name| match name {
            TimedName::Mean => TimedWeights::Mean,
            TimedName::Rate => TimedWeights::Rate,
        });
        options
    }
}

#[derive(Args)]
#[command(next_help_heading = "Accuracy and limits")]
pub struct Budgets {
    /// How far apart bounds may be on a net with too many markings; 0 for exact or nothing
    #[arg(long, global = true, value_name = "X", value_parser = unit_interval, default_value = "1e-9")]
    tolerance: f64,
    /// Take bounds that a limit keeps wider than the tolerance as an answer
    #[arg(long, global = true)]
    pub wide_bounds: bool,
    /// The most threads to work on; 0 for one per core
    #[arg(long, global = true, value_name = "N", default_value_t = Options::default().threads)]
    threads: usize,
    /// The most markings to hold [default: 4000000]
    #[arg(long, global = true, value_name = "N")]
    pub max_markings: Option<usize>,
    /// The most working memory
    #[arg(long, global = true, value_name = "MB", default_value_t = Options::default().limits.max_memory_mb)]
    max_memory: usize,
    /// The most operations for eliminating cycles, narrowing bounds or building an automaton
    #[arg(long, global = true, value_name = "N", default_value_t = Options::default().limits.max_work)]
    max_work: u64,
    /// The most states of a specification's automaton
    #[arg(long, global = true, value_name = "N", default_value_t = Options::default().limits.max_automaton_states)]
    max_automaton_states: usize,
    /// The deepest nesting of XML elements or parentheses
    #[arg(long, global = true, value_name = "N", default_value_t = Options::default().limits.max_nesting)]
    max_nesting: usize,
    /// The longest line, label or XML tag
    #[arg(long, global = true, value_name = "N", default_value_t = Options::default().limits.max_line_bytes)]
    max_line_bytes: usize,
}

impl Budgets {
    pub fn options<'a>(&self) -> Options<'a> {
        let mut options = Options::default();
        options.tolerance = self.tolerance;
        options.wide_bounds = self.wide_bounds;
        options.threads = self.threads;
        options.limits.max_markings = self.max_markings.unwrap_or(options.limits.max_markings);
        options.limits.max_memory_mb = self.max_memory;
        options.limits.max_work = self.max_work;
        options.limits.max_automaton_states = self.max_automaton_states;
        options.limits.max_nesting = self.max_nesting;
        options.limits.max_line_bytes = self.max_line_bytes;
        options
    }
}

fn unit_interval(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|value| (0.0..=1.0).contains(value))
        .ok_or("expected a number from 0 to 1")
}

fn separator(text: &str) -> Result<char, &'static str> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        _ => text.parse().ok().filter(char::is_ascii).ok_or("expected one ASCII character, or tab"),
    }
}
