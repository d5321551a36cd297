//! One trip down the prefix tree that drops mass below a threshold and keeps count of it.

use crate::model::{Log, Node, PrefixTree, sum};
use crate::run::{GaveUp, Meter, Result, unless_limited};
use crate::solver::chain::{Chain, LazyChain, Move};
use crate::solver::scalar::{Rescaling, Rounded, Scalar, Wide};
use crate::solver::silent::{LEAST_MASS, Spreader};
use crate::solver::traces::knowledge::Finding;
use crate::solver::traces::{FollowedNet, ReducedEvent};

/// The cost of handing a mass to the next node, in the meter's operations.
const ARRIVAL_COST: usize = 60;
/// And that of visiting a node at all.
const NODE_COST: usize = 240;
/// A mass that is handed on, with a node of its own at worst.
const BYTES_PER_ARRIVAL: usize = 128;

#[derive(Clone, Copy, Debug)]
pub(super) enum Threshold {
    Absolute(f64),
    /// A part of the mass after each prefix, so that even an unlikely trace is followed to its end.
    Relative(f64),
}

/// A node of the prefix tree with the masses after its prefix, times 2^`scale`.
struct BoundedNode {
    node: Node,
    masses: Vec<(u32, f64)>,
    scale: i64,
    roundings: u64,
    dropped: Wide,
}

pub(super) struct ThresholdPass<'a> {
    followed: &'a FollowedNet<'a>,
    paths: &'a Log,
    tree: &'a PrefixTree,
    threshold: Threshold,
    /// For each position, the number of paths before it that are still asked for.
    open_before: Vec<usize>,
    /// By path, for those that were asked for.
    pub findings: Vec<Option<Finding>>,
    /// An upper bound on all mass that was dropped.
    pub dropped: Wide,
    /// A limit after which all mass was dropped.
    pub stopped: Option<GaveUp>,
    pending: Vec<BoundedNode>,
    pending_entries: usize,
    is_wanted: Vec<bool>,
}

impl<'a> ThresholdPass<'a> {
    pub fn run(
        followed: &'a FollowedNet<'a>,
        paths: &'a Log,
        is_open: impl Fn(usize) -> bool,
        threshold: Threshold,
        spreader: &mut Spreader<LazyChain<'_>>,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let tree = paths.prefix_tree(meter)?;
        let mut open_before = vec![0];
        for position in 0..tree.len() {
            open_before.push(open_before[position] + usize::from(is_open(tree.variant(position))));
        }
        let mut pass = Self {
            followed,
            paths,
            tree,
            threshold,
            open_before,
            findings: vec![None; tree.len()],
            dropped: Wide::ZERO,
            stopped: None,
            pending: Vec::new(),
            pending_entries: 0,
            is_wanted: vec![false; followed.activities + 1],
        };
        let (_, first_symbols) = pass.open_branches(tree.root());
        for (symbol, node) in first_symbols {
            let start = followed.arrive(spreader.source.chain, Chain::INITIAL, symbol);
            let masses = start.map(|state| (state, 1.0)).into_iter().collect();
            pass.add(BoundedNode { node, masses, scale: 0, roundings: 0, dropped: Wide::ZERO });
        }
        while let Some(pending) = pass.pending.pop() {
            pass.pending_entries -= pending.masses.len();
            pass.visit_or_drop(&pending, spreader, meter)?;
        }
        Ok(pass)
    }

    fn visit_or_drop(
        &mut self,
        pending: &BoundedNode,
        spreader: &mut Spreader<LazyChain<'_>>,
        meter: &Meter<'_>,
    ) -> Result<()> {
        let mass = sum(pending.masses.iter().map(|&(_, mass)| mass.max(LEAST_MASS)));
        let threshold = match self.threshold {
            Threshold::Absolute(least) => Wide::new(least).scaled(-pending.scale).to_f64(),
            Threshold::Relative(part) => part * mass,
        };
        if mass > 0.0 && mass >= threshold && self.stopped.is_none() {
            let held = size_of::<(u32, f64)>() * self.pending_entries;
            let visited = meter.holding(held, || self.visit(pending, threshold, spreader, meter));
            let Err(limit) = unless_limited(visited)? else { return Ok(()) };
            self.stopped = Some(limit);
        }
        let dropped = self.drop_mass(mass, pending.roundings + 2, pending);
        for position in pending.node.start..pending.node.end {
            self.record(position, Finding { arrived: Rounded::ZERO, dropped });
        }
        Ok(())
    }

