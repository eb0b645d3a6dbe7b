use std::borrow::Cow;
use std::ffi::OsString;
use std::fmt;
use std::path::{Path, PathBuf};

use base_core::Syntax;
use obj_path::view::NodeView;
use obj_tree::ser::Serialized;
use obj_tree::{Notation, Tree};
use serde::Serialize;

use crate::environment::Environment;
use crate::extract::extract;
use crate::file::{Adder, File};
use crate::loader::{Layer, Loader, SerdeValue};
use crate::overrides::Override;
use crate::sources::{Reader, Sources};
use crate::stack::Stack;
use crate::{Config, Error, extends, hint, read};

/// Lists the layers of a [`Config`]. Nothing is read before [`load`](Builder::load).
///
/// Files, text and values override each other in the order given. Over them lie, in whatever order
/// they were given: the env files, the environment, what was [`set`](Builder::set), and then the
/// [`overrides`](Builder::overrides).
#[must_use]
pub struct Builder {
    layers: Vec<Layer>,
    environment: Environment,
    assignments: Vec<String>,
    /// Each with its name.
    overrides: Vec<(String, SerdeValue)>,
    syntax: Syntax,
    reader: Option<Reader>,
    is_closed: bool,
}

impl Builder {
    pub(crate) fn new() -> Self {
        Builder {
            layers: Vec::new(),
            environment: Environment::default(),
            assignments: Vec::new(),
            overrides: Vec::new(),
            syntax: Syntax::Expanded,
            reader: None,
            is_closed: false,
        }
    }

    fn layer(mut self, layer: Layer) -> Self {
        self.layers.push(layer);
        self
    }

    /// Adds any serde value as the layer "defaults", below all others. It is read as a file is, so
    /// its strings may have placeholders.
    ///
    /// ```
    /// # use base_config::Config;
    /// let config = Config::builder().defaults(&serde_json::json!({"port": 80})).load()?;
    /// assert_eq!(config.source("port")?.to_string(), "defaults");
    /// # Ok::<(), base_config::Error>(())
    /// ```
    pub fn defaults(mut self, value: &(impl Serialize + ?Sized)) -> Self {
        let below = self.layers.partition_point(|layer| matches!(layer, Layer::Defaults(_)));
        self.layers.insert(below, Layer::Defaults(Serialized::of(value)));
        self
    }

    /// Adds a file. Its extension tells its format: YAML, TOML, `.env`, or else JSON.
    ///
    /// ```
    /// # use base_config::{Config, ErrorKind};
    /// let error = Config::builder().file("no-such.yaml").load().unwrap_err();
    /// assert_eq!((error.kind(), error.layer()), (ErrorKind::Io, Some("no-such.yaml")));
    /// ```
    pub fn file(self, path: impl AsRef<Path>) -> Self {
        self.layer(Layer::Path { path: path.as_ref().into(), is_optional: false })
    }

    /// Adds a file if it exists. One that exists and cannot be read is still an error.
    ///
    /// ```
    /// let config = base_config::Config::builder().optional_file("no-such.yaml").load()?;
    /// assert!(config.files().is_empty());
    /// # Ok::<(), base_config::Error>(())
    /// ```
    pub fn optional_file(self, path: impl AsRef<Path>) -> Self {
        self.layer(Layer::Path { path: path.as_ref().into(), is_optional: true })
    }

    /// Adds text as if it were the file `name`, whose extension tells its format.
    ///
    /// ```
    /// let config = base_config::Config::builder().text("app.json", r#"{"port": 80}"#).load()?;
    /// assert_eq!(config.source("port")?.to_string(), "app.json:1");
    /// # Ok::<(), base_config::Error>(())
    /// ```
    pub fn text(self, name: impl AsRef<Path>, text: impl Into<String>) -> Self {
        self.layer(Layer::Text(name.as_ref().into(), text.into()))
    }

