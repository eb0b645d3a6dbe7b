use std::fmt;

use serde::de::{self, DeserializeSeed, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::limits::MAX_DEPTH;
use crate::{Error, Key, Path};

/// Writes the dotted form, which keeps typed indices.
impl Serialize for Path {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// Writes a string or a number.
impl Serialize for Key<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Key::Name(name) => name.serialize(serializer),
            Key::Index(index) => index.serialize(serializer),
        }
    }
}

/// Reads text in either syntax, one index, or a list of keys and indices.
/// A negative number is no index: like its text, it is a key.
impl<'de> Deserialize<'de> for Path {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(PathVisitor)
        } else {
            deserializer.deserialize_str(PathVisitor)
        }
    }
}

struct PathVisitor;

impl<'de> Visitor<'de> for PathVisitor {
    type Value = Path;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a dotted path, a JSON pointer, or a list of keys and indices")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Path, E> {
        Path::parse(text).map_err(E::custom)
    }

    fn visit_u64<E: de::Error>(self, index: u64) -> Result<Path, E> {
        let mut path = Path::new();
        PushStep(&mut path).visit_u64(index).map(|()| path)
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Path, E> {
        let mut path = Path::new();
        PushStep(&mut path).visit_i64(number).map(|()| path)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut steps: A) -> Result<Path, A::Error> {
        let mut path = Path::new();
        while steps.next_element_seed(PushStep(&mut path))?.is_some() {
            if path.len() > MAX_DEPTH {
                return Err(de::Error::custom(Error::too_long()));
            }
        }
        Ok(path)
    }
}

struct PushStep<'p>(&'p mut Path);

impl<'de> DeserializeSeed<'de> for PushStep<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl Visitor<'_> for PushStep<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key or an index")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<(), E> {
        self.0.push(key);
        Ok(())
    }

    fn visit_u64<E: de::Error>(self, index: u64) -> Result<(), E> {
        self.0.push(usize::try_from(index).map_err(E::custom)?);
        Ok(())
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<(), E> {
        match u64::try_from(number) {
            Ok(index) => self.visit_u64(index),
            Err(_) => self.visit_str(&number.to_string()),
        }
    }
}
