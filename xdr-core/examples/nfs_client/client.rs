//! Calls over one TCP connection.

use std::net::{IpAddr, TcpStream};
use std::time::Duration;

use xdr_core::record::{Reader, Writer};
use xdr_core::rpc::{Auth, AuthSys, CallHeader, ReplyHeader};
use xdr_core::{XdrDecode, XdrDecodeOwned, XdrEncode};

use crate::nfs3::Procedure;
use crate::{Result, portmap};

const TIMEOUT: Duration = Duration::from_secs(30);

pub struct Client {
    reader: Reader<TcpStream>,
    writer: Writer<TcpStream>,
    credential: Auth,
    xid: u32,
}

impl Client {
    /// Connects to the program that has `procedure`, at the port that the port mapper names.
    pub fn find(host: IpAddr, procedure: Procedure) -> Result<Self> {
        let Procedure { program, version, .. } = procedure;
        let wanted = portmap::Mapping { program, version, protocol: portmap::TCP, port: 0 };
        match Self::connect(host, portmap::PORT)?.call(portmap::GETPORT, &wanted)? {
            0 => {
                Err(format!("{host} does not serve version {version} of program {program}").into())
            }
            port => Self::connect(host, port),
        }
    }

    fn connect(host: IpAddr, port: u16) -> Result<Self> {
        let stream = TcpStream::connect_timeout(&(host, port).into(), TIMEOUT)
            .map_err(|error| format!("cannot connect to port {port} of {host}: {error}"))?;
        stream.set_read_timeout(Some(TIMEOUT))?;
        let root = AuthSys { machine: "example".into(), ..AuthSys::default() };
        Ok(Self {
            reader: Reader::new(stream.try_clone()?),
            writer: Writer::new(stream),
            credential: Auth::Sys(root),
            xid: 0,
        })
    }

    pub fn call<T: XdrDecodeOwned>(
        &mut self,
        procedure: Procedure,
        arguments: &impl XdrEncode,
    ) -> Result<T> {
        self.xid = self.xid.wrapping_add(1);
        let mut call =
            CallHeader::new(self.xid, procedure.program, procedure.version, procedure.number);
        call.credential = self.credential.clone();
        self.writer.write(&(call, arguments))?;

        let mut record = self.reader.read_record()?.ok_or("the server closed the connection")?;
        let reply = ReplyHeader::decode(&mut record)?;
        if reply.xid != self.xid {
            return Err("the server answered another call".into());
        }
        reply.outcome?;
        Ok(T::decode(&mut record)?)
    }
}
