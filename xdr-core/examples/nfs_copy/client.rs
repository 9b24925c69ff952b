// An ONC RPC client for any protocol, with many calls in flight on one connection. Copy this file.
//
// One task owns the connection, and a call only hands it a whole record and waits. That is why a
// call can be dropped at any moment without leaving half a record on the stream.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{fmt, io};

use futures_util::StreamExt;
use tokio::io::{AsyncRead, AsyncWrite, AsyncWriteExt};
use tokio::sync::{mpsc, oneshot};
use tokio::task::JoinHandle;
use tokio_util::codec::FramedRead;
use xdr_core::bytes::Bytes;
use xdr_core::record::Codec;
use xdr_core::rpc::{Auth, CallHeader, Procedure, Refusal, ReplyHeader};
use xdr_core::{Chunks, Encoder, Error, XdrDecode, XdrEncode};

/// How many records may wait to be written. Further calls wait for room.
const QUEUE_LEN: usize = 32;

/// Why a call has no result. After any of these but `Ended`, the connection still works.
#[derive(Debug)]
pub enum CallError {
    /// The arguments or the credential are invalid or too large, so nothing was sent.
    Arguments(Error),
    /// The server has answered with no result.
    Refused(Refusal),
    /// The result does not decode.
    Output(Error),
    /// The reply has this many bytes after the result.
    LeftOver(usize),
    /// The connection has ended, with the cause unless the server closed it between two records.
    /// The server may have run the procedure.
    Ended(Option<Arc<Error>>),
}

impl fmt::Display for CallError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Arguments(error) => write!(f, "the arguments cannot be sent: {error}"),
            Self::Refused(refusal) => write!(f, "the call was refused: {refusal}"),
            Self::Output(error) => write!(f, "the result does not decode: {error}"),
            Self::LeftOver(count) => write!(f, "bytes are left after the result: {count}"),
            Self::Ended(Some(cause)) => write!(f, "the connection has failed: {cause}"),
            Self::Ended(None) => f.write_str("the server has closed the connection"),
        }
    }
}

impl std::error::Error for CallError {}

/// One connection, which closes when this is dropped. Tasks can share it in an `Arc`.
pub struct Client {
    codec: Codec,
    credential: Auth,
    table: Arc<Mutex<Table>>,
    queue: mpsc::Sender<(u32, Chunks)>,
    task: JoinHandle<()>,
}

struct Table {
    /// The calls that have no reply yet, by xid.
    waiting: HashMap<u32, oneshot::Sender<Result<Bytes, Refusal>>>,
    last_xid: u32,
    /// What has ended the connection, once a call finds that it has ended.
    failure: Option<Arc<Error>>,
}

impl Client {
    /// Spawns the task that drives `stream`. The limits of `codec` hold for calls and for replies.
    pub fn new(
        stream: impl AsyncRead + AsyncWrite + Send + 'static,
        codec: Codec,
        credential: Auth,
    ) -> Self {
        // A server may remember replies by xid, so a new connection must not repeat the last one's.
        let last_xid = RandomState::new().hash_one(()) as u32;
        // The task replaces this cause, unless it panics or its runtime is shut down.
        let stopped = Error::from(io::Error::other("the connection's task has been stopped"));
        let table = Table { waiting: HashMap::new(), last_xid, failure: Some(Arc::new(stopped)) };
        let table = Arc::new(Mutex::new(table));
        let (queue, queued) = mpsc::channel(QUEUE_LEN);
        let calls = Calls { queued, table: Arc::clone(&table) };
        let task = tokio::spawn(drive(stream, codec.clone(), calls));
        Self { codec, credential, table, queue, task }
    }

    /// Calls `P` with the connection's credential. To give up, drop the future, as
    /// `tokio::time::timeout` does.
    pub async fn call<P: Procedure>(
        &self,
        arguments: &P::Arguments,
    ) -> Result<P::Output, CallError> {
        self.call_as::<P>(self.credential.clone(), arguments).await
    }

    /// Calls `P` with a `credential` of its own, so that one connection can act for many users.
    pub async fn call_as<P: Procedure>(
        &self,
        credential: Auth,
        arguments: &P::Arguments,
    ) -> Result<P::Output, CallError> {
        let (sender, reply) = oneshot::channel();
        let entry = Entry::new(&self.table, sender);
        let mut header = CallHeader::of::<P>(entry.xid);
        header.credential = credential;
        let record =
            self.codec.to_chunks(&Message { header, arguments }).map_err(CallError::Arguments)?;
        self.queue.send((entry.xid, record)).await.map_err(|_| self.ended())?;

        let mut body = reply.await.map_err(|_| self.ended())?.map_err(CallError::Refused)?;
        let output = P::Output::decode(&mut body).map_err(CallError::Output)?;
        match body.len() {
            0 => Ok(output),
            count => Err(CallError::LeftOver(count)),
        }
    }

