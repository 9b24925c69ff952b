//! `Arbitrary` for this crate's value types, so that generated types can derive it.

use alloc::vec::Vec;

use arbitrary::{Arbitrary, Result, Unstructured};

use crate::{Quadruple, XdrString};

impl<'a> Arbitrary<'a> for XdrString {
    fn arbitrary(data: &mut Unstructured<'a>) -> Result<Self> {
        Vec::arbitrary(data).map(Self::from)
    }
}

impl<'a> Arbitrary<'a> for Quadruple {
    fn arbitrary(data: &mut Unstructured<'a>) -> Result<Self> {
        u128::arbitrary(data).map(Self::from_bits)
    }

    fn size_hint(depth: usize) -> (usize, Option<usize>) {
        u128::size_hint(depth)
    }
}
