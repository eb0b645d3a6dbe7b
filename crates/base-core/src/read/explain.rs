use std::fmt;

use hashbrown::HashSet;
use obj_path::{AsPath, Path};
use serde_json::Value;

use super::walk::Mode;
use super::{Source, View};
use crate::content::{Content, Shape, link_of};
use crate::link::Link;
use crate::{Cursor, Error, Node, Stored, stack};

/// How a path came by its value, from [`Node::explain`]. `Display` tells it to a person.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    path: Path,
    value: Value,
    references: Vec<Step>,
    origin: Step,
}

/// One node that a value came through.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    path: Path,
    reference: Option<String>,
    /// Never empty.
    sources: Vec<Source>,
    overridden: Vec<Overridden>,
}

/// A value that was written for a place, and that a nearer one hides.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Overridden {
    value: Option<Value>,
    source: Source,
}

impl<'s> Node<'s> {
    /// Tells how the node that [`follow`](Node::follow) finds at `path` came by its value.
    ///
    /// ```
    /// use base_core::Store;
    /// use serde_json::json;
    ///
    /// let mut store = Store::new();
    /// let base = store.layer("base.json", None, json!({"host": "localhost", "url": "$root.host"}))?;
    /// let live = store.layer("live.json", Some(base), json!({"host": "example.org"}))?;
    ///
    /// let why = store.node(live)?.explain("url")?;
    /// assert_eq!(why.value(), "example.org");
    /// assert_eq!(why.references()[0].reference(), Some("$root.host"));
    /// assert_eq!(why.origin().source().layer(), Some("live.json"));
    /// assert_eq!(why.origin().overridden()[0].value(), Some(&json!("localhost")));
    /// # Ok::<(), base_core::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`follow`](Node::follow) and [`compute`](Node::compute).
    pub fn explain(&self, path: impl AsPath) -> Result<Explanation, Error> {
        let path = path.to_path()?;
        let mut passed = Vec::new();
        let found = self.follow_through(&path, &mut passed)?;
        let value = self.with(found.clone()).compute()?;
        let mut chain = Vec::new();
        let origin = self.reader().follow(found, &mut chain)?.into_cursor();
        Ok(Explanation {
            path: self.cursor.path().join(&path),
            value,
            references: passed.iter().chain(&chain).map(|holder| self.step(holder)).collect(),
            origin: self.step(&origin),
        })
    }

    /// Like [`get`](Node::get), but goes on through a reference that stands in the way, and so
    /// finds what the path names in the [computed](Node::compute) tree.
    ///
    /// # Errors
    /// If the path is malformed or leads nowhere, or a reference on the way does.
    pub fn follow(&self, path: impl AsPath) -> Result<Node<'s>, Error> {
        Ok(self.with(self.follow_through(&*path.to_path()?, &mut Vec::new())?))
    }

    fn follow_through(
        &self,
        path: &Path,
        passed: &mut Vec<Cursor<'s>>,
    ) -> Result<Cursor<'s>, Error> {
        let mut reader = self.reader();
        let mut at = self.cursor.clone();
        for segment in path {
            let mut field = reader.step(&at, segment);
            if field.is_none() {
                let mut chain = Vec::new();
                at = reader.follow(at, &mut chain)?.into_cursor();
                passed.append(&mut chain);
                field = reader.step(&at, segment);
            }
            at.enter(field.ok_or_else(|| self.not_found(path, &at, segment))?);
        }
        Ok(at)
    }

    fn step(&self, at: &Cursor<'s>) -> Step {
        let node = at.node();
        let holder = Shape::of(node).holder();
        let sources = match holder {
            Some(holder) => vec![Source::of(holder)],
            None => node
                .layers()
                .filter(|&layer| layer == node || has_content(layer))
                .map(Source::of)
                .collect(),
        };
        let mut merged: HashSet<_> = node.layers().collect();
        let mut overridden = Vec::new();
        for written in writers(at).into_iter().filter(|&written| Some(written) != holder) {
            if written.payload().is_value() || (has_content(written) && !merged.contains(&written))
            {
                merged.extend(written.layers().take_while(|_| !written.payload().is_value()));
                overridden.push(self.overridden(written));
            }
        }
        let reference = link_of(node).and_then(|link| match link {
            Link::Text(route) => Some(route.text.to_string()),
            Link::Node(_) => self.reader().spell(at, link),
        });
        Step { path: at.path(), reference, sources, overridden }
    }

    fn overridden(&self, written: Stored<'s>) -> Overridden {
        let view = View { node: self.with(written.into()), mode: Mode::Written, filter: None };
        let value = written.payload().to_scalar().or_else(|| view.to_value().ok());
        Overridden { value, source: Source::of(written) }
    }
}

