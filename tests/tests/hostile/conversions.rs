//! Recursion and chains within types that travel as others.

#![allow(dead_code)]

use std::rc::Rc;

use xdr_core::{ErrorKind, Options, XdrDecode, XdrDecodeOwned};
use xdr_tests::{on_small_stack, words};

macro_rules! converted {
    ($name:ident, $wire:ty, $held:ty) => {
        #[derive(XdrDecode)]
        #[xdr(try_from = $wire)]
        struct $name($held);

        impl From<$wire> for $name {
            fn from(wire: $wire) -> Self {
                Self(wire.into())
            }
        }
    };
}

/// The most levels, each a word of 1, that `T` may have under a limit of 100.
fn deepest<T: XdrDecodeOwned>() -> usize {
    let fault = |levels: usize| {
        let bytes = words([vec![1; levels], vec![0; 2]].concat());
        Options::new().max_depth(100).from_xdr_prefix::<T>(&bytes).err()
    };
    assert!(matches!(fault(50_000).unwrap().kind(), ErrorKind::DepthLimit { .. }));
    (0..).take_while(|&levels| fault(levels).is_none()).last().unwrap()
}

#[test]
fn a_conversion_is_a_level_only_where_nothing_else_is() {
    converted!(Expr, Wire, Rc<Wire>);
    #[derive(XdrDecode)]
    enum Wire {
        Lit(u32),
        Neg(Expr),
    }

    converted!(Ping, Pong, Rc<Pong>);
    converted!(Pong, Option<Ping>, Option<Ping>);
    converted!(Before, Ping, Ping);

    converted!(Outer, Inner, Inner);
    converted!(Inner, Option<Box<Outer>>, Option<Box<Outer>>);

    on_small_stack(|| {
        let all = [deepest::<Expr>(), deepest::<Ping>(), deepest::<Before>(), deepest::<Outer>()];
        assert_eq!(all, [100; 4]);
        let error = Expr::from_xdr(&words(vec![1; 50_000])).err().unwrap();
        let is_deep = matches!(error.kind(), ErrorKind::DepthLimit { .. });
        assert!(is_deep || cfg!(target_arch = "s390x"), "{error}");
    });
}

#[test]
fn neither_names_nor_parameters_make_a_level() {
    macro_rules! ladder {
        ($wire:ident) => { assert!(Options::new().max_depth(0).from_xdr::<$wire>(&[0; 4]).is_ok()) };
        ($wire:ident $name:ident $($rest:ident)*) => {{
            converted!($name, $wire, $wire);
            ladder!($name $($rest)*)
        }};
    }

    // A filter of the names' hashes would find some of these in each other.
    ladder!(u32 A B C D E F G H);
    ladder!(u32 Aa Ab Ac Ad Ae Af Ag Ah);
    ladder!(u32 Id Key Name Path Handle Auth Header Message);

    #[derive(XdrDecode)]
    #[xdr(try_from = (T,))]
    struct Wrap<T>(T);

    impl<T> From<(T,)> for Wrap<T> {
        fn from((value,): (T,)) -> Self {
            Self(value)
        }
    }

    assert!(Options::new().max_depth(0).from_xdr::<Wrap<Wrap<Wrap<u32>>>>(&[0; 4]).is_ok());
}

#[test]
fn a_chain_that_a_conversion_or_a_module_has_made_is_freed_in_a_loop() {
    #[derive(XdrDecode)]
    struct Chain(Option<Box<Self>>);

    /// Only its name is that of a type without chains.
    #[derive(XdrDecode)]
    struct String(Chain);

    #[derive(XdrDecode)]
    struct Carried(#[xdr(with = xdr_tests::generated::calls::carrier)] Chain);

    converted!(Converted, Chain, Chain);
    converted!(Shared, Chain, Rc<Chain>);

    #[derive(XdrDecode)]
    struct Named(String, bool);

    fn fails<T: XdrDecodeOwned>() {
        let bytes = words([vec![1; 100_000], vec![0, 7]].concat());
        let error = Options::new().max_links(100_000).from_xdr::<T>(&bytes).err().unwrap();
        assert!(matches!(error.kind(), ErrorKind::InvalidBool { .. }), "{error}");
    }

    on_small_stack(|| {
        fails::<(Converted, bool)>();
        fails::<(Shared, bool)>();
        fails::<(Carried, bool)>();
        fails::<Named>();
    });
}
