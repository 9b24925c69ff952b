//! Compiles a loop a second time for AVX2, which swaps the bytes of many numbers at once, and uses
//! that version if the processor has it.

/// For a shorter array, the extra call costs more than AVX2 saves.
pub(crate) const MIN_COUNT: usize = 8;

/// Calls `run`, compiled for AVX2 if the processor has it. Only code that is inlined here is
/// compiled that way, so `run` should be `inline(always)`. Passing the slices as arguments tells
/// the optimiser that they do not overlap.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn widely<A, B, R>(
    from: &[A],
    to: &mut [B],
    run: impl FnOnce(&[A], &mut [B]) -> R,
) -> R {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    {
        /// # Safety
        ///
        /// The processor must have AVX2.
        #[target_feature(enable = "avx2")]
        unsafe fn with_avx2<A, B, R>(
            from: &[A],
            to: &mut [B],
            run: impl FnOnce(&[A], &mut [B]) -> R,
        ) -> R {
            run(from, to)
        }

        #[cfg(feature = "std")]
        let has_avx2 = std::is_x86_feature_detected!("avx2");
        #[cfg(not(feature = "std"))]
        let has_avx2 = cfg!(target_feature = "avx2");
        if has_avx2 {
            // SAFETY: `has_avx2` has just shown that the processor has AVX2.
            return unsafe { with_avx2(from, to, run) };
        }
    }
    run(from, to)
}
