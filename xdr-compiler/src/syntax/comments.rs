//! Decides which token each comment describes.

use super::token::Token;
use crate::model::Docs;

#[derive(Default)]
pub struct Comments {
    /// The comment that waits for the next token.
    pending: Docs,
    /// The line ends since the last token or comment.
    line_ends: usize,
    seen_token: bool,
    /// Whether the last thing seen was a token, or a comment beside one.
    after_token: bool,
    /// The column of a comment beside a token, at which the next line may continue it.
    column: Option<usize>,
}

impl Comments {
    pub fn line_end(&mut self) {
        self.line_ends += 1;
    }

    /// A directive or `%` line, to which the pending comment belonged.
    pub fn interrupt(&mut self) {
        *self = Self { seen_token: self.seen_token, ..Self::default() };
    }

    /// Takes `comment`, which follows `before` in its file and perhaps the token `last`.
    pub fn comment(&mut self, comment: &str, before: &str, last: Option<&mut Token>) {
        // Looking further back would take quadratic time on one long line.
        let column = before.bytes().rev().take(200).position(|byte| byte == b'\n');
        let line_ends = std::mem::take(&mut self.line_ends);
        let continues = line_ends == 1 && column.is_some() && column == self.column;
        match last {
            Some(last) if self.after_token && (line_ends == 0 || continues) => {
                last.notes_mut().beside.extend(lines(comment));
                self.column = column;
            }
            _ => {
                if line_ends > 1 {
                    self.pending.clear();
                }
                self.pending.extend(lines(comment));
                self.after_token = false;
            }
        }
    }

    /// The comment above the token that comes now. A file's opening notice describes no token.
    pub fn take(&mut self) -> Docs {
        let is_near = self.line_ends <= if self.seen_token { 2 } else { 1 };
        let Self { pending, .. } = std::mem::replace(
            self,
            Self { seen_token: true, after_token: true, ..Self::default() },
        );
        if is_near { pending } else { Docs::new() }
    }
}

/// The text of a comment, without its marks and margin.
fn lines(comment: &str) -> impl Iterator<Item = String> {
    let text = match comment.strip_prefix("/*") {
        Some(block) => block.strip_suffix("*/").unwrap_or(block).trim_end_matches('*'),
        None => comment.trim_start_matches('/'),
    };
    text.split('\n').map(|line| line.trim().trim_start_matches('*').trim_start().to_owned())
}
