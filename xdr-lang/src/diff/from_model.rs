//! Makes the [`Graph`] of a specification from the compiler's model.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use xdr_compiler::model::{
    Field, Kind, Model, Notation, Number, Primitive, Procedure, Shape, Span, Type, TypeId, Union,
    Value, Version,
};

use super::graph::{Case, Choice, Constant, Graph, Node, NodeId, Place, Structure, Switch};

const VOID: Structure = Structure::VOID;

pub fn graph(model: &Model) -> Graph<'_> {
    let mut builder = Builder { model, nodes: Vec::new(), list_nodes: HashMap::new() };
    let mut by_name = HashMap::new();
    for (id, definition) in model.types.iter().enumerate() {
        builder.add(VOID, &definition.name, definition.span);
        if !definition.anonymous {
            builder.nodes[id].name = Some(definition.name.clone());
            by_name.insert(definition.name.clone(), id);
        }
        if let Kind::Linked { item, .. } = definition.kind {
            builder.list_nodes.insert(item, id);
        }
    }
    for id in 0..model.types.len() {
        if !builder.list_nodes.contains_key(&id) {
            builder.nodes[id].structure = builder.definition(id);
        }
    }
    let programs = builder.programs();
    let constants = builder.constants();
    Graph {
        model: Some(model),
        nodes: builder.nodes,
        by_name,
        programs,
        messages: Vec::new(),
        constants,
        words: words(model),
    }
}

fn words(model: &Model) -> HashMap<String, u32> {
    let constants = model.constants.iter().filter_map(|constant| match constant.value {
        Value::Number(number) => Some((&constant.name, number)),
        Value::Text(_) => None,
    });
    let members = (0..model.types.len()).filter_map(|id| model.members(Type::Named(id))).flatten();
    let all = constants.chain(members.map(|member| (&member.name, member.number)));
    all.map(|(name, number)| (name.clone(), number.value as u32)).collect()
}

/// The bounds, sizes, cases and bits of all types.
fn numbers_in_types(model: &Model) -> Vec<Number> {
    let mut numbers: Vec<Number> = model.bitmaps.values().flatten().copied().collect();
    for definition in &model.types {
        numbers.extend(definition.kind.shapes().into_iter().filter_map(|shape| match shape {
            Shape::Array(_, len) | Shape::FixedOpaque(len) => Some(len),
            Shape::Vector(_, max) | Shape::Opaque(max) | Shape::String(max) => max,
            _ => None,
        }));
        match &definition.kind {
            Kind::Enum(members) => numbers.extend(members.iter().map(|member| member.number)),
            Kind::Union(union) => {
                numbers.extend(union.arms.iter().flat_map(|arm| &arm.cases).map(|case| case.0));
            }
            _ => {}
        }
    }
    numbers
}

struct Builder<'a> {
    model: &'a Model,
    nodes: Vec<Node>,
    /// The model splits the struct of a linked list into an item and its link, which the wire does not.
    /// This has the whole struct for each such item, and the item's own node stays unused.
    list_nodes: HashMap<TypeId, TypeId>,
}

