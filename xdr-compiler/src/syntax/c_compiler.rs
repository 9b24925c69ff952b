//! What C's compiler makes of the `%` lines.
//!
//! rpcgen writes a C header and a C file of functions, and copies the `%` lines into them. C's
//! compiler reads the header first, where each `const` is a macro too, and then the functions. A
//! size or a case is used in a function, so it has the value that its name has at that point of the
//! second file.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::cursor::Cursor;
use super::integer::Arithmetic;
use super::preprocessor::conditions::Conditions;
use super::preprocessor::macros::Macros;
use super::preprocessor::{Outside, PassedLine, Text, definition};
use super::token::{Kind, Token};
use super::tree::{Name, Passed, PassedType, Tree};
use super::{expression_of, parser, system};
use crate::diagnostic::Diagnostics;
use crate::source::Span;

pub struct Compiler<'a> {
    outside: &'a [Outside],
    macros: Macros,
    conditions: Conditions,
    /// The latest `%#define` of each name that has had one.
    defined: HashMap<Rc<str>, Name>,
    /// The macros that are defined under a doubtful condition, each with the name that makes it
    /// doubtful. Such a name is undefined here, but C's own headers may define it.
    doubts: HashMap<Rc<str>, Name>,
    /// Whether a header of the protocol's own has been included, which may define anything.
    has_own_header: bool,
    /// A cache of expansions, and the [`Macros::version`] for which it holds.
    expansions: (HashMap<Rc<str>, Option<Rc<Passed>>>, usize),
    typedefs: Vec<(Name, Vec<Token>)>,
    /// Each `T` for which a line has `xdr_T(`.
    pub functions: HashMap<Rc<str>, Span>,
}

impl<'a> Compiler<'a> {
    pub fn new(outside: &'a [Outside]) -> Self {
        let (defined, doubts, expansions, typedefs, functions) = Default::default();
        let macros = Macros::with(outside);
        let conditions = Conditions::new(Arithmetic::Preprocessor);
        Self {
            outside,
            macros,
            conditions,
            defined,
            doubts,
            has_own_header: false,
            expansions,
            typedefs,
            functions,
        }
    }

    /// Follows the `%` lines of `text`, which is the reading for the header or for the functions.
    /// Each word that is a macro at its place gets a note with its expansion.
    pub fn read(&mut self, text: &mut Text, is_header: bool) {
        let mut lines = text.passed.iter().peekable();
        for position in 0..text.tokens.len() {
            while let Some(line) = lines.next_if(|line| line.position <= position) {
                self.line(line, is_header);
            }
            if let Some(passed) =
                text.tokens[position].name().and_then(|name| self.expansion(&name))
            {
                text.tokens[position].notes_mut().passed = Some(passed);
            }
            if is_header && self.conditions.is_active() {
                self.constant(&text.tokens[position..]);
            }
        }
    }

    /// Gives `tree` the macros and types that there are in the end.
    pub fn finish(mut self, tree: &mut Tree) {
        for (name, tokens) in std::mem::take(&mut self.typedefs) {
            tree.passed_types
                .extend(passed_type(&tokens, name.span, false).map(|ty| (name.text, ty)));
        }
        let mut names: Vec<Name> = self.defined.values().cloned().collect();
        names.sort_by_key(|name| (name.text.starts_with("xdr_"), name.span));
        for name in names {
            let Some(passed) = self.expansion(&name) else { continue };
            tree.macros.insert(name.text.clone(), passed);
            let mut tokens = self.expand(&name);
            let coded = name.text.strip_prefix("xdr_");
            if coded.is_some() {
                let Some(target) = tokens[0].word().and_then(|word| word.strip_prefix("xdr_"))
                else {
                    continue;
                };
                tokens[0].kind = Kind::Word(if target == "enum" { "int" } else { target }.into());
            }
            let ty = passed_type(&tokens, name.span, coded.is_some());
            tree.passed_types.extend(ty.map(|ty| (coded.unwrap_or(&name.text).into(), ty)));
        }
    }

    fn line(
        &mut self,
        PassedLine { is_directive, tokens, doubt, .. }: &PassedLine,
        is_header: bool,
    ) {
        match (is_directive, &tokens[..]) {
            (true, [first, rest @ ..]) if !rest.is_empty() => {
                self.directive(first, rest, doubt.as_ref())
            }
            _ if !self.conditions.is_active() => {}
            (false, [first, target @ .., name, semicolon, end])
                if first.is("typedef") && semicolon.is(";") =>
            {
                self.typedefs.extend(
                    name.name().map(|name| (name, [target, std::slice::from_ref(end)].concat())),
                );
            }
            _ if is_header => {}
            _ => {
                let calls = tokens.windows(2).filter(|pair| pair[1].is("("));
                let coded = calls.filter_map(|pair| {
                    Some((pair[0].word()?.strip_prefix("xdr_")?.into(), pair[0].span))
                });
                self.functions.extend(coded);
            }
        }
    }

