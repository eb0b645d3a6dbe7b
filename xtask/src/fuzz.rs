//! Coverage-guided fuzzing with libFuzzer. Each file in `xtask/fuzz/src/bin` is a target.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::sync::Mutex;
use std::thread;

use anyhow::{Context, Result, ensure};

use crate::shell::{self, command, read, root};

/// Our code has no `unsafe` for a sanitizer to watch, and without one stable Rust will do.
const RUSTFLAGS: &str = "--cfg fuzzing -Cdebug-assertions -Ccodegen-units=1 -Cpasses=sancov-module \
    -Cllvm-args=-sanitizer-coverage-level=4 -Cllvm-args=-sanitizer-coverage-inline-8bit-counters \
    -Cllvm-args=-sanitizer-coverage-pc-table -Cllvm-args=-sanitizer-coverage-trace-compares";

const OPTIONS: &str = "-max_len=4096 -timeout=20 -rss_limit_mb=3072 -verbosity=0 -print_funcs=0 \
    -print_final_stats=1 -dict=xtask/fuzz/words.dict";

/// The folders whose files start a target's corpus.
fn seeds(target: &str) -> &'static [&'static str] {
    match target {
        "path" | "glob" => &[],
        "saved_game" => &["crates/tetrion/tests/formats"],
        _ => &["xtask/fuzz/seeds", "crates/objkit-cli/samples"],
    }
}

pub(crate) fn run(args: &[String]) -> Result<()> {
    let seconds: u32 =
        args.first().map_or(Ok(180), |text| text.parse()).context("SECONDS is not a number")?;
    let chosen = args.get(1..).unwrap_or_default();
    let mut targets = targets()?;
    ensure!(
        chosen.iter().all(|name| targets.contains(name)),
        "the targets are {}",
        targets.join(", ")
    );
    targets.retain(|name| chosen.is_empty() || chosen.contains(name));

    // Naming the platform keeps the flags away from build scripts and macros.
    let host = read(&mut command("rustc --print host-tuple"))?;
    let mut build = command(&format!(
        "cargo build --release --manifest-path xtask/fuzz/Cargo.toml --target-dir target/fuzz --target {host}"
    ));
    build.env("RUSTFLAGS", RUSTFLAGS).args(targets.iter().flat_map(|name| ["--bin", name]));
    shell::run(&mut build)?;
    let programs = root().join(format!("target/fuzz/{}/release", host.trim()));

    let (waiting, failed) = (Mutex::new(targets.iter()), Mutex::new(Vec::new()));
    let next = || waiting.lock().ok()?.next();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| {
                while let Some(name) = next() {
                    if let Err(error) = fuzz(&programs, name, seconds) {
                        eprintln!("{name}: {error:#}");
                        failed.lock().expect("no holder panics").push(name.as_str());
                    }
                }
            });
        }
    });
    let failed = failed.into_inner().expect("no holder panics");
    ensure!(failed.is_empty(), "these targets failed: {}", failed.join(", "));
    Ok(())
}

fn targets() -> Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(root().join("xtask/fuzz/src/bin"))? {
        names.extend(entry?.path().file_stem().map(|stem| stem.to_string_lossy().into_owned()));
    }
    names.sort();
    Ok(names)
}

/// The report goes through a file, so that those of two targets do not mix.
fn fuzz(programs: &Path, name: &str, seconds: u32) -> Result<()> {
    let corpus = format!("target/fuzz/corpus/{name}");
    fs::create_dir_all(root().join(&corpus))?;
    let log = root().join(format!("target/fuzz/{name}.log"));
    let mut fuzzer = Command::new(programs.join(name));
    fuzzer.current_dir(root()).stderr(File::create(&log)?).args(OPTIONS.split_whitespace());
    fuzzer.arg(format!("-max_total_time={seconds}"));
    fuzzer.arg(format!("-artifact_prefix=target/fuzz/{name}-"));
    let outcome = shell::run(fuzzer.arg(corpus).args(seeds(name)));
    let report = String::from_utf8_lossy(&fs::read(log)?).into_owned();
    let shown = report.lines().filter(|line| outcome.is_err() || line.starts_with("stat::"));
    eprint!("{}", shown.map(|line| format!("{name}: {line}\n")).collect::<String>());
    outcome
}
