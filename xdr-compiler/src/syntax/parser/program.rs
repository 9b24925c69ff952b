//! The `program` blocks of RPC (RFC 5531, section 12).

use super::Parser;
use crate::syntax::Expression;
use crate::syntax::cursor::Parsed;
use crate::syntax::tree::{Body, Name, Numbered, Procedure, Type};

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
        let (name, contents) = (self.cursor.name()?, self.block(item)?);
        self.cursor.expect("=")?;
        let number = Expression::parse(self.cursor)?;
        Ok(Numbered { name, docs: self.cursor.docs(start), contents, number })
    }

    fn procedure(&mut self) -> Parsed<Procedure> {
        let start = self.cursor.position();
        let mut contents = Vec::from_iter(self.message()?);
        let name = self.cursor.name()?;
        self.cursor.expect("(")?;
        while !self.cursor.eat(")") {
            contents.extend(self.message()?);
            if self.cursor.peek().word().is_some() {
                self.cursor.name()?;
                self.length()?;
            }
            if !self.cursor.peek().is(")") {
                self.cursor.expect(",")?;
            }
        }
        self.cursor.expect("=")?;
        let number = Expression::parse(self.cursor)?;
        self.cursor.separator(";")?;
        Ok(Numbered { name, docs: self.cursor.docs(start), contents, number })
    }

    /// The type of an argument or result, unless it needs no checking.
    fn message(&mut self) -> Parsed<Option<Type>> {
        let is_plain = ["void", "string", "opaque"].iter().any(|word| self.cursor.eat(word));
        let ty = if is_plain { None } else { Some(self.type_specifier()?) };
        self.cursor.eat("*");
        self.length()?;
        Ok(ty)
    }
}
