//! Takes variants, in prefix tree order, through cached steps. This is the hot loop on most nets.

use super::step_compiler::StepOperation;
use super::steps::{CachedStep, EMPTY, StepCache};
use crate::run::{Meter, cost};
use crate::solver::chain::END;
use crate::solver::scalar::{Halt, Scalar, Wide};
use crate::solver::traces::question::Question;

/// Each step writes its frame above the last. Once the current one is this far above the frames that
/// later variants need, it is moved back down, so that a long trace stays in the nearest cache.
const DRIFT: usize = 1024;
/// Work is reported in pieces of this size, since reporting each step would cost as much as the step.
const WORK_PER_TICK: usize = 1 << 16;

/// The masses after a prefix: those on the stack at `offset`, times 2^`scale`.
#[derive(Clone, Copy)]
struct StepFrame {
    offset: usize,
    size: usize,
    set: u32,
    scale: i64,
}

pub(crate) enum StepsResult {
    Probability(Wide),
    /// The cache lacks the next step. Add it and call again, or go on to another variant.
    Missing {
        set: u32,
        activity: u32,
    },
}

/// The length of the prefix that was walked, and the masses after it, times 2^`scale`.
pub(crate) struct WalkedPrefix<'a, S> {
    pub depth: usize,
    pub masses: &'a [S],
    pub scale: i64,
}

pub(crate) struct StepWalker<S> {
    stack: Vec<S>,
    /// The frame after each prefix that a later variant shares.
    shared: Vec<StepFrame>,
    current: StepFrame,
    depth: usize,
}

impl<S: Scalar> StepWalker<S> {
    pub fn new(initial_set: u32) -> Self {
        let root = StepFrame { offset: 0, size: 1, set: initial_set, scale: 0 };
        Self { stack: vec![S::ZERO, S::ONE], shared: vec![root], current: root, depth: 0 }
    }

    /// Goes back to a prefix of at most this length.
    #[inline]
    pub fn rewind(&mut self, depth: usize) {
        self.shared.truncate(depth + 1);
        self.depth = self.shared.len() - 1;
        self.current = self.shared[self.depth];
    }

    pub fn reached(&self) -> WalkedPrefix<'_, S> {
        let StepFrame { offset, size, scale, .. } = self.current;
        WalkedPrefix { depth: self.depth, masses: &self.stack[offset + 1..][..size], scale }
    }

    /// Continues along the variant at `position`, which starts with the prefix walked so far.
    #[inline]
    pub fn walk(
        &mut self,
        question: &Question<'_>,
        position: usize,
        steps: &StepCache,
        coefficients: &[S],
        meter: &Meter<'_>,
    ) -> Result<StepsResult, Halt> {
        let trace = question.log.trace(question.tree.variant(position));
        let keep = question.tree.shared(position + 1);
        self.walk_trace(trace, question.activity_ids, keep, steps, coefficients, meter)
    }

    /// Each event is an index into `activity_ids`. The frames of the first `keep` events are kept.
    pub fn walk_trace(
        &mut self,
        trace: &[u32],
        activity_ids: &[u32],
        keep: usize,
        steps: &StepCache,
        coefficients: &[S],
        meter: &Meter<'_>,
    ) -> Result<StepsResult, Halt> {
        // Local copies stay in registers.
        let (mut frame, mut depth, mut work) = (self.current, self.depth, 0);
        let walked = loop {
            if frame.set == EMPTY {
                break StepsResult::Probability(Wide::ZERO);
            }
            let activity = trace.get(depth).map_or(END, |&id| activity_ids[id as usize]);
            let Some(step) = steps.get(frame.set, activity) else {
                break StepsResult::Missing { set: frame.set, activity };
            };
            let operations = steps.operations(step);
            work += cost::FOLLOW + operations.len();
            if work > WORK_PER_TICK {
                meter.tick(std::mem::take(&mut work))?;
            }
            if let [only] = operations
                && depth > keep
                && activity != END
            {
                // The commonest step by far. No other variant needs this frame, so it is reused.
                let source = self.stack[frame.offset + usize::from(only.from)];
                let mut mass = [source * coefficients[only.edge as usize]];
                frame.scale += S::rescale(&mut mass, |mass| mass)?;
                self.stack[frame.offset + 1] = mass[0];
                (frame.size, frame.set, depth) = (1, step.next_set, depth + 1);
                continue;
            }
            let next = self.apply(frame, step, operations, coefficients, meter)?;
            if activity == END {
                let mass =
                    if next.size == 0 { S::ZERO } else { self.stack[next.offset + 1].checked()? };
                break StepsResult::Probability(mass.widen().scaled(next.scale));
            }
            (frame, depth) = (next, depth + 1);
            if depth <= keep {
                self.shared.push(frame);
            } else {
                self.compact(&mut frame);
            }
        };
        (self.current, self.depth) = (frame, depth);
        meter.tick(work)?;
        Ok(walked)
    }

    #[inline(always)]
    fn apply(
        &mut self,
        frame: StepFrame,
        step: &CachedStep,
        operations: &[StepOperation],
        coefficients: &[S],
        meter: &Meter<'_>,
    ) -> Result<StepFrame, Halt> {
        let next_frame = usize::from(step.next_frame);
        let size = usize::from(step.outputs);
        let end = frame.offset + next_frame + 1 + size;
        if self.stack.len() < end {
            self.grow(end, meter)?;
        }
        let slots = &mut self.stack[frame.offset..end];
        for operation in operations {
            let added = slots[usize::from(operation.from)] * coefficients[operation.edge as usize];
            slots[usize::from(operation.to)] = slots[usize::from(operation.base)] + added;
        }
        slots[next_frame] = S::ZERO;
        let scale = frame.scale + S::rescale(&mut slots[next_frame + 1..], |mass| mass)?;
        Ok(StepFrame { offset: frame.offset + next_frame, size, set: step.next_set, scale })
    }

    #[cold]
    fn grow(&mut self, end: usize, meter: &Meter<'_>) -> Result<(), Halt> {
        meter.check_memory(2 * end * size_of::<S>() + size_of_val(&self.shared[..]))?;
        self.stack.resize(2 * end, S::ZERO);
        Ok(())
    }

    #[inline]
    fn compact(&mut self, frame: &mut StepFrame) {
        let kept = self.shared[self.shared.len() - 1];
        let free = kept.offset + 1 + kept.size;
        let StepFrame { offset, size, .. } = *frame;
        if offset > free + DRIFT {
            self.stack.copy_within(offset..=offset + size, free);
            frame.offset = free;
        }
    }
}
