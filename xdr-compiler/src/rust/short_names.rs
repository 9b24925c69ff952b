//! The names of an enum's members without the prefix that they share.

use std::collections::{HashMap, HashSet};

use heck::ToUpperCamelCase;

/// For each of `names`, the end of it that its variant is named after.
pub fn stems<'a>(names: &[&'a str]) -> Vec<&'a str> {
    let shared = shared_words(names);
    // These are the ends of `name` that could name its variant, from the shortest to the longest.
    let choices = |name: &'a str| {
        let starts: Vec<usize> = words(name).map(|(start, _)| start).take(shared + 1).collect();
        let stems = starts.into_iter().rev().map(move |start| &name[start..]);
        stems
            .filter(|stem| stem.starts_with(|first: char| first.is_ascii_alphabetic()))
            .map(|stem| (stem, stem.to_upper_camel_case()))
            .filter(|(_, variant)| variant != "Self")
    };
    let mut wanted: HashMap<String, usize> = HashMap::new();
    for (_, variant) in names.iter().filter_map(|name| choices(name).next()) {
        *wanted.entry(variant).or_default() += 1;
    }
    // If two members have the same first choice, neither gets it. A member that falls back on a
    // longer name must not take the first choice of another.
    let mut taken: HashSet<String> = HashSet::new();
    let choose = |name: &&'a str| {
        let free = choices(name).enumerate().find(|(rank, (_, variant))| {
            wanted.get(variant).copied().unwrap_or(0) == usize::from(*rank == 0)
                && taken.insert(variant.clone())
        });
        free.map_or(*name, |(_, (stem, _))| stem)
    };
    names.iter().map(choose).collect()
}

/// What stands between the underscores of `name`, and where each starts.
fn words(name: &str) -> impl Iterator<Item = (usize, &str)> {
    let words = name.split('_').scan(0, |next: &mut usize, word: &str| {
        Some((std::mem::replace(next, *next + word.len() + 1), word))
    });
    words.filter(|(_, word)| !word.is_empty())
}

/// How many words all of `names` start with. `NFS4ERR` counts as `NFS4`, because NFS and related
/// protocols mix the two in one enum.
fn shared_words(names: &[&str]) -> usize {
    fn stem(word: &str) -> &str {
        word.strip_suffix("ERR").unwrap_or(word)
    }

    let [first, others @ ..] = names else { return 0 };
    let shared = others.iter().map(|other| {
        words(first)
            .zip(words(other))
            .take_while(|((_, one), (_, two))| stem(one) == stem(two))
            .count()
    });
    shared.min().unwrap_or(0)
}
