//! Random BPMN models with inclusive gateways, beside the standard's token game on their sequence flows.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use slpn_native::*;

use crate::fixtures::*;

const LETTERS: &str = "abcd";
const LONGEST: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Task,
    Exclusive,
    Parallel,
    Inclusive,
}

/// Node 0 gets the first token. A node without outgoing flows ends its tokens.
#[derive(Clone, Debug)]
struct Model {
    kinds: Vec<Kind>,
    flows: Vec<(usize, usize)>,
}

fn models() -> impl Strategy<Value = Model> {
    use Kind::*;
    let kind = select(vec![Task, Task, Task, Exclusive, Parallel, Inclusive, Inclusive, Inclusive]);
    let node = (kind, prop::collection::vec(any::<Index>(), 1..3));
    prop::collection::vec(node, 4..9).prop_map(|nodes| {
        let sources = |(target, (_, picks)): (usize, &(Kind, Vec<Index>))| -> Vec<(usize, usize)> {
            picks
                .iter()
                .filter(|_| target > 0)
                .map(|pick| (target - 1 - pick.index(target.min(3)), target))
                .collect()
        };
        let flows: BTreeSet<_> = nodes.iter().enumerate().flat_map(sources).collect();
        Model {
            kinds: nodes.into_iter().map(|(kind, _)| kind).collect(),
            flows: flows.into_iter().collect(),
        }
    })
}

impl Model {
    fn letter(&self, node: usize) -> char {
        let earlier = self.kinds[..node].iter().filter(|&&kind| kind == Kind::Task).count();
        LETTERS.chars().cycle().nth(earlier).unwrap()
    }

    fn file(&self) -> String {
        let node = |(id, kind): (usize, &Kind)| match kind {
            Kind::Task => format!("<task id='n{id}' name='{}'/>", self.letter(id)),
            gateway => format!("<{}Gateway id='n{id}'/>", format!("{gateway:?}").to_lowercase()),
        };
        let flow = |(from, to): &(usize, usize)| {
            format!("<sequenceFlow id='f{from}-{to}' sourceRef='n{from}' targetRef='n{to}'/>")
        };
        let parts = self.kinds.iter().enumerate().map(node).chain(self.flows.iter().map(flow));
        format!("<definitions><process id='p'>{}</process></definitions>", String::from_iter(parts))
    }

    /// The flows into the `join` that a token on a flow can come to.
    fn reached_from(&self, flow: usize, join: usize) -> BTreeSet<usize> {
        match self.flows[flow].1 {
            target if target == join => [flow].into(),
            target => (0..self.flows.len())
                .filter(|&own| self.flows[own].0 == target)
                .flat_map(|own| self.reached_from(own, join))
                .collect(),
        }
    }

    /// The sets of flows that a node can take its tokens from.
    fn takings(&self, node: usize, tokens: &[u8]) -> Vec<Vec<usize>> {
        let incoming: Vec<usize> =
            (0..self.flows.len()).filter(|&own| self.flows[own].1 == node).collect();
        let marked: Vec<usize> = incoming.iter().copied().filter(|&own| tokens[own] > 0).collect();
        let is_awaited = |flow: usize| {
            let reached = self.reached_from(flow, node);
            tokens[flow] > 0
                && !reached.is_empty()
                && reached.iter().all(|own| !marked.contains(own))
        };
        match self.kinds[node] {
            _ if marked.is_empty() => Vec::new(),
            Kind::Task | Kind::Exclusive => marked.into_iter().map(|own| vec![own]).collect(),
            Kind::Parallel if marked != incoming => Vec::new(),
            Kind::Inclusive if (0..tokens.len()).any(is_awaited) => Vec::new(),
            _ => vec![marked],
        }
    }

    fn fire(&self, node: usize, tokens: &[u8], trace: &str) -> Vec<(Vec<u8>, String)> {
        let outgoing: Vec<usize> =
            (0..self.flows.len()).filter(|&own| self.flows[own].0 == node).collect();
        let all = (1_u32 << outgoing.len()) - 1;
        let is_allowed = |&set: &u32| match self.kinds[node] {
            _ if set == all && all <= 1 => true,
            Kind::Task | Kind::Parallel => set == all,
            Kind::Exclusive => set.count_ones() == 1,
            Kind::Inclusive => set > 0,
        };
        let trace: String = trace
            .chars()
            .chain((self.kinds[node] == Kind::Task).then(|| self.letter(node)))
            .collect();
        let after = |set: u32| {
            let mut next = tokens.to_vec();
            outgoing
                .iter()
                .enumerate()
                .for_each(|(bit, &flow)| next[flow] += (set >> bit & 1) as u8);
            (next, trace.clone())
        };
        (0..=all).filter(is_allowed).map(after).collect()
    }

    /// Those of the runs that leave no token.
    fn traces(&self) -> BTreeSet<String> {
        let (mut pending, mut seen) =
            (self.fire(0, &vec![0; self.flows.len()], ""), BTreeSet::new());
        while let Some((tokens, trace)) = pending.pop() {
            if trace.len() > LONGEST || !seen.insert((tokens.clone(), trace.clone())) {
                continue;
            }
            for node in 0..self.kinds.len() {
                for taken in self.takings(node, &tokens) {
                    let mut left = tokens.clone();
                    taken.into_iter().for_each(|flow| left[flow] -= 1);
                    pending.extend(self.fire(node, &left, &trace));
                }
            }
        }
        seen.into_iter()
            .filter(|(tokens, _)| tokens.iter().all(|&own| own == 0))
            .map(|(_, trace)| trace)
            .collect()
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_model_has_the_traces_of_its_token_game(model in models()) {
        match parse_net(model.file()) {
            Ok(net) => {
                let found: BTreeSet<String> = language(&net, LETTERS, LONGEST).into_iter().map(|(word, _)| word).collect();
                prop_assert_eq!(found, model.traces());
            }
            refused => assert_fails(refused, &["may run twice"]),
        }
    }

    #[test]
    fn a_fitted_model_is_read_back_as_it_was_fitted(model in models(), counts in prop::collection::vec(1..50_u64, 6)) {
        let Ok(net) = parse_net(model.file()) else { return Ok(()) };
        let (mut log, folder) = (LogBuilder::new(), tempfile::tempdir().unwrap());
        model.traces().iter().zip(counts).for_each(|(word, count)| _ = log.trace(word.chars().map(String::from), count));
        let Ok(log) = log.build() else { return Ok(()) };
        let (found, file) = (fit(&net, &log, &FitOptions::default(), &options()).unwrap(), folder.path().join("fitted.bpmn"));
        write_net(&found.net, &file, &options()).unwrap();
        let again = read_net(&file, &ReadOptions::default(), &options()).unwrap();
        prop_assert_eq!(conformance(&again, &log, &options()).unwrap().uemsc(), found.after.uemsc());
    }
}
