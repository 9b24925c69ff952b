//! Conversions against LLVM's software floating point.

use rustc_apfloat::ieee::{Double, Quad};
use rustc_apfloat::{Float, FloatConvert};
use xdr_core::Quadruple;
use xdr_tests::Random;

#[test]
fn widening_is_exact() {
    let mut random = Random::new(1);
    for exponent in 0..0x800_u64 {
        let subnormal = random.bits() >> 12 >> (exponent % 52);
        let edges = [0, 1, (1 << 52) - 1, random.bits() >> 12].map(|f| exponent << 52 | f);
        for bits in edges.into_iter().chain([subnormal]).flat_map(|bits| [bits, bits | 1 << 63]) {
            let ours = Quadruple::from(f64::from_bits(bits));
            assert_eq!(ours.to_f64().to_bits(), bits);
            let double = Double::from_bits(bits.into());
            let oracle: Quad = double.convert(&mut false).value;
            // The oracle makes a signalling NaN quiet; we keep it.
            let quiet = u128::from(double.is_signaling()) << 111;
            assert_eq!(ours.to_bits() | quiet, oracle.to_bits(), "{bits:#x}");
        }
    }
}

#[test]
fn narrowing_rounds_to_nearest_even() {
    let mut random = Random::new(2);
    let all = (1_u128 << 112) - 1;
    for exponent in (15_200..17_500).chain([0, 1, 0x7ffe, 0x7fff]) {
        let noise = (u128::from(random.bits()) << 64 | u128::from(random.bits())) & all;
        let ties = (59..112).flat_map(|bit| {
            let tie = (noise >> bit | 1) << bit;
            [tie - 1, tie, tie + 1]
        });
        for fraction in ties.chain([0, 1, all, noise]) {
            let bits = (noise & 1) << 127 | exponent << 112 | fraction;
            let quad = Quad::from_bits(bits);
            let oracle: Double = quad.convert(&mut false).value;
            let ours = Quadruple::from_bits(bits).to_f64();
            assert_eq!(ours.is_nan(), oracle.is_nan(), "{bits:#x}");
            let quiet = u64::from(quad.is_signaling()) << 51;
            assert_eq!(u128::from(ours.to_bits() | quiet), oracle.to_bits(), "{bits:#x}");
        }
    }
}
