//! The client that the manual offers to copy, against a server that each test plays word by word.

#[path = "../../../xdr-core/examples/nfs_copy/client.rs"]
mod example;

use std::io;
use std::ops::Range;
use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, ready};
use std::time::Duration;

use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, DuplexStream, ReadBuf};
use tokio::task::JoinHandle;
use xdr_core::ErrorKind;
use xdr_core::bytes::Bytes;
use xdr_core::record::Codec;
use xdr_core::rpc::{Auth, AuthSys, Procedure, Refusal};
use xdr_tests::words;

use self::example::{CallError, Client};

struct Echo;

impl Procedure for Echo {
    const PROGRAM: u32 = 77;
    const VERSION: u32 = 3;
    const NUMBER: u32 = 5;
    const NAME: &'static str = "ECHO";
    type Arguments = Bytes;
    type Output = Bytes;
}

/// The bit of a fragment's header that ends a record.
const LAST: u32 = 1 << 31;
/// What the connection holds in each direction.
const PIPE: usize = 256;
const MAX_RECORD: usize = 1 << 16;

type Outcome = Result<Bytes, CallError>;

struct Server(DuplexStream);

impl Server {
    /// Reads a record, and returns its xid and what follows that.
    async fn record(&mut self) -> (u32, Vec<u8>) {
        let len = self.0.read_u32().await.unwrap() ^ LAST;
        let xid = self.0.read_u32().await.unwrap();
        let mut rest = vec![0; len as usize - 4];
        self.0.read_exact(&mut rest).await.unwrap();
        (xid, rest)
    }

    /// Reads a call of `Echo` with `data`, and returns its xid.
    async fn expect(&mut self, data: &[u32]) -> u32 {
        let (xid, rest) = self.record().await;
        let header = [0, 2, 77, 3, 5, 0, 0, 0, 0, 4 * data.len() as u32];
        assert_eq!(rest, words([&header, data].concat()));
        xid
    }

    async fn send(&mut self, record: &[u32]) {
        let mark = [LAST | (4 * record.len() as u32)];
        self.0.write_all(&words([&mark, record].concat())).await.unwrap();
    }

    async fn answer(&mut self, xid: u32, data: &[u32]) {
        self.send(&[&[xid, 1, 0, 0, 0, 0, 4 * data.len() as u32], data].concat()).await;
    }

    /// Checks that the table is empty, and that the next thing on the stream is a new call.
    async fn still_serves(&mut self, client: &Arc<Client>) {
        assert_eq!(client.in_flight(), 0);
        let call = start(client, &[1000]);
        let xid = self.expect(&[1000]).await;
        self.answer(xid, &[1001]).await;
        assert_eq!(call.await.unwrap().unwrap(), words([1001]));
    }
}

fn connect() -> (Arc<Client>, Server) {
    let (near, far) = tokio::io::duplex(PIPE);
    (Arc::new(Client::new(near, Codec::new().max_size(MAX_RECORD), Auth::None)), Server(far))
}

fn start(client: &Arc<Client>, data: &[u32]) -> JoinHandle<Outcome> {
    let client = Arc::clone(client);
    let data = Bytes::from(words(data.iter().copied()));
    tokio::spawn(async move { client.call::<Echo>(&data).await })
}

async fn until_in_flight(client: &Client, count: usize) {
    while client.in_flight() != count {
        tokio::task::yield_now().await;
    }
}

async fn cancel(call: JoinHandle<Outcome>) {
    call.abort();
    assert!(call.await.unwrap_err().is_cancelled());
}

/// The error of a call whose reply has `rest` after its xid. The connection must survive it.
async fn error_for(rest: &[u32]) -> CallError {
    let (client, mut server) = connect();
    let call = start(&client, &[1]);
    let xid = server.expect(&[1]).await;
    server.send(&[&[xid], rest].concat()).await;
    let error = call.await.unwrap().unwrap_err();
    server.still_serves(&client).await;
    error
}

