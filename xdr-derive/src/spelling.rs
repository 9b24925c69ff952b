//! The user's expressions and paths as text for a snapshot.
//!
//! Users commit that text, so it may depend neither on their spaces nor on how the compiler prints tokens.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};
use quote::ToTokens;

use crate::model::Field;

pub fn spell(tokens: impl ToTokens) -> String {
    spell_with(tokens.into_token_stream(), &Ident::to_string)
}

/// The expression of one of `fields`.
///
/// A snapshot has neither skipped fields nor the one that holds a discriminant. So that a name in it always means
/// the same bytes, the latter is called `discriminant`, and a tuple's fields are numbered as the snapshot has them.
pub fn spell_expression(expression: impl ToTokens, fields: &[Field]) -> String {
    let name = |ident: &Ident| {
        let Some(index) = fields.iter().position(|field| field.accessor() == *ident) else {
            return ident.to_string();
        };
        let before = fields[..index].iter().filter(|field| field.on_wire() && !field.holds_case);
        match &fields[index] {
            field if field.holds_case => "<discriminant>".to_owned(),
            field if field.input.ident.is_none() => format!("field{}", before.count()),
            _ => ident.to_string(),
        }
    };
    spell_with(expression.into_token_stream(), &name)
}

/// `name` spells each identifier that stands alone, rather than after `.` or `::`.
fn spell_with(tokens: TokenStream, name: &dyn Fn(&Ident) -> String) -> String {
    let mut text = String::new();
    let mut is_joined = true;
    for token in tokens {
        let is_part = text.ends_with('.') || text.ends_with("::");
        let follows_value =
            text.ends_with(|last: char| last.is_alphanumeric() || "_)]".contains(last));
        let (piece, clings) = match &token {
            TokenTree::Ident(ident) if !is_part => (name(ident), false),
            TokenTree::Group(group) => {
                let inner = spell_with(group.stream(), name);
                match group.delimiter() {
                    // These come from `macro_rules!`, and matter only around several tokens.
                    Delimiter::None if group.stream().into_iter().count() == 1 => (inner, false),
                    Delimiter::None => (format!("({inner})"), false),
                    Delimiter::Parenthesis => (format!("({inner})"), follows_value),
                    Delimiter::Bracket => (format!("[{inner}]"), follows_value),
                    Delimiter::Brace => (format!("{{ {inner} }}"), false),
                }
            }
            TokenTree::Punct(punct) => (punct.to_string(), ".,:;".contains(punct.as_char())),
            other => (other.to_string(), false),
        };
        text.extend((!is_joined && !is_part && !clings).then_some(' '));
        text += &piece;
        is_joined = matches!(&token, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint || punct.as_char() == '!');
    }
    text
}
