//! Decoding limits, and the calls that start decoding under them.

use bytes::Buf;

use crate::raw::input::buf::BufSource;
#[cfg(feature = "std")]
use crate::raw::input::reader::{BufReadSource, ReadSource};
use crate::raw::input::{Input, Source, Stream};
use crate::{Decoder, Error, XdrDecode, XdrDecodeOwned};

/// Limits and leniency for decoding.
///
/// The methods of [`XdrDecode`] use the defaults, which are safe for untrusted input. Encoding has
/// no limits beyond each field's `max`.
///
/// ```
/// use xdr_core::Options;
///
/// const SMALL: Options = Options::new().max_alloc(8).alloc_per_byte(0);
///
/// assert_eq!(SMALL.from_xdr::<String>(b"\0\0\0\x02hi\0\0")?, "hi");
/// assert!(SMALL.from_xdr::<String>(b"\0\0\0\x0cfar too long").is_err());
/// # Ok::<(), xdr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub(crate) max_alloc: usize,
    pub(crate) max_stack: usize,
    pub(crate) alloc_per_byte: u32,
    pub(crate) max_depth: u32,
    pub(crate) max_links: u32,
    /// A number, because a `Result` would keep its tag in a `bool`, and then copy a view in pieces.
    pub(crate) lenient_padding: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl Options {
    /// The defaults.
    #[inline]
    pub const fn new() -> Self {
        Self {
            max_alloc: 64 << 20,
            max_stack: if cfg!(target_family = "wasm") { 512 << 10 } else { 1 << 20 },
            alloc_per_byte: 32,
            max_depth: 500,
            max_links: if cfg!(all(target_family = "wasm", debug_assertions)) {
                2_000
            } else {
                10_000
            },
            lenient_padding: 0,
        }
    }

    /// Sets how many bytes one call may allocate, whatever its input. The default is 64 MiB.
    ///
    /// [`alloc_per_byte`](Self::alloc_per_byte) adds to it.
    #[must_use]
    pub const fn max_alloc(mut self, bytes: usize) -> Self {
        self.max_alloc = bytes;
        self
    }

    /// Sets how many more bytes one call may allocate for each byte of input. The default is 32.
    ///
    /// The input is the whole slice or `Buf`, or what a reader has supplied so far.
    #[must_use]
    pub const fn alloc_per_byte(mut self, bytes: u32) -> Self {
        self.alloc_per_byte = bytes;
        self
    }

    /// Sets how deeply values may nest. The default is 500.
    ///
    /// A level is whatever can make a type recursive: a `Box`, `Rc` or `Arc`, a non-empty array or
    /// list of variable-size elements, a `with` field, a call of [`Decoder::read`], or a `try_from` conversion that
    /// comes back to its own type without any of those. An array of more than 16 KiB counts as a
    /// `Vec` does, and a pointer to it adds nothing.
    #[must_use]
    pub const fn max_depth(mut self, levels: u32) -> Self {
        self.max_depth = levels;
        self
    }

    /// Sets how much stack nesting may take. The default is 1 MiB, and on WebAssembly half of that.
    ///
    /// This stops a type with large inline fields, whose levels would overflow the stack before
    /// [`max_depth`](Self::max_depth) is reached. The outermost value and the first four levels may
    /// take three quarters as much again, so set it to half of the stack that the call has.
    #[must_use]
    pub const fn max_stack(mut self, bytes: usize) -> Self {
        self.max_stack = bytes;
        self
    }

    /// Sets how many `Option<Box<Self>>` links may lie along one path. The default is 10,000.
    ///
    /// A chain is read in a loop, but Rust drops it recursively. The engines of WebAssembly allow
    /// few calls within each other, so the default of a debug build there is 2,000.
    #[must_use]
    pub const fn max_links(mut self, links: u32) -> Self {
        self.max_links = links;
        self
    }

    /// Sets whether padding may hold any bytes. By default it must be zero, because other padding
    /// would not be encoded back.
    #[must_use]
    pub const fn lenient_padding(mut self, lenient: bool) -> Self {
        self.lenient_padding = lenient as u32;
        self
    }

    /// [`XdrDecode::decode`] under these options.
    ///
    /// # Errors
    ///
    /// If the input is short or invalid, or passes a limit.
    #[inline]
    pub fn decode<T: XdrDecodeOwned>(&self, buf: &mut (impl Buf + ?Sized)) -> Result<T, Error> {
        if const { T::__LAYOUT.is_read_whole::<T>() } {
            if let Some(bytes) = buf.chunk().get(..const { T::__LAYOUT.min }) {
                let value = T::__decode_fixed(bytes, 0)?;
                buf.advance(const { T::__LAYOUT.min });
                return Ok(value);
            }
        }
        self.read_with(BufSource(buf), |decoder| T::decode_from(decoder))
    }

    /// [`XdrDecode::from_xdr`] under these options.
    ///
    /// # Errors
    ///
    /// If the input is short or invalid, passes a limit, or goes on after the value.
    #[inline]
    pub fn from_xdr<'de, T: XdrDecode<'de>>(&self, bytes: &'de [u8]) -> Result<T, Error> {
        if const { T::__LAYOUT.is_read_whole::<T>() } && bytes.len() == const { T::__LAYOUT.min } {
            return T::__decode_fixed(bytes, 0);
        }
        let mut decoder = Decoder::new::<T>(Input::from_slice(bytes), self);
        let mut result = T::decode_from(&mut decoder);
        match (&mut result, decoder.input.window().len()) {
            (Ok(value), count @ 1..) => {
                value.__unlink();
                Err(Error::trailing(count, bytes.len() - count))
            }
            _ => result,
        }
    }

    /// [`XdrDecode::from_xdr_prefix`] under these options.
    ///
    /// # Errors
    ///
    /// If the input is short or invalid, or passes a limit.
    #[inline]
    pub fn from_xdr_prefix<'de, T: XdrDecode<'de>>(
        &self,
        bytes: &'de [u8],
    ) -> Result<(T, &'de [u8]), Error> {
        let mut decoder = Decoder::new::<T>(Input::from_slice(bytes), self);
        T::decode_from(&mut decoder).map(|value| (value, &bytes[decoder.offset()..]))
    }

    /// [`XdrDecode::read_from`] under these options.
    ///
    /// # Errors
    ///
    /// If the stream has ended, fails, is cut short or invalid, or passes a limit.
    #[cfg(feature = "std")]
    pub fn read_from<T: XdrDecodeOwned>(
        &self,
        reader: &mut (impl std::io::Read + ?Sized),
    ) -> Result<T, Error> {
        self.read_with(ReadSource::new(reader), |decoder| T::decode_from(decoder))
    }

    /// [`XdrDecode::read_buffered`] under these options.
    ///
    /// # Errors
    ///
    /// As for [`read_from`](Self::read_from).
    #[cfg(feature = "std")]
    #[inline]
    pub fn read_buffered<T: XdrDecodeOwned>(
        &self,
        reader: &mut (impl std::io::BufRead + ?Sized),
    ) -> Result<T, Error> {
        let mut source = BufReadSource::new(reader, const { T::__LAYOUT.min > 0 });
        if const { T::__LAYOUT.is_read_whole::<T>() } {
            if let Some(bytes) = source.first().get(..const { T::__LAYOUT.min }) {
                let result = T::__decode_fixed(bytes, 0);
                source.consume(const { T::__LAYOUT.min });
                return result;
            }
        }
        self.read_with(source, |decoder| T::decode_from(decoder))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read_with<T>(
        &self,
        source: impl Source,
        read: impl FnOnce(&mut Decoder<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let is_buf = source.is_buf();
        let mut stream = Stream::new(source);
        let mut decoder = Decoder::new::<T>(Input::from_stream(&mut stream), self);
        let mut result = read(&mut decoder);
        if let (Err(error), false, 0) = (&mut result, is_buf, decoder.input.seen()) {
            error.end_stream();
        }
        if result.is_ok() || !is_buf {
            let unread = decoder.input.window().len();
            stream.finish(unread);
        }
        result
    }
}
