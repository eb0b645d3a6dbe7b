//! Running a jq filter on one document, and printing its results.

pub(super) mod variables;

use std::io::Write;
use std::path::Path;
use std::rc::Rc;

use objkit::jq::{Data, Filter, Host, Run};
use objkit::text::{Document, Editor};

use self::variables::Variables;
use super::hints;
use crate::args::{JqFlags, Options};
use crate::failure::{Failure, Result};
use crate::input::{self, Named};
use crate::output::Printer;
use crate::progress;

/// The filter, with all that it is given.
pub(super) struct Job<'j> {
    pub(super) filter: &'j Filter,
    pub(super) variables: Variables<'j>,
    pub(super) flags: &'j JqFlags,
    pub(super) options: &'j Options,
}

impl<'j> Job<'j> {
    pub(super) fn prepare(&self) -> Run<'j> {
        self.variables.bind(self.filter.prepare())
    }

    /// For a document of the input at `path`, which the filter sees alone.
    pub(super) fn prepare_for(&self, path: &'j Path) -> Run<'j> {
        self.prepare().host(Rc::new(Alone(path)))
    }

    pub(super) fn edit(&self, editor: &mut Editor<'j>, path: &'j Path) -> Result<()> {
        self.prepare_for(path).edit(editor.remove_comments(self.flags.with_comments))?;
        hints::hint_at_promoted_part(editor);
        hints::hint_at_overwritten_nuance(editor, "set --verbatim");
        hints::hint_at_left_comments(editor);
        Ok(())
    }

    pub(super) fn sources(&self) -> &[Named<'j>] {
        &self.variables.documents
    }

    #[inline]
    pub(super) fn print(&self, result: &Data<'_>, out: &mut Printer<'_, '_>) -> Result<()> {
        self.print_with(self.options, result, out)
    }

    #[inline]
    pub(super) fn print_with(
        &self,
        options: &Options,
        result: &Data<'_>,
        out: &mut Printer<'_, '_>,
    ) -> Result<()> {
        if options.lines
            && let Some(origin) = result.item().or_else(|| result.to_entry().ok()?.view().origin())
        {
            out.at(origin);
        }
        match (result.as_str().filter(|_| options.raw), result.item()) {
            (Some(text), _) if self.flags.join_output => Ok(out.out.write_all(text.as_bytes())?),
            _ if self.flags.join_output => Ok(options
                .printing()
                .write(Document::parse(&result.to_json())?.root(), &mut *out.out)?),
            (_, Some(item)) => out.item(item),
            _ if options.converts_to().is_some() => out.drafted(result.to_entry()?),
            (Some(text), _) if !options.nul => out.answer(|out| out.write_all(text.as_bytes())),
            // Of a result that is too deep, the place in its own JSON would tell nothing.
            _ => out
                .json(&result.to_json())
                .map_err(|it| result.to_entry().map_or_else(Failure::from, |_| it)),
        }
    }
}

pub(super) struct Alone<'a>(pub(super) &'a Path);

impl<'a> Host<'a> for Alone<'a> {
    fn next_input(&self) -> Option<Option<Data<'a>>> {
        None
    }

    fn file_name(&self) -> Option<String> {
        Some(if input::is_stdin(self.0) { "<stdin>".into() } else { input::name(self.0) })
    }

    fn say(&self, text: &str) {
        say(text);
    }
}

pub(super) fn say(text: &str) {
    progress::clear();
    _ = std::io::stderr().write_all(text.as_bytes());
}
