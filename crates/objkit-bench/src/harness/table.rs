use anyhow::{Context, Result};

use super::race::race;
use super::selection::Selection;
use super::{Peer, Side};

/// One group's Markdown table, printed line by line as it is measured.
pub(crate) struct Table<'s> {
    group: &'static str,
    selection: &'s Selection,
    rows: Vec<String>,
}

impl<'s> Table<'s> {
    pub(super) fn new(group: &'static str, selection: &'s Selection) -> Self {
        Table { group, selection, rows: Vec::new() }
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
        self.selection.wants(&self.name(row))
    }

    pub(crate) fn line(&mut self, row: &str, cells: &[&str]) {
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
        if !self.wants(row) {
            return Ok(());
        }
        let mut sides = vec![("objkit", ours)];
        let mut lines = Vec::new();
        for Peer { name, side, target } in peers {
            lines.push((name, target, side.is_some().then_some(sides.len())));
            sides.extend(side.map(|side| (name, side)));
        }
        let times =
            race(&mut sides, false).with_context(|| format!("in the row `{}`", self.name(row)))?;

        let mut lead = [work.to_owned(), seconds(times[0])];
        for (name, target, side) in lines {
            let [work, ours] = std::mem::take(&mut lead);
            let wanted = target.map(|target| format!("{target:.2}")).unwrap_or_default();
            let wanted = wanted.trim_end_matches('0').trim_end_matches('.');
            let Some(theirs) = side.map(|side| times[side]) else {
                self.line(row, &[&work, &ours, name, "skipped: not installed", "", wanted, ""]);
                continue;
            };
            let ratio = theirs / times[0];
            let met = target.map_or("", |target| verdict(ratio >= target));
            self.line(row, &[&work, &ours, name, &seconds(theirs), &digits(ratio), wanted, met]);
        }
        Ok(())
    }

    pub(super) fn finish(self) -> Result<()> {
        self.selection.check_rows(self.group, &self.rows)
    }

    fn name(&self, row: &str) -> String {
        format!("{}/{row}", self.group)
    }
}

pub(crate) fn verdict(is_met: bool) -> &'static str {
    if is_met { "yes" } else { "**no**" }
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
fn digits(number: f64) -> String {
    let decimals = usize::from(number < 100.0) + usize::from(number < 10.0);
    format!("{number:.decimals$}")
}
