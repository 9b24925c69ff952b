//! A slice of members that is its own hash table, by value and by name.
//!
//! Constant evaluation is slow and has a step limit, so a union over a thousand members cannot
//! afford to search.

/// Ends a bucket. Other links are an index plus one.
const END: usize = 0;
/// What a member is found by: its value, or the hash of its name.
pub(super) const VALUE: usize = 0;
pub(super) const NAME: usize = 1;

#[derive(Clone, Copy)]
pub struct Member {
    pub(super) name: &'static str,
    pub(super) keys: [i128; 2],
    /// The links of the hash table, for each of the two keys. `first` starts the bucket whose number is
    /// this member's index, and `next` goes on within the bucket that this member is in.
    first: [usize; 2],
    next: [usize; 2],
}

const fn bucket(key: i128, len: usize) -> usize {
    ((key as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize % len
}

/// Adds `text` to a hash (FNV-1a). The derives compute the same hash themselves, so that a large table
/// need not run this slow loop at compile time.
pub(super) const fn hash(mut state: u64, text: &str) -> u64 {
    let mut index = 0;
    while index < text.len() {
        state = (state ^ text.as_bytes()[index] as u64).wrapping_mul(0x0100_0000_01b3);
        index += 1;
    }
    state
}

impl Member {
    pub(super) const EMPTY: Self = Self { name: "", keys: [0; 2], first: [END; 2], next: [END; 2] };

    /// The members of an enum whose cases are known to be right.
    pub const fn all<const N: usize>(
        names: [&'static str; N],
        words: [u32; N],
        signed: bool,
    ) -> [Self; N] {
        let mut all = [Self::EMPTY; N];
        let mut at = 0;
        while at < N {
            all[at].name = names[at];
            all[at].keys = [super::widen(words[at], signed), hash(0, names[at]) as i128];
            Self::index(&mut all, at);
            at += 1;
        }
        all
    }

    /// Makes the member `at` findable.
    pub(super) const fn index(all: &mut [Self], at: usize) {
        let mut by = VALUE;
        while by <= NAME {
            let head = bucket(all[at].keys[by], all.len());
            all[at].next[by] = all[head].first[by];
            all[head].first[by] = at + 1;
            by += 1;
        }
    }

    pub(super) const fn find(all: &[Self], by: usize, key: i128) -> Option<usize> {
        let mut link = if all.is_empty() { END } else { all[bucket(key, all.len())].first[by] };
        while link != END && all[link - 1].keys[by] != key {
            link = all[link - 1].next[by];
        }
        link.checked_sub(1)
    }
}
