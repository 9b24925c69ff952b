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
