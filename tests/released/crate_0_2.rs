//! What release 0.2.0 added to the Rust interface. See `crate.rs`.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::time::Duration;

use slpn_native::*;

fn shared<T: Clone + Debug + Send + Sync>() {}
fn copied<T: Copy + Debug + Send + Sync>() {}
fn value<T: Copy + Debug + PartialEq + Send + Sync>() {}
fn shown<T: Display>() {}
fn defaulted<T: Default>() {}
fn keyed<T: Eq + Hash>() {}

#[test]
fn types_keep_their_traits() {
    _ = (shared::<Fit>, shared::<FitOptions>, shared::<Sensitivity>, shared::<Explanation>);
    _ = (shared::<Departure>, shared::<Departures>, shared::<DepartureCost>, shared::<Run>);
    _ = (shared::<Simulated>, shared::<SimulatedOutcomes>, shared::<Sample>, shared::<Growth>);
    _ = (shared::<SampleSummary>, shared::<LikeliestTraces>, shared::<RankedTrace>);
    _ = (shared::<ProbabilityRange>, shared::<OutcomeRanges>, shared::<RobustVerdict>);
    _ = (shared::<WeightIntervals>, shared::<ExportedChain>, shared::<CsvColumns>);
    _ = (copied::<Step>, copied::<Enough>, copied::<SampleOptions>, keyed::<Departure>);
    _ = (value::<Objective>, value::<Robustness>, value::<Loss>, value::<WeightCost>);
    _ = (value::<LogFormat>, value::<Priorities>, shown::<Growth>, shown::<CsvColumns>);
    _ = (shown::<Departure>, shown::<Loss>, shown::<Robustness>, defaulted::<Priorities>);
    _ = (defaulted::<FitOptions>, defaulted::<SampleOptions>, defaulted::<SampleSummary>);
    _ = [Robustness::Holds, Robustness::Fails, Robustness::Depends, Robustness::Undecided];
    assert_eq!(Objective::default(), Objective::Uemsc);
    assert_eq!([Objective::Uemsc, Objective::Likelihood].map(|own| own as u8), [0, 1]);
    assert_eq!([Phase::Fitting, Phase::Sampling].map(|own| own as u8), [6, 7]);
    assert_eq!([Priorities::Keep, Priorities::Ignore].map(|own| own as u8), [0, 1]);
    assert_eq!([LogFormat::Xes, LogFormat::Csv, LogFormat::Slang].map(|own| own as u8), [0, 1, 2]);
}

fn _fitting(net: &Net, log: &Log, fitting: FitOptions, options: &Options<'_>) -> Result<()> {
    let Fit { net: fitted, before, after, warnings, .. } = fit(net, log, &fitting, options)?;
    let _: (Objective, u64) = (fitting.objective, fitting.seed);
    let _: (Vec<usize>, Option<Duration>) = (fitting.fixed, fitting.time_limit);
    let _: (Option<f64>, Vec<String>) = (Conformance::ceiling(&before), warnings);
    let _: Option<[f64; 3]> = Conformance::loss(&after)
        .map(|loss: Loss| [loss.covered, loss.to_weights, loss.to_structure]);
    let weights: Vec<f64> = Net::weights(&fitted);
    let _: (Net, Option<&str>) = (net.with_weights(&weights)?, net.transition_name(0_usize));
    let _: Vec<usize> = net.transitions_named("a");
    let mut prepared = PreparedConformance::new(net, log);
    let _: Vec<Bounds> = prepared.uemsc_of_each(std::slice::from_ref(&weights), options)?;
    let [Sensitivity { value, derivatives, relative, .. }, ..] = [
        prepared.uemsc_gradient(&weights, options)?,
        uemsc_sensitivity(net, log, options)?,
        trace_sensitivity(net, ["a"], options)?,
        specification_sensitivity(net, &Specification::ldlf("tt", options)?, options)?,
    ];
    let _: (f64, Vec<f64>, Vec<f64>) = (value, derivatives, relative);
    let costs: Vec<WeightCost> = weight_costs(net, log, options)?;
    let _: [f64; 2] = [costs[0].cost, costs[0].factor];
    write_net_dot(net, &costs, "path", options)
}

fn _explaining(net: &Net, log: &Log, options: &Options<'_>) -> Result<()> {
    let Explanation { matched, possible, can_end, departure, run, warnings, .. } =
        explain(net, ["a"], options)?;
    let _: (usize, Vec<String>, bool, Vec<String>) = (matched, possible, can_end, warnings);
    if let Some(Departure { after, does, allowed, can_end, .. }) = departure {
        let _: ([Option<String>; 2], Vec<String>, bool) = ([after, does], allowed, can_end);
    }
    if let Some(Run { steps, probability, log10, is_likeliest, .. }) = run {
        let _: (usize, f64, Vec<Step>) = (steps[0].transition, steps[0].probability, steps);
        let _: (f64, f64, bool) = (probability, log10, is_likeliest);
    }
    let Departures { mut costs, unexplained, warnings, .. } = departures(net, log, options)?;
    let DepartureCost { departure, mass, variants, .. } = Vec::remove(&mut costs, 0);
    let _: (Departure, [f64; 2], Vec<usize>) = (departure, [mass, unexplained], variants);
    let _: Vec<String> = warnings;
    let enough = [Enough::traces(1_usize).or_mass(0.5_f64), Enough::mass(0.5_f64)];
    let LikeliestTraces { mut traces, covered, are_all, limit, warnings, .. } =
        likeliest_traces(net, enough[0], options)?;
    let RankedTrace { trace, probability, log10, .. } = Vec::remove(&mut traces, 0);
    let _: ([Vec<String>; 2], [f64; 3]) = ([trace, warnings], [probability, log10, covered]);
    let _: (bool, Option<String>) = (are_all, limit);
    Ok(())
}

