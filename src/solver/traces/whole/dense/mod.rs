//! For a net whose markings can all be listed, and a good part of them follow each prefix.
//!
//! Every step is then a sweep of such a part, so what counts is their number. Masses go
//! forwards down a tree of prefixes and values backwards down a tree of suffixes, and each variant
//! is a dot product where the two meet.
//!
//! A vector keeps one exponent. If its entries drift too far apart for that, only the variants
//! that depend on the tiny ones are left to wide numbers.

mod crossing;
mod cuts;
mod descent;
mod kernel;
mod program;
mod regions;
mod tree_sweeps;
mod vector;

use self::crossing::{Crossing, crossings};
use self::cuts::{Cuts, Tree};
use self::descent::Descent;
use self::kernel::Kernel;
use self::program::{Direction, Program};
use self::regions::Regions;
use self::tree_sweeps::Stage;
use self::vector::{Product, Rounding};
use crate::run::{Meter, Method, Result, Workers, counted};
use crate::solver::chain::Graph;
use crate::solver::scalar::{Scalar, Wide, power_of_two};
use crate::solver::silent::Closure;
use crate::solver::simd::{LANES, Lanes};
use crate::solver::traces::Question;

// With weights at most this far apart, and a sweep that multiplies no mass by more than this, what
// underflows is nothing next to the kernel's floor, and no reached marking is left at zero.
const LEAST_WEIGHT_RATIO: f64 = power_of_two(-200);
const MOST_GAIN: f64 = power_of_two(150);
const SAME_DIGITS: f64 = 1.0 + 4.0 * f64::EPSILON;
const BYTES_PER_EVENT: usize = 200;
/// Less is done before a thread has started.
const COST_WORTH_THREADS: usize = 1_000_000;

/// Everything that does not depend on the weights.
pub(super) struct Dense {
    forwards: Program,
    backwards: Program,
    crossings: Vec<Crossing>,
    groups: Vec<Group>,
}

/// As many variants as there is memory to hold a vector for.
struct Group {
    variants: Vec<usize>,
    prefixes: Side,
    suffixes: Side,
}

struct Side {
    tree: Tree,
    regions: Regions,
}

impl Group {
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
        let own_bytes = BYTES_PER_EVENT * events + 48 * closure.targets.len();
        meter.check_memory(2 * (own_bytes + 256 * closure.states.len()))?;
        let crossings = crossings(closure, graph, question.unknown as usize, meter)?;
        let forwards = Program::new(closure, Direction::Forwards, meter)?;
        let backwards = Program::new(closure, Direction::Backwards, meter)?;
        let most_moves = crossings.iter().map(Vec::len).fold(1, usize::max);
        // A variant has a vector at its cut, and may have one on its way there.
        let group_size = (meter.free_bytes() / 2 / (2 * 8 * most_moves)).max(1);
        let room = meter.free_bytes() / 16 / variants.len().div_ceil(group_size).max(1);
        let workers = Workers::default();

        let group = |part: &[usize]| {
            let Cuts { prefixes, suffixes } = Cuts::new(part, question, meter)?;
            let sweeps = prefixes.sweeps() + suffixes.sweeps();
            let mut threads = vec![(); threads_for(sweeps, &forwards, meter).min(2)];
            let sides = [(&prefixes, &forwards), (&suffixes, &backwards)];
            let mut regions = workers.try_map(meter, &mut threads, 2, |(), side, meter| {
                let (tree, program) = sides[side];
                Regions::new(tree, program, &crossings, room, meter)
            })?;
            let prefixes = Side { tree: prefixes, regions: regions.remove(0) };
            let suffixes = Side { tree: suffixes, regions: regions.remove(0) };
            Ok(Group { variants: part.to_vec(), prefixes, suffixes })
        };
        let groups = variants.chunks(group_size).map(group).collect::<Result<_>>()?;
        Ok(Self { forwards, backwards, crossings, groups })
    }

    /// Whether doubles are safe with these weights and the closure's coefficients for them.
    pub fn accepts(&self, weights: &[f64], coefficients: &[f64]) -> bool {
        let largest = weights.iter().copied().fold(0.0, f64::max);
        let mut kernel = Kernel::new(self.forwards.slots, true);
        kernel.values.fill(Lanes([1.0; LANES]));
        kernel.sweep(&self.forwards, &self.forwards.by_term(coefficients));
        let crossed = self.crossings.iter().flatten();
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
        let sweeps: usize = self.groups.iter().map(Group::sweeps).sum();
        meter.spend_walking(sweeps.div_ceil(LANES) * batch_cost)?;
        let room_for_kernels = meter.free_bytes() / 4 / (size_of::<Lanes>() * states);
        let threads = threads_for(sweeps, &self.forwards, meter).min(room_for_kernels.max(1));
        let kernel = |_| Kernel::new(states, meter.options.tuning.portable_kernels);
        let kernels = (0..threads).map(kernel).collect();
        let mut descent = Descent { kernels, workers: Workers::default(), done: 0, sweeps };
        for group in &self.groups {
            let sides = [(&group.prefixes, &self.forwards), (&group.suffixes, &self.backwards)];
            let stages = sides.map(|(Side { tree, regions }, program)| {
                Stage::new(tree, regions, program, &self.crossings, coefficients)
            });
            let lower = descent.meet(&stages, group.variants.len(), Rounding::Down, meter)?;
            let is_promising = |own: &Product| matches!(own, Product::Bound(at) if !at.is_zero());
            let mut upper = Vec::new();
            if lower.iter().any(is_promising) {
                meter.spend_walking(group.sweeps().div_ceil(LANES) * batch_cost)?;
                descent.sweeps += group.sweeps();
                upper = descent.meet(&stages, group.variants.len(), Rounding::Up, meter)?;
            }
            for (index, &variant) in group.variants.iter().enumerate() {
                found(variant, settle(&lower[index], upper.get(index)));
            }
        }
        let done: u64 = descent.kernels.iter().map(|kernel| kernel.multiply_adds).sum();
        let excerpts = counted(self.excerpts(), "excerpt", "excerpts");
        log::debug!("{} dense sweeps with {excerpts} took {done} multiply-adds", descent.sweeps);
        Ok(())
    }

    pub fn excerpts(&self) -> usize {
        let sides = self.groups.iter().flat_map(|group| [&group.prefixes, &group.suffixes]);
        sides.map(|side| side.regions.excerpts.len()).sum()
    }
}

fn threads_for(sweeps: usize, program: &Program, meter: &Meter<'_>) -> usize {
    let is_forced = meter.options.tuning.method == Method::Dense;
    let is_worth_threads = sweeps / LANES * program.batch_cost() > COST_WORTH_THREADS;
    if is_worth_threads || is_forced { Workers::thread_count(&meter.options) } else { 1 }
}

fn settle(lower: &Product, upper: Option<&Product>) -> Option<Wide> {
    match (lower, upper) {
        (&Product::Exact(value), _) => Some(value),
        (&Product::Bound(lower), Some(&(Product::Bound(upper) | Product::Exact(upper)))) => {
            (upper <= lower * Wide::new(SAME_DIGITS)).then_some(lower)
        }
        _ => None,
    }
}
