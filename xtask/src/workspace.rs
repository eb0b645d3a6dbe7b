//! What cargo knows about the workspace.

use anyhow::{Context, Result};
use serde_json::Value;

use crate::shell::{command, read};

pub(crate) struct Package {
    pub(crate) name: String,
    pub(crate) is_library: bool,
    /// Without `default`, and without those that start with `_`, which only our crates turn on.
    pub(crate) features: Vec<String>,
}

/// The packages that are published.
pub(crate) fn published() -> Result<Vec<Package>> {
    let metadata: Value =
        serde_json::from_str(&read(&mut command("cargo metadata --no-deps --format-version 1"))?)?;
    let packages = metadata["packages"].as_array().context("cargo lists no packages")?;
    packages
        .iter()
        .filter(|package| package["publish"].is_null())
        .map(|package| describe(package).context("unexpected cargo metadata"))
        .collect()
}

fn describe(package: &Value) -> Option<Package> {
    Some(Package {
        name: package["name"].as_str()?.into(),
        is_library: package["targets"].as_array()?.iter().any(|target| target["kind"][0] == "lib"),
        features: package["features"]
            .as_object()?
            .keys()
            .filter(|name| *name != "default" && !name.starts_with('_'))
            .cloned()
            .collect(),
    })
}
