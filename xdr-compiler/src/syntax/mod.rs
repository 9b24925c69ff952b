//! From text to a syntax tree: `lexer`, then `preprocessor`, then `parser`.

mod comments;
mod cursor;
mod expression;
mod lexer;
mod parser;
mod preprocessor;
pub mod tree;

use std::path::PathBuf;

use self::cursor::Cursor;
pub use self::expression::{Expression, Fault};
use self::lexer::Token;
use self::preprocessor::Preprocessor;
use self::tree::{Body, Definition, Name, Tree};
use crate::Environment;
use crate::diagnostic::Diagnostics;
use crate::source::Sources;

/// How deeply types, namespaces, parentheses, macros and includes may each nest.
const MAX_NESTING: usize = 64;

/// Parses the files at `roots`. Returns nothing if text is missing, since every name that it
/// defines would be one more error.
pub fn parse(
    roots: &[PathBuf],
    environment: &Environment,
    sources: &mut Sources,
    errors: &mut Diagnostics,
) -> Option<Tree> {
    let mut preprocessor = Preprocessor::new(sources, errors);
    for (name, value) in &environment.defines {
        preprocessor.define(name, value);
    }
    let files: Vec<Vec<Token>> = roots.iter().map(|root| preprocessor.root(root)).collect();
    let built_in = preprocessor.text("<built in>", include_str!("built_in.x"));
    let found = preprocessor.finish()?;

    let mut tree = Tree::default();
    for tokens in &files {
        parser::file(&mut Cursor::new(tokens, errors), &mut tree);
    }
    let mut library = Tree::default();
    parser::file(&mut Cursor::new(&built_in, errors), &mut library);
    tree.outside = found.outside.into_iter().filter_map(constant).collect();
    tree.fallbacks = found.passed_through.into_iter().filter_map(constant).collect();
    tree.fallbacks.extend(library.definitions);
    Some(tree)
}

/// A constant, if `tokens` are an expression and nothing more.
fn constant((name, tokens): (Name, Vec<Token>)) -> Option<Definition> {
    let mut ignored = Diagnostics::default();
    let mut cursor = Cursor::new(&tokens, &mut ignored);
    let value = Expression::parse(&mut cursor).ok().filter(|_| cursor.peek().is_end())?;
    Some(Definition { name, docs: Vec::new(), body: Body::Constant(value) })
}
