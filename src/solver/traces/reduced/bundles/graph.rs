//! The bundles of one reduction, and the moves between them.

use std::ops::Range;

use super::super::packed::{Masks, NextFiring};
use super::super::rates::Weights;
use super::super::rules::Rules;
use super::vector::{BundleRates, DelayRates, bits, subsets};
use crate::model::Interner;
use crate::run::{Error, Meter};
use crate::solver::scalar::{Halt, Scalar};
use crate::solver::silent::{Component, Ranks, SilentGraph, SilentMove, Tarjan};
use crate::solver::structure::{Delay, Reduction};

/// The costs of setting up a bundle and a move, in the meter's operations.
const SETUP_BUNDLE_COST: usize = 400;
const SETUP_MOVE_COST: usize = 200;

/// Why a walk through bundles has no value.
pub(in super::super) enum BundleStop {
    /// Bundles cannot express this variant, so its markings have to be listed. Either silent moves between bundles form
    /// a cycle, or an event turns a delay into a racing choice that is no delay, which would split its bundle.
    Unsuited,
    Halted(Halt),
}

impl From<Halt> for BundleStop {
    fn from(halt: Halt) -> Self {
        Self::Halted(halt)
    }
}

impl From<Error> for BundleStop {
    fn from(error: Error) -> Self {
        Self::Halted(error.into())
    }
}

/// What a graph is derived from.
pub(super) struct GraphSetting<'a, S> {
    pub rules: &'a Rules<'a>,
    pub weights: &'a Weights<S>,
    pub reduction: &'a Reduction,
    pub masks: &'a Masks,
    pub delays: &'a [Delay],
}

pub(super) struct Bundle {
    /// Where its delays are in the graph's lists.
    delays: Range<usize>,
    joins: Range<usize>,
    pub exits: Range<usize>,
    pub clusters: Range<usize>,
    /// False if an eager cluster chooses at once, so that no time passes.
    pub is_racing: bool,
    /// Whether nothing is enabled once all delays are over.
    pub ends: bool,
}

/// A transition, fired from all markings of a bundle that enable it, with the eager ones that must follow.
#[derive(Clone, Copy)]
pub(super) struct BundleMove<S> {
    /// The id of a bundle.
    pub target: u32,
    /// From the time in the source to the mass in the target.
    pub factor: S,
    /// Of the source: the delays that have to be over.
    pub needed: usize,
    /// Of the source: those that no longer race in the target's graph, and so end at once.
    pub ended: usize,
    /// Of the source: those that go on.
    pub kept_in_source: usize,
    /// The same delays, as bits of the target. Its others have just begun.
    pub kept_in_target: usize,
    /// `None` for the start of a run.
    pub transition: Option<u32>,
    /// Where the eager ones start and end in the `eager_firings` of the target's graph.
    pub eager: [u32; 2],
}

impl<S: Scalar> BundleMove<S> {
    /// For each way in which the `ended` delays can be, its first index in the source and its factor.
    #[inline(always)]
    pub fn parts(&self, factor: S, delays: &[DelayRates<S>]) -> impl Iterator<Item = (usize, S)> {
        subsets(self.ended).map(move |over| {
            // A delay that was still pending now makes its choice at once.
            let share = |bit: usize| delays[bit].weight / delays[bit].pending;
            (
                self.needed | over,
                bits(self.ended & !over).fold(factor, |product, bit| product * share(bit)),
            )
        })
    }
}

pub(super) struct BundleGraph<S> {
    /// Of each bundle, the marking in which all its delays are pending.
    markings: Interner<u64>,
    pub ranks: Ranks,
    /// The ids by rank.
    pub ranked: Vec<u32>,
    /// By id, once it is expanded.
    bundles: Vec<Option<(Bundle, S)>>,
    delays: Vec<Delay>,
    /// Parallel to `delays`.
    delay_rates: Vec<DelayRates<S>>,
    joins: Vec<(usize, S)>,
    pub exits: Vec<BundleMove<S>>,
    /// Those that are enabled once all delays are over, each with the delays that it waits for.
    pub clusters: Vec<(u32, usize)>,
    pub eager_firings: Vec<u32>,
}

impl<S> Default for BundleGraph<S> {
    fn default() -> Self {
        let (
            markings,
            ranks,
            ranked,
            bundles,
            delays,
            delay_rates,
            joins,
            exits,
            clusters,
            eager_firings,
        ) = Default::default();
        Self {
            markings,
            ranks,
            ranked,
            bundles,
            delays,
            delay_rates,
            joins,
            exits,
            clusters,
            eager_firings,
        }
    }
}

impl<S: Scalar> BundleGraph<S> {
    pub fn bytes(&self) -> usize {
        let of_delays = size_of_val(&self.delays[..]) + size_of_val(&self.delay_rates[..]);
        self.markings.bytes()
            + size_of_val(&self.bundles[..])
            + of_delays
            + size_of_val(&self.exits[..])
            + size_of_val(&self.clusters[..])
    }

