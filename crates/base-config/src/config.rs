use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt;
use std::path::PathBuf;

use base_core::{Explanation, Node, Source, View};
use obj_path::{AsPath, Path};
use obj_tree::Notation;
use serde::de::DeserializeOwned;

use crate::extract::{error_of, extract};
use crate::sources::Sources;
use crate::spelled::Spelled;
use crate::stack::Stack;
use crate::{Builder, Error, ErrorKind, Hint};

/// A loaded config. It never changes, and is `Send + Sync`. `Debug` shows no value.
#[derive(Clone)]
pub struct Config {
    stack: Stack,
    files: Vec<PathBuf>,
    watch_paths: Vec<PathBuf>,
    hints: Vec<Hint>,
}

impl Config {
    /// `stack` is finished.
    pub(crate) fn new(stack: Stack, sources: Sources) -> Self {
        let Sources { mut files, env_files, awaited, mut hints, .. } = sources;
        hints.extend(stack.losses(Notation::JSON));
        files.extend(env_files);
        let mut seen = HashSet::new();
        let paths = files.iter().cloned().chain(stack.secret_files()).chain(awaited);
        let watch_paths = paths.filter(|path| seen.insert(path.clone())).collect();
        Config { stack, files, watch_paths, hints }
    }

    /// Starts a list of layers.
    ///
    /// ```no_run
    /// let config = base_config::Config::builder().file("app.yaml").env("APP").load()?;
    /// # Ok::<(), base_config::Error>(())
    /// ```
    pub fn builder() -> Builder {
        Builder::new()
    }

    /// Reads the whole config into any serde type. Text becomes the number or boolean that the
    /// type wants, or is read as JSON if it wants a list or a struct. A variable that found no key
    /// while loading looks for a field of the type.
    ///
    /// ```
    /// #[derive(serde::Deserialize)]
    /// struct Settings {
    ///     port: u16,
    /// }
    ///
    /// let settings: Settings = base_config::Config::builder().set("port=8080").load()?.extract()?;
    /// assert_eq!(settings.port, 8080);
    /// # Ok::<(), base_config::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a reference or placeholder has no answer, or the config does not fit `T`.
    pub fn extract<T: DeserializeOwned>(&self) -> Result<T, Error> {
        self.get("")
    }

    /// Like [`extract`](Config::extract), for the value at `path`.
    ///
    /// ```
    /// let config = base_config::Config::builder().set("db.tls=true").load()?;
    /// assert!(config.get::<bool>("db.tls")?);
    /// # Ok::<(), base_config::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`extract`](Config::extract), and if there is nothing at `path`.
    pub fn get<T: DeserializeOwned>(&self, path: impl AsPath) -> Result<T, Error> {
        let path = path.to_path().map_err(base_core::Error::from)?;
        Ok(extract(Cow::Borrowed(&self.stack), &path)?.0)
    }

    /// The text at `at` as a path, which starts at the folder of the file that gave it. One from a
    /// real variable, an assignment or a serde value stays as it is.
    ///
    /// ```
    /// let text = r#"{"certificate": "tls/cert.pem"}"#;
    /// let config = base_config::Config::builder().text("conf/app.json", text).load()?;
    /// assert_eq!(config.get_path("certificate")?, std::path::Path::new("conf/tls/cert.pem"));
    /// # Ok::<(), base_config::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`get`](Config::get).
    pub fn get_path(&self, at: impl AsPath) -> Result<PathBuf, Error> {
        let at = at.to_path().map_err(base_core::Error::from)?;
        let (path, stack) = extract::<PathBuf>(Cow::Borrowed(&self.stack), &at)?;
        Ok(stack.folder(&at).map(|folder| folder.join(&path)).unwrap_or(path))
    }

    /// Tells where the value at `path` came from, what it is made from, and what it overrode.
    /// Secrets are shown as `***`.
    ///
    /// ```
    /// let text = r#"{"pin": {"$secret": 1234}}"#;
    /// let config = base_config::Config::builder().text("app.json", text).load()?;
    /// assert_eq!(config.explain("pin")?.to_string(), "pin = \"***\"\n  from app.json:1");
    /// # Ok::<(), base_config::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is nothing at `path`, or a reference or placeholder there has no answer.
    pub fn explain(&self, path: impl AsPath) -> Result<Explanation, Error> {
        let path = path.to_path().map_err(base_core::Error::from)?;
        Ok(self.stack_with(&path).top().explain(&*path)?)
    }

