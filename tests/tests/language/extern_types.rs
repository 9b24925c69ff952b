//! The check of an `extern` knows the lengths of every type that the library supplies.
//!
//! `ui-tests` has the warnings themselves. Each length here is added up from RFC 4506 or RFC 5531.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::ffi::CString;
use std::net::{Ipv4Addr, Ipv6Addr};
use std::num::NonZero;
use std::rc::Rc;
use std::sync::Arc;

use arrayvec::{ArrayString, ArrayVec};
use uuid::Uuid;
use xdr_core::__private::Outline::{self, Counted, Fixed, Varying};
use xdr_core::__private::OutlineOf;
use xdr_core::bytes::{Bytes, BytesMut};
use xdr_core::rpc::{Auth, AuthStatus, AuthSys, CallHeader, Header, ReplyHeader};
use xdr_core::{Quadruple, XdrDecode, XdrEncode, XdrString};
use xdr_tests::words;

#[derive(XdrEncode)]
struct Key(Uuid);

#[test]
fn each_supplied_type_passes_only_for_its_own_lengths() {
    const WRONG: [Outline; 3] = [Fixed(400), Varying(400), Counted(&Fixed(400))];

    macro_rules! check {
        ($($($ty:ty),* => $right:expr;)*) => {$($(
            let outline = OutlineOf::<$ty>::VALUE;
            assert!(!outline.differs_from($right), stringify!($ty));
            assert!(WRONG.into_iter().all(|wrong| outline.differs_from(wrong)), stringify!($ty));
        )*)*};
    }

    check! {
        () => Fixed(0);
        bool, u8, i16, i32, f32, NonZero<u16>, Ipv4Addr, AuthStatus => Fixed(4);
        u64, f64, NonZero<i64>, Box<u64>, Rc<u64>, Arc<u64> => Fixed(8);
        Quadruple, Ipv6Addr, Uuid, Key, Box<Uuid> => Fixed(16);
        [Uuid; 2], (Uuid, Uuid) => Fixed(32);
        String, XdrString, CString, Bytes, BytesMut, Cow<str>, &[u8] => Counted(&Fixed(1));
        ArrayString<4>, ArrayVec<u8, 4> => Counted(&Fixed(1));
        Option<Uuid>, Vec<Uuid>, VecDeque<Uuid>, ArrayVec<Uuid, 2> => Counted(&Fixed(16));
        Auth => Varying(8);
        AuthSys, ReplyHeader, Header => Varying(20);
        CallHeader => Varying(40);
    }
}

#[test]
fn only_the_contents_of_a_typedef_keep_its_bound() {
    mod whole {
        xdr_core::include_xdr!("specs/fields.x", extern(label = String));
    }
    mod contents {
        xdr_core::include_xdr!("specs/fields.x", extern(label.0 = String));
    }

    let bytes = words([4, 0x6162_6364]);
    assert_eq!(whole::Label::from_xdr(&bytes).unwrap(), "abcd");
    assert!(contents::Label::from_xdr(&bytes).is_err());
}
