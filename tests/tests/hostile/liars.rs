//! Safe code that misreports or panics. Whatever comes of it, every byte that comes out must be one
//! that went in. CI also runs these under Valgrind, which sees any other access.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use xdr_core::bytes::{Buf, Bytes};
use xdr_core::{Decoder, Encoder, Error, XdrDecode, XdrEncode};
use xdr_tests::buffers::ChunksMut;
use xdr_tests::{Random, words};

/// Panics without a message.
fn give_up() -> ! {
    resume_unwind(Box::new(()))
}

/// Frees its chunk at every advance, and may lie about what remains or panic.
struct Fickle {
    chunk: Vec<u8>,
    rest: Vec<u8>,
    remaining: Option<usize>,
    fuse: usize,
}

impl Buf for Fickle {
    fn remaining(&self) -> usize {
        self.remaining.unwrap_or(self.chunk.len() + self.rest.len())
    }

    fn chunk(&self) -> &[u8] {
        &self.chunk
    }

    fn advance(&mut self, count: usize) {
        let mut all = [&std::mem::take(&mut self.chunk)[count..], &self.rest].concat();
        self.fuse = self.fuse.checked_sub(1).unwrap_or_else(|| give_up());
        self.rest = all.split_off(all.len().min(1 + self.fuse % 11));
        self.chunk = all;
    }

    fn copy_to_bytes(&mut self, len: usize) -> Bytes {
        let bytes = self.chunk.iter().chain(&self.rest).take(len).copied().collect();
        self.chunk = [&self.chunk[..], &std::mem::take(&mut self.rest)].concat();
        self.advance(len.min(self.chunk.len()));
        bytes
    }
}

/// Carries on after errors and panics, and keeps what it has borrowed until the end.
struct Stubborn(Vec<u8>);

impl<'de> XdrDecode<'de> for Stubborn {
    fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
        let (mut borrowed, mut seen) = (Vec::new(), Vec::new());
        for _ in 0..3 {
            let _ = catch_unwind(AssertUnwindSafe(|| {
                borrowed.extend(decoder.read::<&[u8]>());
                seen.extend(decoder.read::<(u32, u64)>().map(|pair| pair.to_xdr().unwrap()));
                seen.extend(decoder.read::<Bytes>().map(Vec::from));
                seen.extend(decoder.read::<Vec<u32>>().map(words));
            }));
        }
        Ok(Self([borrowed.concat(), seen.concat()].concat()))
    }
}

#[test]
fn a_buf_that_misreports_or_panics() {
    let input = words([8, 0x0808_0808, 8, 8, 8, 8, 4, 8, 2, 8, 8].repeat(3));
    let mut whole = 0;
    for remaining in [None, Some(0), Some(5), Some(1 << 20), Some(usize::MAX)] {
        for fuse in 0..90 {
            let mut buf = Fickle { chunk: Vec::new(), rest: input.clone(), remaining, fuse };
            if let Ok(Ok(Stubborn(seen))) =
                catch_unwind(AssertUnwindSafe(|| Stubborn::decode(&mut buf)))
            {
                assert!(seen.iter().all(|byte| input.contains(byte)), "{seen:?}");
                whole += usize::from(seen.len() == 96);
            }
        }
    }
    assert!(whole > 0);
}

#[test]
fn a_reader_that_claims_too_much() {
    struct Boaster;

    impl std::io::Read for Boaster {
        fn read(&mut self, to: &mut [u8]) -> std::io::Result<usize> {
            to.fill(0);
            Ok(usize::MAX)
        }
    }

    assert_eq!(<(u64, [u8; 999])>::read_from(&mut Boaster).unwrap(), (0, [0; 999]));
}

#[derive(Clone, Debug, PartialEq, XdrEncode, XdrDecode)]
struct Point(u32, u64);

/// Writes something else on every call, ignores errors, and misstates its length.
struct Erratic {
    seed: Cell<u64>,
    claimed: usize,
}

impl XdrEncode for Erratic {
    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        let mut random = Random::new(self.seed.replace(self.seed.get() + 1));
        for _ in 0..random.below(6) {
            let len = random.below(100);
            let _ = catch_unwind(AssertUnwindSafe(|| {
                let _ = encoder.write_elements(&vec![7_u8; len]);
                let _ = encoder.write_elements(&vec![0x0707_0707_u32; len]);
                let _ = encoder.write(&(7_u64, "\x07\x07\x07\x07\x07\x07\x07"));
                let _ = encoder.write_elements(&vec![Point(7, 7); len]);
            }));
        }
        match random.below(6) {
            0 => give_up(),
            1 => Err(Error::custom(encoder.offset(), "changed its mind")),
            _ => Ok(()),
        }
    }

    fn encoded_len(&self) -> usize {
        self.claimed
    }
}

