//! Random nets for the property tests: small tangles, and block-structured nets with flaws.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::oracle::{PlainNet, PlainTransition};

pub const ACTIVITIES: [&str; 6] = ["a", "b", "c", "d", "e", "f"];

pub fn weights() -> impl Strategy<Value = f64> {
    prop_oneof![
        12 => (1..10).prop_map(f64::from),
        1 => Just(0.0),
        2 => prop::sample::select(vec![1e-9, 1e9, 1e17]),
        1 => prop::sample::select(vec![1e-300, 1e300, f64::MAX]),
    ]
}

/// No transition puts more tokens than it takes, so the nets are bounded. Most transitions are
/// silent, which makes cycles and livelocks common.
pub fn nets() -> impl Strategy<Value = PlainNet> {
    const PLACES: usize = 5;
    let label = prop::sample::select(vec![None, None, None, Some("a"), Some("b")]);
    // The last place is never an input, so runs can end there.
    let arcs = prop_oneof![5 => Just(1), 1 => Just(2)]
        .prop_flat_map(|arcs| prop::collection::vec((0..PLACES - 1, 0..PLACES), arcs));
    let rare_place = || prop::option::weighted(0.06, 0..PLACES);
    let transition =
        (label, weights(), prop::bool::weighted(0.1), arcs, rare_place(), rare_place()).prop_map(
            |(label, weight, urgent, arcs, inhibitor, reset)| {
                let (inputs, outputs) = arcs.into_iter().unzip();
                PlainTransition {
                    label,
                    weight,
                    priority: urgent.into(),
                    inputs,
                    outputs,
                    inhibitor,
                    reset,
                }
            },
        );
    (prop::option::of(0..PLACES - 1), prop::collection::vec(transition, 4..12)).prop_map(
        |(second, transitions)| {
            let tokens = (0..PLACES)
                .map(|place| u64::from(place == 0) + u64::from(Some(place) == second))
                .collect();
            PlainNet { tokens, transitions }
        },
    )
}

type Label = Option<&'static str>;

#[derive(Clone, Debug)]
enum Block {
    Step(Label),
    Sequence(Box<Block>, Box<Block>),
    Choice(Box<Block>, Box<Block>),
    Parallel(Vec<Block>),
    /// The body and the way back. If it is loose, the loop ends with whatever comes next, so that
    /// before a join its choice is not free.
    Loop {
        body: Box<Block>,
        redo: Label,
        is_loose: bool,
    },
}

/// What makes a net other than block-structured. The indices pick transitions and places.
#[derive(Clone, Debug)]
enum Flaw {
    /// One transition waits for another, which may cross branches or never come.
    Dependency(Index, Index),
    /// Two transitions compete for one more token.
    Rivalry(Index, Index),
    /// A token is not put, so a join may wait for ever.
    LostOutput(Index),
    ExtraInput(Index, Index),
    ExtraOutput(Index, Index),
    ExtraToken(Index),
    ZeroWeight(Index),
    Urgent(Index),
    Inhibitor(Index, Index),
    Reset(Index, Index),
}

fn blocks() -> impl Strategy<Value = Block> {
    let label = || prop::option::weighted(0.65, select(&ACTIVITIES[..]));
    let branch = label().prop_map(Block::Step).prop_recursive(3, 8, 2, move |inner| {
        let pair = || (inner.clone().prop_map(Box::new), inner.clone().prop_map(Box::new));
        let redo = prop::option::weighted(0.2, select(&ACTIVITIES[..]));
        prop_oneof![
            pair().prop_map(|(first, second)| Block::Sequence(first, second)),
            pair().prop_map(|(left, right)| Block::Choice(left, right)),
            prop::collection::vec(inner.clone(), 2).prop_map(Block::Parallel),
            (inner.clone().prop_map(Box::new), redo, prop::bool::weighted(0.3))
                .prop_map(|(body, redo, is_loose)| Block::Loop { body, redo, is_loose }),
        ]
    });
    (prop::collection::vec(branch, 2..4), label(), prop::bool::weighted(0.15)).prop_map(
        |(branches, last, repeats)| {
            let all = Block::Sequence(Block::Parallel(branches).into(), Block::Step(last).into());
            if repeats {
                Block::Loop { body: all.into(), redo: None, is_loose: false }
            } else {
                all
            }
        },
    )
}

