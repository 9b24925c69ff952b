//! `owned` keeps to the limits that every other type has.

#![allow(dead_code)]

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use xdr_core::{ErrorKind, Options, XdrDecode, XdrDecodeOwned};
use xdr_tests::counting::measure;
use xdr_tests::{on_small_stack, words};

macro_rules! owned {
    ($($name:ident: $ty:ty),*) => {$(
        #[derive(XdrDecode)]
        #[xdr(owned)]
        struct $name<'a>(Cow<'a, str>, $ty);
    )*};
}

#[test]
fn huge_arrays_are_built_on_the_heap() {
    owned!(
        Points: Box<[(f64, f64); 65536]>,
        Names: Rc<[Cow<'a, str>; 100_000]>,
        Pairs: Option<Arc<[(u32, Cow<'a, [u8]>); 100_000]>>,
        Rows: Vec<[Cow<'a, str>; 100_000]>
    );

    fn reads<T: XdrDecodeOwned>(prefix: &[u32], len: usize) {
        let bytes = [words([0]), words(prefix.iter().copied()), vec![0; len]].concat();
        assert!(T::from_xdr(&bytes).is_ok() && T::read_from(&mut &bytes[..]).is_ok());
    }

    on_small_stack(|| {
        reads::<Points>(&[], 1 << 20);
        reads::<Names>(&[], 400_000);
        reads::<Pairs>(&[1], 800_000);
        reads::<Rows>(&[2], 800_000);
    });
}

#[test]
fn memory_stays_within_the_budget() {
    type Part<'a> = Option<Cow<'a, str>>;
    owned!(
        Shared: Arc<[Option<(Cow<'a, str>, [u8; 1000])>]>,
        Boxed: Box<[Option<(Part<'a>, [u8; 1000])>]>
    );

    let bytes = words([vec![0, 66_000], vec![0; 66_000]].concat());
    let budget = (64 << 20) + 32 * bytes.len() as isize;
    let (result, usage) = measure(|| Shared::from_xdr(&bytes).map(drop));
    assert!(matches!(result.unwrap_err().kind(), ErrorKind::AllocLimit { .. }));
    assert!(usage.peak <= budget, "{usage:?}");

    let (result, usage) = measure(|| Boxed::from_xdr(&bytes).map(drop));
    assert!(result.is_ok() && usage.peak <= budget && usage.calls == 1, "{usage:?}");
}

#[test]
fn a_chain_beside_a_cow_is_freed_in_a_loop() {
    #[derive(XdrDecode)]
    struct Chain(Option<Box<Self>>);

    owned!(Pairs: Vec<Box<(Chain, Cow<'a, str>)>>);

    on_small_stack(|| {
        for rest in [vec![0, 7], vec![0, 0, 7]] {
            let bytes = words([vec![0, 2], vec![1; 100_000], rest].concat());
            assert!(Options::new().max_links(100_000).from_xdr::<Pairs>(&bytes).is_err());
        }
    });
}
