//! Prints sFlow version 5 datagrams, one to a file, and says whether each encodes back the same.
//!
//! ```sh
//! cargo run --example sflow -- FILE...
//! ```

mod datagram;

use std::error::Error;
use std::process::ExitCode;

use xdr_core::{Options, XdrEncode};

use crate::datagram::Datagram;

/// Some agents leave packet data in the padding of a sampled header.
const OPTIONS: Options = Options::new().lenient_padding(true);

fn show(path: &str) -> Result<(), Box<dyn Error>> {
    let bytes = std::fs::read(path)?;
    let datagram: Datagram = OPTIONS.from_xdr(&bytes)?;
    println!("{datagram:#?}");
    let verdict = if datagram.to_xdr()? == bytes {
        "the same"
    } else {
        "without its stray padding or extensions"
    };
    println!("{path}: encodes back {verdict}");
    Ok(())
}

fn main() -> ExitCode {
    let paths: Vec<String> = std::env::args().skip(1).collect();
    if paths.is_empty() {
        eprintln!("usage: sflow FILE...");
        return ExitCode::from(2);
    }
    let failed = paths
        .iter()
        .filter(|path| show(path).inspect_err(|error| eprintln!("{path}: {error}")).is_err());
    if failed.count() == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
