//! nfs3_types: its own NFS types, and its derive for the rest. It checks neither UTF-8 nor bounds,
//! and has no `double`.

use std::hint::black_box;

use nfs3_types::nfs3::{GETATTR3res, GETATTR3resok, READDIRPLUS3resok, WRITE3args, fattr3};
use nfs3_types::rpc::{
    accept_stat_data, accepted_reply, msg_body, opaque_auth, reply_body, rpc_msg,
};
use nfs3_types::xdr_codec::{Opaque, Pack, Unpack, XdrCodec};

use super::nfs3_call::{Call, CallHeader};
use crate::reader::endless;
use crate::workload::{self, Shape};
use crate::{PEER_READER, Race};

#[derive(XdrCodec)]
enum FileType {
    #[xdr(0)]
    Text,
    #[xdr(1)]
    Data(Opaque<'static>),
    #[xdr(2)]
    Exec(Opaque<'static>),
}

#[derive(XdrCodec)]
struct File {
    filename: Opaque<'static>,
    kind: FileType,
    owner: Opaque<'static>,
    data: Opaque<'static>,
}

#[derive(XdrCodec)]
struct Reply {
    header: rpc_msg<'static, 'static>,
    result: GETATTR3res,
}

/// It has no codec for records, so this takes only one of one fragment, into a buffer that it reuses.
pub fn serve(race: &mut Race) {
    let (attributes, _) = fattr3::unpack(&mut &workload::served().0[..]).expect("attributes");
    let (mut input, mut output) = (Vec::<u8>::new(), Vec::<u8>::new());
    race.serve("nfs3_types", move |mut received, send| {
        let len: u32 = u32::unpack(&mut received).ok()?.0.checked_sub(1 << 31)?;
        received.get(..len as usize)?.clone_into(&mut input);
        let (Call { header: CallHeader(header, caller), arguments }, _) =
            Call::unpack(&mut &input[..]).ok()?;
        let msg_body::CALL(call) = &header.body else { return None };
        ([call.rpcvers, call.prog, call.vers, call.proc] == [2, 100_003, 3, 1]).then_some(())?;
        black_box((&arguments, &caller));
        let accepted =
            accepted_reply { verf: opaque_auth::default(), reply_data: accept_stat_data::SUCCESS };
        let body = msg_body::REPLY(reply_body::MSG_ACCEPTED(accepted));
        let result =
            GETATTR3res::Ok(GETATTR3resok { obj_attributes: black_box(&attributes).clone() });
        let reply = Reply { header: rpc_msg { xid: header.xid, body }, result };
        output.clear();
        (1 << 31 | reply.packed_size() as u32).pack(&mut output).ok()?;
        reply.pack(&mut output).ok().map(|_| send(&output))
    });
}

pub fn enter(race: &mut Race) {
    match race.workload.shape {
        Shape::File => both::<File>(race),
        Shape::Fattr => both::<fattr3>(race),
        Shape::Listing => both::<READDIRPLUS3resok>(race),
        Shape::Words => both::<Vec<u32>>(race),
        Shape::Write => both::<WRITE3args>(race),
        Shape::CallHeader => from_slice::<CallHeader>(race),
        Shape::ReplyHeader => from_slice::<rpc_msg>(race),
        Shape::Call => both::<Call>(race),
        Shape::Reply => both::<Reply>(race),
        _ => {}
    }
}

fn from_slice<T: Pack + Unpack + 'static>(race: &mut Race) {
    let (value, _) = race.decode("nfs3_types", |mut bytes| T::unpack(&mut bytes));
    race.encode("nfs3_types", value, |value, buffer| value.pack(buffer));
}

fn both<T: Pack + Unpack + 'static>(race: &mut Race) {
    from_slice::<T>(race);
    let mut reader = endless(race.workload.bytes);
    race.decode(PEER_READER, move |_| T::unpack(&mut reader));
}
