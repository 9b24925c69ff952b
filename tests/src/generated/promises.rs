//! What the manual promises of every type, put to one family.

use xdr_core::bytes::Buf;
use xdr_core::{Error, ErrorKind, Options};

use super::calls::{Call, Calls, Decoded, Encodes, Fate, ROOMY, Source, Walk, within_steps};
use super::model::{Value, Wish};
use super::{Family, SAMPLES};
use crate::buffers::ChunksMut;
use crate::counting::measure;
use crate::{Random, words};

/// A budget that a wasteful input uses up quickly.
const BUDGET: usize = 256 << 10;
const FRUGAL: Options = ROOMY.max_alloc(BUDGET);
/// How many times one call may pass over a value to encode it.
const PASSES: usize = 4;
/// Far more than a recursive drop survives, in any build.
const LINKS: usize = 100_000;

/// An input of this length is not made deeper, since its levels hold huge arrays.
const MAX_DEEP_LEN: usize = 8 << 20;

/// A seed, and its module's function `calls`.
pub type Entry = (u64, fn() -> Calls);

/// The `main` of a generated program. It tests the seeds from its argument on, and names each first.
pub fn main(families: &[Entry]) {
    let first: u64 = std::env::args().nth(1).map_or(0, |seed| seed.parse().unwrap());
    for &(seed, calls) in families.iter().filter(|(seed, _)| *seed >= first) {
        println!("{seed}");
        on_stack(1 << 30, || hold(&Family::new(seed), &calls()));
    }
}

