//! The bytes to explain: from a file or standard input, raw or as text.

use std::fs::File;
use std::io::{self, Cursor, Read};

use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use base64::{DecodeError, Engine, alphabet};

use crate::arguments::Dump;

/// The most that is held in memory at once. A record-marked stream of raw bytes may be longer.
const MAX_INPUT: u64 = 1 << 30;

/// The bytes from `--offset` on.
pub fn open(arguments: &Dump) -> Result<Box<dyn Read>, String> {
    let mut stream: Box<dyn Read> =
        match arguments.input.as_ref().filter(|path| path.as_os_str() != "-") {
            Some(path) => Box::new(
                File::open(path)
                    .map_err(|error| format!("cannot read {}: {error}", path.display()))?,
            ),
            None => Box::new(io::stdin()),
        };
    if arguments.hex || arguments.base64 {
        let text = xdr_compiler::decode_text(read_all(stream)?);
        stream = Box::new(Cursor::new(if arguments.hex {
            from_hex(&text)
        } else {
            from_base64(&text)
        }?));
    }
    let offset = arguments.offset as u64;
    match io::copy(&mut stream.by_ref().take(offset), &mut io::sink()).map_err(unreadable)? {
        len if len < offset => {
            Err(format!("the offset {offset} is past the end of the input, which has {len} bytes"))
        }
        _ => Ok(stream),
    }
}

pub fn read_all(stream: impl Read) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    if stream.take(MAX_INPUT + 1).read_to_end(&mut bytes).map_err(unreadable)? as u64 > MAX_INPUT {
        return Err(format!("the input is larger than the limit of {} GiB", MAX_INPUT >> 30));
    }
    Ok(bytes)
}

fn unreadable(error: io::Error) -> String {
    format!("cannot read the input: {error}")
}

/// What is wrong at byte `at` of `text`, with its line and column.
fn fault(text: &str, at: usize, why: &str) -> String {
    let before = &text[..at];
    let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
    let found = text[at..].chars().next().unwrap_or_default();
    format!("line {}, column {column} of the input: {found:?} {why}", before.split('\n').count())
}

/// Pairs of digits, perhaps after `0x`, with white space, `:` or `,` between them.
fn from_hex(text: &str) -> Result<Vec<u8>, String> {
    let (mut bytes, mut high) = (Vec::new(), None);
    for (at, char) in text.char_indices() {
        match (char.to_digit(16), high.take()) {
            (Some(low), Some((_, high))) => bytes.push((high << 4 | low) as u8),
            (Some(digit), None) => high = Some((at, digit)),
            (None, Some((_, 0))) if matches!(char, 'x' | 'X') => {}
            // A line may be wrapped anywhere.
            (None, pending) if char == '\n' => high = pending,
            (None, pending) if char.is_whitespace() || matches!(char, ':' | ',') => {
                if let Some((at, _)) = pending {
                    return Err(fault(text, at, "is half of a byte"));
                }
            }
            (None, _) => return Err(fault(text, at, "is not a hexadecimal digit")),
        }
    }
    high.map_or(Ok(bytes), |(at, _)| Err(fault(text, at, "is half of a byte")))
}

/// Either alphabet, with or without padding, and with any white space.
fn from_base64(text: &str) -> Result<Vec<u8>, String> {
    const CONFIG: GeneralPurposeConfig =
        GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent);

    let symbols = || text.char_indices().filter(|(_, char)| !char.is_whitespace());
    let standard = |(_, char): (usize, char)| match char {
        '-' => b'+',
        '_' => b'/',
        _ => u8::try_from(char).unwrap_or(0),
    };
    let decoded = GeneralPurpose::new(&alphabet::STANDARD, CONFIG)
        .decode(symbols().map(standard).collect::<Vec<u8>>());
    decoded.map_err(|error| match error {
        DecodeError::InvalidByte(index, _) => {
            fault(text, symbols().nth(index).map_or(0, |(at, _)| at), "is not base64 there")
        }
        _ => "the base64 input ends in the middle of a byte".to_owned(),
    })
}
