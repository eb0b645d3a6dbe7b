//! A piece of text that is no node: a key, or an item of a list that is written as `a, b`.

use std::iter::Empty;
use std::marker::PhantomData;

use obj_path::internal::Spelling;
use obj_path::view::Str;
use serde_core::de::Error;

use super::{Data, Deserializer, Source};

/// The source of such text, which is read as whichever scalar the type wants.
pub(super) struct Text<'t, E> {
    text: PhantomData<&'t str>,
    error: PhantomData<E>,
}

impl<E> Clone for Text<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Text<'_, E> {}

impl<'t, E: Error> Text<'t, E> {
    #[inline]
    pub(super) fn deserializer<'de>(text: &'t Str<'de>) -> Deserializer<'de, Self> {
        Deserializer::new(Text { text: PhantomData, error: PhantomData }, text)
    }
}

impl<'t, 'de: 't, E: Error> Source<'de> for Text<'t, E> {
    type Node = &'t Str<'de>;
    type Elements = Empty<Self::Node>;
    type Members = Empty<(Str<'de>, Self::Node)>;
    type Error = E;

    const HAS_CONTAINERS: bool = false;

    #[inline]
    fn data(self, text: Self::Node) -> Data<'de, Self> {
        Data::Text(text.clone())
    }

    fn is_null(self, _: Self::Node) -> bool {
        false
    }

    fn spelling(self, _: Self::Node) -> Option<Spelling<'de>> {
        None
    }

    fn is_untyped_text(self, _: Self::Node) -> bool {
        true
    }

    fn locate(error: E, _: usize) -> E {
        error
    }
}
