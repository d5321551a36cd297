//! Puts the nodes of a directed graph in layers, and orders each layer for few crossings.
//!
//! An edge that spans several layers gets a node of its own, a **bend**, in each one between. The crates that do this
//! recurse on the graph, which a JVM's small stack does not allow, or need a newer Rust.

use crate::run::{Meter, Result};

/// Sweeps past these seldom remove another crossing.
const SWEEPS: usize = 24;
/// With more nodes and bends, nobody could follow an arc.
const MOST_NODES: usize = 30_000;

#[derive(Default)]
pub(super) struct Layers {
    /// Each layer's nodes in their order. Bends are numbered after the given nodes.
    pub layers: Vec<Vec<usize>>,
    /// For each edge, its nodes from its source to its target.
    pub routes: Vec<Vec<usize>>,
    /// By node, its neighbours in the layer before and in the layer after.
    pub neighbours: Vec<[Vec<usize>; 2]>,
}

impl Layers {
    /// The edges that matter most are first, and none is a loop. The `starts` come first if they can. `None` if the
    /// graph is too large.
    pub fn new(
        nodes: usize,
        edges: &[[usize; 2]],
        starts: &[usize],
        meter: &Meter<'_>,
    ) -> Result<Option<Self>> {
        let order = without_cycles(nodes, edges, starts);
        let ranks = ranks(&order, edges);
        let bends: usize =
            edges.iter().map(|&[from, to]| ranks[from].abs_diff(ranks[to]) - 1).sum();
        if nodes + bends > MOST_NODES {
            return Ok(None);
        }
        let mut graph = Self::default();
        graph.layers.resize(ranks.iter().max().map_or(0, |last| last + 1), Vec::new());
        graph.neighbours.resize(nodes, Default::default());
        order.into_iter().for_each(|node| graph.layers[ranks[node]].push(node));
        edges.iter().for_each(|&edge| graph.add_route(edge, &ranks));
        graph.untangle(meter)?;
        Ok(Some(graph))
    }

    fn add_route(&mut self, edge: [usize; 2], ranks: &[usize]) {
        let is_downwards = ranks[edge[0]] < ranks[edge[1]];
        let [top, bottom] = if is_downwards { edge } else { [edge[1], edge[0]] };
        let mut route = vec![top];
        for layer in &mut self.layers[ranks[top] + 1..ranks[bottom]] {
            layer.push(self.neighbours.len());
            route.push(self.neighbours.len());
            self.neighbours.push(Default::default());
        }
        route.push(bottom);
        for pair in route.windows(2) {
            self.neighbours[pair[0]][1].push(pair[1]);
            self.neighbours[pair[1]][0].push(pair[0]);
        }
        if !is_downwards {
            route.reverse();
        }
        self.routes.push(route);
    }

    /// Sorts each layer by where its nodes' neighbours are, downwards and upwards in turn, and keeps the best.
    fn untangle(&mut self, meter: &Meter<'_>) -> Result<()> {
        let mut position = vec![0.0; self.neighbours.len()];
        self.layers.iter().for_each(|layer| number(layer, &mut position));
        let (mut best, count) = ((usize::MAX, Vec::new()), self.layers.len());
        for sweep in 0..SWEEPS {
            meter.tick(200 * position.len())?;
            for step in 0..count {
                let layer = &mut self.layers[if sweep % 2 == 0 { step } else { count - 1 - step }];
                for &node in layer.iter() {
                    let others = &self.neighbours[node][sweep % 2];
                    if !others.is_empty() {
                        position[node] = others.iter().map(|&own| position[own]).sum::<f64>()
                            / others.len() as f64;
                    }
                }
                // Turning ties round now and then leads out of an order that no single layer can improve.
                if sweep % 6 >= 4 {
                    layer.reverse();
                }
                layer.sort_by(|&a, &b| position[a].total_cmp(&position[b]));
                number(layer, &mut position);
            }
            let crossings =
                self.layers.iter().map(|layer| self.crossings_below(layer, &position)).sum();
            if crossings < best.0 {
                best = (crossings, self.layers.clone());
            }
        }
        self.layers = best.1;
        Ok(())
    }

    fn crossings_below(&self, layer: &[usize], position: &[f64]) -> usize {
        let (mut ends, mut crossings) = (Vec::<f64>::new(), 0);
        let up_to = |ends: &[f64], node: usize| ends.partition_point(|&end| end <= position[node]);
        for below in layer.iter().map(|&node| &self.neighbours[node][1]) {
            crossings += below.iter().map(|&next| ends.len() - up_to(&ends, next)).sum::<usize>();
            below.iter().for_each(|&next| ends.insert(up_to(&ends, next), position[next]));
        }
        crossings
    }
}

fn number(layer: &[usize], position: &mut [f64]) {
    layer.iter().enumerate().for_each(|(index, &node)| position[node] = index as f64);
}

/// An order in which only the edges that close a loop point backwards.
fn without_cycles(nodes: usize, edges: &[[usize; 2]], starts: &[usize]) -> Vec<usize> {
    let mut unseen = vec![Vec::new(); nodes];
    edges.iter().rev().for_each(|&[from, to]| unseen[from].push(to));
    let (mut is_reached, mut path, mut finished) =
        (vec![false; nodes], Vec::<usize>::new(), Vec::new());
    let mut roots = starts.iter().copied().chain(0..nodes);
    loop {
        match path.last().map_or_else(|| roots.next(), |&last| unseen[last].pop()) {
            Some(next) => {
                path.extend((!std::mem::replace(&mut is_reached[next], true)).then_some(next))
            }
            None if path.is_empty() => break,
            None => finished.extend(path.pop()),
        }
    }
    finished.reverse();
    finished
}

/// Each node is as early as it can be, unless it is later with fewer bends.
fn ranks(order: &[usize], edges: &[[usize; 2]]) -> Vec<usize> {
    let (mut position, mut earlier, mut ranks) =
        (vec![0; order.len()], vec![0; order.len()], vec![0; order.len()]);
    order.iter().enumerate().for_each(|(index, &node)| position[node] = index);
    let mut later = vec![Vec::new(); order.len()];
    for &[from, to] in edges {
        let (first, second) = if position[from] < position[to] { (from, to) } else { (to, from) };
        later[first].push(second);
        earlier[second] += 1;
    }
    for &node in order {
        later[node].iter().for_each(|&next| ranks[next] = ranks[next].max(ranks[node] + 1));
    }
    for &node in order.iter().rev().filter(|&&node| later[node].len() > earlier[node]) {
        ranks[node] = later[node].iter().map(|&next| ranks[next] - 1).min().unwrap_or_default();
    }
    ranks
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::{Options, Phase};

    #[test]
    fn a_tree_has_no_crossings() {
        let (edges, options) =
            ([[0, 1], [2, 3], [1, 4], [0, 2], [2, 5], [1, 6]], Options::default());
        let layers = Layers::new(7, &edges, &[0], &Meter::start(&options, Phase::Writing).unwrap())
            .unwrap()
            .unwrap()
            .layers;
        let below = if layers[1][0] == 1 { [4, 6] } else { [3, 5] };
        assert!(below.iter().all(|node| layers[2][..2].contains(node)));
    }
}
