//! Walks the two graphs side by side, one pair of nodes at a time.
//!
//! Each pair is compared once, which ends the walk on recursive types and reports each change once. The
//! pairs wait in a list, so that no specification can overflow the stack.

use std::collections::{HashMap, HashSet};

use xdr_compiler::model::Primitive;

use super::Verdict;
use super::wire::{Form, Graph, NodeId, Switch};

/// An old node and a new one.
pub type Pair = (NodeId, NodeId);

/// The way from an old value to one within it: for each node the index of a field, the number of a case or
/// a count of elements, of which the first is meant. An alias takes no step.
pub type Route = Vec<u32>;

pub struct Task {
    pub pair: Pair,
    /// The task that has found this one, and the way from that.
    pub parent: Option<usize>,
    pub route: Route,
    /// Where to report, if a field has been given another type. Neither of the two types has changed then.
    field: Option<Pair>,
}

pub struct Finding {
    pub verdict: Verdict,
    pub message: String,
    /// Where it is, in each version.
    pub site: Pair,
    /// The task that has found it.
    pub task: usize,
    /// For `narrower`, the last step to a value that the new version refuses.
    pub refused: Option<u32>,
}

pub struct Comparison<'a> {
    pub old: &'a Graph<'a>,
    pub new: &'a Graph<'a>,
    pub tasks: Vec<Task>,
    pub findings: Vec<Finding>,
    /// The index of the present task.
    present: usize,
    seen: HashSet<Pair>,
    /// The index of each finding about a renamed field, with the old name and the new.
    pub(super) renamed_fields: Vec<(usize, &'a str, &'a str)>,
    /// How many values of its own each struct of the old and the new version has. See `fields.rs`.
    pub(super) counts: [HashMap<NodeId, u64>; 2],
}

impl<'a> Comparison<'a> {
    pub fn run(old: &'a Graph<'a>, new: &'a Graph<'a>, roots: Vec<Pair>) -> Self {
        let mut seen = HashSet::new();
        let roots = roots.into_iter().filter(|&pair| seen.insert(pair));
        let tasks = roots
            .map(|pair| Task { pair, parent: None, route: Route::new(), field: None })
            .collect();
        let mut comparison = Self {
            old,
            new,
            tasks,
            findings: Vec::new(),
            present: 0,
            seen,
            renamed_fields: Vec::new(),
            counts: Default::default(),
        };
        while let Some(task) = comparison.tasks.get(comparison.present) {
            comparison.compare(task.pair);
            comparison.present += 1;
        }
        comparison.find_trades();
        comparison
    }

    pub fn has_one_name(&self, (old, new): Pair) -> bool {
        self.old.nodes[old].name.is_some() && self.old.nodes[old].name == self.new.nodes[new].name
    }

    /// Whether the two nodes have names that the other version lacks.
    fn is_renamed(&self, (old, new): Pair) -> bool {
        let lacks = |graph: &Graph, name: &Option<String>| {
            name.as_deref().is_some_and(|name| !graph.by_name.contains_key(name))
        };
        lacks(self.new, &self.old.nodes[old].name) && lacks(self.old, &self.new.nodes[new].name)
    }

    /// Adds a task for `pair`, which lies along `route` from the present one.
    pub(super) fn push(&mut self, pair: Pair, route: Route) {
        if !self.seen.insert(pair) {
            return;
        }
        let present = &self.tasks[self.present];
        let field = match self.old.nodes[pair.0].name {
            None => present.field,
            Some(_) if self.has_one_name(pair) || self.is_renamed(pair) => None,
            Some(_) => present.field.or(Some(present.pair)),
        };
        self.tasks.push(Task { pair, parent: Some(self.present), route, field });
    }

    pub(super) fn report_at(
        &mut self,
        site: Pair,
        verdict: Verdict,
        message: String,
        refused: Option<u32>,
    ) {
        let site = self.tasks[self.present].field.unwrap_or(site);
        self.findings.push(Finding { verdict, message, site, task: self.present, refused });
    }

    pub(super) fn report(&mut self, verdict: Verdict, message: String) {
        self.report_at(self.tasks[self.present].pair, verdict, message, None);
    }

    fn compare(&mut self, pair: Pair) {
        let old = &self.old.nodes[pair.0];
        let new = &self.new.nodes[pair.1];
        if self.is_renamed(pair) {
            self.report(
                Verdict::Renamed,
                format!("The type `{}` is now called `{}`.", old.path, new.path),
            );
        }
        match (&old.form, &new.form) {
            (Form::Alias(_), _) | (_, Form::Alias(_)) => {
                self.push(self.behind_aliases(pair), Route::new())
            }
            (Form::Fields(_), _) | (_, Form::Fields(_)) => self.fields(pair),
            (Form::Choice(was), Form::Choice(is))
                if (was.switch == Switch::Bitmap) == (is.switch == Switch::Bitmap) =>
            {
                self.cases(pair, was, is);
            }
            (Form::Number(was), Form::Number(is)) if was == is => {}
            (Form::FixedBytes(was), Form::FixedBytes(is)) if was == is => {}
            (&Form::Array(was, old_len), &Form::Array(is, new_len)) if old_len == new_len => {
                self.push((was, is), vec![0])
            }
            (
                &Form::Bytes { max: was, is_text },
                &Form::Bytes { max: is, is_text: is_now_text },
            ) => {
                if is_text != is_now_text {
                    self.report_forms(Verdict::Renamed, pair);
                }
                self.bounds(pair, was, is);
            }
            (
                &Form::Procedure { arguments, result },
                &Form::Procedure { arguments: new_arguments, result: new_result },
            ) => {
                if is_reordered(
                    type_names(self.old, arguments),
                    type_names(self.new, new_arguments),
                ) {
                    self.report(Verdict::Changed, "Its arguments are in another order.".to_owned());
                } else {
                    self.push((arguments, new_arguments), Route::new());
                }
                self.push((result, new_result), Route::new());
            }
            (was, is) => match (as_vector(self.old, was), as_vector(self.new, is)) {
                (Some((was, old_max)), Some((is, new_max))) => {
                    self.bounds(pair, old_max, new_max);
                    if old_max.min(new_max) > 0 {
                        self.push((was, is), vec![1]);
                    }
                }
                _ => self.report_forms(Verdict::Changed, pair),
            },
        }
    }

