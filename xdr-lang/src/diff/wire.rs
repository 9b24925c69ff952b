//! A specification as the wire sees it: a graph with fewer kinds of node than the language has.
//!
//! An enum, a `bool`, optional data, a union and a bitmap all become a [`Choice`], and so do the programs,
//! versions and procedures. So each rule of the comparison is written once.

use std::collections::{BTreeMap, HashMap};

use xdr_compiler::model::{
    Field, Kind, Model, Notation, Number, Primitive, Shape, Span, Type, TypeId, Union,
};

/// An index into [`Graph::nodes`]. Each type has the node of its own number.
pub type NodeId = usize;

pub struct Node {
    pub form: Form,
    /// The name of the type, if the specification gives it one.
    pub name: Option<String>,
    /// What a finding calls it, such as `type` or `type.field`.
    pub path: String,
    pub span: Option<Span>,
}

pub enum Form {
    Alias(NodeId),
    /// Named parts, one after the other. `void` has none.
    Fields(Vec<(String, NodeId)>),
    Number(Primitive),
    FixedBytes(u32),
    Bytes {
        max: u32,
        is_text: bool,
    },
    Array(NodeId, u32),
    Vector(NodeId, u32),
    Choice(Choice),
    Procedure {
        arguments: NodeId,
        result: NodeId,
    },
}

/// Numbers that each select some data.
pub struct Choice {
    pub switch: Switch,
    /// What a finding calls one of its cases.
    pub noun: &'static str,
    pub cases: BTreeMap<u32, Case>,
    pub default: Option<Case>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Switch {
    Integer(Primitive),
    Bool,
    /// The members of the enum at this node.
    Enum(NodeId),
    /// Only the numbers of its own cases.
    Listed,
    /// Any number of its cases at once, by a mask.
    Bitmap,
}

#[derive(Clone)]
pub struct Case {
    /// The names of its number.
    pub labels: Vec<String>,
    /// The name of its data, which may be empty.
    pub field: String,
    pub body: NodeId,
}

pub struct Graph<'a> {
    pub model: &'a Model,
    pub nodes: Vec<Node>,
    pub by_name: HashMap<&'a str, NodeId>,
    /// The choice among the programs.
    pub programs: NodeId,
    /// For the item of each linked list, the struct that has its link too.
    list_nodes: HashMap<TypeId, TypeId>,
}

const VOID: Form = Form::Fields(Vec::new());

impl<'a> Graph<'a> {
    pub fn new(model: &'a Model) -> Self {
        let mut graph = Self {
            model,
            nodes: Vec::new(),
            by_name: HashMap::new(),
            programs: 0,
            list_nodes: HashMap::new(),
        };
        for (id, own) in model.types.iter().enumerate() {
            let name = (!own.anonymous).then(|| own.name.clone());
            graph.nodes.push(Node { form: VOID, name, path: own.name.clone(), span: own.span });
            graph.by_name.extend((!own.anonymous).then_some((&*own.name, id)));
            if let Kind::Linked { item, .. } = own.kind {
                graph.list_nodes.insert(item, id);
            }
        }
        for id in 0..model.types.len() {
            graph.nodes[id].form = graph.definition(id);
        }
        graph.programs = graph.programs();
        graph
    }

