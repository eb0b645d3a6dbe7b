//! The engine that runs a transform on text.

use foldhash::HashMap;
use obj_edit::{Container, Entry, Origin, Value, View};
use obj_path::internal::descend;
use obj_path::view::NodeView;
use obj_path::{Key, Path};
use obj_support::stack;
use obj_transform::Transform;
use obj_transform::matcher::{Action, Budget, Change, Engine, Fault, Literal, Pass, Source};

use crate::item::Keyed;
use crate::{Document, Edited, Editor, Error, ErrorKind, Item};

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
        let mut editor = self.edit();
        let edited = editor.transform(transform)?.finish();
        editor.draft.root.discard();
        edited
    }
}

impl Editor<'_> {
    /// Reshapes the document, as [`Document::transform`] does. This must be the first step.
    ///
    /// # Errors
    /// As [`Document::transform`], and if a step came before.
    pub fn transform(&mut self, transform: &Transform) -> Result<&mut Self, Error> {
        if transform.has_closures() {
            let cause = "a spec with closures cannot run on text; apply it to a Value";
            return Err(Error::new(ErrorKind::Transform, cause));
        }
        if self.is_touched() {
            return Err(Error::new(
                ErrorKind::Transform,
                "a transform must be the first step of an edit",
            ));
        }
        let root = self.draft.old;
        let mut run =
            Run { root, found: Found::default(), budget: &mut Budget::default(), copies: 0 };
        self.draft.root.value = run.apply(root, &Action::top(transform), 0).map_err(|fault| {
            let error = obj_transform::Error::from(fault);
            let nearest = descend(root, error.path()).0;
            Error::from(error).at(nearest.position_at(nearest.extent().start))
        })?;
        self.deepened += run.copies;
        Ok(self)
    }
}

/// What each path of the spec, by its address, leads to. A rule may ask once for every entry.
type Found<'d> = HashMap<usize, Option<Item<'d>>>;

fn find<'d>(from: Item<'d>, path: &Path, found: &mut Found<'d>) -> Option<Item<'d>> {
    *found.entry(std::ptr::from_ref(path).addr()).or_insert_with(|| from.get(path))
}

/// A new entry, whose value does not follow a change that the same transform makes to an anchor.
fn copied(value: Value<Item<'_>>) -> Entry<Item<'_>> {
    let mut entry = Entry::new(value);
    (entry.is_assigned, entry.is_copy) = (true, true);
    entry
}

struct Run<'b, 'd> {
    root: Item<'d>,
    found: Found<'d>,
    budget: &'b mut Budget,
    /// Of text with repeated keys, whose hidden members the budget does not measure.
    copies: usize,
}

impl<'d> Run<'_, 'd> {
    /// `item`, which is to stand in `depth` containers, with the child rules of `action` applied.
    fn apply(
        &mut self,
        item: Item<'d>,
        action: &Action<'_>,
        depth: usize,
    ) -> Result<Value<Item<'d>>, Fault> {
        let is_entered = action.has_children() && item.kind().is_container();
        let changed = is_entered.then(|| self.enter(Keyed { item, index: 0 }, action, depth));
        Ok(changed.transpose()?.flatten().unwrap_or(Value::Kept(item)))
    }

    fn literal(
        &mut self,
        literal: Option<&Literal>,
        action: &Action<'_>,
        depth: usize,
    ) -> Result<Value<Item<'d>>, Fault> {
        let value = literal.map_or(&serde_json::Value::Null, |literal| &literal.value);
        self.budget.charge(value, depth, self.root)?;
        let json = literal.map_or_else(|| "null".into(), Literal::to_string);
        if !value.kind().is_container() {
            return Ok(Value::New(json.into()));
        }
        let doc = Document::parse(&json).map_err(|_| Fault::too_deep())?;
        let mut run =
            Run { root: self.root, found: Found::default(), budget: self.budget, copies: 0 };
        let applied = Entry::new(run.apply(doc.root().into(), action, depth)?);
        Ok(self.detached(applied.view()))
    }

    /// `view` with no origins in the text of a literal, which does not last. Those in the document stay.
    fn detached<'l>(&self, view: View<'_, 'l, Item<'l>>) -> Value<Item<'d>> {
        let own =
            view.kept().and_then(|it| self.root.as_tree_node()?.tree().own(it.as_tree_node()?));
        match (own, view.container()) {
            (Some(own), _) => Value::Kept(own.into()),
            (_, None) => Value::copy_of(view),
            _ => {
                let entry = |child: View<'_, 'l, Item<'l>>| {
                    Entry::new(stack::level(|| self.detached(child))).named(&child.key())
                };
                Container::listing(view.kind(), None, view.children().map(entry).collect()).into()
            }
        }
    }
}

impl<'t, 'd> Engine<'t, 'd> for Run<'_, 'd> {
    type Entry = Keyed<'d>;
    type Holder = (Item<'d>, Found<'d>);
    type New = Value<Item<'d>>;
    /// `None` if nothing changes.
    type Inside = Option<Value<Item<'d>>>;

    fn enter(
        &mut self,
        container: Keyed<'d>,
        action: &Action<'t>,
        depth: usize,
    ) -> Result<Self::Inside, Fault> {
        let (mut holder, mut pass) = ((container.item, Found::default()), Pass::new(action, depth));
        let mut changed = Vec::new();
        for (item, index) in container.item.children().zip(0..) {
            if !pass.concerns(&Keyed { item, index }) {
                continue;
            }
            let (change, name) = pass.entry(self, &mut holder, Keyed { item, index })?;
            let is_assigned = matches!(change, Change::Replace(_));
            let value = match change {
                Change::Keep | Change::Enter(None) if name.is_none() => continue,
                Change::Keep | Change::Enter(None) => Value::Kept(item),
                Change::Enter(Some(value)) | Change::Replace(value) => value,
                Change::Remove => Value::Removed,
            };
            let mut entry = Entry::kept(item);
            (entry.value, entry.is_assigned) = (value, is_assigned);
            entry.is_copy = is_assigned && !entry.view().continues(item);
            name.into_iter().for_each(|name| entry.rename(&name.into()));
            changed.push((item.address(), entry));
        }
        let added = pass.finish(self, &mut holder, container)?.into_iter();
        let added: Vec<_> = added.map(|(name, value)| copied(value).named(&name.into())).collect();
        let is_changed = !changed.is_empty() || !added.is_empty();
        Ok(is_changed.then(|| Container::changing(container.item, changed, added).into()))
    }

    fn new_value(
        &mut self,
        (holder, found): &mut Self::Holder,
        _: Key<'_>,
        _: Option<Keyed<'d>>,
        action: &Action<'t>,
        depth: usize,
    ) -> Result<Self::New, Fault> {
        let copied = match action.source() {
            Some(Source::Root(path)) => find(self.root, path, &mut self.found),
            Some(Source::Data(path)) => find(*holder, path, found),
            Some(Source::Value(literal)) => return self.literal(Some(literal), action, depth),
            Some(Source::Closure(_)) | None => {
                return self.literal(action.default(), action, depth);
            }
        };
        let Some(item) = copied else { return self.literal(None, action, depth) };
        self.budget.charge(item, depth, self.root)?;
        let has_duplicates =
            |node: crate::Node<'_>| node.is_container() && node.doc.has_duplicates(node.span());
        self.copies += usize::from(item.as_node().is_some_and(has_duplicates));
        self.apply(item, action, depth)
    }
}
