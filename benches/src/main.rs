//! Prints the tables of `docs/performance.md`. An argument, such as `file,WRITE`, filters the workloads.
//!
//! Where a process happens to lie in memory moves the small rows, so each time is the median of several
//! processes. If `XDR_BESIDE` names another build of this program, both are measured. Each row that compares us
//! with another library then comes from the build in which our lead is lower.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use xdr_benches::{CONTAINERS, Entry, FLAT, MEMCPY, OURS, Operation, PEER_READER, WINCODE};

const RUNS: usize = 5;
const ROUNDS: usize = 25;
const SAMPLE: Duration = Duration::from_millis(1);
const PEERS: [&str; 7] =
    ["xdr-codec", "nfs3_types", "onc-rpc", "fastxdr", "libtirpc", "stellar-xdr", MEMCPY];

const DECODE: [&str; 5] =
    ["ours: Bytes", "ours: 4 KiB chunks", "ours: BufRead", "ours: BufReader", "ours: Read"];
const ENCODE: [&str; 3] = ["ours: BytesMut", "ours: empty Vec", "ours: to_xdr"];

/// One workload and operation, with each contestant's nanoseconds.
struct Row {
    workload: &'static str,
    operation: Operation,
    times: Vec<(&'static str, f64)>,
    /// The same row from each process, if this one has their medians.
    runs: Vec<Row>,
}

impl Row {
    /// The worst, if the contestant has several entries.
    fn time(&self, contestant: &str) -> Option<f64> {
        self.times
            .iter()
            .filter(|(name, _)| *name == contestant)
            .map(|&(_, time)| time)
            .reduce(f64::max)
    }

    /// The time of the fastest of `others` over that of `ours`.
    fn lead(&self, ours: &str, others: &[&str]) -> Option<f64> {
        let times =
            others.iter().filter(|&&other| other != MEMCPY).filter_map(|other| self.time(other));
        Some(times.reduce(f64::min)? / self.time(ours)?)
    }

    /// The least and the greatest lead of `ours` in any one process.
    fn range(&self, ours: &str) -> String {
        let mut leads: Vec<f64> =
            self.runs.iter().filter_map(|run| run.lead(ours, &PEERS)).collect();
        leads.sort_by(f64::total_cmp);
        format!("{} to {}", rounded(leads[0]), rounded(leads[leads.len() - 1]))
    }

    /// Each contestant's time over `base`.
    fn ratios(&self, contestants: &[&str], base: f64) -> String {
        let cell = |name: &&str| self.time(name).map_or(String::new(), |time| rounded(time / base));
        contestants.iter().map(cell).collect::<Vec<_>>().join(" | ")
    }

    fn name(&self) -> String {
        format!("{}, {}", self.workload, format!("{:?}", self.operation).to_lowercase())
    }
}

/// Two significant digits, since runs differ in the second.
fn rounded(figure: f64) -> String {
    let figure: f64 = format!("{figure:.1e}").parse().unwrap_or(figure);
    let decimals = (1.0 - figure.log10().floor()).max(0.0) as usize;
    format!("{figure:.decimals$}")
}

fn duration(nanoseconds: f64) -> String {
    match nanoseconds {
        ..995.0 => format!("{} ns", rounded(nanoseconds)),
        ..995_000.0 => format!("{} µs", rounded(nanoseconds / 1e3)),
        _ => format!("{} ms", rounded(nanoseconds / 1e6)),
    }
}

/// Takes each entry's best time over rounds in which all of them take turns.
fn measure(entries: &mut [Entry]) -> Vec<f64> {
    let counts: Vec<u64> = entries
        .iter_mut()
        .map(|entry| {
            (1..40)
                .map(|power| 1 << power)
                .find(|&count| (entry.time)(count) >= SAMPLE)
                .unwrap_or(1)
        })
        .collect();
    let mut best = vec![f64::INFINITY; entries.len()];
    for _ in 0..ROUNDS {
        for ((entry, &count), best) in entries.iter_mut().zip(&counts).zip(&mut best) {
            (entry.time)(1);
            *best = best.min((entry.time)(count).as_nanos() as f64 / count as f64);
        }
    }
    best
}

/// What a process of the build at `path` measures. It has the same entries in the same order.
fn measure_in(path: &Path, filter: &str) -> Vec<f64> {
    let output =
        Command::new(path).args([filter, "--times"]).output().expect("a build of this program");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8_lossy(&output.stdout);
    text.lines().map(|line| line.parse().expect("a time")).collect()
}

fn rows(entries: &[Entry], times: Vec<f64>) -> Vec<Row> {
    assert_eq!(entries.len(), times.len(), "the two builds have other entries");
    let mut rows: Vec<Row> = Vec::new();
    for (&Entry { workload, operation, contestant, .. }, time) in entries.iter().zip(times) {
        match rows.iter_mut().find(|row| (row.workload, row.operation) == (workload, operation)) {
            Some(row) => row.times.push((contestant, time)),
            None => rows.push(Row {
                workload,
                operation,
                times: vec![(contestant, time)],
                runs: Vec::new(),
            }),
        }
    }
    rows
}

/// The rows of the build at `path`, with the median of each time.
fn medians(entries: &[Entry], path: &Path, filter: &str) -> Vec<Row> {
    let runs: Vec<Vec<f64>> = (0..RUNS).map(|_| measure_in(path, filter)).collect();
    let median = |index: usize| {
        let mut times: Vec<f64> = runs.iter().map(|run| run[index]).collect();
        times.sort_by(f64::total_cmp);
        times[RUNS / 2]
    };
    let mut all = rows(entries, (0..entries.len()).map(median).collect());
    for run in runs {
        all.iter_mut().zip(rows(entries, run)).for_each(|(row, measured)| row.runs.push(measured));
    }
    all
}

fn header(columns: &[&str]) {
    println!("| Workload | {} |\n|---|{}", columns.join(" | "), "--:|".repeat(columns.len()));
}

/// Row number `index` of the build in which `ours` has the lowest lead over `others`, and that lead.
fn worst<'a>(
    builds: &'a [Vec<Row>],
    index: usize,
    ours: &str,
    others: &[&str],
) -> Option<(&'a Row, f64)> {
    let leads =
        builds.iter().filter_map(|rows| Some((&rows[index], rows[index].lead(ours, others)?)));
    leads.min_by(|first, second| first.1.total_cmp(&second.1))
}

