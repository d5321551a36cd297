//! For a net whose markings can all be listed, and where a good part of them follow each prefix.
//!
//! Each event of a trace then costs a sweep over that part, so what counts is the number of sweeps. A tree
//! of prefixes saves those that variants share at their start, but they share as many at their end. So
//! each variant is cut in two ([`cuts`]):
//!
//! - The **masses** after its prefix come from sweeping forwards, down a tree of prefixes.
//! - The **values** before its suffix come from sweeping backwards, down a tree of suffixes. A marking's
//!   value is the probability of showing that suffix from there and then ending.
//!
//! The variant's probability is the dot product of the two. All sweeps in one direction run the same
//! [`program`] of multiply-adds, eight vectors at a time.

mod cuts;
mod frontier;
mod kernel;
mod program;
mod regions;
mod traversal;
mod tree_sweeps;
mod vector;
mod visible_moves;

use self::cuts::{Cuts, Trie};
use self::kernel::DenseKernel;
use self::program::{SweepDirection, SweepProgram};
use self::regions::Regions;
use self::traversal::TreeTraversal;
use self::tree_sweeps::TreeSweeps;
use self::vector::{DotProduct, Rounding};
use self::visible_moves::{VisibleMoves, visible_moves};
use crate::run::{Error, Meter, Method, Registers, Result, Workers, counted};
use crate::solver::chain::Graph;
use crate::solver::scalar::{Scalar, Wide, power_of_two};
use crate::solver::silent::Closure;
use crate::solver::simd::{LANES, Lanes};
use crate::solver::traces::Question;

// With weights at most this far apart, and a sweep that multiplies no mass by more than this, what
// underflows is nothing next to the kernel's floor, and no reached marking is left at zero.
const LEAST_WEIGHT_RATIO: f64 = power_of_two(-200);
const MOST_GAIN: f64 = power_of_two(150);
/// A lower and an upper bound this close differ only by rounding.
const SAME_DIGITS: f64 = 1.0 + 4.0 * f64::EPSILON;
/// For the nodes of both trees, and the tables that choose the cuts.
const BYTES_PER_EVENT: usize = 200;
/// The part of the free memory that goes to excerpts of the programs.
const EXCERPT_SHARE: usize = 16;
/// Less work than this is done before a thread has started.
const COST_WORTH_THREADS: usize = 1_000_000;
/// For an edge's terms in the programs of both directions, and a state's slots and lanes.
const BYTES_PER_EDGE: usize = 48;
const BYTES_PER_STATE: usize = 256;
/// The part of the free memory that the threads' lanes may take.
const KERNEL_SHARE: usize = 4;

/// Everything that does not depend on the weights.
pub(super) struct Dense {
    forwards: SweepProgram,
    backwards: SweepProgram,
    visible_moves: Vec<VisibleMoves>,
    groups: Vec<VariantGroup>,
}

/// As many variants as there is memory to hold a vector for.
struct VariantGroup {
    variants: Vec<usize>,
    prefixes: TreeWithRegions,
    suffixes: TreeWithRegions,
}

struct TreeWithRegions {
    tree: Trie,
    regions: Regions,
}

impl VariantGroup {
    fn sweeps(&self) -> usize {
        self.prefixes.tree.sweeps() + self.suffixes.tree.sweeps()
    }
}

impl Dense {
    /// Every marking must be closed, and the net must have every activity of the variants.
    pub fn new(
        closure: &Closure,
        graph: &Graph,
        variants: &[usize],
        question: &Question<'_>,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let events: usize = variants.iter().map(|&variant| question.trace(variant).len() + 1).sum();
        let own_bytes = BYTES_PER_EVENT * events + BYTES_PER_EDGE * closure.targets.len();
        meter.check_memory(2 * (own_bytes + BYTES_PER_STATE * closure.states.len()))?;
        let visible_moves = visible_moves(closure, graph, question.unknown as usize, meter)?;
        let forwards = SweepProgram::new(closure, SweepDirection::Forwards, meter)?;
        let backwards = SweepProgram::new(closure, SweepDirection::Backwards, meter)?;
        let most_moves = visible_moves.iter().map(Vec::len).fold(1, usize::max);
        // Half of the memory is for vectors of doubles. A variant has one at its cut, and may have another
        // on its way there.
        let group_size = (meter.free_bytes() / 2 / (2 * size_of::<f64>() * most_moves)).max(1);
        let spare_bytes =
            meter.free_bytes() / EXCERPT_SHARE / variants.len().div_ceil(group_size).max(1);
        let workers = Workers::default();

        let group = |part: &[usize]| {
            let cuts = Cuts::new(part, question, meter)?;
            let mut threads = vec![(); threads_for(cuts.sweeps, &forwards, meter).min(2)];
            let mut sides = workers.try_map(meter, &mut threads, 2, |(), side, meter| {
                let program = [&forwards, &backwards][side];
                let tree = cuts.tree(program.direction, part, question, meter)?;
                let regions = Regions::new(&tree, program, &visible_moves, spare_bytes, meter)?;
                Ok::<_, Error>(TreeWithRegions { tree, regions })
            })?;
            Ok(VariantGroup {
                variants: part.to_vec(),
                prefixes: sides.remove(0),
                suffixes: sides.remove(0),
            })
        };
        let groups = variants.chunks(group_size).map(group).collect::<Result<_>>()?;
        Ok(Self { forwards, backwards, visible_moves, groups })
    }

