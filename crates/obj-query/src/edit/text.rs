//! Edits of text, through its editor.

use obj_edit::{Entry, Incoming};
use obj_path::Path;
use obj_path::internal::Size;
use obj_support::stack;
use obj_text::{Document, Edited, Editor, Item, Node};
use obj_util::internal::check_finite;
use serde::Serialize;

use super::places::{Place, Places, check_depth};
use crate::{Error, ErrorKind, Query};

/// The edits of a `Value`, for text. Each gives the new text, in which all else keeps its bytes,
/// comments included, and the number of places that matched.
impl Query {
    /// As [`set`](Self::set). New text is spaced like its neighbours.
    ///
    /// ```
    /// let doc = obj_text::Document::parse(r#"{"db": {"password": "hunter2" /* rotate */}}"#)?;
    /// let (edited, count) = obj_query::Query::parse("$..password")?.set_in_text(&doc, "***")?;
    /// assert_eq!(edited.to_string(), r#"{"db": {"password": "***" /* rotate */}}"#);
    /// assert_eq!(count, 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`set`](Self::set); if `value` is not JSON; or if a key on the way to a match has half
    /// a surrogate pair.
    pub fn set_in_text<'d>(
        &self,
        doc: &'d Document<'_>,
        value: impl Serialize,
    ) -> Result<(Edited<'d>, usize), Error> {
        self.set_node_in_text(doc, Document::parse(&to_json(&value)?)?.root())
    }

    /// Like [`set_in_text`](Self::set_in_text), for a value that is text already; its numbers and
    /// strings keep their spelling.
    ///
    /// ```
    /// use obj_text::Document;
    ///
    /// let (doc, price) = (Document::parse("[1, 2]")?, Document::parse("9.90")?);
    /// let (edited, _) = obj_query::Query::parse("$[*]")?.set_node_in_text(&doc, price.root())?;
    /// assert_eq!(edited.to_string(), "[9.90, 9.90]");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`set_in_text`](Self::set_in_text).
    pub fn set_node_in_text<'d>(
        &self,
        doc: &'d Document<'_>,
        value: Node<'_>,
    ) -> Result<(Edited<'d>, usize), Error> {
        finish(doc, |editor| self.set_in(editor, Incoming::copy(value.into()), true))
    }

    /// Replaces each match by what `change` makes of it.
    ///
    /// ```
    /// let doc = obj_text::Document::parse(r#"{"web": 80, "db": 5432} // ports"#)?;
    /// let (edited, _) = obj_query::Query::parse("$[?@ < 1024]")?
    ///     .update_in_text(&doc, |_, port| Ok(port.deserialize::<u16>()? + 8000))?;
    /// assert_eq!(edited.to_string(), r#"{"web": 8080, "db": 5432} // ports"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// That of `change`, or as [`set_in_text`](Self::set_in_text).
    pub fn update_in_text<'d, T: Serialize>(
        &self,
        doc: &'d Document<'_>,
        mut change: impl FnMut(&Path, Node<'d>) -> Result<T, obj_text::Error>,
    ) -> Result<(Edited<'d>, usize), Error> {
        let change = |path: &Path, old: Item<'d>| {
            Ok(old.as_node().map(|it| change(path, it)).transpose()?)
        };
        finish(doc, |editor| self.update_in(editor, change, |error| error))
    }

    /// As [`remove`](Self::remove).
    ///
    /// ```
    /// let doc = obj_text::Document::parse(r#"{"a": null, "b": [1.0, null]}"#)?;
    /// let (edited, count) = obj_query::Query::parse("$..[?@ == null]")?.remove_in_text(&doc)?;
    /// assert_eq!((edited.to_string().as_str(), count), (r#"{"b": [1.0]}"#, 2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As [`remove`](Self::remove), and if a key on the way to a match has half a surrogate pair.
    pub fn remove_in_text<'d>(&self, doc: &'d Document<'_>) -> Result<(Edited<'d>, usize), Error> {
        finish(doc, |editor| self.remove_in(editor))
    }
}

