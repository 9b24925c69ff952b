//! What `#[xdr(owned)]` calls.
//!
//! A `Cow<'a, _>` can be decoded only from input that lives for `'a`. So a field that holds one is
//! decoded as its *twin*, which has a `String` or `Vec` in that place, and is then wrapped.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::rc::Rc;
use alloc::string::String;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::check::{First, Probe, Second, Third};
use super::{Decode, refused};
use crate::decode::Owned;
use crate::layout::Layout;
use crate::{Decoder, Error, XdrDecode};

/// A type that holds a `Cow`. `Plan` says which parts do, if there is a tuple on the way.
pub trait HasTwin<Plan>: Sized {
    type Twin;

    fn wrap(twin: Self::Twin) -> Self;
}

macro_rules! twins {
    ($([$($generics:tt)*] $ty:ty = $twin:ty, |$value:ident| $wrap:expr;)*) => {$(
        impl<Plan, $($generics)*> HasTwin<Plan> for $ty {
            type Twin = $twin;

            #[inline]
            fn wrap($value: $twin) -> Self {
                $wrap
            }
        }
    )*};
}

/// The sequences and the pointers of one kind.
macro_rules! holders {
    ($($sequence:ty),*; $($pointer:ident)*) => {
        twins! {
            $([T: HasTwin<Plan>] $sequence = Vec<T::Twin>, |all| all.into_iter().map(T::wrap).collect();)*
            $([T: HasTwin<Plan>] $pointer<T> = Box<T::Twin>, |one| Self::new(T::wrap(*one));)*
        }
    };
}

twins! {
    [] Cow<'_, str> = String, |text| Cow::Owned(text);
    [T: Clone] Cow<'_, [T]> = Vec<T>, |items| Cow::Owned(items);
    [T: HasTwin<Plan>] Option<T> = Option<T::Twin>, |option| option.map(T::wrap);
    [T: HasTwin<Plan>, const N: usize] [T; N] = [T::Twin; N], |array| array.map(T::wrap);
}

holders!(Vec<T>, VecDeque<T>, Box<[T]>, Rc<[T]>; Box Rc);
#[cfg(target_has_atomic = "ptr")]
holders!(Arc<[T]>; Arc);

/// One part of a tuple in a plan. `()` is a part without a `Cow`, and `(Plan,)` one with.
pub trait PartPlan<T> {
    type Twin;

    fn wrap(twin: Self::Twin) -> T;
}

impl<T> PartPlan<T> for () {
    type Twin = T;

    #[inline]
    fn wrap(twin: T) -> T {
        twin
    }
}

impl<Plan, T: HasTwin<Plan>> PartPlan<T> for (Plan,) {
    type Twin = T::Twin;

    #[inline]
    fn wrap(twin: T::Twin) -> T {
        T::wrap(twin)
    }
}

macro_rules! tuples {
    () => {};
    ($first:ident $first_plan:ident $($ty:ident $plan:ident)*) => {
        tuples!($($ty $plan)*);
        tuples!(@one $first $first_plan $($ty $plan)*);
    };
    (@one $($ty:ident $plan:ident)+) => {
        impl<$($ty, $plan: PartPlan<$ty>),+> HasTwin<($($plan,)+)> for ($($ty,)+) {
            type Twin = ($($plan::Twin,)+);

            #[inline]
            #[allow(non_snake_case)]
            fn wrap(($($ty,)+): Self::Twin) -> Self {
                ($($plan::wrap($ty),)+)
            }
        }
    };
}

tuples!(A Pa B Pb C Pc D Pd E Pe F Pf G Pg H Ph I Pi J Pj K Pk L Pl);

pub struct Owning<Plan>(PhantomData<Plan>);

impl<Plan, T: HasTwin<Plan>> Probe<Owning<Plan>, T, First> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn through(self) -> Through<T::Twin, T, impl FnOnce(T::Twin) -> T + use<Plan, T>> {
        Through(T::wrap, PhantomData)
    }
}

impl<'de, Plan, T: XdrDecode<'de>> Probe<Owning<Plan>, T, Second> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn through(&self) -> Through<T, T, impl FnOnce(T) -> T + use<'de, Plan, T>> {
        Through(|own| own, PhantomData)
    }
}

/// A twin that every way of reading accepts.
type StandIn = Vec<()>;

/// A type without an XDR form, which its own check reports.
impl<Plan, T> Probe<Owning<Plan>, T, Third> {
    pub fn through(&mut self) -> Through<StandIn, T, fn(StandIn) -> T> {
        refused()
    }
}

/// Reads a `T` as [`Decode`] reads its `Twin`.
pub struct Through<Twin, T, Wrap>(Wrap, PhantomData<fn(Twin) -> T>);

/// Stands between a field and its error, or the compiler suggests wrapping the field in a tuple.
pub trait Owns {}

impl<Twin: Owned, T, Wrap> Owns for Through<Twin, T, Wrap> {}

impl<Twin, T, Wrap: FnOnce(Twin) -> T> Through<Twin, T, Wrap> {
    /// Refuses a twin that borrows all the same.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn owned(self) -> Self
    where
        Self: Owns,
    {
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_max<'de>(
        self,
        decoder: &mut Decoder<'de>,
        max: u32,
        path: &'static str,
    ) -> Result<T, Error>
    where
        Twin: XdrDecode<'de>,
    {
        Decode::read_max(decoder, max, path).map(self.0)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_part<'de>(
        self,
        decoder: &mut Decoder<'de>,
        owner: &'static Layout,
        index: usize,
    ) -> Result<T, Error>
    where
        Twin: XdrDecode<'de>,
    {
        Decode::read_part(decoder, owner, index).map(self.0)
    }
}

impl<Item, T, Wrap: FnOnce(Vec<Item>) -> T> Through<Vec<Item>, T, Wrap> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read_list<'de>(
        self,
        decoder: &mut Decoder<'de>,
        max: u32,
        path: &'static str,
    ) -> Result<T, Error>
    where
        Item: XdrDecode<'de>,
    {
        Decode::read_list(decoder, max, path).map(self.0)
    }
}
