//! The replies of ONC RPC, as records that are ready to send.

use xdr_core::bytes::BytesMut;
use xdr_core::record::Codec;
use xdr_core::rpc::Procedure;
use xdr_core::{Error, XdrEncode};

use crate::rpc::{
    Acceptance, CallHeader, Outcome, RPC_VERSION, Rejection, ReplyBody, ReplyHeader, Versions,
};

pub type Reply = Result<BytesMut, Error>;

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
        let mut record = BytesMut::new();
        Codec::new().put(
            &(ReplyHeader { xid: self.xid, body, ..ReplyHeader::default() }, output),
            &mut record,
        )?;
        Ok(record)
    }
}

fn accepted(outcome: Outcome) -> ReplyBody {
    ReplyBody::Accepted(Acceptance { outcome, ..Acceptance::default() })
}
