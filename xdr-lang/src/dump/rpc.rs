//! One message of `xdr dump --rpc`: its header, and the body that the header chooses.

use std::io::{self, Write};

use xdr_compiler::model::Shape;
use xdr_core::XdrDecode;
use xdr_core::rpc::Header;

use super::view::{Leaf, Mark, View};
use super::walk::{Stop, Walker};
use crate::input::Recorder;
use crate::rpc::{BYTES, Body, Conversation, HEADER, Message, NOTE, PROCEDURE};

pub struct Rpc<'a> {
    pub header: Walker<'a>,
    pub conversation: Conversation<'a>,
}

/// Whether some bytes are exactly one message.
pub enum Verdict {
    Right,
    Wrong,
    /// The header is right, and the type of the body is not known.
    Unknown,
}

impl<'a> Rpc<'a> {
    pub fn judge(&mut self, body: &Walker, mut bytes: &[u8]) -> Verdict {
        let len = bytes.len();
        let mut recorder = Recorder::new(&mut bytes);
        match self.pass_over(body, &mut recorder) {
            Ok(true) if recorder.consumed().len() == len => Verdict::Right,
            Ok(false) => Verdict::Unknown,
            _ => Verdict::Wrong,
        }
    }

    /// Consumes the header, and the body if its type is known. Returns whether that was the whole message.
    pub fn pass_over(&mut self, body: &Walker, recorder: &mut Recorder) -> Result<bool, Stop> {
        Header::read_buffered(recorder)
            .map_err(|error| Stop::Input { path: HEADER.to_owned(), error })?;
        let len = recorder.consumed().len();
        let Ok(message) = self.conversation.hear(recorder.consumed()) else { return Ok(false) };
        let Body::Of(procedure) = message.body else {
            return Ok(matches!(message.body, Body::Refused(_)));
        };
        let (key, shapes) = message.parts(procedure);
        body.pass_over(&roots(key, shapes), recorder).map(|()| true).map_err(|stop| stop.after(len))
    }

    /// Shows the message in `bytes` and returns its length, as [`Walker::walk`] does. `heard` is
    /// what the conversation has made of its header, or `None` if the header is broken.
    pub fn walk(
        &self,
        body: &Walker,
        heard: Option<&Message>,
        (bytes, prefix): (&[u8], bool),
        view: &mut dyn View,
    ) -> Result<usize, Stop> {
        let text = |view: &mut dyn View, key: &str, text: &str| {
            view.mark(Mark::Key(key)).and_then(|()| view.mark(Mark::Text(text)))
        };
        view.mark(Mark::Object)?;
        if let Some(message) = heard {
            message.procedure.map_or(Ok(()), |procedure| text(view, PROCEDURE, &procedure.name))?;
            message.note().map_or(Ok(()), |note| text(view, NOTE, note))?;
        }
        view.mark(Mark::Key(HEADER))?;
        let has_body = heard.is_some_and(|message| !matches!(message.body, Body::Refused(_)));
        let len =
            self.header.walk(&self.header.schema.roots, bytes, 0, prefix || has_body, view)?;
        let Some(message) = heard.filter(|_| has_body) else { return Ok(len) };
        let Body::Of(procedure) = message.body else {
            view.mark(Mark::Key(BYTES))?;
            view.leaf(BYTES, len..bytes.len(), Leaf::Opaque(&bytes[len..]))?;
            return Ok(bytes.len());
        };
        let (key, shapes) = message.parts(procedure);
        view.mark(Mark::Key(key))?;
        if shapes.len() > 1 {
            view.mark(Mark::Array)?;
        }
        body.walk(&roots(key, shapes), bytes, len, prefix, view)
    }
}

/// The values of a body, each with the start of its paths.
fn roots(key: &str, shapes: &[Shape]) -> Vec<(String, Shape)> {
    (0..shapes.len())
        .map(|index| (crate::rpc::path(key, index, shapes.len()), shapes[index]))
        .collect()
}

/// Says in one line what `message` is.
pub fn summary(out: &mut impl Write, message: &Message) -> io::Result<()> {
    write!(out, "{} {:#010x}", if message.is_call { "Call" } else { "Reply" }, message.xid)?;
    message.procedure.map_or(Ok(()), |procedure| write!(out, ", {}", procedure.name))?;
    message.note().map_or(Ok(()), |note| write!(out, ": {note}"))?;
    writeln!(out)
}
