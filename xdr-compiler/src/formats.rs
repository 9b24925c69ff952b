//! Where format 1 reads other bytes from a specification than format 2 does.

use std::collections::HashMap;

use crate::diagnostic::FORMAT_1_OPTION;
use crate::model::{Kind, Model, Number, Shape, Type, Value};

/// How many names the warning gives.
const MAX_NAMED: usize = 5;

/// Compares the models that the two formats make of one specification. Returns a warning if a type
/// or a constant that both have differs on the wire.
pub fn difference(earlier: &Model, present: &Model) -> Option<String> {
    let before: HashMap<(bool, &str), String> = forms(earlier).collect();
    let changed: Vec<String> = forms(present)
        .filter(|(key, form)| before.get(key).is_some_and(|other| other != form))
        .map(|((_, name), _)| format!("`{}`", name.escape_debug()))
        .collect();
    let more = match changed.len().checked_sub(MAX_NAMED) {
        Some(count @ 1..) => format!(" and {count} more"),
        _ => String::new(),
    };
    (!changed.is_empty()).then(|| {
        format!(
            "format 1 reads {}{more} differently from rpcgen. A new project chooses `format = 2`, \
             or `--format 2` in the command, which gives the same bytes as rpcgen. To read data that \
             was written in format 1, choose {FORMAT_1_OPTION}",
            changed[..changed.len().min(MAX_NAMED)].join(", ")
        )
    })
}

/// Describes each type and each constant by what decides its bytes. The key is whether it is a
/// type, and its name.
fn forms(model: &Model) -> impl Iterator<Item = ((bool, &str), String)> {
    let types = model
        .types
        .iter()
        .map(|definition| ((true, &*definition.name), kind(model, &definition.kind)));
    types.chain(model.constants.iter().filter_map(|constant| match constant.value {
        Value::Number(Number { value, .. }) => {
            // A small negative number is the same word as a large unsigned one.
            let bits: i128 = i32::try_from(value).map_or(value, |word| (word as u32).into());
            Some(((false, &*constant.name), bits.to_string()))
        }
        Value::Text(_) => None,
    }))
}

fn kind(model: &Model, kind: &Kind) -> String {
    let words: Vec<Vec<u32>> = match kind {
        Kind::Enum(members) => {
            vec![members.iter().map(|member| member.number.value as u32).collect()]
        }
        Kind::Union(union) => {
            let cases =
                union.arms.iter().map(|arm| arm.cases.iter().map(|case| case.0.value as u32));
            cases.map(Vec::from_iter).collect()
        }
        _ => Vec::new(),
    };
    let shapes: Vec<String> = kind.shapes().into_iter().map(|part| shape(model, part)).collect();
    format!("{shapes:?}{words:?}")
}

fn shape(model: &Model, shape: Shape) -> String {
    let is_array = matches!(shape, Shape::Array(..) | Shape::Vector(..));
    let element: &str = match shape.element().map(|ty| model.resolve(ty)) {
        None => "",
        Some(Type::Named(id))
            if is_array && model.format_1 && model.types[id].kind.is_extern_byte() =>
        {
            ""
        }
        Some(Type::Named(id)) => &model.types[id].name,
        Some(Type::Primitive(primitive)) => &primitive.encoded_len().to_string(),
    };
    format!("{element} {:?}", shape.form())
}
