//! The constants and types that `%` lines give to C, and warnings where C may read them otherwise.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::values::MAX_DEPTH;
use super::{Checker, Meaning, Pending};
use crate::diagnostic::{FORMAT_1_OPTION, define_option};
use crate::model::{Docs, Notation, Number, Primitive, Type, Value};
use crate::syntax::tree::{self, Definition, Name, Passed, PassedType};
use crate::syntax::{Arithmetic, WITHOUT_TYPEDEF, Width};

/// The built-in types that C's RPC library has no `xdr_` function for. A `%typedef` may therefore
/// give one of these names another meaning.
const WITHOUT_FUNCTION: [&str; 10] = [
    "auth_flavor",
    "gid_t",
    "uchar_t",
    "uid_t",
    "uint",
    "uint_t",
    "ulong",
    "ulong_t",
    "ushort",
    "ushort_t",
];

/// What has been worked out about the macros and types of `%` lines, so that each is evaluated and
/// reported once.
#[derive(Default)]
pub(super) struct Passing<'a> {
    values: HashMap<*const Passed, Option<Number>>,
    /// The constant that is printed for each macro. It has the value of the first use.
    constants: HashMap<Rc<str>, Number>,
    /// The expansions that have been compared with a constant of their name.
    compared: HashSet<*const Passed>,
    types: HashMap<&'a str, Option<Type>>,
}

