//! Dumps that have a column of offsets, and perhaps one of text: those of `xxd`, `hexdump -C`,
//! `od -tx1`, `tcpdump -x`, gdb and Wireshark.

use std::io::{self, BufRead, Read};

use super::pieces::{self, Position};
use super::{Stream, gdb};

/// No line of a dump is longer.
pub const MAX_LINE: u64 = 4096;
const SWAPPED: &str = "these look like little-endian words, as plain `hexdump` and `od` print them";

/// A line that starts with an offset.
struct Row<'a> {
    offset: &'a str,
    has_colon: bool,
    /// How much white space follows the offset.
    gap: usize,
    rest: &'a str,
}

fn is_hex(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_hexdigit())
}

fn is_bytes(word: &str) -> bool {
    word.len() % 2 == 0 && is_hex(word)
}

fn bytes_of(words: &[&str]) -> Vec<u8> {
    let pairs =
        words.iter().flat_map(|word| (0..word.len()).step_by(2).map(|at| &word[at..at + 2]));
    pairs.filter_map(|pair| u8::from_str_radix(pair, 16).ok()).collect()
}

/// Whether `text` could be the column of text beside `bytes`. It must have one character for each
/// byte, which `shows` must accept, and may have a mark at each end. A paste may lose spaces, so a
/// space byte may have no character. It may also have one, since tcpdump shows it as a dot.
fn is_beside(text: &str, bytes: &[u8], shows: impl Fn(char, u8) -> bool) -> bool {
    let within = |open: char, close: char| text.strip_prefix(open)?.strip_suffix(close);
    let fits = |text: &str, skipped: Option<u8>| {
        let mut chars = text.chars().filter(|char| !char.is_whitespace());
        let mut bytes = bytes.iter().filter(|&&byte| Some(byte) != skipped);
        bytes.all(|&byte| chars.next().is_some_and(|char| shows(char, byte)))
            && chars.next().is_none()
    };
    let mut texts = [Some(text), within('|', '|'), within('>', '<')].into_iter().flatten();
    texts.any(|text| fits(text, Some(b' ')) || fits(text, None))
}

fn is_dot(char: char) -> bool {
    matches!(char, '.' | '·')
}

/// Whether `text` is what a dump shows beside `bytes`.
fn is_text_of(text: &str, bytes: &[u8]) -> bool {
    is_beside(text, bytes, |char, byte| {
        if byte.is_ascii_graphic() { char == char::from(byte) } else { is_dot(char) }
    })
}

/// Whether `text` is missing or fits `bytes`. This is looser than [`is_text_of`], because a dot may
/// stand for any byte.
fn agrees_with(text: &str, bytes: &[u8]) -> bool {
    text.is_empty() || is_beside(text, bytes, |char, byte| is_dot(char) || char == char::from(byte))
}

impl<'a> Row<'a> {
    fn new(line: &'a str) -> Option<Self> {
        let (first, rest) = line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()));
        let before_colon = first.strip_suffix(':');
        let offset = before_colon.map_or(first, |offset| offset.trim_start_matches("0x"));
        let gap = rest.chars().take_while(|char| char.is_whitespace()).count();
        ((4..=16).contains(&offset.len()) && is_hex(offset)).then(|| Self {
            offset,
            has_colon: before_colon.is_some(),
            gap,
            rest: rest.trim(),
        })
    }

    fn offset(&self, radix: u32) -> Option<u64> {
        u64::from_str_radix(self.offset, radix).ok()
    }

    /// The radix of the offset. Seven digits without a colon are taken as octal, which is what `od`
    /// prints by default.
    fn radix(&self) -> u32 {
        if self.offset.len() == 7 && !self.has_colon { 8 } else { 16 }
    }

    /// The words up to the gap before the text, and the text. Some dumps have a smaller gap after eight bytes.
    fn split(&self) -> (Vec<&'a str>, &'a str) {
        let mut words = Vec::new();
        let mut rest = self.rest;
        while !rest.is_empty() {
            let (word, after) = rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len()));
            words.push(word);
            rest = after.trim_start();
            let is_middle = !self.has_colon
                && words.len() == 8
                && rest
                    .split_whitespace()
                    .next()
                    .is_some_and(|next| next.len() == 2 && is_hex(next));
            if after.chars().take_while(|char| char.is_whitespace()).count()
                > 1 + usize::from(is_middle)
            {
                break;
            }
        }
        (words, rest)
    }

    /// The words that are bytes, and the text beside them, also if the gap has been lost in a paste.
    fn words(&self, at: Position) -> io::Result<(Vec<&'a str>, String)> {
        let (mut words, text) = self.split();
        let count = words.iter().take_while(|word| is_bytes(word)).count();
        let beside = |len: usize| words[len..].concat() + text;
        let matching = (1..=count)
            .rev()
            .find(|&len| len < words.len() && is_text_of(&beside(len), &bytes_of(&words[..len])));
        match (matching, count == words.len()) {
            (_, true) if !text.is_empty() => Ok((words, text.to_owned())),
            (None, true) => Ok((words, String::new())),
            (Some(len), false) => {
                let text = beside(len);
                words.truncate(len);
                Ok((words, text))
            }
            _ => Err(at
                .ambiguous("it is not clear where the bytes of this line end and its text begins")),
        }
    }
}

