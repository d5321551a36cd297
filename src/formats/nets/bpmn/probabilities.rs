//! The probabilities that simulation tools keep on sequence flows.

use rustc_hash::FxHashMap;

use super::diagram::{Diagram, SequenceFlow, SplitKind};
use super::elements::{described, reference, refusal, without_prefix};
use crate::formats::text::number;
use crate::formats::text::xml_tree::Element;
use crate::run::{Result, counted};

/// Files round their probabilities, as in 0.33, 0.33 and 0.33.
const ROUNDING: f64 = 0.011;

/// Gives each optional flow a probability. Returns whether the file states any.
pub(super) fn read(
    diagram: &mut Diagram<'_>,
    definitions: Element<'_>,
    warnings: &mut Vec<String>,
) -> Result<bool> {
    let mut stated = from_weights(diagram, warnings)?;
    stated.extend(stated_in(definitions)?);
    let (mut has_any, mut unstated, mut conditions) = (false, Vec::new(), Vec::new());
    for node in 0..diagram.nodes.len() {
        let (element, split) = (diagram.nodes[node].element, diagram.splits[node]);
        let outgoing = &diagram.nodes[node].outgoing;
        let optional: Vec<usize> = outgoing
            .iter()
            .copied()
            .filter(|&own| diagram.is_optional(&diagram.flows[own]))
            .collect();
        let flows = || optional.iter().map(|&own| &diagram.flows[own]);
        let given: Vec<Option<f64>> =
            flows().map(|flow| stated.get(without_prefix(flow.id)).copied()).collect();
        let given =
            if given.iter().any(Option::is_some) { given } else { in_conditions(flows(), split) };
        let (total, open) =
            (given.iter().flatten().sum::<f64>(), given.iter().filter(|own| own.is_none()).count());
        let is_stated = open < given.len();
        let may_take_none = optional.len() < outgoing.len() || flows().any(|flow| flow.is_default);
        has_any |= is_stated;
        if !is_stated && !optional.is_empty() {
            unstated.push(element);
            conditions
                .extend(flows().filter(|flow| flow.condition.is_some()).map(|flow| flow.element));
        }
        let of_open =
            if split == SplitKind::One { (1.0 - total).max(0.0) / open.max(1) as f64 } else { 0.5 };
        let sum = total + of_open * open as f64;
        if is_stated && sum == 0.0 && (split == SplitKind::One || !may_take_none) {
            return Err(refusal(element, "has the probability 0 on every branch"));
        } else if split == SplitKind::One && (sum - 1.0).abs() > ROUNDING {
            warnings.push(format!(
                "the probabilities at {} add up to {sum}, and were scaled to add up to 1",
                described(element)
            ));
        } else if split == SplitKind::Some
            && is_stated
            && !may_take_none
            && !given.contains(&Some(1.0))
        {
            warnings.push(format!(
                "{} must take some branch, so each is a little likelier than the file says",
                described(element)
            ));
        }
        let scale = if split == SplitKind::One { sum } else { 1.0 };
        for (flow, own) in optional.into_iter().zip(given) {
            diagram.flows[flow].probability = own.unwrap_or(of_open) / scale;
        }
    }
    if let Some(&first) = unstated.first().filter(|_| has_any) {
        let count = counted(unstated.len(), "choice has", "choices have");
        warnings.push(format!(
            "{count} no probabilities and got equal ones, such as {}",
            described(first)
        ));
    }
    if let Some(&first) = conditions.first() {
        let count = counted(conditions.len(), "flow was", "flows were");
        warnings.push(format!(
            "a net has no data, so {count} taken as free of any condition, such as {}",
            described(first)
        ));
    }
    Ok(has_any)
}

/// Ebi gives each flow a weight. By flow, its share of those of its exclusive split.
fn from_weights<'a>(
    diagram: &Diagram<'a>,
    warnings: &mut Vec<String>,
) -> Result<FxHashMap<&'a str, f64>> {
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
        warnings.push("the weights of flows were only read at exclusive splits, so they do not set the order of parallel tasks".into());
    }
    Ok(shares)
}

/// By flow: BPSim's, and those of BIMP and Apromore, which overrule them.
fn stated_in(definitions: Element<'_>) -> Result<FxHashMap<&str, f64>> {
    fn of_bpsim(own: Element<'_>) -> Option<(&str, &str)> {
        let parameter = own.child("ControlParameters")?.child("Probability")?.children().next()?;
        Some((reference(own, "elementRef")?, parameter.attribute("value")?))
    }
    fn of_bimp(own: Element<'_>) -> Option<(&str, &str)> {
        Some((reference(own, "elementId")?, own.attribute("executionProbability")?))
    }
    let scenario = definitions.descendants().find(|own| own.is("Scenario"));
    let bpsim = scenario
        .into_iter()
        .flat_map(Element::children)
        .filter_map(|own| Some((own, of_bpsim(own)?)));
    let bimp = definitions.descendants().filter_map(|own| Some((own, of_bimp(own)?)));
    let mut stated = FxHashMap::default();
    for (element, (flow, text)) in
        bpsim.chain(bimp).filter(|(_, (_, text))| !text.trim().is_empty())
    {
        let what = format!("the probability of the flow {flow:?}");
        match number::parse(text, &what).map_err(|error| element.locate(error))? {
            probability if (0.0..=1.0).contains(&probability) => stated.insert(flow, probability),
            other => {
                return Err(element.error(format!("{what} is {other}, but must be from 0 to 1")));
            }
        };
    }
    Ok(stated)
}

/// Older files for BIMP have a bare number in place of each condition.
fn in_conditions<'f, 'a: 'f>(
    flows: impl Iterator<Item = &'f SequenceFlow<'a>>,
    split: SplitKind,
) -> Vec<Option<f64>> {
    let number = |flow: &SequenceFlow<'_>| {
        flow.condition?.parse().ok().filter(|own| (0.0..=1.0).contains(own))
    };
    let numbers: Vec<Option<f64>> = flows.map(number).collect();
    let total: Option<f64> = numbers.iter().copied().sum();
    let are_probabilities =
        total.is_some_and(|total| split != SplitKind::One || (total - 1.0).abs() <= ROUNDING);
    if are_probabilities { numbers } else { vec![None; numbers.len()] }
}
