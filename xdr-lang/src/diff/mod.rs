//! `xdr diff`: what a change to a specification does to the wire.
//!
//! Read `graph.rs` first, which has a specification as the wire sees it. `compare.rs` walks the graphs of the
//! two versions, with `fields.rs` for structs and `cases.rs` for enums and unions. `example.rs` proves a refusal
//! with bytes, and `report.rs` prints the findings.

mod cases;
mod compare;
mod example;
mod fields;
mod from_model;
mod graph;
mod measure;
mod report;
mod words;

use std::cmp::Reverse;
use std::io::{self, Write};
use std::process::ExitCode;

use xdr_compiler::Settings;
use xdr_compiler::model::Model;

use self::compare::{Comparison, Pair};
use self::example::Examples;
use self::graph::Graph;
use self::report::{Report, summary};
use crate::arguments::{Diff, Specification};
use crate::{Failure, schema};

/// The exit status if the new version refuses or misreads something that the old one wrote.
const INCOMPATIBLE: u8 = 3;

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
        let pair =
            |name: &String| Ok(Pair { old: find("old", old, name)?, new: find("new", new, name)? });
        return types.iter().map(pair).collect();
    }
    let named = old.nodes.iter().enumerate().filter_map(|(id, node)| {
        Some(Pair { old: id, new: *new.by_name.get(node.name.as_deref()?)? })
    });
    Ok(named.chain([Pair { old: old.programs, new: new.programs }]).collect())
}

fn diff(old: &Model, new: &Model, arguments: &Diff) -> Result<ExitCode, Failure> {
    let old = from_model::graph(old);
    let new = from_model::graph(new);
    let roots = roots(&old, &new, &arguments.types)?;
    if roots.iter().all(|pair| pair.old == old.programs) && old.model.versions.is_empty() {
        let warning = "nothing is compared, because the old version has no procedure, and no type that the new one names too";
        crate::report("warning", &[warning.to_owned()]);
    }
    let comparison = Comparison::run(&old, &new, roots);
    let mut examples = Examples::new(&comparison)?;
    let mut findings = Vec::from_iter(&comparison.findings);
    findings.sort_by_key(|own| {
        (Reverse(own.verdict), old.nodes[own.site.old].span.map(|span| (span.source, span.start)))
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