    /// Records nothing if it fails.
    fn visit(
        &mut self,
        pending: &BoundedNode,
        threshold: f64,
        spreader: &mut Spreader<LazyChain<'_>>,
        meter: &Meter<'_>,
    ) -> Result<()> {
        meter.check_memory(spreader.bytes())?;
        let (ending, children) = self.open_branches(pending.node);
        let activities = || children.iter().map(|(symbol, _)| symbol.activity as usize);
        activities().for_each(|activity| self.is_wanted[activity] = true);
        let wanted = |activity: u32| self.is_wanted[activity as usize];
        spreader.start(&pending.masses);
        let pushed = spreader.proceed(threshold, &wanted, meter);
        let spread = pushed.and_then(|()| spreader.result(&wanted, meter));
        activities().for_each(|activity| self.is_wanted[activity] = false);
        let mut spread = spread?;
        spread.visible.sort_by_key(|(step, _)| step.activity);
        let taken = |symbol: ReducedEvent| showing(&spread.visible, symbol.activity);
        let arrivals: usize = children.iter().map(|&(symbol, _)| taken(symbol).len()).sum();
        meter.spend(NODE_COST + ARRIVAL_COST * arrivals)?;
        meter.check_memory(spreader.bytes() + BYTES_PER_ARRIVAL * arrivals)?;

        let roundings = pending.roundings + spread.roundings;
        let dropped = self.drop_mass(spread.dropped, roundings, pending);
        if ending.is_some() {
            let ended = Wide::new(sum(spread.ended.iter().map(|&(_, mass)| mass)));
            let arrived = Rounded { value: ended.scaled(pending.scale), roundings: roundings + 2 };
            self.record(pending.node.start, Finding { arrived, dropped });
        }
        for &(symbol, node) in &children {
            let arrive = |&(step, mass): &(Move, f64)| {
                Some((self.followed.arrive(spreader.source.chain, step.target, symbol)?, mass))
            };
            let masses = taken(symbol).iter().filter_map(arrive).collect();
            self.add(BoundedNode { node, masses, scale: pending.scale, roundings, dropped });
        }
        Ok(())
    }

    /// Counts mass as dropped at a node, and returns all that was dropped on the way there.
    fn drop_mass(&mut self, mass: f64, roundings: u64, at: &BoundedNode) -> Wide {
        let own = Rounded { value: Wide::new(mass).scaled(at.scale), roundings }.upper();
        let add = |sum: Wide| Rounded { value: sum + own, roundings: 1 }.upper();
        self.dropped = add(self.dropped);
        add(at.dropped)
    }

    fn add(&mut self, mut pending: BoundedNode) {
        let largest = pending.masses.iter().map(|&(_, mass)| mass).fold(0.0, f64::max);
        // A mass below `LEAST_MASS` may have lost digits, and is dropped for that. Scaling it up would hide it.
        if largest > 0.0 && pending.masses.iter().all(|&(_, mass)| mass >= LEAST_MASS) {
            let Rescaling { factor, exponent } = Rescaling::to_exponent(0, Wide::new(largest));
            pending.masses.iter_mut().for_each(|(_, mass)| *mass *= factor);
            pending.scale += exponent;
        }
        self.pending_entries += pending.masses.len();
        self.pending.push(pending);
    }

    fn record(&mut self, position: usize, finding: Finding) {
        if self.open_before[position + 1] > self.open_before[position] {
            self.findings[self.tree.variant(position)] = Some(finding);
        }
    }

    /// The path that ends at a node, and the children that have a path which is asked for.
    fn open_branches(&self, node: Node) -> (Option<usize>, Vec<(ReducedEvent, Node)>) {
        let (ending, children) = self.tree.branches(self.paths, node);
        let is_open = |node: Node| self.open_before[node.end] > self.open_before[node.start];
        let open = children.into_iter().filter(|&(_, node)| is_open(node));
        (ending, open.map(|(id, node)| (self.followed.symbols[id as usize], node)).collect())
    }
}

/// The moves with one activity, among moves that are sorted by it.
fn showing(moves: &[(Move, f64)], activity: u32) -> &[(Move, f64)] {
    let start = moves.partition_point(|(step, _)| step.activity < activity);
    &moves[start..moves.partition_point(|(step, _)| step.activity <= activity)]
}
