//! Builds crates as users would have them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const HERE: &str = env!("CARGO_MANIFEST_DIR");

/// Makes a crate with this `edition`, `root` file, and start of a dependency on `xdr-core`.
fn package(name: &str, edition: &str, root: &str, dependency: &str) -> PathBuf {
    let (folder, core) =
        (Path::new(env!("CARGO_TARGET_TMPDIR")).join(name), Path::new(HERE).join("../xdr-core"));
    let manifest = format!(
        "[package]\nname = {name:?}\nedition = {edition:?}\n[workspace]\n[lib]\npath = {root:?}\n\
         [dependencies]\n{dependency}, path = {core:?} }}\n"
    );
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(Path::new(HERE).join("../Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    folder
}

/// Fails with what the compiler said, also if that is only a warning.
fn cargo(command: &str, folder: &Path) -> Result<(), String> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(command.split(' ')).args(["--offline", "--target-dir", "../users"]);
    let output = cargo.current_dir(folder).output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr).into_owned();
    if output.status.success() && !said.contains("warning") { Ok(()) } else { Err(said) }
}

#[test]
#[ignore = "needs clippy"]
fn right_code_is_clean_in_every_edition() {
    for edition in ["2018", "2021", "2024"] {
        let (name, root) = (format!("edition-{edition}"), format!("{HERE}/pass/lib.rs"));
        let folder = package(&name, edition, &root, "xdr-core = { features = []");
        cargo("clippy", &folder).unwrap_or_else(|said| panic!("{said}"));
    }
}

/// If anything linked `std`, its panic handler would clash with this crate's.
#[test]
#[ignore = "builds a crate of its own"]
fn no_std_builds_under_another_name() {
    let dependency =
        r#"wire = { package = "xdr-core", default-features = false, features = ["lang"]"#;
    let folder = package("no-std", "2024", &format!("{HERE}/no_std.rs"), dependency);
    fs::write(folder.join("a.x"), "struct s { string a<>; opaque b<>; s *c; int d; };").unwrap();
    cargo("build", &folder).unwrap_or_else(|said| panic!("{said}"));
}

