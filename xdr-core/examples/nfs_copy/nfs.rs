//! The files of an NFSv3 export, through the client.

use std::cell::Cell;
use std::net::IpAddr;
use std::time::Duration;

use tokio::net::TcpStream;
use tokio::time::timeout;
use xdr_core::bytes::{Buf, Bytes};
use xdr_core::record::Codec;
use xdr_core::rpc::{Auth, AuthSys, Procedure};

use crate::Result;
use crate::client::Client;
use crate::nfs3::{self, Handle, Place, Range};

const TIMEOUT: Duration = Duration::from_secs(60);
const PORTMAP_PORT: u16 = 111;

pub struct Export {
    client: Client,
    root: Handle,
    /// The most calls that have been in flight at once.
    pub most_in_flight: Cell<usize>,
    /// What the server has answered to writes. It changes if the server may have lost some.
    verifier: Cell<Option<u64>>,
}

impl Export {
    pub async fn mount(host: IpAddr, path: &str) -> Result<Self> {
        let portmap = connect(host, PORTMAP_PORT).await?;
        let mounter = connect(host, port_of::<nfs3::Mount>(&portmap).await?).await?;
        let root = match call::<nfs3::Mount>(&mounter, &nfs3::ExportPath(path.into())).await? {
            nfs3::MountResult::V0(mounted) => mounted.root,
            nfs3::MountResult::Default(status) => return failed::<nfs3::Mount, _>(status),
        };
        let client = connect(host, port_of::<nfs3::Read>(&portmap).await?).await?;
        Ok(Self { client, root, most_in_flight: Cell::new(0), verifier: Cell::new(None) })
    }

    /// Returns the handle and the size of a file.
    pub async fn open(&self, name: &str) -> Result<(Handle, u64)> {
        match self.call::<nfs3::Lookup>(&self.place(name)).await? {
            nfs3::LookupResult::V0(found) => {
                Ok((found.file, found.of_file.ok_or("LOOKUP gave no size")?.size))
            }
            nfs3::LookupResult::Default(status, _) => failed::<nfs3::Lookup, _>(status),
        }
    }

    /// Makes a file, unless one has that name already.
    pub async fn create(&self, name: &str) -> Result<Handle> {
        let arguments = nfs3::CreateArguments {
            r#where: self.place(name),
            how: nfs3::CreateMode::Guarded,
            mode: Some(0o644),
            ..Default::default()
        };
        match self.call::<nfs3::Create>(&arguments).await? {
            nfs3::CreateResult::V0(created) => Ok(created.file.ok_or("CREATE gave no handle")?),
            nfs3::CreateResult::Default(status, _) => failed::<nfs3::Create, _>(status),
        }
    }

    /// Reads all of `range`, in several pieces if the server gives less than it was asked for.
    pub async fn read(&self, mut range: Range) -> Result<Vec<Bytes>> {
        let mut pieces = Vec::new();
        while range.count > 0 {
            let data = match self.call::<nfs3::Read>(&range).await? {
                nfs3::ReadResult::V0(piece) => piece.data,
                nfs3::ReadResult::Default(status, _) => return failed::<nfs3::Read, _>(status),
            };
            advance::<nfs3::Read>(&mut range, data.len() as u32)?;
            pieces.push(data);
        }
        Ok(pieces)
    }

    /// Writes all of `data`, which is safe only after `commit`.
    pub async fn write(&self, file: &Handle, offset: u64, data: Bytes) -> Result<()> {
        let range = Range { file: file.clone(), offset, count: data.len().try_into()? };
        let mut arguments =
            nfs3::WriteArguments { r#where: range, wanted: nfs3::Stability::Unstable, data };
        while !arguments.data.is_empty() {
            let written = match self.call::<nfs3::Write>(&arguments).await? {
                nfs3::WriteResult::V0(written) => written,
                nfs3::WriteResult::Default(status, _) => return failed::<nfs3::Write, _>(status),
            };
            self.verify(written.verifier)?;
            advance::<nfs3::Write>(&mut arguments.r#where, written.count)?;
            arguments.data.advance(written.count as usize);
        }
        Ok(())
    }

    pub async fn commit(&self, file: Handle) -> Result<()> {
        // A count of 0 means the whole file.
        match self.call::<nfs3::Commit>(&Range { file, offset: 0, count: 0 }).await? {
            nfs3::CommitResult::V0(committed) => self.verify(committed.verifier),
            nfs3::CommitResult::Default(status, _) => failed::<nfs3::Commit, _>(status),
        }
    }

    async fn call<P: Procedure>(&self, arguments: &P::Arguments) -> Result<P::Output> {
        self.most_in_flight.set(self.most_in_flight.get().max(self.client.in_flight() + 1));
        call::<P>(&self.client, arguments).await
    }

    fn place(&self, name: &str) -> Place {
        Place { directory: self.root.clone(), name: name.into() }
    }

    fn verify(&self, verifier: u64) -> Result<()> {
        match self.verifier.replace(Some(verifier)) {
            Some(earlier) if earlier != verifier => Err("the server may have lost writes".into()),
            _ => Ok(()),
        }
    }
}

async fn connect(host: IpAddr, port: u16) -> Result<Client> {
    let socket = TcpStream::connect((host, port))
        .await
        .map_err(|error| format!("cannot connect to port {port} of {host}: {error}"))?;
    // Otherwise a small call waits until the server has acknowledged the one before.
    socket.set_nodelay(true)?;
    let root = AuthSys { machine: "example".into(), ..AuthSys::default() };
    Ok(Client::new(socket, Codec::new().max_size(2 << 20), Auth::Sys(root)))
}

async fn port_of<P: Procedure>(portmap: &Client) -> Result<u16> {
    let wanted = nfs3::Mapping { prog: P::PROGRAM, vers: P::VERSION, protocol: nfs3::TCP, port: 0 };
    match call::<nfs3::GetPort>(portmap, &wanted).await?.try_into() {
        Ok(0) | Err(_) => Err(format!("the port mapper has no port for {}", P::NAME).into()),
        Ok(port) => Ok(port),
    }
}

/// Calls with a time limit, and names the procedure in an error.
async fn call<P: Procedure>(client: &Client, arguments: &P::Arguments) -> Result<P::Output> {
    match timeout(TIMEOUT, client.call::<P>(arguments)).await {
        Ok(result) => result.map_err(|error| format!("{}: {error}", P::NAME).into()),
        Err(_) => Err(format!("{}: no reply in {TIMEOUT:?}", P::NAME).into()),
    }
}

/// Takes the `count` bytes that a call has moved off the start of `range`.
fn advance<P: Procedure>(range: &mut Range, count: u32) -> Result<()> {
    if count == 0 || count > range.count {
        let Range { offset, count: wanted, .. } = range;
        return Err(format!("{} moved {count} of {wanted} bytes at {offset}", P::NAME).into());
    }
    range.offset += u64::from(count);
    range.count -= count;
    Ok(())
}

fn failed<P: Procedure, T>(status: u32) -> Result<T> {
    Err(format!("{} failed with status {status}", P::NAME).into())
}
