//! Coverage-guided fuzzing with libFuzzer. The targets are in `xtask/fuzz`.

use std::fs;

use anyhow::{Context, Result, ensure};

use crate::shell::{self, command, root};

/// Each target, and the folders whose files start its corpus.
const TARGETS: [(&str, &[&str]); 7] = [
    ("path", &[]),
    ("glob", &[]),
    ("spec", &["xtask/fuzz/seeds"]),
    ("set_object", &["xtask/fuzz/seeds", "crates/objkit-cli/samples"]),
    ("text", &["xtask/fuzz/seeds", "crates/objkit-cli/samples"]),
    ("stream", &["crates/objkit-cli/samples"]),
    ("saved_game", &["crates/tetrion/tests/formats"]),
];

pub(crate) fn run(args: &[String]) -> Result<()> {
    let seconds: u32 =
        args.first().map_or(Ok(180), |text| text.parse()).context("SECONDS is not a number")?;
    let chosen = args.get(1..).unwrap_or_default();
    let names = TARGETS.map(|(name, _)| name);
    ensure!(
        chosen.iter().all(|name| names.contains(&name.as_str())),
        "the targets are {}",
        names.join(", ")
    );
    if !command("cargo fuzz --version").output()?.status.success() {
        shell::run(&mut command("cargo install cargo-fuzz"))?;
    }
    for (name, seeds) in
        TARGETS.iter().filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|one| one == name))
    {
        let corpus = format!("target/fuzz/corpus/{name}");
        fs::create_dir_all(root().join(&corpus))?;
        // Our code has no `unsafe` for a sanitizer to watch, and without one stable Rust will do.
        let cargo = "cargo fuzz run --fuzz-dir xtask/fuzz --target-dir target/fuzz --sanitizer none --debug-assertions --release";
        let limits = format!(
            "-max_total_time={seconds} -max_len=4096 -timeout=20 -rss_limit_mb=3072 -verbosity=0 -print_funcs=0 -print_final_stats=1"
        );
        let seeds = seeds.join(" ");
        shell::run(&mut command(&format!(
            "{cargo} {name} {corpus} {seeds} -- {limits} -dict=xtask/fuzz/words.dict"
        )))?;
    }
    Ok(())
}
