//! `xdr diff`: what a change to a specification does to the wire.
//!
//! Read `graph.rs` first, which has a specification as the wire sees it, and then `comparison.rs`. `compare.rs`
//! walks the graphs of the two versions, with `fields.rs` for structs, `cases.rs` for enums and unions, and
//! `layers.rs` for what only a snapshot has.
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
mod layers;
mod measure;
mod names;
mod report;
mod roots;
mod snapshot;
mod users;
mod version;
mod words;

use std::cmp::Reverse;
use std::io::{self, Write};
use std::process::ExitCode;

use self::accept::Accepted;
use self::comparison::{Comparison, Finding, Pair, Verdict};
use self::example::Examples;
use self::graph::Graph;
use self::report::{Report, summary};
use self::roots::Roots;
use self::version::Version;
use crate::arguments::{Diff, Specification};
use crate::{Failure, schema};

/// The exit status if the new version refuses or misreads something that the old one wrote.
const INCOMPATIBLE: u8 = 3;

pub fn run(arguments: &Diff) -> Result<ExitCode, Failure> {
    let against =
        Specification { files: arguments.against.clone(), ..arguments.specification.clone() };
    let (old_types, new_types): (Vec<String>, Vec<String>) =
        arguments.types.iter().cloned().unzip();
    let (old, new) = both(
        Version::read("old", &against, &old_types),
        Version::read("new", &arguments.specification, &new_types),
    )?;
    schema::on_large_stack(|| {
        let (old, new) = both(old.graph("old"), new.graph("new"))?;
        diff(&old, &new, arguments)
    })
}

/// Both results, or the errors of both.
fn both<T>(old: Result<T, Vec<String>>, new: Result<T, Vec<String>>) -> Result<(T, T), Failure> {
    match (old, new) {
        (Ok(old), Ok(new)) => Ok((old, new)),
        (old, new) => {
            Err(Failure::Input(old.err().into_iter().chain(new.err()).flatten().collect()))
        }
    }
}

/// The findings and the doubts, with the worst first.
fn findings(comparison: &mut Comparison, roots: &[Pair], arguments: &Diff) -> Vec<Finding> {
    let is_whole = arguments.types.is_empty();
    let mut all = doubts::types(comparison, (!is_whole).then_some(roots));
    if is_whole {
        all.extend(doubts::constants(comparison.old, comparison.new));
    }
    all.append(&mut comparison.findings);
    for doubt in
        all.iter_mut().filter(|finding| arguments.strict && finding.verdict == Verdict::Doubt)
    {
        doubt.verdict = Verdict::Changed;
    }
    let place = |finding: &Finding| comparison.old.nodes[finding.site.old].place.as_ref();
    all.sort_by_key(|finding| (Reverse(finding.verdict), place(finding).map(|place| place.order)));
    all
}

fn diff(old: &Graph, new: &Graph, arguments: &Diff) -> Result<ExitCode, Failure> {
    let accepted = arguments.accept.as_deref().map(Accepted::read).transpose()?;
    let Roots { pairs: roots, unpaired } = roots::choose(old, new, &arguments.types)?;
    let mut comparison = compare::run(old, new, &roots);
    comparison.findings.extend(unpaired);
    let findings = findings(&mut comparison, &roots, arguments);

    let mut examples = Examples::new(&comparison);
    let users = if findings.is_empty() { Vec::new() } else { users::of(old) };
    let reports = findings.iter().map(|finding| {
        Report::new(
            &comparison,
            finding,
            &users,
            examples.as_mut().map_or(Ok(None), |all| all.of(finding)),
        )
    });
    let (doubts, mut reports): (Vec<Report>, Vec<Report>) =
        reports.partition(|report| report.verdict == Verdict::Doubt);
    let count = reports.len();
    let stale = accepted.map_or(Vec::new(), |accepted| accepted.remove_from(&mut reports));
    let warnings = doubts.iter().map(|doubt| doubt.text().trim_end().to_owned());
    crate::report("warning", &Vec::from_iter(warnings.chain(stale)));

    let summary = summary(&reports, count - reports.len(), doubts.len());
    let mildest_break = if arguments.strict { Verdict::Wider } else { Verdict::Narrower };
    match print(&reports, (!arguments.json).then_some(&summary)) {
        // A closed pipe, as after `| head`, is no error. The exit status must still report a break.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ if reports.iter().any(|report| report.verdict >= mildest_break) => {
            Ok(INCOMPATIBLE.into())
        }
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
