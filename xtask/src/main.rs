//! The project's own tasks.

mod bench;
mod ci;
mod fuzz;
mod package;
mod random;
mod semver;
mod shell;
mod workspace;

const USAGE: &str = "\
usage: cargo xtask TASK

  ci                          everything that a change must pass
  semver                      the part of ci that compares the libraries with the last release
  random [CASES [SEED]]       the part of ci that runs the property tests at length
  bench [--check] [ROW...]    measure beside the peers, or only check that they agree
  package                     package each crate, then install and use the packages and the git URL
  fuzz [SECONDS [TARGET...]]  fuzz the parsers, 180 seconds each by default, one on each core";

fn main() -> anyhow::Result<()> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    match args.split_first().map(|(task, rest)| (task.as_str(), rest)) {
        Some(("ci", [])) => ci::run(),
        Some(("semver", [])) => semver::run(),
        Some(("random", rest)) => random::run(rest),
        Some(("bench", rest)) => bench::run(rest),
        Some(("package", [])) => package::run(),
        Some(("fuzz", rest)) => fuzz::run(rest),
        _ => {
            eprintln!("{USAGE}");
            std::process::exit(2)
        }
    }
}
