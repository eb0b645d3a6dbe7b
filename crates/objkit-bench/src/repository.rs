//! A repository of YAML files, as a platform team keeps one: many small manifests, and a few large
//! definitions.

use std::fs;
use std::path::PathBuf;

use anyhow::Result;

use crate::harness::Bench;
use crate::settings::{YAML, open_api};

const FILES: usize = 1_000;
const BUNDLED: usize = 1_400;

/// The folder, and the files in it in sorted order.
pub(crate) fn folder(bench: &Bench) -> Result<(PathBuf, Vec<PathBuf>)> {
    let (folder, definition) = (bench.data.file("derived/repository"), definition(bench)?);
    let write = |nth: usize| {
        let parent = format!("repository/team-{}/app-{:02}", nth / 100, nth / 10 % 10);
        fs::create_dir_all(bench.data.file("derived").join(&parent))?;
        bench
            .data
            .derived(&format!("{parent}/{nth:03}.yaml"), || Ok(document(nth, 50, &definition)))
    };
    let files = (0..FILES).map(write).collect::<Result<_>>()?;
    // This ends the search for ignore rules, which would else find those of our own checkout.
    fs::create_dir_all(folder.join(".git"))?;
    Ok((folder, files))
}

/// Such files as the documents of one.
pub(crate) fn bundle(bench: &Bench) -> Result<PathBuf> {
    bench.data.derived("bundle.yaml", || {
        let definition = definition(bench)?;
        Ok((0..BUNDLED).map(|nth| format!("---\n{}", document(nth, 35, &definition))).collect())
    })
}

/// Ours, the base and theirs: 5 MB of YAML, with 100 values changed far apart on each side.
pub(crate) fn three_versions(bench: &Bench) -> Result<[PathBuf; 3]> {
    const KEY: &str = "source_file: ";
    let base = YAML[2].file(bench)?;
    let text = fs::read_to_string(&base)?;
    let step = text.matches(KEY).count() / 100;
    let side = |name: &str, offset: usize| {
        let change = |(nth, piece): (usize, &str)| match nth % step == offset && nth / step < 100 {
            true => format!("{piece}{name}/"),
            false => piece.into(),
        };
        let changed = || Ok(text.split_inclusive(KEY).enumerate().map(change).collect());
        bench.data.derived(&format!("{name}.yaml"), changed)
    };
    Ok([side("ours", 0)?, base, side("theirs", step / 2)?])
}

fn definition(bench: &Bench) -> Result<String> {
    let schema: String = open_api(bench)?
        .lines()
        .map(|line| format!("  {line}").trim_end().to_owned() + "\n")
        .collect();
    Ok(format!(
        "apiVersion: example.org/v1\nkind: Definition\nmetadata:\n  name: api\nspec:\n{schema}"
    ))
}

/// One in `spacing` documents is the large definition.
fn document(nth: usize, spacing: usize, definition: &str) -> String {
    if nth % spacing == spacing / 2 { definition.into() } else { manifest(nth) }
}

fn manifest(nth: usize) -> String {
    let variable = |n: usize| {
        format!(
            "            - name: SETTING_{n}\n              value: \"http://peer-{n}.svc/v1\"\n"
        )
    };
    let variables: String = (0..nth % 50).map(variable).collect();
    format!(
        "# Source: app-{nth}/templates/deployment.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: app-{nth}
  labels:
    app.kubernetes.io/name: app-{nth}
    app.kubernetes.io/version: \"1.{nth}.0\"
spec:
  replicas: 2 # one for each zone
  selector:
    matchLabels:
      app.kubernetes.io/name: app-{nth}
  template:
    spec:
      containers:
        - name: app
          image: registry.example.org/team/app-{nth}:v1.{nth}
          args: [--port, \"8080\"]
          env:
            - name: MODE
              value: production
{variables}          resources:
            limits:
              memory: 256Mi
"
    )
}
