//! A specification as the wire sees it: a graph with fewer kinds of node than the language has.
//!
//! An enum, a `bool`, optional data, a union and a bitmap all become a [`Choice`], and so do the programs,
//! versions and procedures. So each rule of the comparison is written once.

use std::collections::{BTreeMap, HashMap, HashSet};

use xdr_compiler::model::{Model, Primitive};

/// An index into [`Graph::nodes`]. Each type of the model has the node of its own number.
pub type NodeId = usize;

pub struct Graph<'a> {
    /// The model that the graph was made from, or `None` for a snapshot.
    pub model: Option<&'a Model>,
    pub nodes: Vec<Node>,
    pub by_name: HashMap<String, NodeId>,
    /// The node of the choice among the programs. It has no path and no place. So a finding about
    /// something that only one version has uses it for the other version.
    pub programs: NodeId,
    /// The messages of a snapshot.
    pub messages: Vec<NodeId>,
    pub constants: Vec<Constant>,
    /// The word of each constant and each member of an enum.
    pub words: HashMap<String, u32>,
}

pub struct Constant {
    /// A node that exists only to give findings the constant's name, as its path.
    pub node: NodeId,
    /// Its value, as a finding shows it.
    pub value: String,
    /// Whether it is a bound, a size or a case, so that the comparison of some type sees its value.
    pub is_in_a_type: bool,
}

/// Where a node is written.
#[derive(Clone)]
pub struct Place {
    /// The file and the line.
    pub text: String,
    /// The number of the file and the offset in it, by which findings are sorted.
    pub order: (usize, usize),
}

pub struct Node {
    pub structure: Structure,
    /// The name of the type, if the specification gives it one.
    pub name: Option<String>,
    /// What a finding calls it, such as `type` or `type.field`.
    pub path: String,
    pub place: Option<Place>,
    /// Which of a procedure's arguments it is, counted from 1, if that has several.
    pub argument: Option<usize>,
    /// The attributes that run the user's code, such as `validate = check`. Only a snapshot fills
    /// in this field and the ones below.
    pub functions: Vec<String>,
    pub refusal: Option<Refusal>,
    /// The bound of the linked list that starts here.
    pub max_items: u32,
}

/// Values that a number or a string refuses.
#[derive(Clone, Copy, PartialEq)]
pub enum Refusal {
    Zero,
    NotUtf8,
    ZeroByte,
}

/// What decides whether a value is there, or how long a sequence is, if the wire has no flag or
/// count for that. `When` and `Count` hold the text of their expressions.
#[derive(PartialEq)]
pub enum Rule {
    Trailing,
    When(String),
    Count(String),
    Rest,
}

pub enum Structure {
    Alias(NodeId),
    /// Named parts, one after the other. `void` has none.
    Fields(Vec<(String, NodeId)>),
    Number(Primitive),
    FixedBytes(u32),
    Bytes {
        max: u32,
        is_text: bool,
    },
    Array {
        element: NodeId,
        len: u32,
    },
    Vector {
        element: NodeId,
        max: u32,
    },
    Choice(Choice),
    /// Opaque data that holds XDR.
    Enclosed {
        contents: NodeId,
        max: u32,
        is_extensible: bool,
    },
    /// A value without a flag, or a sequence without a count.
    Dependent {
        rule: Rule,
        inner: NodeId,
    },
    Procedure {
        arguments: NodeId,
        result: NodeId,
    },
    /// Procedures of one number, by their names. Two `program` blocks may both have that number.
    Rivals(Vec<(String, NodeId)>),
}

/// Numbers that each select some data. A number is kept as the word that the wire has for it.
pub struct Choice {
    pub switch: Switch,
    /// The name of a union's discriminant.
    pub tag: Option<String>,
    pub cases: BTreeMap<u32, Case>,
    pub default: Option<Case>,
}

/// What the numbers of a [`Choice`] are.
#[derive(Clone, Copy, PartialEq)]
pub enum Switch {
    Integer(Primitive),
    Bool,
    /// The members of the enum at this node.
    Enum(NodeId),
    /// The choice is itself an enum, whose cases are its members. They are numbers of this type.
    Members(Primitive),
    /// The bits of a mask, which selects any number of cases at once.
    Bitmap,
    /// The numbers of programs, of versions or of procedures, as this noun says.
    Rpc(&'static str),
}

#[derive(Clone)]
pub struct Case {
    /// The names of its number.
    pub labels: Vec<String>,
    /// The name of its data, which may be empty.
    pub field: String,
    pub body: NodeId,
}

impl Node {
    pub fn new(structure: Structure, path: &str, place: Option<Place>) -> Self {
        Self {
            structure,
            name: None,
            path: path.to_owned(),
            place,
            argument: None,
            functions: Vec::new(),
            refusal: None,
            max_items: u32::MAX,
        }
    }
}

impl Structure {
    pub const VOID: Self = Self::Fields(Vec::new());

    /// The nodes that it refers to.
    pub fn parts(&self) -> Vec<NodeId> {
        match self {
            &Self::Alias(part)
            | &Self::Array { element: part, .. }
            | &Self::Vector { element: part, .. } => vec![part],
            &Self::Enclosed { contents: part, .. } | &Self::Dependent { inner: part, .. } => {
                vec![part]
            }
            Self::Fields(parts) | Self::Rivals(parts) => {
                parts.iter().map(|&(_, part)| part).collect()
            }
            Self::Choice(choice) => {
                let switch = if let Switch::Enum(id) = choice.switch { Some(id) } else { None };
                choice.all_cases().map(|case| case.body).chain(switch).collect()
            }
            &Self::Procedure { arguments, result } => vec![arguments, result],
            Self::Number(_) | Self::FixedBytes(_) | Self::Bytes { .. } => Vec::new(),
        }
    }
}

impl Choice {
    pub fn new(switch: Switch) -> Self {
        Self { switch, tag: None, cases: BTreeMap::new(), default: None }
    }

