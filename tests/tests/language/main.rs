//! How the XDR language is read, what `include_xdr!` makes of it, and the way back with `XdrSpec`.

mod derives;
mod export;
mod export_attributes;
mod extern_types;
mod include;
mod inline_typedefs;
mod max_len;
mod options;
mod rpcgen;
mod short_names;
mod user_text;
