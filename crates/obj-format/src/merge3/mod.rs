//! Three-way merges that know the data.
//!
//! `planner` decides what becomes of each entry, with `pairing`, `items` and `order` for the entries of
//! a container. `render` makes the text, `comments` merges what stands between the entries, and
//! `verify` reads the result back. `run` drives these steps, and `files` sees to what is not data.

#[expect(clippy::mutable_key_type, reason = "an owner is hashed by the address of its entry")]
mod comments;
mod conflict;
mod files;
mod identity;
mod items;
mod lines;
mod links;
mod order;
mod outline;
mod pairing;
mod parallel;
mod plan;
mod planner;
mod render;
mod repeats;
mod run;
mod strings;
mod syntax;
#[expect(clippy::mutable_key_type, reason = "an owner is hashed by the address of its entry")]
mod traces;
mod verify;
mod versions;

use obj_path::Path;

pub use self::conflict::{Conflict, ConflictKind};
use self::lines::Markers;
use self::parallel::both;
pub use self::versions::Side;
use self::versions::Versions;
use crate::{Error, ErrorKind, File, Options};

/// A three-way merge: our text, with the changes that their text has over a common base.
///
/// Objects merge by key, and items and documents by an identity such as `name`. A value and its
/// comment merge apart, and a string of several lines merges by lines. The result is read back, and
/// whatever is in doubt is a [`Conflict`].
///
/// ```
/// # #[cfg(feature = "yaml")] {
/// use obj_format::{File, Format, Merge3};
///
/// let yaml = |text| File::parse(text, Format::Yaml);
/// let base = yaml("port: 80\ntls: false\n")?;
/// let ours = yaml("port: 8080  # behind the proxy\ntls: false\n")?;
/// let theirs = yaml("port: 80\ntls: true\n")?;
///
/// let merged = Merge3::new().merge(&ours, &base, &theirs)?;
/// assert!(merged.conflicts().is_empty());
/// assert_eq!(merged.as_bytes(), b"port: 8080  # behind the proxy\ntls: true\n");
/// # }
/// # Ok::<(), obj_format::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Merge3 {
    favored: Option<Side>,
    markers: Markers,
    item_key: Vec<Path>,
    document_key: Vec<Path>,
}

impl Default for Merge3 {
    fn default() -> Self {
        let markers = Markers { size: 7, ours: "ours".into(), theirs: "theirs".into() };
        Merge3 { favored: None, markers, item_key: Vec::new(), document_key: Vec::new() }
    }
}

impl Merge3 {
    /// A merge that marks conflicts as git does, with the labels `ours` and `theirs`.
    pub fn new() -> Self {
        Merge3::default()
    }

    /// Settles each conflict for `side`. All else is merged as before.
    ///
    /// ```
    /// use obj_format::{File, Format, Merge3, Side};
    ///
    /// let json = |text| File::parse(text, Format::Json);
    /// let (ours, base) = (json(r#"{"a": 2, "b": 1}"#)?, json(r#"{"a": 1, "b": 1}"#)?);
    /// let merged = Merge3::new().favor(Side::Ours).merge(&ours, &base, &json(r#"{"a": 3, "b": 3}"#)?)?;
    /// assert_eq!(merged.as_bytes(), br#"{"a": 2, "b": 3}"#);
    /// assert_eq!((merged.conflicts().len(), merged.has_markers()), (1, false));
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    pub fn favor(self, side: Side) -> Self {
        Merge3 { favored: Some(side), ..self }
    }

    /// The names that follow the first and the last marker of a conflict.
    pub fn labels(mut self, ours: impl Into<String>, theirs: impl Into<String>) -> Self {
        (self.markers.ours, self.markers.theirs) = (ours.into(), theirs.into());
        self
    }

    /// The number of characters in a marker, which is at least 1.
    pub fn marker_size(mut self, size: u16) -> Self {
        self.markers.size = size.max(1).into();
        self
    }

