//! Serves the files of the folder that is its argument over NFSv4.0, on loopback, and prints its port.

use std::net::{TcpListener, TcpStream};

use xdr_core::Error;
use xdr_core::record::{Reader, Writer};
use xdr_corpus::server::{Files, answer};

fn serve(files: &Files, socket: &TcpStream) -> Result<(), Error> {
    // Otherwise a small reply waits until the client has acknowledged the one before.
    socket.set_nodelay(true)?;
    let (mut reader, mut writer) = (Reader::new(socket), Writer::new(socket));
    while let Some(call) = reader.read_record()? {
        writer.write_record(&answer(files, &call)?)?;
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    let files = std::fs::read_dir(std::env::args_os().nth(1).expect("a folder"))?.map(|entry| {
        let entry = entry?;
        Ok((entry.file_name().to_string_lossy().into_owned(), std::fs::read(entry.path())?.into()))
    });
    let files = files.collect::<std::io::Result<Files>>()?;
    let listener = TcpListener::bind("127.0.0.1:0")?;
    println!("{}", listener.local_addr()?.port());
    listener.incoming().try_for_each(|socket| {
        if let Err(error) = serve(&files, &socket?) {
            eprintln!("{error}");
        }
        Ok(())
    })
}
