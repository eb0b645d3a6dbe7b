//! The guard on what is released: no library may break a program written against it.

use anyhow::{Result, ensure};

use crate::shell::{self, command, read, root};
use crate::workspace;

/// The commit that was last released. It offers all that the releases before it did.
const RELEASE: &str = "1b000da";

const TOOL_VERSION: &str = "0.51";

pub(crate) fn run() -> Result<()> {
    require_release()?;
    let current = workspace::published()?;
    // Left alone, the tool allows whatever the change of version number allows. It turns on every
    // feature but those that start with `_`, which are private to our crates.
    let mut check = command("cargo semver-checks --release-type minor --baseline-rev");
    check.arg(RELEASE);
    // Or it would build the dependencies twice for each library.
    check.env("CARGO_BUILD_BUILD_DIR", root().join("target/semver-checks/build"));
    for name in released_libraries()? {
        ensure!(
            current.iter().any(|package| package.name == name && package.is_library),
            "the released library {name} is gone"
        );
        check.args(["--package", &name]);
    }
    if !shell::succeeds(&mut command("cargo semver-checks --version")) {
        let install = "cargo install --locked cargo-semver-checks --version";
        shell::run(command(install).arg(format!("^{TOOL_VERSION}")))?;
    }
    shell::run(&mut check)
}

pub(crate) fn require_release() -> Result<()> {
    ensure!(
        shell::succeeds(&mut command(&format!("git cat-file -e {RELEASE}^{{commit}}"))),
        "this needs the released commit, {RELEASE}, which is not in this copy of the repository; \
         in a shallow clone, run `git fetch --unshallow`"
    );
    Ok(())
}

fn released_libraries() -> Result<Vec<String>> {
    let files = read(&mut command(&format!("git ls-tree -r --name-only {RELEASE} crates")))?;
    let mut names = Vec::new();
    for name in
        files.lines().filter_map(|file| file.strip_prefix("crates/")?.strip_suffix("/src/lib.rs"))
    {
        let manifest = read(&mut command(&format!("git show {RELEASE}:crates/{name}/Cargo.toml")))?;
        if !manifest.lines().any(|line| line == "publish = false") {
            names.push(name.to_owned());
        }
    }
    ensure!(!names.is_empty(), "found no library in {RELEASE}");
    Ok(names)
}
