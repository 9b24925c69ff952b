//! What `Decoder` and `Encoder` offer an impl by hand.

use xdr_core::{Decoder, Encoder, Error, XdrDecode, XdrEncode, XdrEnum};
use xdr_tests::suite::{cannot_encode, decodes, each_buf, known, refuses};
use xdr_tests::{hex, words};

/// Opaque data of one- and two-byte fields.
#[derive(Debug, PartialEq)]
struct Packed(u8, Vec<u16>);

impl XdrEncode for Packed {
    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        encoder.write_opaque(7, |encoder| {
            encoder.write_unpadded(&[self.0])?;
            self.1.iter().try_for_each(|short| encoder.write_unpadded(&short.to_be_bytes()))
        })
    }
}

impl<'de> XdrDecode<'de> for Packed {
    fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
        decoder.read_opaque(7, |decoder, _| {
            let mut packed = Self(decoder.read_unpadded(1)?[0], Vec::new());
            while !decoder.is_at_end()? {
                let mut short = [0; 2];
                decoder.read_unpadded_into(&mut short)?;
                packed.1.push(u16::from_be_bytes(short));
            }
            Ok(packed)
        })
    }
}

#[test]
fn opaque_data_in_unpadded_pieces() {
    known((Packed(1, vec![2, 3]), 9), "00000005 01000200 03000000 00000009");
    refuses::<Packed>(
        "00000002 01020000",
        "the value runs past its opaque data: 1 of 2 needed bytes are in it (at byte 5)",
    );
    cannot_encode(Packed(1, vec![0; 4]), "length 9 exceeds the maximum of 7 (at byte 0)");
}

#[test]
fn what_follows_unpadded_bytes_need_not_be_aligned() {
    #[derive(Debug, PartialEq)]
    struct Byte(u8);

    impl XdrEncode for Byte {
        fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
            encoder.write_unpadded(&[self.0])
        }
    }

    impl<'de> XdrDecode<'de> for Byte {
        fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
            Ok(Self(decoder.read_unpadded(1)?[0]))
        }
    }

    known(
        (Byte(1), vec![2_u32], Byte(3), String::from("a")),
        "01 00000001 00000002 03 00000001 61000000",
    );
}

#[test]
fn the_rest_can_be_passed_over() {
    #[derive(Debug)]
    struct Rest(usize);

    impl<'de> XdrDecode<'de> for Rest {
        fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
            decoder.skip_to_end().map(|()| Self(decoder.offset()))
        }
    }

    #[derive(Debug, XdrDecode)]
    struct Holder(#[xdr(opaque)] Rest);

    decodes(&hex("00000005 01020304 05000000"), |Holder(rest)| rest.0 == 9);
    each_buf(b"seven b", |buf| assert_eq!(Rest::decode(buf).unwrap().0, 7));
    assert_eq!(Rest::read_from(&mut &vec![0; 50_000][..]).unwrap().0, 50_000);
}

#[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrEnum)]
#[xdr(switch = u32)]
enum Arguments {
    #[xdr(discriminant = 0)]
    Null,
    #[xdr(discriminant = [1, 2])]
    Name(u32, String),
}

#[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrEnum)]
#[repr(u32)]
enum Plain {
    Only = 5,
}

/// A procedure number, a credential, and only then the procedure's arguments.
#[derive(Debug, PartialEq)]
struct Call<U>(u64, U);

macro_rules! call {
    ($($union:ty),*) => {$(
        impl XdrEncode for Call<$union> {
            fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
                encoder.write(&(self.1.discriminant(), self.0))?;
                encoder.write_arm(&self.1)
            }
        }

        impl<'de> XdrDecode<'de> for Call<$union> {
            fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
                let (procedure, credential) = decoder.read()?;
                Ok(Self(credential, decoder.read_arm(&procedure)?))
            }
        }
    )*};
}

call!(Arguments, Plain);

#[test]
fn a_discriminant_may_travel_apart_from_its_arm() {
    known(Call(7, Arguments::Null), "00000000 0000000000000007");
    known(Call(7, Arguments::Name(2, "a".into())), "00000002 0000000000000007 00000001 61000000");
    known(Call(7, Plain::Only), "00000005 0000000000000007");
    refuses::<Call<Arguments>>(
        "00000003 0000000000000007",
        "Arguments: unknown discriminant 3 (at byte 12)",
    );
    assert!(Call::<Plain>::from_xdr(&words([4, 0, 7])).is_err());
    cannot_encode(
        Call(7, Arguments::Name(0, String::new())),
        "Arguments.Name: discriminant 0 does not belong to this arm (at byte 12)",
    );
}

#[test]
fn containers_ask_an_impl_for_its_own_length() {
    struct Measured<'a>(Vec<Self>, &'a std::cell::Cell<u32>);

    impl XdrEncode for Measured<'_> {
        fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
            self.1.set(self.1.get() + 1);
            encoder.write(&(self.0.encoded_len() as u32, &self.0))
        }

        fn encoded_len(&self) -> usize {
            4 + self.0.encoded_len()
        }
    }

    let calls = &std::cell::Cell::new(0);
    let value = (0..24).fold(Vec::new(), |inner, _| vec![Measured(inner, calls)]);
    let expected = (0..24).rev().flat_map(|left| [1, 8 * left + 4]).chain([0]);
    assert_eq!((value.to_xdr().unwrap(), calls.get()), (words(expected), 24));
}
