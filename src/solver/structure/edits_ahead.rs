//! A lower bound on the edits that the rest of a trace still needs, from any marking.
//!
//! Take one of the net's [state machines](super::state_machines) by itself, and go through the trace
//! from its end to its start. That gives the fewest edits from each of its states, as in the table of an
//! edit distance. The net needs at least as many, since its other tokens can only be in the way.
//!
//! The bounds of several machines may be added if no edit is counted twice. So each activity gets one
//! **owner** among the machines, and is free of charge for all others. Different choices of owners see
//! different faults, so a few are made, and the highest sum counts.
//!
//! Places that may hold several tokens are in no machine. Their [debts](super::token_debts) give two more sums.

use std::collections::VecDeque;

use super::Structure;
use super::state_machines::StateMachine;
use super::token_debts::{HOPELESS, MOST_DEBT, PARTS_PER_EDIT, TokenDebts};
use crate::model::{Net, SILENT, Semantics};
use crate::run::{Meter, Result, cost};

/// The number of sums. They are added side by side, in SIMD lanes.
const SUMS: usize = 4;
type BySum = [i32; SUMS];
/// In a net that is not safe, these lanes have debts in place of a choice of owners. In the first, the
/// debts fall as events to come can pay them. In the second they stay, and each event is a credit.
const FALLING_DEBTS: usize = 2;
const CREDITED_DEBTS: usize = 3;

/// Picks an activity's owner, given the machines that have it.
type OwnerPicker<'a> = &'a dyn Fn(&[usize]) -> Option<usize>;

/// One machine, under one choice of owners.
struct PricedMachine {
    places: Vec<usize>,
    /// By state, the states from which a transition leads to it, with what adding that transition costs.
    sources: Vec<Vec<(u32, i32)>>,
    /// By state, the fewest edits after the last event.
    at_end: Vec<i32>,
}

/// The machine that is charged for skipping an activity, and how its token can show it.
struct Owner {
    machine: usize,
    /// The state before and after.
    passages: Vec<(u32, u32)>,
}

struct Ownership {
    machines: Vec<PricedMachine>,
    /// By activity.
    owners: Vec<Option<Owner>>,
}

pub(crate) struct EditsAhead<'a> {
    debts: Option<TokenDebts<'a>>,
    choices: Vec<Ownership>,
    /// By activity, whether any transition can show it.
    is_shown: Vec<bool>,
    places: usize,
    /// Stands for "no run ends". It is small enough to be added up over all machines.
    endless: i32,
}

/// The bound at each position of one trace: a base, and a part for each marked place.
#[derive(Default)]
pub(crate) struct EditTable {
    /// A row for each position. It has the base last.
    rows: Vec<BySum>,
    row_length: usize,
    has_debts: bool,
    endless: i32,
}

impl<'a> EditsAhead<'a> {
    pub fn new(net: &'a Net, structure: &'a Structure, meter: &Meter<'_>) -> Result<Self> {
        let machines = &structure.machines.list;
        // Low enough that a sum over all machines, with the edits so far, cannot overflow.
        let endless = i32::MAX / 4 / (machines.len() as i32 + 1);
        let activity_of = |&transition: &u32| net.labels().of_transition[transition as usize];
        let mut involving = vec![Vec::new(); net.labels().activities.len()];
        for (index, machine) in machines.iter().enumerate() {
            meter.tick(cost::INSERT * machine.involved.len())?;
            for activity in machine.involved.iter().map(activity_of).filter(|&id| id != SILENT) {
                involving[activity as usize].push(index);
            }
        }
        let size = |index: &usize| machines[*index].places.len();
        let largest = (0..machines.len()).max_by_key(size);
        let pickers: [OwnerPicker<'_>; SUMS] = [
            &|candidates| candidates.iter().copied().max_by_key(size),
            &|candidates| candidates.first().copied(),
            &|candidates| candidates.last().copied(),
            &|_| largest,
        ];
        let debts = (!structure.safe.is_full()).then(|| TokenDebts::new(net, structure));
        let mut distinct: Vec<Vec<Option<usize>>> = Vec::new();
        for pick in &pickers[..if debts.is_some() { FALLING_DEBTS } else { SUMS }] {
            let owners = involving.iter().map(|candidates| pick(candidates)).collect();
            if !distinct.contains(&owners) {
                distinct.push(owners);
            }
        }
        let choice = |owners: &Vec<Option<usize>>| {
            meter.check_memory(SUMS * structure.bytes())?;
            meter.tick(structure.bytes())?;
            Ok(Ownership::new(owners, net, structure, endless))
        };
        Ok(Self {
            debts,
            choices: distinct.iter().map(choice).collect::<Result<_>>()?,
            is_shown: structure.clusters.showing.iter().map(|own| !own.is_empty()).collect(),
            places: net.places().len(),
            endless,
        })
    }

