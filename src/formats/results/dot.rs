use crate::analysis::StateGraph;
use crate::formats::output::Sink;
use crate::run::{Options, Result};

/// Writes a graph for Graphviz. Accepted final markings have a double border, rejected ones are
/// grey, and silent moves are dashed.
pub fn write_dot<'a>(
    graph: &StateGraph,
    sink: impl Into<Sink<'a>>,
    options: &Options<'_>,
) -> Result<()> {
    sink.into().write(options, |out| {
        out.line(
            "digraph {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n  start [shape=point];",
        )?;
        out.line(format_args!("  start -> s{};", graph.initial))?;
        if let Some(id) = graph.rejected {
            out.line(format_args!("  s{id} [label=\"rejected\", color=grey, fontcolor=grey];"))?;
        }
        for state in &graph.states {
            let automaton =
                state.automaton_state.map(|state| format!("\nq{state}")).unwrap_or_default();
            let style = match state.accepted {
                Some(true) => ", peripheries=2",
                Some(false) => ", color=grey, fontcolor=grey",
                None => "",
            };
            out.line(format_args!(
                "  s{} [label={}{style}];",
                state.id,
                quoted(&format!("{}{automaton}", state.marking))
            ))?;
        }
        for edge in &graph.edges {
            let (name, style) = edge
                .activity
                .map_or(("τ", ", style=dashed"), |id| (&graph.activities[id as usize], ""));
            let probability = rounded(edge.probability);
            out.line(format_args!(
                "  s{} -> s{} [label={}{style}];",
                edge.from,
                edge.to,
                quoted(&format!("{name}\n{probability}"))
            ))?;
        }
        out.line("}")
    })
}

/// About four digits.
pub(super) fn rounded(number: f64) -> String {
    match number {
        0.0 => "0".into(),
        1e-3..1e2 => ((number * 1e4).round() / 1e4).to_string(),
        1e2..1e6 => ((number * 10.0).round() / 10.0).to_string(),
        _ => format!("{number:.3e}"),
    }
}

/// Graphviz reads backslash escapes and HTML entities even inside quotes.
pub(super) fn quoted(text: &str) -> String {
    let escaped =
        text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n");
    format!("\"{}\"", escaped.replace(char::is_control, "\u{fffd}"))
}