#[test]
fn an_impl_that_misreports_or_panics() {
    let mut written = 0;
    let mut check = |bytes: &[u8]| {
        assert!(bytes.iter().all(|byte| matches!(byte, 0 | 7)), "{bytes:?}");
        written += bytes.len();
    };
    for seed in 0..150 {
        let value =
            Erratic { seed: Cell::new(seed), claimed: [0, 5, usize::MAX][seed as usize % 3] };
        if let Ok(Ok(bytes)) = catch_unwind(AssertUnwindSafe(|| (7, &value).to_xdr())) {
            check(&bytes);
        }
        for size in [1, 9, 300] {
            let mut buf = ChunksMut { bytes: Vec::new(), size };
            let _ = catch_unwind(AssertUnwindSafe(|| value.encode(&mut buf)));
            check(&buf.bytes);
        }
        let mut space = vec![0; 600];
        let _ = catch_unwind(AssertUnwindSafe(|| value.encode(&mut space.as_mut_slice())));
        check(&space);
    }
    assert!(written > 150 * 600);
}

/// Writes an [`Erratic`] within so many layers of opaque data, among shared bytes, and ignores errors.
struct Enclosing<'a>(&'a Erratic, usize);

impl XdrEncode for Enclosing<'_> {
    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        let Some(layers) = self.1.checked_sub(1) else { return self.0.encode_to(encoder) };
        for shared in [3, 3000] {
            let _ = catch_unwind(AssertUnwindSafe(|| {
                encoder.write_opaque(u32::MAX, |encoder| {
                    encoder.write(&Bytes::from(vec![7; shared]))?;
                    Self(self.0, layers).encode_to(encoder)
                })
            }));
        }
        Ok(())
    }
}

/// Lengths may be any bytes here. Valgrind reports a byte that was never written when it is compared.
#[test]
fn opaque_data_and_chunks_of_an_impl_that_misreports_or_panics() {
    let (mut sevens, mut in_chunks) = (0, 0);
    let count =
        |bytes: &[u8]| bytes.iter().filter(|&&byte| std::hint::black_box(byte == 7)).count();
    for seed in 0..60 {
        let erratic = Erratic { seed: Cell::new(seed), claimed: 5 };
        let value = Enclosing(&erratic, seed as usize % 3);
        for room in [0, 100, 1 << 16] {
            let mut bytes = Vec::with_capacity(room);
            let _ = catch_unwind(AssertUnwindSafe(|| value.encode(&mut bytes)));
            sevens += count(&bytes);
        }
        if let Ok(Ok(mut chunks)) = catch_unwind(AssertUnwindSafe(|| value.to_chunks())) {
            in_chunks += count(&chunks.copy_to_bytes(chunks.remaining()));
        }
    }
    assert!(sevens > 60 * 600 && in_chunks > 60 * 600, "{sevens}, {in_chunks}");
}

/// Takes the layout of a struct whose arrays are converted in bulk, and then keeps none of its promises.
struct Impostor(u8);

impl XdrEncode for Impostor {
    const __LAYOUT: xdr_core::__private::Layout = <Point as XdrEncode>::__LAYOUT;

    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        encoder.write_unpadded(&[7; 5])
    }

    fn __encode_fixed(&self, bytes: &mut [u8]) {
        if self.0 == 77 { give_up() } else { bytes[..usize::from(self.0) % 12].fill(7) }
    }
}

impl<'de> XdrDecode<'de> for Impostor {
    const __LAYOUT: xdr_core::__private::Layout = <Point as XdrDecode>::__LAYOUT;

    fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
        decoder.read_unpadded(5).map(|bytes| Self(bytes[0]))
    }

    fn __decode_fixed(bytes: &[u8], offset: usize) -> Result<Self, Error> {
        match bytes[0] {
            77 => give_up(),
            13 | 30 => Err(Error::custom(offset, "not this time")),
            byte => Ok(Self(byte)),
        }
    }
}

#[test]
fn bulk_arrays_of_structs_that_misreport_or_panic() {
    let (mut read, mut written) = (0, 0);
    for count in 0..90_u8 {
        let input = [words([count.into()]), Vec::from_iter((0..count).flat_map(|byte| [byte; 12]))]
            .concat();
        if let Ok(Ok((items, _))) = catch_unwind(|| Vec::<Impostor>::from_xdr_prefix(&input)) {
            assert!(items.len() == count.into() && items.iter().all(|item| item.0 < count));
            read += 1;
        }
        let mut buf = Fickle {
            chunk: input.clone(),
            rest: input,
            remaining: Some(1 << 20),
            fuse: count.into(),
        };
        let _ = catch_unwind(AssertUnwindSafe(|| <[Vec<Point>; 3]>::decode(&mut buf)));

        let items = Vec::from_iter((0..count).map(Impostor));
        for room in [0, 150, 2000] {
            let mut bytes = Vec::with_capacity(room);
            let _ = catch_unwind(AssertUnwindSafe(|| items.encode(&mut bytes)));
            assert!(bytes.iter().skip(4).all(|byte| matches!(byte, 0 | 7)), "{bytes:?}");
            written += bytes.len();
        }
    }
    assert!(read > 70 && written > 90 * 600, "{read}, {written}");
}
