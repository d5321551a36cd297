//! The derivatives of a walk through bundles, by going back over it. They are what a [tape](crate::solver::tape) gives,
//! but need no recording, and no memory beyond one variant.
//!
//! A marking's **value** is the derivative by its mass. A move's flow is then its mass times the value of its target.

use super::super::graph::ReducedGraph;
use super::super::rules::Rules;
use super::batch::BundledBatch;
use super::graph::{BundleGraph, BundleMove, BundleStop};
use super::vector::{bits, carry_over, paired_sum, subsets, total};
use super::walker::{BundleWalker, UNREACHED, Vectors};
use crate::run::Meter;
use crate::solver::scalar::{Halt, Scalar, Wide};
use crate::solver::simd::with_wide_registers;

pub(in super::super) struct FlowWalker<S> {
    walker: BundleWalker<S>,
    sums: FlowSums<S>,
    /// Of the position that is being worked on, and of the one after. Both are laid out like their times.
    values: [Vec<S>; 2],
    buffer: Vec<S>,
}

struct FlowSums<S> {
    /// By transition.
    fired: Vec<S>,
    /// By cluster, the flow that a weight of 1 would have taken while it was enabled.
    times: Vec<S>,
}

/// A bundle at one position.
struct SweptBundle<'a, S> {
    graph: &'a BundleGraph<S>,
    id: u32,
    times: &'a [S],
}

impl<S: Scalar> FlowWalker<S> {
    pub fn new(batch: &BundledBatch<'_>) -> Result<Self, Halt> {
        let (mut walker, rules) = (BundleWalker::new(batch)?, batch.rules);
        walker.earlier = Some(Vec::new());
        let (fired, times) = (
            vec![S::ZERO; rules.net.transitions.len()],
            vec![S::ZERO; rules.structure.clusters.list.len()],
        );
        Ok(Self {
            walker,
            sums: FlowSums { fired, times },
            values: Default::default(),
            buffer: Vec::new(),
        })
    }

    /// The probability of a variant. Adds its flows, times `seed`, to those that were `fired` and `expected`.
    /// After an error, the walker must be dropped.
    pub fn walk(
        &mut self,
        (trace, path, seed): (&[u32], &[u32], f64),
        batch: &BundledBatch<'_>,
        reduced: &[ReducedGraph],
        [fired, expected]: [&mut [f64]; 2],
        meter: &Meter<'_>,
    ) -> Result<Wide, BundleStop> {
        let probability =
            self.walker.walk(trace.iter().copied(), path, batch, reduced, meter)?.value;
        if seed == 0.0 || probability.is_zero() {
            return Ok(probability);
        }
        for position in (0..path.len()).rev() {
            with_wide_registers(
                meter.options.tuning.registers,
                #[inline(always)]
                || self.go_back(position, trace, path, batch.rules),
            );
            meter.tick(self.values[0].len() * S::COST)?;
            self.values.swap(0, 1);
        }
        let BundleWalker { start, graphs, weights, .. } = &self.walker;
        start.iter().for_each(|start| {
            self.sums.add_firings(
                start,
                S::ONE,
                &graphs[path[0] as usize],
                &self.walker,
                batch.rules,
            )
        });
        for (cluster, time) in batch.rules.structure.clusters.list.iter().zip(&mut self.sums.times)
        {
            let time = std::mem::replace(time, S::ZERO);
            for own in cluster.transitions.iter().map(|&index| index as usize) {
                fired[own] += seed * std::mem::replace(&mut self.sums.fired[own], S::ZERO).narrow();
                expected[own] += seed * (time * weights.of_transition[own]).narrow();
            }
        }
        Ok(probability)
    }

    /// Finds the values at a position from those at the next, and adds the flows on the way.
    #[inline(always)]
    fn go_back(&mut self, position: usize, trace: &[u32], path: &[u32], rules: &Rules<'_>) {
        let Self { walker, sums, values: [values, later_values], buffer } = self;
        let earlier = &walker.earlier.as_deref().unwrap_or_default()[..trace.len()];
        let times_at =
            |position: usize| earlier.get(position).map_or(&walker.current, |(times, _)| times);
        let (graph, all_times) = (&walker.graphs[path[position] as usize], times_at(position));
        values.clear();
        values.resize(all_times.numbers.len(), S::ZERO);
        if position == trace.len() {
            sums.start_at_the_end(graph, all_times, values);
        }
        for (id, start) in reached(graph, all_times) {
            let (bundle, rates) = graph.get(id);
            let place = start..start + (1 << rates.delays.len());
            let source = SweptBundle { graph, id, times: &all_times.numbers[place.clone()] };
            if let Some((_, rescaling_factor)) = earlier.get(position).filter(|_| bundle.is_racing)
            {
                let later_graph = &walker.graphs[path[position + 1] as usize];
                let event = [path[position], id, trace[position], path[position + 1]];
                for visible in &walker.visible_moves[walker.events[&event].clone()] {
                    let target = &later_values[times_at(position + 1).starts
                        [later_graph.ranks.of(visible.target) as usize]..];
                    let flow = sums.pull(
                        visible,
                        visible.factor * *rescaling_factor,
                        &source,
                        target,
                        &mut values[place.clone()],
                    );
                    sums.add_firings(visible, flow, later_graph, walker, rules);
                }
            }
            for exit in &graph.exits[bundle.exits.clone()] {
                let target = all_times.starts[graph.ranks.of(exit.target) as usize];
                let target = target..target + (1 << graph.get(exit.target).1.delays.len());
                let Ok([own, target]) = values.get_disjoint_mut([place.clone(), target]) else {
                    unreachable!("no silent move leads from a bundle to itself");
                };
                let flow = sums.pull(exit, exit.factor, &source, target, own);
                sums.add_firings(exit, flow, graph, walker, rules);
            }
            buffer.resize(buffer.len().max(place.len()), S::ZERO);
            let (own, buffer) = (&mut values[place.clone()], &mut buffer[..place.len()]);
            rates.sweep_back(own, buffer);
            buffer
                .iter_mut()
                .zip(source.times.iter().zip(own))
                .for_each(|(product, (&time, value))| *product = time * *value);
            sums.add_times(&source, buffer);
        }
    }
}

