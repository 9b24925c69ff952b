//! What an attribute or a Rust type adds that the XDR language cannot say.
//!
//! A snapshot keeps each such *layer* as it is. The export has the nearest thing that the language can say, and
//! a comment.

#![allow(missing_docs, missing_debug_implementations)]

use alloc::format;
use alloc::string::String;

use super::Builder;
use super::model::{Body, Declaration, Exact, Shape};
use crate::form::{Describe, FieldForm};
use crate::{Error, ErrorKind};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layer {
    Opaque {
        max: Option<u32>,
        extensible: bool,
    },
    /// A linked list of what is within, with at most this many items.
    List(Option<u32>),
    Trailing,
    /// These two have the text of their expression.
    When(&'static str),
    Count(&'static str),
    Rest,
    /// The key of an attribute that runs the user's code, and the path that it names.
    Calls(&'static str, &'static str),
    /// Values that the type refuses.
    NonZero,
    Utf8,
    NoNul,
}

/// The form that `XdrSpec` has for a field's attribute.
pub struct Layered<F> {
    pub inner: F,
    pub layer: Layer,
}

impl<F> FieldForm for Layered<F> {
    type Value = ();
}

impl<F: Describe> Describe for Layered<F> {
    fn describe(&self, builder: &mut Builder) -> Result<Declaration, Error> {
        let attribute: &str = match self.layer {
            Layer::When(_) if !builder.is_exact => "when",
            Layer::Count(_) if !builder.is_exact => "count",
            Layer::Rest if !builder.is_exact => "rest",
            layer => return self.inner.describe(builder).map(|inner| builder.wrap(layer, inner)),
        };
        Err(Error::new(ErrorKind::Inexpressible { attribute }, 0).without_offset())
    }
}

impl Builder {
    /// `inner` within `layer`.
    pub(crate) fn wrap(&mut self, layer: Layer, mut inner: Declaration) -> Declaration {
        match layer {
            _ if self.is_exact => {
                let body = Body::Exact(Exact::Layer(layer, inner.shape));
                Declaration::new("", Shape::Single(self.helper(String::new(), |_| body.clone())))
            }
            Layer::Opaque { max, extensible } => {
                let mut data = Declaration::new("", Shape::Opaque(max));
                let note: &str = match extensible {
                    true => "Holds the XDR of one {}, and perhaps more after it.",
                    false => "Holds the XDR of one {}.",
                };
                data.notes.extend(self.element(inner.shape).map(|held| (note.into(), Some(held))));
                data
            }
            Layer::List(max) => {
                let mut list = Declaration::new("", self.list(inner.shape));
                list.notes.extend(max.map(|max| (format!("At most {max} items."), None)));
                list
            }
            Layer::Trailing => {
                inner.notes.push(("Absent if the data ends here.".into(), None));
                inner
            }
            _ => inner,
        }
    }

    /// `shape` without the values that `layer` refuses.
    pub(super) fn refusing(&mut self, layer: Layer, shape: Shape) -> Shape {
        self.wrap(layer, Declaration::new("", shape)).shape
    }
}