    /// Adds any serde value as plain data: no `$` in it means anything. Use this for what you do
    /// not trust, since other layers can read files and variables.
    ///
    /// ```
    /// let upload = serde_json::json!({"title": "${env.HOME}"});
    /// let config = base_config::Config::builder().data("upload", &upload).load()?;
    /// assert_eq!(config.get::<String>("title")?, "${env.HOME}");
    /// # Ok::<(), base_config::Error>(())
    /// ```
    pub fn data(self, name: impl Into<String>, value: &(impl Serialize + ?Sized)) -> Self {
        self.layer(Layer::Data(name.into(), Serialized::of(value)))
    }

    /// Lets the variables whose names start with `prefix` and `_` override keys: with `APP`, both
    /// `APP_DB_POOL_SIZE` and `APP__DB__POOL_SIZE` find `db.poolSize`. A later call replaces the prefix.
    ///
    /// ```
    /// let config = base_config::Config::builder()
    ///     .text("app.json", r#"{"db": {"poolSize": 5}}"#)
    ///     .env("APP")
    ///     .variables([("APP_DB_POOL_SIZE", "9")])
    ///     .load()?;
    /// assert_eq!(config.get::<u8>("db.poolSize")?, 9);
    /// # Ok::<(), base_config::Error>(())
    /// ```
    pub fn env(mut self, prefix: &str) -> Self {
        self.environment.prefix = Some(prefix.trim_end_matches('_').into());
        self
    }

    /// Adds the variables of a `.env` file, below the real ones. With no [prefix](Builder::env),
    /// they only override keys that exist.
    ///
    /// ```no_run
    /// let config = base_config::Config::builder().file("app.yaml").env_file(".env").env("APP").load()?;
    /// # Ok::<(), base_config::Error>(())
    /// ```
    pub fn env_file(mut self, path: impl AsRef<Path>) -> Self {
        self.environment.files.push((path.as_ref().into(), false));
        self
    }

    /// Like [`env_file`](Builder::env_file), if the file exists.
    ///
    /// ```
    /// let config = base_config::Config::builder().optional_env_file("no-such.env").load()?;
    /// assert!(config.files().is_empty());
    /// # Ok::<(), base_config::Error>(())
    /// ```
    pub fn optional_env_file(mut self, path: impl AsRef<Path>) -> Self {
        self.environment.files.push((path.as_ref().into(), true));
        self
    }

    /// Keeps the variables with these full names from overriding anything. Placeholders still see them.
    ///
    /// ```
    /// let builder = base_config::Config::builder().env("APP").variables([("APP_CONFIG", "app.yaml")]);
    /// assert_eq!(builder.ignore_variables(["APP_CONFIG"]).load()?.root().keys().count(), 0);
    /// # Ok::<(), base_config::Error>(())
    /// ```
    pub fn ignore_variables(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.environment.ignored.extend(names.into_iter().map(|name| name.as_ref().into()));
        self
    }

    /// Lets a variable such as `APP_DB_PASSWORD_FILE` name a file that holds `db.password`. The text,
    /// less one final line end, is a secret. A key that really ends in `_file` wins.
    ///
    /// ```no_run
    /// let config = base_config::Config::builder().file("app.yaml").env("APP").secret_files(true).load()?;
    /// # Ok::<(), base_config::Error>(())
    /// ```
    pub fn secret_files(mut self, are_read: bool) -> Self {
        self.environment.reads_secret_files = are_read;
        self
    }

    /// Takes this list for the environment, in place of the process's. It is meant for tests.
    ///
    /// ```
    /// let builder = base_config::Config::builder().text("app.json", r#"{"user": "${env.USER}"}"#);
    /// assert_eq!(builder.variables([("USER", "ada")]).load()?.get::<String>("user")?, "ada");
    /// # Ok::<(), base_config::Error>(())
    /// ```
    pub fn variables(
        mut self,
        variables: impl IntoIterator<Item = (impl Into<OsString>, impl Into<OsString>)>,
    ) -> Self {
        let variables = variables.into_iter().map(|(name, value)| (name.into(), value.into()));
        self.environment.given.get_or_insert_default().extend(variables);
        self
    }

