//! Structs that travel as a bitmap and the values that it chooses, as NFSv4's attributes do.
//! [Bitmaps and compound calls](crate::guide::bitmaps) is the guide.

use alloc::vec::Vec;

/// A struct with `#[xdr(bitmap)]`. Only `#[derive(XdrEncode)]` implements this.
///
/// Bit `n` of a mask is `1 << (n % 32)` in word `n / 32`. The masks that it returns do not end in zeros.
pub trait Bitmap {
    /// The mask of all the struct's fields.
    fn full_mask() -> Vec<u32>;

    /// The mask of the fields that are `Some`.
    fn mask(&self) -> Vec<u32>;

    /// Sets every field to `None` whose bit `mask` lacks. Bits that the struct lacks are ignored.
    fn retain(&mut self, mask: &[u32]);
}

/// The mask that has these `bits`, in any order, and no zero words at its end.
///
/// ```
/// use xdr_core::bitmap;
///
/// let mask = bitmap::mask([33, 4]);
/// assert_eq!(mask, [1 << 4, 1 << 1]);
/// assert!(bitmap::contains(&mask, 33) && !bitmap::contains(&mask, 64));
/// ```
pub fn mask(bits: impl IntoIterator<Item = u32>) -> Vec<u32> {
    let mut bits: Vec<u32> = bits.into_iter().collect();
    bits.sort_unstable();
    crate::__private::bitmap::words(bits.into_iter()).collect()
}

/// Whether `mask` has this `bit`.
#[inline]
pub fn contains(mask: &[u32], bit: u32) -> bool {
    mask.get(bit as usize / 32).is_some_and(|word| word >> (bit % 32) & 1 == 1)
}
