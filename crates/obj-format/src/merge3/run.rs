//! Merging the data of three files: by lines where that gives the right data, and else by the plan.

use obj_text::Item;

use super::identity::Identity;
use super::lines::Regions;
use super::links::Mask;
use super::parallel::both;
use super::plan::Plan;
use super::planner::{Doubts, Planner};
use super::render::render;
use super::repeats;
use super::verify::{Faults, check_comments, check_data, suspects};
use super::versions::{Side, Versions};
use super::{Conflict, ConflictKind, Merge3};
use crate::File;

/// Each attempt turns what came out wrong in the one before into conflicts.
const MOST_ATTEMPTS: usize = 4;

pub(super) enum Outcome {
    Clean(File),
    Conflicted(Regions, Vec<Conflict>),
}

/// Merges files that have one format, LF for line breaks and nothing but data.
pub(super) fn merge_data(options: &Merge3, files: Versions<&File>) -> Outcome {
    let texts = files.map(File::text);
    if let Some(side) = texts.changed_side() {
        return Outcome::Clean((*files.side(side)).clone());
    }
    merge_with_links_hidden(options, files).unwrap_or_else(|| give_up(files))
}

fn merge_with_links_hidden(options: &Merge3, files: Versions<&File>) -> Option<Outcome> {
    let mask = Mask::unused_in(files.map(File::text))?;
    let hidden = files.map(|file| match mask.hide(file) {
        Some(text) => File::parse(text, file.format()).ok(),
        None => Some(file.clone()),
    });
    let hidden = hidden.transpose()?;
    let run = Run {
        files: hidden.as_ref(),
        roots: hidden.as_ref().map(|file| file.roots().collect()),
        item_identities: Identity::candidates(&options.item_key),
        document_identities: Identity::candidates(&options.document_key),
        mask,
    };
    let mut doubts = Doubts::default();
    for _ in 0..MOST_ATTEMPTS {
        let known = doubts.len();
        match run.attempt(&doubts) {
            Ok(outcome) => return Some(outcome),
            Err(faults) => doubts.extend(faults),
        }
        if doubts.len() == known {
            break;
        }
    }
    None
}

/// The conflicts of a merge by lines, if it has some and either side of them can be read. Otherwise
/// every difference between the two sides is a conflict.
fn give_up(files: Versions<&File>) -> Outcome {
    let by_lines = Regions::merge(files.map(File::text));
    let can_be_read = |side| File::parse(by_lines.settled(side), files.ours.format()).is_ok();
    let regions = match by_lines.conflict_count() > 0 && Side::BOTH.into_iter().all(can_be_read) {
        true => by_lines,
        false => Regions::between(files.ours.text(), files.theirs.text()),
    };
    Outcome::Conflicted(regions, vec![Conflict::of_file(ConflictKind::Unverified)])
}

/// The merge by lines, if it is clean and can be read.
fn merged_by_lines(files: Versions<&File>) -> Option<File> {
    let text = Regions::merge(files.map(File::text)).clean()?;
    File::parse(text, files.ours.format()).ok()
}

struct Run<'a> {
    /// With their links hidden.
    files: Versions<&'a File>,
    roots: Versions<Vec<Item<'a>>>,
    item_identities: Vec<Identity>,
    document_identities: Vec<Identity>,
    mask: Mask,
}

impl<'a> Run<'a> {
    /// Conflicts are marked by merging twice, once with each side winning them all. The markers go
    /// where the two texts differ, so either side of them gives a text that has been checked.
    fn attempt(&self, doubts: &Doubts) -> Result<Outcome, Faults> {
        let files = self.files;
        let by_lines = || doubts.is_empty().then(|| merged_by_lines(files)).flatten();
        let (by_lines, plan) =
            both(files.ours.text().len(), by_lines, || self.plan(Side::Ours, doubts));
        if let Some(merged) = by_lines
            && plan.conflicts(self.mask).is_empty()
            && check_data(&plan, &merged, self.mask).is_ok()
            && repeats::are_merged(files, &merged, None)
        {
            return self.revealed(merged).map(Outcome::Clean);
        }
        let ours = self.rendered(&plan, Side::Ours)?;
        let conflicts = plan.conflicts(self.mask);
        let theirs = match conflicts.is_empty() {
            true => None,
            false => Some(self.rendered(&self.plan(Side::Theirs, doubts), Side::Theirs)?),
        };
        check_comments(&plan, self.files, &Vec::from_iter([&ours].into_iter().chain(&theirs)))?;
        let ours = self.revealed(ours)?;
        Ok(match theirs.map(|theirs| self.revealed(theirs)).transpose()? {
            Some(theirs) if theirs.text() != ours.text() => {
                Outcome::Conflicted(Regions::between(ours.text(), theirs.text()), conflicts)
            }
            _ => Outcome::Clean(ours),
        })
    }

    fn plan(&self, winner: Side, doubts: &Doubts) -> Plan<'a> {
        let planner = Planner {
            winner,
            item_identities: &self.item_identities,
            document_identities: &self.document_identities,
            doubts,
            mask: self.mask,
        };
        planner.plan(self.roots.as_ref().map(Vec::as_slice))
    }

    fn rendered(&self, plan: &Plan<'a>, winner: Side) -> Result<File, Faults> {
        let merged = render(plan, self.files.ours, winner).ok_or_else(|| suspects(plan))?;
        check_data(plan, &merged, self.mask)?;
        let winner = (!plan.conflicts(self.mask).is_empty()).then_some(winner);
        if repeats::are_merged(self.files, &merged, winner) {
            Ok(merged)
        } else {
            Err(Faults::new())
        }
    }

    fn revealed(&self, merged: File) -> Result<File, Faults> {
        let text = self.mask.reveal(merged.text());
        if text.len() == merged.text().len() {
            return Ok(merged);
        }
        File::parse(text, merged.format()).map_err(|_| Faults::new())
    }
}
