//! What `dump` and `encode` share: the types that they go by, and how JSON is shaped after those.

use std::collections::HashSet;

use xdr_compiler::model::{Field, Kind, Model, Primitive, Shape, Type, TypeId, Union};
use xdr_compiler::{Compilation, Settings};
use xdr_core::ErrorKind;
use xdr_core::record::Codec;

use crate::Failure;
use crate::arguments::{Messages, Specification};

/// How many types may enclose each other, recursive or not.
pub const MAX_FRAMES: usize = 20_000;
/// A stack of this size holds [`MAX_FRAMES`] even in a debug build.
pub const STACK: usize = 256 << 20;

/// Compiles the specification, and runs `work` on a stack that is large enough. It needs only the
/// definitions that the messages reach.
pub fn with(
    specification: &Specification,
    Messages { types, rpc, open }: &Messages,
    work: impl FnOnce(&Model) -> Result<(), Failure> + Send,
) -> Result<(), Failure> {
    let settings = Settings { procedures: *rpc, open: open.clone(), ..Settings::default() };
    let model = crate::reported(compile(specification, types, settings))?;
    on_large_stack(|| work(&model))
}

/// Compiles the specification for work on bytes. If that fails, it is tried with only the definitions that
/// `types` reach, and the procedures if the `settings` want those.
pub fn compile(specification: &Specification, types: &[String], settings: Settings) -> Compilation {
    let settings = Settings { without_rust: true, ..settings };
    // The whole is tried first, since its other definitions may decide which format it is read in.
    let whole = crate::attempt(specification, Vec::new(), settings.clone());
    if whole.result.is_ok() {
        return whole;
    }
    crate::attempt(specification, Vec::new(), Settings { only: Some(types.to_vec()), ..settings })
}

/// Runs `work` on a stack that holds [`MAX_FRAMES`].
pub fn on_large_stack<T: Send>(
    work: impl FnOnce() -> Result<T, Failure> + Send,
) -> Result<T, Failure> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work);
        let thread = thread.map_err(|error| format!("cannot start a thread: {error}"))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

pub struct Schema<'a> {
    pub model: &'a Model,
    /// The types that `--type` names.
    pub roots: Vec<(String, Shape)>,
    /// Where generated types have a `Box`, and so count a level.
    pub boxed: HashSet<(TypeId, usize)>,
    /// The union of RPC's credentials, if these are the types of its headers.
    pub credential: Option<TypeId>,
}

impl<'a> Schema<'a> {
    pub fn new(
        model: &'a Model,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self, String> {
        let roots = names
            .into_iter()
            .map(|name| Ok((name.as_ref().to_owned(), root(model, name.as_ref())?)))
            .collect::<Result<_, String>>()?;
        Ok(Self { model, roots, boxed: xdr_compiler::rust::boxes(model), credential: None })
    }

    /// Whether `ty` is optional data. Within other optional data its JSON is wrapped in an array, or
    /// present but empty would look like absent.
    pub fn is_optional(&self, ty: Type) -> bool {
        matches!(self.model.resolve(ty), Type::Named(id) if matches!(self.model.types[id].kind, Kind::Typedef(Shape::Optional(_))))
    }

    /// The fields of the struct `id`, each with whether it is boxed.
    pub fn fields(&self, id: TypeId) -> impl Iterator<Item = (&'a Field, bool)> + Clone {
        let (id, link) = match &self.model.types[id].kind {
            Kind::Linked { item, link } => (*item, Some((link, false))),
            _ => (id, None),
        };
        let fields =
            if let Kind::Struct(fields) = &self.model.types[id].kind { &fields[..] } else { &[] };
        fields
            .iter()
            .enumerate()
            .map(move |(index, field)| (field, self.boxed.contains(&(id, index))))
            .chain(link)
    }
}

/// The key of an arm's data, which must differ from that of the discriminant.
pub fn arm_key(union: &Union, field: &Field) -> String {
    if field.name == union.tag { format!("{}_", field.name) } else { field.name.clone() }
}

pub fn codec(max_record: Option<usize>) -> Codec {
    max_record.map_or_else(Codec::new, |bytes| Codec::new().max_size(bytes))
}

/// The type that `--type` names: one of the specification's, or else of XDR's own.
fn root(model: &Model, name: &str) -> Result<Shape, String> {
    if let Some(id) =
        model.types.iter().position(|definition| !definition.anonymous && definition.name == name)
    {
        return Ok(Shape::Single(Type::Named(id)));
    }
    let primitive = match name.trim_end_matches("_t") {
        "void" => return Ok(Shape::Void),
        "string" => return Ok(Shape::String(None)),
        "opaque" => return Ok(Shape::Opaque(None)),
        "bool" => Primitive::Bool,
        "int" | "int32" => Primitive::I32,
        "unsigned" | "unsigned int" | "uint32" => Primitive::U32,
        "hyper" | "int64" => Primitive::I64,
        "unsigned hyper" | "uint64" => Primitive::U64,
        "float" => Primitive::F32,
        "double" => Primitive::F64,
        "quadruple" => Primitive::Quadruple,
        _ => return Err(no_such_type(model, name)),
    };
    Ok(Shape::Single(Type::Primitive(primitive)))
}

pub fn no_such_type(model: &Model, name: &str) -> String {
    let named = model.types.iter().filter(|definition| !definition.anonymous);
    no_such_type_among(named.map(|definition| &*definition.name), name)
}

pub fn no_such_type_among<'a>(names: impl Iterator<Item = &'a str>, name: &str) -> String {
    let near = xdr_compiler::nearest(name, names);
    let help = near.map_or(String::new(), |near| format!("; did you mean `{near}`?"));
    format!("the specification has no type `{}`{help}", name.escape_debug())
}

/// The library's reason for `error`, with this command's flags for its options.
pub fn cause(error: &xdr_core::Error) -> String {
    const FLAGS: [(&str, &str); 4] = [
        ("Options::lenient_padding", "--lenient-padding"),
        ("Options::max_alloc", "--max-alloc"),
        ("Options::max_depth", "--max-depth"),
        ("record::Codec::max_size", "--max-record"),
    ];
    match (error.kind(), std::error::Error::source(error)) {
        (ErrorKind::FragmentLimit { limit, .. }, _) => {
            format!("a record has more than {limit} empty fragments")
        }
        (_, Some(source)) => {
            source.downcast_ref().map_or_else(|| source.to_string(), crate::input::unreadable)
        }
        (kind, None) => {
            FLAGS.iter().fold(kind.to_string(), |text, (option, flag)| text.replace(option, flag))
        }
    }
}
