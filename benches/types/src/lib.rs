//! The types of `workloads.x`, owned and borrowed.

use xdr_core::bytes::Bytes;
use xdr_core::{XdrDecode, XdrEncode, XdrString};

#[derive(XdrEncode, XdrDecode)]
pub enum FileKind {
    Text,
    Data,
    Exec,
}

/// Declares the types that hold text or bytes, given what holds them.
macro_rules! holding {
    ($(<$a:lifetime>)? text: $text:ty, name: $name:ty, data: $data:ty) => {
        #[derive(XdrEncode, XdrDecode)]
        #[xdr(switch = FileKind)]
        pub enum FileType$(<$a>)? {
            Text,
            Data(#[xdr(max = 255)] $text),
            Exec(#[xdr(max = 255)] $text),
        }

        #[derive(XdrEncode, XdrDecode)]
        pub struct File$(<$a>)? {
            #[xdr(max = 255)]
            pub filename: $text,
            pub kind: FileType$(<$a>)?,
            #[xdr(max = 32)]
            pub owner: $text,
            #[xdr(max = 65535)]
            pub data: $data,
        }

        #[derive(XdrEncode, XdrDecode)]
        pub struct Handle$(<$a>)?(#[xdr(max = 64)] pub $data);

        #[derive(XdrEncode, XdrDecode)]
        pub struct Entry$(<$a>)? {
            pub fileid: u64,
            pub name: $name,
            pub cookie: u64,
            pub attributes: Option<Fattr3>,
            pub handle: Option<Handle$(<$a>)?>,
        }

        #[derive(XdrEncode, XdrDecode)]
        pub struct Listing$(<$a>)? {
            pub attributes: Option<Fattr3>,
            pub verifier: [u8; 8],
            #[xdr(list)]
            pub entries: Vec<Entry$(<$a>)?>,
            pub eof: bool,
        }
    };
}

holding!(text: String, name: XdrString, data: Vec<u8>);

pub mod borrowed {
    use super::{Fattr3, FileKind, XdrDecode, XdrEncode};

    holding!(<'a> text: &'a str, name: &'a [u8], data: &'a [u8]);
}

#[derive(XdrEncode, XdrDecode)]
pub enum Ftype3 {
    Reg = 1,
    Dir,
    Blk,
    Chr,
    Lnk,
    Sock,
    Fifo,
}

#[derive(XdrEncode, XdrDecode)]
pub struct Pair(pub u32, pub u32);

#[derive(XdrEncode, XdrDecode)]
pub struct Fattr3 {
    pub kind: Ftype3,
    pub mode: u32,
    pub nlink: u32,
    pub uid: u32,
    pub gid: u32,
    pub size: u64,
    pub used: u64,
    pub rdev: Pair,
    pub fsid: u64,
    pub fileid: u64,
    pub atime: Pair,
    pub mtime: Pair,
    pub ctime: Pair,
}

#[derive(XdrEncode, XdrDecode)]
pub enum StableHow {
    Unstable,
    DataSync,
    FileSync,
}

#[derive(XdrEncode, XdrDecode)]
pub struct WriteArgs {
    #[xdr(max = 64)]
    pub file: Bytes,
    pub offset: u64,
    pub count: u32,
    pub stable: StableHow,
    pub data: Bytes,
}

/// Stellar's types, and the folder of the corpus that they come from.
pub mod stellar {
    include!(concat!(env!("OUT_DIR"), "/stellar.rs"));
}

/// GETATTR of NFSv3.
pub mod nfs {
    xdr_core::include_xdr!("getattr.x", procedures);
}

pub mod rows;
pub mod views;
