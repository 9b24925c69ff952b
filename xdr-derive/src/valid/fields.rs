//! The mistakes in how the fields of one struct or variant go together.

use syn::Ident;

use crate::attr::{FieldAttr, Key, Value};
use crate::errors::Errors;
use crate::model::Field;
use crate::tokens::{argument_of, unraw};

/// `is_bitmap` is unknown if the type's own attributes have mistakes.
pub fn check_fields(fields: &mut [Field], is_bitmap: Option<bool>, errors: &mut Errors) {
    if let Some(is_bitmap) = is_bitmap {
        check_bits(fields, is_bitmap, errors);
    }
    check_optional(fields, errors);
    check_trailing(fields, errors);
    check_rest(fields, errors);
    resolve_expressions(fields, errors);
}

fn check_bits(fields: &mut [Field], is_bitmap: bool, errors: &mut Errors) {
    for field in fields.iter_mut().filter(|field| field.sound && field.on_wire()) {
        match (field.bit(), is_bitmap) {
            (None, false) => continue,
            (Some(bit), false) => {
                return errors.at(bit, "`bit` numbers a field of a bitmap struct; put `#[xdr(bitmap)]` on the struct, or remove it");
            }
            (None, true) => errors.at(&field.input.ty, "every field of a bitmap struct needs its number; add `#[xdr(bit = ...)]`, or `#[xdr(skip)]`"),
            (Some(_), true) if argument_of("Option", &field.input.ty).is_some() => continue,
            (Some(_), true) => errors.at(&field.input.ty, "a field of a bitmap struct may be absent, so its type must be written `Option<T>`"),
        }
        field.sound = false;
    }
}

fn check_optional(fields: &mut [Field], errors: &mut Errors) {
    for field in fields.iter_mut().filter(|field| field.sound) {
        let optional = field.attrs.iter().find(|attr| attr.key.is_optional());
        if let (Some(FieldAttr { name, .. }), None) =
            (optional, argument_of("Option", &field.input.ty))
        {
            errors.at(
                &field.input.ty,
                format!("a `{name}` field may be absent, so its type must be written `Option<T>`"),
            );
            field.sound = false;
        }
    }
}

fn check_trailing(fields: &[Field], errors: &mut Errors) {
    let mut first: Option<Ident> = None;
    for field in fields.iter().filter(|field| field.sound && field.on_wire()) {
        match (field.attr(Key::Trailing), &first) {
            (Some(attribute), None) => first = Some(attribute.name.clone()),
            (None, Some(first)) => {
                let next = &field.path;
                return errors.at(first, format!("a `trailing` field is absent where the data ends, but `{next}` follows it; make that `trailing` too, or move it up"));
            }
            _ => {}
        }
    }
}

fn check_rest(fields: &[Field], errors: &mut Errors) {
    let mut sent = fields.iter().filter(|field| field.on_wire()).peekable();
    while let Some(field) = sent.next() {
        let Some(rest) = field.attr(Key::Rest).filter(|_| field.sound && !field.has(Key::Opaque))
        else {
            continue;
        };
        if field.has(Key::Bit) {
            errors.at(&rest.name, "a `rest` field takes all that is left, so it would take the values of higher bits; add `opaque`, or remove `rest`");
        } else if let Some(Field { path, .. }) = sent.peek() {
            errors.at(&rest.name, format!("a `rest` field takes all that is left, but `{path}` follows it; make it the last field, or give it a `count`"));
        }
    }
}

fn resolve_expressions(fields: &mut [Field], errors: &mut Errors) {
    for index in 0..fields.len() {
        let mut attrs: Vec<FieldAttr> = std::mem::take(&mut fields[index].attrs);
        let is_bit = attrs.iter().any(|attr| attr.key == Key::Bit);
        for attr in &mut attrs {
            let (Value::Count(expression) | Value::When(expression)) = &mut attr.value else {
                continue;
            };
            if let Err(error) =
                expression.resolve(&|name| look_up(name, fields, index, is_bit), errors)
            {
                errors.push(error);
                // Its other expression probably has the same mistake.
                break;
            }
        }
        fields[index].attrs = attrs;
        Vec::from_iter(fields[index].named())
            .into_iter()
            .for_each(|named| fields[named].is_named = true);
    }
}

/// Which of `fields` a `name` is, in an expression of number `position`. Other names in lower case are refused
/// here, since the compiler's advice about them would be wrong.
fn look_up(
    name: &Ident,
    fields: &[Field],
    position: usize,
    is_bit: bool,
) -> Result<Option<usize>, String> {
    let name = unraw(name);
    let user = fields[position].accessor();
    match fields.iter().position(|field| unraw(&field.accessor()) == name) {
        Some(_) if is_bit => Err(format!(
            "the fields of a bitmap struct travel in the order of their bits, so one cannot depend on `{name}`; put both in a struct of their own"
        )),
        Some(index) if index == position => {
            Err(format!("`{name}` cannot depend on itself; name a field before it"))
        }
        Some(index) if index > position => Err(format!(
            "`{name}` comes after `{user}`, so it has not been read yet; move it before `{user}`"
        )),
        Some(index) if !fields[index].on_wire() => Err(format!(
            "`{name}` is skipped, so a reader cannot know it; remove its `skip`, or name another field"
        )),
        Some(index) => Ok(Some(index)),
        None if name == "self" => {
            Err("the value does not exist yet while it is read; name the field without `self.`"
                .to_owned())
        }
        None if name.trim_start_matches('_').starts_with(char::is_uppercase) => Ok(None),
        None => {
            let earlier = fields[..position].iter().filter(|field| field.on_wire());
            let earlier: Vec<String> =
                earlier.map(|field| format!("`{}`", field.accessor())).collect();
            let advice = match &earlier[..] {
                [] => format!("add it before `{user}`"),
                names => format!("here you can use {}", names.join(", ")),
            };
            Err(format!(
                "there is no field `{name}`; {advice}, or write `self::{name}` for an item of the module"
            ))
        }
    }
}