    /// The next pair on the way through the aliases of `pair`. The way leads through any name that both
    /// sides have, so that a change to that type is reported there.
    fn behind_aliases(&self, pair: Pair) -> Pair {
        let old: Vec<NodeId> = self.old.aliases(pair.0).collect();
        let new: Vec<NodeId> = self.new.aliases(pair.1).collect();
        let all = old.iter().flat_map(|&old| new.iter().map(move |&new| (old, new)));
        // The present pair has been reached already, so at least one side must move on.
        let is_named = self.has_one_name(pair) || self.is_renamed(pair);
        let mut later = all.filter(|next| match is_named {
            true => next.0 != pair.0 && next.1 != pair.1,
            false => *next != pair,
        });
        let last = (old[old.len() - 1], new[new.len() - 1]);
        later.find(|&next| self.has_one_name(next) || self.is_renamed(next)).unwrap_or(last)
    }

    fn bounds(&mut self, pair: Pair, was: u32, is: u32) {
        let show = |max: u32| if max == u32::MAX { "none".to_owned() } else { max.to_string() };
        let message = format!("The bound was {} and is now {}.", show(was), show(is));
        if is > was {
            self.report(Verdict::Wider, message);
        } else if is < was {
            self.report_at(pair, Verdict::Narrower, message, Some(is + 1));
        }
    }

    pub(super) fn report_forms(&mut self, verdict: Verdict, (old, new): Pair) {
        self.report(
            verdict,
            format!("It was {} and is now {}.", describe(self.old, old), describe(self.new, new)),
        );
    }
}

/// The name of the type of each of these `arguments`, which have no names of their own.
fn type_names<'a>(graph: &'a Graph, arguments: NodeId) -> Vec<Option<&'a str>> {
    let Form::Fields(all) = graph.form(arguments) else { return Vec::new() };
    let name = |id: NodeId| graph.aliases(id).find_map(|id| graph.nodes[id].name.as_deref());
    all.iter().map(|&(_, id)| name(id)).collect()
}

/// Whether a type that both lists have has gone to the place of another.
fn is_reordered(old: Vec<Option<&str>>, new: Vec<Option<&str>>) -> bool {
    let differing = || old.iter().zip(&new).filter(|(was, is)| was != is);
    let arrived: HashSet<&str> = differing().filter_map(|(_, is)| *is).collect();
    differing().any(|(was, _)| was.is_some_and(|name| arrived.contains(name)))
}

/// The element and the bound of `form`, if it is a variable-length array. Optional data has the bytes of an
/// array of at most one.
fn as_vector(graph: &Graph, form: &Form) -> Option<(NodeId, u32)> {
    match form {
        Form::Vector(element, max) => Some((*element, *max)),
        Form::Choice(choice) if choice.switch == Switch::Bool => {
            let present = graph.case(choice, 1)?.body;
            (graph.is_void(graph.case(choice, 0)?.body) && !graph.is_void(present))
                .then_some((present, 1))
        }
        _ => None,
    }
}

fn describe(graph: &Graph, id: NodeId) -> String {
    let form = graph.form(id);
    match form {
        _ if graph.is_void(id) => "void".to_owned(),
        Form::Fields(fields) => match &fields[..] {
            [(name, only)] if name.is_empty() => describe(graph, *only),
            [_] => "a struct of one field".to_owned(),
            _ => format!("{} values in a row", fields.len()),
        },
        Form::Number(number) => format!("`{}`", spelling(*number)),
        Form::FixedBytes(len) => format!("`opaque[{len}]`"),
        Form::Bytes { is_text: true, .. } => "a string".to_owned(),
        Form::Bytes { is_text: false, .. } => "opaque data".to_owned(),
        Form::Array(_, len) => format!("an array of {len}"),
        Form::Vector(..) => "a variable-length array".to_owned(),
        Form::Choice(_) if as_vector(graph, form).is_some() => "optional data".to_owned(),
        Form::Choice(choice) => match choice.switch {
            Switch::Listed => "an enum".to_owned(),
            Switch::Bitmap => "a bitmap".to_owned(),
            Switch::Bool if choice.cases.values().all(|case| graph.is_void(case.body)) => {
                "`bool`".to_owned()
            }
            _ => "a union".to_owned(),
        },
        Form::Alias(_) | Form::Procedure { .. } => "a procedure".to_owned(),
    }
}

pub(super) fn spelling(number: Primitive) -> &'static str {
    match number {
        Primitive::Bool => "bool",
        Primitive::I8 => "char",
        Primitive::U8 => "unsigned char",
        Primitive::I16 => "short",
        Primitive::U16 => "unsigned short",
        Primitive::I32 => "int",
        Primitive::U32 => "unsigned int",
        Primitive::I64 => "hyper",
        Primitive::U64 => "unsigned hyper",
        Primitive::F32 => "float",
        Primitive::F64 => "double",
        Primitive::Quadruple => "quadruple",
    }
}
