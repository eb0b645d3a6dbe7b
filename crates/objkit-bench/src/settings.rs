//! Large YAML and TOML files of the shapes that people keep, about 5 MB each.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::data::COMPAT;
use crate::harness::Bench;

const SIZE: usize = 5_000_000;
const OPEN_API: &str = "node_modules/@blockfrost/openapi/openapi.yaml";
const COMMENTED: &str = "node_modules/@verdaccio/config/build/conf/default.yaml";

/// mikefarah's yq. Another program is often installed as `yq`.
pub(crate) const YQ: &str = "go-yq";

#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub(crate) name: &'static str,
    extension: &'static str,
    text: fn(&Bench) -> Result<String>,
    /// A scalar near the end of each document.
    pub(crate) late: &'static str,
}

pub(crate) const YAML: [Settings; 4] = [
    Settings {
        name: "schemas",
        extension: "yaml",
        text: |bench| Ok(under_keys(&open_api(bench)?)),
        late: "last.components.securitySchemes.project_id.name",
    },
    Settings {
        name: "values",
        extension: "yaml",
        text: |bench| Ok(under_keys(&bench.data.text(COMMENTED)?)),
        late: "last.log.level",
    },
    Settings {
        name: "dense",
        extension: "yaml",
        text: |bench| by_yq(bench, "json", &bench.data.member(COMPAT, "css")?),
        late: "types.url.__compat.source_file",
    },
    Settings {
        name: "manifests",
        extension: "yaml",
        text: |bench| {
            let records = bench.data.records()?;
            by_yq(bench, "json", &records.split_inclusive('\n').take(4_500).collect::<String>())
        },
        late: "source_file",
    },
];

pub(crate) const LOCK: Settings = Settings {
    name: "lock",
    extension: "toml",
    text: |_| {
        let lock = project_file("Cargo.lock")?;
        let packages = &lock[lock.find("[[package]]").context("the lock file is empty")?..];
        Ok(format!("{packages}\n").repeat(SIZE / packages.len()) + "[last]\nname = \"a\"\n")
    },
    late: "last.name",
};

impl Settings {
    pub(crate) fn file(self, bench: &Bench) -> Result<PathBuf> {
        bench.data.derived(&format!("{}.{}", self.name, self.extension), || (self.text)(bench))
    }
}

/// In an edit, yq changes what some folded scalars say. Here it writes these as literal ones.
pub(crate) fn open_api(bench: &Bench) -> Result<String> {
    by_yq(bench, "yaml", &bench.data.text(OPEN_API)?)
}

pub(crate) fn project_file(name: &str) -> Result<String> {
    Ok(fs::read_to_string(format!("{}/../../{name}", env!("CARGO_MANIFEST_DIR")))?)
}

/// Copies of a file, each under a key of its own.
fn under_keys(yaml: &str) -> String {
    let indent = |line: &str| if line.is_empty() { "\n".into() } else { format!("  {line}\n") };
    let copy: String = yaml.lines().map(indent).collect();
    let keys = (1..SIZE / copy.len()).map(|nth| format!("copy{nth}")).chain(["last".into()]);
    keys.map(|key| format!("{key}:\n{copy}")).collect()
}

fn by_yq(bench: &Bench, format: &str, text: &str) -> Result<String> {
    let mut yq = Command::new(bench.program(YQ).context("this input is written by go-yq")?);
    let input = bench.data.file("derived/for-yq");
    fs::write(&input, text)?;
    let output = yq.args(["--prettyPrint", "-p", format, "-o", "yaml"]).arg(input).output()?;
    ensure!(output.status.success(), "{yq:?} failed");
    Ok(String::from_utf8(output.stdout)?)
}
