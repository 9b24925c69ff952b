//! onc-rpc, which has only RPC's headers. It borrows from a slice, and its messages start with the mark of
//! their record.

use onc_rpc::RpcMessage;

use crate::Race;

pub fn enter(race: &mut Race) {
    let original: &'static [u8] = race.workload.bytes;
    let mark = (1 << 31 | original.len() as u32).to_be_bytes();
    race.workload.bytes = [&mark, original].concat().leak();
    let value = race.decode("onc-rpc", RpcMessage::<&[u8], &[u8]>::try_from);
    race.encode("onc-rpc", value, |value, buffer| value.serialise_into(buffer));
    race.workload.bytes = original;
}
