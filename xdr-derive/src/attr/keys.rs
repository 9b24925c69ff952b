//! The table of attributes: their names, places and forms.

/// What an attribute is written on.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Struct,
    Enum,
    Variant,
    Field,
    Parameter,
}

pub struct Key {
    pub name: &'static str,
    pub places: &'static [Place],
    /// What to tell someone who has put it elsewhere.
    pub home: &'static str,
    /// What to tell someone whose value is wrong.
    pub form: &'static str,
}

/// What `include_xdr!` puts on a type that it has checked itself, and that holds no chain. Leaving
/// out what that makes needless shortens the build.
pub const GENERATED: &str = "__generated";

const TYPE: &[Place] = &[Place::Struct, Place::Enum];

const fn on_type(name: &'static str, form: &'static str) -> Key {
    Key { name, places: TYPE, home: "the struct or enum itself", form }
}

const fn on_enum(name: &'static str, form: &'static str) -> Key {
    Key { name, places: &[Place::Enum], home: "an enum, above the `enum` keyword", form }
}

const fn on_variant(name: &'static str, form: &'static str) -> Key {
    Key { name, places: &[Place::Variant], home: "a variant of an enum", form }
}

const fn on_field(name: &'static str, form: &'static str) -> Key {
    Key {
        name,
        places: &[Place::Field],
        home: "a field, which in a tuple is inside the parentheses",
        form,
    }
}

pub const KEYS: &[Key] = &[
    on_type("crate", "a path, as in `crate = my_crate::xdr`"),
    on_type(
        "bound",
        "bounds in quotes, as in `bound = \"T: Copy\"` or `bound(encode = \"...\", decode = \"...\")`",
    ),
    on_type("view", "a name for the type of its view, as in `view = EntryRef`"),
    on_type("try_from", "a type, as in `try_from = u64`"),
    on_type("into", "a type, as in `into = u64`"),
    Key {
        name: "validate",
        places: &[Place::Struct, Place::Enum, Place::Field],
        home: "a field, or the struct or enum itself",
        form: "the path of a function, as in `validate = is_sorted`",
    },
    on_type("owned", "no value"),
    Key {
        name: "bitmap",
        places: &[Place::Struct],
        home: "a struct, above the `struct` keyword",
        form: "no value",
    },
    on_type(GENERATED, "no value"),
    on_enum("switch", "a type, as in `switch = u32`"),
    on_enum("partial", "no value"),
    on_variant(
        "discriminant",
        "a constant or a list of them, as in `discriminant = 2` or `discriminant = [Kind::A, Kind::B]`",
    ),
    on_variant("default", "no value"),
    on_variant("name", "a name of letters, digits and `_` in quotes, as in `name = \"NFS3_OK\"`"),
    on_field("max", "a constant integer, as in `max = 255`"),
    on_field("list", "no value"),
    on_field("with", "the path of a module, as in `with = unix_time`"),
    on_field("wire", "a type, as in `wire = u64`"),
    on_field("skip", "no value"),
    on_field("opaque", "no value"),
    on_field("extensible", "no value"),
    on_field("trailing", "no value"),
    on_field("bit", "a constant integer, as in `bit = 33`"),
];

/// Pairs that cannot stand together, and why.
pub const CONFLICTS: &[(&str, &str, &str)] = &[
    ("skip", "max", "a skipped field is not on the wire"),
    ("skip", "list", "a skipped field is not on the wire"),
    ("skip", "with", "a skipped field is not on the wire"),
    ("skip", "opaque", "a skipped field is not on the wire"),
    ("skip", "trailing", "a skipped field is not on the wire"),
    ("skip", "validate", "a skipped field is not on the wire"),
    ("skip", "bit", "a skipped field is not on the wire"),
    ("trailing", "bit", "the bitmap alone says whether the field is there"),
    ("with", "list", "the module alone decides the field's form"),
    ("default", "discriminant", "the default arm takes the values that no arm names"),
];

/// What people who know other libraries, or the XDR language, may write.
const SYNONYMS: &[(&str, &str)] = &[
    ("case", "discriminant"),
    ("tag", "discriminant"),
    ("value", "discriminant"),
    ("other", "default"),
    ("from", "try_from"),
    ("check", "validate"),
    ("limit", "max"),
    ("size", "max"),
];

/// What people write who want an array's length to come from another field.
pub const COUNTS: [&str; 3] = ["count", "len", "length"];

/// The attribute that `unknown` was probably meant to be.
pub fn nearest(unknown: &str) -> Option<&'static str> {
    let unknown = unknown.to_lowercase();
    let synonym = SYNONYMS.iter().find(|(word, _)| *word == unknown).map(|(_, name)| *name);
    synonym.or_else(|| {
        KEYS.iter()
            .map(|key| (edit_distance(&unknown, key.name), key.name))
            .filter(|&(distance, name)| {
                distance <= 2.min(name.len().div_ceil(2))
                    || unknown.starts_with(name)
                    || (unknown.len() > 2 && name.starts_with(&unknown))
            })
            .min()
            .map(|(_, name)| name)
    })
}

fn edit_distance(a: &str, b: &str) -> usize {
    let mut row: Vec<usize> = (0..=b.len()).collect();
    for (i, x) in a.bytes().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], i + 1);
        for (j, y) in b.bytes().enumerate() {
            let best = (diagonal + usize::from(x != y)).min(row[j].min(row[j + 1]) + 1);
            diagonal = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row[b.len()]
}
