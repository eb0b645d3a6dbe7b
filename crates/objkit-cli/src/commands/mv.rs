//! `objkit mv`.

use std::sync::OnceLock;

use objkit::text::Editor;

use super::Answer;
use super::edited::edit_each;
use super::hints::PathArgument;
use super::step::Step;
use crate::args::{self, Beside, EditedFiles, Options};
use crate::failure::Result;
use crate::notes;

pub(super) fn mv(args: &args::Mv, options: &Options) -> Result<Answer> {
    let (from, to) =
        (PathArgument::parse(&args.old, "select")?, PathArgument::parse(&args.new, "select")?);
    let step = Move { from, to, beside: &args.beside, target: &args.target, miss: OnceLock::new() };
    edit_each(&args.target, &args.target.files.paths, options, &Step::Mv(&step))
}

pub(super) struct Move<'m> {
    from: PathArgument<'m>,
    to: PathArgument<'m>,
    beside: &'m Beside,
    target: &'m EditedFiles,
    /// Why a document was first passed over.
    miss: OnceLock<String>,
}

impl Move<'_> {
    /// Says whether the document has the entry.
    pub(super) fn apply(&self, editor: &mut Editor<'_>) -> Result<bool> {
        let (root, from) = (editor.original(), &self.from.path);
        if root.get(from).is_none() {
            self.miss.get_or_init(|| self.from.why_missing(root));
            return Ok(false);
        }
        self.to.check_creatable(root, self.target)?;
        let to = &self.to.path;
        match from.same_place(to) {
            true => self.beside.move_key(to, editor),
            false => {
                self.beside.place(to, editor, |editor| Ok(editor.rename(from, to).map(drop)?))
            }
        }
        .map(|()| true)
    }

    pub(super) fn report_miss(&self) {
        self.miss.get().into_iter().for_each(notes::say);
    }
}
