//! Declarations and the types in them.

use super::Parser;
use crate::model::Primitive;
use crate::syntax::Expression;
use crate::syntax::cursor::{Parsed, is_keyword};
use crate::syntax::token::Token;
use crate::syntax::tree::{Arm, Body, Declaration, Definition, Member, Name, Shape, Type, Union};

/// What follows a declaration's name.
pub(super) enum Length {
    None,
    Fixed(Expression),
    Variable(Option<Expression>),
}

impl Parser<'_, '_> {
    pub(super) fn declaration(&mut self) -> Parsed<Declaration> {
        let first = self.cursor.peek();
        let (name, shape) = if self.cursor.eat("void") {
            (Name { text: "void".into(), span: first.span, passed: None }, Shape::Void)
        } else if self.cursor.eat("opaque") || self.cursor.eat("string") {
            let name = self.cursor.name()?;
            let shape = match (first.is("opaque"), self.length()?) {
                (true, Length::Fixed(len)) => Shape::FixedOpaque(len),
                (true, Length::Variable(max)) => Shape::Opaque(max),
                (false, Length::Variable(max)) => Shape::String(max),
                (true, Length::None) => {
                    return Err(self
                        .cursor
                        .fail(name.span, "opaque data needs a length: `[n]`, `<max>` or `<>`"));
                }
                (false, _) => {
                    return Err(self
                        .cursor
                        .fail(name.span, "a string needs `<max>` or `<>` after its name"));
                }
            };
            (name, shape)
        } else {
            let ty = self.type_specifier()?;
            if self.cursor.eat("*") {
                (self.cursor.name()?, Shape::Optional(ty))
            } else {
                let name = self.cursor.name()?;
                match self.length()? {
                    Length::None => (name, Shape::Single(ty)),
                    Length::Fixed(len) => (name, Shape::Array(ty, len)),
                    Length::Variable(max) => (name, Shape::Vector(ty, max)),
                }
            }
        };
        Ok(Declaration {
            name,
            docs: Vec::new(),
            shape,
            span: first.span.to(self.cursor.last().span),
        })
    }

    /// A declaration and its `;`, with its comments.
    fn field(&mut self) -> Parsed<Declaration> {
        let start = self.cursor.position();
        let declaration = self.declaration()?;
        self.cursor.separator(";")?;
        Ok(Declaration { docs: self.cursor.docs(start), ..declaration })
    }

    pub(super) fn length(&mut self) -> Parsed<Length> {
        if self.cursor.eat("[") {
            let len = Expression::parse(self.cursor)?;
            self.cursor.expect("]").map(|()| Length::Fixed(len))
        } else if self.cursor.eat("<") {
            let max = (!self.cursor.peek().is(">"))
                .then(|| Expression::parse_bound(self.cursor))
                .transpose()?;
            self.cursor.expect(">").map(|()| Length::Variable(max))
        } else {
            Ok(Length::None)
        }
    }

    pub(super) fn type_specifier(&mut self) -> Parsed<Type> {
        if let Some(integer) = self.integer() {
            return Ok(Type::Primitive(integer));
        }
        let primitive = match self.cursor.peek().word().map(|word| &**word) {
            Some("bool") => Primitive::Bool,
            Some("float") => Primitive::F32,
            Some("double") => Primitive::F64,
            Some("quadruple") => Primitive::Quadruple,
            Some("enum" | "struct" | "union") => return self.tagged(),
            Some(word) if !is_keyword(word) => return self.cursor.name().map(Type::Named),
            _ => return Err(self.cursor.unexpected("a type")),
        };
        self.cursor.next();
        Ok(Type::Primitive(primitive))
    }

