//! C's integer expressions, which serve both `#if` and every value in a specification.

use super::cursor::{Cursor, Parsed};
use super::integer::{Arithmetic, Literal, Width};
use super::token::Kind;
use super::tree::Name;
use crate::model::{Notation, Number};
use crate::source::Span;

type Operation = fn(i128, i128) -> Option<i128>;

/// The binary operators and how tightly each binds.
const BINARY: [(&str, u8, Operation); 18] = [
    ("||", 1, |a, b| Some((a != 0 || b != 0).into())),
    ("&&", 2, |a, b| Some((a != 0 && b != 0).into())),
    ("|", 3, |a, b| Some(a | b)),
    ("^", 4, |a, b| Some(a ^ b)),
    ("&", 5, |a, b| Some(a & b)),
    ("==", 6, |a, b| Some((a == b).into())),
    ("!=", 6, |a, b| Some((a != b).into())),
    ("<", 7, |a, b| Some((a < b).into())),
    (">", 7, |a, b| Some((a > b).into())),
    ("<=", 7, |a, b| Some((a <= b).into())),
    (">=", 7, |a, b| Some((a >= b).into())),
    ("<<", 8, |a, b| a.checked_mul(1 << shift(b)?)),
    (">>", 8, |a, b| Some(a >> shift(b)?)),
    ("+", 9, i128::checked_add),
    ("-", 9, i128::checked_sub),
    ("*", 10, i128::checked_mul),
    ("/", 10, i128::checked_div),
    ("%", 10, i128::checked_rem),
];

fn shift(count: i128) -> Option<i128> {
    (0..=64).contains(&count).then_some(count)
}

enum Step {
    Number(Literal),
    Name(Name),
    Unary(fn(i128) -> i128),
    Not,
    Binary(&'static str, Operation),
    Choice,
}

/// An expression as a list of steps in postfix order. Evaluating or dropping a tree would recurse,
/// and a long expression could then overflow the stack.
pub struct Expression {
    steps: Vec<Step>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Fault {
    /// A name has no value, which has been reported where it was looked up.
    Name,
    DividesByZero,
    TooLarge,
}

impl Fault {
    /// The error to report, unless there has been one already.
    pub fn message(self) -> Option<&'static str> {
        match self {
            Self::Name => None,
            Self::DividesByZero => Some("this divides by zero"),
            Self::TooLarge => Some("this value does not fit 64 bits"),
        }
    }
}

/// An intermediate value and its C type. One that has failed keeps its type, because the branch of
/// `?:` that is not taken still affects the type of the result.
type Operand = (Result<Number, Fault>, Width);

impl Expression {
    pub fn parse(cursor: &mut Cursor) -> Parsed<Self> {
        Self::read(cursor, false)
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.steps
            .iter()
            .filter_map(|step| if let Step::Name(name) = step { Some(name) } else { None })
    }

    /// Parses what stands between `<` and `>`.
    pub fn parse_bound(cursor: &mut Cursor) -> Parsed<Self> {
        Self::read(cursor, true)
    }

    fn read(cursor: &mut Cursor, in_bound: bool) -> Parsed<Self> {
        let mut expression = Self { steps: Vec::new(), span: cursor.peek().span };
        expression.choice(cursor, in_bound)?;
        expression.span = expression.span.to(cursor.last().span);
        Ok(expression)
    }

    fn choice(&mut self, cursor: &mut Cursor, in_bound: bool) -> Parsed<()> {
        self.binary(cursor, 0, in_bound)?;
        if cursor.eat("?") {
            cursor.nested(|cursor| {
                self.choice(cursor, false)?;
                cursor.expect(":")?;
                self.choice(cursor, in_bound)
            })?;
            self.steps.push(Step::Choice);
        }
        Ok(())
    }

    fn binary(&mut self, cursor: &mut Cursor, above: u8, in_bound: bool) -> Parsed<()> {
        self.operand(cursor)?;
        while let Some(&(text, binding, operation)) =
            BINARY.iter().find(|(text, ..)| cursor.peek().is(text))
        {
            if binding <= above || (in_bound && text == ">") {
                break;
            }
            cursor.next();
            cursor.nested(|cursor| self.binary(cursor, binding, in_bound))?;
            self.steps.push(Step::Binary(text, operation));
        }
        Ok(())
    }

