//! Runs a transform on a `Value` in two steps. Planning reads the untouched input, and is the only
//! step that can fail or call a closure. The plan is then carried out in place, or on a copy.

mod commit;
mod copy;
mod handlers;
mod patch;
mod plan;
mod probe;

use serde_json::Value;

use crate::Transform;
use crate::matcher::{Fault, Scope};
use handlers::Returned;
use plan::{Mode, Planner};

pub(crate) fn apply(transform: &Transform, doc: &mut Value) -> Result<(), Fault> {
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
