//! Comparing large outputs without building them.

use std::fmt;
use std::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

/// A hash of a JSON value, whatever its spacing, the order of its keys and the spelling of its numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Checksum(pub(super) u64);

impl Checksum {
    pub(super) fn of(parts: impl Hash) -> Self {
        Checksum(FixedState::default().hash_one(parts))
    }
}

impl<'de> Deserialize<'de> for Checksum {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AnyValue)
    }
}

struct AnyValue;

impl<'de> Visitor<'de> for AnyValue {
    type Value = Checksum;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("JSON")
    }

    fn visit_unit<E>(self) -> Result<Checksum, E> {
        Ok(Checksum::of('0'))
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Checksum, E> {
        Ok(Checksum::of(('b', flag)))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Checksum, E> {
        // Adding zero takes the sign off -0.
        Ok(Checksum::of(('n', (number + 0.0).to_bits())))
    }

    fn visit_i64<E: serde::de::Error>(self, number: i64) -> Result<Checksum, E> {
        self.visit_f64(number as f64)
    }

    fn visit_u64<E: serde::de::Error>(self, number: u64) -> Result<Checksum, E> {
        self.visit_f64(number as f64)
    }

    fn visit_str<E>(self, text: &str) -> Result<Checksum, E> {
        Ok(Checksum::of(('s', text)))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Checksum, A::Error> {
        let mut so_far = Checksum::of('[');
        while let Some(Checksum(item)) = items.next_element()? {
            so_far = Checksum::of((so_far.0, item));
        }
        Ok(so_far)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Checksum, A::Error> {
        let mut sum = 0_u64;
        while let Some((Checksum(key), Checksum(value))) = entries.next_entry()? {
            sum = sum.wrapping_add(Checksum::of((key, value)).0);
        }
        Ok(Checksum::of(('{', sum)))
    }
}

#[cfg(test)]
mod tests {
    use super::Checksum;

    #[test]
    fn only_the_value_counts() {
        let of = |text| serde_json::from_str::<Checksum>(text).unwrap();
        let one = of(r#"{"a":[1,2],"b":"é"}"#);
        assert_eq!(one, of(r#"{ "b": "\u00e9", "a": [1, 2] }"#));
        for other in [r#"{"a":[2,1],"b":"é"}"#, r#"{"b":[1,2],"a":"é"}"#, r#"{"a":[1,2]}"#] {
            assert_ne!(one, of(other));
        }
    }
}
