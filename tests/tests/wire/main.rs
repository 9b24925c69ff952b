//! Known answers, worked out from the standard, and properties that hold for any value.

mod attributes;
mod borrowed;
mod containers;
mod errors;
mod numbers;
mod properties;
mod quadruple;
mod recovery;
mod unions;
