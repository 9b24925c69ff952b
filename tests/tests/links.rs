//! Every link of the manual leads to a page and a heading that exist, in the repository and in rustdoc.

use std::fs;
use std::path::{Path, PathBuf};

fn files(folder: &Path, extension: &str, is_deep: bool) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let within = |path: PathBuf| match path.is_dir() {
        true if is_deep => files(&path, extension, true),
        _ => Vec::from_iter(
            Some(path).filter(|path| path.extension().is_some_and(|own| own == extension)),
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

#[test]
fn in_the_repository() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let pages = [files(&root, "md", false), files(&root.join("docs"), "md", false)].concat();
    let has_heading = |text: &str, anchor: &str| {
        text.lines().any(|line| line.starts_with('#') && slug(line) == anchor)
    };
    assert!(follow(&pages, |text| between(text, "](", ')').collect(), has_heading) > 50);
}

#[test]
#[ignore = "needs XDR_RUSTDOC, the folder that `cargo doc -p xdr-core --all-features` has filled"]
fn in_rustdoc() {
    /// The links in the text that the crate has written. What follows the heading is other crates' text.
    fn links(page: &str) -> Vec<&str> {
        assert!(!page.contains(" [<code>"), "a link is shown as text");
        let own = page.split("id=\"synthetic-implementations\"").next().unwrap();
        let blocks = own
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
        ("derive.XdrEncode.html", "sillyprog"),
        ("derive.XdrDecode.html", "id=\"attributes\""),
        ("derive.XdrEnum.html", "NFS3ERR_NOENT"),
        ("derive.XdrView.html", "BlockView"),
        ("derive.XdrSpec.html", "Who is calling"),
        ("macro.include_xdr.html", "--short-names"),
    ] {
        assert!(
            fs::read_to_string(folder.join(page)).unwrap().contains(text),
            "{page} lacks {text}"
        );
    }
}
