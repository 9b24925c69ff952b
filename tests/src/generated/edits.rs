//! Two versions of a family, and what a comparison of their snapshots must say.

use xdr_core::{Error, XdrDecode, XdrEncode};

use super::calls::ROOMY;
use super::model::{SEQUENCES, STRINGS, Wish, is_inline};
use super::{Arm, Family, Field, Fields, Form, Kind, ROOT, Selection, Switch, Type};
use crate::Random;

/// Rows of the model's tables.
const U32: Type = Type::Scalar(0);
const U16: usize = 2;
const NON_ZERO: usize = 12;
const STRING: usize = 5;
const XDR_STRING: usize = 9;

/// Where an edit is made. Its function returns `None` if that place does not allow it.
#[derive(Clone, Copy)]
enum Edit {
    Type(fn(&mut Type) -> Option<()>),
    Field(fn(&mut Field) -> Option<()>),
    /// The fields of a struct or variant, and whether the last of them is the last on the wire.
    Fields(fn(&mut Fields, bool) -> Option<()>),
    Arms(fn(Switch, &mut Vec<Arm>) -> Option<()>),
}

/// Each kind of edit, with the worst verdicts that it may get. "same" means the same snapshot. The first
/// [`HARMLESS`] keep all old bytes valid wherever the data allows.
const EDITS: [(&str, &[&str], Edit); 23] = [
    (
        "another container",
        &["same"],
        Edit::Type(|ty| match ty {
            Type::String(row @ 0) => set(row, 1),
            Type::Sequence(row @ 2, _) => set(row, 0),
            _ => None,
        }),
    ),
    (
        "a skipped field",
        &["same"],
        Edit::Fields(|fields, _| {
            fields.all.first()?;
            fields.all.insert(0, Field { form: Form::Skip, ..Field::bare("cache".into(), U32) });
            Some(())
        }),
    ),
    (
        "a renamed field",
        &["renamed"],
        Edit::Fields(|fields, _| {
            let are_named = fields.are_named;
            set(
                &mut fields.all.iter_mut().find(|field| are_named && is_plain(field))?.name,
                "renamed".into(),
            )
        }),
    ),
    ("zero allowed", &["wider"], Edit::Type(|ty| scalar(ty, NON_ZERO, U16))),
    ("any bytes allowed", &["wider"], Edit::Type(|ty| string(ty, STRING, XDR_STRING))),
    (
        "no bound",
        &["wider"],
        Edit::Field(|field| {
            (field.form == Form::Max && is_on_heap(field)).then(|| field.form = Form::Bare)
        }),
    ),
    (
        "extensible",
        &["wider"],
        Edit::Field(|field| {
            set(field.opaque.as_mut().filter(|is_extensible| !**is_extensible)?, true)
        }),
    ),
    (
        "a new variant",
        &["wider"],
        Edit::Arms(|switch, arms| {
            let is_closed = arms.iter().all(|arm| arm.selection != Selection::Default);
            let is_allowed = is_closed && matches!(switch, Switch::Implicit | Switch::Integer(_));
            add_arm(arms, is_allowed.then_some(arms.len())?)
        }),
    ),
    (
        "a new bit",
        &["wider"],
        Edit::Fields(|fields, _| {
            fields
                .is_bitmap()
                .then(|| fields.all.push(Field { bit: Some(7), ..Field::bare("more".into(), U32) }))
        }),
    ),
    (
        "now trailing",
        &["wider"],
        Edit::Fields(|fields, is_open| {
            set(
                &mut fields
                    .all
                    .last_mut()
                    .filter(|field| is_open && is_plain(field) && !field.may_be_absent())?
                    .is_trailing,
                true,
            )
        }),
    ),
    (
        "a new trailing field",
        &["wider", "changed"],
        Edit::Fields(|fields, is_open| {
            let is_last = fields.all.last().is_some_and(|field| field.form == Form::Rest);
            (is_open && !is_last).then(|| {
                fields.all.push(Field { is_trailing: true, ..Field::bare("more".into(), U32) })
            })
        }),
    ),
    (
        "a check",
        &["doubt"],
        Edit::Field(|field| {
            (field.form != Form::Skip && !field.is_validated).then(|| field.is_validated = true)
        }),
    ),
    ("zero refused", &["narrower"], Edit::Type(|ty| scalar(ty, U16, NON_ZERO))),
    ("only UTF-8", &["narrower"], Edit::Type(|ty| string(ty, XDR_STRING, STRING))),
    (
        "a smaller bound",
        &["narrower"],
        Edit::Field(|field| {
            let has_bound = matches!(field.form, Form::Max | Form::List | Form::Count | Form::Rest);
            has_bound.then(|| field.is_tight = true)
        }),
    ),
    (
        "not extensible",
        &["narrower"],
        Edit::Field(|field| {
            set(field.opaque.as_mut().filter(|is_extensible| **is_extensible)?, false)
        }),
    ),
    (
        "now required",
        &["narrower"],
        Edit::Fields(|fields, _| {
            set(
                &mut fields
                    .all
                    .iter_mut()
                    .find(|field| field.is_trailing)
                    .filter(|field| is_plain(field))?
                    .is_trailing,
                false,
            )
        }),
    ),
    (
        "a variant is gone",
        &["narrower"],
        Edit::Arms(|_, arms| {
            let last = arms.last().filter(|arm| arms.len() > 2 && arm.name != "Spare")?;
            last.fields.all.iter().all(is_plain).then(|| drop(arms.pop()))
        }),
    ),
    ("a wider number", &["changed"], Edit::Type(|ty| scalar(ty, 0, 3))),
    (
        "an inserted variant",
        &["changed"],
        Edit::Arms(|switch, arms| add_arm(arms, (switch == Switch::Implicit).then_some(0)?)),
    ),
    ("another bit", &["changed"], Edit::Field(|field| set(field.bit.as_mut()?, 9))),
    (
        "another expression",
        &["changed"],
        Edit::Field(|field| field.is_driven().then(|| field.is_restated = true)),
    ),
    (
        "a new field",
        &["changed"],
        Edit::Fields(|fields, _| {
            let is_allowed = !fields.is_bitmap() && !fields.all.is_empty();
            is_allowed.then(|| fields.all.insert(0, Field::bare("first".into(), U32)))
        }),
    ),
];
const HARMLESS: usize = 11;

