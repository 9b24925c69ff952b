//! Bytes as programs print them: in quotes, in brackets, or with `\x`.

use std::io;

use super::hex::{Plain, ambiguous};
use super::pieces::{Machine, Position};

type Chars = Vec<(Position, char)>;

/// Whether a text whose first line is `line` is such a literal.
pub fn starts(line: &str) -> bool {
    line.starts_with(['[', '{', '(', '\\', '"', '\''])
        || line.starts_with("b\"")
        || line.starts_with("b'")
}

pub fn read(text: &str, line: usize) -> io::Result<Vec<u8>> {
    let mut at = Position::start_of(line);
    let place = |char: char| {
        let next = at.after(char.encode_utf8(&mut [0; 4]).as_bytes());
        (std::mem::replace(&mut at, next), char)
    };
    let chars: Chars = text.chars().map(place).collect();
    match trimmed(&chars) {
        [(at, '[' | '{' | '('), rest @ ..] => match rest {
            [items @ .., (_, ']' | '}' | ')')]
                if trimmed(items).first().is_some_and(|(_, first)| matches!(first, '"' | '\'')) =>
            {
                quoted(items)
            }
            [items @ .., (_, ']' | '}' | ')')] => list(items, *at),
            _ => Err(at.fault("this bracket is not closed at the end of the input")),
        },
        bare @ [(_, '\\'), ..] => escaped(
            &bare.iter().copied().filter(|(_, char)| !char.is_whitespace()).collect::<Chars>(),
        ),
        strings => quoted(strings),
    }
}

fn trimmed(mut chars: &[(Position, char)]) -> &[(Position, char)] {
    let is_filler = |char: &char| char.is_whitespace() || matches!(char, ',' | ';' | '+');
    while let [(_, first), rest @ ..] = chars {
        if !is_filler(first) {
            break;
        }
        chars = rest;
    }
    &chars[..chars.iter().rposition(|(_, char)| !is_filler(char)).map_or(0, |last| last + 1)]
}

fn plain(chars: &[(Position, char)], out: &mut Vec<u8>) -> io::Result<()> {
    let mut plain = Plain::default();
    chars
        .iter()
        .try_for_each(|&(at, char)| plain.step(char, at, out))
        .and_then(|()| plain.finish(out))
}

/// Numbers between brackets, which open `at`.
fn list(chars: &[(Position, char)], at: Position) -> io::Result<Vec<u8>> {
    let items = || {
        chars
            .split(|(_, char)| char.is_whitespace() || *char == ',')
            .filter(|item| !item.is_empty())
    };
    let may_be_decimal = |item: &[(Position, char)]| {
        item.len() <= 3
            && item.iter().all(|(_, char)| char.is_ascii_digit())
            && (item.len() == 1 || item[0].1 != '0')
    };
    if items().next().is_some() && items().all(may_be_decimal) {
        return Err(ambiguous(at, "these numbers may be decimal, and hexadecimal ones need `0x`"));
    }
    let mut bytes = Vec::new();
    for item in items() {
        match *item {
            [(at, '0'), (_, 'x' | 'X'), digit] | [digit @ (at, _)] => {
                plain(&[(at, '0'), digit], &mut bytes)
            }
            _ => plain(item, &mut bytes),
        }?;
    }
    Ok(bytes)
}

/// One or more strings. With an escape in any of them they hold bytes, and otherwise digits.
fn quoted(mut rest: &[(Position, char)]) -> io::Result<Vec<u8>> {
    let (mut contents, mut marked) = (Chars::new(), None);
    while let [(at, first), after @ ..] = trimmed(rest) {
        rest = after;
        match first {
            'b' => marked = Some(*at),
            '"' | '\'' => {
                let mut is_escaped = false;
                let closes = |&(_, char): &(Position, char)| {
                    let was_escaped = is_escaped;
                    is_escaped = char == '\\' && !was_escaped;
                    char == *first && !was_escaped
                };
                let len = after
                    .iter()
                    .position(closes)
                    .ok_or_else(|| at.fault("this string does not end"))?;
                contents.extend(&after[..len]);
                rest = &after[len + 1..];
            }
            _ => return Err(at.fault(format_args!("{first:?} is outside the quotes"))),
        }
    }
    let mut bytes = Vec::new();
    match marked {
        _ if contents.iter().any(|(_, char)| *char == '\\') => escaped(&contents),
        Some(at) => Err(ambiguous(at, "this string may hold the bytes themselves or their digits")),
        None => plain(&contents, &mut bytes).map(|()| bytes),
    }
}

/// The contents of a string in which each character or escape is a byte.
fn escaped(mut chars: &[(Position, char)]) -> io::Result<Vec<u8>> {
    if let [(at, '\\'), (_, 'x'), _, _, more @ ..] = chars {
        if !more.is_empty() && more.iter().all(|(_, char)| char.is_ascii_hexdigit()) {
            return Err(ambiguous(*at, "this `\\x` may cover two digits or all of them"));
        }
    }
    let mut bytes = Vec::new();
    while let [(at, first), rest @ ..] = chars {
        let (byte, len) = match (first, rest) {
            ('\\', [(_, 'x'), high, low, ..])
                if high.1.is_ascii_hexdigit() && low.1.is_ascii_hexdigit() =>
            {
                plain(&[*high, *low], &mut bytes)?;
                (None, 4)
            }
            ('\\', [(_, '0'), (_, '0'..='7'), ..]) => {
                return Err(ambiguous(*at, "this escape may be octal"));
            }
            ('\\', [(_, '\n'), ..]) => (None, 2),
            ('\\', [(_, name), ..]) if "0abtnvfr\\'\"".contains(*name) => {
                let index = "0abtnvfr".find(*name);
                (Some(index.map_or(*name as u8, |index| b"\0\x07\x08\t\n\x0b\x0c\r"[index])), 2)
            }
            ('\\', _) => return Err(at.fault("expected `\\x` and two hexadecimal digits")),
            (' '..='~', _) => (Some(*first as u8), 1),
            _ => return Err(at.fault(format_args!("{first:?} stands for no one byte"))),
        };
        bytes.extend(byte);
        chars = &chars[len..];
    }
    Ok(bytes)
}
