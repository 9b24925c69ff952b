//! Reads a GROMACS trajectory in two ways, with no impl by hand.
//!
//! ```sh
//! cargo run --example trajectory -- FILE         # lists the frames, and holds one at a time
//! cargo run --example trajectory -- FILE COPY    # reads the whole file, and writes it again
//! ```

mod frame;

use std::error::Error;
use std::fs::{self, File};
use std::io::{self, BufReader, Write};
use std::process::ExitCode;

use xdr_core::{ErrorKind, XdrDecode, XdrEncode};

use crate::frame::{Frame, Header, Trajectory};

type Outcome = Result<(), Box<dyn Error>>;

fn list(path: &str) -> Outcome {
    let mut reader = BufReader::new(File::open(path)?);
    let mut out = io::stdout().lock();
    for number in 0_u64.. {
        let frame: Frame = match Frame::read_buffered(&mut reader) {
            Ok(frame) => frame,
            Err(error) if *error.kind() == ErrorKind::EndOfStream => break,
            Err(error) => return Err(format!("frame {number}: {error}").into()),
        };
        let Header { step, time, atoms, .. } = frame.header;
        writeln!(out, "frame {number}: step {step}, {time} ps, {atoms} atoms")?;
    }
    Ok(())
}

fn copy(from: &str, to: &str) -> Outcome {
    let trajectory = Trajectory::from_xdr(&fs::read(from)?)?;
    Ok(fs::write(to, trajectory.to_xdr()?)?)
}

fn main() -> ExitCode {
    let paths: Vec<String> = std::env::args().skip(1).collect();
    let outcome: Outcome = match &paths[..] {
        [path] => list(path),
        [from, to] => copy(from, to),
        _ => {
            eprintln!("usage: trajectory FILE [COPY]");
            return ExitCode::from(2);
        }
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{}: {error}", paths[0]);
            ExitCode::FAILURE
        }
    }
}
