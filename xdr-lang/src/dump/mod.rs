//! `xdr dump`: `input` gets the bytes, `walk` reads them by the model, and `table` or `json` shows
//! what it finds.

mod input;
mod json;
mod table;
mod text;
mod view;
mod walk;

use std::io::{self, BufWriter, IsTerminal, Read, Write};

use xdr_compiler::model::{Model, Primitive, Shape, Type};
use xdr_core::record::{Codec, Reader};
use xdr_core::{ErrorKind, Options};

use self::json::Json;
use self::table::Table;
use self::view::View;
use self::walk::{Stop, Walker};
use crate::Failure;
use crate::arguments::Dump;

/// Enough for [`walk::MAX_FRAMES`] in a debug build.
const STACK: usize = 256 << 20;

pub fn run(model: &Model, arguments: &Dump) -> Result<(), Failure> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(STACK)
            .spawn_scoped(scope, || dump(model, arguments));
        let thread = thread.map_err(|error| format!("cannot start a thread: {error}"))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn dump(model: &Model, arguments: &Dump) -> Result<(), Failure> {
    let roots = arguments.types.iter().map(|name| Ok((name.as_str(), root(model, name)?)));
    let mut dumper = Dumper {
        walker: Walker::new(model, options(arguments)),
        roots: roots.collect::<Result<_, String>>()?,
        arguments,
        out: BufWriter::with_capacity(64 << 10, io::stdout().lock()),
    };
    let stream = input::open(arguments)?;
    if arguments.records {
        return dumper.records(stream);
    }
    dumper.values(&input::read_all(stream)?, arguments.offset)?.map_err(Failure::from)
}

fn options(arguments: &Dump) -> Options {
    let options = Options::new().max_stack(STACK).lenient_padding(arguments.lenient_padding);
    let options = arguments.max_depth.map_or(options, |levels| options.max_depth(levels));
    arguments.max_alloc.map_or(options, |bytes| options.max_alloc(bytes))
}

/// The type that `--type` names: one of the specification's, or else of XDR's own.
fn root(model: &Model, name: &str) -> Result<Shape, String> {
    let named = || model.types.iter().enumerate().filter(|(_, definition)| !definition.anonymous);
    if let Some((id, _)) = named().find(|(_, definition)| definition.name == name) {
        return Ok(Shape::Single(Type::Named(id)));
    }
    let primitive = match name.trim_end_matches("_t") {
        "void" => return Ok(Shape::Void),
        "string" => return Ok(Shape::String(None)),
        "opaque" => return Ok(Shape::Opaque(None)),
        "bool" => Primitive::Bool,
        "int" | "int32" => Primitive::I32,
        "unsigned" | "unsigned int" | "uint32" => Primitive::U32,
        "hyper" | "int64" => Primitive::I64,
        "unsigned hyper" | "uint64" => Primitive::U64,
        "float" => Primitive::F32,
        "double" => Primitive::F64,
        "quadruple" => Primitive::Quadruple,
        _ => {
            let near =
                xdr_compiler::nearest(name, named().map(|(_, definition)| &*definition.name));
            let help = near.map_or(String::new(), |near| format!("; did you mean `{near}`?"));
            return Err(format!("the specification has no type `{}`{help}", name.escape_debug()));
        }
    };
    Ok(Shape::Single(Type::Primitive(primitive)))
}

struct Dumper<'a, W> {
    walker: Walker<'a>,
    roots: Vec<(&'a str, Shape)>,
    arguments: &'a Dump,
    out: W,
}

impl<W: Write> Dumper<'_, W> {
    /// Shows the values in `bytes`, which lie at `start`. The inner error is what is wrong with them.
    fn values(&mut self, bytes: &[u8], start: usize) -> io::Result<Result<(), String>> {
        let colour = io::stdout().is_terminal()
            && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let view: &mut dyn View = match self.arguments.json {
            true => &mut Json::new(&mut self.out),
            false => &mut Table::new(&mut self.out, bytes, start, colour)?,
        };
        let result = self.walker.walk(&self.roots, bytes, self.arguments.prefix, view);
        view.finish()?;
        self.out.flush()?;
        match result {
            Ok(()) => Ok(Ok(())),
            Err(Stop::Output(error)) => Err(error),
            Err(Stop::Input { path, error }) => Ok(Err(explain(&path, &error, start))),
        }
    }

    /// A record that is wrong is reported, and the next is still shown.
    fn records(&mut self, stream: impl Read) -> Result<(), Failure> {
        let codec =
            self.arguments.max_record.map_or_else(Codec::new, |bytes| Codec::new().max_size(bytes));
        let (mut reader, mut result) = (Reader::with_codec(stream, codec), Ok(()));
        for number in 1_u64.. {
            let place = format!("record {number}");
            let record = reader
                .read_record()
                .map_err(|error| explain(&place, &error, self.arguments.offset))?;
            let Some(record) = record else { break };
            if !self.arguments.json {
                writeln!(
                    self.out,
                    "{}Record {number}, {} bytes",
                    if number > 1 { "\n" } else { "" },
                    record.len()
                )?;
            }
            if let Err(message) = self.values(&record, 0)? {
                crate::report("error", &[format!("{place}: {message}")]);
                result = Err(Failure::Input(Vec::new()));
            }
        }
        result
    }
}

/// The library's message, with this command's flags for its options and offsets from `start`.
fn explain(place: &str, error: &xdr_core::Error, start: usize) -> String {
    const FLAGS: [(&str, &str); 4] = [
        ("Options::lenient_padding", "--lenient-padding"),
        ("Options::max_alloc", "--max-alloc"),
        ("Options::max_depth", "--max-depth"),
        ("record::Codec::max_size", "--max-record"),
    ];
    let cause = match (error.kind(), std::error::Error::source(error)) {
        (ErrorKind::FragmentLimit { limit, .. }, _) => {
            format!("a record has more than {limit} empty fragments")
        }
        (kind, Some(source)) => format!("{kind}: {source}"),
        (kind, None) => {
            FLAGS.iter().fold(kind.to_string(), |text, (option, flag)| text.replace(option, flag))
        }
    };
    format!("{place}: {cause} (at byte {})", start.saturating_add(error.offset()))
}
