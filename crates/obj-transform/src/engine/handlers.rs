//! Runs handlers, and lays the rules that they return over a key's action.

use std::cell::{Cell, OnceCell};

use obj_path::Key;
use obj_path::limits::MAX_DEPTH;
use serde_json::Value;
use typed_arena::Arena;

use crate::matcher::{Action, Closure, Fault, Source};
use crate::program::{Node, Program};
use crate::{Context, Spec};

/// Keeps what handlers return for as long as the plan borrows it. Allocates on first use.
#[derive(Default)]
pub(super) struct Returned {
    rules: OnceCell<Arena<Vec<Node>>>,
    names: OnceCell<Arena<u8>>,
    rule_count: Cell<usize>,
}

impl Returned {
    /// Runs the action's handler, and any that it leads to. A plain new value for a present key
    /// is given back; any other source is left in `action`.
    pub(super) fn run<'t>(
        &'t self,
        program: &'t Program,
        action: &mut Action<'t>,
        key: Key<'_>,
        value: Option<&Value>,
        context: Context<'_>,
    ) -> Result<Option<Value>, Fault> {
        let mut new = None;
        for _ in 0..=MAX_DEPTH {
            let Some(Source::Closure(Closure::Handler(handler))) = action.source else {
                action.drop_idle_rename(key);
                return Ok(new);
            };
            action.source = None;
            let rule = handler(key, value, context).map_err(Fault::handler)?;
            if is_plain(&rule, value.is_some()) {
                new = self.cover_plainly(action, rule);
            } else {
                self.cover(program, action, rule)?;
            }
        }
        Err(Fault::endless_handlers())
    }

    fn cover<'t>(
        &'t self,
        program: &'t Program,
        action: &mut Action<'t>,
        rule: Spec,
    ) -> Result<(), Fault> {
        let position = program.nodes.len() + self.rule_count.get();
        let layer = program.compile_layer(rule, position).map_err(|e| Fault::returned_rule(&e))?;
        self.rule_count.set(self.rule_count.get() + layer.len());
        action.cover_with(self.rules.get_or_init(Arena::new).alloc(layer));
        Ok(())
    }

    fn cover_plainly<'t>(&'t self, action: &mut Action<'t>, rule: Spec) -> Option<Value> {
        action.remove = rule.remove.or(action.remove);
        action.ensure |= rule.ensure;
        if let Some(name) = &rule.rename {
            action.rename = Some(self.names.get_or_init(Arena::new).alloc_str(name));
        }
        if let Some(Source::Value(literal)) = rule.source { Some(literal.value) } else { None }
    }
}

/// Whether the rule can do without being compiled, as most that handlers return can.
fn is_plain(rule: &Spec, is_present: bool) -> bool {
    let source_is_plain = match rule.source {
        None => true,
        Some(Source::Value(_)) => is_present,
        Some(_) => false,
    };
    source_is_plain
        && rule.children.is_empty()
        && rule.mirror.is_none()
        && rule.default.is_none()
        && rule.mistake.is_none()
}
