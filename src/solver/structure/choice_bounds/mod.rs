//! Upper bounds on the probability of a trace, from the choices that it needs and without any marking.
//!
//! Which transition of a cluster fires follows from their weights, whenever that happens. So each cluster is
//! given to one [state machine](super::state_machines), whose token then takes its transitions by their
//! weights. All else is left to an opponent who wants the trace to happen: the order of firings, and the other
//! clusters of that machine. The chance that a machine then shows its part of the trace is one factor of the
//! bound. No cluster counts twice, so on average no firing can raise the product, and at the end of the trace
//! it is 1.
//!
//! On a net from a process tree, the bound lacks only the odds of the order of concurrent events.

mod machine;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use self::machine::{BRANCH_COST, MachineChoices, MachineEvent};
use super::Structure;
use crate::model::{Interner, Net, Semantics};
use crate::run::{Meter, Result, cost};
use crate::solver::scalar::{Rounded, Scalar, Wide};

/// Sorting a transition into a machine's branches, in the meter's operations.
const TRANSITION_COST: usize = 100;
/// The entries of the two tables, which are partly empty.
const BYTES_PER_PREFIX: usize = 16;
const BYTES_PER_STEP: usize = 48;

/// What one machine can tell of a prefix, as a node in a tree of all such.
struct MachinePrefix {
    /// The one before, and the last event, unless it is empty.
    last: Option<(u32, u32)>,
    /// Its factor as a whole trace, and as the start of one.
    factors: [Option<Wide>; 2],
}

#[derive(Clone, Copy)]
struct ScaledRatios {
    ratios: u32,
    scale: Wide,
}

/// A prefix of a trace, by what each machine sees of it.
#[derive(Clone)]
pub(crate) struct BoundedPrefix(Vec<u32>);

pub(crate) struct ChoiceBounds {
    machines: Vec<MachineChoices>,
    /// By machine, its bounds before the end and before any trace. Each is made on first use.
    after_a_prefix: Vec<[Option<ScaledRatios>; 2]>,
    /// The first are the empty ones, by machine.
    prefixes: Vec<MachinePrefix>,
    longer: FxHashMap<(u32, u32), u32>,
    /// Bounds by state, as bits of their ratios to the largest. Many suffixes have the same ratios.
    ratios: Interner<u64>,
    /// By a machine, an event and the ratios after it, the bounds before it.
    steps: FxHashMap<(usize, u32, u32), ScaledRatios>,
}

