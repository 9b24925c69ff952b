//! The `xdr` command.

#![forbid(unsafe_code)]

mod arguments;
mod dump;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use xdr_compiler::model::Model;
use xdr_compiler::{Disk, Environment, Settings, rust};

use crate::arguments::{Arguments, Command, Gen, Opaque, Specification, Text};

enum Failure {
    /// What is wrong with the input, and has not yet been reported.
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
        Command::Check(check) => compile(&check.specification, check.externs).map(drop),
        Command::Gen(arguments) => generate(arguments),
        Command::Dump(arguments) => compile(&arguments.specification, Vec::new())
            .and_then(|model| dump::run(&model, &arguments)),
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
    report("error", &messages);
    ExitCode::FAILURE
}

fn report(level: &str, messages: &[String]) {
    let lines: Vec<String> =
        messages.iter().map(|message| format!("{level}: {message}\n")).collect();
    // There is nowhere left to say that this failed.
    let _ = io::stderr().write_all(lines.join("\n").as_bytes());
}

fn compile(
    specification: &Specification,
    externs: Vec<(String, String)>,
) -> Result<Model, Failure> {
    let environment = Environment { defines: specification.defines.clone(), externs };
    let settings = Settings {
        include_folders: specification.include_folders.clone(),
        format_1: specification.format.is_some(),
    };
    let compilation =
        xdr_compiler::compile_with(&specification.files, &environment, &settings, &Disk);
    report("warning", &compilation.warnings);
    compilation.result.map_err(Failure::Input)
}

fn generate(Gen { check, derives, opaque, string, krate }: Gen) -> Result<(), Failure> {
    let model = compile(&check.specification, check.externs)?;
    let (bytes, utf8) = (opaque == Opaque::Bytes, string == Text::String);
    let text =
        rust::generate(&model, &rust::Options { bytes, utf8, derives, krate, expansion: false });
    Ok(io::stdout().write_all(text.as_bytes())?)
}
