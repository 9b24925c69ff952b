//! Which files of the corpus are compiled together. The corpus crate's build script shares this.

use std::path::{Path, PathBuf};
use std::{env, fs};

const LIBVIRT: [(&str, u32); 11] = [
    ("VIR_UUID_BUFLEN", 16),
    ("VIR_SECURITY_MODEL_BUFLEN", 257),
    ("VIR_SECURITY_DOI_BUFLEN", 257),
    ("VIR_SECURITY_LABEL_BUFLEN", 4097),
    ("VIR_TYPED_PARAM_INT", 1),
    ("VIR_TYPED_PARAM_UINT", 2),
    ("VIR_TYPED_PARAM_LLONG", 3),
    ("VIR_TYPED_PARAM_ULLONG", 4),
    ("VIR_TYPED_PARAM_DOUBLE", 5),
    ("VIR_TYPED_PARAM_BOOLEAN", 6),
    ("VIR_TYPED_PARAM_STRING", 7),
];

pub struct Compilation {
    /// A name for its module.
    pub name: String,
    pub files: Vec<PathBuf>,
    pub defines: &'static [(&'static str, u32)],
}

pub fn compilations() -> Vec<Compilation> {
    let corpus = env::var("XDR_CORPUS").expect("XDR_CORPUS must name the corpus folder");
    let compilation = |files: Vec<PathBuf>| {
        let last = files.last().unwrap();
        let folder = last.parent().unwrap().file_name().unwrap().to_str().unwrap();
        let name = match folder {
            "stellar" => folder.to_owned(),
            _ => format!("{folder}_{}", last.file_stem().unwrap().to_str().unwrap()),
        };
        let defines = if folder == "libvirt" { &LIBVIRT[..] } else { &[] };
        Compilation { name: name.replace('-', "_"), files, defines }
    };
    let specs = Path::new(&corpus).join("specs").canonicalize().unwrap();
    groups(&specs).into_iter().map(compilation).collect()
}

fn specs_in(folder: &Path) -> Vec<PathBuf> {
    let entries =
        fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "x"));
    paths.sort();
    paths
}

/// Each compilation's files, the last of which names it.
fn groups(specs: &Path) -> Vec<Vec<PathBuf>> {
    let alone =
        ["nfs3", "nfs40", "nfs41", "nfs42", "libnfs", "rpc2", "rpcbind", "rpcsec-gss", "ganglia"];
    let mut all: Vec<Vec<PathBuf>> = alone
        .iter()
        .flat_map(|folder| specs_in(&specs.join(folder)))
        .map(|path| vec![path])
        .collect();
    for layout in ["rfc5663_block.x", "rfc5664_objects.x", "rfc8435_flexfiles.x"] {
        all.push([specs_in(&specs.join("nfs42")), vec![specs.join("pnfs").join(layout)]].concat());
    }
    all.push(specs_in(&specs.join("stellar")));
    all.push(
        ["qemu_protocol.x", "remote_protocol.x"]
            .map(|name| specs.join("libvirt").join(name))
            .into(),
    );
    all.push(vec![specs.join("libvirt/virnetprotocol.x")]);

    let debian = specs_in(Path::new("/usr/include/rpcsvc"));
    assert_eq!(debian.len(), 17, "rpcsvc-proto must be installed");
    for path in debian {
        let base = path.ends_with("nis_callback.x").then(|| path.with_file_name("nis.x"));
        all.push(base.into_iter().chain([path]).collect());
    }
    all
}
