//! Runs the command.

use std::io::Write;
use std::process::{Command, Stdio};

/// The path of the command.
pub const XDR: &str = env!("CARGO_BIN_EXE_xdr-under-test");

pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

/// Writes a file, and returns its path.
pub fn scratch(name: &str, contents: impl AsRef<[u8]>) -> String {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, contents).unwrap();
    path
}

pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(XDR);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn xdr(arguments: &[&str], input: &[u8]) -> Run {
    let mut child = command(arguments).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}
