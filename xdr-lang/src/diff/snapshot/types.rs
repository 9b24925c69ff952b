//! Reads one type of a snapshot into nodes.

use std::collections::HashMap;

use xdr_compiler::model::Primitive;

use super::tokens::{Fault, Token, Tokens};
use crate::diff::graph::{Case, Choice, Node, NodeId, Place, Refusal, Rule, Structure, Switch};

/// How deeply types without a name may lie within each other.
const MAX_DEPTH: usize = 500;

const NUMBERS: [(&str, Primitive); 11] = [
    ("i8", Primitive::I8),
    ("u8", Primitive::U8),
    ("i16", Primitive::I16),
    ("u16", Primitive::U16),
    ("i32", Primitive::I32),
    ("u32", Primitive::U32),
    ("i64", Primitive::I64),
    ("u64", Primitive::U64),
    ("f32", Primitive::F32),
    ("f64", Primitive::F64),
    ("quadruple", Primitive::Quadruple),
];

pub struct Parser<'a> {
    pub file: &'a str,
    pub tokens: Tokens,
    pub nodes: Vec<Node>,
    /// The node of each name that has been seen. Until the type is defined, its node has the place
    /// of its first use, for the error if it never is.
    pub by_name: HashMap<String, NodeId>,
    pub depth: usize,
}

