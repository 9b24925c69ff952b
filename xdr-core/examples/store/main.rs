//! An ONC RPC server for `store.x`, over TCP. It prints the address that it listens on.
//!
//! ```sh
//! cargo run --example store --features lang,rpc,tokio -- 127.0.0.1:4000
//! ```

mod service;

use std::sync::Arc;

use futures_util::StreamExt;
use tokio::io::AsyncWriteExt;
use tokio::net::{TcpListener, TcpStream};
use tokio_util::codec::FramedRead;
use xdr_core::record::Codec;
use xdr_core::rpc::CallHeader;
use xdr_core::{Error, XdrDecode};

use crate::service::Service;

mod store {
    xdr_core::include_xdr!("examples/store/store.x", idiomatic, short_names, procedures, extern(value.0 = Bytes));
}

/// Answers calls until the client leaves, or sends something that is not one.
async fn serve(mut socket: TcpStream, service: &Service) -> Result<(), Error> {
    // Otherwise a small reply waits until the client has acknowledged the one before.
    socket.set_nodelay(true)?;
    let (reader, mut writer) = socket.split();
    let mut records = FramedRead::new(reader, Codec::new().max_size(2 << 20));
    while let Some(mut record) = records.next().await.transpose()? {
        let header = CallHeader::decode(&mut record)?;
        writer.write_all_buf(&mut service.dispatch(&header, record)?).await?;
    }
    Ok(())
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Error> {
    let address = std::env::args().nth(1).unwrap_or_else(|| "127.0.0.1:0".to_owned());
    let listener = TcpListener::bind(address).await?;
    println!("{}", listener.local_addr()?);

    let service = Arc::new(Service::default());
    loop {
        let ((socket, peer), service) = (listener.accept().await?, Arc::clone(&service));
        tokio::spawn(async move {
            if let Err(error) = serve(socket, &service).await {
                eprintln!("{peer}: {error}");
            }
        });
    }
}
