//! Writes a drawn net as SVG.

use askama::Template;

use crate::analysis::WeightCost;
use crate::analysis::drawing::{self, DrawnArc, Extent, NetDrawing};
use crate::analysis::wording::wrapped;
use crate::formats::output::Sink;
use crate::model::Net;
use crate::run::{Error, Options, Result};

/// The height of a line, and the width that so many letters need.
const FOOTER_LINE: f64 = 14.0;
const FOOTER_WIDTH: f64 = 500.0;
const FOOTER_LETTERS: usize = 88;

#[derive(Template)]
#[template(path = "net.svg", config = "src/formats/results/templates/askama.toml")]
pub(super) struct Svg<'a> {
    drawing: &'a NetDrawing,
    footer: Vec<String>,
    width: f64,
    height: f64,
}

impl<'a> Svg<'a> {
    pub fn new(drawing: &'a NetDrawing, footer: &str) -> Self {
        let footer = wrapped(footer, FOOTER_LETTERS);
        let width = drawing.width.max(if footer.is_empty() { 0.0 } else { FOOTER_WIDTH });
        Self { drawing, width, height: drawing.height + FOOTER_LINE * footer.len() as f64, footer }
    }

    fn listed(numbers: &[f64]) -> String {
        Vec::from_iter(numbers.iter().map(|own| ((10.0 * own).round() / 10.0).to_string()))
            .join(" ")
    }

    fn curve_of(arc: &DrawnArc) -> String {
        format!("M{}C{}", Self::listed(&arc.curve[..2]), Self::listed(&arc.curve[2..]))
    }
}

/// Draws a net as SVG, with how often each transition fires and the probabilities at its choices.
///
/// A net of over 50 transitions shows only its main paths, unless `max_transitions` allows more. One whole path is always drawn. `costs` is by
/// transition, or empty. Returns a sentence that says what is shown.
pub fn write_net_svg<'a>(
    net: &Net,
    costs: &[WeightCost],
    max_transitions: Option<usize>,
    sink: impl Into<Sink<'a>>,
    options: &Options<'_>,
) -> Result<String> {
    let extent = max_transitions.map_or(Extent::Opening, Extent::AtMost);
    let drawing = drawing::draw(net, None, costs, extent, options)?.drawings.pop();
    let drawing = drawing.ok_or_else(|| {
        Error::input("so many transitions and arcs cannot be drawn legibly; ask for fewer")
    })?;
    let footer = format!("{} {}", drawing.caption, drawing::KEY);
    sink.into().write(options, |out| out.line(Svg::new(&drawing, &footer)))?;
    Ok(drawing.caption)
}
