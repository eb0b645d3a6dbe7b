//! Editing: the differences between two JSON views become splices in the original text, which is
//! then read again and compared with what was wanted.

mod losses;
pub(crate) mod plan;
mod renames;
pub(crate) mod rows;
pub(crate) mod splices;

use std::ops::Range;

use obj_path::Path;
use obj_path::internal::place;
use obj_path::view::NodeView;
use obj_text::{Document, Editor, Node};
use obj_util::{Diff, same_value};

use self::plan::Change;
use self::splices::Splices;
use crate::error::Fault;
use crate::view::View;
use crate::{Error, ErrorKind, File, Format, lines};

/// Each round of renames finds those inside the members that the last one renamed.
const RENAME_ROUNDS: usize = 8;

impl File {
    /// Edits the only document with an [`Editor`], then [updates](Self::update) the text.
    /// A file with no data, or with only null, starts as an empty object.
    ///
    /// ```
    /// # #[cfg(feature = "yaml")] {
    /// use obj_format::{File, Format};
    ///
    /// let mut file = File::parse("tag: '1.10'  # pinned\ndebug: true\n", Format::Yaml)?;
    /// file.edit(|editor| editor.set("tag", "1.11")?.del("debug"))?;
    /// assert_eq!(file.text(), "tag: '1.11'  # pinned\n");
    /// # }
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a step fails or the file has several documents, and as [`update`](Self::update).
    pub fn edit<F>(&mut self, steps: F) -> Result<(), Error>
    where
        F: for<'e, 'd> FnOnce(&'e mut Editor<'d>) -> Result<&'e mut Editor<'d>, obj_text::Error>,
    {
        let mut document = self.document()?;
        let is_null = document.root().as_json() == "null";
        let empty;
        if is_null && (self.format() != Format::Json || self.view.documents.is_empty()) {
            empty = self.empty_object();
            document = Document::parse(&empty)?;
        }
        let mut editor = document.edit();
        let edited = steps(&mut editor)?.finish()?;
        let (json, written) = (edited.is_changed().then(|| edited.to_string()), edited.written());
        json.map_or(Ok(()), |json| self.update_written(&json, &written, &[]))
    }

    /// JSON has its comments in its own text, so they must come along.
    fn empty_object(&self) -> String {
        let comments = if self.format() == Format::Json { self.text() } else { "" };
        let end = lines::line_break(comments);
        let gap = if comments.is_empty() || comments.ends_with('\n') { "" } else { end };
        format!("{comments}{gap}{{{end}}}{end}")
    }

    /// Changes the text so that it reads as `json`, which is [`json`](Self::json) after any edits.
    /// Only the lines that must change do. Further documents are added to the end of a YAML file.
    ///
    /// A change to an anchored YAML value reaches its aliases, whatever `json` has in their place.
    /// In a `.env` file, a number or a boolean becomes text.
    ///
    /// ```
    /// # #[cfg(feature = "toml")] {
    /// use obj_format::{File, Format};
    ///
    /// let mut file = File::parse("port = 80  # web\n", Format::Toml)?;
    /// file.update(r#"{"port": 443, "tls": true}"#)?;
    /// assert_eq!(file.text(), "port = 443  # web\ntls = true\n");
    /// # }
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `json` is malformed, the format cannot hold a new value, or the edit would change more
    /// than was asked, as one through an alias would. The file then stays as it was.
    pub fn update(&mut self, json: &str) -> Result<(), Error> {
        self.update_written(json, &[], &[])
    }