fn _simulating(net: &Net, log: &Log, rule: &Specification, options: &Options<'_>) -> Result<()> {
    let sampling = &SampleOptions::default();
    let _: [u64; 3] = [sampling.runs, sampling.seed, sampling.max_firings];
    let _: Vec<Simulated> = estimate_specifications(net, &[rule], sampling, options)?;
    let ends: SimulatedOutcomes = estimate_outcomes(net, sampling, options)?;
    let [found, ..]: [Simulated; 4] = [
        estimate_trace(net, ["a"], sampling, options)?,
        estimate_specification(net, rule, sampling, options)?,
        estimate_uemsc(net, log, sampling, options)?,
        ends.livelock,
    ];
    let _: (Vec<(Marking, Simulated)>, [u64; 2]) = (ends.outcomes, [found.runs, found.cut]);
    let _: [f64; 3] = [found.estimate, found.confidence_lower, found.confidence_upper];
    let _: (f64, Vec<String>) = (found.confidence, found.warnings);
    let Sample { log, order, summary, .. } = sample(net, sampling, options)?;
    let _: (Log, Vec<u32>) = (log, order);
    let [SampleSummary { cases, cut, firings, warnings, .. }, ..] = [
        summary,
        write_sample(net, sampling, "path", options)?,
        write_sample_as(net, sampling, LogFormat::Xes, "path", options)?,
    ];
    let _: ([u64; 3], Vec<String>) = ([cases, cut, firings], warnings);
    Ok(())
}

fn _uncertainty(net: &Net, rule: Constraint, options: &Options<'_>) -> Result<()> {
    let mut intervals = WeightIntervals::relative(net, 0.1_f64)?;
    let _: &[Bounds] = intervals.set(0_usize, 1.0_f64, 2.0_f64)?.bounds();
    let intervals = &read_intervals("path", net, intervals, &ReadOptions::default(), options)?;
    let ends: OutcomeRanges = outcome_ranges(net, intervals, options)?;
    let [range, ..]: [ProbabilityRange; 4] = [
        trace_range(net, ["a"], intervals, options)?,
        specification_range(net, rule.specification(), intervals, options)?,
        markings_range(net, |_: &Marking| true, intervals, options)?,
        ends.livelock,
    ];
    let _: (Vec<(Marking, ProbabilityRange)>, Vec<String>) = (ends.outcomes, range.warnings);
    let _: [Bounds; 2] = [range.outer, range.reached];
    let _: [Vec<f64>; 2] = [range.lowest_weights, range.highest_weights];
    let verdicts: Vec<RobustVerdict> = robust_compliance(net, &[rule], intervals, options)?;
    let _: (Robustness, &ProbabilityRange) = (verdicts[0].robustness, &verdicts[0].range);
    Ok(())
}

fn _bounds(ends: Outcomes, result: Compliance, options: Options<'_>, error: Error) {
    let Verdict { is_decided, bounds, is_exact, .. } = result.verdicts[0];
    let _: [bool; 5] =
        [is_decided, is_exact, result.is_decided(), ends.is_exact, options.wide_bounds];
    let _: (Bounds, f64, Limit) = (bounds, ends.undecided, Limit::Range);
    if let Error::Limit { growth: Some(growth), .. } = error {
        let Growth { place, is_proved, .. } = *growth;
        let _: (String, bool) = (place, is_proved);
    }
}

fn _files(net: &Net, log: &Log, format: ReadOptions, options: &Options<'_>) -> Result<()> {
    let _: (Option<String>, Priorities) = (format.sorting_column, format.priorities);
    let _: [bool; 2] = [format.reverse_ties, format.show_columns];
    let _: [Vec<String>; 3] = [format.lifecycle, format.initial, write_net(net, "path", options)?];
    if let Some(columns @ CsvColumns { case, activity, time, sorting, lifecycle, .. }) =
        log.columns()
    {
        let _: (&String, [&Vec<String>; 2]) = (case, [activity, time]);
        let _: [&Option<String>; 2] = [sorting, lifecycle];
        let _: [(&'static str, &[String]); 5] = columns.by_role();
    }
    let [ExportedChain { states, transitions, outcomes, warnings, .. }, _] = [
        export_chain(net, None::<&Specification>, "path", options)?,
        write_drn(net, None::<&Specification>, "path", options)?,
    ];
    let _: ([usize; 2], Vec<Marking>, Vec<String>) = ([states, transitions], outcomes, warnings);
    check_net_file(net, "path")?;
    write_pnml(net, "path", options)
}
