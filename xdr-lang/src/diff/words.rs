//! What a finding calls types, cases and numbers.

use xdr_compiler::model::Primitive;

use super::graph::{Choice, Graph, NodeId, Rule, Structure, Switch};

/// The node `id` in a few words, such as "an array of 3".
pub fn describe(graph: &Graph, id: NodeId) -> String {
    match graph.structure(id) {
        Structure::Fields(fields) => match &fields[..] {
            [] => "void".to_owned(),
            [(name, only)] if name.is_empty() => describe(graph, *only),
            [_] => "a struct of one field".to_owned(),
            _ => format!("{} values in a row", fields.len()),
        },
        Structure::Number(number) => primitive(*number).to_owned(),
        Structure::FixedBytes(len) => format!("`opaque[{len}]`"),
        Structure::Bytes { is_text: true, .. } => "a string".to_owned(),
        Structure::Bytes { is_text: false, .. } => "opaque data".to_owned(),
        Structure::Array { len, .. } => format!("an array of {len}"),
        Structure::Vector { max: u32::MAX, .. } => "an array with no bound".to_owned(),
        Structure::Vector { max, .. } => format!("an array of at most {max}"),
        Structure::Enclosed { .. } => "opaque data that must hold XDR".to_owned(),
        Structure::Dependent { rule, .. } => match rule {
            Rule::Trailing => "a trailing field".to_owned(),
            Rule::When(expression) => format!("a field with `when = {expression}`"),
            Rule::Count(expression) => format!("a field with `count = {expression}`"),
            Rule::Rest => "a field with `rest`".to_owned(),
        },
        Structure::Choice(_) if graph.as_vector(id).is_some() => "optional data".to_owned(),
        Structure::Choice(choice) => match choice.switch {
            Switch::Members(_) => "an enum".to_owned(),
            Switch::Bitmap => "a bitmap".to_owned(),
            Switch::Bool
                if choice.tag.is_none()
                    && choice.all_cases().all(|case| graph.is_void(case.body)) =>
            {
                "`bool`".to_owned()
            }
            _ => "a union".to_owned(),
        },
        Structure::Alias(_) | Structure::Procedure { .. } | Structure::Rivals(_) => {
            "a procedure".to_owned()
        }
    }
}

pub fn primitive(primitive: Primitive) -> &'static str {
    match primitive {
        Primitive::Bool => "`bool`",
        Primitive::I8 => "`signed char`",
        Primitive::U8 => "`unsigned char`",
        // C's plain `char` may have a sign or not, so the model gives it the range of `short`.
        Primitive::I16 => "`short` or `char`",
        Primitive::U16 => "`unsigned short`",
        Primitive::I32 => "`int`",
        Primitive::U32 => "`unsigned int`",
        Primitive::I64 => "`hyper`",
        Primitive::U64 => "`unsigned hyper`",
        Primitive::F32 => "`float`",
        Primitive::F64 => "`double`",
        Primitive::Quadruple => "`quadruple`",
    }
}

/// What one case of `choice` is called.
pub fn noun(choice: &Choice) -> &'static str {
    match choice.switch {
        Switch::Members(_) => "member",
        Switch::Bitmap => "attribute",
        Switch::Rpc(noun) => noun,
        Switch::Integer(_) | Switch::Bool | Switch::Enum(_) => "case",
    }
}

/// The number that `word` means in `choice`.
pub fn number(choice: &Choice, word: u32) -> i64 {
    match choice.switch {
        Switch::Integer(Primitive::U32) | Switch::Members(Primitive::U32) => word.into(),
        Switch::Bitmap | Switch::Rpc(_) => word.into(),
        _ => (word as i32).into(),
    }
}

/// Names the case that `word` selects in `choice`, as the start of a sentence. A word of the
/// default arm is called "The default arm" if the `other` version has none, since the finding is
/// then about all such words.
pub fn title(graph: &Graph, choice: &Choice, word: u32, other: &Choice) -> String {
    if !choice.cases.contains_key(&word) && other.default.is_none() {
        return "The default arm".to_owned();
    }
    let named = graph.members(choice).unwrap_or(&choice.cases);
    match choice.cases.get(&word).or(named.get(&word)).and_then(|case| case.labels.first()) {
        Some(label) => format!("The {} `{label}`", noun(choice)),
        None => format!("The {} {}", noun(choice), number(choice, word)),
    }
}

pub fn bounds(was: u32, is: u32) -> String {
    let bound = |max: u32| if max == u32::MAX { "none".to_owned() } else { max.to_string() };
    format!("The bound was {} and is now {}.", bound(was), bound(is))
}
