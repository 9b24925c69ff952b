//! Specifications that lean on C: each must mean the bytes that rpcgen's C sends.

use std::path::Path;
use std::process::Command;

use xdr_tests::{c, words};

use crate::support::{scratch, xdr};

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

/// The specification with a root `s`, whose last field shows where `t` ends, and a value of it.
fn case(index: usize, test: &str) -> (String, Vec<u8>) {
    let (spec, len) = CASES[index];
    let spec = spec.replace("FIELDS", &scratch(&format!("{test}-fields.x"), "int x; int y;\n"));
    (
        format!("{spec}\nstruct s {{ t value; bool end; }};\n"),
        words([vec![7; len], vec![1]].concat()),
    )
}

#[test]
fn we_read_each_and_warn_only_if_format_1_read_other_bytes() {
    for index in 0..CASES.len() {
        let (spec, bytes) = case(index, "ours");
        let path = scratch("leaning.x", &spec);
        let dump =
            |format: &[&str]| xdr(&[&["dump", &path, "--type", "s"], format].concat(), &bytes);
        let (run, earlier, present) =
            (dump(&[]), dump(&["--format", "1"]), dump(&["--format", "2"]));
        assert_eq!(
            (present.code, &*present.err, run.code, &run.out),
            (0, "", 0, &present.out),
            "{spec}"
        );

        let was_accepted = xdr(&["check", &path, "--format", "1"], b"").code == 0;
        let differs = was_accepted && (earlier.code != 0 || earlier.out != present.out);
        assert_eq!(
            run.err.contains("--format 2") && run.err.contains("--format 1"),
            differs,
            "{spec}"
        );
        assert_eq!(run.err.is_empty(), !differs, "{spec}\n{}", run.err);
    }
}

#[test]
#[ignore = "needs rpcgen, libtirpc and a C compiler"]
fn rpcgens_c_sends_the_same_bytes() {
    for index in 0..CASES.len() {
        let (spec, bytes) = case(index, "theirs");
        let peer =
            c::build(&Path::new(env!("CARGO_TARGET_TMPDIR")).join("leaning"), &spec, "s", "echo.c");
        assert_eq!(c::run(&mut Command::new(peer), &bytes), bytes, "{spec}");
    }
}

#[test]
fn format_1_restores_the_earlier_reading() {
    for (index, len) in [(0, 4), (2, 4), (6, 16), (14, 1), (22, 1), (24, 2), (25, 1), (28, 2)] {
        let (spec, bytes) = (case(index, "earlier").0, words([vec![7; len], vec![1]].concat()));
        let run =
            xdr(&["dump", &scratch("earlier.x", &spec), "--type", "s", "--format", "1"], &bytes);
        assert_eq!((run.code, &*run.err), (0, ""), "{spec}");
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
        let run = xdr(&["check", &path], b"");
        let advice = option.split('=').next().unwrap().replace("--extern ", "extern(");
        assert!(run.code == 0 && run.err.starts_with("warning: "), "{spec}\n{}", run.err);
        assert!(run.err.contains(cause) && run.err.contains(&advice), "{spec}\n{}", run.err);

        let settled = xdr(&[vec!["check", &path], option.split(' ').collect()].concat(), b"");
        assert_eq!((settled.code, &*settled.out, &*settled.err), (0, "", ""), "{spec}");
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
        let check = |format: &str| {
            let options = [options, format].join(" ");
            xdr(&[vec!["check", &path], options.split_whitespace().collect()].concat(), b"").err
        };
        assert!(
            check("").starts_with("warning: format 1 read") && check("").contains(name),
            "{}",
            check("")
        );
        assert_eq!(check("--format 1") + &check("--format 2"), "", "{spec}");
    }
}
