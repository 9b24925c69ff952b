//! `xdr dump`: this module cuts the input into messages, `walk` reads each by the model, and `table`
//! or `json` shows what it finds.

mod hint;
mod json;
mod records;
mod rpc;
mod search;
mod table;
mod view;
mod walk;
mod window;

use std::io::{self, BufRead, BufWriter, Cursor, IsTerminal, Write};

use xdr_compiler::model::Model;
use xdr_core::{ErrorKind, Options};

use self::hint::{Watched, hint};
use self::json::Json;
use self::records::{Cause, Found, Records};
use self::rpc::Rpc;
use self::table::Table;
use self::view::View;
use self::walk::Stop;
pub use self::walk::Walker;
use self::window::Window;
use crate::Failure;
use crate::arguments::Dump;
use crate::input::{self, Recorder, Stream, unreadable};
use crate::rpc::Conversation;
use crate::schema::{self, STACK, Schema};

pub fn run(model: &Model, arguments: &Dump) -> Result<(), Failure> {
    let headers: Model = crate::rpc::model()?;
    let lenient: Options = options(arguments).lenient_padding(true);
    let header = Walker { schema: crate::rpc::schema(&headers)?, options: lenient };
    let mut dumper = Dumper {
        rpc: arguments.messages.rpc.then(|| Rpc { header, conversation: Conversation::new(model) }),
        walker: Walker {
            schema: Schema::new(model, &arguments.messages.types)?,
            options: options(arguments),
        },
        arguments,
        out: BufWriter::with_capacity(64 << 10, io::stdout().lock()),
        colour: io::stdout().is_terminal()
            && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()),
        has_heading: false,
        failures: 0,
    };
    let path = arguments.input.as_deref();
    if arguments.lines {
        dumper.lines(input::text(path)?)?;
    } else if arguments.hex || arguments.base64 {
        dumper.input(dumper.decoded(input::text(path)?, 1)?, "")?;
    } else {
        dumper.input(input::bytes(path, arguments.offset as u64)?, "")?;
    }
    if dumper.failures > 0 { Err(Failure::Input(Vec::new())) } else { Ok(()) }
}

fn options(arguments: &Dump) -> Options {
    let options = Options::new().max_stack(STACK).lenient_padding(arguments.lenient_padding);
    let options = arguments.max_depth.map_or(options, |levels| options.max_depth(levels));
    arguments.max_alloc.map_or(options, |bytes| options.max_alloc(bytes))
}

struct Dumper<'a, W> {
    walker: Walker<'a>,
    rpc: Option<Rpc<'a>>,
    arguments: &'a Dump,
    out: W,
    colour: bool,
    /// Whether a heading has been printed, so that the next needs a blank line before it.
    has_heading: bool,
    /// How many errors have been reported.
    failures: u64,
}

