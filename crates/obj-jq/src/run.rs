//! Running a compiled filter.

use std::fmt;
use std::rc::Rc;
use std::sync::atomic::AtomicBool;

use jaq_core::{Ctx, Vars};
use obj_path::view::Kind;
use obj_text::Editor;

use crate::program::{Host, Jq, Program, State, Variable};
use crate::value::Val;
use crate::{Data, Error, ErrorKind, edit};

/// A [`Filter`](crate::Filter) with the values of its variables.
///
/// ```
/// use serde_json::json;
///
/// let filter = obj_jq::Filter::with_variables(r#""\($greeting), \(env.USER)""#, &["greeting"])?;
/// let run = filter.prepare().variable("greeting", "hello").variable("ENV", &json!({"USER": "ada"}));
/// run.for_each(&json!(null), |result| {
///     assert_eq!(result.as_str(), Some("hello, ada"));
///     Ok::<_, obj_jq::Error>(())
/// })?;
/// # Ok::<(), obj_jq::Error>(())
/// ```
#[must_use]
pub struct Run<'a> {
    program: &'a Program,
    values: Vec<Option<Val<'a>>>,
    host: Option<Rc<dyn Host<'a> + 'a>>,
    cancel: Option<&'a AtomicBool>,
}

impl<'a> Run<'a> {
    pub(crate) fn new(program: &'a Program) -> Self {
        let values = program.variables.iter().map(Variable::preset).collect();
        Run { program, values, host: None, cancel: None }
    }

    /// Gives `$name` its value. `ENV` is the environment that the filter sees, which is otherwise empty.
    pub fn variable(mut self, name: &str, value: impl Into<Data<'a>>) -> Self {
        if let Some(nth) = self.program.variables.iter().position(|it| it.name[1..] == *name) {
            self.values[nth] = Some(value.into().0);
        }
        self
    }

    /// Ends the run at its next [step](crate::Builder::max_steps) once `flag` is set, which another
    /// thread may do. The error has the kind [`ErrorKind::Cancelled`], and the filter cannot catch it.
    ///
    /// ```
    /// use std::sync::atomic::{AtomicBool, Ordering};
    ///
    /// let (endless, flag) = (obj_jq::Filter::new("repeat(1)")?, AtomicBool::new(false));
    /// let outcome = endless.prepare().cancel_on(&flag).for_each("", |_| {
    ///     flag.store(true, Ordering::Relaxed);
    ///     Ok::<_, obj_jq::Error>(())
    /// });
    /// assert_eq!(outcome.unwrap_err().kind(), obj_jq::ErrorKind::Cancelled);
    /// # Ok::<(), obj_jq::Error>(())
    /// ```
    pub fn cancel_on(self, flag: &'a AtomicBool) -> Self {
        Run { cancel: Some(flag), ..self }
    }

    #[doc(hidden)]
    pub fn host(self, host: Rc<dyn Host<'a> + 'a>) -> Self {
        Run { host: Some(host), ..self }
    }

    /// Gives `take` each result for `input`, as it is computed.
    ///
    /// # Errors
    /// The first of `take`, or if the filter fails, halts, meets a limit, is cancelled or lacks a variable's value.
    pub fn for_each<E: From<Error>>(
        &self,
        input: impl Into<Data<'a>>,
        mut take: impl FnMut(Data<'a>) -> Result<(), E>,
    ) -> Result<(), E> {
        let Data(input) = input.into();
        let origin = input.origin();
        self.for_each_value(input, |result| {
            edit::check_printable(&result).map_err(|error| error.at(origin, None))?;
            take(Data(result))
        })
    }

    fn for_each_value<E: From<Error>>(
        &self,
        input: Val<'a>,
        mut take: impl FnMut(Val<'a>) -> Result<(), E>,
    ) -> Result<(), E> {
        let Run { program, values, host, cancel } = self;
        let value = |(Variable { name, .. }, value): (&Variable, &Option<Val<'a>>)| {
            let missing = || Error::new(ErrorKind::Failed, format_args!("`{name}` has no value"));
            value.clone().ok_or_else(missing)
        };
        let values: Vec<_> =
            program.variables.iter().zip(values).map(value).collect::<Result<_, _>>()?;
        let (stopped_by, steps) = Default::default();
        let state =
            Rc::new(State { program, host: host.clone(), stopped_by, steps, cancel: *cancel });
        let (context, origin) = (Ctx::<Jq>::new(state.clone(), Vars::new(values)), input.origin());
        // Calls may fill one half. The other is for what runs between two calls, and for the way back.
        stacker::maybe_grow(2 * program.stack, 2 * program.stack, || {
            program.code.id.run((context, input)).try_for_each(|result| match result {
                Ok(result) => take(result),
                Err(exception) => Err(state.explain(exception, origin).into()),
            })
        })
    }

    /// Makes the filter's result the document of `editor`, as one step among others. Comments, tags
    /// and spelling follow their values, and what stays equal keeps its text.
    ///
    /// # Errors
    /// As [`for_each`](Self::for_each), and unless there is exactly one result, which for an object
    /// is an object and for an array an array. The document then stays as it was.
    pub fn edit(&self, editor: &mut Editor<'a>) -> Result<(), Error> {
        let root = editor.original();
        let input = edit::value_of(editor.draft_mut().root.view());
        let refusal = |cause: String| Error::new(ErrorKind::Refused, cause).at(Some(root), None);
        let (kind, type_name, mut only) = (input.kind(), input.type_name(), None);
        self.for_each_value(input, |result| match only.replace(result) {
            None => Ok(()),
            Some(_) => Err(refusal(SEVERAL.into())),
        })?;
        let result = only.ok_or_else(|| refusal(NONE.into()))?;
        if kind.is_container() && result.kind() != kind {
            let example = if kind == Kind::Object { ".key = VALUE" } else { ".[0] = VALUE" };
            return Err(refusal(format!(
                "the filter would replace the whole {type_name} with a value of type {}; \
                 to change a part, assign to it: {example}",
                result.type_name()
            )));
        }
        edit::replace_root(editor, &result).map_err(|it| it.at(Some(root), None))
    }
}

const NONE: &str = "the filter gives no result here, and an edit needs one; \
    for select(TEST) | CHANGE, write: if TEST then CHANGE end; \
    to drop documents, the command has jq -s 'map(select(TEST))' and del --doc";
const SEVERAL: &str = "the filter gives several results here, and an edit needs one; \
    join changes with | and not with a comma, and for .list[] | CHANGE, write: .list[] |= (CHANGE)";

impl fmt::Debug for Run<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.program.variables.iter().map(|it| &it.name).collect();
        f.debug_struct("Run").field("variables", &names).finish_non_exhaustive()
    }
}
