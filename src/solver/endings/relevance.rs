//! Which activities an automaton still tells apart, in each of its states.
//!
//! The order of an activity does not matter if, from here on, it always leaves the automaton in an
//! equivalent state, or always makes it reject.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::model::{Automaton, Interner, Labels};
use crate::run::{Meter, Result, cost};
use crate::solver::structure::{Racing, Reduction, Structure};

/// In a larger table, every activity is taken to matter.
const MOST_ENTRIES: usize = 4_000_000;
/// Entries read in the search for equivalent states, after which each counts as different.
const MOST_READS: usize = 40_000_000;
/// A state's row with its sets and its list of sources, and an entry in the row, its signature and that list.
const BYTES_PER_ROW: usize = 200;
const BYTES_PER_ENTRY: usize = 12;

/// The distinct reductions, and the index of each automaton state's. That list is empty if there is
/// one reduction for all.
pub(crate) fn reductions_of(
    automaton: &dyn Automaton,
    labels: &Labels,
    structure: &Structure,
    meter: &Meter<'_>,
) -> Result<(Vec<Reduction>, Vec<u32>)> {
    let reduction = |activities: &mut dyn Iterator<Item = u32>| {
        let mut racing = Racing::new(structure);
        racing.add(activities, &structure.clusters);
        Reduction::without_look_ahead(racing)
    };
    let columns = columns(automaton, labels);
    let Some(verdicts) = verdicts_of_small_table(automaton, columns.len()) else {
        return Ok((vec![reduction(&mut (0..labels.activities.len() as u32))], Vec::new()));
    };
    let table = TransitionTable::new(automaton, verdicts.len(), &columns, labels, meter)?;
    let (mut reductions, mut known) = (IndexSet::new(), FxHashMap::default());
    let mut of_state = Vec::with_capacity(verdicts.len());
    for told_apart in table.told_apart(&table.classes(verdicts, meter)?, meter)? {
        if !known.contains_key(&told_apart) {
            meter.tick(cost::INSERT * structure.clusters.list.len())?;
            let mut activities = told_apart.ones().flat_map(|column| &columns[column]).copied();
            let index = reductions.insert_full(reduction(&mut activities)).0 as u32;
            known.insert(told_apart.clone(), index);
        }
        of_state.push(known[&told_apart]);
    }
    Ok((reductions.into_iter().collect(), of_state))
}

/// Whether the automaton may reject a run of the net before it ends. If not, it spares their product no states.
pub(crate) fn may_reject_early(
    automaton: &dyn Automaton,
    labels: &Labels,
    meter: &Meter<'_>,
) -> Result<bool> {
    let columns = columns(automaton, labels);
    let Some(verdicts) = verdicts_of_small_table(automaton, columns.len()) else { return Ok(true) };
    let table = TransitionTable::new(automaton, verdicts.len(), &columns, labels, meter)?;
    Ok(automaton.initial()?.is_none() || table.rows.iter().flatten().any(Option::is_none))
}

fn verdicts_of_small_table(automaton: &dyn Automaton, columns: usize) -> Option<Vec<u32>> {
    automaton.verdicts().filter(|verdicts| verdicts.len() * columns <= MOST_ENTRIES)
}

/// The net's activities: each that the automaton names by itself, and all others together.
fn columns(automaton: &dyn Automaton, labels: &Labels) -> Vec<Vec<u32>> {
    let mut is_named = vec![false; labels.activities.len()];
    let named = automaton.activities().iter().filter_map(|name| labels.activities.find(name));
    named.for_each(|activity| is_named[activity as usize] = true);
    let (named, others): (Vec<u32>, Vec<u32>) =
        (0..is_named.len() as u32).partition(|&activity| is_named[activity as usize]);
    let others = Some(others).filter(|others| !others.is_empty());
    named.into_iter().map(|activity| vec![activity]).chain(others).collect()
}

struct TransitionTable {
    /// By state and column.
    rows: Vec<Vec<Option<u32>>>,
    columns: usize,
}

impl TransitionTable {
    fn new(
        automaton: &dyn Automaton,
        states: usize,
        columns: &[Vec<u32>],
        labels: &Labels,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        meter.check_memory(states * (BYTES_PER_ROW + BYTES_PER_ENTRY * columns.len()))?;
        let row = |state: u32| {
            meter.tick(cost::INSERT * columns.len())?;
            let name = |column: &Vec<u32>| labels.activities.get(column[0]);
            columns.iter().map(|column| automaton.step(state, name(column))).collect()
        };
        let rows = (0..states as u32).map(row).collect::<Result<_>>()?;
        Ok(Self { rows, columns: columns.len() })
    }

    /// Splits the states until those in one class behave alike (Moore).
    fn classes(&self, mut classes: Vec<u32>, meter: &Meter<'_>) -> Result<Vec<u32>> {
        let reads = self.rows.len() * (1 + self.columns);
        let (mut count, mut signature) = (0, Vec::new());
        for _ in 0..MOST_READS / reads {
            meter.tick(cost::FOLLOW * reads)?;
            let mut signatures = Interner::default();
            let class_of = |next: &Option<u32>| next.map_or(u32::MAX, |to| classes[to as usize]);
            let split = self.rows.iter().zip(&classes).map(|(row, &class)| {
                signature.clear();
                signature.extend(row.iter().map(class_of).chain([class]));
                signatures.intern(&signature)
            });
            classes = split.collect();
            if std::mem::replace(&mut count, signatures.len()) == signatures.len() {
                return Ok(classes);
            }
        }
        Ok((0..self.rows.len() as u32).collect())
    }

    /// For each state, the columns that somewhere change the class and somewhere do not reject.
    fn told_apart(&self, classes: &[u32], meter: &Meter<'_>) -> Result<Vec<FixedBitSet>> {
        let mut changes = vec![FixedBitSet::with_capacity(self.columns); self.rows.len()];
        let mut survives = changes.clone();
        let mut sources = vec![Vec::new(); self.rows.len()];
        for (state, row) in self.rows.iter().enumerate() {
            for (column, &next) in row.iter().enumerate() {
                let class = next.map(|to| classes[to as usize]);
                changes[state].set(column, class != Some(classes[state]));
                survives[state].set(column, next.is_some());
                next.inspect(|&to| sources[to as usize].push(state));
            }
        }
        sources.iter_mut().for_each(Vec::dedup);
        for sets in [&mut changes, &mut survives] {
            let mut pending: Vec<usize> = (0..sets.len()).collect();
            while let Some(state) = pending.pop() {
                meter.tick(cost::MERGE * (1 + sources[state].len()))?;
                let own = sets[state].clone();
                for &source in &sources[state] {
                    if !own.is_subset(&sets[source]) {
                        sets[source].union_with(&own);
                        pending.push(source);
                    }
                }
            }
        }
        Ok(changes.iter().zip(&survives).map(|(changes, survives)| changes & survives).collect())
    }
}
