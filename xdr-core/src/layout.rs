//! What is known about a type's encoding at compile time.
//!
//! A type is *fixed* if all its values have the same length, of at most [`MAX_RUN`] bytes, and no
//! padding. It is fetched whole and then taken apart without further checks of length. In a type
//! that is not fixed, consecutive fixed fields form a *run*. The first of them asks for the bytes
//! of all at once, which lets the optimiser drop the bounds checks of the others.
//!
//! A layout only makes code faster and lets bad input be refused sooner. Memory safety never
//! depends on it.

use crate::Error;

/// The longest run, and so the size of the buffers that join a run across chunks.
pub(crate) const MAX_RUN: usize = 256;

/// Whether a `T` takes so much memory that it needs a stack frame of its own.
pub(crate) const fn is_large<T>() -> bool {
    size_of::<T>() > 2 << 10
}

/// What is charged to the memory budget for a part that takes no input, when a value has many such
/// parts. They take time to decode, so without a charge a short message could keep the decoder busy
/// for long.
pub(crate) const VOID_COST: usize = 16;

/// The number of zero bytes that follow `len` bytes of opaque data.
#[inline]
pub(crate) const fn padding(len: usize) -> usize {
    len.wrapping_neg() % 4
}

#[inline]
pub(crate) const fn padded(len: usize) -> usize {
    len.saturating_add(padding(len))
}

/// Whether the values of a type differ in length.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Variation {
    /// Every value has the least length.
    Same,
    /// Some values have the least length, and others are longer.
    Different,
    /// Perhaps no value has the least length.
    Unknown,
}

impl Variation {
    /// The variation of two types, one after the other.
    const fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Unknown, _) | (_, Self::Unknown) => Self::Unknown,
            (Self::Same, Self::Same) => Self::Same,
            _ => Self::Different,
        }
    }
}

/// The size of a type on the wire.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// The least length in bytes. No value is shorter.
    pub(crate) min: usize,
    pub(crate) variation: Variation,
    /// Every value is exactly `min` long, has no padding, and fits a run.
    pub fixed: bool,
    /// Arrays of this type are opaque data, one byte per element. True of `u8` alone.
    pub(crate) byte: bool,
    /// Arrays of this type are read in bulk.
    pub(crate) number: bool,
    /// The type is fixed, and any bytes are a value of it.
    pub(crate) any_bytes: bool,
    /// The type is an array of bytes or numbers.
    pub(crate) flat: bool,
    /// The type is a derived enum, so its arm can be read or written without the discriminant.
    pub(crate) union: bool,
    /// The type is an array that is built on the heap, because the stack would hold many copies.
    pub(crate) on_heap: bool,
    /// How many parts of a struct or tuple, at any depth, take no input.
    voids: usize,
    /// The fields of a struct, tuple or union arm.
    pub(crate) parts: &'static [Part],
    /// The element of a fixed-length array.
    element: Option<&'static Layout>,
}

impl Layout {
    /// Nothing is known.
    pub const UNKNOWN: Self = Self {
        min: 0,
        variation: Variation::Unknown,
        fixed: false,
        byte: false,
        number: false,
        any_bytes: false,
        flat: false,
        union: false,
        on_heap: false,
        voids: 0,
        parts: &[],
        element: None,
    };
    /// A length, flag or discriminant, and then perhaps more.
    pub const PREFIXED: Self = Self { min: 4, ..Self::UNKNOWN };
    /// A length or flag, and then as many elements as it says.
    pub(crate) const COUNTED: Self = Self { variation: Variation::Different, ..Self::PREFIXED };
    /// A discriminant, and then perhaps an arm.
    pub const UNION: Self = Self { union: true, ..Self::PREFIXED };
    /// A mask and opaque data.
    pub const BITMAP: Self = Self { min: 8, ..Self::UNKNOWN };
    /// No bytes at all.
    pub const VOID: Self = Self { any_bytes: true, ..Self::fixed(0) };
    /// Exactly four bytes.
    pub const WORD: Self = Self::fixed(4);

    pub(crate) const fn fixed(len: usize) -> Self {
        Self { min: len, variation: Variation::Same, fixed: len <= MAX_RUN, ..Self::UNKNOWN }
    }

    /// Some values have `min` bytes, and the others have more.
    #[cfg(feature = "rpc")]
    pub(crate) const fn varying_from(min: usize) -> Self {
        Self { min, ..Self::COUNTED }
    }

    pub(crate) const BYTE: Self = Self { byte: true, any_bytes: false, ..Self::number(4) };

    pub(crate) const fn number(len: usize) -> Self {
        Self { number: true, any_bytes: true, ..Self::fixed(len) }
    }

    /// The layout of `parts`, one after the other.
    pub const fn of(parts: &'static [Part]) -> Self {
        let mut whole = Self { parts, ..Self::VOID };
        let mut index = 0;
        while index < parts.len() {
            let part = &parts[index].layout;
            whole.min = whole.min.saturating_add(part.min);
            whole.variation = whole.variation.and(part.variation);
            whole.fixed &= part.fixed && whole.min <= MAX_RUN;
            whole.any_bytes &= part.any_bytes && whole.fixed;
            let is_void = part.fixed && part.min == 0 && part.voids == 0;
            whole.voids = whole.voids.saturating_add(if is_void { 1 } else { part.voids });
            index += 1;
        }
        whole
    }

