//! Fits a net's weights to a log, by exact gradients on a recorded tape.

mod aligned;
mod climb;
mod deadline;
mod earth_movers;
mod goal;
mod on_samples;
mod progress;
mod readable;
mod recorded;
mod runs;
pub(super) mod samples;
mod schedule;
mod search;
mod space;
mod stand_ins;

use std::time::Duration;

use self::deadline::Deadline;
use self::readable::readable;
use self::space::Space;
use super::activities::Activities;
use super::activities::truth;
use super::conformance::{Conformance, conformance, of_semantics};
use super::duration::waits;
use super::earth_movers::{Emsc, EmscOptions, emsc};
use super::matching::lifecycles;
use super::warnings::labels;
use super::wording::percent;
use crate::analysis::matching;
use crate::model::{Log, Net, Semantics, sum};
use crate::run::{
    Bounds, Error, Message, Meter, Options, Phase, Result, Warnings, command, declare, message,
    option, unless_limited,
};
use crate::solver::Wanted;

declare! {
    #[java("Objective")]
    /// What the weights are chosen for.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Objective {
        /// The highest uEMSC, for a net that is judged by that measure. It gives up most of the process for a
        /// few short variants, so other answers from such a net are false.
        Uemsc,
        /// The highest likelihood of the variants that fit, which is the lowest entropic relevance. It
        /// ignores the others.
        Likelihood,
        /// The highest likelihood of each case's nearest trace in the net. It uses every case, and is the one
        /// for a net that will be asked questions.
        #[default]
        Aligned,
        /// The highest earth movers' conformance, for a net that is judged by that measure. It favours a median
        /// trace, so other answers from such a net are false.
        Emsc,
    }
}

declare! {
    options
    #[java("FitOptions")]
    /// How to fit weights. By default it fits all of them by [`Objective::Aligned`], with seed 0 and no time limit.
    #[derive(Clone, Debug, Default)]
    #[non_exhaustive]
    pub struct FitOptions {
        /// What the weights are chosen for.
        pub objective: Objective,
        /// The same seed gives the same weights, with any number of threads.
        pub seed: u64,
        /// The transitions whose weights stay as they are, by index. So does the 0 of a false guard.
        pub fixed: Vec<usize>,
        /// When to stop searching and take the best weights so far.
        pub time_limit: Option<Duration>,
    }
}

/// A net with fitted weights.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// The net. By uEMSC or likelihood, whichever was the objective, it is never worse than the given one. If the log has times,
    /// it has their [waits](Net::waits).
    pub net: Net,
    /// The conformance of the log to the net that was given.
    pub before: Conformance,
    /// The conformance of the log to the fitted net.
    pub after: Conformance,
    /// How true the fitted net is to the log, unless a limit kept that from being found.
    pub activities: Option<Activities>,
    /// The log's mass on the variants that the objective could not use.
    pub ignored: f64,
    /// For [`Objective::Aligned`], the edits a case, as in [`Alignments`](crate::Alignments).
    pub edits: Option<Bounds>,
    /// For [`Objective::Emsc`], that measure of the fitted net, as an interval at most 0.02 wide unless a limit is in the way.
    pub emsc: Option<Emsc>,
    /// What the user should know about the inputs and the search.
    pub warnings: Warnings,
}

/// Finds the weights under which a net is most like a log, by one of the [`Objective`]s.
///
/// With [`Objective::Aligned`] or [`Objective::Emsc`], it is an error only if no run of the net ends or the log has
/// none of its labels, and the conformance before and after may have wide bounds. With the others, it is an error if the net can produce no
/// variant, or has too many markings for exact values.
pub fn fit(net: &Net, log: &Log, fitting: &FitOptions, options: &Options<'_>) -> Result<Fit> {
    let whole = Meter::start(options, Phase::Exploring)?;
    whole.relaying(|options| fit_in_stages(net, log, fitting, options, &whole))
}

