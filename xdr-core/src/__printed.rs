//! What the text of `include_xdr!` and `xdr gen` calls, beyond the derives.
//!
//! Users keep printed text, so nothing here may change. It is not for use by hand.

#![allow(missing_docs, missing_debug_implementations)]

use alloc::string::String;
use alloc::vec::Vec;

use bytes::Bytes;

pub use crate::__check_bytes as check_bytes;
use crate::__private::message::Message;
use crate::__private::{Encoding, Switch};
pub use crate::max_len::HasItems;
use crate::{XdrEncode, XdrString};

/// What a field's extern type may name without an import.
pub mod spare {
    pub use bytes::Bytes;
}

/// Refuses an extern type that would turn its arrays into opaque data.
#[track_caller]
pub const fn check_element<T: XdrEncode>(name: &str) {
    if T::__LAYOUT.byte {
        Message::new("the extern type ")
            .code(name)
            .text(" is an alias of `u8`, so its arrays would be opaque data; write `u8` itself in ")
            .text("`extern` for four bytes each, or add `format = 1` for opaque data")
            .fail();
    }
}

const SAME_OPTIONS: &str =
    "; give both sides the same files, `define`, `extern`, `bitmap`, `short_names` and `format`";

#[track_caller]
pub const fn check_constant(path: &str, theirs: i128, ours: i128) {
    if theirs != ours {
        Message::new("the imported ")
            .code(path)
            .text(" is ")
            .number(theirs)
            .text(", but here it is read as ")
            .number(ours)
            .text(SAME_OPTIONS)
            .fail();
    }
}

/// Each side gives a hash of its reading of a file, and whether its types have defaults and views.
#[track_caller]
pub const fn check_reading(module: &str, theirs: (u64, bool, bool), ours: (u64, bool, bool)) {
    let about = Message::new("the imported module ").code(module);
    if theirs.0 != ours.0 {
        about.text(" has other definitions than its files have here").text(SAME_OPTIONS).fail();
    } else if ours.1 && !theirs.1 {
        about.text(" lacks the defaults that these types need; give it `idiomatic` or `derive(Default)` too").fail();
    } else if ours.2 && !theirs.2 {
        about.text(" lacks the views that these types need; give it `views` too").fail();
    }
}

#[track_caller]
pub const fn check_open<T: Switch<Encoding>>(name: &str) {
    if !T::DOMAIN.open {
        Message::new("the imported enum ")
            .code(name)
            .text(" is closed; name it in `open` where it is generated")
            .fail();
    }
}

#[diagnostic::on_unimplemented(
    message = "an extern type is `{Self}` here, but `{Theirs}` in an imported module",
    note = "give both sides the same `extern`"
)]
pub trait SameExtern<Theirs> {}

#[diagnostic::do_not_recommend]
impl<T> SameExtern<T> for T {}

pub const fn check_extern<Ours: SameExtern<Theirs>, Theirs>() {}

pub fn cut<T>(mut items: Vec<T>, max: u32) -> Vec<T> {
    items.truncate(max as usize);
    items
}

pub fn cut_bytes(bytes: Vec<u8>, max: u32) -> Bytes {
    cut(bytes, max).into()
}

pub fn cut_string(bytes: Vec<u8>, max: u32) -> XdrString {
    cut(bytes, max).into()
}

pub fn cut_text(mut text: String, max: u32) -> String {
    while text.len() > max as usize {
        text.pop();
    }
    text
}

/// `discriminant`, unless its word is `listed`.
pub fn unlisted<T: XdrEncode>(discriminant: T, listed: &[u32], spare: T) -> T {
    let mut word = [0; 4];
    let is_valid = discriminant.encode(&mut &mut word[..]).is_ok();
    if is_valid && !listed.contains(&u32::from_be_bytes(word)) { discriminant } else { spare }
}
