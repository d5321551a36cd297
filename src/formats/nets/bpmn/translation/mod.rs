//! Makes a net of a diagram. A token enters each node at one place and leaves it at another.
//!
//! A task shows its event when it completes. While it runs, its token is in a **waiting** place, from which a
//! boundary event can take it.

mod boundaries;

use super::diagram::{Diagram, EventEffect, FlowNode, FlowNodeKind, Rounds, SplitKind};
use super::elements::{id_of, name_of, refusal, title_of, without_prefix};
use super::tokens::TokenShares;
use super::{inclusive_joins, single_entries};
use crate::formats::nets::routing::{OptionalBranch, RoutedNet, RoutedTransition};
use crate::run::{Meter, Result};

#[derive(Clone, Default)]
struct NodePlaces {
    entry: usize,
    exit: usize,
    /// Of a subprocess: where one round starts and where it is over.
    round: [usize; 2],
    /// Of a subprocess that is over when it has no token left: marked until then.
    active: Option<usize>,
    waiting: Vec<usize>,
    /// Those between its exit and its outgoing flows.
    choosing: Vec<usize>,
    /// Of a timer that is counted by tokens: how often it can still come.
    repeats: Option<usize>,
    /// These and all its others.
    all: Vec<usize>,
}

pub(super) struct Translation<'d, 'm> {
    diagram: &'d Diagram<'d>,
    shares: TokenShares,
    net: RoutedNet<'m>,
    /// By node.
    places: Vec<NodePlaces>,
    /// By flow, the place that it gives its token to.
    targets: Vec<usize>,
    /// The nodes that the net is only right for if no two tokens enter them together.
    entered_singly: Vec<usize>,
}

