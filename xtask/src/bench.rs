//! Installs and builds what the benchmarks need, then hands over to `crates/objkit-bench`.

use std::env::consts::EXE_SUFFIX;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs, io};

use anyhow::{Context, Result};

use crate::shell::{self, command, root};

const CARGO_PEERS: [&str; 3] = ["jaq@3.1.2", "jsongrep@0.10.0", "rsonpath@0.10.1"];
const SYSTEM_PEERS: [&str; 2] = ["jq", "gron"];

/// The groups of rows that run the `objkit` command and its peers.
const COMMAND_GROUPS: [&str; 2] = ["command", "rss"];

pub(crate) fn run(rows: &[String]) -> Result<()> {
    let target = root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()));
    let folder = target.join("bench");
    install_npm_packages(&folder)?;

    // Two calls, or the command's serde_json features would reach the library's rows.
    let build = |what: &str| {
        shell::run(command(&format!("cargo build --release {what} --target-dir")).arg(&target))
    };
    if rows.is_empty() || rows.iter().any(|row| COMMAND_GROUPS.iter().any(|g| row.starts_with(g))) {
        install_commands(&folder.join("peers"));
        build("--package objkit-cli")?;
    }
    build("--package objkit-bench --features tokenizers")?;

    let program = target.join(format!("release/bench-timed{EXE_SUFFIX}"));
    shell::run(Command::new(program).arg(folder).args(rows))
}

fn install_npm_packages(folder: &Path) -> Result<()> {
    let manifest = fs::read_to_string(root().join("crates/objkit-bench/js/package.json"))?;
    // Written last, so that an install that was cut short is done again.
    let stamp = folder.join("node_modules/.installed.json");
    if fs::read_to_string(&stamp).is_ok_and(|installed| installed == manifest) {
        return Ok(());
    }
    fs::create_dir_all(folder)?;
    fs::write(folder.join("package.json"), &manifest)?;
    let mut install = command("npm install --ignore-scripts --no-audit --no-fund");
    // Standard output is for the tables alone.
    shell::run(install.current_dir(folder).stdout(io::stderr()))
        .context("the benchmarks' data comes from npm packages, so they need Node and npm")?;
    Ok(fs::write(stamp, manifest)?)
}

/// A peer that cannot be had stops nothing: its lines say that it was skipped.
fn install_commands(folder: &Path) {
    for peer in CARGO_PEERS {
        if let Err(error) =
            shell::run(command("cargo install --locked --root").arg(folder).arg(peer))
        {
            eprintln!("warning: {error}");
        }
    }
    for peer in SYSTEM_PEERS {
        if command(peer).arg("--version").stdout(Stdio::null()).status().is_err() {
            eprintln!(
                "warning: {peer} is missing; try `apt install {peer}` or `brew install {peer}`"
            );
        }
    }
}
