//! The expressions of `count` and `when`, which name earlier fields and must neither panic nor wrap.
//!
//! The tokens that are put in have the spans of the user's own. An error within an expression is then
//! the same from each derive, and the compiler prints it once.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{BinOp, Error, Expr, Macro, Token, UnOp};

use crate::errors::Errors;
use crate::tokens::{call_at, mentions};

/// Says which field a name is, if it is one, or else why it cannot stand there.
pub type Lookup<'a> = &'a dyn Fn(&Ident) -> Result<Option<usize>, String>;

pub struct Expression {
    source: Box<Expr>,
    /// What [`resolve`](Self::resolve) has made of it.
    checked: TokenStream,
    /// The indexes of the fields that it names.
    fields: Vec<usize>,
}

/// The local that a derive binds to a reference to field number `index`, if an expression names that.
pub fn earlier(index: usize) -> Ident {
    format_ident!("__earlier{index}")
}

impl Parse for Expression {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        Ok(Self { source: input.parse()?, checked: TokenStream::new(), fields: Vec::new() })
    }
}

impl Expression {
    /// Finds the fields, and replaces the operators.
    pub fn resolve(&mut self, lookup: Lookup, errors: &mut Errors) -> syn::Result<()> {
        let mut rewriter = Rewriter { lookup, errors, fields: Vec::new() };
        self.checked = rewriter.value(&self.source)?;
        self.fields = rewriter.fields;
        Ok(())
    }

    /// What the user has written.
    pub fn source(&self) -> &Expr {
        &self.source
    }

    /// The indexes of the fields that it names.
    pub fn fields(&self) -> impl Iterator<Item = usize> {
        self.fields.iter().copied()
    }

