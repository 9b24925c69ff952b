//! Proves a `narrower` with bytes: a short value that the old version accepts and the new one refuses.

use xdr_compiler::model::{Shape, Type};
use xdr_core::Options;

use super::comparison::{Comparison, Finding};
use super::graph::{Graph, NodeId, Structure, Switch};
use super::measure::shortest_case;
use crate::dump::Walker;
use crate::schema::{MAX_FRAMES, Schema};

const MAX_LEN: u64 = 1 << 20;
/// The most bytes in all examples together. Each finding in a wide struct has an example of the whole
/// struct, which would take quadratic time.
const MAX_TOTAL: usize = 16 << 20;

pub struct Example {
    /// A type that both versions name.
    pub ty: String,
    pub bytes: Vec<u8>,
}

/// Why there is no example, as a sentence.
pub type Missing = &'static str;

const NO_NAME: Missing =
    "There is no example, because no type that holds it has one name in both versions.";
const NOT_SHOWN: Missing =
    "There is no example, because the shortest value that was tried does not show it.";
const TOO_LONG: Missing = "The example is left out, because it would have more than 1 MiB.";
const TOO_DEEP: Missing = "The example is left out, because its types are nested too deeply.";
const TOO_MANY: Missing = "The example is left out, because those before it have 16 MiB.";

pub struct Examples<'a> {
    comparison: &'a Comparison<'a>,
    old_walker: Walker<'a>,
    new_walker: Walker<'a>,
    total: usize,
}

impl<'a> Examples<'a> {
    /// Returns `None` if a version is a snapshot, which has no model to test an example with.
    pub fn new(comparison: &'a Comparison<'a>) -> Option<Self> {
        let walker = |graph: &Graph<'a>| {
            let schema = Schema::new(graph.model?, [""; 0]).ok()?;
            Some(Walker { schema, options: Options::new().max_depth(u32::MAX) })
        };
        Some(Self {
            comparison,
            old_walker: walker(comparison.old)?,
            new_walker: walker(comparison.new)?,
            total: 0,
        })
    }

    /// The example for `finding`. Only the `narrower` of a type has one.
    pub fn of(&mut self, finding: &Finding) -> Result<Option<Example>, Missing> {
        let Some((task, refused)) = finding.refused else { return Ok(None) };
        let tasks = &self.comparison.tasks;
        // The route is collected backwards, up to the nearest type that both versions name.
        let mut route = vec![refused];
        let mut task = &tasks[task];
        while !self.comparison.has_one_name(task.pair) {
            route.extend(task.route.iter().rev());
            task = &tasks[task.parent.ok_or(NO_NAME)?];
        }
        route.reverse();
        if self.total > MAX_TOTAL {
            return Err(TOO_MANY);
        }

        let graph = self.comparison.old;
        let mut writer = Writer { graph, least: &self.comparison.old_least, bytes: Vec::new() };
        writer.value(task.pair.old, &route, 0)?;
        let bytes = writer.bytes;
        self.total += bytes.len();

        // Another change may give the same bytes a new meaning, and a union may have no arm for a member that
        // is gone. So the claim is tested.
        let accepts =
            |walker: &Walker, id: NodeId| walker.accepts(Shape::Single(Type::Named(id)), &bytes);
        if !accepts(&self.old_walker, task.pair.old) || accepts(&self.new_walker, task.pair.new) {
            return Err(NOT_SHOWN);
        }
        Ok(Some(Example { ty: graph.nodes[task.pair.old].path.clone(), bytes }))
    }
}

struct Writer<'a> {
    graph: &'a Graph<'a>,
    least: &'a [u64],
    bytes: Vec<u8>,
}

impl Writer<'_> {
    /// Writes the shortest value of the node `id` that takes `route`, within `depth` other values.
    fn value(&mut self, id: NodeId, route: &[u32], depth: usize) -> Result<(), Missing> {
        // A value without bytes is not walked, because an empty struct may hold exponentially many
        // other empty ones.
        if self.least[id] == 0 {
            return Ok(());
        }
        self.check_room(self.least[id])?;
        if depth >= MAX_FRAMES {
            return Err(TOO_DEEP);
        }
        let step = route.first().copied();
        let rest = route.get(1..).unwrap_or_default();
        match self.graph.structure(id) {
            Structure::Fields(fields) => (0..).zip(fields).try_for_each(|(index, &(_, field))| {
                self.value(field, if step == Some(index) { rest } else { &[] }, depth + 1)
            }),
            &Structure::Array { element, len } => self.elements(element, len, rest, depth),
            &Structure::Vector { element, .. } => {
                let count = step.unwrap_or(0);
                self.word(count)?;
                self.elements(element, count, rest, depth)
            }
            Structure::Bytes { .. } => {
                let len = step.unwrap_or(0);
                self.word(len)?;
                self.fill(len.into(), b'a')?;
                self.fill((len.wrapping_neg() % 4).into(), 0)
            }
            Structure::Choice(choice) if choice.switch == Switch::Bitmap => {
                let Some(bit) = step else { return self.fill(self.least[id], 0) };
                let attribute = self.graph.case(choice, bit).ok_or(NOT_SHOWN)?;
                self.word(bit / 32 + 1)?;
                self.fill((bit / 32 * 4).into(), 0)?;
                self.word(1 << (bit % 32))?;
                // The data has its length before it, which is known only once it is written.
                let start = self.bytes.len();
                self.word(0)?;
                self.value(attribute.body, rest, depth + 1)?;
                let len = (self.bytes.len() - start - 4) as u32;
                self.bytes[start..start + 4].copy_from_slice(&len.to_be_bytes());
                Ok(())
            }
            Structure::Choice(choice) => {
                let shortest = || Some(shortest_case(self.graph, choice, self.least)?.1);
                let word = step.or_else(shortest).ok_or(NOT_SHOWN)?;
                self.word(word)?;
                self.value(self.graph.case(choice, word).ok_or(NOT_SHOWN)?.body, rest, depth + 1)
            }
            // The shortest value of anything else is all zeros.
            _ => self.fill(self.least[id], 0),
        }
    }

    /// Writes `count` values of the node `id`, of which the first takes `route`.
    fn elements(
        &mut self,
        id: NodeId,
        count: u32,
        route: &[u32],
        depth: usize,
    ) -> Result<(), Missing> {
        if count == 0 || self.least[id] == 0 {
            return Ok(());
        }
        self.check_room(self.least[id].saturating_mul(count.into()))?;
        self.value(id, route, depth + 1)?;
        (1..count).try_for_each(|_| self.value(id, &[], depth + 1))
    }

    fn word(&mut self, word: u32) -> Result<(), Missing> {
        self.check_room(4).map(|()| self.bytes.extend(word.to_be_bytes()))
    }

    fn fill(&mut self, len: u64, byte: u8) -> Result<(), Missing> {
        self.check_room(len).map(|()| self.bytes.resize(self.bytes.len() + len as usize, byte))
    }

    /// Fails unless the example has room for `len` more bytes.
    fn check_room(&self, len: u64) -> Result<(), Missing> {
        if len > MAX_LEN - self.bytes.len() as u64 { Err(TOO_LONG) } else { Ok(()) }
    }
}