impl Checker<'_> {
    /// The macro that gives `name` its value, if the specification itself does not.
    pub(super) fn macro_of(&self, name: &Name) -> Option<Rc<Passed>> {
        let passed = name.passed.as_ref().or_else(|| self.tree.macros.get(&name.text))?;
        let is_own =
            self.names.contains_key(&*name.text) || self.numbered.contains_key(&*name.text);
        (!is_own && passed.value.is_some()).then(|| passed.clone())
    }

    pub(super) fn macro_value(&mut self, name: &Name, passed: &Rc<Passed>) -> Option<Number> {
        let is_new = !self.passing.values.contains_key(&Rc::as_ptr(passed));
        let number = self.constant_for(name, passed)?;
        if !is_new {
            return Some(number);
        }
        if let Some(Name { text, span, .. }) = &passed.doubt {
            let message = format!(
                "`{}` is taken to be {}, but that depends on `{text}`, which C's headers may define",
                name.text, number.value
            );
            let help =
                format!("settle it with {}", define_option(&name.text, &number.value.to_string()));
            self.errors.warning(name.span, message).related(*span, "the condition").help(help);
        }
        for part in passed.parts.iter().skip(1) {
            if let Some(passed) = self.macro_of(part) {
                self.constant_for(part, &passed);
            }
        }
        Some(number)
    }

    /// Evaluates a macro, and adds a constant for it at its first use. A macro may be redefined, so
    /// the result refers to that constant only while the two values agree.
    fn constant_for(&mut self, name: &Name, passed: &Rc<Passed>) -> Option<Number> {
        let number = self.evaluate_macro(passed)?;
        if !self.passing.constants.contains_key(&name.text) {
            let id = self.add_constant(name.text.to_string(), &Docs::new(), Value::Number(number));
            self.passing
                .constants
                .insert(name.text.clone(), Number { notation: Notation::Constant(id), ..number });
        }
        let constant = self.passing.constants[&name.text];
        Some(if constant.value == number.value { constant } else { number })
    }

    fn evaluate_macro(&mut self, passed: &Rc<Passed>) -> Option<Number> {
        if let Some(&known) = self.passing.values.get(&Rc::as_ptr(passed)) {
            return known;
        }
        let expression = passed.value.as_ref()?;
        let result = expression.evaluate(Arithmetic::Compiler, |name| self.lookup_own(name));
        let number = self.reported(result, expression).map(|number| {
            // In C, `1 << 31` overflows an `int` and becomes negative. Its author means the bits,
            // so the unsigned number with the same bits is taken.
            match expression.evaluate(Arithmetic::Exact, |name| self.lookup_own(name)) {
                Ok(exact)
                    if number.value < 0 && exact.value == Width::UnsignedInt.wrap(number.value) =>
                {
                    exact
                }
                _ => number,
            }
        });
        self.passing.values.insert(Rc::as_ptr(passed), number);
        number
    }

    /// Warns if a `%#define` gives C another value for a name that the specification defines.
    pub(super) fn report_if_c_differs(&mut self, name: &Name, declared: Number) {
        let Some(passed) =
            name.passed.as_ref().filter(|passed| self.passing.compared.insert(Rc::as_ptr(passed)))
        else {
            return;
        };
        let Some(Ok(other)) =
            passed.value.as_ref().map(|value| value.evaluate(Arithmetic::Compiler, |_| None))
        else {
            return;
        };
        if other.value as u32 != declared.value as u32 {
            let message = format!(
                "`{}` is taken to be {}, but a `%#define` makes it {} for C",
                name.text, declared.value, other.value
            );
            let help = format!(
                "remove one of the definitions, or keep {} with {FORMAT_1_OPTION}",
                declared.value
            );
            self.errors
                .warning(name.span, message)
                .related(passed.parts[0].span, "the `%#define`")
                .help(help);
        }
    }

    /// Warns if `name` gets its value from `fallback`, a `%#define` that C does not use.
    pub(super) fn report_if_unused_by_c(&mut self, name: &Name, fallback: &Definition) {
        if !self.model.format_1
            && self.tree.written.as_ptr_range().contains(&std::ptr::from_ref(fallback))
        {
            let message = format!(
                "`{}` has its value from a `%#define` that is not in force for C here",
                name.text
            );
            let help = format!("give its value with {}", define_option(&name.text, "VALUE"));
            self.errors
                .warning(name.span, message)
                .related(fallback.name.span, "the `%#define`")
                .help(help);
        }
    }

    pub(super) fn report_coded_by_hand(&mut self) {
        for (name, function) in &self.tree.coded_by_hand {
            if let Some((Meaning::Type(_), Some(span))) = self.names.get(&**name) {
                let message =
                    format!("rpcgen only declares `{name}`, so C sends whatever `xdr_{name}` does");
                let help = match self.has_externs {
                    true => format!(
                        "if that is something else, say `extern({name} = RustType)`, or `--extern` in the command; if not, remove the conditional around it"
                    ),
                    false => {
                        "make the definition say the same, and remove the conditional around it"
                            .to_owned()
                    }
                };
                self.errors.warning(*span, message).related(*function, "the function").help(help);
            }
        }
    }

    /// The type that a `%typedef` or `%#define` gives to `name`. It is `None` if there is no such
    /// line, or if a definition or a built-in type takes precedence.
    pub(super) fn passed_type(&mut self, name: &Name) -> Option<Type> {
        let (key, passed) = self.tree.passed_types.get_key_value(&name.text)?;
        if let Some(&known) = self.passing.types.get(&**key) {
            return known;
        }
        let is_built_in = self.tree.built_in.iter().any(|built_in| built_in.name.text == name.text);
        let has_function =
            is_built_in && !passed.names_function && !WITHOUT_FUNCTION.contains(&&**key);
        let is_own = passed.target.is_some() && WITHOUT_TYPEDEF.contains(&&**key);
        if self.names.contains_key(&**key) || (has_function && !is_own) || self.depth >= MAX_DEPTH {
            return None;
        }
        self.passing.types.insert(key, None);
        self.depth += 1;
        let ty = self.target_of(name, passed);
        self.depth -= 1;
        let built_in = self.built_in_primitive(name).map(Type::Primitive);
        let ty = ty.filter(|&ty| {
            built_in.is_none_or(|usual| words(usual) != words(self.model.resolve(ty)))
        })?;
        if !passed.names_function {
            let message = format!(
                "`{key}` is read as the type that C gives it, but C sends whatever its `xdr_{key}` does"
            );
            let help = format!("say what that is with {}", define_option(key, "TYPE"));
            self.errors
                .warning(name.span, message)
                .related(passed.span, "its type in C")
                .help(help);
        }
        self.passing.types.insert(key, Some(ty));
        Some(ty)
    }

    fn target_of(&mut self, name: &Name, passed: &PassedType) -> Option<Type> {
        match &passed.target {
            None => Some(Type::Named(self.add_type(
                name.text.to_string(),
                false,
                &Docs::new(),
                Some(name.span),
                Pending::Nothing,
            ))),
            Some(tree::Type::Named(target)) if target.text == name.text => None,
            Some(tree::Type::Named(target))
                if !self.names.contains_key(&*target.text)
                    && !self.fallbacks.contains_key(&*target.text) =>
            {
                self.passed_type(target)
            }
            Some(target) => self.ty(target),
        }
    }
}

/// How many words `ty` takes on the wire, if it is an integer.
fn words(ty: Type) -> Option<usize> {
    match ty {
        Type::Primitive(Primitive::I64 | Primitive::U64) => Some(2),
        Type::Primitive(Primitive::F32 | Primitive::F64 | Primitive::Quadruple)
        | Type::Named(_) => None,
        Type::Primitive(_) => Some(1),
    }
}
