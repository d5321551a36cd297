//! A plain solver in exact fractions that shares nothing with the engine: it lists the product's
//! states and solves one linear system by Gaussian elimination.

use std::collections::{BTreeMap, HashMap, HashSet};

use num_rational::BigRational;
use num_traits::{One, ToPrimitive};
use slpn_native::{NetBuilder, Transition};

#[derive(Clone, Debug, Default)]
pub struct PlainTransition {
    pub label: Option<&'static str>,
    pub weight: f64,
    pub priority: i32,
    pub inputs: Vec<usize>,
    pub outputs: Vec<usize>,
    pub inhibitor: Option<usize>,
    pub reset: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct PlainNet {
    pub tokens: Vec<u64>,
    pub transitions: Vec<PlainTransition>,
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

    pub fn enabled(&self, marking: &[u64]) -> Vec<(&PlainTransition, Vec<u64>)> {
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

    /// The reachable markings, unless there are more than `most`.
    pub fn markings(&self, most: usize) -> Option<HashSet<Vec<u64>>> {
        let (mut seen, mut pending) = (HashSet::new(), vec![self.tokens.clone()]);
        while let Some(marking) = pending.pop().filter(|_| seen.len() <= most) {
            if seen.insert(marking.clone()) {
                pending.extend(self.enabled(&marking).into_iter().map(|(_, next)| next));
            }
        }
        (seen.len() <= most).then_some(seen)
    }

    /// The probability of ending in a marking and an automaton state that are `wanted`.
    pub fn solve(
        &self,
        step: impl Fn(usize, &str) -> Option<usize>,
        wanted: impl Fn(&[u64], usize) -> bool,
    ) -> BigRational {
        let mut states = vec![(self.tokens.clone(), 0)];
        let mut ids = HashMap::from([(states[0].clone(), 0)]);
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
                let id = *ids.entry(next.clone()).or_insert(states.len());
                states.extend((id == states.len()).then_some(next));
                moves.push((goals.len(), id, exact(transition) / &total));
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
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for &(from, to, _) in moves.iter().rev() {
            has_grown |= hopeful[to] && !hopeful[from];
            hopeful[from] |= hopeful[to];
        }
    }
    // Each row is the right-hand side of its state's equation, with the constant in column `size`.
    let mut rows = vec![BTreeMap::<usize, BigRational>::new(); size];
    for (from, to, probability) in moves.iter().filter(|(_, to, _)| hopeful[*to]) {
        *rows[*from].entry(*to).or_default() += probability;
    }
    for state in (0..size).filter(|&state| goals[state]) {
        rows[state].insert(size, BigRational::one());
    }
    loop {
        let (mut last, state) = (rows.pop().unwrap(), rows.len());
        let leaving = BigRational::one() - last.remove(&state).unwrap_or_default();
        if state == 0 {
            return last.remove(&size).unwrap_or_default() / leaving;
        }
        for row in &mut rows {
            let Some(share) = row.remove(&state).map(|entry| entry / &leaving) else { continue };
            for (&column, entry) in &last {
                *row.entry(column).or_default() += &share * entry;
            }
        }
    }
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
