//! Types that are fixed on the wire, and whose skipped fields are large or may panic.

#![allow(dead_code, clippy::large_enum_variant)]

use std::cell::Cell;
use std::panic::{catch_unwind, resume_unwind};

use xdr_core::{ErrorKind, XdrDecode, XdrView};
use xdr_tests::counting::measure;
use xdr_tests::{on_small_stack, words};

struct Ballast([u8; 65_000]);

impl Default for Ballast {
    fn default() -> Self {
        Self([0; 65_000])
    }
}

#[derive(XdrDecode, XdrView)]
struct Heavy(u32, #[xdr(skip)] Ballast);

#[derive(XdrDecode, XdrView)]
struct Around<T>(u32, T);

#[derive(XdrDecode, XdrView)]
enum Deep<T> {
    Leaf(T),
    More(Box<Self>, [u8; 1900]),
}

fn at_every_depth<T: for<'a> XdrView<'a>>(leaf: &[u32]) {
    let (mut values, mut refusals) = (0, 0);
    for levels in 0..500 {
        let bytes =
            [words([&vec![1; levels][..], &[0], leaf].concat()), vec![0; 1900 * levels]].concat();
        for result in [Deep::<T>::from_xdr(&bytes).map(drop), Deep::<T>::check_xdr(&bytes)] {
            match result {
                Ok(()) => values += 1,
                Err(error) if matches!(error.kind(), ErrorKind::StackLimit { .. }) => refusals += 1,
                Err(error) => panic!("{error}"),
            }
        }
    }
    assert!(values > 20 && refusals > 20, "{values} values and {refusals} refusals");
}

#[test]
fn no_depth_overflows_the_stack() {
    on_small_stack(|| {
        at_every_depth::<Vec<Heavy>>(&[8; 9]);
        at_every_depth::<Box<[Heavy; 8]>>(&[8; 8]);
        at_every_depth::<Box<Around<(Around<[Around<Heavy>; 1]>, u32)>>>(&[8; 5]);
    });
}

#[test]
fn a_default_that_panics_leaks_nothing() {
    thread_local!(static MADE: Cell<u32> = const { Cell::new(0) });

    struct Fussy(Box<u64>);

    impl Default for Fussy {
        fn default() -> Self {
            if MADE.replace(MADE.get() + 1) == 12 {
                resume_unwind(Box::new(()));
            }
            Self(Box::new(0))
        }
    }

    #[derive(XdrDecode)]
    struct Element(u32, #[xdr(skip)] Fussy);

    let bytes = words([20; 21]);
    let (has_panicked, usage) =
        measure(|| catch_unwind(|| Vec::<Element>::from_xdr(&bytes)).is_err());
    assert!(has_panicked && usage.live == 0, "{usage:?}");
}
