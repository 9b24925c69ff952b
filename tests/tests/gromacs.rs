//! A GROMACS trajectory, whose arrays take their sizes from a header, through hand-written impls.

use xdr_core::{Decoder, Encoder, Error, ErrorKind, XdrDecode, XdrEncode};
use xdr_tests::corpus;

#[derive(Debug, XdrEncode, XdrDecode)]
struct Header {
    magic: i32,
    /// The length of `version` as a C string.
    version_size: u32,
    #[xdr(max = 127)]
    version: String,
    /// The bytes in each section, of which the third is the box and the last three are per atom.
    sizes: [u32; 10],
    atoms: u32,
    step: i32,
    energies: u32,
    time: f32,
    lambda: f32,
}

#[derive(Debug)]
struct Frame {
    header: Header,
    sections: Vec<Vec<f32>>,
}

impl<'de> XdrDecode<'de> for Frame {
    fn decode_from(decoder: &mut Decoder<'de>) -> Result<Self, Error> {
        let start = decoder.offset();
        let header: Header = decoder.read()?;
        if header.magic != 1993 {
            return Err(Error::custom(start, "not a trajectory").within("Frame.header"));
        }
        let sections = header.sizes.iter().map(|size| decoder.read_elements(*size as usize / 4));
        Ok(Self { sections: sections.collect::<Result<_, _>>()?, header })
    }
}

impl XdrEncode for Frame {
    fn encode_to(&self, encoder: &mut Encoder<'_>) -> Result<(), Error> {
        encoder.write(&self.header)?;
        self.sections.iter().try_for_each(|section| encoder.write_elements(section))
    }
}

#[test]
#[ignore = "needs the corpus"]
fn ten_frames() {
    let bytes = corpus::read("wire/gromacs/ten_frames.trr");
    let mut stream = bytes.as_slice();
    for expected in bytes.chunks(480) {
        let frame = Frame::read_from(&mut stream).unwrap();
        assert_eq!((frame.header.version.as_str(), frame.header.atoms), ("GMX_trn_file", 10));
        let lens: Vec<usize> = frame.sections.iter().map(Vec::len).collect();
        assert_eq!(lens, [0, 0, 9, 0, 0, 0, 0, 30, 30, 30]);
        assert_eq!(frame.sections[7][29].to_be_bytes(), expected[236..240]);
        assert_eq!((frame.encoded_len(), frame.to_xdr().unwrap().as_slice()), (480, expected));
    }
    assert_eq!(bytes.len(), 10 * 480);
    assert_eq!(*Frame::read_from(&mut stream).unwrap_err().kind(), ErrorKind::EndOfStream);

    let mut huge = bytes.clone();
    huge[32..36].copy_from_slice(&0xffff_fff0_u32.to_be_bytes());
    assert!(matches!(Frame::from_xdr(&huge).unwrap_err().kind(), ErrorKind::ShortInput { .. }));
    huge[3] = 0;
    assert_eq!(
        Frame::from_xdr(&huge).unwrap_err().to_string(),
        "Frame.header: not a trajectory (at byte 0)"
    );
}