impl Parser<'_> {
    /// A node that is written in the present line.
    fn node(&self, structure: Structure, path: &str) -> Node {
        let line = self.tokens.line;
        Node::new(
            structure,
            path,
            Some(Place { text: format!("{}:{line}", self.file), order: (0, line) }),
        )
    }

    pub fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn add_void(&mut self, path: &str) -> NodeId {
        self.add(self.node(Structure::VOID, path))
    }

    /// The node of the type whose name has been read as `token`.
    pub fn named(&mut self, token: Token) -> Result<NodeId, Fault> {
        let is_reserved = |first: char| {
            first.is_ascii_lowercase() || first.is_ascii_digit() || "-#".contains(first)
        };
        let name: &str = match &token {
            Token::Word(word) if word.starts_with("r#") => &word[2..],
            Token::Word(word) if !word.starts_with(is_reserved) => word,
            _ => return Err(self.tokens.instead_of("a type", &token)),
        };
        if !self.by_name.contains_key(name) {
            let id = self.add_void(name);
            self.by_name.insert(name.to_owned(), id);
        }
        Ok(self.by_name[name])
    }

    /// Reads a type, which findings are to call `path`.
    pub fn ty(&mut self, path: &str) -> Result<Node, Fault> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self
                .tokens
                .fault(format!("types lie more than {MAX_DEPTH} deep within each other")));
        }
        let token = self.tokens.next()?;
        let mut node = self.node(Structure::VOID, path);
        let word: &str = if let Token::Word(word) = &token { word } else { "" };
        match word {
            "validate" | "try_from" | "into" | "with" => {
                let function = format!("{word} = {}", self.tokens.quoted()?);
                node = self.ty(path)?;
                node.functions.push(function);
            }
            "nonzero" => node = self.refusing(Refusal::Zero, path)?,
            "utf8" => node = self.refusing(Refusal::NotUtf8, path)?,
            "no_nul" => node = self.refusing(Refusal::ZeroByte, path)?,
            "list" => {
                node.max_items = self.bound()?;
                node.structure = self.list(path)?;
            }
            _ => node.structure = self.structure(token, path)?,
        }
        self.depth -= 1;
        Ok(node)
    }

    pub fn add_type(&mut self, path: &str) -> Result<NodeId, Fault> {
        self.ty(path).map(|node| self.add(node))
    }

    fn structure(&mut self, token: Token, path: &str) -> Result<Structure, Fault> {
        let word: &str = match &token {
            Token::Mark('(') => return self.tuple(path),
            Token::Word(word) => word,
            _ => "",
        };
        Ok(match word {
            "void" => Structure::VOID,
            "bool" => {
                let present = self.add_void(path);
                self.optional(present, path)
            }
            "option" => {
                let present = self.add_type(path)?;
                self.optional(present, path)
            }
            "bytes" if self.tokens.eat("[") => Structure::FixedBytes(self.length()?),
            "bytes" | "string" => {
                Structure::Bytes { is_text: word == "string", max: self.bound()? }
            }
            "array" => {
                self.tokens.expect("[")?;
                Structure::Array { len: self.length()?, element: self.add_type(path)? }
            }
            "vec" => Structure::Vector { max: self.bound()?, element: self.add_type(path)? },
            "opaque" => Structure::Enclosed {
                max: self.bound()?,
                is_extensible: self.tokens.eat("extensible"),
                contents: self.add_type(path)?,
            },
            "trailing" => self.dependent(Rule::Trailing, path)?,
            "rest" => self.dependent(Rule::Rest, path)?,
            "when" | "count" => {
                let expression = self.tokens.quoted()?;
                self.dependent(
                    if word == "when" { Rule::When(expression) } else { Rule::Count(expression) },
                    path,
                )?
            }
            "struct" => self.fields(path)?,
            "bitmap" => self.bitmap(path)?,
            "enum" => self.cases(path)?,
            _ => match NUMBERS.iter().find(|(name, _)| *name == word) {
                Some(&(_, number)) => Structure::Number(number),
                None => Structure::Alias(self.named(token)?),
            },
        })
    }

    fn refusing(&mut self, refusal: Refusal, path: &str) -> Result<Node, Fault> {
        let node = self.ty(path)?;
        match (refusal, &node.structure, node.refusal) {
            (Refusal::Zero, Structure::Number(_), None)
            | (Refusal::NotUtf8 | Refusal::ZeroByte, Structure::Bytes { .. }, None) => {
                Ok(Node { refusal: Some(refusal), ..node })
            }
            _ => Err(self.tokens.fault(
                "`nonzero` must stand before a number, and `utf8` or `no_nul` before a string",
            )),
        }
    }

    fn dependent(&mut self, rule: Rule, path: &str) -> Result<Structure, Fault> {
        let inner = self.add_type(path)?;
        let is_sequence = matches!(
            self.nodes[inner].structure,
            Structure::Bytes { .. } | Structure::Vector { .. }
        );
        if matches!(rule, Rule::Count(_) | Rule::Rest) && !is_sequence {
            return Err(self
                .tokens
                .fault("`count` and `rest` must stand before `vec`, `bytes` or `string`"));
        }
        Ok(Structure::Dependent { rule, inner })
    }

    /// `<max>`, or nothing for no bound.
    fn bound(&mut self) -> Result<u32, Fault> {
        if !self.tokens.eat("<") {
            return Ok(u32::MAX);
        }
        let max = self.tokens.number()?;
        self.tokens.expect(">").map(|()| max)
    }

    /// The rest of `[len]`.
    fn length(&mut self) -> Result<u32, Fault> {
        let len = self.tokens.number()?;
        self.tokens.expect("]").map(|()| len)
    }

    /// A flag, and if that is set, the node `present`.
    fn optional(&mut self, present: NodeId, path: &str) -> Structure {
        let mut choice = Choice::new(Switch::Bool);
        choice.insert(0, "FALSE", self.add_void(path));
        choice.insert(1, "TRUE", present);
        Structure::Choice(choice)
    }

    /// A list becomes the chain that a `.x` file has for it: an optional item, and then the same again.
    fn list(&mut self, path: &str) -> Result<Structure, Fault> {
        let item = self.add_type(path)?;
        let next = self.add_void(path);
        let link = Structure::Fields(vec![(String::new(), item), (String::new(), next)]);
        let link = self.add(self.node(link, path));
        self.nodes[next].structure = self.optional(link, path);
        Ok(self.optional(link, path))
    }

    fn tuple(&mut self, path: &str) -> Result<Structure, Fault> {
        let mut parts = Vec::new();
        while parts.len() < 2 || !self.tokens.eat(")") {
            if !parts.is_empty() {
                self.tokens.expect(",")?;
            }
            parts.push((String::new(), self.add_type(&format!("{path}.{}", parts.len()))?));
        }
        Ok(Structure::Fields(parts))
    }

    /// `name: type`.
    fn field(&mut self, owner: &str) -> Result<(String, NodeId), Fault> {
        let name = self.tokens.name()?;
        self.tokens.expect(":")?;
        self.add_type(&format!("{owner}.{name}")).map(|node| (name, node))
    }

    fn fields(&mut self, path: &str) -> Result<Structure, Fault> {
        self.tokens.expect("{")?;
        let mut fields: Vec<(String, NodeId)> = Vec::new();
        let mut names = std::collections::HashSet::new();
        while !self.tokens.eat("}") {
            let (name, node) = self.field(path)?;
            if !names.insert(name.clone()) {
                return Err(self.tokens.fault(format!("`{path}` has the field `{name}` twice")));
            }
            fields.push((name, node));
        }
        Ok(Structure::Fields(fields))
    }

    fn bitmap(&mut self, path: &str) -> Result<Structure, Fault> {
        self.tokens.expect("{")?;
        let mut choice = Choice::new(Switch::Bitmap);
        while !self.tokens.eat("}") {
            let bit: u32 = self.tokens.number()?;
            if choice.cases.contains_key(&bit) {
                return Err(self.tokens.fault(format!("`{path}` has the bit {bit} twice")));
            }
            let (name, body) = self.field(path)?;
            choice.insert(bit, &name, body);
        }
        Ok(Structure::Choice(choice))
    }

    fn cases(&mut self, path: &str) -> Result<Structure, Fault> {
        let switch = match self.tokens.next()? {
            Token::Word(word) if word == "i32" => Switch::Integer(Primitive::I32),
            Token::Word(word) if word == "u32" => Switch::Integer(Primitive::U32),
            Token::Word(word) if word == "bool" => Switch::Bool,
            other => Switch::Enum(self.named(other)?),
        };
        self.tokens.expect("{")?;
        let mut choice = Choice::new(switch);
        let mut has_data = false;
        while !self.tokens.eat("}") {
            let words = if self.tokens.eat("default") { Vec::new() } else { self.words()? };
            let is_repeated = (words.is_empty() && choice.default.is_some())
                || words.iter().any(|word| choice.cases.contains_key(word));
            if is_repeated {
                return Err(self.tokens.fault(format!("`{path}` has this case twice")));
            }
            let name = self.tokens.name()?;
            let body = if self.tokens.eat(":") {
                has_data = true;
                self.add_type(&format!("{path}.{name}"))?
            } else {
                self.add_void(path)
            };
            if words.is_empty() {
                choice.default = Some(Case { labels: Vec::new(), field: String::new(), body });
            }
            words.into_iter().for_each(|word| choice.insert(word, &name, body));
        }
        if let (Switch::Integer(number), false) = (switch, has_data) {
            choice.switch = Switch::Members(number);
        }
        Ok(Structure::Choice(choice))
    }

    /// One or more cases, which may have either sign.
    fn words(&mut self) -> Result<Vec<u32>, Fault> {
        let mut words = Vec::new();
        while words.is_empty() || self.tokens.eat(",") {
            let value: i64 = self.tokens.number()?;
            if !(i32::MIN.into()..=u32::MAX.into()).contains(&value) {
                return Err(self.tokens.fault(format!("the case {value} does not fit 32 bits")));
            }
            words.push(value as u32);
        }
        Ok(words)
    }
}
