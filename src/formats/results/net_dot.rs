//! Draws a net itself for Graphviz.

use super::dot::{quoted, rounded};
use crate::analysis::WeightCost;
use crate::analysis::wording::time_span;
use crate::formats::output::{Sink, SinkWriter};
use crate::model::{Net, Transition};
use crate::run::{Options, Result};

/// Writes a net for Graphviz, with each weight and any mean wait. `costs` is by transition, or empty. The more a
/// weight costs, the deeper the orange of its transition.
pub fn write_net_dot<'a>(
    net: &Net,
    costs: &[WeightCost],
    sink: impl Into<Sink<'a>>,
    options: &Options<'_>,
) -> Result<()> {
    let waits = net.waits();
    sink.into().write(options, |out| {
        out.line("digraph {\n  rankdir=LR;\n  nodesep=0.2;\n  ranksep=0.25;\n  edge [arrowsize=0.7];")?;
        out.line("  node [fontname=\"Helvetica\", fontsize=11, shape=circle, width=0.25, fixedsize=true];")?;
        for (place, (name, &tokens)) in net.places().iter().zip(&net.initial_tokens).enumerate() {
            let shown = if tokens > 0 { tokens.to_string() } else { String::new() };
            out.line(format_args!("  p{place} [label=\"{shown}\", tooltip={}];", quoted(name)))?;
        }
        out.line("  node [shape=box, style=filled, height=0.3, fixedsize=false];")?;
        for (index, transition) in net.transitions().iter().enumerate() {
            let cost = WeightCost::if_notable(costs, index);
            let mut lines = vec![transition.label().map_or(format!("#{index}"), str::to_owned)];
            lines.push(rounded(transition.weight()));
            lines.extend(waits[index].filter(|&wait| wait > 0.0).map(|wait| format!("waits {}", time_span(wait))));
            lines.extend(cost.map(|(own, _)| own.in_words(rounded)));
            let plain = if transition.label().is_some() { "white" } else { "#d0d4d9" };
            let fill = cost.map_or(plain.into(), |(_, depth)| orange(depth));
            out.line(format_args!("  t{index} [label={}, fillcolor=\"{fill}\"];", quoted(&lines.join("\n"))))?;
            write_arcs(out, index, transition)?;
        }
        out.line("}")
    })
}

fn orange(depth: f64) -> String {
    let [green, blue] = [(240.0, 150.0), (225.0, 70.0)]
        .map(|(pale, deep): (f64, f64)| (pale + (deep - pale) * depth) as u8);
    format!("#ff{green:02x}{blue:02x}")
}

fn write_arcs(out: &mut SinkWriter<'_>, index: usize, transition: &Transition) -> Result<()> {
    let count =
        |tokens: u64| if tokens > 1 { format!("label=\"{tokens}\"") } else { String::new() };
    for &(place, tokens) in &transition.inputs {
        out.line(format_args!("  p{place} -> t{index} [{}];", count(tokens)))?;
    }
    for &(place, tokens) in &transition.outputs {
        out.line(format_args!("  t{index} -> p{place} [{}];", count(tokens)))?;
    }
    for &(place, tokens) in &transition.inhibitors {
        out.line(format_args!("  p{place} -> t{index} [arrowhead=odot {}];", count(tokens)))?;
    }
    let reset = |place| out.line(format_args!("  p{place} -> t{index} [arrowhead=normalnormal];"));
    transition.resets.iter().try_for_each(reset)
}