    pub fn table_bytes(&self, events: usize) -> usize {
        (events + 1).saturating_mul((self.places + 1) * size_of::<BySum>())
    }

    /// Whether the edits of so long a trace stay below the number that stands for "no run ends".
    pub fn can_count(&self, events: usize) -> bool {
        let states = |choice: &Ownership| -> usize {
            choice.machines.iter().map(|machine| machine.at_end.len()).sum()
        };
        events + self.choices.first().map_or(0, states)
            < self.endless as usize / PARTS_PER_EDIT as usize
    }

    pub fn fill(&self, trace: &[u32], table: &mut EditTable, meter: &Meter<'_>) -> Result<()> {
        let row_length = self.places + 1;
        (table.row_length, table.endless) = (row_length, self.endless);
        table.rows.resize((trace.len() + 1) * row_length, [0; SUMS]);
        let last_row = &mut table.rows[trace.len() * row_length..];
        last_row.fill([0; SUMS]);
        let mut edits: Vec<Vec<Vec<i32>>> = Vec::new();
        for (lane, choice) in self.choices.iter().enumerate() {
            for machine in &choice.machines {
                machine.add_to(last_row, lane, |state| machine.at_end[state]);
            }
            edits.push(choice.machines.iter().map(|machine| machine.at_end.clone()).collect());
        }
        table.has_debts = self.debts.is_some();
        let mut owed = self.debts.as_ref().map_or(Vec::new(), |debts| debts.at_end.clone());
        for (entry, &debt) in last_row.iter_mut().zip(&owed) {
            match debt {
                HOPELESS => entry[0] += self.endless,
                _ => (entry[FALLING_DEBTS], entry[CREDITED_DEBTS]) = (debt as i32, debt as i32),
            }
        }
        let (mut earlier, mut pending) = (Vec::new(), VecDeque::new());
        let unit = table.units();
        for (position, &activity) in trace.iter().enumerate().rev() {
            meter.tick(cost::FOLLOW * row_length)?;
            let start = position * row_length;
            table.rows.copy_within(start + row_length..start + 2 * row_length, start);
            let row = &mut table.rows[start..start + row_length];
            if self.is_shown.get(activity as usize) != Some(&true) {
                row[self.places] = std::array::from_fn(|lane| row[self.places][lane] + unit[lane]);
                continue;
            }
            if let Some(debts) = &self.debts {
                debts.lower_by_event(&mut owed, activity);
                for (entry, &debt) in
                    row.iter_mut().zip(&owed).filter(|(_, debt)| **debt != HOPELESS)
                {
                    entry[FALLING_DEBTS] = debt as i32;
                }
                row[self.places][CREDITED_DEBTS] -= debts.relief(activity) as i32;
            }
            for (lane, choice) in self.choices.iter().enumerate() {
                let Some(owner) = &choice.owners[activity as usize] else { continue };
                let machine = &choice.machines[owner.machine];
                let later = &mut edits[lane][owner.machine];
                earlier.clear();
                earlier.extend(later.iter().map(|&after| (after + 1).min(self.endless)));
                for &(from, to) in &owner.passages {
                    if later[to as usize] < earlier[from as usize] {
                        earlier[from as usize] = later[to as usize];
                        pending.push_back(from);
                    }
                }
                machine.spread_backwards(&mut earlier, &mut pending);
                machine.add_to(row, lane, |state| earlier[state] - later[state]);
                std::mem::swap(later, &mut earlier);
            }
        }
        Ok(())
    }
}

