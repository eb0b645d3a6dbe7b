use anyhow::Result;

use super::race::race;
use super::{Bench, Outcome, Peer, Side, Unit};

/// One group's Markdown table, printed line by line as it is measured.
pub(crate) struct Table<'s> {
    group: &'static str,
    bench: &'s Bench,
    rows: Vec<String>,
}

impl<'s> Table<'s> {
    pub(super) fn new(group: &'static str, bench: &'s Bench) -> Self {
        Table { group, bench, rows: Vec::new() }
    }

    pub(crate) fn begin(&self, title: &str, columns: &[&str]) {
        println!("\n### {title}\n\n| row | {} | met |", columns.join(" | "));
        println!("|{}", "---|".repeat(columns.len() + 2));
    }

    /// Begins a table for [`race`](Self::race) to fill.
    pub(crate) fn begin_races(&self, title: &str) {
        self.begin(title, &["work", "ours", "peer", "its time", "ratio", "target"]);
    }

    pub(crate) fn wants(&self, row: &str) -> bool {
        self.bench.selection.wants(&self.name(row))
    }

    /// Prints `cells` and whether the target is met, and keeps the outcome for the summary.
    pub(crate) fn line(&mut self, row: &str, cells: &[&str], outcome: Outcome) -> Result<()> {
        let met = outcome.is_met().map_or("", |is_met| if is_met { "yes" } else { "**no**" });
        self.print(row, &[cells, &[met]].concat());
        Outcome { row: self.name(row), ..outcome }.append_to(&self.bench.outcomes_file())
    }

    /// Measures the row if it was chosen. A failure is kept as its outcome, and the run goes on.
    pub(crate) fn attempt(
        &mut self,
        row: &str,
        measure: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if self.wants(row)
            && let Err(error) = measure(self)
        {
            eprintln!("error in the row `{}`: {error:#}", self.name(row));
            return self.line(row, &["failed"], Outcome::new(Unit::Failed, 0.0, None));
        }
        Ok(())
    }

    fn print(&mut self, row: &str, cells: &[&str]) {
        let name = self.name(row);
        if self.rows.last() == Some(&name) {
            println!("| | {} |", cells.join(" | "));
        } else {
            println!("| `{name}` | {} |", cells.join(" | "));
            self.rows.push(name);
        }
    }

    /// Races our side with the peers, if the row was chosen, and prints a line for each peer.
    pub(crate) fn race<'a>(
        &mut self,
        row: &str,
        work: &str,
        ours: Side<'a>,
        peers: impl IntoIterator<Item = Peer<'a>>,
    ) -> Result<()> {
        let mut sides = vec![("objkit", ours)];
        let mut lines = Vec::new();
        for Peer { name, side, target } in peers {
            lines.push((name, target, side.is_some().then_some(sides.len())));
            sides.extend(side.map(|side| (name, side)));
        }
        self.attempt(row, |table| {
            let times = race(&mut sides, table.bench.only_check)?;
            let mut lead = [work.to_owned(), seconds(times[0])];
            for (name, target, side) in lines {
                let [work, ours] = std::mem::take(&mut lead);
                let wanted = target.map(|it| Unit::Ratio.show_target(it)).unwrap_or_default();
                let Some(theirs) = side.map(|side| times[side]) else {
                    table.print(
                        row,
                        &[&work, &ours, name, "skipped: not installed", "", &wanted, ""],
                    );
                    continue;
                };
                let ratio = theirs / times[0];
                let outcome =
                    Outcome { peer: name.into(), ..Outcome::new(Unit::Ratio, ratio, target) };
                let cells = [&work, &ours, name, &seconds(theirs), &digits(ratio), &wanted];
                table.line(row, &cells, outcome)?;
            }
            Ok(())
        })
    }

    pub(super) fn finish(self) -> Result<()> {
        self.bench.selection.check_rows(self.group, &self.rows)
    }

    fn name(&self, row: &str) -> String {
        format!("{}/{row}", self.group)
    }
}

pub(crate) fn seconds(seconds: f64) -> String {
    with_unit(seconds * 1e9, ["ns", "µs", "ms", "s"])
}

pub(crate) fn bytes(bytes: f64) -> String {
    if bytes < 1000.0 { format!("{bytes:.0} B") } else { with_unit(bytes, ["B", "kB", "MB", "GB"]) }
}

fn with_unit(amount: f64, units: [&str; 4]) -> String {
    let step = (1..4).take_while(|&step| amount >= 1000_f64.powi(step)).count();
    format!("{} {}", digits(amount / 1000_f64.powi(step as i32)), units[step])
}

/// About three significant digits.
pub(super) fn digits(number: f64) -> String {
    let decimals = usize::from(number < 100.0) + usize::from(number < 10.0);
    format!("{number:.decimals$}")
}
