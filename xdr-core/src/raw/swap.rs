//! Arrays of numbers, converted to and from big-endian in bulk at the speed of a copy.

use core::mem::MaybeUninit;
use core::ptr;

use super::wide::{MIN_COUNT, widely};

/// Copies the numbers in `from`, of `width` bytes each, to the start of `to`, converting between
/// big-endian and the machine's order.
#[inline]
pub(crate) fn fill(to: &mut [u8], from: &[u8], width: usize) {
    // SAFETY: the two have one layout, and `write` writes nothing uninitialised.
    write(unsafe { &mut *(ptr::from_mut(to) as *mut [MaybeUninit<u8>]) }, from, width);
}

/// Copies as many whole numbers as both slices hold, between big-endian and the machine's order. They
/// have eight bytes if that is the `width`, and else four.
#[inline]
pub(super) fn write(to: &mut [MaybeUninit<u8>], from: &[u8], width: usize) {
    if width == 8 { convert::<8>(from, to) } else { convert::<4>(from, to) }
}

#[inline]
fn convert<const WIDTH: usize>(from: &[u8], to: &mut [MaybeUninit<u8>]) {
    let count = from.len().min(to.len()) / WIDTH;
    if count < MIN_COUNT {
        return portable::<WIDTH>(from, to);
    }
    // A store that straddles two cache lines takes twice as long. So for a long array, the first
    // few numbers are converted separately, until the address in `to` is a multiple of 32.
    let head = if count < 64 { 0 } else { to.as_ptr().addr().wrapping_neg() % 32 / WIDTH * WIDTH };
    portable::<WIDTH>(&from[..head], to);
    widely(&from[head..], &mut to[head..], portable::<WIDTH>);
}

/// This is a plain loop so that the compiler can turn it into vector instructions where the target
/// has them.
#[cfg_attr(not(debug_assertions), inline(always))]
fn portable<const WIDTH: usize>(from: &[u8], to: &mut [MaybeUninit<u8>]) {
    for (from, to) in from.chunks_exact(WIDTH).zip(to.chunks_exact_mut(WIDTH)) {
        let from = from.as_ptr();
        let to = to.as_mut_ptr();
        // SAFETY: each chunk has the size of the integer, which needs no alignment here.
        unsafe {
            match WIDTH {
                8 => to.cast::<u64>().write_unaligned(from.cast::<u64>().read_unaligned().to_be()),
                _ => to.cast::<u32>().write_unaligned(from.cast::<u32>().read_unaligned().to_be()),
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
        let from: [u8; 400] = core::array::from_fn(|index| (index * 7) as u8);
        for (width, convert) in [(4, portable::<4> as fn(&_, &mut _)), (8, portable::<8>)] {
            let mut to = [MaybeUninit::new(0); 401];
            convert(&from[..], &mut to[1..]);
            // SAFETY: all of it was initialised to begin with.
            let to: [u8; 401] = to.map(|byte| unsafe { byte.assume_init() });
            let flip = if cfg!(target_endian = "little") { width - 1 } else { 0 };
            assert!((0..400).all(|index| to[1 + index] == from[index ^ flip]));
        }
    }
}
