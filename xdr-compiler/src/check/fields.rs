//! The options that change a type's fields: `bitmap(type)` and `extern(type.field = Type)`.

use std::collections::HashMap;

use crate::diagnostic::Diagnostics;
use crate::model::{
    Constant, Definition, Field, INNER, Kind, Model, Notation, Number, Origin, Primitive, RustType,
    Shape, Type, TypeId, Value,
};
use crate::nearest;

fn find(model: &Model, name: &str) -> Result<TypeId, String> {
    model.types.iter().position(|definition| definition.name == name).ok_or_else(|| {
        let near = nearest(name, model.types.iter().map(|definition| &*definition.name));
        format!("the specification has no type `{name}`{}", hint(near))
    })
}

fn hint(near: Option<&str>) -> String {
    near.map_or(String::new(), |near| format!("; did you mean `{near}`?"))
}

/// The shape that `shape` comes to once its typedefs are followed, whether they are aliases or
/// newtypes.
fn underlying(model: &Model, shape: Shape) -> Shape {
    match shape {
        Shape::Single(ty) => match model.resolve(ty) {
            Type::Named(id) => match model.types[id].kind {
                Kind::Typedef(inner) => model.declared(inner),
                _ => shape,
            },
            Type::Primitive(_) => shape,
        },
        _ => shape,
    }
}

/// Turns each struct of these `names` into a bitmap. The struct `attrs` gets an optional field `x`
/// for each pair of a type `attrs_x` and a constant `ATTRS_X`, which is the field's bit.
pub fn bitmaps(model: &mut Model, names: &[String], errors: &mut Diagnostics) {
    for name in names {
        if let Err(fault) = bitmap(model, name, errors) {
            errors.error(None, format!("`bitmap` cannot take `{name}`: {fault}"));
        }
    }
}

fn bitmap(model: &mut Model, name: &str, warnings: &mut Diagnostics) -> Result<(), String> {
    let id: TypeId = match model.resolve(Type::Named(find(model, name)?)) {
        Type::Named(id) if model.bitmaps.contains_key(&id) => return Ok(()),
        Type::Named(id) if is_mask_and_values(model, id) => id,
        _ => {
            return Err(
                "it is not a struct of an `unsigned int mask<>` and then `opaque values<>`".into(),
            );
        }
    };
    let constants: HashMap<&str, usize> =
        model.constants.iter().map(|constant| &*constant.name).zip(0..).collect();
    let mut fields: Vec<(Number, Field)> = Vec::new();
    for (ty, Definition { name: type_name, docs, span, .. }) in model.types.iter().enumerate() {
        let Some(field) = type_name.strip_prefix(name).and_then(|rest| rest.strip_prefix('_'))
        else {
            continue;
        };
        let Some(&constant) = constants.get(&*type_name.to_uppercase()) else { continue };
        let value: i128 = match model.constants[constant].value {
            Value::Number(Number { value: value @ 0..=0xffff_ffff, .. }) => value,
            _ => return Err(format!("`{}` is no number of a bit", model.constants[constant].name)),
        };
        let field = Field {
            name: field.to_owned(),
            span: *span,
            docs: docs.clone(),
            shape: Shape::Optional(Type::Named(ty)),
        };
        fields.push((Number { value, notation: Notation::Constant(constant) }, field));
    }
    fields.sort_by_key(|(bit, _)| bit.value);
    if let Some([(_, first), (_, second)]) =
        fields.windows(2).find(|pair| pair[0].0.value == pair[1].0.value)
    {
        return Err(format!(
            "`{name}_{}` and `{name}_{}` have the same bit",
            first.name, second.name
        ));
    } else if fields.is_empty() {
        return Err(format!("no type `{name}_x` has a constant `{}_X`", name.to_uppercase()));
    }
    let (bits, fields): (Vec<Number>, Vec<Field>) = fields.into_iter().unzip();
    report_unpaired(model, name, (&bits, &fields), warnings);
    model.types[id].kind = Kind::Struct(fields);
    model.bitmaps.insert(id, bits);
    Ok(())
}

