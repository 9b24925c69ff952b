//! The command line.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use xdr_compiler::model::Import;
use xdr_compiler::rust::Attribute;

/// Checks XDR specifications, compares them, turns them into Rust, explains encoded bytes, and makes them from JSON.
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
    /// Explain encoded bytes by a specification
    Dump(Dump),
    /// Turn the JSON that dump prints back into bytes
    Encode(Encode),
    /// Say what a change to a specification, or to a snapshot of Rust types, does to the wire
    Diff(Diff),
}

#[derive(Args, Clone)]
pub struct Specification {
    /// The .x files, which share one namespace
    #[arg(required = true, value_name = "SPEC.x")]
    pub files: Vec<PathBuf>,

    /// Define a constant or an #ifdef switch; without a value it is 1
    #[arg(short = 'D', long = "define", value_name = "NAME[=VALUE]", value_parser = define)]
    pub defines: Vec<(String, String)>,

    /// Also look in this folder for the files that #include names
    #[arg(short = 'I', long = "include", value_name = "FOLDER")]
    pub include_folders: Vec<PathBuf>,

    /// Read these structs as a bitmap and the values that it chooses, as for NFSv4's fattr4
    #[arg(long = "bitmap", value_name = "STRUCT", value_delimiter = ',')]
    pub bitmaps: Vec<String>,

    /// Where the formats differ, read the specification as 1 did or, like rpcgen, as 2 does
    #[arg(long, value_name = "VERSION", value_parser = ["1", "2"])]
    pub format: Option<String>,
}

#[derive(Args)]
pub struct Check {
    #[command(flatten)]
    pub specification: Specification,

    /// Use a Rust type of your own for an XDR type, or with TYPE.FIELD for one field
    #[arg(long = "extern", value_name = "NAME=TYPE", value_parser = external)]
    pub externs: Vec<(String, String)>,
}

#[derive(Args)]
pub struct Gen {
    #[command(flatten)]
    pub check: Check,

    /// Add names, conversions and defaults, and write optional data as Option
    #[arg(long)]
    pub idiomatic: bool,

    /// Drop the prefix that an enum's members share from the names of its variants
    #[arg(long)]
    pub short_names: bool,

    /// Give a field the contents of its typedef, such as a string, in place of a newtype
    #[arg(long)]
    pub inline_typedefs: bool,

    /// Tie each procedure of a program to the types of its arguments and result
    #[arg(long)]
    pub procedures: bool,

    /// Give every type a view, which reads its parts without building it
    #[arg(long)]
    pub views: bool,

    /// Give every type that the specification bounds its greatest size, as the constant MAX_LEN
    #[arg(long)]
    pub max_len: bool,

    /// Let these enums keep values that they do not name
    #[arg(long, value_name = "ENUM", value_delimiter = ',')]
    pub open: Vec<String>,

    /// Use a file's definitions from a module that has them, as in rpc.x=crate::rpc
    #[arg(long = "import", value_name = "FILE=MODULE", value_parser = import)]
    pub imports: Vec<Import>,

    /// Put an attribute on a type or field, as in 'user.name=#[serde(skip)]'
    #[arg(long = "attribute", value_name = "NAME=#[...]", value_parser = attribute)]
    pub attributes: Vec<Attribute>,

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

// The options that say what a message is, for `dump` and `encode`. This is no doc comment, because
// clap would show that in their help.
#[derive(Args)]
pub struct Messages {
    /// The type of each message; give several for a header and then a body
    #[arg(
        short,
        long = "type",
        value_name = "NAME",
        value_delimiter = ',',
        required_unless_present = "rpc"
    )]
    pub types: Vec<String>,

    /// The messages are ONC RPC calls and replies, whose types the specification's programs give
    #[arg(long, conflicts_with = "types")]
    pub rpc: bool,

    /// Let these enums have values that they do not name
    #[arg(long, value_name = "ENUM", value_delimiter = ',')]
    pub open: Vec<String>,
}

#[derive(Args)]
pub struct Dump {
    #[command(flatten)]
    pub specification: Specification,

    #[command(flatten)]
    pub messages: Messages,

    /// Print each value as a line of JSON instead of a table
    #[arg(long)]
    pub json: bool,

    /// Read this file instead of standard input
    #[arg(short, long, value_name = "FILE")]
    pub input: Option<PathBuf>,

    /// The input is hexadecimal text, plain or as xxd, hexdump -C, od, tcpdump, gdb or Wireshark print it
    #[arg(long, group = "text")]
    pub hex: bool,

