//! What the walk finds, and the interface of what shows it.

use std::io;
use std::ops::Range;

use xdr_core::Quadruple;

/// What a stretch of bytes means.
#[derive(Clone, Copy)]
pub enum Leaf<'a> {
    Bool(bool),
    Int(i64),
    Hyper(i128),
    Float(f32),
    Double(f64),
    Quadruple(Quadruple),
    Member(&'a str, i128),
    /// Opaque data or a string. The range of such a leaf includes its padding.
    Opaque(&'a [u8]),
    String(&'a [u8]),
    /// The words that only frame a value: its length, and the flags of optional data and lists.
    Length(usize),
    Present(bool),
    More(bool),
    /// How many words a bitmap has, and one of them with its index.
    MaskLength(usize),
    Mask(usize, u32),
    /// What opaque data has after its value, which may be nothing.
    Spare,
}

/// The structure around the leaves.
#[derive(Clone, Copy)]
pub enum Mark<'a> {
    Object,
    Key(&'a str),
    Array,
    End,
    Void,
    /// A value that is not on the wire.
    Text(&'a str),
    /// Bytes that the table has shown as leaves already, and that JSON must also have whole.
    Bytes(&'a [u8]),
}

pub trait View {
    fn leaf(&mut self, path: &str, bytes: Range<usize>, leaf: Leaf) -> io::Result<()>;

    fn mark(&mut self, _mark: Mark) -> io::Result<()> {
        Ok(())
    }

    /// Ends the output, wherever the walk stopped.
    fn finish(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Shows nothing.
pub struct Unseen;

impl View for Unseen {
    fn leaf(&mut self, _: &str, _: Range<usize>, _: Leaf) -> io::Result<()> {
        Ok(())
    }
}
