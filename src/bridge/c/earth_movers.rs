//! Full earth movers' conformance.

use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::ptr::null;

use super::storage::SlpnStorage;
use super::{SlpnLog, SlpnNet, SlpnOptions, SlpnStatus, guard, required, settings};
use crate::analysis::{ActivityCost, Emsc, EmscOptions, TraceMove};
use crate::run::Warnings;

/// Mass that is moved between a trace of the first side and one of the second.
#[repr(C)]
pub struct SlpnTraceMove {
    /// How much. Times the distance, that is what the move takes off EMSC.
    pub mass: f64,
    /// The edits between the traces, over the longer length.
    pub distance: f64,
    /// The first trace's activities, with NULL wherever only the second has an event.
    pub first: *const *const c_char,
    /// The second trace's, position by position beside those.
    pub second: *const *const c_char,
    /// The number of positions.
    pub length: usize,
}

/// What the edits of one activity take off EMSC.
#[repr(C)]
pub struct SlpnActivityCost {
    /// Its name.
    pub activity: *const c_char,
    /// For events that only the first side has.
    pub in_first: f64,
    /// For events that only the second side has.
    pub in_second: f64,
}

/// Earth movers' stochastic conformance.
#[repr(C)]
pub struct SlpnEmsc {
    /// The exact value, the lower bound, or the middle of a confidence interval.
    pub value: f64,
    /// The lower end.
    pub lower: f64,
    /// The upper end. Between logs, both are the value.
    pub upper: f64,
    /// Whether the ends are true bounds. If not, they are a 99% confidence interval.
    pub certain: bool,
}

/// Why EMSC is not 1. Each list starts with what costs the most.
#[repr(C)]
pub struct SlpnEmscCosts {
    /// At most 100 moves.
    pub moves: *const SlpnTraceMove,
    /// How many there are.
    pub move_count: usize,
    /// The activities behind the cost of all moves.
    pub activities: *const SlpnActivityCost,
    /// How many there are.
    pub activity_count: usize,
    /// Free it with `slpn_storage_free`.
    pub storage: *mut SlpnStorage,
}

/// Returns the warnings.
fn store(
    found: Emsc,
    result: &mut MaybeUninit<SlpnEmsc>,
    costs: Option<&mut MaybeUninit<SlpnEmscCosts>>,
) -> Warnings {
    let Emsc { value, lower, upper, is_certain, .. } = found;
    result.write(SlpnEmsc { value, lower, upper, certain: is_certain });
    if let Some(costs) = costs {
        costs.write(costs_of(&found));
    }
    found.warnings
}

fn costs_of(found: &Emsc) -> SlpnEmscCosts {
    let mut storage = Box::<SlpnStorage>::default();
    let stored_move = |own: &TraceMove| {
        let mut text =
            |name: &Option<String>| name.as_ref().map_or(null(), |own| storage.text(own));
        let (first, second) =
            own.differences.iter().map(|pair| (text(&pair.first), text(&pair.second))).unzip();
        SlpnTraceMove {
            mass: own.mass,
            distance: own.distance,
            first: storage.array(first),
            second: storage.array(second),
            length: own.differences.len(),
        }
    };
    let moves = found.moves.iter().map(stored_move).collect();
    let stored_cost = |&ActivityCost { ref activity, in_first, in_second }: &ActivityCost| {
        SlpnActivityCost { activity: storage.text(activity), in_first, in_second }
    };
    let activities = found.activities.iter().map(stored_cost).collect();
    SlpnEmscCosts {
        moves: storage.array(moves),
        move_count: found.moves.len(),
        activities: storage.array(activities),
        activity_count: found.activities.len(),
        storage: Box::into_raw(storage),
    }
}

/// Like `slpn_emsc`, and it also writes `*costs` unless that is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn slpn_emsc_explained(
    net: Option<&SlpnNet>,
    log: Option<&SlpnLog>,
    width: f64,
    seed: u64,
    options: Option<&SlpnOptions>,
    result: Option<&mut MaybeUninit<SlpnEmsc>>,
    costs: Option<&mut MaybeUninit<SlpnEmscCosts>>,
    message: Option<&mut MaybeUninit<*mut c_char>>,
) -> SlpnStatus {
    guard(message, || {
        let (result, defaults) = (required(result)?, EmscOptions::default());
        let asked = EmscOptions {
            width: if width == 0.0 { defaults.width } else { width },
            seed,
            ..defaults
        };
        let (net, log) = (&required(net)?.0, &required(log)?.0);
        Ok(store(crate::emsc(net, log, &asked, &settings(options).options(None))?, result, costs))
    })
}

/// Like `slpn_emsc_of_logs`, and it also writes `*costs` unless that is NULL.
#[unsafe(no_mangle)]
pub extern "C" fn slpn_emsc_of_logs_explained(
    first: Option<&SlpnLog>,
    second: Option<&SlpnLog>,
    options: Option<&SlpnOptions>,
    result: Option<&mut MaybeUninit<SlpnEmsc>>,
    costs: Option<&mut MaybeUninit<SlpnEmscCosts>>,
    message: Option<&mut MaybeUninit<*mut c_char>>,
) -> SlpnStatus {
    guard(message, || {
        let (result, asked) = (required(result)?, EmscOptions::default());
        let (first, second) = (&required(first)?.0, &required(second)?.0);
        let found = crate::emsc_of_logs(first, second, &asked, &settings(options).options(None))?;
        Ok(store(found, result, costs))
    })
}

/// The conformance of a log to a net, as an interval of at most `width`, where 0 means 0.005. The same
/// `seed` gives the same result.
#[unsafe(no_mangle)]
pub extern "C" fn slpn_emsc(
    net: Option<&SlpnNet>,
    log: Option<&SlpnLog>,
    width: f64,
    seed: u64,
    options: Option<&SlpnOptions>,
    result: Option<&mut MaybeUninit<SlpnEmsc>>,
    message: Option<&mut MaybeUninit<*mut c_char>>,
) -> SlpnStatus {
    slpn_emsc_explained(net, log, width, seed, options, result, None, message)
}

/// The conformance of two logs. It is exact, unless a limit is reached and wide bounds are allowed.
#[unsafe(no_mangle)]
pub extern "C" fn slpn_emsc_of_logs(
    first: Option<&SlpnLog>,
    second: Option<&SlpnLog>,
    options: Option<&SlpnOptions>,
    result: Option<&mut MaybeUninit<SlpnEmsc>>,
    message: Option<&mut MaybeUninit<*mut c_char>>,
) -> SlpnStatus {
    slpn_emsc_of_logs_explained(first, second, options, result, None, message)
}
