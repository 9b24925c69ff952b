//! What `--rpc` shares between `dump` and `encode`: the header's type, and what a header says of its body.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use xdr_compiler::model::{Field, Model, Procedure, Shape, Union, Version};
use xdr_compiler::{Environment, Files, Settings};
use xdr_core::rpc::{Auth, Header, ReplyHeader};
use xdr_core::{Error, XdrDecode};

use crate::schema::Schema;

/// The keys of a message in JSON, and the starts of its paths.
pub const HEADER: &str = "header";
pub const PROCEDURE: &str = "procedure";
pub const ARGUMENTS: &str = "arguments";
pub const RESULT: &str = "result";
pub const NOTE: &str = "note";
pub const BYTES: &str = "bytes";

/// How many of the latest calls are sure to be remembered. At most twice as many are kept, which
/// bounds the memory.
const MAX_CALLS: usize = 400_000;
const RPC_VERSION: u32 = 2;

/// The types of `header.x`.
pub fn model() -> Result<Model, String> {
    struct BuiltIn;

    impl Files for BuiltIn {
        fn read(&self, _: &Path, _: u64) -> io::Result<Vec<u8>> {
            Ok(include_bytes!("header.x").into())
        }
    }

    let open: Vec<String> = vec!["auth_flavor".into(), "auth_stat".into()];
    let roots = [PathBuf::from("header.x")];
    let settings = Settings { open, ..Settings::default() };
    let compilation =
        xdr_compiler::compile_with(&roots, &Environment::default(), &settings, &BuiltIn);
    compilation.result.map_err(|errors| errors.join("\n"))
}

/// A schema of that model whose one root is the header.
pub fn schema(model: &Model) -> Result<Schema<'_>, String> {
    let credential: Option<usize> =
        model.types.iter().position(|definition| definition.name == "auth");
    Ok(Schema { credential, ..Schema::new(model, [HEADER])? })
}

/// The two arms of the `union` of credentials: the fields of AUTH_SYS, and the bytes of any flavour.
pub fn credential_arms(union: &Union) -> [&Field; 2] {
    [&union.arms[0].field, &union.arms[1].field]
}

/// What a header says.
pub struct Message<'a> {
    pub is_call: bool,
    pub xid: u32,
    pub procedure: Option<&'a Procedure>,
    pub body: Body<'a>,
}

pub enum Body<'a> {
    /// The procedure's arguments or result.
    Of(&'a Procedure),
    /// There is no body, because the call was refused for this reason.
    Refused(String),
    /// Its type is not known, for this reason.
    Unknown(String),
}

impl Message<'_> {
    /// The JSON key of this message's body and the shapes of its values, if the message belongs to
    /// `procedure`.
    pub fn parts<'p>(&self, procedure: &'p Procedure) -> (&'static str, &'p [Shape]) {
        match &procedure.arguments[..] {
            _ if !self.is_call => (RESULT, std::slice::from_ref(&procedure.result)),
            [] => (ARGUMENTS, &[Shape::Void]),
            arguments => (ARGUMENTS, arguments),
        }
    }

    pub fn note(&self) -> Option<&str> {
        match &self.body {
            Body::Of(_) => None,
            Body::Refused(why) | Body::Unknown(why) => Some(why),
        }
    }
}

/// What a reply needs to know of its call.
#[derive(Clone, Copy)]
struct Called {
    numbers: [u32; 4],
    is_wrapped: bool,
}

/// The calls so far.
pub struct Conversation<'a> {
    versions: &'a [Version],
    /// The calls by their xids. When `recent` is full it replaces `older`. A call stays after it
    /// has been answered, because its reply may be sent again.
    recent: HashMap<u32, Called>,
    older: HashMap<u32, Called>,
}