    /// A closure that hands the value to this `function` of `xdr-core`.
    pub fn closure(&self, function: TokenStream) -> TokenStream {
        let call = call_at(&self.source, quote!(__p::expression::#function), self.checked.clone());
        quote!(|| #call)
    }
}

struct Rewriter<'a> {
    lookup: Lookup<'a>,
    errors: &'a mut Errors,
    fields: Vec<usize>,
}

impl Rewriter<'_> {
    fn value(&mut self, expr: &Expr) -> syn::Result<TokenStream> {
        let span = expr.span();
        Ok(match expr {
            Expr::Group(group) => self.value(&group.expr)?,
            Expr::Paren(paren) => self.value(&paren.expr)?,
            Expr::Lit(_) => expr.to_token_stream(),
            Expr::Path(path) => match path.path.get_ident() {
                Some(name) if path.qself.is_none() => self.name(name)?,
                _ => expr.to_token_stream(),
            },
            Expr::Field(field) => {
                let base = self.operand(&field.base)?;
                let member = &field.member;
                quote_spanned!(span=> #base.#member)
            }
            Expr::Call(call) if matches!(*call.func, Expr::Path(_) | Expr::Group(_)) => {
                let function = &call.func;
                let arguments = self.values(&call.args)?;
                quote_spanned!(span=> #function(#arguments))
            }
            Expr::MethodCall(call @ syn::ExprMethodCall { method, turbofish, .. }) => {
                let receiver = self.operand(&call.receiver)?;
                let arguments = self.values(&call.args)?;
                quote_spanned!(span=> #receiver.#method #turbofish(#arguments))
            }
            Expr::Tuple(tuple) => {
                let parts = self.values(&tuple.elems)?;
                quote_spanned!(span=> (#parts))
            }
            Expr::Reference(reference) if reference.mutability.is_none() => {
                let target = self.operand(&reference.expr)?;
                // With the derive's span, clippy does not object to a `&*` that nobody wrote.
                quote!(&#target)
            }
            Expr::Index(index) => {
                let items = self.operand(&index.expr)?;
                let at = self.value(&index.index)?;
                // Without `identity`, clippy would ask the user to write `first()` for `[0]`.
                let found = checked(
                    expr,
                    quote!(element),
                    quote_spanned!(span=> #items.get(__p::identity(#at))),
                );
                quote_spanned!(span=> *#found)
            }
            Expr::Cast(cast) => match literals_alone(expr) {
                Some(written) => written,
                None => self.cast(expr, cast)?,
            },
            Expr::Unary(unary) => match unary.op {
                UnOp::Neg(_) if !is_literal(&unary.expr) => {
                    checked(expr, quote!(Number::neg), self.value(&unary.expr)?)
                }
                operator => operator
                    .into_token_stream()
                    .into_iter()
                    .chain(self.operand(&unary.expr)?)
                    .collect(),
            },
            Expr::Binary(syn::ExprBinary { left, op, right, .. }) => {
                // `1 << 31` names a bit, also of an `i32`.
                if let (BinOp::Shl(_), Some(written)) = (op, literals_alone(expr)) {
                    return Ok(written);
                }
                match function_for(op) {
                    Some(function) => {
                        let left = self.value(left)?;
                        let right = self.value(right)?;
                        checked(expr, function, quote!(#left, #right))
                    }
                    None => {
                        let left = self.operand(left)?;
                        let right = self.operand(right)?;
                        quote!(#left #op #right)
                    }
                }
            }
            Expr::Macro(call)
                if call.mac.path.segments.last().is_some_and(|last| last.ident == "matches") =>
            {
                self.matches(&call.mac)?
            }
            _ => return Err(unsupported(expr)),
        })
    }

    fn operand(&mut self, expr: &Expr) -> syn::Result<TokenStream> {
        let value = self.value(expr)?;
        Ok(quote_spanned!(expr.span()=> (#value)))
    }

    fn values(&mut self, all: &Punctuated<Expr, Token![,]>) -> syn::Result<TokenStream> {
        let values: Vec<TokenStream> =
            all.iter().map(|expr| self.value(expr)).collect::<Result<_, _>>()?;
        Ok(quote!(#(#values,)*))
    }

    fn cast(&mut self, expr: &Expr, cast: &syn::ExprCast) -> syn::Result<TokenStream> {
        let value = self.value(&cast.expr)?;
        let ty = &cast.ty;
        // The closure has the derive's span, which keeps lints away from a cast that nobody wrote.
        let widen = quote!(|__value| __value as __p::i128);
        Ok(checked(expr, quote!(cast::<#ty, _>), quote!(#value, #widen)))
    }

    /// A field as a place, or else a constant.
    fn name(&mut self, name: &Ident) -> syn::Result<TokenStream> {
        match (self.lookup)(name).map_err(|message| Error::new_spanned(name, message))? {
            Some(index) => {
                self.fields.push(index);
                // Through a call, an error about this value does not mention the derive's variable.
                let reference =
                    call_at(name, quote!(__p::identity), earlier(index).into_token_stream());
                Ok(quote_spanned!(name.span()=> *#reference))
            }
            None => Ok(name.to_token_stream()),
        }
    }

    /// `matches!(value, pattern)`. A guard would be an expression that nothing has checked.
    fn matches(&mut self, call: &Macro) -> syn::Result<TokenStream> {
        let (value, pattern): (Expr, TokenStream) = call
            .parse_body_with(|input: ParseStream| Ok((input.parse()?, input.parse()?)))
            .map_err(|_| unsupported(call))?;
        if mentions(&pattern, &|ident| ident == "if") {
            return Err(unsupported(call));
        }
        let name = &call.path;
        let value = self.value(&value)?;
        let is_field = |name: &Ident| matches!((self.lookup)(name), Ok(Some(_)));
        for field in bindings(pattern.clone()).into_iter().filter(is_field) {
            let message = format!(
                "in a pattern, `{field}` matches any value and does not mean the field; \
                 compare with `== {field}`, or write `_` for any value"
            );
            self.errors.warn(field.span(), &message);
        }
        Ok(quote_spanned!(name.span()=> #name!(#value #pattern)))
    }
}

/// The names in `pattern` that stand alone, and so match any value unless they are constants.
fn bindings(pattern: TokenStream) -> Vec<Ident> {
    let tokens: Vec<TokenTree> = pattern.into_iter().collect();
    let mut found = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        match (token, tokens.get(index + 1)) {
            (TokenTree::Group(group), _) => found.extend(bindings(group.stream())),
            (TokenTree::Ident(name), None) => found.push(name.clone()),
            (TokenTree::Ident(name), Some(TokenTree::Punct(next)))
                if matches!(next.as_char(), ',' | '|') =>
            {
                found.push(name.clone());
            }
            _ => {}
        }
    }
    found
}

fn unsupported(tokens: impl ToTokens) -> Error {
    Error::new_spanned(
        tokens,
        "this cannot stand in `count` or `when`; move it to a function, and call that",
    )
}

/// Calls a `function` of `xdr-core` in the place of `expr`, and returns its failure.
fn checked(expr: &Expr, function: TokenStream, arguments: TokenStream) -> TokenStream {
    let call = call_at(expr, quote!(__p::expression::#function), arguments);
    let last = call.clone().into_iter().last().map_or_else(Span::call_site, |token| token.span());
    quote_spanned!(last=> #call?)
}

/// What stands for an operator that could panic or wrap.
fn function_for(operator: &BinOp) -> Option<TokenStream> {
    Some(match operator {
        BinOp::Add(_) => quote!(Number::add),
        BinOp::Sub(_) => quote!(Number::sub),
        BinOp::Mul(_) => quote!(Number::mul),
        BinOp::Div(_) => quote!(Number::div),
        BinOp::Rem(_) => quote!(Number::rem),
        BinOp::Shl(_) => quote!(shl),
        BinOp::Shr(_) => quote!(shr),
        _ => return None,
    })
}

/// Whether `expr` is one literal, perhaps in parentheses or from `macro_rules!`.
fn is_literal(expr: &Expr) -> bool {
    match expr {
        Expr::Group(group) => is_literal(&group.expr),
        Expr::Paren(paren) => is_literal(&paren.expr),
        _ => matches!(expr, Expr::Lit(_)),
    }
}

/// The tokens of `expr`, if it has nothing but literals, operators and casts. No input can make such an
/// expression fail, and the compiler reports it if it overflows.
///
/// Each operand gets parentheses, because the invisible ones of `macro_rules!` are lost in a derive's output.
fn literals_alone(expr: &Expr) -> Option<TokenStream> {
    let span = expr.span();
    match expr {
        Expr::Lit(_) => Some(expr.to_token_stream()),
        Expr::Group(group) => literals_alone(&group.expr),
        Expr::Paren(paren) => literals_alone(&paren.expr),
        Expr::Unary(syn::ExprUnary { op, expr, .. }) => {
            let operand = literals_alone(expr)?;
            Some(quote_spanned!(span=> #op (#operand)))
        }
        Expr::Binary(syn::ExprBinary { left, op, right, .. }) => {
            let left = literals_alone(left)?;
            let right = literals_alone(right)?;
            Some(quote_spanned!(span=> (#left) #op (#right)))
        }
        Expr::Cast(syn::ExprCast { expr, ty, .. }) => {
            let operand = literals_alone(expr)?;
            Some(quote!((#operand) as #ty))
        }
        _ => None,
    }
}
