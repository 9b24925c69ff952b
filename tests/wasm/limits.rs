//! Hostile input under the default limits, on the 1 MiB stack of WebAssembly. `tests/scripts/wasm.sh` runs it.

#![allow(dead_code)]

use std::rc::Rc;

use xdr_core::{Error, ErrorKind, XdrDecode, XdrView};

#[derive(XdrDecode, XdrView)]
enum Big<const N: usize> {
    Leaf,
    Node(Box<Self>),
    Page([u8; N]),
}

#[derive(XdrDecode, XdrView)]
struct Tree<const N: usize>(Vec<Self>, [u8; N]);

#[derive(XdrDecode, XdrView)]
struct Listed<const N: usize>(#[xdr(list)] Vec<(Rc<Self>, [u8; N])>);

#[derive(XdrDecode, XdrView)]
struct Chain(u32, Option<Box<Self>>);

/// Reads so many words of 1, each of which is one more level or link, and then zeros.
fn nest<T: for<'a> XdrView<'a>>(ones: u32) -> [Result<(), Error>; 3] {
    let mut bytes: Vec<u8> = (0..ones).flat_map(|_| 1_u32.to_be_bytes()).collect();
    bytes.resize(bytes.len() + (8 << 20), 0);
    [
        T::from_xdr_prefix(&bytes).map(drop),
        T::read_from(&mut &bytes[..]).map(drop),
        T::check_xdr(&bytes),
    ]
}

macro_rules! shapes {
    ($($size:literal)*) => {
        &[nest::<Chain>, $(nest::<Big<$size>>, nest::<Tree<$size>>, nest::<Listed<$size>>),*]
    };
}

const SHAPES: &[fn(u32) -> [Result<(), Error>; 3]] = shapes!(0 300 1500 2040 8192 20_000 63_000);

#[unsafe(no_mangle)]
extern "C" fn shapes() -> usize {
    SHAPES.len()
}

/// Whether the shape decodes. It traps on any error but a limit's.
#[unsafe(no_mangle)]
extern "C" fn decodes(shape: usize, ones: u32) -> bool {
    let results = SHAPES[shape](ones);
    for error in results.iter().filter_map(|result| result.as_ref().err()) {
        use ErrorKind::*;
        assert!(matches!(
            error.kind(),
            StackLimit { .. }
                | DepthLimit { .. }
                | LinkLimit { .. }
                | TrailingBytes { .. }
                | ShortInput { .. }
        ));
    }
    results[0].is_ok()
}
