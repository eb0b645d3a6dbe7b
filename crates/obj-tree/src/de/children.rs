//! Handing the children of a container to a visitor.

use serde_core::de::{DeserializeSeed, Error, MapAccess, SeqAccess, Visitor};

use super::Source;

/// Reads a list. With no `elements`, it is an empty one.
pub(super) fn visit_list<'de, S: Source<'de>, V: Visitor<'de>>(
    source: S,
    elements: Option<S::Elements>,
    visitor: V,
) -> Result<V::Value, S::Error> {
    let mut access = Elements { source, rest: elements, taken: 0 };
    let value = visitor.visit_seq(&mut access)?;
    match access.rest.map_or(0, Iterator::count) {
        0 => Ok(value),
        left => Err(Error::invalid_length(access.taken + left, &"fewer elements")),
    }
}

struct Elements<'de, S: Source<'de>> {
    source: S,
    rest: Option<S::Elements>,
    taken: usize,
}

impl<'de, S: Source<'de>> SeqAccess<'de> for Elements<'de, S> {
    type Error = S::Error;

    #[inline]
    fn next_element_seed<T: DeserializeSeed<'de>>(
        &mut self,
        seed: T,
    ) -> Result<Option<T::Value>, S::Error> {
        let Some(element) = self.rest.as_mut().and_then(Iterator::next) else {
            self.rest = None;
            return Ok(None);
        };
        self.taken += 1;
        let value = self.source.read_value(element, seed);
        value.map(Some).map_err(|error| S::locate(error, self.taken - 1))
    }

    fn size_hint(&self) -> Option<usize> {
        self.rest.as_ref()?.size_hint().1
    }
}

pub(super) struct Members<'de, S: Source<'de>> {
    source: S,
    rest: Option<S::Members>,
    /// The member whose key was read last.
    current: Option<S::Node>,
    taken: usize,
}

impl<'de, S: Source<'de>> Members<'de, S> {
    /// With no `members`, the object is an empty one.
    #[inline]
    pub(super) fn new(source: S, members: Option<S::Members>) -> Self {
        Members { source, rest: members, current: None, taken: 0 }
    }
}

impl<'de, S: Source<'de>> MapAccess<'de> for Members<'de, S> {
    type Error = S::Error;

    #[inline]
    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, S::Error> {
        let Some((key, member)) = self.rest.as_mut().and_then(Iterator::next) else {
            return Ok(None);
        };
        self.current = Some(member);
        self.taken += 1;
        let key = self.source.read_key(key, member, seed);
        key.map(Some).map_err(|error| S::locate(error, self.taken - 1))
    }

    #[inline]
    fn next_value_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<T::Value, S::Error> {
        let Some(member) = self.current else {
            return Err(Error::custom("a value was read before its key"));
        };
        self.source.read_value(member, seed).map_err(|error| S::locate(error, self.taken - 1))
    }

    fn size_hint(&self) -> Option<usize> {
        self.rest.as_ref()?.size_hint().1
    }
}
