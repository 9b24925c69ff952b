//! Writes two modules for each compilation: one that calls `include_xdr!`, and one with the text
//! that `xdr gen` prints, which lints see as the user's own. The examples have them all, to be
//! checked. The library has those that the captures need, to be run.

use std::path::PathBuf;
use std::{env, fs};

use xdr_compiler::{Disk, Environment, rust};

use self::compilations::{Compilation, compilations};

#[path = "../src/corpus/compilations.rs"]
mod compilations;

const CAPTURED: [&str; 6] = [
    "libnfs_portmap",
    "nfs3_rfc1813_prot",
    "nfs42_rfc7863_nfs4_prot",
    "rpc2_rfc1057_prot",
    "rpc2_rpc_msg",
    "stellar",
];

fn main() {
    println!("cargo::rerun-if-env-changed=XDR_CORPUS");
    let [mut captured, mut included, mut printed] = [const { String::new() }; 3];
    for Compilation { name, files, defines } in compilations() {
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
