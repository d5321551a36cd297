//! Takes one variant through its bundles: a sweep of each position, and an activity into the next.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::super::graph::ReducedGraph;
use super::super::rates::Weights;
use super::super::rules::Rules;
use super::super::walker::ROUNDINGS_PER_STATE;
use super::batch::BundledBatch;
use super::graph::{BundleGraph, BundleMove, BundleStop, GraphSetting};
use super::vector::{DelayRates, carry_over, extremes};
use crate::run::{Meter, cost};
use crate::solver::scalar::{Halt, Rescaling, Rounded, Scalar};
use crate::solver::simd::{LANES, with_wide_registers};

/// The costs of sweeping a bundle and each of its markings, in the meter's operations.
const SWEEP_BUNDLE_COST: usize = 80;
const SWEEP_MARKING_COST: usize = 4;
/// Its mass, that at the position before, its total rate, and room for the vectors to grow.
pub(in super::super) const NUMBERS_PER_BUNDLED_MARKING: usize = 4;
/// A key and a range, in a table that is partly empty.
const BYTES_PER_EVENT: usize = 48;
pub(super) const UNREACHED: usize = usize::MAX;

/// The vectors of the bundles that have mass at one position of a trace.
pub(super) struct Vectors<S> {
    pub numbers: Vec<S>,
    /// By rank.
    pub starts: Vec<usize>,
}

impl<S: Scalar> Vectors<S> {
    fn new() -> Self {
        Self { numbers: Vec::new(), starts: Vec::new() }
    }

    fn clear(&mut self) {
        self.numbers.clear();
        self.starts.clear();
    }

    /// Where a bundle's vector is. A new one is all zero.
    #[inline(always)]
    fn place_of(
        &mut self,
        id: u32,
        graph: &BundleGraph<S>,
        meter: &Meter<'_>,
    ) -> Result<Range<usize>, Halt> {
        let (rank, length) = (graph.ranks.of(id) as usize, 1 << graph.get(id).1.delays.len());
        self.starts.resize(self.starts.len().max(rank + 1), UNREACHED);
        if self.starts[rank] == UNREACHED {
            let total = self.numbers.len() + length;
            meter.check_markings(total)?;
            meter.check_memory(NUMBERS_PER_BUNDLED_MARKING * total * size_of::<S>())?;
            self.starts[rank] = self.numbers.len();
            self.numbers.resize(total, S::ZERO);
        }
        Ok(self.starts[rank]..self.starts[rank] + length)
    }
}

/// A bundle, by its graph and id, with an activity and the graph after that.
type BundleEvent = [u32; 4];

pub(super) struct BundleWalker<S> {
    pub(super) weights: Weights<S>,
    /// One for each reduction of the batch.
    pub(super) graphs: Vec<BundleGraph<S>>,
    /// Where the moves of each are in `visible_moves`.
    pub(super) events: FxHashMap<BundleEvent, Range<usize>>,
    pub(super) visible_moves: Vec<BundleMove<S>>,
    /// Masses before a sweep, and times after it, multiplied by 2^-`scale`.
    pub(super) current: Vectors<S>,
    next: Vectors<S>,
    totals: Vec<S>,
    /// The racing bundles of the last sweep, with their places in `current`.
    visited: Vec<(u32, Range<usize>)>,
    /// If they are kept: the times at each position before the last, with the factor that they were then rescaled by.
    pub(super) earlier: Option<Vec<(Vectors<S>, S)>>,
    pub(super) start: Option<BundleMove<S>>,
    scale: i64,
    roundings: u64,
    graph_bytes: usize,
    /// At any one position so far.
    pub most_markings: usize,
}

impl<S: Scalar> BundleWalker<S> {
    pub fn new(batch: &BundledBatch<'_>) -> Result<Self, Halt> {
        let (events, visible_moves, totals, visited, scale, roundings, graph_bytes, most_markings) =
            Default::default();
        let (weights, current, next) = (Weights::new(batch.rules)?, Vectors::new(), Vectors::new());
        let graphs = batch.delays.iter().map(|_| BundleGraph::default()).collect();
        Ok(Self {
            weights,
            graphs,
            events,
            visible_moves,
            current,
            next,
            totals,
            visited,
            earlier: None,
            start: None,
            scale,
            roundings,
            graph_bytes,
            most_markings,
        })
    }

    /// Of what it keeps from variant to variant.
    pub fn bytes(&self) -> usize {
        self.graph_bytes
            + BYTES_PER_EVENT * self.events.capacity()
            + size_of_val(&self.visible_moves[..])
    }

