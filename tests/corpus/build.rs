//! Writes two modules for each compilation: one that calls `include_xdr!`, and one with the text
//! that `xdr gen` prints, which lints see as the user's own. The examples have them all, to be
//! checked. The library has those that the captures need, to be run.

use std::path::{Path, PathBuf};
use std::{env, fs};

use xdr_compiler::{Disk, Environment, rust};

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

const CAPTURED: [&str; 6] = [
    "libnfs_portmap",
    "nfs3_rfc1813_prot",
    "nfs42_rfc7863_nfs4_prot",
    "rpc2_rfc1057_prot",
    "rpc2_rpc_msg",
    "stellar",
];

fn specs_in(folder: &Path) -> Vec<PathBuf> {
    let entries =
        fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "x"));
    paths.sort();
    paths
}

/// Each compilation's files, the last of which names it.
fn compilations(specs: &Path) -> Vec<Vec<PathBuf>> {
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

fn main() {
    println!("cargo::rerun-if-env-changed=XDR_CORPUS");
    let specs = Path::new(&env::var("XDR_CORPUS").expect("XDR_CORPUS must name the corpus folder"))
        .join("specs");
    let [mut captured, mut included, mut printed] = [const { String::new() }; 3];
    for files in compilations(&specs.canonicalize().unwrap()) {
        let last = files.last().unwrap();
        let (folder, stem) = (
            last.parent().unwrap().file_name().unwrap().to_str().unwrap(),
            last.file_stem().unwrap().to_str().unwrap(),
        );
        let name = if folder == "stellar" {
            folder.to_owned()
        } else {
            format!("{folder}_{stem}").replace('-', "_")
        };
        let defines = if folder == "libvirt" { &LIBVIRT[..] } else { &[] };

        let paths: String = files.iter().map(|path| format!("{path:?}, ")).collect();
        let defined: String =
            defines.iter().map(|(name, value)| format!("{name} = {value}, ")).collect();
        let arguments =
            format!("{paths} define({defined}), derive(serde::Serialize, serde::Deserialize)");
        included += &format!("pub mod {name} {{ xdr_core::include_xdr!({arguments}); }}\n");

        if CAPTURED.contains(&&*name) {
            captured += &format!("pub mod {name} {{ xdr_core::include_xdr!({paths}); }}\n");
        }

        let defines =
            defines.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect();
        printed += &module(&name, &files, Environment { defines, externs: Vec::new() });
    }
    let outside = Environment {
        defines: vec![("OUTSIDE".into(), "1".into())],
        externs: vec![("timestamp".into(), "u64".into())],
    };
    printed += &module("quirks", &["../specs/quirks.x".into()], outside);

    let out = PathBuf::from(env::var("OUT_DIR").unwrap());
    fs::write(out.join("captured.rs"), captured).unwrap();
    fs::write(out.join("included.rs"), included).unwrap();
    fs::write(out.join("printed.rs"), printed).unwrap();
}

fn module(name: &str, files: &[PathBuf], environment: Environment) -> String {
    let compilation = xdr_compiler::compile(files, &environment, &Disk);
    compilation
        .paths
        .iter()
        .for_each(|path| println!("cargo::rerun-if-changed={}", path.display()));
    let model = compilation.result.unwrap_or_else(|errors| panic!("{}", errors.join("\n")));
    format!("pub mod {name} {{\n{}}}\n", rust::generate(&model, &rust::Options::default()))
}
