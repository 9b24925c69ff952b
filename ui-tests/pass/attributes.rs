//! Rust's own attributes.

use xdr_core::{XdrDecode, XdrEncode, XdrSpec, XdrView};

pub type All = (Conditional, Packed, PackedSwitch, Aging, OverAging, Legacy, Dropping, Raw);

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
pub enum Conditional {
    #[cfg(any())]
    Absent(usize),
    Present {
        #[cfg(any())]
        absent: usize,
        #[cfg_attr(not(any()), xdr(max = 4))]
        present: String,
    },
}

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
#[repr(C, packed(2))]
pub struct Packed {
    small: u8,
    large: u64,
}

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
#[repr(C, packed)]
pub struct PackedSwitch(u32);

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
pub enum Aging {
    #[deprecated]
    Old,
    New,
}

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
#[xdr(switch = Aging)]
pub enum OverAging {
    #[deprecated]
    Old(u32),
    New {
        #[deprecated]
        old: u32,
    },
}

#[deprecated]
#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
pub struct Retired;

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
pub struct Legacy(#[allow(deprecated)] Retired);

/// Cannot be cast to an integer.
#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
#[repr(u8)]
#[non_exhaustive]
pub enum Dropping {
    First = b'a',
    Second,
}

impl Drop for Dropping {
    fn drop(&mut self) {}
}

#[derive(XdrEncode, XdrDecode, XdrView, XdrSpec)]
#[allow(non_camel_case_types)]
pub enum Raw {
    r#match { r#type: u32 },
}

#[derive(XdrEncode)]
pub enum OnlyASwitch {
    Used,
}

#[derive(XdrEncode)]
#[xdr(switch = OnlyASwitch)]
pub enum OverOnlyASwitch {
    Used(u32),
}

pub fn only_encoded() -> usize {
    OverOnlyASwitch::Used(0).encoded_len()
}
