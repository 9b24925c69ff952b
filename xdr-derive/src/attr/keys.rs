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

/// What follows the name of an attribute on a field.
#[derive(Clone, Copy, PartialEq)]
pub enum Takes {
    Nothing,
    Integer,
    Expression,
    Path,
    Type,
}

pub struct Key {
    pub name: &'static str,
    pub places: &'static [Place],
    /// What to tell someone who has put it elsewhere.
    pub home: &'static str,
    /// What to tell someone whose value is wrong.
    pub usage: &'static str,
    pub takes: Takes,
    /// Whether it makes a field an `Option` without a flag, whose other attributes apply to what it holds.
    pub is_optional: bool,
}

/// What `include_xdr!` puts on a type that it has checked itself, and that holds no chain. It may add
/// what it knows of the type. Leaving out what all that makes needless shortens the build.
pub const GENERATED: &str = "__generated";

const fn key(
    name: &'static str,
    places: &'static [Place],
    home: &'static str,
    usage: &'static str,
) -> Key {
    Key { name, places, home, usage, takes: Takes::Nothing, is_optional: false }
}

const fn on_type(name: &'static str, usage: &'static str) -> Key {
    key(name, &[Place::Struct, Place::Enum], "the struct or enum itself", usage)
}

const fn on_enum(name: &'static str, usage: &'static str) -> Key {
    key(name, &[Place::Enum], "an enum, above the `enum` keyword", usage)
}

const fn on_variant(name: &'static str, usage: &'static str) -> Key {
    key(name, &[Place::Variant], "a variant of an enum", usage)
}

const fn on_field(name: &'static str, takes: Takes, usage: &'static str) -> Key {
    Key {
        takes,
        ..key(name, &[Place::Field], "a field, which in a tuple is inside the parentheses", usage)
    }
}

/// Those of a field are in the order in which they wrap its type, from the inside out.
pub const KEYS: &[Key] = &[
    on_type("crate", "a path, as in `crate = my_crate::xdr`"),
    on_type(
        "bound",
        "bounds in quotes, as in `bound = \"T: Copy\"` or `bound(encode = \"...\", decode = \"...\")`",
    ),
    on_type("view", "a name for the type of its view, as in `view = EntryRef`"),
    on_type("try_from", "a type, as in `try_from = u64`"),
    on_type("into", "a type, as in `into = u64`"),
    on_type("owned", "no value"),
    key("bitmap", &[Place::Struct], "a struct, above the `struct` keyword", "no value"),
    on_type(GENERATED, "what `include_xdr!` writes"),
    on_enum("switch", "a type, as in `switch = u32`"),
    on_enum("partial", "no value"),
    on_variant(
        "discriminant",
        "a constant or a list of them, as in `discriminant = 2` or `discriminant = [Kind::A, Kind::B]`",
    ),
    on_variant("default", "no value"),
    on_variant("name", "a name of letters, digits and `_` in quotes, as in `name = \"NFS3_OK\"`"),
    on_field("max", Takes::Integer, "a constant integer, as in `max = 255`"),
    on_field("list", Takes::Nothing, "no value"),
    on_field(
        "count",
        Takes::Expression,
        "an expression, as in `count = atoms * 3`; move an `if`, a `match`, a closure, a range or an array to a function",
    ),
    on_field("rest", Takes::Nothing, "no value"),
    on_field("with", Takes::Path, "the path of a module, as in `with = unix_time`"),
    on_field("wire", Takes::Type, "a type, as in `wire = u64`"),
    on_field("skip", Takes::Nothing, "no value"),
    on_field("opaque", Takes::Nothing, "no value"),
    on_field("extensible", Takes::Nothing, "no value"),
    Key { is_optional: true, ..on_field("trailing", Takes::Nothing, "no value") },
    Key {
        is_optional: true,
        ..on_field(
            "when",
            Takes::Expression,
            "an expression, as in `when = size != 0`; move an `if`, a `match`, a closure, a range or an array to a function",
        )
    },
    Key {
        is_optional: true,
        ..on_field("bit", Takes::Integer, "a constant integer, as in `bit = 33`")
    },
    Key {
        places: &[Place::Struct, Place::Enum, Place::Field],
        home: "a field, or the struct or enum itself",
        ..on_field("validate", Takes::Path, "the path of a function, as in `validate = is_sorted`")
    },
];

/// Attributes that only add to another, that other, and what they do.
pub const NEEDS: &[(&str, &str, &str)] = &[
    ("wire", "with", "says what a `with` module writes"),
    ("extensible", "opaque", "passes over the rest of opaque data"),
];

/// Pairs that cannot stand together, and why. `*` is any other.
pub const CONFLICTS: &[(&str, &str, &str)] = &[
    ("skip", "*", "a skipped field is not on the wire"),
    ("trailing", "bit", "the bitmap alone says whether the field is there"),
    ("when", "bit", "the bitmap alone says whether the field is there"),
    ("when", "trailing", "only one of them can say whether the field is there"),
    ("with", "list", "the module alone decides the field's form"),
    ("with", "count", "the module alone decides the field's form"),
    ("with", "rest", "the module alone decides the field's form"),
    ("count", "list", "only one of them can say where the elements end"),
    ("count", "rest", "only one of them can say where the elements end"),
    ("rest", "list", "only one of them can say where the elements end"),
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
    ("len", "count"),
    ("length", "count"),
    ("if", "when"),
    ("cond", "when"),
    ("until_eof", "rest"),
];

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
