//! The manual. Start with [types and attributes](types), or with [the language](language) if you have a `.x` file.
//!
//! This module exists only in the documentation.

/// Makes a module of each page that `build.rs` has prepared.
macro_rules! pages {
    ($($name:ident $file:literal)*) => {$(
        #[doc = include_str!(concat!(env!("OUT_DIR"), "/", $file))]
        pub mod $name {}
    )*};
}

pages! {
    types "types.md"
    wrappers "wrappers.md"
    dependent "dependent.md"
    bitmaps "bitmaps.md"
    by_hand "by-hand.md"
    errors "errors.md"
    streams "streams.md"
    views "views.md"
    language "language.md"
    dialect "dialect.md"
    export "export.md"
    command "command.md"
    server "server.md"
    performance "performance.md"
    migrating "migrating.md"
    upgrading "upgrading.md"
}