    /// The file, line and column, or the variable, that gave the value at `path`.
    ///
    /// ```
    /// let config = base_config::Config::builder().text("app.json", r#"{"port": 80}"#).load()?;
    /// let source = config.source("port")?;
    /// assert_eq!((source.layer(), source.position()), (Some("app.json"), Some((1, 10))));
    /// # Ok::<(), base_config::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is nothing at `path`, or a reference there has no answer.
    pub fn source(&self, path: impl AsPath) -> Result<Source, Error> {
        let path = path.to_path().map_err(base_core::Error::from)?;
        Ok(self.stack_with(&path).top().follow(&*path)?.origin()?.source())
    }

    /// An error of the program's own about the value at `path`. Like the loader's, it names the file
    /// and the line, or the variable, that gave the value. Its kind is [`ErrorKind::Invalid`].
    ///
    /// ```
    /// let config = base_config::Config::builder().text("app.json", r#"{"port": 80}"#).load()?;
    /// let error = config.invalid("port", "must be 1024 or higher");
    /// assert_eq!(error.to_string(), "app.json: line 1, column 10: at `port`: must be 1024 or higher");
    /// # Ok::<(), base_config::Error>(())
    /// ```
    ///
    /// If no layer gives the value, as for the default of a field, the error names just the path.
    pub fn invalid(&self, path: impl AsPath, message: impl fmt::Display) -> Error {
        let path = match path.to_path() {
            Ok(path) => path.into_owned(),
            Err(error) => return base_core::Error::from(error).into(),
        };
        let stack = self.stack_with(&path);
        match stack.node(&path).and_then(|node| node.origin().ok()) {
            Some(origin) => error_of(&origin, path, ErrorKind::Invalid, message.to_string()),
            None => Error::new(ErrorKind::Invalid, message.to_string()).at(path),
        }
    }

    /// The layers as [`get`](Self::get) reads them for `path`. If no file has that key, a variable
    /// may still spell it.
    fn stack_with(&self, path: &Path) -> Cow<'_, Stack> {
        let own = || Cow::Borrowed(&self.stack);
        if self.stack.node(path).is_some() {
            return own();
        }
        extract::<String>(own(), path).map_or_else(|_| own(), |(_, stack)| stack)
    }

    /// The files that were read, with those that `$extends` named.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// What a watcher should watch: the [files](Config::files), the files of secrets, the optional
    /// files that do not exist yet, and the folders that patterns search.
    ///
    /// ```
    /// let config = base_config::Config::builder().optional_file("local.json").load()?;
    /// assert_eq!(config.watch_paths(), [std::path::Path::new("local.json")]);
    /// # Ok::<(), base_config::Error>(())
    /// ```
    pub fn watch_paths(&self) -> &[PathBuf] {
        &self.watch_paths
    }

    /// What the layers hold that is no error, but may be a mistake.
    pub fn hints(&self) -> &[Hint] {
        &self.hints
    }

    /// The config as a Base object, to list its keys or to serialize it.
    ///
    /// ```
    /// let text = r#"{"user": "ada", "pin": {"$secret": 1234}}"#;
    /// let config = base_config::Config::builder().text("app.json", text).load()?;
    /// let shown = serde_json::to_string(&config.root().computed().masked())?;
    /// assert_eq!(shown, r#"{"user":"ada","pin":"***"}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn root(&self) -> Node<'_> {
        self.stack.top()
    }

    /// For the command: a `view` of `node`, with the spelling and the tags that the files gave it.
    ///
    /// # Errors
    /// As [`View::check`].
    #[doc(hidden)]
    pub fn spelled<'c>(
        &'c self,
        node: Node<'c>,
        view: &View<'_>,
        is_computed: bool,
    ) -> Result<Spelled<'c>, Error> {
        Spelled::new(&self.stack, node, view, is_computed)
    }

    /// For the command: the first thing in the files that is lost in that format.
    #[doc(hidden)]
    pub fn loss_in(&self, notation: Notation) -> Option<Hint> {
        self.stack.losses(notation).next()
    }
}

impl fmt::Debug for Config {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Config").field("files", &self.files).finish_non_exhaustive()
    }
}
