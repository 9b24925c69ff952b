//! `xdr diff`: what a change to a specification does to the wire.
//!
//! Read `wire.rs` first, which turns each version into a graph. `compare.rs` walks the two graphs, with
//! `fields.rs` for structs and `cases.rs` for enums and unions. `example.rs` proves a refusal with bytes.
//! This file compiles the two versions and prints the findings.

mod cases;
mod compare;
mod example;
mod fields;
mod wire;

use std::cmp::Reverse;
use std::io::{self, Write};
use std::process::ExitCode;

use xdr_compiler::Settings;
use xdr_compiler::model::Model;

use self::compare::{Comparison, Finding, Pair};
use self::example::{Example, Examples};
use self::wire::Graph;
use crate::arguments::{Diff, Specification};
use crate::text::push_hex;
use crate::{Failure, schema};

/// The exit status if the new version refuses or misreads something that the old one wrote.
const INCOMPATIBLE: u8 = 3;
/// The longest example that the text shows, in bytes.
const MAX_SHOWN: usize = 64;

/// From the mildest to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Renamed,
    Wider,
    Narrower,
    Changed,
}

impl Verdict {
    fn name(self) -> &'static str {
        match self {
            Self::Renamed => "renamed",
            Self::Wider => "wider",
            Self::Narrower => "narrower",
            Self::Changed => "changed",
        }
    }
}

pub fn run(arguments: &Diff) -> Result<ExitCode, Failure> {
    let against =
        Specification { files: arguments.against.clone(), ..arguments.specification.clone() };
    let old = compile("old", &against, &arguments.types);
    let new = compile("new", &arguments.specification, &arguments.types);
    match (old, new) {
        (Ok(old), Ok(new)) => schema::on_large_stack(|| diff(&old, &new, arguments)),
        (old, new) => {
            Err(Failure::Input(old.err().into_iter().chain(new.err()).flatten().collect()))
        }
    }
}

/// The model of this `version`, or its errors, which say which version it is.
fn compile(
    version: &str,
    specification: &Specification,
    types: &[String],
) -> Result<Model, Vec<String>> {
    // Without `--type` everything is compared, so nothing may be left out for its errors.
    let compilation = match types {
        [] => crate::attempt(
            specification,
            Vec::new(),
            Settings { without_rust: true, procedures: true, ..Settings::default() },
        ),
        _ => schema::compile(specification, types, Settings::default()),
    };
    let marked = |messages: Vec<String>| {
        Vec::from_iter(messages.iter().map(|own| format!("in the {version} version: {own}")))
    };
    crate::report("warning", &marked(compilation.warnings));
    compilation.result.map_err(marked)
}

/// Where the comparison starts: the `types` that the user has chosen, or else everything.
fn roots(old: &Graph, new: &Graph, types: &[String]) -> Result<Vec<Pair>, String> {
    let find = |version: &str, graph: &Graph, name: &str| {
        graph.by_name.get(name).copied().ok_or_else(|| {
            format!("in the {version} version: {}", schema::no_such_type(graph.model, name))
        })
    };
    if !types.is_empty() {
        return types
            .iter()
            .map(|name| Ok((find("old", old, name)?, find("new", new, name)?)))
            .collect();
    }
    let named = old
        .nodes
        .iter()
        .enumerate()
        .filter_map(|(id, node)| Some((id, *new.by_name.get(node.name.as_deref()?)?)));
    Ok(named.chain([(old.programs, new.programs)]).collect())
}

