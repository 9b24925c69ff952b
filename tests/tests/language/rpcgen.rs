//! Specifications that lean on C: each must mean the bytes that rpcgen's C sends.

use std::path::Path;
use std::process::Command;

use xdr_compiler::model::{Kind, Model, Shape, Type};
use xdr_compiler::{Compilation, Disk, Environment, Settings, rust};
use xdr_tests::{c, words};

/// Each specification defines `t`, and a value of it is so many words of 7.
const CASES: &[(&str, usize)] = &[
    ("%#if 0\n%#define N 4\n%#else\n%#define N 8\n%#endif\ntypedef int t[N];", 8),
    (
        "%#ifdef ABSENT\n%#define N 4\n%#elif 1 + 1 == 2\n%#define N 3\n%#endif\ntypedef int t[N];",
        3,
    ),
    ("%#undef N\n%#define N 4\n%#undef N\n%#define N 2\ntypedef int t[N];", 2),
    ("%#ifndef _GUARD\n%#define _GUARD\n%#define N 5\n%#endif\ntypedef int t[N];", 5),
    (
        "const BIG = 1;\n%#undef N\n%#if BIG\n%#define N 3\n%#else\n%#define N 2\n%#endif\ntypedef int t[N];",
        3,
    ),
    (
        "%#undef N\n%#define N 1\ntypedef int a[N];\n%#undef N\n%#define N 2\nstruct t { a one; int two[N]; };",
        3,
    ),
    ("%#define B 4+4\n%#define N B*2\ntypedef int t[N];", 12),
    ("%#define N B*2\n%#define B 1+1\ntypedef int t[N];", 3),
    ("%#define B 4+4\nconst C = B;\n%#define N C*2\ntypedef int t[N];", 12),
    ("%#define N (-1 < 0U ? 1 : 2)\ntypedef int t[N];", 2),
    ("%#define N (~0U >> 30)\ntypedef int t[N];", 3),
    ("%#define N (-8 / 2U >> 29)\ntypedef int t[N];", 3),
    ("%#define N (0xffffffff + 3)\ntypedef int t[N];", 2),
    ("%#if -1 < 0U\n%#define N 1\n%#else\n%#define N 2\n%#endif\ntypedef int t[N];", 2),
    ("#if -1 < 0U\ntypedef int t;\n#else\ntypedef hyper t;\n#endif", 2),
    ("#if (1 ? -1 : 0U) > 0 && ~0U >> 63 == 1\ntypedef hyper t;\n#else\ntypedef int t;\n#endif", 2),
    ("%#define ALL (~0U)\nunion t switch (unsigned d) { case ALL: void; case 7: int a; };", 2),
    ("%#define ALL (~0U)\nunion t switch (int d) { case ALL: void; case 7: hyper a; };", 3),
    ("%#define ANY -1\ntypedef int t<ANY>;", 8),
    ("%#define no_args int\n%#define xdr_no_args xdr_int\nstruct t { no_args a; };", 1),
    ("%#define small u_short\n%#define xdr_small xdr_u_short\nstruct t { small a; };", 1),
    ("%#define wide uint64_t\n%#define xdr_wide xdr_uint64_t\nstruct t { wide a; };", 2),
    ("%typedef uint64_t ulong_t;\n%#define xdr_ulong_t xdr_uint64_t\nstruct t { ulong_t a; };", 2),
    ("%typedef unsigned long uint64_t;\nstruct t { uint64_t a; };", 2),
    ("struct a {\n#include \"FIELDS\"\n};\nstruct t { a first;\n#include \"FIELDS\"\n};", 4),
    ("struct t { int a;\n#if defined(RPC_HDR) || defined(RPC_XDR)\nint b;\n#endif\n};", 2),
    ("#if RPC_HDR || RPC_XDR\nconst N = 3;\ntypedef int t[N];\n#endif", 3),
    ("#ifdef RPC_HDR\nconst N = 3;\n#else\nconst N = 5;\n#endif\ntypedef int t[N];", 3),
    ("struct t { int a;\n#ifndef RPC_XDR\nint local;\n#endif\n};", 1),
];

