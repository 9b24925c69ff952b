//! What the expressions of `count` and `when` may hold, and that their operators neither panic nor wrap.

use xdr_core::{XdrDecode, XdrEncode};
use xdr_tests::words;

const THREE: u32 = 3;

#[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
enum Kind {
    Plain,
    Rich,
}

fn total(sizes: &[u32]) -> u64 {
    sizes.iter().copied().map(u64::from).sum()
}

/// Decodes `$a: u32` and `$b: i32` and then as many words as the expression gives, and says how many
/// that is, or why there is no number.
macro_rules! counted {
    (|$a:ident, $b:ident| $count:expr, $first:expr, $second:expr) => {{
        #[derive(XdrEncode, XdrDecode)]
        struct Counted {
            $a: u32,
            $b: i32,
            #[xdr(count = $count)]
            items: Vec<u32>,
        }

        let second: i32 = $second;
        let bytes = words([$first, second as u32].into_iter().chain([0; 64]));
        match Counted::from_xdr_prefix(&bytes) {
            Ok((value, _)) => value.items.len().to_string(),
            Err(error) => {
                let again =
                    Counted { $a: $first, $b: second, items: Vec::new() }.to_xdr().unwrap_err();
                assert_eq!(
                    (again.kind(), &*again.path(), again.offset()),
                    (error.kind(), "Counted.items", 8)
                );
                assert_eq!((&*error.path(), error.offset()), ("Counted.items", 8));
                error.kind().to_string()
            }
        }
    }};
}

#[test]
fn operators_keep_their_meaning() {
    assert_eq!(counted!(|a, b| (a + 1) * THREE - a / 2 % 4, 11, 0), "35");
    assert_eq!(counted!(|a, b| -b << a >> 1, 2, -5), "10");
    assert_eq!(counted!(|a, b| (a & 6 | 8) ^ !b as u32, 7, -2), "15");
    assert_eq!(counted!(|a, b| (a * 3).div_ceil(4).min(b.unsigned_abs()), 5, -9), "4");
    assert_eq!(counted!(|a, b| (b & (1 << 31) == 0x8000_0000_u32 as i32) as u8, 0, -1), "1");
    assert_eq!(counted!(|a, b| (a > 2 && b < -1) as u8, 3, -2), "1");
    assert_eq!(counted!(|a, b| (a as f64 / 2.0).ceil() as usize, 5, 0), "3");
}

#[test]
fn literals_alone_follow_rust() {
    macro_rules! has_bit {
        ($bit:expr, $flags:expr) => {
            counted!(|a, b| (b & (1 << $bit) != 0) as u8, 0, $flags)
        };
    }
    macro_rules! shifted {
        ($bits:expr) => {
            counted!(|a, b| $bits << 2, 0, 0)
        };
    }

    assert_eq!(counted!(|a, b| (a & (1 << 31) as u32 != 0) as u8, 1 << 31, 0), "1");
    assert_eq!(counted!(|a, b| (a & (1 << 31) as u32 != 0) as u8, 1 << 30, 0), "0");
    assert_eq!(counted!(|a, b| (a == -1i32 as u32) as u8, u32::MAX, 0), "1");
    assert_eq!(counted!(|a, b| (a == !0 as u32) as u8, u32::MAX, 0), "1");
    assert_eq!(counted!(|a, b| (b == -(2147483648)) as u8, 0, i32::MIN), "1");
    assert_eq!(counted!(|a, b| (256 + 7) as u8, 0, 0), "7");
    assert_eq!([has_bit!(31, -1), has_bit!(30 + 1, -1), has_bit!(31, 1)], ["1", "1", "0"]);
    assert_eq!(shifted!(1 | 2), "12");
}