    /// The input is base64 text
    #[arg(long, group = "text")]
    pub base64: bool,

    /// Each line of the text is an input of its own
    #[arg(long, requires = "text")]
    pub lines: bool,

    /// Read one value after another until the input ends
    #[arg(long, conflicts_with = "prefix")]
    pub repeat: bool,

    /// Start at this byte
    #[arg(long, value_name = "BYTES", default_value_t = 0, value_parser = size)]
    pub offset: usize,

    /// The input is a record-marked stream, and each record has the type
    #[arg(long)]
    pub records: bool,

    /// Accept bytes after the value
    #[arg(long)]
    pub prefix: bool,

    /// Accept padding that is not zero
    #[arg(long, help_heading = "Limits")]
    pub lenient_padding: bool,

    /// How deeply values may nest, within a limit of 20000 types that enclose each other [default: 500]
    #[arg(long, value_name = "LEVELS", help_heading = "Limits")]
    pub max_depth: Option<u32>,

    /// Stop an endless run of empty values when, at 64 bytes each, they pass this [default: 64 MiB]
    #[arg(long, value_name = "BYTES", value_parser = size, help_heading = "Limits")]
    pub max_alloc: Option<usize>,

    /// Refuse a record that is larger than this [default: 16 MiB]
    #[arg(long, value_name = "BYTES", value_parser = size, help_heading = "Limits")]
    pub max_record: Option<usize>,
}

#[derive(Args)]
pub struct Encode {
    #[command(flatten)]
    pub specification: Specification,

    #[command(flatten)]
    pub messages: Messages,

    /// Read this file instead of standard input
    #[arg(short, long, value_name = "FILE")]
    pub input: Option<PathBuf>,

    /// Write each message as a line of hexadecimal digits
    #[arg(long, conflicts_with = "base64")]
    pub hex: bool,

    /// Write each message as a line of base64
    #[arg(long)]
    pub base64: bool,

    /// Mark each message as a record
    #[arg(long)]
    pub records: bool,

    /// How deeply values may nest, within a limit of 20000 types that enclose each other [default: 500]
    #[arg(long, value_name = "LEVELS", help_heading = "Limits")]
    pub max_depth: Option<u32>,

    /// Refuse a record that is larger than this [default: 16 MiB]
    #[arg(long, value_name = "BYTES", value_parser = size, help_heading = "Limits")]
    pub max_record: Option<usize>,
}

#[derive(Args)]
pub struct Diff {
    #[command(flatten)]
    pub specification: Specification,

    /// The .x files or the snapshot of the old version; the other options apply to both versions
    #[arg(long, required = true, num_args = 1.., value_name = "OLD.x")]
    pub against: Vec<PathBuf>,

    /// Compare only these types and what they hold; OLD=NEW is a type that has two names
    #[arg(short, long = "type", value_name = "NAME|OLD=NEW", value_delimiter = ',', value_parser = two_names)]
    pub types: Vec<(String, String)>,

    /// Let nothing but names differ: fail for `wider` too, and count each doubt as `changed`
    #[arg(long)]
    pub strict: bool,

    /// Leave out the reviewed findings in this file, which has lines that --json printed
    #[arg(long, value_name = "FILE")]
    pub accept: Option<PathBuf>,

    /// Print each finding as a line of JSON
    #[arg(long)]
    pub json: bool,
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

fn two_names(text: &str) -> Result<(String, String), std::convert::Infallible> {
    let (old, new) = text.split_once('=').unwrap_or((text, text));
    Ok((old.trim().to_owned(), new.trim().to_owned()))
}

fn import(text: &str) -> Result<Import, &'static str> {
    let (file, module) = text
        .rsplit_once('=')
        .filter(|(file, module)| !file.is_empty() && !module.trim().is_empty())
        .ok_or("expected FILE=MODULE, as in rpc.x=crate::rpc")?;
    Ok(Import { file: file.into(), module: module.trim().to_owned() })
}

fn attribute(text: &str) -> Result<Attribute, &'static str> {
    match external(text) {
        Ok((target, text)) if text.starts_with("#[") && text.ends_with(']') => {
            Ok(Attribute { target, text })
        }
        _ => Err("expected NAME=#[...], as in 'user.name=#[serde(skip)]'"),
    }
}

/// Decimal, or hexadecimal after `0x`.
fn size(text: &str) -> Result<usize, std::num::ParseIntError> {
    text.strip_prefix("0x").map_or_else(|| text.parse(), |digits| usize::from_str_radix(digits, 16))
}
