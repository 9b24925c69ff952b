//! Compares the user's type for an `extern` with the declaration that it replaces.
//!
//! The compiler of `.x` files knows the declaration, but only the name of the Rust type. So it prints
//! an [`Outline`] of the declaration, and Rust's compiler holds the type's own outline against that.
//! For `opaque sum[32]` and `extern(block.sum = Bytes)` it prints this, which warns:
//!
//! ```text
//! check_bytes! { Bytes, Fixed(32), "the message" }
//! ```
//!
//! Users keep printed text, so the macro and the variants may not change.

#![allow(missing_docs, missing_debug_implementations)]

use core::marker::PhantomData;

use crate::XdrEncode;
use crate::layout::{Layout, Variation};

/// What is certain about the lengths of a type's values, in bytes.
#[derive(Clone, Copy)]
pub enum Outline {
    /// Every value has this length.
    Fixed(usize),
    /// The shortest value has this length, and others are longer.
    Varying(usize),
    /// A count or flag, and then that many of this element.
    Counted(&'static Self),
    /// A declaration of a linked list of this element, whose field has `#[xdr(list)]`.
    Listed(&'static Self),
    /// No value is shorter, and nothing else is known.
    AtLeast(usize),
}

impl Outline {
    /// Variable-length opaque data, or a string.
    pub(crate) const BYTES: Self = Self::Counted(&Self::Fixed(1));

    pub(crate) const fn of(layout: &Layout) -> Self {
        match layout.variation {
            Variation::Same => Self::Fixed(layout.min),
            Variation::Different => Self::Varying(layout.min),
            Variation::Unknown => Self::AtLeast(layout.min),
        }
    }

    /// The outline of a variable-length array of `T`.
    pub(crate) const fn array_of<T: XdrEncode>() -> Self {
        if T::__LAYOUT.byte { Self::BYTES } else { Self::Counted(const { &T::__OUTLINE }) }
    }

    /// Whether a Rust type with this outline certainly has other bytes than `declared`.
    pub const fn differs_from(self, declared: Self) -> bool {
        match (self, declared) {
            (_, Self::AtLeast(_)) => false,
            (Self::AtLeast(least), _) => least > declared.least(),
            // In a list, each `u8` is a number of four bytes.
            (Self::Counted(Self::Fixed(1)), Self::Listed(item)) => {
                Self::Fixed(4).differs_from(*item)
            }
            (Self::Counted(element), Self::Counted(item) | Self::Listed(item)) => {
                element.differs_from(*item)
            }
            _ => self.least() != declared.least() || self.is_fixed() != declared.is_fixed(),
        }
    }

    const fn least(self) -> usize {
        match self {
            Self::Fixed(len) | Self::Varying(len) | Self::AtLeast(len) => len,
            Self::Counted(_) | Self::Listed(_) => 4,
        }
    }

    const fn is_fixed(self) -> bool {
        matches!(self, Self::Fixed(_) | Self::Counted(Self::Fixed(0)))
    }
}

/// `OutlineOf::<T>::VALUE` is the outline of any `T`. Rust prefers the constant of the impl to that of
/// [`WithoutOutline`], and passes over the impl if `T` cannot be encoded.
pub struct OutlineOf<T: ?Sized>(PhantomData<T>);

impl<T: XdrEncode + ?Sized> OutlineOf<T> {
    pub const VALUE: Outline = T::__OUTLINE;
}

pub trait WithoutOutline {
    const VALUE: Outline = Outline::AtLeast(0);
}

impl<T: ?Sized> WithoutOutline for OutlineOf<T> {}

/// Warns with `$message` if `$ty` certainly has other bytes than the outline `$declared`.
///
/// The verdict chooses one of two functions, of which one is deprecated. The `warn` keeps that a warning
/// under `#![deny(warnings)]`. It does not name `deprecated`, which would be an error for a right type
/// too if the user has forbidden that lint.
#[doc(hidden)]
#[macro_export]
macro_rules! __check_bytes {
    ($ty:ty, $declared:expr, $message:literal) => {
        #[warn(warnings)]
        const _: () = {
            use $crate::__private::WithoutOutline as _;

            struct __Differs<const VERDICT: $crate::__private::bool>;

            impl __Differs<false> {
                const fn xdr_warning() {}
            }

            impl __Differs<true> {
                #[deprecated = $message]
                const fn xdr_warning() {}
            }

            __Differs::<
                {
                    $crate::__private::OutlineOf::<$ty>::VALUE.differs_from({
                        use $crate::__private::Outline::*;
                        $declared
                    })
                },
            >::xdr_warning()
        };
    };
}