#[tokio::test]
async fn replies_in_any_order_reach_their_calls() {
    let (client, mut server) = connect();
    let mut calls = Vec::new();
    for number in 0..100 {
        let call = start(&client, &[number]);
        calls.push((number, server.expect(&[number]).await, call));
    }
    assert_eq!(client.in_flight(), 100);
    calls.sort_by_key(|(number, ..)| number * 37 % 100);
    for (number, xid, call) in calls {
        server.answer(xid, &[number + 500]).await;
        assert_eq!(call.await.unwrap().unwrap(), words([number + 500]));
    }
    server.still_serves(&client).await;
}

#[tokio::test]
async fn a_call_carries_the_credential_through_a_stream_that_buffers() {
    let (near, far) = tokio::io::duplex(PIPE);
    let user = Auth::Sys(AuthSys { uid: 8, gid: 9, ..AuthSys::default() });
    let client = Arc::new(Client::new(tokio::io::BufWriter::new(near), Codec::new(), user));
    start(&client, &[]);
    let expected = words([0, 2, 77, 3, 5, 1, 20, 0, 0, 8, 9, 0, 0, 0, 0]);
    assert_eq!(Server(far).record().await.1, expected);
}

#[tokio::test]
async fn a_credential_of_its_own_holds_for_one_call() {
    let (client, mut server) = connect();
    let user = Auth::Sys(AuthSys { uid: 8, gid: 9, ..AuthSys::default() });
    let caller = Arc::clone(&client);
    tokio::spawn(async move { caller.call_as::<Echo>(user, &Bytes::new()).await });
    let expected = words([0, 2, 77, 3, 5, 1, 20, 0, 0, 8, 9, 0, 0, 0, 0]);
    assert_eq!(server.record().await.1, expected);

    start(&client, &[1]);
    server.expect(&[1]).await;
}

#[tokio::test]
async fn replies_are_read_while_a_write_is_stuck() {
    let (client, mut server) = connect();
    let first = start(&client, &[1]);
    let xid = server.expect(&[1]).await;
    start(&client, &[2; PIPE]);
    server.0.read_u32().await.unwrap();
    server.answer(xid, &[3; PIPE]).await;
    assert_eq!(first.await.unwrap().unwrap(), words([3; PIPE]));
}

#[tokio::test]
async fn a_call_that_times_out_leaves_no_entry_and_its_late_reply_is_ignored() {
    let (client, mut server) = connect();
    let data = Bytes::from(words([1]));
    let mut call = Box::pin(client.call::<Echo>(&data));
    // The clock starts only when the call has been sent, so the test does not depend on speed.
    let late = tokio::select! {
        outcome = &mut call => panic!("nothing was answered, yet the call gave {outcome:?}"),
        xid = server.expect(&[1]) => xid,
    };
    assert_eq!(client.in_flight(), 1);
    tokio::time::timeout(Duration::ZERO, call).await.unwrap_err();
    assert_eq!(client.in_flight(), 0);

    let next = start(&client, &[2]);
    let xid = server.expect(&[2]).await;
    server.answer(late, &[3]).await;
    server.answer(xid, &[4]).await;
    assert_eq!(next.await.unwrap().unwrap(), words([4]));
}

#[tokio::test]
async fn a_dropped_call_is_sent_whole_or_not_at_all() {
    let (client, mut server) = connect();
    let half_sent = start(&client, &[1; PIPE]);
    let len = server.0.read_u32().await.unwrap() ^ LAST;
    // Some of these are in the queue, and the others wait for room in it.
    let unsent: Vec<_> = (0..100).map(|_| start(&client, &[2])).collect();
    until_in_flight(&client, 101).await;
    cancel(half_sent).await;
    for call in unsent {
        cancel(call).await;
    }
    assert_eq!(client.in_flight(), 0);

    let mut record = vec![0; len as usize];
    server.0.read_exact(&mut record).await.unwrap();
    assert_eq!(record[44..], words([1; PIPE]));
    server.still_serves(&client).await;
}

