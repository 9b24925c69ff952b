//! The messages of ONC RPC (RFC 5531) and of its port mapper (RFC 1833).

use xdr_core::{XdrDecode, XdrEncode, XdrString};

pub const RPC_VERSION: u32 = 2;

/// The header of a call or reply. The arguments or results follow it.
#[derive(Debug, XdrEncode, XdrDecode)]
pub struct Message {
    pub xid: u32,
    pub body: Body,
}

#[derive(Debug, XdrEncode, XdrDecode)]
pub enum Body {
    Call(Call),
    Reply(Reply),
}

#[derive(Debug, XdrEncode, XdrDecode)]
pub struct Call {
    pub rpc_version: u32,
    pub procedure: Procedure,
    pub credential: Auth,
    pub verifier: Auth,
}

#[derive(Clone, Copy, Debug, PartialEq, XdrEncode, XdrDecode)]
pub struct Procedure {
    pub program: u32,
    pub version: u32,
    pub number: u32,
}

/// A credential or verifier: a flavour, and then opaque data whose form depends on it.
#[derive(Clone, Debug, XdrEncode, XdrDecode)]
#[xdr(switch = AuthFlavor)]
pub enum Auth {
    None(#[xdr(opaque, extensible, max = 400)] ()),
    Sys(#[xdr(opaque, max = 400)] AuthSys),
    #[xdr(default)]
    Other(AuthFlavor, #[xdr(max = 400)] Vec<u8>),
}

#[derive(Clone, Copy, Debug, PartialEq, XdrEncode, XdrDecode)]
pub enum AuthFlavor {
    None,
    Sys,
    #[xdr(default)]
    Other(i32),
}

#[derive(Clone, Debug, Default, XdrEncode, XdrDecode)]
pub struct AuthSys {
    pub stamp: u32,
    #[xdr(max = 255)]
    pub machine: XdrString,
    pub uid: u32,
    pub gid: u32,
    #[xdr(max = 16)]
    pub groups: Vec<u32>,
}

#[derive(Debug, XdrEncode, XdrDecode)]
pub enum Reply {
    Accepted { verifier: Auth, outcome: Outcome },
    Denied(Denial),
}

#[derive(Debug, XdrEncode, XdrDecode)]
pub enum Outcome {
    Success,
    ProgramUnavailable,
    ProgramMismatch { low: u32, high: u32 },
    ProcedureUnavailable,
    GarbageArguments,
    SystemError,
}

#[derive(Debug, XdrEncode, XdrDecode)]
pub enum Denial {
    RpcMismatch { low: u32, high: u32 },
    AuthError(i32),
}

pub const GETPORT: Procedure = Procedure { program: 100_000, version: 2, number: 3 };
pub const TCP: u32 = 6;

#[derive(Debug, XdrEncode, XdrDecode)]
pub struct Mapping {
    pub program: u32,
    pub version: u32,
    pub protocol: u32,
    pub port: u32,
}
