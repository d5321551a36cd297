//! Lets a loop over lanes use the processor's wide registers.
//!
//! Lanes never mix and no multiply-add is fused, so no result depends on which registers were used.

use crate::run::Registers;

/// Eight doubles are one cache line: one AVX-512 register, or two of AVX2.
pub(super) const LANES: usize = 8;

/// One number of each of the vectors that are swept together.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Lanes<S = f64>(pub [S; LANES]);

/// Runs a task with the widest of the allowed registers that this processor has. It must be inlined to get them.
#[allow(unsafe_code)]
#[inline]
pub(super) fn with_wide_registers<T>(allowed: Registers, task: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::is_x86_feature_detected as has;

        // An older compiler has no AVX-512, and builds this for AVX2 as well.
        #[rustversion::attr(
            since(1.89),
            target_feature(enable = "avx512f,avx512vl,avx512bw,avx512vpopcntdq")
        )]
        #[target_feature(enable = "avx2")]
        fn with_avx512<T>(task: impl FnOnce() -> T) -> T {
            task()
        }
        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(task: impl FnOnce() -> T) -> T {
            task()
        }
        if allowed != Registers::Portable && has!("avx2") {
            // The first processors with AVX-512 slow down when it is used, and lack the last of these.
            let has_avx512 =
                has!("avx512f") && has!("avx512vl") && has!("avx512bw") && has!("avx512vpopcntdq");
            // SAFETY: each function only needs features that this processor was just seen to have.
            return unsafe {
                if allowed == Registers::Widest && has_avx512 {
                    with_avx512(task)
                } else {
                    with_avx2(task)
                }
            };
        }
    }
    _ = allowed;
    task()
}
