//! The figure of one line of a table, kept for the summary.

use std::fs::{self, OpenOptions};
use std::io::Write;
use std::path::Path;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::table::{bytes, digits};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Unit {
    /// A peer's time over ours, so more is better.
    Ratio,
    Bytes,
    /// The cost at ten times the size over the cost at the size.
    Growth,
    /// A part of 1.
    Share,
    /// The row gave no figure.
    Failed,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Outcome {
    pub(crate) row: String,
    pub(crate) peer: String,
    pub(crate) unit: Unit,
    pub(crate) figure: f64,
    pub(crate) target: Option<f64>,
}

impl Unit {
    pub(crate) fn show(self, figure: f64) -> String {
        match self {
            Unit::Ratio => digits(figure),
            Unit::Bytes => bytes(figure),
            Unit::Growth => format!("{figure:.1} times"),
            Unit::Share => format!("{:.0}%", figure * 100.0),
            Unit::Failed => "failed".into(),
        }
    }

    /// With no zeros after the point that say nothing.
    pub(crate) fn show_target(self, target: f64) -> String {
        let rounded = (target * 100.0).round() / 100.0;
        match self {
            Unit::Bytes => bytes(target),
            Unit::Growth => format!("{rounded} times"),
            _ => rounded.to_string(),
        }
    }
}

impl Outcome {
    pub(crate) fn new(unit: Unit, figure: f64, target: Option<f64>) -> Self {
        Outcome { row: String::new(), peer: String::new(), unit, figure, target }
    }

    pub(crate) fn bytes(figure: f64, limit: Option<f64>) -> Self {
        Outcome::new(Unit::Bytes, figure, limit)
    }

    /// `None` if there is no target.
    pub(crate) fn is_met(&self) -> Option<bool> {
        match self.unit {
            Unit::Ratio | Unit::Share => self.target.map(|least| self.figure >= least),
            Unit::Bytes | Unit::Growth => self.target.map(|most| self.figure <= most),
            Unit::Failed => Some(false),
        }
    }

    /// Each group runs in a process of its own, so outcomes meet in a file.
    pub(super) fn append_to(&self, file: &Path) -> Result<()> {
        let mut file = OpenOptions::new().create(true).append(true).open(file)?;
        Ok(writeln!(file, "{}", serde_json::to_string(self)?)?)
    }

    pub(crate) fn read_all(file: &Path) -> Result<Vec<Outcome>> {
        let text = if file.exists() { fs::read_to_string(file)? } else { String::new() };
        Ok(text.lines().map(serde_json::from_str).collect::<Result<_, _>>()?)
    }
}
