//! The names of the attributes, where each may stand, and which of them go together.

use proc_macro2::Ident;

/// What an attribute is written on.
#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Struct,
    Enum,
    Variant,
    Field,
    Parameter,
}

/// How one attribute is written.
pub struct Syntax {
    pub name: &'static str,
    pub targets: &'static [Target],
    /// What to tell someone who has put it elsewhere.
    pub home: &'static str,
    /// What to tell someone whose value is wrong.
    pub usage: &'static str,
}

const NO_VALUE: &str = "no value";

const fn on_type(name: &'static str, usage: &'static str) -> Syntax {
    Syntax {
        name,
        targets: &[Target::Struct, Target::Enum],
        home: "the struct or enum itself",
        usage,
    }
}

const fn on_struct(name: &'static str, usage: &'static str) -> Syntax {
    Syntax { name, targets: &[Target::Struct], home: "a struct, above the `struct` keyword", usage }
}

const fn on_enum(name: &'static str, usage: &'static str) -> Syntax {
    Syntax { name, targets: &[Target::Enum], home: "an enum, above the `enum` keyword", usage }
}

const fn on_variant(name: &'static str, usage: &'static str) -> Syntax {
    Syntax { name, targets: &[Target::Variant], home: "a variant of an enum", usage }
}

const fn on_field(name: &'static str, usage: &'static str) -> Syntax {
    let home = "a field, which in a tuple is inside the parentheses";
    Syntax { name, targets: &[Target::Field], home, usage }
}

const fn on_field_or_type(name: &'static str, usage: &'static str) -> Syntax {
    let targets = &[Target::Struct, Target::Enum, Target::Field];
    Syntax { name, targets, home: "a field, or the struct or enum itself", usage }
}

/// Defines [`Key`] and the list of all its variants from one table, so that the two cannot disagree.
macro_rules! keys {
    ($($key:ident => $syntax:expr,)*) => {
        /// The name of an attribute.
        #[derive(Clone, Copy, PartialEq)]
        pub enum Key {
            $($key,)*
        }

        impl Key {
            pub const ALL: &[Self] = &[$(Self::$key,)*];

            pub const fn syntax(self) -> Syntax {
                match self {
                    $(Self::$key => $syntax,)*
                }
            }
        }
    };
}

// The attributes of a field are in the order in which they wrap its type, from the inside out.
keys! {
    Crate => on_type("crate", "a path, as in `crate = my_crate::xdr`"),
    Bound => on_type(
        "bound",
        "bounds in quotes, as in `bound = \"T: Copy\"` or `bound(encode = \"...\", decode = \"...\")`",
    ),
    View => on_type("view", "a name for the type of its view, as in `view = EntryRef`"),
    TryFrom => on_type("try_from", "a type, as in `try_from = u64`"),
    Into => on_type("into", "a type, as in `into = u64`"),
    Owned => on_type("owned", NO_VALUE),
    Bitmap => on_struct("bitmap", NO_VALUE),
    // `include_xdr!` puts this on a type that it has checked itself, and that is no linked list. The
    // derives then leave out their own checks, which shortens the build.
    Generated => on_type("__generated", "what `include_xdr!` writes"),
    Switch => on_enum("switch", "a type, as in `switch = u32`"),
    Partial => on_enum("partial", NO_VALUE),
    Discriminant => on_variant(
        "discriminant",
        "a constant or a list of them, as in `discriminant = 2` or `discriminant = [Kind::A, Kind::B]`",
    ),
    Default => on_variant("default", NO_VALUE),
    Name => on_variant("name", "a name of letters, digits and `_` in quotes, as in `name = \"NFS3_OK\"`"),
    Max => on_field("max", "a constant integer, as in `max = 255`"),
    List => on_field("list", NO_VALUE),
    Count => on_field(
        "count",
        "an expression, as in `count = atoms * 3`; move an `if`, a `match`, a closure, a range or an array to a function",
    ),
    Rest => on_field("rest", NO_VALUE),
    With => on_field("with", "the path of a module, as in `with = unix_time`"),
    Wire => on_field("wire", "a type, as in `wire = u64`"),
    Skip => on_field("skip", NO_VALUE),
    Opaque => on_field("opaque", NO_VALUE),
    Extensible => on_field("extensible", NO_VALUE),
    Trailing => on_field("trailing", NO_VALUE),
    When => on_field(
        "when",
        "an expression, as in `when = size != 0`; move an `if`, a `match`, a closure, a range or an array to a function",
    ),
    Bit => on_field("bit", "a constant integer, as in `bit = 33`"),
    Validate => on_field_or_type("validate", "the path of a function, as in `validate = is_sorted`"),
}

impl Key {
    pub fn find(name: &Ident) -> Option<Self> {
        Self::ALL.iter().copied().find(|key| name == key.name())
    }

    pub const fn name(self) -> &'static str {
        self.syntax().name
    }

    /// Whether it makes a field an `Option` without a flag. The field's other attributes then apply to
    /// what the `Option` holds.
    pub fn is_optional(self) -> bool {
        matches!(self, Self::Trailing | Self::When | Self::Bit)
    }

    /// Whether a `<` in its value compares or shifts, rather than opens generic arguments.
    pub fn takes_expression(self) -> bool {
        matches!(self, Self::Discriminant | Self::Max | Self::Count | Self::When | Self::Bit)
    }

    /// Why it cannot stand together with `other`, if it cannot.
    pub fn conflict(self, other: Self) -> Option<&'static str> {
        let one_way = |pair: (Self, Self)| match pair {
            (Self::Skip, _) => Some("a skipped field is not on the wire"),
            (Self::Bit, Self::Trailing | Self::When) => {
                Some("the bitmap alone says whether the field is there")
            }
            (Self::When, Self::Trailing) => {
                Some("only one of them can say whether the field is there")
            }
            (Self::With, Self::List | Self::Count | Self::Rest) => {
                Some("the module alone decides the field's form")
            }
            (Self::Count, Self::List | Self::Rest) | (Self::Rest, Self::List) => {
                Some("only one of them can say where the elements end")
            }
            (Self::Default, Self::Discriminant) => {
                Some("the default arm takes the values that no arm names")
            }
            _ => None,
        };
        one_way((self, other)).or_else(|| one_way((other, self)))
    }
}

/// Each attribute that only adds to another, that other one, and what it adds.
pub const NEEDS: &[(Key, Key, &str)] = &[
    (Key::Wire, Key::With, "says what a `with` module writes"),
    (Key::Extensible, Key::Opaque, "passes over the rest of opaque data"),
];
