//! An explanation, and how it is told.

use std::fmt;

use obj_path::Path;
use serde_json::Value;

use super::{Source, with_stack_for};

/// How a path came by its value, from [`Node::explain`](crate::Node::explain). `Display` tells
/// it to a person.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    pub(super) path: Path,
    pub(super) value: Value,
    pub(super) references: Vec<Step>,
    pub(super) origin: Step,
    /// What else went into the value, in the order of reading.
    pub(super) parts: Vec<Part>,
}

/// One node that a value came through.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub(super) path: Path,
    pub(super) reference: Option<String>,
    /// The reference is a string with placeholders.
    pub(super) has_placeholders: bool,
    /// Never empty.
    pub(super) sources: Vec<Source>,
    pub(super) overridden: Vec<Overridden>,
}

/// A value that was written for a place, and that a nearer one hides.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Overridden {
    pub(super) value: Option<Value>,
    pub(super) source: Source,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Part {
    /// A reference, or a node with its value.
    Node(Step, Value),
    Variable(String, Option<Value>),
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

    fn introduce(&self, f: &mut fmt::Formatter<'_>, value: &Value) -> fmt::Result {
        write!(f, "\n  {} ", name(&self.path))?;
        match self.reference() {
            Some(text) if self.has_placeholders => write!(f, "is made from {}", Value::from(text))?,
            Some(reference) => write!(f, "refers to {reference}")?,
            None => write!(f, "is {}", brief(value))?,
        }
        self.tell(f, "    ")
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
            step.introduce(f, &self.value)?;
        }
        for part in &self.parts {
            match part {
                Part::Node(step, value) => step.introduce(f, value)?,
                Part::Variable(name, None) => write!(f, "\n  env.{name} is not set")?,
                Part::Variable(name, Some(value)) => {
                    write!(f, "\n  env.{name} is {}", brief(value))?
                }
            }
        }
        Ok(())
    }
}

fn name(path: &Path) -> String {
    if path.is_empty() { ".".into() } else { path.to_string() }
}

fn compact(value: &Value) -> String {
    with_stack_for(value, || value.to_string())
}

/// A value, cut to fit a line.
fn brief(value: &Value) -> String {
    let text = compact(value);
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}
