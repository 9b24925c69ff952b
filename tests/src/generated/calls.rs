//! What the generated modules call, and the table of functions that each of them returns.
//!
//! As little as possible is generic, since it is compiled once for each family.

use std::cell::Cell;
use std::io::{BufReader, Write};

use xdr_core::bytes::{Buf, BufMut};
use xdr_core::{Error, Options, XdrDecode, XdrDecodeOwned, XdrEncode, XdrSpec};

use crate::buffers::Chunks;

pub type Done = Result<(), Error>;
pub type Sample<T> = fn(&mut dyn FnMut(&T));
pub type Stream = fn(&[u8], Source, Call) -> Result<Decoded, Error>;
/// Is given a value, and what decoding the model's bytes gave: whether that equals the value.
pub type WithSample<'a> = &'a mut dyn FnMut(&dyn Encodes, Result<bool, Error>);

pub struct Calls {
    pub sample: fn(usize, &'static [u8], WithSample),
    pub slice: fn(&[u8], Call) -> Result<Decoded, Error>,
    /// A type that borrows has none.
    pub stream: Option<Stream>,
    pub check: fn(&[u8], &Options) -> Done,
    pub walk: fn(&[u8], &Options, &mut Walk) -> Done,
}

#[derive(Clone, Copy)]
pub struct Call {
    pub options: Options,
    /// Whether bytes may follow the value.
    pub is_prefix: bool,
    pub fate: Fate,
}

/// What becomes of a decoded value.
#[derive(Clone, Copy, PartialEq)]
pub enum Fate {
    Encoded,
    Dropped,
    Leaked,
}

/// What a decoded value encodes to, if that was its fate.
pub type Decoded = Option<Result<Vec<u8>, String>>;

/// An input that is no slice, and the size of its pieces.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    Buf(usize),
    Buffered(usize),
    Reader,
}

/// The calls of `XdrEncode`, for a trait object.
pub trait Encodes {
    fn length(&self) -> usize;
    fn vec(&self) -> Result<Vec<u8>, Error>;
    fn chunks(&self) -> Result<xdr_core::Chunks, Error>;
    fn append(&self, buf: &mut dyn BufMut) -> Done;
    fn write(&self, writer: &mut dyn Write) -> Done;
}

impl<T: XdrEncode> Encodes for T {
    fn length(&self) -> usize {
        self.encoded_len()
    }

    fn vec(&self) -> Result<Vec<u8>, Error> {
        self.to_xdr()
    }

    fn chunks(&self) -> Result<xdr_core::Chunks, Error> {
        self.to_chunks()
    }

    fn append(&self, buf: &mut dyn BufMut) -> Done {
        self.encode(buf)
    }

    fn write(&self, writer: &mut dyn Write) -> Done {
        self.write_to(writer)
    }
}

/// The defaults, for a thread with a very large stack.
pub const ROOMY: Options = Options::new().max_stack(256 << 20);

pub fn sample<T: XdrEncode + XdrDecode<'static> + PartialEq>(
    make: Sample<T>,
    bytes: &'static [u8],
    then: WithSample,
) {
    make(&mut |value| then(value, ROOMY.from_xdr::<T>(bytes).map(|decoded| decoded == *value)));
}

#[inline(never)]
fn finish<T: XdrEncode>(result: &mut Result<T, Error>, fate: Fate) -> Result<Decoded, Error> {
    match std::mem::replace(result, Err(Error::custom(0, ""))) {
        Ok(value) if fate == Fate::Encoded => Ok(Some(encoded(&value))),
        Ok(value) if fate == Fate::Leaked => {
            std::mem::forget(value);
            Ok(None)
        }
        other => other.map(|_| None),
    }
}

fn encoded(value: &dyn Encodes) -> Result<Vec<u8>, String> {
    value.vec().map_err(|error| error.to_string())
}

pub fn slice<'a, T: XdrEncode + XdrDecode<'a>>(
    bytes: &'a [u8],
    call: Call,
) -> Result<Decoded, Error> {
    #[inline(never)]
    fn prefix<'a, T: XdrDecode<'a>>(bytes: &'a [u8], options: &Options) -> Result<T, Error> {
        options.from_xdr_prefix(bytes).map(|(value, _)| value)
    }

    let options = &call.options;
    finish::<T>(
        &mut if call.is_prefix { prefix(bytes, options) } else { options.from_xdr(bytes) },
        call.fate,
    )
}