fn fit_in_stages(
    net: &Net,
    log: &Log,
    fitting: &FitOptions,
    options: &Options<'_>,
    whole: &Meter<'_>,
) -> Result<Fit> {
    let deadline = Deadline::after(fitting.time_limit);
    let log = &whole.stage(0.0, || matching::log(net, log, options))?;
    let given = &*net.spelled_for(log.activities());
    let net = &*given.without_zero_weights(&fitting.fixed)?;
    let labels = &net.labels().activities;
    if labels.len() > 0
        && log.event_count() > 0
        && log.activities().iter().all(|own| labels.find(own).is_none())
    {
        return Err(Error::input(message![
            "no weights would help, since ",
            Message::listing(labels::of_labels(labels, log, true))
        ]));
    }
    let task = FitTask {
        given,
        net,
        log,
        space: Space::new(net, &fitting.fixed, fitting.objective)?,
        fitting,
        deadline,
        options,
        whole,
    };
    let mut fit = whole.stage(progress::FITTING, || match fitting.objective {
        Objective::Aligned => task.fit_all_variants(),
        Objective::Emsc => task.fit_for_emsc(),
        Objective::Uemsc | Objective::Likelihood => task.fit_fitting_variants(),
    })?;
    fit.warnings = given.warnings_but_about_weights().and(&fit.warnings);
    whole.stage(0.0, || {
        waits::learn(&mut fit.net, log, &mut fit.warnings, &Meter::start(options, Phase::Solving)?)
    })?;
    fit.activities = whole.stage(1.0, || {
        truth::compare(
            &fit.net,
            log,
            "fitted",
            remedy_if_far_off(fitting.objective),
            &mut fit.warnings,
            options,
        )
    })?;
    Ok(fit)
}

/// Enough to tell a good fit from a poor one. On a large log, half this width takes longer than the fit itself.
const EMSC_WIDTH: f64 = 0.02;

const OUT_OF_TIME: &str = "the time limit ended the search, so these are the best weights so far";

struct FitTask<'a> {
    given: &'a Net,
    /// The same with a positive weight for each transition that is to be fitted.
    net: &'a Net,
    log: &'a Log,
    space: Space,
    fitting: &'a FitOptions,
    deadline: Deadline,
    options: &'a Options<'a>,
    /// Has the progress of the whole fit, to which the options relay that of each step.
    whole: &'a Meter<'a>,
}

