//! Points `include_xdr!` at Stellar's specification in the corpus, if there is one.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=XDR_CORPUS");
    println!("cargo::rustc-check-cfg=cfg(corpus)");
    let text = match env::var("XDR_CORPUS") {
        Ok(corpus) => {
            println!("cargo::rustc-cfg=corpus");
            let entries = fs::read_dir(Path::new(&corpus).join("specs/stellar"))?;
            let mut paths =
                entries.map(|entry| entry?.path().canonicalize()).collect::<Result<Vec<_>, _>>()?;
            paths.sort();
            let paths: String = paths.iter().map(|path| format!("{path:?}, ")).collect();
            format!(
                "xdr_core::include_xdr!({paths} views);\npub const CORPUS: Option<&str> = Some({corpus:?});"
            )
        }
        Err(_) => {
            "pub type LedgerCloseMeta = ();\npub const CORPUS: Option<&str> = None;".to_owned()
        }
    };
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("stellar.rs"), text)?)
}
