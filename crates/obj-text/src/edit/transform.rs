//! obj-transform's rule matcher, driven over text.

use obj_path::limits::{BYTES_PER_NODE, MAX_DEPTH};
use obj_transform::Transform;
use obj_transform::matcher::{Action, Addition, Fault, Growth, Members, Scope, Source};
use serde_json::Value;

use super::entries::{EntryEdits, NewEntry};
use super::lookups::Lookups;
use super::splicer::{NewValue, Splicer};
use crate::children::{Child, Duplicates, InText};
use crate::{Document, Edited, Error, ErrorKind, Node, format, lex};

impl Document<'_> {
    /// Reshapes the document as [`Transform::apply`] reshapes a `Value`.
    ///
    /// ```
    /// use obj_text::{Document, Transform};
    /// use serde_json::json;
    ///
    /// let spec = Transform::from_json(json!({"name": {"$rename": "title"}, "age": {"$remove": true}}))?;
    /// let doc = Document::parse(r#"{"name": "Ada" /* first */, "age": 36}"#)?;
    /// assert_eq!(doc.transform(&spec)?.to_string(), r#"{"title": "Ada" /* first */}"#);
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// Where `apply` fails, and if the spec has closures, which need a `Value`.
    pub fn transform(&self, transform: &Transform) -> Result<Edited<'_>, Error> {
        if transform.has_closures() {
            return Err(Error::new(
                ErrorKind::Transform,
                "a spec with closures cannot run on text; apply it to a Value",
            ));
        }
        let mut splicer = Splicer::new(self);
        let mut engine =
            Engine { root: self.root(), from_root: Lookups::default(), growth: Growth::new() };
        match engine.below(&mut splicer, &Child::alone(self.root()), &Scope::of(transform), 0) {
            Ok(_) => Ok(splicer.finish()),
            Err(fault) => {
                let error = obj_transform::Error::from(fault);
                let mut nearest = Child::alone(self.root());
                _ = error
                    .path()
                    .segments()
                    .try_for_each(|step| nearest.value.entry(step).map(|entry| nearest = entry));
                Err(Error::from(error).at(self.locate(nearest.start)))
            }
        }
    }
}

struct Engine<'r> {
    root: Node<'r>,
    from_root: Lookups<'r>,
    growth: Growth,
}

/// Where `$data` paths start.
struct Holder<'d> {
    node: Node<'d>,
    lookups: Lookups<'d>,
}

/// The pass over one container. It lives on the heap and has methods of its own, so that the
/// frames of the recursion stay small enough for the deepest document.
struct Pass<'d, 's, 't> {
    holder: Holder<'d>,
    scope: &'s Scope<'t>,
    entries: InText<'d>,
    members: Members<'s, 't>,
    duplicates: Duplicates<'d>,
    edits: EntryEdits<'d>,
    /// The entry whose value the engine is to work on next.
    current: Option<(Child<'d>, Action<'t>)>,
}

impl<'d, 's, 't> Pass<'d, 's, 't> {
    fn new(container: &Child<'d>, scope: &'s Scope<'t>) -> Box<Self> {
        Box::new(Pass {
            holder: Holder { node: container.value, lookups: Lookups::default() },
            scope,
            entries: InText::new(container.value),
            members: Members::new(scope),
            duplicates: Duplicates::of(container.value),
            edits: EntryEdits::new(*container),
            current: None,
        })
    }

    /// Removes and renames, up to the next entry whose value has rules. That becomes `current`.
    fn advance(&mut self, splicer: &mut Splicer<'d>) {
        if let Some((entry, _)) = self.current.take() {
            self.edits.keep(splicer, entry, self.entries.offset());
        }
        while let Some(entry) = self.entries.next() {
            if let Some(action) = self.action_for(&entry) {
                if action.removes() {
                    self.edits.remove(splicer, entry, self.entries.offset());
                    continue;
                }
                if let Some(name) = action.rename() {
                    splicer.splice(entry.key_span(), &format::quoted(name));
                }
                if (action.source().is_some() || !action.children().is_empty())
                    && !self.duplicates.hides(&entry)
                {
                    self.current = Some((entry, action));
                    return;
                }
            }
            self.edits.keep(splicer, entry, self.entries.offset());
        }
    }

    #[inline]
    fn action_for(&mut self, entry: &Child<'d>) -> Option<Action<'t>> {
        entry.with_key(|key| match key.as_name() {
            Some(name) if self.scope.may_concern(name.len()) => self.members.visit(name),
            Some(_) => None,
            None => self.scope.element(entry.index),
        })
    }

    fn additions(&self) -> Result<Vec<Addition<'t>>, Fault> {
        if self.holder.node.is_object() { self.members.finish() } else { Ok(Vec::new()) }
    }

