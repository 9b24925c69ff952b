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
            assert!(!output.contains("originates in the derive"), "{}", path.display());
            cases += 1;
        }
    }
    assert!(cases > 60);
}