/// Writes a file, and returns its path.
fn scratch(name: &str, contents: &str) -> String {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, contents).unwrap();
    path
}

/// Compiles a file with options that are spelled as in the compiler's advice.
fn compile(path: &str, options: &str) -> Compilation {
    let mut environment = Environment::default();
    let mut settings = Settings::default();
    let options: Vec<&str> = options.split_whitespace().collect();
    for option in options.chunks(2) {
        let pair = option[1].split_once('=').map(|(name, value)| (name.into(), value.into()));
        match option {
            ["--format", "1"] => settings.format_1 = true,
            ["--format", "2"] => settings.format_2 = true,
            ["-D", _] => environment.defines.extend(pair),
            ["--extern", _] => environment.externs.extend(pair),
            _ => panic!("{option:?}"),
        }
    }
    xdr_compiler::compile_with(&[path.into()], &environment, &settings, &Disk)
}

/// How many words a value of `shape` has if each of them is 7, or `None` if there is no such value.
fn sevens(model: &Model, shape: Shape) -> Option<usize> {
    let single = |ty| sevens(model, Shape::Single(ty));
    match shape {
        Shape::Void => Some(0),
        Shape::Array(ty, len) => Some(single(ty)? * len.value as usize),
        Shape::Vector(_, Some(max)) if max.value < 7 => None,
        Shape::Vector(ty, _) => Some(1 + single(ty)? * 7),
        Shape::Single(Type::Primitive(primitive)) => Some(primitive.encoded_len() as usize / 4),
        Shape::Single(Type::Named(id)) => match &model.types[id].kind {
            Kind::Union(union) => {
                Some(1 + sevens(model, union.arms[union.arm_for(7)?].field.shape)?)
            }
            kind => kind.shapes().into_iter().map(|part| sevens(model, part)).sum(),
        },
        other => panic!("no case has {other:?}"),
    }
}

/// How many words of 7 the compiler takes for a value of `t`, and its warnings. It is `None` if it has no `t`.
fn reading(path: &str, options: &str) -> Option<(Option<usize>, Vec<String>)> {
    let Compilation { result, warnings, .. } = compile(path, options);
    let model = result.ok()?;
    let id = model.types.iter().position(|definition| definition.name == "t")?;
    Some((sevens(&model, Shape::Single(Type::Named(id))), warnings))
}

/// The text of a case, with the file that it includes.
fn case(index: usize, test: &str) -> String {
    CASES[index].0.replace("FIELDS", &scratch(&format!("{test}-fields.x"), "int x; int y;\n"))
}

#[test]
fn we_read_each_and_warn_only_if_format_1_read_other_bytes() {
    for (index, &(spec, len)) in CASES.iter().enumerate() {
        let path = scratch("leaning.x", &case(index, "ours"));
        assert_eq!(reading(&path, "--format 2"), Some((Some(len), vec![])), "{spec}");

        let (by_default, warnings) = reading(&path, "").unwrap();
        assert_eq!(by_default, Some(len), "{spec}");
        let printed =
            |options| rust::generate(&compile(&path, options).result.unwrap(), &Default::default());
        assert_eq!(printed(""), printed("--format 2"), "{spec}");

        let differs = reading(&path, "--format 1").is_some_and(|earlier| earlier.0 != Some(len));
        let offers_both =
            |text: &String| text.contains("--format 2") && text.contains("--format 1");
        assert_eq!(warnings.iter().any(offers_both), differs, "{spec}");
        assert_eq!(warnings.is_empty(), !differs, "{spec}\n{warnings:?}");
    }
}

#[test]
#[ignore = "needs rpcgen, libtirpc and a C compiler"]
fn rpcgens_c_sends_the_same_bytes() {
    for (index, &(_, len)) in CASES.iter().enumerate() {
        // The last field shows where `t` ends.
        let spec = format!("{}\nstruct s {{ t value; bool end; }};\n", case(index, "theirs"));
        let bytes = words([vec![7; len], vec![1]].concat());
        let peer =
            c::build(&Path::new(env!("CARGO_TARGET_TMPDIR")).join("leaning"), &spec, "s", "echo.c");
        assert_eq!(c::run(&mut Command::new(peer), &bytes), bytes, "{spec}");
    }
}

