use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use obj_text::Editor;

use crate::program::Program;
use crate::{Builder, Data, Error, Run};

/// A jq filter, compiled once to run any number of times, on any thread.
///
/// ```
/// use serde_json::json;
///
/// let adults = obj_jq::Filter::new(".[] | select(.age >= 18) | .name")?;
/// let names = adults.run(&json!([{"name": "ada", "age": 36}, {"name": "bo", "age": 7}]))?;
/// assert_eq!(names[0].to_value()?, "ada");
/// # Ok::<(), obj_jq::Error>(())
/// ```
pub struct Filter(pub(crate) Program);

// A run changes nothing in a filter. Only the functions of a program, which are `Sync`, can have state.
impl UnwindSafe for Filter {}
impl RefUnwindSafe for Filter {}

impl Filter {
    /// Compiles `text`.
    ///
    /// # Errors
    /// If it is no filter, uses a name that is not defined, or is too long.
    pub fn new(text: &str) -> Result<Self, Error> {
        Filter::with_variables(text, &[])
    }

    /// Compiles `text`, which may use the variables of these `names`. They are given without `$`,
    /// and get their values from [`Run::variable`].
    ///
    /// # Errors
    /// As [`new`](Self::new).
    pub fn with_variables(text: &str, names: &[&str]) -> Result<Self, Error> {
        names.iter().fold(Filter::builder(), |builder, name| builder.declare(name)).build(text)
    }

    /// A [`Builder`], to give a filter variables, functions, modules or a budget of steps.
    pub fn builder() -> Builder {
        Builder::default()
    }

    /// All results for `input`, which may be a `&Value`, a `Node` or an `Item`.
    ///
    /// # Errors
    /// As [`Run::for_each`].
    pub fn run<'a>(&'a self, input: impl Into<Data<'a>>) -> Result<Vec<Data<'a>>, Error> {
        let mut results = Vec::new();
        self.prepare().for_each(input, |result| {
            results.push(result);
            Ok::<_, Error>(())
        })?;
        Ok(results)
    }

    /// Makes the filter's result the document of `editor`, as one step among others.
    ///
    /// # Errors
    /// As [`Run::edit`].
    pub fn edit<'a>(&'a self, editor: &mut Editor<'a>) -> Result<(), Error> {
        self.prepare().edit(editor)
    }

    /// A [`Run`], to give variables their values or to take results one by one.
    pub fn prepare(&self) -> Run<'_> {
        Run::new(&self.0)
    }

    /// Whether the text has this name, of a builtin or with `$` of a variable.
    #[doc(hidden)]
    pub fn mentions(&self, name: &str) -> bool {
        self.0.mentioned.contains(name)
    }
}

impl FromStr for Filter {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Filter::new(text)
    }
}

impl fmt::Debug for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Filter").finish_non_exhaustive()
    }
}
