//! Arrays of numbers, converted to and from big-endian in bulk at the speed of a copy.

/// Overwrites the start of `to` with `from`, whose numbers of this `width` change their order.
#[inline]
pub(crate) fn fill(to: &mut [u8], from: &[u8], width: usize) {
    let from: &[u8] = &from[..from.len().min(to.len())];
    // SAFETY: `to` is long enough, and is borrowed uniquely.
    unsafe { write(from, to.as_mut_ptr(), width) }
}

/// Copies the whole numbers in `from`, between big-endian and the machine's order. They have eight
/// bytes if that is the `width`, and else four.
///
/// # Safety
///
/// `to` must be valid for writing `from.len()` bytes, apart from `from`.
#[inline]
pub(super) unsafe fn write(from: &[u8], to: *mut u8, width: usize) {
    // SAFETY: `from` holds so many numbers, and the caller vouches for `to`.
    unsafe {
        match width {
            8 => convert::<u64>(from.as_ptr(), to, from.len() / 8),
            _ => convert::<u32>(from.as_ptr(), to, from.len() / 4),
        }
    }
}

/// # Safety
///
/// `T` must be `u32` or `u64`. `from` must be valid for reading, and `to` for writing, `count` of
/// them that do not overlap. Neither needs alignment.
#[inline]
unsafe fn convert<T>(from: *const u8, to: *mut u8, count: usize) {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if count >= super::wide::MIN_COUNT && super::wide::has_avx2() {
        // SAFETY: the processor has AVX2, and the rest is the caller's promise.
        return unsafe { avx2::<T>(from, to, count) };
    }
    // SAFETY: the caller's promise.
    unsafe { portable::<T>(from, to, count) }
}

/// The portable loop, which the compiler turns into byte shuffles when it may.
///
/// # Safety
///
/// As for [`convert`], and the processor must have AVX2.
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
#[target_feature(enable = "avx2")]
unsafe fn avx2<T>(from: *const u8, to: *mut u8, count: usize) {
    // A store that straddles two cache lines takes twice as long, so a long run first goes as far as
    // a multiple of 32 bytes.
    let head = if count < 64 { 0 } else { to.addr().wrapping_neg() % 32 / size_of::<T>() };
    let skipped = head * size_of::<T>();
    // SAFETY: the caller's promise, for two parts that add up to `count`.
    unsafe {
        portable::<T>(from, to, head);
        portable::<T>(from.add(skipped), to.add(skipped), count - head);
    }
}

/// # Safety
///
/// As for [`convert`].
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn portable<T>(from: *const u8, to: *mut u8, count: usize) {
    for index in 0..count {
        // SAFETY: `index` is below `count`, and the integer type has the size of `T`.
        unsafe {
            if size_of::<T>() == 4 {
                let number = from.cast::<u32>().add(index).read_unaligned();
                to.cast::<u32>().add(index).write_unaligned(number.to_be());
            } else {
                let number = from.cast::<u64>().add(index).read_unaligned();
                to.cast::<u64>().add(index).write_unaligned(number.to_be());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    /// On a processor with AVX2, nothing else runs the portable loop over a long array.
    #[test]
    fn portable_loop_gives_big_endian() {
        let words: Vec<u32> = (0..100_u32).map(|n| n.wrapping_mul(0x0102_0305)).collect();
        let hypers: Vec<u64> = (0..50).map(|n| n * 0x0102_0305_070b_0d11).collect();
        let mut bytes = [0_u8; 401];

        // SAFETY: 400 bytes are read and written.
        unsafe { portable::<u32>(words.as_ptr().cast(), bytes[1..].as_mut_ptr(), 100) };
        assert!(words.iter().flat_map(|n| n.to_be_bytes()).eq(bytes[1..].iter().copied()));
        // SAFETY: as above.
        unsafe { portable::<u64>(hypers.as_ptr().cast(), bytes[1..].as_mut_ptr(), 50) };
        assert!(hypers.iter().flat_map(|n| n.to_be_bytes()).eq(bytes[1..].iter().copied()));
    }
}
