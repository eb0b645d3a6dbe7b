//! What a filter is given before it is compiled.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use serde_json::Value;

use crate::compile::compile;
use crate::program::{Preset, Variable};
use crate::{Data, Error, Filter};

type Failure = Box<dyn std::error::Error + Send + Sync>;
type Code = dyn for<'a> Fn(Data<'a>, &[Data<'a>]) -> Result<Data<'a>, Failure> + Send + Sync;

/// A function that is written in Rust.
#[derive(Clone)]
pub(crate) struct Function {
    pub(crate) name: String,
    pub(crate) arity: usize,
    pub(crate) code: Arc<Code>,
}

/// Gives a [`Filter`] variables, functions, modules and a budget. The filter owns them all, so one
/// filter serves any number of files, on any thread.
///
/// ```
/// use serde_json::json;
///
/// let filter = obj_jq::Filter::builder()
///     .variable("factor", json!(3))
///     .module("scale.jq", "def scale: .replicas *= $factor;")
///     .max_steps(10_000)
///     .build(r#"include "scale"; scale"#)?;
/// assert_eq!(filter.run(&json!({"replicas": 2}))?[0].to_value()?, json!({"replicas": 6}));
/// # Ok::<(), obj_jq::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Builder {
    pub(crate) variables: Vec<Variable>,
    pub(crate) functions: Vec<Function>,
    /// The name and the text of each.
    pub(crate) modules: Vec<(String, String)>,
    /// `None` keeps the filter from the file system.
    pub(crate) folders: Option<Vec<PathBuf>>,
    pub(crate) file: PathBuf,
    pub(crate) max_steps: Option<u64>,
}

impl Builder {
    /// Sets `$name`. `ENV` is the environment that the filter sees, which is otherwise empty.
    pub fn variable(mut self, name: &str, value: Value) -> Self {
        let preset = Some(Preset::Value(value));
        self.variables.push(Variable { name: format!("${name}"), preset });
        self
    }

    /// Lets the filter use `$name`, which gets its value later from [`Run::variable`](crate::Run::variable).
    ///
    /// ```
    /// let filter = obj_jq::Filter::builder().declare("user").build("$user | length")?;
    /// filter.prepare().variable("user", "ada").for_each("", |length| {
    ///     assert_eq!(length.to_value()?, 3);
    ///     Ok::<_, obj_jq::Error>(())
    /// })?;
    /// # Ok::<(), obj_jq::Error>(())
    /// ```
    pub fn declare(mut self, name: &str) -> Self {
        self.variables.push(Variable { name: format!("${name}"), preset: None });
        self
    }

    /// Adds a function with `arity` arguments, in the place of any builtin of that name and arity.
    /// `code` gets the input and the value of each argument. The filter can catch its error.
    ///
    /// ```
    /// let filter = obj_jq::Filter::builder()
    ///     .function("pad", 1, |input, arguments| {
    ///         let width: usize = arguments[0].deserialize()?;
    ///         let text = input.as_str().ok_or("only a string can be padded")?;
    ///         Ok(format!("{text:>width$}").into())
    ///     })
    ///     .build("pad(4)")?;
    /// assert_eq!(filter.run("ab")?[0].as_str(), Some("  ab"));
    /// # Ok::<(), obj_jq::Error>(())
    /// ```
    pub fn function<F>(mut self, name: &str, arity: usize, code: F) -> Self
    where
        F: for<'a> Fn(
            Data<'a>,
            &[Data<'a>],
        ) -> Result<Data<'a>, Box<dyn std::error::Error + Send + Sync>>,
        F: Send + Sync + 'static,
    {
        self.functions.push(Function { name: name.into(), arity, code: Arc::new(code) });
        self
    }

    /// Gives the filter a module, by the name that its file would have. `include "lib";` and
    /// `import "lib" as lib;` take the code in `lib.jq`, and `import "lib" as $lib;` takes the
    /// documents in `lib.json`, as an array.
    pub fn module(mut self, file_name: &str, text: &str) -> Self {
        self.modules.push((file_name.into(), text.into()));
        self
    }

    /// Lets the filter load modules from files, as jq's `-L` does. It looks in `folders`, but can
    /// name any other `.jq` or `.json` file too. So give a stranger's filter its modules by
    /// [`module`](Self::module).
    ///
    /// ```no_run
    /// let filter = obj_jq::Filter::builder().library_path(["jq/lib"]).build(r#"include "text"; slug"#)?;
    /// # Ok::<(), obj_jq::Error>(())
    /// ```
    pub fn library_path(self, folders: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Builder { folders: Some(folders.into_iter().map(Into::into).collect()), ..self }
    }

    /// Names the file that the filter is from. The folders in a `{search: …}` start from its folder.
    #[doc(hidden)]
    pub fn file(self, path: impl Into<PathBuf>) -> Self {
        Builder { file: path.into(), ..self }
    }

    /// Ends the run on an input after so many steps, with an error of the kind
    /// [`Limit`](crate::ErrorKind::Limit) that the filter cannot catch.
    ///
    /// Each round of a loop is a step, as is each call of the filter's own functions and each child
    /// that it visits. One builtin, such as `sort`, is not stopped midway, and memory is not limited.
    ///
    /// ```
    /// let endless = obj_jq::Filter::builder().max_steps(1000).build("[repeat(1)]")?;
    /// assert_eq!(endless.run("").unwrap_err().kind(), obj_jq::ErrorKind::Limit);
    /// # Ok::<(), obj_jq::Error>(())
    /// ```
    pub fn max_steps(self, steps: u64) -> Self {
        Builder { max_steps: Some(steps), ..self }
    }

    /// Compiles `text`.
    ///
    /// # Errors
    /// If it is no filter, uses a name that is not defined or a module that cannot be loaded, or is
    /// too long.
    pub fn build(&self, text: &str) -> Result<Filter, Error> {
        compile(text, self).map(Filter)
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder").field("max_steps", &self.max_steps).finish_non_exhaustive()
    }
}
