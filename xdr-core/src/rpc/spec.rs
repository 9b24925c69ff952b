//! The headers as the XDR language says them. These types are only ever described.

#![allow(dead_code)]

use alloc::vec::Vec;

use super::{AuthStatus, AuthSys};
use crate::spec::{Builder, Form};
use crate::{Error, XdrSpec};

/// A credential or a verifier.
#[derive(XdrSpec)]
#[xdr(crate = crate)]
struct Auth(Wire);

/// What comes before a procedure's result, or in its place.
#[derive(XdrSpec)]
#[xdr(crate = crate)]
struct ReplyHeader(Message);

#[derive(XdrSpec)]
#[xdr(crate = crate, switch = u32)]
enum Wire {
    #[xdr(discriminant = 1)]
    Sys(#[xdr(opaque, max = 400)] AuthSys),
    #[xdr(default)]
    Other(u32, #[xdr(max = 400)] Vec<u8>),
}

#[derive(XdrSpec)]
#[xdr(crate = crate)]
struct Message(u32, Kind);

#[derive(XdrSpec)]
#[xdr(crate = crate)]
enum Kind {
    #[xdr(discriminant = 1)]
    Reply(Body),
}

#[derive(XdrSpec)]
#[xdr(crate = crate)]
enum Body {
    Accepted(Auth, Acceptance),
    Denied(Denial),
}

#[derive(XdrSpec)]
#[xdr(crate = crate)]
enum Acceptance {
    Success,
    ProgramUnavailable,
    ProgramMismatch(u32, u32),
    ProcedureUnavailable,
    GarbageArguments,
    SystemError,
}

#[derive(XdrSpec)]
#[xdr(crate = crate)]
enum Denial {
    RpcMismatch(u32, u32),
    AuthError(AuthStatus),
}

#[derive(XdrSpec)]
#[xdr(crate = crate)]
struct Header {
    xid: u32,
    body: AnyBody,
}

#[derive(XdrSpec)]
#[xdr(crate = crate)]
enum AnyBody {
    Call {
        rpc_version: u32,
        program: u32,
        version: u32,
        procedure: u32,
        credential: Auth,
        verifier: Auth,
    },
    Reply(Body),
}

macro_rules! described {
    ($($name:ident),*) => {$(
        impl XdrSpec for super::$name {
            fn describe(builder: &mut Builder) -> Result<Form, Error> {
                $name::describe(builder)
            }
        }
    )*};
}

described!(Auth, ReplyHeader, Header);
