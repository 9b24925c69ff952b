//! Runs the peers' code generators on `workloads.x`.

use std::error::Error;
use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=workloads.x");
    println!("cargo::rerun-if-changed=c/peer.c");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let spec = fs::read_to_string("workloads.x")?;

    xdrgen::generate("workloads.x", spec.as_bytes(), fs::File::create(out.join("xdrgen.rs"))?)?;

    let (without_arrays, _) = spec.split_once("/* fastxdr").ok_or("the marker is gone")?;
    fs::write(out.join("fastxdr.rs"), fastxdr::Generator::default().generate(without_arrays)?)?;

    for (flag, file) in [("-h", "workloads.h"), ("-c", "workloads.c")] {
        let output = Command::new("rpcgen").args([flag, "workloads.x"]).output();
        let output = output.map_err(|error| format!("cannot run rpcgen: {error}"))?;
        fs::write(out.join(file), output.stdout)?;
    }
    let tirpc = pkg_config::Config::new().cargo_metadata(false).probe("libtirpc")?;
    let mut c = cc::Build::new();
    c.includes(tirpc.include_paths).include(&out).warnings(false);
    c.file(out.join("workloads.c")).file("c/peer.c").compile("peer");
    println!("cargo::rustc-link-lib=tirpc");
    Ok(())
}
