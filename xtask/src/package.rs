//! Packages every published crate and a wheel of the command, then uses the packages, the wheel and
//! the git URL as a stranger would.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::shell::{self, command, git_url, read, root};
use crate::workspace::{self, Package};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The folder of the wheel, from the root of the checkout.
const WHEELS: &str = "target/wheels";

pub(crate) fn run() -> Result<()> {
    let packages = workspace::published()?;
    let mut package = command("cargo package --no-verify --allow-dirty --target-dir target");
    shell::run(package.args(packages.iter().flat_map(|package| ["--package", &package.name])))?;

    let outside = tempfile::tempdir()?;
    let outside = outside.path();
    packages.iter().try_for_each(|package| unpack(package, outside))?;
    install_from_packages(&packages, outside)?;
    build_wheel(outside)?;
    install_from_wheel(outside)?;
    install_from_git(outside)?;
    packages
        .iter()
        .filter(|package| package.is_library)
        .try_for_each(|package| depend_by_git(package, outside))?;
    eprintln!("The packages are in target/package, and the wheel is in {WHEELS}.");
    Ok(())
}

/// A command that runs outside the checkout, where all builds share one target folder.
fn command_in(outside: &Path, words: &str) -> Command {
    let mut command = command(words);
    command.current_dir(outside).env("CARGO_TARGET_DIR", outside.join("target"));
    command
}

fn unpack(Package { name, .. }: &Package, outside: &Path) -> Result<()> {
    shell::run(
        command_in(outside, "tar -xzf")
            .arg(root().join(format!("target/package/{name}-{VERSION}.crate"))),
    )?;
    for file in ["README.md", "LICENSE"] {
        ensure!(
            outside.join(format!("{name}-{VERSION}/{file}")).is_file(),
            "the package {name} has no {file}"
        );
    }
    Ok(())
}

fn install_from_packages(packages: &[Package], outside: &Path) -> Result<()> {
    let mut install = command_in(
        outside,
        &format!("cargo install --root from-packages --path objkit-cli-{VERSION}"),
    );
    for Package { name, .. } in packages.iter().filter(|package| package.is_library) {
        install.arg(format!("--config=patch.crates-io.{name}.path='{name}-{VERSION}'"));
    }
    shell::run(&mut install)?;
    run_main_job(outside, "from-packages")
}

/// Makes a fresh Python environment in the folder `name`, and returns its `pip install`.
fn pip_install_in_new(outside: &Path, name: &str) -> Result<Command> {
    shell::run(command_in(outside, "python3 -m venv").arg(name))?;
    let mut pip = Command::new(outside.join(name).join("bin/pip"));
    pip.current_dir(outside).args(["install", "--quiet", "--disable-pip-version-check"]);
    Ok(pip)
}

fn build_wheel(outside: &Path) -> Result<()> {
    // With an older wheel in the folder, pip might install that one.
    let wheels = root().join(WHEELS);
    if wheels.exists() {
        fs::remove_dir_all(&wheels)?;
    }
    shell::run(pip_install_in_new(outside, "maturin")?.arg("maturin>=1.9,<2"))?;
    let mut maturin = Command::new(outside.join("maturin/bin/maturin"));
    maturin.current_dir(root().join("crates/objkit-cli"));
    maturin.env("CARGO_TARGET_DIR", outside.join("target"));
    shell::run(maturin.args(["build", "--release", "--out"]).arg(wheels))
}

fn install_from_wheel(outside: &Path) -> Result<()> {
    let mut install = pip_install_in_new(outside, "from-wheel")?;
    install.args(["--no-index", "--find-links"]).arg(root().join(WHEELS));
    shell::run(install.arg(format!("objkit=={VERSION}")))?;
    run_main_job(outside, "from-wheel")
}

/// This takes the last commit, not the working tree.
fn install_from_git(outside: &Path) -> Result<()> {
    shell::run(
        command_in(outside, "cargo install --debug --locked --root from-git objkit-cli --git")
            .arg(git_url()),
    )?;
    run_main_job(outside, "from-git")
}

/// Runs the README's first command.
fn run_main_job(outside: &Path, installed_in: &str) -> Result<()> {
    let sample = format!("objkit-cli-{VERSION}/samples/values.yaml");
    let mut set = Command::new(outside.join(installed_in).join("bin/objkit"));
    let edited = read(set.current_dir(outside).args(["set", "-s", "image.tag", "1.11", &sample]))?;
    let readme = fs::read_to_string(root().join("README.md"))?;
    ensure!(
        readme.contains(&format!("samples/values.yaml\n{}\n```", edited.trim_end())),
        "the installed command does not print what the README shows:\n{edited}"
    );
    Ok(())
}

/// Also shows that the crate leaves serde_json as it was: keys sorted, and numbers rounded.
fn depend_by_git(Package { name, .. }: &Package, outside: &Path) -> Result<()> {
    let user = outside.join(format!("uses-{name}"));
    fs::create_dir_all(user.join("src"))?;
    let dependencies = format!("{name} = {{ git = '{}' }}\nserde_json = '1'", git_url());
    fs::write(
        user.join("Cargo.toml"),
        format!("[package]\nname = 'user'\nedition = '2024'\n[dependencies]\n{dependencies}\n"),
    )?;
    let print = r##"print!("{}", r#"{"z":1.50,"a":2}"#.parse::<serde_json::Value>().unwrap())"##;
    fs::write(
        user.join("src/main.rs"),
        format!("use {} as _;\nfn main() {{ {print} }}\n", name.replace('-', "_")),
    )?;
    eprintln!("Depending on {name} by git");
    let printed = read(command_in(outside, "cargo run --quiet").current_dir(user))?;
    ensure!(printed == r#"{"a":2,"z":1.5}"#, "{name} changes how serde_json behaves: {printed}");
    Ok(())
}