/// Whether a stored node says anything by itself.
fn has_content(node: Stored<'_>) -> bool {
    !matches!(node.payload(), Content::Empty | Content::Removed)
        || node.own_fields().next().is_some()
}

/// Every stored node that was written for this place, nearest first, hidden or not.
fn writers<'s>(at: &Cursor<'s>) -> Vec<Stored<'s>> {
    let mut writers: Vec<_> = at.root().node().chain().collect();
    for key in at.trail().filter_map(Stored::key) {
        let mut seen = HashSet::new();
        let fields = std::mem::take(&mut writers).into_iter().filter_map(|w| w.own_field(&*key));
        for field in fields {
            writers.extend(field.chain().take_while(|&layer| seen.insert(layer)));
        }
    }
    writers
}

impl Explanation {
    /// The path that was asked for, from the root.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The computed value.
    pub fn value(&self) -> &Value {
        &self.value
    }

    /// The references that were followed, in order.
    pub fn references(&self) -> &[Step] {
        &self.references
    }

    /// The node that gave the value: the last reference's target, or else the node at the path.
    /// If a reference reads as null for want of a target, this is that reference.
    pub fn origin(&self) -> &Step {
        &self.origin
    }
}

impl Step {
    /// The path of the node, from the root.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The node's reference, as it was written.
    pub fn reference(&self) -> Option<&str> {
        self.reference.as_deref()
    }

    /// The first of [`sources`](Step::sources).
    pub fn source(&self) -> &Source {
        &self.sources[0]
    }

    /// Where the value was written. An object has a source for each part of its merge, nearest
    /// first.
    pub fn sources(&self) -> &[Source] {
        &self.sources
    }

    /// What this hides, nearest first.
    pub fn overridden(&self) -> &[Overridden] {
        &self.overridden
    }

    fn tell(&self, f: &mut fmt::Formatter<'_>, indent: &str) -> fmt::Result {
        write!(f, "\n{indent}from {}", self.source())?;
        for source in &self.sources[1..] {
            write!(f, "\n{indent}merged over {source}")?;
        }
        for Overridden { value, source } in &self.overridden {
            let value = value.as_ref().map_or_else(|| "a value".into(), brief);
            write!(f, "\n{indent}overrides {value} from {source}")?;
        }
        Ok(())
    }
}

impl Overridden {
    /// The value, with references as they were written. `None` if it has no finite form.
    pub fn value(&self) -> Option<&Value> {
        self.value.as_ref()
    }

    /// Where it was written.
    pub fn source(&self) -> &Source {
        &self.source
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", name(&self.path), compact(&self.value))?;
        if self.references.is_empty() && self.origin.reference.is_none() {
            return self.origin.tell(f, "  ");
        }
        for step in self.references.iter().chain([&self.origin]) {
            match &step.reference {
                Some(reference) => write!(f, "\n  {} refers to {reference}", name(&step.path))?,
                None => write!(f, "\n  {} is {}", name(&step.path), brief(&self.value))?,
            }
            step.tell(f, "    ")?;
        }
        Ok(())
    }
}

fn name(path: &Path) -> String {
    if path.is_empty() { ".".into() } else { path.to_string() }
}

fn compact(value: &Value) -> String {
    stack::json(value, || value.to_string())
}

/// A value, cut to fit a line.
fn brief(value: &Value) -> String {
    let text = compact(value);
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}
