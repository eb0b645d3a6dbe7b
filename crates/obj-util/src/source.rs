use std::borrow::Borrow;

use serde_json::{Value, map};

/// A `Value`, whose parts are moved, or a `&Value`, whose parts are cloned where they are needed.
///
/// ```
/// use serde_json::json;
///
/// let (mut config, site) = (json!({}), json!({"port": 80}));
/// obj_util::merge(&mut config, &site);
/// obj_util::merge(&mut config, json!({"debug": true}));
/// assert_eq!(config, json!({"port": 80, "debug": true}));
/// ```
pub trait Source: sealed::Parts {}

impl Source for Value {}
impl Source for &Value {}

mod sealed {
    use super::{Borrow, Value};

    pub trait Parts: Borrow<Value> + Sized {
        type Name: AsRef<str> + Into<String>;
        type Members: Iterator<Item = (Self::Name, Self)>;
        type Elements: Iterator<Item = Self>;

        fn split(self) -> Split<Self>;

        fn into_value(self) -> Value;

        fn overwrite(self, target: &mut Value);

        fn peek(&self) -> &Value {
            self.borrow()
        }
    }

    #[allow(missing_debug_implementations, reason = "cannot be named outside the crate")]
    pub enum Split<S: Parts> {
        Members(S::Members),
        Elements(S::Elements),
        Scalar,
    }
}

pub(crate) use sealed::{Parts, Split};

impl Parts for Value {
    type Name = String;
    type Members = map::IntoIter;
    type Elements = std::vec::IntoIter<Value>;

    #[inline]
    fn split(self) -> Split<Self> {
        match self {
            Value::Object(map) => Split::Members(map.into_iter()),
            Value::Array(items) => Split::Elements(items.into_iter()),
            _ => Split::Scalar,
        }
    }

    #[inline]
    fn into_value(self) -> Value {
        self
    }

    #[inline]
    fn overwrite(self, target: &mut Value) {
        *target = self;
    }
}

impl<'a> Parts for &'a Value {
    type Name = &'a String;
    type Members = map::Iter<'a>;
    type Elements = std::slice::Iter<'a, Value>;

    #[inline]
    fn split(self) -> Split<Self> {
        match self {
            Value::Object(map) => Split::Members(map.iter()),
            Value::Array(items) => Split::Elements(items.iter()),
            _ => Split::Scalar,
        }
    }

    #[inline]
    fn into_value(self) -> Value {
        self.clone()
    }

    #[inline]
    fn overwrite(self, target: &mut Value) {
        overwrite_reusing(target, self, REUSE_DEPTH);
    }
}

/// How many levels of nested containers keep their buffers; this bounds the recursion.
const REUSE_DEPTH: usize = 8;

/// Like `clone_from`, which `Value` does not specialize.
fn overwrite_reusing(target: &mut Value, source: &Value, levels: usize) {
    match (target, source) {
        (Value::String(old), Value::String(new)) => old.clone_from(new),
        (Value::Number(old), Value::Number(new)) => old.clone_from(new),
        (Value::Bool(old), Value::Bool(new)) => *old = *new,
        (Value::Array(old), Value::Array(new)) if levels > 0 && old.len() == new.len() => {
            old.iter_mut().zip(new).for_each(|(old, new)| overwrite_reusing(old, new, levels - 1));
        }
        (Value::Object(old), Value::Object(new)) if levels > 0 && old.keys().eq(new.keys()) => {
            let pairs = old.values_mut().zip(new.values());
            pairs.for_each(|(old, new)| overwrite_reusing(old, new, levels - 1));
        }
        (target, _) => *target = source.clone(),
    }
}
