//! Bitmap structs. The bytes follow RFC 7530's `fattr4`.

use xdr_core::bitmap::Bitmap;
use xdr_core::{Error, ErrorKind, XdrDecode, XdrEncode, XdrSpec, XdrView};
use xdr_tests::suite::{cannot_encode, decodes, known, refused, refuses};
use xdr_tests::{hex, words};

const MODE: u8 = 33;

#[derive(Clone, Debug, Default, PartialEq, XdrEncode, XdrDecode, XdrView, XdrSpec)]
#[xdr(bitmap)]
struct Attributes {
    #[xdr(bit = MODE + 3, max = 4)]
    owner: Option<String>,
    #[xdr(bit = MODE)]
    mode: Option<u32>,
    #[xdr(skip)]
    cache: u8,
    #[xdr(bit = 1 << 2)]
    size: Option<u64>,
}

fn all() -> Attributes {
    Attributes { owner: Some("me".into()), mode: Some(0o644), cache: 0, size: Some(7) }
}

const ALL: &str =
    "00000002 00000010 00000012  00000014 0000000000000007 000001a4 00000002 6d650000";

#[test]
fn the_values_follow_the_order_of_the_bits() {
    known(all(), ALL);
    known(Attributes::default(), "00000000 00000000");
    let size = Attributes { size: Some(7), ..Attributes::default() };
    decodes(&words([3, 16, 0, 0, 8, 0, 7]), |read: &Attributes| *read == size);
    known(size, "00000001 00000010 00000008 0000000000000007");
}

#[test]
fn a_wrong_mask_or_length_is_named() {
    let error = refused::<Attributes>(&words([2, 16, 6, 0]));
    assert!(matches!(error.kind(), ErrorKind::UnknownBit { bit: 34, .. }));
    assert_eq!(
        error.to_string(),
        "Attributes: bit 34 of the mask is set, but no field has it (at byte 8)"
    );
    refuses::<Attributes>(
        "00000001 00000010 00000004 00000000 00000007",
        "Attributes.size: the value runs past its opaque data: 4 of 8 needed bytes are in it (at byte 12)",
    );
    refuses::<Attributes>(
        "00000000 00000004 00000007",
        "Attributes: 4 bytes are left after the value (at byte 8)",
    );
    assert!(matches!(
        refused::<Attributes>(&words([u32::MAX, 0])).kind(),
        ErrorKind::ShortInput { .. }
    ));
    cannot_encode(
        Attributes { owner: Some("other".into()), ..all() },
        "Attributes.owner: length 5 exceeds the maximum of 4 (at byte 28)",
    );
}

#[test]
fn a_server_has_the_masks_and_keeps_what_was_asked_for() {
    let mut value = all();
    assert_eq!(Attributes::full_mask(), [16, 18]);
    value.retain(&[u32::MAX, 16, 1]);
    assert_eq!((value.mask(), &value), (vec![16, 16], &Attributes { mode: None, ..all() }));
    value.retain(&[16]);
    assert_eq!(value.mask(), [16]);
    value.retain(&[]);
    assert_eq!((value.mask(), value), (vec![], Attributes::default()));
}

#[test]
fn it_has_a_view_and_a_specification() -> Result<(), Error> {
    let (all, none) = (hex(ALL), words([0, 0]));
    let view = Attributes::view(&all)?;
    assert_eq!((view.owner()?, view.mode()?, view.size()?), (Some("me"), Some(0o644), Some(7)));
    assert_eq!(Attributes::view(&none)?.mode()?, None);

    let expected = "struct Attributes {
    unsigned int mask<>;
    /*
     * Bit 4 adds unsigned hyper size.
     * Bit 33 adds unsigned int mode.
     * Bit 36 adds String4 owner.
     */
    opaque values<>;
};

typedef string String4<4>;
";
    assert_eq!(Attributes::xdr_spec()?, expected);
    Ok(())
}

#[test]
fn a_bit_may_be_a_parameter_and_a_validator_sees_none() {
    fn is_there<T>(field: &Option<T>) -> Result<(), &'static str> {
        field.as_ref().map(drop).ok_or("it is required")
    }

    #[derive(Debug, PartialEq, XdrEncode, XdrDecode, XdrView)]
    #[xdr(bitmap)]
    struct One<T, const BIT: u32>(#[xdr(bit = BIT, validate = is_there)] Option<T>);

    known(One::<bool, 32>(Some(true)), "00000002 00000000 00000001 00000004 00000001");
    refuses::<One<bool, 0>>("00000000 00000000", "One: it is required (at byte 8)");
    cannot_encode(One::<bool, 0>(None), "One: it is required (at byte 8)");
}
