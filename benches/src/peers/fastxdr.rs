//! fastxdr, which only decodes, and only from `Bytes`. Its opaque data shares the input.

use bytes::Bytes;

use self::generated::{DeserialiserExt, Error};
use crate::Race;
use crate::workload::Shape;

#[allow(warnings, clippy::all)]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/fastxdr.rs"));
    pub use xdr::*;
}

pub fn enter(race: &mut Race) {
    match race.workload.shape {
        Shape::File => decode(race, |input| generated::file::try_from(input)),
        Shape::Fattr => {
            // It has no opaque data to share, so it need not pay for a reference count.
            race.decode("fastxdr", |bytes| {
                generated::fattr3::try_from(&mut Bytes::from_static(bytes))
            });
        }
        Shape::Listing => decode(race, |input| {
            let head = generated::listing_head::try_from(&mut *input)?;
            let mut entries = Vec::new();
            while input.try_bool()? {
                entries.push(generated::entry::try_from(&mut *input)?);
            }
            Ok((head, entries, input.try_bool()?))
        }),
        Shape::Write => decode(race, |input| generated::write_args::try_from(input)),
        Shape::Reply => decode(race, |input| generated::getattr_reply::try_from(input)),
        _ => {}
    }
}

fn decode<T>(race: &mut Race, decode: impl Fn(&mut Bytes) -> Result<T, Error> + 'static) {
    let input = Bytes::from(race.workload.bytes.to_vec());
    let mut rest = input.clone();
    assert!(decode(&mut rest).is_ok() && rest.is_empty(), "fastxdr must read all of the input");
    race.decode("fastxdr", move |_| decode(&mut input.clone()));
}
