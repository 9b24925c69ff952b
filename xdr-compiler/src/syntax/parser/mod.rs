//! The grammar of RFC 4506 and what rpcgen adds to it. This file parses definitions, `types.rs` the
//! types within them, and `program.rs` the programs of RPC.

mod program;
mod types;

use super::Expression;
use super::cursor::{Cursor, Parsed};
use super::token::Kind;
use super::tree::{Body, Definition, Name, Shape, Tree, Type};

struct Parser<'a, 'tokens> {
    cursor: &'a mut Cursor<'tokens>,
    tree: &'a mut Tree,
}

/// Adds the definitions of one file to `tree`.
pub fn file(cursor: &mut Cursor, tree: &mut Tree) {
    let mut parser = Parser { cursor, tree };
    while !parser.cursor.peek().is_end() && !parser.cursor.errors.is_full() {
        parser.recovering(Parser::definition);
    }
}

/// The type that the tokens name, if they do no more than that.
pub fn type_name(cursor: &mut Cursor) -> Option<Type> {
    let ty = Parser { cursor, tree: &mut Tree::default() }.type_specifier().ok()?;
    (cursor.peek().is_end() && cursor.errors.is_empty() && !ty.is_body()).then_some(ty)
}

impl Parser<'_, '_> {
    /// Parses one thing, and after an error skips the rest of it.
    fn recovering<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Option<T> {
        let start = self.cursor.position();
        let parsed = parse(self).ok();
        if parsed.is_none() {
            self.cursor.recover(start, &mut self.tree.skipped);
        }
        parsed
    }

    /// Parses `{ item ... }`.
    fn block<T>(&mut self, mut item: impl FnMut(&mut Parser) -> Parsed<T>) -> Parsed<Vec<T>> {
        let tree = &mut *self.tree;
        self.cursor.nested(|cursor| {
            let open = cursor.peek().span;
            cursor.expect("{")?;
            let mut parser = Parser { cursor, tree };
            let mut items = Vec::new();
            while !parser.cursor.eat("}") {
                if parser.cursor.peek().is_end() || parser.cursor.errors.is_full() {
                    return Err(parser.cursor.fail(open, "this `{` has no `}`"));
                }
                items.extend(parser.recovering(|parser| item(parser)));
            }
            Ok(items)
        })
    }

    fn definition(&mut self) -> Parsed<()> {
        let start = self.cursor.position();
        let defined = match self.cursor.peek().word().map(|word| &**word) {
            None if self.cursor.eat(";") => return Ok(()),
            Some("namespace") => return self.namespace(),
            Some("pragma") => self.pragma().map(|()| None)?,
            Some("const") => Some(self.constant()?),
            Some("typedef") => self.typedef()?,
            Some("enum" | "struct" | "union") => self.named_type()?,
            Some("program") => Some(self.program()?),
            _ => {
                return Err(self
                    .cursor
                    .unexpected("`const`, `typedef`, `enum`, `struct`, `union` or `program`"));
            }
        };
        let ended = self.cursor.separator(";");
        let docs = self.cursor.docs(start);
        self.tree.definitions.extend(defined.map(|(name, body)| Definition::new(name, docs, body)));
        ended
    }

    /// Parses a `namespace` block, as Stellar's files have. XDR has only one namespace, so its
    /// definitions join the others.
    fn namespace(&mut self) -> Parsed<()> {
        self.cursor.next();
        self.cursor.name()?;
        while self.cursor.eat(":") {
            self.cursor.expect(":")?;
            self.cursor.name()?;
        }
        self.block(|parser| parser.definition()).map(drop)
    }

    /// A hint to the Linux kernel's generator, such as `pragma public name`.
    fn pragma(&mut self) -> Parsed<()> {
        const HARMLESS: [&str; 6] =
            ["aggregate", "big_endian", "exclude", "header", "pages", "public"];

        self.cursor.next();
        let Name { text, span, .. } = self.cursor.name()?;
        if !HARMLESS.contains(&&*text) {
            let known = HARMLESS.join("`, `");
            let message = format!(
                "`pragma {text}` is unknown, and might change the bytes; these are ignored: `{known}`"
            );
            return Err(self.cursor.fail(span, message));
        }
        self.cursor.name()?;
        while self.cursor.peek().word().is_some() && !self.cursor.peek().starts_line {
            self.cursor.next();
        }
        Ok(())
    }

    fn constant(&mut self) -> Parsed<(Name, Body)> {
        self.cursor.next();
        let name = self.cursor.name()?;
        self.cursor.expect("=")?;
        if let Kind::Text(text) = &self.cursor.peek().kind {
            self.cursor.next();
            return Ok((name, Body::Text(text.clone())));
        }
        Ok((name, Body::Constant(Expression::parse(self.cursor)?)))
    }

    fn typedef(&mut self) -> Parsed<Option<(Name, Body)>> {
        self.cursor.next();
        let tagged = ["enum", "struct", "union"].iter().any(|word| self.cursor.peek().is(word));
        let declaration = self.declaration()?;
        match declaration.shape {
            Shape::Void => {
                Err(self.cursor.fail(declaration.span, "a typedef needs a type and a name"))
            }
            // C needs `typedef struct foo foo`, but in XDR `foo` is a type already.
            Shape::Single(Type::Named(target))
                if tagged && target.text == declaration.name.text =>
            {
                Ok(None)
            }
            shape => Ok(Some((declaration.name, Body::Type(shape)))),
        }
    }

    /// `struct name {...}`, the same with `enum` or `union`, `struct *name {...}`, or C's `struct name`.
    fn named_type(&mut self) -> Parsed<Option<(Name, Body)>> {
        let keyword = self.cursor.next();
        let shape = if self.cursor.eat("*") { Shape::Optional } else { Shape::Single };
        let name = self.cursor.name()?;
        if self.cursor.peek().is(";") {
            return Ok(None);
        }
        Ok(Some((name, Body::Type(shape(self.body(keyword)?)))))
    }
}
