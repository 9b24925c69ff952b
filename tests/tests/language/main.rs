//! From the XDR language to Rust with `include_xdr!`, and back with `XdrSpec`.

mod derives;
mod export;
mod export_attributes;
mod extern_types;
mod include;
mod inline_typedefs;
mod max_len;
mod options;
mod short_names;
mod user_text;