#[test]
fn format_1_restores_the_earlier_reading() {
    for (index, len) in [(0, 4), (2, 4), (6, 16), (14, 1), (22, 1), (24, 2), (25, 1), (28, 2)] {
        let spec = case(index, "earlier");
        let path = scratch("earlier.x", &spec);
        assert_eq!(reading(&path, "--format 1"), Some((Some(len), vec![])), "{spec}");
    }
}

#[test]
fn what_c_may_read_otherwise_gets_a_warning_and_an_option_that_settles_it() {
    for (spec, cause, option) in [
        ("%#if 0\n%#define N 4\n%#endif\ntypedef int t[N];", "not in force", "-D N=4"),
        ("%#define N 4\n%#undef N\ntypedef int t[N];", "not in force", "-D N=4"),
        (
            "%#ifdef _LP64\n%#define N 8\n%#else\n%#define N 4\n%#endif\ntypedef int t[N];",
            "depends on `_LP64`",
            "-D N=4",
        ),
        (
            "%#ifndef PATH_MAX\n%#define PATH_MAX 1024\n%#endif\ntypedef string t<PATH_MAX>;",
            "C's headers may",
            "-D PATH_MAX=1024",
        ),
        (
            "%#include \"own.h\"\n%#if BIG\n%#define N 8\n%#else\n%#define N 4\n%#endif\ntypedef int t[N];",
            "depends on `BIG`",
            "-D N=4",
        ),
        ("%#define N 4\nconst N = 5;\ntypedef int t[N];", "makes it 4 for C", "--format 1"),
        (
            "struct t { int a;\n#ifdef __linux__\nint b;\n#endif\n};",
            "may predefine",
            "-D __linux__=1",
        ),
        ("%typedef uint64_t ulong_t;\ntypedef ulong_t t;", "xdr_ulong_t", "-D ulong_t=hyper"),
        ("%#define no_args int\ntypedef no_args t;", "xdr_no_args", "-D no_args=int"),
        (
            "#ifdef RPC_XDR\n#include \"absent.h\"\n#endif\ntypedef int t;",
            "cannot read",
            "--format 1",
        ),
        (
            "#ifdef RPC_HDR\ntypedef int t;\n#else\n%bool_t xdr_t(XDR *xdrs, t *at) { return 1; }\n#endif",
            "only declares",
            "--extern t=u64",
        ),
    ] {
        let path = scratch("doubtful.x", spec);
        let doubtful = compile(&path, "");
        let warnings = doubtful.warnings.concat();
        let advice = option.split('=').next().unwrap().replace("--extern ", "extern(");
        assert!(doubtful.result.is_ok(), "{spec}");
        assert!(warnings.contains(cause) && warnings.contains(&advice), "{spec}\n{warnings}");

        let settled = compile(&path, option);
        assert_eq!((settled.result.err(), settled.warnings), (None, vec![]), "{spec}");
    }
}

#[test]
fn numbers_and_extern_bytes_that_the_formats_read_differently_get_the_warning() {
    let product = "%#define A 2+2\n%#define N A*2\n";
    for (spec, options, name) in [
        (format!("{product}typedef opaque t<N>;"), "", "`t`"),
        (format!("{product}enum e {{ E = N }};"), "", "`e`"),
        (format!("{product}union u switch (int d) {{ case N: void; }};"), "", "`u`"),
        (
            format!("{product}program P {{ version V {{ void CALL(void) = N; }} = 1; }} = 1;"),
            "",
            "`CALL`",
        ),
        ("typedef level one; typedef one t[4];".to_owned(), "--extern level=u8", "`t`"),
    ] {
        let path = scratch("formats.x", &spec);
        let warnings = |format: &str| {
            let compilation = compile(&path, &format!("{options} {format}"));
            assert!(compilation.result.is_ok(), "{spec}");
            compilation.warnings.concat()
        };
        let warning = warnings("");
        assert!(warning.starts_with("format 1 read") && warning.contains(name), "{warning}");
        assert_eq!(warnings("--format 1") + &warnings("--format 2"), "", "{spec}");
    }
}