    pub(crate) const fn array(element: &'static Self, count: usize) -> Self {
        if element.byte {
            return Self {
                fixed: padding(count) == 0 && count <= MAX_RUN,
                any_bytes: padding(count) == 0 && count <= MAX_RUN,
                flat: true,
                ..Self::fixed(padded(count))
            };
        }
        let min = element.min.saturating_mul(count);
        // Elements that take no input are read one by one, so that they can be counted.
        let fixed = element.fixed && min <= MAX_RUN && (min > 0 || count == 0);
        Self {
            min,
            variation: if count == 0 { Variation::Same } else { element.variation },
            fixed,
            any_bytes: fixed && element.any_bytes,
            voids: if min > 0 { element.voids.saturating_mul(count) } else { 0 },
            flat: element.number,
            element: Some(element),
            ..Self::UNKNOWN
        }
    }

    /// What a value is charged to the memory budget: its `size` on the heap, and [`VOID_COST`] for
    /// each part that takes no input. The first `min + 4` such parts are free, so that ordinary
    /// markers and skipped fields cost nothing.
    pub(crate) const fn cost(&self, size: usize) -> usize {
        let voids = self.voids.saturating_sub(self.min.saturating_add(4));
        size.saturating_add(voids.saturating_mul(VOID_COST))
    }

    /// The same layout, except that the type is not fixed and so is never read or written whole.
    pub const fn varying(self) -> Self {
        Self { fixed: false, any_bytes: false, ..self }
    }

    /// The layout of a type that is converted to this one for encoding. Only the facts about length
    /// carry over. For example, an array of a type that converts to `u8` is not opaque data.
    pub const fn converted(self) -> Self {
        Self { min: self.min, variation: self.variation, voids: self.voids, ..Self::UNKNOWN }
    }

    /// Whether many values in a row can be converted in a loop that has nothing to check.
    pub(crate) const fn is_bulk(&self) -> bool {
        self.any_bytes && self.min > 0
    }

    /// Whether the type is one word, as an enum without data is.
    pub(crate) const fn is_word(&self) -> bool {
        self.fixed && self.min == 4
    }

    /// Whether a `T` is read by `__decode_fixed`. That function never checks the stack, so it is
    /// not used for a type that is short on the wire but large in memory, as skipped fields can
    /// make it.
    pub const fn is_read_whole<T>(&self) -> bool {
        self.fixed && !is_large::<T>()
    }

    /// The length of the first `count` parts, if passing over them needs no check.
    pub(crate) const fn unchecked_start(&self, count: usize) -> Option<usize> {
        let mut len = 0;
        let mut index = 0;
        while index < count {
            if !self.parts[index].layout.any_bytes {
                return None;
            }
            len += self.parts[index].layout.min;
            index += 1;
        }
        Some(len)
    }

    /// The length of the parts that follow number `index` in its run.
    pub(crate) fn rest_of_run(&self, index: usize) -> usize {
        let rest = self.parts.iter().skip(index + 1);
        rest.take_while(|part| part.layout.fixed && part.run == 0).map(|part| part.layout.min).sum()
    }

    /// The error for input that ends `available` bytes after `offset`, where part number `first`
    /// starts. A run is fetched at once, so this works out which field or element was cut short,
    /// and gives the error that reading them one by one would have given.
    #[cold]
    pub(crate) fn cut(&self, first: usize, mut available: usize, mut offset: usize) -> Error {
        if let Some(element) = self.element.filter(|element| element.min > 0) {
            let rest = available % element.min;
            let error = element.cut(0, rest, offset.wrapping_add(available - rest));
            return error.at_index(available / element.min);
        }
        for part in self.parts.iter().skip(first) {
            if available < part.layout.min {
                return part.layout.cut(0, available, offset).within(part.path);
            }
            available -= part.layout.min;
            offset = offset.wrapping_add(part.layout.min);
        }
        Error::short(self.min as u64, available, offset)
    }
}

/// One field of a struct, tuple or union arm.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub(crate) path: &'static str,
    layout: Layout,
    /// The length of the run that starts here, or 0.
    pub(crate) run: usize,
}

impl Part {
    /// Describes `fields`, given as paths and layouts, and groups them into runs.
    pub const fn all<const N: usize>(fields: [(&'static str, Layout); N]) -> [Self; N] {
        let mut parts = [Self { path: "", layout: Layout::UNKNOWN, run: 0 }; N];
        let mut start = 0;
        let mut index = 0;
        while index < N {
            let (path, layout) = fields[index];
            parts[index] = Self { path, layout, run: 0 };
            if !layout.fixed {
                start = index + 1;
            } else {
                if parts[start].run + layout.min > MAX_RUN {
                    start = index;
                }
                parts[start].run += layout.min;
            }
            index += 1;
        }
        parts
    }
}