    /// Overrides one value with `PATH=VALUE`, as from a command line. Like a variable, the value
    /// takes the type of the one below it.
    ///
    /// ```
    /// let builder = base_config::Config::builder().text("app.json", r#"{"ports": [80, 81]}"#);
    /// assert_eq!(builder.set("ports[1]=443").load()?.get::<Vec<u16>>("ports")?, [80, 443]);
    /// # Ok::<(), base_config::Error>(())
    /// ```
    pub fn set(mut self, assignment: impl Into<String>) -> Self {
        self.assignments.push(assignment.into());
        self
    }

    /// Adds a struct or a map, such as a program's arguments, as the top layer. It is plain data. A
    /// `None` in it is skipped, and each other field finds its key as a variable does.
    ///
    /// ```
    /// #[derive(serde::Serialize)]
    /// struct Arguments {
    ///     db_port: Option<u16>,
    ///     db_host: Option<String>,
    /// }
    ///
    /// let config = base_config::Config::builder()
    ///     .text("app.json", r#"{"db": {"host": "localhost", "port": 5432}}"#)
    ///     .overrides("arguments", &Arguments { db_port: Some(6432), db_host: None })
    ///     .load()?;
    /// assert_eq!(config.get::<u16>("db.port")?, 6432);
    /// assert_eq!(config.get::<String>("db.host")?, "localhost");
    /// # Ok::<(), base_config::Error>(())
    /// ```
    pub fn overrides(mut self, name: impl Into<String>, value: &(impl Serialize + ?Sized)) -> Self {
        self.overrides.push((name.into(), Serialized::of(value)));
        self
    }

    /// Refuses the keys that the bottom layer lacks, except inside an empty object, a list or null.
    ///
    /// ```
    /// let builder = base_config::Config::builder().text("app.json", r#"{"port": 80}"#);
    /// let error = builder.closed(true).set("prot=8080").load().unwrap_err();
    /// assert!(error.to_string().ends_with("did you mean `port`?"));
    /// ```
    pub fn closed(self, is_closed: bool) -> Self {
        Builder { is_closed, ..self }
    }

    /// With `false`, placeholders and `$extends`, `$required`, `$secret`, `$append` and `$mergeBy`
    /// are plain data. They are read by default.
    ///
    /// ```
    /// let builder = base_config::Config::builder().text("ci.json", r#"{"run": "${env.CI}"}"#);
    /// assert_eq!(builder.expand(false).load()?.get::<String>("run")?, "${env.CI}");
    /// # Ok::<(), base_config::Error>(())
    /// ```
    pub fn expand(self, expand: bool) -> Self {
        self.syntax(if expand { Syntax::Expanded } else { Syntax::Prefixed })
    }

    /// For the command, which has every syntax.
    #[doc(hidden)]
    pub fn syntax(self, syntax: Syntax) -> Self {
        Builder { syntax, ..self }
    }

    /// For the command: how to read the files that are opened here.
    #[doc(hidden)]
    pub fn reader(self, reader: Reader) -> Self {
        Builder { reader: Some(reader), ..self }
    }

    /// For the command, which reads its own files.
    #[doc(hidden)]
    pub fn parsed(self, name: impl Into<PathBuf>, tree: Tree) -> Self {
        self.layer(Layer::Parsed(File::new(name.into(), tree).into()))
    }

    /// For the command, which can read JSON with no tree, and so with a quarter less memory.
    /// The file must not [need one](Self::needs_tree).
    #[doc(hidden)]
    pub fn unparsed(self, name: &Path, adder: Adder) -> Self {
        let empty = read::tree(name, Some(Notation::JSON), b"").expect("JSON may have no document");
        let mut file = File::new(name.into(), empty);
        file.adder = Some(adder);
        self.layer(Layer::Parsed(file.into()))
    }