#[test]
fn a_cast_keeps_the_value_or_fails() {
    type Real = f32;

    assert_eq!(counted!(|a, b| (a as Real / 2.0).ceil() as usize, 5, 0), "3");
    assert_eq!(counted!(|a, b| ((a as f64 / 4.0) as Real * 8.0) as u8, 3, 0), "6");
    assert_eq!(counted!(|a, b| (b as f32 / 2.0) as i8 + 9, 0, -5), "7");
    assert_eq!(counted!(|a, b| (b as f32).sqrt() as u8, 0, -1), "0");
    assert_eq!(counted!(|a, b| (u128::MAX - a as u128) as u128 >> 125, 1, 0), "7");
    assert_eq!(counted!(|a, b| Kind::Rich as u32 + 'a' as u32 - a, 90, 0), "8");
    let overflows = [
        counted!(|a, b| u128::MAX as i32 + 2, 0, 0),
        counted!(|a, b| (u128::MAX - a as u128) as i128 + 9, 1, 0),
        counted!(|a, b| (a as f64).exp() as u128 >> 125, 99, 0),
        counted!(|a, b| (-(a as f64).exp() as i128 >> 125) + 9, 99, 0),
        counted!(|a, b| b as f32 as u32, 0, -1),
    ];
    assert_eq!(overflows, ["the expression overflows"; 5]);
}

#[test]
fn no_operator_panics_or_wraps() {
    let overflows = [
        counted!(|a, b| a + 1, u32::MAX, 0),
        counted!(|a, b| a - 1, 0, 0),
        counted!(|a, b| a * 2, 1 << 31, 0),
        counted!(|a, b| b / -1, 0, i32::MIN),
        counted!(|a, b| b % -1, 0, i32::MIN),
        counted!(|a, b| -b, 0, i32::MIN),
        counted!(|a, b| a << 1, 1 << 31, 0),
        counted!(|a, b| a << b, 1, 32),
        counted!(|a, b| a >> b, 1, -1),
        counted!(|a, b| a as u8, 256, 0),
        counted!(|a, b| b as usize, 0, -1),
        counted!(|a, b| u32::min(a * a, 1), 1 << 16, 0),
        counted!(|a, b| u128::from(a) << 127, 1, 0),
    ];
    assert_eq!(overflows, ["the expression overflows"; 13]);
    assert_eq!(counted!(|a, b| 8 / a, 0, 0), "the expression divides by zero");
    assert_eq!(counted!(|a, b| 8 % b, 0, 0), "the expression divides by zero");
    assert_eq!(counted!(|a, b| (1.0 / a as f32) as u32, 0, 0), "the expression divides by zero");
    assert_eq!(counted!(|a, b| b - 1, 0, 0), "the count -1 is negative");
}

#[test]
fn fields_are_values_of_any_type() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    struct Mixed<const N: usize> {
        r#type: Kind,
        sizes: Vec<u32>,
        #[xdr(when = r#type == Kind::Rich, count = sizes[1] - sizes[0] - 1)]
        rich: Option<Vec<u32>>,
        #[xdr(when = std::matches!((&r#type, &rich), (Kind::Plain, None)) || sizes.len() < N, count = total(&sizes) + Self::SPARE)]
        plain: Option<Vec<u32>>,
    }

    impl<const N: usize> Mixed<N> {
        const SPARE: u64 = 1;
    }

    let decode = |all: &[u32]| Mixed::<0>::from_xdr(&words(all.iter().copied()));
    assert_eq!(decode(&[1, 2, 0, 2, 7]).unwrap().rich, Some(vec![7]));
    // The count of an absent field is not worked out.
    assert_eq!(decode(&[0, 1, 1, 8, 9]).unwrap().plain, Some(vec![8, 9]));
    let error = decode(&[1, 1, 0]).unwrap_err();
    assert_eq!(
        error.to_string(),
        "Mixed.rich: the expression has an index out of range (at byte 12)"
    );
}

#[test]
fn a_packed_struct_copies_the_field() {
    #[derive(XdrEncode, XdrDecode)]
    #[repr(C, packed)]
    struct Packed(u8, u64, #[xdr(when = field1 > 1)] Option<u32>);

    let bytes = words([1, 0, 2, 3]);
    assert_eq!(Packed::from_xdr(&bytes).unwrap().to_xdr().unwrap(), bytes);
}
