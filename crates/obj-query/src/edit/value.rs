//! Edits of a `Value`.

use foldhash::HashSet;
use obj_path::internal::Size;
use obj_path::{Key, Path, json};
use obj_support::stack;
use serde_json::Value;

use super::places::{Place, Places};
use crate::{Error, Query};

/// Each edit gives the number of places that it changed. A value that is matched twice counts
/// once, and one inside another match is left to the outer one. An edit that fails changes nothing.
impl Query {
    /// Replaces each match by `value`. If the query ends in one name, not after `..`, that key is
    /// also created in each object that the rest of the query selects.
    ///
    /// ```
    /// use serde_json::json;
    ///
    /// let mut doc = json!([{"on": false}, {}]);
    /// assert_eq!(obj_query::Query::parse("$[*].on")?.set(&mut doc, true)?, 2);
    /// assert_eq!(doc, json!([{"on": true}, {"on": true}]));
    /// # Ok::<(), obj_query::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`for_each`](Self::for_each), and if the result would be past the limit of nesting or growth.
    pub fn set(&self, root: &mut Value, value: impl Into<Value>) -> Result<usize, Error> {
        let value = value.into();
        let size = Size::of(&value);
        let places = Places::to_set(self, &*root, size, true)?;
        places.change(places.root(), root, None, &mut |_, old| {
            *old = stack::levels(size.depth, || value.clone());
        });
        Ok(places.count)
    }

    /// Lends each match to `change`, with its path.
    ///
    /// ```
    /// use serde_json::json;
    ///
    /// let mut doc = json!({"tags": ["A", "b"]});
    /// obj_query::Query::parse("$.tags[*]")?.update(&mut doc, |_, tag| {
    ///     *tag = tag.as_str().map(str::to_lowercase).into();
    /// })?;
    /// assert_eq!(doc, json!({"tags": ["a", "b"]}));
    /// # Ok::<(), obj_query::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`for_each`](Self::for_each).
    pub fn update(
        &self,
        root: &mut Value,
        mut change: impl FnMut(&Path, &mut Value),
    ) -> Result<usize, Error> {
        let places = Places::matched(self, &*root)?;
        places.change(places.root(), root, Some(&mut Path::new()), &mut change);
        Ok(places.count)
    }

    /// Removes each match. Indices mean those before the edit, and what stays keeps its order.
    ///
    /// ```
    /// use serde_json::json;
    ///
    /// let mut doc = json!(["a", "b", "c"]);
    /// assert_eq!(obj_query::Query::parse("$[0, 1]")?.remove(&mut doc)?, 2);
    /// assert_eq!(doc, json!(["c"]));
    /// # Ok::<(), obj_query::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`for_each`](Self::for_each), and for the query `$`.
    pub fn remove(&self, root: &mut Value) -> Result<usize, Error> {
        let places = Places::to_remove(self, &*root)?;
        places.remove(places.root(), root);
        Ok(places.count)
    }
}

impl Places {
    /// Changes the matches at or below `place`, which is `value`. Paths are built only into `path`.
    fn change(
        &self,
        place: &Place,
        value: &mut Value,
        mut path: Option<&mut Path>,
        change: &mut dyn FnMut(&Path, &mut Value),
    ) {
        if place.is_match {
            return change(path.as_deref().unwrap_or(&Path::new()), value);
        }
        stack::level(|| {
            for child in self.below(place) {
                path.iter_mut().for_each(|path| path.push(child.segment()));
                if let Some(inner) = json::child_mut(value, child.segment()) {
                    self.change(child, inner, path.as_deref_mut(), change);
                } else if let (Value::Object(map), Key::Name(name)) = (&mut *value, child.key()) {
                    self.change(child, map.entry(name).or_insert(Value::Null), None, change);
                }
                path.iter_mut().for_each(|path| _ = path.pop());
            }
        });
    }

    fn remove(&self, place: &Place, value: &mut Value) {
        for child in self.below(place).filter(|child| !child.is_match) {
            if let Some(inner) = json::child_mut(value, child.segment()) {
                stack::level(|| self.remove(child, inner));
            }
        }
        let gone: HashSet<Key<'_>> =
            self.below(place).filter(|child| child.is_match).map(Place::key).collect();
        match value {
            _ if gone.is_empty() => {}
            Value::Object(map) => map.retain(|name, _| !gone.contains(&Key::Name(name))),
            Value::Array(elements) => {
                let mut indices = 0..;
                elements
                    .retain(|_| indices.next().is_some_and(|at| !gone.contains(&Key::Index(at))));
            }
            _ => {}
        }
    }
}
