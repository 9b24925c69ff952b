//! Numbers, strings and opaque data, each from the exact text of its JSON.

use std::borrow::Cow;
use std::str::FromStr;

use xdr_compiler::model::{Member, Number, Primitive, Shape};
use xdr_core::{Quadruple, XdrEncode};

type Written<T = ()> = Result<T, String>;

pub fn put(value: impl XdrEncode, out: &mut Vec<u8>) -> Written {
    value.encode(out).map_err(|error| error.kind().to_string())
}

/// Quotes `json` for an error message. It is cut short, and loses the characters that could control
/// a terminal.
pub fn quoted(json: &str) -> String {
    let shown = json.chars().take(40).map(|char| {
        if char.is_control() || xdr_compiler::is_bidirectional(char) { ' ' } else { char }
    });
    format!(
        "`{}{}`",
        shown.collect::<String>(),
        if json.chars().nth(40).is_some() { "..." } else { "" }
    )
}

/// The end of a message about `name`, if one of the `known` names is near it.
pub fn suggestion<'a>(name: &str, known: impl Iterator<Item = &'a str>) -> String {
    let near: Option<&str> = xdr_compiler::nearest(name, known);
    near.map_or(String::new(), |near| format!("; did you mean \"{near}\"?"))
}

fn expected(what: &str, json: &str) -> String {
    format!("expected {what}, found {}", quoted(json))
}

/// The contents of `json`, if it is a string.
pub fn string(json: &str) -> Option<Cow<'_, str>> {
    let bare = json.strip_prefix('"')?.strip_suffix('"')?;
    if bare.contains('\\') {
        serde_json::from_str(json).ok().map(Cow::Owned)
    } else {
        Some(bare.into())
    }
}

/// A number, or its digits in a string.
fn integer(json: &str) -> Written<i128> {
    let text = string(json).unwrap_or(json.into());
    let digits = text.strip_prefix('-').unwrap_or(&text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(expected("a whole number in decimal digits", json));
    }
    Ok(text.parse().unwrap_or(i128::MAX))
}

fn narrow<T: TryFrom<i128> + XdrEncode>(
    json: &str,
    name: &str,
    out: &mut Vec<u8>,
) -> Written<i128> {
    let value = integer(json)?;
    put(
        T::try_from(value).map_err(|_| format!("{} is out of range for {name}", quoted(json)))?,
        out,
    )
    .map(|()| value)
}