    /// Whether doubles are safe with these weights and the closure's coefficients for them.
    pub fn accepts(&self, weights: &[f64], coefficients: &[f64]) -> bool {
        let largest = weights.iter().copied().fold(0.0, f64::max);
        let mut kernel = DenseKernel::new(self.forwards.slots, Registers::Portable);
        kernel.values.fill(Lanes([1.0; LANES]));
        kernel.sweep(&self.forwards, &self.forwards.by_term(coefficients));
        let crossed = self.visible_moves.iter().flatten();
        let most_crossing =
            crossed.map(|step| coefficients[step.edge as usize]).fold(1.0, f64::max);
        weights.iter().all(|&weight| weight / largest >= LEAST_WEIGHT_RATIO)
            && kernel.values.iter().all(|lanes| lanes.0[0] * most_crossing <= MOST_GAIN)
    }

    /// Calls `found` for each variant, with `None` if it needs wide numbers.
    pub fn solve(
        &self,
        coefficients: &[f64],
        meter: &Meter<'_>,
        mut found: impl FnMut(usize, Option<Wide>),
    ) -> Result<()> {
        let states = self.forwards.slots;
        let batch_cost = self.forwards.batch_cost();
        let sweeps: usize = self.groups.iter().map(VariantGroup::sweeps).sum();
        meter.spend_walking(sweeps.div_ceil(LANES) * batch_cost)?;
        let fitting_kernels = meter.free_bytes() / KERNEL_SHARE / (size_of::<Lanes>() * states);
        let threads = threads_for(sweeps, &self.forwards, meter).min(fitting_kernels.max(1));
        let kernel = |_| DenseKernel::new(states, meter.options.tuning.registers);
        let kernels = (0..threads).map(kernel).collect();
        let mut traversal = TreeTraversal { kernels, workers: Workers::default(), done: 0, sweeps };
        for group in &self.groups {
            let sides = [(&group.prefixes, &self.forwards), (&group.suffixes, &self.backwards)];
            let trees = sides.map(|(TreeWithRegions { tree, regions }, program)| {
                TreeSweeps::new(tree, regions, program, &self.visible_moves, coefficients)
            });
            let lower = traversal.meet(&trees, group.variants.len(), Rounding::Down, meter)?;
            let is_promising =
                |own: &DotProduct| matches!(own, DotProduct::Bound(at) if !at.is_zero());
            let mut upper = Vec::new();
            if lower.iter().any(is_promising) {
                meter.spend_walking(group.sweeps().div_ceil(LANES) * batch_cost)?;
                traversal.sweeps += group.sweeps();
                upper = traversal.meet(&trees, group.variants.len(), Rounding::Up, meter)?;
            }
            for (index, &variant) in group.variants.iter().enumerate() {
                found(variant, settle(&lower[index], upper.get(index)));
            }
        }
        let done: u64 = traversal.kernels.iter().map(|kernel| kernel.multiply_adds).sum();
        let excerpts = counted(self.excerpts(), "excerpt", "excerpts");
        log::debug!("{} dense sweeps with {excerpts} took {done} multiply-adds", traversal.sweeps);
        Ok(())
    }

    pub fn excerpts(&self) -> usize {
        let sides = self.groups.iter().flat_map(|group| [&group.prefixes, &group.suffixes]);
        sides.map(|side| side.regions.excerpts.len()).sum()
    }
}

fn threads_for(sweeps: usize, program: &SweepProgram, meter: &Meter<'_>) -> usize {
    let is_forced = meter.options.tuning.method == Method::Dense;
    let is_worth_threads = sweeps / LANES * program.batch_cost() > COST_WORTH_THREADS;
    if is_worth_threads || is_forced { Workers::thread_count(&meter.options) } else { 1 }
}

fn settle(lower: &DotProduct, upper: Option<&DotProduct>) -> Option<Wide> {
    match (lower, upper) {
        (&DotProduct::Exact(value), _) => Some(value),
        (
            &DotProduct::Bound(lower),
            Some(&(DotProduct::Bound(upper) | DotProduct::Exact(upper))),
        ) => (upper <= lower * Wide::new(SAME_DIGITS)).then_some(lower),
        _ => None,
    }
}
