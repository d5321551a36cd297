//! The operations for full earth movers' conformance.

use super::callbacks::Behaviour;
use super::operation::{Call, Operation};
use super::registry::Held;
use super::wire::message;
use crate::analysis::{self, ActivityCost, Emsc, EmscOptions, TraceMove, earth_movers};
use crate::model::{Log, Names};
use crate::run::Result;

pub(super) fn operations() -> Vec<Operation> {
    vec![Operation::new(150, "emsc", of_net), Operation::new(151, "emscOfLogs", of_logs)]
}

message! {
    /// What is left out has its default.
    struct EmscAsked { width: Option<f64>, seed: u64, max_firings: Option<u64>, moves: Option<u32> }
}

impl EmscAsked {
    fn options(&self) -> EmscOptions {
        let defaults = EmscOptions::default();
        EmscOptions {
            width: self.width.unwrap_or(defaults.width),
            seed: self.seed,
            max_firings: self.max_firings.unwrap_or(defaults.max_firings),
            moves: self.moves.map_or(defaults.moves, |moves| moves as usize),
        }
    }
}

message! {
    /// The two lists are parallel. They index the reply's names from 1, with 0 where a trace has nothing.
    struct TraceMoveData { text: String, mass: f64, distance: f64, first: Vec<u32>, second: Vec<u32> }
}

message! {
    struct ActivityCostData { activity: String, in_first: f64, in_second: f64 }
}

message! {
    struct EmscReply {
        value: f64,
        lower: f64,
        upper: f64,
        is_certain: bool,
        moves: Vec<TraceMoveData>,
        names: Vec<String>,
        activities: Vec<ActivityCostData>,
        warnings: Vec<String>,
    }
}

impl EmscReply {
    pub fn new(
        Emsc { value, lower, upper, is_certain, moves, activities, warnings }: Emsc,
    ) -> Self {
        // On a small log, making a Java string for each event would take longer than the measure.
        let mut names = Names::default();
        let mut id = |name: Option<String>| name.map_or(0, |name| 1 + names.intern(&name));
        let of_move = |own: TraceMove| {
            let text = own.to_string();
            let (first, second) =
                own.differences.into_iter().map(|pair| (id(pair.first), id(pair.second))).unzip();
            TraceMoveData { text, mass: own.mass, distance: own.distance, first, second }
        };
        let of_activity = |ActivityCost { activity, in_first, in_second }| ActivityCostData {
            activity,
            in_first,
            in_second,
        };
        let moves = moves.into_iter().map(of_move).collect();
        let activities = activities.into_iter().map(of_activity).collect();
        let names = names.all().to_vec();
        Self { value, lower, upper, is_certain, moves, names, activities, warnings }
    }
}

message! {
    struct MoveNet { net: Behaviour, log: Held<Log>, asked: EmscAsked }
}

fn of_net(MoveNet { net, log, asked }: MoveNet, call: &Call<'_>) -> Result<EmscReply> {
    net.with(call.java, |net| {
        earth_movers::of_semantics(net, &log, &asked.options(), &call.options)
    })
    .map(EmscReply::new)
}

message! {
    struct MoveLog { first: Held<Log>, second: Held<Log>, asked: EmscAsked }
}

fn of_logs(MoveLog { first, second, asked }: MoveLog, call: &Call<'_>) -> Result<EmscReply> {
    analysis::emsc_of_logs(&first, &second, &asked.options(), &call.options).map(EmscReply::new)
}
