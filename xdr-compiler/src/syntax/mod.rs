//! From text to a syntax tree: `lexer`, then `preprocessor`, then `parser`.
//!
//! rpcgen reads a specification twice: with `RPC_HDR` defined for the C header, and with `RPC_XDR`
//! for the C functions. We do the same if a file mentions one of those names, or defines something
//! in a `%` line. `c_compiler` then follows C's compiler through both readings, and `merge` makes
//! one tree of them.

mod c_compiler;
mod comments;
mod cursor;
mod expression;
mod integer;
mod lexer;
mod merge;
mod parser;
mod preprocessor;
pub mod reach;
mod system;
mod token;
pub mod tree;

use std::collections::HashSet;
use std::path::PathBuf;

use self::c_compiler::Compiler;
use self::cursor::Cursor;
pub use self::expression::{Expression, Fault};
pub use self::integer::{Arithmetic, Width};
use self::preprocessor::{Outside, Preprocessor, Text};
use self::token::Token;
use self::tree::{Body, Definition, Name, PassedType, Tree, Type};
use crate::diagnostic::Diagnostics;
use crate::model::Origin;
use crate::source::Sources;
use crate::{Environment, Settings};

/// How deeply types, namespaces, parentheses, macros and includes may each nest.
const MAX_NESTING: usize = 64;
/// What rpcgen defines while it writes the header, and while it writes the functions.
const HEADER: &str = "RPC_HDR";
const FUNCTIONS: &str = "RPC_XDR";
/// The built-in types that have a function in C's RPC library but no typedef in its headers, so that a
/// file may give the name a type of its own.
pub const WITHOUT_TYPEDEF: [&str; 4] = ["pmap", "pmaplist", "pmaplist_ptr", "wrapstring"];

/// Parses the files at `roots`. If some text is missing, such as an included file, this returns
/// `None`. To go on would only add an error for every name that the missing text defines.
pub fn parse(
    roots: &[PathBuf],
    environment: &Environment,
    settings: &Settings,
    sources: &mut Sources,
    errors: &mut Diagnostics,
) -> Option<Tree> {
    let outside =
        environment.defines.iter().map(|(name, value)| Outside::new(name, value, sources));
    let outside: Vec<Outside> =
        outside.collect::<Result<_, _>>().map_err(|message| errors.error(None, message)).ok()?;
    let imported = settings.imports.iter().map(|import| import.file.clone());
    let roots: &[PathBuf] = &imported.chain(roots.iter().cloned()).collect::<Vec<PathBuf>>();
    let mut reader = Reader { roots, settings, outside: &outside, sources };

    let mut first_errors = Diagnostics::default();
    let text = reader.text(None, &mut first_errors);
    let has_passed_lines = text
        .iter()
        .flat_map(|text| &text.passed)
        .any(|line| line.tokens[0].is("define") || line.tokens[0].is("typedef"));
    let first = text.map(|text| reader.tree(text, &mut first_errors));
    let mut tree = if settings.format_1 || !(has_passed_lines || reader.mentions_passes()) {
        *errors = first_errors;
        first?
    } else {
        reader.as_rpcgen_does(first.filter(|_| first_errors.is_empty()), errors)?
    };

    let library = Preprocessor::new(sources, settings, &[], errors)
        .text("<built in>", include_str!("built_in.x"));
    tree.built_in = tree_of(library, &|_, _| Origin::default(), errors).definitions;
    // Format 1 does not have these built-in types. If it had, it would read a file whose `%` lines
    // define one of them differently from format 2, and that file would get a false warning.
    if settings.format_1 {
        tree.built_in.retain(|definition| !WITHOUT_TYPEDEF.contains(&&*definition.name.text));
    }
    for Outside { name, primitive, .. } in &outside {
        let Some(primitive) = primitive else { continue };
        let ty = PassedType {
            span: name.span,
            target: Some(Type::Primitive(*primitive)),
            names_function: true,
        };
        tree.passed_types.insert(name.text.clone(), ty);
        tree.outside_types.push(name.clone());
    }
    let numbers = outside.into_iter().filter(|outside| outside.is_number);
    tree.outside = numbers.filter_map(|outside| constant((outside.name, outside.body))).collect();
    Some(tree)
}

