//! Makes up a family from a seed.

use super::model::{HEAVY, HUGE, SEQUENCES, STRINGS, U8, is_inline};
use super::{Arm, Definition, Family, Field, Fields, Form, Kind, ROOT, Selection, Switch, Type};
use crate::Random;

/// Names from the library's traits and from what its derives write.
const TYPES: &str =
    "View Error Place Layout Decoder Encoder Items Check Switch Part Elements Cases";
const PRELUDE: &str = "Option Box Vec String Bytes Result Ok Some None Default Rc Cow";
const VARIANTS: &str = "View Error Err Ok None Some Switch Reader Target Default Output Item Arm";
const FIELDS: &str = "view arm decode as_xdr encode encoded_len clone fmt deref field0 r#type len";
/// Around each size at which the library changes its way, up to the 64 KiB that it promises.
const LARGE: [usize; 8] = [260, 2000, 2100, 8192, 16_000, 20_000, 49_152, 63_000];

/// What lies between the root and a type.
#[derive(Clone, Copy)]
struct Way {
    /// How many more layers may follow.
    layers: usize,
    /// A value can end before it comes here.
    is_optional: bool,
    is_on_heap: bool,
    /// An array repeats it in place.
    is_repeated: bool,
    /// Whether the type is to lead back to the root.
    recurses: bool,
}

impl Way {
    fn inward(self) -> Self {
        Self { layers: self.layers.saturating_sub(1), ..self }
    }

    /// The way to one of several parts, of which only the `chosen` one has to recurse.
    fn to_part(self, is_chosen: bool) -> Self {
        let layers = if is_chosen { self.layers } else { self.layers.min(1) };
        Self { layers, recurses: self.recurses && is_chosen, ..self }
    }
}

/// What the place of a field allows.
#[derive(Clone, Copy)]
struct Position {
    is_trailing: bool,
    is_last: bool,
    is_driven: bool,
}

struct Inventor {
    random: Random,
    family: Family,
    /// The size of the one large array, until it has a place.
    large: Option<usize>,
    /// The one part that is large only on the heap, likewise.
    massive: Option<Type>,
    may_borrow: bool,
    /// Whether impls by hand send their length first. Such an impl passes over its part twice, so a
    /// cycle through it stays cheap only if nothing on the way has to be written to be measured.
    measures: bool,
    /// Whether everything is public. If not, only structs may be, with private fields.
    is_public: bool,
}

impl Family {
    pub fn new(seed: u64) -> Self {
        let mut random = Random::new(seed);
        let [is_qualified, may_borrow, is_public, is_large, is_flat, measures] =
            [3, 3, 2, 3, 4, 3].map(|odds| random.below(odds) == 0);
        let large = is_large.then(|| LARGE[random.below(LARGE.len())]);
        let layers = 1 + random.below(4);
        let is_owned = random.below(if may_borrow { 2 } else { 12 }) == 0;
        let pairs = Type::Array(Box::new(Type::Tuple(vec![Type::Scalar(0); 2])), HUGE);
        let massive = match random.below(if is_owned { 2 } else { 12 }) {
            0 => Some(Type::Pointer(["Box", "Arc"][random.below(2)], Box::new(pairs))),
            1..6 if is_large => Some(Type::Scalar(HEAVY)),
            _ => None,
        };
        let family = Self { seed, definitions: Vec::new(), is_qualified, is_owned, derives: None };
        let mut inventor =
            Inventor { random, family, large, massive, may_borrow, measures, is_public };
        inventor.definition(Way {
            layers,
            is_optional: false,
            is_on_heap: false,
            is_repeated: false,
            recurses: !is_flat,
        });
        inventor.family
    }
}

impl Inventor {
    fn one_in(&mut self, odds: usize) -> bool {
        self.random.below(odds) == 0
    }

    fn owns_cows(&self) -> bool {
        self.family.is_owned && self.may_borrow
    }

