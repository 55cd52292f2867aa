//! What the processor can do, found out once at run time.

cpufeatures::new!(avx2, "avx2", "bmi2", "popcnt");

/// Whether AVX2, BMI2 and POPCNT are all there.
#[inline]
pub(super) fn has_avx2() -> bool {
    avx2::get()
}