/// Each method that takes a `place` starts its messages with that, as in `line 2: `.
impl<W: Write> Dumper<'_, W> {
    /// The bytes that `text` spells, from `--offset` on. It starts at `line` of the input.
    fn decoded(&self, text: Stream, line: usize) -> Result<Stream, String> {
        let bytes = if self.arguments.hex {
            input::from_hex(text, line)
        } else {
            Ok(input::from_base64(text, line))
        };
        input::skip(bytes.map_err(|error| unreadable(&error))?, self.arguments.offset as u64)
    }

    /// Reports a failure of one part of the input, so that the next is still shown.
    fn survive(&mut self, result: Result<(), Failure>) -> Result<(), Failure> {
        let Err(Failure::Input(messages)) = result else { return result };
        self.out.flush()?;
        crate::report("error", &messages);
        self.failures += 1;
        Ok(())
    }

    fn heading(&mut self, text: std::fmt::Arguments) -> io::Result<()> {
        let gap = if std::mem::replace(&mut self.has_heading, true) { "\n" } else { "" };
        if self.arguments.json { Ok(()) } else { writeln!(self.out, "{gap}{text}") }
    }

    fn lines(&mut self, mut text: Stream) -> Result<(), Failure> {
        for number in 1.. {
            let line = input::line(&mut text).map_err(|error| unreadable(&error))?;
            if line.is_empty() {
                break;
            }
            if !line.trim_ascii().is_empty() {
                self.heading(format_args!("Line {number}"))?;
                let place = format!("line {number}: ");
                // An error in the text names its line already.
                let named = |message: String| {
                    if message.starts_with("line ") { message } else { format!("{place}{message}") }
                };
                let bytes = self
                    .decoded(Box::new(Cursor::new(line)), number)
                    .and_then(input::read_all)
                    .map_err(named);
                let result =
                    bytes.map_err(Failure::from).and_then(|bytes| self.input(&bytes[..], &place));
                self.survive(result)?;
            }
        }
        Ok(())
    }

    fn input(&mut self, stream: impl BufRead, place: &str) -> Result<(), Failure> {
        let mut stream = Watched::new(stream);
        let failures = self.failures;
        let result = match self.arguments.records {
            true => self.records(&mut stream, place),
            false => self.messages(&mut stream, self.arguments.offset, place),
        };
        self.survive(result)?;
        if let Some(hint) = hint(&stream.head, self.arguments).filter(|_| self.failures > failures)
        {
            crate::report("help", &[hint.to_owned()]);
        }
        Ok(())
    }

    fn records(&mut self, stream: impl BufRead, place: &str) -> Result<(), Failure> {
        let window = Window::new(stream, schema::codec(self.arguments.max_record));
        let mut records = Records::new(window);
        for number in 1_u64.. {
            let place = format!("{place}record {number}");
            let record = match records.next(self.rpc.as_mut(), &self.walker) {
                Ok(Some(Found::Record { bytes, hole: None })) => bytes,
                Ok(Some(Found::Record { bytes, hole: Some(hole) })) => {
                    let outcome = format!("{} bytes are read as empty fragments", hole.len());
                    self.gap(&place, &Cause::Zeros, &outcome, hole.start)?;
                    bytes
                }
                Ok(Some(Found::Gap { cause, offset, skipped, is_last })) => {
                    let next = if is_last { "the end" } else { "the next message" };
                    let outcome = format!("{skipped} bytes are skipped up to {next}");
                    self.gap(&place, &cause, &outcome, offset)?;
                    continue;
                }
                Ok(None) => break,
                Err(error) => {
                    if let ErrorKind::ShortInput { .. } = error.kind() {
                        self.unfinished(number, &records.window.unfinished(), &place)?;
                    }
                    return Err(explain(&place, &error, self.arguments.offset).into());
                }
            };
            self.heading(format_args!("Record {number}, {} bytes", record.len()))?;
            let result = self.messages(&record[..], 0, &format!("{place}: "));
            self.survive(result)?;
        }
        Ok(())
    }

    /// Reports that the stream is damaged at `offset`, and what has been done about it.
    fn gap(
        &mut self,
        place: &str,
        cause: &Cause,
        outcome: &str,
        offset: usize,
    ) -> Result<(), Failure> {
        let cause = match cause {
            Cause::Zeros => "a gap of zeros, as lost packets leave in a capture".to_owned(),
            Cause::TooLarge(error) => schema::cause(error),
            Cause::FalseLength => "the record's length reaches into another message".to_owned(),
        };
        let offset = offset.saturating_add(self.arguments.offset);
        self.survive(Err(format!("{place}: {cause}; {outcome} (at byte {offset})").into()))
    }

    /// Shows the fields in the `start` of a record that is cut short, and where they stop.
    fn unfinished(&mut self, number: u64, start: &[u8], place: &str) -> Result<(), Failure> {
        if start.is_empty() {
            return Ok(());
        }
        self.heading(format_args!("Record {number}, cut short after {} bytes", start.len()))?;
        let result = self.messages(start, 0, &format!("{place}: "));
        self.survive(result)
    }

    /// Shows the one message in `stream`, or with `--repeat` each. The stream lies at `start`.
    fn messages(
        &mut self,
        mut stream: impl BufRead,
        mut start: usize,
        place: &str,
    ) -> Result<(), Failure> {
        if self.arguments.prefix {
            return self.next_message(&mut stream, start, place).map(drop);
        }
        if !self.arguments.repeat {
            return self.show(&input::read_all(stream)?, false, start, place).map(drop);
        }
        for number in 1_u64.. {
            if stream.fill_buf().map_err(|error| unreadable(&error))?.is_empty() {
                break;
            }
            self.heading(format_args!("Value {number}"))?;
            match self.next_message(&mut stream, start, &format!("{place}value {number}: "))? {
                0 => {
                    return Err(format!(
                        "{place}the type takes no bytes, so `--repeat` would never end"
                    )
                    .into());
                }
                len => start = start.saturating_add(len),
            }
        }
        Ok(())
    }

    /// Finds where a message ends, shows it, and returns its length.
    fn next_message(
        &mut self,
        stream: &mut dyn BufRead,
        start: usize,
        place: &str,
    ) -> Result<usize, Failure> {
        let mut recorder = Recorder::new(stream);
        let passed = match &mut self.rpc {
            Some(rpc) => rpc.pass_over(&self.walker, &mut recorder),
            None => self.walker.pass_over(&self.walker.schema.roots, &mut recorder).map(|()| true),
        };
        let bytes = recorder.finish(passed.is_err());
        let shown = self.show(&bytes, true, start, place);
        match passed {
            // If reading the stream has failed, the bytes so far only look cut short. So the error
            // of the first pass is the one to report.
            Err(Stop::Input { path, error })
                if shown.is_ok() || *error.kind() == ErrorKind::Io =>
            {
                Err(explain(&format!("{place}{path}"), &error, start).into())
            }
            Ok(false) if shown.is_ok() => Err(format!(
                "{place}without the body's type nothing says where the message ends; use `--records`, \
                 or give each message an input or a line of its own"
            ).into()),
            _ => shown,
        }
    }

    /// Shows the message in `bytes`, which lie at `start`, and returns its length.
    fn show(
        &mut self,
        bytes: &[u8],
        prefix: bool,
        start: usize,
        place: &str,
    ) -> Result<usize, Failure> {
        let heard = self.rpc.as_mut().and_then(|rpc| rpc.conversation.hear(bytes).ok());
        if let Some(message) = heard.as_ref().filter(|_| !self.arguments.json) {
            rpc::summary(&mut self.out, message)?;
        }
        let view: &mut dyn View = match self.arguments.json {
            true => &mut Json::new(&mut self.out),
            false => &mut Table::new(&mut self.out, bytes, start, self.colour, self.rpc.is_some())?,
        };
        let result = match &self.rpc {
            Some(rpc) => rpc.walk(&self.walker, heard.as_ref(), (bytes, prefix), view),
            None => self.walker.walk(&self.walker.schema.roots, bytes, 0, prefix, view),
        };
        view.finish()?;
        self.out.flush()?;
        result.map_err(|stop| match stop {
            Stop::Output(error) => Failure::Output(error),
            Stop::Input { path, error } => explain(&format!("{place}{path}"), &error, start).into(),
        })
    }
}

fn explain(place: &str, error: &xdr_core::Error, start: usize) -> String {
    format!("{place}: {} (at byte {})", schema::cause(error), start.saturating_add(error.offset()))
}
