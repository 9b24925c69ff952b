//! The captures, through generated types and through `xdr dump`.

mod dump;
mod generated;
mod nfs4;
mod views;

use xdr_core::{Error, XdrDecodeOwned, XdrEncode};
use xdr_tests::corpus::{self, Capture};

use crate::views::{Both, both};

pub const LEDGERS: [u32; 4] = [16154623, 26154623, 46154623, 53312000];

pub type Again = fn(&[u8]) -> Result<Vec<u8>, Error>;

pub fn again<T: XdrEncode + XdrDecodeOwned>(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    T::from_xdr(bytes)?.to_xdr()
}

/// Defines `$name`, which finds the type of a capture's body among the modules at `$root`.
macro_rules! body_type {
    ($name:ident, $function:ident: $result:ty, $($root:ident)::+) => {
        pub fn $name(capture: &Capture) -> $result {
            use $($root)::+::{
                libnfs_portmap, nfs3_rfc1813_prot as nfs3, nfs42_rfc7863_nfs4_prot as nfs4,
                rpc2_rfc1057_prot,
            };

            match capture.body_type.as_str() {
                "void" => $function::<()>,
                "uint32" => $function::<u32>,
                "PMAP4GETADDRargs" => $function::<libnfs_portmap::Pmap4getaddRargs>,
                "PMAP4GETADDRres" => $function::<libnfs_portmap::Pmap4getaddRres>,
                "PMAP3DUMPres" => $function::<libnfs_portmap::Pmap3dumPres>,
                "pmaplist" => $function::<rpc2_rfc1057_prot::Pmaplist>,
                "mapping" => $function::<rpc2_rfc1057_prot::Mapping>,
                "dirpath3" => $function::<nfs3::Dirpath3>,
                "mountres3" => $function::<nfs3::Mountres3>,
                "exportsopt3" => $function::<nfs3::Exportsopt3>,
                "FSINFO3args" => $function::<nfs3::Fsinfo3args>,
                "FSINFO3res" => $function::<nfs3::Fsinfo3res>,
                "GETATTR3args" => $function::<nfs3::Getattr3args>,
                "GETATTR3res" => $function::<nfs3::Getattr3res>,
                "READDIRPLUS3args" => $function::<nfs3::Readdirplus3args>,
                "READDIRPLUS3res" => $function::<nfs3::Readdirplus3res>,
                "LOOKUP3args" => $function::<nfs3::Lookup3args>,
                "LOOKUP3res" => $function::<nfs3::Lookup3res>,
                "ACCESS3args" => $function::<nfs3::Access3args>,
                "ACCESS3res" => $function::<nfs3::Access3res>,
                "READ3args" => $function::<nfs3::Read3args>,
                "COMPOUND4args" => $function::<nfs4::Compound4args>,
                "COMPOUND4res" => $function::<nfs4::Compound4res>,
                other => panic!("no type for {other}"),
            }
        }
    };
}

body_type!(body_type, again: Again, xdr_corpus);
body_type!(idiomatic_body_type, again: Again, xdr_corpus::idiomatic);
body_type!(viewed_body_type, both: Both, xdr_corpus::idiomatic);

pub fn ledger(number: u32) -> Vec<u8> {
    corpus::read(&format!("wire/stellar/pubnet-{number}.xdr"))
}
