//! The engine that runs a transform on text.

use std::borrow::Cow;

use indexmap::IndexMap;
use obj_path::Key;
use obj_transform::Transform;
use obj_transform::matcher::{Action, Budget, Change, Engine, Fault, Literal, Pass, Source};
use serde_json::Value;

use super::entries::{EntryEdits, NewEntry};
use super::lookups::Lookups;
use super::splicer::{NewValue, Splicer};
use crate::children::{Child, InText, by_name};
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
        let mut input =
            Input { root: self.root(), lookups: Lookups::default(), budget: Budget::default() };
        match input.edit(self, &Action::top(transform), 0) {
            Ok(edited) => Ok(edited),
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

/// What the edits of a document and of the copies made for it share.
struct Input<'r> {
    root: Node<'r>,
    /// For `$root` paths.
    lookups: Lookups<'r>,
    budget: Budget,
}

/// Edits the document, or a copy that has child rules.
struct Text<'i, 'r, 'd> {
    input: &'i mut Input<'r>,
    splicer: Splicer<'d>,
}

struct Holder<'d> {
    node: Node<'d>,
    /// For `$data` paths.
    lookups: Option<Lookups<'d>>,
    hidden: Option<Hidden<'d>>,
}

/// Tells the members that a later duplicate hides, whose values no edit needs to touch.
struct Hidden<'d>(Option<Box<IndexMap<Cow<'d, [u8]>, Child<'d>>>>);

impl<'d> Hidden<'d> {
    #[inline]
    fn of(container: Node<'d>) -> Self {
        Hidden(container.repeats_keys().then(|| Box::new(by_name(InText::new(container)))))
    }

    #[inline]
    fn hides(&self, member: &Child<'d>) -> bool {
        self.0.as_ref().is_some_and(|winners| winners[&member.name_bytes()].start != member.start)
    }
}

impl Input<'_> {
    /// Applies the child rules of `action` to `doc`, which is to stand in `depth` containers.
    fn edit<'d>(
        &mut self,
        doc: &'d Document<'d>,
        action: &Action<'_>,
        depth: usize,
    ) -> Result<Edited<'d>, Fault> {
        let mut text = Text { input: self, splicer: Splicer::new(doc) };
        if action.has_children() && doc.root().is_container() {
            text.enter(Child::alone(doc.root()), action, depth)?;
        }
        Ok(text.splicer.finish())
    }

    fn literal(&mut self, literal: Option<&Literal>, depth: usize) -> Result<String, Fault> {
        self.budget.charge(
            literal.map_or(&Value::Null, |literal| &literal.value),
            depth,
            self.root,
        )?;
        Ok(literal.map_or_else(|| "null".into(), Literal::to_string))
    }

    fn copy(&mut self, found: Option<Node<'_>>, depth: usize) -> Result<String, Fault> {
        let Some(node) = found else { return self.literal(None, depth) };
        self.budget.charge(node, depth, self.root)?;
        // The budget does not see a member that a duplicate hides, but a reader must get through it.
        if node.is_container() && node.doc.has_duplicates(node.span()) {
            parse_copy(&[&"[".repeat(depth), node.as_json(), &"]".repeat(depth)].concat())?;
        }
        Ok(node.as_json().into())
    }
}

impl<'t, 'd> Engine<'t, 'd> for Text<'_, '_, 'd> {
    type Entry = Child<'d>;
    type Holder = Holder<'d>;
    type New = String;
    /// The end of the container.
    type Inside = usize;

    fn enter(
        &mut self,
        container: Child<'d>,
        action: &Action<'t>,
        depth: usize,
    ) -> Result<usize, Fault> {
        let mut holder = Holder { node: container.value, lookups: None, hidden: None };
        let mut pass = Pass::new(action, depth);
        let (mut entries, mut edits) = (InText::new(container.value), EntryEdits::new(container));
        while let Some(entry) = entries.next() {
            if pass.concerns(&entry) {
                let (change, rename) = pass.entry(self, &mut holder, entry)?;
                if let Some(name) = rename {
                    self.splicer.splice(entry.key_span(), &format::quoted(name));
                }
                match change {
                    Change::Keep => {}
                    Change::Enter(end) => entries.passed(entry.value.start..end),
                    Change::Replace(json) => {
                        // A copy of the document's own text keeps its layout if it has comments.
                        let is_moved = lex::tokens(&json).any(|token| token[0] == b'/');
                        self.splicer.replace(entry, &NewValue { json, is_moved });
                    }
                    Change::Remove => {
                        edits.remove(&mut self.splicer, entry, entries.offset());
                        continue;
                    }
                }
            }
            edits.keep(&mut self.splicer, entry, entries.offset());
        }
        let added = pass.finish(self, &mut holder, container)?.into_iter();
        let added: Vec<_> = added.map(|(name, json)| NewEntry::member(name, json)).collect();
        edits.finish(&mut self.splicer, entries.offset(), &added);
        Ok(entries.offset() + 1)
    }

    fn new_value(
        &mut self,
        holder: &mut Holder<'d>,
        _: Key<'_>,
        _: Option<Child<'d>>,
        action: &Action<'t>,
        depth: usize,
    ) -> Result<String, Fault> {
        let input = &mut *self.input;
        let json = match action.source() {
            Some(Source::Root(path)) => {
                let found = input.lookups.get(input.root, path);
                input.copy(found, depth)
            }
            Some(Source::Data(path)) => {
                input.copy(holder.lookups.get_or_insert_default().get(holder.node, path), depth)
            }
            Some(Source::Value(literal)) => input.literal(Some(literal), depth),
            Some(Source::Closure(_)) | None => input.literal(action.default(), depth),
        }?;
        if !action.has_children() || !json.starts_with(['{', '[']) {
            return Ok(json);
        }
        Ok(input.edit(&parse_copy(&json)?, action, depth)?.to_string())
    }

    #[inline]
    fn is_hidden(holder: &mut Holder<'d>, entry: Child<'d>) -> bool {
        entry.is_member()
            && holder.hidden.get_or_insert_with(|| Hidden::of(holder.node)).hides(&entry)
    }
}

/// A copy is valid JSON, so only its depth could be refused.
fn parse_copy(json: &str) -> Result<Document<'_>, Fault> {
    Document::parse(json).map_err(|_| Fault::too_deep())
}
