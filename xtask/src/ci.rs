//! Everything that a change must pass.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

use crate::shell::{self, command, read};
use crate::workspace::{self, Package};
use crate::{random, semver};

/// The README's test command. The command's features are on in it: both of serde_json's.
const TEST: &str = "cargo test";

/// A feature of ours with one of these names turns on serde_json's.
const SERDE_JSON_FEATURES: [&str; 2] = ["preserve_order", "arbitrary_precision"];

const FUZZ: &str = "--manifest-path xtask/fuzz/Cargo.toml";

pub(crate) fn run() -> Result<()> {
    semver::require_release()?;
    step("cargo fmt --all --check")?;
    step(&format!("cargo fmt {FUZZ} --check"))?;
    step("cargo check --locked --workspace")?;
    step("cargo clippy --workspace --all-targets --all-features -- -D warnings")?;
    step(&format!("cargo clippy {FUZZ} --target-dir target --no-default-features -- -D warnings"))?;
    check_that_tests_share_the_build()?;
    step(TEST)?;
    step("cargo test --package objkit-bench")?;
    random::run(&[])?;

    let libraries: Vec<Package> =
        workspace::published()?.into_iter().filter(|package| package.is_library).collect();
    test_with_plain_serde_json(&libraries)?;
    libraries.iter().try_for_each(check_each_feature)?;
    shell::run(
        command("cargo doc --workspace --no-deps --all-features")
            .env("RUSTDOCFLAGS", "-D warnings"),
    )?;
    semver::run()?;
    check_minimum_rust()
}

fn step(words: &str) -> Result<()> {
    shell::run(&mut command(words))
}

/// `cargo test` can use what `cargo run` has built only if each crate has the same features in both.
fn check_that_tests_share_the_build() -> Result<()> {
    let crates = |edges: &str| {
        let tree =
            read(&mut command(&format!("cargo tree -e {edges} --prefix none -f {{p}}:{{f}}")))?;
        anyhow::Ok(BTreeSet::from_iter(tree.lines().map(|line| line.replace(" (*)", ""))))
    };
    let (to_run, to_test) = (crates("no-dev")?, crates("normal,build,dev")?);
    let rebuilt = Vec::from_iter(to_run.difference(&to_test));
    ensure!(
        rebuilt.is_empty(),
        "add the features that tests add to xtask/workspace-hack: {rebuilt:?}"
    );
    Ok(())
}

/// Tests with every feature of ours, and neither of serde_json's.
fn test_with_plain_serde_json(libraries: &[Package]) -> Result<()> {
    let (mut test, mut features) = (command("cargo test"), Vec::new());
    for Package { name, features: own, .. } in libraries {
        test.args(["--package", name]);
        features.extend(
            own.iter()
                .filter(|own| !SERDE_JSON_FEATURES.contains(&own.as_str()))
                .map(|own| format!("{name}/{own}")),
        );
    }
    shell::run(test.args(["--features", &features.join(",")]))
}

fn check_each_feature(library: &Package) -> Result<()> {
    [&String::new()].into_iter().chain(&library.features).try_for_each(|feature| {
        step(&format!(
            "cargo clippy --package {} --no-default-features --features={feature} -- -D warnings",
            library.name
        ))
    })
}

fn check_minimum_rust() -> Result<()> {
    let minimum = env!("CARGO_PKG_RUST_VERSION");
    if read(&mut command("rustc --version"))?.starts_with(&format!("rustc {minimum}.")) {
        eprintln!("The steps above ran on the minimum Rust version, {minimum}.");
        return Ok(());
    }
    step(&format!("rustup run --install {minimum}.0 cargo check --workspace --all-features"))
}
