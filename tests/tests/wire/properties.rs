use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use xdr_core::{XdrDecode, XdrEncode};
use xdr_tests::buffers::{Chunks, ChunksMut};
use xdr_tests::every::Every;

type Mixed = (Vec<Option<String>>, [u8; 3], Vec<(i16, u64)>, Option<Box<Vec<u8>>>, Vec<i64>);

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(4506),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn containers_round_trip(value: Mixed) {
        let bytes = value.to_xdr()?;
        prop_assert_eq!(value.encoded_len(), bytes.len());
        prop_assert_eq!(Mixed::from_xdr(&bytes)?, value);
    }

    #[test]
    fn derived_types_round_trip_in_chunks(seed: u64, size in 1..300_usize) {
        let value = Every::new(seed);
        let mut buf = ChunksMut { bytes: Vec::new(), size };
        value.encode(&mut buf)?;
        prop_assert_eq!(&buf.bytes, &value.to_xdr()?);
        prop_assert_eq!(value.encoded_len(), buf.bytes.len());
        prop_assert_eq!(Every::decode(&mut Chunks { bytes: &buf.bytes, size })?, value);
    }

    #[test]
    fn whatever_decodes_encodes_back(
        seed: u64,
        edits in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![0..4_u8, any::<u8>()]), 1..3),
        size in 1..40_usize,
    ) {
        let mut bytes = Every::new(seed).to_xdr()?;
        for (place, byte) in edits {
            *place.get_mut(&mut bytes) = byte;
        }
        let split = Every::decode(&mut Chunks { bytes: &bytes, size });
        match Every::from_xdr_prefix(&bytes) {
            Ok((value, rest)) => {
                let used = &bytes[..bytes.len() - rest.len()];
                prop_assert_eq!(value.to_xdr()?, used);
                prop_assert_eq!(split?.to_xdr()?, used);
            }
            Err(error) => prop_assert_eq!(split.unwrap_err().to_string(), error.to_string()),
        }
    }
}
