//! The part of C's preprocessor that specifications use.

pub mod conditions;
mod includes;
pub mod macros;

use std::path::PathBuf;
use std::rc::Rc;

use self::conditions::Conditions;
use self::includes::Includes;
use self::macros::Macros;
use super::comments::Comments;
use super::cursor::Cursor;
use super::integer::Arithmetic;
use super::lexer::{Lexeme, Lexer};
use super::token::{Kind, Token};
use super::tree::{Name, Type};
use super::{parser, system};
use crate::Settings;
use crate::diagnostic::{Diagnostics, FORMAT_1_OPTION, define_option};
use crate::model::Primitive;
use crate::source::{Sources, Span};

/// A name that the user has defined with `define` or `-D`. A number becomes a constant, and
/// anything else a macro.
#[derive(Clone)]
pub struct Outside {
    pub name: Name,
    pub body: Vec<Token>,
    pub is_number: bool,
    /// The type that it names, if that is one of XDR's own.
    pub primitive: Option<Primitive>,
}

impl Outside {
    pub fn new(name: &str, value: &str, sources: &mut Sources) -> Result<Self, String> {
        let text = format!("{name} {value}");
        let source = sources.add("<define>", &text);
        let line = Lexer::new(&text, Span { source, start: 0, end: text.len() }).line();
        let (name, body) = definition(&line)
            .filter(|(defined, _)| *defined.text == *name && !text.contains('\n'))
            .ok_or_else(|| {
                format!("cannot define `{name}` as `{value}`: expected a name and a value")
            })?;
        let digits = &body[usize::from(body[0].is("-"))..];
        let ty = parser::type_name(&mut Cursor::new(body, &mut Diagnostics::default()));
        Ok(Self {
            name,
            primitive: if let Some(Type::Primitive(primitive)) = ty {
                Some(primitive)
            } else {
                None
            },
            is_number: matches!(digits, [Token { kind: Kind::Number(_), .. }, _]),
            body: body.to_vec(),
        })
    }
}

/// A line that starts with `%`, which rpcgen passes through to C.
pub struct PassedLine {
    /// How many tokens of the specification come before it.
    pub position: usize,
    pub is_directive: bool,
    pub tokens: Vec<Token>,
    pub doubt: Option<Name>,
}

/// What the preprocessor makes of a specification.
#[derive(Default)]
pub struct Text {
    /// The tokens of each root, with an `End` after them.
    pub tokens: Vec<Token>,
    pub passed: Vec<PassedLine>,
    /// The name and tokens of each `%#define`, also of those for the header alone.
    pub written: Vec<(Name, Vec<Token>)>,
    /// How many tokens have been read, those of `%` lines included.
    size: usize,
}

pub struct Preprocessor<'a, 'files> {
    sources: &'a mut Sources<'files>,
    settings: &'a Settings,
    outside: &'a [Outside],
    errors: &'a mut Diagnostics,
    macros: Macros,
    text: Text,
    includes: Includes,
    open_braces: usize,
    /// The place of the doubtful name that was reported last, so that it is not reported for every
    /// token.
    reported: Option<Span>,
    text_is_missing: bool,
}

impl<'a, 'files> Preprocessor<'a, 'files> {
    pub fn new(
        sources: &'a mut Sources<'files>,
        settings: &'a Settings,
        outside: &'a [Outside],
        errors: &'a mut Diagnostics,
    ) -> Self {
        let (text, includes) = Default::default();
        let macros = Macros::with(outside);
        Self {
            sources,
            settings,
            outside,
            errors,
            macros,
            text,
            includes,
            open_braces: 0,
            reported: None,
            text_is_missing: false,
        }
    }

    /// Reads the files at `roots`, unless text is missing.
    pub fn files(mut self, roots: &[PathBuf]) -> Option<Text> {
        for root in roots {
            self.include(std::slice::from_ref(root), None);
            self.end_root();
        }
        (!self.text_is_missing && !self.macros.has_overflowed()).then_some(self.text)
    }

    /// Reads a text that comes from no file.
    pub fn text(mut self, name: &str, text: &str) -> Text {
        let source = self.sources.add(name, text);
        self.read(source);
        self.end_root();
        self.text
    }

    fn end_root(&mut self) {
        let end =
            self.text.tokens.last().map_or(Span { source: 0, start: 0, end: 0 }, |last| last.span);
        self.text.tokens.push(Token::new(Kind::End, Span { start: end.end, ..end }));
    }

    /// Reports an error after which some of the specification's text is missing.
    fn lose(&mut self, span: Option<Span>, message: String) {
        self.errors.error(span, message);
        self.text_is_missing = true;
    }

    fn read(&mut self, source: usize) {
        let text = Rc::clone(&self.sources.all[source].text);
        let mut lexer = Lexer::new(&text, Span { source, start: 0, end: text.len() });
        let arithmetic =
            if self.settings.format_1 { Arithmetic::Exact } else { Arithmetic::Preprocessor };
        let mut conditions = Conditions::new(arithmetic);
        let mut comments = Comments::default();
        self.includes.open.push((source, None));
        while !self.errors.is_full() {
            let lexeme = lexer.next();
            if let (Lexeme::Token(_), Some(doubt)) = (&lexeme, conditions.doubt()) {
                self.report(doubt);
            }
            match lexeme {
                Lexeme::Token(token) if token.is_end() => break,
                Lexeme::Directive(hash) => {
                    comments.interrupt();
                    self.directive(hash, &lexer.line(), &text, &mut conditions);
                }
                Lexeme::PassedThrough(span) => {
                    comments.interrupt();
                    self.passed_through(Lexer::new(&text, span), &conditions);
                }
                _ if !conditions.is_active() => {}
                Lexeme::LineEnd => comments.line_end(),
                Lexeme::Comment(comment, span) => {
                    let last = self.text.tokens.last_mut().filter(|last| !last.is_end());
                    comments.comment(comment, &text[..span.start], last);
                }
                Lexeme::Token(token) => self.token(token, &mut comments),
            }
        }
        self.text_is_missing |= !conditions.finish(self.errors) || self.errors.is_full();
        self.includes.open.pop();
    }

