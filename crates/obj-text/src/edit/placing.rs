//! Steps that say where a member stands: renaming it, and moving it beside another.

use obj_edit::{Container, Entry, Origin};
use obj_path::internal::{place, printable};
use obj_path::view::{Kind, NodeView, Str};
use obj_path::{AsPath, Path, Segment};

use super::editor::{blocked, into_itself};
use crate::{Editor, Error, ErrorKind, Item};

impl<'d> Editor<'d> {
    /// Like [`move_to`](Self::move_to), but it writes over nothing, and a key that stays in its object
    /// keeps its place, in JSON too. Both paths name places as they are before the move.
    ///
    /// ```
    /// let doc = obj_text::Document::parse(r#"{"a": 1, "b": 2}"#)?;
    /// assert_eq!(doc.edit().rename("a", "z")?.finish()?.to_string(), r#"{"z": 1, "b": 2}"#);
    /// assert!(doc.edit().rename("a", "b").is_err());
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`move_to`](Self::move_to), and if an object has a member at `to` already.
    pub fn rename(&mut self, from: impl AsPath, to: impl AsPath) -> Result<&mut Self, Error> {
        let (from, to, notation) = (from.to_path()?, to.to_path()?, self.draft.old.notation());
        let (from, to) = (notation.resolve(&from), notation.resolve(&to));
        self.draft.find(&from).map_err(blocked)?;
        let Some(parent) = to.parent() else {
            return Err(Error::new(ErrorKind::Refused, "a move cannot replace the root"));
        };
        let taken = if to.starts_with(&from) { None } else { self.member_at(&parent, &to) };
        if let Some(origin) = taken {
            let cause = format!("cannot move {} to {}, which exists", place(&from), place(&to));
            let error = Error::new(ErrorKind::Refused, cause);
            return Err(origin.into_iter().fold(error, |error, old| error.at(old.position())));
        }
        let stays = from.parent().is_some_and(|own| own.same_place(&parent));
        match (from.last(), to.last()) {
            (Some(old), Some(Segment::Key(new))) if stays && self.is_object(&parent) => self
                .change_members(&parent, |members| {
                    let nth = old.with_str(|old| position(members, old, &parent))?;
                    members[nth].rename(&new.into());
                    Ok(())
                }),
            _ if to.starts_with(&from) => self.move_to(&*from, &*to),
            _ => {
                let to = self.after_removal(&from, &to)?;
                self.move_entry(&from, &to).map(|()| self)
            }
        }
    }

    /// The path that names `to` once the entry at `from` is gone, which shifts the later items of a list.
    fn after_removal(&mut self, from: &Path, to: &Path) -> Result<Path, Error> {
        let Some(list) = from.parent().filter(|list| to.starts_with(list)) else {
            return Ok(to.clone());
        };
        let view = self.draft.find(&list).map_err(blocked)?.view();
        let len = if view.kind() == Kind::Array { view.len() } else { 0 };
        let index = |path: &Path| path.get(list.len())?.index_in(len).filter(|&at| at < len);
        let (Some(removed), Some(target)) = (index(from), index(to)) else { return Ok(to.clone()) };
        let goes_inside = to.len() > from.len();
        if goes_inside && target == removed {
            return Err(into_itself(from, to));
        }
        let shifted = Segment::Index(target - usize::from(goes_inside && target > removed));
        let segments = to.segments().enumerate();
        Ok(segments.map(|(nth, it)| if nth == list.len() { shifted } else { it }).collect())
    }

    /// Moves the member at `path` directly before `key` of the same object, and before the comments above that.
    ///
    /// ```
    /// let doc = obj_text::Document::parse(r#"{"a": 1, "c": 3}"#)?;
    /// let edited = doc.edit().set("b", 2)?.move_before("b", "c")?.finish()?;
    /// assert_eq!(edited.to_string(), r#"{"a": 1, "b": 2, "c": 3}"#);
    /// # Ok::<(), obj_text::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `path` names no member of an object, or that object lacks `key`.
    pub fn move_before(&mut self, path: impl AsPath, key: &str) -> Result<&mut Self, Error> {
        self.move_beside(&*path.to_path()?, key, 0)
    }

    /// Like [`move_before`](Self::move_before), to the place after `key`.
    ///
    /// # Errors
    /// As [`move_before`](Self::move_before).
    pub fn move_after(&mut self, path: impl AsPath, key: &str) -> Result<&mut Self, Error> {
        self.move_beside(&*path.to_path()?, key, 1)
    }

    fn move_beside(&mut self, path: &Path, key: &str, offset: usize) -> Result<&mut Self, Error> {
        let path = &*self.draft.old.notation().resolve(path);
        self.draft.find(path).map_err(blocked)?;
        let (Some(parent), Some(last)) =
            (path.parent().filter(|it| self.is_object(it)), path.last())
        else {
            let cause = format!("only a key can stand beside another, and {} is none", place(path));
            return Err(Error::new(ErrorKind::Refused, cause));
        };
        self.change_members(&parent, |members| {
            let from = last.with_str(|own| position(members, own, &parent))?;
            let to = position(members, key, &parent)? + offset;
            let member = members.remove(from);
            members.insert(to - usize::from(from < to), member);
            Ok(())
        })
    }

    fn is_object(&mut self, path: &Path) -> bool {
        self.draft.find(path).is_ok_and(|entry| entry.view().kind() == Kind::Object)
    }

    /// The origin, if it has one, of the member at `path` of the object at `parent`.
    fn member_at(&mut self, parent: &Path, path: &Path) -> Option<Option<Item<'d>>> {
        self.is_object(parent).then(|| Some(self.draft.find(path).ok()?.origin))?
    }

    /// Lends `change` the members of the object at `path`. If it fails, the object stays as it was.
    fn change_members(
        &mut self,
        path: &Path,
        change: impl FnOnce(&mut Vec<Entry<Item<'d>>>) -> Result<(), Error>,
    ) -> Result<&mut Self, Error> {
        let object = self.draft.find(path).map_err(blocked)?;
        let origin = object.view().origin();
        let mut members = object.view().children().map(|member| member.to_entry()).collect();
        change(&mut members)
            .map_err(|error| origin.into_iter().fold(error, |it, old| it.at(old.position())))?;
        object.value = Container::listing(Kind::Object, origin, members).into();
        Ok(self)
    }
}

fn position<'d, N: Origin<'d>>(
    members: &[Entry<N>],
    key: &str,
    object: &Path,
) -> Result<usize, Error> {
    members.iter().position(|member| member.key() == Some(Str::from(key))).ok_or_else(|| {
        let cause = format!("{} has no key `{}` to stand beside", place(object), printable(key));
        Error::new(ErrorKind::MissingKey, cause)
    })
}
