//! Turning files and values into layers.

use std::collections::{HashMap, HashSet};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use base_core::Syntax;
use base_core::internal::Layers;
use obj_path::view::{Kind, NodeView};
use obj_read::{Notation, Tree};

use crate::environment::Variable;
use crate::extends::{self, Import};
use crate::file::{File, Page};
use crate::{Error, ErrorKind, Hint, Result, hint, json, read};

/// A layer as the builder was given it. A serde value is JSON by now, or the reason why it is not.
pub(crate) enum Layer {
    Defaults(Result<String, String>),
    Data(String, Result<String, String>),
    Path { path: PathBuf, is_optional: bool },
    Text(PathBuf, String),
    Parsed(Box<File>),
}

pub(crate) struct Loader {
    pub(crate) layers: Layers,
    syntax: Syntax,
    pub(crate) sources: Sources,
    /// For each layer, where it is written.
    pub(crate) pages: Vec<Option<Page>>,
    /// The real paths of the files that are layers already.
    added: HashSet<PathBuf>,
    /// Those of them that the builder has named itself.
    named: HashSet<PathBuf>,
}

/// Takes the place of [`read::tree`]. Its error does not name the file.
pub(crate) type Reader = Box<
    dyn Fn(&Path, Option<Notation>, &[u8]) -> Result<Tree, String>
        + Send
        + Sync
        + UnwindSafe
        + RefUnwindSafe,
>;

/// What has been read, and what was noticed on the way.
#[derive(Default)]
pub(crate) struct Sources {
    pub(crate) reader: Option<Reader>,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) env_files: Vec<PathBuf>,
    /// Where a new file would change the config: optional files, and the folders of patterns.
    pub(crate) awaited: Vec<PathBuf>,
    pub(crate) patterns: extends::Patterns,
    pub(crate) hints: Vec<Hint>,
}

impl Sources {
    /// Whether an optional file is not there. A watcher is then told of it.
    pub(crate) fn awaits(&mut self, path: &Path) -> bool {
        let is_absent = fs::metadata(path).is_err_and(|error| {
            matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory)
        });
        self.awaited.extend(is_absent.then(|| path.into()));
        is_absent
    }

    pub(crate) fn open(&self, path: &Path, notation: Option<Notation>) -> Result<File> {
        let refuse = |kind, cause| Error::new(kind, cause).in_file(path, None);
        let bytes = fs::read(path).map_err(|error| refuse(ErrorKind::Io, error.to_string()))?;
        let tree = match &self.reader {
            Some(read) => {
                read(path, notation, &bytes).map_err(|it| refuse(ErrorKind::Syntax, it))?
            }
            None => read::tree(path, notation, &bytes)?,
        };
        Ok(File::new(path.into(), tree))
    }
}

/// A file that waits for the files that it extends.
struct Waiting {
    real_path: Option<PathBuf>,
    file: File,
    imports: std::vec::IntoIter<Import>,
}

impl Loader {
    pub(crate) fn new(
        syntax: Syntax,
        sources: Sources,
        is_closed: bool,
        variables: &[Variable],
    ) -> Self {
        let variables = variables.iter().map(|it| (it.name.clone(), it.value.clone()));
        let layers = Layers::new(syntax == Syntax::Expanded, is_closed, variables);
        let (pages, added, named) = Default::default();
        Loader { layers, syntax, sources, pages, added, named }
    }

    pub(crate) fn add(&mut self, layer: Layer) -> Result<()> {
        match layer {
            Layer::Defaults(json) => self.add_value("defaults", self.syntax, json),
            Layer::Data(name, json) => self.add_value(&name, Syntax::Data, json),
            Layer::Path { path, is_optional } => {
                if is_optional && self.sources.awaits(&path) {
                    return Ok(());
                }
                self.add(Layer::Parsed(self.sources.open(&path, None)?.into()))
            }
            Layer::Text(name, text) => {
                let tree = read::tree(&name, None, text.as_bytes())?;
                self.add_with_imports(None, File::new(name, tree))
            }
            Layer::Parsed(file) => {
                let real_path = file.name.canonicalize().ok();
                self.add_with_imports(real_path, *file)
            }
        }
    }

