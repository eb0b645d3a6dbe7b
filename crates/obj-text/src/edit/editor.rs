use std::borrow::Cow;
use std::sync::LazyLock;

use obj_edit::{Draft, Incoming, Moves, Origin, Placing, PlanStep, Splices, Unreachable};
use obj_path::internal::{Size, place};
use obj_path::limits::MAX_DEPTH;
use obj_path::view::{Kind, NodeView};
use obj_path::{AsPath, Path};
use obj_tree::has_leading_zero;
use obj_tree::is_custom_tag;
use obj_tree::ser::Conventions;
use obj_util::MergeOptions;
use serde::Serialize;

use super::render::render;
use super::too_deep;
use crate::comments::has_comments_in;
use crate::serialized::{entry_of, serialize};
use crate::{Document, Edited, Error, ErrorKind, Item, Node};

/// Moves may nest a draft so deep for a while. Past that, the stack could not drop it.
const MAX_DEPTH_ON_THE_WAY: usize = 3 * MAX_DEPTH;

/// Any number of changes to one document, each of which sees the ones before. They take time in
/// proportion to the text plus the steps. A step that fails changes nothing, and the document
/// itself is never changed: [`finish`](Self::finish) gives the new text.
///
/// ```
/// let doc = obj_text::Document::parse(r#"{"port": 80 /* http */, "debug": true, "tags": []}"#)?;
/// let edited = doc.edit().set("port", 8080)?.del("debug")?.set("tags[-]", "web")?.finish()?;
/// assert_eq!(edited.to_string(), r#"{"port": 8080 /* http */, "tags": ["web"]}"#);
/// # Ok::<(), obj_text::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "the document itself is never changed; call `finish`"]
pub struct Editor<'d> {
    pub(super) draft: Draft<Item<'d>>,
    /// By how many levels steps may have deepened the document unmeasured. Measuring each moved value
    /// could take the square of the steps.
    pub(super) deepened: usize,
}

impl Document<'_> {
    /// Starts a series of changes.
    pub fn edit(&self) -> Editor<'_> {
        Editor::of(self.root().into())
    }
}

impl<'d> Editor<'d> {
    /// Sets the value at `path`, as [`Document::set`] does.
    ///
    /// # Errors
    /// As [`Document::set`].
    pub fn set(&mut self, path: impl AsPath, value: impl Serialize) -> Result<&mut Self, Error> {
        self.put_serialized(&*path.to_path()?, &value, Placing::Replace)
    }

    /// Like [`set`](Self::set), for a value that is text already, and keeps its spelling.
    ///
    /// # Errors
    /// As [`Document::set`].
    pub fn set_node(&mut self, path: impl AsPath, value: Node<'_>) -> Result<&mut Self, Error> {
        self.put(&*path.to_path()?, copy(value), Placing::Replace)
    }

    /// Like [`set`](Self::set), for a value of this file or another. In a file of the same format, it
    /// keeps its spelling, its tag and the comments in it.
    ///
    /// # Errors
    /// As [`Document::set`].
    pub fn set_item(&mut self, path: impl AsPath, value: Item<'d>) -> Result<&mut Self, Error> {
        self.put(&*path.to_path()?, Incoming::kept(value, true), Placing::Replace)
    }

    /// Like [`set`](Self::set), but a new key or element goes in order among its neighbours, with upper
    /// and lower case alike. Those stay as they are.
    ///
    /// ```
    /// let doc = obj_text::Document::parse(r#"{"a": 1, "c": 3}"#)?;
    /// let edited = doc.edit().set_sorted("b", 2)?.finish()?;
    /// assert_eq!(edited.to_string(), r#"{"a": 1, "b": 2, "c": 3}"#);
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Document::set`].
    pub fn set_sorted(
        &mut self,
        path: impl AsPath,
        value: impl Serialize,
    ) -> Result<&mut Self, Error> {
        self.put_serialized(&*path.to_path()?, &value, Placing::Sorted)
    }

    /// Ends the line of the entry at `path` with a comment, in the place of any that it has. An empty
    /// `text` removes that comment.
    ///
    /// ```
    /// let doc = obj_text::Document::parse("{\n  \"port\": 80 // http\n}")?;
    /// let edited = doc.edit().set("port", 443)?.comment("port", "https")?.finish()?;
    /// assert_eq!(edited.to_string(), "{\n  \"port\": 443 // https\n}");
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// If nothing is at `path`, `text` is more than a line, or the document is JSON with no comment so
    /// far, whose readers may take none.
    pub fn comment(&mut self, path: impl AsPath, text: &str) -> Result<&mut Self, Error> {
        let path = path.to_path()?;
        let comment = self.comment_for(&path, text)?;
        self.draft.find(&path).map_err(blocked)?.comment = Some(comment.into());
        Ok(self)
    }

