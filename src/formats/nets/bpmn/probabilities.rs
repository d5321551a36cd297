//! The probabilities that simulation tools keep on sequence flows.

use rustc_hash::FxHashMap;

use super::diagram::{
    Diagram, EventEffect, FlowNode, FlowNodeKind, SequenceFlow, SplitKind, Stated,
};
use super::elements::{described, id_of, refusal, without_prefix};
use super::inclusive_odds;
use crate::formats::nets::routing::BranchOdds;
use crate::formats::text::number;
use crate::run::{Result, Warnings, counted};

/// Files round their probabilities, as in 0.33, 0.33 and 0.33.
pub(super) const ROUNDING: f64 = 0.011;
const NAMED_CHOICES: usize = 20;

pub(super) struct Odds {
    pub are_any_stated: bool,
    /// A warning that names the choices that have none.
    pub unstated: Option<String>,
}

/// Gives each optional flow its odds.
pub(super) fn read(
    diagram: &mut Diagram<'_>,
    stated: &Stated<'_>,
    warnings: &mut Warnings,
) -> Result<Odds> {
    let weighted = from_weights(diagram, warnings)?;
    let (mut unstated, mut conditions) = (Vec::new(), Vec::new());
    let mut are_any_stated = of_events(diagram, stated, warnings)?;
    for index in 0..diagram.nodes.len() {
        let (node, split) = (&diagram.nodes[index], diagram.splits[index]);
        unstated.extend(is_choice_itself(index, diagram).then_some(node.element));
        let mut optional = node.outgoing.clone();
        optional.retain(|&own| diagram.flows[own].is_optional);
        if optional.is_empty() {
            continue;
        }
        optional.sort_by_key(|&own| diagram.flows[own].is_default);
        let flows = || optional.iter().map(|&own| &diagram.flows[own]);
        let of_flow = |flow: &SequenceFlow<'_>| {
            // After an event-based gateway, BPSim gives the probability to the event.
            let event =
                node.element.is("eventBasedGateway").then(|| diagram.nodes[flow.target].element);
            let mut ids = [flow.id].into_iter().chain(event.map(id_of)).map(without_prefix);
            ids.find_map(|id| stated.get(id).or(weighted.get(id)).copied())
        };
        let given: Vec<Option<f64>> = flows().map(of_flow).collect();
        let given =
            if given.iter().any(Option::is_some) { given } else { in_conditions(flows(), split) };
        if given.iter().any(Option::is_some) {
            are_any_stated = true;
        } else {
            conditions
                .extend(flows().filter(|flow| flow.condition.is_some()).map(|flow| flow.element));
        }
        // A default flow, and the last branch of an exclusive split, get what the others leave.
        let has_default = flows().any(|flow| flow.is_default);
        let open = given.iter().filter(|own| own.is_none()).count();
        let implied = split == SplitKind::One || (has_default && given.last() == Some(&None));
        unstated.extend((open > usize::from(implied)).then_some(node.element));
        let odds = match split {
            SplitKind::One => exclusive(node, &given, warnings)?,
            _ => inclusive(node, &given, has_default, warnings)?,
        };
        optional.into_iter().zip(odds).for_each(|(flow, own)| diagram.flows[flow].odds = own);
    }
    if let Some(&first) = conditions.first() {
        let count = counted(conditions.len(), "flow was", "flows were");
        warnings.push(format!(
            "a net has no data, so {count} taken as free of any condition, such as {}",
            described(first)
        ));
    }
    let unstated = (!unstated.is_empty()).then(|| {
        let named: Vec<String> =
            unstated.iter().take(NAMED_CHOICES).copied().map(described).collect();
        let count = counted(unstated.len(), "choice has", "choices have");
        let more = if named.len() < unstated.len() { " and more" } else { "" };
        format!("{count} no probabilities and got equal ones: {}{more}", named.join(", "))
    });
    Ok(Odds { are_any_stated, unstated })
}

