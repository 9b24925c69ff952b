//! Bodies for code that has to compile beside an error, so that it causes no second one.

/// The body of a method that a correct program never calls. If a program does call it, the build fails.
///
/// The assertion is always false. It mentions `T` so that Rust evaluates it only for a method that is used.
pub(crate) fn unusable<T: ?Sized, R>() -> R {
    const { assert!(size_of::<&T>() == 0, "a field's type has no XDR form") };
    refused()
}

/// The body of an impl for a type whose definition has been refused.
pub fn refused<T>() -> T {
    unreachable!("this is only ever compiled beside an error")
}

/// Defines methods that are [`unusable`].
macro_rules! stand_ins {
    ($(fn $name:ident$(<$($parameter:ident),*>)?$([$this:ident])?($($ty:ty),*) -> $result:ty;)*) => {$(
        fn $name$(<$($parameter),*>)?($($this,)? $(_: $ty),*) -> $result {
            $crate::stand_in::unusable::<Self, _>()
        }
    )*};
}

pub(crate) use stand_ins;