    fn comment_for(&self, path: &Path, text: &str) -> Result<String, Error> {
        if path.is_empty() {
            return Err(Error::new(ErrorKind::Refused, "the root has no line for a comment"));
        }
        self.spell_comment(text).map(String::from)
    }

    /// Like [`set`](Self::set), but an array's element at `path` stays, after the new one.
    ///
    /// ```
    /// let doc = obj_text::Document::parse("[1, 3]")?;
    /// assert_eq!(doc.edit().insert("[1]", 2)?.finish()?.to_string(), "[1, 2, 3]");
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Document::set`].
    pub fn insert(&mut self, path: impl AsPath, value: impl Serialize) -> Result<&mut Self, Error> {
        self.put_serialized(&*path.to_path()?, &value, Placing::Insert)
    }

    /// Like [`insert`](Self::insert), for a value that is text already, and keeps its spelling.
    ///
    /// # Errors
    /// As [`Document::set`].
    pub fn insert_node(&mut self, path: impl AsPath, value: Node<'_>) -> Result<&mut Self, Error> {
        self.put(&*path.to_path()?, copy(value), Placing::Insert)
    }

    /// Removes the value at `path`, as [`Document::del`] does.
    ///
    /// # Errors
    /// If the path is malformed or names the root, or nothing is there: see [`Error::is_absent`].
    pub fn del(&mut self, path: impl AsPath) -> Result<&mut Self, Error> {
        let path = path.to_path()?;
        if path.is_empty() {
            let cause = "the root cannot be deleted; name a key or an index";
            return Err(Error::new(ErrorKind::RootRemoval, cause));
        }
        self.draft.remove(&path).map_err(blocked)?;
        Ok(self)
    }

    /// Whether the entries that this edit removes take along the comment lines directly above them.
    /// By default those stay.
    ///
    /// ```
    /// let doc = obj_text::Document::parse("[\n  1,\n  // two\n  2\n]")?;
    /// let edited = doc.edit().remove_comments(true).del("[1]")?.finish()?;
    /// assert_eq!(edited.to_string(), "[\n  1\n]");
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    pub fn remove_comments(&mut self, yes: bool) -> &mut Self {
        self.draft.removes_comments = yes;
        self
    }

    /// Lays `layer` over the document, as [`MergeOptions::merge`] would. What comes in keeps its
    /// spelling and comments. Where it replaces a value, the document's own comments stay.
    ///
    /// ```
    /// use obj_text::Document;
    ///
    /// let (doc, layer) = (Document::parse("{\"a\": 1 /* one */}")?, Document::parse("{\"b\": 2.50}")?);
    /// let edited = doc.edit().merge(layer.root().into(), &obj_util::MergeOptions::new()).finish()?;
    /// assert_eq!(edited.to_string(), "{\"a\": 1 /* one */, \"b\": 2.50}");
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    pub fn merge(&mut self, layer: Item<'d>, options: &MergeOptions) -> &mut Self {
        self.draft.merge(layer, options, true);
        self
    }

