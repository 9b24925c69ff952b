//! An RPC server for a machine without `std`, which the manual's page "Small machines" explains.
//!
//! Copy `service.rs`, `protocol.rs` and `meter.x` into your firmware, and give `protocol.rs` the new
//! path of `meter.x`. This file stands in for the firmware's network and sensor: it hands the server
//! one call, and prints the reply.
//!
//! ```sh
//! cargo run --example meter --features lang,rpc,arrayvec,uuid
//! ```

mod protocol;
mod service;

use arrayvec::ArrayString;
use uuid::Uuid;
use xdr_core::rpc::{CallHeader, ReplyHeader};
use xdr_core::{XdrDecode, XdrEncode};

use crate::protocol::{Measure, Query, Reading};
use crate::service::{CALL_LEN, REPLY_LEN, serve};

fn read_sensor(_: Query) -> Reading {
    Reading { samples: [3, 1, 4, 1].into() }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let unit = ArrayString::from("mV").map_err(|error| error.to_string())?;
    let message = (CallHeader::of::<Measure>(1), Query { sensor: Uuid::nil(), unit });
    let mut call = [0; CALL_LEN];
    message.encode(&mut &mut call[..])?;
    let call_len = message.encoded_len();

    let mut reply = [0; REPLY_LEN];
    let reply_len = serve(&call[..call_len], &mut reply, read_sensor)?;

    let (_, reading) = <(ReplyHeader, Reading)>::from_xdr(&reply[..reply_len])?;
    println!("a call of {call_len} bytes got a reply of {reply_len} bytes: {reading:?}");
    Ok(())
}
