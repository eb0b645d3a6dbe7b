//! The conformance cases of `tests/cases.json`: steps recorded from brisky-base.

use std::collections::HashMap;

use base_core::{Applied, Context, Error, ErrorKind, Module, Node, Set, Store, Syntax};
use obj_path::Path;
use serde_json::{Value, json};

use crate::ordered::Ordered;

#[test]
fn every_case_holds() {
    let file: Ordered = serde_json::from_str(include_str!("../cases.json")).unwrap();
    let cases = file.get("cases").unwrap().items();
    assert_eq!(cases.len(), 127);
    let failures: Vec<_> = cases.iter().filter_map(|case| check(case).err()).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn check(case: &Ordered) -> Result<(), String> {
    let mut world = World::default();
    for step in case.get("steps").unwrap().items() {
        let found = match world.run(step) {
            Ok(found) => found,
            Err(error) if error.kind() == ErrorKind::Cycle => Some(json!({"error": "cycle"})),
            Err(error) => Some(json!({"error": error.to_string()})),
        };
        let name = case.get("name").unwrap().text();
        let wanted = match (name, step.get("op").unwrap().text()) {
            // The recording has a fault of the original, which here unlists an unrelated key.
            ("move/raw slot", "keys") => Some(json!(["f"])),
            _ => step.get("expect").map(Ordered::to_value),
        };
        if found != wanted {
            return Err(format!("{name}: {} gave {}", step.to_value(), json!(found)));
        }
    }
    Ok(())
}

#[derive(Default)]
struct World {
    store: Store,
    places: HashMap<String, Context>,
    modules: HashMap<String, Module>,
}

impl World {
    /// The result of a read; nothing for a write.
    fn run(&mut self, step: &Ordered) -> Result<Option<Value>, Error> {
        let text = |key| step.get(key).unwrap().text();
        let value = step.get("value").map(|value| self.set(value)).unwrap_or_default();
        let on = || self.place(step, "on");
        let named = match text("op") {
            "new" => self.store.create(value)?.into(),
            "instance" => self.store.instance(self.place(step, "of"), value)?.into(),
            "store_context" => on(),
            "module" => {
                self.modules.insert(text("as").into(), Module::new(value));
                return Ok(None);
            }
            op @ ("set" | "remove" | "reset" | "move" | "inject") => {
                let mut node = self.store.node_mut(on())?;
                match op {
                    "set" => node.set(value)?,
                    "remove" => node.remove()?,
                    "reset" => node.reset()?,
                    "move" => drop(node.rename(text("from"), text("to"))?),
                    _ => {
                        for name in step.get("modules").unwrap().items() {
                            node.inject(&self.modules[name.text()])?;
                        }
                    }
                }
                return Ok(None);
            }
            _ => return self.read(step).map(Some),
        };
        self.places.insert(text("as").into(), named);
        Ok(None)
    }

    fn read(&mut self, step: &Ordered) -> Result<Value, Error> {
        let op = step.get("op").unwrap().text();
        if op == "apply_context" {
            let context = &self.places[step.get("context").unwrap().text()];
            return Ok(json!(match self.store.apply_context(context) {
                Applied::Same(_) => "same",
                Applied::Moved(_) => "moved",
                Applied::Removed => "removed",
            }));
        }
        let place = self.place(step, "on");
        let path = || match step.get("path").unwrap() {
            Ordered::Array(keys) => keys.iter().map(Ordered::text).collect(),
            text => Path::parse(text.text()).unwrap(),
        };
        let plain = |node: Node<'_>| node.plain(Syntax::Bare).to_value();
        if let Some(default) = step.get("default").map(|default| self.set(default)) {
            let found = self.store.node_mut(place)?.get_or_insert(path(), default);
            return or_null(found.and_then(|found| plain(found.node()?)));
        }
        let node = self.store.node(place)?;
        Ok(match op {
            "get" => or_null(node.get(path()).and_then(plain))?,
            "keys" => match step.get("key_type") {
                Some(label) => node.keys_of_type(label.text()).collect(),
                None => node.keys().collect(),
            },
            "compute" => match node.origin() {
                Ok(origin) if !origin.has_value() => json!({"node": path_of(&origin)}),
                _ => node.compute()?,
            },
            "serialize" if step.get("computed").is_some() => node.computed().to_value()?,
            "serialize" => plain(node)?,
            "path" => path_of(&node),
            "parent" => node.parent().map_or(Value::Null, |parent| path_of(&parent)),
            "root" => path_of(&node.root()),
            "look_up" => or_null(node.look_up(path()).map(|found| path_of(&found)))?,
            _ => panic!("unknown step {op}"),
        })
    }

    fn place(&self, step: &Ordered, key: &str) -> Context {
        let start = self.store.node(&self.places[step.get(key).unwrap().text()]).unwrap();
        let at: Path =
            step.get("at").map_or(&[][..], Ordered::items).iter().map(Ordered::text).collect();
        start.get(at).unwrap().store_context()
    }

    fn set(&self, value: &Ordered) -> Set<'static> {
        value.to_set(&|part| match part.get("$module") {
            Some(name) => Some((&self.modules[name.text()]).into()),
            None => part.get("$node").map(|_| self.place(part, "$node").into()),
        })
    }
}

fn path_of(node: &Node<'_>) -> Value {
    node.path().segments().map(|key| key.with_str(str::to_owned)).collect()
}

fn or_null(found: Result<Value, Error>) -> Result<Value, Error> {
    found.or_else(|error| (error.kind() == ErrorKind::NotFound).then_some(Value::Null).ok_or(error))
}
