use std::fmt;
use std::sync::Arc;

use obj_path::Key;
use serde_json::Value;

use crate::Spec;

/// The error of a [`handler`](crate::handler). `?` and `.into()` make one of any error or string.
pub type BoxError = Box<dyn std::error::Error + Send + Sync + 'static>;

/// What a [`handler`](crate::handler) can read besides its own key and value.
#[derive(Clone, Copy, Debug)]
pub struct Context<'a> {
    pub(crate) parent: &'a Value,
    pub(crate) root: &'a Value,
}

impl<'a> Context<'a> {
    /// The object or array that holds the key, before any of its own keys changed.
    #[doc(alias = "this")]
    pub fn parent(&self) -> &'a Value {
        self.parent
    }

    /// The whole document, as it was before the transform.
    #[doc(alias = "$root")]
    pub fn root(&self) -> &'a Value {
        self.root
    }
}

type MapFn = dyn Fn(Key<'_>, &Value) -> Value + Send + Sync;
type HandlerFn =
    dyn Fn(Key<'_>, Option<&Value>, Context<'_>) -> Result<Spec, BoxError> + Send + Sync;

/// The caller's code in a rule.
#[derive(Clone)]
pub enum Closure {
    /// Gives the new value.
    Map(Arc<MapFn>),
    /// Gives one more layer of rules.
    Handler(Arc<HandlerFn>),
}

impl fmt::Debug for Closure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Closure::Map(_) => "Map(..)",
            Closure::Handler(_) => "Handler(..)",
        })
    }
}
