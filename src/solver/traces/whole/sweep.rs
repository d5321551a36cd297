//! Takes subtrees of the prefix tree through sets of markings that are too large to cache.
//!
//! Nodes go in waves. Within a wave the chain is frozen, so batches of nodes run on threads.
//! Between waves the calling thread explores the markings that were reached. A wave's size does not
//! depend on the number of threads, so neither does any result.

use super::sweep_kernel::{SweepInput, SweepKernel, SweepOutput};
use crate::model::Node;
use crate::run::{Meter, Phase, Workers, cost};
use crate::solver::chain::Explore;
use crate::solver::scalar::{Halt, Scalar, Wide};
use crate::solver::silent::Closure;
use crate::solver::silent::Coefficients;
use crate::solver::simd::LANES;
use crate::solver::traces::question::{Question, Values};

/// Enough for every thread to have one, and few enough to bound the vectors held.
const BATCHES_PER_WAVE: usize = 16;
/// Smaller closures are swept in less time than it takes to wake a thread.
const EDGES_WORTH_THREADS: usize = 20_000;
/// The parts of the free memory for the threads' lanes, and for the vectors that a wave makes.
const KERNEL_SHARE: usize = 4;
const VECTOR_SHARE: usize = 2;

/// A node of the prefix tree, with the masses after its prefix, times 2^`scale`.
pub(crate) struct PendingNode<S> {
    pub node: Node,
    pub masses: Vec<(u32, S)>,
    pub scale: i64,
}

impl<S> PendingNode<S> {
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.masses[..])
    }
}

/// What one batch found.
struct BatchOutput<S> {
    /// Variants with their probabilities, or with none if they are out of range.
    ended: Vec<(usize, Option<Wide>)>,
    below: Vec<PendingNode<S>>,
    work: usize,
}

pub(crate) struct Sweeper<'a, S> {
    pub question: Question<'a>,
    pub closure: &'a mut Closure,
    pub coefficients: &'a mut Coefficients<S>,
    pub source: &'a mut dyn Explore,
    pub workers: &'a Workers,
}

impl<S: Scalar> Sweeper<'_, S> {
    /// Fills in `probabilities` for the variants under the pending nodes.
    pub fn run(
        &mut self,
        mut pending: Vec<PendingNode<S>>,
        probabilities: &mut Values,
        meter: &Meter<'_>,
    ) -> Result<(), Halt> {
        let (mut kernels, mut wave_size) = (Vec::new(), BATCHES_PER_WAVE * LANES);
        let variants = |nodes: &[PendingNode<S>]| {
            nodes.iter().map(|p| p.node.end - p.node.start).sum::<usize>()
        };
        let bytes = |nodes: &[PendingNode<S>]| nodes.iter().map(PendingNode::bytes).sum::<usize>();
        let (mut open_variants, mut pending_bytes) = (variants(&pending), bytes(&pending));
        if open_variants > 0 {
            log::debug!("sweeping {open_variants} variants");
        }
        while !pending.is_empty() {
            meter.report(
                Phase::Solving,
                Some(1.0 - open_variants as f64 / probabilities.found.len() as f64),
            );
            let wave = pending.split_off(pending.len().saturating_sub(wave_size));
            meter.holding(pending_bytes, || self.explore(&wave, meter))?;
            let found =
                match meter.holding(pending_bytes, || self.run_wave(&wave, &mut kernels, meter)) {
                    // Fewer nodes at once have fewer vectors to hold.
                    Err(Halt::Failed(error)) if error.is_limit() && wave.len() > 1 => {
                        wave_size = wave.len() / 2;
                        kernels.clear();
                        pending.extend(wave);
                        continue;
                    }
                    found => found?,
                };
            for BatchOutput { ended, below, work } in found {
                meter.spend_walking(work)?;
                for (variant, probability) in ended {
                    probabilities.set(variant, probability);
                }
                open_variants += variants(&below);
                pending_bytes += bytes(&below);
                pending.extend(below);
            }
            open_variants -= variants(&wave);
            pending_bytes -= bytes(&wave);
        }
        Ok(())
    }

    fn explore(&mut self, wave: &[PendingNode<S>], meter: &Meter<'_>) -> Result<(), Halt> {
        for node in wave {
            meter.tick(cost::COPY * node.masses.len())?;
            for &(marking, _) in &node.masses {
                self.closure.close(marking, self.source, meter)?;
            }
        }
        self.coefficients.update(self.closure, self.source.graph(), meter)
    }

    fn run_wave(
        &self,
        wave: &[PendingNode<S>],
        kernels: &mut Vec<SweepKernel<S>>,
        meter: &Meter<'_>,
    ) -> Result<Vec<BatchOutput<S>>, Halt> {
        let graph = self.source.graph();
        let kernel_bytes = self.closure.states.len() * SweepKernel::<S>::BYTES_PER_STATE;
        let held = self.source.bytes() + self.closure.bytes() + kernel_bytes;
        meter.check_memory(held)?;
        // Of what is free, a quarter goes to further threads and half to the batches' results.
        let free = meter.free_bytes() - held;
        let batches: Vec<&[PendingNode<S>]> = wave.chunks(LANES).collect();
        let threads = if self.closure.targets.len() < EDGES_WORTH_THREADS {
            1
        } else {
            Workers::thread_count(&meter.options).min(1 + free / KERNEL_SHARE / kernel_bytes)
        };
        kernels.resize_with(threads, SweepKernel::new);
        let not_for_one_batch = meter.free_bytes() - free / VECTOR_SHARE / batches.len();

        let input =
            SweepInput { closure: self.closure, graph, coefficients: &self.coefficients.values };
        let question = self.question;
        meter.holding(not_for_one_batch, || {
            self.workers.try_map(meter, kernels, batches.len(), |kernel, index, meter| {
                run_batch(batches[index], &question, &input, kernel, meter)
            })
        })
    }
}

fn run_batch<S: Scalar>(
    batch: &[PendingNode<S>],
    question: &Question<'_>,
    input: &SweepInput<'_, S>,
    kernel: &mut SweepKernel<S>,
    meter: &Meter<'_>,
) -> Result<BatchOutput<S>, Halt> {
    let mut output = SweepOutput::new(question.unknown as usize);
    let (mut endings, mut children) = (Vec::new(), Vec::new());
    for (lane, pending) in batch.iter().enumerate() {
        kernel.load(lane, &pending.masses, input.closure);
        let (ending, branches) = question.tree.branches(question.log, pending.node);
        endings.extend(ending.map(|variant| (lane, variant)));
        for (activity, node) in branches {
            let activity = question.activity_ids[activity as usize];
            if activity != question.unknown {
                output.want(lane, activity);
                children.push((node, pending.scale));
            }
        }
    }
    let work = kernel.sweep(input, &mut output, meter)?;

    let (mut ended, mut below) = (Vec::new(), Vec::new());
    for (lane, variant) in endings {
        if let Some(mass) = output.ended[lane] {
            let scaled = |mass: S| mass.widen().scaled(batch[lane].scale);
            ended.push((variant, mass.checked().ok().map(scaled)));
        }
    }
    for ((node, scale), mut masses) in children.into_iter().zip(output.vectors) {
        match S::rescale(&mut masses, |(_, mass)| mass) {
            Ok(_) if masses.is_empty() => {}
            Ok(exponent) => below.push(PendingNode { node, masses, scale: scale + exponent }),
            Err(_) => {
                let variants = (node.start..node.end).map(|at| question.tree.variant(at));
                ended.extend(variants.map(|variant| (variant, None)));
            }
        }
    }
    Ok(BatchOutput { ended, below, work })
}
