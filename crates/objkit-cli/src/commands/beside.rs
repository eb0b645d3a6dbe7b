//! `--before` and `--after`: the place of a new key among its neighbours.

use objkit::format::internal::Origin;
use objkit::path::Path;
use objkit::text::Editor;

use crate::args::Beside;
use crate::failure::Result;

impl Beside {
    pub(super) fn is_given(&self) -> bool {
        self.before.is_some() || self.after.is_some()
    }

    /// Runs `write`, which creates `path`, and then places the first key that is new on that path.
    #[inline]
    pub(super) fn place<'d>(
        &self,
        path: &Path,
        editor: &mut Editor<'d>,
        write: impl FnOnce(&mut Editor<'d>) -> Result<()>,
    ) -> Result<()> {
        if !self.is_given() {
            return write(editor);
        }
        let path = &*editor.original().notation().resolve(path);
        let mut starts = (1..=path.len()).map(|len| path.segments().take(len).collect::<Path>());
        let first_new = starts.find(|start| editor.draft_mut().find(start).is_err());
        write(editor)?;
        first_new.map_or(Ok(()), |new| self.move_key(&new, editor))
    }

    /// Puts the key at `path` where the options say.
    pub(super) fn move_key(&self, path: &Path, editor: &mut Editor<'_>) -> Result<()> {
        match (&self.before, &self.after) {
            (Some(key), _) => _ = editor.move_before(path, key)?,
            (_, Some(key)) => _ = editor.move_after(path, key)?,
            _ => {}
        }
        Ok(())
    }
}
