//! The actions, as chainable methods. Their examples are on the functions of the same names.

use std::sync::Arc;

use obj_path::{AsPath, Key, Path};
use serde_json::Value;

use super::{BoxError, Closure, Context, Literal, Mistake, Source, Spec};
use crate::ErrorKind;

impl Spec {
    /// Also removes the key. See [`remove`](crate::remove).
    pub fn remove(mut self) -> Self {
        self.remove = Some(true);
        self
    }

    /// Also cancels the removal that an earlier layer asks for. See [`spare`](crate::spare).
    pub fn spare(mut self) -> Self {
        self.remove = Some(false);
        self
    }

    /// Also makes the key exist. See [`ensure`](crate::ensure).
    pub fn ensure(mut self) -> Self {
        self.ensure = true;
        self
    }

    /// Also renames the key. See [`rename`](crate::rename).
    pub fn rename(mut self, name: impl Into<String>) -> Self {
        self.rename = Some(name.into());
        self
    }

    /// Also adds the key if it is missing. See [`default_value`](crate::default_value).
    pub fn default_value(mut self, value: impl Into<Value>) -> Self {
        self.default = Some(Box::new(Literal::from(value.into())));
        self
    }

    /// Also replaces the value. See [`value`](crate::value).
    pub fn value(self, value: impl Into<Value>) -> Self {
        self.with_source(Some(Source::Value(Literal::from(value.into()))))
    }

    /// Also copies the value from a path in the document. See [`root`](crate::root).
    pub fn root(mut self, path: impl AsPath) -> Self {
        let path = self.parse("$root", path);
        self.with_source(path.map(Source::Root))
    }

    /// Also copies the value from a path in the key's container. See [`data`](crate::data).
    pub fn data(mut self, path: impl AsPath) -> Self {
        let path = self.parse("$data", path);
        self.with_source(path.map(Source::Data))
    }

    /// Also computes the value from the old one. See [`map`](crate::map).
    pub fn map<F, V>(self, compute: F) -> Self
    where
        F: Fn(Key<'_>, &Value) -> V + Send + Sync + 'static,
        V: Into<Value>,
    {
        let closure = Closure::Map(Arc::new(move |key, value| compute(key, value).into()));
        self.with_source(Some(Source::Closure(closure)))
    }

    /// Also lets a closure choose further rules. See [`handler`](crate::handler).
    pub fn handler<F>(self, choose: F) -> Self
    where
        F: Fn(Key<'_>, Option<&Value>, Context<'_>) -> Result<Spec, BoxError>,
        F: Send + Sync + 'static,
    {
        self.with_source(Some(Source::Closure(Closure::Handler(Arc::new(choose)))))
    }

    /// Also applies the whole spec to the value. See [`mirror`](crate::mirror).
    pub fn mirror(self) -> Self {
        self.mirror_at(Path::new())
    }

    /// Also reuses another rule of the spec. See [`mirror_at`](crate::mirror_at).
    pub fn mirror_at(mut self, path: impl AsPath) -> Self {
        self.mirror = self.parse("$mirror", path);
        self
    }

    pub(crate) fn with_source(mut self, source: Option<Source>) -> Self {
        match (&self.source, source) {
            (Some(first), Some(second)) => {
                let (first, second) = (first.word(), second.word());
                let message = format!("a rule takes one source, but has {first} and {second}");
                self.note(Mistake::new(ErrorKind::InvalidRule, None, message));
            }
            (None, source) => self.source = source,
            (Some(_), None) => {}
        }
        self
    }

    fn parse(&mut self, word: &str, path: impl AsPath) -> Option<Path> {
        let parsed = path.to_path().map_err(|error| {
            self.note(Mistake::from_path_error(&error, ErrorKind::InvalidPath, Some(word)));
        });
        parsed.ok().map(|path| path.into_owned())
    }
}

impl Mistake {
    pub(crate) fn from_path_error(
        error: &obj_path::Error,
        malformed: ErrorKind,
        word: Option<&str>,
    ) -> Self {
        let is_limit = error.kind() == obj_path::ErrorKind::Limit;
        Mistake::new(if is_limit { ErrorKind::Limit } else { malformed }, word, error.to_string())
    }
}
