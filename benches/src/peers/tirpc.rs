//! C: rpcgen's code over libtirpc, through `c/peer.c`.

use std::cell::UnsafeCell;
use std::ffi::{c_int, c_uint};
use std::mem::MaybeUninit;

use crate::Race;

/// Room for any of the C types. None points into itself, so it may move.
type Storage = UnsafeCell<MaybeUninit<[u64; 16]>>;

unsafe extern "C" {
    fn peer_decode(shape: c_int, value: &Storage, bytes: *const u8, len: c_uint) -> c_int;
    fn peer_encode(shape: c_int, value: &Storage, bytes: *mut u8, room: c_uint) -> c_uint;
    fn peer_free(shape: c_int, value: &Storage);
}

struct Value(c_int, Storage);

impl Drop for Value {
    fn drop(&mut self) {
        // SAFETY: `peer_decode` has filled the value.
        unsafe { peer_free(self.0, &self.1) }
    }
}

pub fn enter(race: &mut Race) {
    let shape = race.workload.shape as c_int;
    let value = race.decode("libtirpc", move |bytes| {
        let value = Value(shape, UnsafeCell::new(MaybeUninit::uninit()));
        // SAFETY: the bytes are only read, and the storage is large enough.
        match unsafe { peer_decode(shape, &value.1, bytes.as_ptr(), bytes.len() as c_uint) } {
            0 => Err("refused"),
            _ => Ok(value),
        }
    });
    race.encode("libtirpc", value, |Value(shape, value), buffer| {
        // SAFETY: C stays within the capacity, and returns how much it has initialised.
        unsafe {
            let len = peer_encode(*shape, value, buffer.as_mut_ptr(), buffer.capacity() as c_uint);
            buffer.set_len(len as usize);
        }
        if buffer.is_empty() { Err("refused") } else { Ok(()) }
    });
}
