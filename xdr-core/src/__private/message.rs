//! Error messages built during constant evaluation, where `format!` is not available.

const CAPACITY: usize = 1024;

/// A text that drops whatever does not fit.
pub(crate) struct Message {
    bytes: [u8; CAPACITY],
    len: usize,
}

impl Message {
    pub(crate) const fn new(text: &str) -> Self {
        Self { bytes: [0; CAPACITY], len: 0 }.text(text)
    }

    pub(crate) const fn text(mut self, text: &str) -> Self {
        let mut index = 0;
        if text.len() <= CAPACITY - self.len {
            while index < text.len() {
                self.bytes[self.len + index] = text.as_bytes()[index];
                index += 1;
            }
        }
        self.len += index;
        self
    }

    pub(crate) const fn code(self, name: &str) -> Self {
        self.text("`").text(name).text("`")
    }

    pub(crate) const fn number(self, number: i128) -> Self {
        if number < 0 { self.text("-") } else { self }.digits(number.unsigned_abs())
    }

    const fn digits(self, number: u128) -> Self {
        let last = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"][(number % 10) as usize];
        if number < 10 { self } else { self.digits(number / 10) }.text(last)
    }

    /// Stops the compiler. With `track_caller` all the way up, it shows only the user's code.
    #[track_caller]
    pub(crate) const fn fail(self) {
        if let Ok(text) = core::str::from_utf8(self.bytes.split_at(self.len).0) {
            panic!("{}", text);
        }
    }
}
