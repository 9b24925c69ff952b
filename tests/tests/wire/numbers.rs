use xdr_core::Quadruple;
use xdr_tests::hex;
use xdr_tests::suite::{decodes, encodes, known, refuses};

#[test]
fn integers() {
    known(0_i32, "00000000");
    known(-1_i32, "ffffffff");
    known(i32::MIN, "80000000");
    known(i32::MAX, "7fffffff");
    known(0x0102_0304_u32, "01020304");
    known(u32::MAX, "ffffffff");
    known(-2_i64, "ffffffff fffffffe");
    known(i64::MIN, "80000000 00000000");
    known(0x0102_0304_0506_0708_u64, "01020304 05060708");
    known(u64::MAX, "ffffffff ffffffff");
}

#[test]
fn narrow_integers_take_a_word_and_are_range_checked() {
    known((i8::MIN, i8::MAX, u8::MAX), "ffffff80 0000007f 000000ff");
    known((i16::MIN, i16::MAX, u16::MAX), "ffff8000 00007fff 0000ffff");
    refuses::<i8>("00000080", "128 is out of range for i8 (at byte 0)");
    refuses::<i8>("ffffff7f", "-129 is out of range for i8 (at byte 0)");
    refuses::<u8>("00000100", "256 is out of range for u8 (at byte 0)");
    refuses::<u8>("ffffffff", "4294967295 is out of range for u8 (at byte 0)");
    refuses::<i16>("00008000", "32768 is out of range for i16 (at byte 0)");
    refuses::<i16>("ffff7fff", "-32769 is out of range for i16 (at byte 0)");
    refuses::<u16>("00010000", "65536 is out of range for u16 (at byte 0)");
}

#[test]
fn booleans() {
    known((false, true), "00000000 00000001");
    refuses::<bool>("00000002", "a bool must be 0 or 1, not 2 (at byte 0)");
    refuses::<bool>("01000000", "a bool must be 0 or 1, not 16777216 (at byte 0)");
}

/// Compares bits, alone and on the bulk path.
macro_rules! exact {
    ($ty:ty: $($value:expr => $hex:expr,)*) => {$(
        let value: $ty = $value;
        encodes(&value, &hex($hex));
        decodes(&hex($hex), |decoded: &$ty| decoded.to_bits() == value.to_bits());
        encodes(&[value; 9], &hex($hex).repeat(9));
        decodes(&hex($hex).repeat(9), |all: &[$ty; 9]| all.iter().all(|one| one.to_bits() == value.to_bits()));
    )*};
}

#[test]
fn floats_keep_every_bit() {
    exact! { f32:
        0.0 => "00000000",
        -0.0 => "80000000",
        -1.5 => "bfc00000",
        f32::INFINITY => "7f800000",
        f32::NEG_INFINITY => "ff800000",
        f32::MIN_POSITIVE / 2.0 => "00400000",
        1e-45 => "00000001",
        f32::from_bits(0x7f80_0001) => "7f800001",
        f32::from_bits(0xffc1_2345) => "ffc12345",
    }
}

#[test]
fn doubles_keep_every_bit() {
    exact! { f64:
        -0.0 => "80000000 00000000",
        0.1 => "3fb99999 9999999a",
        f64::INFINITY => "7ff00000 00000000",
        f64::NEG_INFINITY => "fff00000 00000000",
        5e-324 => "00000000 00000001",
        f64::from_bits(0x7ff0_0000_0000_0001) => "7ff00000 00000001",
        f64::from_bits(0xfff8_0000_dead_beef) => "fff80000 deadbeef",
    }
}

#[test]
fn quadruples() {
    known(Quadruple::from(1.0), "3fff0000 00000000 00000000 00000000");
    known(Quadruple::from(-2.5), "c0004000 00000000 00000000 00000000");
    known(Quadruple::from(-0.0), "80000000 00000000 00000000 00000000");
    known(Quadruple::from(f64::INFINITY), "7fff0000 00000000 00000000 00000000");
    known(Quadruple::from_bits(1), "00000000 00000000 00000000 00000001");
    known(Quadruple::from_bits(0x7fff << 112 | 7), "7fff0000 00000000 00000000 00000007");
}

#[test]
fn bulk_arrays_of_every_length_around_the_vector_width() {
    for count in [0, 1, 7, 8, 9, 17, 33, 70] {
        let words: Vec<u32> = (0..count).map(|n: u32| n.wrapping_mul(0x0102_0305)).collect();
        let digits: String = words.iter().map(|word| format!("{word:08x}")).collect();
        known(words, &format!("{count:08x}{digits}"));
    }
    for count in [0, 1, 7, 8, 9, 35] {
        let hypers: Vec<i64> = (0..count).map(|n: i64| n * -0x0102_0305_070b_0d11).collect();
        let digits: String = hypers.iter().map(|hyper| format!("{hyper:016x}")).collect();
        known(hypers, &format!("{count:08x}{digits}"));
    }
}