pub fn is_tcpdump(line: &str) -> bool {
    line.starts_with("0x") && Row::new(line).is_some_and(|row| row.has_colon)
}

/// Whether `line`, which is at the position `at`, is the first line of a dump. If the line alone
/// leaves that open, `second` is called to read the next.
pub fn starts(
    line: &str,
    at: Position,
    second: impl FnOnce() -> io::Result<String>,
) -> io::Result<bool> {
    let Some(row) = Row::new(line).filter(|row| !row.rest.is_empty()) else { return Ok(false) };
    let (words, text) = row.split();
    let offset = row.offset(16).unwrap_or(1);
    let width = words[0].len();
    if row.has_colon || !line.chars().all(|char| char.is_ascii_hexdigit() || char.is_whitespace()) {
        return Ok(row.has_colon || (width != row.offset.len() && is_bytes(words[0])));
    } else if width == row.offset.len() {
        return Ok(false);
    }
    let bytes: Vec<u8> =
        bytes_of(&words.into_iter().filter(|word| is_bytes(word)).collect::<Vec<&str>>());
    let second = second()?;
    // These are the lengths that the line may have, since `od` pads its last word with zeros.
    let lens = (bytes.len() + 1).saturating_sub(width / 2).max(1) as u64..=bytes.len() as u64;
    let goes_on = |radix: u32| {
        Row::new(&second)
            .filter(|next| next.offset.len() == row.offset.len())
            .and_then(|next| next.offset(radix)?.checked_sub(row.offset(radix)?))
            .is_some_and(|len| lens.contains(&len))
    };
    // The first word counts as an offset only if there is evidence for that. The next line may
    // continue it, or a column of text may fit the other words. A round number is also an offset
    // if, taken as data, it would leave half a byte or part of an XDR word.
    let is_round = offset % 16 == 0;
    let is_set_off = is_round && width == 2 && row.gap > 1;
    let is_offset = second == "*"
        || goes_on(16)
        || goes_on(8)
        || (!text.is_empty() && is_text_of(text, &bytes))
        || (is_round && row.offset.len() % 2 == 1)
        || (is_set_off && (row.offset.len() / 2 + bytes.len()) % 4 != 0);
    match (is_offset, width) {
        (true, 2) => Ok(true),
        (true, _) => Err(at.ambiguous(SWAPPED)),
        _ if is_set_off || (offset == 0 && (width == 2 || row.offset.len() == 6)) => {
            Err(at.ambiguous("the first word may be an offset or data"))
        }
        _ => Ok(false),
    }
}

/// The bytes of a dump, which starts at line number `line` of the input.
pub fn read(mut text: Stream, line: usize) -> Stream {
    let mut dump = Dump { line, ..Dump::default() };
    pieces::from_fn(move |out| {
        if dump.repeats > 0 {
            dump.repeats -= 1;
            out.extend(&dump.repeated);
            return Ok(true);
        }
        if !dump.waiting.is_empty() {
            out.append(&mut dump.waiting);
            return Ok(true);
        }
        let mut line = Vec::new();
        text.by_ref().take(MAX_LINE).read_until(b'\n', &mut line)?;
        if line.is_empty() {
            dump.finish().map(|()| false)
        } else {
            dump.line(String::from_utf8_lossy(&line).trim()).map(|()| true)
        }
    })
}