fn diff(old: &Model, new: &Model, arguments: &Diff) -> Result<ExitCode, Failure> {
    let old = Graph::new(old);
    let new = Graph::new(new);
    let roots = roots(&old, &new, &arguments.types)?;
    if roots == [(old.programs, new.programs)] && old.model.versions.is_empty() {
        let warning = "nothing is compared, because the old version has no procedure, and no type that the new one names too";
        crate::report("warning", &[warning.to_owned()]);
    }
    let comparison = Comparison::run(&old, &new, roots);
    let mut examples = Examples::new(&comparison)?;
    let mut findings = Vec::from_iter(&comparison.findings);
    findings.sort_by_key(|own| {
        (Reverse(own.verdict), old.nodes[own.site.0].span.map(|span| (span.source, span.start)))
    });

    let mut out = io::BufWriter::new(io::stdout().lock());
    let printed = findings.iter().try_for_each(|finding| {
        let report = Report::new(&comparison, finding, examples.of(finding));
        writeln!(out, "{}", if arguments.json { report.json() } else { report.text() })
    });
    let printed = printed.and_then(|()| {
        if arguments.json { Ok(()) } else { writeln!(out, "{}", summary(&findings)) }
    });
    match printed.and_then(|()| out.flush()) {
        // A reader that has seen enough must not turn a break into success.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ if findings.iter().any(|own| own.verdict >= Verdict::Narrower) => Ok(INCOMPATIBLE.into()),
        _ => Ok(ExitCode::SUCCESS),
    }
}

/// The count of `findings`, which are sorted by their verdicts.
fn summary(findings: &[&Finding]) -> String {
    let groups = findings.chunk_by(|first, second| first.verdict == second.verdict);
    let counts =
        Vec::from_iter(groups.map(|group| format!("{} {}", group.len(), group[0].verdict.name())));
    match findings.len() {
        0 => "No findings: what both versions have is the same on the wire.".to_owned(),
        1 => format!("1 finding: {}.", counts[0]),
        count => format!("{count} findings: {}.", counts.join(", ")),
    }
}

/// One finding, as it is printed.
struct Report<'a> {
    verdict: &'static str,
    path: &'a str,
    message: String,
    /// The file and line in the old version and in the new.
    places: [Option<String>; 2],
    /// A type, and a value of it in hexadecimal digits.
    example: Option<(String, String)>,
}

impl<'a> Report<'a> {
    fn new(comparison: &'a Comparison, finding: &Finding, example: Option<Example>) -> Self {
        let old = &comparison.old.nodes[finding.site.0];
        let new = &comparison.new.nodes[finding.site.1];
        let mut message = finding.message.clone();
        let example = match example {
            Some(Example::Value { ty, bytes }) => Some((ty, hexadecimal(&bytes))),
            Some(Example::Missing(why)) => {
                message = format!("{message} {why}");
                None
            }
            None => None,
        };
        Self {
            verdict: finding.verdict.name(),
            path: if old.path.is_empty() { &new.path } else { &old.path },
            message,
            places: [
                old.span.map(|span| comparison.old.model.place(span)),
                new.span.map(|span| comparison.new.model.place(span)),
            ],
            example,
        }
    }

    fn text(&self) -> String {
        let mut text = format!("{}: {}: {}\n", self.verdict, self.path, self.message);
        for (version, place) in ["old", "new"].iter().zip(&self.places) {
            text.extend(place.iter().map(|place| format!("  {version}: {place}\n")));
        }
        text.extend(self.example.iter().map(|(ty, digits)| match digits.len() / 2 {
            ..=MAX_SHOWN => format!("  a value of `{ty}` that the new version refuses: {digits}\n"),
            len => format!(
                "  a value of `{ty}` that the new version refuses has {len} bytes, which --json prints\n"
            ),
        }));
        text
    }

    fn json(&self) -> String {
        let [old, new] = &self.places;
        let (ty, example) = self.example.as_ref().map(|(ty, digits)| (&**ty, &**digits)).unzip();
        let members = [
            ("verdict", Some(self.verdict)),
            ("path", Some(self.path)),
            ("message", Some(&self.message)),
            ("old", old.as_deref()),
            ("new", new.as_deref()),
            ("type", ty),
            ("example", example),
        ];
        let members = members.into_iter().filter_map(|(key, value)| {
            Some(format!("\"{key}\":{}", serde_json::Value::from(value?)))
        });
        format!("{{{}}}", Vec::from_iter(members).join(","))
    }
}

fn hexadecimal(bytes: &[u8]) -> String {
    let mut digits = Vec::new();
    bytes.iter().for_each(|&byte| push_hex(&mut digits, byte));
    digits.into_iter().map(char::from).collect()
}
