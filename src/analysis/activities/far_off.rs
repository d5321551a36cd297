//! When a net counts as far from a log.

use super::{Activities, ActivityRow};
use crate::analysis::wording::percent;

/// A net is far off if an activity's share of the cases is off by this much.
const FAR_IN_SHARE: f64 = 0.1;
/// Or if an activity of at least this share of the cases has under a tenth of that in the net.
const COMMON_SHARE: f64 = 0.02;
const ERASED_RATIO: f64 = 0.1;
/// Or if the mean length of a case is off by this factor.
const FAR_IN_LENGTH: f64 = 1.5;
/// Bounds on a share that are this close read as one percentage.
const NARROW: f64 = 2e-4;

impl Activities {
    pub(super) fn first_far_off(&self) -> Option<String> {
        let is_far = |row: &&ActivityRow| {
            let is_erased =
                row.log_cases >= COMMON_SHARE && row.net_cases.upper < ERASED_RATIO * row.log_cases;
            is_erased || row.net_cases.distance_to(row.log_cases) >= FAR_IN_SHARE
        };
        if let Some(ActivityRow { activity, log_cases, net_cases, .. }) =
            self.rows.iter().find(is_far)
        {
            let (qualifier, share) = match net_cases.upper - net_cases.lower {
                width if width <= NARROW => ("", net_cases.value),
                _ if net_cases.upper < *log_cases => ("at most ", net_cases.upper),
                _ => ("at least ", net_cases.lower),
            };
            let (in_log, in_net) = (percent(*log_cases), percent(share));
            return Some(format!(
                "{activity:?} is in {in_log} of the log's cases, but in {qualifier}{in_net} of the net's"
            ));
        }
        let (in_log, in_net) = (self.log_length, self.net_length);
        let is_far = in_net.lower > FAR_IN_LENGTH * in_log || FAR_IN_LENGTH * in_net.upper < in_log;
        let qualifier = if in_net.upper.is_infinite() { "at least " } else { "" };
        is_far.then(|| {
            format!(
                "a case has {in_log:.1} events in the log, but {qualifier}{:.1} in the net",
                in_net.value
            )
        })
    }
}
