//! Merging by lines, which the crate `similar` does, and writing conflict markers.

use std::ops::Range;

use similar::{DiffTag, MergeResolution, TextMerge};

use super::versions::{Side, Versions};
use crate::line_diff;

/// A run of whole lines.
pub(super) enum Region {
    Clean(String),
    Conflict(Versions<String>),
}

/// A text in which some lines may be in conflict.
pub(super) struct Regions(pub(super) Vec<Region>);

/// How conflict markers look.
#[derive(Clone, Debug)]
pub(super) struct Markers {
    pub(super) size: usize,
    pub(super) ours: String,
    pub(super) theirs: String,
}

impl Regions {
    pub(super) fn merge(texts: Versions<&str>) -> Self {
        let merge = TextMerge::from_lines(texts.base, texts.ours, texts.theirs);
        let regions = merge.regions().iter().map(|region| {
            let base = || region.base_range().filter_map(|at| merge.base_line(at)).collect();
            let ours = || region.ours_range().filter_map(|at| merge.ours_line(at)).collect();
            let theirs = || region.theirs_range().filter_map(|at| merge.theirs_line(at)).collect();
            match region.resolution() {
                MergeResolution::Unchanged | MergeResolution::Ours | MergeResolution::Both => {
                    Region::Clean(ours())
                }
                MergeResolution::Theirs => Region::Clean(theirs()),
                _ => Region::Conflict(Versions { ours: ours(), base: base(), theirs: theirs() }),
            }
        });
        Regions(regions.collect())
    }

    /// Merges lists of numbers as if each were a line. `None` if there is a conflict.
    pub(super) fn merge_numbers(lists: Versions<&[usize]>) -> Option<Vec<usize>> {
        let texts = lists.map(|list| list.iter().map(|it| format!("{it}\n")).collect::<String>());
        let merged = Regions::merge(texts.as_ref().map(String::as_str)).clean()?;
        merged.lines().map(|line| line.parse().ok()).collect()
    }

    /// The text that has a conflict wherever `ours` and `theirs` differ.
    pub(super) fn between(ours: &str, theirs: &str) -> Self {
        let [ours, theirs] = [ours, theirs].map(|it| it.split_inclusive('\n').collect::<Vec<_>>());
        let steps = line_diff::steps(&ours, &theirs);
        let steps: Vec<_> = steps.iter().map(|step| step.as_tag_tuple()).collect();
        let (mut regions, mut copied) = (Vec::new(), 0);
        for run in steps.chunk_by(|one, next| one.0 != DiffTag::Equal && next.0 != DiffTag::Equal) {
            let (first, last) = (&run[0], &run[run.len() - 1]);
            if first.0 == DiffTag::Equal {
                continue;
            }
            let (old, new) = (first.1.start..last.1.end, first.2.start..last.2.end);
            let up = match (old.is_empty(), new.is_empty()) {
                (true, _) => lines_to_entry_start(&theirs, new.clone(), old.start - copied),
                (_, true) => lines_to_entry_start(&ours, old.clone(), old.start - copied),
                _ => 0,
            };
            regions.push(Region::Clean(ours[copied..old.start - up].concat()));
            regions.push(Region::Conflict(Versions {
                ours: ours[old.start - up..old.end - up].concat(),
                base: String::new(),
                theirs: theirs[new.start - up..new.end - up].concat(),
            }));
            copied = old.end - up;
        }
        regions.push(Region::Clean(ours[copied..].concat()));
        Regions(regions)
    }

    pub(super) fn conflict_count(&self) -> usize {
        self.0.iter().filter(|region| matches!(region, Region::Conflict(_))).count()
    }

    /// The text, if there is no conflict.
    pub(super) fn clean(&self) -> Option<String> {
        (self.conflict_count() == 0).then(|| self.settled(Side::Ours))
    }

    /// The text with the lines of `winner` in each conflict.
    pub(super) fn settled(&self, winner: Side) -> String {
        let texts = self.0.iter().map(|region| match region {
            Region::Clean(text) => text.as_str(),
            Region::Conflict(texts) => texts.side(winner),
        });
        texts.collect()
    }

    /// The text with markers around each conflict. Their lines end in `line_break`.
    pub(super) fn marked(&self, markers: &Markers, line_break: &str) -> String {
        let mut text = String::new();
        let push_marker = |text: &mut String, sign: &str, label: &str| {
            if !text.is_empty() && !text.ends_with('\n') && !text.ends_with(line_break) {
                text.push_str(line_break);
            }
            let (gap, label) = (if label.is_empty() { "" } else { " " }, one_line(label));
            text.extend([&sign.repeat(markers.size), gap, &label, line_break]);
        };
        for region in &self.0 {
            match region {
                Region::Clean(lines) => text.push_str(lines),
                Region::Conflict(sides) => {
                    push_marker(&mut text, "<", &markers.ours);
                    text.push_str(&sides.ours);
                    push_marker(&mut text, "=", "");
                    text.push_str(&sides.theirs);
                    push_marker(&mut text, ">", &markers.theirs);
                }
            }
        }
        text
    }
}

fn one_line(label: &str) -> String {
    label.replace(|c: char| c.is_ascii_control(), " ")
}

/// Lines that only one side has can often be taken to start further up, if entries begin or end
/// alike. This says how far up they best match one entry: they start and end at the outermost level.
fn lines_to_entry_start(lines: &[&str], run: Range<usize>, most: usize) -> usize {
    let can_slide = |&up: &usize| lines[run.start - up] == lines[run.end - up];
    let indent = |line: &str| line.len() - line.trim_start().len();
    let badness = |&up: &usize| {
        let first = lines[run.start - up];
        (first.trim_start().starts_with(['}', ']']), indent(first))
    };
    std::iter::once(0).chain((1..=most).take_while(can_slide)).min_by_key(badness).unwrap_or(0)
}
