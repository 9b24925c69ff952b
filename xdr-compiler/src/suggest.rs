//! Finds what a misspelt name was meant to be.

/// Longer names are not worth comparing.
const MAX_LEN: usize = 100;

pub(crate) const TYPE_KEYWORDS: [&str; 9] =
    ["bool", "double", "float", "hyper", "int", "opaque", "quadruple", "string", "unsigned"];

/// The candidate that is closest to `unknown`, if any is close.
pub fn nearest<'a>(
    unknown: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let allowed = (unknown.len() / 3).min(3);
    let scored = candidates
        .into_iter()
        .filter(|name| name.len() <= MAX_LEN && name.len().abs_diff(unknown.len()) <= allowed)
        .map(|name| (distance(unknown.as_bytes(), name.as_bytes()), name));
    scored.filter(|&(distance, _)| distance <= allowed).min().map(|(_, name)| name)
}

/// How many insertions, removals, changes and swaps turn `a` into `b`, if case is ignored.
fn distance(a: &[u8], b: &[u8]) -> usize {
    let same = |i: usize, j: usize| a[i].eq_ignore_ascii_case(&b[j]);
    let mut rows: [Vec<usize>; 3] = [(); 3].map(|()| (0..=b.len()).collect());
    for i in 0..a.len() {
        rows.rotate_left(1);
        let [before, last, row] = &mut rows;
        row[0] = i + 1;
        for j in 0..b.len() {
            row[j + 1] = (last[j] + usize::from(!same(i, j))).min(last[j + 1].min(row[j]) + 1);
            if i > 0 && j > 0 && same(i, j - 1) && same(i - 1, j) {
                row[j + 1] = row[j + 1].min(before[j - 1] + 1);
            }
        }
    }
    rows[2][b.len()]
}
