//! Loops that the compiler vectorizes, on the widest registers that pay.

/// Runs `work`, which is compiled a second time for processors with AVX2. Those divide twice as many
/// floats at once, and have the least and the greatest of integers in one step.
#[inline]
#[allow(unsafe_code)]
pub(crate) fn widely<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: the processor has the feature.
        return unsafe { with_avx2(work) };
    }
    work()
}
