//! Builds and runs C programs that rpcgen makes from a specification.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// Runs `command` on `input`, and returns its output if it succeeds.
pub fn run(command: &mut Command, input: &[u8]) -> Vec<u8> {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?} failed: {complaint}");
    output.stdout
}

/// Compiles `spec` and the program `main` of `c/` in `folder`, with `TYPE` defined as `root`.
pub fn build(folder: &Path, spec: &str, root: &str, main: &str) -> PathBuf {
    let _ = fs::remove_dir_all(folder);
    fs::create_dir_all(folder).unwrap();
    fs::write(folder.join("spec.x"), spec).unwrap();
    for (flag, file) in [("-h", "spec.h"), ("-c", "spec.c")] {
        run(Command::new("rpcgen").args([flag, "-o", file, "spec.x"]).current_dir(folder), &[]);
    }
    let flags = run(Command::new("pkg-config").args(["--cflags", "--libs", "libtirpc"]), &[]);
    let mut compile = Command::new("cc");
    compile.current_dir(folder).args(["-o", "peer", "-I.", "-Werror", "spec.c"]);
    compile.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("c").join(main));
    compile.arg(format!("-DTYPE={root}")).arg(format!("-DCODEC=xdr_{root}"));
    run(compile.args(String::from_utf8(flags).unwrap().split_whitespace()), &[]);
    folder.join("peer")
}
