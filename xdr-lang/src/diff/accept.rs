//! The findings that have been reviewed, from the file that `--accept` names.

use std::collections::HashSet;
use std::path::Path;

use serde_json::Value;

use super::report::Report;

/// A finding's verdict, path and message.
type Key = [String; 3];

pub struct Accepted {
    file: String,
    /// Each finding, with the number of its line.
    lines: Vec<(usize, Key)>,
}

impl Accepted {
    pub fn read(path: &Path) -> Result<Self, String> {
        let file = path.display().to_string();
        let bytes = std::fs::read(path).map_err(|error| format!("cannot read {file}: {error}"))?;
        let text = xdr_compiler::decode_text(bytes);
        let filled = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
        let parse = |(number, line): (usize, &str)| match key(line) {
            Ok(key) => Ok((number, key)),
            Err(why) => {
                Err(format!("{file}:{number}: this is not a line that `--json` printed: {why}"))
            }
        };
        let lines = filled.map(parse).collect::<Result<_, String>>()?;
        Ok(Self { file, lines })
    }

    /// Takes the reviewed findings out of `reports`, and returns a warning for each line that matches none.
    pub fn remove_from(&self, reports: &mut Vec<Report>) -> Vec<String> {
        let key_of = |report: &Report| {
            [report.verdict.name(), report.path, &report.message].map(str::to_owned)
        };
        let found: HashSet<Key> = reports.iter().map(key_of).collect();
        let reviewed: HashSet<&Key> = self.lines.iter().map(|(_, key)| key).collect();
        reports.retain(|report| !reviewed.contains(&key_of(report)));
        let stale = self.lines.iter().filter(|(_, key)| !found.contains(key));
        stale
            .map(|(number, [verdict, path, _])| {
                format!("{}:{number}: no finding matches this `{verdict}` of `{path}`, so the line can go", self.file)
            })
            .collect()
    }
}

fn key(line: &str) -> Result<Key, String> {
    let object: Value = serde_json::from_str(line)
        .map_err(|error| format!("its JSON is broken at column {}", error.column()))?;
    let text = |key: &str| match object[key].as_str() {
        Some(text) => Ok(text.to_owned()),
        None => Err(format!("it has no string `{key}`")),
    };
    Ok([text("verdict")?, text("path")?, text("message")?])
}
