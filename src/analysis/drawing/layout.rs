//! Gives the nodes in [`Layers`] their places and the edges their curves, with the layers from the top down.

use super::layers::Layers;
use crate::run::{Meter, Result};

const MARGIN: f64 = 12.0;
const BETWEEN_LAYERS: f64 = 17.0;
/// A crowded gap between two layers grows by this for each edge in it, so that they do not run level.
const GAP_PER_EDGE: f64 = 0.9;
const WIDEST_GAP: f64 = 60.0;
const BETWEEN_NODES: f64 = 12.0;
const BETWEEN_BENDS: f64 = 7.0;
const BEND_WIDTH: f64 = 2.0;
const ROUNDS: usize = 80;
const STRAIGHTENING_ROUNDS: usize = 20;
/// An edge between two bends pulls harder, so that long edges come out straight.
const PULL_OF_BENDS: f64 = 4.0;
/// Neighbours that are closer than this across the layers pull no harder for it.
const IN_LINE: f64 = 2.0;
/// It keeps a node without neighbours where it is.
const INERTIA: f64 = 1e-6;

/// Across and down.
pub(super) type Spot = [f64; 2];

pub(super) struct Layout {
    graph: Layers,
    /// Of the graph's own nodes.
    sizes: Vec<Spot>,
    /// By node, also for the bends.
    pub centres: Vec<Spot>,
    layer_heights: Vec<f64>,
    pub size: Spot,
}

/// Neighbouring nodes of a layer that touch, and the weighted mean of where they are pulled to.
struct Huddle {
    first: usize,
    strength: f64,
    moment: f64,
}

impl Huddle {
    fn pull(&mut self, place: f64, force: f64) {
        (self.strength, self.moment) = (self.strength + force, self.moment + force * place);
    }

    fn place(&self) -> f64 {
        self.moment / self.strength
    }
}

impl Layout {
    pub fn new(graph: Layers, sizes: Vec<Spot>, meter: &Meter<'_>) -> Result<Self> {
        let (nodes, layers) = (graph.neighbours.len(), graph.layers.clone());
        let mut this = Self {
            graph,
            sizes,
            centres: vec![[0.0; 2]; nodes],
            layer_heights: vec![0.0; nodes],
            size: [0.0; 2],
        };
        let mut top = MARGIN;
        for layer in &layers {
            let height = layer.iter().map(|&node| this.size_of(node)[1]).fold(0.0, f64::max);
            for &node in layer {
                (this.centres[node][1], this.layer_heights[node]) = (top + height / 2.0, height);
            }
            let edges: usize = layer.iter().map(|&node| this.graph.neighbours[node][1].len()).sum();
            top += height + (BETWEEN_LAYERS + GAP_PER_EDGE * edges as f64).min(WIDEST_GAP);
        }
        for round in 0..ROUNDS {
            meter.tick(100 * nodes)?;
            for step in 0..layers.len() {
                // At first a far neighbour pulls harder, which settles the whole. Then all pull alike, which lines nodes up.
                this.settle(
                    &layers[if round % 2 == 0 { step } else { layers.len() - 1 - step }],
                    round > ROUNDS / 2,
                );
            }
        }
        this.straighten();
        let side =
            |node: usize, sign: f64| sign * this.centres[node][0] + this.size_of(node)[0] / 2.0;
        let [left, right] = [-1.0, 1.0]
            .map(|sign| (0..nodes).map(|node| side(node, sign)).reduce(f64::max).unwrap_or(0.0));
        this.centres.iter_mut().for_each(|centre| centre[0] += left + MARGIN);
        this.size = [left + right + 2.0 * MARGIN, top];
        Ok(this)
    }

    fn is_bend(&self, node: usize) -> bool {
        node >= self.sizes.len()
    }

    pub fn size_of(&self, node: usize) -> Spot {
        self.sizes.get(node).copied().unwrap_or([BEND_WIDTH, 0.0])
    }

    /// The least distance between the centres of two neighbours in a layer.
    fn spacing(&self, one: usize, other: usize) -> f64 {
        let gap =
            if self.is_bend(one) && self.is_bend(other) { BETWEEN_BENDS } else { BETWEEN_NODES };
        (self.size_of(one)[0] + self.size_of(other)[0]) / 2.0 + gap
    }

    /// Moves a layer's nodes towards their neighbours. Those that would overlap move as one.
    fn settle(&mut self, layer: &[usize], lines_up: bool) {
        let (mut offsets, mut huddles) = (vec![0.0; layer.len()], Vec::<Huddle>::new());
        for (index, &node) in layer.iter().enumerate() {
            if index > 0 {
                offsets[index] = offsets[index - 1] + self.spacing(layer[index - 1], node);
            }
            let (across, mut huddle) =
                (self.centres[node][0], Huddle { first: index, strength: 0.0, moment: 0.0 });
            huddle.pull(across - offsets[index], INERTIA);
            for &other in self.graph.neighbours[node].iter().flatten() {
                let distance = if lines_up {
                    (self.centres[other][0] - across).abs().max(IN_LINE)
                } else {
                    1.0
                };
                let force =
                    if self.is_bend(node) && self.is_bend(other) { PULL_OF_BENDS } else { 1.0 };
                huddle.pull(self.centres[other][0] - offsets[index], force / distance);
            }
            while let Some(mut earlier) = huddles.pop_if(|earlier| earlier.place() > huddle.place())
            {
                earlier.pull(huddle.place(), huddle.strength);
                huddle = earlier;
            }
            huddles.push(huddle);
        }
        let mut end = layer.len();
        for huddle in huddles.iter().rev() {
            (huddle.first..end)
                .for_each(|index| self.centres[layer[index]][0] = huddle.place() + offsets[index]);
            end = huddle.first;
        }
    }

