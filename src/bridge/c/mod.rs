//! The C API. `cbindgen` writes `include/slpn.h` from this folder, comments included.
//!
//! Pointers arrive as `Option` of a reference or box, which has a pointer's layout, so a null
//! argument is an error and never a crash.
#![allow(unsafe_code)]

mod activities;
mod alignments;
mod discovery;
mod earth_movers;
mod fitting;
mod significance;
mod storage;

use std::ffi::{CStr, CString, c_char};
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr;

use self::storage::c_string;
use crate::model::{Log, Net};
use crate::run::{Error, Result, Warnings};
use crate::settings::Settings;

/// How a call went. The first four are the exit statuses of `slpn`.
#[repr(C)]
pub enum SlpnStatus {
    /// There is an answer.
    Ok = 0,
    /// A file, net, log or option is not valid, or a file cannot be read.
    BadInput = 1,
    /// A required pointer is NULL, or a string is not UTF-8.
    BadUsage = 2,
    /// A limit was reached.
    Limit = 3,
    /// A bug in the library. It is safe to go on.
    Internal = 4,
}

/// Settings for reading and solving. NULL in their place means the defaults.
pub struct SlpnOptions(Settings);

/// A net. Any number of threads may use it at once.
pub struct SlpnNet(Net);

/// An event log. Any number of threads may use it at once.
pub struct SlpnLog(Log);

/// A probability or a uEMSC value.
#[repr(C)]
pub struct SlpnValue {
    /// The value, or its lower bound if it is not exact.
    pub value: f64,
    /// The true value is at least this.
    pub lower: f64,
    /// The true value is at most this.
    pub upper: f64,
    /// The decimal logarithm of `value`. For a trace it does not underflow, and is NaN if the bounds
    /// leave open whether the probability is 0.
    pub log10: f64,
    /// Whether the value is exact up to rounding.
    pub exact: bool,
}

/// An interval that holds the true value. Its ends are equal when the value is exact.
#[repr(C)]
pub struct SlpnBounds {
    /// The true value is at least this.
    pub lower: f64,
    /// The true value is at most this.
    pub upper: f64,
}

enum CFailure {
    Usage(&'static str),
    Library(Error),
}

impl From<Error> for CFailure {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

/// Runs a body that returns warnings, and turns its errors and panics into a status and a message.
fn guard(
    message: Option<&mut MaybeUninit<*mut c_char>>,
    body: impl FnOnce() -> Result<Warnings, CFailure>,
) -> SlpnStatus {
    super::silence_panics();
    let (status, text) = match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(warnings)) => (SlpnStatus::Ok, warnings.join("\n")),
        Ok(Err(CFailure::Usage(text))) => (SlpnStatus::BadUsage, text.to_owned()),
        Ok(Err(CFailure::Library(error))) if error.is_limit() => {
            (SlpnStatus::Limit, error.to_string())
        }
        Ok(Err(CFailure::Library(error))) => (SlpnStatus::BadInput, error.to_string()),
        Err(panic) => (SlpnStatus::Internal, super::panic_message(&*panic)),
    };
    if let Some(message) = message {
        let text = Some(c_string(&text)).filter(|text| !text.is_empty());
        message.write(text.map_or(ptr::null_mut(), CString::into_raw));
    }
    status
}

fn required<T>(argument: Option<T>) -> Result<T, CFailure> {
    argument.ok_or(CFailure::Usage("a required argument is NULL"))
}

fn settings(options: Option<&SlpnOptions>) -> Settings {
    options.map(|options| options.0.clone()).unwrap_or_default()
}

/// # Safety
/// `pointer` is null, or a NUL-terminated string that outlives `'a`.
unsafe fn text<'a>(pointer: *const c_char) -> Result<&'a str, CFailure> {
    required((!pointer.is_null()).then_some(()))?;
    // SAFETY: it is not null, so by this function's contract it is a NUL-terminated string.
    unsafe { CStr::from_ptr(pointer) }
        .to_str()
        .map_err(|_| CFailure::Usage("a string is not UTF-8"))
}

/// # Safety
/// `pointers` is null, or points to `count` pointers that [`text`] can take.
unsafe fn texts<'a>(
    pointers: *const *const c_char,
    count: usize,
) -> Result<Vec<&'a str>, CFailure> {
    required((count == 0 || !pointers.is_null()).then_some(()))?;
    // SAFETY: the index is below `count`, so by this function's contract a string's pointer is there.
    (0..count).map(|index| unsafe { text(*pointers.add(index)) }).collect()
}

/// Default options, to be changed with `slpn_options_set`.
#[unsafe(no_mangle)]
pub extern "C" fn slpn_options_new() -> Box<SlpnOptions> {
    Box::new(SlpnOptions(Settings::default()))
}

/// Sets an option by its command-line name without the dashes, such as "classifier" or
/// "max-markings". Each "silent", "lifecycle" or "initial" adds one item.
///
/// # Safety
/// `name` and `value` are NUL-terminated, and no other thread uses `options` meanwhile.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slpn_options_set(
    options: Option<&mut SlpnOptions>,
    name: *const c_char,
    value: *const c_char,
    message: Option<&mut MaybeUninit<*mut c_char>>,
) -> SlpnStatus {
    guard(message, || {
        // SAFETY: the caller passes NUL-terminated strings, which are not kept.
        let (name, value) = unsafe { (text(name)?, text(value)?) };
        required(options)?.0.set(name, value)?;
        Ok(Warnings::default())
    })
}

