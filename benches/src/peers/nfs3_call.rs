//! A call of GETATTR for nfs3_types, which the small program shares.

use std::io::{Read, Write};

use nfs3_types::nfs3::GETATTR3args;
use nfs3_types::rpc::{auth_flavor, auth_unix, msg_body, rpc_msg};
use nfs3_types::xdr_codec::{Pack, Result, Unpack, XdrCodec};

/// Decoding parses the credential, as ours does. Encoding sends it as ready bytes.
pub struct CallHeader(pub rpc_msg<'static, 'static>, pub Option<auth_unix>);

impl Unpack for CallHeader {
    #[inline]
    fn unpack(input: &mut impl Read) -> Result<(Self, usize)> {
        let (header, len) = rpc_msg::unpack(input)?;
        let caller: Option<auth_unix> = match &header.body {
            msg_body::CALL(call) if call.cred.flavor == auth_flavor::AUTH_UNIX => {
                Some(auth_unix::unpack(&mut call.cred.body.as_ref())?.0)
            }
            _ => None,
        };
        Ok((Self(header, caller), len))
    }
}

impl Pack for CallHeader {
    fn packed_size(&self) -> usize {
        self.0.packed_size()
    }

    fn pack(&self, output: &mut impl Write) -> Result<usize> {
        self.0.pack(output)
    }
}

#[derive(XdrCodec)]
pub struct Call {
    pub header: CallHeader,
    pub arguments: GETATTR3args,
}