    fn directive(&mut self, first: &Token, rest: &[Token], outer_doubt: Option<&Name>) {
        let Some(word) = first.word() else { return };
        let mut errors = Diagnostics::default();
        let is_doubtful = |name: &str| {
            !self.defined.contains_key(name)
                && (self.has_own_header || system::may_be_defined(name))
        };
        if self.conditions.directive(
            word,
            first.span,
            rest,
            &mut self.macros,
            &is_doubtful,
            &mut errors,
        ) {
            // C can evaluate more than we can, such as a macro with parameters. So a condition that
            // fails here is only doubtful, and no error.
            if !errors.is_empty() {
                self.conditions.distrust(rest.iter().find_map(Token::name));
            }
            return;
        }
        self.has_own_header |= first.is("include") && matches!(rest[0].kind, Kind::Text(_));
        let Some((name, body)) =
            definition(rest).filter(|_| first.is("define") || first.is("undef"))
        else {
            return;
        };
        if self.outside.iter().any(|outside| outside.name.text == name.text) {
            return;
        }
        if first.is("define") && body[0].is_end() {
            self.conditions.trust(&name);
        }
        if let Some(doubt) = self.conditions.doubt().or(outer_doubt) {
            self.doubts.insert(name.text.clone(), doubt.clone());
        }
        match (self.conditions.is_active(), first.is("define")) {
            (false, _) => {}
            (true, false) => self.macros.undefine(&name),
            (true, true) => {
                self.macros.define_by_line(&name, body);
                self.defined.insert(name.text.clone(), name);
            }
        }
    }

    /// Defines the macro that rpcgen writes for a `const` at the start of `tokens`.
    fn constant(&mut self, tokens: &[Token]) {
        let [keyword, name, equals, rest @ ..] = tokens else { return };
        let Some(name) = name.name().filter(|_| keyword.is("const") && equals.is("=")) else {
            return;
        };
        let len = rest.iter().position(|token| token.is(";") || token.is("const")).unwrap_or(0);
        let [open, close] = ["(", ")"].map(|text| [Token::new(Kind::Punctuation(text), name.span)]);
        // rpcgen allows only one word as the value of a `const`. An expression is our extension, so
        // it is put in parentheses to stand for its value.
        let body =
            if len > 1 { [&open, &rest[..len], &close].concat() } else { rest[..len].to_vec() };
        self.macros.define(&name, &body, true);
    }

    /// The tokens that `name` expands to at this point, followed by an `End`.
    fn expand(&mut self, Name { text, span, .. }: &Name) -> Vec<Token> {
        self.macros.expand_quietly(&[
            Token::new(Kind::Word(text.clone()), *span),
            Token::new(Kind::End, *span),
        ])
    }

    /// The expansion of `name`, if a `%#define` has a part in it.
    fn expansion(&mut self, name: &Name) -> Option<Rc<Passed>> {
        if self.defined.is_empty() || !self.macros.is_defined(&name.text) {
            return None;
        }
        if self.expansions.1 != self.macros.version {
            self.expansions = (HashMap::new(), self.macros.version);
        }
        if let Some(known) = self.expansions.0.get(&name.text) {
            return known.clone();
        }
        self.macros.trace = Some(Vec::new());
        let tokens = self.expand(name);
        let trace = self.macros.trace.take().unwrap_or_default();
        let mut seen = HashSet::new();
        let parts: Vec<Name> = trace
            .iter()
            .filter(|part| seen.insert(*part))
            .filter_map(|part| self.defined.get(part).cloned())
            .collect();
        let doubt = trace.iter().find_map(|part| self.doubts.get(part)).cloned();
        let value = expression_of(&tokens).filter(|_| !self.macros.has_overflowed());
        let passed = (!parts.is_empty()).then(|| Rc::new(Passed { value, parts, doubt }));
        self.expansions.0.insert(name.text.clone(), passed.clone());
        passed
    }
}

fn passed_type(tokens: &[Token], span: Span, names_function: bool) -> Option<PassedType> {
    let target = match tokens {
        [void, _] if void.is("void") => None,
        _ => Some(parser::type_name(&mut Cursor::new(tokens, &mut Diagnostics::default()))?),
    };
    Some(PassedType { span, target, names_function })
}
