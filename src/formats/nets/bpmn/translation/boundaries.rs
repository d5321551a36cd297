//! The part of the translation for boundary events: when they can come, how often, and at what odds.

use rustc_hash::FxHashMap;

use super::Translation;
use crate::formats::nets::bpmn::diagram::{EventEffect, FlowNodeKind, Rounds};
use crate::formats::nets::bpmn::elements::is_interrupting;
use crate::formats::nets::routing::RoutedTransition;
use crate::run::Result;

impl Translation<'_, '_> {
    /// The first timer on a plain task that comes a limited number of times, and that number. The task waits in another
    /// place after each time, which takes no reset arc.
    pub(super) fn timer_in_rounds(&self, index: usize) -> Option<(usize, usize)> {
        let node = &self.diagram.nodes[index];
        let limited = |&own: &usize| match self.diagram.nodes[own].effect {
            EventEffect::HappensUpTo(most) => Some((own, most)),
            _ => None,
        };
        let is_plain = node.kind == FlowNodeKind::Task && node.rounds == Rounds::ONCE;
        node.boundaries.iter().find_map(limited).filter(|_| is_plain)
    }

    /// For each counted timer that the rounds do not serve.
    pub(super) fn add_repeat_places(&mut self, index: usize) {
        let node = &self.diagram.nodes[index];
        let by_rounds = self.timer_in_rounds(index);
        for &timer in
            node.boundaries.iter().filter(|&&own| Some(own) != by_rounds.map(|(timer, _)| timer))
        {
            if let EventEffect::HappensUpTo(_) = self.diagram.nodes[timer].effect {
                let words = format!("repeats of {} at ", self.title(timer));
                self.places[timer].repeats = Some(self.place(&words, index));
            }
        }
    }

    /// Any other such timer has a token for each time. They come with the activity's own token, and go with it.
    pub(super) fn add_counters(&mut self, index: usize) {
        let (nodes, places) = (&self.diagram.nodes, &self.places);
        let interrupting =
            nodes[index].boundaries.iter().filter(|&&own| is_interrupting(nodes[own].element));
        let ways_out: Vec<usize> =
            interrupting.map(|&own| places[own].entry).chain([places[index].exit]).collect();
        for &timer in &nodes[index].boundaries {
            let (Some(repeats), EventEffect::HappensUpTo(most)) =
                (places[timer].repeats, nodes[timer].effect)
            else {
                continue;
            };
            self.entered_singly.push(index);
            for own in &mut self.net.transitions {
                if own.outputs.contains(&places[index].entry)
                    && !own.inputs.contains(&places[index].entry)
                {
                    own.outputs.extend(vec![repeats; most]);
                } else if own.outputs.iter().any(|place| ways_out.contains(place))
                    && !own.resets.contains(&repeats)
                {
                    own.resets.push(repeats);
                }
            }
        }
    }

    /// Lets [`boundary_odds`](super::super::boundary_odds) count how often an activity of several steps starts and is interrupted.
    pub(super) fn mark_entries(&mut self) {
        let nodes = &self.diagram.nodes;
        let mut numbers = FxHashMap::default();
        for (index, node) in nodes.iter().enumerate() {
            for &event in node.boundaries.iter().filter(|&&own| nodes[own].chance.is_some()) {
                numbers.extend(
                    [index, event]
                        .map(|own| (self.places[own].entry, self.diagram.number_of_entry(own))),
                );
            }
        }
        for own in &mut self.net.transitions {
            own.passes.extend(own.inputs.iter().filter_map(|place| numbers.get(place)));
        }
    }

    /// A silent step that decides for a start or boundary event.
    pub(super) fn race(
        &self,
        event: usize,
        name: String,
        inputs: &[usize],
        outputs: &[usize],
    ) -> RoutedTransition {
        let node = &self.diagram.nodes[event];
        RoutedTransition {
            passes: Vec::from_iter(node.chance.map(|_| self.diagram.number_of_race(event))),
            ..RoutedTransition::silent(name, inputs, outputs).weighted(node.race_weight)
        }
    }

    pub(super) fn add_boundary(&mut self, index: usize, boundary: usize) -> Result<()> {
        let (diagram, first) = (self.diagram, self.net.transitions.len());
        let (title, onwards) = (self.title(boundary), self.places[boundary].entry);
        let waiting = diagram
            .with_content(index)
            .flat_map(|own| self.places[own].waiting.iter().map(move |&place| (own, place)));
        let waiting: Vec<(usize, usize)> = waiting.collect();
        let repeats = self.places[boundary].repeats;
        for (position, &(inner, place)) in waiting.iter().enumerate() {
            let happening = |inputs: &[usize], outputs: &[usize]| {
                self.race(boundary, title.clone(), inputs, outputs)
            };
            match (diagram.nodes[boundary].effect, repeats, waiting.get(position + 1)) {
                (EventEffect::Interrupts, ..) => {
                    self.end_early(index, inner, happening(&[place], &[onwards]))?
                }
                (EventEffect::HappensOften, ..) => {
                    self.net.add(happening(&[place], &[place, onwards]))?
                }
                (_, Some(repeats), _) => {
                    self.net.add(happening(&[place, repeats], &[place, onwards]))?
                }
                (EventEffect::HappensUpTo(_), None, Some(&(_, overdue))) => {
                    self.net.add(happening(&[place], &[overdue, onwards]))?
                }
                _ => {}
            }
        }
        self.key_from(first, boundary, "happens");
        Ok(())
    }
}
