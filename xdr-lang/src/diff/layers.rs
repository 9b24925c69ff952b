//! Compares what only a snapshot can say: opaque data that holds XDR, fields that depend on the data around them,
//! values that a type refuses, and the user's own functions.

use super::comparison::{Comparison, Pair, Route, Verdict};
use super::graph::{Graph, NodeId, Refusal, Rule, Structure};
use super::words;

/// The functions of these `nodes`.
pub fn functions<'g>(graph: &'g Graph, nodes: impl Iterator<Item = NodeId>) -> Vec<&'g str> {
    nodes.flat_map(|id| &graph.nodes[id].functions).map(String::as_str).collect()
}

impl Comparison<'_> {
    /// Compares the user's functions on two nodes. A snapshot has only their names and not what
    /// they do, so any difference is a doubt.
    pub(super) fn functions(&mut self, site: Pair, old: &[&str], new: &[&str]) {
        if old != new {
            let list = |all: &[&str]| {
                if all.is_empty() {
                    "no function".to_owned()
                } else {
                    format!("`{}`", all.join(", "))
                }
            };
            let message = format!("It had {} and now has {}.", list(old), list(new));
            self.report_at(site, Verdict::Doubt, message);
        }
    }

    /// Compares the values that two nodes refuse, although their structure has them.
    pub(super) fn refusals(&mut self, pair: Pair) {
        let old = &self.old.nodes[pair.old];
        let new = &self.new.nodes[pair.new];
        let refused = |refusal: Refusal| match refusal {
            Refusal::Zero => "zero",
            Refusal::NotUtf8 => "text that is not UTF-8",
            Refusal::ZeroByte => "a zero byte",
        };
        if old.refusal != new.refusal {
            if let Some(refusal) = old.refusal {
                self.report(Verdict::Wider, format!("It now accepts {}.", refused(refusal)));
            }
            if let Some(refusal) = new.refusal {
                self.report(Verdict::Narrower, format!("It now refuses {}.", refused(refusal)));
            }
        }
        if old.max_items != new.max_items {
            let verdict =
                if new.max_items > old.max_items { Verdict::Wider } else { Verdict::Narrower };
            self.report(verdict, words::bounds(old.max_items, new.max_items));
        }
    }

    /// Compares two nodes of which at least one is opaque data that holds XDR.
    pub(super) fn enclosed(&mut self, pair: Pair) {
        use Structure::{Bytes, Enclosed};

        match (self.old.structure(pair.old), self.new.structure(pair.new)) {
            (
                &Enclosed { contents: old, max: was, is_extensible },
                &Enclosed { contents: new, max: is, is_extensible: is_now_extensible },
            ) => {
                match (is_extensible, is_now_extensible) {
                    (false, true) => {
                        self.report(Verdict::Wider, "It is now `extensible`.".to_owned())
                    }
                    (true, false) => {
                        self.report(Verdict::Narrower, "It is no longer `extensible`.".to_owned())
                    }
                    _ => {}
                }
                self.bounds(pair, was, is);
                self.push(Pair { old, new }, Route::new());
            }
            (&Enclosed { contents, max: was, .. }, &Bytes { max: is, .. }) => {
                // Plain opaque data accepts whatever the old contents were, so their types count as
                // compared.
                self.old.reached([contents]).into_iter().for_each(|id| self.covered[id] = true);
                self.report(Verdict::Wider, self.contrast(pair));
                self.bounds(pair, was, is);
            }
            (&Bytes { max: was, .. }, &Enclosed { max: is, .. }) => {
                self.report(Verdict::Narrower, self.contrast(pair));
                self.bounds(pair, was, is);
            }
            _ => self.report(Verdict::Changed, self.contrast(pair)),
        }
    }

    /// Compares a trailing field with a required one, and says whether `pair` is such. A required field that may
    /// have no bytes does not count, because it would be read as absent.
    pub(super) fn required_and_trailing(&mut self, pair: Pair) -> bool {
        let (verdict, message, inner) =
            match (self.old.as_trailing(pair.old), self.new.as_trailing(pair.new)) {
                (None, Some(new)) if self.old_least[pair.old] > 0 => {
                    (Verdict::Wider, "It was required and is now `trailing`.", Pair { new, ..pair })
                }
                (Some(old), None) if self.new_least[pair.new] > 0 => (
                    Verdict::Narrower,
                    "It was `trailing` and is now required.",
                    Pair { old, ..pair },
                ),
                _ => return false,
            };
        self.report(verdict, message.to_owned());
        self.push(inner, Route::new());
        true
    }

    /// Compares two nodes that both depend on the data around them. `inner` has what they hold.
    pub(super) fn dependents(&mut self, pair: Pair, was: &Rule, is: &Rule, inner: Pair) {
        if was != is {
            self.report(Verdict::Changed, self.contrast(pair));
        }
        self.push(inner, Route::new());
    }

    /// Reports a trailing field that only one version has, at the end of the struct `pair`. It `is_new`, or else gone.
    pub(super) fn extra_field(&mut self, pair: Pair, name: &str, node: NodeId, is_new: bool) {
        let subject = if name.is_empty() {
            "A trailing field".to_owned()
        } else {
            format!("The trailing field `{name}`")
        };
        let (site, fate, verdict) = match is_new {
            true => (Pair { new: node, ..pair }, "new", Verdict::Wider),
            false => (Pair { old: node, ..pair }, "gone", Verdict::Narrower),
        };
        if self.is_followed[pair.old] {
            self.report_at(
                site,
                Verdict::Changed,
                format!("{subject} is {fate}, and other bytes may follow it."),
            );
        } else {
            self.report_at(site, verdict, format!("{subject} is {fate}."));
        }
    }
}