#[tokio::test]
async fn a_closed_connection_fails_every_call_that_has_no_reply() {
    let (client, mut server) = connect();
    let answered = start(&client, &[1]);
    let xid = server.expect(&[1]).await;
    // These are sent, half sent, queued, or waiting for room in the queue.
    let others: Vec<_> = (0..100).map(|_| start(&client, &[2])).collect();
    until_in_flight(&client, 101).await;
    server.answer(xid, &[3]).await;
    drop(server);

    assert_eq!(answered.await.unwrap().unwrap(), words([3]));
    for call in others {
        assert!(matches!(call.await.unwrap(), Err(CallError::Ended(_))));
    }
    let later = start(&client, &[4]).await.unwrap().unwrap_err();
    assert_eq!(later.to_string(), "the server has closed the connection");
    assert_eq!(client.in_flight(), 0);
}

#[tokio::test]
async fn a_broken_stream_fails_calls_with_the_cause() {
    async fn cause(last_words: &[u32]) -> ErrorKind {
        let (client, mut server) = connect();
        let call = start(&client, &[1]);
        server.expect(&[1]).await;
        server.0.write_all(&words(last_words.iter().copied())).await.unwrap();
        drop(server);
        let outcomes = [call.await.unwrap(), start(&client, &[2]).await.unwrap()];
        let [Err(CallError::Ended(Some(first))), Err(CallError::Ended(Some(later)))] = &outcomes
        else {
            panic!("{outcomes:?}");
        };
        assert_eq!(first.kind(), later.kind());
        first.kind().clone()
    }
    assert!(matches!(cause(&[LAST | 24, 7]).await, ErrorKind::ShortInput { .. }));
    assert!(matches!(cause(&[LAST | (1 << 20)]).await, ErrorKind::RecordLimit { .. }));
    let no_reply = [LAST | 24, 7, 0, 2, 77, 3, 5];
    assert!(matches!(cause(&no_reply).await, ErrorKind::UnknownDiscriminant { .. }));
}

#[tokio::test]
async fn a_failed_write_ends_the_connection() {
    let (reader, _silent) = tokio::io::duplex(PIPE);
    let (writer, _) = tokio::io::duplex(PIPE);
    let client = Client::new(tokio::io::join(reader, writer), Codec::new(), Auth::None);
    let outcome = client.call::<Echo>(&Bytes::new()).await;
    let Err(CallError::Ended(Some(cause))) = &outcome else { panic!("{outcome:?}") };
    assert_eq!(*cause.kind(), ErrorKind::Io);
}

#[tokio::test]
async fn a_reply_still_arrives_after_a_write_has_failed() {
    let (reader, replies) = tokio::io::duplex(PIPE);
    let (writer, calls) = tokio::io::duplex(PIPE);
    let client = Arc::new(Client::new(tokio::io::join(reader, writer), Codec::new(), Auth::None));
    let sent = start(&client, &[1]);
    // The server reads one call, and then stops reading for good.
    let xid = Server(calls).expect(&[1]).await;
    for unsent in Vec::from_iter((0..100).map(|_| start(&client, &[2]))) {
        assert!(matches!(unsent.await.unwrap(), Err(CallError::Ended(Some(_)))));
    }
    Server(replies).answer(xid, &[3]).await;
    assert_eq!(sent.await.unwrap().unwrap(), words([3]));
}

#[test]
fn a_call_fails_if_the_task_of_its_connection_is_stopped() {
    let runtime = || tokio::runtime::Builder::new_current_thread().build().unwrap();
    let first = runtime();
    let (client, _server) = first.block_on(async { connect() });
    runtime().block_on(async {
        let call = start(&client, &[1]);
        until_in_flight(&client, 1).await;
        first.shutdown_background();
        let error = call.await.unwrap().unwrap_err().to_string();
        assert!(error.ends_with("the connection's task has been stopped"), "{error}");
    });
}

