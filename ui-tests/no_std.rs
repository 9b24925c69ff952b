//! A library without `std`, which knows `xdr-core` as `wire`.

#![no_std]

extern crate alloc;

use alloc::vec::Vec;

use wire::{Error, XdrDecode, XdrEncode};

wire::include_xdr!("a.x", crate = wire);

#[derive(XdrEncode, XdrDecode)]
#[xdr(crate = wire)]
enum Reading<'a> {
    Label(#[xdr(max = 8)] &'a str),
    Samples(Vec<f32>),
}

pub fn again(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    Reading::from_xdr(bytes)?.to_xdr()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
