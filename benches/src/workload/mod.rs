//! The inputs. Their bytes are captured or laid out here word by word, not made by any contestant.

mod rows;

/// The type of a workload's value.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    File,
    Fattr,
    Listing,
    Words,
    Doubles,
    Write,
    /// Whole messages of GETATTR.
    Call,
    Reply,
    /// Only their headers.
    CallHeader,
    ReplyHeader,
    /// The record of that call, which a server answers with the record of that reply.
    Turn,
    Ledger,
    Logs,
    Triangles,
    /// Arrays of three floats.
    Points,
    Updates,
    /// One field, which nearly fills a container.
    Bytes,
    Text,
    Numbers,
}

#[derive(Clone, Copy)]
pub struct Workload {
    pub name: &'static str,
    pub shape: Shape,
    pub bytes: &'static [u8],
}

#[derive(Default)]
struct Wire(Vec<u8>);

impl Wire {
    fn words(mut self, words: impl IntoIterator<Item = u32>) -> Self {
        self.0.extend(words.into_iter().flat_map(u32::to_be_bytes));
        self
    }

    fn opaque(self, bytes: impl AsRef<[u8]>) -> Self {
        let mut wire = self.words([bytes.as_ref().len() as u32]);
        wire.0.extend(bytes.as_ref());
        wire.0.resize(wire.0.len().next_multiple_of(4), 0);
        wire
    }

    fn fattr(self, id: u32) -> Self {
        let time = [1_700_000_000 + id, 500_000];
        self.words([1, 0o644, 1, 1000, 1000, 0, 4000 + id, 0, 8192, 0, 0, 7, 7, 0, id])
            .words(time.repeat(3))
    }

    fn record(self) -> Self {
        let mut record = Self::default().words([1 << 31 | self.0.len() as u32]);
        record.0.extend(self.0);
        record
    }

    fn entry(self, id: u32) -> Self {
        let named = self.words([1, 0, id]).opaque(format!("file-{id}.txt"));
        named.words([0, id + 3, 1]).fattr(id).words([1]).opaque([id as u8; 32])
    }
}

fn call_header() -> Wire {
    let caller = Wire::default().words([9]).opaque("client-7").words([1000, 1000, 3, 4, 27, 1000]);
    Wire::default().words([7, 0, 2, 100_003, 3, 1, 1]).opaque(caller.0).words([0, 0])
}

fn call() -> Wire {
    call_header().opaque([9; 32])
}

fn reply_header() -> Wire {
    Wire::default().words([7, 1, 0, 0, 0, 0])
}

fn reply() -> Wire {
    reply_header().words([0]).fattr(1)
}

/// The attributes that a server has for every file, and the record that it must send.
pub fn served() -> (Vec<u8>, Vec<u8>) {
    (Wire::default().fattr(1).0, reply().record().0)
}

fn ledgers() -> Vec<(&'static str, Shape, Wire)> {
    let Some(corpus) = xdr_bench_types::stellar::CORPUS else {
        eprintln!("XDR_CORPUS is not set, so the Stellar ledgers are left out.");
        return Vec::new();
    };
    let ledger = |name: &'static str| {
        let path = format!("{corpus}/wire/stellar/{}.xdr", name.replace("Stellar ", "pubnet-"));
        (name, Shape::Ledger, Wire(std::fs::read(&path).expect(&path)))
    };
    ["Stellar 46154623", "Stellar 53312000"].map(ledger).into()
}

pub fn all() -> Vec<Workload> {
    let wire = Wire::default;
    let file = wire().opaque("sillyprog").words([2]).opaque("lisp").opaque("john").opaque("(quit)");
    let head = wire().words([1]).fattr(0).words([1, 2]);
    let listing = (0..1000).fold(head, Wire::entry).words([0, 1]);
    let words =
        |count: u32| wire().words([count]).words((0..count).map(|n| n.wrapping_mul(2_654_435_761)));
    let doubles = |count: u32| {
        let halves = |n: u32| {
            let bits = f64::from(n).sqrt().to_bits();
            [(bits >> 32) as u32, bits as u32]
        };
        wire().words([count]).words((0..count).flat_map(halves))
    };
    let write =
        |len: u32| wire().opaque([9; 32]).words([0, 4096, len, 2]).opaque(vec![7; len as usize]);
    let rng = &mut fastrand::Rng::with_seed(4506);

    let workloads = [
        ("file", Shape::File, file),
        ("fattr3", Shape::Fattr, wire().fattr(1)),
        ("Call header", Shape::CallHeader, call_header()),
        ("Reply header", Shape::ReplyHeader, reply_header()),
        ("GETATTR call", Shape::Call, call()),
        ("GETATTR reply", Shape::Reply, reply()),
        ("GETATTR", Shape::Turn, call().record()),
        ("READDIRPLUS", Shape::Listing, listing),
        ("4,096 unsigned", Shape::Words, words(4096)),
        ("1M unsigned", Shape::Words, words(1 << 20)),
        ("1M double", Shape::Doubles, doubles(1 << 20)),
        ("WRITE 64 KiB", Shape::Write, write(64 << 10)),
        ("WRITE 1 MiB", Shape::Write, write(1 << 20)),
        ("10,000 log records", Shape::Logs, rows::logs(rng)),
        ("40,000 triangles", Shape::Triangles, rows::geometry(rng, 40_000, 12)),
        ("160,000 `[f32; 3]`", Shape::Points, rows::geometry(rng, 160_000, 3)),
        ("1,000 game updates", Shape::Updates, rows::updates(rng)),
        ("500 bytes", Shape::Bytes, wire().opaque([7; 500])),
        ("250 bytes of text", Shape::Text, wire().opaque([b'a'; 250])),
        ("250 unsigned", Shape::Numbers, words(250)),
    ];
    workloads
        .into_iter()
        .chain(ledgers())
        .map(|(name, shape, wire)| Workload { name, shape, bytes: wire.0.leak() })
        .collect()
}
