//! The released Rust interface, used as a program would. An item that goes, or whose type or traits
//! change, no longer compiles. Lines are only ever added.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::{Error as IoError, empty};
use std::path::Path;

use slpn_native::*;

fn shared<T: Clone + Debug + Send + Sync>() {}
fn value<T: Copy + Debug + PartialEq + Send + Sync>() {}
fn shown<T: Display>() {}
fn defaulted<T: Default>() {}
fn ordered<T: Ord + Hash>() {}
fn failure<T: std::error::Error + Send + Sync + From<Limit> + 'static>() {}

#[test]
fn types_keep_their_traits() {
    _ = (shared::<Net>, shared::<NetBuilder>, shared::<Transition>, shared::<Marking>);
    _ = (shared::<Log>, shared::<LogBuilder>, shared::<Variant<'_>>, shared::<ReadOptions>);
    _ = (shared::<Specification>, shared::<DfaBuilder>, shared::<Constraint>, shared::<Location>);
    _ = (shared::<Conformance>, shared::<VariantConformance<'_>>, shared::<Probability>);
    _ = (shared::<Outcomes>, shared::<Outcome>, shared::<StateGraph>, shared::<Compliance>);
    _ = (shared::<Verdict>, shared::<Scenario>, shared::<Distance>);
    _ = (value::<Bounds>, value::<Limit>, value::<Limits>, value::<Phase>, value::<Progress>);
    _ = (value::<Operator>, value::<DateOrder>, value::<TimedWeights>, ordered::<Marking>);
    _ = (shown::<Bounds>, shown::<Marking>, shown::<Specification>, shown::<Constraint>);
    _ = (shown::<Location>, failure::<Error>, failure::<Limit>, defaulted::<Location>);
    _ = (defaulted::<Options<'_>>, defaulted::<Limits>, defaulted::<ReadOptions>);
    _ = (defaulted::<NetBuilder>, defaulted::<LogBuilder>, defaulted::<StateGraph>);
    _ = |prepared: PreparedConformance| Box::new(prepared) as Box<dyn Send + Sync>;
    _ = |source: Source| Box::new(source) as Box<dyn Send>;
    let phases = [
        Phase::Reading,
        Phase::Compiling,
        Phase::Exploring,
        Phase::Solving,
        Phase::Bounding,
        Phase::Writing,
    ];
    assert_eq!(phases.map(|phase| phase as u8), [0, 1, 2, 3, 4, 5]);
    let operators = [
        Operator::Equal,
        Operator::NotEqual,
        Operator::Less,
        Operator::AtMost,
        Operator::Greater,
        Operator::AtLeast,
    ];
    assert_eq!(operators.map(|operator| operator as u8), [0, 1, 2, 3, 4, 5]);
    let orders = [DateOrder::DayMonthYear, DateOrder::MonthDayYear, DateOrder::YearMonthDay];
    assert_eq!(orders.map(|order| order as u8), [0, 1, 2]);
    assert_eq!([TimedWeights::Mean, TimedWeights::Rate].map(|timed| timed as u8), [0, 1]);
}

fn _models(mut net: NetBuilder, mut log: LogBuilder, marking: &Marking) -> Result<()> {
    _ = (
        NetBuilder::new(),
        LogBuilder::new(),
        Transition::silent(1.0_f64) == Transition::labelled("a", 1.0),
    );
    let [first, second]: [usize; 2] = [net.place(1_u64), net.named_place("end", 0_u64)];
    let transition = Transition::labelled(String::new(), 1.0).priority(1_i32).input(first, 1_u64);
    let transition = transition.output(second, 1_u64).inhibitor(second, 1_u64).reset(first);
    let _: (Option<&str>, f64) = (transition.label(), transition.weight());
    let _: usize = net.transition(transition);
    let net: Net = net.build()?;
    let _: (&[String], &[Transition], &[String]) =
        (net.places(), net.transitions(), net.warnings());
    let _: &mut LogBuilder = log.trace(["a"], 1_u64).variant([String::new()], 0.5_f64);
    let log: Log = log.build()?;
    let _: (usize, &[String], &[String]) = (log.variants().len(), log.activities(), log.warnings());
    let _: (u64, u64, u64) = (log.trace_count(), log.event_count(), marking.tokens(0_usize));
    for variant in log.variants() {
        let _: (Vec<&str>, f64, Option<u64>) =
            (variant.activities().collect(), variant.probability(), variant.count());
    }
    let _: (usize, Vec<(usize, &str, u64)>) = (marking.places().len(), marking.places().collect());
    Ok(())
}

fn _specifications(options: &Options<'_>) -> Result<()> {
    let _: [fn(&str, &Options<'_>) -> Result<Specification>; 3] =
        [Specification::ltlf, Specification::regex, Specification::declare];
    let dfa = DfaBuilder::new(0_u64).transition(0, "a", 1).otherwise(0, 0).accepting(1).build()?;
    let _: bool = Specification::ltlf("a", options)?.matches(["a"]);
    let constraint = Constraint::new(dfa, Operator::Equal, 1.0_f64)?;
    let _: (&Specification, &str, f64) =
        (constraint.specification(), constraint.operator().symbol(), constraint.probability());
    Ok(())
}

fn _conformance(net: &Net, log: &Log, options: &Options<'_>) -> Result<()> {
    let mut prepared = PreparedConformance::new(net, log);
    let _: (Bounds, Conformance) =
        (prepared.uemsc(&[1.0], options)?, prepared.conformance(&[1.0], options)?);
    let result: Conformance = conformance(net, log, options)?;
    let _: (f64, bool, &[String]) = (result.uemsc(), result.is_exact(), result.warnings());
    let _: [Bounds; 4] =
        [result.bounds(), result.hellinger(), result.chi_squared(), result.jensen_shannon()];
    let _: Option<f64> = result.entropic_relevance().map(Bounds::width);
    let _: (usize, Bounds) = (result.variants().len(), Bounds { lower: 0.0, upper: 1.0 });
    for &row in &result.variants_by_loss() {
        let _: (Variant<'_>, Bounds, f64, f64) =
            (row.variant, row.net_probability, row.net_log10, row.lost_mass());
    }
    Ok(())
}

fn _probabilities(net: &Net, rule: Constraint, options: &Options<'_>) -> Result<()> {
    let _: Probability = specification_probability(net, rule.specification(), options)?;
    let Probability { value, log10, bounds, is_exact, warnings, .. } =
        trace_probability(net, ["a"], options)?;
    let _: (f64, f64, Bounds, bool, Vec<String>) = (value, log10, bounds, is_exact, warnings);
    let ends: Outcomes = outcomes(net, options)?;
    let _: f64 = ends.probability_of(|_: &Marking| true);
    let _: (&Marking, f64) = (&ends.outcomes[0].marking, ends.outcomes[0].probability);
    let _: (Vec<Outcome>, f64, Option<Marking>, Vec<String>) =
        (ends.outcomes, ends.livelock, ends.livelock_marking, ends.warnings);
    let _: StateGraph = state_graph(net, Some(rule.specification()), options)?;
    let result: Compliance = compliance(net, &[rule], options)?;
    let (verdict, scenario): (Verdict, &Scenario) = (result.verdicts[0], &result.scenarios[0]);
    let _: (bool, f64, bool) = (result.complies(), verdict.probability, verdict.satisfied);
    let _: (&Vec<bool>, f64, &Vec<String>) =
        (&scenario.holds, scenario.probability, &result.warnings);
    _ = [Distance::Computed(0.0), Distance::Unsatisfiable, Distance::NotComputed(String::new())]
        .contains(&result.distance);
    Ok(())
}

fn _files(format: &ReadOptions, result: &Conformance, options: &Options<'_>) -> Result<()> {
    let net: Net = read_net("path", format, options)?;
    let log: Log = read_log(Source::stream("name", empty()), format, options)?;
    let _: Vec<Constraint> = read_constraints(Path::new("path"), format, options)?;
    let _: Specification = read_dfa(String::new(), format, options)?;
    match read("path", format, options)? {
        Content::Net(own) => drop::<Box<Net>>(own),
        Content::Log(own) => drop::<Log>(own),
    }
    write_slpn(&net, "path", options)?;
    write_slang(&log, Sink::stream("name", &mut Vec::new()), options)?;
    write_dot(&StateGraph::default(), "path", options)?;
    write_variants_csv(result, "path", options)
}

fn _options(options: Options<'_>, format: ReadOptions, progress: Progress, error: Error) {
    let _: (f64, f64, usize) = (options.tolerance, options.comparison_tolerance, options.threads);
    let _: Option<&dyn Monitor> = options.monitor.or(Some(&|_: Progress| true));
    let Limits {
        max_markings,
        max_memory_mb,
        max_work,
        max_automaton_states,
        max_nesting,
        max_line_bytes,
        ..
    } = options.limits;
    _ = [
        Limit::Markings(max_markings),
        Limit::Memory(max_memory_mb),
        Limit::Work(max_work),
        Limit::Precision,
    ];
    _ = [
        Limit::AutomatonStates(max_automaton_states),
        Limit::Nesting(max_nesting),
        Limit::LineBytes(max_line_bytes),
    ];
    let _: [Option<String>; 4] =
        [format.classifier, format.encoding, format.case_column, format.time_column];
    let _: (Vec<String>, Option<char>) = (format.silent, format.separator);
    let _: (Option<DateOrder>, Option<TimedWeights>) = (format.date_order, format.timed_weights);
    let _: (Phase, Option<f64>) = (progress.phase, progress.fraction);
    match error {
        Error::Input { location: at, message, .. } => {
            drop::<(Option<String>, Option<u64>, Option<u64>, String)>((
                at.file, at.line, at.column, message,
            ));
        }
        Error::Io { file, source, .. } => drop::<(String, IoError)>((file, source)),
        Error::Limit { location, limit, reached, .. } => {
            drop::<(Location, Limit, Option<Bounds>)>((location, limit, reached))
        }
        Error::Livelock { probability, marking, .. } => {
            drop::<(f64, String)>((probability, marking))
        }
        other => _ = matches!(other, Error::Cancelled),
    }
}
