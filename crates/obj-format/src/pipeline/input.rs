//! Reading the documents of an input.

use std::fmt;
use std::io::Write;

use obj_path::view::{Content, NodeView};
use obj_text::{Item, Output, Reader};
use obj_tree::FaultKind;

use super::sections::Sections;
use super::{Pipeline, Source, Stop};
use crate::{Error, File, Format};

/// An open input: a stream of documents, or a whole file. A [`Pipeline`] makes it.
pub struct Input {
    pub(super) pipeline: Pipeline,
    pub(super) documents: Documents,
    pub(super) may_be_empty: bool,
}

pub(super) enum Documents {
    Stream(Box<Reader<Source>>),
    Sections(Box<Sections>),
    Whole(Box<File>),
}

impl Input {
    /// The format that it is read in.
    pub fn format(&self) -> Format {
        match &self.documents {
            Documents::Stream(_) => Format::Json,
            Documents::Sections(sections) => sections.format,
            Documents::Whole(file) => file.format(),
        }
    }

    /// Whether its [source may be empty](Source::may_be_empty).
    pub fn may_be_empty(&self) -> bool {
        self.may_be_empty
    }

    /// The file, if it has been read whole.
    pub fn as_file(&self) -> Option<&File> {
        match &self.documents {
            Documents::Stream(_) | Documents::Sections(_) => None,
            Documents::Whole(file) => Some(file),
        }
    }

    /// Like [`as_file`](Self::as_file), but it first reads the rest of a large YAML file. So it gives
    /// `None` only for a stream of JSON.
    ///
    /// # Errors
    /// As [`Pipeline::read`].
    pub fn whole_file(&mut self) -> Result<Option<&File>, Error> {
        if let Documents::Sections(sections) = &mut self.documents {
            self.documents = Documents::Whole(Box::new(sections.read_rest()?));
        }
        Ok(self.as_file())
    }

    /// The reader, if this is a stream of JSON.
    pub fn as_stream(&mut self) -> Option<&mut Reader<Source>> {
        match &mut self.documents {
            Documents::Stream(reader) => Some(reader),
            Documents::Sections(_) | Documents::Whole(_) => None,
        }
    }

    /// Runs `job` on each document, with whether it is [picked](Pipeline::pick), and counts those for
    /// which `job` said `true`. What the jobs write goes to `out` in order.
    ///
    /// Jobs may run ahead on other threads, and a result may be thrown away and made again. So `job`
    /// should have no effect but on its [`Output`].
    ///
    /// # Errors
    /// The first error of reading, of `job` or of `out`. The answers before it are written.
    /// A stream with no document gives an error that [is empty input](Error::is_empty_input).
    pub fn process<E: From<Error>>(
        &mut self,
        out: &mut dyn Write,
        job: impl Fn(Item<'_>, bool, &mut Output<'_>) -> Result<bool, E> + Sync,
    ) -> Result<u64, E> {
        match &mut self.documents {
            Documents::Stream(reader) => reader
                .process(out, |document, out| {
                    job(document.root().into(), true, out).map_err(Stop::Job)
                })
                .map_err(Stop::into_error),
            Documents::Sections(sections) => {
                sections.for_each(out, &|file, out| self.pipeline.process_file(file, out, &job))
            }
            Documents::Whole(file) => self.pipeline.process_file(file, out, &job),
        }
    }

    /// Reads the rest of the input as a file of one document.
    ///
    /// # Errors
    /// If reading fails, or there are several documents, or a stream has none.
    pub fn only_document(&mut self) -> Result<File, Error> {
        if let Some(reader) = self.as_stream() {
            return File::parse(reader.only_document()?.as_str(), Format::Json);
        }
        let file = self.whole_file()?.expect("it is no stream of JSON");
        file.require_one_document().map(|()| file.clone())
    }
}

impl Pipeline {
    /// The picked documents of `file` that are not [blank](File::is_blank).
    ///
    /// # Errors
    /// As [`for_each_in`](Self::for_each_in).
    pub fn picked_in<'f>(&self, file: &'f File) -> Result<Vec<Item<'f>>, Error> {
        let mut picked = Vec::new();
        self.for_each_in(file, |root, is_picked| {
            picked.extend((is_picked && !File::is_blank(root)).then_some(root));
            Ok::<_, Error>(())
        })?;
        Ok(picked)
    }

    /// Calls `take` with each document of `file`, and whether it is [picked](Self::pick).
    ///
    /// # Errors
    /// The first error of `take`; if the filter that picks passes a limit; or if a document has no
    /// array at the path of [`each`](Self::each).
    pub fn for_each_in<'f, E: From<Error>>(
        &self,
        file: &'f File,
        mut take: impl FnMut(Item<'f>, bool) -> Result<(), E>,
    ) -> Result<(), E> {
        for (root, is_picked) in file.roots().zip(self.picks(file)?) {
            match &self.each {
                None => take(root, is_picked)?,
                Some(_) if !is_picked || File::is_blank(root) => {}
                Some(path) => {
                    elements_at(root, path)?.try_for_each(|element| take(element, true))?
                }
            }
        }
        Ok(())
    }

    fn process_file<E: From<Error>>(
        &self,
        file: &File,
        out: &mut dyn Write,
        job: &dyn Fn(Item<'_>, bool, &mut Output<'_>) -> Result<bool, E>,
    ) -> Result<u64, E> {
        let (mut out, mut count) = (Output::new(out), 0);
        let outcome = self.for_each_in(file, |root, is_picked| {
            job(root, is_picked, &mut out).map(|is_counted| count += u64::from(is_counted))
        });
        let flushed = out.flush().map_err(Error::from);
        outcome.and_then(|()| Ok(flushed.map(|()| count)?))
    }

    /// Says for each document of `file` whether it is picked.
    pub(super) fn picks(&self, file: &File) -> Result<Vec<bool>, Error> {
        self.pick.as_ref().map_or_else(|| Ok(vec![true; file.roots().len()]), |it| it.in_file(file))
    }
}

fn elements_at<'f>(
    root: Item<'f>,
    path: &obj_path::Path,
) -> Result<impl Iterator<Item = Item<'f>>, Error> {
    let array = root.try_get(path)?;
    let Content::Array(elements) = array.content() else {
        let place = if path.is_empty() { "the top".into() } else { format!("`{path}`") };
        let cause = format!("expected an array at {place}, found {}", array.shape());
        return Err(Error::new(FaultKind::WrongType, cause).at(array.position()));
    };
    Ok(elements)
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("format", &self.format()).finish_non_exhaustive()
    }
}