impl Builder<'_> {
    fn add(&mut self, structure: Structure, path: &str, span: Option<Span>) -> NodeId {
        let place =
            |span: Span| Place { text: self.model.place(span), order: (span.source, span.start) };
        self.nodes.push(Node::new(structure, path, span.map(place)));
        self.nodes.len() - 1
    }

    fn add_shape(&mut self, shape: Shape, path: &str, span: Option<Span>) -> NodeId {
        let structure = self.shape(shape, path, span);
        self.add(structure, path, span)
    }

    /// Gives a type without a name the `path` of the field that defines it, since the user has
    /// never seen the name that the model has made up. The model lists such a type after its
    /// holder, so its own fields get their paths from the new one.
    fn name_after_place(&mut self, id: TypeId, path: &str) {
        if self.nodes[id].name.is_none() {
            self.nodes[id].path = path.to_owned();
        }
    }

    fn field(&mut self, owner: &str, field: &Field) -> (String, NodeId) {
        let name = if let Shape::Void = field.shape { "" } else { &field.name };
        let path = if name.is_empty() { owner.to_owned() } else { format!("{owner}.{name}") };
        (name.to_owned(), self.add_shape(field.shape, &path, field.span))
    }

    fn definition(&mut self, id: TypeId) -> Structure {
        let model = self.model;
        let path = &self.nodes[id].path.clone();
        match &model.types[id].kind {
            Kind::Typedef(shape) => self.shape(*shape, path, model.types[id].span),
            Kind::Struct(fields) if model.bitmaps.contains_key(&id) => {
                let mut choice = Choice::new(Switch::Bitmap);
                for (field, bit) in fields.iter().zip(&model.bitmaps[&id]) {
                    let shape = field.shape.element().map_or(Shape::Void, Shape::Single);
                    let (label, body) = self.field(path, &Field { shape, ..field.clone() });
                    choice.insert(bit.value as u32, &label, body);
                }
                Structure::Choice(choice)
            }
            Kind::Struct(fields) => {
                Structure::Fields(fields.iter().map(|field| self.field(path, field)).collect())
            }
            Kind::Linked { item, link } => {
                let Kind::Struct(fields) = &model.types[*item].kind else { return VOID };
                let fields = fields.iter().chain([link]);
                Structure::Fields(fields.map(|field| self.field(path, field)).collect())
            }
            Kind::Enum(members) => {
                let is_unsigned =
                    members.iter().any(|member| member.number.value > i32::MAX.into());
                let numbers = if is_unsigned { Primitive::U32 } else { Primitive::I32 };
                let mut choice = Choice::new(Switch::Members(numbers));
                for member in members {
                    let body = self.add(VOID, path, member.span);
                    choice.insert(member.number.value as u32, &member.name, body);
                }
                Structure::Choice(choice)
            }
            Kind::Union(union) => self.union(path, union),
            // `xdr diff` has no option `extern`, so its models have no such type.
            Kind::Extern(_) => VOID,
        }
    }

    fn union(&mut self, path: &str, union: &Union) -> Structure {
        let switch = match union.switch {
            Type::Named(id) => {
                self.name_after_place(id, &format!("{path}.{}", union.tag));
                Switch::Enum(id)
            }
            Type::Primitive(Primitive::Bool) => Switch::Bool,
            Type::Primitive(integer) => Switch::Integer(integer),
        };
        let mut choice = Choice { tag: Some(union.tag.clone()), ..Choice::new(switch) };
        for arm in &union.arms {
            let (field, body) = self.field(path, &arm.field);
            let unlabelled = Case { labels: Vec::new(), field, body };
            for (number, _) in &arm.cases {
                let labels = Vec::from_iter(self.label(*number));
                choice.cases.insert(number.value as u32, Case { labels, ..unlabelled.clone() });
            }
            if arm.is_default {
                choice.default = Some(unlabelled);
            }
        }
        Structure::Choice(choice)
    }

    fn label(&self, number: Number) -> Option<String> {
        match number.notation {
            Notation::Constant(id) => Some(self.model.constants[id].name.clone()),
            Notation::Member(id, index) => {
                Some(self.model.members(Type::Named(id))?[index].name.clone())
            }
            _ => None,
        }
    }

    fn shape(&mut self, shape: Shape, path: &str, span: Option<Span>) -> Structure {
        let bound = |max: Option<Number>| max.map_or(u32::MAX, |max| max.value as u32);
        match shape {
            Shape::Void => VOID,
            Shape::Array(_, len) | Shape::FixedOpaque(len) if len.value == 0 => VOID,
            Shape::Single(Type::Named(id)) => {
                self.name_after_place(id, path);
                Structure::Alias(id)
            }
            Shape::Single(Type::Primitive(Primitive::Bool)) => {
                self.optional(Shape::Void, path, span)
            }
            Shape::Single(Type::Primitive(number)) => Structure::Number(number),
            Shape::Optional(ty) => self.optional(Shape::Single(ty), path, span),
            Shape::List(item) => {
                self.optional(Shape::Single(Type::Named(self.list_nodes[&item])), path, span)
            }
            Shape::Array(ty, len) => {
                let element = self.add_shape(Shape::Single(ty), path, span);
                Structure::Array { element, len: len.value as u32 }
            }
            Shape::Vector(ty, max) => {
                let element = self.add_shape(Shape::Single(ty), path, span);
                Structure::Vector { element, max: bound(max) }
            }
            Shape::FixedOpaque(len) => Structure::FixedBytes(len.value as u32),
            Shape::Opaque(max) => Structure::Bytes { max: bound(max), is_text: false },
            Shape::String(max) => Structure::Bytes { max: bound(max), is_text: true },
        }
    }

    /// A flag, and if that is set, `shape`.
    fn optional(&mut self, shape: Shape, path: &str, span: Option<Span>) -> Structure {
        let mut choice = Choice::new(Switch::Bool);
        choice.insert(0, "FALSE", self.add(VOID, path, span));
        choice.insert(1, "TRUE", self.add_shape(shape, path, span));
        Structure::Choice(choice)
    }

    fn programs(&mut self) -> NodeId {
        let mut programs = Choice::new(Switch::Rpc("program"));
        // Two programs may have one number, and need not be written next to each other. Their versions may too.
        let mut all = Vec::from_iter(&self.model.versions);
        all.sort_by_key(|version| (version.program, version.number));
        for program in all.chunk_by(|first, second| first.program == second.program) {
            let mut versions = Choice::new(Switch::Rpc("version"));
            for blocks in program.chunk_by(|first, second| first.number == second.number) {
                let body = self.version(blocks);
                blocks.iter().for_each(|block| versions.insert(block.number, &block.name, body));
            }
            let first = program[0];
            let body = self.add(Structure::Choice(versions), &first.program_name, first.span);
            let names: BTreeSet<&String> =
                program.iter().map(|version| &version.program_name).collect();
            names.into_iter().for_each(|name| programs.insert(first.program, name, body));
        }
        self.add(Structure::Choice(programs), "", None)
    }

    /// One version, which all of these `blocks` define together.
    fn version(&mut self, blocks: &[&Version]) -> NodeId {
        let mut by_number: BTreeMap<u32, Vec<(String, NodeId)>> = BTreeMap::new();
        for block in blocks {
            for procedure in &block.procedures {
                let node = self.procedure(&format!("{}.{}", block.name, procedure.name), procedure);
                by_number.entry(procedure.number).or_default().push((procedure.name.clone(), node));
            }
        }
        let mut procedures = Choice::new(Switch::Rpc("procedure"));
        for (number, rivals) in by_number {
            let first = &self.nodes[rivals[0].1];
            let body =
                Node::new(Structure::Rivals(rivals.clone()), &first.path, first.place.clone());
            rivals.iter().for_each(|(name, _)| procedures.insert(number, name, self.nodes.len()));
            self.nodes.push(body);
        }
        self.add(Structure::Choice(procedures), &blocks[0].name, blocks[0].span)
    }

    fn procedure(&mut self, path: &str, procedure: &Procedure) -> NodeId {
        let span = procedure.span;
        let mut arguments = Vec::new();
        for (&shape, name) in procedure.arguments.iter().zip(&procedure.argument_names) {
            let node = self.add_shape(shape, path, span);
            arguments.push((name.clone().unwrap_or_default(), node));
            self.nodes[node].argument = (procedure.arguments.len() > 1).then_some(arguments.len());
        }
        let arguments = self.add(Structure::Fields(arguments), &format!("{path}.arguments"), span);
        let result = self.add_shape(procedure.result, &format!("{path}.result"), span);
        self.add(Structure::Procedure { arguments, result }, path, span)
    }

    /// The constants, without those that the model makes of programs, versions and procedures.
    fn constants(&mut self) -> Vec<Constant> {
        let model = self.model;
        let id_of = |number: Number| match number.notation {
            Notation::Constant(id) => Some(id),
            _ => None,
        };
        let in_types: HashSet<usize> =
            numbers_in_types(model).into_iter().filter_map(id_of).collect();
        let declared =
            model.constants.iter().enumerate().filter(|(_, constant)| !constant.is_of_a_program);
        declared
            .map(|(id, constant)| Constant {
                node: self.add(VOID, &constant.name, None),
                value: match &constant.value {
                    Value::Number(number) => number.value.to_string(),
                    Value::Text(text) => format!("{text:?}"),
                },
                is_in_a_type: in_types.contains(&id),
            })
            .collect()
    }
}
