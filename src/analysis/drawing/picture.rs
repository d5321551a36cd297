//! Draws some of a net's transitions. The more often one fires, the deeper its shade and the wider its arcs.

use indexmap::IndexSet;

use super::flow::NetFlow;
use super::layers::Layers;
use super::layout::{Layout, Spot};
use super::shapes::{DrawnArc, DrawnNode, NetDrawing, legible};
use crate::analysis::WeightCost;
use crate::analysis::wording::{percent, rough_percent, three_digits, time_span};
use crate::model::sum;
use crate::run::{Meter, Result};

const INK: u32 = 0x1f2933;
const MUTED: u32 = 0x52606d;
const FADED: u32 = 0xa9b1ba;
const WHITE: u32 = 0xffffff;
const GREEN: u32 = 0x0b8a80;
const ORANGE: u32 = 0xff9646;
const NAME_SIZE: f64 = 13.0;
const SMALL_SIZE: f64 = 11.0;
const PLACE: Spot = [13.0, 13.0];
const SILENT: Spot = [24.0, 7.0];
const ARROW: f64 = 4.0;
/// A smaller share of a place's tokens that is not drawn goes without saying.
const LEAST_LEFT_OUT: f64 = 0.02;
/// An arc that closes a loop runs beside the others.
const LOOP_ASIDE: f64 = 4.5;

pub(super) struct Painter<'a> {
    pub flow: &'a NetFlow<'a>,
    pub waits: Vec<Option<f64>>,
    /// By transition, or empty.
    pub costs: &'a [WeightCost],
}

/// From white at 0 to the colour at 1.
fn shade(colour: u32, depth: f64) -> u32 {
    u32::from_be_bytes(colour.to_be_bytes().map(|own| 255 - (depth * f64::from(255 - own)) as u8))
        & WHITE
}

