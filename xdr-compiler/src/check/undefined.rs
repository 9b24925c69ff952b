//! Names that match nothing.

use super::{Checker, Meaning};
use crate::model::Type;
use crate::suggest::TYPE_KEYWORDS;
use crate::syntax::tree::Name;
use crate::{Environment, nearest};

/// How many names may be compared in all to find suggestions. This keeps the time linear, and a
/// huge specification still gets suggestions for its first errors.
pub(super) const MAX_COMPARISONS: usize = 200_000;

impl<'a> Checker<'a> {
    /// The other type or constant whose name is closest to `unknown`.
    fn nearest(&mut self, unknown: &str, is_type: bool) -> Option<&'a str> {
        self.comparisons = self.comparisons.checked_sub(self.names.len())?;
        let alike = self.names.iter().filter(|(name, (meaning, _))| {
            matches!(meaning, Meaning::Type(_)) == is_type && **name != unknown
        });
        nearest(
            unknown,
            alike.map(|(name, _)| *name).chain(TYPE_KEYWORDS.into_iter().filter(|_| is_type)),
        )
    }

    pub(super) fn undefined(&mut self, Name { text, span, .. }: &Name, is_type: bool) {
        let (what, supply) = if is_type && !self.has_externs {
            ("type", format!("the XDR type that it stands for, as in `-D {text}=hyper`"))
        } else if is_type {
            ("type", format!("`extern({text} = RustType)`, or `--extern` in the command"))
        } else {
            ("constant", format!("`define({text} = VALUE)`, or `-D` in the command"))
        };
        let help = match self.nearest(text, is_type) {
            Some(near) => {
                format!("did you mean `{near}`? If it comes from outside, supply it with {supply}")
            }
            None => format!("add the file that defines it, or supply it with {supply}"),
        };
        self.errors.error(*span, format!("undefined {what} `{text}`")).help(help);
    }

    pub(super) fn open_enums(&mut self, names: &[String]) {
        for name in names {
            let found = self.model.types.iter().position(|definition| definition.name == *name);
            let resolved = found.map(|id| self.model.resolve(Type::Named(id)));
            let (fault, help) = match resolved {
                Some(ty @ Type::Named(id)) if self.model.members(ty).is_some() => {
                    self.model.open.insert(id);
                    continue;
                }
                Some(_) => (
                    "is not an enum",
                    "to open a union, name the enum that it switches on".to_owned(),
                ),
                None => ("is not defined", self.spelling(name)),
            };
            self.errors.error(None, format!("`open` names `{name}`, which {fault}")).help(help);
        }
    }

    /// Advice for an option that names a type which the specification lacks.
    fn spelling(&mut self, name: &str) -> String {
        match self.nearest(name, true) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "spell it as the specification does, or leave it out".to_owned(),
        }
    }

    pub(super) fn report_idle_externs(&mut self, environment: &Environment) {
        for (name, _) in &environment.externs {
            if self.idle_externs.contains(&**name) && self.errors.is_empty() {
                let help = self.spelling(name);
                let message =
                    format!("the extern type `{name}` matches nothing in the specification");
                self.errors.warning(None, message).help(help);
            }
        }
    }
}
