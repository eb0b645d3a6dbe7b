//! Reads a spec through serde, in written order even where a `Value` would sort its keys.

use std::fmt;

use obj_path::Shape;
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, IgnoredAny, MapAccess};
use serde_json::Value;

use super::Word;
use super::read::{not_a_group, not_a_rule, read_action};
use crate::spec::{Mistake, Selector};
use crate::{Error, ErrorKind, Spec, Transform};

/// serde_json's own limit for text. A deserializer's frames are too large for `MAX_DEPTH`.
const SERDE_DEPTH: usize = 128;

/// How a number arrives under serde_json's `arbitrary_precision`: as a map with this one key.
const NUMBER_KEY: &str = "$serde_json::private::Number";

impl<'de> Deserialize<'de> for Transform {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        read(deserializer)?.build().map_err(de::Error::custom)
    }
}

impl std::str::FromStr for Transform {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut deserializer = serde_json::Deserializer::from_str(text);
        let spec = read(&mut deserializer).and_then(|spec| deserializer.end().map(|()| spec));
        spec.map_err(|error| {
            Error::in_spec(ErrorKind::Syntax, crate::Path::new(), error.to_string())
        })?
        .build()
    }
}

fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Spec, D::Error> {
    let mut spec = Spec::new();
    Reader { rule: &mut spec, group: None, level: 1 }.deserialize(deserializer)?;
    Ok(spec)
}

/// Reads one object into `rule`: the rule itself, or one of its groups of patterns.
struct Reader<'a> {
    rule: &'a mut Spec,
    group: Option<Group<'a>>,
    level: usize,
}

#[derive(Clone, Copy)]
struct Group<'a> {
    word: &'a str,
    selector: fn(String) -> Selector,
}

impl Reader<'_> {
    fn found<E>(self, shape: Shape) -> Result<(), E> {
        self.rule.note(match self.group {
            Some(group) => not_a_group(group.word, shape),
            None => not_a_rule(shape),
        });
        Ok(())
    }

    fn member<'de, A: MapAccess<'de>>(&mut self, key: &str, map: &mut A) -> Result<(), A::Error> {
        let level = self.level + 1;
        let selector = match (self.group, Word::of(key)) {
            (Some(group), _) => (group.selector)(key.into()),
            (None, Word::Name(name)) => Selector::Name(name.into()),
            (None, Word::Group(selector)) => {
                let group = Some(Group { word: key, selector });
                return map.next_value_seed(Reader { rule: self.rule, group, level });
            }
            (None, Word::Action) => {
                return map.next_value().map(|value: Value| read_action(self.rule, key, &value));
            }
        };
        let mut child = Spec::new();
        map.next_value_seed(Reader { rule: &mut child, group: None, level })?;
        child.group = self.group.map(|group| group.word.into());
        self.rule.push_child(selector, child);
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for Reader<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        if self.level > SERDE_DEPTH {
            let Mistake { message, .. } = Mistake::past_depth(SERDE_DEPTH);
            return Err(de::Error::custom(format!("{message}; `Transform::from_json` reads more")));
        }
        deserializer.deserialize_any(self)
    }
}

impl<'de> de::Visitor<'de> for Reader<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map of transform rules")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<(), A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            if key == NUMBER_KEY {
                map.next_value::<IgnoredAny>()?;
                return self.found(Shape::Number);
            }
            self.member(&key, &mut map)?;
        }
        Ok(())
    }

    // Anything but a map is noted rather than returned, so that the error has its place in the spec.

    fn visit_seq<A: de::SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let mut len = 0;
        while items.next_element::<IgnoredAny>()?.is_some() {
            len += 1;
        }
        self.found(Shape::Array(len))
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        self.found(Shape::Null)
    }

    fn visit_bool<E>(self, _: bool) -> Result<(), E> {
        self.found(Shape::Bool)
    }

    fn visit_i64<E>(self, _: i64) -> Result<(), E> {
        self.found(Shape::Number)
    }

    fn visit_u64<E>(self, _: u64) -> Result<(), E> {
        self.found(Shape::Number)
    }

    fn visit_f64<E>(self, _: f64) -> Result<(), E> {
        self.found(Shape::Number)
    }

    fn visit_str<E>(self, _: &str) -> Result<(), E> {
        self.found(Shape::String)
    }
}
