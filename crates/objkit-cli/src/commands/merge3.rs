use std::io::Write;
use std::path::{Path, PathBuf};

use objkit::format::pipeline::Source;
use objkit::format::{self, Format, Merge3, Merged, Side};
use objkit::path::Segment;
use objkit::path::internal::printable;

use super::Answer;
use super::diff::array_key;
use super::select::parse_fields;
use crate::args::{self, Options};
use crate::deliver::deliver;
use crate::failure::{Failure, Result};
use crate::output::{self, Lines};
use crate::{input, notes};

/// What versions of git before 2.44 leave in the place of our, the base's and their label.
const UNFILLED_LABELS: [&str; 3] = ["%X", "%S", "%Y"];

pub(super) fn merge3(args: &args::Merge3, options: &Options) -> Result<Answer> {
    let (target, paths) = (&args.target, &args.target.files.paths[..]);
    // The lock on our file must not be held while a pipe is waited for.
    let [base, theirs] = [&paths[1], &paths[2]].map(|path| read(path, input::open_bytes(path)));
    let job = Job::new(args, options, [base?, theirs?])?;
    if !target.in_place && !target.is_dry_run() {
        let merged = job.merge(&read(&paths[0], input::open_bytes(&paths[0]))?)?;
        output::with_stdout(Lines::Text, options, |out| Ok(out.write_all(merged.as_bytes())?))?;
        return Ok(Answer::yes_if(!merged.has_markers()));
    }
    let (conflicted, would_change) = deliver(target, &paths[..1], options, &|path, old, new| {
        let merged = job.merge(&read(path, Ok(old()))?)?;
        new.write_all(merged.as_bytes())?;
        Ok((merged.has_markers().into(), merged.file().map_or(Format::Json, |it| it.format())))
    })?;
    Ok(Answer::yes_if(conflicted == 0 && !(target.check && would_change)))
}

/// An empty pipe is an error, since its writer has failed and it would remove every entry.
fn read(path: &Path, source: std::io::Result<Source>) -> Result<Vec<u8>> {
    let read = || {
        let source = source?;
        let may_be_empty = source.allows_empty();
        let bytes = Some(source.into_bytes()?).filter(|bytes| may_be_empty || !bytes.is_empty());
        bytes.ok_or_else(|| Failure::new("the input is empty: it holds no value"))
    };
    read().map_err(|failure| failure.about(input::name(path)))
}

struct Job<'a> {
    args: &'a args::Merge3,
    merge: Merge3,
    /// The path that tells the format.
    name: &'a Path,
    reading: format::Options,
    is_strict: bool,
    /// The base's bytes, and theirs.
    others: [Vec<u8>; 2],
    /// What our file, the base and their file are called.
    labels: [String; 3],
}

impl<'a> Job<'a> {
    fn new(args: &'a args::Merge3, options: &Options, others: [Vec<u8>; 2]) -> Result<Self> {
        let (labels, name) = (labels(args)?, telling_name(args)?);
        let item_key = array_key(args.arrays.as_ref(), "merge3")?;
        let document_key = args.by.as_deref().map(|list| parse_fields(list, "--by")).transpose()?;
        let mut merge = Merge3::new()
            .labels(&labels[0], &labels[2])
            .marker_size(args.marker_size)
            .items_by(item_key.map(|key| [Segment::Key(key)].into_iter().collect()))
            .documents_by(document_key.unwrap_or_default());
        if args.ours || args.theirs {
            merge = merge.favor(if args.ours { Side::Ours } else { Side::Theirs });
        }
        let assumed = options.from.filter(|_| Format::from_path(name).is_none());
        let reading = assumed.into_iter().fold(options.reading(), format::Options::format);
        Ok(Job { args, merge, name, reading, is_strict: options.strict, others, labels })
    }

    /// Merges, and says on standard error what a user should look at.
    fn merge(&self, ours: &[u8]) -> Result<Merged> {
        let inputs = [ours, &self.others[0], &self.others[1]];
        let merged = self.merge.merge_bytes(self.reading, self.name, inputs);
        if !merged.as_ref().is_ok_and(|merged| merged.read_error().is_none()) {
            self.explain_unreadable(inputs, merged.as_ref().ok())?;
        }
        let (merged, file) = (merged?, self.subject());
        let what = match (merged.has_markers(), self.args.ours) {
            (true, _) => "conflict",
            (false, true) => "settled for our side",
            (false, false) => "settled for their side",
        };
        for conflict in merged.conflicts() {
            notes::say(format_args!("{file}: {what}: {conflict}"));
        }
        Ok(merged)
    }

    /// Says which input cannot be read. That is an error unless the merge `by_lines` can take its place.
    fn explain_unreadable(&self, inputs: [&[u8]; 3], by_lines: Option<&Merged>) -> Result<()> {
        // Nameless versions come from a history, in which someone may have committed markers, and in
        // which git leaves its own when it merges several ancestors. A merge by lines is all that helps.
        let takes_markers = self.args.git
            || (self.args.name.is_some() && by_lines.is_some_and(Merged::has_markers));
        let mut first = None;
        for (nth, bytes) in inputs.into_iter().enumerate() {
            let Err(error) = self.reading.read(self.name, bytes) else { continue };
            let is_refused = error.is_merge_conflict() && !takes_markers;
            let failure = Failure::from(error).in_input(match self.args.git {
                true => format!("{} ({})", self.subject(), printable(&self.labels[nth])),
                false => input::name(&self.args.target.files.paths[nth]),
            });
            if is_refused || self.is_strict || by_lines.is_none() {
                return Err(failure);
            }
            first.get_or_insert(failure);
        }
        first.inspect(|why| notes::say(format_args!("note: merged by lines: {why}")));
        Ok(())
    }

    fn subject(&self) -> String {
        input::name(self.args.name.as_ref().unwrap_or(&self.args.target.files.paths[0]))
    }
}

fn labels(args: &args::Merge3) -> Result<[String; 3]> {
    if args.label.len() > 3 {
        return Err(Failure::new("--label can be given three times at most"));
    }
    Ok([0, 1, 2].map(|nth| match args.label.get(nth) {
        Some(label) if args.git && label == UNFILLED_LABELS[nth] => {
            ["ours", "base", "theirs"][nth].to_owned()
        }
        Some(label) => label.to_string_lossy().into_owned(),
        None => args.target.files.paths[nth].to_string_lossy().into_owned(),
    }))
}

/// `--name`, or else the first path that tells a format, since one may end in `.orig` or be a pipe.
fn telling_name(args: &args::Merge3) -> Result<&Path> {
    if let Some(name) = &args.name {
        return Ok(name);
    }
    let paths = &args.target.files.paths;
    let mut telling = paths.iter().filter_map(|path| Some((path, Format::from_path(path)?)));
    let Some((first, format)) = telling.next() else { return Ok(&paths[0]) };
    match telling.find(|(_, other): &(&PathBuf, _)| *other != format) {
        None => Ok(first),
        Some((path, other)) => Err(Failure::new(format_args!(
            "a merge needs one format, but {} is {format} and {} is {other}",
            input::name(first),
            input::name(path)
        ))),
    }
}
