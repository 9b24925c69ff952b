//! Every link of the manual leads to a page and a heading that exist, in the repository and in rustdoc.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

pub fn files(folder: &Path, extension: &str, is_deep: bool) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let within = |path: PathBuf| match path.is_dir() {
        true if is_deep => files(&path, extension, true),
        _ => Vec::from_iter(
            Some(path).filter(|path| path.extension().is_some_and(|found| found == extension)),
        ),
    };
    paths.flat_map(within).collect()
}

/// What stands between each `open` in `text` and the next `close`.
fn between<'a>(text: &'a str, open: &'a str, close: char) -> impl Iterator<Item = &'a str> {
    text.split(open).skip(1).filter_map(move |rest| Some(rest.split_once(close)?.0))
}

/// Follows the `links` of each of `pages`, and says how many there are.
fn follow(
    pages: &[PathBuf],
    links: fn(&str) -> Vec<&str>,
    has_anchor: fn(&str, &str) -> bool,
) -> usize {
    let (mut count, mut dead) = (0, Vec::new());
    for page in pages {
        let text = fs::read_to_string(page).unwrap();
        for link in links(&text).into_iter().filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target =
                if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            count += 1;
            if !fs::read_to_string(target)
                .is_ok_and(|text| anchor.is_empty() || has_anchor(&text, anchor))
            {
                dead.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(dead.is_empty(), "{dead:#?}");
    count
}

/// A heading's anchor, as GitHub makes it.
fn slug(heading: &str) -> String {
    let kept = heading.chars().filter(|char| char.is_alphanumeric() || "-_ ".contains(*char));
    kept.collect::<String>().trim().to_lowercase().replace(' ', "-")
}

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The parts of a Markdown page that are outside its code blocks and code spans.
fn prose(page: &str) -> impl Iterator<Item = &str> {
    page.split("```").step_by(2).flat_map(|text| text.split('`').step_by(2))
}

/// The label and the target of each line that reads `[label]: target`, also in a doc comment.
fn definitions(text: &str) -> BTreeMap<&str, &str> {
    let lines = text.lines().map(|line| line.trim_start_matches([' ', '/']));
    lines.filter_map(|line| line.strip_prefix('[')?.split_once("]: ")).collect()
}

/// The target of each link that reads `[text](target)`.
fn inline_targets(page: &str) -> impl Iterator<Item = &str> {
    prose(page).flat_map(|text| between(text, "](", ')'))
}

/// The targets of a Markdown page's inline links and reference links.
fn targets(page: &str) -> Vec<&str> {
    inline_targets(page).chain(definitions(page).into_values()).collect()
}

#[test]
fn each_label_leads_to_the_same_place_in_the_page_and_in_rustdoc() {
    let guide = fs::read_to_string(root().join("xdr-core/src/guide.rs")).unwrap();
    let mut expected = BTreeMap::new();
    for path in files(&root().join("docs"), "md", false) {
        let page = fs::read_to_string(&path).unwrap();
        let name = path.file_name().unwrap().to_str().unwrap();
        let defined = definitions(&page);
        let used: BTreeSet<_> = prose(&page).flat_map(|text| between(text, "][", ']')).collect();
        assert_eq!(used, defined.keys().copied().collect(), "the labels of {name}");

        // This page is about the source, so rustdoc does not show it.
        if name == "architecture.md" {
            continue;
        }
        assert!(guide.contains(&format!("{name:?}")), "guide.rs does not list {name}");
        for target in inline_targets(&page) {
            let works_in_rustdoc = target.starts_with('#') || target.contains("://");
            assert!(works_in_rustdoc, "{name} needs a reference link for {target}");
        }
        for (label, target) in defined {
            // Rustdoc shows a file of source as a page of its own.
            if let Some(stem) = label.strip_suffix(".rs") {
                assert!(target.ends_with(label), "{name} names a label unlike its target");
                expected.insert(label.to_owned(), format!("crate::guide::{stem}_source"));
                continue;
            }
            let (file, anchor) = target.split_once(".md").expect(target);
            assert_eq!(label, format!("{file}{anchor}"), "{name} names a label unlike its target");
            let module = file.replace('-', "_");
            expected.insert(label.to_owned(), format!("crate::guide::{module}{anchor}"));
        }
    }
    let in_guide = definitions(&guide);
    for (label, target) in &expected {
        assert_eq!(in_guide.get(label.as_str()), Some(&target.as_str()), "[{label}] in guide.rs");
    }
    for label in in_guide.keys() {
        assert!(expected.contains_key(*label), "no page uses [{label}] of guide.rs");
    }
}

#[test]
fn in_the_repository() {
    let root = root();
    let pages = [files(&root, "md", false), files(&root.join("docs"), "md", false)].concat();
    let has_heading = |text: &str, anchor: &str| {
        text.lines().any(|line| line.starts_with('#') && slug(line) == anchor)
    };
    assert!(follow(&pages, targets, has_heading) > 50);
}

/// A registry shows a package's README without the files around it.
#[test]
fn in_a_registry() {
    const GUIDE: &str = "https://docs.rs/xdr-core/latest/xdr_core/guide/";

    for package in ["xdr-core", "xdr-derive", "xdr-compiler", "xdr-lang"] {
        let readme = fs::read_to_string(root().join(package).join("README.md")).unwrap();
        let targets = targets(&readme);
        assert!(!targets.is_empty(), "{package} has no link to the manual");
        for target in targets {
            assert!(target.starts_with("https://"), "{package}: {target} is relative");
            if let Some(rest) = target.strip_prefix(GUIDE) {
                let page = rest.replace("/index.html", ".md").replace('_', "-");
                assert!(root().join("docs").join(page).is_file(), "{package}: {target} is dead");
            }
        }
    }
}

#[test]
#[ignore = "needs XDR_RUSTDOC, the folder that rustdoc has filled under `--cfg xdr_guide`"]
fn in_rustdoc() {
    /// The links in the text that the crate has written. What follows the heading is other crates' text.
    fn links(page: &str) -> Vec<&str> {
        assert!(!page.contains(" [<code>"), "a link is shown as text");
        let ours = page.split("id=\"synthetic-implementations\"").next().unwrap();
        let blocks = ours
            .split("<div class=\"docblock\">")
            .skip(1)
            .map(|block| block.split("</details>").next().unwrap());
        blocks
            .flat_map(|block| between(block, "href=\"", '"'))
            .filter(|link| !link.contains("/src/"))
            .collect()
    }

    let folder =
        PathBuf::from(std::env::var_os("XDR_RUSTDOC").expect("XDR_RUSTDOC")).join("xdr_core");
    let has_id = |text: &str, anchor: &str| text.contains(&format!("id=\"{anchor}\""));
    assert!(follow(&files(&folder, "html", true), links, has_id) > 300);

    for (page, text) in [
        ("guide/types/index.html", "sillyprog"),
        ("guide/client_source/index.html", "QUEUE_LEN"),
        ("derive.XdrEncode.html", "bartholomew"),
        ("derive.XdrDecode.html", "Lookup"),
        ("derive.XdrEnum.html", "IPPROTO_TCP"),
        ("derive.XdrView.html", "UserView"),
        ("derive.XdrSpec.html", "Group"),
        ("macro.include_xdr.html", "point.x"),
    ] {
        assert!(
            fs::read_to_string(folder.join(page)).unwrap().contains(text),
            "{page} lacks {text}"
        );
    }
}
