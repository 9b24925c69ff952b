//! `list`: a `Vec` as a linked list, `TRUE item ... FALSE`.

use alloc::vec::Vec;

use super::bare::Bare;
use super::*;
use crate::decode::{Reading, unlink_all};
use crate::impls::elements_end;
use crate::spec::layer::Layer;
use crate::view::ListItems;
use crate::view::check::Checking;
use crate::{XdrEncode, XdrSpec, XdrView, length};

pub struct Linked<F> {
    pub inner: F,
    pub max: Option<u32>,
}

impl<F: FieldForm> FieldForm for Linked<F> {
    type Value = F::Value;
}

impl<T: XdrEncode> Write for Linked<Bare<Vec<T>>> {
    const LAYOUT: Layout = Layout::COUNTED;

    fn write(&self, items: &Vec<T>, encoder: &mut Encoder<'_>) -> Done {
        length::check(items.len(), self.max.unwrap_or(u32::MAX), encoder.offset())?;
        for (index, item) in items.iter().enumerate() {
            encoder.word(1)?;
            if let Err(error) = item.encode_to(encoder) {
                return Err(error.at_index(index));
            }
        }
        encoder.word(0)
    }

    #[inline]
    fn end(&self, items: &Vec<T>, offset: usize) -> usize {
        elements_end(items, offset, 4).saturating_add(4)
    }
}

impl<'de, T, R: Reading<'de, T>, V> Read<'de> for Linked<Bare<Vec<T>, R, V>> {
    const LAYOUT: Layout = Layout::COUNTED;

    #[inline(always)]
    fn read(&self, decoder: &mut Decoder<'de>) -> Result<Vec<T>, Error> {
        decoder.list::<R, T>(self.max.unwrap_or(u32::MAX))
    }

    fn unlink(&self, items: &mut Vec<T>) {
        unlink_all::<R, T>(items);
    }
}

impl<'de, T, R, V: XdrView<'de>> Look<'de> for Linked<Bare<T, R, Vec<V>>> {
    type View = ListItems<'de, V>;

    #[inline]
    fn check(&self, decoder: &mut Decoder<'de>) -> Done {
        decoder.list::<Checking<V>, ()>(self.max.unwrap_or(u32::MAX)).map(drop)
    }

    #[inline]
    fn view(&self, place: Place<'de>) -> Result<Self::View, Error> {
        Ok(ListItems::new(place, self.max, true))
    }
}

impl<T: XdrSpec> Describe for Linked<Bare<Vec<T>>> {
    fn describe(&self, builder: &mut Builder) -> Result<Declaration, Error> {
        let item = Declaration::new("", T::describe(builder)?.0);
        Ok(builder.wrap(Layer::List(self.max), item))
    }
}

/// A derive names its `Item` to get one clear error if the type of a field does not suit the attribute.
#[diagnostic::on_unimplemented(
    message = "`list` sends a `Vec<T>` as a linked list, and `{Self}` is not one",
    label = "not a `Vec`",
    note = "remove `list`, or make the field a `Vec` of the list's items",
    note = "a container with a capacity, such as `ArrayVec`, takes only `max`"
)]
pub trait IsVec {
    type Item;
}

#[diagnostic::do_not_recommend]
impl<T> IsVec for Vec<T> {
    type Item = T;
}
