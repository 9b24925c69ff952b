//! Input from strangers, on a small stack and with a counting allocator.

mod allocations;
mod capacities;
mod chains;
mod conversions;
mod enclosed;
mod lengths;
mod liars;
mod meter;
mod nesting;
mod owned;
mod records;
mod skipped;
mod specifications;
mod stack;

#[global_allocator]
static ALLOCATOR: xdr_tests::counting::Counting = xdr_tests::counting::Counting;
