//! The `xdr` command.

#![forbid(unsafe_code)]

mod arguments;
mod diff;
mod dump;
mod encode;
mod input;
mod rpc;
mod schema;
mod text;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use xdr_compiler::model::Model;
use xdr_compiler::{Compilation, Disk, Environment, Files, Settings, rust};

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
        Command::Check(check) => {
            compile(&check.specification, check.externs, Settings::default()).map(drop)
        }
        Command::Gen(arguments) => generate(arguments),
        Command::Diff(arguments) => match diff::run(&arguments) {
            Ok(status) => return status,
            Err(failure) => Err(failure),
        },
        Command::Dump(arguments) => {
            schema::with(&arguments.specification, &arguments.messages, |model| {
                dump::run(model, &arguments)
            })
        }
        Command::Encode(arguments) => {
            schema::with(&arguments.specification, &arguments.messages, |model| {
                encode::run(model, &arguments)
            })
        }
    };
    let messages = match result {
        Ok(()) => return ExitCode::SUCCESS,
        // The reader has closed the pipe, as `head` does, which is no failure.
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
    // If standard error cannot be written, there is nowhere to report that.
    let _ = io::stderr().write_all(lines.join("\n").as_bytes());
}

fn compile(
    specification: &Specification,
    externs: Vec<(String, String)>,
    settings: Settings,
) -> Result<Model, Failure> {
    reported(attempt(specification, externs, settings))
}

fn reported(compilation: Compilation) -> Result<Model, Failure> {
    report("warning", &compilation.warnings);
    compilation.result.map_err(Failure::Input)
}

fn attempt(
    specification: &Specification,
    externs: Vec<(String, String)>,
    settings: Settings,
) -> Compilation {
    attempt_with(specification, externs, settings, &Disk)
}

fn attempt_with(
    specification: &Specification,
    externs: Vec<(String, String)>,
    settings: Settings,
    files: &dyn Files,
) -> Compilation {
    let environment = Environment { defines: specification.defines.clone(), externs };
    let settings = Settings {
        include_folders: specification.include_folders.clone(),
        bitmaps: specification.bitmaps.clone(),
        format_1: specification.format.as_deref() == Some("1"),
        format_2: specification.format.as_deref() == Some("2"),
        ..settings
    };
    xdr_compiler::compile_with(&specification.files, &environment, &settings, files)
}

fn generate(arguments: Gen) -> Result<(), Failure> {
    let Gen {
        check,
        idiomatic,
        short_names,
        inline_typedefs,
        procedures,
        views,
        max_len,
        open,
        imports,
        attributes,
        derives,
        opaque,
        string,
        krate,
    } = arguments;
    let model = compile(
        &check.specification,
        check.externs,
        Settings { imports, open, procedures, ..Settings::default() },
    )?;
    let bytes = opaque == Opaque::Bytes;
    let utf8 = string == Text::String;
    let options = rust::Options {
        bytes,
        utf8,
        derives,
        attributes,
        idiomatic,
        short_names,
        inline_typedefs,
        views,
        max_len,
        krate,
        expansion: false,
    };
    rust::check(&model, &options).map_err(Failure::Input)?;
    Ok(io::stdout().write_all(rust::generate(&model, &options).as_bytes())?)
}
