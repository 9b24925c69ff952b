//! The Rust types and attributes that the user gives as options.
//!
//! They arrive as text and are printed as they came. Each is split into tokens once, here, so that a word
//! in a string or within a longer name is never taken for a keyword. Text that is not Rust says nothing, and
//! Rust's compiler reports it.

use proc_macro2::{TokenStream, TokenTree};

/// A type from `extern`. An alias can hide anything, so these facts are only what its spelling shows.
#[derive(Clone, Debug)]
pub struct RustType {
    pub text: String,
    /// Its names and punctuation in order. Each group in brackets starts with the word `(`.
    words: Vec<String>,
}

impl RustType {
    pub fn new(text: &str) -> Self {
        let mut words = Vec::new();
        let mut open = vec![tokens(text).into_iter()];
        while let Some(innermost) = open.last_mut() {
            match innermost.next() {
                Some(TokenTree::Group(group)) => {
                    words.push("(".to_owned());
                    open.push(group.stream().into_iter());
                }
                Some(token) => words.push(token.to_string()),
                None => drop(open.pop()),
            }
        }
        Self { text: text.to_owned(), words }
    }

    fn words(&self) -> Vec<&str> {
        self.words.iter().map(String::as_str).collect()
    }

    /// Whether it is `u8`, whose arrays would be opaque data.
    pub fn is_byte(&self) -> bool {
        let mut segments = self.words();
        segments.retain(|&word| word != ":");
        matches!(segments[..], ["u8"] | [.., "primitive", "u8"])
    }

    pub fn has_reference(&self) -> bool {
        self.words().contains(&"&")
    }

    pub fn has_static_lifetime(&self) -> bool {
        self.words().windows(2).any(|pair| pair == ["'", "static"])
    }

    /// Whether it is Rust's own `Cow<'static, _>`, perhaps within Rust's own containers. Any other type
    /// around a `Cow`, or with a similar name, may be one that never borrows.
    pub fn is_static_cow(&self) -> bool {
        const AROUND: [&str; 18] = [
            ":", "<", "(", "std", "alloc", "core", "borrow", "option", "Option", "vec", "Vec",
            "boxed", "Box", "rc", "Rc", "sync", "Arc", "VecDeque",
        ];

        let words = self.words();
        let start = words.iter().take_while(|word| AROUND.contains(word)).count();
        words[start..].starts_with(&["Cow", "<", "'", "static", ","])
    }
}

/// What some attributes say. For `#[xdr(bound(max_len = "..."))]` that is the keys `xdr`, `xdr.bound` and
/// `xdr.bound.max_len`.
#[derive(Debug)]
pub struct Keys(Vec<Key>);

#[derive(Clone, Debug, Default)]
struct Key {
    /// The names from the attribute's own inwards, each without its module.
    path: Vec<String>,
    /// Whether it stands in a `cfg_attr`.
    is_conditional: bool,
}

/// No caller asks about a key that lies deeper than this, so deeper ones are not kept.
const MAX_KEY_DEPTH: usize = 3;

impl Keys {
    /// Reads one or more of `#[...]`.
    pub fn new(text: &str) -> Self {
        let attributes = tokens(text).into_iter().filter_map(|token| match token {
            TokenTree::Group(group) => Some((Key::default(), group.stream())),
            _ => None,
        });
        let mut lists: Vec<(Key, TokenStream)> = attributes.collect();
        let mut keys = Vec::new();
        while let Some((outer, list)) = lists.pop() {
            for (name, arguments) in items(list) {
                let mut key = outer.clone();
                if name == "cfg_attr" {
                    key.is_conditional = true;
                    lists.push((
                        key,
                        arguments.into_iter().skip_while(|token| !is_comma(token)).collect(),
                    ));
                } else if key.path.len() < MAX_KEY_DEPTH {
                    key.path.push(name);
                    lists.push((key.clone(), arguments));
                    keys.push(key);
                }
            }
        }
        Self(keys)
    }

    /// Whether the key at `path` is there in some configuration.
    pub fn may_have(&self, path: &[&str]) -> bool {
        self.0.iter().any(|key| key.path == path)
    }

    /// Whether it is there in every configuration.
    pub fn always_has(&self, path: &[&str]) -> bool {
        self.0.iter().any(|key| key.path == path && !key.is_conditional)
    }
}

fn tokens(text: &str) -> TokenStream {
    text.parse().unwrap_or_default()
}

fn is_comma(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == ',')
}

/// The name and the arguments of each item in a `list` such as `a, b = c, d::e(f)`.
fn items(list: TokenStream) -> Vec<(String, TokenStream)> {
    let item = |tokens: &[TokenTree]| {
        let mut name: Option<String> = None;
        for token in tokens {
            match token {
                TokenTree::Ident(ident) => name = Some(ident.to_string()),
                TokenTree::Punct(punct) if punct.as_char() == ':' => {}
                TokenTree::Group(group) => return Some((name?, group.stream())),
                _ => break,
            }
        }
        Some((name?, TokenStream::new()))
    };
    Vec::from_iter(list).split(is_comma).filter_map(item).collect()
}
