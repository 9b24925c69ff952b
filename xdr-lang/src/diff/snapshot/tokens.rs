//! Splits a snapshot into tokens, each of which knows its line.

/// The one format so far. A later one must be read beside it, because users keep their snapshots.
const FORMAT: &str = "1";
const FIRST_WORDS: &str = "xdr snapshot";

#[derive(Clone, PartialEq)]
pub enum Token {
    /// A name, a keyword or a number.
    Word(String),
    Quoted(String),
    Mark(char),
}

/// What is wrong, and in which line.
pub struct Fault(pub usize, pub String);

pub struct Tokens {
    /// The tokens that are left, each with its line. They are in reverse order, so that `pop` gives
    /// the next.
    left: Vec<(Token, usize)>,
    /// The line of the token that was taken last.
    pub line: usize,
}

pub fn is_snapshot(text: &str) -> bool {
    text.trim_start_matches('\u{feff}').trim_start().starts_with(FIRST_WORDS)
}

impl Tokens {
    /// The tokens after the first line of a text that [`is_snapshot`].
    pub fn new(text: &str) -> Result<Self, Fault> {
        let lines = (1..).zip(text.trim_start_matches('\u{feff}').lines().map(str::trim));
        let mut lines = lines.filter(|(_, line)| !line.is_empty());
        let (line, first) = lines.next().unwrap_or((1, ""));
        let format = first.trim_start_matches(FIRST_WORDS).trim();
        if format != FORMAT {
            let why = match format.parse::<u32>() {
                Ok(2..) => format!(
                    "this snapshot has format {format}, and this command reads only format {FORMAT}; install a newer `xdr`"
                ),
                _ => format!("expected `{FIRST_WORDS} {FORMAT}`"),
            };
            return Err(Fault(line, why));
        }
        let mut left = Vec::new();
        for (line, mut rest) in lines {
            while !rest.is_empty() {
                let (token, after) = split(rest).map_err(|why| Fault(line, why))?;
                left.push((token, line));
                rest = after.trim_start();
            }
        }
        left.reverse();
        Ok(Self { left, line })
    }

    pub fn fault(&self, why: impl Into<String>) -> Fault {
        Fault(self.line, why.into())
    }

    pub fn next(&mut self) -> Result<Token, Fault> {
        let cut = || self.fault("the snapshot is cut short here, before its `end`");
        let (token, line) = self.left.last().cloned().ok_or_else(cut)?;
        self.left.pop();
        self.line = line;
        Ok(token)
    }

    pub fn is_at_end(&self) -> bool {
        self.left.is_empty()
    }

    /// Takes the next token if it is this word or mark, and says whether it was.
    pub fn eat(&mut self, wanted: &str) -> bool {
        let is_there = match self.left.last() {
            Some((Token::Word(word), _)) => word == wanted,
            Some((Token::Mark(mark), _)) => wanted.chars().eq([*mark]),
            _ => false,
        };
        is_there && self.next().is_ok()
    }

    pub fn expect(&mut self, wanted: &str) -> Result<(), Fault> {
        if self.eat(wanted) { Ok(()) } else { Err(self.unexpected(&format!("`{wanted}`"))) }
    }

    /// The fault of a next token that is not what is `wanted`.
    pub fn unexpected(&mut self, wanted: &str) -> Fault {
        match self.next() {
            Ok(token) => self.instead_of(wanted, &token),
            Err(fault) => fault,
        }
    }

    /// The fault of a `token` that has been taken, and is not what is `wanted`.
    pub fn instead_of(&self, wanted: &str, token: &Token) -> Fault {
        let found = match token {
            Token::Word(word) => word.clone(),
            Token::Quoted(text) => format!("{text:?}"),
            Token::Mark(mark) => mark.escape_debug().to_string(),
        };
        self.fault(format!("expected {wanted}, and found `{found}`"))
    }

    pub fn quoted(&mut self) -> Result<String, Fault> {
        match self.next()? {
            Token::Quoted(text) => Ok(text),
            other => Err(self.instead_of("text in quotes", &other)),
        }
    }

    /// The name of a field or a variant.
    pub fn name(&mut self) -> Result<String, Fault> {
        match self.next()? {
            Token::Word(name)
                if !name.starts_with(|first: char| first.is_ascii_digit() || first == '-') =>
            {
                Ok(name)
            }
            Token::Quoted(name) => Ok(name),
            other => Err(self.instead_of("a name", &other)),
        }
    }

    pub fn number<N: std::str::FromStr>(&mut self) -> Result<N, Fault> {
        let token = self.next()?;
        let number = if let Token::Word(word) = &token { word.parse().ok() } else { None };
        number.ok_or_else(|| self.instead_of("a number in the range of its place", &token))
    }
}

/// The first token of `text`, which is not empty, and what follows it.
fn split(text: &str) -> Result<(Token, &str), String> {
    if text.starts_with('"') {
        let mut strings = serde_json::Deserializer::from_str(text).into_iter::<String>();
        let quoted = strings
            .next()
            .and_then(Result::ok)
            .ok_or("the text in quotes has no end, or a wrong escape")?;
        return Ok((Token::Quoted(quoted), &text[strings.byte_offset()..]));
    }
    let is_in_word =
        |char: char| char.is_ascii_alphanumeric() || "_#-".contains(char) || !char.is_ascii();
    Ok(
        match text
            .find(|char: char| !is_in_word(char) || char.is_whitespace())
            .unwrap_or(text.len())
        {
            0 => (Token::Mark(text.as_bytes()[0].into()), &text[1..]),
            len => (Token::Word(text[..len].to_owned()), &text[len..]),
        },
    )
}