/// Gives boundary events and rival start events their chances. Returns whether any has one.
fn of_events(
    diagram: &mut Diagram<'_>,
    stated: &Stated<'_>,
    warnings: &mut Warnings,
) -> Result<bool> {
    for index in 0..diagram.nodes.len() {
        if is_open_event(index, diagram) {
            let node = &mut diagram.nodes[index];
            node.chance = stated.get(without_prefix(id_of(node.element))).copied();
        }
    }
    for scope in 0..diagram.nodes.len() {
        // jBPM puts 100% on whatever was not set, so here both on the event and on the way past it.
        let is_certain =
            |&flow: &usize| stated.get(without_prefix(diagram.flows[flow].id)) == Some(&1.0);
        if diagram.nodes[scope].outgoing.iter().any(is_certain) {
            for event in diagram.nodes[scope].boundaries.clone() {
                diagram.nodes[event].chance.take_if(|chance| *chance == 1.0);
            }
        }
        let is_start = |&own: &usize| diagram.nodes[own].kind == FlowNodeKind::Start;
        if diagram.nodes[scope]
            .members
            .iter()
            .any(|own| is_start(own) && diagram.nodes[*own].chance.is_some())
        {
            let (starts, _) = diagram.starts_of(scope)?;
            let given: Vec<Option<f64>> =
                starts.iter().map(|&own| diagram.nodes[own].chance).collect();
            for (start, odds) in
                starts.into_iter().zip(exclusive(&diagram.nodes[scope], &given, warnings)?)
            {
                diagram.nodes[start].race_weight = odds.first;
            }
        }
    }
    Ok(diagram.nodes.iter().any(|node| node.chance.is_some()))
}

/// A boundary event that comes from outside, or one of several start events.
fn is_open_event(index: usize, diagram: &Diagram<'_>) -> bool {
    let node = &diagram.nodes[index];
    let has_rival_starts = || matches!(diagram.starts_of(node.scope), Ok((starts, SplitKind::One)) if starts.len() > 1);
    matches!(
        node.effect,
        EventEffect::Interrupts | EventEffect::HappensUpTo(_) | EventEffect::HappensOften
    ) || (node.element.is("startEvent") && has_rival_starts())
}

/// Such an event without a chance, or a loop marker.
fn is_choice_itself(index: usize, diagram: &Diagram<'_>) -> bool {
    let node = &diagram.nodes[index];
    (is_open_event(index, diagram) && node.chance.is_none())
        || node.rounds.most != Some(node.rounds.least)
}

fn exclusive(
    node: &FlowNode<'_>,
    given: &[Option<f64>],
    warnings: &mut Warnings,
) -> Result<Vec<BranchOdds>> {
    let (total, open) =
        (given.iter().flatten().sum::<f64>(), given.iter().filter(|own| own.is_none()).count());
    let of_open = (1.0 - total).max(0.0) / open.max(1) as f64;
    let sum = scaling(node, total + of_open * open as f64, warnings)?;
    Ok(given
        .iter()
        .map(|own| BranchOdds { first: own.unwrap_or(of_open) / sum, further: 0.0 })
        .collect())
}

/// Checks a sum that should be 1.
fn scaling(node: &FlowNode<'_>, sum: f64, warnings: &mut Warnings) -> Result<f64> {
    if sum == 0.0 {
        return Err(refusal(node.element, "has the probability 0 on every branch"));
    } else if (sum - 1.0).abs() > ROUNDING {
        let split = described(node.element);
        warnings.push(format!(
            "the probabilities at {split} add up to {sum}, and were scaled to add up to 1"
        ));
    }
    Ok(sum)
}

