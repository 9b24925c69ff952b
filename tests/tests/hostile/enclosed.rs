//! Opaque data within opaque data.

use std::cell::Cell;

use xdr_core::{Decoder, Encoder, Error, ErrorKind, XdrDecode, XdrEncode};
use xdr_tests::counting::measure;
use xdr_tests::{on_small_stack, words};

#[derive(XdrEncode, XdrDecode)]
struct Onion(#[xdr(opaque, trailing)] Option<Box<Onion>>);

struct ByHand;

impl<'de> XdrDecode<'de> for ByHand {
    fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
        decoder.read_opaque(
            u32::MAX,
            |decoder, len| if len == 0 { Ok(Self) } else { Self::decode_from(decoder) },
        )
    }
}

fn layers(count: u32) -> Vec<u8> {
    words((0..count).rev().map(|within| 4 * within))
}

#[test]
fn the_limits_carry_on_within() {
    on_small_stack(|| {
        let bytes = layers(100_000);
        for error in [
            Onion::from_xdr(&bytes).err(),
            Onion::read_from(&mut &bytes[..]).err(),
            ByHand::from_xdr(&bytes).err(),
        ] {
            assert!(matches!(
                error.unwrap().kind(),
                ErrorKind::DepthLimit { .. } | ErrorKind::StackLimit { .. }
            ));
        }
        assert_eq!(Onion::from_xdr(&layers(150)).unwrap().to_xdr().unwrap(), layers(150));
    });
}

#[test]
fn it_allocates_nothing_of_its_own() {
    #[derive(XdrEncode, XdrDecode)]
    struct Within<T>(#[xdr(opaque, extensible)] T);

    let (bytes, mut out) = (words([12, 8, 4, 7]), [0; 16]);
    let long = words([4000; 1001]);
    let ((), usage) = measure(|| {
        Within::<u32>::read_from(&mut &long[..]).unwrap();
        let value = Within::<Within<&[u8]>>::from_xdr(&bytes).unwrap();
        value.encode(&mut &mut out[..]).unwrap();
        Within::<Within<u32>>::decode(&mut &bytes[..]).unwrap();
        Within::<Within<u32>>::read_from(&mut &bytes[..]).unwrap();
    });
    assert_eq!((usage.calls, &out[..]), (0, &bytes[..]));
}

#[test]
fn encoding_visits_the_innermost_value_a_few_times_at_any_depth() {
    struct Deep<'a>(u32, &'a Cell<u32>);

    impl XdrEncode for Deep<'_> {
        fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
            self.1.set(self.1.get() + u32::from(self.0 == 0));
            assert!(self.1.get() <= 4);
            match self.0 {
                0 => Ok(()),
                levels if levels % 2 == 0 => encoder.write(&Within(Self(levels - 1, self.1))),
                levels => encoder
                    .write_opaque(u32::MAX, |encoder| encoder.write(&Self(levels - 1, self.1))),
            }
        }
    }

    #[derive(XdrEncode)]
    struct Within<T>(#[xdr(opaque)] T);

    assert_eq!(Deep(100, &Cell::new(0)).to_xdr().unwrap(), layers(100));
    let (mut growing, mut room) = (Vec::new(), [0; 400]);
    Deep(100, &Cell::new(0)).encode(&mut growing).unwrap();
    let (_, usage) = measure(|| Deep(100, &Cell::new(3)).encode(&mut &mut room[..]).unwrap());
    assert_eq!((&growing[..], &room[..], usage.calls), (&layers(100)[..], &layers(100)[..], 0));
}
