//! All that a report says of a net and a log. A part that cannot be had leaves the others standing.

use super::activities::judgement::Judgement;
use super::drawing::{self, Extent, NetDrawings};
use super::duration::{log_times, waits};
use super::{
    Activities, CaseDuration, Conformance, DiscoveryOptions, Emsc, EmscOptions, OddCases,
    Significance, TestOptions, activities, conformance, discover, duration, emsc, matching,
    odd_cases, test_uemsc,
};
use crate::model::{Log, Net, no_weights};
use crate::run::{Error, Meter, Options, Phase, Result, Warnings};

/// The fewest that can give a p-value of 0.05.
const REPEATS: u64 = 19;
/// A quarter of this width takes over ten times as long.
const EMSC_WIDTH: f64 = 0.02;
/// A report shows no more digits of a share, and an unbounded net is slow to give them.
const SHARE_TOLERANCE: f64 = 1e-5;

/// A finding, or why it is missing.
pub(crate) type OrWhyNot<T> = std::result::Result<T, String>;

pub(crate) struct ReportFindings {
    pub net: Net,
    pub log: Log,
    pub is_discovered: bool,
    /// Whether the net had no waits, and got them from the log.
    pub has_borrowed_waits: bool,
    pub judgement: Judgement,
    pub conformance: OrWhyNot<Conformance>,
    pub activities: OrWhyNot<Activities>,
    pub chance: OrWhyNot<Significance>,
    pub emsc: OrWhyNot<Emsc>,
    pub duration: OrWhyNot<CaseDuration>,
    /// Of the log's cases, in seconds.
    pub median_duration: Option<f64>,
    pub odd_cases: OrWhyNot<OddCases>,
    pub drawings: NetDrawings,
    pub warnings: Warnings,
}

/// Gives a call this `share` of the progress that is left.
fn part<T>(
    meter: &Meter<'_>,
    share: f64,
    call: impl FnOnce(&Options<'_>) -> Result<T>,
) -> Result<OrWhyNot<T>> {
    match meter.stage(share, || meter.relaying(call)) {
        Err(Error::Cancelled) => Err(Error::Cancelled),
        found => Ok(found.map_err(|error| error.to_string())),
    }
}

impl ReportFindings {
    /// Without a net, it discovers one.
    pub fn new(given: Option<&Net>, log: &Log, seed: u64, options: &Options<'_>) -> Result<Self> {
        let meter = &Meter::start(&Options { wide_bounds: true, ..*options }, Phase::Solving)?;
        let mut warnings = Warnings::default();
        let (mut net, log) = match given {
            Some(net) => {
                let log = matching::log(net, log, options)?;
                (net.spelled_for(log.activities()).into_owned(), log)
            }
            None => {
                let asked = DiscoveryOptions { seed, ..DiscoveryOptions::default() };
                let found =
                    meter.stage(0.3, || meter.relaying(|own| discover(log, &asked, own)))?;
                warnings = found.warnings;
                (found.net, log.clone())
            }
        };
        let lacks_waits = given.is_some() && net.real_timing().is_none();
        if lacks_waits {
            meter.stage(0.05, || waits::learn(&mut net, &log, &mut warnings, &meter.fresh()))?;
        }
        let has_waits = net.real_timing().is_some();
        net.log = Some(log.clone());
        let conformance = part(meter, 0.1, |own| conformance(&net, &log, own))?;
        let activities = part(meter, 0.15, |own| {
            activities(
                &net,
                &log,
                &Options { tolerance: own.tolerance.max(SHARE_TOLERANCE), ..*own },
            )
        })?;
        let testing = TestOptions { repeats: REPEATS, seed, ..TestOptions::default() };
        let chance = part(meter, 0.25, |own| test_uemsc(&net, &log, &testing, own))?;
        let asked = EmscOptions { width: EMSC_WIDTH, seed, moves: 0, ..EmscOptions::default() };
        let emsc = part(meter, 0.5, |own| emsc(&net, &log, &asked, own))?;
        let duration = match has_waits {
            true => part(meter, 0.2, |own| duration(&net, None, own))?,
            false => {
                Err("the net has no waits, and the log has no times that could give them".into())
            }
        };
        let median_duration = match duration.as_ref().is_ok_and(|own| own.log_mean.is_some()) {
            true => part(meter, 0.0, |own| log_times::median_duration(&log, own))?.ok().flatten(),
            false => None,
        };
        let odd_cases = part(meter, 0.8, |own| odd_cases(&net, &log, own))?;
        let known = activities.as_ref().ok();
        let drawings = meter.stage(1.0, || {
            meter.relaying(|own| drawing::draw(&net, known, &[], Extent::Series, own))
        })?;
        // A miner's net may have come through a format that has a weight for every transition.
        if given.is_some()
            && net.transitions().len() > 1
            && net.weights().iter().all(|&weight| weight == 1.0)
        {
            warnings.add_new(&[no_weights()]);
        }
        warnings.add_new(net.messages());
        warnings.add_new(log.all_warnings().messages());
        let of_parts = [
            conformance.as_ref().map(Conformance::messages),
            activities.as_ref().map(|own| own.warnings.messages()),
            duration.as_ref().map(|own| own.warnings.messages()),
            odd_cases.as_ref().map(|own| own.warnings.messages()),
        ];
        of_parts.into_iter().flatten().for_each(|own| warnings.add_new(own));
        Ok(Self {
            judgement: Judgement::new(known, chance.as_ref().ok()),
            is_discovered: given.is_none(),
            has_borrowed_waits: lacks_waits && has_waits,
            net,
            log,
            conformance,
            activities,
            chance,
            emsc,
            duration,
            median_duration,
            odd_cases,
            drawings,
            warnings,
        })
    }
}
