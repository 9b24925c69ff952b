//! wincode, whose bytes are not XDR. It works on its own encoding of the workload's value.

use std::hint::black_box;

use wincode::config::DefaultConfig;
use wincode::{SchemaRead, SchemaWrite};
use xdr_bench_types::rows::{Log, Triangle, Update};
use xdr_core::{XdrDecode, XdrEncode};

use crate::workload::Shape;
use crate::{Operation, Race, WINCODE, repeat};

pub fn enter(race: &mut Race) {
    match race.workload.shape {
        Shape::Logs => both::<Vec<Log>>(race),
        Shape::Triangles => both::<Vec<Triangle>>(race),
        Shape::Updates => both::<Vec<Update>>(race),
        _ => {}
    }
}

fn both<T>(race: &mut Race)
where
    T: XdrEncode + XdrDecode<'static> + 'static,
    T: SchemaWrite<DefaultConfig, Src = T> + SchemaRead<'static, DefaultConfig, Dst = T>,
{
    let value: T = T::from_xdr(race.workload.bytes).expect(WINCODE);
    let bytes: &'static [u8] = wincode::serialize(&value).expect(WINCODE).leak();
    let again: T = wincode::deserialize(bytes).expect(WINCODE);
    race.check(WINCODE, &again.to_xdr().expect(WINCODE));
    race.add(Operation::Decode, WINCODE, move |count| {
        repeat(count, || _ = black_box(&wincode::deserialize::<T>(black_box(bytes))))
    });

    // A slice is the output that it is fastest with.
    let mut buffer: Vec<u8> = vec![0; bytes.len()];
    wincode::serialize_into(&mut buffer[..], &value).expect(WINCODE);
    assert!(buffer == bytes, "wincode differs from itself");
    race.add(Operation::Encode, WINCODE, move |count| {
        repeat(count, || {
            let written = wincode::serialize_into(black_box(&mut buffer[..]), black_box(&value));
            black_box(written.is_ok());
        })
    });
}
