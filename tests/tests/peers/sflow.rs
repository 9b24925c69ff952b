//! The sFlow example on datagrams that real agents sent.

#[path = "../../../xdr-core/examples/sflow/datagram.rs"]
mod datagram;

use datagram::{CounterRecord, Datagram, FlowRecord, Sample};
use xdr_core::{ErrorKind, Options, XdrDecode, XdrEncode};
use xdr_tests::corpus;

fn tags(datagram: &Datagram) -> Vec<(u32, Vec<u32>)> {
    let records = |sample: &Sample| match sample {
        Sample::Flow(flow) => flow.records.iter().map(FlowRecord::discriminant).collect(),
        Sample::Counters(counters) => {
            counters.records.iter().map(CounterRecord::discriminant).collect()
        }
        Sample::Unknown(..) => Vec::new(),
    };
    datagram.samples.iter().map(|sample| (sample.discriminant(), records(sample))).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn datagrams_encode_back_with_the_records_that_are_not_known() {
    for (name, expected) in [
        ("counter_sample", (2, vec![2, 1])),
        ("flow_sample", (1, vec![1, 1001])),
        ("host_sample", (2, vec![2001, 2005, 2004, 2003, 2006, 2000])),
    ] {
        let bytes = corpus::read(&format!("wire/sflow/{name}.dump"));
        let datagram = Datagram::from_xdr(&bytes).unwrap();
        assert_eq!(tags(&datagram), [expected]);
        assert_eq!(datagram.to_xdr().unwrap(), bytes);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_options_reach_padding_within_opaque_data() {
    let bytes = corpus::read("wire/sflow/flow_sample_3.dump");
    let error = Datagram::from_xdr(&bytes).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::NonZeroPadding { .. }));
    assert_eq!(
        (&*error.path(), error.offset()),
        ("Datagram.samples[0].Flow.records[0].Packet.header", 158)
    );

    let datagram: Datagram = Options::new().lenient_padding(true).from_xdr(&bytes).unwrap();
    assert_eq!(tags(&datagram), vec![(1, vec![1, 1001]); 3]);
}
