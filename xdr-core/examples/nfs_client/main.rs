//! A small NFS version 3 client, to start a protocol from.
//!
//! `nfs_client ADDRESS EXPORT` lists an export, and `nfs_client ADDRESS EXPORT NAME` copies one of
//! its files to standard output.

mod client;
mod nfs3;
mod portmap;

use std::io::{self, Write};
use std::process::ExitCode;

use xdr_core::XdrString;

use crate::client::Client;
use crate::nfs3::{Data, DirPath, Found, Handle, Listing, Mounted, Response};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The most to ask for in one call.
const TRANSFER_SIZE: u32 = 1 << 20;

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<()> {
    let mut arguments =
        std::env::args_os().skip(1).map(|word| XdrString::from(word.into_encoded_bytes()));
    let (Some(address), Some(export)) = (arguments.next(), arguments.next()) else {
        return Err("usage: nfs_client ADDRESS EXPORT [NAME]".into());
    };
    let host = address.to_str()?.parse()?;

    let mounted: Response<Mounted, ()> =
        Client::find(host, nfs3::MOUNT)?.call(nfs3::MOUNT, &DirPath(export))?;
    let root = succeeded("mounting", mounted)?.root;
    let mut nfs = Client::find(host, nfs3::READ)?;
    let mut out = io::stdout().lock();
    match arguments.next() {
        None => list(&mut nfs, root, &mut out)?,
        Some(name) => copy(&mut nfs, root, name, &mut out)?,
    }
    Ok(out.flush()?)
}

fn succeeded<T, E>(action: &str, response: Response<T, E>) -> Result<T> {
    match response {
        Response::Ok(value) => Ok(value),
        Response::Failed(status, _) => Err(format!("{action} failed: {status:?}").into()),
    }
}

/// Prints each entry's size and name, with bytes that are not plain text escaped.
fn list(nfs: &mut Client, directory: Handle, out: &mut impl Write) -> Result<()> {
    let mut request = nfs3::ReadDirPlus {
        directory,
        cookie: 0,
        verifier: [0; 8],
        names_size: TRANSFER_SIZE / 16,
        reply_size: TRANSFER_SIZE / 16,
    };
    loop {
        let listing: Listing =
            succeeded("listing", nfs.call::<Response<_>>(nfs3::READDIRPLUS, &request)?)?;
        for entry in &listing.entries {
            let size =
                entry.attributes.as_ref().map_or("?".to_owned(), |known| known.size.to_string());
            writeln!(out, "{size:>10} {:?}", entry.name)?;
        }
        if listing.eof {
            return Ok(());
        }
        request.cookie = listing.entries.last().ok_or("the listing makes no progress")?.cookie;
        request.verifier = listing.verifier;
    }
}

fn copy(nfs: &mut Client, directory: Handle, name: XdrString, out: &mut impl Write) -> Result<()> {
    let lookup = nfs3::Lookup { directory, name };
    let found: Found = succeeded("looking up", nfs.call::<Response<_>>(nfs3::LOOKUP, &lookup)?)?;
    let mut request = nfs3::Read { file: found.file, offset: 0, count: TRANSFER_SIZE };
    loop {
        let Data { data, eof, .. } =
            succeeded("reading", nfs.call::<Response<_>>(nfs3::READ, &request)?)?;
        out.write_all(&data)?;
        if eof {
            return Ok(());
        } else if data.is_empty() {
            return Err("reading makes no progress".into());
        }
        request.offset += data.len() as u64;
    }
}
