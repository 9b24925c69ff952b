//! Scopes in which nothing means what it usually does.

pub type All = (no_prelude::Union, shadowed::Union<u32>, reexported::Record);

mod no_prelude {
    #![no_implicit_prelude]

    #[derive(
        ::xdr_core::XdrEncode, ::xdr_core::XdrDecode, ::xdr_core::XdrView, ::xdr_core::XdrSpec,
    )]
    pub enum Kind {
        A = 1 << 2,
        B,
    }

    #[derive(
        ::xdr_core::XdrEncode, ::xdr_core::XdrDecode, ::xdr_core::XdrView, ::xdr_core::XdrSpec,
    )]
    #[xdr(switch = Kind)]
    pub enum Union {
        #[xdr(discriminant = [Kind::A])]
        A(Kind, u32, u64),
        #[xdr(default)]
        B(Kind, #[xdr(list, max = 1 + 1)] ::std::vec::Vec<u32>, #[xdr(skip)] ()),
    }
}

#[allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]
mod shadowed {
    use xdr_core::{XdrDecode, XdrEncode, XdrSpec, XdrView};

    struct Result;
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct Default;
    struct Error;
    struct u32;
    struct i32;
    struct u8;
    struct i128;
    struct usize;
    struct isize;
    mod core {}
    mod std {}
    macro_rules! panic {
        () => {};
    }
    const buf: () = ();
    const value: () = ();
    const encoder: () = ();

    /// Named like a container, yet of fixed size.
    #[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
    pub struct Option<T>(T);

    #[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
    pub struct Locals<B, R, W> {
        buf: B,
        encoder: R,
        decoder: W,
        value: Option<u64>,
    }

    #[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
    pub enum Kind {
        Ok = 1 + 1,
        Err,
        Reader,
    }

    #[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
    pub enum Union<B> {
        Ok { buf: B, len: Locals<B, B, Kind> },
        Error(#[xdr(max = 3)] String),
    }

    impl<B> Union<B> {
        const fn encode_to() {}
        const fn decode_from() {}
        const fn encoded_len() {}
    }
}

pub mod facade {
    pub use xdr_core as xdr;
}

mod reexported {
    use super::facade::xdr::{XdrDecode, XdrEncode, XdrSpec, XdrView};

    #[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
    #[xdr(crate = super::facade::xdr)]
    pub struct Record(Quoted);

    #[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
    #[xdr(crate = "crate::hygiene::facade::xdr")]
    pub struct Quoted(u32);
}
