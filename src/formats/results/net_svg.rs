//! Writes a drawn net as SVG.

use askama::Template;

use crate::analysis::WeightCost;
use crate::analysis::drawing::{self, DrawnArc, Extent, NetDrawing};
use crate::formats::output::Sink;
use crate::model::Net;
use crate::run::{Error, Options, Result};

const FOOTER_HEIGHT: f64 = 16.0;

#[derive(Template)]
#[template(path = "net.svg", config = "src/formats/results/templates/askama.toml")]
pub(super) struct Svg<'a> {
    drawing: &'a NetDrawing,
    footer: Option<String>,
    height: f64,
}

impl<'a> Svg<'a> {
    pub fn new(drawing: &'a NetDrawing, footer: Option<String>) -> Self {
        let height = drawing.height + if footer.is_some() { FOOTER_HEIGHT } else { 0.0 };
        Self { drawing, footer, height }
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
/// A net of over 50 transitions shows only its main paths, unless `max_transitions` allows more. `costs` is by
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
    let (shown, all) = (drawing.transitions, net.transitions().len());
    let footer = (shown < all).then(|| format!("{shown} of {all} transitions"));
    sink.into().write(options, |out| out.line(Svg::new(&drawing, footer)))?;
    Ok(drawing.caption)
}
