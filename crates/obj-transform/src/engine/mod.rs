//! Runs a transform on a `Value` in two steps. Planning reads the untouched input, and is the only
//! step that can fail or call a closure. The plan is then carried out in place, or on a copy.
//! Where a quick look shows that nothing can fail, `direct` edits with no plan.

mod commit;
mod copy;
mod direct;
mod handlers;
mod patch;
mod plan;
mod probe;

use serde_json::Value;

use crate::Transform;
use crate::matcher::Fault;
use handlers::Returned;
use plan::{Mode, plan};

pub(crate) fn apply(transform: &Transform, doc: &mut Value) -> Result<(), Fault> {
    let program = transform.program();
    if let Some(names) = &program.removes_everywhere {
        direct::remove_everywhere(names, doc);
        return Ok(());
    }
    if program.is_simple && direct::is_safe(&program.nodes, doc) {
        direct::edit(&program.nodes, doc);
        return Ok(());
    }
    let returned = Returned::default();
    let (mut edits, patch) = plan(transform, doc, &returned, Mode::InPlace)?;
    commit::commit(doc, &mut edits, patch);
    Ok(())
}

pub(crate) fn create(transform: &Transform, doc: &Value) -> Result<Value, Fault> {
    let returned = Returned::default();
    let (mut edits, patch) = plan(transform, doc, &returned, Mode::Copy)?;
    copy::patched(doc, &mut edits, patch, 0)
}