    /// Adds a case, or a further name for one that is there.
    pub fn insert(&mut self, word: u32, label: &str, body: NodeId) {
        let unlabelled = Case { labels: Vec::new(), field: String::new(), body };
        self.cases.entry(word).or_insert(unlabelled).labels.push(label.to_owned());
    }

    /// The cases that it lists, and then its default.
    pub fn all_cases(&self) -> impl Iterator<Item = &Case> {
        self.cases.values().chain(&self.default)
    }
}

impl Graph<'_> {
    pub fn is_snapshot(&self) -> bool {
        self.model.is_none()
    }

    /// The name of the first type that the node `id` is, or is an alias of.
    pub fn type_name(&self, id: NodeId) -> Option<&str> {
        self.aliases(id).find_map(|id| self.nodes[id].name.as_deref())
    }

    /// What the node `id` holds, if it is a trailing field.
    pub fn as_trailing(&self, id: NodeId) -> Option<NodeId> {
        match self.structure(id) {
            &Structure::Dependent { rule: Rule::Trailing, inner } => Some(inner),
            _ => None,
        }
    }

    /// Whether the field `id` has `count` or `when`.
    pub fn has_expression(&self, id: NodeId) -> bool {
        match &self.nodes[id].structure {
            Structure::Dependent { rule: Rule::When(_) | Rule::Count(_), .. } => true,
            &Structure::Dependent { inner, .. } | &Structure::Enclosed { contents: inner, .. } => {
                self.has_expression(inner)
            }
            _ => false,
        }
    }

    /// The nodes that `starts` are or hold, at any depth.
    pub fn reached(&self, starts: impl IntoIterator<Item = NodeId>) -> HashSet<NodeId> {
        let mut pending = Vec::from_iter(starts);
        let mut reached = HashSet::new();
        while let Some(id) = pending.pop() {
            if reached.insert(id) {
                pending.extend(self.nodes[id].structure.parts());
            }
        }
        reached
    }

    /// The node `id` and those that it is an alias of, in turn.
    pub fn aliases(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(id), |&id| match self.nodes[id].structure {
            Structure::Alias(target) => Some(target),
            _ => None,
        })
    }

    /// The structure of the node `id`, with aliases seen through.
    pub fn structure(&self, id: NodeId) -> &Structure {
        &self.nodes[self.aliases(id).last().unwrap_or(id)].structure
    }

    pub fn is_void(&self, id: NodeId) -> bool {
        matches!(self.structure(id), Structure::Fields(fields) if fields.is_empty())
    }

    /// The element and the bound of the node `id`, if it is a variable-length array. Optional data has the
    /// bytes of an array of at most one.
    pub fn as_vector(&self, id: NodeId) -> Option<(NodeId, u32)> {
        match self.structure(id) {
            &Structure::Vector { element, max } => Some((element, max)),
            Structure::Choice(choice) if choice.switch == Switch::Bool => {
                let absent = self.case(choice, 0)?.body;
                let present = self.case(choice, 1)?.body;
                (self.is_void(absent) && !self.is_void(present)).then_some((present, 1))
            }
            _ => None,
        }
    }

    /// The enum that `choice` switches on, if it does.
    fn switch_enum(&self, choice: &Choice) -> Option<&Choice> {
        let Switch::Enum(id) = choice.switch else { return None };
        let Structure::Choice(members) = &self.nodes[id].structure else { return None };
        Some(members)
    }

    /// The members of the enum that `choice` switches on, if it does.
    pub fn members(&self, choice: &Choice) -> Option<&BTreeMap<u32, Case>> {
        self.switch_enum(choice).map(|members| &members.cases)
    }

    /// Whether the type that `choice` switches on has the value `word`.
    pub fn can_switch_on(&self, choice: &Choice, word: u32) -> bool {
        let is_member =
            self.switch_enum(choice).is_none_or(|members| self.case(members, word).is_some());
        is_member && (choice.switch != Switch::Bool || word < 2)
    }

    /// Whether the type that `choice` switches on has every word as a value.
    pub fn switches_on_any_word(&self, choice: &Choice) -> bool {
        match self.switch_enum(choice) {
            Some(members) => members.default.is_some() && self.switches_on_any_word(members),
            None => choice.switch != Switch::Bool,
        }
    }

    /// What `word` selects in `choice`, unless it is refused.
    pub fn case<'c>(&self, choice: &'c Choice, word: u32) -> Option<&'c Case> {
        let default = choice.default.as_ref().filter(|_| self.can_switch_on(choice, word));
        choice.cases.get(&word).or(default)
    }

    /// The words that select the default arm of `choice`. Those that its enum names come first.
    pub fn default_words<'c>(&'c self, choice: &'c Choice) -> Box<dyn Iterator<Item = u32> + 'c> {
        let all: Box<dyn Iterator<Item = u32>> = match self.switch_enum(choice) {
            _ if choice.default.is_none() => Box::new(std::iter::empty()),
            Some(members) => {
                Box::new(members.cases.keys().copied().chain(self.default_words(members)))
            }
            None if choice.switch == Switch::Bool => Box::new(0..=1),
            None => Box::new(0..=u32::MAX),
        };
        Box::new(all.filter(|word| !choice.cases.contains_key(word)))
    }
}
