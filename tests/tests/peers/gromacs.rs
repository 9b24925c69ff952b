//! A GROMACS trajectory, through the types of the example.

#[path = "../../../xdr-core/examples/trajectory/frame.rs"]
mod frame;

use std::io::BufReader;

use xdr_core::{ErrorKind, XdrDecode, XdrEncode};
use xdr_tests::corpus;
use xdr_tests::counting::measure;

use self::frame::{Frame, Trajectory};

const FILE: &str = "wire/gromacs/ten_frames.trr";

#[test]
#[ignore = "needs the corpus"]
fn the_whole_file() {
    let mut bytes = corpus::read(FILE);
    let trajectory = Trajectory::from_xdr(&bytes).unwrap();
    assert_eq!(trajectory.frames.len(), 10);
    for (frame, expected) in trajectory.frames.iter().zip(bytes.chunks(480)) {
        assert_eq!((frame.header.version.as_str(), frame.header.atoms), ("GMX_trn_file", 10));
        assert!(frame.box_vectors.is_some() && frame.virial.is_none());
        assert_eq!(frame.positions.as_ref().unwrap()[9][2].to_be_bytes(), expected[236..240]);
        assert_eq!(frame.forces.as_ref().unwrap()[9][2].to_be_bytes(), expected[476..]);
    }
    assert_eq!((trajectory.encoded_len(), trajectory.to_xdr().unwrap()), (4800, bytes.clone()));

    assert_eq!(
        Trajectory::from_xdr(&bytes[..4799]).unwrap_err().path(),
        "Trajectory.frames[9].forces"
    );
    bytes[35] = 72;
    assert_eq!(
        Trajectory::from_xdr(&bytes).unwrap_err().to_string(),
        "Trajectory.frames[0].header: the sizes are not those of single precision (at byte 0)"
    );
}

#[test]
#[ignore = "needs the corpus"]
fn frame_by_frame_in_the_memory_of_one() {
    let bytes = corpus::read(FILE).repeat(100);
    let mut reader = BufReader::new(&bytes[..]);
    let (end, usage) = measure(|| {
        for expected in bytes.chunks(480) {
            assert_eq!(Frame::read_buffered(&mut reader).unwrap().to_xdr().unwrap(), expected);
        }
        Frame::read_buffered(&mut reader).unwrap_err()
    });
    assert_eq!(*end.kind(), ErrorKind::EndOfStream);
    assert!(usage.peak < 2000, "{}", usage.peak);
}
