use xdr_core::XdrMaxLen;

#[derive(XdrMaxLen)]
struct Event {
    #[xdr(with = unix_time)]
    at: std::time::SystemTime,
}

fn main() {}
