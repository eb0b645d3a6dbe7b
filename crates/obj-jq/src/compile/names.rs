//! The names that a filter defines and uses.

use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// A function, from within its own body.
    Open,
    Closed,
    /// A parameter that is a filter.
    Filter,
    /// A parameter with `$`, which can be called without it too.
    Value,
}

/// A function or a parameter of the filter's own.
#[derive(Clone, Copy)]
pub(super) struct Binding<'s> {
    pub(super) name: &'s str,
    pub(super) arity: usize,
    pub(super) role: Role,
    /// Its name in the adapted tree.
    pub(super) unique: &'s str,
}

#[derive(Default)]
pub(super) struct Names<'s> {
    /// The innermost is last.
    pub(super) scope: Vec<Binding<'s>>,
    /// Each name with its number of arguments.
    pub(super) defined: Vec<(&'s str, usize)>,
    /// The unique names of the bindings that are called.
    pub(super) called: BTreeSet<&'s str>,
    /// The builtins and the variables.
    pub(super) mentioned: BTreeSet<&'s str>,
    /// Each call of a builtin, as a slice of its text.
    pub(super) builtin_calls: Vec<&'s str>,
    pub(super) is_recursive: bool,
}

impl<'s> Names<'s> {
    /// What a call means. `None` if it is not the filter's own.
    pub(super) fn call(&mut self, name: &'s str, arity: usize) -> Option<Binding<'s>> {
        let Some(&binding) = self.scope.iter().rfind(|it| (it.name, it.arity) == (name, arity))
        else {
            self.mentioned.insert(name);
            self.builtin_calls.push(name);
            return None;
        };
        self.is_recursive |= binding.role == Role::Open;
        self.called.insert(binding.unique);
        Some(binding)
    }

    pub(super) fn is_in_function(&self) -> bool {
        self.scope.iter().any(|it| it.role == Role::Open)
    }
}
