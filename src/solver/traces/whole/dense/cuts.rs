//! Where to cut each variant into a prefix and a suffix, so that the two trees are small together.
//!
//! Each node of a tree takes one sweep, however many variants pass through it. So the variants take turns
//! to move their cut to where they share the most nodes with the others.

use rustc_hash::FxHashMap;

use super::program::SweepDirection;
use crate::run::{Meter, Result};
use crate::solver::traces::Question;

/// Rounds in which each variant moves its cut to where the others have left it the least to do.
const ROUNDS: usize = 3;

/// Far less than any sweep costs, so that it only decides between equal cuts.
const TIE_BREAK: f64 = 1e-9;

/// The cost of finding a node's child, in the meter's operations.
const LOOKUP_COST: usize = 20;

/// Numbers the nodes of a trie as they come. Most have one child, which is found without hashing.
struct Numbering {
    /// By node, a symbol and the child for it.
    first_children: Vec<Option<(u32, u32)>>,
    other_children: FxHashMap<(u32, u32), u32>,
}

impl Numbering {
    fn new() -> Self {
        Self { first_children: vec![None], other_children: FxHashMap::default() }
    }

    fn len(&self) -> usize {
        self.first_children.len()
    }

    #[inline]
    fn child(&mut self, parent: u32, symbol: u32) -> u32 {
        let fresh = self.len() as u32;
        let child = match *self.first_children[parent as usize].get_or_insert((symbol, fresh)) {
            (first_symbol, first) if first_symbol == symbol => first,
            _ => *self.other_children.entry((parent, symbol)).or_insert(fresh),
        };
        if child == fresh {
            self.first_children.push(None);
        }
        child
    }
}

/// A trie of traces that have a boundary symbol at both ends, read from one end.
pub(super) struct Trie {
    /// Node 0 is the boundary that reading starts from.
    pub nodes: Vec<TrieNode>,
}

#[derive(Default)]
pub(super) struct TrieNode {
    pub symbol: u32,
    pub children: Vec<u32>,
    /// The variants that are cut here, by their index among those given.
    pub cuts: Vec<u32>,
    /// The longest path down from here.
    pub height: u32,
}

pub(super) struct Cuts {
    /// By variant.
    taken: Vec<Taken>,
    /// Of both trees together.
    pub sweeps: usize,
}

impl Trie {
    /// Each node with children takes one sweep.
    pub fn sweeps(&self) -> usize {
        self.nodes.iter().filter(|node| !node.children.is_empty()).count()
    }

    fn new(
        paths: impl Iterator<Item = impl Iterator<Item = u32>>,
        boundary: u32,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let mut nodes = vec![TrieNode { symbol: boundary, ..TrieNode::default() }];
        let mut numbering = Numbering::new();
        for (index, path) in (0..).zip(paths) {
            let mut at = 0;
            for symbol in path {
                meter.tick(LOOKUP_COST)?;
                let parent = at;
                at = numbering.child(parent, symbol);
                if at as usize == nodes.len() {
                    nodes[parent as usize].children.push(at);
                    nodes.push(TrieNode { symbol, ..TrieNode::default() });
                }
            }
            nodes[at as usize].cuts.push(index);
        }
        for index in (0..nodes.len()).rev() {
            let below = nodes[index].children.iter().map(|&child| nodes[child as usize].height + 1);
            nodes[index].height = below.max().unwrap_or(0);
        }
        Ok(Self { nodes })
    }
}

/// The sweeps that each variant would take from one end, with how many variants take each.
struct SweepUsers {
    sweeps: Vec<Vec<u32>>,
    users: Vec<u32>,
}

