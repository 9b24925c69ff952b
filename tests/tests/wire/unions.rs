use xdr_core::{XdrDecode, XdrEncode};
use xdr_tests::suite::{cannot_encode, known, refuses};

#[derive(Clone, Copy, Debug, PartialEq, XdrEncode, XdrDecode)]
enum Sparse {
    Lowest = i32::MIN as isize,
    Negative = -5,
    Next,
    Shifted = 1 << 2,
    Five,
    Highest = 0x7fff_ffff,
}

#[derive(Clone, Copy, Debug, PartialEq, XdrEncode, XdrDecode)]
enum Renumbered {
    #[xdr(discriminant = 20)]
    A,
    #[xdr(discriminant = 10)]
    B,
    #[xdr(discriminant = -30)]
    C,
}

#[derive(Clone, Copy, Debug, PartialEq, XdrEncode, XdrDecode)]
enum Open {
    Zero,
    One,
    #[xdr(default)]
    Unknown(i32),
}

#[test]
fn enums_follow_rusts_numbering() {
    use Sparse::*;
    known(
        [Lowest, Negative, Next, Shifted, Five, Highest],
        "80000000 fffffffb fffffffc 00000004 00000005 7fffffff",
    );
    refuses::<Sparse>("ffffffff", "Sparse: unknown discriminant -1 (at byte 0)");
}

#[test]
fn unsigned_switches() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    #[repr(u32)]
    enum ByRepr {
        Top = u32::MAX,
    }
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    #[xdr(switch = u32)]
    enum ByAttribute {
        #[xdr(discriminant = 1 << 31)]
        Half(bool),
    }

    known((ByRepr::Top, ByAttribute::Half(true)), "ffffffff 80000000 00000001");
    refuses::<ByRepr>("fffffffe", "ByRepr: unknown discriminant 4294967294 (at byte 0)");
}

#[test]
fn an_open_enum_keeps_unknown_values() {
    known([Open::One, Open::Unknown(-9)], "00000001 fffffff7");
    cannot_encode(
        (7, Open::Unknown(1)),
        ".1.Unknown: discriminant 1 does not belong to this arm (at byte 4)",
    );
}

#[test]
fn arms_take_the_wire_value_of_the_switchs_variant() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    #[xdr(switch = Renumbered)]
    enum Union {
        C,
        #[xdr(discriminant = Renumbered::A)]
        Renamed {
            x: u32,
            y: u64,
        },
        #[xdr(discriminant = 10)]
        ByNumber(String),
    }

    known(Union::C, "ffffffe2");
    known(Union::Renamed { x: 1, y: 2 }, "00000014 00000001 00000000 00000002");
    known(Union::ByNumber("a".into()), "0000000a 00000001 61000000");
}

#[test]
fn several_cases_and_a_default() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    #[xdr(switch = Sparse)]
    enum Union {
        Five,
        #[xdr(discriminant = [Sparse::Negative, Sparse::Next])]
        Below(Sparse, u32),
        #[xdr(default)]
        Other {
            kind: Sparse,
            flag: bool,
        },
    }

    known(Union::Below(Sparse::Negative, 1), "fffffffb 00000001");
    known(Union::Below(Sparse::Next, 1), "fffffffc 00000001");
    known(Union::Other { kind: Sparse::Shifted, flag: true }, "00000004 00000001");
    refuses::<Union>("00000063 00000001", "Union.Other.kind: unknown discriminant 99 (at byte 0)");
    cannot_encode(
        Union::Below(Sparse::Five, 1),
        "Union.Below: discriminant 5 does not belong to this arm (at byte 0)",
    );
    cannot_encode(
        Union::Other { kind: Sparse::Next, flag: true },
        "Union.Other: discriminant -4 does not belong to this arm (at byte 0)",
    );
}

#[test]
fn a_partial_union_refuses_members_without_an_arm() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    #[xdr(switch = Renumbered, partial)]
    enum Union {
        B(u32),
    }

    known(Union::B(1), "0000000a 00000001");
    refuses::<Union>("00000014", "Union: unknown discriminant 20 (at byte 0)");
}

#[test]
fn bool_switches() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    #[xdr(switch = bool)]
    enum ByName {
        True(u32),
        False,
    }
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    #[xdr(switch = bool)]
    enum WithDefault {
        #[xdr(discriminant = true)]
        Yes,
        #[xdr(default)]
        No(bool),
    }

    known([ByName::True(7), ByName::False], "00000001 00000007 00000000");
    known([WithDefault::Yes, WithDefault::No(false)], "00000001 00000000");
    refuses::<WithDefault>("00000002", "WithDefault.No: a bool must be 0 or 1, not 2 (at byte 0)");
}

#[test]
fn aliases_newtypes_and_open_enums_as_switches() {
    type Code = u32;
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    struct Procedure(Code);
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    struct Wrapped(Renumbered);
    const READ: Procedure = Procedure(6);
    const SMALL: u8 = 8;

    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    #[xdr(switch = Code)]
    enum ByAlias {
        A,
        B(u32),
    }
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    #[xdr(switch = Procedure)]
    enum ByNewtype {
        #[xdr(discriminant = READ)]
        Read,
        #[xdr(discriminant = [Procedure(7), SMALL, 9])]
        Write(Procedure),
    }
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    #[xdr(switch = Wrapped)]
    enum ByWrappedEnum {
        B,
        #[xdr(default)]
        Other(Wrapped),
    }
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    #[xdr(switch = Open)]
    enum ByOpen {
        #[xdr(discriminant = Open::One)]
        First,
        #[xdr(default)]
        Other(Open),
    }

    known([ByAlias::A, ByAlias::B(2)], "00000000 00000001 00000002");
    known([ByNewtype::Read, ByNewtype::Write(Procedure(8))], "00000006 00000008");
    known([ByWrappedEnum::B, ByWrappedEnum::Other(Wrapped(Renumbered::A))], "0000000a 00000014");
    known([ByOpen::First, ByOpen::Other(Open::Unknown(5))], "00000001 00000005");
}

#[test]
fn a_case_may_be_a_const_parameter() {
    #[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
    enum Tagged<const TAG: i32> {
        #[xdr(discriminant = TAG)]
        This(u32),
        #[xdr(discriminant = TAG + 1)]
        Next,
    }

    known((Tagged::<3>::This(1), Tagged::<8>::Next), "00000003 00000001 00000009");
}
