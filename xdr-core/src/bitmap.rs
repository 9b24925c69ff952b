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
