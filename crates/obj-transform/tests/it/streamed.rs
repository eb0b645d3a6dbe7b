//! A one-pass engine on the matcher, as `obj-text` drives it: a second opinion on the real one.

use obj_transform::matcher::{Action, Fault, Growth, Members, Scope, Source, count_nodes};
use obj_transform::{Error, Transform, limits::MAX_DEPTH};
use serde_json::{Map, Value};

use crate::with_large_stack;

struct Engine<'d> {
    root: &'d Value,
    growth: Growth,
}

impl Engine<'_> {
    /// `depth` counts the containers around `value`.
    fn value(&mut self, scope: &Scope, value: &Value, depth: usize) -> Result<Value, Fault> {
        match value {
            _ if scope.is_empty() => Ok(value.clone()),
            Value::Object(_) | Value::Array(_) if depth >= MAX_DEPTH => Err(Fault::too_deep()),
            Value::Object(map) => {
                let (mut out, mut members) = (Map::new(), Members::new(scope));
                for (name, old) in map {
                    match scope.may_concern(name.len()).then(|| members.visit(name)).flatten() {
                        None => _ = out.insert(name.clone(), old.clone()),
                        Some(action) if action.removes() => {}
                        Some(action) => {
                            let new = self.entry(&action, old, value, depth + 1);
                            let new = new.map_err(|fault| fault.within(name))?;
                            out.insert(action.rename().unwrap_or(name).into(), new);
                        }
                    }
                }
                for added in members.finish()? {
                    let start = added.start();
                    let new = self
                        .charge(start, depth + 1)
                        .and_then(|()| self.entry(added.action(), start, value, depth + 1));
                    let new = new.map_err(|fault| fault.within(added.name()))?;
                    out.insert(added.output_name().into(), new);
                }
                Ok(out.into())
            }
            Value::Array(items) => {
                let mut out = Vec::new();
                for (index, old) in items.iter().enumerate() {
                    match scope.element(index) {
                        None => out.push(old.clone()),
                        Some(action) if action.removes() => {}
                        Some(action) => {
                            let new = self.entry(&action, old, value, depth + 1);
                            out.push(new.map_err(|fault| fault.within(index))?);
                        }
                    }
                }
                Ok(out.into())
            }
            _ => Ok(value.clone()),
        }
    }

    fn entry(
        &mut self,
        action: &Action,
        old: &Value,
        parent: &Value,
        depth: usize,
    ) -> Result<Value, Fault> {
        let new = match action.source() {
            None => return self.value(action.children(), old, depth),
            Some(Source::Value(literal)) => Some(&literal.value),
            Some(Source::Root(path)) => obj_path::json::get(self.root, path),
            Some(Source::Data(path)) => obj_path::json::get(parent, path),
            Some(Source::Closure(_)) => unreachable!("refused by `has_closures`"),
        };
        let new = new.unwrap_or(&Value::Null);
        self.charge(new, depth)?;
        self.value(action.children(), new, depth)
    }

    fn charge(&mut self, new: &Value, depth: usize) -> Result<(), Fault> {
        let root = self.root;
        self.growth.charge(count_nodes(new, depth)?, || count_nodes(root, 0).unwrap_or(0))
    }
}

pub(crate) fn create(transform: &Transform, root: &Value) -> Result<Value, Error> {
    let mut engine = Engine { root, growth: Growth::new() };
    Ok(with_large_stack(|| engine.value(&Scope::of(transform), root, 0))?)
}
