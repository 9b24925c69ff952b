//! `xdr encode`: this module cuts the input into JSON values and writes the messages, `walk` reads
//! each value by the model, and `leaf` the numbers and strings in it.

mod ahead;
mod leaf;
mod rpc;
mod walk;

use std::io::{self, BufRead, IsTerminal, Read, Write};

use base64::Engine;
use serde::Deserialize;
use serde::de::IgnoredAny;
use xdr_compiler::model::Model;
use xdr_core::__for_command as codec;
use xdr_core::Options;
use xdr_core::bytes::BytesMut;

use self::rpc::Rpc;
use self::walk::Fault;
use crate::Failure;
use crate::arguments::Encode;
use crate::input::{self, Position, Recorder, Stream, unreadable};
use crate::rpc::Conversation;
use crate::schema::{self, Schema};
use crate::text::push_hex;

pub fn run(model: &Model, arguments: &Encode) -> Result<(), Failure> {
    let schema = Schema::new(model, &arguments.messages.types)?;
    if io::stdout().is_terminal() && !arguments.hex && !arguments.base64 {
        return Err("raw bytes would garble the terminal; redirect the output, or add `--hex` or `--base64`".to_owned().into());
    }
    let max_depth = arguments.max_depth.unwrap_or(codec::max_depth(&Options::new()));
    let mut values =
        Values { text: input::text(arguments.input.as_deref())?, at: Position::start_of(1) };
    let mut out = io::stdout().lock();
    let headers: Model = crate::rpc::model()?;
    let mut rpc =
        Rpc { header: crate::rpc::schema(&headers)?, conversation: Conversation::new(model) };
    let mut next =
        || values.next().map_err(|error| unreadable(&error)).map(|value| value.ok_or(values.at));
    while let Ok(mut value) = next()? {
        let mut message = Vec::new();
        if arguments.messages.rpc {
            rpc.encode(&schema, &value.0, max_depth, &mut message)
                .map_err(|fault| placed(fault, &value))?;
        }
        for (index, (name, shape)) in schema.roots.iter().enumerate() {
            if index > 0 {
                value = next()?
                    .map_err(|end| format!("{name}: the input ends before this value ({end})"))?;
            }
            walk::encode(&schema, name, *shape, &value.0, max_depth, &mut message)
                .map_err(|fault| placed(fault, &value))?;
        }
        out.write_all(&framed(message, arguments)?)?;
        out.flush()?;
    }
    Ok(())
}

/// The message for a fault in `json`, which lies at `start`.
fn placed(Fault { path, message, offset }: Fault, (json, start): &(Vec<u8>, Position)) -> String {
    format!("{path}: {message} ({})", start.after(&json[..offset]))
}

fn framed(mut message: Vec<u8>, arguments: &Encode) -> Result<Vec<u8>, String> {
    if arguments.records {
        let mut record = BytesMut::new();
        schema::codec(arguments.max_record)
            .put_record(&message, &mut record)
            .map_err(|error| schema::cause(&error))?;
        message = record.into();
    }
    let mut line = Vec::new();
    match (arguments.hex, arguments.base64) {
        (true, _) => message.iter().for_each(|&byte| push_hex(&mut line, byte)),
        (_, true) => line = base64::engine::general_purpose::STANDARD.encode(message).into(),
        _ => return Ok(message),
    }
    line.push(b'\n');
    Ok(line)
}

/// The JSON values in a text, each as soon as it has arrived.
struct Values {
    text: Stream,
    at: Position,
}

impl Values {
    /// The text of the next value, and where it starts. If it is not valid JSON, the text reaches
    /// as far as the mistake, which the walk then reports.
    fn next(&mut self) -> io::Result<Option<(Vec<u8>, Position)>> {
        loop {
            let shown = self.text.fill_buf()?;
            let blank = shown.len() - shown.trim_ascii_start().len();
            match (shown.len(), blank) {
                (0, _) => return Ok(None),
                (_, 0) => break,
                _ => self.at = self.at.after(&shown[..blank]),
            }
            self.text.consume(blank);
        }
        let is_number = matches!(self.text.fill_buf()?, [b'-' | b'0'..=b'9', ..]);
        let mut recorder = Recorder::new(&mut *self.text);
        let mut bytes = Bytewise { recorder: &mut recorder, ahead: Vec::new(), used: 0 };
        let result =
            IgnoredAny::deserialize(&mut serde_json::Deserializer::from_reader(&mut bytes));
        // The parser finds the end of a number only by reading the byte after it. That byte belongs
        // to what follows, so it is not consumed.
        let used = bytes.used - usize::from(is_number && result.is_ok() && bytes.used > 0);
        recorder.consume(used);
        if let Some(error) = result.err().filter(serde_json::Error::is_io) {
            return Err(error.into());
        }
        let json = recorder.finish(false);
        let start = self.at;
        self.at = start.after(&json);
        Ok(Some((json, start)))
    }
}

/// A reader that gives out one byte at a time, which is how serde_json reads. It consumes its input
/// only when it needs more, so that the last byte can still be left unread.
struct Bytewise<'a, 'b> {
    recorder: &'a mut Recorder<'b>,
    /// A copy of what the recorder shows, and how much of it has been given out.
    ahead: Vec<u8>,
    used: usize,
}

impl Read for Bytewise<'_, '_> {
    #[inline]
    fn read(&mut self, to: &mut [u8]) -> io::Result<usize> {
        if self.used == self.ahead.len() {
            self.recorder.consume(std::mem::take(&mut self.used));
            let shown = self.recorder.fill_buf()?;
            shown[..shown.len().min(256)].clone_into(&mut self.ahead);
        }
        let Some((to, byte)) = to.first_mut().zip(self.ahead.get(self.used)) else { return Ok(0) };
        *to = *byte;
        self.used += 1;
        Ok(1)
    }
}
