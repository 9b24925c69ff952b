//! `#[derive(XdrEnum)]`.

use xdr_core::{ErrorKind, XdrDecode, XdrEncode, XdrEnum};

#[derive(Clone, Copy, Debug, PartialEq, XdrEncode, XdrDecode, XdrEnum)]
enum Status {
    #[xdr(name = "NFS3_OK")]
    Ok = 0,
    #[xdr(name = "NFS3ERR_NOENT")]
    Noent = 2,
    Error = -1,
}

#[derive(Debug, PartialEq, XdrEnum)]
#[repr(u32)]
enum Open {
    Top = 0x8000_0000,
    #[xdr(default)]
    Other(u32),
}

#[test]
fn an_enum_converts_to_and_from_its_number() {
    assert_eq!(Status::VARIANTS, [Status::Ok, Status::Noent, Status::Error]);
    assert_eq!(
        Status::VARIANTS.iter().map(|&status| i32::from(status)).collect::<Vec<_>>(),
        [0, 2, -1]
    );
    assert_eq!(Status::try_from(2).unwrap(), Status::Noent);
    assert_eq!(Status::try_from(-7).unwrap_err().to_string(), "Status: unknown discriminant -7");

    assert_eq!(Open::VARIANTS, [Open::Top]);
    assert_eq!(
        [1 << 31, 7].map(|number| Open::try_from(number).unwrap()),
        [Open::Top, Open::Other(7)]
    );
    assert_eq!([Open::Top, Open::Other(7)].map(u32::from), [1 << 31, 7]);
}

#[test]
fn and_to_and_from_its_name() {
    assert_eq!(
        format!("{}|{:>6}|{}|{}", Status::Noent, Status::Error, Open::Top, Open::Other(u32::MAX)),
        "NFS3ERR_NOENT| Error|Top|4294967295"
    );
    assert_eq!("NFS3_OK".parse::<Status>().unwrap(), Status::Ok);
    assert_eq!("4294967295".parse::<Open>().unwrap(), Open::Other(u32::MAX));
    assert_eq!(
        "Ok".parse::<Status>().unwrap_err().to_string(),
        "Status: no member is named \"Ok\""
    );
    for text in ["-1", "4294967296", ""] {
        assert!(matches!(text.parse::<Open>().unwrap_err().kind(), ErrorKind::UnknownName { .. }));
    }
}

#[test]
#[allow(dead_code)]
fn a_union_tells_its_discriminant() {
    #[derive(XdrEncode, XdrDecode)]
    struct Code(u32);

    #[derive(XdrEncode, XdrEnum)]
    #[xdr(switch = Status)]
    enum Reply<T> {
        Ok(T),
        #[xdr(default)]
        Failed {
            status: Status,
            why: String,
        },
    }

    #[derive(XdrDecode, XdrEnum)]
    #[xdr(switch = bool)]
    enum Maybe {
        False,
        True(u32),
    }

    #[derive(XdrEnum)]
    #[xdr(switch = Code)]
    enum Coded {
        #[xdr(discriminant = 1 | 2)]
        Three(usize),
        #[xdr(discriminant = [1, 2])]
        Either(Code),
    }

    assert_eq!(Reply::Ok(1_usize).discriminant(), Status::Ok);
    assert_eq!(
        Reply::<()>::Failed { status: Status::Error, why: String::new() }.discriminant(),
        Status::Error
    );
    assert!(Maybe::True(0).discriminant() && !Maybe::False.discriminant());
    assert_eq!(
        [Coded::Three(0), Coded::Either(Code(2))].map(|coded| coded.discriminant().0),
        [3, 2]
    );
}
