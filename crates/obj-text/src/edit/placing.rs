//! Steps that say where a member stands: renaming it, and moving it beside another.

use obj_edit::{Container, Entry, Origin};
use obj_path::internal::{place, printable};
use obj_path::view::{Kind, NodeView, Str};
use obj_path::{AsPath, Path, Segment};

use super::editor::blocked;
use crate::{Editor, Error, ErrorKind, Item};

impl<'d> Editor<'d> {
    /// Like [`move_to`](Self::move_to), but it writes over nothing, and a key that stays in its object
    /// keeps its place, in JSON too.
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
        let (from, to) = (from.to_path()?, to.to_path()?);
        self.draft.find(&from).map_err(blocked)?;
        let Some(parent) = to.parent() else {
            return Err(Error::new(ErrorKind::Refused, "a move cannot replace the root"));
        };
        // Taking an item out of an array shifts the paths of the later ones, so `to` is followed after that.
        let mut without = self.draft.root.clone();
        std::mem::swap(&mut without, &mut self.draft.root);
        let taken = self.draft.remove(&from).ok().and_then(|_| self.member_at(&parent, &to));
        std::mem::replace(&mut self.draft.root, without).discard();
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
            _ => self.move_to(&*from, &*to),
        }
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