/// The same for a file in any format. Each is the first step of its editor, and gives the count.
#[doc(hidden)]
impl Query {
    pub fn set_in<'d>(
        &self,
        editor: &mut Editor<'d>,
        value: Incoming<Item<'_>, Item<'d>>,
        creates: bool,
    ) -> Result<usize, Error> {
        let (root, size) = (editor.original(), Size::of(value.node));
        let places = match root.as_node() {
            Some(node) => Places::to_set(self, node, size, creates),
            None => Places::to_set(self, root, size, creates),
        }?;
        places.visit_all(
            editor,
            &mut |_, entry| {
                entry.set(value);
                Ok(())
            },
            &|error| error,
        )?;
        Ok(places.count)
    }

    /// The places that [`set_in`](Self::set_in) would set.
    pub fn places_to_set(&self, root: Item<'_>, creates: bool) -> Result<Vec<Path>, Error> {
        let (places, mut paths) =
            (Places::to_set(self, root, Size::default(), creates)?, Vec::new());
        let note = &mut |path: &Path, _: &mut _| {
            paths.push(path.clone());
            Ok(())
        };
        places.visit_all(&mut Editor::of(root), note, &|error| error).map(|()| paths)
    }

    pub fn set_data_in(
        &self,
        editor: &mut Editor<'_>,
        value: impl Serialize,
    ) -> Result<usize, Error> {
        let json = to_json(&value)?;
        self.set_in(editor, Incoming::copy(Document::parse(&json)?.root().into()), true)
    }

    /// `change` passes over a match with `None`, and `wrap` makes its kind of error of ours.
    pub fn update_in<'d, T: Serialize, E>(
        &self,
        editor: &mut Editor<'d>,
        mut change: impl FnMut(&Path, Item<'d>) -> Result<Option<T>, E>,
        wrap: impl Fn(Error) -> E,
    ) -> Result<usize, E> {
        let (root, mut count) = (editor.original(), 0);
        let places = root
            .as_node()
            .map_or_else(|| Places::matched(self, root), |it| Places::matched(self, it));
        let mut visit = |path: &Path, entry: &mut Entry<Item<'d>>| {
            let Some(new) = entry.origin.map(|old| change(path, old)).transpose()?.flatten() else {
                return Ok(());
            };
            let json = to_json(&new).map_err(&wrap)?;
            let new = Document::parse(&json).map_err(|error| wrap(error.into()))?;
            check_depth(path.len(), Size::of(new.root())).map_err(&wrap)?;
            entry.set(Incoming::copy(Item::from(new.root())));
            count += 1;
            Ok(())
        };
        places.map_err(&wrap)?.visit_all(editor, &mut visit, &wrap)?;
        Ok(count)
    }

    pub fn remove_in(&self, editor: &mut Editor<'_>) -> Result<usize, Error> {
        let root = editor.original();
        let places = root
            .as_node()
            .map_or_else(|| Places::to_remove(self, root), |it| Places::to_remove(self, it))?;
        places.remove_from(places.root(), &mut editor.draft_mut().root, &mut Path::new())?;
        Ok(places.count)
    }
}

fn to_json(value: &impl Serialize) -> Result<String, Error> {
    let json = check_finite(value).and_then(|()| serde_json::to_string(value));
    json.map_err(|error| Error::new(ErrorKind::Text, format!("the new value is not JSON: {error}")))
}

fn finish<'d>(
    doc: &'d Document<'_>,
    step: impl FnOnce(&mut Editor<'d>) -> Result<usize, Error>,
) -> Result<(Edited<'d>, usize), Error> {
    let mut editor = doc.edit();
    let count = step(&mut editor)?;
    Ok((editor.finish()?, count))
}

type Visit<'v, 'd, E> = dyn FnMut(&Path, &mut Entry<Item<'d>>) -> Result<(), E> + 'v;

impl Places {
    fn visit_all<'d, E>(
        &self,
        editor: &mut Editor<'d>,
        visit: &mut Visit<'_, 'd, E>,
        wrap: &dyn Fn(Error) -> E,
    ) -> Result<(), E> {
        self.visit(self.root(), &mut editor.draft_mut().root, &mut Path::new(), visit, wrap)
    }

    /// Lends `visit` each match at or below `place`, which is `entry`.
    fn visit<'d, E>(
        &self,
        place: &Place,
        entry: &mut Entry<Item<'d>>,
        path: &mut Path,
        visit: &mut Visit<'_, 'd, E>,
        wrap: &dyn Fn(Error) -> E,
    ) -> Result<(), E> {
        if place.is_match {
            return visit(path, entry);
        }
        self.below(place).try_for_each(|child| {
            enter(child, path).map_err(wrap)?;
            if let Some(inner) = entry.open().map(|it| it.child_or_insert(child.segment())) {
                stack::level(|| self.visit(child, inner, path, visit, wrap))?;
            }
            path.pop();
            Ok(())
        })
    }

    fn remove_from(
        &self,
        place: &Place,
        entry: &mut Entry<Item<'_>>,
        path: &mut Path,
    ) -> Result<(), Error> {
        let mut children: Vec<_> = self.below(place).collect();
        // Removing an element moves only those after it.
        children.sort_by_key(|child| std::cmp::Reverse(child.key().as_index()));
        for child in children {
            enter(child, path)?;
            let Some(container) = entry.open() else { break };
            if child.is_match {
                container.remove(child.segment());
            } else if let Some(inner) = container.child(child.segment()) {
                stack::level(|| self.remove_from(child, inner, path))?;
            }
            path.pop();
        }
        Ok(())
    }
}

fn enter(place: &Place, path: &mut Path) -> Result<(), Error> {
    path.push(place.segment());
    if place.is_lossy { Err(Error::not_unicode(path)) } else { Ok(()) }
}
