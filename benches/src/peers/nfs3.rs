//! nfs3_types: its own NFS types, and its derive for the rest. It checks neither UTF-8 nor bounds,
//! and has no `double`.

use nfs3_types::nfs3::{READDIRPLUS3resok, WRITE3args, fattr3};
use nfs3_types::xdr_codec::{Opaque, Pack, Unpack, XdrCodec};

use crate::reader::endless;
use crate::workload::Shape;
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

pub fn enter(race: &mut Race) {
    match race.workload.shape {
        Shape::File => both::<File>(race),
        Shape::Fattr => both::<fattr3>(race),
        Shape::Listing => both::<READDIRPLUS3resok>(race),
        Shape::Words => both::<Vec<u32>>(race),
        Shape::Write => both::<WRITE3args>(race),
        _ => {}
    }
}

fn both<T: Pack + Unpack + 'static>(race: &mut Race) {
    let (value, _) = race.decode("nfs3_types", |mut bytes| T::unpack(&mut bytes));
    race.encode("nfs3_types", value, |value, buffer| value.pack(buffer));
    let mut reader = endless(race.workload.bytes);
    race.decode(PEER_READER, move |_| T::unpack(&mut reader));
}