struct Reader<'a, 'files> {
    roots: &'a [PathBuf],
    settings: &'a Settings,
    outside: &'a [Outside],
    sources: &'a mut Sources<'files>,
}

impl Reader<'_, '_> {
    fn mentions_passes(&self) -> bool {
        self.sources
            .all
            .iter()
            .any(|source| source.text.contains(HEADER) || source.text.contains(FUNCTIONS))
    }

    /// Preprocesses the files with `pass` defined, unless the user has chosen one.
    fn text(&mut self, pass: Option<&str>, errors: &mut Diagnostics) -> Option<Text> {
        let mut outside = self.outside.to_vec();
        if !outside.iter().any(|outside| [HEADER, FUNCTIONS].contains(&&*outside.name.text)) {
            outside.extend(pass.and_then(|name| Outside::new(name, "1", self.sources).ok()));
        }
        Preprocessor::new(self.sources, self.settings, &outside, errors).files(self.roots)
    }

    /// Parses `text`, and notes which import each definition belongs to. That is the import of its
    /// own file, or else that of the root file which includes it.
    fn tree(&mut self, text: Text, errors: &mut Diagnostics) -> Tree {
        let imports = &self.settings.imports;
        let files: Vec<Option<usize>> = imports
            .iter()
            .map(|import| self.sources.load(std::slice::from_ref(&import.file)).ok())
            .collect();
        let origin = |root: usize, source: usize| {
            let owner =
                imports.get(files.iter().position(|&file| file == Some(source)).unwrap_or(root));
            let import = owner
                .and_then(|owner| imports.iter().position(|import| import.module == owner.module));
            Origin { file: Some(self.sources.all[source].hash), import }
        };
        tree_of(text, &origin, errors)
    }

    fn as_rpcgen_does(&mut self, first: Option<Tree>, errors: &mut Diagnostics) -> Option<Tree> {
        let mut compiler = Compiler::new(self.outside);
        let mut read = |pass: &str| {
            let mut text = self.text(Some(pass), errors)?;
            compiler.read(&mut text, pass == HEADER);
            Some(self.tree(text, errors))
        };
        let header = read(HEADER)?;
        let functions = read(FUNCTIONS)?;
        let mut tree =
            merge::merge(first.unwrap_or_default(), header, functions, &compiler.functions);
        compiler.finish(&mut tree);
        Some(tree)
    }
}

/// Parses `text`. `origin` says where a definition comes from, given the index of its root file and
/// that of its source.
fn tree_of(text: Text, origin: &dyn Fn(usize, usize) -> Origin, errors: &mut Diagnostics) -> Tree {
    let mut tree = Tree::default();
    for (root, tokens) in text.tokens.split_inclusive(Token::is_end).enumerate() {
        let start = tree.definitions.len();
        parser::file(&mut Cursor::new(tokens, errors), &mut tree);
        for definition in &mut tree.definitions[start..] {
            definition.origin = origin(root, definition.name.span.source);
        }
    }
    // A file that is included twice defines its names once.
    let mut seen = HashSet::new();
    let mut is_first = |name: &Name| seen.insert((name.span, name.text.clone()));
    tree.definitions.retain(|definition| is_first(&definition.name));
    tree.written = text.written.into_iter().filter_map(constant).collect();
    tree
}

/// The expression, if `tokens` are one and nothing more.
fn expression_of(tokens: &[Token]) -> Option<Expression> {
    let mut errors = Diagnostics::default();
    let mut cursor = Cursor::new(tokens, &mut errors);
    Expression::parse(&mut cursor)
        .ok()
        .filter(|_| cursor.peek().is_end() && cursor.errors.is_empty())
}

fn constant((name, tokens): (Name, Vec<Token>)) -> Option<Definition> {
    Some(Definition::new(name, Vec::new(), Body::Constant(expression_of(&tokens)?)))
}
