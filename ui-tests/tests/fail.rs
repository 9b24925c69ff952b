//! One case in `fail/` per mistake.

use std::fs;

#[test]
#[ignore = "depends on the compiler's wording"]
fn each_mistake_gives_the_recorded_error() {
    trybuild::TestCases::new().compile_fail("fail/*.rs");
}

/// Keeps a refresh of the recordings from letting a second error in.
#[test]
fn each_recording_has_one_error_per_mistake() {
    let mut cases = 0;
    for entry in fs::read_dir("fail").unwrap() {
        let path = entry.unwrap().path();
        if path.extension().unwrap() == "rs" {
            let output = fs::read_to_string(path.with_extension("stderr")).unwrap();
            let count = |start| output.lines().filter(|line| line.starts_with(start)).count();
            let mistakes = if path.ends_with("three_mistakes.rs") { 3 } else { 1 };
            assert_eq!((count("error"), count("warning")), (mistakes, 0), "{}", path.display());
            // This error is about a signature that the derive writes. With the user's span, that
            // would draw lints such as `type_complexity`.
            let is_in_signature = path.ends_with("field_without_a_view.rs");
            let names_derive = output.contains("originates in the derive");
            assert_eq!(names_derive, is_in_signature, "{}", path.display());
            cases += 1;
        }
    }
    assert!(cases > 60);
}