impl<'a> Conversation<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self { versions: &model.versions, recent: HashMap::new(), older: HashMap::new() }
    }

    /// The procedures of every version.
    pub fn procedures(&self) -> impl Iterator<Item = &'a Procedure> + use<'a> {
        self.versions.iter().flat_map(|version| &version.procedures)
    }

    /// Whether `bytes` start with the header of a call of a known program, or of a reply to an earlier call.
    pub fn expects(&self, bytes: &[u8]) -> bool {
        match Header::from_xdr_prefix(bytes) {
            Ok((Header::Call(call), _)) => {
                call.rpc_version == RPC_VERSION
                    && self.versions.iter().any(|version| version.program == call.program)
            }
            Ok((Header::Reply(reply), _)) => self.called(reply.xid).is_some(),
            Err(_) => false,
        }
    }

    fn called(&self, xid: u32) -> Option<Called> {
        self.recent.get(&xid).or(self.older.get(&xid)).copied()
    }

    /// Takes note of the message that starts `bytes`. A call counts as soon as it has named its procedure,
    /// since a server may answer it whatever follows.
    pub fn hear(&mut self, bytes: &[u8]) -> Result<Message<'a>, Error> {
        let header: Result<Header, Error> =
            Header::from_xdr_prefix(bytes).map(|(header, _)| header);
        if let Ok(((xid, 0, numbers), _)) = <(u32, u32, [u32; 4])>::from_xdr_prefix(bytes) {
            if self.recent.len() == MAX_CALLS {
                self.older = std::mem::take(&mut self.recent);
            }
            let is_wrapped =
                matches!(&header, Ok(Header::Call(call)) if is_wrapped(&call.credential));
            self.recent.insert(xid, Called { numbers, is_wrapped });
        }
        let ReplyHeader { xid, outcome, .. } = match header? {
            Header::Call(call) => return Ok(self.message(true, call.xid)),
            Header::Reply(reply) => reply,
        };
        let mut message: Message = self.message(false, xid);
        if let Err(refusal) = outcome {
            message.body = Body::Refused(format!("the call is refused: {refusal}"));
        }
        Ok(message)
    }

    fn message(&self, is_call: bool, xid: u32) -> Message<'a> {
        let called: Option<Called> = self.called(xid);
        let found: Result<&Procedure, String> = called
            .ok_or_else(|| "no earlier call has this xid".to_owned())
            .and_then(|called| self.procedure(called.numbers));
        let procedure: Option<&Procedure> = found.as_ref().ok().copied();
        let body: Body = match found {
            Ok(_) if called.is_some_and(|called| called.is_wrapped) => {
                Body::Unknown("the body belongs to RPCSEC_GSS".to_owned())
            }
            Ok(procedure) => Body::Of(procedure),
            Err(why) => Body::Unknown(why),
        };
        Message { is_call, xid, procedure, body }
    }

    fn procedure(
        &self,
        [rpc, program, version, number]: [u32; 4],
    ) -> Result<&'a Procedure, String> {
        let lacks = |what: String| format!("the specification has no {what}program {program}");
        let mut versions =
            self.versions.iter().filter(|candidate| candidate.program == program).peekable();
        if rpc != RPC_VERSION {
            return Err(format!("the call is of version {rpc} of RPC, and not 2"));
        } else if versions.peek().is_none() {
            return Err(lacks(String::new()));
        }
        let found: Option<&Version> = versions.find(|candidate| candidate.number == version);
        let procedures = &found.ok_or_else(|| lacks(format!("version {version} of ")))?.procedures;
        let procedure = procedures.iter().find(|candidate| candidate.number == number);
        procedure.ok_or_else(|| lacks(format!("procedure {number} in version {version} of ")))
    }
}

/// The length of the header that starts `bytes`, if it is that of a reply or of a call of version 2.
pub fn header_len(bytes: &[u8]) -> Option<usize> {
    match Header::from_xdr_prefix(bytes).ok()? {
        (Header::Call(call), _) if call.rpc_version != RPC_VERSION => None,
        (_, rest) => Some(bytes.len() - rest.len()),
    }
}

/// Whether a call with this credential has other bytes than its plain arguments. That is so if
/// RPCSEC_GSS sets up a context, signs or encrypts (RFC 2203, section 5).
fn is_wrapped(credential: &Auth) -> bool {
    const DATA: u32 = 0;
    const NO_SERVICE: u32 = 1;

    let Auth::Other { flavor: 6, body } = credential else { return false };
    !matches!(<[u32; 4]>::from_xdr_prefix(body), Ok(([_, DATA, _, NO_SERVICE], _)))
}

/// What the paths start with for value number `index` of a body that has `count` values.
pub fn path(key: &str, index: usize, count: usize) -> String {
    if count > 1 { format!("{key}[{index}]") } else { key.to_owned() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words<const N: usize>(all: [u32; N]) -> Vec<u8> {
        all.map(u32::to_be_bytes).concat()
    }

    #[test]
    fn only_the_latest_calls_are_remembered() {
        let model = Model::default();
        let mut conversation = Conversation::new(&model);
        let calls = 2 * MAX_CALLS as u32 + 1;
        for xid in 0..calls {
            conversation.hear(&words([xid, 0, 2, 77, 1, 0, 0, 0, 0, 0])).unwrap();
        }
        let mut note = |xid| {
            conversation.hear(&words([xid, 1, 0, 0, 0, 0])).unwrap().note().unwrap().to_owned()
        };
        assert_eq!(note(0), "no earlier call has this xid");
        assert_eq!(note(calls - MAX_CALLS as u32), "the specification has no program 77");
    }
}
