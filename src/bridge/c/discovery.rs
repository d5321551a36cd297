//! Finding a net for a log.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::fitting::time_limit;
use super::{CFailure, SlpnLog, SlpnNet, SlpnOptions, SlpnStatus, guard, required, settings};
use crate::analysis::DiscoveryOptions;

/// How to discover a net. NULL in its place, or all zeros, means the defaults.
#[repr(C)]
pub struct SlpnDiscovering {
    /// Asks for the truest net of at most this size, which may give up rare cases. With 0, every case fits.
    pub max_transitions: usize,
    /// The same seed gives the same net.
    pub seed: u64,
    /// After so many seconds, the best net so far is taken. 0 means no limit.
    pub time_limit: f64,
    /// The number of cases of a log of probabilities, or 0 for the least that gives whole counts.
    pub cases: u64,
}

/// The measures of a discovered net.
#[repr(C)]
pub struct SlpnDiscovery {
    /// Of the log to the net.
    pub uemsc: f64,
    /// In bits.
    pub entropic_relevance: f64,
    /// The log's mass on the variants that were given up to keep the net small.
    pub ignored: f64,
}

fn discovery_options(asked: &SlpnDiscovering) -> Result<DiscoveryOptions, CFailure> {
    Ok(DiscoveryOptions {
        max_transitions: Some(asked.max_transitions).filter(|&most| most > 0),
        seed: asked.seed,
        time_limit: time_limit(asked.time_limit)?,
        cases: Some(asked.cases).filter(|&cases| cases > 0),
    })
}

/// Finds a net with its weights from a log alone. `*net` is a new net, or NULL after a failure. `measures` may be
/// NULL. `slpn_activities` shows how true the result is.
#[unsafe(no_mangle)]
pub extern "C" fn slpn_discover(
    log: Option<&SlpnLog>,
    discovering: Option<&SlpnDiscovering>,
    options: Option<&SlpnOptions>,
    net: Option<&mut MaybeUninit<Option<Box<SlpnNet>>>>,
    measures: Option<&mut MaybeUninit<SlpnDiscovery>>,
    message: Option<&mut MaybeUninit<*mut c_char>>,
) -> SlpnStatus {
    guard(message, || {
        let net = required(net)?.write(None);
        let asked = discovering.map(discovery_options).transpose()?.unwrap_or_default();
        let found = crate::discover(&required(log)?.0, &asked, &settings(options).options(None))?;
        if let Some(measures) = measures {
            measures.write(SlpnDiscovery {
                uemsc: found.conformance.uemsc(),
                entropic_relevance: found
                    .conformance
                    .entropic_relevance()
                    .map_or(f64::NAN, |bits| bits.lower),
                ignored: found.ignored,
            });
        }
        *net = Some(Box::new(SlpnNet(found.net)));
        Ok(found.warnings)
    })
}
