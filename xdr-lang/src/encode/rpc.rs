//! One message of `xdr encode --rpc`: its header, and the body that the header chooses.

use std::fmt;

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use xdr_compiler::model::{Procedure, Shape};

use super::leaf;
use super::walk::{self, Fault};
use crate::rpc::{self, ARGUMENTS, BYTES, Body, Conversation, HEADER, NOTE, PROCEDURE, RESULT};
use crate::schema::Schema;

const KEYS: [&str; 6] = [HEADER, PROCEDURE, NOTE, ARGUMENTS, RESULT, BYTES];
/// The path that an error has if it is about the whole message.
const MESSAGE: &str = "message";

pub struct Rpc<'a> {
    pub header: Schema<'a>,
    pub conversation: Conversation<'a>,
}

/// The value of each of the [`KEYS`].
#[derive(Default)]
struct Parts<'j>([Option<&'j RawValue>; KEYS.len()]);

impl<'j> Visitor<'j> for Parts<'j> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'j>>(mut self, mut map: M) -> Result<Self, M::Error> {
        while let Some(raw) = map.next_key::<&RawValue>()? {
            let index =
                walk::index_of(raw, KEYS.into_iter(), &self.0).map_err(serde::de::Error::custom)?;
            self.0[index] = Some(map.next_value()?);
        }
        Ok(self)
    }
}

impl<'a> Rpc<'a> {
    /// Appends the message that `json` stands for to `out`, which is empty.
    pub fn encode(
        &mut self,
        body: &Schema,
        json: &[u8],
        max_depth: u32,
        out: &mut Vec<u8>,
    ) -> Result<(), Fault> {
        let offset = |raw: &RawValue| raw.get().as_ptr().addr() - json.as_ptr().addr();
        let fault = |path: &str, at: Option<&RawValue>, message: String| Fault {
            path: path.to_owned(),
            message,
            offset: at.map_or(0, offset),
        };
        let missing = |key: &str| fault(MESSAGE, None, format!("the key \"{key}\" is missing"));
        let put = |schema: &Schema, path: &str, shape: Shape, raw: &RawValue, out: &mut Vec<u8>| {
            let result = walk::encode(schema, path, shape, raw.get().as_bytes(), max_depth, out);
            result.map_err(|inner| Fault { offset: offset(raw) + inner.offset, ..inner })
        };

        let parts = serde_json::Deserializer::from_slice(json).deserialize_map(Parts::default());
        let Parts([header, name, _, arguments, result, bytes]) = parts.map_err(|error| {
            let (message, offset) = walk::explain(&error, json);
            Fault { path: MESSAGE.to_owned(), message, offset }
        })?;
        let header: &RawValue = header.ok_or_else(|| missing(HEADER))?;
        put(&self.header, HEADER, self.header.roots[0].1, header, out)?;
        let message = self
            .conversation
            .hear(out)
            .map_err(|error| fault(HEADER, Some(header), error.to_string()))?;

        let given = name.map(|raw| leaf::string(raw.get()).unwrap_or_default());
        if let Some(called) = message
            .procedure
            .filter(|called| given.as_ref().is_some_and(|given| *given != called.name))
        {
            return Err(fault(PROCEDURE, name, format!("the header is that of `{}`", called.name)));
        }
        let procedures: Vec<&Procedure> = match (&message.body, &given) {
            _ if bytes.is_some() => Vec::new(),
            (&Body::Of(procedure), _) => vec![procedure],
            // A reply whose call has not been seen is encoded by the name in its key "procedure".
            // Several versions may have a procedure of that name, so each is tried.
            (Body::Unknown(_), Some(given)) if !message.is_call => {
                self.named(given).map_err(|why| fault(PROCEDURE, name, why))?
            }
            _ => Vec::new(),
        };
        let (key, shapes) =
            procedures.first().map_or((BYTES, &[][..]), |procedure| message.parts(procedure));
        let mut value: Option<&RawValue> = None;
        for (body_key, raw) in [(ARGUMENTS, arguments), (RESULT, result), (BYTES, bytes)] {
            if body_key == key {
                value = raw;
            } else if raw.is_some() {
                let why = message.note().map_or(format!("its body is \"{key}\""), str::to_owned);
                return Err(fault(body_key, raw, format!("this message cannot have that: {why}")));
            }
        }
        let values: Vec<&RawValue> = match (value, shapes.len()) {
            (None, _) if matches!(message.body, Body::Refused(_)) => return Ok(()),
            (None, _) => return Err(missing(key)),
            (Some(raw), 0) => {
                return leaf::unpadded(raw.get(), out).map_err(|why| fault(key, value, why));
            }
            (Some(raw), 1) => vec![raw],
            (Some(raw), count) => serde_json::from_str(raw.get())
                .ok()
                .filter(|all: &Vec<&RawValue>| all.len() == count)
                .ok_or_else(|| {
                    fault(key, value, format!("expected an array of {count} arguments"))
                })?,
        };
        let body_of = |procedure: &&Procedure| {
            let shapes: &[Shape] = message.parts(procedure).1;
            let mut bytes: Vec<u8> = Vec::new();
            for (index, (&shape, raw)) in shapes.iter().zip(&values).enumerate() {
                put(body, &rpc::path(key, index, shapes.len()), shape, raw, &mut bytes)?;
            }
            Ok(bytes)
        };
        let (fitting, faults): (Vec<_>, Vec<_>) =
            procedures.iter().map(body_of).partition(Result::<Vec<u8>, Fault>::is_ok);
        let mut fitting: Vec<Vec<u8>> = fitting.into_iter().flatten().collect();
        fitting.dedup();
        match &fitting[..] {
            [] => faults.into_iter().try_for_each(|result| result.map(drop)),
            [bytes] => {
                out.extend(bytes);
                Ok(())
            }
            _ => {
                let why: &str = "versions that have a procedure of this name give this result other \
                                 bytes; put its call before it";
                Err(fault(PROCEDURE, name, why.to_owned()))
            }
        }
    }

    /// The procedures of this `name`, of which there must be one.
    fn named(&self, name: &str) -> Result<Vec<&'a Procedure>, String> {
        let all = || self.conversation.procedures();
        let found: Vec<&Procedure> = all().filter(|procedure| procedure.name == name).collect();
        if found.is_empty() {
            let help = leaf::suggestion(name, all().map(|procedure| &*procedure.name));
            return Err(format!("the specification has no procedure {}{help}", leaf::quoted(name)));
        }
        Ok(found)
    }
}
