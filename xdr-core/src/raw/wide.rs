//! Loops that are compiled a second time for the processor's widest byte shuffles.

/// For a shorter array, the extra call costs more than AVX2 saves.
pub(crate) const MIN_COUNT: usize = 8;

/// Calls `run`, compiled for AVX2 if the processor has it. It gains only for what is inlined into it.
/// Passing the slices as arguments tells the optimiser that they do not overlap.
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
            // SAFETY: just asked.
            return unsafe { with_avx2(from, to, run) };
        }
    }
    run(from, to)
}
