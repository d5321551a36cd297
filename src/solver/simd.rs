//! Lets a loop over lanes use the processor's wide registers.
//!
//! Lanes never mix and no multiply-add is fused, so no result depends on which registers were used.

/// Eight doubles are one cache line, and two AVX2 registers.
pub(super) const LANES: usize = 8;

/// One number of each of the vectors that are swept together.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Lanes<S = f64>(pub [S; LANES]);

/// Runs a task with the widest registers that this processor has. It must be inlined to get them.
#[allow(unsafe_code)]
#[inline]
pub(super) fn with_wide_registers<T>(is_portable: bool, task: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if !is_portable && std::arch::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(task: impl FnOnce() -> T) -> T {
            task()
        }
        // SAFETY: the function only needs AVX2, which this processor was just seen to have.
        return unsafe { with_avx2(task) };
    }
    _ = is_portable;
    task()
}