    /// Gives the end of the container.
    fn finish(&mut self, splicer: &mut Splicer<'d>, appended: &[NewEntry<'_>]) -> usize {
        let closer = self.entries.offset();
        self.edits.finish(splicer, closer, appended);
        closer + 1
    }
}

impl Engine<'_> {
    /// Applies `scope` to the entries of a value inside `depth` containers. Gives its end, if it read that far.
    fn below<'d>(
        &mut self,
        splicer: &mut Splicer<'d>,
        entry: &Child<'d>,
        scope: &Scope<'_>,
        depth: usize,
    ) -> Result<Option<usize>, Fault> {
        if scope.is_empty() || !entry.value.is_container() {
            return Ok(None);
        }
        let mut pass = Pass::new(entry, scope);
        pass.advance(splicer);
        while let Some((child, action)) = &pass.current {
            let outcome = match action.source() {
                None => self.below(splicer, child, action.children(), depth + 1),
                Some(_) => self.replace(splicer, child, action, &mut pass.holder, depth + 1),
            };
            match outcome {
                Ok(Some(end)) => pass.entries.passed(child.value.start..end),
                Ok(None) => {}
                Err(fault) => return Err(within(fault, child)),
            }
            pass.advance(splicer);
        }
        self.append(splicer, &mut pass, depth + 1).map(Some)
    }

    fn replace<'d>(
        &mut self,
        splicer: &mut Splicer<'d>,
        entry: &Child<'d>,
        action: &Action<'_>,
        holder: &mut Holder<'_>,
        depth: usize,
    ) -> Result<Option<usize>, Fault> {
        let json = self.new_value(action, &Value::Null, holder, depth)?;
        // A copy of the document's own text keeps its layout if it has comments.
        let is_moved = lex::tokens(&json).any(|token| token[0] == b'/');
        splicer.replace(*entry, &NewValue { json, is_moved });
        Ok(None)
    }

    fn append<'d>(
        &mut self,
        splicer: &mut Splicer<'d>,
        pass: &mut Pass<'d, '_, '_>,
        depth: usize,
    ) -> Result<usize, Fault> {
        let mut appended = Vec::new();
        for added in &pass.additions()? {
            match self.new_value(added.action(), added.start(), &mut pass.holder, depth) {
                Ok(json) => appended.push(NewEntry::member(added.output_name(), json)),
                Err(fault) => return Err(fault.within(added.name())),
            }
        }
        Ok(pass.finish(splicer, &appended))
    }

    /// The text of what the source of `action` gives, or else of `start`, with the child rules applied.
    fn new_value(
        &mut self,
        action: &Action<'_>,
        start: &Value,
        holder: &mut Holder<'_>,
        depth: usize,
    ) -> Result<String, Fault> {
        let json = self.copy_source(action.source(), start, holder, depth)?;
        if action.children().is_empty() || !json.starts_with(['{', '[']) {
            return Ok(json);
        }
        let doc = parse_copy(&json)?;
        let (mut splicer, root) = start_editing(&doc);
        self.below(&mut splicer, &root, action.children(), depth)?;
        Ok(render(splicer))
    }

    fn copy_source(
        &mut self,
        source: Option<&Source>,
        start: &Value,
        holder: &mut Holder<'_>,
        depth: usize,
    ) -> Result<String, Fault> {
        let text_of = |node: Option<Node<'_>>| node.map_or("null", Node::as_json).to_owned();
        let json = match source {
            Some(Source::Root(path)) => text_of(self.from_root.get(self.root, path)),
            Some(Source::Data(path)) => text_of(holder.lookups.get(holder.node, path)),
            Some(Source::Value(literal)) => literal.to_string(),
            _ => start.to_string(),
        };
        let size = lex::measure(&json);
        if depth + size.depth > MAX_DEPTH {
            return Err(Fault::too_deep());
        }
        let weight = |json: &str, nodes: usize| nodes.max(json.len() / BYTES_PER_NODE);
        let input = self.root.as_json();
        self.growth
            .charge(weight(&json, size.nodes), || weight(input, lex::measure(input).nodes))?;
        Ok(json)
    }
}

fn within(fault: Fault, entry: &Child<'_>) -> Fault {
    entry.with_key(|key| fault.within(key))
}

/// A copy is valid JSON, so only its depth could be refused.
fn parse_copy(json: &str) -> Result<Box<Document<'_>>, Fault> {
    Document::parse(json).map(Box::new).map_err(|_| Fault::too_deep())
}

fn start_editing<'d>(doc: &'d Document<'d>) -> (Box<Splicer<'d>>, Box<Child<'d>>) {
    (Box::new(Splicer::new(doc)), Box::new(Child::alone(doc.root())))
}

#[allow(clippy::boxed_local, reason = "unboxing in the caller would grow its frame")]
fn render(splicer: Box<Splicer<'_>>) -> String {
    splicer.finish().to_string()
}
