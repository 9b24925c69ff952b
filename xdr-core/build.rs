//! Prepares the manual for rustdoc. Nothing that is compiled depends on it, so it never fails a build.
//!
//! The pages link to each other as files, which rustdoc's pages are not.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// The parts of the manual that the pages of the macros show: a name, the page, and its headings. The
/// empty heading is the text before the first section.
const EXCERPTS: [(&str, &str, &[&str]); 5] = [
    ("derive", "types", &["An example", "Attributes", "Enums and unions"]),
    ("enum", "types", &["Numbers and names"]),
    ("view", "views", &["", "What you get"]),
    ("spec", "export", &[""]),
    ("include", "language", &["", "Options"]),
];

fn main() {
    if let Err(error) = prepare() {
        println!("cargo::warning=rustdoc will not find the manual: {error}");
    }
}

fn prepare() -> io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    // A checkout without symbolic links has a file with the link's target in it.
    let guide: PathBuf =
        fs::read_to_string("guide").map_or("guide".into(), |target| target.trim().into());
    // An edit of the manual rebuilds the crate and all that use it, but rustdoc would miss it otherwise.
    println!("cargo::rerun-if-changed={}", guide.display());
    for entry in fs::read_dir(&guide)? {
        let path: PathBuf = entry?.path();
        let Some(name) = page_name(&path) else { continue };
        let text: String = with_rustdoc_links(&fs::read_to_string(&path)?, name);
        for (excerpt, _, headings) in EXCERPTS.iter().filter(|(_, page, _)| *page == name) {
            fs::write(out.join(format!("excerpt-{excerpt}.md")), sections(&text, headings))?;
        }
        fs::write(out.join(format!("{name}.md")), text)?;
    }
    Ok(())
}

fn page_name(path: &Path) -> Option<&str> {
    path.file_name()?.to_str()?.strip_suffix(".md")
}

/// The text of the page so named, with its links led to the module `guide`. A link that leaves the
/// manual for the repository becomes plain text.
fn with_rustdoc_links(mut rest: &str, own: &str) -> String {
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once("](") {
        let (target, after) = after.split_once(')').unwrap_or((after, ""));
        let (file, anchor) = target.split_at(target.find('#').unwrap_or(target.len()));
        let page: Option<&str> = if file.is_empty() { Some(own) } else { file.strip_suffix(".md") };
        text += &match (page, before.rsplit_once('[')) {
            (_, Some((before, label))) if file.starts_with("../") => format!("{before}{label}"),
            (Some(page), _) => {
                format!("{before}](crate::guide::{}{anchor})", page.replace('-', "_"))
            }
            (None, _) => format!("{before}]({target})"),
        };
        rest = after;
    }
    text + rest
}

fn sections(text: &str, headings: &[&str]) -> String {
    let all = text.split("\n## ").enumerate().filter_map(|(index, section)| {
        let (heading, body) = section.split_once('\n')?;
        match index {
            0 => headings.contains(&"").then(|| format!("# Overview\n{body}\n")),
            _ => headings.contains(&heading.trim()).then(|| format!("# {heading}\n{body}\n")),
        }
    });
    all.collect()
}
