//! A decode that fails frees its finished chains without recursing, wherever they lie.

use std::rc::Rc;
use std::sync::Arc;

use xdr_core::{ErrorKind, Options, XdrDecode, XdrDecodeOwned};
use xdr_tests::counting::measure;
use xdr_tests::{on_small_stack, words};

#[derive(XdrDecode)]
struct Entry(Option<Box<Entry>>);

/// Far more than a recursive drop survives, in any build.
const LINKS: usize = 100_000;
const OPTIONS: Options = Options::new().max_links(LINKS as u32);

fn chain() -> Vec<u32> {
    [vec![1; LINKS], vec![0]].concat()
}

/// Checks that `T` fails on a chain between `before` and `after`, and frees everything.
#[track_caller]
fn fails<T: XdrDecodeOwned>(before: &[u32], after: &[u32]) {
    let bytes = words([before, &chain(), after].concat());
    on_small_stack(move || {
        let (offset, usage) = measure(|| OPTIONS.from_xdr::<T>(&bytes).err().unwrap().offset());
        assert!(offset > 4 * LINKS && usage.live == 0, "{offset} {usage:?}");
    });
}

#[test]
fn in_every_container() {
    #[derive(XdrDecode)]
    #[allow(dead_code)]
    struct Pair<T>(T, u32);

    #[derive(XdrDecode)]
    #[allow(dead_code)]
    enum Union {
        One(Entry),
        Two { entry: Entry, name: String, flag: bool },
        None,
    }

    #[derive(XdrDecode)]
    #[allow(dead_code)]
    struct List(#[xdr(list, max = 1)] Vec<Entry>);

    #[derive(XdrDecode)]
    struct Outer(Entry, Option<Box<Self>>);

    #[derive(XdrDecode)]
    #[allow(dead_code)]
    struct Within(#[xdr(opaque)] Entry);

    #[derive(XdrDecode)]
    #[allow(dead_code)]
    struct Refused(#[xdr(validate = refuse)] Entry);

    fn refuse(_: &Entry) -> Result<(), &'static str> {
        Err("refused")
    }

    fails::<Within>(&[4 * LINKS as u32 + 8], &[7]);
    fails::<(Vec<u32>, Refused)>(&[vec![LINKS as u32], vec![0; LINKS]].concat(), &[]);
    fails::<Pair<std::collections::VecDeque<Entry>>>(&[1], &[]);
    fails::<Entry>(&[], &[7]);
    fails::<Pair<Entry>>(&[], &[]);
    fails::<Pair<Pair<Option<Box<Entry>>>>>(&[1], &[7]);
    fails::<Pair<(u32, Entry)>>(&[7], &[]);
    fails::<(Entry, u32, bool)>(&[], &[7, 7]);
    fails::<Pair<Union>>(&[0], &[]);
    fails::<Union>(&[1], &[0, 7]);
    fails::<Vec<Entry>>(&[2], &[7]);
    fails::<[Entry; 2]>(&[], &[7]);
    fails::<Pair<[Vec<Entry>; 1]>>(&[1], &[]);
    fails::<Pair<Rc<Entry>>>(&[], &[]);
    fails::<Pair<Arc<[Entry]>>>(&[1], &[]);
    fails::<List>(&[1], &[]);
    fails::<List>(&[1], &[1]);
    fails::<Pair<List>>(&[1], &[0]);
    fails::<Outer>(&[], &[1]);
    fails::<Pair<Outer>>(&[], &[0]);
}

#[test]
fn at_every_depth() {
    #[derive(XdrDecode)]
    #[allow(dead_code)]
    struct Dir {
        handle: [u8; 512],
        entries: Option<Box<Entry>>,
        subdirs: Vec<Dir>,
    }

    on_small_stack(|| {
        let mut cut = 0;
        for depth in (0..500).step_by(20) {
            let level = [vec![0; 129], vec![1]].concat();
            let bytes =
                words([level.repeat(depth), vec![0; 128], vec![1; 10_001], vec![0]].concat());
            let error = Dir::from_xdr(&bytes).err().unwrap();
            cut += usize::from(matches!(error.kind(), ErrorKind::ShortInput { .. }));
        }
        assert!(cut >= 10, "{cut}");
    });
}

#[test]
#[cfg_attr(target_arch = "s390x", ignore = "its frames are larger, as the manual says")]
fn half_the_links_can_be_dropped_on_half_the_stack() {
    let bytes = words([vec![1; 5_000], vec![0]].concat());
    let decode = move || {
        Options::new().max_stack(512 << 10).max_links(5_000).from_xdr::<Entry>(&bytes).is_ok()
    };
    assert!(std::thread::Builder::new().stack_size(1 << 20).spawn(decode).unwrap().join().unwrap());
}
