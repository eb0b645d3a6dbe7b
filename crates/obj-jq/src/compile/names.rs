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

#[derive(Default)]
pub(super) struct Names<'s> {
    /// What is in scope, with its number of arguments. The innermost is last.
    pub(super) scope: Vec<(&'s str, usize, Role)>,
    pub(super) defined: Vec<(&'s str, usize)>,
    /// The builtins and the variables.
    pub(super) mentioned: BTreeSet<&'s str>,
    pub(super) is_recursive: bool,
}

impl<'s> Names<'s> {
    pub(super) fn define(&mut self, name: &'s str, arity: usize, role: Role) {
        self.scope.push((name, arity, role));
        self.defined.push((name, arity));
    }

    /// What a call means. `None` if it is not the filter's own.
    pub(super) fn call(&mut self, name: &'s str, arity: usize) -> Option<Role> {
        let role = self.scope.iter().rfind(|it| (it.0, it.1) == (name, arity)).map(|it| it.2);
        self.is_recursive |= role == Some(Role::Open);
        self.mentioned.extend(role.is_none().then_some(name));
        role
    }

    pub(super) fn is_in_function(&self) -> bool {
        self.scope.iter().any(|it| it.2 == Role::Open)
    }
}
