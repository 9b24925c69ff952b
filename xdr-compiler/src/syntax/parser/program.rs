//! The `program` blocks of RPC (RFC 5531, section 12).

use super::Parser;
use super::types::Length;
use crate::syntax::Expression;
use crate::syntax::cursor::Parsed;
use crate::syntax::tree::{Body, Name, Numbered, Procedure, Shape};

impl Parser<'_, '_> {
    pub(super) fn program(&mut self) -> Parsed<(Name, Body)> {
        let program = self.numbered("program", |parser| parser.version())?;
        Ok((program.name.clone(), Body::Program(program)))
    }

    fn version(&mut self) -> Parsed<Numbered<Vec<Procedure>>> {
        let version = self.numbered("version", |parser| parser.procedure())?;
        self.cursor.separator(";").map(|()| version)
    }

    /// `keyword name { item ... } = number`.
    fn numbered<T>(
        &mut self,
        keyword: &str,
        item: impl FnMut(&mut Parser) -> Parsed<T>,
    ) -> Parsed<Numbered<Vec<T>>> {
        let start = self.cursor.position();
        self.cursor.expect(keyword)?;
        let name = self.cursor.name()?;
        let contents = self.block(item)?;
        self.cursor.expect("=")?;
        let number = Expression::parse(self.cursor)?;
        Ok(Numbered { name, docs: self.cursor.docs(start), contents, number })
    }

    fn procedure(&mut self) -> Parsed<Procedure> {
        let start = self.cursor.position();
        let mut contents = vec![self.message(false)?];
        let name = self.cursor.name()?;
        self.cursor.expect("(")?;
        while !self.cursor.eat(")") {
            contents.push(self.message(true)?);
            if !self.cursor.peek().is(")") {
                self.cursor.expect(",")?;
            }
        }
        self.cursor.expect("=")?;
        let number = Expression::parse(self.cursor)?;
        self.cursor.separator(";")?;
        Ok(Numbered { name, docs: self.cursor.docs(start), contents, number })
    }

    /// Parses an argument or a result. Only an argument `may_have_name`.
    fn message(&mut self, may_have_name: bool) -> Parsed<(Shape, Option<Name>)> {
        let keyword = ["void", "string", "opaque"].into_iter().find(|word| self.cursor.eat(word));
        let ty = keyword.is_none().then(|| self.type_specifier()).transpose()?;
        let is_pointer = self.cursor.eat("*");
        let mut length = self.length()?;
        let mut name = None;
        if may_have_name && self.cursor.peek().word().is_some() {
            name = Some(self.cursor.name()?);
            length = match self.length()? {
                Length::None => length,
                after_name => after_name,
            };
        }
        let shape = match (ty, keyword, length) {
            (Some(ty), _, Length::Fixed(len)) => Shape::Array(ty, len),
            (Some(ty), _, Length::Variable(max)) => Shape::Vector(ty, max),
            (Some(ty), ..) if is_pointer => Shape::Optional(ty),
            (Some(ty), ..) => Shape::Single(ty),
            (_, Some("string"), Length::Variable(max)) => Shape::String(max),
            (_, Some("string"), _) => Shape::String(None),
            (_, Some("opaque"), Length::Fixed(len)) => Shape::FixedOpaque(len),
            (_, Some("opaque"), Length::Variable(max)) => Shape::Opaque(max),
            (_, Some("opaque"), Length::None) => Shape::Opaque(None),
            _ => Shape::Void,
        };
        Ok((shape, name))
    }
}
