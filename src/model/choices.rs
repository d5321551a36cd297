//! The choices that a net's transitions make, in the words of its activities.

use std::collections::VecDeque;

use indexmap::{IndexMap, IndexSet};

use super::Net;

/// A search for what comes before or after a transition looks at no more than so many others.
const MOST_VISITED: usize = 200;
const NAMED_ACTIVITIES: usize = 2;

/// An activity that can come next, or `None` for the end of the case, with the silent steps before it.
type Prospects<'a> = IndexMap<Option<&'a str>, usize>;

pub(crate) struct Choices<'a> {
    net: &'a Net,
    /// By place, of the transitions that have a weight.
    takers: Vec<Vec<usize>>,
    givers: Vec<Vec<usize>>,
}

impl<'a> Choices<'a> {
    pub fn new(net: &'a Net) -> Self {
        let (mut takers, mut givers) =
            (vec![Vec::new(); net.places().len()], vec![Vec::new(); net.places().len()]);
        for (index, own) in net.transitions.iter().enumerate().filter(|(_, own)| own.weight > 0.0) {
            own.input_places().for_each(|place| takers[place].push(index));
            own.output_places().for_each(|place| givers[place].push(index));
        }
        Self { net, takers, givers }
    }

    /// Those that take from one of its places.
    pub fn rivals(&self, index: usize) -> IndexSet<usize> {
        let all = self.net.transitions[index].input_places().flat_map(|place| &self.takers[place]);
        all.copied().filter(|&other| other != index).take(MOST_VISITED).collect()
    }

    /// The nearest transition before it that has a rival.
    pub fn deciding(&self, index: usize) -> Option<usize> {
        let (mut seen, mut next) = (IndexSet::from([index]), 0);
        while let Some(&own) = seen.get_index(next).filter(|_| next < MOST_VISITED) {
            if own != index && !self.rivals(own).is_empty() {
                return Some(own);
            }
            seen.extend(
                self.net.transitions[own].input_places().flat_map(|place| &self.givers[place]),
            );
            next += 1;
        }
        None
    }

    /// Such as `to pay rather than cancel`: what it brings nearer than its rivals do, and the other way round.
    pub fn of_silent(&self, index: usize) -> Option<String> {
        let (own, others) = (self.prospects([index].into()), self.prospects(self.rivals(index)));
        let nearer = |own: &Prospects<'_>, others: &Prospects<'_>| {
            let is_nearer = |(next, steps): &(&Option<&str>, &usize)| {
                others.get(*next).is_none_or(|other| *steps < other)
            };
            let names: Vec<&str> =
                own.iter().filter(is_nearer).map(|(next, _)| next.unwrap_or("the end")).collect();
            let more = if names.len() > NAMED_ACTIVITIES { " or another" } else { "" };
            (!names.is_empty())
                .then(|| names[..names.len().min(NAMED_ACTIVITIES)].join(" or ") + more)
        };
        match (nearer(&own, &others), nearer(&others, &own)) {
            (Some(taken), Some(left)) => Some(format!("to {taken} rather than {left}")),
            (None, Some(left)) => Some(format!("past {left}")),
            (taken, None) => {
                taken.or_else(|| nearer(&own, &Prospects::new())).map(|taken| format!("to {taken}"))
            }
        }
    }

    /// By the arcs alone, so a join is passed as if its other tokens were there.
    fn prospects(&self, mut seen: IndexSet<usize>) -> Prospects<'a> {
        let (mut found, mut waiting) =
            (Prospects::new(), VecDeque::from_iter(seen.iter().map(|&own| (own, 0))));
        while let Some((index, steps)) = waiting.pop_front() {
            let own = &self.net.transitions[index];
            let next = || own.output_places().flat_map(|place| &self.takers[place]);
            if own.label.is_some() || next().next().is_none() {
                found.entry(own.label()).or_insert(steps);
                continue;
            }
            for &other in next() {
                if seen.len() < MOST_VISITED && seen.insert(other) {
                    waiting.push_back((other, steps + 1));
                }
            }
        }
        found
    }

    /// Such as `#3 pay` or `#4 skip (silent: to pay rather than cancel)`.
    pub fn title(&self, index: usize) -> String {
        let named = format!("#{index} {}", self.net.transition_name(index).unwrap_or_default());
        let kind = self.net.transitions[index].label.is_none().then(|| {
            self.of_silent(index)
                .map_or(" (silent)".to_owned(), |choice| format!(" (silent: {choice})"))
        });
        format!("{}{}", named.trim_end(), kind.unwrap_or_default())
    }
}
