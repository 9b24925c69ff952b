//! A read-only NFSv4.0 server over files in memory, with no codec code by hand. This module goes from
//! a call to its operations, and `files` runs them.

mod files;

use xdr_core::rpc::{self, CallHeader, Refusal, ReplyHeader};
use xdr_core::{Error, ErrorKind, XdrDecode, XdrEncode, XdrView};

pub use self::files::Files;
use crate::nfs4::{
    Compound4args, Compound4res, NfsArgop4View, NfsOpnum4, NfsResop4, NfsV4Call, Nfsproc4Compound,
    Nfsstat4, Utf8string,
};

/// Takes the bytes of a call, and returns those of its reply.
pub fn answer(files: &Files, call: &[u8]) -> Result<Vec<u8>, Error> {
    let (header, mut arguments) = CallHeader::from_xdr_prefix(call)?;
    if let Err(refusal) = header.caller() {
        return header.refuse(refusal).to_xdr();
    }
    if !header.is_for::<Nfsproc4Compound>() {
        let outcome = match header.arguments::<NfsV4Call>(&mut arguments) {
            // Clients ping a server with procedure 0, whether or not the specification declares it.
            Err(Refusal::ProcedureUnavailable) if header.procedure == 0 => Ok(()),
            other => other.map(drop),
        };
        return ReplyHeader::new(header.xid, outcome).to_xdr();
    }
    match compound(files, arguments) {
        Ok(results) => header.answer::<Nfsproc4Compound>(results).to_xdr(),
        Err(_) => header.refuse(Refusal::GarbageArguments).to_xdr(),
    }
}

/// Runs one operation after another, up to the first that fails.
fn compound(files: &Files, arguments: &[u8]) -> Result<Compound4res, Error> {
    let arguments = Compound4args::view(arguments)?;
    let tag = Utf8string(arguments.tag()?.to_vec());
    let mut reply = Compound4res { status: Nfsstat4::Ok, tag, resarray: Vec::new() };
    if arguments.minorversion()? != 0 {
        return Ok(Compound4res { status: Nfsstat4::MinorVersMismatch, ..reply });
    }
    let mut current = None;
    for operation in arguments.argarray()? {
        match run(files, &mut current, operation?) {
            Ok(result) => reply.resarray.push(result),
            Err((number, status)) => {
                reply.resarray.push(rpc::failed(&number, &status)?);
                return Ok(Compound4res { status, ..reply });
            }
        }
    }
    Ok(reply)
}

fn run(
    files: &Files,
    current: &mut Option<usize>,
    operation: NfsArgop4View<'_>,
) -> Result<NfsResop4, (NfsOpnum4, Nfsstat4)> {
    let number = operation.discriminant().map_err(|error| match error.kind() {
        ErrorKind::UnknownDiscriminant { .. } => (NfsOpnum4::Illegal, Nfsstat4::OpIllegal),
        _ => (NfsOpnum4::Illegal, Nfsstat4::Badxdr),
    })?;
    let arguments = operation.decode().map_err(|error| match error.kind() {
        ErrorKind::UnknownBit { .. } => (number, Nfsstat4::Attrnotsupp),
        _ => (number, Nfsstat4::Badxdr),
    })?;
    files.run(current, arguments).map_err(|status| (number, status))
}
