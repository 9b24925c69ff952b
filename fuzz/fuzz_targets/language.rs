//! Any text gives errors, or Rust that parses.

#![no_main]

use std::path::Path;

use xdr_compiler::{Environment, Files, compile, rust};

/// The input is `a`, and its second half is also every other file.
struct Input<'a>(&'a [u8]);

impl Files for Input<'_> {
    fn read(&self, path: &Path, _limit: u64) -> std::io::Result<Vec<u8>> {
        Ok(self.0[if path == Path::new("a") { 0 } else { self.0.len() / 2 }..].to_vec())
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let environment = Environment {
        defines: vec![("OUTSIDE".into(), "1".into())],
        externs: vec![("timestamp".into(), "u64".into())],
    };
    match compile(&["a".into()], &environment, &Input(data)).result {
        Ok(model) => {
            let text = rust::generate(&model, &rust::Options::default());
            assert!(syn::parse_file(&text).is_ok(), "{text}");
        }
        Err(errors) => assert!(!errors.is_empty()),
    }
});
