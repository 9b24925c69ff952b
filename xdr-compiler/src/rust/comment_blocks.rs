//! Finds the lists and tables in a comment, whose lines Markdown would join into a paragraph.
//!
//! Authors lay them out in many ways, so they are shown as they are written and not translated to
//! Markdown.

/// How many of `lines` belong to a list or table that starts at the first, if one does.
pub fn block_len(lines: &[String]) -> Option<usize> {
    if !starts_block(lines) {
        return None;
    }
    let margin = indentation(&lines[0]);
    let mut len = 1;
    for (at, line) in lines.iter().enumerate().skip(1).filter(|(_, line)| has_words(line)) {
        let follows_gap = lines[len..at].iter().any(|line| line.trim().is_empty());
        if follows_gap && indentation(line) <= margin && !starts_block(&lines[at..]) {
            break;
        }
        len = at + 1;
    }
    // One line alone can be joined into a paragraph without harm.
    (len > 1).then_some(len)
}

/// Whether `line` is more than a gap, or a rule or box of punctuation.
pub fn has_words(line: &str) -> bool {
    line.contains(char::is_alphanumeric)
}

/// `lines` between Markdown's fences, as text that rustdoc neither reads nor runs.
pub fn fenced(lines: &[String]) -> Vec<String> {
    let filled = lines.iter().filter(|line| !line.trim().is_empty());
    let margin = filled.map(|line| indentation(line)).min().unwrap_or(0);
    // Only a run of backticks that is as long as the fence can close it.
    let runs = lines.iter().flat_map(|line| line.split(|char| char != '`'));
    let fence = "`".repeat(runs.map(str::len).max().unwrap_or(0).max(2) + 1);
    let body = lines.iter().map(|line| line.get(margin..).unwrap_or("").to_owned());
    [format!("{fence}text")].into_iter().chain(body).chain([fence]).collect()
}

fn starts_block(lines: &[String]) -> bool {
    let [first, rest @ ..] = lines else { return false };
    let paragraph = rest.iter().take_while(|line| !line.trim().is_empty());
    let mut below = paragraph.filter(|line| has_words(line));
    has_words(first)
        && (is_item(first) || (is_row(first) && below.next().is_some_and(|line| is_row(line))))
}

/// Whether `line` starts with a bullet, a number such as `1.`, or a tag such as `@acl:`.
fn is_item(line: &str) -> bool {
    let word = line.split_whitespace().next().unwrap_or("");
    let number = word.strip_suffix(['.', ')']).filter(|number| number.len() <= 2);
    matches!(word, "-" | "*" | "+")
        || number.is_some_and(|number| number.parse::<u8>().is_ok())
        || word.strip_prefix('@').is_some_and(has_words)
}

/// Whether `line` has columns. Two spaces may be only the end of a sentence.
fn is_row(line: &str) -> bool {
    [" | ", "   "].iter().any(|gap| line.split(gap).filter(|cell| has_words(cell)).count() > 1)
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches(' ').len()
}
