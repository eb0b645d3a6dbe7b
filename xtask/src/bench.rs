//! Installs and builds what the benchmarks need, then hands over to `crates/objkit-bench`.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use anyhow::{Context, Result};

use crate::shell::{self, command, root};

const CARGO_PEERS: [&str; 5] = [
    "jaq@3.1.2",
    "jsongrep@0.10.0",
    "qj@0.3.0",
    "rsonpath@0.10.1",
    "succinctly@0.7.0 --features cli",
];
/// Some rows race the first release.
const FIRST_RELEASE: &str = "8821e56";
const DUCKDB: &str = "duckdb-cli==1.5.6";
const RAPIDYAML: &str = "rapidyaml==0.15.2";
const YQ: &str = "go-yq=4.53";
const SYSTEM_PEERS: [&str; 4] = ["jq", "gron", "rg", "git"];

/// Optimized, since the data is large, but quick to build.
const CHECK_PROFILE: [&str; 4] =
    ["inherits='library-bench'", "lto=false", "codegen-units=16", "incremental=true"];

/// The groups of rows that run the `objkit` command and its peers.
const COMMAND_GROUPS: [&str; 4] = ["command", "repository", "rss", "settings"];

pub(crate) fn run(args: &[String]) -> Result<()> {
    let only_check = args.first().is_some_and(|first| first == "--check");
    let rows = &args[usize::from(only_check)..];
    let target = root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()));
    let folder = target.join("bench");
    install_npm_packages(&folder)?;

    // Two calls, or the command's serde_json features would reach the library's rows.
    let [for_command, for_libraries] =
        if only_check { ["bench-check"; 2] } else { ["release", "library-bench"] };
    let build = |profile: &str, what: &str| {
        let mut build = command(&format!("cargo build --profile {profile} {what} --target-dir"));
        build.arg(&target);
        if only_check {
            build
                .args(CHECK_PROFILE.map(|setting| format!("--config=profile.{profile}.{setting}")));
        }
        shell::run(&mut build)
    };
    let program = |profile: &str, name: &str| target.join(format!("{profile}/{name}{EXE_SUFFIX}"));
    build(for_libraries, "--package objkit-bench --features all-peers")?;
    if rows.is_empty() || rows.iter().any(|row| COMMAND_GROUPS.iter().any(|g| row.starts_with(g))) {
        install_commands(&folder);
        build(for_command, "--package objkit-cli")?;
        // The benchmarks look for the command beside themselves.
        if for_command != for_libraries {
            fs::copy(program(for_command, "objkit"), program(for_libraries, "objkit"))?;
        }
    }

    shell::run(Command::new(program(for_libraries, "bench-timed")).arg(folder).args(args))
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
    let by_cargo = CARGO_PEERS.map(|peer| {
        shell::run(
            command(&format!("cargo install --locked {peer} --root")).arg(folder.join("peers")),
        )
    });
    let others = [
        install_once(folder, "duckdb", install_duckdb),
        install_once(folder, "rapidyaml", |scratch| install_by_pip(RAPIDYAML, scratch)),
        install_once(folder, "go-yq", install_yq),
        install_once(folder, "objkit-release-1", install_release_1),
    ];
    for error in by_cargo.into_iter().chain(others).filter_map(Result::err) {
        eprintln!("warning: {error:#}");
    }
    for peer in SYSTEM_PEERS {
        if command(peer).arg("--version").stdout(Stdio::null()).status().is_err() {
            eprintln!("warning: {peer} is missing; install it from your system's packages");
        }
    }
}

/// `install` works in a scratch folder, and says where it left the program.
fn install_once(folder: &Path, name: &str, install: fn(&Path) -> Result<PathBuf>) -> Result<()> {
    let program = folder.join(format!("bin/{name}{EXE_SUFFIX}"));
    if program.exists() {
        return Ok(());
    }
    fs::create_dir_all(folder.join("bin"))?;
    let scratch = tempfile::tempdir_in(folder)?;
    Ok(fs::rename(install(scratch.path())?, program)?)
}

/// Only the native program is kept, so that Python's start is not timed.
fn install_duckdb(scratch: &Path) -> Result<PathBuf> {
    Ok(install_by_pip(DUCKDB, scratch)?.join(format!("duckdb_cli/duckdb{EXE_SUFFIX}")))
}

fn install_by_pip(package: &str, scratch: &Path) -> Result<PathBuf> {
    let folder = scratch.join("packages");
    let mut pip =
        command(&format!("python3 -m pip install --only-binary :all: {package} --target"));
    shell::run(pip.arg(&folder).stdout(io::stderr())).map(|()| folder)
}

fn install_yq(scratch: &Path) -> Result<PathBuf> {
    let mut create = command(&format!("micromamba create -y -c conda-forge {YQ} -p"));
    shell::run(create.arg(scratch.join("yq")).stdout(io::stderr()))
        .context("without micromamba, put mikefarah's yq on the PATH as go-yq")?;
    Ok(scratch.join(format!("yq/bin/yq{EXE_SUFFIX}")))
}

fn install_release_1(scratch: &Path) -> Result<PathBuf> {
    let mut cargo =
        command(&format!("cargo install --locked objkit-cli --rev {FIRST_RELEASE} --git"));
    shell::run(cargo.arg(shell::git_url()).arg("--root").arg(scratch))?;
    Ok(scratch.join(format!("bin/objkit{EXE_SUFFIX}")))
}
