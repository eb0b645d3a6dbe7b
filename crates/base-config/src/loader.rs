//! Turning files and values into layers.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

use base_core::Syntax;
use base_core::internal::Layers;
use obj_path::view::{Kind, NodeView};
use obj_tree::ser::{self, Serialized};

use crate::environment::Variable;
use crate::extends::{self, Import};
use crate::file::File;
use crate::sources::Sources;
use crate::{Error, ErrorKind, Result, hint, read, text_layer};

/// A value that the builder was given, or why it cannot be serialized.
pub(crate) type SerdeValue = Result<Serialized, ser::Error>;

/// A layer as the builder was given it.
pub(crate) enum Layer {
    Defaults(SerdeValue),
    Data(String, SerdeValue),
    Path { path: PathBuf, is_optional: bool },
    Text(PathBuf, String),
    Parsed(Box<File>),
}

pub(crate) struct Loader {
    pub(crate) layers: Layers,
    syntax: Syntax,
    pub(crate) sources: Sources,
    /// For each layer, where it is written.
    pub(crate) layer_files: Vec<Option<Arc<File>>>,
    /// The real paths of the files that are layers already.
    added: HashSet<PathBuf>,
    /// Those of them that the builder has named itself.
    named: HashSet<PathBuf>,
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
        let (layer_files, added, named) = Default::default();
        Loader { layers, syntax, sources, layer_files, added, named }
    }

    pub(crate) fn add(&mut self, layer: Layer) -> Result<()> {
        match layer {
            Layer::Defaults(value) => self.add_value("defaults", self.syntax, value),
            Layer::Data(name, value) => self.add_value(&name, Syntax::Data, value),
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

    fn add_value(&mut self, name: &str, syntax: Syntax, value: SerdeValue) -> Result<()> {
        let refuse = |cause: String| Error::new(ErrorKind::Syntax, cause).in_layer(name, None);
        let value = value.map_err(|error| refuse(error.to_string()))?;
        if syntax == Syntax::Expanded && value.child(extends::KEY).is_some() {
            return Err(refuse("`$extends` belongs at the top of a file".into()));
        }
        self.layer_files.push(None);
        Ok(self.layers.add(name, None, syntax, &value)?)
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

    fn add_documents(&mut self, mut file: File) -> Result<()> {
        let notation = file.tree.notation();
        if notation.has_only_text && !notation.holds_variables {
            file = text_layer::prepare(file, self.layers.top(), self.syntax)?;
        }
        let file = Arc::new(file);
        let name = file.name.display().to_string();
        let syntax = if notation.holds_variables { Syntax::Data } else { self.syntax };
        self.sources.hints.extend(hint::for_file(&name, &file.tree, syntax));
        if let Some(add) = &file.adder {
            self.layer_files.push(None);
            add(&mut self.layers, &name, syntax)?;
        }
        for (nth, root) in file.tree.roots().enumerate() {
            if notation.skips_empty_documents && root.kind() == Kind::Null {
                continue;
            }
            let name =
                if nth == 0 { name.clone() } else { format!("{name} (document {})", nth + 1) };
            self.layer_files.push(Some(file.clone()));
            let own = file.clone();
            let locator = move |id| own.position_of(own.tree.by_id(id));
            self.layers.add(&name, Some(Arc::new(locator)), syntax, root)?;
            self.sources.hints.extend(hint::for_document(&name, root, syntax));
        }
        Ok(())
    }
}