    /// Puts each edge's bends in as few lines as their neighbours allow. One that moves makes room for the next.
    fn straighten(&mut self) {
        let mut beside = vec![[None; 2]; self.centres.len()];
        for pair in self.graph.layers.iter().flat_map(|layer| layer.windows(2)) {
            (beside[pair[1]][0], beside[pair[0]][1]) = (Some(pair[0]), Some(pair[1]));
        }
        for route in (0..STRAIGHTENING_ROUNDS).flat_map(|_| &self.graph.routes) {
            let mut bends = &route[1..route.len() - 1];
            while let Some(&first) = bends.first() {
                let (mut from, mut to, mut count) = (f64::NEG_INFINITY, f64::INFINITY, 0);
                for &bend in bends {
                    let end = |other: usize, sign: f64| {
                        self.centres[other][0] + sign * self.spacing(other, bend)
                    };
                    let raised = beside[bend][0].map_or(from, |left| from.max(end(left, 1.0)));
                    let lowered = beside[bend][1].map_or(to, |right| to.min(end(right, -1.0)));
                    if raised > lowered + IN_LINE && count > 0 {
                        break;
                    }
                    (from, to, count) = (raised, lowered, count + 1);
                }
                let line = self.centres[first][0].min(to).max(from);
                bends[..count].iter().for_each(|&bend| self.centres[bend][0] = line);
                bends = &bends[count..];
            }
        }
    }

    /// Whether an edge closes a loop.
    pub fn is_upwards(&self, edge: usize) -> bool {
        let route = &self.graph.routes[edge];
        self.centres[route[1]][1] < self.centres[route[0]][1]
    }

    /// Its start, and then three points for each cubic piece. It runs straight through each layer and curves between
    /// them, and its ends are moved `aside`.
    pub fn curve(&self, edge: usize, aside: f64) -> Vec<Spot> {
        let (route, down) =
            (&self.graph.routes[edge], if self.is_upwards(edge) { -1.0 } else { 1.0 });
        let across =
            |node: usize| self.centres[node][0] + if self.is_bend(node) { 0.0 } else { aside };
        let at =
            |node: usize, offset: f64| [across(node), self.centres[node][1] + down * offset / 2.0];
        let (source, target) = (route[0], route[route.len() - 1]);
        let mut corners = vec![at(source, self.size_of(source)[1])];
        for pair in route.windows(2) {
            corners.extend([
                at(pair[0], self.layer_heights[pair[0]]),
                at(pair[1], -self.layer_heights[pair[1]]),
            ]);
        }
        corners.push(at(target, -self.size_of(target)[1]));
        let is_in_line = |index: usize| {
            corners[index - 1..=index + 1].iter().all(|own| own[0] == corners[index][0])
        };
        let kept =
            (1..corners.len()).filter(|&index| index == corners.len() - 1 || !is_in_line(index));
        let mut points = vec![corners[0]];
        for to in kept.map(|index| corners[index]) {
            let from = points[points.len() - 1];
            let middle = (from[1] + to[1]) / 2.0;
            points.extend([[from[0], middle], [to[0], middle], to]);
        }
        points
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::run::{Options, Phase};

    #[test]
    fn nodes_never_overlap_and_every_edge_joins_its_ends() {
        let (mut dice, options) = (rand_chacha::ChaCha8Rng::seed_from_u64(1), Options::default());
        let meter = &Meter::start(&options, Phase::Writing).unwrap();
        for _ in 0..100 {
            let nodes = dice.random_range(2..25);
            let mut edges = vec![[0; 2]; dice.random_range(0..2 * nodes)];
            edges.as_flattened_mut().fill_with(|| dice.random_range(0..nodes));
            edges.retain(|[from, to]| from != to);
            let sizes: Vec<Spot> = (0..nodes)
                .map(|_| [dice.random_range(10.0..160.0), dice.random_range(5.0..40.0)])
                .collect();
            let layers = Layers::new(nodes, &edges, &[0], meter).unwrap().unwrap();
            let layout = Layout::new(layers, sizes.clone(), meter).unwrap();
            let touches = |node: usize, point: Spot, size: Spot| {
                (0..2).all(|axis| {
                    2.0 * (layout.centres[node][axis] - point[axis]).abs()
                        <= sizes[node][axis] + size[axis] + 1e-6
                })
            };
            for node in 0..nodes {
                assert!((0..node).all(|other| !touches(node, layout.centres[other], sizes[other])));
                let room = |axis: usize| {
                    layout.centres[node][axis].min(layout.size[axis] - layout.centres[node][axis])
                };
                assert!((0..2).all(|axis| 2.0 * room(axis) >= sizes[node][axis]));
            }
            for (edge, &[from, to]) in edges.iter().enumerate() {
                let curve = layout.curve(edge, 0.0);
                assert!(
                    touches(from, curve[0], [0.0; 2])
                        && touches(to, curve[curve.len() - 1], [0.0; 2])
                );
            }
        }
    }
}
