//! The other libraries, each in its fastest fair configuration.

mod fastxdr;
mod nfs3;
mod nfs3_call;
mod onc_rpc;
mod stellar;
mod tirpc;
mod wincode;
mod xdr_codec;

use std::convert::Infallible;

use crate::workload::Shape;
use crate::{MEMCPY, Race};

pub fn enter(race: &mut Race) {
    match race.workload.shape {
        Shape::Ledger => stellar::enter(race),
        Shape::Logs | Shape::Triangles | Shape::Points | Shape::Updates => wincode::enter(race),
        Shape::CallHeader | Shape::ReplyHeader => {
            nfs3::enter(race);
            onc_rpc::enter(race);
        }
        Shape::Bytes | Shape::Text | Shape::Numbers => return,
        Shape::Turn => return nfs3::serve(race),
        _ => {
            xdr_codec::enter(race);
            nfs3::enter(race);
            fastxdr::enter(race);
            tirpc::enter(race);
        }
    }

    race.decode(MEMCPY, |bytes| Ok::<_, Infallible>(bytes.to_vec()));
    race.encode(MEMCPY, race.workload.bytes, |bytes, buffer| {
        buffer.extend_from_slice(bytes);
        Ok::<_, Infallible>(())
    });
}