    /// The probability of a variant. `path` has the index of its reduction before each event and after the last, which
    /// is an index into both `reduced` and this walker's graphs. After an error, the walker must be dropped.
    pub fn walk(
        &mut self,
        trace: impl Iterator<Item = u32>,
        path: &[u32],
        batch: &BundledBatch<'_>,
        reduced: &[ReducedGraph],
        meter: &Meter<'_>,
    ) -> Result<Rounded, BundleStop> {
        (self.scale, self.roundings) = (0, 0);
        self.current.clear();
        let (first, last) = (path[0] as usize, path[path.len() - 1] as usize);
        let mut initial = batch.rules.packed.initial.clone();
        let start = self.growing(first, batch, reduced, meter, |graph, setting| {
            Ok(graph.add_start(&mut initial, setting)?)
        })?;
        self.start = start;
        let Some(start) = start else { return Ok(Rounded::ZERO) };
        let place = self.current.place_of(start.target, &self.graphs[first], meter)?;
        self.current.numbers[place.start] = start.factor;
        let mut kept_bytes = 0;
        for (position, (pair, activity)) in path.windows(2).zip(trace).enumerate() {
            let (from, to) = (pair[0], pair[1]);
            let extremes = self.sweep(from as usize, batch.rules, meter)?;
            if self.visited.is_empty() {
                return Ok(Rounded::ZERO);
            }
            let rescaling_factor = self.rescale(extremes);
            self.fire(activity, [from, to], rescaling_factor, batch, reduced, meter)?;
            if let Some(earlier) = &mut self.earlier {
                kept_bytes += 2 * size_of_val(&self.next.numbers[..]);
                meter.check_memory(kept_bytes)?;
                earlier.resize_with(earlier.len().max(position + 1), || (Vectors::new(), S::ONE));
                std::mem::swap(&mut earlier[position].0, &mut self.next);
                earlier[position].1 = rescaling_factor;
            }
        }
        self.sweep(last, batch.rules, meter)?;
        let ending = self.visited.iter().filter(|&&(id, _)| self.graphs[last].get(id).0.ends);
        // In a final marking, the time equals the mass.
        let ended =
            ending.fold(S::ZERO, |sum, (_, place)| sum + self.current.numbers[place.end - 1]);
        Ok(Rounded { value: ended.widen().scaled(self.scale), roundings: self.roundings })
    }

    /// Adds a move into a graph, and explores from there.
    fn growing(
        &mut self,
        index: usize,
        batch: &BundledBatch<'_>,
        reduced: &[ReducedGraph],
        meter: &Meter<'_>,
        add: impl FnOnce(
            &mut BundleGraph<S>,
            &GraphSetting<'_, S>,
        ) -> Result<Option<BundleMove<S>>, BundleStop>,
    ) -> Result<Option<BundleMove<S>>, BundleStop> {
        let held = self.bytes();
        let (graph, setting) =
            (&mut self.graphs[index], batch.setting(index, reduced, &self.weights));
        let bytes_before = graph.bytes();
        let Some(added) = add(graph, &setting)? else { return Ok(None) };
        meter.holding(held.saturating_sub(bytes_before), || {
            graph.explore(added.target, &setting, meter)
        })?;
        self.graph_bytes += graph.bytes() - bytes_before;
        Ok(Some(added))
    }

    /// Turns the masses into times, and fills `visited`. Returns the smallest and the largest time.
    fn sweep(
        &mut self,
        index: usize,
        rules: &Rules<'_>,
        meter: &Meter<'_>,
    ) -> Result<[S; 2], Halt> {
        let Self { graphs, current, totals, visited, weights, roundings, .. } = self;
        let graph = &graphs[index];
        visited.clear();
        let mut overall = [S::new(f64::MAX), S::ZERO];
        with_wide_registers(
            meter.options.tuning.registers,
            #[inline(always)]
            || -> Result<(), Halt> {
                for rank in (0..current.starts.len()).rev() {
                    if current.starts[rank] == UNREACHED {
                        continue;
                    }
                    let id = graph.ranked[rank];
                    let (bundle, rates) = graph.get(id);
                    let place =
                        current.starts[rank]..current.starts[rank] + (1 << rates.delays.len());
                    // The vector is read in order, so the caches are missed once a register and not once a marking.
                    let of_markings =
                        SWEEP_MARKING_COST * place.len() * cost::cache_penalty(place.len() / LANES);
                    meter.spend((SWEEP_BUNDLE_COST + of_markings) * S::COST)?;
                    totals.resize(totals.len().max(place.len()), S::ZERO);
                    let times = &mut current.numbers[place.clone()];
                    rates.sweep(times, &mut totals[..place.len()]);
                    if bundle.is_racing {
                        overall = extremes(times, overall);
                        visited.push((id, place.clone()));
                    }
                    for exit in &graph.exits[bundle.exits.clone()] {
                        let target = current.place_of(exit.target, graph, meter)?;
                        let Ok([times, masses]) =
                            current.numbers.get_disjoint_mut([place.clone(), target])
                        else {
                            unreachable!("no silent move leads from a bundle to itself");
                        };
                        carry(exit, exit.factor, (times, rates.delays), masses)?;
                    }
                    *roundings += roundings_in(rates.delays.len(), bundle.exits.len(), rules);
                }
                Ok(())
            },
        )?;
        self.most_markings = self.most_markings.max(current.numbers.len());
        // Every marking of a racing bundle has mass, so this shows that no sum has lost digits to underflow.
        if !visited.is_empty() {
            (overall[0] * weights.least).checked()?;
            overall[1].checked()?;
        }
        Ok(overall)
    }

