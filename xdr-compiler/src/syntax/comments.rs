//! Decides which token each comment describes.

use super::token::Token;
use crate::model::Docs;

const TAB_WIDTH: usize = 8;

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

    /// Notes a directive or a `%` line. The pending comment was about that line, so it is dropped.
    pub fn interrupt(&mut self) {
        *self = Self { seen_token: self.seen_token, ..Self::default() };
    }

    /// Gives `comment` to the `last` token if it stands beside that, and else keeps it for the next.
    /// `before` is the file's text up to the comment.
    pub fn comment(&mut self, comment: &str, before: &str, last: Option<&mut Token>) {
        // The search for the line's start stops after 200 bytes. Without a limit, many comments on one long
        // line would take quadratic time.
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

    /// Returns the comment above the token that comes now. One blank line may lie between them, except before
    /// the file's first token, where such a comment is usually a licence.
    pub fn take(&mut self) -> Docs {
        let is_near = self.line_ends <= if self.seen_token { 2 } else { 1 };
        let Self { pending, .. } = std::mem::replace(
            self,
            Self { seen_token: true, after_token: true, ..Self::default() },
        );
        if is_near { pending } else { Docs::new() }
    }
}

/// The text of a comment, without its marks and margin. Lists and tables need the other spaces.
fn lines(comment: &str) -> Vec<String> {
    let text = match comment.strip_prefix("/*") {
        Some(block) => block.strip_suffix("*/").unwrap_or(block).trim_end_matches('*'),
        None => comment.trim_start_matches('/'),
    };
    let lines: Vec<String> = text.split('\n').map(|line| without_tabs(line.trim_end())).collect();
    let follows_mark = |index: usize, line: &str| index == 0 || line.trim_start().starts_with('*');
    // A line with a star has its margin marked. The others lose the indentation that all of them have.
    let margin = (lines.iter().enumerate())
        .filter(|(index, line)| !follows_mark(*index, line) && !line.is_empty())
        .map(|(_, line)| line.len() - line.trim_start_matches(' ').len())
        .min();
    let inner = |(index, line): (usize, &String)| {
        if !follows_mark(index, line) {
            return line.get(margin.unwrap_or(0)..).unwrap_or("").to_owned();
        }
        let text = line
            .trim_start()
            .strip_prefix('*')
            .map_or(&**line, |rest| rest.trim_start_matches('*'));
        text.strip_prefix(' ').unwrap_or(text).to_owned()
    };
    lines.iter().enumerate().map(inner).collect()
}

/// `line` with the spaces that its tabs stand for.
fn without_tabs(line: &str) -> String {
    let mut text = String::new();
    let mut column = 0;
    for char in line.chars() {
        let width = if char == '\t' { TAB_WIDTH - column % TAB_WIDTH } else { 1 };
        text.extend(std::iter::repeat_n(if char == '\t' { ' ' } else { char }, width));
        column += width;
    }
    text
}
