//! Copies a file to or from an NFSv3 export, with many calls in flight. `client.rs` is the part
//! that knows nothing of NFS.
//!
//! ```sh
//! cargo run --example nfs_copy --features lang,rpc,tokio -- 127.0.0.1 /export put LOCAL NAME [CALLS]
//! cargo run --example nfs_copy --features lang,rpc,tokio -- 127.0.0.1 /export get NAME LOCAL [CALLS]
//! ```

mod client;
mod nfs;

use std::fs::File;
use std::io::{Read, Write};
use std::num::NonZeroUsize;
use std::process::ExitCode;

use futures_util::{StreamExt, TryStreamExt, stream};

use crate::nfs::Export;

mod nfs3 {
    xdr_core::include_xdr!(
        "examples/nfs_copy/nfs3.x",
        idiomatic,
        procedures,
        extern(piece.data = Bytes),
        extern(write_arguments.data = Bytes)
    );
}

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const USAGE: &str = "usage: nfs_copy ADDRESS EXPORT put|get FROM TO [CALLS]";

/// The most to move in one call.
const BLOCK: u32 = 1 << 20;

#[tokio::main(flavor = "current_thread")]
async fn main() -> ExitCode {
    match run().await {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

async fn run() -> Result<()> {
    let words = std::env::args_os().skip(1).map(|word| word.into_string());
    let words: Vec<String> = words
        .map(|word| word.or(Err("an argument is not UTF-8")))
        .collect::<std::result::Result<_, _>>()?;
    let [address, path, direction, from, to, rest @ ..] = words.as_slice() else {
        return Err(USAGE.into());
    };
    let calls = match rest {
        [] => 32,
        [calls] => calls.parse::<NonZeroUsize>().or(Err("CALLS must be a number above 0"))?.get(),
        _ => return Err(USAGE.into()),
    };
    let host = address.parse().map_err(|error| format!("{address}: {error}"))?;

    let export = Export::mount(host, path).await?;
    let size = match direction.as_str() {
        "put" => put(&export, from, to, calls).await?,
        "get" => get(&export, from, to, calls).await?,
        _ => return Err(USAGE.into()),
    };
    println!("{size} bytes, at most {} in flight", export.most_in_flight.get());
    Ok(())
}

// These two block on the local file, which is simple and holds up nothing but this one copy.

async fn put(export: &Export, from: &str, to: &str, calls: usize) -> Result<u64> {
    let local = &File::open(from).map_err(|error| format!("{from}: {error}"))?;
    let file = export.create(to).await?;
    let mut size = 0;
    let blocks = std::iter::from_fn(|| {
        let offset = size;
        let mut block = Vec::with_capacity(BLOCK as usize);
        match local.take(BLOCK.into()).read_to_end(&mut block) {
            Ok(0) => None,
            Ok(len) => {
                size += len as u64;
                Some(Ok(export.write(&file, offset, block.into())))
            }
            Err(error) => Some(Err(format!("{from}: {error}").into())),
        }
    });
    stream::iter(blocks).try_buffer_unordered(calls).try_collect::<()>().await?;
    export.commit(file).await?;
    Ok(size)
}

async fn get(export: &Export, from: &str, to: &str, calls: usize) -> Result<u64> {
    let (file, size) = export.open(from).await?;
    let mut local = File::create(to).map_err(|error| format!("{to}: {error}"))?;
    let reads = (0..size).step_by(BLOCK as usize).map(|offset| {
        let count = (size - offset).min(BLOCK.into()) as u32;
        export.read(nfs3::Range { file: file.clone(), offset, count })
    });
    // This yields the blocks in the file's order, whichever reply comes first.
    let mut blocks = stream::iter(reads).buffered(calls);
    while let Some(pieces) = blocks.try_next().await? {
        for piece in pieces {
            local.write_all(&piece).map_err(|error| format!("{to}: {error}"))?;
        }
    }
    Ok(size)
}
