//! Writes modules for each compilation: one that calls `include_xdr!`, and two with the text that
//! `xdr gen` prints, without options and with all, which lints see as the user's own. The examples have
//! them all, to be checked. The library has those that the captures need, to be run.

use std::path::PathBuf;
use std::{env, fs};

use xdr_compiler::{Disk, Environment, Settings, rust};

use self::compilations::{Compilation, compilations};

#[path = "../src/corpus/compilations.rs"]
mod compilations;
mod inlined;
mod replace;

const CAPTURED: [&str; 6] = [
    "libnfs_portmap",
    "nfs3_rfc1813_prot",
    "nfs42_rfc7863_nfs4_prot",
    "rpc2_rfc1057_prot",
    "rpc2_rpc_msg",
    "stellar",
];

const OPTIONS: &str = "idiomatic, short_names, inline_typedefs, procedures, views, max_len";

/// The specifications that also get a module with typed attributes, its name, and its further options.
const NFS4: [(&str, &str, &str); 3] = [
    (
        "nfs40_",
        "nfs4",
        "idiomatic, short_names, procedures, views, extern(READ4resok.data = Bytes)",
    ),
    ("nfs41_", "nfs41", ""),
    ("nfs42_", "nfs42", ""),
];

/// The specifications that have mostly the types of NFSv4.2. With all options, they take as long to check as all others.
const MORE_NFS4: [&str; 4] = ["nfs40_", "nfs41_", "libnfs_nfs4", "pnfs_"];

fn main() {
    println!("cargo::rerun-if-env-changed=XDR_CORPUS");
    let [mut captured, mut captured_idiomatic, mut included, mut printed, mut idiomatic] =
        [const { String::new() }; 5];
    let mut replaced = String::new();
    let mut idiomatic_nfs4 = String::new();
    let mut inlined = String::new();
    for Compilation { name, files, defines } in compilations() {
        let paths: String = files.iter().map(|path| format!("{path:?}, ")).collect();
        let defined: String =
            defines.iter().map(|(name, value)| format!("{name} = {value}, ")).collect();
        let arguments = format!(
            "{paths} define({defined}), derive(Default, serde::Serialize, serde::Deserialize)"
        );
        included += &format!("pub mod {name} {{ xdr_core::include_xdr!({arguments}); }}\n");

        if CAPTURED.contains(&&*name) {
            captured += &format!("pub mod {name} {{ xdr_core::include_xdr!({paths}); }}\n");
            captured_idiomatic +=
                &format!("pub mod {name} {{ xdr_core::include_xdr!({paths} {OPTIONS}); }}\n");
        }
        if let Some((_, module, options)) =
            NFS4.iter().find(|(prefix, ..)| name.starts_with(prefix))
        {
            captured += &format!(
                "pub mod {module} {{ xdr_core::include_xdr!({paths} bitmap(fattr4), {options}); }}\n"
            );
        }
        if name.starts_with("pnfs_") {
            let (base, layout) = (&files[0], &files[1]);
            let import = format!("import({base:?} = super::nfs42_rfc7863_nfs4_prot)");
            captured_idiomatic += &format!(
                "pub mod {name} {{ xdr_core::include_xdr!({layout:?}, {import}, {OPTIONS}); }}\n"
            );
        }

        let defines =
            defines.iter().map(|(name, value)| (name.to_string(), value.to_string())).collect();
        let environment = Environment { defines, externs: Vec::new() };
        printed += &module(&name, &files, &environment, false);
        let is_repeat = MORE_NFS4.iter().any(|start| name.starts_with(start));
        let example = if is_repeat { &mut idiomatic_nfs4 } else { &mut idiomatic };
        *example += &module(&name, &files, &environment, true);
        inlined += &inlined::module(&name, &files, &environment, !is_repeat);
        replaced += &replace::module(&name, &files, &environment);
    }
    let outside = Environment {
        defines: vec![("OUTSIDE".into(), "1".into())],
        externs: vec![("timestamp".into(), "u64".into())],
    };
    printed += &module("quirks", &["../specs/quirks.x".into()], &outside, false);
    idiomatic += &module("quirks", &["../specs/quirks.x".into()], &outside, true);
    idiomatic += &module("own", &["../specs/idiomatic.x".into()], &Environment::default(), true);
    captured += &format!("pub mod idiomatic {{\n{captured_idiomatic}}}\n");

    let out = PathBuf::from(env::var("OUT_DIR").unwrap());
    fs::write(out.join("captured.rs"), captured).unwrap();
    fs::write(out.join("included.rs"), included).unwrap();
    fs::write(out.join("inlined.rs"), inlined).unwrap();
    fs::write(out.join("replaced.rs"), replaced).unwrap();
    fs::write(out.join("printed.rs"), printed).unwrap();
    fs::write(out.join("idiomatic.rs"), idiomatic).unwrap();
    fs::write(out.join("idiomatic_nfs4.rs"), idiomatic_nfs4).unwrap();
}

fn module(name: &str, files: &[PathBuf], environment: &Environment, idiomatic: bool) -> String {
    let bitmaps =
        Vec::from_iter((idiomatic && name.starts_with("nfs4")).then(|| "fattr4".to_owned()));
    let settings = Settings { procedures: idiomatic, bitmaps, ..Settings::default() };
    let compilation = xdr_compiler::compile_with(files, environment, &settings, &Disk);
    assert!(compilation.warnings.is_empty(), "{}", compilation.warnings.join("\n"));
    compilation
        .paths
        .iter()
        .for_each(|path| println!("cargo::rerun-if-changed={}", path.display()));
    let model = compilation.result.unwrap_or_else(|errors| panic!("{}", errors.join("\n")));
    let derives = Vec::from_iter(idiomatic.then(|| "arbitrary::Arbitrary".to_owned()));
    let options = rust::Options {
        idiomatic,
        short_names: idiomatic,
        views: idiomatic,
        max_len: idiomatic,
        derives,
        ..rust::Options::default()
    };
    format!("pub mod {name} {{\n{}}}\n", rust::generate(&model, &options))
}