/// Each flow is taken as often as it is `given`. A default flow is the last.
fn inclusive(
    node: &FlowNode<'_>,
    given: &[Option<f64>],
    has_default: bool,
    warnings: &mut Warnings,
) -> Result<Vec<BranchOdds>> {
    let branches = &given[..given.len() - usize::from(has_default)];
    let may_take_none = has_default || given.len() < node.outgoing.len();
    let stated_none =
        if has_default { given[branches.len()] } else { (!may_take_none).then_some(0.0) };
    let (mut odds, none) = match stated_none {
        None => inclusive_odds::independent(branches),
        Some(none) if branches.iter().flatten().any(|share| share + none > 1.0 + ROUNDING) => {
            let why = "has a default flow that is likelier than its other flows allow, since it is only taken when none of them is";
            return Err(refusal(node.element, why));
        }
        Some(none) => {
            let total = branches.iter().copied().sum::<Option<f64>>().map_or(1.0, |sum| sum + none);
            let scale = if total < 1.0 { scaling(node, total, warnings)? } else { 1.0 };
            let scaled: Vec<Option<f64>> =
                branches.iter().map(|own| own.map(|share| share / scale)).collect();
            (inclusive_odds::constrained(&scaled, 1.0 - none / scale), none / scale)
        }
    };
    odds.extend(has_default.then_some(BranchOdds { first: none, further: 0.0 }));
    Ok(odds)
}

/// Ebi gives each flow a weight. By flow, its share of those of its exclusive split.
fn from_weights<'a>(diagram: &Diagram<'a>, warnings: &mut Warnings) -> Result<Stated<'a>> {
    let weight_of = |flow: &SequenceFlow<'a>| -> Option<Result<f64>> {
        let text = flow.element.child("weight")?.attribute("constant")?;
        Some(
            number::parse(text, "the weight of a flow").map_err(|error| flow.element.locate(error)),
        )
    };
    let mut shares = FxHashMap::default();
    let nodes = diagram.nodes.iter().zip(&diagram.splits);
    for (node, _) in nodes.filter(|&(_, &split)| split == SplitKind::One) {
        let flows = || node.outgoing.iter().map(|&flow| &diagram.flows[flow]);
        let Some(weights) =
            flows().map(weight_of).collect::<Option<Result<Vec<f64>>>>().transpose()?
        else {
            continue;
        };
        let total: f64 = weights.iter().sum();
        if weights.iter().any(|&weight| weight < 0.0) || !total.is_normal() {
            return Err(refusal(node.element, "has a negative weight, or none above 0"));
        }
        shares.extend(
            flows().zip(weights).map(|(flow, weight)| (without_prefix(flow.id), weight / total)),
        );
    }
    let has_concurrency = diagram
        .nodes
        .iter()
        .zip(&diagram.splits)
        .any(|(node, &split)| node.outgoing.len() > 1 && split != SplitKind::One);
    if has_concurrency && diagram.flows.iter().any(|flow| weight_of(flow).is_some()) {
        warnings.push("the weights of flows were only read at exclusive splits, so they do not set the order of parallel tasks");
    }
    Ok(shares)
}

/// Older files for BIMP have a bare number in place of each condition.
fn in_conditions<'f, 'a: 'f>(
    flows: impl Iterator<Item = &'f SequenceFlow<'a>>,
    split: SplitKind,
) -> Vec<Option<f64>> {
    let number = |text: &str| {
        let (digits, whole) = text.strip_suffix('%').map_or((text, 1.0), |own| (own, 100.0));
        let value = number::parse(digits, "").ok()? / whole;
        (0.0..=1.0).contains(&value).then_some(value)
    };
    let flows: Vec<&SequenceFlow<'_>> = flows.collect();
    let numbers: Vec<Option<f64>> = flows.iter().map(|flow| number(flow.condition?)).collect();
    let takes_the_rest = |flow: &SequenceFlow<'_>| flow.is_default || flow.condition.is_none();
    let total: f64 = numbers.iter().flatten().sum();
    let are_probabilities = match numbers.contains(&None) {
        false => split != SplitKind::One || (total - 1.0).abs() <= ROUNDING,
        // Beside a default flow, 0 and 1 alone are more likely the values of a variable.
        true => {
            flows.iter().zip(&numbers).all(|(flow, own)| own.is_some() || takes_the_rest(flow))
                && numbers.iter().flatten().any(|own| own.fract() != 0.0)
                && (split != SplitKind::One || total <= 1.0 + ROUNDING)
        }
    };
    if are_probabilities { numbers } else { vec![None; numbers.len()] }
}
