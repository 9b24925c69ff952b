//! Makes every Rust block of the README and the manual a doctest.

macro_rules! pages {
    ($($name:ident $path:literal)*) => {$(
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    readme "../../README.md"
    package_readme "../../xdr-core/README.md"
    architecture "../../docs/architecture.md"
    wrappers "../../docs/wrappers.md"
    by_hand "../../docs/by-hand.md"
    bitmaps "../../docs/bitmaps.md"
    bounded "../../docs/bounded.md"
    client "../../docs/client.md"
    dependent "../../docs/dependent.md"
    changing "../../docs/changing.md"
    dialect "../../docs/dialect.md"
    export "../../docs/export.md"
    errors "../../docs/errors.md"
    language "../../docs/language.md"
    migrating "../../docs/migrating.md"
    performance "../../docs/performance.md"
    server "../../docs/server.md"
    small_machines "../../docs/small-machines.md"
    streams "../../docs/streams.md"
    types "../../docs/types.md"
    upgrading "../../docs/upgrading.md"
    views "../../docs/views.md"
}