    /// Removes the value at `from`, then [inserts](Self::insert) it at `to`. It takes along the
    /// comments inside it, on its line and directly above it.
    ///
    /// ```
    /// let doc = obj_text::Document::parse(r#"{"host": "a", "db": {}}"#)?;
    /// let edited = doc.edit().move_to("host", "db.host")?.finish()?;
    /// assert_eq!(edited.to_string(), r#"{"db": {"host": "a"}}"#);
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`del`](Self::del) and [`insert`](Self::insert), and if `to` lies inside `from`.
    pub fn move_to(&mut self, from: impl AsPath, to: impl AsPath) -> Result<&mut Self, Error> {
        let (from, to, notation) = (from.to_path()?, to.to_path()?, self.draft.old.notation());
        let (from, to) = (notation.resolve(&from), notation.resolve(&to));
        if from.same_place(&to) {
            self.draft.find(&from).map_err(blocked)?;
        } else if to.starts_with(&from) {
            return Err(into_itself(&from, &to));
        } else {
            self.move_entry(&from, &to)?;
        }
        Ok(self)
    }

    /// `to` is followed after the entry is removed, so in a list it may start with `from`.
    pub(super) fn move_entry(&mut self, from: &Path, to: &Path) -> Result<(), Error> {
        let deepened = self.deepened + to.len().saturating_sub(from.len());
        let is_due = deepened / MAX_DEPTH > self.deepened / MAX_DEPTH;
        if is_due && self.draft.root.open_depth() > MAX_DEPTH_ON_THE_WAY {
            return Err(too_deep());
        }
        self.draft.move_entry(from, to).map_err(blocked)?;
        self.deepened = deepened;
        Ok(())
    }

    /// The document as it was before the first step.
    pub fn original(&self) -> Item<'d> {
        self.draft.old
    }

    /// The document with the changes so far. That of a file in another format is given as JSON.
    ///
    /// # Errors
    /// If moves have nested it past [`MAX_DEPTH`].
    pub fn finish(&self) -> Result<Edited<'d>, Error> {
        static EMPTY: LazyLock<Document<'_>> =
            LazyLock::new(|| Document::parse("0").expect("it is JSON"));
        let Some(root) = self.draft.old.as_child() else {
            let mut whole = Splices::default();
            whole.replace(0..1, &self.checked_draft()?.root.view().to_json());
            return Ok(Edited::new(&EMPTY, whole));
        };
        let may_have_comments = root.value.doc.outline.is_loose;
        let draft =
            if may_have_comments { self.draft.with_moves() } else { Cow::Borrowed(&self.draft) };
        let edited = render(&draft, root)?;
        // Without comments there is little to get wrong, and a stream of records pays for every pass.
        if self.deepened > 0 || (may_have_comments && edited.is_changed()) {
            read_back(&draft, &edited.to_string())?;
        }
        if may_have_comments && draft.root.has_head_comments() {
            return with_head_comments(&draft, root.value.doc, &edited.to_string());
        }
        Ok(edited)
    }
}

pub(super) fn into_itself(from: &Path, to: &Path) -> Error {
    let cause = format!("cannot move {} into itself, to {}", place(from), place(to));
    Error::new(ErrorKind::InvalidPath, cause)
}

/// Writes the draft's new comment lines into `plain`, which has all its other changes to `old`.
fn with_head_comments<'d>(
    draft: &Draft<Item<'_>>,
    old: &'d Document<'d>,
    plain: &str,
) -> Result<Edited<'d>, Error> {
    let refusal = |obj_edit::NoPlace(cause, entry): obj_edit::NoPlace<Item<'_>>| {
        let place = entry.filter(|it| it.shares_text_with(draft.old));
        Error::new(ErrorKind::Refused, cause)
            .at(place.map_or_else(|| draft.old.position(), Item::position))
    };
    let plain = Document::parse(plain)?;
    let text = draft.root.write_head_comments(Item::from(plain.root())).map_err(refusal)?;
    let after = Document::parse(&text).ok();
    obj_edit::check_same_data(Item::from(plain.root()), after.as_ref().map(|it| it.root().into()))
        .map_err(refusal)?;
    let mut whole = Splices::default();
    whole.replace(0..old.text.len(), &text);
    Ok(Edited::new(old, whole))
}

/// Checks that `text` is what `draft` asks for.
fn read_back(draft: &Draft<Item<'_>>, text: &str) -> Result<(), Error> {
    let found = Document::parse(text).map_err(|error| match error.kind() {
        ErrorKind::Limit => too_deep(),
        _ => {
            let cause = format!("the edited JSON would not read back: {}", error.without_place());
            Error::new(ErrorKind::Refused, cause).at(draft.old.position())
        }
    })?;
    obj_edit::check(draft, Item::from(found.root()), false).map_err(|mismatch| {
        Error::new(ErrorKind::Refused, mismatch.cause).at(draft.old.position_at(mismatch.offset))
    })
}

/// For our own crates.
#[doc(hidden)]
impl<'d> Editor<'d> {
    pub fn of(root: Item<'d>) -> Self {
        Editor { draft: Draft::new(root), deepened: 0 }
    }