/// Warns of each constant that looks like a bit of the struct `name`, but has given it no field.
fn report_unpaired(
    model: &Model,
    name: &str,
    (bits, fields): (&[Number], &[Field]),
    warnings: &mut Diagnostics,
) {
    let prefix = format!("{}_", name.to_uppercase());
    for Constant { name: constant, value, .. } in &model.constants {
        let (Some(rest), Value::Number(Number { value: bit @ 0..=0xffff_ffff, .. })) =
            (constant.strip_prefix(&prefix), value)
        else {
            continue;
        };
        if bits.iter().any(|paired| paired.value == *bit) {
            continue;
        }
        let wanted = format!("{name}_{}", rest.to_lowercase());
        let spare = model.types.iter().map(|definition| &*definition.name).filter(|candidate| {
            let field: Option<&str> =
                candidate.strip_prefix(name).and_then(|rest| rest.strip_prefix('_'));
            field.is_some_and(|field| fields.iter().all(|paired| paired.name != field))
        });
        let ty: &str = nearest(&wanted, spare).unwrap_or("TYPE");
        let message = format!(
            "`{constant}` has no type `{wanted}`, so a `{name}` with bit {bit} will not decode"
        );
        warnings.warning(None, message).help(format!(
            "to pair them, add `typedef {ty} {wanted};` to the specification, or to a further file"
        ));
    }
}

fn is_mask_and_values(model: &Model, id: TypeId) -> bool {
    let kind = &model.types[id].kind;
    let shapes: Vec<Shape> =
        kind.shapes().into_iter().map(|shape| underlying(model, shape)).collect();
    matches!((kind, &shapes[..]), (Kind::Struct(_), [Shape::Vector(word, _), Shape::Opaque(_)])
        if model.resolve(*word) == Type::Primitive(Primitive::U32))
}

/// Gives each field that `externs` name as `type.field` the user's type.
pub fn externs(model: &mut Model, externs: &[(String, String)], errors: &mut Diagnostics) {
    for (target, path) in externs {
        let Some((owner, field)) = target.split_once('.') else { continue };
        if let Err(fault) = replace(model, owner, field, path) {
            errors.error(None, format!("no place for the extern type of `{target}`: {fault}"));
        }
    }
}

fn replace(model: &mut Model, owner: &str, name: &str, path: &str) -> Result<(), String> {
    let replacement = Type::Named(model.types.len());
    let id = match model.resolve(Type::Named(find(model, owner)?)) {
        Type::Named(id) => id,
        Type::Primitive(_) => return Err(format!("`{owner}` has no fields; replace all of it")),
    };
    let id = if let Kind::Linked { item, .. } = model.types[id].kind { item } else { id };
    let is_bitmap = model.bitmaps.contains_key(&id);
    let mut places: Vec<(&str, &mut Shape)> = match &mut model.types[id].kind {
        Kind::Struct(fields) => {
            fields.iter_mut().map(|field| (&*field.name, &mut field.shape)).collect()
        }
        Kind::Union(union) => {
            union.arms.iter_mut().map(|arm| (&*arm.field.name, &mut arm.field.shape)).collect()
        }
        Kind::Typedef(shape) => vec![(INNER, shape)],
        _ => Vec::new(),
    };
    places.retain(|(_, shape)| !matches!(shape, Shape::Void));
    let Some(index) = places.iter().position(|(field, _)| *field == name) else {
        let near = nearest(name, places.iter().map(|(field, _)| *field));
        return Err(format!(
            "`{owner}` has no field or arm `{name}` that can take one{}",
            hint(near)
        ));
    };
    // A bitmap's field keeps its `Option`, because the mask fills that in. Only what it holds is
    // replaced.
    let new = if is_bitmap { Shape::Optional(replacement) } else { Shape::Single(replacement) };
    let old: Shape = match std::mem::replace(places[index].1, new) {
        Shape::Optional(ty) if is_bitmap => Shape::Single(ty),
        old => old,
    };
    if old.target().is_some_and(|id| model.replaced.contains_key(&id)) {
        return Err("it is given twice".into());
    }
    if model.types[id].origin.import.is_none() {
        model.originals.insert(model.types.len(), old);
    }
    // The field keeps the bound of its old declaration. `max` looks into an `Option` and `list`
    // does not, so optional data lends its bound unless it holds a list.
    let old: Shape = match underlying(model, old) {
        Shape::Optional(ty) => Some(underlying(model, Shape::Single(ty)))
            .filter(|inner| !matches!(inner, Shape::List(_)))
            .unwrap_or(old),
        other => other,
    };
    model.replaced.insert(model.types.len(), old);
    model.types.push(Definition {
        name: format!("{owner}.{name}"),
        span: None,
        anonymous: true,
        docs: Vec::new(),
        kind: Kind::Extern(RustType::new(path)),
        origin: Origin::default(),
    });
    Ok(())
}
