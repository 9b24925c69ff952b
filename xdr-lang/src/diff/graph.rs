//! A specification as the wire sees it: a graph with fewer kinds of node than the language has.
//!
//! An enum, a `bool`, optional data, a union and a bitmap all become a [`Choice`], and so do the programs,
//! versions and procedures. So each rule of the comparison is written once.

use std::collections::{BTreeMap, HashMap};

use xdr_compiler::model::{Model, Primitive, Span};

/// An index into [`Graph::nodes`]. Each type of the model has the node of its own number.
pub type NodeId = usize;

pub struct Graph<'a> {
    pub model: &'a Model,
    pub nodes: Vec<Node>,
    pub by_name: HashMap<&'a str, NodeId>,
    /// The choice among the programs.
    pub programs: NodeId,
}

pub struct Node {
    pub structure: Structure,
    /// The name of the type, if the specification gives it one.
    pub name: Option<String>,
    /// What a finding calls it, such as `type` or `type.field`.
    pub path: String,
    pub span: Option<Span>,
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
    Procedure {
        arguments: NodeId,
        result: NodeId,
    },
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
    /// Its own cases, because it is an enum.
    Members,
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

impl Graph<'_> {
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

    /// The members of the enum that `choice` switches on, if it does.
    pub fn members(&self, choice: &Choice) -> Option<&BTreeMap<u32, Case>> {
        let Switch::Enum(id) = choice.switch else { return None };
        let Structure::Choice(members) = &self.nodes[id].structure else { return None };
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

    /// The words that select the default arm of `choice`, from the least.
    pub fn default_words<'c>(&'c self, choice: &'c Choice) -> impl Iterator<Item = u32> + 'c {
        let all: Box<dyn Iterator<Item = u32>> = match self.members(choice) {
            _ if choice.default.is_none() => Box::new(std::iter::empty()),
            Some(members) => Box::new(members.keys().copied()),
            None if choice.switch == Switch::Bool => Box::new(0..=1),
            None => Box::new(0..=u32::MAX),
        };
        all.filter(|word| !choice.cases.contains_key(word))
    }
}
