//! The input, from a file or standard input, as a stream of bytes.
//!
//! Text is decoded as it arrives: `hex` finds its layout, which is `digits` alone, the `columns` of a
//! dump, or a `literal` from a program.

mod base64;
mod columns;
mod digits;
mod gdb;
mod hex;
mod literal;
mod pieces;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom};
use std::path::Path;

pub use self::base64::from_base64;
pub use self::hex::from_hex;
pub use self::pieces::{Position, read_from_buffer};

pub type Stream = Box<dyn BufRead>;

/// The most that is held in memory at once. A stream of several values may be longer.
const MAX_INPUT: usize = 1 << 30;
const BUFFER: usize = 64 << 10;

/// Opens the file at `path`, or else standard input as a file, so that `--offset` can seek in it.
/// Returns `None` where the system does not allow that.
fn file(path: Option<&Path>) -> Result<Option<File>, String> {
    match path.filter(|path| path.as_os_str() != "-") {
        Some(path) => File::open(path)
            .map(Some)
            .map_err(|error| format!("cannot read {}: {error}", path.display())),
        #[cfg(unix)]
        None => {
            Ok(std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned().ok().map(File::from))
        }
        #[cfg(not(unix))]
        None => Ok(None),
    }
}

/// The raw bytes from `offset` on.
pub fn bytes(path: Option<&Path>, offset: u64) -> Result<Stream, String> {
    let Some(mut file) = file(path)? else { return skip(Box::new(io::stdin().lock()), offset) };
    // Pipes and devices have no length, and are read up to the offset.
    let len =
        file.metadata().map_or(0, |metadata| if metadata.is_file() { metadata.len() } else { 0 });
    let skipped = match file.stream_position() {
        Ok(here) if len > here => {
            let skipped = offset.min(len - here);
            file.seek(SeekFrom::Start(here + skipped)).map_err(|error| unreadable(&error))?;
            skipped
        }
        _ => 0,
    };
    skip_from(Box::new(BufReader::with_capacity(BUFFER, file)), skipped, offset)
}

pub fn skip(stream: Stream, offset: u64) -> Result<Stream, String> {
    skip_from(stream, 0, offset)
}

fn skip_from(mut stream: Stream, skipped: u64, offset: u64) -> Result<Stream, String> {
    let more = io::copy(&mut stream.by_ref().take(offset - skipped), &mut io::sink())
        .map_err(|error| unreadable(&error))?;
    match skipped + more {
        len if len < offset => {
            Err(format!("the offset {offset} is past the end of the input, which has {len} bytes"))
        }
        _ => Ok(stream),
    }
}

/// The input as UTF-8 without a byte order mark, and with `\n` at the end of each line. It is a
/// stream, except that UTF-16 and UTF-32 are read whole to be converted.
pub fn text(path: Option<&Path>) -> Result<Stream, String> {
    let mut stream = bytes(path, 0)?;
    match stream.fill_buf().map_err(|error| unreadable(&error))? {
        [0xef, 0xbb, 0xbf, ..] => stream.consume(3),
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, ..] | [_, 0, ..] => {
            stream = Box::new(Cursor::new(xdr_compiler::decode_text(read_all(stream)?)));
        }
        _ => {}
    }
    Ok(with_line_feeds(stream))
}

/// Turns `\r\n` and a lone `\r` into `\n`.
fn with_line_feeds(mut text: Stream) -> Stream {
    let mut previous: u8 = 0;
    pieces::from_fn(move |out| {
        let shown: &[u8] = text.fill_buf()?;
        let len = shown.len().min(BUFFER);
        for &byte in &shown[..len] {
            match (std::mem::replace(&mut previous, byte), byte) {
                (b'\r', b'\n') => {}
                (_, b'\r') => out.push(b'\n'),
                _ => out.push(byte),
            }
        }
        text.consume(len);
        Ok(len > 0)
    })
}

pub fn read_all(stream: impl Read) -> Result<Vec<u8>, String> {
    whole(stream).map_err(|error| unreadable(&error))
}

fn whole(stream: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if stream.take(MAX_INPUT as u64 + 1).read_to_end(&mut bytes)? > MAX_INPUT {
        return Err(too_large());
    }
    Ok(bytes)
}

/// The next line with its end, which is empty only after the last.
pub fn line(stream: &mut Stream) -> io::Result<Vec<u8>> {
    let mut line = Vec::new();
    if stream.by_ref().take(MAX_INPUT as u64 + 1).read_until(b'\n', &mut line)? > MAX_INPUT {
        return Err(too_large());
    }
    Ok(line)
}

fn too_large() -> io::Error {
    invalid(format!("one piece of the input is larger than the limit of {} GiB", MAX_INPUT >> 30))
}

/// An error whose message needs nothing before it.
fn invalid(message: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, message)
}

pub fn unreadable(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::InvalidData => error.to_string(),
        _ => format!("cannot read the input: {error}"),
    }
}

/// Keeps a copy of what is consumed from a stream.
pub struct Recorder<'a> {
    stream: &'a mut dyn BufRead,
    bytes: Vec<u8>,
    /// How much of what the stream showed last has not been consumed.
    shown: usize,
}

impl<'a> Recorder<'a> {
    pub fn new(stream: &'a mut dyn BufRead) -> Self {
        Self { stream, bytes: Vec::new(), shown: 0 }
    }

    pub fn consumed(&self) -> &[u8] {
        &self.bytes
    }

    /// Returns the bytes that have been consumed. With `also`, those that were only looked at are
    /// consumed and included too.
    pub fn finish(mut self, also: bool) -> Vec<u8> {
        self.consume(if also { self.shown } else { 0 });
        self.bytes
    }
}

impl BufRead for Recorder<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.bytes.len() > MAX_INPUT {
            return Err(too_large());
        }
        self.stream.fill_buf().inspect(|shown| self.shown = shown.len())
    }

    fn consume(&mut self, count: usize) {
        // The stream has these bytes in its buffer, so it shows them without reading.
        if let Some(Ok(shown)) = (count > 0).then(|| self.stream.fill_buf()) {
            self.bytes.extend_from_slice(&shown[..count]);
            self.stream.consume(count);
            self.shown = self.shown.saturating_sub(count);
        }
    }
}

impl Read for Recorder<'_> {
    fn read(&mut self, to: &mut [u8]) -> io::Result<usize> {
        read_from_buffer(self, to)
    }
}