/// Reads a net from PNML or .slpn. `*net` is NULL after a failure.
///
/// # Safety
/// `path` is NUL-terminated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slpn_net_read(
    path: *const c_char,
    options: Option<&SlpnOptions>,
    net: Option<&mut MaybeUninit<Option<Box<SlpnNet>>>>,
    message: Option<&mut MaybeUninit<*mut c_char>>,
) -> SlpnStatus {
    guard(message, || {
        let net = required(net)?.write(None);
        let settings = settings(options);
        // SAFETY: the caller passes a NUL-terminated string, which is not kept.
        let read =
            crate::read_net(unsafe { text(path) }?, &settings.format, &settings.options(None))?;
        Ok(net.insert(Box::new(SlpnNet(read))).0.warnings.clone())
    })
}

/// Reads a log from XES, MXML, CSV or .slang. `*log` is NULL after a failure.
///
/// # Safety
/// `path` is NUL-terminated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slpn_log_read(
    path: *const c_char,
    options: Option<&SlpnOptions>,
    log: Option<&mut MaybeUninit<Option<Box<SlpnLog>>>>,
    message: Option<&mut MaybeUninit<*mut c_char>>,
) -> SlpnStatus {
    guard(message, || {
        let log = required(log)?.write(None);
        let settings = settings(options);
        // SAFETY: the caller passes a NUL-terminated string, which is not kept.
        let read =
            crate::read_log(unsafe { text(path) }?, &settings.format, &settings.options(None))?;
        Ok(log.insert(Box::new(SlpnLog(read))).0.all_warnings().clone())
    })
}

/// The probability of a trace. `activities` may be NULL if `length` is 0.
///
/// # Safety
/// `activities` points to `length` NUL-terminated strings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slpn_trace_probability(
    net: Option<&SlpnNet>,
    activities: *const *const c_char,
    length: usize,
    options: Option<&SlpnOptions>,
    result: Option<&mut MaybeUninit<SlpnValue>>,
    message: Option<&mut MaybeUninit<*mut c_char>>,
) -> SlpnStatus {
    guard(message, || {
        let result = required(result)?;
        // SAFETY: the caller passes so many NUL-terminated strings, which are not kept.
        let trace = unsafe { texts(activities, length) }?;
        let found =
            crate::trace_probability(&required(net)?.0, trace, &settings(options).options(None))?;
        let crate::Bounds { lower, upper } = found.bounds;
        result.write(SlpnValue {
            value: found.value,
            lower,
            upper,
            log10: found.log10,
            exact: found.is_exact,
        });
        Ok(found.warnings)
    })
}

/// The uEMSC of a log and a net.
#[unsafe(no_mangle)]
pub extern "C" fn slpn_uemsc(
    net: Option<&SlpnNet>,
    log: Option<&SlpnLog>,
    options: Option<&SlpnOptions>,
    result: Option<&mut MaybeUninit<SlpnValue>>,
    message: Option<&mut MaybeUninit<*mut c_char>>,
) -> SlpnStatus {
    guard(message, || {
        let result = required(result)?;
        let found =
            crate::uemsc(&required(net)?.0, &required(log)?.0, &settings(options).options(None))?;
        let crate::Bounds { lower, upper } = found.bounds();
        result.write(SlpnValue {
            value: lower,
            lower,
            upper,
            log10: libm::log10(lower),
            exact: found.is_exact(),
        });
        Ok(found.messages().iter().cloned().collect())
    })
}

/// Copies up to `capacity` weights, by transition, and returns the number of transitions. A NULL
/// net has none, and NULL in place of `weights` takes none.
///
/// # Safety
/// `weights` is NULL or has room for `capacity` numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slpn_net_weights(
    net: Option<&SlpnNet>,
    weights: *mut f64,
    capacity: usize,
) -> usize {
    let own = net.map(|net| net.0.weights()).unwrap_or_default();
    if !weights.is_null() {
        // SAFETY: the caller has room for `capacity` numbers, and `own` is a new allocation.
        unsafe { ptr::copy_nonoverlapping(own.as_ptr(), weights, own.len().min(capacity)) };
    }
    own.len()
}

/// Writes stochastic PNML if the path ends in .pnml, and otherwise .slpn. An existing file is
/// replaced only by a complete one.
///
/// # Safety
/// `path` is NUL-terminated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slpn_net_write(
    net: Option<&SlpnNet>,
    path: *const c_char,
    message: Option<&mut MaybeUninit<*mut c_char>>,
) -> SlpnStatus {
    guard(message, || {
        // SAFETY: the caller passes a NUL-terminated string, which is not kept.
        let path = unsafe { text(path) }?;
        Ok(Warnings::from_iter(crate::write_net(
            &required(net)?.0,
            path,
            &Settings::default().options(None),
        )?))
    })
}

/// Frees options. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn slpn_options_free(options: Option<Box<SlpnOptions>>) {
    drop(options);
}

/// Frees a net that no call is using. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn slpn_net_free(net: Option<Box<SlpnNet>>) {
    drop(net);
}

/// Frees a log that no call is using. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn slpn_log_free(log: Option<Box<SlpnLog>>) {
    drop(log);
}

/// Frees a message. NULL is allowed.
///
/// # Safety
/// `message` came from this library and was not freed before.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slpn_message_free(message: *mut c_char) {
    if !message.is_null() {
        // SAFETY: `guard` made it with `CString::into_raw`, and the caller gives it up.
        drop(unsafe { CString::from_raw(message) });
    }
}
