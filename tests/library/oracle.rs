//! A plain solver in exact fractions that shares nothing with the engine: it lists the product's
//! states and solves one dense linear system by Gaussian elimination.

use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};
use proptest::prelude::*;
use slpn_native::{NetBuilder, Transition};

#[derive(Clone, Debug)]
pub struct PlainTransition {
    pub label: Option<&'static str>,
    pub weight: f64,
    priority: i32,
    inputs: Vec<usize>,
    outputs: Vec<usize>,
    inhibitor: Option<usize>,
    reset: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct PlainNet {
    tokens: Vec<u64>,
    pub transitions: Vec<PlainTransition>,
}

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

impl PlainNet {
    pub fn builder(&self) -> NetBuilder {
        let mut builder = NetBuilder::new();
        self.tokens.iter().for_each(|&tokens| _ = builder.place(tokens));
        for plain in &self.transitions {
            let mut transition = plain.label.map_or(Transition::silent(plain.weight), |label| {
                Transition::labelled(label, plain.weight)
            });
            transition = plain.inputs.iter().fold(transition, |t, &place| t.input(place, 1));
            transition = plain.outputs.iter().fold(transition, |t, &place| t.output(place, 1));
            transition = plain.inhibitor.iter().fold(transition, |t, &place| t.inhibitor(place, 1));
            transition = plain.reset.iter().fold(transition, |t, &place| t.reset(place));
            builder.transition(transition.priority(plain.priority));
        }
        builder
    }

    fn enabled(&self, marking: &[u64]) -> Vec<(&PlainTransition, Vec<u64>)> {
        let fire = |transition: &PlainTransition| {
            let mut next = marking.to_vec();
            for &place in &transition.inputs {
                next[place] = next[place].checked_sub(1)?;
            }
            transition.reset.iter().for_each(|&place| next[place] = 0);
            transition.outputs.iter().for_each(|&place| next[place] += 1);
            (transition.weight > 0.0
                && transition.inhibitor.is_none_or(|place| marking[place] == 0))
            .then_some(next)
        };
        let mut enabled: Vec<_> =
            self.transitions.iter().filter_map(|t| Some((t, fire(t)?))).collect();
        let top = enabled.iter().map(|(transition, _)| transition.priority).max();
        enabled.retain(|(transition, _)| Some(transition.priority) == top);
        enabled
    }

    /// The probability of ending in a marking and an automaton state that are `wanted`.
    pub fn solve(
        &self,
        step: impl Fn(usize, &str) -> Option<usize>,
        wanted: impl Fn(&[u64], usize) -> bool,
    ) -> BigRational {
        let mut states = vec![(self.tokens.clone(), 0)];
        let (mut moves, mut goals) = (Vec::new(), Vec::new());
        while let Some((marking, state)) = states.get(goals.len()).cloned() {
            let enabled = self.enabled(&marking);
            let exact =
                |transition: &PlainTransition| BigRational::from_float(transition.weight).unwrap();
            let total: BigRational = enabled.iter().map(|(transition, _)| exact(transition)).sum();
            for (transition, next) in &enabled {
                let Some(after) = transition.label.map_or(Some(state), |label| step(state, label))
                else {
                    continue;
                };
                let next = (next.clone(), after);
                states.extend((!states.contains(&next)).then(|| next.clone()));
                moves.push((
                    goals.len(),
                    states.iter().position(|known| *known == next).unwrap(),
                    exact(transition) / &total,
                ));
            }
            goals.push(enabled.is_empty() && wanted(&marking, state));
        }
        absorb(&moves, &goals)
    }

    pub fn trace_probability(&self, trace: &[&str]) -> BigRational {
        self.solve(
            |at, label| (trace.get(at) == Some(&label)).then_some(at + 1),
            |_, at| at == trace.len(),
        )
    }
}

/// Solves x = Px + goal for state 0, with x = 0 where no goal can be reached.
fn absorb(moves: &[(usize, usize, BigRational)], goals: &[bool]) -> BigRational {
    let size = goals.len();
    let mut hopeful = goals.to_vec();
    for _ in 0..size {
        moves.iter().for_each(|&(from, to, _)| hopeful[from] |= hopeful[to]);
    }
    let mut rows = vec![vec![BigRational::zero(); size + 1]; size];
    for (state, row) in rows.iter_mut().enumerate() {
        row[state] = BigRational::one();
        row[size] = if goals[state] { BigRational::one() } else { BigRational::zero() };
    }
    for (from, to, probability) in moves.iter().filter(|(_, to, _)| hopeful[*to]) {
        rows[*from][*to] -= probability;
    }
    while rows.len() > 1 {
        let (pivot, column) = (rows.pop().unwrap(), rows.len());
        for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
            let factor = &row[column] / &pivot[column];
            row.iter_mut()
                .zip(&pivot)
                .filter(|(_, own)| !own.is_zero())
                .for_each(|(entry, own)| *entry -= &factor * own);
        }
    }
    &rows[0][size] / &rows[0][0]
}

pub fn to_f64(value: &BigRational) -> f64 {
    value.to_f64().unwrap()
}

/// Also for values far below the range of a double.
pub fn log10(value: &BigRational) -> f64 {
    let shift = value.denom().bits().saturating_sub(value.numer().bits());
    to_f64(&BigRational::new(value.numer() << shift, value.denom().clone())).log10()
        - shift as f64 * 2_f64.log10()
}
