//! A large file of many documents, cut between them into sections that are read side by side.

use std::io::{self, Read, Write};
use std::path::Path;

use obj_text::Encoding;
use obj_tree::{FaultKind, lines};

use super::Source;
use crate::content::Content;
use crate::{Error, File, Format, in_order};

/// A file that is known to be no longer than this is read whole.
pub(crate) const LARGEST_WHOLE: u64 = 1 << 20;
/// A section ends before the first document that starts after so many bytes. It then fits a core's
/// cache along with its tree.
const SECTION_LEN: usize = 128 << 10;
const READ_LEN: u64 = 32 << 10;
/// How many sections each core may have ready before their turn.
const LEAD: usize = 4;
/// A section with more output than this waits for its turn, when its output need not be held.
const MOST_HELD: usize = 32 << 20;

/// The sections of a source that have not been read yet.
pub(super) struct Sections {
    pub(super) format: Format,
    is_strict: bool,
    source: Source,
    /// What has been read of the next sections.
    unread: Vec<u8>,
    /// Where the next section ends, if another follows it.
    cut: Option<usize>,
    lines_before: u64,
}

/// One or more whole documents.
struct Section {
    bytes: Vec<u8>,
    lines_before: u64,
}

/// What a source turns out to be.
pub(super) enum Opened {
    Sections(Sections),
    /// All its bytes, which cannot be cut.
    Whole(Vec<u8>),
}

impl Sections {
    pub(super) fn open(source: Source, format: Format, is_strict: bool) -> io::Result<Opened> {
        let unread = source.empty_buffer();
        let mut sections =
            Sections { format, is_strict, source, unread, cut: None, lines_before: 0 };
        sections.find_cut()?;
        // Only plain UTF-8 can be cut at any line. The other forms of Unicode have a mark, or NULs.
        let start = &sections.unread[..sections.unread.len().min(4096)];
        let is_plain =
            !start.contains(&0) && !matches!(start, [0xEF, 0xBB, 0xBF, ..] | [0xFE | 0xFF, ..]);
        if sections.cut.is_some() && is_plain {
            return Ok(Opened::Sections(sections));
        }
        sections.source.read_to_end(&mut sections.unread)?;
        Ok(Opened::Whole(sections.unread))
    }

    /// Reads until the end of the next section is known.
    fn find_cut(&mut self) -> io::Result<()> {
        let Some(next_document) = self.format.details().next_document else { return Ok(()) };
        let mut searched = SECTION_LEN;
        loop {
            self.cut = next_document(&self.unread, searched);
            // The marker of a document may be split between two reads.
            searched = searched.max(self.unread.len().saturating_sub(8));
            if self.cut.is_some()
                || self.source.by_ref().take(READ_LEN).read_to_end(&mut self.unread)? == 0
            {
                return Ok(());
            }
        }
    }

    fn next_section(&mut self) -> io::Result<Option<Section>> {
        if self.cut.is_none() {
            self.find_cut()?;
        }
        let len = self.cut.take().unwrap_or(self.unread.len());
        let section = Section {
            bytes: self.unread.drain(..len).as_slice().into(),
            lines_before: self.lines_before,
        };
        self.lines_before += lines::count(&section.bytes);
        Ok((len > 0).then_some(section))
    }

    /// Runs `job` on each section as a file of its own, writes the output in order, and adds up the counts.
    pub(super) fn for_each<E: From<Error>>(
        &mut self,
        out: &mut dyn Write,
        job: &(dyn Fn(&File, &mut dyn Write) -> Result<u64, E> + Sync),
    ) -> Result<u64, E> {
        let (format, is_strict, mut count) = (self.format, self.is_strict, 0);
        let run =
            |section: &Section, out: &mut dyn Write| job(&section.read(format, is_strict)?, out);
        let ahead = |section: &io::Result<Section>| {
            let mut held = Held(Vec::new());
            run(section.as_ref().ok()?, &mut held).ok().map(|count| (count, held.0))
        };
        let mut has_failed = false;
        let mut sections = std::iter::from_fn(|| {
            let next = (!has_failed).then(|| self.next_section().transpose())?;
            has_failed = !matches!(next, Some(Ok(_)));
            next
        });
        in_order::for_each(&mut sections, LEAD, &ahead, &mut |section, done| {
            count += match done {
                Some((count, held)) => out.write_all(&held).map(|()| count).map_err(Error::from)?,
                None => run(&section.map_err(Error::from)?, out)?,
            };
            Ok::<_, E>(())
        })?;
        Ok(count)
    }

    /// The rest of the source as one file.
    pub(super) fn read_rest(&mut self) -> Result<File, Error> {
        self.source.read_to_end(&mut self.unread)?;
        let rest =
            Section { bytes: std::mem::take(&mut self.unread), lines_before: self.lines_before };
        rest.read(self.format, self.is_strict)
    }
}

impl Section {
    fn read(&self, format: Format, is_strict: bool) -> Result<File, Error> {
        let (text, _) = Encoding::decode(&self.bytes, Some(Encoding::UTF_8)).map_err(|error| {
            let own = Error::new(FaultKind::Encoding, error.without_place().to_string());
            error.position().into_iter().fold(own, Error::at).moved_down(self.lines_before)
        })?;
        let content = Content::section(format, text.into_owned(), self.lines_before, is_strict)?;
        Ok(File::new(content, Encoding::UTF_8, Default::default()))
    }
}

/// Whether an input of this name may be read in sections, and in which format.
pub(super) fn format_of(name: &Path, assumed: Option<Format>) -> Option<Format> {
    let format = match (Format::from_path(name), assumed) {
        // Which of the two it is, only reading all of it can tell.
        (Some(named), Some(assumed)) if named != assumed => None,
        (named, assumed) => named.or(assumed),
    };
    format.filter(|format| format.details().next_document.is_some())
}

/// The output of a section that is ahead of its turn.
struct Held(Vec<u8>);

impl Write for Held {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.0.len() + bytes.len() > MOST_HELD {
            true => Err(io::ErrorKind::StorageFull.into()),
            false => self.0.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