    pub fn draft_mut(&mut self) -> &mut Draft<Item<'d>> {
        &mut self.draft
    }

    pub fn put<'t>(
        &mut self,
        path: &Path,
        value: Incoming<impl NodeView<'t>, Item<'d>>,
        placing: Placing,
    ) -> Result<&mut Self, Error> {
        self.put_with_comment(path, value, placing, None)
    }

    /// The comment is for the value's own line, which `path` may not name afterwards.
    pub fn put_with_comment<'t>(
        &mut self,
        path: &Path,
        value: Incoming<impl NodeView<'t>, Item<'d>>,
        placing: Placing,
        comment: Option<&str>,
    ) -> Result<&mut Self, Error> {
        self.check_depth(path, value.node)?;
        let comment = comment.map(|text| self.comment_for(path, text)).transpose()?;
        self.draft.set(path, value, placing, comment).map_err(blocked)?;
        Ok(self)
    }

    /// Whether a step has gone into the document.
    pub fn is_touched(&self) -> bool {
        self.draft.root.replaces(self.draft.old) || self.draft.root.head_comment.is_some()
    }

    /// `text` as a comment of this document.
    pub fn spell_comment(&self, text: &str) -> Result<Box<str>, Error> {
        let breaks_out =
            |c: char| (c.is_control() && c != '\t') || matches!(c, '\u{2028}' | '\u{2029}');
        let old = self.draft.old;
        let cause = if text.is_empty() {
            return Ok("".into());
        } else if text.contains(breaks_out) {
            "a comment must be one line, with no control characters"
        } else if old.as_node().is_some() && !has_comments_in(old.text()) {
            "standard JSON has no comments, and this document has none so far"
        } else {
            return Ok([old.notation().comment_marks[0], " ", text].concat().trim_end().into());
        };
        Err(Error::new(ErrorKind::Refused, cause))
    }

    /// The draft, unless it is nested too deep.
    pub fn checked_draft(&self) -> Result<&Draft<Item<'d>>, Error> {
        let is_too_deep = self.deepened > 0 && Size::of(self.draft.root.view()).depth > MAX_DEPTH;
        if is_too_deep { Err(too_deep()) } else { Ok(&self.draft) }
    }

    /// The first removed entry that leaves comments behind.
    pub fn left_comments(&self) -> Option<Item<'d>> {
        let may_have_comments =
            self.draft.old.as_node().is_none_or(|root| root.doc.outline.is_loose);
        may_have_comments.then(|| {
            let draft = self.draft.with_moves();
            let moves = Moves::of(&draft);
            self.first(|step| match *step {
                PlanStep::Remove(old)
                    if !old.comments().above.is_empty() && !moves.takes_comments(old) =>
                {
                    Some(old)
                }
                _ => None,
            })
        })?
    }

    /// The part of the old document that has become all of the new one.
    pub fn promoted_part(&self) -> Option<Item<'d>> {
        let (old, part) = (self.draft.old, self.draft.root.view().origin()?);
        let is_inside = part.shares_text_with(old) && !part.is(old);
        is_inside.then_some(part)
    }

    /// The first entry that gets plain data, though it has a tag of its own, which stays, or is a
    /// number with a leading zero, which goes.
    pub fn overwritten_nuance(&self) -> Option<Item<'d>> {
        self.draft.old.as_tree_node()?;
        self.first(|step| match step {
            PlanStep::Keep(stay) if !stay.old.is_alias() => {
                let (old, new) = (stay.old.spelling()?, stay.changed?.view());
                let is_plain = new.spelling().is_none_or(|new| new.notation != old.notation);
                let loses_zero = old.nuance.ambiguous.is_some_and(has_leading_zero)
                    && new.kind() == Kind::Number;
                let keeps_tag = old.nuance.tag.is_some_and(is_custom_tag);
                (is_plain && (keeps_tag || loses_zero)).then_some(stay.old)
            }
            _ => None,
        })
    }
}

impl<'d> Editor<'d> {
    fn first(
        &self,
        find: impl Fn(&PlanStep<'_, Item<'d>>) -> Option<Item<'d>>,
    ) -> Option<Item<'d>> {
        let mut first = None;
        self.draft.for_each_step(&mut |step| first = first.or_else(|| find(step)));
        first
    }

    fn put_serialized(
        &mut self,
        path: &Path,
        value: &impl Serialize,
        placing: Placing,
    ) -> Result<&mut Self, Error> {
        let notation = self.draft.old.notation();
        let mut value = serialize(value, notation)
            .map_err(|error| error.during(format!("cannot set {}", place(path))))?;
        value.spell(Conventions::like_json(notation));
        self.put(path, Incoming { node: &value, to_entry: entry_of, is_verbatim: false }, placing)
    }

    pub(super) fn check_depth<'v>(
        &self,
        path: &Path,
        value: impl NodeView<'v>,
    ) -> Result<(), Error> {
        if value.kind().is_container() && path.len() + Size::of(value).depth > MAX_DEPTH {
            let (nearest, _) = obj_path::internal::descend(self.draft.old, path);
            return Err(too_deep().at(nearest.position()));
        }
        Ok(())
    }
}

fn copy<'t, 'd>(node: Node<'t>) -> Incoming<Item<'t>, Item<'d>> {
    Incoming::copy(node.into())
}

pub(super) fn blocked(Unreachable(error, last): Unreachable<Item<'_>>) -> Error {
    match last {
        Some(last) => Error::from(error).at(last.position()),
        None => error.into(),
    }
}
