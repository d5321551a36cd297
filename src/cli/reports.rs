//! Each result as readable text and as JSON.

use serde_json::{Map, Value, json};
use slpn_native::{
    Bounds, Compliance, Conformance, Constraint, Content, Distance, Marking, Outcomes, Probability,
    VariantConformance, Verdict,
};

use crate::terminal::printable;

/// A longer trace is shortened in the text report.
const SHOWN_CHARACTERS: usize = 100;
const SHOWN_SCENARIOS: usize = 20;

pub struct Report {
    pub text: String,
    /// An object, or null if the command has printed its result itself.
    pub json: Value,
    pub warnings: Vec<String>,
    /// Why this is only part of an answer, if a limit has left the rest open.
    pub shortfall: Option<String>,
}

impl Report {
    fn new(lines: Vec<String>, json: Value, warnings: &[String]) -> Self {
        Self {
            text: lines.iter().map(|line| printable(line) + "\n").collect(),
            json,
            warnings: warnings.to_vec(),
            shortfall: None,
        }
    }

    pub fn only_warnings(warnings: &[String]) -> Self {
        Self::new(Vec::new(), Value::Null, warnings)
    }
}

/// Six significant digits, for tables.
fn short(value: f64) -> String {
    if value == 0.0 || value >= 1e-3 { format!("{value:.6}") } else { format!("{value:.4e}") }
}

/// Like [`short`], for a probability that may be too small for a double.
fn short_with_logarithm(value: f64, log10: f64) -> String {
    match log10 {
        tiny if tiny.is_finite() && tiny < -300.0 => {
            format!("{:.4}e{}", 10_f64.powf(tiny - tiny.floor()), tiny.floor())
        }
        _ => short(value),
    }
}

fn bounded_line(bounds: Bounds) -> String {
    format!("bounded, not exact: the net has too many markings, and the true value is {bounds}")
}

pub fn conformance(result: &Conformance, all_measures: bool, top: usize, tolerance: f64) -> Report {
    let (bounds, is_exact) = (result.bounds(), result.is_exact());
    let mut lines = vec![format!("uEMSC {:?}", result.uemsc())];
    let mut json = json!({ "uemsc": result.uemsc(), "lower": bounds.lower, "upper": bounds.upper, "exact": is_exact });
    lines.extend((!is_exact).then(|| bounded_line(bounds)));
    if all_measures {
        let measures = [
            ("Hellinger", "hellinger", Some(result.hellinger())),
            ("chi-squared", "chi_squared", Some(result.chi_squared())),
            ("Jensen-Shannon", "jensen_shannon", Some(result.jensen_shannon())),
            ("entropic relevance", "entropic_relevance", result.entropic_relevance()),
        ];
        for (name, key, bounds) in measures {
            lines.push(match bounds {
                Some(bounds) if is_exact => format!("{name} {:?}", bounds.lower),
                Some(bounds) => format!("{name} {bounds}"),
                None => format!(
                    "{name} is not available: the bounds leave open whether some \
                    variants have probability 0"
                ),
            });
            // Only uEMSC is sure to meet the tolerance, and a loose bound must not pass for the value.
            let is_close = |bounds: &Bounds| bounds.width() <= tolerance * bounds.lower;
            json[key] = json!(bounds.filter(is_close).map(|bounds| bounds.lower));
            json[format!("{key}_lower")] = json!(bounds.map(|bounds| bounds.lower));
            json[format!("{key}_upper")] = json!(bounds.map(|bounds| bounds.upper));
        }
    }
    let worst: Vec<_> = result
        .variants_by_loss()
        .into_iter()
        .take(top)
        .filter(|row| row.lost_mass() > 0.0)
        .collect();
    if !worst.is_empty() {
        let (total, absent) = (
            result.variants().len(),
            result.variants().filter(|row| row.net_log10.is_infinite()).count(),
        );
        let net = if is_exact { "net" } else { "net at least" };
        let absent =
            if is_exact { format!(", of which the net lacks {absent}") } else { String::new() };
        lines.extend([
            String::new(),
            format!("{total} variants{absent}. Those that lose the most mass:"),
        ]);
        lines.push(format!("{:>12}  {:>12}  {net:>12}  trace", "lost", "log"));
        lines.extend(worst.iter().map(variant_line));
    }
    json["variants"] = json!(result.variants().len());
    json["worst_variants"] = worst.iter().map(variant_json).collect();
    Report::new(lines, json, result.warnings())
}