    /// How many calls wait for a reply.
    pub fn in_flight(&self) -> usize {
        lock(&self.table).waiting.len()
    }

    fn ended(&self) -> CallError {
        CallError::Ended(lock(&self.table).failure.clone())
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.task.abort();
    }
}

/// A call as it is sent. A tuple has the same bytes, but its errors would start with `.1`.
struct Message<'a, T> {
    header: CallHeader,
    arguments: &'a T,
}

impl<T: XdrEncode> XdrEncode for Message<'_, T> {
    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        self.header.encode_to(encoder)?;
        self.arguments.encode_to(encoder)
    }

    fn encoded_len(&self) -> usize {
        self.header.encoded_len().saturating_add(self.arguments.encoded_len())
    }
}

/// A call's place in the table, which it gives up however the call ends.
struct Entry<'a> {
    table: &'a Mutex<Table>,
    xid: u32,
}

impl<'a> Entry<'a> {
    fn new(table: &'a Mutex<Table>, sender: oneshot::Sender<Result<Bytes, Refusal>>) -> Self {
        let mut locked = lock(table);
        let mut xid = locked.last_xid.wrapping_add(1);
        // The numbers wrap around, and a very old call may still have this one.
        while locked.waiting.contains_key(&xid) {
            xid = xid.wrapping_add(1);
        }
        locked.last_xid = xid;
        locked.waiting.insert(xid, sender);
        Self { table, xid }
    }
}

impl Drop for Entry<'_> {
    fn drop(&mut self) {
        lock(self.table).waiting.remove(&self.xid);
    }
}

/// The task's side of the calls. They all fail when this is dropped, however the task ends.
struct Calls {
    queued: mpsc::Receiver<(u32, Chunks)>,
    table: Arc<Mutex<Table>>,
}

impl Drop for Calls {
    fn drop(&mut self) {
        // The first of these fails the calls that are still to be queued, and the second all others.
        self.queued.close();
        lock(&self.table).waiting.clear();
    }
}

/// Reads and writes at once, because a server may stop reading until its replies have been read.
async fn drive(stream: impl AsyncRead + AsyncWrite, codec: Codec, mut calls: Calls) {
    let (reader, writer) = tokio::io::split(stream);
    // Only the reading ends the task. When a write fails, replies to earlier calls may still be unread.
    let sending = async {
        send(writer, &mut calls.queued, &calls.table).await;
        std::future::pending().await
    };
    let outcome = tokio::select! {
        outcome = receive(FramedRead::new(reader, codec), &calls.table) => outcome,
        outcome = sending => outcome,
    };
    lock(&calls.table).failure = outcome.err().map(Arc::new);
}

async fn send(
    mut writer: impl AsyncWrite + Unpin,
    queued: &mut mpsc::Receiver<(u32, Chunks)>,
    table: &Mutex<Table>,
) {
    while let Some((xid, record)) = queued.recv().await {
        let is_wanted = lock(table).waiting.contains_key(&xid);
        if !is_wanted {
            continue;
        }
        if let Err(error) = write(&mut writer, record).await {
            // This call fails, and so does each one that has not been sent.
            lock(table).failure = Some(Arc::new(error.into()));
            queued.close();
            lock(table).waiting.remove(&xid);
            while let Some((xid, _)) = queued.recv().await {
                lock(table).waiting.remove(&xid);
            }
        }
    }
}

async fn write(writer: &mut (impl AsyncWrite + Unpin), mut record: Chunks) -> io::Result<()> {
    writer.write_all_buf(&mut record).await?;
    writer.flush().await
}

async fn receive(
    mut records: FramedRead<impl AsyncRead + Unpin, Codec>,
    table: &Mutex<Table>,
) -> Result<(), Error> {
    while let Some(mut record) = records.next().await.transpose()? {
        let header = ReplyHeader::decode(&mut record)?;
        // Nobody waits for the reply to a call that has been dropped.
        if let Some(caller) = lock(table).waiting.remove(&header.xid) {
            caller.send(header.outcome.map(|()| record)).ok();
        }
    }
    Ok(())
}

fn lock(table: &Mutex<Table>) -> MutexGuard<'_, Table> {
    table.lock().unwrap_or_else(PoisonError::into_inner)
}
