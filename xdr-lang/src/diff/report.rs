//! Findings as text and as JSON.

use super::compare::{Comparison, Finding};
use super::example::{Example, Missing};
use crate::text::push_hex;

/// The longest example that the text shows, in bytes.
const MAX_SHOWN: usize = 64;

/// The count of `findings`, which are sorted by their verdicts.
pub fn summary(findings: &[&Finding]) -> String {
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
pub struct Report<'a> {
    verdict: &'static str,
    path: &'a str,
    message: String,
    /// The file and line in each version.
    old: Option<String>,
    new: Option<String>,
    example: Option<Example>,
}

impl<'a> Report<'a> {
    pub fn new(
        comparison: &'a Comparison,
        finding: &Finding,
        example: Result<Option<Example>, Missing>,
    ) -> Self {
        let old = &comparison.old.nodes[finding.site.old];
        let new = &comparison.new.nodes[finding.site.new];
        Self {
            verdict: finding.verdict.name(),
            // The choice among the programs has no path, so a new program goes by its own.
            path: if old.path.is_empty() { &new.path } else { &old.path },
            message: match example {
                Ok(_) => finding.message.clone(),
                Err(why) => format!("{} {why}", finding.message),
            },
            old: old.span.map(|span| comparison.old.model.place(span)),
            new: new.span.map(|span| comparison.new.model.place(span)),
            example: example.unwrap_or_default(),
        }
    }

    pub fn text(&self) -> String {
        let mut text = format!("{}: {}: {}\n", self.verdict, self.path, self.message);
        text.extend(self.old.iter().map(|place| format!("  old: {place}\n")));
        text.extend(self.new.iter().map(|place| format!("  new: {place}\n")));
        if let Some(Example { ty, bytes }) = &self.example {
            text += &format!("  a value of `{ty}` that the new version refuses");
            text += &match bytes.len() {
                ..=MAX_SHOWN => format!(": {}\n", hexadecimal(bytes)),
                len => format!(" has {len} bytes, which --json prints\n"),
            };
        }
        text
    }

    pub fn json(&self) -> String {
        let digits = self.example.as_ref().map(|example| hexadecimal(&example.bytes));
        let members = [
            ("verdict", Some(self.verdict)),
            ("path", Some(self.path)),
            ("message", Some(&self.message)),
            ("old", self.old.as_deref()),
            ("new", self.new.as_deref()),
            ("type", self.example.as_ref().map(|example| &*example.ty)),
            ("example", digits.as_deref()),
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
