//! `xdr diff`: what a change to a specification does to the wire.
//!
//! Read `graph.rs` first, which has a specification as the wire sees it, and then `comparison.rs`. `compare.rs`
//! walks the graphs of the two versions, with `fields.rs` for structs and `cases.rs` for enums and unions.
//! `names.rs` judges the new names that those find, and `doubts.rs` lists what was not compared. `example.rs`
//! proves a refusal with bytes, and `report.rs` prints the findings.

mod accept;
mod cases;
mod compare;
mod comparison;
mod doubts;
mod example;
mod fields;
mod from_model;
mod graph;
mod measure;
mod names;
mod report;
mod users;
mod words;

use std::cmp::Reverse;
use std::io::{self, Write};
use std::process::ExitCode;

use xdr_compiler::Settings;
use xdr_compiler::model::Model;

use self::accept::Accepted;
use self::comparison::{Comparison, Finding, Pair, Verdict};
use self::example::Examples;
use self::graph::Graph;
use self::report::{Report, summary};
use crate::arguments::{Diff, Specification};
use crate::{Failure, schema};

/// The exit status if the new version refuses or misreads something that the old one wrote.
const INCOMPATIBLE: u8 = 3;

pub fn run(arguments: &Diff) -> Result<ExitCode, Failure> {
    let against =
        Specification { files: arguments.against.clone(), ..arguments.specification.clone() };
    let (old_types, new_types): (Vec<String>, Vec<String>) =
        arguments.types.iter().cloned().unzip();
    let old = compile("old", &against, &old_types);
    let new = compile("new", &arguments.specification, &new_types);
    match (old, new) {
        (Ok(old), Ok(new)) => schema::on_large_stack(|| {
            diff(&from_model::graph(&old), &from_model::graph(&new), arguments)
        }),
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
    let whole = Settings { without_rust: true, procedures: true, ..Settings::default() };
    let mut compilation = crate::attempt(specification, Vec::new(), whole);
    // Without `--type` everything is compared, so nothing may be left out for its errors.
    if compilation.result.is_err() && !types.is_empty() {
        compilation = schema::compile(specification, types, Settings::default());
    }
    let marked = |messages: Vec<String>| {
        Vec::from_iter(messages.iter().map(|own| format!("in the {version} version: {own}")))
    };
    crate::report("warning", &marked(compilation.warnings));
    compilation.result.map_err(marked)
}

/// Where the comparison starts: the `types` that the user has chosen, or else everything.
fn roots(old: &Graph, new: &Graph, types: &[(String, String)]) -> Result<Vec<Pair>, String> {
    let find = |version: &str, graph: &Graph, name: &str| {
        graph.by_name.get(name).copied().ok_or_else(|| {
            format!("in the {version} version: {}", schema::no_such_type(graph.model, name))
        })
    };
    if !types.is_empty() {
        let pair = |(was, is): &(String, String)| {
            Ok(Pair { old: find("old", old, was)?, new: find("new", new, is)? })
        };
        return types.iter().map(pair).collect();
    }
    let named = old.nodes.iter().enumerate().filter_map(|(id, node)| {
        Some(Pair { old: id, new: *new.by_name.get(node.name.as_deref()?)? })
    });
    let mut roots: Vec<Pair> = named.collect();
    if roots.is_empty()
        && old.model.versions.is_empty()
        && doubts::shared_constants(old, new).is_empty()
    {
        return Err("nothing is compared, because the old version has no procedure, and no type or constant \
                    that the new one names too; for a type with a new name, give `--type OLD=NEW`"
            .to_owned());
    }
    roots.push(Pair { old: old.programs, new: new.programs });
    Ok(roots)
}

/// The findings and the doubts, with the worst first.
fn findings(comparison: &mut Comparison, roots: &[Pair], arguments: &Diff) -> Vec<Finding> {
    let is_whole = arguments.types.is_empty();
    let mut all = doubts::types(comparison, (!is_whole).then_some(roots));
    if is_whole {
        all.extend(doubts::constants(comparison.old, comparison.new));
    }
    all.append(&mut comparison.findings);
    for doubt in all.iter_mut().filter(|own| arguments.strict && own.verdict == Verdict::Doubt) {
        doubt.verdict = Verdict::Changed;
    }
    let place = |finding: &Finding| comparison.old.nodes[finding.site.old].place.as_ref();
    all.sort_by_key(|own| (Reverse(own.verdict), place(own).map(|place| place.order)));
    all
}

fn diff(old: &Graph, new: &Graph, arguments: &Diff) -> Result<ExitCode, Failure> {
    let accepted = arguments.accept.as_deref().map(Accepted::read).transpose()?;
    let roots = roots(old, new, &arguments.types)?;
    let mut comparison = compare::run(old, new, &roots);
    let findings = findings(&mut comparison, &roots, arguments);

    let mut examples = Examples::new(&comparison)?;
    let users = if findings.is_empty() { Vec::new() } else { users::of(old) };
    let reports =
        findings.iter().map(|own| Report::new(&comparison, own, &users, examples.of(own)));
    let (doubts, mut reports): (Vec<Report>, Vec<Report>) =
        reports.partition(|report| report.verdict == Verdict::Doubt);
    let count = reports.len();
    let stale = accepted.map_or(Vec::new(), |accepted| accepted.remove_from(&mut reports));
    let warnings = doubts.iter().map(|doubt| doubt.text().trim_end().to_owned());
    crate::report("warning", &Vec::from_iter(warnings.chain(stale)));

    let summary = summary(&reports, count - reports.len(), doubts.len());
    let mildest_break = if arguments.strict { Verdict::Wider } else { Verdict::Narrower };
    match print(&reports, (!arguments.json).then_some(&summary)) {
        // A reader that has seen enough must not turn a break into success.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ if reports.iter().any(|own| own.verdict >= mildest_break) => Ok(INCOMPATIBLE.into()),
        _ => Ok(ExitCode::SUCCESS),
    }
}

/// Prints `reports` as text and then their `summary`, or as JSON if there is none.
fn print(reports: &[Report], summary: Option<&str>) -> io::Result<()> {
    let mut out = io::BufWriter::new(io::stdout().lock());
    for report in reports {
        writeln!(out, "{}", if summary.is_some() { report.text() } else { report.json() })?;
    }
    summary.map_or(Ok(()), |summary| writeln!(out, "{summary}"))?;
    out.flush()
}
