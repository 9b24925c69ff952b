//! A frame of a GROMACS trajectory (`.trr`) in single precision.
//!
//! No array has a count of its own. The header gives the number of atoms, and a size in bytes for each
//! section, which is 0 if the frame does not have it.

use xdr_core::{XdrDecode, XdrEncode};

/// A whole file, which is frames and nothing else.
#[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
pub struct Trajectory {
    #[xdr(rest)]
    pub frames: Vec<Frame>,
}

#[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
pub struct Frame {
    pub header: Header,
    #[xdr(when = header.box_size != 0)]
    pub box_vectors: Option<[[f32; 3]; 3]>,
    #[xdr(when = header.virial_size != 0)]
    pub virial: Option<[[f32; 3]; 3]>,
    #[xdr(when = header.pressure_size != 0)]
    pub pressure: Option<[[f32; 3]; 3]>,
    #[xdr(when = header.position_size != 0, count = header.atoms)]
    pub positions: Option<Vec<[f32; 3]>>,
    #[xdr(when = header.velocity_size != 0, count = header.atoms)]
    pub velocities: Option<Vec<[f32; 3]>>,
    #[xdr(when = header.force_size != 0, count = header.atoms)]
    pub forces: Option<Vec<[f32; 3]>>,
}

#[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
#[xdr(validate = Self::is_single_precision)]
pub struct Header {
    pub magic: Magic,
    /// The length of `version` as a C string.
    pub version_size: u32,
    #[xdr(max = 127)]
    pub version: String,
    /// Sections that no frame has any more, as are the later `unused_sizes`.
    pub former_sizes: [u32; 2],
    pub box_size: u32,
    pub virial_size: u32,
    pub pressure_size: u32,
    pub unused_sizes: [u32; 2],
    pub position_size: u32,
    pub velocity_size: u32,
    pub force_size: u32,
    pub atoms: i32,
    pub step: i32,
    pub energies: i32,
    pub time: f32,
    pub lambda: f32,
}

#[derive(Debug, PartialEq, XdrEncode, XdrDecode)]
pub enum Magic {
    Trajectory = 1993,
}

impl Header {
    /// Only the sizes tell the precision.
    fn is_single_precision(&self) -> Result<(), &'static str> {
        let fits = |sizes: [u32; 3], vectors: i32| {
            sizes.iter().all(|&size| size == 0 || i64::from(size) == i64::from(vectors) * 12)
        };
        let matrices: [u32; 3] = [self.box_size, self.virial_size, self.pressure_size];
        let per_atom: [u32; 3] = [self.position_size, self.velocity_size, self.force_size];
        match fits(matrices, 3) && fits(per_atom, self.atoms) {
            true => Ok(()),
            false => Err("the sizes are not those of single precision"),
        }
    }
}
