//! The captures, through generated types and through `xdr dump`.

mod dump;
mod generated;

use xdr_core::{Error, XdrDecodeOwned, XdrEncode};
use xdr_tests::corpus::{self, Capture};

pub const LEDGERS: [u32; 4] = [16154623, 26154623, 46154623, 53312000];

pub type Again = fn(&[u8]) -> Result<Vec<u8>, Error>;

pub fn again<T: XdrEncode + XdrDecodeOwned>(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    T::from_xdr(bytes)?.to_xdr()
}

/// Defines `$name`, which finds the type of a capture's body among the modules at `$root`.
macro_rules! body_type {
    ($name:ident, $($root:ident)::+) => {
        pub fn $name(capture: &Capture) -> Again {
            use $($root)::+::{
                libnfs_portmap, nfs3_rfc1813_prot as nfs3, nfs42_rfc7863_nfs4_prot as nfs4,
                rpc2_rfc1057_prot,
            };

            match capture.body_type.as_str() {
                "void" => again::<()>,
                "uint32" => again::<u32>,
                "PMAP4GETADDRargs" => again::<libnfs_portmap::Pmap4getaddRargs>,
                "PMAP4GETADDRres" => again::<libnfs_portmap::Pmap4getaddRres>,
                "PMAP3DUMPres" => again::<libnfs_portmap::Pmap3dumPres>,
                "pmaplist" => again::<rpc2_rfc1057_prot::Pmaplist>,
                "mapping" => again::<rpc2_rfc1057_prot::Mapping>,
                "dirpath3" => again::<nfs3::Dirpath3>,
                "mountres3" => again::<nfs3::Mountres3>,
                "exportsopt3" => again::<nfs3::Exportsopt3>,
                "FSINFO3args" => again::<nfs3::Fsinfo3args>,
                "FSINFO3res" => again::<nfs3::Fsinfo3res>,
                "GETATTR3args" => again::<nfs3::Getattr3args>,
                "GETATTR3res" => again::<nfs3::Getattr3res>,
                "READDIRPLUS3args" => again::<nfs3::Readdirplus3args>,
                "READDIRPLUS3res" => again::<nfs3::Readdirplus3res>,
                "LOOKUP3args" => again::<nfs3::Lookup3args>,
                "LOOKUP3res" => again::<nfs3::Lookup3res>,
                "ACCESS3args" => again::<nfs3::Access3args>,
                "ACCESS3res" => again::<nfs3::Access3res>,
                "READ3args" => again::<nfs3::Read3args>,
                "COMPOUND4args" => again::<nfs4::Compound4args>,
                "COMPOUND4res" => again::<nfs4::Compound4res>,
                other => panic!("no type for {other}"),
            }
        }
    };
}

body_type!(body_type, xdr_corpus);
body_type!(idiomatic_body_type, xdr_corpus::idiomatic);

pub fn ledger(number: u32) -> Vec<u8> {
    corpus::read(&format!("wire/stellar/pubnet-{number}.xdr"))
}