impl Ownership {
    fn new(owners: &[Option<usize>], net: &Net, structure: &Structure, endless: i32) -> Self {
        let Structure { machines, clusters, .. } = structure;
        let priced = |(index, machine): (usize, &StateMachine)| {
            let mut sources = vec![Vec::new(); machine.elsewhere() + 1];
            for &transition in &machine.involved {
                let (from, to) = machine.passage(&net.transitions[transition as usize]);
                let activity = net.labels().of_transition[transition as usize];
                let is_charged = owners.get(activity as usize) == Some(&Some(index));
                sources[to].push((from as u32, i32::from(is_charged)));
            }
            let can_rest = |state: &usize| match machine.places.get(*state) {
                Some(&place) => machines.resting.contains(place),
                None => true,
            };
            let resting = (0..sources.len()).filter(can_rest).map(|state| state as u32);
            let mut pending: VecDeque<u32> = resting.collect();
            let mut at_end = vec![endless; sources.len()];
            pending.iter().for_each(|&state| at_end[state as usize] = 0);
            let priced = PricedMachine { places: machine.places.clone(), sources, at_end: vec![] };
            priced.spread_backwards(&mut at_end, &mut pending);
            PricedMachine { at_end, ..priced }
        };
        let owner = |(activity, index): (usize, &Option<usize>)| {
            let machine = &machines.list[(*index)?];
            let mut passages = Vec::new();
            for &transition in &clusters.showing[activity] {
                let passage = machine.passage(&net.transitions[transition as usize]);
                passages.push(passage);
                if passage == (machine.elsewhere(), machine.elsewhere()) {
                    // The token stays, on a place that can be marked beside the transition.
                    let beside = &clusters.of(transition).compatible;
                    let staying = (0..machine.elsewhere()).filter(|&at| beside[machine.places[at]]);
                    passages.extend(staying.map(|state| (state, state)));
                }
            }
            passages.sort_unstable();
            passages.dedup();
            let passages = passages.into_iter().map(|(from, to)| (from as u32, to as u32));
            Some(Owner { machine: (*index)?, passages: passages.collect() })
        };
        Self {
            machines: machines.list.iter().enumerate().map(priced).collect(),
            owners: owners.iter().enumerate().map(owner).collect(),
        }
    }
}

impl PricedMachine {
    /// Lowers the edits of each state that leads to a `pending` one for less than it has.
    fn spread_backwards(&self, edits: &mut [i32], pending: &mut VecDeque<u32>) {
        while let Some(state) = pending.pop_front() {
            for &(source, cost) in &self.sources[state as usize] {
                let by_this_way = edits[state as usize] + cost;
                if by_this_way < edits[source as usize] {
                    edits[source as usize] = by_this_way;
                    pending.push_back(source);
                }
            }
        }
    }

    /// The base gets the part of a token that is elsewhere, and each place the difference to that.
    fn add_to(&self, row: &mut [BySum], lane: usize, of_state: impl Fn(usize) -> i32) {
        let elsewhere = of_state(self.places.len());
        row[row.len() - 1][lane] += elsewhere;
        for (state, &place) in self.places.iter().enumerate() {
            row[place][lane] += of_state(state) - elsewhere;
        }
    }
}

impl EditTable {
    /// What one edit counts in each lane.
    fn units(&self) -> BySum {
        let is_debt = |lane: usize| self.has_debts && lane >= FALLING_DEBTS;
        std::array::from_fn(|lane| if is_debt(lane) { PARTS_PER_EDIT as i32 } else { 1 })
    }

    /// `None` if no run from the marking ends.
    #[inline]
    pub fn at_least(&self, position: u32, marking: &[u8]) -> Option<u32> {
        let row = &self.rows[position as usize * self.row_length..][..self.row_length];
        let mut sums = row[self.row_length - 1].map(i64::from);
        for (place, tokens) in Net::tokens_in(marking) {
            let counted = tokens.min(MOST_DEBT as u64) as i64;
            sums = std::array::from_fn(|lane| sums[lane] + counted * i64::from(row[place][lane]));
        }
        if self.has_debts {
            let most = i64::from(self.endless) - 1;
            let in_edits = |parts: i64| ((parts + PARTS_PER_EDIT - 1) / PARTS_PER_EDIT).min(most);
            sums[FALLING_DEBTS..].iter_mut().for_each(|sum| *sum = in_edits(*sum));
        }
        let highest = sums.into_iter().fold(0, i64::max);
        (highest < self.endless.into()).then_some(highest as u32)
    }
}