    /// An integer type. `char`, `short` and `long` alone are names, which a file may define itself.
    fn integer(&mut self) -> Option<Primitive> {
        use Primitive::{I8, I16, I32, I64, U8, U16, U32, U64};
        const SIZES: [(&[&str], Primitive, Primitive); 10] = [
            (&["long", "long", "int"], I64, U64),
            (&["long", "long"], I64, U64),
            (&["long", "int"], I32, U32),
            (&["short", "int"], I16, U16),
            (&["hyper", "int"], I64, U64),
            (&["hyper"], I64, U64),
            (&["int"], I32, U32),
            (&["long"], I32, U32),
            (&["short"], I16, U16),
            (&["char"], I8, U8),
        ];

        let cursor = &mut *self.cursor;
        let unsigned = cursor.peek().is("unsigned");
        let sign = usize::from(unsigned || cursor.peek().is("signed"));
        let size = SIZES.iter().find(|(words, ..)| {
            // In `unsigned long;` the last word is the declared name.
            let is_name =
                [";", "[", "<"].iter().any(|end| cursor.ahead(sign + words.len()).is(end));
            !is_name && words.iter().enumerate().all(|(at, word)| cursor.ahead(sign + at).is(word))
        });
        let (len, primitive) = match size {
            Some(([word], ..)) if sign == 0 && !is_keyword(word) => return None,
            Some(&(words, signed, other)) => (words.len(), if unsigned { other } else { signed }),
            None if unsigned => (0, U32),
            None => return None,
        };
        for _ in 0..sign + len {
            cursor.next();
        }
        Some(primitive)
    }

    /// `struct {...}`, `struct name`, or C's `struct name {...}`, which also defines the name.
    fn tagged(&mut self) -> Parsed<Type> {
        let start = self.cursor.position();
        let keyword = self.cursor.next();
        let opens_body = |token: &Token| token.is("{") || token.is("switch");
        if opens_body(self.cursor.peek()) {
            return self.body(keyword);
        }
        let name = self.cursor.name()?;
        if opens_body(self.cursor.peek()) {
            let body = Body::Type(Shape::Single(self.body(keyword)?));
            self.tree.definitions.push(Definition::new(
                name.clone(),
                self.cursor.docs(start),
                body,
            ));
        }
        Ok(Type::Named(name))
    }

    pub(super) fn body(&mut self, keyword: &Token) -> Parsed<Type> {
        if keyword.is("struct") {
            self.block(|parser| parser.field()).map(Type::Struct)
        } else if keyword.is("enum") {
            self.members().map(Type::Enum)
        } else {
            self.union().map(|union| Type::Union(Box::new(union)))
        }
    }

    fn members(&mut self) -> Parsed<Vec<Member>> {
        self.cursor.expect("{")?;
        let mut members = Vec::new();
        while members.is_empty() || !self.cursor.eat("}") {
            let start = self.cursor.position();
            let name = self.cursor.name()?;
            let value = self.cursor.eat("=").then(|| Expression::parse(self.cursor)).transpose()?;
            if !self.cursor.peek().is("}") {
                self.cursor.separator(",")?;
            }
            members.push(Member { name, docs: self.cursor.docs(start), value });
        }
        Ok(members)
    }

    fn union(&mut self) -> Parsed<Union> {
        self.cursor.expect("switch")?;
        self.cursor.expect("(")?;
        let tree = &mut *self.tree;
        let switch = self.cursor.nested(|cursor| Parser { cursor, tree }.declaration())?;
        self.cursor.expect(")")?;
        if self.cursor.ahead(1).is("}") {
            return Err(self
                .cursor
                .fail(self.cursor.peek().span, "a union needs at least one `case`"));
        }
        Ok(Union { switch, arms: self.block(|parser| parser.arm())? })
    }

    fn arm(&mut self) -> Parsed<Arm> {
        let mut cases = Vec::new();
        let mut default = None;
        let mut default_docs = Vec::new();
        loop {
            let start = self.cursor.position();
            let label = self.cursor.peek();
            if self.cursor.eat("case") {
                let value = Expression::parse(self.cursor)?;
                self.cursor.expect(":")?;
                cases.push((value, self.cursor.docs(start)));
            } else if default.is_none() && self.cursor.eat("default") {
                self.cursor.expect(":")?;
                default = Some(label.span);
                default_docs = self.cursor.docs(start);
            } else if cases.is_empty() && default.is_none() {
                return Err(self.cursor.unexpected("`case` or `default`"));
            } else {
                let mut declaration = self.field()?;
                declaration.docs.splice(..0, default_docs);
                return Ok(Arm { cases, default, declaration });
            }
        }
    }
}