    /// Pairs the items of each array in which all have these fields by their values. The usual
    /// identities come next: `name`, `id`, and `kind` with `metadata.name`.
    ///
    /// ```
    /// use obj_format::{File, Format, Merge3};
    ///
    /// let json = |text| File::parse(text, Format::Json);
    /// let (ours, theirs) = (json(r#"[{"host": "a", "port": 1}]"#)?, json(r#"[{"host": "a", "port": 2}]"#)?);
    /// let merge = Merge3::new().items_by([obj_path::path!["host"]]);
    /// assert!(merge.merge(&ours, &json("[]")?, &theirs)?.has_markers());
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    pub fn items_by(self, fields: impl IntoIterator<Item = Path>) -> Self {
        Merge3 { item_key: fields.into_iter().collect(), ..self }
    }

    /// Like [`items_by`](Self::items_by), for the documents of a file.
    pub fn documents_by(self, fields: impl IntoIterator<Item = Path>) -> Self {
        Merge3 { document_key: fields.into_iter().collect(), ..self }
    }

    /// Merges three files. The order is that of `git merge-file`.
    ///
    /// # Errors
    /// If the files are not in one format, or our encoding lacks a character of the result.
    /// A conflict is no error.
    pub fn merge(&self, ours: &File, base: &File, theirs: &File) -> Result<Merged, Error> {
        files::merge_files(self, Versions { ours, base, theirs })
    }

    /// Reads our, the base's and their bytes as [`Options::read`] does for `name`, and merges them. If
    /// one cannot be read, as a template cannot, they are merged by lines.
    ///
    /// ```
    /// use obj_format::{Merge3, Options};
    ///
    /// let inputs = ["A\n{{ b }}\nc\n", "a\n{{ b }}\nc\n", "a\n{{ b }}\nC\n"].map(str::as_bytes);
    /// let merged = Merge3::new().merge_bytes(Options::new(), "page.json", inputs)?;
    /// assert_eq!(merged.as_bytes(), b"A\n{{ b }}\nC\n");
    /// assert!(merged.read_error().is_some());
    /// # Ok::<(), obj_format::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an input cannot be read and has a NUL byte, so that it has no lines either, and as
    /// [`merge`](Self::merge).
    pub fn merge_bytes(
        &self,
        options: Options,
        name: impl AsRef<std::path::Path>,
        [ours, base, theirs]: [&[u8]; 3],
    ) -> Result<Merged, Error> {
        let inputs = Versions { ours, base, theirs };
        let name = name.as_ref();
        let read = |bytes| options.read(name, bytes);
        let others = || both(base.len(), || read(base), || read(theirs));
        let (ours, (base, theirs)) = both(ours.len(), || read(ours), others);
        match (Versions { ours, base, theirs }).try_all() {
            Ok(files) => files::merge_files(self, files.as_ref()),
            Err(error) if error.kind() == ErrorKind::Io => Err(error),
            Err(error) if inputs.iter().any(|bytes| bytes.contains(&0)) => Err(error),
            Err(error) => Ok(files::merge_lines(self, inputs, error)),
        }
    }

    /// The side whose lines the result gets, or `None` if it gets markers.
    fn winner(&self, conflicts: &[Conflict]) -> Option<Side> {
        // Settling what could not be checked would drop changes that are in no conflict.
        let can_settle = conflicts.iter().all(|it| it.kind != ConflictKind::Unverified);
        if conflicts.is_empty() { Some(Side::Ours) } else { self.favored.filter(|_| can_settle) }
    }
}

/// The result of a [`Merge3`].
#[derive(Debug)]
#[must_use]
pub struct Merged {
    bytes: Vec<u8>,
    file: Option<File>,
    conflicts: Vec<Conflict>,
    has_markers: bool,
    unreadable: Option<Error>,
}

impl Merged {
    fn of_file(file: File, conflicts: Vec<Conflict>) -> Result<Self, Error> {
        let bytes = file.to_bytes()?;
        Ok(Merged { bytes, file: Some(file), conflicts, has_markers: false, unreadable: None })
    }

    /// The merged text in its encoding, with any conflict markers.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The merged file, to read, edit or save. `None` if it has markers or was merged by lines.
    pub fn file(&self) -> Option<&File> {
        self.file.as_ref()
    }

    /// Every conflict, those that [`Merge3::favor`] has settled too.
    pub fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    /// Whether conflicts are left for someone to settle.
    pub fn has_markers(&self) -> bool {
        self.has_markers
    }

    /// Why an input could not be read, if the merge was by lines for that reason.
    pub fn read_error(&self) -> Option<&Error> {
        self.unreadable.as_ref()
    }
}
