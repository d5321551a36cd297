//! When a net counts as far from a log.

use super::pairs::ActivityPair;
use super::{Activities, ActivityRow};
use crate::analysis::wording::{percent, small_percent};
use crate::run::NetValue;

/// A net is far off if the share of the cases with an activity or a pair is off by this much.
const FAR_IN_SHARE: f64 = 0.1;
/// Or if an activity of at least this share of the cases has under a tenth of that in the net.
const COMMON_SHARE: f64 = 0.02;
const ERASED_RATIO: f64 = 0.1;
/// Or if a share is off by this factor and by more than chance, and one side has at least so many cases with it.
const FAR_IN_RATIO: f64 = 5.0;
const TELLING_CASES: f64 = 10.0;
/// Or if the mean length of a case is off by this factor.
const FAR_IN_LENGTH: f64 = 1.5;
/// Bounds on a share that are this close read as one percentage.
const NARROW: f64 = 2e-4;

/// Shares of under a percent keep two digits, so that their ratio shows.
fn shares(in_log: f64, in_net: NetValue) -> (String, String) {
    let (qualifier, share) = match in_net.upper - in_net.lower {
        width if width <= NARROW => ("", in_net.value),
        _ if in_net.upper < in_log => ("at most ", in_net.upper),
        _ => ("at least ", in_net.lower),
    };
    let shown = if in_log.max(share) < 0.01 { small_percent } else { percent };
    (shown(in_log), format!("{qualifier}{}", shown(share)))
}

impl Activities {
    pub(super) fn first_far_off(&self) -> Option<String> {
        let is_far = |row: &&ActivityRow| {
            let is_erased =
                row.log_cases >= COMMON_SHARE && row.net_cases.upper < ERASED_RATIO * row.log_cases;
            is_erased || row.net_cases.distance_to(row.log_cases) >= FAR_IN_SHARE
        };
        let is_far_in_ratio = |row: &&ActivityRow| {
            let exceeds = |more: f64, less: f64| {
                more >= FAR_IN_RATIO * less && more * self.log_size as f64 >= TELLING_CASES
            };
            row.is_beyond_chance
                && (exceeds(row.log_cases, row.net_cases.upper)
                    || exceeds(row.net_cases.lower, row.log_cases))
        };
        let of_activity = |row: &ActivityRow| {
            let (in_log, in_net) = shares(row.log_cases, row.net_cases);
            format!(
                "{:?} is in {in_log} of the log's cases, but in {in_net} of the net's",
                row.activity
            )
        };
        let of_pair = |pair: &ActivityPair| {
            let (in_log, in_net) = shares(pair.log, pair.net);
            format!("{in_log} of the log's cases have {}, but {in_net} of the net's", pair.question)
        };
        let far_pair =
            || self.pairs.iter().find(|pair| pair.net.distance_to(pair.log) >= FAR_IN_SHARE);
        self.rows
            .iter()
            .find(is_far)
            .map(of_activity)
            .or_else(|| far_pair().map(of_pair))
            .or_else(|| self.far_in_length())
            .or_else(|| self.rows.iter().find(is_far_in_ratio).map(of_activity))
    }

    fn far_in_length(&self) -> Option<String> {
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
