//! One directory of files, and what each operation does with it.

use xdr_core::bitmap::{self, Bitmap};
use xdr_core::bytes::Bytes;
use xdr_core::{XdrDecode, XdrEncode};

use crate::nfs4::*;

/// The number of the directory. Its files follow from 1.
const ROOT: usize = 0;
/// The cookies below this are reserved.
const FIRST_COOKIE: u64 = 3;
const MAX_READ: u32 = 1 << 20;
const LEASE_SECONDS: u32 = 90;
/// The attributes that can only be set.
const WRITE_ONLY: [u32; 2] = [FATTR4_TIME_ACCESS_SET, FATTR4_TIME_MODIFY_SET];

/// Each file's name and contents, in the order of the names.
pub struct Files(Vec<(Vec<u8>, Bytes)>);

impl FromIterator<(String, Bytes)> for Files {
    fn from_iter<I: IntoIterator<Item = (String, Bytes)>>(files: I) -> Self {
        let mut files = Vec::from_iter(files.into_iter().map(|(name, data)| (name.into(), data)));
        files.sort();
        Self(files)
    }
}

impl Files {
    /// Runs one operation on the `current` file, which it may change.
    pub(super) fn run(
        &self,
        current: &mut Option<usize>,
        operation: NfsArgop4,
    ) -> Result<NfsResop4, Nfsstat4> {
        let file = current.ok_or(Nfsstat4::Nofilehandle);
        Ok(match operation {
            NfsArgop4::Setclientid(_) => NfsResop4::Setclientid(Default::default()),
            NfsArgop4::SetclientidConfirm(_) => NfsResop4::SetclientidConfirm(Default::default()),
            NfsArgop4::Renew(_) => NfsResop4::Renew(Default::default()),
            NfsArgop4::Putrootfh => {
                *current = Some(ROOT);
                NfsResop4::Putrootfh(Default::default())
            }
            NfsArgop4::Putfh(Putfh4args { object }) => {
                let number =
                    u32::from_xdr(&object).ok().filter(|&number| number as usize <= self.0.len());
                *current = Some(number.ok_or(Nfsstat4::Badhandle)? as usize);
                NfsResop4::Putfh(Default::default())
            }
            NfsArgop4::Getfh => {
                NfsResop4::Getfh(Getfh4res::Ok(Getfh4resok { object: handle(file?) }))
            }
            NfsArgop4::Lookup(Lookup4args { objname }) => {
                *current = Some(self.look_up(file?, &objname)?);
                NfsResop4::Lookup(Default::default())
            }
            NfsArgop4::Getattr(Getattr4args { attr_request }) => {
                let obj_attributes = self.attributes(file?, &attr_request)?;
                NfsResop4::Getattr(Getattr4res::Ok(Getattr4resok { obj_attributes }))
            }
            NfsArgop4::Access(Access4args { access: supported }) => {
                let access = file.map(|_| supported & (ACCESS4_READ | ACCESS4_LOOKUP))?;
                NfsResop4::Access(Access4res::Ok(Access4resok { supported, access }))
            }
            NfsArgop4::Readdir(request) => {
                NfsResop4::Readdir(Readdir4res::Ok(self.list(file?, &request)?))
            }
            NfsArgop4::Open(Open4args {
                share_access: OPEN4_SHARE_ACCESS_READ,
                openhow: Openflag4::Default(_),
                claim: OpenClaim4::Null(name),
                ..
            }) => {
                *current = Some(self.look_up(file?, &name)?);
                NfsResop4::Open(Default::default())
            }
            NfsArgop4::Close(_) => NfsResop4::Close(Default::default()),
            NfsArgop4::Read(Read4args { offset, count, .. }) => {
                let all = self.contents(file?).ok_or(Nfsstat4::Isdir)?;
                let start = offset.min(all.len() as u64) as usize;
                let end = all.len().min(start + count.min(MAX_READ) as usize);
                NfsResop4::Read(Read4res::Ok(Read4resok {
                    eof: end == all.len(),
                    data: all.slice(start..end),
                }))
            }
            NfsArgop4::Open(_)
            | NfsArgop4::Create(_)
            | NfsArgop4::Link(_)
            | NfsArgop4::Remove(_)
            | NfsArgop4::Rename(_)
            | NfsArgop4::Setattr(_)
            | NfsArgop4::Write(_) => return Err(Nfsstat4::Rofs),
            NfsArgop4::Illegal => return Err(Nfsstat4::OpIllegal),
            _ => return Err(Nfsstat4::Notsupp),
        })
    }