fn variant_line(row: &VariantConformance<'_>) -> String {
    let mut trace = row.variant.activities().collect::<Vec<_>>().join(", ");
    if let Some((cut, _)) = trace.char_indices().nth(SHOWN_CHARACTERS) {
        trace = format!("{}... ({} events)", &trace[..cut], row.variant.activities().len());
    }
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

pub fn probability(result: Probability) -> Report {
    let Probability { value, log10, bounds, is_exact, .. } = result;
    let shown = if value.is_normal() || log10.is_infinite() {
        format!("{value:?}")
    } else {
        short_with_logarithm(value, log10)
    };
    let mut lines = vec![format!("probability {shown}"), format!("log10 {log10:?}")];
    lines.extend((!is_exact).then(|| bounded_line(bounds)));
    let json = json!({ "probability": value, "log10": log10, "lower": bounds.lower, "upper": bounds.upper, "exact": is_exact });
    Report::new(lines, json, &result.warnings)
}

fn marking_json(marking: &Marking) -> Value {
    Value::Object(
        marking
            .places()
            .map(|(_, name, tokens)| (name.to_owned(), json!(tokens)))
            .collect::<Map<_, _>>(),
    )
}

pub fn outcomes(result: Outcomes, selected: Option<f64>, tolerance: f64) -> Report {
    let line = |probability: f64, what: &dyn std::fmt::Display| {
        format!("{:<23} {what}", format!("{probability:?}"))
    };
    let mut lines = vec![format!("{:<23} outcome", "probability")];
    lines.extend(result.outcomes.iter().map(|outcome| line(outcome.probability, &outcome.marking)));
    let example =
        result.livelock_marking.as_ref().map(|marking| format!(", for example in {marking}"));
    lines.push(line(result.livelock, &format!("livelock{}", example.unwrap_or_default())));
    if !result.is_exact {
        let meaning = "undecided, and may belong to any line above or to another outcome";
        lines.push(line(result.undecided, &meaning));
    }
    lines.extend(selected.map(|probability| line(probability, &"the given markings together")));
    let outcomes = result.outcomes.iter().map(|outcome| json!({ "marking": marking_json(&outcome.marking), "probability": outcome.probability }));
    let mut json = json!({
        "outcomes": Value::from_iter(outcomes),
        "livelock": result.livelock,
        "livelock_marking": result.livelock_marking.as_ref().map(marking_json),
        "undecided": result.undecided,
        "exact": result.is_exact,
    });
    if let Some(probability) = selected {
        json["probability"] = json!(probability);
    }
    let shortfall = (result.undecided > tolerance)
        .then(|| format!("a probability of {} is undecided", short(result.undecided)));
    Report { shortfall, ..Report::new(lines, json, &result.warnings) }
}

pub fn compliance(constraints: &[Constraint], result: Compliance, tolerance: f64) -> Report {
    let rows = || constraints.iter().zip(&result.verdicts);
    let (distance, status, remark) = match &result.distance {
        Distance::Computed(distance) => (Some(*distance), "computed", format!("{distance:?}")),
        Distance::Unsatisfiable => (
            None,
            "unsatisfiable",
            "undefined: the constraints cannot be met together, by any net".to_owned(),
        ),
        Distance::NotComputed(reason) => (None, "not computed", format!("not computed: {reason}")),
        other => (None, "not computed", format!("{other:?}")),
    };
    let count = |status: Status| rows().filter(|row| Status::of(row.1) == status).count();
    let (failed, undecided, all) = (count(Status::Fails), count(Status::Undecided), rows().count());
    let open = format!("the bounds do not settle {undecided} of {all} constraints");
    let verdict = match (failed, undecided) {
        (0, 0) => "the net complies".to_owned(),
        (0, _) => format!("compliance is undecided: {open}"),
        _ => format!("the net does not comply: it fails {failed} of {all} constraints"),
    };
    let mut lines = vec![
        verdict,
        format!("distance {remark}"),
        String::new(),
        "verdict   probability  constraint".to_owned(),
    ];
    for (constraint, verdict) in rows() {
        let status = match Status::of(verdict) {
            Status::Holds => "holds",
            Status::Fails => "FAILS",
            Status::Undecided => "undecided",
        };
        let bounds =
            if verdict.is_exact { String::new() } else { format!("  ({})", verdict.bounds) };
        lines.push(format!("{status:<9}{:>12}  {constraint}{bounds}", short(verdict.probability)));
    }
    if !result.scenarios.is_empty() {
        lines.extend([
            String::new(),
            " probability  scenario (+ satisfies and - violates each constraint above, in order)"
                .to_owned(),
        ]);
    }
    for scenario in result.scenarios.iter().take(SHOWN_SCENARIOS) {
        let signs: String =
            scenario.holds.iter().map(|&holds| if holds { '+' } else { '-' }).collect();
        lines.push(format!("{:>12}  {signs}", short(scenario.probability)));
    }
    lines.extend(
        result
            .scenarios
            .get(SHOWN_SCENARIOS..)
            .filter(|rest| !rest.is_empty())
            .map(|rest| format!("and {} more; see --json", rest.len())),
    );
    let verdicts = rows().map(|(constraint, verdict)| {
        json!({
            "constraint": constraint.specification().to_string(),
            "operator": constraint.operator().symbol(),
            "bound": constraint.probability(),
            "probability": (verdict.bounds.width() <= tolerance).then_some(verdict.probability),
            "satisfied": verdict.is_decided.then_some(verdict.satisfied),
            "verdict": Status::of(verdict).key(),
            "lower": verdict.bounds.lower,
            "upper": verdict.bounds.upper,
            "exact": verdict.is_exact,
        })
    });
    let scenarios = result
        .scenarios
        .iter()
        .map(|scenario| json!({ "holds": scenario.holds, "probability": scenario.probability }));
    let json = json!({
        "complies": result.is_decided().then_some(result.complies()),
        "constraints": Value::from_iter(verdicts),
        "distance": distance,
        "distance_status": status,
        "scenarios": Value::from_iter(scenarios),
    });
    let shortfall = (undecided > 0).then_some(open);
    Report { shortfall, ..Report::new(lines, json, &result.warnings) }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Holds,
    Fails,
    Undecided,
}

impl Status {
    fn of(verdict: &Verdict) -> Self {
        match (verdict.is_decided, verdict.satisfied) {
            (false, _) => Self::Undecided,
            (true, true) => Self::Holds,
            (true, false) => Self::Fails,
        }
    }

    fn key(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Fails => "fails",
            Self::Undecided => "undecided",
        }
    }
}

pub fn info(content: &Content) -> Report {
    let (counts, warnings) = match content {
        Content::Net(net) => {
            let silent =
                net.transitions().iter().filter(|transition| transition.label().is_none()).count();
            (
                json!({ "places": net.places().len(), "transitions": net.transitions().len(), "silent": silent }),
                net.warnings(),
            )
        }
        Content::Log(log) => {
            let (activities, variants) = (log.activities().len(), log.variants().len());
            (
                json!({ "traces": log.trace_count(), "events": log.event_count(), "activities": activities, "variants": variants }),
                log.warnings(),
            )
        }
    };
    let lines = counts
        .as_object()
        .into_iter()
        .flatten()
        .map(|(name, count)| format!("{name} {count}"))
        .collect();
    Report::new(lines, counts, warnings)
}

pub fn dot(dot: &str, warnings: &[String]) -> Report {
    Report { text: dot.to_owned(), ..Report::new(Vec::new(), json!({ "dot": dot }), warnings) }
}