fn print_peers(builds: &[Vec<Row>]) {
    println!("Each peer's time over ours:\n");
    header(&[&["Ours", "Fastest peer", "Range"], &PEERS[..]].concat());
    for (index, row) in builds[0].iter().enumerate() {
        let mut variations: Vec<&str> =
            row.times.iter().map(|(name, _)| *name).filter(|name| name.starts_with(OURS)).collect();
        variations.retain(|name| !DECODE.contains(name) && !ENCODE.contains(name));
        variations.dedup();
        for contestant in variations {
            let Some((row, lead)) = worst(builds, index, contestant, &PEERS) else { continue };
            let Some(ours) = row.time(contestant) else { continue };
            let note = contestant.replace("ours:", ",").replace(OURS, "");
            let ratios = row.ratios(&PEERS, ours);
            println!(
                "| {}{note} | {} | **{}** | {} | {ratios} |",
                row.name(),
                duration(ours),
                rounded(lead),
                row.range(contestant)
            );
        }
    }
}

/// A table of the rows in which one of the `others` takes part, with their times over `ours`.
fn print_beside(builds: &[Vec<Row>], title: &str, ours: &str, others: &[&str]) {
    println!("\n{title}:\n");
    header(&[&["Ours"], others].concat());
    for (row, _) in (0..builds[0].len()).filter_map(|index| worst(builds, index, ours, others)) {
        let Some(ours) = row.time(ours) else { continue };
        println!("| {} | {} | {} |", row.name(), duration(ours), row.ratios(others, ours));
    }
}

fn print_buffers(rows: &[Row]) {
    println!("\nOur time with other buffers over our time with a slice or a `Vec` with room:\n");
    let columns = [&DECODE[..], &ENCODE].concat();
    header(&columns.iter().map(|name| name.trim_start_matches("ours: ")).collect::<Vec<_>>());
    for pair in rows.chunk_by(|first, second| first.workload == second.workload) {
        let [decode, encode] = pair else { continue };
        if let (Some(read), Some(write), Some(_)) =
            (decode.time(OURS), encode.time(OURS), decode.time(DECODE[0]))
        {
            println!(
                "| {} | {} | {} |",
                decode.workload,
                decode.ratios(&DECODE, read),
                encode.ratios(&ENCODE, write)
            );
        }
    }
}

fn main() {
    let filter = std::env::args().nth(1).unwrap_or_default();
    let mut entries = xdr_benches::entries();
    entries.retain(|entry| filter.split(',').any(|part| entry.workload.contains(part)));
    if std::env::args().any(|argument| argument == "--times") {
        return measure(&mut entries).iter().for_each(|time| println!("{time}"));
    }
    let this_program = std::env::current_exe().expect("the path of this program");
    let paths = [this_program].into_iter().chain(std::env::var_os("XDR_BESIDE").map(PathBuf::from));
    let builds: Vec<Vec<Row>> = paths.map(|path| medians(&entries, &path, &filter)).collect();
    print_peers(&builds);
    print_beside(&builds, "Each time over that of `read_from`", "ours: Read", &[PEER_READER]);
    print_beside(&builds, "Each time over ours, on other bytes", OURS, &[WINCODE, FLAT]);
    // Here the worse build is the one with the higher ratio, so each gets a table.
    for build in builds.chunks(1) {
        print_beside(build, "Each time over that of a `Vec` or `String`", OURS, &CONTAINERS);
    }
    print_buffers(&builds[0]);
}
