//! Writes a struct whose last field is `Option<Box<Self>>` in a loop, so that a long list cannot
//! overflow the stack. In both functions `node` handles the other fields, and `next` finds that last
//! one.

use alloc::boxed::Box;

use crate::Encoder;
use crate::error::{Done, Path};

/// Writes a struct whose last field, at `path`, links to the next one.
#[allow(clippy::missing_errors_doc)]
pub fn write_chain<T>(
    first: &T,
    encoder: &mut Encoder<'_>,
    path: Path,
    node: impl Fn(&T, &mut Encoder<'_>) -> Done,
    next: impl Fn(&T) -> &Option<Box<T>>,
) -> Done {
    let nodes = core::iter::successors(Some(first), |last| next(last).as_deref());
    for (links, current) in nodes.enumerate() {
        node(current, encoder).map_err(|error| error.after_links(path, links))?;
        encoder.word(next(current).is_some().into())?;
    }
    Ok(())
}

/// Where that ends if it starts at `offset`.
pub fn chain_end<T>(
    first: &T,
    offset: usize,
    node: impl Fn(&T, usize) -> usize,
    next: impl Fn(&T) -> &Option<Box<T>>,
) -> usize {
    core::iter::successors(Some(first), |last| next(last).as_deref())
        .fold(offset, |len, current| node(current, len).saturating_add(4))
}