fn set<T>(place: &mut T, value: T) -> Option<()> {
    *place = value;
    Some(())
}

fn scalar(ty: &mut Type, from: usize, to: usize) -> Option<()> {
    matches!(ty, Type::Scalar(row) if *row == from).then(|| *ty = Type::Scalar(to))
}

fn string(ty: &mut Type, from: usize, to: usize) -> Option<()> {
    matches!(ty, Type::String(row) if *row == from).then(|| *ty = Type::String(to))
}

/// Puts a new arm at `index`, unless an earlier edit has given it to the same enum.
fn add_arm(arms: &mut Vec<Arm>, index: usize) -> Option<()> {
    let new =
        Arm { name: "New".into(), word: 999, selection: Selection::One, fields: Fields::default() };
    arms.iter().all(|arm| arm.name != new.name).then(|| arms.insert(index, new))
}

/// Whether `field` is a number or a string that always has bytes.
fn is_plain(field: &Field) -> bool {
    matches!(field.form, Form::Bare | Form::Max)
        && !field.is_conditional
        && matches!(field.ty, Type::Scalar(..=NON_ZERO) | Type::String(..14))
}

/// Whether only its `max` bounds `field`.
fn is_on_heap(field: &Field) -> bool {
    match field.ty {
        Type::String(row) => !is_inline(STRINGS[row].0),
        Type::Sequence(row, _) => !is_inline(SEQUENCES[row].0),
        _ => false,
    }
}

/// Makes `edit` at the first place in `ty` that allows it. An empty array has no places.
fn edit_type(ty: &mut Type, edit: fn(&mut Type) -> Option<()>) -> Option<()> {
    edit(ty).or_else(|| match ty {
        Type::Array(inner, 1..=3)
        | Type::Sequence(_, inner)
        | Type::Option(inner)
        | Type::Pointer(_, inner) => edit_type(inner, edit),
        Type::Tuple(parts) => parts.iter_mut().find_map(|part| edit_type(part, edit)),
        _ => None,
    })
}

impl Family {
    /// The definitions that some value of the root has.
    fn on_the_wire(&self) -> Vec<usize> {
        let mut ids = vec![ROOT];
        let mut pending = self.definitions[ROOT].parts();
        while let Some(ty) = pending.pop() {
            match ty {
                Type::Array(_, 0) => {}
                Type::Named(id) if !ids.contains(&id) => {
                    ids.push(id);
                    pending.extend(self.definitions[id].parts());
                }
                _ => pending.extend(ty.parts().into_iter().cloned()),
            }
        }
        ids
    }

