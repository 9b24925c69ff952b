//! The `xdr` command, run as a user runs it.

mod check_and_gen;
mod diff;
mod diff_edits;
mod diff_in_ci;
mod diff_names;
mod dump;
mod encode;
mod gaps;
mod input;
mod rpc;
mod snapshot_edits;
mod snapshot_types;
mod snapshots;
mod support;
