//! Reading parts of an encoded value without building it. [Views](crate::guide::views) is the guide.
//!
//! Most users need only `#[derive(XdrView)]`. The types here are what its methods return.

// A view is a position in the bytes, so read `place.rs` first. To reach a field, it checks what lies
// before that with the same `Decoder` that would decode it. So a view has the rules and the errors of
// decoding.
#[allow(missing_docs, clippy::missing_errors_doc)]
pub(crate) mod check;
pub(crate) mod derived;
mod impls;
#[allow(missing_docs, clippy::missing_errors_doc)]
pub(crate) mod items;
mod newtype;
pub(crate) mod place;

use core::fmt;
use core::marker::PhantomData;

use self::items::Sequences;
pub use self::items::{Items, ListItems};
use self::place::Place;
use crate::{Decoder, Encoder, Error, Options, XdrDecode, XdrEncode, XdrEnum};

/// A type whose bytes, which live for `'a`, can be checked and read in place.
///
/// Derive it beside [`XdrDecode`]. For a type with an impl by hand, use
/// [`view_by_decoding!`](crate::view_by_decoding).
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no XDR view",
    label = "does not implement `XdrView`",
    note = "add `#[derive(XdrView)]` to the type, or `xdr_core::view_by_decoding!(Type);` if it is decoded by hand"
)]
pub trait XdrView<'a>: XdrDecode<'a> {
    /// What stands for a value that has not been built.
    type View;

    /// Views the value at the start of `bytes`. For a struct or union that reads nothing yet.
    ///
    /// # Errors
    ///
    /// If what it has to read is short or invalid.
    #[inline]
    fn view(bytes: &'a [u8]) -> Result<Self::View, Error> {
        Options::new().view::<Self>(bytes)
    }

    /// Makes the checks of [`XdrDecode::from_xdr`], and builds nothing.
    ///
    /// # Errors
    ///
    /// If the input is short or invalid, nests too deeply, or goes on after the value.
    #[inline]
    fn check_xdr(bytes: &'a [u8]) -> Result<(), Error> {
        Options::new().check_xdr::<Self>(bytes)
    }

    /// How arrays of the type are viewed: as bytes, or one element at a time.
    #[doc(hidden)]
    type __Sequences: Sequences<'a, Self>;

    /// The newtypes that the view holds directly. `newtype.rs` uses this to find a type that holds
    /// itself.
    #[doc(hidden)]
    type __Holds;

    /// Passes over a value, whose length is at most `max` if it has one.
    #[doc(hidden)]
    #[inline]
    fn __check(decoder: &mut Decoder<'a>, max: u32) -> Result<(), Error> {
        check::by_decoding::<Self>(decoder, max)
    }

    /// Passes over the first `count` fields of a struct.
    #[doc(hidden)]
    fn __check_fields(_decoder: &mut Decoder<'a>, _count: usize) -> Result<(), Error> {
        Ok(())
    }

    #[doc(hidden)]
    fn __view(place: Place<'a>, max: u32) -> Result<Self::View, Error>;
}

/// Gives an owned type that is decoded by hand a view, which is the decoded value itself.
#[macro_export]
macro_rules! view_by_decoding {
    ($ty:ty) => {
        impl<'a> $crate::XdrView<'a> for $ty {
            type View = Self;
            type __Sequences = $crate::__private::Elements;
            type __Holds = ();

            #[inline]
            fn __view(
                place: $crate::__private::Place<'a>,
                _: ::core::primitive::u32,
            ) -> ::core::result::Result<Self, $crate::Error> {
                place.decode()
            }
        }
    };
}

impl Options {
    /// [`XdrView::view`] under these options, which the view keeps.
    ///
    /// # Errors
    ///
    /// If what it has to read is short or invalid.
    #[inline]
    pub fn view<'a, T: XdrView<'a>>(&self, bytes: &'a [u8]) -> Result<T::View, Error> {
        T::__view(Place::root::<T>(bytes, self), u32::MAX)
    }

    /// [`XdrView::check_xdr`] under these options.
    ///
    /// # Errors
    ///
    /// If the input is short or invalid, nests too deeply, or goes on after the value.
    #[inline]
    pub fn check_xdr<'a, T: XdrView<'a>>(&self, bytes: &'a [u8]) -> Result<(), Error> {
        let decoder = &mut Place::root::<T>(bytes, self).decoder::<()>();
        check::check::<T>(decoder, u32::MAX)?;
        match bytes.len() - decoder.offset() {
            0 => Ok(()),
            count => Err(Error::trailing(count, decoder.offset())),
        }
    }
}

/// An encoded `T` that has not been read. The view of every derived struct and union dereferences
/// to this.
pub struct View<'a, T> {
    place: Place<'a>,
    of: PhantomData<fn() -> T>,
}

impl<'a, T: XdrView<'a>> View<'a, T> {
    /// Checks the whole value, and returns its exact bytes.
    ///
    /// # Errors
    ///
    /// If it is short or invalid, or nests too deeply.
    #[inline]
    pub fn as_xdr(&self) -> Result<&'a [u8], Error> {
        Ok(self.place.until(&self.place.after(|decoder| check::check::<T>(decoder, u32::MAX))?))
    }

    /// Builds the value.
    ///
    /// # Errors
    ///
    /// If it is short or invalid, or passes a limit.
    #[inline]
    pub fn decode(&self) -> Result<T, Error> {
        self.place.decode()
    }
}

impl<'a, T: XdrEnum<Switch: XdrDecode<'a>>> View<'a, T> {
    /// Reads the discriminant of a union and nothing after it, whether or not it selects an arm.
    ///
    /// # Errors
    ///
    /// If it is short, or no value of the switch's type.
    #[inline]
    pub fn discriminant(&self) -> Result<T::Switch, Error> {
        self.place.decode()
    }
}

impl<T> Clone for View<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for View<'_, T> {}

impl<T> fmt::Debug for View<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "View<{}>({:?})", core::any::type_name::<T>(), self.place)
    }
}

/// Writes the bytes of [`as_xdr`](View::as_xdr).
impl<'a, T: XdrView<'a>> XdrEncode for View<'a, T> {
    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        let (end, after) = self.place.step(|decoder| {
            check::check::<T>(decoder, u32::MAX).map(|()| decoder.usage.ended_by)
        })?;
        encoder.write_unpadded(self.place.until(&after))?;
        end.map_or(Ok(()), |end| encoder.note_ending(core::any::type_name::<T>(), Some(end)))
    }
}
