//! The steps for the first release name every page that installs from a checkout.

use std::fs;
use std::path::PathBuf;

use crate::links::{files, root};

#[test]
fn each_page_that_installs_from_a_checkout_is_listed() {
    let root = root();
    let read = |page: &str| fs::read_to_string(root.join(page)).unwrap();
    let steps = read("CONTRIBUTING.md");
    let (_, rest) = steps.split_once("Replace the instructions that install").unwrap();
    let (step, _) = rest.split_once("For each release").unwrap();

    let paths = files(&root.join("docs"), "md", false);
    let name = |path: &PathBuf| format!("docs/{}", path.file_name().unwrap().to_str().unwrap());
    let manual = paths.iter().map(name);
    let readmes = ["", "xdr-core/", "xdr-derive/", "xdr-compiler/", "xdr-lang/"]
        .map(|folder| format!("{folder}README.md"));
    for page in manual.chain(readmes) {
        let text = read(&page);
        let uses_a_checkout =
            ["CHECKOUT", "--path", "--git"].iter().any(|sign| text.contains(sign));
        assert_eq!(step.contains(&format!("`{page}`")), uses_a_checkout, "{page}");
    }
}
