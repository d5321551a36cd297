//! How often each activity happens, in a log and in a net.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::storage::SlpnStorage;
use super::{SlpnBounds, SlpnLog, SlpnNet, SlpnOptions, SlpnStatus, guard, required, settings};
use crate::analysis::ActivityRow;
use crate::run::{Certainty, NetValue};

/// One activity. It is 0 on a side that does not have it.
#[repr(C)]
pub struct SlpnActivity {
    /// Its name.
    pub activity: *const c_char,
    /// The share of the log's cases that have it.
    pub log_cases: f64,
    /// The same in the net.
    pub net_cases: SlpnBounds,
    /// How often a case of the log has it, on average.
    pub log_events: f64,
    /// The same in the net. Unless it is exact, the upper bound is infinite.
    pub net_events: SlpnBounds,
}

/// The activities of a log and a net. A run that never ends is no case, and has no events.
#[repr(C)]
pub struct SlpnActivities {
    /// Starting with the one whose share of the cases is off most.
    pub rows: *const SlpnActivity,
    /// How many there are.
    pub row_count: usize,
    /// By transition, how often it fires in a case.
    pub firings: *const SlpnBounds,
    /// The number of transitions.
    pub firing_count: usize,
    /// The mean number of events in a case of the log.
    pub log_length: f64,
    /// The same in the net.
    pub net_length: SlpnBounds,
    /// Whether the net's values are exact up to rounding.
    pub exact: bool,
    /// Free it with `slpn_storage_free`.
    pub storage: *mut SlpnStorage,
}

fn bounds(NetValue { lower, upper, .. }: NetValue) -> SlpnBounds {
    SlpnBounds { lower, upper }
}

/// Shows how true a net is to a log. `*result` is not written after a failure.
#[unsafe(no_mangle)]
pub extern "C" fn slpn_activities(
    net: Option<&SlpnNet>,
    log: Option<&SlpnLog>,
    options: Option<&SlpnOptions>,
    result: Option<&mut MaybeUninit<SlpnActivities>>,
    message: Option<&mut MaybeUninit<*mut c_char>>,
) -> SlpnStatus {
    guard(message, || {
        let result = required(result)?;
        let table = crate::activities(
            &required(net)?.0,
            &required(log)?.0,
            &settings(options).options(None),
        )?;
        let mut storage = Box::<SlpnStorage>::default();
        let row = |own: &ActivityRow| SlpnActivity {
            activity: storage.text(&own.activity),
            log_cases: own.log_cases,
            net_cases: bounds(own.net_cases),
            log_events: own.log_events,
            net_events: bounds(own.net_events),
        };
        let rows = table.rows.iter().map(row).collect();
        result.write(SlpnActivities {
            rows: storage.array(rows),
            row_count: table.rows.len(),
            firings: storage.array(table.firings.iter().copied().map(bounds).collect()),
            firing_count: table.firings.len(),
            log_length: table.log_length,
            net_length: bounds(table.net_length),
            exact: table.certainty == Certainty::Exact,
            storage: Box::into_raw(storage),
        });
        Ok(table.warnings)
    })
}