impl FitTask<'_> {
    fn fit_all_variants(&self) -> Result<Fit> {
        let meter = Meter::start(self.options, Phase::Solving)?;
        let found = self.whole.stage(progress::SEARCHING, || self.climb_aligned(&meter))?;
        let (edits, ignored) =
            found.edits.map_or((None, 0.0), |own| (Some(own.edits), own.unaligned));
        Ok(Fit { edits, ignored, ..self.measured_leniently(&found.point, found.warnings, &meter)? })
    }

    fn fit_for_emsc(&self) -> Result<Fit> {
        let (log, seed) = (self.log, self.fitting.seed);
        let meter = Meter::start(self.options, Phase::Solving)?;
        let point = self.whole.stage(progress::SEARCHING_FOR_EMSC, || {
            let start = meter.stage(progress::ROUGH_START, || self.rough_point(&meter))?;
            self.climb_for_emsc(start, &meter)
        })?;
        let fit = self.whole.stage(progress::OTHER_MEASURES, || {
            self.measured_leniently(&point, Warnings::default(), &meter)
        })?;
        let asked = EmscOptions { width: EMSC_WIDTH, seed, ..EmscOptions::default() };
        let lenient = Options { wide_bounds: true, ..*self.options };
        let measured = self.whole.stage(1.0, || emsc(&fit.net, log, &asked, &lenient));
        Ok(Fit { emsc: unless_limited(measured)?.ok(), ..fit })
    }

    fn measured_leniently(
        &self,
        point: &[f64],
        of_search: Warnings,
        meter: &Meter<'_>,
    ) -> Result<Fit> {
        let &Self { given, log, deadline, .. } = self;
        let out_of_time = deadline.has_passed().then(|| OUT_OF_TIME.to_owned());
        let given = given.with_weights(&given.weights())?;
        let fitted = self.net_at(point, meter)?;
        // These measures are not the objective, so they must not keep the user from the net.
        let lenient =
            Options { tolerance: self.options.tolerance.max(f64::MIN_POSITIVE), ..*self.options };
        let measure = |net: &Net, share: f64| {
            self.whole.stage(share, || of_semantics(net, log, Wanted::ExactOrCheapBounds, &lenient))
        };
        let (before, after) = (measure(&given, progress::GIVEN_OF_BOTH)?, measure(&fitted, 1.0)?);
        let mut warnings = after.warnings.clone().and(&of_search);
        if after.bounds().width() > lenient.tolerance {
            warnings.push(format!(
                "the net has too many markings for its measures, so uEMSC is only known to be {}",
                after.bounds()
            ));
        }
        warnings.extend(out_of_time);
        Ok(Fit {
            net: fitted,
            before,
            after,
            activities: None,
            ignored: 0.0,
            edits: None,
            emsc: None,
            warnings,
        })
    }

    fn fit_fitting_variants(&self) -> Result<Fit> {
        let &Self { net, log, deadline, options, .. } = self;
        let objective = self.fitting.objective;
        let (given, start) =
            (net.with_weights(&self.given.weights())?, net.with_weights(&net.weights())?);
        let at_start =
            self.whole.stage(progress::MEASURING, || conformance(&start, log, options))?;
        let before = match given.weights() == start.weights() {
            true => at_start.clone(),
            false => self.whole.stage(0.0, || conformance(&given, log, options))?,
        };
        at_start.require_exact(options).map_err(|error| {
            error.reworded(|own| own.remedy("use the objective aligned, which needs none"))
        })?;
        if at_start.variants().all(|row| row.net_log10.is_infinite()) {
            return Err(nothing_fits(self.given, net, log));
        }
        let meter = Meter::start(options, Phase::Exploring)?;
        let mut warnings = at_start.warnings.clone();
        let rows = at_start.variants().enumerate().filter(|(_, row)| row.net_log10.is_finite());
        let possible: Vec<usize> = rows.map(|(variant, _)| variant).collect();
        let result = self.whole.stage(progress::SEARCHING, || {
            self.climb_on_samples(&possible, &mut warnings, &meter)
        })?;
        if deadline.has_passed() {
            warnings.push(OUT_OF_TIME);
        } else if !result.has_converged {
            warnings
                .push("the search ended before the likelihood had converged; fit again to go on");
        }
        let impossible = at_start.variants().filter(|row| row.net_log10.is_infinite());
        let ignored = sum(impossible.map(|row| row.variant.probability()));
        if objective == Objective::Likelihood && ignored > 0.0 {
            warnings.push(format!(
                "likelihood ignored {} of the log, which the net cannot produce; the objective aligned \
                 uses every case",
                percent(ignored)
            ));
        }
        let fitted = self.net_at(&result.best, &meter)?;
        let after = self.whole.stage(1.0, || conformance(&fitted, log, options))?;
        let merit = |result: &Conformance| match objective {
            Objective::Uemsc => result.uemsc(),
            _ => result.entropic_relevance().map_or(f64::NEG_INFINITY, |bits| -bits.upper),
        };
        let (net, after) =
            if merit(&after) >= merit(&before) { (fitted, after) } else { (given, before.clone()) };
        Ok(Fit { net, before, after, activities: None, ignored, edits: None, emsc: None, warnings })
    }

    fn net_at(&self, point: &[f64], meter: &Meter<'_>) -> Result<Net> {
        let weights =
            readable(self.space.weights(point), self.net, self.log, &self.fitting.fixed, meter)?;
        self.net.with_weights(&weights)
    }
}

fn discovering() -> Message {
    message!["find a net from the log alone with ", command("discover")]
}

fn remedy_if_far_off(objective: Objective) -> Message {
    const ADVICE: &str = "before you ask this net any question, fit it with the objective aligned, which uses every case";
    match objective {
        Objective::Uemsc => {
            message!["uEMSC is highest when most of the process is given up, so ", ADVICE]
        }
        Objective::Emsc => {
            message!["EMSC is highest when most cases are like a median one, so ", ADVICE]
        }
        Objective::Likelihood => message!["likelihood sees only the variants that fit; ", ADVICE],
        Objective::Aligned => message![
            "the fit has used every case, so the cause is the net's structure: ",
            discovering()
        ],
    }
}

fn nothing_fits(given: &Net, net: &Net, log: &Log) -> Error {
    let mut reasons = given.warnings_but_about_weights().messages().to_vec();
    reasons.extend(labels::of_labels(&net.labels().activities, log, true));
    reasons.extend(lifecycles::warning(net, log, |_| false));
    reasons.extend(net.stalled_start_warning().map(Message::from));
    if reasons.is_empty() {
        let check =
            message!["check the log's ", option("classifier"), " and ", option("time-column")];
        reasons.push(
            message!["the labels match, but the net allows none of the log's orders of events"]
                .remedy(check)
                .remedy(discovering()),
        );
    }
    let all = labels::of_zero_weights(net).into_iter().map(Message::from).chain(reasons);
    Error::input(message![
        "the net can produce no variant of the log, so no weights would help: ",
        Message::listing(all),
        "; the objective aligned works all the same, on each case's nearest trace"
    ])
}