#[derive(Default)]
struct Dump {
    /// The number of the next line.
    line: usize,
    /// The offset that the next row must have, and its radix.
    expected: Option<(u64, u32)>,
    /// The bytes of the last row.
    last: Vec<u8>,
    /// Where a `*` has come after that row, which says that it repeats.
    star: Option<Position>,
    /// The output that is still due is the row `repeated`, this many times, and then the row
    /// `waiting`. Repeats are given out one by one, because an offset can ask for any number of
    /// them.
    repeats: u64,
    repeated: Vec<u8>,
    waiting: Vec<u8>,
    /// Whether a column of text has shown that wide groups are not little-endian.
    is_in_order: bool,
}

impl Dump {
    fn line(&mut self, line: &str) -> io::Result<()> {
        let at = Position::start_of(self.line);
        self.line += 1;
        let rewritten: Option<String> = gdb::as_row(line, at)?;
        let line: &str = rewritten.as_deref().unwrap_or(line);
        let row = match (Row::new(line), self.expected) {
            (Some(row), Some(_)) => row,
            // What comes before the first row is tcpdump's account of the packet.
            (Some(row), None)
                if row.has_colon || row.rest.split_whitespace().next().is_some_and(is_bytes) =>
            {
                row
            }
            (_, None) => return Ok(()),
            _ if line.is_empty() || line == "(gdb)" => return Ok(()),
            _ if line == "*" => {
                self.star = Some(at);
                return Ok(());
            }
            _ => {
                return Err(at.fault(
                    "this is no line of the dump above; give the lines of one dump or packet only",
                ));
            }
        };
        let (words, text) = row.words(at)?;
        let bytes: Vec<u8> = bytes_of(&words);
        if !agrees_with(&text, &bytes) {
            let why: &str = if Row::new(&text).is_some_and(|next| !next.rest.is_empty())
                || text.chars().count() > 2 * bytes.len()
            {
                "more follows the bytes of this line than their text"
            } else {
                "the text of this line does not match its digits, which may be little-endian words"
            };
            return Err(at.ambiguous(why));
        }
        self.check_order(&words, &text, row.has_colon, at)?;
        let radix = self.expected.map_or(row.radix(), |(_, radix)| radix);
        let offset = row
            .offset(radix)
            .ok_or_else(|| at.ambiguous("this offset is not octal like those of `od`"))?;
        let skipped = offset.checked_sub(self.expected.map_or(offset, |(expected, _)| expected));
        let width = self.last.len() as u64;
        self.repeats = match (skipped, self.star.take()) {
            (Some(0), None) => 0,
            (Some(skipped), Some(_)) if skipped.checked_rem(width) == Some(0) => skipped / width,
            _ => {
                return Err(at.ambiguous(&format!(
                    "the offset {} does not follow from the lines above",
                    row.offset
                )));
            }
        };
        self.waiting = bytes;
        self.repeated = std::mem::replace(&mut self.last, self.waiting.clone());
        self.expected = Some((offset.saturating_add(self.last.len() as u64), radix));
        Ok(())
    }

    /// Refuses groups of digits that may be little-endian words. Groups of two bytes after a colon
    /// are the default of `xxd`, so they are taken as they stand. Wider ones may come from
    /// `xxd -g4` or from `xxd -e`, and only the column of text can tell which.
    fn check_order(
        &mut self,
        words: &[&str],
        text: &str,
        has_colon: bool,
        at: Position,
    ) -> io::Result<()> {
        let width = words.iter().map(|word| word.len()).max().unwrap_or(0);
        if width <= if has_colon { 4 } else { 2 } || self.is_in_order {
            return Ok(());
        }
        let swapped: Vec<u8> =
            words.iter().flat_map(|word| bytes_of(&[word]).into_iter().rev()).collect();
        let bytes = bytes_of(words);
        self.is_in_order = is_text_of(text, &bytes) && !is_text_of(text, &swapped);
        if self.is_in_order || bytes == swapped {
            Ok(())
        } else {
            Err(at.ambiguous("these groups may be little-endian words"))
        }
    }

    fn finish(&self) -> io::Result<()> {
        self.star.map_or(Ok(()), |at| {
            Err(at.fault("no offset after this `*` says how often the line above repeats"))
        })
    }
}
