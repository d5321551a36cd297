//! Limited-memory BFGS within a box, as a machine that is told one evaluation at a time.
//!
//! Several climbs share one pass over the tape, each in a lane, so none can own the loop as the
//! optimisers of other crates do. The line search asks only for the weak Wolfe conditions, which
//! also serve near the kinks of uEMSC.

use std::collections::VecDeque;

/// Of one line search. By then a step that is too long has shrunk to a 100,000th.
const MOST_TRIALS: usize = 10;
/// The Wolfe conditions, at their textbook values: a step must gain this part of what the slope promised, and leave at
/// most that part of the slope.
const LEAST_GAIN: f64 = 1e-4;
const MOST_SLOPE_LEFT: f64 = 0.9;
/// What the length is multiplied by while only too short steps are known, and while only too long ones are. Each trial
/// costs a pass over the tape, so these are bolder than doubling and halving.
const GROWTH: f64 = 4.0;
const SHRINKAGE: f64 = 0.3;
/// The most that one step changes a logarithm.
const LONGEST_STEP: f64 = 4.0;

/// A function at a point.
#[derive(Clone, Default)]
pub(super) struct Evaluation {
    pub point: Vec<f64>,
    pub value: f64,
    pub gradient: Vec<f64>,
    /// A rough inverse of the curvature along each axis.
    pub stride: Vec<f64>,
}

#[derive(Clone)]
struct Correction {
    step: Vec<f64>,
    /// By how much the gradient fell.
    fall: Vec<f64>,
    product: f64,
}

/// The latest steps, which tell how the function bends.
#[derive(Clone, Default)]
pub(super) struct Curvature(VecDeque<Correction>);

pub(super) struct Climb {
    /// The point to evaluate next.
    pub trial: Vec<f64>,
    /// No coordinate leaves this distance from 0.
    reach: f64,
    current: Option<Evaluation>,
    corrections: VecDeque<Correction>,
    /// The most corrections that it keeps.
    memory: usize,
    search: LineSearch,
}

#[derive(Default)]
struct LineSearch {
    direction: Vec<f64>,
    length: f64,
    longest: f64,
    too_short: f64,
    too_long: Option<f64>,
    trials: usize,
    /// The last trial that rose enough, but was too short.
    fallback: Option<Evaluation>,
}

pub(super) enum StepOutcome {
    Searching,
    /// A step was taken, with this gain.
    Stepped(f64),
    Stuck,
}

impl Climb {
    pub fn new(mut start: Vec<f64>, reach: f64, memory: usize, known: Curvature) -> Self {
        start.iter_mut().for_each(|coordinate| *coordinate = coordinate.clamp(-reach, reach));
        Self {
            trial: start,
            reach,
            current: None,
            corrections: known.0,
            memory,
            search: LineSearch::default(),
        }
    }

    /// Starts again from where it is, for another function.
    pub fn restart(&mut self) -> Curvature {
        (self.trial, self.current) = (self.position().to_vec(), None);
        Curvature(std::mem::take(&mut self.corrections))
    }

    pub fn position(&self) -> &[f64] {
        self.current.as_ref().map_or(&self.trial, |sample| &sample.point)
    }

    /// Takes the function at `trial`, and sets the next one. An undefined function is `None`.
    pub fn tell(&mut self, sample: Option<Evaluation>) -> StepOutcome {
        let Some(current) = &self.current else {
            return sample
                .map_or(StepOutcome::Stuck, |first| self.set_out_from(first, f64::INFINITY));
        };
        let search = &mut self.search;
        search.trials += 1;
        let step = difference(&self.trial, &current.point);
        let promised = dot(&current.gradient, &step);
        match sample.filter(|sample| sample.value > current.value + LEAST_GAIN * promised.max(0.0))
        {
            None => search.too_long = Some(search.length),
            Some(sample) => {
                let has_flattened = dot(&sample.gradient, &step) < MOST_SLOPE_LEFT * promised;
                if has_flattened || search.length >= search.longest {
                    return self.step_to(sample);
                }
                (search.too_short, search.fallback) = (search.length, Some(sample));
            }
        }
        if search.trials == MOST_TRIALS {
            return match (search.fallback.take(), self.corrections.is_empty()) {
                (Some(sample), _) => self.step_to(sample),
                (None, true) => StepOutcome::Stuck,
                (None, false) => {
                    self.corrections.clear();
                    let again = current.clone();
                    self.set_out_from(again, 0.0)
                }
            };
        }
        search.length = match search.too_long {
            None => (GROWTH * search.length).min(search.longest),
            Some(too_long) if search.too_short == 0.0 => SHRINKAGE * too_long,
            Some(too_long) => (search.too_short + too_long) / 2.0,
        };
        self.aim();
        StepOutcome::Searching
    }

