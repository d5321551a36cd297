//! The rooms that one batch of variants goes through, and the doors between them.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Rules;
use super::graph::{Room, Search, Stuck};
use super::states::{Kind, States};
use crate::run::{Meter, Result};
use crate::solver::structure::LookAhead;
use crate::solver::traces::Question;

/// The rank behind a door that was not tried yet.
const UNTRIED: u32 = u32::MAX;
/// The transition is not offered, or the marking after it is dead.
pub(super) const SHUT: u32 = u32::MAX - 1;
/// The cost of trying a door, in the meter's operations.
const DOOR_COST: usize = 40;
/// A room may have this many times the markings that the caps at an event allow.
const MOST_SLACK: f64 = 3.0;

/// A visible transition from one room to another, or to the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Door {
    pub from: u32,
    pub transition: u32,
    pub to: u32,
}

pub(super) struct Suite {
    pub rooms: Vec<Room>,
    /// For each variant, its room before each event and after the last. `None` if it is impossible.
    pub routes: Vec<Option<Vec<u32>>>,
    /// For each rank of a door's first room, the rank that it leads to.
    doors: FxHashMap<Door, Vec<u32>>,
    /// The doors that each room has been an end of.
    doors_of: Vec<Vec<Door>>,
    search: Search,
    /// Of everything but the search.
    bytes: usize,
}

impl Suite {
    pub fn new(
        variants: &[u32],
        question: &Question<'_>,
        look_ahead: &mut LookAhead<'_>,
        rules: &Rules<'_>,
        meter: &Meter<'_>,
    ) -> Result<Self> {
        let route = |&variant: &u32| look_ahead.along(question.trace(variant as usize), meter);
        let mut routes: Vec<_> = variants.iter().map(route).collect::<Result<_>>()?;
        routes.iter_mut().flatten().for_each(|route| linger(route, look_ahead));
        let mut outlooks = IndexSet::<u32, FxBuildHasher>::default();
        for stop in routes.iter_mut().flatten().flatten() {
            let (room, _) = outlooks.insert_full(*stop);
            *stop = room as u32;
        }
        let stops: usize = routes.iter().flatten().map(Vec::len).sum();
        let room_count = outlooks.len();
        let room_bytes = 512 + 32 * rules.packed.words + rules.net.transitions().len() / 8;
        let bytes = 4 * stops + room_bytes * room_count;
        meter.check_memory(bytes + look_ahead.bytes())?;
        meter.spend(room_count * (1000 + 16 * rules.net.transitions().len()))?;
        Ok(Self {
            rooms: outlooks
                .into_iter()
                .map(|id| Room::new(look_ahead.outlook(id), rules))
                .collect(),
            routes,
            doors: FxHashMap::default(),
            doors_of: vec![Vec::new(); room_count],
            search: Search::default(),
            bytes,
        })
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Forgets what was explored of a room.
    pub fn vacate(&mut self, room: u32) {
        self.bytes -= std::mem::take(&mut self.rooms[room as usize].states).bytes();
        for door in std::mem::take(&mut self.doors_of[room as usize]) {
            self.bytes -= self.doors.remove(&door).map_or(0, |ranks| size_of_val(&ranks[..]));
        }
    }

    /// Frees the stacks, which are as large as the deepest search was.
    pub fn rest(&mut self) {
        self.search = Search::default();
    }

    /// The rank of the initial marking in a room, unless it is dead there.
    pub fn start(
        &mut self,
        room: u32,
        rules: &Rules<'_>,
        meter: &Meter<'_>,
    ) -> Result<Option<u32>, Stuck> {
        if rules.packed.is_dead(&rules.packed.initial, &self.rooms[room as usize].masks) {
            return Ok(None);
        }
        self.growing(room, meter, |suite| {
            let Self { rooms, search, .. } = suite;
            rooms[room as usize].enter(&rules.packed.initial, rules, search, meter).map(Some)
        })
    }

    /// Tries a door from each of these ranks, and returns what is behind it for all ranks.
    pub fn open(
        &mut self,
        door: Door,
        ranks: impl Iterator<Item = u32>,
        rules: &Rules<'_>,
        meter: &Meter<'_>,
    ) -> Result<&[u32], Stuck> {
        let mut behind = self.doors.remove(&door).unwrap_or_else(|| {
            [door.from, door.to].iter().for_each(|&room| self.doors_of[room as usize].push(door));
            Vec::new()
        });
        let rank_count = self.rooms[door.from as usize].states.len();
        self.bytes += 4 * (rank_count - behind.len());
        behind.resize(rank_count, UNTRIED);
        let tried = self.growing(door.to, meter, |suite| {
            let (mut next, mut menu) = (vec![0; rules.packed.words], Vec::new());
            for rank in ranks {
                if behind[rank as usize] == UNTRIED {
                    behind[rank as usize] =
                        suite.try_door(door, rank as usize, &mut next, &mut menu, rules, meter)?;
                }
            }
            Ok(())
        });
        let behind = self.doors.entry(door).insert_entry(behind).into_mut();
        tried.map(|()| &behind[..])
    }

    fn try_door(
        &mut self,
        door: Door,
        rank: usize,
        next: &mut [u64],
        menu: &mut Vec<u32>,
        rules: &Rules<'_>,
        meter: &Meter<'_>,
    ) -> Result<u32, Stuck> {
        let (room, packed) = (&self.rooms[door.from as usize], rules.packed);
        let marking = room.states.marking(rank, packed.words);
        let cluster = rules.structure.clusters.of_transition[door.transition as usize];
        let is_offered = match packed.has_priorities {
            true => packed.menu(marking, &room.masks, menu) && menu.contains(&cluster),
            false => room.states.kinds[rank] == Kind::Racing && packed.enables(marking, cluster),
        };
        meter.spend(DOOR_COST + 4 * packed.words)?;
        if !is_offered {
            return Ok(SHUT);
        }
        packed.fire(marking, door.transition, next)?;
        let room = &mut self.rooms[door.to as usize];
        if packed.is_dead(next, &room.masks) {
            return Ok(SHUT);
        }
        room.enter(next, rules, &mut self.search, meter)
    }

    /// Runs a task that explores a room, with the memory of all else counted as taken.
    fn growing<T>(&mut self, room: u32, meter: &Meter<'_>, task: impl FnOnce(&mut Self) -> T) -> T {
        let own = |suite: &Self| States::bytes(&suite.rooms[room as usize].states);
        let others = self.bytes - own(self);
        let result = meter.holding(others, || task(self));
        self.bytes = others + own(self);
        result
    }
}

/// Caps fall with nearly every event, and exploring a room costs several times a sweep of it. So a
/// variant stays in its room for as long as that only keeps some more dead markings.
fn linger(route: &mut [u32], look_ahead: &LookAhead<'_>) {
    for next in 1..route.len() {
        let (current, wanted) = (route[next - 1], route[next]);
        if current != wanted
            && let Some(slack) = look_ahead.outlook(current).slack(look_ahead.outlook(wanted))
            && slack <= MOST_SLACK
        {
            route[next] = current;
        }
    }
}
