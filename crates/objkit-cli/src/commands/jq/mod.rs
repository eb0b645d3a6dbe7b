//! `objkit jq`.

mod sequence;
mod variables;

use std::io::Write;
use std::path::Path;
use std::rc::Rc;

use objkit::format::Format;
use objkit::jq::{self, Data, Filter, Host, Run};
use objkit::text::{Document, Editor, Item};

use self::variables::{Given, Variables};
use super::edited::edit_each;
use super::step::Step;
use super::{Answer, hints};
use crate::args::{Jq, JqFlags, Options};
use crate::failure::{Failure, Result};
use crate::input::{self, Named};
use crate::output::{self, Lines, Printer};
use crate::progress;

const READING: [&str; 2] = ["input", "inputs"];
/// A document may be run ahead of its turn, and twice, so these need one after another.
const EFFECTS: [&str; 4] = ["debug", "stderr", "halt", "halt_error"];

/// The filter, with all that it is given.
pub(super) struct Job<'j> {
    filter: &'j Filter,
    variables: Variables<'j>,
    flags: &'j JqFlags,
    options: &'j Options,
}

pub(super) fn jq(args: &Jq, options: &Options) -> Result<Answer> {
    let (flags, options) = (&args.flags, &args.flags.options(options)?);
    let filter = &compile(flags)?;
    let given = Given::read(args, filter, options)?;
    let job = &Job { filter, variables: given.variables()?, flags, options };
    let (target, uses) =
        (&flags.target, |names: &[&str]| names.iter().any(|it| filter.mentions(it)));
    if target.in_place || target.is_dry_run() {
        if uses(&READING) {
            let failure = Failure::new(
                "an edit runs on each document alone, so it cannot use input or inputs",
            );
            return Err(failure.mend("read another file with --slurpfile NAME FILE"));
        }
        return edit_each(target, &target.files.paths, options, &Step::Jq(job, Path::new("-")));
    }
    let is_whole = flags.null_input || flags.slurp || flags.raw_input || flags.exit_status;
    // One run indexes a table from `--slurpfile` once, for all documents.
    if is_whole
        || flags.unbuffered
        || uses(&READING)
        || uses(&EFFECTS)
        || !flags.slurpfile.is_empty()
    {
        return sequence::run(job);
    }
    let print = |path: &Path, out: &mut dyn Write| {
        input::with_input(path, options, |input| {
            let outcome = input.process_all(out, |root, is_picked, out| {
                if is_picked && !is_blank(root) {
                    let print = |result: Data<'_>| {
                        result.for_each_spelled(|item| out.style.warn_of_loss(item));
                        job.print(&result, out)
                    };
                    job.prepare_for(path).for_each(root, print)?;
                }
                Ok(true)
            });
            outcome.or_else(|failure| if failure.is_empty_input() { Ok(0) } else { Err(failure) })
        })
    };
    output::print_each(&target.files.paths, Lines::Json, options, print, |_, outcome| {
        outcome.map(drop)
    })?;
    Ok(Answer::Yes)
}

fn compile(flags: &JqFlags) -> Result<Filter> {
    let (text, name) = match flags.from_file {
        true => (variables::read_text(Path::new(&flags.filter))?, flags.filter.as_str()),
        false => (flags.filter.clone(), "the filter"),
    };
    let text = text.trim_start_matches('\u{feff}');
    Filter::with_variables(text, &variables::names(flags))
        .map_err(|it| Failure::new(it).about(name))
}

/// Whether this is a YAML document with nothing in it, as between two `---`.
fn is_blank(root: Item<'_>) -> bool {
    root.as_tree_node().is_some_and(|node| node.parent().is_none() && node.range().is_empty())
        && input::is_null(root)
}

impl<'j> Job<'j> {
    fn prepare(&self) -> Run<'j> {
        self.variables.bind(self.filter.prepare())
    }

    /// For a document of the input at `path`, which the filter sees alone.
    fn prepare_for(&self, path: &'j Path) -> Run<'j> {
        self.prepare().host(Rc::new(Alone(path)))
    }

    pub(super) fn edit(&self, editor: &mut Editor<'j>, path: &'j Path) -> Result<()> {
        self.prepare_for(path).edit(editor.remove_comments(self.flags.with_comments))?;
        hints::hint_at_kept_tag(editor, "set --verbatim");
        hints::hint_at_left_comments(editor);
        Ok(())
    }

    pub(super) fn sources(&self) -> &[Named<'j>] {
        &self.variables.documents
    }

    #[inline]
    fn print(&self, result: &Data<'_>, out: &mut Printer<'_, '_>) -> Result<()> {
        let options = self.options;
        match (result.as_str().filter(|_| options.raw), result.item()) {
            (Some(text), _) if self.flags.join_output => Ok(out.out.write_all(text.as_bytes())?),
            _ if self.flags.join_output => Ok(options
                .printing()
                .write(Document::parse(&result.to_json())?.root(), &mut *out.out)?),
            (_, Some(item)) => out.item(item),
            _ if options.to.is_some_and(|to| to != Format::Json) => {
                out.view(result.to_entry()?.view())
            }
            (Some(text), _) if !options.nul => out.answer(|out| out.write_all(text.as_bytes())),
            // Of a result that is too deep, the place in its own JSON would tell nothing.
            _ => out
                .json(&result.to_json())
                .map_err(|it| result.to_entry().map_or_else(Failure::from, |_| it)),
        }
    }
}

struct Alone<'a>(&'a Path);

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

fn say(text: &str) {
    progress::clear();
    _ = std::io::stderr().write_all(text.as_bytes());
}

impl From<jq::Error> for Failure {
    fn from(error: jq::Error) -> Self {
        Failure::new(error)
    }
}
