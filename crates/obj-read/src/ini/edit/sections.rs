//! Adding, removing and moving the sections of an INI text.

use std::ops::Range;

use obj_tree::{Fault, FaultKind, Node, lines};

use super::layout::{Layout, is_deeper};
use super::{Editor, Step, section_origin};
use crate::ini::scan::Form;
use crate::ini::{NOTATION, write};
use crate::splicing::{
    EditBuffer, Entry, View, comment_lines, comments_for_lines_above, gain_comments_above, top_of,
    tree_node,
};

impl<'v, 'a: 'v> Editor<'v, 'a> {
    /// Carries out the steps for sections. `has_new_keys` tells whether keys were added above them.
    pub(super) fn edit_sections(
        &self,
        buffer: &mut EditBuffer<'a>,
        layout: &Layout<'a>,
        steps: Vec<Step<'v, 'a>>,
        has_new_keys: bool,
    ) -> Result<(), Fault> {
        let gap = gap_between_sections(layout);
        let (mut added, mut removed) = (Vec::new(), Vec::new());
        for step in steps {
            match step {
                Step::Add(entry) => added.push(entry),
                Step::Remove { old, takes_comments } => {
                    self.require_no_stranded_key(layout, old)?;
                    let first = removed.len();
                    removed.extend(layout.blocks(old).iter().map(|block| layout.lines(block)));
                    if takes_comments {
                        removed[first].start = top_of(old);
                    }
                }
                Step::Keep(kept) => {
                    let old = tree_node(kept.old);
                    for entry in added.drain(..) {
                        let new = self.new_section(layout, entry, layout.position(old))?;
                        buffer.insert(top_of(old), &(new + gap));
                    }
                    gain_comments_above(buffer, kept)?;
                    if let Some(renamed) = kept.renamed.map(Entry::view) {
                        rename(buffer, layout, old, renamed)?;
                    }
                    if let Some(new) = kept.changed.map(Entry::view) {
                        self.edit_section(buffer, old, new)?;
                    }
                }
            }
        }

        let before = &layout.text[..remove_lines(buffer, removed)];
        let mut needs_gap = match before.trim_ascii().is_empty() {
            true => has_new_keys && layout.top_len == layout.statements.len(),
            false => lines::blanks_above(before, before.len()).is_empty(),
        };
        for entry in added {
            let new = self.new_section(layout, entry, layout.statements.len())?;
            buffer
                .insert_lines(buffer.span.end, &[if needs_gap { gap } else { "" }, &new].concat());
            needs_gap = true;
        }
        Ok(())
    }

    /// A key with no value cannot follow the other keys of a section that is taken apart.
    fn require_no_stranded_key(&self, layout: &Layout<'a>, removed: Node<'a>) -> Result<(), Fault> {
        let mut statements =
            layout.blocks(removed).iter().flat_map(|it| &layout.statements[it.clone()]);
        let is_taken_apart = || {
            !self.moves.value_arrives(removed.into())
                && removed.children().any(|key| self.moves.value_arrives(key.into()))
        };
        match statements.find(|it| it.form == Form::Bare).filter(|_| is_taken_apart()) {
            Some(bare) => {
                let cause = "this key has no value, so it would be lost while the other keys of its \
                    section move";
                Err(Fault::new(FaultKind::Refused, cause).at(bare.content_start()))
            }
            None => Ok(()),
        }
    }

    /// Changes the keys of the section `old` to those of `new`.
    fn edit_section(
        &self,
        buffer: &mut EditBuffer<'a>,
        old: Node<'a>,
        new: View<'v, 'a>,
    ) -> Result<(), Fault> {
        let layout = self.layout_of(old);
        let blocks = layout.blocks(old);
        let last = &blocks[blocks.len() - 1];
        let style = match last.len() {
            1 => layout.style_near(last.start, layout.margin(last.end)),
            _ => layout.style_beside(last.end - 1),
        };
        let end = layout.lines(last).end;
        let last_lines = self.edit_keys(buffer, old, self.steps(old, new), end, style)?;
        buffer.insert_lines_exactly(end, &last_lines);
        Ok(())
    }

    /// The lines of a section that goes before the statement at `position`, with its comments.
    fn new_section(
        &self,
        layout: &Layout<'a>,
        entry: View<'v, 'a>,
        position: usize,
    ) -> Result<String, Fault> {
        let margin = header_margin(layout, position);
        let comments = comment_lines(&comments_for_lines_above(entry, NOTATION)?, margin);
        if let Some(section) = section_origin(entry) {
            return Ok(comments + &self.copied_section(section, entry)?);
        }
        let style = layout.style_near(position, margin);
        let keys = entry.children().map(|key| self.new_key(layout, key, style));
        let keys = keys.collect::<Result<String, _>>()?;
        let name = write::section_name(entry.key(), entry)?;
        Ok(format!("{comments}{margin}[{name}]\n{keys}"))
    }

    /// The text of `origin` with the changes of `new`, so that its comments and bare keys come along.
    fn copied_section(&self, origin: Node<'a>, new: View<'v, 'a>) -> Result<String, Fault> {
        let layout = self.layout_of(origin);
        let parts: Vec<_> = layout.blocks(origin).iter().map(|block| layout.lines(block)).collect();
        let mut copy = EditBuffer::copy(layout.text, parts[0].start..parts[parts.len() - 1].end);
        // Other sections may stand between repeated headers.
        parts.windows(2).for_each(|pair| copy.delete(pair[0].end..pair[1].start));
        rename(&mut copy, &layout, origin, new)?;
        self.edit_section(&mut copy, origin, new)?;
        let text = copy.finish().replace("\r\n", "\n");
        Ok(if text.ends_with('\n') { text } else { text + "\n" })
    }
}

