//! Findings as text and as JSON.

use serde_json::Value;

use super::comparison::{Comparison, Finding, Verdict};
use super::example::{Example, Missing};
use super::users::{Procedures, Users};
use crate::text::push_hex;

/// The longest example that the text shows, in bytes.
const MAX_SHOWN: usize = 64;

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Doubt => "doubt",
            Self::Renamed => "renamed",
            Self::Wider => "wider",
            Self::Narrower => "narrower",
            Self::Changed => "changed",
        }
    }
}

/// The last line of the text output. It counts `reports`, which are sorted by their verdicts, and
/// then the accepted findings and the doubts.
pub fn summary(reports: &[Report], accepted: usize, doubts: usize) -> String {
    let counted =
        |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let groups = reports.chunk_by(|first, second| first.verdict == second.verdict);
    let counts =
        Vec::from_iter(groups.map(|group| format!("{} {}", group.len(), group[0].verdict.name())));
    let mut text = match (reports.len(), accepted + doubts) {
        (0, 0) => "No findings: what both versions have is the same on the wire.".to_owned(),
        (0, _) => "0 findings.".to_owned(),
        (count, _) => format!("{}: {}.", counted(count, "finding"), counts.join(", ")),
    };
    text.extend((accepted > 0).then(|| format!(" {accepted} accepted.")));
    text.extend((doubts > 0).then(|| format!(" {}.", counted(doubts, "doubt"))));
    text
}

/// One finding, as it is printed.
pub struct Report<'a> {
    pub verdict: Verdict,
    pub path: &'a str,
    pub message: String,
    /// The file and line in each version.
    old: Option<&'a str>,
    new: Option<&'a str>,
    users: Users<'a>,
    example: Option<Example>,
}

impl<'a> Report<'a> {
    /// Prepares `finding` for printing. `users` has the procedures that use each node of the old
    /// version.
    pub fn new(
        comparison: &Comparison<'a>,
        finding: &Finding,
        users: &[Users<'a>],
        example: Result<Option<Example>, Missing>,
    ) -> Self {
        let old = &comparison.old.nodes[finding.site.old];
        let new = &comparison.new.nodes[finding.site.new];
        Self {
            verdict: finding.verdict,
            // The choice among the programs has no path, so a new program goes by its own.
            path: if old.path.is_empty() { &new.path } else { &old.path },
            message: match example {
                Ok(_) => finding.message.clone(),
                Err(why) => format!("{} {why}", finding.message),
            },
            old: old.place.as_ref().map(|place| &*place.text),
            new: new.place.as_ref().map(|place| &*place.text),
            users: match finding.verdict {
                Verdict::Renamed => Users::default(),
                _ => users[finding.site.old].clone(),
            },
            example: example.unwrap_or_default(),
        }
    }

    pub fn text(&self) -> String {
        let mut text = format!("{}: {}: {}\n", self.verdict.name(), self.path, self.message);
        text.extend(self.old.map(|place| format!("  old: {place}\n")));
        text.extend(self.new.map(|place| format!("  new: {place}\n")));
        let [to_server, to_client] = match self.verdict {
            Verdict::Wider => [", which old servers may refuse", ", which old clients may refuse"],
            Verdict::Narrower => {
                [", which new servers may refuse", ", which new clients may refuse"]
            }
            _ => [""; 2],
        };
        text.extend(
            list(&self.users.by_arguments)
                .map(|all| format!("  in the arguments of {all}{to_server}\n")),
        );
        text.extend(
            list(&self.users.by_result).map(|all| format!("  in the result of {all}{to_client}\n")),
        );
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
        let procedures = |users: &Procedures| {
            (users.count > 0)
                .then(|| serde_json::json!({ "first": users.first, "count": users.count }))
        };
        let members: [(&str, Option<Value>); 9] = [
            ("verdict", Some(self.verdict.name().into())),
            ("path", Some(self.path.into())),
            ("message", Some(self.message.as_str().into())),
            ("old", self.old.map(Value::from)),
            ("new", self.new.map(Value::from)),
            ("in_arguments", procedures(&self.users.by_arguments)),
            ("in_result", procedures(&self.users.by_result)),
            ("type", self.example.as_ref().map(|example| example.ty.as_str().into())),
            ("example", self.example.as_ref().map(|example| hexadecimal(&example.bytes).into())),
        ];
        let members =
            members.into_iter().filter_map(|(key, value)| Some(format!("\"{key}\":{}", value?)));
        format!("{{{}}}", Vec::from_iter(members).join(","))
    }
}

/// The first of `procedures` and the count of the others, if there are any.
fn list(procedures: &Procedures) -> Option<String> {
    let first = procedures.first.join(", ");
    match procedures.count - procedures.first.len() {
        _ if procedures.count == 0 => None,
        0 => Some(first),
        more => Some(format!("{first} and {more} more")),
    }
}

fn hexadecimal(bytes: &[u8]) -> String {
    let mut digits = Vec::new();
    bytes.iter().for_each(|&byte| push_hex(&mut digits, byte));
    digits.into_iter().map(char::from).collect()
}