    fn edit(&mut self, edit: Edit, random: &mut Random) -> Option<()> {
        let ids = self.on_the_wire();
        let (fields, is_open) =
            match (&mut self.definitions[ids[random.below(ids.len())]].kind, edit) {
                (Kind::Enum { switch, arms }, Edit::Arms(edit)) => return edit(*switch, arms),
                (Kind::Enum { arms, .. }, _) => {
                    let at = random.below(arms.len());
                    (&mut arms[at].fields, true)
                }
                (Kind::Struct { fields, is_chain }, _) => {
                    let is_open = !*is_chain && !fields.is_bitmap();
                    (fields, is_open)
                }
                _ => return None,
            };
        let at = random.below(fields.all.len().max(1));
        match edit {
            Edit::Fields(edit) => edit(fields, is_open),
            Edit::Field(edit) => edit(fields.all.get_mut(at)?),
            Edit::Type(edit) => {
                let field = fields
                    .all
                    .get_mut(at)
                    .filter(|field| !matches!(field.form, Form::Skip | Form::Driver))?;
                edit_type(&mut field.ty, edit)
            }
            Edit::Arms(_) => None,
        }
    }

    /// A module with the function `snapshot`, and if it can decode, the constant `THROUGH`.
    fn module_for(mut self, derives: &'static [&'static str]) -> String {
        self.derives = Some(derives);
        let root = self.spell(&Type::Named(ROOT)).replace("'a", "'static");
        let through = match derives.contains(&"XdrDecode") {
            true => format!("pub const THROUGH: e::Through = e::through::<{root}>;"),
            false => String::new(),
        };
        format!(
            "use xdr_tests::generated::{{calls as c, edits as e}};\n{}{through}
             pub fn snapshot() -> std::string::String {{ xdr_core::spec::snapshot::<{root}>().unwrap() }}",
            self.types()
        )
    }
}

pub struct Versions {
    /// The seed of the old version.
    pub family: u64,
    /// Their modules.
    pub old: String,
    pub new: String,
    pub edits: Vec<&'static str>,
    /// The worst verdicts that are right, if there is only one edit.
    pub verdicts: &'static [&'static str],
    /// Whether a type is named in `try_from`, so that an edit of its arguments is a doubt too.
    pub has_conversion: bool,
}

impl Versions {
    /// How many kinds of edit there are. Of each `4 * KINDS` seeds, three make each kind alone.
    pub const KINDS: u64 = EDITS.len() as u64;

    pub fn new(seed: u64) -> Self {
        let mut random = Random::new(seed);
        let kinds: Vec<usize> = match seed / Self::KINDS % 4 {
            // One of several edits may be a break, which the others must not hide.
            3 => {
                let first = random.below(HARMLESS / 2);
                vec![
                    first,
                    first + 1 + random.below(HARMLESS / 2),
                    HARMLESS - 1 + random.below(2) * random.below(13),
                ]
            }
            _ => vec![(seed % Self::KINDS) as usize],
        };
        loop {
            let family = random.bits() >> 32;
            let mut new = Family::new(family);
            let has = |wanted: fn(&Kind) -> bool| {
                new.definitions.iter().any(|definition| wanted(&definition.kind))
            };
            let has_conversion = has(|kind| matches!(kind, Kind::Converted { .. }));
            // The types by hand have no `XdrSpec`, and a large enum only takes long to build.
            if has(|kind| matches!(kind, Kind::ByHand { .. })) || new.types().len() > 2500 {
                continue;
            }
            let mut distinct = kinds.clone();
            distinct.dedup();
            if distinct
                .iter()
                .all(|&kind| (0..10).any(|_| new.edit(EDITS[kind].2, &mut random).is_some()))
            {
                return Self {
                    family,
                    old: Family::new(family).module_for(&["XdrSpec"]),
                    new: new.module_for(&["XdrEncode", "XdrDecode", "XdrSpec"]),
                    edits: distinct.iter().map(|&kind| EDITS[kind].0).collect(),
                    verdicts: if let [only] = kinds[..] { EDITS[only].1 } else { &[] },
                    has_conversion,
                };
            }
        }
    }
}

pub type Through = fn(&'static [u8]) -> Result<Vec<u8>, Error>;

/// Decodes a `T`, and encodes it again.
pub fn through<T: XdrEncode + XdrDecode<'static>>(bytes: &'static [u8]) -> Result<Vec<u8>, Error> {
    ROOMY.from_xdr::<T>(bytes)?.to_xdr()
}

/// Whether the model's values of this `family` all come `through` the new version unchanged.
pub fn values_pass(family: u64, through: Through) -> bool {
    let family = Family::new(family);
    let values = (0..24).map(|number| family.value(Wish::Sample(number)));
    values
        .filter(|value| !value.is_ambiguous)
        .all(|value| through(value.bytes.clone().leak()).is_ok_and(|bytes| bytes == value.bytes))
}
