//! The option `derive` with those of Rust's own traits that not every type can have.

use std::collections::{BTreeSet, HashMap};
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

mod keys {
    xdr_core::include_xdr!(
        "specs/keys.x",
        procedures, extern(uuid = u32), derive(Eq, ::core::hash::Hash, PartialOrd, std::cmp::Ord, Copy),
    );
}

impl Eq for keys::Sample {}

impl Hash for keys::Sample {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

mod importer {
    xdr_core::include_xdr!(
        "specs/keys_user.x",
        import("specs/keys.x" = super::keys), extern(uuid = u32), derive(Eq, Hash),
    );
}

/// Whether the type has the trait. An inherent constant hides the trait's where its bound holds.
macro_rules! has {
    ($ty:ty: $bound:path) => {{
        #[allow(dead_code)]
        trait Lacks {
            const HAS: bool = false;
        }
        struct Probe<T>(PhantomData<T>);
        impl<T> Lacks for Probe<T> {}
        #[allow(dead_code)]
        impl<T: $bound> Probe<T> {
            const HAS: bool = true;
        }
        <Probe<$ty>>::HAS
    }};
}

macro_rules! traits {
    ($ty:ty) => {{
        let all = [
            ("Copy", has!($ty: Copy)),
            ("Eq", has!($ty: Eq)),
            ("Hash", has!($ty: Hash)),
            ("PartialOrd", has!($ty: PartialOrd)),
            ("Ord", has!($ty: Ord)),
        ];
        Vec::from_iter(all.into_iter().filter(|(_, has)| *has).map(|(name, _)| name)).join(" ")
    }};
}

#[test]
fn a_type_that_holds_an_extern_can_be_a_key() {
    let domain = keys::Domain { name: "a".into(), id: 7 };
    assert_eq!(HashMap::from([(domain.clone(), 1)])[&domain], 1);
    assert_eq!(BTreeSet::from([domain.clone(), domain]).len(), 1);
}

#[test]
fn each_type_gets_the_traits_that_it_can_have() {
    assert_eq!(traits!(keys::Handle), "Copy Eq Hash PartialOrd Ord");
    assert_eq!(traits!(keys::Domain), "Eq Hash PartialOrd Ord");
    assert_eq!(traits!(keys::Chain), "Eq Hash PartialOrd Ord");
    assert_eq!(traits!(keys::Samples), "PartialOrd");
    assert_eq!(traits!(keys::Precise), "Copy Eq Hash");
    assert_eq!(traits!(keys::KeysV1Call), "Eq Hash PartialOrd Ord");
    assert_eq!(traits!(keys::KeysV2Call), "Copy PartialOrd");
}

#[test]
fn an_imported_type_is_taken_to_have_the_trait() {
    assert_eq!(traits!(importer::Labelled), "Eq Hash");
    assert_eq!(traits!(importer::Scaled), "Copy");
}