fn on_stack<T: Send>(size: usize, work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(size).spawn_scoped(scope, work);
        thread.unwrap().join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn hold(family: &Family, calls: &Calls) {
    for number in 0..SAMPLES {
        let value = family.value(Wish::Sample(number));
        (calls.sample)(number as usize, value.bytes.clone().leak(), &mut |sample, is_equal| {
            encodes(sample, &value);
            assert!(
                value.is_ambiguous || is_equal.unwrap(),
                "sample {number} decodes to another value"
            );
        });
        if !value.is_ambiguous {
            reads_back(calls, &value);
            pays_for_its_memory(calls, &value);
        }
        for levels in 0..4 {
            agree(calls, &value.bytes, FRUGAL.max_depth(levels));
        }
        changes(&value).for_each(|bytes| agree(calls, &bytes, FRUGAL));
    }
    let countdown = words((0..300).rev().map(|left| 4 * left));
    for bytes in [1, 2, 3000, u32::MAX].map(|word| words([word; 300])).iter().chain([&countdown]) {
        agree(calls, bytes, FRUGAL.max_depth(30));
    }
    let mut last_len = usize::MAX;
    for levels in [0, 1, 2, 3, 4, 5, 7, 10, 15, 40, 120, 240, 499, 20_000] {
        let value = family.value(Wish::Deep(levels));
        if std::mem::replace(&mut last_len, value.bytes.len()) == value.bytes.len() {
            break;
        }
        fits_the_stack(calls, &value.bytes, 2 << 20);
        fits_the_stack(calls, &value.bytes, 1 << 20);
        if levels == 40 && !value.is_ambiguous {
            reads_back(calls, &value);
        }
        if value.bytes.len() > MAX_DEEP_LEN {
            break;
        }
    }
    frees_chains(calls, &family.value(Wish::Long(LINKS)).bytes);
}

/// How often one encoding call may run the user's code. Each `encoded_len` by hand is one more pass.
fn steps_to_encode(value: &Value) -> usize {
    PASSES * value.hooks * if value.measures_itself { value.hooks + 1 } else { 1 }
}

fn encodes(sample: &dyn Encodes, value: &Value) {
    let into_vec = |mut bytes: Vec<u8>| sample.append(&mut bytes).map(|()| bytes);
    let ways: [&dyn Fn() -> Result<Vec<u8>, Error>; 6] = [
        &|| sample.vec(),
        &|| into_vec(Vec::new()),
        &|| into_vec(Vec::with_capacity(value.bytes.len() / 2)),
        &|| sample.chunks().map(|mut all| all.copy_to_bytes(all.remaining()).into()),
        &|| {
            let mut buf = ChunksMut { bytes: Vec::new(), size: 7 };
            sample.append(&mut buf).map(|()| buf.bytes)
        },
        &|| {
            let mut bytes = Vec::new();
            sample.write(&mut bytes).map(|()| bytes)
        },
    ];
    for (way, encode) in ways.iter().enumerate() {
        match within_steps(steps_to_encode(value), encode) {
            Ok(_) if value.is_ambiguous => panic!("way {way} encodes what would not be read back"),
            Ok(bytes) => assert!(bytes == value.bytes, "way {way} gives other bytes"),
            Err(error) => assert!(value.is_ambiguous, "way {way} fails: {error}"),
        }
    }
    assert!(value.is_ambiguous || sample.length() == value.bytes.len(), "the length is wrong");
}

/// The model's bytes decode, check and are viewed, with the user's code run once for each part.
fn reads_back(calls: &Calls, value: &Value) {
    let (bytes, options) = (&value.bytes, ROOMY.max_depth(5000));
    let call = Call { options, is_prefix: false, fate: Fate::Encoded };
    let again = within_steps(value.hooks + steps_to_encode(value), || (calls.slice)(bytes, call));
    assert!(again.unwrap().unwrap().unwrap() == *bytes, "it encodes back to other bytes");
    within_steps(value.hooks, || (calls.check)(bytes, &options)).unwrap();
    let walk = &mut Walk { leaves: Vec::new(), steps_left: usize::MAX };
    (calls.walk)(bytes, &options, walk).unwrap();
    assert!(walk.leaves == value.leaves, "the view shows other leaves");
}

/// A budget well below the memory that decoding takes refuses the value, or makes its lists do with less
/// spare room. The user's code is not counted.
fn pays_for_its_memory(calls: &Calls, value: &Value) {
    let call = Call { options: ROOMY, is_prefix: false, fate: Fate::Dropped };
    let (_, usage) = measure(|| (calls.slice)(&value.bytes, call));
    // The call itself makes an error, to take the value's place.
    let budget = (usage.peak as usize).checked_sub(256).filter(|_| value.hooks == 0);
    if let Some(budget) = budget {
        let options = ROOMY.max_alloc(budget / 4 * 3).alloc_per_byte(0);
        let (result, frugal) = measure(|| (calls.slice)(&value.bytes, Call { options, ..call }));
        let is_within: bool = frugal.peak as usize <= budget / 4 * 3 + 256;
        assert!(is_about_memory(&result) || is_within, "{} bytes are not paid for", frugal.peak);
    }
}

/// Some truncations and some changes of one word, most of them where a word decides what follows.
fn changes(Value { bytes, marks, .. }: &Value) -> impl Iterator<Item = Vec<u8>> {
    let mut random = Random::new(bytes.len() as u64);
    let count = if bytes.len() > 4000 { 8 } else { (4 * marks.len()).min(60) };
    (0..count).map(move |_| {
        let mut changed = bytes.clone();
        let anywhere = random.below(bytes.len() + 1);
        let at = *marks.get(random.below(marks.len() * 5 / 4 + 1)).unwrap_or(&(anywhere & !3));
        match (random.below(4), changed.get_mut(at..at + 4)) {
            (0, _) | (_, None) => changed.truncate([at, anywhere][random.below(2)]),
            (_, Some(word)) => {
                let near = u32::from(word[3]) + 4;
                let new = [0, 1, 2, 6, near, 3000, 0x61ff_0000, u32::MAX][random.below(8)];
                word.copy_from_slice(&new.to_be_bytes());
            }
        }
        changed
    })
}

fn is_about_memory<T>(result: &Result<T, Error>) -> bool {
    result.as_ref().is_err_and(|error| {
        matches!(error.kind(), ErrorKind::AllocLimit { .. } | ErrorKind::StackLimit { .. })
    })
}

fn fault<T>(result: &Result<T, Error>) -> Option<String> {
    result.as_ref().err().map(Error::to_string)
}

/// Every call makes the same of `bytes`, within work that the bytes and the budget bound.
fn agree(calls: &Calls, bytes: &[u8], options: Options) {
    let steps = 2 * BUDGET + 64 * bytes.len();
    let call = Call { options, is_prefix: true, fate: Fate::Encoded };
    let whole = (calls.slice)(bytes, Call { is_prefix: false, fate: Fate::Dropped, ..call });
    let prefix: Result<Decoded, Error> = (calls.slice)(bytes, call);
    let checked = within_steps(steps, || (calls.check)(bytes, &options));
    let walked = (calls.walk)(bytes, &options, &mut Walk { leaves: Vec::new(), steps_left: steps });
    if is_about_memory(&prefix) {
        return;
    }
    let input = &bytes[..bytes.len().min(200)];
    assert!(prefix.is_ok() || fault(&prefix) == fault(&whole), "a prefix differs on {input:?}");
    assert_eq!(fault(&checked), fault(&whole), "checking differs on {input:?}");
    // A view leaves unchecked what follows its last part, such as the rest of opaque data.
    if walked.is_err() {
        assert_eq!(fault(&walked), fault(&prefix), "the walk differs on {input:?}");
    }
    let Some(stream) = calls.stream else { return };
    for source in [Source::Buf(5), Source::Buf(usize::MAX), Source::Buffered(13), Source::Reader] {
        let streamed = stream(bytes, source, call);
        // A reader cannot tell beforehand that a length is too great, so it may find another fault.
        if let Source::Buf(_) = source {
            assert_eq!(fault(&streamed), fault(&prefix), "{source:?} differs on {input:?}");
        }
        // Its budget grows only with what it has supplied.
        let is_same = streamed.as_ref().ok() == prefix.as_ref().ok() || is_about_memory(&streamed);
        assert!(is_same, "{source:?} differs on {input:?}");
    }
}

/// With half of a stack's `size` as its limit every call returns, and checking accepts what decodes.
/// That is the default for 2 MiB, and on WebAssembly for 1 MiB.
fn fits_the_stack(calls: &Calls, bytes: &[u8], size: usize) {
    on_stack(size, || {
        let call = Call {
            options: Options::new().max_stack(size / 2),
            is_prefix: false,
            fate: Fate::Dropped,
        };
        let (decoded, checked) = ((calls.slice)(bytes, call), (calls.check)(bytes, &call.options));
        if is_about_memory(&checked) {
            // Their frames differ, so they may meet the stack's limit a little apart.
            let options = call.options.max_stack(size / 8 * 3);
            assert!(
                (calls.slice)(bytes, Call { options, ..call }).is_err(),
                "checking needs more stack"
            );
        } else if !is_about_memory(&decoded) {
            assert_eq!(fault(&checked), fault(&decoded), "checking differs on a deep input");
        }
        let cut = &bytes[..bytes.len().saturating_sub(1)];
        _ = (calls.slice)(cut, Call { is_prefix: true, ..call });
        _ = calls.stream.map(|stream| stream(cut, Source::Reader, call));
    });
}

/// A long chain that is followed by a fault is freed in a loop.
fn frees_chains(calls: &Calls, bytes: &[u8]) {
    let options = Options::new().max_links(2 * LINKS as u32);
    let call = Call { options, is_prefix: false, fate: Fate::Leaked };
    for bytes in [&[bytes, &[0xff; 4]].concat(), &bytes[..bytes.len().saturating_sub(1)]] {
        on_stack(2 << 20, || _ = ((calls.slice)(bytes, call), (calls.check)(bytes, &options)));
    }
}
