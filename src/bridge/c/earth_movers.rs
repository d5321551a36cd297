//! Full earth movers' conformance.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::{SlpnLog, SlpnNet, SlpnOptions, SlpnStatus, guard, required, settings};
use crate::analysis::{Emsc, EmscOptions};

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

/// Returns the warnings.
fn store(found: Emsc, result: &mut MaybeUninit<SlpnEmsc>) -> Vec<String> {
    let Emsc { value, lower, upper, is_certain, warnings, .. } = found;
    result.write(SlpnEmsc { value, lower, upper, certain: is_certain });
    warnings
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
    guard(message, || {
        let (result, defaults) = (required(result)?, EmscOptions::default());
        let width = if width == 0.0 { defaults.width } else { width };
        let asked = EmscOptions { width, seed, moves: 0, ..defaults };
        let found = crate::emsc(
            &required(net)?.0,
            &required(log)?.0,
            &asked,
            &settings(options).options(None),
        )?;
        Ok(store(found, result))
    })
}

/// The exact conformance of two logs.
#[unsafe(no_mangle)]
pub extern "C" fn slpn_emsc_of_logs(
    first: Option<&SlpnLog>,
    second: Option<&SlpnLog>,
    options: Option<&SlpnOptions>,
    result: Option<&mut MaybeUninit<SlpnEmsc>>,
    message: Option<&mut MaybeUninit<*mut c_char>>,
) -> SlpnStatus {
    guard(message, || {
        let (result, asked) =
            (required(result)?, EmscOptions { moves: 0, ..EmscOptions::default() });
        let found = crate::emsc_of_logs(
            &required(first)?.0,
            &required(second)?.0,
            &asked,
            &settings(options).options(None),
        )?;
        Ok(store(found, result))
    })
}
