//! The replies of ONC RPC, as records that are ready to send.

use xdr_core::record::Codec;
use xdr_core::rpc::Procedure;
use xdr_core::{Chunks, Error, XdrEncode};

use crate::rpc::{
    Acceptance, CallHeader, Outcome, RPC_VERSION, Rejection, ReplyBody, ReplyHeader, Versions,
};

/// It shares the stored value that it holds, so a large reply is not copied.
pub type Reply = Result<Chunks, Error>;

impl CallHeader {
    /// Answers with the result of `P`. A result of another type does not compile.
    pub fn answer<P: Procedure>(&self, output: P::Output) -> Reply {
        self.reply(accepted(Outcome::Success), &output)
    }

    pub fn refuse(&self, outcome: Outcome) -> Reply {
        self.reply(accepted(outcome), &())
    }

    pub fn refuse_rpc_version(&self) -> Reply {
        let supported = Versions { low: RPC_VERSION, high: RPC_VERSION };
        self.reply(ReplyBody::Denied(Rejection::RpcMismatch(supported)), &())
    }

    fn reply(&self, body: ReplyBody, output: &impl XdrEncode) -> Reply {
        Codec::new()
            .to_chunks(&(ReplyHeader { xid: self.xid, body, ..ReplyHeader::default() }, output))
    }
}

fn accepted(outcome: Outcome) -> ReplyBody {
    ReplyBody::Accepted(Acceptance { outcome, ..Acceptance::default() })
}
