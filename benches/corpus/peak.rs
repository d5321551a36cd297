//! The dense path's multiply-adds beside the most that one core can do.

use std::hint::black_box;
use std::time::Instant;

use crate::cases::{engine_ms, load, slpn, variants};
use crate::corpus::Case;
use crate::timing::median_ms;

/// Twelve AVX2 registers' worth, so that no sum waits for its last step.
const SUMS: usize = 48;
const ROUNDS: usize = 2_000_000;

pub fn dense(case: &Case) {
    let messages = slpn(&case.model, &case.log, 1).arg("--verbose").output().unwrap().stderr;
    let messages = String::from_utf8(messages).unwrap();
    let report = messages.lines().find(|line| line.contains("dense sweeps")).unwrap();
    let multiply_adds: f64 = report.split(' ').rev().find_map(|word| word.parse().ok()).unwrap();
    let (net, log) = load(case);
    let ours = engine_ms(&net, &variants(&log), 1, |bounds| case.check(bounds.lower, bounds.upper));
    println!("\n| on one core | billion multiply-adds a second |\n|---|--:|");
    println!("| all of uEMSC on {} | {:.1} |", case.name, multiply_adds / ours / 1e6);
    for (name, kernel) in kernels() {
        let milliseconds = median_ms(|| {
            let started = Instant::now();
            kernel();
            started.elapsed()
        });
        println!("| the peak, {name} | {:.1} |", (SUMS * ROUNDS) as f64 / milliseconds / 1e6);
    }
}

#[inline(always)]
fn spin(multiply_add: impl Fn(f64, f64, f64) -> f64) {
    let (mut sums, factor, term) = (black_box([1.0; SUMS]), black_box(0.5), black_box(0.25));
    for _ in 0..ROUNDS {
        sums.iter_mut().for_each(|sum| *sum = multiply_add(*sum, factor, term));
    }
    black_box(sums);
}

#[allow(unsafe_code)]
fn kernels() -> Vec<(&'static str, fn())> {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
        #[target_feature(enable = "avx2,fma")]
        fn with_avx2<const IS_FUSED: bool>() {
            spin(
                |sum, factor, term| {
                    if IS_FUSED { sum.mul_add(factor, term) } else { sum * factor + term }
                },
            );
        }
        return vec![
            // SAFETY: the function needs AVX2 and FMA, which this processor was just seen to have.
            ("unfused", || unsafe { with_avx2::<false>() }),
            // SAFETY: as above.
            ("fused", || unsafe { with_avx2::<true>() }),
        ];
    }
    vec![("unfused", || spin(|sum, factor, term| sum * factor + term))]
}
