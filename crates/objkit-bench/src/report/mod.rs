//! The summary and the chart of the manual.

mod chart;
mod headlines;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use crate::harness::{Outcome, Unit};
use headlines::{Headline, range};

const CHART: &str = "performance.svg";
const START: &str = "<!-- From here, written by `cargo xtask bench`. -->\n";
const END: &str = "<!-- Up to here. -->\n";

/// Writes the chart, and the manual's page with a new summary, into `folder`.
pub(crate) fn write(folder: &Path, machine: &str, outcomes: &[Outcome]) -> Result<()> {
    let page = fs::read_to_string(docs().join("performance.md"))?;
    let (before, rest) = page.split_once(START).context("the page has no place for a summary")?;
    let (_, after) = rest.split_once(END).context("the page's summary has no end")?;
    let headlines = Headline::all(outcomes);
    let (table, misses) = (table(&headlines), misses(outcomes));
    let image = format!("![The ratios of the table below]({CHART})");
    let summary = format!("{machine}\n\n{image}\n\n{table}\n{misses}");
    fs::write(folder.join(CHART), chart::draw(&headlines))?;
    fs::write(folder.join("performance.md"), format!("{before}{START}{summary}{END}{after}"))?;
    eprintln!("Wrote performance.md and {CHART} in {}.", folder.display());
    Ok(())
}

pub(crate) fn docs() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs"))
}

fn table(headlines: &[Headline<'_>]) -> String {
    let mut table = "| work | peer | result | target | met |\n|---|---|---|---|---|\n".to_owned();
    for Headline { work, peer, outcomes } in headlines {
        let unit = outcomes[0].unit;
        let figures = show_range(outcomes.iter().map(|it| it.figure), |it| unit.show(it));
        let mut target =
            show_range(outcomes.iter().filter_map(|it| it.target), |it| unit.show_target(it));
        let verdicts: Vec<bool> = outcomes.iter().filter_map(|it| it.is_met()).collect();
        if let [only] = &outcomes.iter().filter(|it| it.target.is_some()).collect::<Vec<_>>()[..]
            && outcomes.len() > 1
        {
            let shape = only.row.rsplit('/').next().unwrap_or_default();
            target += &format!(" on {shape}, which gives {}", unit.show(only.figure));
        }
        let met = match (verdicts.iter().filter(|&&met| met).count(), verdicts.len()) {
            (_, 0) => String::new(),
            (0, _) => "**no**".into(),
            (met, all) if met == all => "yes".into(),
            (met, all) => format!("**{met} of {all}**"),
        };
        table += &format!("| {work} | {peer} | {figures} | {target} | {met} |\n");
    }
    table
}

fn show_range(figures: impl Iterator<Item = f64>, show: impl Fn(f64) -> String) -> String {
    match range(figures).map(|(least, most)| (show(least), show(most))) {
        Some((least, most)) if least != most => format!("{least} to {most}"),
        Some((only, _)) => only,
        None => String::new(),
    }
}

/// Every target that is missed, a line each.
fn misses(outcomes: &[Outcome]) -> String {
    let count = outcomes.iter().filter(|it| it.is_met().is_some()).count();
    let line = |miss: &Outcome| match (miss.unit, miss.target) {
        (Unit::Failed, _) | (_, None) => format!("| `{}` | | failed | |\n", miss.row),
        (unit, Some(target)) => {
            let (figure, target) = (unit.show(miss.figure), unit.show_target(target));
            format!("| `{}` | {} | {figure} | {target} |\n", miss.row, miss.peer)
        }
    };
    let lines: Vec<_> = outcomes.iter().filter(|it| it.is_met() == Some(false)).map(line).collect();
    format!(
        "## Missed targets\n\nOf {count} targets, {} are missed. `cargo xtask bench ROW` says what a row does, and runs it.\n\n\
         | row | peer | result | target |\n|---|---|---|---|\n{}",
        lines.len(),
        lines.concat()
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_page_shows_the_range_and_every_miss() {
        let outcome = |row: &str, figure| Outcome {
            row: row.into(),
            peer: "qj".into(),
            ..Outcome::new(Unit::Ratio, figure, Some(2.0))
        };
        let outcomes = [
            outcome("command/get/geo", 3.0),
            outcome("command/get/emoji", 0.5),
            outcome("a/b", 1.0),
        ];
        let folder = tempfile::tempdir().unwrap();
        write(folder.path(), "Measured.", &outcomes).unwrap();
        let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
        let page = read("performance.md");
        assert!(page.contains("| qj | 0.50 to 3.00 | 2 | **1 of 2** |"), "{page}");
        assert!(page.contains("| `a/b` | qj | 1.00 | 2 |"), "{page}");
        assert!(page.contains("Of 3 targets, 2 are missed."), "{page}");
        assert!(read(CHART).contains("0.50 to 3.00"));
    }
}
