//! Chains: structs whose last field is `Option<Box<Self>>`.
//!
//! They are read in a loop, but Rust drops them recursively, and a later failure may find the stack
//! deep already. So whatever holds finished values calls `__unlink` on them before it fails.

use alloc::boxed::Box;
use core::marker::PhantomData;
use core::mem::needs_drop;

use super::array::boxed;
use super::stack::with_room;
use crate::{Decoder, Error, XdrDecode};

/// Unlinks a finished field when it is dropped, which it is unless all later fields succeed.
#[derive(Debug)]
pub struct Unlinking<'a, 'de, T: XdrDecode<'de>>(&'a mut T, PhantomData<&'de ()>);

impl<'a, 'de, T: XdrDecode<'de>> Unlinking<'a, 'de, T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(field: &'a mut T) -> Self {
        Self(field, PhantomData)
    }
}

impl<'de, T: XdrDecode<'de>> Drop for Unlinking<'_, 'de, T> {
    #[inline]
    fn drop(&mut self) {
        if const { needs_drop::<T>() } {
            self.0.__unlink();
        }
    }
}

pub(crate) fn unlink_all<'de, T: XdrDecode<'de>>(items: &mut [T]) {
    if const { needs_drop::<T>() } {
        for item in items {
            item.__unlink();
        }
    }
}

/// Frees the links after `first`. `node` unlinks the other fields, and `next` finds the link.
pub fn unlink<T>(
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

impl<'de> Decoder<'de> {
    /// Reads a struct whose last field, at `path`, links to the next one. `node` reads the other
    /// fields, and `next` finds the link.
    pub(crate) fn linked<T: XdrDecode<'de>>(
        &mut self,
        path: &'static str,
        node: impl Fn(&mut Self) -> Result<T, Error>,
        next: impl Fn(&mut T) -> &mut Option<Box<T>>,
    ) -> Result<T, Error> {
        let mut result = node(self);
        if let Ok(first) = &mut result {
            if let Err(error) = self.chain(|decoder| decoder.links(first, path, node, next)) {
                first.__unlink();
                return Err(error);
            }
        }
        result
    }

    fn links<T>(
        &mut self,
        mut last: &mut T,
        path: &'static str,
        node: impl Fn(&mut Self) -> Result<T, Error>,
        next: impl Fn(&mut T) -> &mut Option<Box<T>>,
    ) -> Result<(), Error> {
        let decoder = self;
        for links in 1.. {
            let in_link = |error: Error| error.after_links(path, links);
            if !decoder.flag().map_err(in_link)? {
                break;
            }
            decoder.link(size_of::<T>()).map_err(in_link)?;
            let link = with_room!(any T, decoder, boxed(node(decoder))).map_err(in_link)?;
            last = next(last).insert(link);
        }
        Ok(())
    }
}
