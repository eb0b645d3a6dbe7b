//! The rule matcher: every rule of layering, priority, mirrors and naming, and no data.
//!
//! **This is not public API.** It exists so that `obj-text`, which pins the exact version of this
//! crate, can drive the same rules over JSON text. It may change in any release.
//!
//! A [`Scope`] holds the merged rules for one container and gives an [`Action`] for a key. An engine
//! that meets an object's keys one by one feeds them to [`Members`], which also finds rename
//! collisions and the keys to append. With exact rules, none of this allocates.
//!
//! ```
//! use obj_transform::matcher::{Action, Fault, Growth, Members, Scope, Source, count_nodes};
//! use obj_transform::{Error, Transform, limits::MAX_DEPTH};
//! use serde_json::{Map, Value, json};
//!
//! struct Engine<'d> {
//!     root: &'d Value,
//!     growth: Growth,
//! }
//!
//! impl Engine<'_> {
//!     /// `depth` counts the containers around `value`.
//!     fn value(&mut self, scope: &Scope, value: &Value, depth: usize) -> Result<Value, Fault> {
//!         match value {
//!             _ if scope.is_empty() => Ok(value.clone()),
//!             Value::Object(_) | Value::Array(_) if depth >= MAX_DEPTH => Err(Fault::too_deep()),
//!             Value::Object(map) => {
//!                 let (mut out, mut members) = (Map::new(), Members::new(scope));
//!                 for (name, old) in map {
//!                     match members.visit(name) {
//!                         None => _ = out.insert(name.clone(), old.clone()),
//!                         Some(action) if action.removes() => {}
//!                         Some(action) => {
//!                             let new = self.entry(&action, old, value, depth + 1);
//!                             let new = new.map_err(|fault| fault.within(name))?;
//!                             out.insert(action.rename().unwrap_or(name).into(), new);
//!                         }
//!                     }
//!                 }
//!                 for added in members.finish()? {
//!                     let start = added.start();
//!                     let new = self
//!                         .charge(start, depth + 1)
//!                         .and_then(|()| self.entry(added.action(), start, value, depth + 1));
//!                     let new = new.map_err(|fault| fault.within(added.name()))?;
//!                     out.insert(added.output_name().into(), new);
//!                 }
//!                 Ok(out.into())
//!             }
//!             Value::Array(items) => {
//!                 let mut out = Vec::new();
//!                 for (index, old) in items.iter().enumerate() {
//!                     match scope.element(index) {
//!                         None => out.push(old.clone()),
//!                         Some(action) if action.removes() => {}
//!                         Some(action) => {
//!                             let new = self.entry(&action, old, value, depth + 1);
//!                             out.push(new.map_err(|fault| fault.within(index))?);
//!                         }
//!                     }
//!                 }
//!                 Ok(out.into())
//!             }
//!             _ => Ok(value.clone()),
//!         }
//!     }
//!
//!     fn entry(&mut self, action: &Action, old: &Value, parent: &Value, depth: usize)
//!     -> Result<Value, Fault> {
//!         let new = match action.source() {
//!             None => return self.value(action.children(), old, depth),
//!             Some(Source::Value(literal)) => Some(&literal.value),
//!             Some(Source::Root(path)) => obj_path::json::get(self.root, path),
//!             Some(Source::Data(path)) => obj_path::json::get(parent, path),
//!             Some(Source::Closure(_)) => unreachable!("refused by `has_closures`"),
//!         };
//!         let new = new.unwrap_or(&Value::Null);
//!         self.charge(new, depth)?;
//!         self.value(action.children(), new, depth)
//!     }
//!
//!     fn charge(&mut self, new: &Value, depth: usize) -> Result<(), Fault> {
//!         let root = self.root;
//!         self.growth.charge(count_nodes(new, depth)?, || count_nodes(root, 0).unwrap_or(0))
//!     }
//! }
//!
//! let transform = Transform::from_json(json!({"a": {"$rename": "b"}, "c": {"$default": 3}}))?;
//! assert!(!transform.has_closures());
//! let doc = json!({"a": 1});
//! let mut engine = Engine { root: &doc, growth: Growth::new() };
//! assert_eq!(engine.value(&Scope::of(&transform), &doc, 0)?, json!({"b": 1, "c": 3}));
//! # Ok::<(), Error>(())
//! ```

mod action;
mod growth;
mod layers;
mod members;
mod scope;

pub use action::{Action, Addition};
pub use growth::{Growth, count_nodes};
pub(crate) use layers::Rule;
pub use members::Members;
pub(crate) use members::settle_names;
pub use scope::Scope;

use crate::Transform;
pub use crate::error::Fault;
pub use crate::spec::{Closure, Literal, Source};

/// Every source in the spec, for an engine to learn up front which paths it will be asked for.
pub fn sources(transform: &Transform) -> impl Iterator<Item = &Source> {
    transform.program().nodes.iter().filter_map(|node| node.written.source.as_deref())
}