/// As the Inductive Miner gives them for a log without much order: mostly branches that repeat or skip one activity.
fn loose_blocks() -> impl Strategy<Value = Block> {
    let optional = |block: Block| Block::Choice(block.into(), Block::Step(None).into());
    let branch = (select(&ACTIVITIES[..]), 0..8).prop_map(move |(label, kind)| {
        let repeated = || Block::Loop {
            body: Block::Step(Some(label)).into(),
            redo: None,
            is_loose: kind == 0,
        };
        match kind {
            0 | 1 => repeated(),
            2 => optional(Block::Step(Some(label))),
            3 => Block::Loop {
                body: optional(Block::Step(Some(label))).into(),
                redo: Some("e"),
                is_loose: false,
            },
            _ => optional(repeated()),
        }
    });
    let inner = (prop::collection::vec(branch.clone(), 2), branch.clone(), any::<bool>()).prop_map(
        |(branches, other, is_first)| {
            let (block, other) = (Block::Parallel(branches).into(), other.into());
            if is_first { Block::Sequence(block, other) } else { Block::Sequence(other, block) }
        },
    );
    let all = (prop::collection::vec(branch.clone(), 2..4), prop::option::of(inner))
        .prop_map(|(branches, inner)| Block::Parallel(branches.into_iter().chain(inner).collect()));
    (all, branch, 0..8).prop_map(|(all, last, kind)| match kind {
        0 => Block::Loop { body: all.into(), redo: None, is_loose: false },
        1 => Block::Loop { body: all.into(), redo: Some("f"), is_loose: false },
        2 | 3 => all,
        _ => Block::Sequence(all.into(), last.into()),
    })
}

fn flaws() -> impl Strategy<Value = Flaw> {
    let (one, two) = (any::<Index>, any::<(Index, Index)>);
    prop_oneof![
        4 => two().prop_map(|(first, second)| Flaw::Dependency(first, second)),
        2 => two().prop_map(|(first, second)| Flaw::Rivalry(first, second)),
        1 => one().prop_map(Flaw::LostOutput),
        1 => two().prop_map(|(transition, place)| Flaw::ExtraInput(transition, place)),
        1 => two().prop_map(|(transition, place)| Flaw::ExtraOutput(transition, place)),
        2 => one().prop_map(Flaw::ExtraToken),
        1 => one().prop_map(Flaw::ZeroWeight),
        2 => one().prop_map(Flaw::Urgent),
        1 => two().prop_map(|(transition, place)| Flaw::Inhibitor(transition, place)),
        1 => two().prop_map(|(transition, place)| Flaw::Reset(transition, place)),
    ]
}

/// Nets with concurrency and at most this many markings.
pub fn mined_nets(most_markings: usize) -> impl Strategy<Value = PlainNet> {
    flawed(blocks(), 4)
        .prop_filter("too many markings", move |net| net.markings(most_markings).is_some())
}

/// Nets in which many tokens only wait.
pub fn loose_nets() -> impl Strategy<Value = PlainNet> {
    flawed(loose_blocks(), 2).prop_filter("too many markings", |net| net.markings(5_000).is_some())
}

fn flawed(
    blocks: impl Strategy<Value = Block>,
    flaws_below: usize,
) -> impl Strategy<Value = PlainNet> {
    let weights = prop::collection::vec(1..8_u8, 32);
    let build = |(block, flaws, weights): (Block, Vec<Flaw>, Vec<u8>)| {
        let mut net = PlainNet { tokens: vec![1, 0], transitions: Vec::new() };
        net.add_block(&block, 0, 1);
        for (transition, &weight) in net.transitions.iter_mut().zip(weights.iter().cycle()) {
            transition.weight = weight.into();
        }
        flaws.iter().for_each(|flaw| net.add_flaw(flaw));
        net
    };
    (blocks, prop::collection::vec(flaws(), 0..flaws_below), weights).prop_map(build)
}

impl PlainNet {
    pub fn add_place(&mut self, tokens: u64) -> usize {
        self.tokens.push(tokens);
        self.tokens.len() - 1
    }

