//! Linked lists of boxes. A *chain* is a struct whose last field is `Option<Box<Self>>`.
//!
//! A chain is read in a loop, so its length costs no stack. But Rust drops it recursively. If decoding
//! fails later, deep in the stack, dropping the chain could overflow that. So all code that holds
//! finished values calls `__unlink` on them before it returns an error, which frees their chains in a
//! loop.

use alloc::boxed::Box;
use core::marker::PhantomData;
use core::mem::needs_drop;
use core::ops::DerefMut;

use super::stack::with_room;
use super::wrapper::moved_to;
use super::{ByImpl, Reading};
use crate::error::Done;
use crate::{Decoder, Error, ErrorKind, XdrDecode};

/// A guard that frees the chains in a finished field if a later field fails. On success it is
/// forgotten.
#[derive(Debug)]
pub struct Unlinking<'a, 'de, T, R: Reading<'de, T> = ByImpl>(
    pub &'a mut T,
    pub(crate) PhantomData<(&'de (), R)>,
);

impl<'de, T, R: Reading<'de, T>> Drop for Unlinking<'_, 'de, T, R> {
    #[inline]
    fn drop(&mut self) {
        if const { needs_drop::<T>() } {
            R::unlink(self.0);
        }
    }
}

pub(crate) fn unlink_all<'de, R: Reading<'de, T>, T>(
    items: impl IntoIterator<Item: DerefMut<Target = T>>,
) {
    if const { needs_drop::<T>() } {
        for mut item in items {
            R::unlink(&mut item);
        }
    }
}

/// Returns `result`, unless `judge` refuses its value. Then `unlink` frees the chains in that value.
///
/// This is a separate function because a debug build copies the value at each move. Here those copies
/// lie in a frame that ends before any recursion.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn judged<T>(
    mut result: Result<T, Error>,
    judge: impl FnOnce(&T) -> Done,
    unlink: impl FnOnce(&mut T),
) -> Result<T, Error> {
    if let Ok(value) = &mut result {
        judge(value).inspect_err(|_| unlink(value))?;
    }
    result
}

/// Frees the links after `first`. `node` unlinks the other fields, and `next` finds the link.
pub fn unlink_chain<T>(
    first: &mut T,
    node: impl Fn(&mut T),
    next: impl Fn(&mut T) -> &mut Option<Box<T>>,
) {
    node(first);
    let mut rest = next(first).take();
    while let Some(mut link) = rest {
        node(&mut link);
        rest = next(&mut link).take();
    }
}

/// Reads a struct whose last field, at `path`, links to the next one. `node` reads the other
/// fields, and `next` finds the link.
#[allow(clippy::missing_errors_doc)]
pub fn read_chain<'de, T: XdrDecode<'de>>(
    decoder: &mut Decoder<'de>,
    path: &'static str,
    node: impl Fn(&mut Decoder<'de>) -> Result<T, Error>,
    next: impl Fn(&mut T) -> &mut Option<Box<T>>,
) -> Result<T, Error> {
    let mut result = node(decoder);
    if let Ok(first) = &mut result {
        let mut last: Option<&mut T> = Some(&mut *first);
        let read = |decoder: &mut Decoder<'de>| {
            let link: Box<T> = with_room!(T, decoder, moved_to(node(decoder)))?;
            last = last.take().map(|last| &mut **next(last).insert(link));
            Ok(())
        };
        if let Err(error) = decoder.links(path, size_of::<T>(), read) {
            first.__unlink();
            return Err(error);
        }
    }
    result
}

impl Decoder<'_> {
    /// Runs `read` on each further node of a chain, which takes `size` bytes on the heap.
    pub(crate) fn links(
        &mut self,
        path: &'static str,
        size: usize,
        mut read: impl FnMut(&mut Self) -> Done,
    ) -> Done {
        let before = self.usage.links;
        let mut links = 1;
        let mut result = self.link(size);
        while let Ok(true) = result {
            result = read(self).and_then(|()| {
                links += 1;
                self.link(size)
            });
        }
        self.usage.links = before;
        result.map(drop).map_err(|error| error.after_links(path, links))
    }

    /// Reads whether a chain has another node. If so, it counts that against the limits on links and
    /// memory.
    fn link(&mut self, size: usize) -> Result<bool, Error> {
        let limit = self.options.max_links;
        if !self.fixed::<bool>()? {
            return Ok(false);
        } else if self.usage.links >= limit {
            return Err(Error::new(ErrorKind::LinkLimit { limit }, self.last_word()));
        }
        self.usage.links += 1;
        self.charge(size).map(|()| true)
    }
}