fn rename(
    buffer: &mut EditBuffer<'_>,
    layout: &Layout<'_>,
    old: Node<'_>,
    new: View<'_, '_>,
) -> Result<(), Fault> {
    let name = write::section_name(new.key(), new)?;
    for block in layout.blocks(old) {
        buffer.replace(layout.statements[block.start].name.clone(), &name);
    }
    Ok(())
}

/// The margin of a new header before the statement at `position`: that of the next header, or at the
/// end of the text that of the last one, unless the new header would then continue a value.
fn header_margin<'t>(layout: &Layout<'t>, position: usize) -> &'t str {
    if position < layout.statements.len() {
        return layout.margin(position);
    }
    let last_header = layout.last_header.map_or("", |header| layout.margin(header));
    if is_deeper(last_header, layout.margin(position.saturating_sub(1))) { "" } else { last_header }
}

/// A blank line, unless the last section of the text follows another without one.
fn gap_between_sections(layout: &Layout<'_>) -> &'static str {
    let Some(header) = layout.last_header.filter(|&header| header > 0) else { return "\n" };
    let above = layout.lines(&(header - 1..header)).end..layout.statements[header].margin.start;
    if layout.text[above].lines().any(|line| line.trim().is_empty()) { "\n" } else { "" }
}

/// Deletes the lines of sections, with the blank lines that set them apart. Returns the end of the
/// old text that is left.
fn remove_lines(buffer: &mut EditBuffer<'_>, mut removed: Vec<Range<usize>>) -> usize {
    let text = buffer.text;
    removed.sort_by_key(|span| span.start);
    // Sections with only blank lines between them go as one.
    removed.dedup_by(|next, span| {
        let is_adjacent = lines::blanks_from(text, span.end).end >= next.start;
        span.end = if is_adjacent { next.end } else { span.end };
        is_adjacent
    });
    let mut end = text.len();
    for span in removed {
        let (above, below) =
            (lines::blanks_above(text, span.start), lines::blanks_from(text, span.end));
        if text[span.end..].trim_ascii().is_empty() {
            end = above.start;
            buffer.delete(end..text.len());
        } else if span.start == 0 || !above.is_empty() {
            buffer.delete(span.start..below.end);
        } else {
            buffer.delete(span);
        }
    }
    end
}