    /// Like [`update`](Self::update), but an alias may not carry a change to a value that was set:
    /// one in a `written` part of `json`, which are in order, or at a path that one of `layers` has.
    #[doc(hidden)]
    pub fn update_written(
        &mut self,
        json: &str,
        written: &[Range<usize>],
        layers: &[Node<'_>],
    ) -> Result<(), Error> {
        let wanted = self.with_text(json.into(), Format::Json)?;
        if self.format() == Format::Json {
            *self = wanted;
            return Ok(());
        }
        let edited = self.edited(&wanted, RENAME_ROUNDS)?;
        if self.format() == Format::Yaml && !(written.is_empty() && layers.is_empty()) {
            edited.check_followers(&wanted, |path, at| {
                let part = written.get(written.partition_point(|part| part.end <= at));
                part.is_some_and(|part| part.contains(&at))
                    || layers.iter().any(|layer| layer.get(path).is_some())
            })?;
        }
        *self = edited;
        Ok(())
    }

    /// This file differs from `wanted` only where a value follows an anchor.
    fn check_followers(
        &self,
        wanted: &File,
        was_set: impl Fn(&Path, usize) -> bool,
    ) -> Result<(), Error> {
        for (found, document) in self.documents().zip(wanted.documents()) {
            for difference in Diff::between(found.root(), document.root()) {
                let start = |node: Node<'_>| node.address() - wanted.json().as_ptr().addr();
                if difference.after().is_some_and(|node| was_set(difference.path(), start(node))) {
                    let cause = format!(
                        "cannot set {}: it follows an anchor that this edit gives another value; \
                         change the anchor first, in an edit of its own",
                        place(difference.path())
                    );
                    return Err(Fault::new(ErrorKind::Refused, cause).in_text(""));
                }
            }
        }
        Ok(())
    }

    fn with_text(&self, text: String, format: Format) -> Result<File, Error> {
        Ok(File::new(format, self.encoding(), self.saved.clone(), View::read(text, format, false)?))
    }

    fn edited(&self, wanted: &File, rename_rounds: usize) -> Result<File, Error> {
        let (old, new): (Vec<_>, Vec<_>) =
            (self.documents().collect(), wanted.documents().collect());
        let (old, new) = (roots(&old), roots(&new));
        let explain = |fault: Fault| fault.under(old.iter().chain(&new).copied(), self.text());
        if new.len() < old.len() || (new.len() > old.len() && self.format() != Format::Yaml) {
            let cause = format!("the edit has {} documents, and the file {}", new.len(), old.len());
            return Err(explain(Fault::new(ErrorKind::Refused, cause)));
        }
        let plan = |(&old, &new)| Change::between(old, new);
        let changes: Vec<_> =
            old.iter().zip(&new).map(plan).collect::<Result<_, _>>().map_err(explain)?;
        if new.len() == old.len() && changes.iter().all(Option::is_none) {
            return Ok(self.clone());
        }
        if let Some(renamed) = (rename_rounds > 0).then(|| self.with_renames(&changes)).flatten() {
            return renamed.edited(wanted, rename_rounds - 1);
        }
        // A new block scalar can swallow the comments after it, and a quoted one cannot.
        for block_scalars in [true, false] {
            let text = self.spliced(&changes, &new[old.len()..], block_scalars).map_err(explain)?;
            match self.with_text(text, self.format()) {
                Ok(file) if file.reads_as(&new) => {
                    losses::check(self, &file).map_err(explain)?;
                    return Ok(file);
                }
                Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
                _ => {}
            }
        }
        let cause = format!("the edited {} would not read back as the wanted value", self.format());
        Err(explain(Fault::new(ErrorKind::Refused, cause)))
    }

    #[cfg_attr(not(feature = "yaml"), allow(unused_mut, unused_variables))]
    fn spliced(
        &self,
        changes: &[Option<Change<'_>>],
        more: &[Node<'_>],
        block_scalars: bool,
    ) -> Result<String, Fault> {
        let text = lines::with_line_feeds(self.text());
        let mut whole_lines = text.to_string();
        if !text.is_empty() && !text.ends_with(['\n', '\r']) {
            whole_lines.push_str(lines::line_break(&text));
        }
        let mut splices = Splices::new(&whole_lines, text.len());
        match (self.format(), changes) {
            #[cfg(feature = "yaml")]
            (Format::Yaml, _) => crate::yaml::edit(&mut splices, changes, more, block_scalars),
            #[cfg(feature = "toml")]
            (Format::Toml, [Some(change)]) => crate::toml::edit(&mut splices, change),
            #[cfg(feature = "env")]
            (Format::Env, [Some(change)]) => crate::env::edit(&mut splices, change),
            (format, _) => Err(format.switched_off()),
        }?;
        let edited = splices.apply();
        Ok(if *text == *self.text() { edited } else { edited.replace('\n', "\r") })
    }

    fn reads_as(&self, wanted: &[Node<'_>]) -> bool {
        let documents: Vec<_> = self.documents().collect();
        let found = roots(&documents);
        found.len() == wanted.len()
            && match self.format() {
                _ if found
                    .iter()
                    .zip(wanted)
                    .all(|(&found, &wanted)| same_value(found, wanted)) =>
                {
                    true
                }
                #[cfg(feature = "yaml")]
                Format::Yaml => crate::yaml::agrees_outside_aliases(self.text(), &found, wanted),
                #[cfg(feature = "env")]
                Format::Env => crate::env::agrees_as_text(found[0], wanted[0]),
                _ => false,
            }
    }
}

fn roots<'d>(documents: &'d [Document<'_>]) -> Vec<Node<'d>> {
    documents.iter().map(Document::root).collect()
}
