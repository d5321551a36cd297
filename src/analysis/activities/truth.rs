//! How true a fitted or discovered net is to its log, and what the user is told where it is not.

use crate::analysis::activities::{self, Activities};
use crate::analysis::wording::percent;
use crate::model::{Log, Net};
use crate::run::{
    Limits, Message, MessageKind, Meter, Options, Phase, Result, Warnings, message, unless_limited,
};

/// A table of shares needs no more digits, and an unbounded net is slow to give them.
const TOLERANCE: f64 = 1e-4;
/// The table gets this part of the limits.
const LIMITS_SHARE: usize = 8;

/// The table of activities, unless a limit is in the way. The `remedy` is for a net that is far off.
pub(in crate::analysis) fn compare(
    net: &Net,
    log: &Log,
    made: &str,
    remedy: Message,
    warnings: &mut Warnings,
    options: &Options<'_>,
) -> Result<Option<Activities>> {
    let loose =
        Options { wide_bounds: true, tolerance: options.tolerance.max(TOLERANCE), ..*options };
    let Limits { max_markings, max_work, .. } = options.limits;
    let meter = Meter::start(&loose, Phase::Exploring)?
        .within(max_markings / LIMITS_SHARE, max_work / LIMITS_SHARE as u64);
    match unless_limited(activities::compare(net, log, &meter))? {
        Ok(table) => {
            let far_off = |example: String| {
                message![format!("the {made} net is far from the log: {example}")]
            };
            warnings.extend(
                table.far_off_example().map(|example| {
                    far_off(example).of_kind(MessageKind::FarFromLog).remedy(remedy)
                }),
            );
            if !table.is_closely_known() {
                warnings.push(format!(
                    "how true the {made} net is can only be bounded, since {} of its runs pass through too \
                     many markings; an estimate of its activities tells more",
                    percent(table.unfollowed())
                ));
            }
            Ok(Some(table))
        }
        Err(gave_up) => {
            let limit = gave_up.limit();
            warnings.push(message![
                format!("how true the {made} net is to the log is not known: "),
                limit
            ]);
            Ok(None)
        }
    }
}
