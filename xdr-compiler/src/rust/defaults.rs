//! Chooses the `Default` of each type. That is the value which encodes as zeros, if there is one.
//! Otherwise an enum takes its first member, and a union its first arm that does not lead back to
//! the union without end.

use std::collections::{HashMap, HashSet};

use super::shapes::is_long_array;
use super::{INDENT, Printer};
use crate::graph::{self, Graph};
use crate::model::{Kind, Model, Primitive, Shape, Type, TypeId, Union};

/// The discriminant of a default value, and for a union the index of its arm.
#[derive(Clone, Copy)]
pub struct Choice {
    pub value: i128,
    pub arm: usize,
}

/// The least number from 0 up that is not `taken`.
pub fn first_free(taken: &HashSet<i128>) -> i128 {
    (0..).find(|value| !taken.contains(value)).unwrap_or(0)
}

/// Whether the type `switch` has the value `value`.
fn is_value(model: &Model, switch: Type, value: i128) -> bool {
    match (switch, model.members(switch)) {
        (Type::Named(id), Some(members)) => {
            model.open.contains(&id) || members.iter().any(|member| member.number.value == value)
        }
        _ => switch != Type::Primitive(Primitive::Bool) || value < 2,
    }
}

/// A discriminant that selects the default arm, if there is one.
pub fn spare(model: &Model, union: &Union) -> Option<i128> {
    let listed: HashSet<i128> =
        union.arms.iter().flat_map(|arm| &arm.cases).map(|(case, _)| case.value).collect();
    let mut members =
        model.members(union.switch).unwrap_or_default().iter().map(|member| member.number.value);
    let free = Some(first_free(&listed)).filter(|&value| is_value(model, union.switch, value));
    members.find(|value| !listed.contains(value)).or(free)
}

/// The possible defaults of a type, with the best first. Each comes with the types that it holds,
/// whose defaults must be settled before it can be chosen.
type Candidates = Vec<(Option<Choice>, Vec<TypeId>)>;

/// The possible defaults of the type `id`. With `zeros`, only a value that encodes as zeros counts.
fn candidates(model: &Model, id: TypeId, zeros: bool) -> Candidates {
    let of_arm = |union: &Union, value: i128, arm: usize| {
        (Some(Choice { value, arm }), Vec::from_iter(union.arms[arm].field.shape.required()))
    };
    match &model.types[id].kind {
        Kind::Enum(_) if zeros && !is_value(model, Type::Named(id), 0) => Vec::new(),
        Kind::Enum(members) => vec![(
            Some(Choice { value: if zeros { 0 } else { members[0].number.value }, arm: 0 }),
            Vec::new(),
        )],
        Kind::Union(union) if zeros => {
            let arm = union.arm_for(0).filter(|_| is_value(model, union.switch, 0));
            arm.map(|arm| of_arm(union, 0, arm)).into_iter().collect()
        }
        Kind::Union(union) => {
            let value = |index: usize| {
                union.arms[index]
                    .cases
                    .first()
                    .map(|(case, _)| case.value)
                    .or_else(|| spare(model, union))
            };
            (0..union.arms.len())
                .filter_map(|index| Some(of_arm(union, value(index)?, index)))
                .collect()
        }
        other => vec![(None, other.shapes().iter().filter_map(Shape::required).collect())],
    }
}

/// The default of each enum and union. A first round settles the types that have a value of zeros,
/// and a second round all others.
pub fn choose(model: &Model) -> Vec<Option<Choice>> {
    let count = model.types.len();
    let mut choices = vec![None; count];
    let mut settled = vec![false; count];
    for zeros in [true, false] {
        let all: Vec<Candidates> = (0..count).map(|id| candidates(model, id, zeros)).collect();
        let holds: Graph = all
            .iter()
            .map(|of_type| of_type.iter().flat_map(|(_, held)| held).copied().collect())
            .collect();
        for mut waiting in cycles(&holds) {
            // `reach` is how many of a type's candidates are tried. The best one may only be
            // waiting for another type of the cycle, so the others are tried only when no type can
            // take its best.
            let mut reach = 1;
            loop {
                waiting.retain(|&id| !settled[id]);
                let mut has_moved = false;
                for &id in &waiting {
                    let ready = all[id]
                        .iter()
                        .take(reach)
                        .find(|(_, held)| held.iter().all(|&held| settled[held]));
                    if let Some((choice, _)) = ready {
                        choices[id] = *choice;
                        settled[id] = true;
                        has_moved = true;
                        reach = 1;
                    }
                }
                match (has_moved, reach) {
                    (true, _) => {}
                    (false, 1) => reach = usize::MAX,
                    (false, _) => break,
                }
            }
        }
    }
    choices
}

/// The nodes in groups that lie on a cycle together, each group after those that it leads to.
fn cycles(graph: &Graph) -> Vec<Vec<usize>> {
    let component = graph::components(graph);
    let mut groups = HashMap::<usize, (usize, Vec<usize>)>::new();
    for (position, node) in graph::post_order(graph).into_iter().enumerate() {
        let (last, members) = groups.entry(component[node]).or_default();
        *last = position;
        members.push(node);
    }
    let mut groups: Vec<(usize, Vec<usize>)> = groups.into_values().collect();
    groups.sort_unstable();
    groups.into_iter().map(|(_, members)| members).collect()
}

impl Printer<'_> {
    pub(super) fn default_choice(&self, id: TypeId) -> Option<Choice> {
        *self.defaults.get(id)?
    }

    /// The default of a field, as an expression.
    pub(super) fn default_of(&self, shape: Shape) -> String {
        let default = format!("{}::default()", self.prelude("Default"));
        match shape {
            Shape::FixedOpaque(len) if is_long_array(shape) => format!("[0; {}]", self.length(len)),
            _ if is_long_array(shape) => format!("::core::array::from_fn(|_| {default})"),
            _ => default,
        }
    }

    /// The impl for a type whose default Rust cannot derive, if defaults are wanted.
    pub(super) fn impl_default(&self, name: &str, value: impl FnOnce() -> String) -> String {
        if !self.options.has_defaults() {
            return String::new();
        }
        let value = value().replace('\n', &format!("\n{INDENT}{INDENT}"));
        format!(
            "\nimpl {} for {name} {{\n{INDENT}fn default() -> Self {{\n{INDENT}{INDENT}{value}\n{INDENT}}}\n}}\n",
            self.prelude("Default")
        )
    }
}
