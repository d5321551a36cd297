//! How true a fitted net is to its log, and what the user is told where it is not.

use super::Objective;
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

/// The table of activities, unless a limit is in the way.
pub(super) fn compare(
    net: &Net,
    log: &Log,
    objective: Objective,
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
            warnings.extend(table.far_off_example().map(|example| far_off(objective, &example)));
            if !table.is_closely_known() {
                warnings.push(format!(
                    "how true the fitted net is can only be bounded, since {} of its runs pass through too \
                     many markings; an estimate of its activities tells more",
                    percent(table.unfollowed())
                ));
            }
            Ok(Some(table))
        }
        Err(gave_up) => {
            let limit = gave_up.limit();
            warnings.push(message!["how true the fitted net is to the log is not known: ", limit]);
            Ok(None)
        }
    }
}

fn far_off(objective: Objective, example: &str) -> Message {
    const ADVICE: &str = "before you ask this net any question, fit it with the objective aligned, \
                          which uses every case";
    let reason = match objective {
        Objective::Uemsc => {
            format!("uEMSC is highest when most of the process is given up, so {ADVICE}")
        }
        Objective::Emsc => {
            format!("EMSC is highest when most cases are like a median one, so {ADVICE}")
        }
        Objective::Likelihood => format!("likelihood sees only the variants that fit; {ADVICE}"),
        Objective::Aligned => "the fit has used every case, so the likely cause is the net's \
                               structure, and another miner or less filtering may help"
            .to_owned(),
    };
    message![format!("the fitted net is far from the log: {example}")]
        .of_kind(MessageKind::FarFromLog)
        .remedy(reason)
}