pub fn streams<T: XdrEncode + XdrDecodeOwned>() -> Option<Stream> {
    Some(|mut bytes, source, Call { options, fate, .. }| {
        let mut result = match source {
            Source::Buf(size) => options.decode(&mut Chunks { bytes, size } as &mut dyn Buf),
            Source::Buffered(size) => {
                options.read_buffered(&mut BufReader::with_capacity(size, bytes))
            }
            Source::Reader => options.read_from(&mut bytes),
        };
        finish::<T>(&mut result, fate)
    })
}

pub fn none() -> Option<Stream> {
    None
}

/// What a walk over a view has found.
pub struct Walk {
    pub leaves: Vec<u8>,
    pub steps_left: usize,
}

impl Walk {
    pub fn leaf(&mut self, leaf: &dyn Encodes) {
        leaf.append(&mut self.leaves).unwrap();
    }

    pub fn step(&mut self) -> Done {
        self.steps_left = self.steps_left.checked_sub(1).expect("the walk takes too many steps");
        Ok(())
    }
}

thread_local!(static STEPS_LEFT: Cell<usize> = const { Cell::new(usize::MAX) });

/// Counts one call of the user's code.
#[inline(never)]
pub fn step() {
    STEPS_LEFT.set(STEPS_LEFT.get().checked_sub(1).expect("the user's code is called too often"));
}

/// Runs `work`, which may call the user's code so many times.
pub fn within_steps<T>(steps: usize, work: impl FnOnce() -> T) -> T {
    STEPS_LEFT.set(steps);
    let value = work();
    STEPS_LEFT.set(usize::MAX);
    value
}

pub fn accept<T>(_: &T) -> Result<(), &'static str> {
    step();
    Ok(())
}

pub fn huge<const N: usize>(number: u32) -> Box<[(u32, u32); N]> {
    vec![(number, number); N].try_into().unwrap()
}

/// Enough for the loop over many fixed values, each of which is small on the wire and large in memory.
#[derive(Clone, PartialEq, XdrEncode, XdrDecode, XdrSpec)]
pub struct Heavies(Vec<Heavy>);

#[derive(Clone, PartialEq, XdrEncode, XdrDecode, XdrSpec)]
struct Heavy(u32, #[xdr(skip)] [[[u8; 32]; 32]; 32], #[xdr(skip)] [[[u8; 32]; 32]; 31]);

xdr_core::view_by_decoding!(Heavies);

impl Heavies {
    pub fn new(number: u32) -> Self {
        Self(vec![Heavy(number, Default::default(), Default::default()); 8])
    }
}

/// A `with` module for any type.
pub mod carrier {
    use xdr_core::{Decoder, Encoder, Error, XdrDecode, XdrEncode};

    pub fn encode<T: XdrEncode>(value: &T, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        super::step();
        encoder.write(value)
    }

    pub fn decode<'de, T: XdrDecode<'de>>(decoder: &mut Decoder<'de>) -> Result<T, Error> {
        super::step();
        decoder.read()
    }
}

/// Defines a type with impls by hand. With `true` it sends a length first, and has `encoded_len`.
#[macro_export]
macro_rules! by_hand {
    (@length false) => {};
    (@length true) => {
        fn encoded_len(&self) -> usize {
            4 + xdr_core::XdrEncode::encoded_len(&self.0)
        }
    };
    ($visibility:vis $name:ident, $inner:ty, $has_length:tt) => {
        #[derive(Clone, PartialEq)]
        $visibility struct $name($inner);

        impl xdr_core::XdrEncode for $name {
            fn encode_to(&self, encoder: &mut xdr_core::Encoder<'_>) -> $crate::generated::calls::Done {
                $crate::generated::calls::step();
                if $has_length {
                    encoder.write(&(xdr_core::XdrEncode::encoded_len(&self.0) as u32))?;
                }
                encoder.write(&self.0)
            }

            $crate::by_hand!(@length $has_length);
        }

        impl<'de> xdr_core::XdrDecode<'de> for $name {
            fn decode_from(decoder: &mut xdr_core::Decoder<'de>) -> std::result::Result<Self, xdr_core::Error> {
                $crate::generated::calls::step();
                if $has_length {
                    decoder.read::<u32>()?;
                }
                decoder.read().map(Self)
            }
        }

        xdr_core::view_by_decoding!($name);
    };
}