/// Reads a floating-point number. A NaN may be given with its exact bits, which `from_bits` turns
/// into the number.
fn real<T: FromStr + Into<f64> + Copy>(
    json: &str,
    from_bits: impl Fn(u64) -> Option<T>,
) -> Written<T> {
    let wrong = || expected(r#"a number, "Infinity", "-Infinity", or "NaN:0x" and its bits"#, json);
    match string(json).as_deref() {
        Some(word @ ("Infinity" | "-Infinity" | "NaN")) => word.parse().map_err(|_| wrong()),
        Some(word) => {
            let bits =
                word.strip_prefix("NaN:0x").and_then(|digits| u64::from_str_radix(digits, 16).ok());
            bits.and_then(from_bits).filter(|&number| number.into().is_nan()).ok_or_else(wrong)
        }
        None => match json.parse::<T>().map_err(|_| wrong())? {
            number if number.into().is_finite() => Ok(number),
            _ => Err(format!("{} is out of range for its floating-point type", quoted(json))),
        },
    }
}

/// Writes a primitive, and returns its value if a union can switch on it.
pub fn primitive(primitive: Primitive, json: &str, out: &mut Vec<u8>) -> Written<i128> {
    match primitive {
        Primitive::Bool => {
            let flag: bool = json.parse().map_err(|_| expected("`true` or `false`", json))?;
            put(flag, out).map(|()| flag.into())
        }
        Primitive::I8 => narrow::<i8>(json, "a signed char", out),
        Primitive::U8 => narrow::<u8>(json, "an unsigned char", out),
        Primitive::I16 => narrow::<i16>(json, "a short", out),
        Primitive::U16 => narrow::<u16>(json, "an unsigned short", out),
        Primitive::I32 => narrow::<i32>(json, "an int", out),
        Primitive::U32 => narrow::<u32>(json, "an unsigned int", out),
        Primitive::I64 => narrow::<i64>(json, "a hyper", out),
        Primitive::U64 => narrow::<u64>(json, "an unsigned hyper", out),
        Primitive::F32 => {
            put(real(json, |bits| bits.try_into().ok().map(f32::from_bits))?, out).map(|()| 0)
        }
        Primitive::F64 => put(real(json, |bits| Some(f64::from_bits(bits)))?, out).map(|()| 0),
        Primitive::Quadruple => {
            let bytes =
                string(json).and_then(|text| hex(text.strip_prefix("0x")?)?.try_into().ok());
            let bytes = bytes.ok_or_else(|| expected(r#""0x" and 32 hexadecimal digits"#, json))?;
            put(Quadruple::from_bits(u128::from_be_bytes(bytes)), out).map(|()| 0)
        }
    }
}

/// Writes the member that `json` gives by its name or number, and returns the number.
pub fn member(
    members: &[Member],
    enumeration: &str,
    json: &str,
    out: &mut Vec<u8>,
) -> Written<i128> {
    let name = string(json).unwrap_or_default();
    let number = integer(json).ok();
    let Some(member) =
        members.iter().find(|member| member.name == name || Some(member.number.value) == number)
    else {
        let help = suggestion(&name, members.iter().map(|member| &*member.name));
        return Err(format!("{} is not a member of `{enumeration}`{help}", quoted(json)));
    };
    put(member.number.value as u32, out).map(|()| member.number.value)
}

/// Writes the bytes of a string of hexadecimal digits, and nothing else.
pub fn unpadded(json: &str, out: &mut Vec<u8>) -> Written {
    let bytes: Option<Vec<u8>> = string(json).and_then(|digits| hex(&digits));
    out.extend(bytes.ok_or_else(|| expected("a string of hexadecimal digits", json))?);
    Ok(())
}

fn hex(digits: &str) -> Option<Vec<u8>> {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    digits
        .as_bytes()
        .chunks(2)
        .map(|pair| Some((digit(pair[0])? << 4 | digit(*pair.get(1)?)?) as u8))
        .collect()
}

/// Refuses a length that passes `max`.
pub fn check_bound(len: usize, max: Option<Number>) -> Written {
    match max.map_or(u32::MAX.into(), |max| max.value) {
        max if len as i128 > max => Err(format!("length {len} exceeds the maximum of {max}")),
        _ => Ok(()),
    }
}

pub fn check_length(len: usize, fixed: Number) -> Written {
    if len as i128 == fixed.value {
        Ok(())
    } else {
        Err(format!("the length must be {}, not {len}", fixed.value))
    }
}

/// Writes a string or opaque data.
pub fn bytes(shape: Shape, json: &str, out: &mut Vec<u8>) -> Written {
    let from_hex = |json: &str| string(json).and_then(|digits| hex(&digits));
    let bytes = match shape {
        Shape::String(_) => {
            // A string that is not UTF-8 is spelled `{"hex": "..."}`. That object has only one key,
            // so it is split at its colon without a parser.
            let pair =
                json.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')?.split_once(':'));
            let spelled =
                pair.filter(|(key, _)| string(key.trim()).is_some_and(|key| key == "hex"));
            let bytes = spelled.map_or_else(
                || string(json).map(|text| text.as_bytes().to_vec()),
                |(_, value)| from_hex(value.trim()),
            );
            bytes.ok_or_else(|| expected(r#"a string, or {"hex": "..."}"#, json))?
        }
        _ => from_hex(json)
            .ok_or_else(|| expected("a string with two hexadecimal digits for each byte", json))?,
    };
    match shape {
        Shape::FixedOpaque(len) => {
            check_length(bytes.len(), len).and_then(|()| put(Fixed(&bytes), out))
        }
        Shape::Opaque(max) | Shape::String(max) => {
            check_bound(bytes.len(), max).and_then(|()| put(bytes, out))
        }
        _ => Ok(()),
    }
}

/// Opaque data with no length before it.
struct Fixed<'a>(&'a [u8]);

impl XdrEncode for Fixed<'_> {
    fn encode_to(&self, encoder: &mut xdr_core::Encoder<'_>) -> Result<(), xdr_core::Error> {
        encoder.write_elements(self.0)
    }
}
