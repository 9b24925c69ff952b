//! IEEE 754 binary128, as far as carrying it and converting it.

use core::fmt;

/// XDR's `quadruple`: an IEEE 754 binary128 number.
///
/// It has no arithmetic. Equality compares bits, so a NaN equals itself and the two zeros differ.
///
/// ```
/// use xdr_core::Quadruple;
///
/// let half = Quadruple::from(0.5);
/// assert_eq!(half.to_bits(), 0x3ffe << 112);
/// assert_eq!(half.to_f64(), 0.5);
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Quadruple(u128);

const FRACTION_BITS: u32 = 112;
const MAX_EXPONENT: u32 = 0x7fff;
const DOUBLE_FRACTION_BITS: u32 = 52;
const DOUBLE_MAX_EXPONENT: u32 = 0x7ff;
/// How much longer the fraction is than a double's.
const EXTRA_BITS: u32 = FRACTION_BITS - DOUBLE_FRACTION_BITS;
/// How much larger the exponent's bias is than a double's.
const EXTRA_BIAS: u32 = 16383 - 1023;

impl Quadruple {
    /// The number with these bits: the sign, 15 of exponent and 112 of fraction.
    pub const fn from_bits(bits: u128) -> Self {
        Self(bits)
    }

    /// The number's bits.
    pub const fn to_bits(self) -> u128 {
        self.0
    }

    /// The nearest `f64`, with ties to even and overflow to infinity.
    ///
    /// A NaN keeps its sign and the top 52 bits of its fraction.
    pub fn to_f64(self) -> f64 {
        let sign = ((self.0 >> 127) as u64) << 63;
        let exponent = (self.0 >> FRACTION_BITS) as u32 & MAX_EXPONENT;
        let fraction = self.0 & ((1 << FRACTION_BITS) - 1);
        let infinity = f64::INFINITY.to_bits();

        let magnitude = if exponent == MAX_EXPONENT && fraction != 0 {
            match (fraction >> EXTRA_BITS) as u64 {
                0 => infinity | 1 << (DOUBLE_FRACTION_BITS - 1),
                payload => infinity | payload,
            }
        } else if exponent >= EXTRA_BIAS + DOUBLE_MAX_EXPONENT {
            infinity
        } else if exponent > EXTRA_BIAS {
            // A carry out of the fraction raises the exponent, up to infinity, as it should.
            round_off(u128::from(exponent - EXTRA_BIAS) << FRACTION_BITS | fraction, EXTRA_BITS)
        } else {
            round_off(1 << FRACTION_BITS | fraction, EXTRA_BITS + 1 + EXTRA_BIAS - exponent)
        };
        f64::from_bits(sign | magnitude)
    }
}

/// Drops the low `count` bits, rounding to nearest even.
fn round_off(bits: u128, count: u32) -> u64 {
    let Some(kept) = bits.checked_shr(count) else { return 0 };
    let dropped = bits - (kept << count);
    let half = 1 << (count - 1);
    kept as u64 + u64::from(dropped > half || (dropped == half && kept % 2 == 1))
}

/// Exact for every `f64`, NaN payloads included.
impl From<f64> for Quadruple {
    fn from(number: f64) -> Self {
        let bits = number.to_bits();
        let sign = u128::from(bits >> 63) << 127;
        let exponent = (bits >> DOUBLE_FRACTION_BITS) as u32 & DOUBLE_MAX_EXPONENT;
        let fraction = u128::from(bits & ((1 << DOUBLE_FRACTION_BITS) - 1)) << EXTRA_BITS;

        let (exponent, fraction) = match exponent {
            0 if fraction == 0 => (0, 0),
            0 => {
                // A subnormal double is a normal quadruple: its leading 1 becomes implicit.
                let shift = FRACTION_BITS - fraction.ilog2();
                (EXTRA_BIAS + 1 - shift, (fraction << shift) - (1 << FRACTION_BITS))
            }
            DOUBLE_MAX_EXPONENT => (MAX_EXPONENT, fraction),
            _ => (exponent + EXTRA_BIAS, fraction),
        };
        Self(sign | u128::from(exponent) << FRACTION_BITS | fraction)
    }
}

impl fmt::Debug for Quadruple {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Quadruple({:#034x}, about {:?})", self.0, self.to_f64())
    }
}
