//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

/// Checks XDR specifications, turns them into Rust, and explains encoded bytes.
#[derive(Parser)]
#[command(name = "xdr", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Report every error in a specification
    Check(Check),
    /// Print Rust types for a specification
    Gen(Gen),
}

#[derive(Args)]
pub struct Specification {
    /// The .x files, which share one namespace
    #[arg(required = true, value_name = "SPEC.x")]
    pub files: Vec<PathBuf>,

    /// Define a constant or an #ifdef switch; without a value it is 1
    #[arg(short = 'D', long = "define", value_name = "NAME[=VALUE]", value_parser = define)]
    pub defines: Vec<(String, String)>,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub specification: Specification,

    /// Use a Rust type of your own for an XDR type
    #[arg(long = "extern", value_name = "NAME=TYPE", value_parser = external)]
    pub externs: Vec<(String, String)>,
}

#[derive(Args)]
pub struct Gen {
    #[command(flatten)]
    pub check: Check,

    /// Add derives to every type
    #[arg(long = "derive", value_name = "PATH", value_delimiter = ',')]
    pub derives: Vec<String>,

    /// The type of variable-length opaque data
    #[arg(long, value_enum, ignore_case = true, default_value_t = Opaque::Vec)]
    pub opaque: Opaque,

    /// The type of strings
    #[arg(long, value_enum, ignore_case = true, default_value_t = Text::XdrString)]
    pub string: Text,

    /// The path of xdr-core, if it has another name
    #[arg(long = "crate", value_name = "PATH")]
    pub krate: Option<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
#[value(rename_all = "verbatim")]
pub enum Opaque {
    Vec,
    Bytes,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
#[value(rename_all = "verbatim")]
pub enum Text {
    XdrString,
    String,
}

fn define(text: &str) -> Result<(String, String), std::convert::Infallible> {
    let (name, value) = text.split_once('=').unwrap_or((text, "1"));
    Ok((name.trim().to_owned(), value.to_owned()))
}

fn external(text: &str) -> Result<(String, String), &'static str> {
    match text.split_once('=').map(|(name, path)| (name.trim(), path.trim())) {
        Some((name, path)) if !name.is_empty() && !path.is_empty() => {
            Ok((name.to_owned(), path.to_owned()))
        }
        _ => Err("expected NAME=TYPE, as in timestamp=crate::Timestamp"),
    }
}
