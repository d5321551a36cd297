//! How far a trace or a log is from a net, in edits.

use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::ptr;

use super::storage::SlpnStorage;
use super::{
    SlpnBounds, SlpnLog, SlpnNet, SlpnOptions, SlpnStatus, guard, required, settings, texts,
};
use crate::analysis::{ActivityEdits, AlignedStep};
use crate::run::Warnings;

/// What happens in a step of an alignment. Skipping and adding are edits.
#[repr(C)]
pub enum SlpnStepKind {
    /// The trace and the net agree.
    Matched = 0,
    /// Only the trace has this event.
    Skipped = 1,
    /// Only the net has this event.
    Added = 2,
    /// The net fires a silent transition.
    Silent = 3,
}

/// One step of an alignment.
#[repr(C)]
pub struct SlpnStep {
    /// What happens.
    pub kind: SlpnStepKind,
    /// NULL for a silent step.
    pub activity: *const c_char,
    /// The index of the transition that fires, or `SIZE_MAX` for a skipped event.
    pub transition: usize,
}

/// A trace beside the run of a net that comes nearest to it.
#[repr(C)]
pub struct SlpnAlignment {
    /// The trace's events and the run's firings, in order.
    pub steps: *const SlpnStep,
    /// How many there are.
    pub step_count: usize,
    /// The steps that skip or add.
    pub edits: usize,
    /// No alignment has fewer edits. It is below `edits` only if a limit ended the search.
    pub least_edits: usize,
    /// False if another run with as few edits may be likelier.
    pub likeliest: bool,
    /// Free it with `slpn_storage_free`.
    pub storage: *mut SlpnStorage,
}

/// Finds the net's trace that is the fewest edits away. `activities` may be NULL if `length` is 0.
/// `*result` is not written after a failure.
///
/// # Safety
/// `activities` points to `length` NUL-terminated strings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn slpn_align(
    net: Option<&SlpnNet>,
    activities: *const *const c_char,
    length: usize,
    options: Option<&SlpnOptions>,
    result: Option<&mut MaybeUninit<SlpnAlignment>>,
    message: Option<&mut MaybeUninit<*mut c_char>>,
) -> SlpnStatus {
    guard(message, || {
        let result = required(result)?;
        // SAFETY: the caller passes so many NUL-terminated strings, which are not kept.
        let trace = unsafe { texts(activities, length) }?;
        let found = crate::align(&required(net)?.0, trace, &settings(options).options(None))?;
        let mut storage = Box::<SlpnStorage>::default();
        let step = |own: &AlignedStep| SlpnStep {
            kind: match own {
                AlignedStep::Matched { .. } => SlpnStepKind::Matched,
                AlignedStep::Skipped { .. } => SlpnStepKind::Skipped,
                AlignedStep::Added { .. } => SlpnStepKind::Added,
                AlignedStep::Silent { .. } => SlpnStepKind::Silent,
            },
            activity: own.activity().map_or(ptr::null(), |name| storage.text(name)),
            transition: own.transition().unwrap_or(usize::MAX),
        };
        let steps = found.steps.iter().map(step).collect();
        result.write(SlpnAlignment {
            steps: storage.array(steps),
            step_count: found.steps.len(),
            edits: found.edits,
            least_edits: found.least_edits,
            likeliest: found.is_likeliest,
            storage: Box::into_raw(storage),
        });
        Ok(Warnings::default())
    })
}

/// The edits of one activity, as means over the aligned cases.
#[repr(C)]
pub struct SlpnActivityEdits {
    /// Its name.
    pub activity: *const c_char,
    /// Events that the log has and the nearest traces do not.
    pub skipped: f64,
    /// Events that the nearest traces have and the log does not.
    pub added: f64,
}

/// A log beside a net's nearest traces.
#[repr(C)]
pub struct SlpnAlignments {
    /// The fewest edits a case, as a mean over the aligned cases.
    pub edits: SlpnBounds,
    /// The log's mass on the variants that a limit kept from being aligned.
    pub unaligned: f64,
    /// The activities that have edits, starting with the one that has the most.
    pub activities: *const SlpnActivityEdits,
    /// How many there are.
    pub activity_count: usize,
    /// Free it with `slpn_storage_free`.
    pub storage: *mut SlpnStorage,
}

/// Aligns each variant of a log, and sums up the edits. `*result` is not written after a failure.
#[unsafe(no_mangle)]
pub extern "C" fn slpn_alignments(
    net: Option<&SlpnNet>,
    log: Option<&SlpnLog>,
    options: Option<&SlpnOptions>,
    result: Option<&mut MaybeUninit<SlpnAlignments>>,
    message: Option<&mut MaybeUninit<*mut c_char>>,
) -> SlpnStatus {
    guard(message, || {
        let result = required(result)?;
        let found = crate::alignments(
            &required(net)?.0,
            &required(log)?.0,
            &settings(options).options(None),
        )?;
        let mut storage = Box::<SlpnStorage>::default();
        let row = |own: &ActivityEdits| SlpnActivityEdits {
            activity: storage.text(&own.activity),
            skipped: own.skipped,
            added: own.added,
        };
        let rows = found.activities.iter().map(row).collect();
        result.write(SlpnAlignments {
            edits: SlpnBounds { lower: found.edits.lower, upper: found.edits.upper },
            unaligned: found.unaligned,
            activities: storage.array(rows),
            activity_count: found.activities.len(),
            storage: Box::into_raw(storage),
        });
        Ok(found.warnings)
    })
}
