//! Proves a `narrower` with bytes: a short value that the old version accepts and the new one refuses.

use std::collections::VecDeque;

use xdr_compiler::model::{Primitive, Shape, Type};
use xdr_core::Options;

use super::compare::{Comparison, Finding, Route};
use super::wire::{Choice, Form, Graph, NodeId, Switch};
use crate::dump::Walker;
use crate::schema::Schema;

const MAX_LEN: usize = 1 << 20;
/// The most bytes in all examples together. Each finding in a wide struct has an example of the whole
/// struct, which would take quadratic time.
const MAX_TOTAL: usize = 16 << 20;

pub enum Example {
    Value {
        ty: String,
        bytes: Vec<u8>,
    },
    /// Why there is none, as a sentence.
    Missing(&'static str),
}

pub struct Examples<'a> {
    comparison: &'a Comparison<'a>,
    /// The length of the shortest value of each old node.
    least: Vec<u64>,
    walkers: [Walker<'a>; 2],
    total: usize,
}

impl<'a> Examples<'a> {
    pub fn new(comparison: &'a Comparison<'a>) -> Result<Self, String> {
        let walker = |graph: &Graph<'a>| -> Result<Walker<'a>, String> {
            Ok(Walker {
                schema: Schema::new(graph.model, [""; 0])?,
                options: Options::new().max_depth(u32::MAX),
            })
        };
        Ok(Self {
            comparison,
            total: 0,
            least: least_lengths(comparison.old),
            walkers: [walker(comparison.old)?, walker(comparison.new)?],
        })
    }

    /// The example for `finding`, if that is a `narrower` of a type.
    pub fn of(&mut self, finding: &Finding) -> Option<Example> {
        let Comparison { old, tasks, .. } = self.comparison;
        let mut task = &tasks[finding.task];
        if matches!(&old.nodes[task.pair.0].form, Form::Choice(own) if ["program", "version", "procedure"].contains(&own.noun))
        {
            return None;
        }
        // The steps are in reverse, so that the next one can be popped.
        let mut steps: Route = vec![finding.refused?];
        while !self.comparison.has_one_name(task.pair) {
            steps.extend(task.route.iter().rev());
            let Some(parent) = task.parent else {
                return Some(Example::Missing(
                    "There is no example, because no type that holds it has one name in both versions.",
                ));
            };
            task = &tasks[parent];
        }
        if self.total > MAX_TOTAL {
            return Some(Example::Missing(
                "The example is left out, because those before it have 16 MiB.",
            ));
        }
        let Some(bytes) = self.value(task.pair.0, steps) else {
            return Some(Example::Missing(
                "The example is left out, because it would have more than 1 MiB.",
            ));
        };
        self.total += bytes.len();
        // Another change may give the same bytes a new meaning, so the claim is tested.
        let accepts =
            |walker: &Walker, id: NodeId| walker.accepts(Shape::Single(Type::Named(id)), &bytes);
        let [old_walker, new_walker] = &self.walkers;
        if !accepts(old_walker, task.pair.0) || accepts(new_walker, task.pair.1) {
            return Some(Example::Missing(
                "There is no example, because another change hides this one.",
            ));
        }
        Some(Example::Value { ty: old.nodes[task.pair.0].path.clone(), bytes })
    }

