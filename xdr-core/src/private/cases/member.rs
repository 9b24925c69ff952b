//! A slice of members that is its own hash table, by value and by name.
//!
//! Constant evaluation is slow and has a step limit, so a union over a thousand members cannot
//! afford to search.

/// Ends a bucket. Other links are an index plus one.
const END: usize = 0;

#[derive(Clone, Copy)]
pub(crate) struct Member {
    pub(super) name: &'static str,
    pub(super) value: i128,
    key: u64,
    /// The first member in the bucket that has this member's index, and the next in its own.
    by_value: (usize, usize),
    by_key: (usize, usize),
}

const fn bucket(hash: u64, len: usize) -> usize {
    (hash.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize % len
}

impl Member {
    pub(super) const EMPTY: Self =
        Self { name: "", value: 0, key: 0, by_value: (END, END), by_key: (END, END) };

    pub(crate) const BOOL: [Self; 2] = {
        let mut members = [Self::EMPTY; 2];
        Self::set(&mut members, 0, "false", 0, 0);
        Self::set(&mut members, 1, "true", 1, 1);
        Self::index(&mut members, 0);
        Self::index(&mut members, 1);
        members
    };

    pub(super) const fn set(
        all: &mut [Self],
        at: usize,
        name: &'static str,
        key: u64,
        value: i128,
    ) {
        all[at].name = name;
        all[at].key = key;
        all[at].value = value;
    }

    pub(super) const fn is_arm_of(&self, other: &Self) -> bool {
        self.key == other.key
    }

    /// Makes the member `at` findable.
    pub(super) const fn index(all: &mut [Self], at: usize) {
        let head = bucket(all[at].value as u64, all.len());
        all[at].by_value.1 = all[head].by_value.0;
        all[head].by_value.0 = at + 1;

        let head = bucket(all[at].key, all.len());
        all[at].by_key.1 = all[head].by_key.0;
        all[head].by_key.0 = at + 1;
    }

    pub(super) const fn with_value(all: &[Self], value: i128) -> Option<usize> {
        let mut link = match all.len() {
            0 => END,
            len => all[bucket(value as u64, len)].by_value.0,
        };
        while link != END && all[link - 1].value != value {
            link = all[link - 1].by_value.1;
        }
        link.checked_sub(1)
    }

    pub(super) const fn with_key(all: &[Self], key: u64) -> Option<usize> {
        let mut link = match all.len() {
            0 => END,
            len => all[bucket(key, len)].by_key.0,
        };
        while link != END && all[link - 1].key != key {
            link = all[link - 1].by_key.1;
        }
        link.checked_sub(1)
    }
}