impl Painter<'_> {
    /// `None` if it would be too large.
    pub fn draw(&self, shown: &[usize], meter: &Meter<'_>) -> Result<Option<NetDrawing>> {
        let NetFlow { net, firings, .. } = self.flow;
        let mut shown = shown.to_vec();
        shown.sort_by(|&a, &b| firings[b].total_cmp(&firings[a]).then(a.cmp(&b)));
        let mut is_shown = vec![false; firings.len()];
        shown.iter().for_each(|&own| is_shown[own] = true);
        let mut places: IndexSet<usize> =
            (0..net.places().len()).filter(|&own| net.initial_tokens[own] > 0).collect();
        let starts = Vec::from_iter(shown.len()..shown.len() + places.len());
        let (mut edges, mut arcs) = (Vec::new(), Vec::new());
        for (node, &index) in shown.iter().enumerate() {
            let own = &net.transitions()[index];
            let resets = Vec::from_iter(own.resets.iter().map(|&place| (place, 1)));
            let kinds = [
                (&own.inputs, "", true),
                (&own.outputs, "", false),
                (&own.inhibitors, "inhibits ", true),
                (&resets, "resets", true),
            ];
            for (all, word, is_inwards) in kinds {
                for &(place, tokens) in all {
                    let place = shown.len() + places.insert_full(place).0;
                    edges.push(if is_inwards { [place, node] } else { [node, place] });
                    arcs.push((
                        index,
                        if tokens > 1 { format!("{word}{tokens}") } else { word.to_owned() },
                    ));
                }
            }
        }
        let Some(layers) = Layers::new(shown.len() + places.len(), &edges, &starts, meter)? else {
            return Ok(None);
        };
        let mut nodes: Vec<DrawnNode> = shown.iter().map(|&own| self.transition(own)).collect();
        nodes.extend(places.iter().map(|&own| self.place(own, &is_shown)));
        let sizes =
            nodes.iter().map(|own| own.size(if own.transition.is_some() { SILENT } else { PLACE }));
        let layout = Layout::new(layers, sizes.collect(), meter)?;
        for (index, node) in nodes.iter_mut().enumerate() {
            let ([across, down], [width, height]) = (layout.centres[index], layout.size_of(index));
            (node.x, node.y, node.width, node.height) =
                (across - width / 2.0, down - height / 2.0, width, height);
        }
        nodes.rotate_left(shown.len());
        let arcs = arcs
            .into_iter()
            .enumerate()
            .rev()
            .map(|(edge, (index, remark))| self.arc(&layout, edge, index, remark));
        let [width, height] = layout.size;
        Ok(Some(NetDrawing {
            width,
            height,
            transitions: shown.len(),
            caption: self.caption(&shown, &is_shown, meter)?,
            arcs: arcs.collect(),
            nodes,
        }))
    }

    fn caption(&self, shown: &[usize], is_shown: &[bool], meter: &Meter<'_>) -> Result<String> {
        let (count, all, is_close) = (shown.len(), is_shown.len(), self.flow.is_close());
        let bounds = if is_close {
            ""
        } else {
            " Some runs could not be followed, so the numbers with × are lower bounds."
        };
        if count == all {
            return Ok(format!("The whole net, with its {all} transitions.{bounds}"));
        }
        let share = Some(self.share_of_steps(shown)).filter(|own| is_close && own.is_finite());
        let steps = share
            .map_or(String::new(), |own| format!(", which make {} of all steps", percent(own)));
        let cases = self.flow.keeping_to(is_shown, meter)?.map_or(String::new(), |own| {
            format!(" Of the net's cases, {} keep to them from start to end.", percent(own))
        });
        Ok(format!("The main paths: {count} of the net's {all} transitions{steps}.{cases}{bounds}"))
    }

    pub fn share_of_steps(&self, shown: &[usize]) -> f64 {
        sum(shown.iter().map(|&own| self.flow.firings[own]))
            / sum(self.flow.firings.iter().copied())
    }

    /// From 0 to 1. The root keeps rare transitions apart from dead ones.
    fn depth(&self, transition: usize) -> f64 {
        self.flow.firings[transition].clamp(0.0, 1.0).sqrt()
    }

    fn transition(&self, index: usize) -> DrawnNode {
        let (net, is_dead) = (self.flow.net, self.flow.is_dead(index));
        let label = net.transitions()[index].label();
        let (fill, border, ink) = match label {
            _ if is_dead => (WHITE, FADED, MUTED),
            Some(_) => (shade(GREEN, 0.05 + 0.35 * self.depth(index)), INK, INK),
            None => (MUTED, MUTED, WHITE),
        };
        let title = legible(net.transition_name(index).unwrap_or("a silent step"));
        let mut node = DrawnNode {
            transition: Some(index),
            title,
            fill,
            border,
            is_dashed: is_dead,
            ..DrawnNode::default()
        };
        let mut facts = Vec::from_iter(self.flow.choice(index));
        if let Some(label) = label {
            node.add_name(label, NAME_SIZE, ink);
            let firings = self.flow.firings[index];
            facts
                .extend((!is_dead && firings > 0.0).then(|| format!("{}×", three_digits(firings))));
        }
        facts.extend(self.waits[index].filter(|&wait| wait > 0.0).map(time_span));
        if !facts.is_empty() {
            node.add_line(facts.join(" · "), SMALL_SIZE, ink);
        }
        if let Some((cost, depth)) = WeightCost::if_notable(self.costs, index) {
            node.add_line(cost.in_words(three_digits), SMALL_SIZE, INK);
            node.fill = shade(ORANGE, 0.15 + 0.85 * depth);
            node.lines.iter_mut().for_each(|line| line.colour = INK);
        }
        node
    }

    /// Only those where a case starts or ends show their names.
    fn place(&self, index: usize, is_shown: &[bool]) -> DrawnNode {
        let (name, tokens) = (&self.flow.net.places()[index], self.flow.net.initial_tokens[index]);
        let mut node =
            DrawnNode { title: legible(name), fill: WHITE, border: MUTED, ..DrawnNode::default() };
        let is_numbered = *name == format!("p{index}");
        let [start, end] = if is_numbered {
            ["start".to_owned(), format!("end ({name})")]
        } else {
            [name.clone(), name.clone()]
        };
        match tokens {
            0 if self.flow.takers[index].is_empty() => node.add_name(&end, SMALL_SIZE, INK),
            0 => {}
            1 => node.add_name(&format!("● {start}"), SMALL_SIZE, INK),
            _ => node.add_name(&format!("{tokens} ● {start}"), SMALL_SIZE, INK),
        }
        if let Some(share) =
            self.flow.share_left_out(index, is_shown).filter(|&own| own >= LEAST_LEFT_OUT)
        {
            node.add_line(format!("{} other", rough_percent(share)), SMALL_SIZE, MUTED);
        }
        node
    }

    fn arc(&self, layout: &Layout, edge: usize, transition: usize, remark: String) -> DrawnArc {
        let (is_upwards, is_dashed, depth) =
            (layout.is_upwards(edge), self.flow.is_dead(transition), self.depth(transition));
        let curve = layout.curve(edge, if is_upwards { LOOP_ASIDE } else { 0.0 });
        let [across, down] = curve[curve.len() - 1];
        let tail = down + if is_upwards { 1.5 } else { -1.5 } * ARROW;
        DrawnArc {
            curve: curve.concat(),
            head: vec![across, down, across - ARROW, tail, across + ARROW, tail],
            width: 0.8 + 2.4 * depth,
            colour: if is_dashed { FADED } else { shade(GREEN, 0.5 + 0.5 * depth) },
            is_dashed,
            remark,
        }
    }
}
