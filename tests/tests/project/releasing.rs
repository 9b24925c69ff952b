//! The steps for the first release name every page that installs from a checkout.

use std::fs;
use std::path::Path;

#[test]
fn each_page_that_installs_from_a_checkout_is_listed() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let read = |page: &str| fs::read_to_string(root.join(page)).unwrap();
    let steps = read("CONTRIBUTING.md");
    let (_, rest) = steps.split_once("Replace the instructions that install").unwrap();
    let (step, _) = rest.split_once("For each release").unwrap();

    let names = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().file_name());
    let manual = names.map(|name| format!("docs/{}", name.to_str().unwrap()));
    let readmes = ["", "xdr-core/", "xdr-derive/", "xdr-compiler/", "xdr-lang/"]
        .map(|folder| format!("{folder}README.md"));
    for page in manual.chain(readmes) {
        let text = read(&page);
        let uses_a_checkout =
            ["CHECKOUT", "--path", "--git"].iter().any(|sign| text.contains(sign));
        assert_eq!(step.contains(&format!("`{page}`")), uses_a_checkout, "{page}");
    }
}
