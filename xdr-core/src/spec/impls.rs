//! The forms of Rust's own types.

use alloc::borrow::{Cow, ToOwned};
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::ffi::CString;
use alloc::rc::Rc;
use alloc::string::String;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ffi::CStr;
use core::marker::PhantomData;
use core::net::{Ipv4Addr, Ipv6Addr};
use core::num::NonZero;

use bytes::{Bytes, BytesMut};

use super::builder::{BOOL, UNSIGNED};
use super::derived::{FieldSpec, TypeSpec};
use super::layer::Layer;
use super::model::{Body, Declaration, Element, Shape};
use super::{Builder, Form, XdrSpec};
use crate::{Error, Quadruple, XdrString};

/// Implements `XdrSpec` for each type, from an expression that gives its shape for an optional
/// `max`.
macro_rules! describe {
    ($([$($generics:tt)*] $ty:ty => |$builder:pat_param, $max:pat_param| $shape:expr;)*) => {$(
        impl<$($generics)*> XdrSpec for $ty {
            fn describe(builder: &mut Builder) -> Result<Form, Error> {
                Self::__describe_max(builder, None)
            }

            fn __describe_max($builder: &mut Builder, $max: Option<u32>) -> Result<Form, Error> {
                Ok(Form($shape))
            }
        }
    )*};
}

macro_rules! primitives {
    ($($ty:ident $spelling:literal),*) => {
        describe! { $([] $ty => |_, _| Shape::Single(Element::Primitive($spelling, stringify!($ty)));)* }
    };
}

// Whether `char` is signed in C depends on the machine, hence `int8_t`.
primitives!(
    bool "bool", i8 "int8_t", i16 "short", u16 "unsigned short", i32 "int", u32 "unsigned int",
    i64 "hyper", u64 "unsigned hyper", f32 "float", f64 "double"
);

macro_rules! non_zero {
    ($($ty:ident)*) => {
        describe! { $([] NonZero<$ty> => |builder, _| {
            let Form(number) = $ty::describe(builder)?;
            builder.refusing(Layer::NonZero, number)
        };)* }
    };
}

non_zero!(i8 u8 i16 u16 i32 u32 i64 u64);

impl XdrSpec for u8 {
    const __BYTE: bool = true;

    fn describe(_: &mut Builder) -> Result<Form, Error> {
        Ok(Form(Shape::Single(Element::Primitive("unsigned char", "u8"))))
    }
}

fn element<T: XdrSpec>(builder: &mut Builder, max: Option<u32>) -> Result<Option<Element>, Error> {
    let Form(shape) = T::__describe_max(builder, max)?;
    Ok(builder.element(shape))
}

fn behind_pointer<T: XdrSpec + ?Sized>(
    builder: &mut Builder,
    max: Option<u32>,
) -> Result<Shape, Error> {
    Ok(match T::__describe_max(builder, max)?.0 {
        Shape::Single(Element::Named(id)) => Shape::Single(Element::Boxed(id)),
        Shape::Array(Element::Named(id), len) => Shape::Array(Element::Boxed(id), len),
        other => other,
    })
}

describe! {
    [] () => |_, _| Shape::Void;
    [T: ?Sized] PhantomData<T> => |_, _| Shape::Void;
    // rpcgen has no `quadruple`.
    [] Quadruple => |builder, _| {
        let bytes = Declaration::new("value", Shape::FixedOpaque(16));
        Shape::Single(match builder.is_exact {
            true => Element::Primitive("quadruple", "quadruple"),
            false => builder.helper("Quadruple".into(), |_| Body::Typedef(bytes.clone())),
        })
    };

    [] str => |builder, max| builder.refusing(Layer::Utf8, Shape::String(max));
    [] String => |builder, max| str::__describe_max(builder, max)?.0;
    [] XdrString => |_, max| Shape::String(max);
    [] CStr => |builder, max| builder.refusing(Layer::NoNul, Shape::String(max));
    [] CString => |builder, max| CStr::__describe_max(builder, max)?.0;
    [] Bytes => |_, max| Shape::Opaque(max);
    [] BytesMut => |_, max| Shape::Opaque(max);
    [] Ipv4Addr => |_, _| Shape::FixedOpaque(4);
    [] Ipv6Addr => |_, _| Shape::FixedOpaque(16);

    // If the element is void, only the flag or the count is left on the wire.
    [T: XdrSpec] Option<T> => |builder, max| element::<T>(builder, max)?.map_or(Shape::Single(BOOL), Shape::Optional);
    [T: XdrSpec] [T] => |builder, max| match element::<T>(builder, None)? {
        _ if T::__BYTE => Shape::Opaque(max),
        Some(element) => Shape::Vector(element, max),
        None => Shape::Single(UNSIGNED),
    };
    [T: XdrSpec] Vec<T> => |builder, max| <[T]>::__describe_max(builder, max)?.0;
    [T: XdrSpec] VecDeque<T> => |builder, max| <[T]>::__describe_max(builder, max)?.0;
    [T: XdrSpec, const N: usize] [T; N] => |builder, _| match N {
        0 => Shape::Void,
        _ if T::__BYTE => Shape::FixedOpaque(N),
        _ => element::<T>(builder, None)?.map_or(Shape::Void, |element| Shape::Array(element, N)),
    };

    [T: XdrSpec + ?Sized] &T => |builder, max| behind_pointer::<T>(builder, max)?;
    [T: XdrSpec + ?Sized] &mut T => |builder, max| behind_pointer::<T>(builder, max)?;
    [T: XdrSpec + ToOwned + ?Sized] Cow<'_, T> => |builder, max| behind_pointer::<T>(builder, max)?;
    [T: XdrSpec + ?Sized] Box<T> => |builder, max| behind_pointer::<T>(builder, max)?;
    [T: XdrSpec + ?Sized] Rc<T> => |builder, max| behind_pointer::<T>(builder, max)?;
}

#[cfg(target_has_atomic = "ptr")]
describe! {
    [T: XdrSpec + ?Sized] Arc<T> => |builder, max| behind_pointer::<T>(builder, max)?;
}

macro_rules! tuple {
    ($($index:tt $ty:ident $_:ident)+) => {
        impl<$($ty: XdrSpec),+> XdrSpec for ($($ty,)+) {
            const __TUPLE: bool = true;

            fn describe(builder: &mut Builder) -> Result<Form, Error> {
                let type_name = core::any::type_name::<Self>();
                let tuple = TypeSpec { type_name, place: "", declared: "", is_generic: true, docs: &[], calls: &[] };
                tuple.structure(builder, &[$(FieldSpec::unnamed(concat!(".", $index), |builder| Ok(Declaration::new("", $ty::describe(builder)?.0)))),+])
            }
        }
    };
}

for_tuples!(tuple);
