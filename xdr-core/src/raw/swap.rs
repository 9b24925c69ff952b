//! Arrays of numbers, converted to and from big-endian in bulk at the speed of a copy.

use alloc::vec::Vec;

/// A primitive number of four or eight bytes.
///
/// # Safety
///
/// The type has no padding, every bit pattern is valid, and its size is 4 or 8.
pub(crate) unsafe trait Number: Copy {}

macro_rules! numbers {
    ($($ty:ty)*) => {$(
        // SAFETY: true of each primitive listed below.
        unsafe impl Number for $ty {}
    )*};
}

numbers!(i32 u32 f32 i64 u64 f64);

/// Writes `numbers` to `to` as big-endian bytes.
///
/// # Safety
///
/// `to` must be valid for writing `size_of_val(numbers)` bytes, apart from `numbers`.
#[inline]
pub(super) unsafe fn write<T: Number>(numbers: &[T], to: *mut u8) {
    // SAFETY: a `Number` is all initialised bytes; the caller vouches for `to`.
    unsafe { convert::<T>(numbers.as_ptr().cast(), to, numbers.len()) }
}

/// Appends the whole big-endian numbers in `bytes` to `numbers`, without zeroing their place first.
#[inline]
pub(crate) fn extend<T: Number>(numbers: &mut Vec<T>, bytes: &[u8]) {
    let count = bytes.len() / size_of::<T>();
    numbers.reserve_exact(count);
    // SAFETY: `bytes` holds `count` numbers, the spare capacity takes as many, and any bytes make
    // a valid `Number`.
    unsafe {
        convert::<T>(bytes.as_ptr(), numbers.as_mut_ptr().add(numbers.len()).cast(), count);
        numbers.set_len(numbers.len() + count);
    }
}

/// Overwrites the start of `numbers` with the whole big-endian numbers in `bytes`.
#[inline]
pub(crate) fn fill<T: Number>(numbers: &mut [T], bytes: &[u8]) {
    let count = numbers.len().min(bytes.len() / size_of::<T>());
    // SAFETY: both slices hold `count` numbers, and any bytes make a valid `Number`.
    unsafe { convert::<T>(bytes.as_ptr(), numbers.as_mut_ptr().cast(), count) }
}

/// # Safety
///
/// `from` must be valid for reading, and `to` for writing, `count` numbers that do not overlap.
/// Neither needs alignment.
#[inline]
unsafe fn convert<T: Number>(from: *const u8, to: *mut u8, count: usize) {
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
unsafe fn avx2<T: Number>(from: *const u8, to: *mut u8, count: usize) {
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
unsafe fn portable<T: Number>(from: *const u8, to: *mut u8, count: usize) {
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