    fn contents(&self, file: usize) -> Option<&Bytes> {
        file.checked_sub(1).map(|index| &self.0[index].1)
    }

    fn look_up(&self, directory: usize, name: &Component4) -> Result<usize, Nfsstat4> {
        match self.0.binary_search_by_key(&&name.0, |(listed, _)| listed) {
            _ if directory != ROOT => Err(Nfsstat4::Notdir),
            Ok(index) => Ok(index + 1),
            Err(_) => Err(Nfsstat4::Noent),
        }
    }

    /// Those attributes of `file` that are `wanted`.
    fn attributes(&self, file: usize, wanted: &Bitmap4) -> Result<Box<Fattr4>, Nfsstat4> {
        if WRITE_ONLY.iter().any(|&bit| bitmap::contains(wanted, bit)) {
            return Err(Nfsstat4::Inval);
        }
        let size = self.contents(file).map_or(0, |data| data.len() as u64);
        let (time, root) = (Some(Nfstime4::default()), Some(Utf8string(b"0".to_vec())));
        let mut all = Box::new(Fattr4 {
            supported_attrs: Some(Bitmap4::default()),
            r#type: Some(if file == ROOT { NfsFtype4::Nf4dir } else { NfsFtype4::Nf4reg }),
            fh_expire_type: Some(FH4_PERSISTENT),
            // No file ever changes.
            change: Some(1),
            size: Some(size),
            link_support: Some(false),
            symlink_support: Some(false),
            named_attr: Some(false),
            fsid: Some(Fsid4 { major: 1, minor: 1 }),
            unique_handles: Some(true),
            lease_time: Some(LEASE_SECONDS),
            rdattr_error: Some(Nfsstat4::Ok),
            filehandle: Some(handle(file)),
            fileid: Some(file as u64 + 1),
            maxread: Some(MAX_READ.into()),
            mode: Some(if file == ROOT { 0o555 } else { 0o444 }),
            numlinks: Some(1),
            owner: root.clone(),
            owner_group: root,
            space_used: Some(size),
            time_access: time,
            time_metadata: time,
            time_modify: time,
            ..Fattr4::default()
        });
        all.supported_attrs = Some(Bitmap4(all.mask()));
        all.retain(wanted);
        Ok(all)
    }

    /// As many entries after the request's cookie as keep the result within its `maxcount`.
    fn list(&self, directory: usize, request: &Readdir4args) -> Result<Readdir4resok, Nfsstat4> {
        if directory != ROOT {
            return Err(Nfsstat4::Notdir);
        }
        let mut result = Readdir4resok::default();
        let mut room = (request.maxcount as usize)
            .checked_sub(result.encoded_len())
            .ok_or(Nfsstat4::Toosmall)?;
        let done = request.cookie.saturating_sub(FIRST_COOKIE - 1);
        for (index, (name, _)) in
            self.0.iter().enumerate().skip(done.try_into().unwrap_or(usize::MAX))
        {
            let attrs = self.attributes(index + 1, &request.attr_request)?;
            let entry = Entry4 {
                cookie: FIRST_COOKIE + index as u64,
                name: Utf8string(name.clone()),
                attrs,
            };
            // Each entry of a list has a flag before it.
            match room.checked_sub(Some(&entry).encoded_len()) {
                Some(left) => room = left,
                None if result.reply.entries.is_empty() => return Err(Nfsstat4::Toosmall),
                None => return Ok(result),
            }
            result.reply.entries.push(entry);
        }
        result.reply.eof = true;
        Ok(result)
    }
}

fn handle(file: usize) -> NfsFh4 {
    NfsFh4((file as u32).to_be_bytes().into())
}
