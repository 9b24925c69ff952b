//! Guesses which attribute was meant by a name that is not one.

use super::keys::Key;

/// What people who know other libraries, or the XDR language, may write.
const SYNONYMS: &[(&str, Key)] = &[
    ("case", Key::Discriminant),
    ("tag", Key::Discriminant),
    ("value", Key::Discriminant),
    ("other", Key::Default),
    ("from", Key::TryFrom),
    ("check", Key::Validate),
    ("limit", Key::Max),
    ("size", Key::Max),
    ("len", Key::Count),
    ("length", Key::Count),
    ("if", Key::When),
    ("cond", Key::When),
    ("until_eof", Key::Rest),
];

/// The attribute that `unknown` was probably meant to be.
pub fn nearest(unknown: &str) -> Option<&'static str> {
    let unknown = unknown.to_lowercase();
    let synonym = SYNONYMS.iter().find(|(word, _)| *word == unknown).map(|(_, key)| key.name());
    synonym.or_else(|| {
        Key::ALL
            .iter()
            .map(|key| (edit_distance(&unknown, key.name()), key.name()))
            .filter(|&(distance, name)| {
                distance <= 2.min(name.len().div_ceil(2))
                    || unknown.starts_with(name)
                    || (unknown.len() > 2 && name.starts_with(&unknown))
            })
            .min()
            .map(|(_, name)| name)
    })
}

fn edit_distance(a: &str, b: &str) -> usize {
    let mut row: Vec<usize> = (0..=b.len()).collect();
    for (i, x) in a.bytes().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], i + 1);
        for (j, y) in b.bytes().enumerate() {
            let best = (diagonal + usize::from(x != y)).min(row[j].min(row[j + 1]) + 1);
            diagonal = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row[b.len()]
}
