//! Fitting a net's weights to a log.

use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::time::Duration;

use super::{CFailure, SlpnLog, SlpnNet, SlpnOptions, SlpnStatus, guard, required, settings};
use crate::analysis::{Conformance, Fit, FitOptions, Objective};

/// What fitted weights are chosen for: the highest uEMSC.
pub const SLPN_OBJECTIVE_UEMSC: u32 = 4;
/// What fitted weights are chosen for: the lowest entropic relevance.
pub const SLPN_OBJECTIVE_LIKELIHOOD: u32 = 1;
/// What fitted weights are chosen for: to be true to every case. Use it for a net that will be asked questions.
pub const SLPN_OBJECTIVE_ALIGNED: u32 = 2;
/// What fitted weights are chosen for: the highest earth movers' conformance.
pub const SLPN_OBJECTIVE_EMSC: u32 = 3;

/// How to fit. NULL in its place, or all zeros, means the defaults.
#[repr(C)]
pub struct SlpnFitting {
    /// One of `SLPN_OBJECTIVE_*`, or 0 for the aligned one.
    pub objective: u32,
    /// The same seed gives the same weights.
    pub seed: u64,
    /// After so many seconds, the best weights so far are taken. 0 means no limit.
    pub time_limit: f64,
    /// The transitions whose weights stay as they are, by index from 0.
    pub fixed: *const usize,
    /// How many of them there are. If it is 0, `fixed` may be NULL.
    pub fixed_count: usize,
}

/// The measures of a fit. Entropic relevance is in bits. Where a net only has
/// bounds, they are lower bounds or NaN, and a warning says so.
#[repr(C)]
pub struct SlpnFit {
    /// Of the net that was given.
    pub uemsc_before: f64,
    /// Of the fitted net.
    pub uemsc_after: f64,
    /// Of the net that was given.
    pub entropic_relevance_before: f64,
    /// Of the fitted net.
    pub entropic_relevance_after: f64,
    /// The log's mass on the variants that the net can produce. No weights give a higher uEMSC.
    pub ceiling: f64,
}

pub(super) fn time_limit(seconds: f64) -> Result<Option<Duration>, CFailure> {
    let limit = Duration::try_from_secs_f64(seconds)
        .map_err(|_| CFailure::Usage("the time limit is negative or not finite"))?;
    Ok((seconds > 0.0).then_some(limit))
}

/// # Safety
/// `fitting.fixed` points to `fitting.fixed_count` indices.
unsafe fn fit_options(fitting: &SlpnFitting) -> Result<FitOptions, CFailure> {
    let objective = match fitting.objective {
        0 => Objective::default(),
        SLPN_OBJECTIVE_UEMSC => Objective::Uemsc,
        SLPN_OBJECTIVE_LIKELIHOOD => Objective::Likelihood,
        SLPN_OBJECTIVE_ALIGNED => Objective::Aligned,
        SLPN_OBJECTIVE_EMSC => Objective::Emsc,
        _ => return Err(CFailure::Usage("the objective is not one of SLPN_OBJECTIVE_*")),
    };
    let time_limit = time_limit(fitting.time_limit)?;
    required((fitting.fixed_count == 0 || !fitting.fixed.is_null()).then_some(()))?;
    // SAFETY: the index is below `fixed_count`, so by this function's contract it can be read.
    let fixed = (0..fitting.fixed_count).map(|at| unsafe { *fitting.fixed.add(at) }).collect();

    Ok(FitOptions { objective, seed: fitting.seed, fixed, time_limit })
}

/// Finds the weights under which a net conforms best to a log. `*fitted` is a new net, or NULL
/// after a failure. `measures` may be NULL. `slpn_activities` shows how true the result is.
///
/// # Safety
/// `fitting->fixed` points to `fitting->fixed_count` indices.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slpn_fit(
    net: Option<&SlpnNet>,
    log: Option<&SlpnLog>,
    fitting: Option<&SlpnFitting>,
    options: Option<&SlpnOptions>,
    fitted: Option<&mut MaybeUninit<Option<Box<SlpnNet>>>>,
    measures: Option<&mut MaybeUninit<SlpnFit>>,
    message: Option<&mut MaybeUninit<*mut c_char>>,
) -> SlpnStatus {
    guard(message, || {
        let fitted = required(fitted)?.write(None);
        let settings = settings(options);
        // SAFETY: the caller passes as many indices as it says.
        let fitting = fitting.map(|own| unsafe { fit_options(own) }).transpose()?;
        let net = &required(net)?.0;
        let log = &required(log)?.0;
        let Fit { net, before, after, mut warnings, .. } =
            crate::fit(net, log, &fitting.unwrap_or_default(), &settings.options(None))?;
        let bits = |of: &Conformance| of.entropic_relevance().map_or(f64::NAN, |bits| bits.lower);
        if let Some(measures) = measures {
            let are_exact = before.is_exact() && after.is_exact();
            warnings.extend((!are_exact).then(|| "the measures are lower bounds".to_owned()));
            measures.write(SlpnFit {
                uemsc_before: before.uemsc(),
                uemsc_after: after.uemsc(),
                entropic_relevance_before: bits(&before),
                entropic_relevance_after: bits(&after),
                ceiling: after.ceiling().unwrap_or(f64::NAN),
            });
        }
        *fitted = Some(Box::new(SlpnNet(net)));
        Ok(warnings)
    })
}
