//! The package in which generated types are built.

use std::fs;
use std::path::Path;

/// Writes the manifest and the lock file of the package `name`, and an empty folder `src`.
pub fn start(folder: &Path, name: &str) {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    _ = fs::remove_dir_all(folder.join("src"));
    fs::create_dir_all(folder.join("src")).unwrap();
    let manifest = format!(
        "[package]\nname = {name:?}\nedition = \"2024\"\n[workspace]\n\
         [dependencies]\nxdr-tests = {{ path = {here:?} }}\n\
         xdr-core = {{ path = {:?}, features = [\"arrayvec\", \"heapless\", \"uuid\"] }}\n\
         arrayvec = \"0.7\"\nheapless = \"0.9\"\nuuid = {{ version = \"1\", default-features = false }}\n\
         [profile.dev]\ndebug = false\nincremental = false\n\
         [profile.dev.package.xdr-derive]\nopt-level = 1\n\
         [profile.dev.package.xdr-tests]\nopt-level = 2\n\
         [profile.release.package.xdr-derive]\nopt-level = 1\n",
        here.join("../xdr-core")
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(here.join("../Cargo.lock"), folder.join("Cargo.lock")).unwrap();
}
