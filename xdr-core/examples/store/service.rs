//! What each procedure does.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use xdr_core::bytes::Bytes;
use xdr_core::record::Codec;
use xdr_core::rpc::{CallHeader, Refusal, ReplyHeader};
use xdr_core::{Chunks, Error, XdrEncode};

use crate::store::{self, Key, Lookup, Status, StoreV1Call, StoreV2Call, Value};

const MAX_ENTRIES: usize = 100;

#[derive(Default)]
pub struct Service {
    entries: Mutex<HashMap<Key, Value>>,
}

impl Service {
    /// Returns the reply as a record. It shares the stored value that it holds, so that is not copied.
    pub fn dispatch(&self, header: &CallHeader, mut arguments: Bytes) -> Result<Chunks, Error> {
        if let Err(refusal) = header.caller() {
            return record(header.refuse(refusal));
        }
        let reply = match header.version {
            store::STORE_V1 => header.arguments(&mut arguments).map(|call| match call {
                StoreV1Call::Ping => record(header.answer::<store::Ping>(())),
                StoreV1Call::Put(key, value) => {
                    record(header.answer::<store::Put>(self.put(key, value)))
                }
                StoreV1Call::Get(key) => record(header.answer::<store::Get>(self.get(&key))),
            }),
            _ => header.arguments(&mut arguments).map(|call| match call {
                StoreV2Call::Ping => record(header.answer::<store::PingV2>(())),
                StoreV2Call::Put(key, value) => {
                    record(header.answer::<store::PutV2>(self.put(key, value)))
                }
                StoreV2Call::Get(key) => record(header.answer::<store::GetV2>(self.get(&key))),
                StoreV2Call::Count => {
                    record(header.answer::<store::Count>(self.entries().len() as u32))
                }
            }),
        };
        reply.unwrap_or_else(|refusal| match refusal {
            Refusal::ProgramMismatch { high, .. } => {
                record(header.refuse(Refusal::ProgramMismatch { low: store::STORE_V1, high }))
            }
            // Clients ping a server with procedure 0, whether or not the specification declares it.
            Refusal::ProcedureUnavailable if header.procedure == 0 => {
                record(ReplyHeader::new(header.xid, Ok(())))
            }
            other => record(header.refuse(other)),
        })
    }

    fn put(&self, key: Key, value: Value) -> Status {
        let mut entries = self.entries();
        if entries.len() >= MAX_ENTRIES && !entries.contains_key(&key) {
            return Status::Full;
        }
        entries.insert(key, value);
        Status::Ok
    }

    fn get(&self, key: &Key) -> Lookup {
        self.entries().get(key).cloned()
    }

    fn entries(&self) -> MutexGuard<'_, HashMap<Key, Value>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn record(reply: impl XdrEncode) -> Result<Chunks, Error> {
    Codec::new().to_chunks(&reply)
}
