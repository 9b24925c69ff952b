//! As much of NFS version 3 and its MOUNT protocol (RFC 1813) as it takes to list and read.

use xdr_core::bytes::Bytes;
use xdr_core::{XdrDecode, XdrEncode, XdrSpec, XdrString};

#[derive(Clone, Copy)]
pub struct Procedure {
    pub program: u32,
    pub version: u32,
    pub number: u32,
}

pub const MOUNT: Procedure = Procedure { program: 100_005, version: 3, number: 1 };
pub const LOOKUP: Procedure = nfs(3);
pub const READ: Procedure = nfs(6);
pub const READDIRPLUS: Procedure = nfs(17);

const fn nfs(number: u32) -> Procedure {
    Procedure { program: 100_003, version: 3, number }
}

/// An open enum: servers send statuses that are not named here.
#[derive(Clone, Copy, Debug, PartialEq, XdrEncode, XdrDecode, XdrSpec)]
#[repr(i32)]
pub enum Status {
    Ok = 0,
    NotPermitted = 1,
    NoSuchFile = 2,
    AccessDenied = 13,
    NotADirectory = 20,
    IsADirectory = 21,
    StaleHandle = 70,
    #[xdr(default)]
    Other(i32),
}

/// The shape of every result: `T` on success, or a status and `E`.
#[derive(Debug, XdrEncode, XdrDecode, XdrSpec)]
#[xdr(switch = Status)]
pub enum Response<T, E = Option<Attributes>> {
    Ok(T),
    #[xdr(default)]
    Failed(Status, E),
}

#[derive(Clone, Debug, XdrEncode, XdrDecode, XdrSpec)]
pub struct Handle(#[xdr(max = 64)] pub Vec<u8>);

#[derive(Debug, XdrEncode, XdrDecode, XdrSpec)]
pub struct DirPath(#[xdr(max = 1024)] pub XdrString);

#[derive(Debug, XdrEncode, XdrDecode, XdrSpec)]
pub struct Mounted {
    pub root: Handle,
    pub flavors: Vec<u32>,
}

#[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrSpec)]
pub enum FileKind {
    Regular = 1,
    Directory,
    Block,
    Character,
    Link,
    Socket,
    Fifo,
}

#[derive(Debug, XdrEncode, XdrDecode, XdrSpec)]
pub struct Time {
    pub seconds: u32,
    pub nanoseconds: u32,
}

#[derive(Debug, XdrEncode, XdrDecode, XdrSpec)]
pub struct Attributes {
    pub kind: FileKind,
    pub mode: u32,
    pub links: u32,
    pub uid: u32,
    pub gid: u32,
    pub size: u64,
    pub used: u64,
    pub device: (u32, u32),
    pub file_system: u64,
    pub file_id: u64,
    pub accessed: Time,
    pub modified: Time,
    pub changed: Time,
}

#[derive(Debug, XdrEncode, XdrDecode, XdrSpec)]
pub struct Lookup {
    pub directory: Handle,
    pub name: XdrString,
}

#[derive(Debug, XdrEncode, XdrDecode, XdrSpec)]
pub struct Found {
    pub file: Handle,
    pub attributes: Option<Attributes>,
    pub directory_attributes: Option<Attributes>,
}

#[derive(Debug, XdrEncode, XdrDecode, XdrSpec)]
pub struct Read {
    pub file: Handle,
    pub offset: u64,
    pub count: u32,
}

#[derive(Debug, XdrEncode, XdrDecode, XdrSpec)]
pub struct Data {
    pub attributes: Option<Attributes>,
    pub count: u32,
    pub eof: bool,
    /// Shares the memory of the record that it came in.
    pub data: Bytes,
}

#[derive(Debug, XdrEncode, XdrDecode, XdrSpec)]
pub struct ReadDirPlus {
    pub directory: Handle,
    pub cookie: u64,
    pub verifier: [u8; 8],
    pub names_size: u32,
    pub reply_size: u32,
}

#[derive(Debug, XdrEncode, XdrDecode, XdrSpec)]
pub struct Listing {
    pub attributes: Option<Attributes>,
    pub verifier: [u8; 8],
    #[xdr(list)]
    pub entries: Vec<Entry>,
    pub eof: bool,
}

#[derive(Debug, XdrEncode, XdrDecode, XdrSpec)]
pub struct Entry {
    pub file_id: u64,
    pub name: XdrString,
    pub cookie: u64,
    pub attributes: Option<Attributes>,
    pub handle: Option<Handle>,
}