impl SweepUsers {
    fn new(
        traces: impl Iterator<Item = impl Iterator<Item = u32>>,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let mut numbering = Numbering::new();
        let mut child = |parent: &mut u32, activity: u32| {
            *parent = numbering.child(*parent, activity);
            Some(*parent)
        };
        let mut sweeps: Vec<Vec<u32>> = Vec::new();
        for trace in traces {
            let own: Vec<u32> = [0].into_iter().chain(trace.scan(0, &mut child)).collect();
            meter.tick(LOOKUP_COST * own.len())?;
            sweeps.push(own);
        }
        let mut users = vec![0; numbering.len()];
        sweeps.iter().flatten().for_each(|&sweep| users[sweep as usize] += 1);
        Ok(Self { sweeps, users })
    }

    fn change(&mut self, variant: usize, count: usize, by: i32) {
        for &sweep in &self.sweeps[variant][..count] {
            self.users[sweep as usize] = self.users[sweep as usize].wrapping_add_signed(by);
        }
    }

    /// What the first 0, 1, 2, ... sweeps of a variant cost it. The more users, the less each.
    fn shares(&self, variant: usize, totals: &mut Vec<f64>) {
        let mut total = 0.0;
        totals.clear();
        totals.push(total);
        totals.extend(self.sweeps[variant].iter().map(|&sweep| {
            let users = f64::from(self.users[sweep as usize] + 1);
            total += 1.0 / (users * users);
            total
        }));
    }
}

/// The number of sweeps from the front that costs least. Among equal cuts, the middle one keeps both
/// trees shallow.
fn cheapest_cut(from_front: &[f64], from_back: &[f64]) -> usize {
    let total = from_front.len() - 1;
    let (mut cheapest, mut least_cost) = (0, f64::INFINITY);
    for (cut, (front, back)) in from_front.iter().zip(from_back.iter().rev()).enumerate() {
        let cost = front + back + TIE_BREAK * f64::from((2 * cut).abs_diff(total) as u32);
        if cost < least_cost {
            (cheapest, least_cost) = (cut, cost);
        }
    }
    cheapest
}

/// How many sweeps a variant takes from each end.
struct Taken {
    front: usize,
    back: usize,
}

impl Cuts {
    pub fn new(variants: &[usize], question: &Question<'_>, meter: &Meter<'_>) -> Result<Self> {
        let traces = || variants.iter().map(|&variant| question.trace(variant));
        let mut front = SweepUsers::new(traces(), meter)?;
        let mut back = SweepUsers::new(traces().map(Iterator::rev), meter)?;
        let all = |sweeps: usize| Taken { front: sweeps, back: sweeps };
        let mut taken: Vec<Taken> = traces().map(|trace| all(trace.len() + 1)).collect();
        let (mut from_front, mut from_back) = (Vec::new(), Vec::new());
        for variant in (0..ROUNDS).flat_map(|_| 0..variants.len()) {
            let total = front.sweeps[variant].len();
            meter.tick(LOOKUP_COST * total)?;
            front.change(variant, taken[variant].front, -1);
            back.change(variant, taken[variant].back, -1);
            front.shares(variant, &mut from_front);
            back.shares(variant, &mut from_back);
            let cut = cheapest_cut(&from_front, &from_back);
            taken[variant] = Taken { front: cut, back: total - cut };
            front.change(variant, cut, 1);
            back.change(variant, total - cut, 1);
        }
        let sweeps = front.users.iter().chain(&back.users).filter(|&&users| users > 0).count();
        Ok(Self { taken, sweeps })
    }

    /// That of the prefixes is swept forwards, and that of the suffixes backwards.
    pub fn tree(
        &self,
        direction: SweepDirection,
        variants: &[usize],
        question: &Question<'_>,
        meter: &Meter<'_>,
    ) -> Result<Trie> {
        let boundary = question.unknown;
        let both = variants.iter().map(|&variant| question.trace(variant)).zip(&self.taken);
        match direction {
            SweepDirection::Forwards => Trie::new(
                both.map(|(trace, taken)| trace.chain([boundary]).take(taken.front)),
                boundary,
                meter,
            ),
            SweepDirection::Backwards => Trie::new(
                both.map(|(trace, taken)| trace.rev().chain([boundary]).take(taken.back)),
                boundary,
                meter,
            ),
        }
    }
}
