//! xdr-codec, with the code that xdrgen makes.

use xdr_codec::{Pack, Read, Result, Unpack, Write, unpack};

use crate::Race;
use crate::workload::Shape;

#[allow(warnings, clippy::all)]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/xdrgen.rs"));
}

/// The entries in a `Vec`, which is quicker than the chain of boxes that xdrgen would make.
struct Listing(generated::listing_head, Vec<generated::entry>, bool);

impl<W: Write> Pack<W> for Listing {
    fn pack(&self, out: &mut W) -> Result<usize> {
        let mut len = self.0.pack(out)?;
        for entry in &self.1 {
            len += true.pack(out)? + entry.pack(out)?;
        }
        Ok(len + false.pack(out)? + self.2.pack(out)?)
    }
}

impl<R: Read> Unpack<R> for Listing {
    fn unpack(input: &mut R) -> Result<(Self, usize)> {
        let (head, mut len) = Unpack::unpack(input)?;
        let mut entries = Vec::new();
        while unpack(input)? {
            let (entry, entry_len) = Unpack::unpack(input)?;
            entries.push(entry);
            len += 4 + entry_len;
        }
        Ok((Self(head, entries, unpack(input)?), len + 8))
    }
}

pub fn enter(race: &mut Race) {
    match race.workload.shape {
        Shape::File => both::<generated::file>(race),
        Shape::Fattr => both::<generated::fattr3>(race),
        Shape::Listing => both::<Listing>(race),
        Shape::Words => both::<generated::words>(race),
        Shape::Doubles => both::<generated::doubles>(race),
        Shape::Write => both::<generated::write_args>(race),
        Shape::Call => both::<generated::getattr_call>(race),
        Shape::Reply => both::<generated::getattr_reply>(race),
        _ => {}
    }
}

fn both<T: Pack<Vec<u8>> + Unpack<&'static [u8]> + 'static>(race: &mut Race) {
    let (value, _) = race.decode("xdr-codec", |mut bytes| T::unpack(&mut bytes));
    race.encode("xdr-codec", value, T::pack);
}