    /// The shortest value of the old node `root` that takes these `steps`, unless it is too long.
    fn value(&self, root: NodeId, mut steps: Route) -> Option<Vec<u8>> {
        let graph = self.comparison.old;
        let mut bytes: Vec<u8> = Vec::new();
        let mut pending = vec![Work::Value { id: root, times: 1, is_on_route: true }];
        while let Some(work) = pending.pop() {
            let (id, times, is_on_route) = match work {
                Work::Value { id, times, is_on_route } => (id, times, is_on_route),
                Work::Length(at) => {
                    let len = (bytes.len() - at - 4) as u32;
                    bytes[at..at + 4].copy_from_slice(&len.to_be_bytes());
                    continue;
                }
            };
            if times == 0 || self.least[id] == 0 {
                continue;
            } else if self.least[id].saturating_mul(times.into()).saturating_add(bytes.len() as u64)
                > MAX_LEN as u64
            {
                return None;
            }
            pending.push(Work::Value { id, times: times - 1, is_on_route: false });
            let step = if is_on_route { steps.pop() } else { None };
            let is_on_route = step.is_some();
            match graph.form(id) {
                Form::Fields(fields) => {
                    let field = |(index, &(_, id)): (usize, &(String, NodeId))| Work::Value {
                        id,
                        times: 1,
                        is_on_route: step == Some(index as u32),
                    };
                    pending.extend(fields.iter().enumerate().rev().map(field));
                }
                &Form::Array(id, times) => pending.push(Work::Value { id, times, is_on_route }),
                &Form::Vector(id, _) => {
                    let times = step.unwrap_or(0);
                    bytes.extend(times.to_be_bytes());
                    pending.push(Work::Value { id, times, is_on_route });
                }
                Form::Bytes { .. } => {
                    let len = step.unwrap_or(0);
                    bytes.extend(len.to_be_bytes());
                    bytes.resize(bytes.len() + (len as usize).min(MAX_LEN), b'a');
                    bytes.resize(bytes.len().next_multiple_of(4), 0);
                }
                Form::Choice(choice) if choice.switch == Switch::Bitmap && is_on_route => {
                    let bit = step?;
                    bytes.extend((bit / 32 + 1).to_be_bytes());
                    bytes.resize(bytes.len() + (4 * (bit / 32) as usize).min(MAX_LEN), 0);
                    bytes.extend([1_u32 << (bit % 32), 0].map(u32::to_be_bytes).concat());
                    pending.push(Work::Length(bytes.len() - 4));
                    pending.push(Work::Value {
                        id: choice.cases.get(&bit)?.body,
                        times: 1,
                        is_on_route,
                    });
                }
                Form::Choice(choice) if choice.switch != Switch::Bitmap => {
                    let word =
                        step.or_else(|| Some(shortest_case(graph, choice, &self.least)?.1))?;
                    bytes.extend(word.to_be_bytes());
                    pending.extend(graph.case(choice, word).map(|case| Work::Value {
                        id: case.body,
                        times: 1,
                        is_on_route,
                    }));
                }
                // The shortest value of anything else is all zeros.
                _ => bytes.resize(bytes.len() + self.least[id] as usize, 0),
            }
        }
        (bytes.len() <= MAX_LEN).then_some(bytes)
    }
}

/// What remains to be written of an example.
enum Work {
    /// This many values of a node. The next step of the route applies to the first, if it is on that.
    Value { id: NodeId, times: u32, is_on_route: bool },
    /// The length of a bitmap's data, which lies at this offset and is known once the data is written.
    Length(usize),
}

/// The length of the shortest data in `choice`, and a number that selects it.
fn shortest_case(graph: &Graph, choice: &Choice, least: &[u64]) -> Option<(u64, u32)> {
    let unlisted = choice
        .default
        .as_ref()
        .and_then(|_| graph.words(choice).find(|word| !choice.cases.contains_key(word)));
    let words = choice.cases.keys().copied().chain(unlisted);
    words.filter_map(|word| Some((least[graph.case(choice, word)?.body], word))).min()
}

/// The nodes whose lengths go into that of the shortest value of `form`.
fn parts(form: &Form) -> Vec<NodeId> {
    match form {
        Form::Alias(id) | Form::Array(id, _) => vec![*id],
        Form::Fields(fields) => fields.iter().map(|field| field.1).collect(),
        Form::Choice(choice) => {
            choice.cases.values().chain(&choice.default).map(|case| case.body).collect()
        }
        _ => Vec::new(),
    }
}

/// The length of each node's shortest value. Each starts as infinite, and whenever one falls, those that use
/// it are worked out again. That ends on recursive types too.
fn least_lengths(graph: &Graph) -> Vec<u64> {
    let mut users: Vec<Vec<NodeId>> = vec![Vec::new(); graph.nodes.len()];
    for (id, node) in graph.nodes.iter().enumerate() {
        parts(&node.form).into_iter().for_each(|part| users[part].push(id));
    }
    let mut least = vec![u64::MAX; graph.nodes.len()];
    let mut waiting: VecDeque<NodeId> = (0..graph.nodes.len()).collect();
    let mut is_waiting = vec![true; graph.nodes.len()];
    while let Some(id) = waiting.pop_front() {
        is_waiting[id] = false;
        let len = match &graph.nodes[id].form {
            Form::Number(Primitive::Quadruple) => 16,
            Form::Number(Primitive::I64 | Primitive::U64 | Primitive::F64) => 8,
            Form::Number(_) | Form::Bytes { .. } | Form::Vector(..) => 4,
            Form::FixedBytes(len) => u64::from(*len).next_multiple_of(4),
            Form::Array(element, len) => least[*element].saturating_mul((*len).into()),
            Form::Choice(choice) if choice.switch == Switch::Bitmap => 8,
            Form::Choice(choice) => {
                shortest_case(graph, choice, &least).map_or(u64::MAX, |own| own.0.saturating_add(4))
            }
            form => {
                parts(form).into_iter().fold(0_u64, |sum, part| sum.saturating_add(least[part]))
            }
        };
        if len < least[id] {
            least[id] = len;
            waiting.extend(
                users[id].iter().filter(|&&user| !std::mem::replace(&mut is_waiting[user], true)),
            );
        }
    }
    least
}