    fn pick<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.random.below(all.len())]
    }

    /// One of the `words` that is not `taken`, or else `spare`.
    fn name(&mut self, words: &str, taken: &[&str], spare: String) -> String {
        let word = self.pick(&Vec::from_iter(words.split(' ')));
        if taken.contains(&word) { spare } else { word.to_owned() }
    }

    fn leaf(&mut self, way: Way) -> Type {
        if let Some(len) = self.large.take_if(|_| !way.is_repeated) {
            let words = Type::Array(Box::new(Type::Scalar(0)), len / 4);
            return if self.one_in(4) { words } else { Type::Bytes(len) };
        }
        if let Some(massive) = self.massive.take_if(|_| !way.is_repeated) {
            return massive;
        }
        match self.random.below(10) {
            0 => Type::Bytes(self.pick(&[0, 3, 4, 9])),
            1 => Type::Tuple(Vec::new()),
            2..5 if self.owns_cows() => Type::String(STRINGS.len() - 1 - self.random.below(2)),
            2..5 => Type::String(self.row(&STRINGS.map(|(name, _)| name))),
            _ => Type::Scalar(self.random.below(HEAVY)),
        }
    }

    /// The index of one of `names` that borrows only if the family may.
    fn row(&mut self, names: &[&str]) -> usize {
        let index = self.random.below(names.len());
        let is_allowed =
            self.may_borrow && !(self.family.is_owned && names[index].starts_with('&'));
        if names[index].contains("'a") && !is_allowed { self.row(names) } else { index }
    }

    /// A `u8` would make the array opaque data.
    fn element(&mut self, way: Way) -> Box<Type> {
        let ty = self.ty(way);
        let is_byte = matches!(self.family.resolve(&ty), Type::Scalar(U8));
        Box::new(if is_byte { Type::Scalar(0) } else { ty })
    }

    /// `count` and `rest` do not take a container that `may_be_inline` allows.
    fn sequence(&mut self, way: Way, may_be_inline: bool) -> Type {
        // `Cow<[T]>` asks for `Clone`, which Rust cannot prove of a type within itself.
        let rows = &SEQUENCES[..SEQUENCES.len() - usize::from(way.recurses)];
        let row = self.row(&Vec::from_iter(rows.iter().map(|(name, _)| *name)));
        // `owned` does not reach a `Cow` within another.
        if self.owns_cows() && row == SEQUENCES.len() - 1 {
            return Type::Sequence(row, Box::new(Type::Scalar(0)));
        }
        let is_inline = is_inline(SEQUENCES[row].0);
        if is_inline && may_be_inline && !self.owns_cows() {
            return Type::Sequence(
                row,
                self.element(Way { is_optional: true, is_repeated: true, ..way }),
            );
        }
        let row = if is_inline { 0 } else { row };
        let way = Way { is_optional: true, is_on_heap: true, ..way };
        Type::Sequence(row, self.element(way))
    }

    fn ty(&mut self, way: Way) -> Type {
        let choice = match way {
            Way { layers: 1.., .. } => self.random.below(12),
            Way { recurses: false, .. } => return self.leaf(way),
            Way { is_optional: false, .. } => self.pick(&[0, 2]),
            Way { is_on_heap: false, .. } => self.pick(&[1, 1, 2]),
            _ => return Type::Named(ROOT),
        };
        let inner = way.inward();
        match choice {
            0 => Type::Option(Box::new(self.ty(Way { is_optional: true, ..inner }))),
            1 => {
                let target = self.ty(Way { is_on_heap: true, is_repeated: false, ..inner });
                Type::Pointer(self.pick(&["Box", "Box", "Rc", "Arc"]), Box::new(target))
            }
            2 | 3 => self.sequence(inner, true),
            4 => {
                let len = if way.recurses { 1 } else { self.pick(&[0, 1, 2, 3]) };
                let is_repeated = way.is_repeated || len > 1;
                Type::Array(self.element(Way { is_repeated, ..inner }), len)
            }
            5 => {
                let len = self.pick(&[1, 2, 2, 3, 12]);
                let chosen = self.random.below(len);
                Type::Tuple(
                    (0..len).map(|at| self.ty(inner.to_part(at == chosen).inward())).collect(),
                )
            }
            6 if !way.recurses => self.leaf(way),
            _ => Type::Named(self.definition(inner)),
        }
    }

    fn field(&mut self, mut way: Way, position: Position, name: String) -> Field {
        let Position { is_trailing, is_last, is_driven } = position;
        let is_conditional = is_driven && !is_trailing && self.one_in(2);
        way.is_optional |= is_trailing || is_conditional;
        let mut form = match self.random.below(13) {
            _ if is_driven && self.one_in(2) => Form::Count,
            11 if is_last => Form::Rest,
            12 => Form::Rest,
            0 => Form::List,
            1 if !(self.owns_cows() || self.measures && way.recurses) => Form::With,
            2 if !way.recurses && !is_trailing && !is_conditional => Form::Skip,
            3..7 => Form::Max,
            _ => Form::Bare,
        };
        let mut ty = match form {
            Form::List => {
                let way = Way { is_optional: true, is_on_heap: true, ..way.inward() };
                Type::Sequence(0, Box::new(self.ty(way)))
            }
            Form::Count | Form::Rest if !way.recurses && self.one_in(3) => {
                let row = self.row(&STRINGS.map(|(name, _)| name));
                let name = STRINGS[row].0;
                Type::String(if name.ends_with("CString") || is_inline(name) { 0 } else { row })
            }
            Form::Count | Form::Rest => self.sequence(way.inward(), false),
            Form::Skip => Type::Scalar(0),
            _ => self.ty(way),
        };
        let is_sent = form != Form::Skip;
        let opaque =
            (is_sent && self.one_in(5) || form == Form::Rest && !is_last).then(|| self.one_in(2));
        if form == Form::Max && opaque.is_none() && !self.has_length(&ty) {
            form = Form::Bare;
        }
        if opaque.is_some()
            && !matches!(form, Form::List | Form::Count | Form::Rest)
            && self.is_bytes(&ty)
        {
            ty = Type::Tuple(vec![ty]);
        }
        let visibility = if self.is_public { self.pick(&["pub", "pub(crate)", ""]) } else { "" };
        let is_validated = is_sent && self.one_in(6);
        Field {
            visibility,
            form,
            opaque,
            is_trailing,
            is_conditional,
            is_validated,
            ..Field::bare(name, ty)
        }
    }

    fn has_length(&self, ty: &Type) -> bool {
        match self.family.resolve(ty) {
            Type::Option(inner) | Type::Pointer(_, inner) => self.has_length(inner),
            ty => matches!(ty, Type::String(_) | Type::Sequence(..)),
        }
    }

    /// Whether `opaque` would draw a warning.
    fn is_bytes(&self, ty: &Type) -> bool {
        match self.family.resolve(ty) {
            Type::Pointer(_, inner) => self.is_bytes(inner),
            ty => matches!(ty, Type::String(_) | Type::Bytes(_)),
        }
    }

    fn fields(&mut self, way: Way, count: usize, may_trail: bool, may_drive: bool) -> Fields {
        let is_driven = may_drive && count > 0 && self.one_in(4);
        let chosen = self.random.below(count.max(1));
        let trailing = if may_trail && self.one_in(5) { 1 + self.random.below(2) } else { 0 };
        let mut all: Vec<Field> = Vec::new();
        for at in 0..count {
            let taken = Vec::from_iter(all.iter().map(|field| &*field.name));
            let name = self.name(FIELDS, &taken, format!("f{at}"));
            let (is_trailing, is_last) = (at + trailing >= count, may_trail && at + 1 == count);
            all.push(self.field(
                way.to_part(at == chosen),
                Position { is_trailing, is_last, is_driven },
                name,
            ));
        }
        if let Some(first) = all.iter().position(Field::is_driven) {
            let at = self.random.below(first.min(count.saturating_sub(trailing)) + 1);
            all.insert(at, self.driver(way));
        }
        Fields { all, are_named: self.one_in(if count == 1 { 3 } else { 2 }) }
    }

    /// A number, perhaps after other parts that a view then has to decode too.
    fn driver(&mut self, way: Way) -> Field {
        let number = Type::Scalar(self.random.below(U8 + 2));
        let way = Way { layers: 1, recurses: false, ..way };
        let ty = if self.one_in(2) { number } else { Type::Tuple(vec![self.ty(way), number]) };
        let (opaque, is_validated) = (self.one_in(5).then_some(false), self.one_in(6));
        Field { form: Form::Driver, opaque, is_validated, ..Field::bare("driver".to_owned(), ty) }
    }

    fn definition(&mut self, way: Way) -> usize {
        let id = self.family.definitions.len();
        let choice = self.random.below(12);
        let kind = match choice {
            0 | 1 if id != ROOT => self.reserved(|this| this.alias(way)),
            2 if !self.may_borrow => self
                .reserved(|this| Kind::ByHand { inner: this.ty(way), has_length: this.measures }),
            3 => self.reserved(|this| {
                let is_shared = this.one_in(2);
                let way = Way { is_on_heap: way.is_on_heap || is_shared, ..way.inward() };
                Kind::Converted { wire: this.own_type(way), is_shared }
            }),
            _ => return self.own_type(way),
        };
        self.finish(id, kind)
    }

    /// `owned` does not reach a `Cow` in a tuple behind an alias, so that becomes a newtype.
    fn alias(&mut self, way: Way) -> Kind {
        let ty = self.ty(way);
        if !(self.owns_cows() && self.family.has(&ty, &|part| matches!(part, Type::Tuple(_)))) {
            return Kind::Alias(ty);
        }
        let fields = Fields { all: vec![Field::bare("f0".to_owned(), ty)], are_named: false };
        Kind::Struct { fields, is_chain: false }
    }

    /// A struct or enum.
    fn own_type(&mut self, way: Way) -> usize {
        let id = self.family.definitions.len();
        let kind = self.reserved(|this| {
            if this.one_in(3) {
                return this.union(way);
            }
            let count = this.pick(&[0, 1, 1, 1, 2, 3, 5]).max(way.recurses.into());
            let is_chain = this.one_in(5);
            let is_bitmap = !is_chain && this.one_in(5);
            let way = Way { is_optional: way.is_optional || is_bitmap, ..way };
            let mut fields = this.fields(way, count, !is_chain && !is_bitmap, !is_bitmap);
            let mut bits = vec![0, 1, 5, 31, 32, 33, 64, 200];
            for field in fields.all.iter_mut().filter(|field| is_bitmap && field.form != Form::Skip)
            {
                field.bit = Some(bits.swap_remove(this.random.below(bits.len())));
            }
            // A `Cow` is owned only where the definition itself names it.
            let may_be_generic = |field: &&mut Field| {
                matches!(field.form, Form::Bare | Form::Max) && !this.owns_cows()
            };
            if let Some(field) = fields.all.iter_mut().find(may_be_generic) {
                field.is_parameter = id != ROOT && this.one_in(3);
            }
            Kind::Struct { fields, is_chain }
        });
        self.finish(id, kind)
    }

    /// Keeps the next index and a name for what `invent` makes, whose parts come after it.
    fn reserved(&mut self, invent: impl FnOnce(&mut Self) -> Kind) -> Kind {
        let names = Vec::from_iter(
            self.family.definitions.iter().map(|definition| definition.name.clone()),
        );
        let words = if self.family.is_qualified { PRELUDE } else { TYPES };
        let taken = Vec::from_iter(names.iter().map(String::as_str));
        let name = self.name(words, &taken, format!("Type{}", names.len()));
        self.family.definitions.push(Definition {
            name,
            visibility: "",
            attributes: Vec::new(),
            has_view_name: false,
            is_validated: false,
            kind: Kind::Struct { fields: Fields::default(), is_chain: false },
        });
        invent(self)
    }

    fn finish(&mut self, id: usize, kind: Kind) -> usize {
        let visibility = match kind {
            _ if self.is_public => "pub",
            Kind::Struct { .. } => self.pick(&["pub", "pub(crate)", ""]),
            _ => "",
        };
        let [is_validated, has_view_name, has_crate] = [5, 6, 8].map(|odds| self.one_in(odds));
        let definition = &mut self.family.definitions[id];
        definition.attributes.extend(has_crate.then(|| "crate = crate::wire".to_owned()));
        definition.is_validated =
            is_validated && !matches!(kind, Kind::Alias(_) | Kind::ByHand { .. });
        (definition.visibility, definition.has_view_name) = (visibility, has_view_name);
        definition.kind = kind;
        id
    }

    fn union(&mut self, way: Way) -> Kind {
        let mut count = self.pick(&[1, 2, 2, 2, 3, 3, 4, 4, 7, 7, 30, 62, 100]);
        count = count.max(if way.recurses { 2 } else { 1 });
        let mut names: Vec<String> = Vec::new();
        for at in 0..count {
            let taken = Vec::from_iter(names.iter().map(String::as_str));
            names.push(self.name(VARIANTS, &taken, format!("V{at}")));
        }
        let switch = match self.random.below(5) {
            0 if count <= 2 => Switch::Bool,
            0 | 1 => Switch::Implicit,
            2 => Switch::Named(self.switch(&names)),
            _ => Switch::Integer(self.pick(&["i32", "u32"])),
        };
        // The first arm ends every value, unless it is the only one.
        let chosen = if count == 1 { 0 } else { 1 + self.random.below(count - 1) };
        let has_data = way.recurses || !self.one_in(4);
        let arm = |(at, name): (usize, String)| {
            let is_integer = matches!(switch, Switch::Integer(_));
            let selection = match self.random.below(4) {
                0 if is_integer && at + 1 == count => Selection::Default,
                1 if is_integer => Selection::Several,
                _ => Selection::One,
            };
            let way = match at {
                _ if at == chosen => Way { is_optional: way.is_optional || at > 0, ..way },
                _ => Way { layers: usize::from(count < 5), recurses: false, ..way },
            };
            let len = self.pick(&[0, 1, 1, 2]).max((at == chosen).into());
            let fields = self.fields(way, if has_data { len } else { 0 }, true, true);
            Arm { name, word: at as u32 * if is_integer { 2 } else { 1 }, selection, fields }
        };
        Kind::Enum { switch, arms: names.into_iter().enumerate().map(arm).collect() }
    }

    /// An enum with these `names`, and one more that no arm takes.
    fn switch(&mut self, names: &[String]) -> usize {
        let id = self.family.definitions.len();
        let arms =
            names.iter().cloned().chain(["Spare".to_owned()]).zip(0..).map(|(name, word)| Arm {
                name,
                word,
                selection: Selection::One,
                fields: Fields::default(),
            });
        let kind = self.reserved(|_| Kind::Enum { switch: Switch::Implicit, arms: arms.collect() });
        self.finish(id, kind);
        self.family.definitions[id].is_validated = false;
        id
    }
}