#[test]
#[ignore = "builds a crate of its own"]
fn editing_an_included_file_rebuilds_and_shows_every_error() {
    let folder = package("rebuild", "2018", "lib.rs", r#"xdr-core = { features = ["lang"]"#);
    fs::write(folder.join("lib.rs"), r#"mod private { xdr_core::include_xdr!("a.x"); }"#).unwrap();
    fs::write(folder.join("a.x"), "#include \"b.x\"").unwrap();
    fs::write(folder.join("b.x"), "enum e { E_A, E_B, E_C }; const A = 1;").unwrap();
    cargo("clippy", &folder).unwrap_or_else(|said| panic!("{said}"));

    fs::write(folder.join("b.x"), "typedef one a;\ntypedef two b;").unwrap();
    let said = cargo("clippy", &folder).unwrap_err();
    for part in ["undefined type `one`", "b.x:1:9", "2 | typedef two b;", "2 previous errors"] {
        assert!(said.contains(part), "{said}");
    }
}

#[test]
#[ignore = "builds a crate of its own"]
fn printed_text_builds_without_std() {
    let dependency = r#"xdr-core = { default-features = false, features = ["derive"]"#;
    let folder = package("printed", "2021", "lib.rs", dependency);
    let printed = |spec: &str| {
        fs::write(folder.join("a.x"), spec).unwrap();
        let compilation =
            xdr_compiler::compile(&[folder.join("a.x")], &Default::default(), &xdr_compiler::Disk);
        xdr_compiler::rust::generate(&compilation.result.unwrap(), &Default::default())
    };
    let plain = "struct s { string a<>; opaque b<>; s *c; int d; };";
    let shadowing =
        format!("{plain} typedef int Vec<>; typedef s *Option; struct Box {{ int a; }};");
    let text = format!(
        "#![no_std]\npub mod a {{ {} }} pub mod b {{ {} }}",
        printed(plain),
        printed(&shadowing)
    );
    fs::write(folder.join("lib.rs"), text).unwrap();
    cargo("build", &folder).unwrap_or_else(|said| panic!("{said}"));
}

#[test]
#[ignore = "builds a crate of its own"]
fn the_macro_warns_without_stopping_the_build() {
    let folder = package("warned", "2021", "lib.rs", r#"xdr-core = { features = ["lang"]"#);
    let root = r#"#![deny(warnings)] xdr_core::include_xdr!("a.x", extern(stemp = u64));"#;
    fs::write(folder.join("lib.rs"), root).unwrap();
    fs::write(folder.join("a.x"), "%#if 0\n%#define N 4\n%#endif\ntypedef int stamp[N];").unwrap();
    let said = cargo("check", &folder).unwrap_err();
    for part in [
        "`stemp` matches nothing",
        "a.x:4:19",
        "define(N = VALUE)",
        "generated 2 warnings",
        "Finished",
    ] {
        assert!(said.contains(part), "{said}");
    }
}

#[test]
#[ignore = "builds a crate of its own"]
fn extern_types_need_what_the_manual_says() {
    let folder = package("externs", "2021", "lib.rs", r#"xdr-core = { features = ["lang"]"#);
    let spec = "enum kind { A }; union u switch (kind k) { case A: int a; default: void; }; typedef level all<>;";
    fs::write(folder.join("a.x"), spec).unwrap();
    let check = |level: &str| {
        let root = format!(
            "#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, xdr_core::XdrEncode, xdr_core::XdrDecode)]
             pub enum Own {{ A, B }}
             pub type Alias = {level};
             xdr_core::include_xdr!(\"a.x\", extern(kind = Own, level = Alias));"
        );
        fs::write(folder.join("lib.rs"), root).unwrap();
        cargo("check", &folder)
    };
    check("u16").unwrap_or_else(|said| panic!("{said}"));
    assert!(check("u8").unwrap_err().contains("`level` is an alias of `u8`"));
}

#[test]
#[ignore = "builds a crate of its own"]
fn options_that_disagree_across_an_import_are_named() {
    let folder = package("imports", "2021", "lib.rs", r#"xdr-core = { features = ["lang"]"#);
    let base = "enum e { A }; enum kind { K_A, K_B }; struct s { stamp at; int a[N];\n#ifdef MORE\nint b;\n#endif\n}; const M = 1 + N;";
    fs::write(folder.join("a.x"), base).unwrap();
    fs::write(
        folder.join("b.x"),
        "union u switch (e d) { case A: s one[M]; }; union v switch (kind d) { case K_A: void; };",
    )
    .unwrap();
    let check = |theirs: &str, ours: &str| {
        let filled = |options: &str| {
            let usual = [("N", "define(N = 1),"), ("stamp", "extern(stamp = u32),")];
            usual
                .iter()
                .filter(|(name, _)| !options.contains(name))
                .map(|(_, option)| *option)
                .collect::<String>()
                + options
        };
        let root = format!(
            r#"pub mod a {{ xdr_core::include_xdr!("a.x", {}); }}
               pub mod b {{ xdr_core::include_xdr!("b.x", import("a.x" = super::a), {}); }}"#,
            filled(theirs),
            filled(ours)
        );
        fs::write(folder.join("lib.rs"), root).unwrap();
        cargo("clippy", &folder)
    };
    check("idiomatic, short_names, open(e), opaque = Bytes", "short_names, procedures")
        .unwrap_or_else(|said| panic!("{said}"));
    for (theirs, ours, message) in [
        ("define(N = 2)", "", "`super::a::M` is 3, but here it is read as 2"),
        ("", "define(MORE)", "has other definitions"),
        ("extern(stamp = u64)", "", "an extern type is `u32` here, but `u64`"),
        ("", "idiomatic", "give it `idiomatic`"),
        ("short_names", "", "`short_names`"),
        ("", "short_names", "`short_names`"),
        ("", "open(e)", "`e` is closed"),
        ("", "open(u)", "`u`, which is not an enum"),
        ("", "attribute(s = #[must_use])", "`s` is imported"),
        ("", "attribute(u.ome = #[must_use])", "did you mean `one`"),
    ] {
        let said = check(theirs, ours).unwrap_err();
        assert!(said.contains(message), "{said}");
    }
}

#[test]
#[ignore = "builds a crate of its own"]
fn a_call_with_another_procedures_arguments_does_not_compile() {
    let folder = package("pairing", "2021", "lib.rs", r#"xdr-core = { features = ["lang"]"#);
    fs::write(
        folder.join("a.x"),
        "program P { version V { void A(int) = 1; void B(hyper) = 2; } = 1; } = 1;",
    )
    .unwrap();
    let check = |procedure: &str| {
        let root = format!(
            "xdr_core::include_xdr!(\"a.x\", procedures);
             fn call<P: xdr_core::rpc::Procedure>(_: &P::Arguments) {{}}
             pub fn run() {{ call::<{procedure}>(&1_i32) }}"
        );
        fs::write(folder.join("lib.rs"), root).unwrap();
        cargo("check", &folder)
    };
    check("A").unwrap_or_else(|said| panic!("{said}"));
    assert!(check("B").unwrap_err().contains("expected `&i64`, found `&i32`"));
}

#[test]
#[ignore = "builds a crate of its own"]
fn opaque_on_bytes_warns_without_stopping_the_build() {
    let folder = package("two-lengths", "2021", "lib.rs", "xdr-core = { features = []");
    let check = |lint: &str, derives: &str, fields: &[&str]| {
        let fields: String =
            fields.iter().map(|ty| format!("#[xdr(opaque)] pub {ty},\n")).collect();
        let root = format!(
            "#![{lint}] use xdr_core::*; pub type Data = Box<[u8]>;
             #[derive({derives})] pub struct S<'a>({fields} pub &'a str);"
        );
        fs::write(folder.join("lib.rs"), root).unwrap();
        cargo("check", &folder)
    };
    let bytes = ["Vec<u8>", "String", "&'a [u8]", "bytes::Bytes", "Data", "[u8; 8]"];
    for (lint, derives, fields) in [
        ("deny(warnings)", "XdrEncode, XdrDecode, XdrView, XdrSpec", &bytes[..]),
        ("deny(deprecated)", "XdrDecode", &bytes[..4]),
    ] {
        let said = check(lint, derives, fields).unwrap_err();
        for part in [
            &format!("generated {} warnings", fields.len()),
            "remove `opaque`",
            "`(Vec<u8>,)`",
            "Finished",
        ] {
            assert!(said.contains(part), "{said}");
        }
    }
    check(
        "forbid(deprecated)",
        "XdrEncode, XdrDecode",
        &["(Vec<u8>,)", "Vec<String>", "Option<Data>", "u8"],
    )
    .unwrap_or_else(|said| panic!("{said}"));
}

#[test]
#[ignore = "builds a crate of its own"]
fn printed_text_is_clean_beside_the_users_imports() {
    let folder = package("beside", "2021", "lib.rs", "xdr-core = { features = []");
    fs::write(folder.join("a.x"), "struct s { s *a; opaque b<>; };").unwrap();
    let model =
        xdr_compiler::compile(&[folder.join("a.x")], &Default::default(), &xdr_compiler::Disk);
    let text = xdr_compiler::rust::generate(&model.result.unwrap(), &Default::default());
    fs::write(folder.join("printed.rs"), text).unwrap();
    let root = r#"#![no_std] #![forbid(warnings)] extern crate alloc;
        use alloc::{boxed::Box, vec::Vec};
        include!("printed.rs");"#;
    fs::write(folder.join("lib.rs"), root).unwrap();
    cargo("clippy", &folder).unwrap_or_else(|said| panic!("{said}"));
}

#[test]
#[ignore = "builds a crate of its own"]
fn a_missing_specification_says_where_paths_start() {
    let folder = package("misplaced", "2021", "src/lib.rs", r#"xdr-core = { features = ["lang"]"#);
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("src/lib.rs"), r#"xdr_core::include_xdr!("a.x");"#).unwrap();
    fs::write(folder.join("src/a.x"), "const A = 1;").unwrap();
    let said = cargo("check", &folder).unwrap_err();
    assert!(said.contains("`Cargo.toml`") && said.contains(r#"write "src/a.x""#), "{said}");
}

#[test]
#[ignore = "builds a crate of its own"]
fn a_field_in_a_pattern_warns_without_stopping_the_build() {
    let folder = package("pattern", "2021", "lib.rs", "xdr-core = { features = []");
    let check = |condition: &str| {
        let root = format!(
            "#![deny(warnings)] use xdr_core::*;
             #[derive(XdrEncode, XdrDecode)] pub struct Pair {{ a: u32, b: u32 }}
             #[derive(XdrEncode, XdrDecode)]
             pub struct S {{ a: u32, b: u32, pair: Pair, #[xdr(when = {condition})] c: Option<u32> }}"
        );
        fs::write(folder.join("lib.rs"), root).unwrap();
        cargo("check", &folder)
    };
    for wrong in ["matches!(a, b)", "!matches!((a, 1), (b, 1))", "matches!(pair, Pair { b, .. })"] {
        let said = check(wrong).unwrap_err();
        for part in ["compare with `== b`", "Finished"] {
            assert!(said.contains(part), "{said}");
        }
    }
    check("matches!(pair, Pair { a: 1 | 2, b: _ })").unwrap_or_else(|said| panic!("{said}"));
}

const REPLACED: &str = "
    struct entry { unsigned id; entry *next; };
    struct name { string text<>; name *next; };
    struct link { unsigned id; link *next; };
    typedef link *entries;
    struct dir { entry *entries; name *names; entries more; bool eof; };
    typedef opaque digest[32];
    typedef opaque odd[5];
    typedef opaque blob<>;
    typedef broken unusable;
    union found switch (bool present) { case TRUE: opaque data<>; case FALSE: void; };
    program P { version V { blob ECHO(block) = 1; found FIND(void) = 2; } = 1; } = 1;
    struct stamp { hyper seconds; unsigned nanos; };
    struct labelled { int id; string label<>; };
    union maybe switch (bool present) { case TRUE: int value; case FALSE: void; };
    union either switch (int side) { case 0: int left; case 1: float right; };
    enum level { LOW, HIGH };
    struct block {
        opaque sum[32]; unsigned short ports<4>; hyper *size; opaque data<9>; blob *note;
        digest hash; odd five; stamp when; maybe perhaps; int grid[300]; blob blobs<>; unusable u;
    };";

const OWN_TYPES: &str = "
    use std::{borrow::Cow, collections::VecDeque, sync::Arc};
    use xdr_core::{XdrDecode, XdrEncode};
    #[derive(Debug, Clone, PartialEq, XdrEncode, XdrDecode)] pub struct Handle(Vec<u8>);
    #[derive(Debug, Clone, PartialEq, XdrEncode, XdrDecode)] pub struct Sum([u8; 32]);
    #[derive(Debug, Clone, PartialEq, XdrEncode, XdrDecode)] pub enum Choice { No, Yes(i32) }
    #[derive(Debug, Clone, PartialEq, XdrEncode, XdrDecode)] pub struct Ids(#[xdr(list)] Vec<u32>);
    pub type Used = (Cow<'static, str>, VecDeque<u8>, Arc<u8>);";

/// What the compiler says about [`REPLACED`] with each of `options`, in a module of its own.
fn replaced(name: &str, lint: &str, options: &[&str]) -> Result<(), String> {
    let folder = package(name, "2021", "lib.rs", r#"xdr-core = { features = ["lang"]"#);
    let module = |(index, options)| {
        format!(
            "pub mod m{index} {{ #[allow(unused_imports)] use super::*;
             xdr_core::include_xdr!(\"a.x\", extern(unusable = u32), {options}); }}\n"
        )
    };
    let modules: String = options.iter().enumerate().map(module).collect();
    fs::write(folder.join("a.x"), REPLACED).unwrap();
    fs::write(folder.join("lib.rs"), format!("#![{lint}] {OWN_TYPES} {modules}")).unwrap();
    cargo("clippy", &folder)
}

#[test]
#[ignore = "builds a crate of its own"]
fn an_extern_with_other_bytes_warns_without_stopping_the_build() {
    let cases = [
        ("extern(dir.entries = Vec<Entry>)", "use `Vec<EntryItem>`"),
        ("extern(dir.names = Vec<Name>)", "use `Vec<NameItem>`"),
        ("extern(dir.more = Vec<u64>)", "`dir.more` has other bytes"),
        ("extern(block.sum = Bytes)", "exactly 32 bytes"),
        ("extern(block.hash = Handle)", "`block.hash` has other bytes"),
        ("extern(block.ports = Vec<u8>)", "elements of 4 bytes each"),
        ("extern(block.size = u64)", "elements of 8 bytes each"),
        ("extern(block.data = Vec<u32>)", "a length and then bytes"),
        ("extern(block.note = String)", "`block.note` has other bytes"),
        ("extern(block.five = [u8; 4])", "exactly 8 bytes"),
        ("extern(block.grid = Box<[i32; 299]>)", "exactly 1200 bytes"),
        ("extern(block.blobs = Vec<Sum>)", "`block.blobs` has other bytes"),
        ("extern(digest.0 = Vec<u8>)", "`digest.0` has other bytes"),
        ("extern(stamp = (u64, u32), block.when = u32)", "`block.when` has other bytes"),
        ("extern(stamp = u64)", "`stamp` has other bytes"),
        ("extern(labelled = String)", "8 bytes or more"),
        ("extern(maybe = i32)", "`maybe` has other bytes"),
        ("extern(either = Option<i32>)", "`either` has other bytes"),
        ("extern(level = u64)", "`level` has other bytes"),
        ("extern(level = Ids)", "exactly 4 bytes"),
        ("extern(entries = Vec<u32>)", "`entries` has other bytes"),
    ];
    let said = replaced("wrong-externs", "deny(warnings)", &cases.map(|case| case.0)).unwrap_err();
    let count = format!("generated {} warnings", cases.len());
    for part in cases.map(|case| case.1).into_iter().chain([&*count, "Finished"]) {
        assert!(said.contains(part), "{part}: {said}");
    }
}

#[test]
#[ignore = "builds a crate of its own"]
fn a_right_extern_is_silent() {
    let options = [
        "extern(dir.entries = Vec<EntryItem>, dir.names = Vec<NameItem>, dir.more = Vec<u8>)",
        "extern(block.sum = Sum, block.hash = Box<[u64; 4]>, block.five = [u8; 5])",
        "extern(block.ports = VecDeque<u32>, block.size = Option<Box<u64>>, block.data = Arc<str>)",
        "extern(block.note = Option<Handle>, block.blobs = Vec<String>, block.perhaps = Choice)",
        "extern(block.when = (u64, u32), block.grid = Box<[f32; 300]>, dir.eof = u8)",
        "extern(stamp = [u32; 3], labelled = (i32, String), maybe = Option<i32>, either = (bool, u32))",
        "extern(level = u8, digest = Sum, blob = Handle, entries = Option<Box<Link>>)",
        "extern(entries = Ids)",
        "extern(block.perhaps = Sum), attribute(block.perhaps = #[xdr(opaque)])",
        "procedures, views, extern(block.data = Cow<'static, [u8]>, blob.0 = Cow<'static, str>)",
        "idiomatic, procedures, extern(found.data = Cow<'static, [u8]>)",
        "extern(blob = Cow<'static, [u8]>, name.text = Cow<'static, str>)",
        "extern(block.data = Cow<'static, [u8]>), attribute(block = #[xdr(owned)])",
        // Nothing uses this type, so it needs no trait.
        "extern(labelled = char)",
    ];
    replaced("right-externs", "forbid(deprecated)", &options)
        .unwrap_or_else(|said| panic!("{said}"));
}

#[test]
#[ignore = "builds a crate of its own"]
fn the_import_of_bytes_is_silent_whether_or_not_it_is_used() {
    let folder = package("spare-bytes", "2021", "lib.rs", r#"xdr-core = { features = ["lang"]"#);
    fs::write(folder.join("a.x"), "struct s { opaque data<9>; };").unwrap();
    let include = r#"xdr_core::include_xdr!("a.x", extern(s.data = Bytes));"#;
    let root = format!(
        "#![forbid(unused_imports)] pub mod used {{ {include} }}
         pub mod unused {{ use xdr_core::bytes::Bytes; {include} }}"
    );
    fs::write(folder.join("lib.rs"), root).unwrap();
    cargo("clippy", &folder).unwrap_or_else(|said| panic!("{said}"));
}

#[test]
#[ignore = "builds a crate of its own"]
fn a_cow_for_a_whole_type_names_the_fix() {
    let options = [
        "procedures, extern(blob = Cow<'static, [u8]>)",
        "views, extern(blob = Cow<'static, str>)",
    ];
    let said = replaced("whole-cow", "deny(warnings)", &options).unwrap_err();
    assert!(said.contains("`extern(name.0 = Cow") && said.contains("2 previous errors"), "{said}");
}

#[test]
#[ignore = "builds a crate of its own"]
fn included_items_are_documented_with_every_option() {
    let dependency = r#"xdr-core = { features = ["lang", "rpc"]"#;
    let folder = package("documented", "2021", "lib.rs", dependency);
    fs::copy(Path::new(HERE).join("../tests/specs/documented.x"), folder.join("a.x")).unwrap();
    let root = r#"//! A protocol.
        #![deny(missing_docs)]

        /// With no option that it can do without.
        pub mod plain {
            xdr_core::include_xdr!("a.x", extern(supplied = u32));
        }

        /// With each option that adds items or renames them.
        pub mod full {
            xdr_core::include_xdr!(
                "a.x", views, procedures, idiomatic, short_names, open(status), bitmap(attributes),
                extern(supplied = u32, stamp = u32, handle.0 = Bytes, entry.type = u32)
            );
        }"#;
    fs::write(folder.join("lib.rs"), root).unwrap();
    for command in ["clippy", "doc --no-deps", "test --doc"] {
        cargo(command, &folder).unwrap_or_else(|said| panic!("{said}"));
    }
    let page = folder.join("../users/doc/documented/full/enum.Status.html");
    assert!(fs::read_to_string(page).unwrap().contains("<code>STATUS_GONE</code>"));
}
