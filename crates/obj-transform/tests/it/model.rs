//! The rules of layering and mirrors, read straight off a spec's JSON with no thought for speed.

use obj_path::KeyGlob;
use obj_path::json::get;
use serde_json::{Map, Value};

/// A rule in force for a key. One that only lends its children has no actions.
#[derive(Clone, Copy)]
struct Layer<'a> {
    rule: &'a Value,
    acts: bool,
}

struct Model<'a> {
    spec: &'a Value,
    root: &'a Value,
    /// Every value in the spec, in written order.
    written: Vec<&'a Value>,
}

/// What `spec` makes of `root`; `None` for a collision. The result must be finite.
pub(crate) fn create(spec: &Value, root: &Value) -> Option<Value> {
    let (mut written, mut pending) = (Vec::new(), vec![spec]);
    while let Some(value) = pending.pop() {
        written.push(value);
        pending.extend(value.as_object().into_iter().flat_map(|map| map.values().rev()));
    }
    Model { spec, root, written }.value(&[Layer { rule: spec, acts: false }], root)
}

fn members(value: &Value) -> impl Iterator<Item = (&str, &Value)> {
    value.as_object().into_iter().flatten().map(|(key, value)| (key.as_str(), value))
}

fn exact_rules(rule: &Value) -> impl Iterator<Item = (&str, &Value)> {
    members(rule).filter_map(|(key, rule)| match key.strip_prefix('$') {
        Some(name) => name.starts_with('$').then_some((name, rule)),
        None => Some((key, rule)),
    })
}

fn exact<'a>(scope: &[Layer<'a>], key: &str) -> Option<&'a Value> {
    let rules = scope.iter().flat_map(|layer| exact_rules(layer.rule));
    rules.filter(|(name, _)| *name == key).last().map(|(_, rule)| rule)
}

fn last<'a>(layers: &[Layer<'a>], words: &[&str]) -> Option<(&'a str, &'a Value)> {
    let acting = layers.iter().filter(|layer| layer.acts);
    acting.flat_map(|layer| members(layer.rule)).filter(|(word, _)| words.contains(word)).last()
}

fn holds(layers: &[Layer<'_>], word: &str) -> bool {
    last(layers, &[word]).is_some_and(|(_, argument)| argument == true)
}

fn is_removed(layers: &[Layer<'_>]) -> bool {
    holds(layers, "$remove") && !holds(layers, "$ensure")
}

impl<'a> Model<'a> {
    fn position(&self, rule: &Value) -> Option<usize> {
        self.written.iter().position(|known| std::ptr::eq(*known, rule))
    }

    fn layers(&self, scope: &[Layer<'a>], key: &str) -> Vec<Layer<'a>> {
        let group = |word| scope.iter().flat_map(move |layer| members(&layer.rule[word]));
        let globs = group("$glob").filter(|(glob, _)| KeyGlob::new(glob).unwrap().matches(key));
        let regexes = group("$match").filter(|(regex, _)| match regex.strip_prefix('^') {
            Some("[0-9]$") => key.len() == 1 && key.parse::<u8>().is_ok(),
            Some(start) => key.starts_with(start),
            None => regex.strip_suffix('$').map_or(key.contains(regex), |end| key.ends_with(end)),
        });
        let mut rules: Vec<_> = globs.chain(regexes).map(|(_, rule)| rule).collect();
        rules.sort_by_key(|rule| self.position(rule));
        rules.dedup_by_key(|rule| self.position(rule));
        rules.extend(exact(scope, key));
        rules.into_iter().flat_map(|rule| self.with_mirrored(rule, true)).collect()
    }

    fn with_mirrored(&self, rule: &'a Value, acts: bool) -> Vec<Layer<'a>> {
        let mut layers = rule["$mirror"].as_str().map_or_else(Vec::new, |path| {
            let target = get(self.spec, path).unwrap();
            let has_patterns = target.get("$glob").or(target.get("$match")).is_some();
            self.with_mirrored(target, !has_patterns && exact_rules(target).next().is_none())
        });
        layers.push(Layer { rule, acts });
        layers
    }

    fn entry(&self, layers: &[Layer<'a>], old: &Value, parent: &Value) -> Option<Value> {
        let new = match last(layers, &["$value", "$root", "$data"]) {
            None => Some(old),
            Some(("$value", literal)) => Some(literal),
            Some(("$root", path)) => get(self.root, path.as_str().unwrap()),
            Some((_, path)) => get(parent, path.as_str().unwrap()),
        };
        self.value(layers, new.unwrap_or(&Value::Null))
    }

    fn value(&self, scope: &[Layer<'a>], value: &Value) -> Option<Value> {
        match value {
            Value::Object(map) => self.object(scope, map, value),
            Value::Array(items) => {
                let layers = (0..).map(|index: usize| self.layers(scope, &index.to_string()));
                let kept = items.iter().zip(layers).filter(|(_, layers)| !is_removed(layers));
                kept.map(|(old, layers)| self.entry(&layers, old, value)).collect()
            }
            scalar => Some(scalar.clone()),
        }
    }

    fn object(
        &self,
        scope: &[Layer<'a>],
        map: &Map<String, Value>,
        parent: &Value,
    ) -> Option<Value> {
        let named = scope.iter().flat_map(|layer| exact_rules(layer.rule)).map(|(name, _)| name);
        let mut missing: Vec<_> = named.filter(|name| !map.contains_key(*name)).collect();
        missing.sort_by_key(|name| self.position(exact(scope, name).unwrap()));
        missing.dedup();

        let mut survivors = Vec::new();
        for key in map.keys().map(String::as_str).chain(missing) {
            let layers = self.layers(scope, key);
            let exists = map.contains_key(key) || last(&layers, &["$ensure", "$default"]).is_some();
            let name = last(&layers, &["$rename"]).map_or(key, |(_, name)| name.as_str().unwrap());
            if exists && !is_removed(&layers) {
                survivors.push((key, name, layers));
            }
        }

        let mut out = Map::new();
        for (key, name, layers) in &survivors {
            let default = last(layers, &["$default"]).map_or(&Value::Null, |(_, value)| value);
            let is_supplied = survivors.iter().any(|other| other.0 != *key && other.1 == *key);
            let new = match map.get(*key) {
                Some(old) => self.entry(layers, old, parent)?,
                None if key == name && is_supplied => continue,
                None if holds(layers, "$ensure") => self.entry(layers, default, parent)?,
                None => self.value(layers, default)?,
            };
            if out.insert(name.to_string(), new).is_some() {
                return None;
            }
        }
        Some(out.into())
    }
}
