//! Constants, evaluated when they are first needed.

use std::collections::HashSet;

use super::{Checker, Meaning};
use crate::model::{Item, Notation, Number, Value};
use crate::syntax::tree::Name;
use crate::syntax::{Arithmetic, Expression, Fault, Width};

/// How many constants may wait for each other's values.
pub(super) const MAX_DEPTH: usize = 100;

#[derive(Clone, Copy)]
enum State {
    Waiting,
    Evaluating,
    Done(Option<Number>),
}

/// A number that has a name, and is evaluated at its first use. Its value is `base` plus
/// `distance`, where no base counts as 0. The distance is for an enum's members that have no value,
/// each of which is one more than the last.
#[derive(Clone, Copy)]
pub(super) struct Slot<'a> {
    pub(super) name: &'a Name,
    base: Option<&'a Expression>,
    distance: i128,
    /// The notation of a number that is written with this name.
    pub(super) notation: Notation,
    state: State,
}

impl<'a> Slot<'a> {
    pub(super) fn new(
        name: &'a Name,
        base: Option<&'a Expression>,
        distance: i128,
        notation: Notation,
    ) -> Self {
        Self { name, base, distance, notation, state: State::Waiting }
    }
}

impl Checker<'_> {
    /// Evaluates the constants that no type has needed, and leaves out those past 64 bits.
    pub(super) fn define_constants(&mut self) {
        self.are_unused = true;
        // This is no `for` loop, because evaluating a constant may declare a built-in one.
        let mut index = 0;
        let mut too_large = HashSet::new();
        while let Some(&Slot { notation, .. }) = self.slots.get(index) {
            match (self.slot(index), notation) {
                (Some(number), Notation::Constant(id)) => {
                    self.model.constants[id].value = Value::Number(number)
                }
                (None, Notation::Constant(id)) => _ = too_large.insert(id),
                _ => {}
            }
            index += 1;
        }
        self.model
            .order
            .retain(|item| !matches!(item, Item::Constant(id) if too_large.contains(id)));
    }

    /// Evaluates a slot, and keeps the notation in which its value was written. If this returns
    /// `None`, the fault has been dealt with.
    pub(super) fn slot(&mut self, index: usize) -> Option<Number> {
        let Slot { name, base, distance, state, .. } = self.slots[index];
        let fault = match state {
            State::Done(number) => return number,
            State::Evaluating => Some(format!("the value of `{}` depends on itself", name.text)),
            State::Waiting => (self.depth >= MAX_DEPTH).then(|| {
                format!("constants refer ahead to each other past the limit of {MAX_DEPTH} steps")
            }),
        };
        if let Some(fault) = fault {
            self.errors.error(name.span, fault);
            self.slots[index].state = State::Done(None);
            return None;
        }
        self.slots[index].state = State::Evaluating;
        self.depth += 1;
        let number = match (base, distance) {
            (None, _) => Some(Number { value: distance, notation: Notation::Decimal }),
            (Some(base), 0) => self.evaluate(base),
            (Some(_), _) => self
                .slot(index - distance as usize)
                .map(|base| Number { value: base.value + distance, notation: Notation::Decimal }),
        };
        self.depth -= 1;
        self.slots[index].state = State::Done(number);
        number
    }

    pub(super) fn evaluate(&mut self, expression: &Expression) -> Option<Number> {
        let result = expression.evaluate(Arithmetic::Exact, |name| self.lookup(name));
        self.reported(result, expression)
    }

    pub(super) fn reported(
        &mut self,
        result: Result<Number, Fault>,
        expression: &Expression,
    ) -> Option<Number> {
        let fault =
            result.err().filter(|fault| !(self.are_unused && matches!(fault, Fault::TooLarge)));
        if let Some(why) = fault.and_then(Fault::message) {
            self.errors.error(expression.span, why);
        }
        result.ok()
    }

    /// Evaluates `expression` for a place where C expects an integer of `width`. If it names a
    /// macro, its value wraps to that width as in C, so that `-1` can be an unsigned bound.
    pub(super) fn converted(&mut self, expression: &Expression, width: Width) -> Option<Number> {
        let number = self.evaluate(expression)?;
        let value = width.wrap(number.value);
        let is_macro = expression.as_name().is_some_and(|name| self.macro_of(name).is_some());
        Some(if is_macro && value != number.value {
            Number { value, notation: Notation::Decimal }
        } else {
            number
        })
    }

    fn lookup(&mut self, name: &Name) -> Option<Number> {
        if let Some(passed) = self.macro_of(name) {
            return self.macro_value(name, &passed);
        }
        let number = self.lookup_own(name)?;
        self.report_if_c_differs(name, number);
        Some(number)
    }

    /// The value that the specification itself gives to `name`, without regard to `%#define` lines.
    pub(super) fn lookup_own(&mut self, name: &Name) -> Option<Number> {
        let fault = match self.meaning(name, false)? {
            Meaning::Constant(slot) => return self.reference(slot),
            Meaning::Members(slots) => {
                let first = self.reference(slots[0])?;
                if self.errors.is_full() || self.agree(&slots, first.value) {
                    return Some(first);
                }
                "is ambiguous: it is defined more than once, with different values"
            }
            Meaning::Type(_) => "is a type, but a number is needed here",
            Meaning::Text => "is a string, but a number is needed here",
        };
        self.errors.error(name.span, format!("`{}` {fault}", name.text));
        None
    }

    /// Whether all `slots`, which share one name, have `value`. If so, the name is entered as a
    /// plain constant, so that they are not compared again.
    fn agree(&mut self, slots: &[usize], value: i128) -> bool {
        let mut is_settled = true;
        for &slot in slots {
            // In `enum b { X = X }` the second `X` means another enum's member. The slot that is
            // being evaluated is therefore passed over.
            if let State::Evaluating = self.slots[slot].state {
                is_settled = false;
            } else if self.slot(slot).is_some_and(|other| other.value != value) {
                return false;
            }
        }
        if is_settled {
            let name = self.slots[slots[0]].name;
            self.names.insert(&name.text, (Meaning::Constant(slots[0]), Some(name.span)));
        }
        true
    }

    /// Evaluates a slot for a place that names it, so that the printed Rust can use the name too.
    pub(super) fn reference(&mut self, slot: usize) -> Option<Number> {
        Some(Number { value: self.slot(slot)?.value, notation: self.slots[slot].notation })
    }

    /// Evaluates a number that must fit an `unsigned int`. `what` says in the error what the number
    /// is for.
    pub(super) fn unsigned(&mut self, expression: &Expression, what: &str) -> Option<Number> {
        let number = self.evaluate(expression)?;
        self.check_unsigned(number, expression, what)
    }

    /// The bound of a variable-length type.
    pub(super) fn bound(&mut self, expression: &Expression) -> Option<Number> {
        let number = self.converted(expression, Width::UnsignedInt)?;
        self.check_unsigned(number, expression, "a size")
    }

    fn check_unsigned(
        &mut self,
        number: Number,
        expression: &Expression,
        what: &str,
    ) -> Option<Number> {
        if u32::try_from(number.value).is_err() {
            let message =
                format!("{what} must be unsigned and fit 32 bits, but this is {}", number.value);
            self.errors.error(expression.span, message);
            return None;
        }
        Some(number)
    }
}
