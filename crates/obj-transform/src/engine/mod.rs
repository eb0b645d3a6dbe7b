//! Runs a transform on a `Value` in two steps. Planning reads the untouched input, and is the only
//! step that can fail or call a closure. The plan is then carried out in place, or on a copy.
//! Where a quick look shows that nothing can fail, `direct` edits with no plan.

mod commit;
mod copy;
mod direct;
mod handlers;
mod new_values;
mod patch;
mod plan;
mod probe;

use serde_json::Value;

use crate::Transform;
use crate::matcher::{Fault, Scope};
use handlers::Returned;
use plan::{Mode, Planner};

pub(crate) fn apply(transform: &Transform, doc: &mut Value) -> Result<(), Fault> {
    let program = transform.program();
    if program.is_simple && direct::is_safe(&program.nodes, doc) {
        direct::edit(&program.nodes, doc);
        return Ok(());
    }
    let returned = Returned::default();
    let mut planner = Planner::new(transform, doc, &returned);
    let patch = planner.container(&Scope::of(transform), doc, 0, Mode::InPlace)?;
    commit::commit(doc, patch);
    Ok(())
}

pub(crate) fn create(transform: &Transform, doc: &Value) -> Result<Value, Fault> {
    let returned = Returned::default();
    let mut planner = Planner::new(transform, doc, &returned);
    let patch = planner.container(&Scope::of(transform), doc, 0, Mode::Copy)?;
    let mut created = Value::Null;
    copy::patched(doc, patch, 0, &mut created)?;
    Ok(created)
}