    fn step_to(&mut self, sample: Evaluation) -> StepOutcome {
        let before = self.current.take().unwrap_or_default();
        let step = difference(&sample.point, &before.point);
        let fall = difference(&before.gradient, &sample.gradient);
        let product = dot(&step, &fall);
        if product > 0.0 {
            self.corrections.truncate(self.memory - 1);
            self.corrections.push_front(Correction { step, fall, product });
        }
        let gain = sample.value - before.value;
        self.set_out_from(sample, gain)
    }

    fn set_out_from(&mut self, sample: Evaluation, gain: f64) -> StepOutcome {
        let mut direction = self.direction(&sample);
        if dot(&direction, &sample.gradient) <= 0.0 {
            self.corrections.clear();
            direction = self.direction(&sample);
        }
        let largest = direction.iter().fold(0.0, |most: f64, change| most.max(change.abs()));
        self.current = Some(sample);
        if !largest.is_normal() {
            return StepOutcome::Stuck;
        }
        let longest = LONGEST_STEP / largest;
        self.search =
            LineSearch { direction, length: longest.min(1.0), longest, ..LineSearch::default() };
        self.aim();
        StepOutcome::Stepped(gain)
    }

    /// The two-loop recursion, without the coordinates that press against the box.
    fn direction(&self, sample: &Evaluation) -> Vec<f64> {
        let hold_at_box = |vector: &mut [f64]| {
            for (change, &coordinate) in vector.iter_mut().zip(&sample.point) {
                let is_pressing = coordinate.abs() >= self.reach && *change * coordinate > 0.0;
                *change = if is_pressing { 0.0 } else { *change };
            }
        };
        let mut direction = sample.gradient.clone();
        hold_at_box(&mut direction);
        let mut shares = Vec::with_capacity(self.corrections.len());
        for correction in &self.corrections {
            let share = dot(&correction.step, &direction) / correction.product;
            add_multiple(&mut direction, -share, &correction.fall);
            shares.push(share);
        }
        let scale = self.corrections.front().map_or(1.0, |latest| {
            let falls = latest.fall.iter().zip(&sample.stride);
            latest.product / falls.map(|(fall, stride)| fall * fall * stride).sum::<f64>()
        });
        direction
            .iter_mut()
            .zip(&sample.stride)
            .for_each(|(change, stride)| *change *= scale * stride);
        for (correction, share) in self.corrections.iter().zip(shares).rev() {
            let excess = dot(&correction.fall, &direction) / correction.product;
            add_multiple(&mut direction, share - excess, &correction.step);
        }
        hold_at_box(&mut direction);
        direction
    }

    fn aim(&mut self) {
        self.trial = self.position().to_vec();
        add_multiple(&mut self.trial, self.search.length, &self.search.direction);
        let reach = self.reach;
        self.trial.iter_mut().for_each(|coordinate| *coordinate = coordinate.clamp(-reach, reach));
    }
}

fn difference(first: &[f64], second: &[f64]) -> Vec<f64> {
    first.iter().zip(second).map(|(a, b)| a - b).collect()
}

/// Four running sums, so that each addition need not wait for the last.
fn dot(first: &[f64], second: &[f64]) -> f64 {
    let (own, own_rest) = first.as_chunks::<4>();
    let (others, others_rest) = second.as_chunks::<4>();
    let add = |sums: [f64; 4], (a, b): (&[f64; 4], &[f64; 4])| {
        [0, 1, 2, 3].map(|at| sums[at] + a[at] * b[at])
    };
    let rest: f64 = own_rest.iter().zip(others_rest).map(|(a, b)| a * b).sum();
    own.iter().zip(others).fold([0.0; 4], add).iter().sum::<f64>() + rest
}

fn add_multiple(sum: &mut [f64], factor: f64, other: &[f64]) {
    sum.iter_mut().zip(other).for_each(|(own, other)| *own += factor * other);
}