    /// The factor that the times have to be multiplied by.
    fn rescale(&mut self, [smallest, largest]: [S; 2]) -> S {
        if !smallest.is_small() {
            return S::ONE;
        }
        let Rescaling { factor, exponent } =
            Rescaling::to_exponent(Rescaling::WITH_DERIVATIVES, largest.widen());
        self.scale += exponent;
        S::new(factor)
    }

    /// Takes the times of the last sweep through an activity, into the next graph.
    fn fire(
        &mut self,
        activity: u32,
        [from, to]: [u32; 2],
        rescaling_factor: S,
        batch: &BundledBatch<'_>,
        reduced: &[ReducedGraph],
        meter: &Meter<'_>,
    ) -> Result<(), BundleStop> {
        self.next.clear();
        for index in 0..self.visited.len() {
            let (id, place) = self.visited[index].clone();
            let event = [from, id, activity, to];
            let known = self.events.get(&event).cloned();
            let moves = known.map_or_else(|| self.add_event(event, batch, reduced, meter), Ok)?;
            let source =
                (&self.current.numbers[place], self.graphs[from as usize].get(id).1.delays);
            for visible in &self.visible_moves[moves] {
                let target =
                    self.next.place_of(visible.target, &self.graphs[to as usize], meter)?;
                let (factor, masses) = (
                    (visible.factor * rescaling_factor).checked()?,
                    &mut self.next.numbers[target],
                );
                with_wide_registers(
                    meter.options.tuning.registers,
                    #[inline(always)]
                    || carry(visible, factor, source, masses),
                )?;
                self.roundings +=
                    (1 << visible.ended.count_ones()) + roundings_in(0, 1, batch.rules);
            }
        }
        std::mem::swap(&mut self.current, &mut self.next);
        Ok(())
    }

    fn add_event(
        &mut self,
        event @ [from, id, activity, to]: BundleEvent,
        batch: &BundledBatch<'_>,
        reduced: &[ReducedGraph],
        meter: &Meter<'_>,
    ) -> Result<Range<usize>, BundleStop> {
        let (marking, delays) = self.graphs[from as usize].source(id);
        let (marking, delays, first) =
            (marking.to_vec(), delays.to_vec(), self.visible_moves.len());
        for &transition in &batch.rules.structure.clusters.showing[activity as usize] {
            meter.spend(SWEEP_BUNDLE_COST)?;
            let added = self.growing(to as usize, batch, reduced, meter, |graph, setting| {
                graph.add_move((&marking, &delays), transition, setting)
            })?;
            self.visible_moves.extend(added);
        }
        self.events.insert(event, first..self.visible_moves.len());
        Ok(first..self.visible_moves.len())
    }
}

/// Adds the mass that a move takes from the times of a bundle with these delays.
#[inline(always)]
fn carry<S: Scalar>(
    step: &BundleMove<S>,
    factor: S,
    (times, delays): (&[S], &[DelayRates<S>]),
    masses: &mut [S],
) -> Result<(), Halt> {
    for (first, own_factor) in step.parts(factor, delays) {
        carry_over(
            (&times[first..], step.kept_in_source),
            own_factor.checked()?,
            (masses, step.kept_in_target),
        );
    }
    Ok(())
}

/// The most that a mass is rounded in a bundle with so many delays and moves.
fn roundings_in(delays: usize, moves: usize, rules: &Rules<'_>) -> u64 {
    /// Scaling the two weights of a share, dividing them, and multiplying by it.
    const ROUNDINGS_PER_SHARE: usize = 4;

    let transitions = rules.net.transitions.len();
    // A marking adds up at most all weights, and has a product and a sum for each delay.
    let per_marking = transitions + 2 * delays + ROUNDINGS_PER_STATE;
    // A move may fire every transition once, each by its share of its cluster's weights.
    let per_move = transitions * (rules.largest_cluster + ROUNDINGS_PER_SHARE);
    // A mass passes one marking more than there are delays.
    ((delays + 1) * per_marking + moves * per_move) as u64
}
