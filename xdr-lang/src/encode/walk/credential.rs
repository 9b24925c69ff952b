//! A credential of RPC. AUTH_SYS may be given as fields, as bytes, or as both if they agree.

use serde::de::{self, MapAccess};
use serde_json::value::RawValue;
use xdr_compiler::model::{Field, Union};
use xdr_core::rpc::Auth;
use xdr_core::{XdrDecode, XdrEncode};

use super::{Fault, Walk, encode, index_of, missing};
use crate::rpc::credential_arms;

impl<'a> Walk<'a> {
    pub(super) fn credential<M: MapAccess<'a>>(
        &mut self,
        union: &Union,
        mut map: M,
    ) -> Result<(), M::Error> {
        let [sys, body] = credential_arms(union);
        let keys: [&str; 3] = [&union.tag, &sys.name, &body.name];
        let mut values: [Option<&RawValue>; 3] = [None; 3];
        while let Some(raw) = map.next_key::<&RawValue>()? {
            let index = self.at(raw, index_of(raw, keys.into_iter(), &values))?;
            values[index] = Some(map.next_value()?);
        }
        let [flavor, fields, bytes] = values;
        let start = self.out.len();
        let arm = self.select(union, flavor.ok_or_else(|| missing(&union.tag))?)?;
        let arm: &Field = &union.arms[arm].field;
        if let Some(raw) = fields.filter(|_| arm.name != sys.name) {
            let why: &str = "only AUTH_SYS has \"sys\": this arm's data is \"body\"";
            return self.at(raw, Err(why.to_owned()));
        }
        let fields: Option<Vec<u8>> = fields.map(|raw| self.apart(sys, raw)).transpose()?;
        let Some(raw) = bytes else { return self.put(fields.ok_or_else(|| missing(&arm.name))?) };
        let bytes: Vec<u8> = self.apart(body, raw)?;
        self.out.extend(bytes);
        let held: Option<Vec<u8>> = match Auth::from_xdr(&self.out[start..]) {
            Ok(Auth::Sys(caller)) => caller.to_xdr().ok(),
            _ => None,
        };
        if fields.is_some() && fields != held {
            let why: &str =
                "\"body\" does not hold the fields of \"sys\"; leave out one of the two";
            return self.at(raw, Err(why.to_owned()));
        }
        Ok(())
    }

    /// The bytes of `field`, whose value is `raw`.
    fn apart<E: de::Error>(&mut self, field: &Field, raw: &RawValue) -> Result<Vec<u8>, E> {
        let json = raw.get().as_bytes();
        let path = format!("{}.{}", self.path, field.name);
        let mut bytes: Vec<u8> = Vec::new();
        let result = encode(self.schema, &path, field.shape, json, self.max_depth, &mut bytes);
        result.map(|()| bytes).map_err(|Fault { path, message, offset }| {
            self.path = path;
            self.fault = Some((message, self.offset_of(json) + offset));
            E::custom("")
        })
    }
}
