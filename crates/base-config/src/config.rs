use std::borrow::Cow;
use std::fmt;
use std::path::PathBuf;

use base_core::{Explanation, Node, Source, View};
use obj_path::AsPath;
use obj_tree::Notation;
use serde::de::DeserializeOwned;

use crate::extract::extract;
use crate::spelled::Spelled;
use crate::stack::Stack;
use crate::{Builder, Error, Hint};

/// A loaded config. It never changes, and is `Send + Sync`. `Debug` shows no value.
#[derive(Clone)]
pub struct Config {
    pub(crate) stack: Stack,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) watch_paths: Vec<PathBuf>,
    pub(crate) hints: Vec<Hint>,
}

impl Config {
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
        Ok(self.root().explain(path)?)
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
        Ok(self.root().follow(path)?.origin()?.source())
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
