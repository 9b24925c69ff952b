//! Collects mistakes, so that all of them are reported at once.

use std::fmt::Display;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};

#[derive(Default)]
pub struct Errors {
    errors: Vec<syn::Error>,
    warnings: TokenStream,
}

impl Errors {
    pub fn at(&mut self, tokens: impl ToTokens, message: impl Display) {
        self.errors.push(syn::Error::new_spanned(tokens, message));
    }

    pub fn push(&mut self, error: syn::Error) {
        self.errors.push(error);
    }

    pub fn warn(&mut self, span: Span, message: &str) {
        self.warnings.extend(warning(span, message));
    }

    /// Whether there is no error. Warnings do not count.
    pub fn is_empty(&self) -> bool {
        self.errors.is_empty()
    }

    /// Runs `read`, and says whether it found no mistake.
    pub fn watch<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> (T, bool) {
        let before = self.errors.len();
        let value = read(self);
        (value, self.errors.len() == before)
    }
}

impl ToTokens for Errors {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.errors.iter().map(syn::Error::to_compile_error));
        self.warnings.to_tokens(tokens);
    }
}

/// An item that makes the compiler print `message` as a warning at `span`.
///
/// Using a deprecated item is the one stable way to warn. It stays a warning under
/// `#![deny(warnings)]`, so that a program which built without it keeps building.
pub fn warning(span: Span, message: &str) -> TokenStream {
    quote_spanned! {span=>
        #[warn(warnings, deprecated)]
        const _: () = {
            #[deprecated(note = #message)]
            const fn xdr_warning() {}
            xdr_warning()
        };
    }
}