    fn add_value(
        &mut self,
        name: &str,
        syntax: Syntax,
        json: Result<String, String>,
    ) -> Result<()> {
        let refuse = |cause: String| Error::new(ErrorKind::Syntax, cause).in_layer(name, None);
        let document = json.and_then(json::parse).map_err(refuse)?;
        if syntax == Syntax::Expanded && document.root().child(extends::KEY).is_some() {
            return Err(refuse("`$extends` belongs at the top of a file".into()));
        }
        self.pages.push(None);
        Ok(self.layers.add(name, None, syntax, document.root())?)
    }

    /// Adds a file over all that it extends, depth first. The chain may be of any length.
    fn add_with_imports(&mut self, real_path: Option<PathBuf>, file: File) -> Result<()> {
        // A file that another has extended is in its place. To name it again is to want it again.
        let is_new_name = real_path.clone().is_some_and(|path| self.named.insert(path));
        if is_new_name && real_path.as_ref().is_some_and(|it| self.added.contains(it)) {
            return Ok(());
        }
        let mut depths: HashMap<_, _> =
            real_path.clone().map(|path| (path, 0)).into_iter().collect();
        let mut chain = vec![self.with_imports(real_path, file)?];
        while let Some(mut last) = chain.pop() {
            let Some(import) = last.imports.next() else {
                if last.real_path.is_some_and(|path| self.added.insert(path)) {
                    self.sources.files.push(last.file.name.clone());
                }
                self.add_documents(last.file)?;
                continue;
            };
            chain.push(last);
            if self.added.contains(&import.real_path) {
                continue;
            }
            if let Some(first) = depths.insert(import.real_path.clone(), chain.len()) {
                let round = chain[first..].iter().chain([&chain[first]]);
                let names: Vec<_> = round.map(|it| it.file.name.display().to_string()).collect();
                let message = format!("a cycle of files: {}", names.join(" -> "));
                let error = Error::new(ErrorKind::Cycle, message);
                return Err(error.in_layer(&names[names.len() - 2], Some(import.position)));
            }
            let file = self.sources.open(&import.name, None)?;
            chain.push(self.with_imports(Some(import.real_path), file)?);
        }
        Ok(())
    }

    fn with_imports(&mut self, real_path: Option<PathBuf>, file: File) -> Result<Waiting> {
        let mut imports = Vec::new();
        if self.syntax == Syntax::Expanded {
            let Sources { awaited: searched, hints, patterns, .. } = &mut self.sources;
            let search = extends::Search { patterns, added: &self.added, searched, hints };
            imports = extends::imports(real_path.as_deref(), &file, search)?;
        }
        Ok(Waiting { real_path, file, imports: imports.into_iter() })
    }

    fn add_documents(&mut self, file: File) -> Result<()> {
        let file = Arc::new(file);
        let name = file.name.display().to_string();
        let notation = file.tree.notation();
        let syntax = if notation == Notation::Env { Syntax::Data } else { self.syntax };
        self.sources.hints.extend(hint::for_file(&name, &file.tree, syntax));
        if let Some(add) = &file.adder {
            self.pages.push(None);
            add(&mut self.layers, &name, syntax)?;
        }
        for (nth, root) in file.tree.roots().enumerate() {
            if notation == Notation::Yaml && root.kind() == Kind::Null {
                continue;
            }
            let name =
                if nth == 0 { name.clone() } else { format!("{name} (document {})", nth + 1) };
            let page = Page { file: file.clone(), nth };
            self.pages.push(Some(page.clone()));
            let locator = move |offset| page.file.position_of(page.node(offset));
            self.layers.add(&name, Some(Arc::new(locator)), syntax, root)?;
            self.sources.hints.extend(hint::for_document(&name, root, syntax));
        }
        Ok(())
    }
}