    /// For the command: whether the document may extend a file, or get a hint.
    #[doc(hidden)]
    pub fn needs_tree<'a>(text: &str, root: impl NodeView<'a>) -> bool {
        hint::may_be_expanded(text)
            || root.child(extends::KEY).is_some()
            || hint::for_document("", root, Syntax::Prefixed).is_some()
    }

    /// Reads the layers. References and placeholders are followed later, when a value is asked for.
    ///
    /// ```
    /// let builder = base_config::Config::builder().text("app.json", r#"{"key": {"$required": true}}"#);
    /// let error = builder.load().unwrap_err();
    /// assert_eq!(error.to_string(), "app.json: line 1, column 9: at `key`: a value is required");
    /// ```
    ///
    /// # Errors
    /// If a file cannot be read or is malformed, a `$` key is misused, a variable does not fit its
    /// key, or a required value is missing.
    pub fn load(self) -> Result<Config, Error> {
        let (mut stack, sources) = self.stack()?;
        stack.check_overrides(|_| false)?;
        stack.finish()?;
        Ok(Config::new(stack, sources))
    }

    /// Like [`extract`](Self::extract), and also gives the config with each variable in the field
    /// that `T` has for it. [`source`](Config::source) and [`explain`](Config::explain) then tell just
    /// what the program has got.
    ///
    /// ```
    /// #[derive(serde::Deserialize)]
    /// struct Settings {
    ///     #[serde(rename = "poolSize")]
    ///     pool_size: u8,
    /// }
    ///
    /// let builder = base_config::Config::builder().env("APP").variables([("APP_POOL_SIZE", "9")]);
    /// let (settings, config) = builder.load_as::<Settings>()?;
    /// assert_eq!(settings.pool_size, 9);
    /// assert_eq!(config.root().keys().collect::<Vec<_>>(), ["poolSize"]);
    /// assert_eq!(config.source("poolSize")?.to_string(), "APP_POOL_SIZE");
    /// # Ok::<(), base_config::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`extract`](Self::extract).
    pub fn load_as<T: serde::de::DeserializeOwned>(self) -> Result<(T, Config), Error> {
        let (stack, sources) = self.stack()?;
        let (value, stack) = extract(Cow::Owned(stack), &obj_path::Path::new())?;
        Ok((value, Config::new(stack.into_owned(), sources)))
    }

    fn stack(self) -> Result<(Stack, Sources), Error> {
        let mut sources = Sources { reader: self.reader, ..Sources::default() };
        let variables = self.environment.read(&mut sources, self.syntax == Syntax::Expanded)?;
        let mut loader = Loader::new(self.syntax, sources, self.is_closed, &variables);
        self.layers.into_iter().try_for_each(|layer| loader.add(layer))?;
        let mut overrides = self.environment.overrides(&variables);
        for assignment in &self.assignments {
            overrides.push(Override::of_assignment(assignment)?);
        }
        for (name, value) in &self.overrides {
            overrides.extend(Override::of_object(name, value)?);
        }
        let Loader { layers, layer_files, mut sources, .. } = loader;
        Ok((Stack::new(layers, layer_files, overrides, &mut sources.hints), sources))
    }

    /// [Loads](Self::load) the layers and [extracts](Config::extract) them, for a program that only
    /// wants its settings. Since the type is known from the start, a variable may give any value that
    /// its field takes, whatever is below it.
    ///
    /// ```
    /// let ports: Vec<u16> = base_config::Config::builder().text("ports.json", "[80]").extract()?;
    /// assert_eq!(ports, [80]);
    /// # Ok::<(), base_config::Error>(())
    /// ```
    ///
    /// # Errors
    /// As those two.
    pub fn extract<T: serde::de::DeserializeOwned>(self) -> Result<T, Error> {
        Ok(extract(Cow::Owned(self.stack()?.0), &obj_path::Path::default())?.0)
    }
}

/// It shows no content, which may be secret.
impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder").field("layers", &self.layers.len()).finish_non_exhaustive()
    }
}
