use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;

use xdr_corpus::{rpc2_rpc_msg, stellar};
use xdr_tests::{Random, c, corpus};

use crate::{Again, LEDGERS, again, body_type, ledger};

static XDR: LazyLock<PathBuf> = LazyLock::new(|| {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let target = root.join("target");
    let mut cargo = Command::new(env!("CARGO"));
    c::run(
        cargo
            .current_dir(root)
            .args(["build", "--release", "-p", "xdr-lang", "--target-dir"])
            .arg(&target),
        &[],
    );
    target.join("release/xdr")
});

/// `spec` is a file or a folder under `specs/`.
fn dump(spec: &str, ty: &str, bytes: &[u8], flags: &[&str]) -> Output {
    run("dump", spec, ty, bytes, flags)
}

fn run(verb: &str, spec: &str, ty: &str, bytes: &[u8], flags: &[&str]) -> Output {
    let input = format!("{}/{:?}.xdr", env!("CARGO_TARGET_TMPDIR"), std::thread::current().id());
    fs::write(&input, bytes).unwrap();
    let spec = corpus::path("specs").join(spec);
    let specs = fs::read_dir(&spec)
        .map_or(vec![spec], |entries| entries.map(|entry| entry.unwrap().path()).collect());
    Command::new(&*XDR)
        .arg(verb)
        .args(specs)
        .args(["--type", ty, "--input", &input])
        .args(flags)
        .output()
        .unwrap()
}

/// Checks that the table's last row is the last word and that the JSON encodes back, also with its
/// keys sorted, and returns the JSON.
fn explains(spec: &str, ty: &str, bytes: &[u8], start: usize) -> serde_json::Value {
    let offset = start.to_string();
    let table = dump(spec, ty, bytes, &["--offset", &offset]);
    assert!(table.status.success(), "{}", String::from_utf8_lossy(&table.stderr));
    let table = String::from_utf8(table.stdout).unwrap();
    let last = table.lines().last().unwrap().split_whitespace().next().unwrap();
    assert_eq!(last.parse().map_or(start, |offset: usize| offset + 4), bytes.len());
    let json = dump(spec, ty, bytes, &["--offset", &offset, "--json"]).stdout;
    let value: serde_json::Value = serde_json::from_slice(&json).unwrap();
    for text in [json, serde_json::to_vec_pretty(&value).unwrap()] {
        let encoded = run("encode", spec, ty, &text, &[]);
        assert!(
            encoded.status.success() && encoded.stdout == bytes[start..],
            "{}",
            String::from_utf8_lossy(&encoded.stderr)
        );
    }
    value
}

/// Returns how many of `count` mutations both accept.
fn agrees(spec: &str, ty: &str, bytes: &[u8], generated: Again, count: u64) -> usize {
    let (mut stream, mut refused) = (Vec::new(), Vec::new());
    for seed in 1..=count {
        let (random, mut bytes) = (&mut Random::new(seed + bytes.len() as u64), bytes.to_vec());
        let word = 4 * random.below(bytes.len() / 4);
        match random.below(8) {
            0 => bytes.truncate(word + random.below(4)),
            1 => bytes[word + random.below(4)] = random.bits() as u8,
            2 => bytes[word..][..4].fill(0xff),
            _ => bytes[word + 3] ^= 1 << random.below(3),
        }
        stream.extend((bytes.len() as u32 | 1 << 31).to_be_bytes().iter().chain(&bytes));
        refused.extend(generated(&bytes).is_err().then_some(seed));
    }
    let said = String::from_utf8(dump(spec, ty, &stream, &["--records", "--json"]).stderr).unwrap();
    let number = |line: &str| {
        line.strip_prefix("error: record ").unwrap().split(':').next().unwrap().parse().unwrap()
    };
    assert_eq!(said.lines().map(number).collect::<Vec<u64>>(), refused, "{ty}");
    count as usize - refused.len()
}

#[test]
fn rpc_messages() {
    let (mut tried, mut accepted) = (0, 0);
    for capture in corpus::captures() {
        let (header, body) = capture.bytes.split_at(capture.body_offset);
        assert_eq!(
            explains("rpc2/rpc_msg.x", "rpc_msg", header, 0)["xid"],
            u32::from_be_bytes(header[..4].try_into().unwrap())
        );
        explains(&capture.spec, &capture.body_type, &capture.bytes, capture.body_offset);
        agrees("rpc2/rpc_msg.x", "rpc_msg", header, again::<rpc2_rpc_msg::RpcMsg>, 20);
        if !body.is_empty() {
            accepted += agrees(&capture.spec, &capture.body_type, body, body_type(&capture), 100);
            tried += 100;
        }
    }
    assert!((tried / 10..tried * 9 / 10).contains(&accepted), "{accepted} of {tried}");
}

#[test]
fn ledgers() {
    for number in LEDGERS {
        let bytes = ledger(number);
        let json = explains("stellar", "LedgerCloseMeta", &bytes, 0);
        assert_eq!(json[format!("v{}", json["v"])]["ledgerHeader"]["header"]["ledgerSeq"], number);
        let accepted =
            agrees("stellar", "LedgerCloseMeta", &bytes, again::<stellar::LedgerCloseMeta>, 100);
        assert!((10..95).contains(&accepted), "{accepted}");
    }
}
