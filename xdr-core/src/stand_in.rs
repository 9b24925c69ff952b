//! Bodies for code that has to compile beside an error, so that it causes no second one.

/// Stands for a call that no program which passes its checks has, and stops the build of one that does.
/// The assertion names `T` so that it is not evaluated before then.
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
