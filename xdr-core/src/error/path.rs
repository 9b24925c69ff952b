//! The path of an error, collected while it propagates so that success pays nothing.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

/// A step that repeats more often than this is written once, as `.next{17}`.
const MAX_REPEATS: usize = 3;
/// How many steps a message keeps at each end of a long path.
const KEPT_STEPS: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Step {
    /// `Type`, `Type.field` or `Type.Variant.field`. Only the outermost type is printed.
    Field(&'static str),
    Index(usize),
    /// Stands for the next step, which is left out.
    Gap,
}

/// Steps and their repeat counts, innermost first.
#[derive(Default)]
pub(super) struct Trail(Vec<(Step, usize)>);

impl Trail {
    pub(super) fn push(&mut self, step: Step, times: usize) {
        match self.0.last_mut() {
            Some((Step::Gap, _)) => drop(self.0.pop()),
            Some((last, repeats)) if *last == step => *repeats += times,
            _ if times == 0 => {}
            _ => self.0.push((step, times)),
        }
    }

    pub(super) fn extend_beyond(&mut self, whole: Self, part: &Self) {
        let mut inner: usize = part.0.iter().map(|(_, times)| times).sum();
        for (step, times) in whole.0 {
            self.push(step, times.saturating_sub(inner));
            inner = inner.saturating_sub(times);
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The path without its middle, if it is long: the input decides its length.
    pub(super) fn abridged(&self) -> String {
        if self.0.len() <= 2 * KEPT_STEPS + 1 {
            return self.to_string();
        }
        let outer = Steps(&self.0[self.0.len() - KEPT_STEPS..]);
        let inner = Steps(&self.0[..KEPT_STEPS]);
        format!("{}{outer} ... {inner}", self.root())
    }

    fn root(&self) -> &'static str {
        match self.0.last() {
            Some((Step::Field(field), _)) => split_type(field).0,
            _ => "",
        }
    }
}

impl fmt::Display for Trail {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.root(), Steps(&self.0))
    }
}

fn split_type(field: &str) -> (&str, &str) {
    field.split_at(field.find('.').unwrap_or(field.len()))
}

struct Steps<'a>(&'a [(Step, usize)]);

impl fmt::Display for Steps<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for &(step, repeats) in self.0.iter().rev() {
            let text = match step {
                Step::Field(field) => split_type(field).1.to_string(),
                Step::Index(index) => format!("[{index}]"),
                Step::Gap => continue,
            };
            if repeats > MAX_REPEATS && !text.is_empty() {
                write!(f, "{text}{{{repeats}}}")?;
            } else {
                f.write_str(&text.repeat(repeats))?;
            }
        }
        Ok(())
    }
}