    /// Of a ranked bundle.
    #[inline(always)]
    pub fn get(&self, id: u32) -> (&Bundle, BundleRates<'_, S>) {
        let Some((bundle, common)) = &self.bundles[id as usize] else {
            unreachable!("a ranked bundle is expanded")
        };
        let (delays, joins) =
            (&self.delay_rates[bundle.delays.clone()], &self.joins[bundle.joins.clone()]);
        (bundle, BundleRates { common: *common, delays, joins })
    }

    /// A ranked bundle's marking and delays.
    pub fn source(&self, id: u32) -> (&[u64], &[Delay]) {
        (self.markings.get(id), &self.delays[self.get(id).0.delays.clone()])
    }

    /// Ranks all that a bundle reaches silently. After an error the graph must be dropped.
    pub fn explore(
        &mut self,
        id: u32,
        setting: &GraphSetting<'_, S>,
        meter: &Meter<'_>,
    ) -> Result<(), BundleStop> {
        if self.ranks.is_ranked(id) {
            return Ok(());
        }
        Tarjan::default().rank_from(id, &mut BundleExplorer { graph: self, setting, meter })
    }

    /// The move into this graph by a transition, unless that is not enabled or leads to a dead marking.
    ///
    /// Each delay of the source bundle is the first of these that applies:
    ///
    /// | if | then it is | and the move starts from markings in which it is |
    /// |---|---|---|
    /// | the transition takes its token before it | cut short | pending |
    /// | the transition takes its token after it | `needed` | over |
    /// | it is a delay in this graph too | kept | either, and stays so |
    /// | its silent transition is dead in this graph | left to a visible rival | pending |
    /// | else | `ended` | either, and is then over |
    pub fn add_move(
        &mut self,
        (marking, delays): (&[u64], &[Delay]),
        transition: u32,
        setting: &GraphSetting<'_, S>,
    ) -> Result<Option<BundleMove<S>>, BundleStop> {
        let GraphSetting { rules, reduction, .. } = setting;
        let takes = |place: usize| {
            rules.net.transitions[transition as usize].input_places().any(|own| own == place)
        };
        let (mut before, mut needed, mut ended, mut kept) = (marking.to_vec(), 0, 0, 0);
        let mut ends_a_racing_delay = false;
        for (bit, delay) in delays.iter().enumerate().filter(|(_, delay)| !takes(delay.from)) {
            if takes(delay.to) {
                needed |= 1 << bit;
            } else if setting.delays.contains(delay) {
                kept |= 1 << bit;
                continue;
            } else if reduction.dead_transitions.contains(delay.transition as usize) {
                continue;
            } else {
                ended |= 1 << bit;
                ends_a_racing_delay |= reduction.racing.contains(delay.cluster);
            }
            rules.packed.move_token(&mut before, delay.from, delay.to);
        }
        if !rules
            .packed
            .enables(&before, rules.structure.clusters.of_transition[transition as usize])
        {
            return Ok(None);
        }
        let mut after = vec![0; before.len()];
        rules.packed.fire(&before, transition, &mut after)?;
        // A cluster that still races must not be ended at once. That is harmless only if the marking is dead anyway. This
        // is asked before `add_start`, whose `None` may come from the place that the delay was moved to.
        if ends_a_racing_delay && !rules.packed.is_dead(&after, setting.masks) {
            return Err(BundleStop::Unsuited);
        }
        let Some(start) = self.add_start(&mut after, setting)? else { return Ok(None) };
        let goes_on = |own: &Delay| {
            delays.iter().position(|known| known == own).is_some_and(|bit| kept >> bit & 1 == 1)
        };
        let in_target = setting.pending_in(&after).enumerate().filter(|(_, own)| goes_on(own));
        let kept_in_target =
            in_target.fold(0, |bits, (bit, _)| bits | 1_usize.wrapping_shl(bit as u32));
        let factor =
            (start.factor * setting.weights.of_transition[transition as usize]).checked()?;
        Ok(Some(BundleMove {
            factor,
            needed,
            ended,
            kept_in_source: kept,
            kept_in_target,
            transition: Some(transition),
            ..start
        }))
    }

    /// The move from outside to a marking, unless that is dead. It fires eager transitions in the
    /// marking for as long as only one is live.
    pub fn add_start(
        &mut self,
        marking: &mut [u64],
        setting: &GraphSetting<'_, S>,
    ) -> Result<Option<BundleMove<S>>, Halt> {
        let GraphSetting { rules, weights, masks, .. } = setting;
        if rules.packed.is_dead(marking, masks) {
            return Ok(None);
        }
        let (mut factor, mut clusters, mut before) = (S::ONE, Vec::new(), marking.to_vec());
        let first_eager = self.eager_firings.len() as u32;
        // More firings than that would go round a cycle, which exploring then finds.
        for _ in 0..rules.net.transitions.len() {
            if rules.packed.list_next(marking, masks, &mut clusters) != NextFiring::Eager {
                break;
            }
            let mut live = setting.live_in(clusters[0]);
            let Some(only) = live.next() else { return Ok(None) };
            if live.next().is_some() {
                break;
            }
            let share =
                weights.of_transition[only as usize] / weights.of_cluster[clusters[0] as usize];
            factor = (factor * share).checked()?;
            self.eager_firings.push(only);
            before.copy_from_slice(marking);
            rules.packed.fire(&before, only, marking)?;
        }
        let target = self.markings.intern(marking);
        self.ranks.grow(self.markings.len());
        self.bundles.resize_with(self.markings.len(), || None);
        let eager = [first_eager, self.eager_firings.len() as u32];
        Ok(Some(BundleMove {
            target,
            factor,
            needed: 0,
            ended: 0,
            kept_in_source: 0,
            kept_in_target: 0,
            transition: None,
            eager,
        }))
    }
}