/// The id of each bundle that has mass and the start of its vector, from the lowest rank up.
fn reached<S>(graph: &BundleGraph<S>, vectors: &Vectors<S>) -> impl Iterator<Item = (u32, usize)> {
    graph
        .ranked
        .iter()
        .copied()
        .zip(vectors.starts.iter().copied())
        .filter(|&(_, start)| start != UNREACHED)
}

impl<S: Scalar> FlowSums<S> {
    /// Gives the final markings the value under which all flow adds up to 1.
    fn start_at_the_end(&mut self, graph: &BundleGraph<S>, times: &Vectors<S>, values: &mut [S]) {
        let ending = || reached(graph, times).filter(|&(id, _)| graph.get(id).0.ends);
        let finals = || {
            ending().map(|(id, start)| {
                (graph.source(id).1, start + (1 << graph.source(id).1.len()) - 1)
            })
        };
        let value = S::ONE / finals().fold(S::ZERO, |sum, (_, at)| sum + times.numbers[at]);
        for (delays, at) in finals() {
            values[at] = value;
            delays.iter().for_each(|delay| {
                add(&mut self.fired, delay.transition, times.numbers[at] * value)
            });
        }
    }

    /// Adds what a move is worth to the source's values, and returns its flow.
    #[inline(always)]
    fn pull(
        &mut self,
        step: &BundleMove<S>,
        factor: S,
        source: &SweptBundle<'_, S>,
        target: &[S],
        values: &mut [S],
    ) -> S {
        let ((_, delays), (_, rates)) =
            (source.graph.source(source.id), source.graph.get(source.id));
        let mut flow = S::ZERO;
        for (first, own_factor) in step.parts(factor, rates.delays) {
            carry_over(
                (target, step.kept_in_target),
                own_factor,
                (&mut values[first..], step.kept_in_source),
            );
            let own_flow = paired_sum(
                (&source.times[first..], step.kept_in_source),
                (target, step.kept_in_target),
            ) * own_factor;
            bits(step.ended & !first).for_each(|bit| {
                add(&mut self.times, delays[bit].cluster, own_flow / rates.delays[bit].pending)
            });
            flow = flow + own_flow;
        }
        // The transition of a delay is counted when its token is next needed.
        bits(step.needed | step.ended)
            .for_each(|bit| add(&mut self.fired, delays[bit].transition, flow));
        flow
    }

    fn add_firings(
        &mut self,
        step: &BundleMove<S>,
        flow: S,
        target_graph: &BundleGraph<S>,
        walker: &BundleWalker<S>,
        rules: &Rules<'_>,
    ) {
        step.transition.inspect(|&own| add(&mut self.fired, own, flow));
        for &eager in &target_graph.eager_firings[step.eager[0] as usize..step.eager[1] as usize] {
            let cluster = rules.structure.clusters.of_transition[eager as usize];
            add(&mut self.fired, eager, flow);
            add(&mut self.times, cluster, flow / walker.weights.of_cluster[cluster as usize]);
        }
    }

    /// From each marking's time multiplied by its value, which it overwrites.
    #[inline(always)]
    fn add_times(&mut self, source: &SweptBundle<'_, S>, mut products: &mut [S]) {
        let ((bundle, _), (_, delays)) =
            (source.graph.get(source.id), source.graph.source(source.id));
        let clusters = &source.graph.clusters[bundle.clusters.clone()];
        for &(cluster, needed) in clusters.iter().filter(|(_, needed)| needed.count_ones() > 1) {
            let enabling =
                subsets((products.len() - 1) & !needed).map(|others| products[needed | others]);
            add(&mut self.times, cluster, enabling.fold(S::ZERO, |sum, own| sum + own));
        }
        let add_to_those_needing = |bits: usize, times: &mut [S], time: S| {
            clusters
                .iter()
                .filter(|&&(_, needed)| needed == bits)
                .for_each(|&(cluster, _)| add(times, cluster, time));
        };
        // Each round sums the highest bit out.
        for (bit, delay) in delays.iter().enumerate().rev() {
            let (pending, over) = products.split_at_mut(1 << bit);
            if bundle.is_racing {
                add(&mut self.times, delay.cluster, total(pending));
                add_to_those_needing(1 << bit, &mut self.times, total(over));
            }
            pending.iter_mut().zip(over).for_each(|(sum, other)| *sum = *sum + *other);
            products = pending;
        }
        add_to_those_needing(0, &mut self.times, products[0]);
    }
}

#[inline(always)]
fn add<S: Scalar>(sums: &mut [S], index: u32, term: S) {
    sums[index as usize] = sums[index as usize] + term;
}