impl ChoiceBounds {
    pub fn new(net: &Net, structure: &Structure, meter: &Meter<'_>) -> Result<Self> {
        let mut is_given = FixedBitSet::with_capacity(structure.clusters.list.len());
        let (mut machines, activities) = (Vec::new(), net.labels().activities.len());
        for machine in &structure.machines.list {
            meter.spend(
                net.transitions.len() * (TRANSITION_COST + cost::COPY * machine.places.len()),
            )?;
            meter.check_memory(machines.len() * activities * size_of::<MachineEvent>())?;
            machines.push(MachineChoices::new(machine, &mut is_given, net, structure));
        }
        let prefixes =
            machines.iter().map(|_| MachinePrefix { last: None, factors: [None; 2] }).collect();
        let (longer, ratios, steps) = Default::default();
        Ok(Self {
            after_a_prefix: vec![[None; 2]; machines.len()],
            machines,
            prefixes,
            longer,
            ratios,
            steps,
        })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.prefixes[..])
            + BYTES_PER_PREFIX * self.longer.capacity()
            + self.ratios.bytes()
            + BYTES_PER_STEP * self.steps.capacity()
    }

    pub fn empty_prefix(&self) -> BoundedPrefix {
        BoundedPrefix((0..self.machines.len() as u32).collect())
    }

    /// The activity must be the net's.
    pub fn append(
        &mut self,
        prefix: &mut BoundedPrefix,
        activity: u32,
        meter: &Meter<'_>,
    ) -> Result<()> {
        for (machine, own) in prefix.0.iter_mut().enumerate() {
            *own = self.lengthened(machine, *own, activity);
        }
        meter.spend(BRANCH_COST * prefix.0.len())
    }

    pub fn of_trace(&mut self, trace: &BoundedPrefix, meter: &Meter<'_>) -> Result<Wide> {
        self.product(trace, None, meter)
    }

    /// On any one trace that starts with the prefix and the activity.
    pub fn of_any_trace_from(
        &mut self,
        prefix: &BoundedPrefix,
        activity: u32,
        meter: &Meter<'_>,
    ) -> Result<Wide> {
        // The machines that take part are the likeliest to rule it out.
        for (machine, &own) in prefix.0.iter().enumerate() {
            if self.machines[machine].event(activity).activity.is_some() {
                let longer = self.lengthened(machine, own, activity);
                if self.factor(machine, longer, true, meter)?.is_zero() {
                    return Ok(Wide::ZERO);
                }
            }
        }
        self.product(prefix, Some(activity), meter)
    }

    fn lengthened(&mut self, machine: usize, prefix: u32, activity: u32) -> u32 {
        let own = &self.machines[machine];
        let (id, event) = (own.event_of[activity as usize], own.event(activity));
        // A token that has waited for the last event can often wait for this one too.
        let last = self.prefixes[prefix as usize].last.map(|(_, last)| &own.events[last as usize]);
        let tells_no_more =
            |last: &MachineEvent| last.activity.is_none() && last.waiting.is_subset(&event.waiting);
        if event.activity.is_none() && last.is_some_and(tells_no_more) {
            return prefix;
        }
        *self.longer.entry((prefix, id)).or_insert_with(|| {
            self.prefixes.push(MachinePrefix { last: Some((prefix, id)), factors: [None; 2] });
            self.prefixes.len() as u32 - 1
        })
    }

    fn product(
        &mut self,
        prefix: &BoundedPrefix,
        next: Option<u32>,
        meter: &Meter<'_>,
    ) -> Result<Wide> {
        let mut value = Wide::ONE;
        for (machine, &own) in prefix.0.iter().enumerate() {
            let own = next.map_or(own, |activity| self.lengthened(machine, own, activity));
            value = value * self.factor(machine, own, next.is_some(), meter)?;
            if value.is_zero() {
                break;
            }
        }
        Ok(Rounded { value, roundings: prefix.0.len() as u64 }.upper())
    }

    fn factor(
        &mut self,
        machine: usize,
        prefix: u32,
        goes_on: bool,
        meter: &Meter<'_>,
    ) -> Result<Wide> {
        meter.spend(BRANCH_COST)?;
        if let Some(known) = self.prefixes[prefix as usize].factors[usize::from(goes_on)] {
            return Ok(known);
        }
        meter.check_memory(self.bytes())?;
        let (mut bounds, mut rest, mut roundings) =
            (self.after_the_prefix(machine, goes_on, meter)?, prefix, 1);
        while let Some((before, event)) =
            self.prefixes[rest as usize].last.filter(|_| !bounds.scale.is_zero())
        {
            let step = self.step(machine, event, bounds.ratios, meter)?;
            bounds = ScaledRatios { scale: step.scale * bounds.scale, ..step };
            (rest, roundings) = (before, roundings + 1);
        }
        let value =
            bounds.scale * wide(self.ratios.get(bounds.ratios)[self.machines[machine].initial]);
        Ok(*self.prefixes[prefix as usize].factors[usize::from(goes_on)]
            .insert(Rounded { value, roundings }.upper()))
    }

    fn after_the_prefix(
        &mut self,
        machine: usize,
        goes_on: bool,
        meter: &Meter<'_>,
    ) -> Result<ScaledRatios> {
        let own = &self.machines[machine];
        if let Some(known) = self.after_a_prefix[machine][usize::from(goes_on)] {
            return Ok(known);
        }
        let bounds = if goes_on { own.before_anything(meter)? } else { own.before_the_end(meter)? };
        let scaled = self.intern(&bounds);
        Ok(*self.after_a_prefix[machine][usize::from(goes_on)].insert(scaled))
    }

    fn step(
        &mut self,
        machine: usize,
        event: u32,
        after: u32,
        meter: &Meter<'_>,
    ) -> Result<ScaledRatios> {
        meter.spend(cost::LOOKUP)?;
        if let Some(&known) = self.steps.get(&(machine, event, after)) {
            return Ok(known);
        }
        let (own, later) =
            (&self.machines[machine], self.ratios.get(after).iter().copied().map(wide));
        let bounds = own.before(&own.events[event as usize], &later.collect::<Vec<_>>(), meter)?;
        let scaled = self.intern(&bounds);
        self.steps.insert((machine, event, after), scaled);
        Ok(scaled)
    }

    /// Rounds the ratios up to fewer digits, so that those which differ only by rounding become one.
    fn intern(&mut self, bounds: &[Wide]) -> ScaledRatios {
        const DROPPED_BITS: u64 = (1 << 12) - 1;
        let scale = bounds.iter().copied().fold(Wide::ZERO, Wide::max);
        let ratio = |&own: &Wide| match own.is_zero() {
            true => 0,
            // The offset keeps 1/2 and its neighbours together.
            false => {
                ((own / scale).to_f64().max(f64::MIN_POSITIVE).to_bits() + DROPPED_BITS / 2)
                    | DROPPED_BITS
            }
        };
        ScaledRatios {
            ratios: self.ratios.intern(&bounds.iter().map(ratio).collect::<Vec<_>>()),
            scale,
        }
    }
}

fn wide(bits: u64) -> Wide {
    Wide::new(f64::from_bits(bits))
}
