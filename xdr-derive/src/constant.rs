//! The constant expressions of `max` and `discriminant`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::{Expr, Lit, UnOp};

use crate::tokens::{mentions, names_parameter};

#[derive(Clone)]
pub struct Constant(pub Expr);

impl Parse for Constant {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let constant = Self(input.parse()?);
        match bare(&constant.0) {
            Expr::Lit(lit) if !matches!(lit.lit, Lit::Int(_) | Lit::Bool(_) | Lit::Byte(_)) => {
                Err(syn::Error::new_spanned(lit, "not an integer"))
            }
            _ => Ok(constant),
        }
    }
}

impl ToTokens for Constant {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.to_tokens(tokens);
    }
}

fn bare(mut expr: &Expr) -> &Expr {
    loop {
        match expr {
            Expr::Group(group) => expr = &group.expr,
            Expr::Paren(paren) => expr = &paren.expr,
            _ => return expr,
        }
    }
}

fn literal(expr: &Expr) -> Option<i128> {
    match bare(expr) {
        Expr::Lit(syn::ExprLit { lit: Lit::Int(int), .. }) => int.base10_parse().ok(),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => literal(&unary.expr).map(|n| -n),
        _ => None,
    }
}

/// Whether `expr` is arithmetic on literals that have no type of their own.
fn untyped(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Lit(syn::ExprLit { lit: Lit::Int(int), .. }) => int.suffix().is_empty(),
        Expr::Unary(unary) => untyped(&unary.expr),
        Expr::Binary(binary) => match binary.op {
            syn::BinOp::Shl(_) | syn::BinOp::Shr(_) => untyped(&binary.left),
            _ => untyped(&binary.left) && untyped(&binary.right),
        },
        _ => false,
    }
}

impl Constant {
    /// The value, if it is an integer literal.
    pub fn literal(&self) -> Option<i128> {
        literal(&self.0)
    }

    pub fn is_bool(&self) -> bool {
        matches!(bare(&self.0), Expr::Lit(syn::ExprLit { lit: Lit::Bool(_), .. }))
    }

    /// Whether the value can only be an integer, rather than a variant, newtype or `bool`.
    pub fn is_arithmetic(&self) -> bool {
        matches!(bare(&self.0), Expr::Binary(_) | Expr::Unary(_) | Expr::Cast(_) | Expr::Lit(_))
            && !self.is_bool()
    }

    /// Whether the value may differ between instances of a type with these `generics`.
    pub fn depends_on(&self, generics: &syn::Generics) -> bool {
        !generics.params.is_empty()
            && mentions(self, &|ident| ident == "Self" || names_parameter(ident, generics))
    }

    /// The expression as an operand, without parentheses of the user's that a lint would flag.
    pub fn operand(&self) -> TokenStream {
        let expr = bare(&self.0);
        quote!((#expr))
    }

    /// The integer value as an `i128`. Bare literals are wide too, so `1 << 31` is positive.
    pub fn wide(&self) -> TokenStream {
        let operand = self.operand();
        if untyped(&self.0) { quote!(__p::wide #operand) } else { quote!((#operand as __p::i128)) }
    }
}
