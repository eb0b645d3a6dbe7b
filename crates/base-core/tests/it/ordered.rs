//! JSON whose keys keep the order of the text, whatever the features of serde_json.

use base_core::Set;
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::Value;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Ordered {
    Scalar(Value),
    Array(Vec<Ordered>),
    Object(Vec<(String, Ordered)>),
}

impl Ordered {
    pub(crate) fn get(&self, key: &str) -> Option<&Ordered> {
        let Ordered::Object(entries) = self else { return None };
        entries.iter().find(|(name, _)| name == key).map(|(_, value)| value)
    }

    pub(crate) fn items(&self) -> &[Ordered] {
        if let Ordered::Array(items) = self { items } else { &[] }
    }

    pub(crate) fn text(&self) -> &str {
        let Ordered::Scalar(Value::String(text)) = self else { panic!("{self:?} is no string") };
        text
    }

    pub(crate) fn to_value(&self) -> Value {
        match self {
            Ordered::Scalar(value) => value.clone(),
            Ordered::Array(items) => items.iter().map(Ordered::to_value).collect(),
            Ordered::Object(all) => all.iter().map(|(k, v)| (k.clone(), v.to_value())).collect(),
        }
    }

    /// `special` may stand in for any part.
    pub(crate) fn to_set(
        &self,
        special: &dyn Fn(&Ordered) -> Option<Set<'static>>,
    ) -> Set<'static> {
        special(self).unwrap_or_else(|| match self {
            Ordered::Scalar(value) => value.clone().into(),
            Ordered::Array(items) => Set::array(items.iter().map(|item| item.to_set(special))),
            Ordered::Object(all) => Set::object(all.iter().map(|(k, v)| (k, v.to_set(special)))),
        })
    }
}

impl<'de> Deserialize<'de> for Ordered {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AnyJson)
    }
}

struct AnyJson;

macro_rules! scalars {
    ($($visit:ident $type:ty),*) => {$(
        fn $visit<E>(self, value: $type) -> Result<Ordered, E> {
            Ok(Ordered::Scalar(value.into()))
        }
    )*};
}

impl<'de> Visitor<'de> for AnyJson {
    type Value = Ordered;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("JSON")
    }

    scalars!(visit_bool bool, visit_i64 i64, visit_u64 u64, visit_f64 f64, visit_str &str);

    fn visit_unit<E>(self) -> Result<Ordered, E> {
        Ok(Ordered::Scalar(Value::Null))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Ordered, A::Error> {
        let items = std::iter::from_fn(|| seq.next_element().transpose());
        items.collect::<Result<_, _>>().map(Ordered::Array)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Ordered, A::Error> {
        let entries = std::iter::from_fn(|| map.next_entry().transpose());
        let object = Ordered::Object(entries.collect::<Result<_, _>>()?);
        // This is how a number arrives under `arbitrary_precision`.
        let digits = object.get("$serde_json::private::Number");
        let number = digits.map(|digits| Ordered::Scalar(digits.text().parse().unwrap()));
        Ok(number.unwrap_or(object))
    }
}
