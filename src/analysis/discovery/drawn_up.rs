//! Makes a net of a machine, in the order of its main paths, and with names that a person can follow.

use rustc_hash::FxHashMap;

use crate::model::{Net, NetBuilder, Transition};
use crate::run::Result;
use crate::solver::{END, Machine, MachineMove, START};

/// A name leaves out the activities that bring less of a place's visits.
const NAMED_SHARE: f64 = 0.1;
const MOST_NAMED: usize = 2;

pub(super) fn net(machine: &Machine, activities: &[String]) -> Result<Net> {
    let by_count = |place: u32| {
        let mut moves = Vec::from_iter(machine.moves_from(place));
        moves.sort_by(|&a, &b| machine.moves[b].count.total_cmp(&machine.moves[a].count));
        moves
    };
    // All places where a case can only end are the net's last.
    let (mut places, mut index_of) = (vec![START], FxHashMap::from_iter([(START, 0)]));
    let mut moves = Vec::new();
    let mut next = 0;
    while let Some(&place) = places.get(next) {
        for of_move in
            by_count(place).into_iter().filter(|&own| machine.is_transition(&machine.moves[own]))
        {
            let to = machine.moves[of_move].to;
            if !machine.is_final(to) && !index_of.contains_key(&to) {
                index_of.insert(to, places.len());
                places.push(to);
            }
            moves.push(of_move);
        }
        next += 1;
    }
    let mut net = NetBuilder::new();
    for (index, name) in PlaceNamer::new(machine, activities).names(&places).into_iter().enumerate()
    {
        net.named_place(name, u64::from(index == 0));
    }
    let (end, probabilities) = (net.named_place("end", 0), machine.probabilities());
    for of_move in moves {
        let MachineMove { from, label, to, .. } = machine.moves[of_move];
        let label = (label != END).then(|| activities[label as usize].clone());
        let to = index_of.get(&to).copied().unwrap_or(end);
        net.transition(
            Transition::new(label, probabilities[of_move]).input(index_of[&from], 1).output(to, 1),
        );
    }
    net.build()
}

struct PlaceNamer<'a> {
    machine: &'a Machine,
    activities: &'a [String],
    /// By place, the moves into it, starting with the most frequent.
    entering: Vec<Vec<&'a MachineMove>>,
}

impl<'a> PlaceNamer<'a> {
    fn new(machine: &'a Machine, activities: &'a [String]) -> Self {
        let mut entering = vec![Vec::new(); machine.places()];
        machine.moves.iter().for_each(|own| entering[own.to as usize].push(own));
        entering.iter_mut().for_each(|all| all.sort_by(|a, b| b.count.total_cmp(&a.count)));
        Self { machine, activities, entering }
    }

    /// Each is as short as it can be while it differs from the others.
    fn names(&self, places: &[u32]) -> Vec<String> {
        let choices: Vec<[String; 3]> = places.iter().map(|&place| self.choices(place)).collect();
        let mut uses = FxHashMap::<(usize, &str), usize>::default();
        for (detail, name) in choices.iter().flat_map(|own| own.iter().enumerate()) {
            *uses.entry((detail, name)).or_default() += 1;
        }
        let mut taken = FxHashMap::<&str, usize>::default();
        let mut names = Vec::new();
        for own in &choices {
            let name =
                &own[(0..2).find(|&detail| uses[&(detail, &*own[detail])] == 1).unwrap_or(2)];
            let number = taken.entry(name).and_modify(|number| *number += 1).or_insert(1);
            names.push(if *number == 1 { name.clone() } else { format!("{name} ({number})") });
        }
        names
    }

    /// With its last activities, with the one before those too, and with the likeliest next one as well.
    fn choices(&self, place: u32) -> [String; 3] {
        let Some(main) = self.entering[place as usize].first().filter(|_| place != START) else {
            return ["start"; 3].map(String::from);
        };
        let last = self.last_activities(place);
        let from = self.entering[place as usize]
            .iter()
            .map(|own| own.from)
            .find(|&from| from != place)
            .unwrap_or(main.from);
        let before = self.entering[from as usize]
            .first()
            .filter(|_| from != START)
            .map_or("the start", |own| self.activity(own));
        let leaving = &self.machine.moves[self.machine.moves_from(place)];
        let next = leaving
            .iter()
            .max_by(|a, b| a.count.total_cmp(&b.count))
            .map_or("the end", |own| self.activity(own));
        [
            format!("after {last}"),
            format!("after {before} then {last}"),
            format!("after {before} then {last} before {next}"),
        ]
    }

    fn last_activities(&self, place: u32) -> String {
        let mut counts = indexmap::IndexMap::<&str, f64, rustc_hash::FxBuildHasher>::default();
        self.entering[place as usize]
            .iter()
            .for_each(|own| *counts.entry(self.activity(own)).or_default() += own.count);
        counts.sort_by(|_, a, _, b| b.total_cmp(a));
        let (least, all) = (NAMED_SHARE * counts.values().sum::<f64>(), counts.iter().enumerate());
        let mut named = Vec::from_iter(
            all.filter(|&(rank, (_, &count))| rank == 0 || count >= least)
                .map(|(_, (&name, _))| name),
        );
        if named.len() > MOST_NAMED {
            named.splice(MOST_NAMED.., ["another"]);
        }
        named.join(" or ")
    }

    fn activity(&self, own: &MachineMove) -> &'a str {
        self.activities.get(own.label as usize).map_or("the end", String::as_str)
    }
}
