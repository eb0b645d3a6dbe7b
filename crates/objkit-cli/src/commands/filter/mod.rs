//! Running a jq filter on one document.

mod print;
pub(super) mod variables;

use std::io::Write;
use std::path::Path;
use std::rc::Rc;

use objkit::jq::{Data, Filter, Host, Run};
use objkit::path::view::NodeView;
use objkit::text::{Editor, Item};

pub(super) use self::print::RECORD_SEPARATOR;
use self::variables::Variables;
use super::hints;
use crate::args::{JqFlags, Options};
use crate::failure::Result;
use crate::input::{self, Named};
use crate::progress;

/// The filter, with all that it is given.
pub(super) struct Job<'j> {
    pub(super) filter: &'j Filter,
    pub(super) variables: Variables<'j>,
    pub(super) flags: &'j JqFlags,
    pub(super) options: &'j Options,
    /// Whether the filter asks for `input_line_number`.
    pub(super) counts_lines: bool,
}

impl<'j> Job<'j> {
    pub(super) fn prepare(&self) -> Run<'j> {
        self.variables.bind(self.filter.prepare())
    }

    /// For a document of the input at `path`, which the filter sees alone. It ends on `line`.
    pub(super) fn prepare_for(&self, path: &'j Path, line: u64) -> Run<'j> {
        self.prepare().host(Rc::new(Alone { path, line }))
    }

    pub(super) fn edit(&self, editor: &mut Editor<'j>, path: &'j Path) -> Result<()> {
        self.prepare_for(path, self.last_line(editor.original()))
            .edit(editor.remove_comments(self.flags.with_comments))?;
        hints::hint_at_promoted_part(editor);
        hints::hint_at_overwritten_nuance(editor, "set --verbatim");
        hints::hint_at_left_comments(editor);
        Ok(())
    }

    pub(super) fn sources(&self) -> &[Named<'j>] {
        &self.variables.documents
    }

    /// The line on which `item` ends, if the filter asks for it.
    #[inline]
    pub(super) fn last_line(&self, item: Item<'_>) -> u64 {
        if !self.counts_lines {
            return 0;
        }
        let text = item.as_tree_node().map(|node| &node.text()[node.range()]).or(item.source());
        item.position().after(text.unwrap_or_default().trim_end().as_bytes()).line()
    }
}

struct Alone<'a> {
    path: &'a Path,
    line: u64,
}

impl<'a> Host<'a> for Alone<'a> {
    fn next_input(&self) -> Option<Option<Data<'a>>> {
        None
    }

    fn file_name(&self) -> Option<String> {
        Some(file_name(self.path))
    }

    fn line_number(&self) -> u64 {
        self.line
    }

    fn say(&self, text: &str) {
        say(text);
    }
}

/// What `input_filename` gives.
pub(super) fn file_name(path: &Path) -> String {
    if input::is_stdin(path) { "<stdin>".into() } else { input::name(path) }
}

pub(super) fn say(text: &str) {
    progress::clear();
    _ = std::io::stderr().write_all(text.as_bytes());
}
