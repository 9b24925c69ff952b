//! Questions about a message, each answered through a view and, to check that, by decoding.

use xdr_core::{Error, XdrDecode, XdrView};

pub type Answer = fn(&[u8]) -> Result<u64, Error>;

pub struct Question {
    pub name: &'static str,
    pub by_view: Answer,
    pub by_decoding: Answer,
}

/// Depends on the length and the last byte.
fn mix(sum: u64, bytes: &[u8]) -> u64 {
    sum.rotate_left(1) ^ bytes.len() as u64 ^ u64::from(bytes.last().copied().unwrap_or(0))
}

mod generated {
    xdr_core::include_xdr!("listing.x", idiomatic, views);
}

pub const OF_LISTINGS: &[Question] = &[Question {
    name: "ours: every name, by view",
    by_view: |bytes| {
        generated::LinkedListing::view(bytes)?
            .entries()?
            .try_fold(0, |sum, entry| Ok(mix(sum, entry?.name()?)))
    },
    by_decoding: |bytes| {
        Ok(generated::LinkedListing::from_xdr(bytes)?
            .entries
            .iter()
            .fold(0, |sum, entry| mix(sum, &entry.name)))
    },
}];

#[cfg(not(corpus))]
pub const OF_LEDGERS: &[Question] = &[];

#[cfg(corpus)]
pub const OF_LEDGERS: &[Question] = {
    use crate::stellar::{LedgerCloseMeta, LedgerCloseMetaViewArm};

    macro_rules! any_version {
        ($ty:ident, $value:expr, |$meta:ident| $answer:expr) => {
            match $value {
                $ty::V0($meta) => $answer,
                $ty::V1($meta) => $answer,
                $ty::V2($meta) => $answer,
            }
        };
    }

    macro_rules! question {
        ($name:literal, |$meta:ident| $by_view:expr, $by_decoding:expr) => {
            Question {
                name: $name,
                by_view: |bytes| {
                    any_version!(
                        LedgerCloseMetaViewArm,
                        LedgerCloseMeta::view(bytes)?.arm()?,
                        |$meta| $by_view
                    )
                },
                by_decoding: |bytes| {
                    Ok(any_version!(LedgerCloseMeta, LedgerCloseMeta::from_xdr(bytes)?, |$meta| {
                        $by_decoding
                    }))
                },
            }
        };
    }

    &[
        Question {
            name: "ours: `check_xdr`",
            by_view: |bytes| LedgerCloseMeta::check_xdr(bytes).map(|()| 0),
            by_decoding: |bytes| LedgerCloseMeta::from_xdr(bytes).map(|_| 0),
        },
        question!(
            "ours: every transaction hash, by view",
            |meta| meta
                .tx_processing()?
                .try_fold(0, |sum, applied| Ok(mix(sum, applied?.result()?.transaction_hash()?))),
            meta.tx_processing
                .iter()
                .fold(0, |sum, applied| mix(sum, &applied.result.transaction_hash.0))
        ),
        question!(
            "ours: sequence number, by view",
            |meta| Ok(meta.ledger_header()?.header()?.ledger_seq()?.into()),
            meta.ledger_header.header.ledger_seq.into()
        ),
    ]
};
