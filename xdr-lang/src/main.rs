//! The `xdr` command.

#![forbid(unsafe_code)]

mod arguments;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use xdr_compiler::model::Model;
use xdr_compiler::{Disk, Environment, rust};

use crate::arguments::{Arguments, Command, Gen, Opaque, Specification, Text};

enum Failure {
    /// What is wrong with the input.
    Input(Vec<String>),
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Input(vec![message])
    }
}

fn main() -> ExitCode {
    let result = match Arguments::parse().command {
        Command::Check(check) => compile(check.specification, check.externs).map(drop),
        Command::Gen(arguments) => generate(arguments),
    };
    let messages = match result {
        Ok(()) => return ExitCode::SUCCESS,
        // Whoever was reading has seen enough.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Output(error)) => vec![format!("cannot write the output: {error}")],
        Err(Failure::Input(messages)) => messages,
    };
    let _ = writeln!(io::stderr(), "error: {}", messages.join("\n\nerror: "));
    ExitCode::FAILURE
}

fn compile(
    Specification { files, defines }: Specification,
    externs: Vec<(String, String)>,
) -> Result<Model, Failure> {
    xdr_compiler::compile(&files, &Environment { defines, externs }, &Disk)
        .result
        .map_err(Failure::Input)
}

fn generate(Gen { check, derives, opaque, string, krate }: Gen) -> Result<(), Failure> {
    let model = compile(check.specification, check.externs)?;
    let (bytes, utf8) = (opaque == Opaque::Bytes, string == Text::String);
    let text =
        rust::generate(&model, &rust::Options { bytes, utf8, derives, krate, expansion: false });
    Ok(io::stdout().write_all(text.as_bytes())?)
}
