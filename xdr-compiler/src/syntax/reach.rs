//! Drops the definitions that the chosen types do not need, so that errors in those do not matter.

use std::collections::{HashMap, HashSet};

use super::Expression;
use super::tree::{Body, Definition, Name, Numbered, Shape, Tree, Type};
use crate::suggest::TYPE_KEYWORDS;
use crate::{Settings, nearest};

/// The names that a definition gives, and those that it uses.
#[derive(Default)]
struct Names<'a> {
    given: Vec<&'a str>,
    used: Vec<&'a str>,
}

impl<'a> Names<'a> {
    fn of(Definition { name, body, .. }: &'a Definition) -> Self {
        let mut names = Self { given: vec![&name.text], used: Vec::new() };
        match body {
            Body::Constant(value) => names.expression(value),
            Body::Text(_) => {}
            Body::Type(shape) => names.shape(shape),
            Body::Program(program) => {
                for version in names.numbered(program) {
                    for procedure in names.numbered(version) {
                        names.numbered(procedure).iter().for_each(|(shape, _)| names.shape(shape));
                    }
                }
            }
        }
        names
    }

    fn numbered<T>(&mut self, item: &'a Numbered<T>) -> &'a T {
        self.given.push(&item.name.text);
        self.expression(&item.number);
        &item.contents
    }

    fn name(&mut self, name: &'a Name) {
        self.used.push(&name.text);
        // A macro's value has been expanded, so its names are no further macros.
        let value = name.passed.iter().flat_map(|passed| &passed.value);
        self.used.extend(value.flat_map(Expression::names).map(|name| &*name.text));
    }

    fn expression(&mut self, expression: &'a Expression) {
        expression.names().for_each(|name| self.name(name));
    }

    fn shape(&mut self, shape: &'a Shape) {
        match shape {
            Shape::Array(_, size) | Shape::FixedOpaque(size) => self.expression(size),
            Shape::Vector(_, max) | Shape::Opaque(max) | Shape::String(max) => {
                max.iter().for_each(|max| self.expression(max));
            }
            Shape::Void | Shape::Single(_) | Shape::Optional(_) => {}
        }
        shape.element().into_iter().for_each(|ty| self.ty(ty));
    }

    fn ty(&mut self, ty: &'a Type) {
        match ty {
            Type::Primitive(_) => {}
            Type::Named(name) => self.name(name),
            Type::Enum(members) => {
                self.given.extend(members.iter().map(|member| &*member.name.text));
                members
                    .iter()
                    .flat_map(|member| &member.value)
                    .for_each(|value| self.expression(value));
            }
            Type::Struct(fields) => fields.iter().for_each(|field| self.shape(&field.shape)),
            Type::Union(union) => {
                self.shape(&union.switch.shape);
                for arm in &union.arms {
                    arm.cases.iter().for_each(|(case, _)| self.expression(case));
                    self.shape(&arm.declaration.shape);
                }
            }
        }
    }
}

/// Keeps the definitions that are reached from `roots`, and from the types and programs that `settings` name.
pub fn keep_reached(tree: &mut Tree, roots: &[String], settings: &Settings) {
    let definitions =
        tree.definitions.iter().chain(&tree.outside).chain(&tree.written).chain(&tree.built_in);
    let mut all: Vec<Names> = definitions.map(Names::of).collect();
    for (name, passed) in &tree.passed_types {
        let mut names = Names { given: vec![name], used: Vec::new() };
        passed.target.iter().for_each(|ty| names.ty(ty));
        all.push(names);
    }
    let mut givers: HashMap<&str, Vec<usize>> = HashMap::new();
    for (index, names) in all.iter().enumerate() {
        names.given.iter().for_each(|name| givers.entry(name).or_default().push(index));
    }

    let is_of_bitmap = |name: &str| {
        settings.bitmaps.iter().any(|bitmap| {
            name.get(..bitmap.len()).is_some_and(|start| start.eq_ignore_ascii_case(bitmap))
        })
    };
    let programs = tree
        .definitions
        .iter()
        .filter(|definition| settings.procedures && matches!(definition.body, Body::Program(_)));
    let mut wanted: Vec<&str> = givers.keys().copied().filter(|name| is_of_bitmap(name)).collect();
    wanted.extend(programs.map(|program| &*program.name.text));
    // If a name is misspelt, the nearest definition is kept, so that the error can suggest it.
    let meant = |root: &String| match givers.get_key_value(&**root) {
        Some((&name, _)) => Some(name),
        None => nearest(root, givers.keys().copied().chain(TYPE_KEYWORDS)),
    };
    wanted.extend(roots.iter().chain(&settings.open).filter_map(meant));
    let mut reached: HashSet<usize> = HashSet::new();
    while let Some(name) = wanted.pop() {
        for index in
            givers.remove(name).into_iter().flatten().filter(|&index| reached.insert(index))
        {
            wanted.extend(&all[index].used);
        }
    }
    let mut indices = 0..;
    tree.definitions.retain(|_| indices.next().is_some_and(|index| reached.contains(&index)));
}
