//! C's integer expressions, which serve both `#if` and every value in a specification.

use super::cursor::{Cursor, Parsed};
use super::lexer::Kind;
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
    Number(Number),
    Name(Name),
    Unary(fn(i128) -> i128),
    Binary(&'static str, Operation),
    Choice,
}

/// In postfix order, so that no length of it can exhaust the stack.
pub struct Expression {
    steps: Vec<Step>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Fault {
    /// A name had no value, and has said so itself.
    Name,
    Arithmetic(&'static str),
}

impl Expression {
    pub fn parse(cursor: &mut Cursor) -> Parsed<Self> {
        Self::read(cursor, false)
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
        let unary: fn(i128) -> i128 = match &cursor.peek().kind {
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
            Kind::Punctuation("-") => |n| -n,
            Kind::Punctuation("+") => |n| n,
            Kind::Punctuation("~") => |n| !n,
            Kind::Punctuation("!") => |n| (n == 0).into(),
            _ => return Err(cursor.unexpected("a number or the name of a constant")),
        };
        cursor.next();
        cursor.nested(|cursor| self.operand(cursor))?;
        self.steps.push(Step::Unary(unary));
        Ok(())
    }

    /// The name, if the expression is nothing else.
    pub fn as_name(&self) -> Option<&Name> {
        if let [Step::Name(name)] = &self.steps[..] { Some(name) } else { None }
    }

    /// The value, given those of the names. As in C, an operand that is not needed cannot fail.
    pub fn evaluate(
        &self,
        mut lookup: impl FnMut(&Name) -> Option<Number>,
    ) -> Result<Number, Fault> {
        let mut stack: Vec<Result<Number, Fault>> = Vec::new();
        for step in &self.steps {
            let mut pop = || stack.pop().unwrap_or(Err(Fault::Name)).map(|number| number.value);
            let result = match step {
                Step::Number(number) => Ok(*number),
                Step::Name(name) => lookup(name).ok_or(Fault::Name),
                Step::Unary(operation) => pop().and_then(|value| computed(Some(operation(value)))),
                Step::Binary(text, operation) => match (pop(), pop(), *text) {
                    (_, Ok(0), "&&") => computed(Some(0)),
                    (_, Ok(left), "||") if left != 0 => computed(Some(1)),
                    (Ok(0), Ok(_), "/" | "%") => Err(Fault::Arithmetic("this divides by zero")),
                    (right, left, _) => left.and_then(|left| computed(operation(left, right?))),
                },
                Step::Choice => {
                    let (otherwise, then) = (pop(), pop());
                    pop()
                        .and_then(|test| computed(Some(if test != 0 { then? } else { otherwise? })))
                }
            };
            stack.push(result);
        }
        stack.pop().unwrap_or(Err(Fault::Name))
    }
}

fn computed(value: Option<i128>) -> Result<Number, Fault> {
    let value = value.filter(|value| (i64::MIN.into()..=u64::MAX.into()).contains(value));
    let number = value.map(|value| Number { value, notation: Notation::Decimal });
    number.ok_or(Fault::Arithmetic("this value does not fit 64 bits"))
}