    /// The node `id` and those that it is an alias of, in turn.
    pub fn aliases(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(id), |&id| match self.nodes[id].form {
            Form::Alias(target) => Some(target),
            _ => None,
        })
    }

    /// The form of the node `id`, with aliases seen through.
    pub fn form(&self, id: NodeId) -> &Form {
        &self.nodes[self.aliases(id).last().unwrap_or(id)].form
    }

    pub fn is_void(&self, id: NodeId) -> bool {
        matches!(self.form(id), Form::Fields(fields) if fields.is_empty())
    }

    /// The members of the enum that `choice` switches on, if it does.
    pub fn members(&self, choice: &Choice) -> Option<&BTreeMap<u32, Case>> {
        let Switch::Enum(id) = choice.switch else { return None };
        let Form::Choice(members) = &self.nodes[id].form else { return None };
        Some(&members.cases)
    }

    /// Whether the type that `choice` switches on has the value `word`.
    pub fn can_switch_on(&self, choice: &Choice, word: u32) -> bool {
        let is_member = self.members(choice).is_none_or(|members| members.contains_key(&word));
        is_member && (choice.switch != Switch::Bool || word < 2)
    }

    /// What `word` selects in `choice`, unless it is refused.
    pub fn case<'c>(&self, choice: &'c Choice, word: u32) -> Option<&'c Case> {
        let default = choice.default.as_ref().filter(|_| self.can_switch_on(choice, word));
        choice.cases.get(&word).or(default)
    }

    /// The values of the type that `choice` switches on, from the least.
    pub fn words(&self, choice: &Choice) -> Box<dyn Iterator<Item = u32> + '_> {
        match self.members(choice) {
            Some(members) => Box::new(members.keys().copied()),
            None => Box::new(0..=if choice.switch == Switch::Bool { 1 } else { u32::MAX }),
        }
    }

    fn add(&mut self, form: Form, path: &str, span: Option<Span>) -> NodeId {
        self.nodes.push(Node { form, name: None, path: path.to_owned(), span });
        self.nodes.len() - 1
    }

    fn add_shape(&mut self, shape: Shape, path: &str, span: Option<Span>) -> NodeId {
        let form = self.shape(shape, path, span);
        self.add(form, path, span)
    }

    fn field(&mut self, owner: &str, field: &Field) -> (String, NodeId) {
        let name = if let Shape::Void = field.shape { "" } else { &field.name };
        let path = if name.is_empty() { owner.to_owned() } else { format!("{owner}.{name}") };
        (name.to_owned(), self.add_shape(field.shape, &path, field.span))
    }

    fn definition(&mut self, id: TypeId) -> Form {
        let model = self.model;
        let name = &model.types[id].name;
        match &model.types[id].kind {
            Kind::Typedef(shape) => self.shape(*shape, name, model.types[id].span),
            Kind::Struct(fields) if model.bitmaps.contains_key(&id) => {
                let mut cases = BTreeMap::new();
                for (field, bit) in fields.iter().zip(&model.bitmaps[&id]) {
                    let shape = field.shape.element().map_or(Shape::Void, Shape::Single);
                    let (label, body) = self.field(name, &Field { shape, ..field.clone() });
                    cases.insert(
                        bit.value as u32,
                        Case { labels: vec![label], field: String::new(), body },
                    );
                }
                Form::Choice(Choice {
                    switch: Switch::Bitmap,
                    noun: "attribute",
                    cases,
                    default: None,
                })
            }
            Kind::Struct(fields) => {
                Form::Fields(fields.iter().map(|own| self.field(name, own)).collect())
            }
            Kind::Linked { item, link } => {
                let Kind::Struct(fields) = &model.types[*item].kind else { return VOID };
                Form::Fields(fields.iter().chain([link]).map(|own| self.field(name, own)).collect())
            }
            Kind::Enum(members) => {
                let mut choice = Choice::listed("member");
                for member in members {
                    let body = self.add(VOID, name, member.span);
                    choice.insert(member.number.value as u32, &member.name, body);
                }
                Form::Choice(choice)
            }
            Kind::Union(union) => self.union(name, union),
            // Only `gen` has these.
            Kind::Extern(_) => VOID,
        }
    }

    fn union(&mut self, name: &str, union: &Union) -> Form {
        let switch = match union.switch {
            Type::Named(id) => Switch::Enum(id),
            Type::Primitive(Primitive::Bool) => Switch::Bool,
            Type::Primitive(integer) => Switch::Integer(integer),
        };
        let mut choice = Choice { switch, ..Choice::listed("case") };
        for arm in &union.arms {
            let (field, body) = self.field(name, &arm.field);
            for (number, _) in &arm.cases {
                let labels = self.label(*number).into_iter().collect();
                choice
                    .cases
                    .insert(number.value as u32, Case { labels, field: field.clone(), body });
            }
            if arm.is_default {
                choice.default = Some(Case { labels: Vec::new(), field, body });
            }
        }
        Form::Choice(choice)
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

    fn shape(&mut self, shape: Shape, path: &str, span: Option<Span>) -> Form {
        let bound = |max: Option<Number>| max.map_or(u32::MAX, |max| max.value as u32);
        match shape {
            Shape::Void => VOID,
            Shape::Array(_, len) | Shape::FixedOpaque(len) if len.value == 0 => VOID,
            Shape::Single(Type::Named(id)) => Form::Alias(id),
            Shape::Single(Type::Primitive(Primitive::Bool)) => {
                self.optional(Shape::Void, path, span)
            }
            Shape::Single(Type::Primitive(number)) => Form::Number(number),
            Shape::Optional(ty) => self.optional(Shape::Single(ty), path, span),
            Shape::List(item) => {
                self.optional(Shape::Single(Type::Named(self.list_nodes[&item])), path, span)
            }
            Shape::Array(ty, len) => {
                Form::Array(self.add_shape(Shape::Single(ty), path, span), len.value as u32)
            }
            Shape::Vector(ty, max) => {
                Form::Vector(self.add_shape(Shape::Single(ty), path, span), bound(max))
            }
            Shape::FixedOpaque(len) => Form::FixedBytes(len.value as u32),
            Shape::Opaque(max) => Form::Bytes { max: bound(max), is_text: false },
            Shape::String(max) => Form::Bytes { max: bound(max), is_text: true },
        }
    }

    /// A flag, and if that is set, `shape`.
    fn optional(&mut self, shape: Shape, path: &str, span: Option<Span>) -> Form {
        let mut choice = Choice { switch: Switch::Bool, ..Choice::listed("case") };
        for (word, label, shape) in [(0, "FALSE", Shape::Void), (1, "TRUE", shape)] {
            let body = self.add_shape(shape, path, span);
            choice.insert(word, label, body);
        }
        Form::Choice(choice)
    }

    fn programs(&mut self) -> NodeId {
        let mut programs = Choice::listed("program");
        // Two programs may have one number, and need not be written next to each other.
        let mut all = Vec::from_iter(&self.model.versions);
        all.sort_by_key(|version| version.program);
        for same in all.chunk_by(|first, second| first.program == second.program) {
            let mut versions = Choice::listed("version");
            for version in same {
                let mut procedures = Choice::listed("procedure");
                for procedure in &version.procedures {
                    let path = format!("{}.{}", version.name, procedure.name);
                    let span = procedure.span;
                    let argument =
                        |&shape: &Shape| (String::new(), self.add_shape(shape, &path, span));
                    let arguments =
                        Form::Fields(procedure.arguments.iter().map(argument).collect());
                    let arguments = self.add(arguments, &format!("{path}.arguments"), span);
                    let result = self.add_shape(procedure.result, &format!("{path}.result"), span);
                    let body = self.add(Form::Procedure { arguments, result }, &path, span);
                    procedures.insert(procedure.number, &procedure.name, body);
                }
                let body = self.add(Form::Choice(procedures), &version.name, version.span);
                versions.insert(version.number, &version.name, body);
            }
            let first = &same[0];
            let body = self.add(Form::Choice(versions), &first.program_name, first.span);
            programs.insert(first.program, &first.program_name, body);
        }
        self.add(Form::Choice(programs), "", None)
    }
}

impl Choice {
    fn listed(noun: &'static str) -> Self {
        Self { switch: Switch::Listed, noun, cases: BTreeMap::new(), default: None }
    }

    /// Adds a case, or a further name for one that is there.
    fn insert(&mut self, word: u32, label: &str, body: NodeId) {
        let case = self.cases.entry(word).or_insert(Case {
            labels: Vec::new(),
            field: String::new(),
            body,
        });
        case.labels.push(label.to_owned());
    }
}
