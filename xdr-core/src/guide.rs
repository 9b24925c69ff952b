//! The manual. Start with [types and attributes](types), or with [the language](language) if you have a `.x` file.
//!
//! | To | Read |
//! |---|---|
//! | Write types | [`types`], and for what that lacks [`wrappers`], [`dependent`], [`bitmaps`] and [`by_hand`] |
//! | Read and write messages | [`errors`], [`streams`], [`views`] and [`bounded`] |
//! | Work with `.x` files | [`language`], [`dialect`], [`export`] and [`command`] |
//! | Use ONC RPC | [`server`], [`client`] and [`small_machines`] |
//! | Change a protocol safely | [`changing`] |
//! | Choose this library, or a new release of it | [`performance`], [`migrating`] and [`upgrading`] |
//!
//! Some pages run one of this package's examples. To get the package's folder, run `cargo info xdr-core`, which
//! unpacks it under `~/.cargo/registry/src`, and copy it from there.
//!
//! This module exists only in the documentation.

/// Makes a module of each page of the manual.
///
/// A page is read only under `--cfg xdr_guide`, which docs.rs and our CI set. Elsewhere the module says
/// where the page is, because a user's `cargo doc` must work even if a source filter has dropped the manual.
///
/// The pages link to each other by labels, which each page defines at its foot as file names. Markdown takes
/// the first definition of a label, so the ones below lead the same links to rustdoc's pages.
macro_rules! pages {
    ($($name:ident $file:literal)*) => {$(
        /// [bitmaps]: crate::guide::bitmaps
        /// [bitmaps#answering-a-compound-call]: crate::guide::bitmaps#answering-a-compound-call
        /// [bitmaps#from-a-specification]: crate::guide::bitmaps#from-a-specification
        /// [bounded]: crate::guide::bounded
        /// [by-hand]: crate::guide::by_hand
        /// [by-hand#a-container-of-your-own]: crate::guide::by_hand#a-container-of-your-own
        /// [changing]: crate::guide::changing
        /// [client]: crate::guide::client
        /// [client.rs]: crate::guide::client_source
        /// [command]: crate::guide::command
        /// [dependent]: crate::guide::dependent
        /// [dependent#expressions]: crate::guide::dependent#expressions
        /// [dialect]: crate::guide::dialect
        /// [dialect#lines-for-c]: crate::guide::dialect#lines-for-c
        /// [errors]: crate::guide::errors
        /// [errors#limits]: crate::guide::errors#limits
        /// [errors#linked-lists]: crate::guide::errors#linked-lists
        /// [export]: crate::guide::export
        /// [language]: crate::guide::language
        /// [language#options]: crate::guide::language#options
        /// [language#your-own-types]: crate::guide::language#your-own-types
        /// [server]: crate::guide::server
        /// [server#credentials]: crate::guide::server#credentials
        /// [streams]: crate::guide::streams
        /// [streams#records]: crate::guide::streams#records
        /// [streams#sending-without-a-copy]: crate::guide::streams#sending-without-a-copy
        /// [types#attributes]: crate::guide::types#attributes
        /// [types#borrowing]: crate::guide::types#borrowing
        /// [types#numbers-and-names]: crate::guide::types#numbers-and-names
        /// [types#types]: crate::guide::types#types
        /// [upgrading#choosing-a-format]: crate::guide::upgrading#choosing-a-format
        /// [views]: crate::guide::views
        /// [wrappers]: crate::guide::wrappers
        /// [wrappers#a-field-of-a-foreign-type]: crate::guide::wrappers#a-field-of-a-foreign-type
        /// [wrappers#checked-and-converted-values]: crate::guide::wrappers#checked-and-converted-values
        /// [wrappers#fields-that-a-later-version-added]: crate::guide::wrappers#fields-that-a-later-version-added
        /// [wrappers#xdr-inside-opaque-data]: crate::guide::wrappers#xdr-inside-opaque-data
        ///
        #[cfg_attr(xdr_guide, doc = include_str!(concat!("../guide/", $file)))]
        #[cfg_attr(not(xdr_guide), doc = concat!("Read this page on docs.rs, or as `docs/", $file, "` in the repository."))]
        pub mod $name {}
    )*};
}

pages! {
    types "types.md"
    wrappers "wrappers.md"
    dependent "dependent.md"
    bitmaps "bitmaps.md"
    by_hand "by-hand.md"
    bounded "bounded.md"
    errors "errors.md"
    streams "streams.md"
    views "views.md"
    language "language.md"
    dialect "dialect.md"
    export "export.md"
    command "command.md"
    changing "changing.md"
    server "server.md"
    client "client.md"
    small_machines "small-machines.md"
    performance "performance.md"
    migrating "migrating.md"
    upgrading "upgrading.md"
}

/// The source of the client that [Writing a client](client) describes.
///
/// Save it as `src/client.rs`. It is `examples/nfs_copy/client.rs` in this package.
///
#[cfg_attr(xdr_guide, doc = concat!("```rust\n", include_str!("../examples/nfs_copy/client.rs"), "```"))]
pub mod client_source {}