impl<'d, 'm> Translation<'d, 'm> {
    pub fn of(diagram: &'d Diagram<'d>, meter: &'m Meter<'m>) -> Result<RoutedNet<'m>> {
        let (shares, count) = (TokenShares::of(diagram, meter)?, diagram.nodes.len());
        let (places, targets) = (vec![NodePlaces::default(); count], vec![0; diagram.flows.len()]);
        let mut this = Self {
            diagram,
            shares,
            net: RoutedNet::new(meter),
            places,
            targets,
            entered_singly: Vec::new(),
        };
        (1..count).try_for_each(|node| this.keyed(node, "step", Self::add_inside))?;
        (0..count).try_for_each(|node| this.keyed(node, "split", Self::add_split))?;
        // These need to know all places.
        (0..count).try_for_each(|node| this.keyed(node, "watch", Self::add_watching))?;
        (0..count).for_each(|node| this.add_counters(node));
        this.mark_entries();
        this.check_single_entries()?;
        Ok(this.net)
    }

    /// Gives the transitions that one `part` of a node adds keys like `pay step 1/3`, unless they have one. Saved
    /// files name their weights by these keys.
    fn keyed(
        &mut self,
        node: usize,
        part: &str,
        add: fn(&mut Self, usize) -> Result<()>,
    ) -> Result<()> {
        let first = self.net.transitions.len();
        add(self, node).map(|()| self.key_from(first, node, part))
    }

    fn key_from(&mut self, first: usize, node: usize, part: &str) {
        let id = id_of(self.diagram.nodes[node].element);
        let unkeyed: Vec<_> =
            self.net.transitions[first..].iter_mut().filter(|own| own.key.is_empty()).collect();
        let count = unkeyed.len();
        (1..)
            .zip(unkeyed)
            .for_each(|(number, own)| own.key = format!("{id} {part} {number}/{count}"));
    }

    fn title(&self, node: usize) -> String {
        title_of(self.diagram.nodes[node].element)
    }

    fn place(&mut self, words: &str, node: usize) -> usize {
        let place = self.net.place(format!("{words}{}", self.title(node)));
        self.places[node].all.push(place);
        place
    }

    /// Makes a node's places, and the way from its entry to its exit.
    fn add_inside(&mut self, index: usize) -> Result<()> {
        let node = &self.diagram.nodes[index];
        let is_activity = matches!(node.kind, FlowNodeKind::Task | FlowNodeKind::Subprocess);
        let (entry, exit) = (
            self.place("before ", index),
            self.place(if is_activity { "after " } else { "" }, index),
        );
        (self.places[index].entry, self.places[index].exit) = (entry, exit);
        let is_join = matches!(node.kind, FlowNodeKind::Parallel | FlowNodeKind::Inclusive)
            && node.incoming.len() > 1;
        for &flow in &node.incoming {
            let words = || format!("from {} to ", self.title(self.diagram.flows[flow].source));
            self.targets[flow] = if is_join { self.place(&words(), index) } else { entry };
        }
        if is_join && (node.kind == FlowNodeKind::Parallel || self.shares.is_paired[index]) {
            let inputs: Vec<usize> = node.incoming.iter().map(|&flow| self.targets[flow]).collect();
            self.net.route(format!("join {}", self.title(index)), &inputs, &[entry])?;
        }
        match node.kind {
            FlowNodeKind::Task => self.add_task(index, node),
            FlowNodeKind::Subprocess => {
                self.places[index].round = self.add_rounds(index, node.rounds)?.remove(0);
                self.places[index].active =
                    (!self.shares.ends_at_once[index]).then(|| self.place("during ", index));
                Ok(())
            }
            FlowNodeKind::Catching => {
                self.places[index].waiting.push(entry);
                self.net.add(self.event(index, &[exit]))
            }
            _ if matches!(node.effect, EventEffect::Ends { .. } | EventEffect::Raises(_)) => Ok(()),
            _ => self.net.add(self.event(index, &[exit])),
        }?;
        self.add_repeat_places(index);
        Ok(())
    }

    /// The step that takes a node's token from its entry. An event that may be logged keeps that step to itself,
    /// unless it would then delay its branch against a parallel one.
    fn event(&self, index: usize, outputs: &[usize]) -> RoutedTransition {
        let node = &self.diagram.nodes[index];
        let is_outermost = node.scope == Diagram::PROCESS
            && (node.kind == FlowNodeKind::Start || node.outgoing.is_empty());
        let delays_nothing =
            is_outermost || self.shares.is_alone_in(Diagram::PROCESS, index, self.diagram);
        RoutedTransition {
            event: node.loggable.filter(|_| delays_nothing).map(String::from),
            ..RoutedTransition::silent(self.title(index), &[self.places[index].entry], outputs)
        }
    }

    fn add_task(&mut self, index: usize, node: &FlowNode<'_>) -> Result<()> {
        let mut rounds = self.add_rounds(index, node.rounds)?;
        for _ in 0..self.timer_in_rounds(index).map_or(0, |(_, most)| most) {
            rounds.push([self.place("overdue ", index), self.places[index].exit]);
        }
        for [from, to] in rounds {
            self.places[index].waiting.push(from);
            let completing = match name_of(node.element) {
                Some(name) => RoutedTransition::labelled(name, &[from], &[to]),
                None => RoutedTransition::silent(self.title(index), &[from], &[to]),
            };
            self.net.add(completing.weighted(node.completing_weight))?;
        }
        Ok(())
    }

    /// Returns the places before and after each round that has its own.
    fn add_rounds(
        &mut self,
        index: usize,
        Rounds { least, most }: Rounds,
    ) -> Result<Vec<[usize; 2]>> {
        let (NodePlaces { entry, exit, .. }, title) =
            (self.places[index].clone(), self.title(index));
        if (Rounds { least, most }) == Rounds::ONCE {
            return Ok(vec![[entry, exit]]);
        }
        let (mut rounds, mut before) = (Vec::new(), entry);
        for done in 0..=most.unwrap_or(1) {
            if done >= least {
                self.net.route(format!("leave {title}"), &[before], &[exit])?;
            }
            if done < most.unwrap_or(1) {
                let round =
                    [self.place("round of ", index), self.place("after a round of ", index)];
                self.net.route(format!("enter {title}"), &[before], &round[..1])?;
                before = round[1];
                rounds.push(round);
            } else if most.is_none() {
                self.net.route(format!("repeat {title}"), &[before], &rounds[0][..1])?;
            }
        }
        Ok(rounds)
    }

    /// The ways on from a node's exit, and for a subprocess the ways into it.
    fn add_split(&mut self, index: usize) -> Result<()> {
        let (diagram, exit) = (self.diagram, self.places[index].exit);
        let node = &diagram.nodes[index];
        if node.kind == FlowNodeKind::Subprocess {
            self.add_starts(index)?;
        }
        let title = |flow: usize| {
            let own = &diagram.flows[flow];
            title_of(if name_of(own.element).is_some() {
                own.element
            } else {
                diagram.nodes[own.target].element
            })
        };
        let (optional, certain): (Vec<usize>, Vec<usize>) =
            node.outgoing.iter().partition(|&&flow| diagram.flows[flow].is_optional);
        let mut outputs: Vec<usize> = certain.iter().map(|&flow| self.targets[flow]).collect();
        match diagram.splits[index] {
            SplitKind::All if node.outgoing.is_empty() && node.scope == Diagram::PROCESS => Ok(()),
            SplitKind::All if node.outgoing.is_empty() => {
                let scope = &self.places[node.scope];
                outputs.extend(scope.active.is_none().then_some(scope.round[1]));
                self.net.route(self.title(index), &[exit], &outputs)
            }
            SplitKind::All => {
                self.net.route(format!("split {}", self.title(index)), &[exit], &outputs)
            }
            SplitKind::One => optional.into_iter().try_for_each(|flow| {
                let name = format!("{} to {}", self.title(index), title(flow));
                let branch = RoutedTransition::silent(name, &[exit], &[self.targets[flow]]);
                let passes = vec![flow, diagram.number_of_split(index)];
                self.net.add(RoutedTransition {
                    passes,
                    key: without_prefix(diagram.flows[flow].id).to_owned(),
                    ..branch.weighted(diagram.flows[flow].odds.first)
                })
            }),
            SplitKind::Some => {
                let branch = |&flow: &usize| OptionalBranch {
                    name: title(flow),
                    start: self.targets[flow],
                    end: self.shares.arrivals.get(&flow).map(|&arrival| self.targets[arrival]),
                    odds: diagram.flows[flow].odds,
                    passes: Some(flow),
                };
                let (default, others): (Vec<usize>, Vec<usize>) =
                    optional.iter().partition(|&&flow| diagram.flows[flow].is_default);
                let (default, others): (_, Vec<_>) =
                    (default.first().map(branch), others.iter().map(branch).collect());
                self.entered_singly
                    .extend(others.iter().any(|own| own.end.is_some()).then_some(index));
                let (choosing, first_place) =
                    (self.place("choosing at ", index), self.net.place_count());
                outputs.push(choosing);
                let arriving = RoutedTransition::silent(
                    format!("split {}", self.title(index)),
                    &[exit],
                    &outputs,
                );
                self.net.add(RoutedTransition {
                    passes: vec![diagram.number_of_split(index)],
                    ..arriving
                })?;
                self.net.choose_some(choosing, &others, default.as_ref(), !certain.is_empty())?;
                self.places[index].all.extend(first_place..self.net.place_count());
                self.places[index].choosing = (choosing..self.net.place_count()).collect();
                Ok(())
            }
        }
    }

    fn add_starts(&mut self, scope: usize) -> Result<()> {
        let (starts, kind) = self.diagram.starts_of(scope)?;
        let from =
            if scope == Diagram::PROCESS { RoutedNet::SOURCE } else { self.places[scope].round[0] };
        for together in starts.chunks(if kind == SplitKind::All { starts.len() } else { 1 }) {
            let outputs = together
                .iter()
                .map(|&start| self.places[start].entry)
                .chain(self.places[scope].active);
            let name = format!("start at {}", self.title(together[0]));
            self.net.add(self.race(together[0], name, &[from], &outputs.collect::<Vec<_>>()))?;
        }
        let has_branches =
            self.diagram.nodes[scope].members.iter().any(|&own| !self.shares.is_alone[own]);
        self.entered_singly.extend((has_branches && scope != Diagram::PROCESS).then_some(scope));
        Ok(())
    }

    fn places_of(&self, nodes: impl Iterator<Item = usize>) -> Vec<usize> {
        nodes.flat_map(|node| self.places[node].all.iter().copied()).collect()
    }

    fn places_in(&self, scope: usize) -> Vec<usize> {
        self.places_of(self.diagram.with_content(scope).skip(1))
    }

    /// The transitions that may have to know about tokens elsewhere.
    fn add_watching(&mut self, index: usize) -> Result<()> {
        let (diagram, NodePlaces { exit, round, active, .. }) =
            (self.diagram, self.places[index].clone());
        let node = &diagram.nodes[index];
        if let Some(active) = active {
            let completing = RoutedTransition::silent(
                format!("complete {}", self.title(index)),
                &[active],
                &round[1..],
            );
            self.net.add(RoutedTransition { inhibitors: self.places_in(index), ..completing })?;
        }
        if node.kind == FlowNodeKind::Inclusive
            && node.incoming.len() > 1
            && !self.shares.is_paired[index]
        {
            self.add_inclusive_join(index)?;
        }
        match node.effect {
            EventEffect::Raises(boundary) => {
                self.net.add(self.event(index, &[exit, self.places[boundary].entry]))?
            }
            EventEffect::Ends { scope, boundary } => {
                let onwards =
                    if scope == Diagram::PROCESS { exit } else { self.places[scope].round[1] };
                let onwards = boundary.map_or(onwards, |own| self.places[own].entry);
                self.end_early(scope, index, self.event(index, &[onwards]))?;
            }
            _ => {}
        }
        for &boundary in &node.boundaries {
            self.add_boundary(index, boundary)?;
        }
        Ok(())
    }

    /// Adds a transition that takes a token from a node in a scope, and with it all others there.
    fn end_early(
        &mut self,
        scope: usize,
        node: usize,
        mut transition: RoutedTransition,
    ) -> Result<()> {
        if self.shares.is_alone_in(scope, node, self.diagram) {
            let passed =
                self.diagram.scopes_around(node).take_while(|&own| own >= scope && scope != node);
            transition.inputs.extend(passed.filter_map(|own| self.places[own].active));
        } else {
            transition.resets =
                self.places_in(scope).into_iter().chain(self.places[scope].active).collect();
        }
        self.net.add(transition)
    }

    fn add_inclusive_join(&mut self, join: usize) -> Result<()> {
        let reaching = inclusive_joins::reaching(join, self.diagram, self.net.meter)?;
        let inputs: Vec<usize> =
            self.diagram.nodes[join].incoming.iter().map(|&flow| self.targets[flow]).collect();
        for marked in 1..1_usize << inputs.len() {
            let those = |are_marked: bool| {
                inputs
                    .iter()
                    .enumerate()
                    .filter(move |(bit, _)| (marked >> bit & 1 == 1) == are_marked)
                    .map(|(_, &place)| place)
            };
            let mut inhibitors: Vec<usize> = those(false).collect();
            for (&node, reach) in reaching.iter().filter(|(_, reach)| reach.at_all & !marked != 0) {
                let own = &self.places[node];
                if node != join && reach.itself & marked == 0 {
                    inhibitors.extend(self.places_of(self.diagram.with_content(node)));
                } else {
                    // In the standard, a token leaves a node in one step. So the join lets it finish ours.
                    let entry = (node == join).then_some(&own.entry);
                    inhibitors.extend(own.choosing.iter().chain([&own.exit]).chain(entry));
                }
            }
            let name = format!("join {}", self.title(join));
            let joining = RoutedTransition::silent(
                name,
                &those(true).collect::<Vec<_>>(),
                &[self.places[join].entry],
            );
            self.net.add(RoutedTransition { inhibitors, ..joining })?;
        }
        Ok(())
    }

    /// The tokens of two runs through the same branches could not be told apart.
    fn check_single_entries(&self) -> Result<()> {
        if self.entered_singly.is_empty() {
            return Ok(());
        }
        let entries: Vec<usize> =
            self.entered_singly.iter().map(|&node| self.places[node].entry).collect();
        match single_entries::doubled(&self.net.draft().build()?, &entries, self.net.meter)? {
            Some(index) => Err(refusal(
                self.diagram.nodes[self.entered_singly[index]].element,
                "has branches and may run twice at the same time, which cannot be read as a net",
            )),
            None => Ok(()),
        }
    }
}
