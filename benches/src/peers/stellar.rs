//! stellar-xdr, with its limits off, over a bare slice and into a `Vec` with room.

use stellar_xdr::{LedgerCloseMeta, Limited, Limits, ReadXdr, WriteXdr};

use crate::Race;

pub fn enter(race: &mut Race) {
    let value = race.decode("stellar-xdr", |bytes| {
        LedgerCloseMeta::read_xdr(&mut Limited::new(bytes, Limits::none()))
    });
    race.encode("stellar-xdr", value, |value, buffer| {
        value.write_xdr(&mut Limited::new(buffer, Limits::none()))
    });
}
