//! Which of the transitions with one label has shown an event, by the odds of all runs of a state machine.

use crate::model::{Net, SILENT, Semantics, Transition};
use crate::run::{Meter, Result};

struct Arc {
    transition: usize,
    from: usize,
    to: usize,
    probability: f64,
}

/// A net of one token, whose silent transitions only end a case. Discovery finds such nets.
pub(super) struct Posterior {
    start: usize,
    by_activity: Vec<Vec<Arc>>,
    /// By place, the probability of ending without another event.
    endings: Vec<f64>,
    /// By place. Both are 0 between two traces.
    masses: [Vec<f64>; 2],
    /// By event, each arc that may have shown it, with its share of the mass that then came to its place.
    shares: Vec<(u32, f64)>,
}

impl Posterior {
    /// `None` for any other net.
    pub fn of(net: &Net) -> Option<Self> {
        let ends = |own: &Transition| match (&own.inputs[..], &own.outputs[..]) {
            (&[(from, 1)], &[(to, 1)]) => Some((from, to)),
            _ => None,
        };
        let arcs: Vec<(usize, usize)> =
            net.transitions().iter().map(ends).collect::<Option<_>>()?;
        let [(start, 1)] = Vec::from_iter(Net::tokens_in(net.initial_marking()))[..] else {
            return None;
        };
        let mut totals = vec![0.0; net.places().len()];
        arcs.iter().zip(net.transitions()).for_each(|(&(from, _), own)| totals[from] += own.weight);
        let mut endings: Vec<f64> =
            totals.iter().map(|&total| f64::from(u8::from(total == 0.0))).collect();
        let mut by_activity: Vec<Vec<Arc>> =
            net.labels().activities.all().iter().map(|_| Vec::new()).collect();
        for (transition, (&(from, to), own)) in arcs.iter().zip(net.transitions()).enumerate() {
            let probability = if own.weight > 0.0 { own.weight / totals[from] } else { continue };
            match net.labels().of_transition[transition] {
                SILENT if totals[to] > 0.0 => return None,
                SILENT => endings[from] += probability,
                activity => {
                    by_activity[activity as usize].push(Arc { transition, from, to, probability })
                }
            }
        }
        let masses = [(); 2].map(|()| vec![0.0; totals.len()]);
        net.is_ordinary().then_some(Self {
            start,
            by_activity,
            endings,
            masses,
            shares: Vec::new(),
        })
    }

    /// Gives each event's position with each transition and its probability. Returns whether the net has the trace.
    pub fn share(
        &mut self,
        trace: &[u32],
        meter: &Meter<'_>,
        mut give: impl FnMut(usize, usize, f64),
    ) -> Result<bool> {
        let Self { by_activity, masses: [before, after], shares, .. } = self;
        let (mut starts, mut marked) = (vec![0], vec![self.start]);
        shares.clear();
        before[self.start] = 1.0;
        for &activity in trace {
            let (arcs, first) = (&by_activity[activity as usize], shares.len());
            meter.tick(4 * arcs.len())?;
            let flows =
                (0..).zip(arcs).map(|(index, arc)| (index, before[arc.from] * arc.probability));
            shares.extend(flows.filter(|&(_, flow)| flow > 0.0));
            marked.drain(..).for_each(|place| before[place] = 0.0);
            let total: f64 = shares[first..].iter().map(|&(_, flow)| flow).sum();
            for &(index, flow) in &shares[first..] {
                marked.push(arcs[index as usize].to);
                after[arcs[index as usize].to] += flow / total;
            }
            shares[first..]
                .iter_mut()
                .for_each(|(index, flow)| *flow = *flow / total / after[arcs[*index as usize].to]);
            starts.push(shares.len());
            std::mem::swap(before, after);
        }
        marked.sort_unstable();
        marked.dedup();
        let total: f64 = marked.iter().map(|&place| before[place] * self.endings[place]).sum();
        // From here on, `after` has the probability of each place given the whole trace.
        for &place in &marked {
            let mass = std::mem::take(&mut before[place]) * self.endings[place];
            after[place] = if total > 0.0 { mass / total } else { 0.0 };
        }
        for (position, &activity) in trace.iter().enumerate().rev().filter(|_| total > 0.0) {
            let taken = || shares[starts[position]..starts[position + 1]].iter();
            for &(index, share) in taken() {
                let arc = &by_activity[activity as usize][index as usize];
                give(position, arc.transition, share * after[arc.to]);
                before[arc.from] += share * after[arc.to];
            }
            taken().for_each(|&(index, _)| {
                after[by_activity[activity as usize][index as usize].to] = 0.0
            });
            std::mem::swap(before, after);
        }
        after[self.start] = 0.0;
        Ok(total > 0.0)
    }
}