#[tokio::test]
async fn dropping_the_client_closes_the_connection_even_inside_a_write() {
    let (client, mut server) = connect();
    let call = start(&client, &[1; PIPE]);
    let len = server.0.read_u32().await.unwrap() ^ LAST;
    cancel(call).await;
    drop(client);
    assert!(server.0.read_to_end(&mut Vec::new()).await.unwrap() < len as usize);
}

#[tokio::test]
async fn a_refusal_is_reported_as_such() {
    let error = error_for(&[1, 0, 0, 0, 2, 1, 2]).await;
    assert!(matches!(error, CallError::Refused(Refusal::ProgramMismatch { low: 1, high: 2 })));
    assert!(matches!(error_for(&[1, 1, 1, 5]).await, CallError::Refused(Refusal::AuthError(_))));
}

#[tokio::test]
async fn bytes_left_over_are_reported_as_such() {
    assert!(matches!(error_for(&[1, 0, 0, 0, 0, 4, 1, 2, 3]).await, CallError::LeftOver(8)));
}

#[tokio::test]
async fn a_result_that_does_not_decode_fails_only_its_call() {
    assert!(matches!(error_for(&[1, 0, 0, 0, 0, 8, 1]).await, CallError::Output(_)));
}

#[tokio::test]
async fn arguments_that_are_too_large_are_not_sent() {
    let (client, mut server) = connect();
    let outcome = client.call::<Echo>(&vec![0; MAX_RECORD].into()).await;
    assert!(matches!(outcome, Err(CallError::Arguments(_))));
    server.still_serves(&client).await;
}

#[tokio::test]
async fn an_error_in_the_arguments_starts_with_their_type() {
    mod hosts {
        xdr_core::include_xdr!("specs/typedefs.x", procedures);
    }

    let (client, mut server) = connect();
    let error = client.call::<hosts::Find>(&hosts::Word("too long!".into())).await.unwrap_err();
    let cause = "Word: length 9 exceeds the maximum of 8 (at byte 40)";
    assert_eq!(error.to_string(), format!("the arguments cannot be sent: {cause}"));
    server.still_serves(&client).await;
}

/// The addresses of the memory that a stream has written from, and of the end of its last read.
#[derive(Default)]
struct Addresses {
    written: Vec<Range<usize>>,
    read_end: usize,
}

struct Watched(DuplexStream, Arc<Mutex<Addresses>>);

fn addresses(bytes: &[u8]) -> Range<usize> {
    bytes.as_ptr().addr()..bytes.as_ptr().addr() + bytes.len()
}

impl AsyncRead for Watched {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        ready!(Pin::new(&mut self.0).poll_read(context, buffer))?;
        self.1.lock().unwrap().read_end = addresses(buffer.filled()).end;
        Poll::Ready(Ok(()))
    }
}

impl AsyncWrite for Watched {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.1.lock().unwrap().written.push(addresses(bytes));
        Pin::new(&mut self.0).poll_write(context, bytes)
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.0).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.0).poll_shutdown(context)
    }
}

#[tokio::test]
async fn bytes_are_shared_in_both_directions() {
    let (near, far) = tokio::io::duplex(PIPE);
    let seen = Arc::new(Mutex::new(Addresses::default()));
    let client = Client::new(Watched(near, Arc::clone(&seen)), Codec::new(), Auth::None);
    let mut server = Server(far);
    let data = Bytes::from(words([1; 4096]));
    let (outcome, ()) = tokio::join!(client.call::<Echo>(&data), async {
        let xid = server.expect(&[1; 4096]).await;
        server.answer(xid, &[2; 4096]).await;
    });

    let output = outcome.unwrap();
    assert_eq!(output, words([2; 4096]));
    let seen = seen.lock().unwrap();
    assert!(seen.written.contains(&addresses(&data)));
    assert_eq!(addresses(&output).end, seen.read_end);
}