impl<S> GraphSetting<'_, S> {
    fn pending_in(&self, marking: &[u64]) -> impl Iterator<Item = Delay> {
        self.delays.iter().copied().filter(|delay| self.rules.packed.is_marked(marking, delay.from))
    }

    fn live_in(&self, cluster: u32) -> impl Iterator<Item = u32> {
        let silent = self.rules.silent_of(cluster).iter().copied();
        silent.filter(|&own| !self.reduction.dead_transitions.contains(own as usize))
    }
}

struct BundleExplorer<'a, 'm, S> {
    graph: &'a mut BundleGraph<S>,
    setting: &'a GraphSetting<'a, S>,
    meter: &'a Meter<'m>,
}

impl<S: Scalar> SilentGraph for BundleExplorer<'_, '_, S> {
    type Note = ();
    type Error = BundleStop;

    fn ranks(&mut self) -> &mut Ranks {
        &mut self.graph.ranks
    }

    fn expand(
        &mut self,
        id: u32,
        moves: &mut Vec<SilentMove>,
        search_bytes: usize,
    ) -> Result<(), BundleStop> {
        let Self { graph, setting, meter } = self;
        let GraphSetting { rules, weights, .. } = setting;
        let marking = graph.markings.get(id).to_vec();
        let delays: Vec<Delay> = setting.pending_in(&marking).collect();
        if delays.len() >= rules.hopeless_width {
            return Err(Error::from(meter.out_of_markings()).into());
        }
        let (mut all_over, mut clusters) = (marking.clone(), Vec::new());
        delays
            .iter()
            .for_each(|delay| rules.packed.move_token(&mut all_over, delay.from, delay.to));
        let timing = rules.packed.list_next(&all_over, setting.masks, &mut clusters);
        let is_racing = timing != NextFiring::Eager;
        let (first_delay, first_join, first_exit) =
            (graph.delays.len(), graph.joins.len(), graph.exits.len());
        graph.delays.extend(&delays);
        // No time passes while an eager cluster chooses.
        let if_racing = |rate: S| if is_racing { rate } else { S::ZERO };
        graph.delay_rates.extend(delays.iter().map(|delay| DelayRates {
            pending: if_racing(weights.of_cluster[delay.cluster as usize]),
            over: S::ZERO,
            weight: if_racing(weights.of_transition[delay.transition as usize]),
        }));
        let mut common = S::ZERO;
        for &cluster in &clusters {
            let leader = &rules.net.transitions
                [rules.structure.clusters.list[cluster as usize].transitions[0] as usize];
            let bit_of = |place: usize| delays.iter().position(|delay| delay.to == place);
            let needed =
                leader.input_places().filter_map(bit_of).fold(0_usize, |bits, bit| bits | 1 << bit);
            let rate = weights.of_cluster[cluster as usize];
            graph.clusters.push((cluster, needed));
            match needed.count_ones() {
                0 => common = common + rate,
                1 => {
                    let own = &mut graph.delay_rates[first_delay + needed.ilog2() as usize];
                    own.over = own.over + rate;
                }
                _ => graph.joins.push((needed, rate)),
            }
            for transition in setting.live_in(cluster) {
                let exit = graph.add_move((&marking, &delays), transition, setting)?;
                graph.exits.extend(exit);
                moves.extend(exit.map(|own| SilentMove { target: own.target, transition }));
            }
        }
        let bundle = Bundle {
            delays: first_delay..graph.delays.len(),
            joins: first_join..graph.joins.len(),
            exits: first_exit..graph.exits.len(),
            clusters: graph.clusters.len() - clusters.len()..graph.clusters.len(),
            is_racing,
            ends: timing == NextFiring::Final,
        };
        meter.spend(SETUP_BUNDLE_COST + SETUP_MOVE_COST * bundle.exits.len())?;
        meter.check_markings(graph.markings.len())?;
        meter.check_memory(graph.bytes() + search_bytes)?;
        graph.bundles[id as usize] = Some((bundle, common));
        Ok(())
    }

    fn add_component(&mut self, component: &Component<'_, ()>) -> Result<(), BundleStop> {
        if component.has_cycle {
            return Err(BundleStop::Unsuited);
        }
        let BundleGraph { ranks, ranked, .. } = self.graph;
        ranked.extend(
            component.assign_ranks(None, ranked.len() as u32, ranks).map(|member| member.state),
        );
        Ok(())
    }
}
