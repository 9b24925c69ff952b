//! What each procedure does.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use xdr_core::bytes::Bytes;
use xdr_core::rpc::Call;

use crate::reply::Reply;
use crate::rpc::{CallHeader, Outcome, RPC_VERSION, Versions};
use crate::store::{self, Key, Lookup, Status, StoreV1Call, StoreV2Call, Value};

const MAX_ENTRIES: usize = 100;

#[derive(Default)]
pub struct Service {
    entries: Mutex<HashMap<Key, Value>>,
}

impl Service {
    pub fn dispatch(&self, header: &CallHeader, arguments: Bytes) -> Reply {
        if header.rpc_version != RPC_VERSION {
            return header.refuse_rpc_version();
        }
        match (header.program, header.version) {
            (store::STORE, store::STORE_V1) => run(header, arguments, |call| match call {
                StoreV1Call::Ping => header.answer::<store::Ping>(()),
                StoreV1Call::Put(key, value) => header.answer::<store::Put>(self.put(key, value)),
                StoreV1Call::Get(key) => header.answer::<store::Get>(self.get(&key)),
            }),
            (store::STORE, store::STORE_V2) => run(header, arguments, |call| match call {
                StoreV2Call::Ping => header.answer::<store::PingV2>(()),
                StoreV2Call::Put(key, value) => header.answer::<store::PutV2>(self.put(key, value)),
                StoreV2Call::Get(key) => header.answer::<store::GetV2>(self.get(&key)),
                StoreV2Call::Count => header.answer::<store::Count>(self.entries().len() as u32),
            }),
            (store::STORE, _) => header.refuse(Outcome::ProgMismatch(Versions {
                low: store::STORE_V1,
                high: store::STORE_V2,
            })),
            _ => header.refuse(Outcome::ProgUnavail),
        }
    }

    fn put(&self, key: Key, value: Value) -> Status {
        let mut entries = self.entries();
        if entries.len() >= MAX_ENTRIES && !entries.contains_key(&key) {
            return Status::StoreFull;
        }
        entries.insert(key, value);
        Status::StoreOk
    }

    fn get(&self, key: &Key) -> Lookup {
        self.entries().get(key).cloned()
    }

    fn entries(&self) -> MutexGuard<'_, HashMap<Key, Value>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Hands the call to `serve`, if its procedure exists and its arguments decode.
fn run<C: Call>(
    header: &CallHeader,
    mut arguments: Bytes,
    serve: impl FnOnce(C) -> Reply,
) -> Reply {
    match C::decode_call(header.procedure, &mut arguments) {
        Ok(Some(call)) => serve(call),
        Ok(None) => header.refuse(Outcome::ProcUnavail),
        Err(_) => header.refuse(Outcome::GarbageArgs),
    }
}