    fn operand(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let unary = match &cursor.peek().kind {
            Kind::Number(number) => {
                self.steps.push(Step::Number(*number));
                cursor.next();
                return Ok(());
            }
            Kind::Word(_) => return cursor.name().map(|name| self.steps.push(Step::Name(name))),
            Kind::Punctuation("(") => {
                cursor.next();
                cursor.nested(|cursor| self.choice(cursor, false))?;
                return cursor.expect(")");
            }
            Kind::Punctuation("-") => Step::Unary(|n| -n),
            Kind::Punctuation("+") => Step::Unary(|n| n),
            Kind::Punctuation("~") => Step::Unary(|n| !n),
            Kind::Punctuation("!") => Step::Not,
            _ => return Err(cursor.unexpected("a number or the name of a constant")),
        };
        cursor.next();
        cursor.nested(|cursor| self.operand(cursor))?;
        self.steps.push(unary);
        Ok(())
    }

    /// The name, if the expression is nothing else.
    pub fn as_name(&self) -> Option<&Name> {
        if let [Step::Name(name)] = &self.steps[..] { Some(name) } else { None }
    }

    /// The value, given those of the names. As in C, an operand that is not needed cannot fail.
    pub fn evaluate(
        &self,
        arithmetic: Arithmetic,
        mut lookup: impl FnMut(&Name) -> Option<Number>,
    ) -> Result<Number, Fault> {
        let truth = arithmetic.of_value(0);
        let mut stack: Vec<Operand> = Vec::new();
        for step in &self.steps {
            let mut pop = || {
                let (number, width) = stack.pop().unwrap_or((Err(Fault::Name), truth));
                (number.map(|number| number.value), width)
            };
            let operand = match step {
                Step::Number(literal) => {
                    (literal.number().ok_or(Fault::TooLarge), arithmetic.of_literal(*literal))
                }
                Step::Name(name) => {
                    let number = lookup(name);
                    (
                        number.ok_or(Fault::Name),
                        arithmetic.of_value(number.unwrap_or_default().value),
                    )
                }
                Step::Unary(operation) => {
                    let (value, width) = pop();
                    computed(value.map(operation), width)
                }
                Step::Not => computed(pop().0.map(|value| (value == 0).into()), truth),
                Step::Binary(text, operation) => {
                    let (right, right_width) = pop();
                    let (left, left_width) = pop();
                    let common = left_width.max(right_width);
                    let (converted, width) = match *text {
                        "<<" | ">>" => (Width::Unbounded, left_width),
                        "&&" | "||" | "==" | "!=" | "<" | ">" | "<=" | ">=" => (common, truth),
                        _ => (common, common),
                    };
                    let [left, right] =
                        [left, right].map(|value| value.map(|value| converted.wrap(value)));
                    computed(binary(text, *operation, left, right), width)
                }
                Step::Choice => {
                    let otherwise = pop();
                    let then = pop();
                    let value =
                        pop().0.and_then(|test| if test != 0 { then.0 } else { otherwise.0 });
                    computed(value, then.1.max(otherwise.1))
                }
            };
            stack.push(operand);
        }
        stack.pop().map_or(Err(Fault::Name), |(number, _)| number)
    }
}

fn binary(
    text: &str,
    operation: Operation,
    left: Result<i128, Fault>,
    right: Result<i128, Fault>,
) -> Result<i128, Fault> {
    match (left?, text, right) {
        (0, "&&", _) => Ok(0),
        (left, "||", _) if left != 0 => Ok(1),
        (_, "/" | "%", Ok(0)) => Err(Fault::DividesByZero),
        (left, _, right) => operation(left, right?).ok_or(Fault::TooLarge),
    }
}

fn computed(value: Result<i128, Fault>, width: Width) -> Operand {
    let number = value.and_then(|value| match width.wrap(value) {
        value if value < i64::MIN.into() || value > u64::MAX.into() => Err(Fault::TooLarge),
        value => Ok(Number { value, notation: Notation::Decimal }),
    });
    (number, width)
}