    fn token(&mut self, mut token: Token, comments: &mut Comments) {
        let above = comments.take();
        if !above.is_empty() {
            token.notes_mut().above = above;
        }
        self.open_braces =
            (self.open_braces + usize::from(token.is("{"))).saturating_sub(token.is("}").into());
        // A third semicolon in a row means no more than the second. It is dropped, so that a file
        // of semicolons takes little memory.
        if token.is(";")
            && self
                .text
                .tokens
                .last_chunk::<2>()
                .is_some_and(|last| last.iter().all(|last| last.is(";")))
        {
            return;
        }
        self.text.size += 1;
        if self
            .outside
            .iter()
            .any(|outside| outside.primitive.is_some() && token.is(&outside.name.text))
            && self.expects_name()
        {
            return self.text.tokens.push(token);
        }
        self.macros.expand(token, &mut self.text.tokens, self.errors);
    }

    /// Whether a name must come next, as after `struct`. There a word stays as it is even if `-D`
    /// has made it a type such as `hyper`.
    fn expects_name(&self) -> bool {
        const BEFORE_TYPE: [&str; 5] = ["long", "short", "signed", "typedef", "unsigned"];
        self.text.tokens.last().is_some_and(|last| {
            last.is("*") || last.word().is_some_and(|word| !BEFORE_TYPE.contains(&&**word))
        })
    }

    /// Warns that text depends on a name which rpcgen's preprocessor may predefine.
    fn report(&mut self, Name { text, span, .. }: &Name) {
        if !self.settings.format_1 && self.reported.replace(*span) != Some(*span) {
            let message = format!(
                "`{text}` is taken to be undefined, but rpcgen's preprocessor may predefine it"
            );
            self.errors.warning(*span, message).help(format!(
                "if it does, say {}; if not, say {FORMAT_1_OPTION}",
                define_option(text, "1")
            ));
        }
    }

    fn passed_through(&mut self, mut lexer: Lexer, conditions: &Conditions) {
        if !conditions.is_active_in_header() {
            return;
        }
        let first = lexer.next();
        let is_directive = matches!(first, Lexeme::Directive(_));
        let mut tokens = lexer.line();
        if let Lexeme::Token(first) = first {
            tokens.insert(0, first);
        }
        self.text.size += tokens.len();
        // Macros are expanded in the line, but not in the directive's own word or in the name that
        // it defines or tests.
        let kept = if ["if", "elif"].iter().any(|word| tokens[0].is(word)) {
            1
        } else {
            tokens.len().min(2)
        };
        if is_directive || tokens[0].is("typedef") {
            let rest =
                self.macros.expand_quietly(&tokens.split_off(if is_directive { kept } else { 1 }));
            tokens.extend(rest);
        }
        let defined = definition(&tokens[1..]).filter(|_| is_directive && tokens[0].is("define"));
        if let Some((name, body)) = defined {
            self.text.written.push((name, body.to_vec()));
        }
        if conditions.is_active() {
            let position = self.text.tokens.len();
            let doubt = conditions.doubt().cloned();
            self.text.passed.push(PassedLine { position, is_directive, tokens, doubt });
        }
    }

    fn directive(&mut self, hash: Span, line: &[Token], text: &str, conditions: &mut Conditions) {
        let [first, rest @ ..] = line else { return };
        let Some(word) = first.word() else { return };
        let span = hash.to(first.span);
        if let (Some((_, guard @ None)), "ifndef") = (self.includes.open.last_mut(), &**word) {
            *guard = rest[0].word().cloned();
        }
        if conditions.directive(
            word,
            span,
            rest,
            &mut self.macros,
            &system::is_predefined,
            self.errors,
        ) {
            return;
        }
        if let (Some(doubt), "define" | "undef" | "include") = (conditions.doubt(), &**word) {
            self.report(doubt);
        }
        if !conditions.is_active() {
            return;
        }
        let argument = rest[0].span.to(line[line.len().max(3) - 2].span);
        let written = text[argument.start..argument.end].trim();
        match (&**word, definition(rest)) {
            ("define", Some((name, body))) => self.macros.define_by_line(&name, body),
            ("undef", Some((name, _))) => self.macros.undefine(&name),
            ("define" | "undef", None) => {
                _ = self.errors.error(span, format!("`#{word}` needs a name"))
            }
            ("include", _) => self.include_named(written, argument),
            ("error", _) => _ = self.errors.error(span, format!("#error {written}")),
            ("pragma", _) if written == "once" => _ = self.includes.once.insert(span.source),
            ("pragma" | "ident" | "line" | "warning", _) => {}
            _ => _ = self.errors.error(span, format!("unknown directive `#{word}`")),
        }
    }
}

/// The name that starts `line`, and the tokens after it with their `End`.
pub fn definition(line: &[Token]) -> Option<(Name, &[Token])> {
    let (first, body) = line.split_first()?;
    Some((first.name()?, body))
}