    pub fn add(&mut self, label: Label, weight: f64, inputs: &[usize], outputs: &[usize]) {
        let (inputs, outputs) = (inputs.to_vec(), outputs.to_vec());
        let transition = PlainTransition { label, weight, inputs, outputs, ..Default::default() };
        self.transitions.push(transition);
    }

    fn add_block(&mut self, block: &Block, from: usize, to: usize) {
        match block {
            Block::Step(label) => self.add(*label, 1.0, &[from], &[to]),
            Block::Sequence(first, second) => {
                let middle = self.add_place(0);
                self.add_block(first, from, middle);
                self.add_block(second, middle, to);
            }
            Block::Choice(left, right) => {
                self.add_block(left, from, to);
                self.add_block(right, from, to);
            }
            Block::Parallel(branches) => {
                let mut places = || branches.iter().map(|_| self.add_place(0)).collect::<Vec<_>>();
                let (starts, ends) = (places(), places());
                self.add(None, 1.0, &[from], &starts);
                self.add(None, 1.0, &ends, &[to]);
                for (index, branch) in branches.iter().enumerate() {
                    self.add_block(branch, starts[index], ends[index]);
                }
            }
            Block::Loop { body, redo, is_loose } => {
                let start = self.add_place(0);
                let end = if *is_loose { to } else { self.add_place(0) };
                self.add(None, 1.0, &[from], &[start]);
                self.add_block(body, start, end);
                self.add(*redo, 1.0, &[end], &[start]);
                if !is_loose {
                    self.add(None, 1.0, &[end], &[to]);
                }
            }
        }
    }

    fn add_flaw(&mut self, flaw: &Flaw) {
        let places = self.tokens.len();
        let is_new_place = matches!(flaw, Flaw::Dependency(..) | Flaw::Rivalry(..));
        self.tokens.extend(is_new_place.then_some(u64::from(matches!(flaw, Flaw::Rivalry(..)))));
        let all = &mut self.transitions;
        match flaw {
            Flaw::Dependency(first, second) => {
                first.get_mut(all).outputs.push(places);
                second.get_mut(all).inputs.push(places);
            }
            Flaw::Rivalry(first, second) => {
                first.get_mut(all).inputs.push(places);
                second.get_mut(all).inputs.push(places);
            }
            Flaw::LostOutput(at) => _ = at.get_mut(all).outputs.pop(),
            Flaw::ExtraInput(at, place) => at.get_mut(all).inputs.push(place.index(places)),
            Flaw::ExtraOutput(at, place) => at.get_mut(all).outputs.push(place.index(places)),
            Flaw::ExtraToken(place) => *place.get_mut(&mut self.tokens) += 1,
            Flaw::ZeroWeight(at) => at.get_mut(all).weight = 0.0,
            Flaw::Urgent(at) => at.get_mut(all).priority = 1,
            Flaw::Inhibitor(at, place) => at.get_mut(all).inhibitor = Some(place.index(places)),
            Flaw::Reset(at, place) => at.get_mut(all).reset = Some(place.index(places)),
        }
    }

    /// Traces of runs that these numbers steer, and near misses of them.
    pub fn some_traces(&self, steering: &[Vec<u8>]) -> Vec<Vec<&'static str>> {
        let mut traces = Vec::new();
        for choices in steering {
            let (mut marking, mut trace) = (self.tokens.clone(), Vec::new());
            for &choice in choices {
                let mut enabled = self.enabled(&marking);
                if enabled.is_empty() || trace.len() == 6 {
                    break;
                }
                let (transition, next) = enabled.swap_remove(usize::from(choice) % enabled.len());
                trace.extend(transition.label);
                marking = next;
            }
            let mut near = trace.clone();
            match (usize::from(choices[0]) % near.len().max(1), choices[1] % 2) {
                (at @ 1.., 0) => near.swap(at - 1, at),
                (at, _) => near.truncate(at),
            }
            traces.extend([trace, near]);
        }
        traces.sort();
        traces.dedup();
        traces
    }
}

pub fn steering(runs: usize) -> impl Strategy<Value = Vec<Vec<u8>>> {
    prop::collection::vec(prop::collection::vec(any::<u8>(), 60), runs)
}
