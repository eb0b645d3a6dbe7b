//! The rules of the merge, which decide what becomes of each entry.

use foldhash::{HashMap, HashSet};
use obj_edit::Origin;
use obj_path::view::{Kind, NodeView};
use obj_support::stack;
use obj_text::Item;
use obj_tree::{Style, lines};
use obj_util::internal::same_meaning;

use super::identity::Identity;
use super::items::pair_items;
use super::links::Mask;
use super::order::{arrange, keep_sorted};
use super::pairing::{Lists, Row, pair_members};
use super::plan::{Items, Outcome, Plan, Planned, id};
use super::strings::{merge_strings, string_of};
use super::versions::Side;
use super::{ConflictKind, syntax};

/// Entries that an earlier attempt has shown to be in conflict, by their [`id`].
pub(super) type Doubts = HashMap<usize, ConflictKind>;

pub(super) struct Planner<'p> {
    /// The side whose version each conflict gets.
    pub(super) winner: Side,
    pub(super) item_identities: &'p [Identity],
    pub(super) document_identities: &'p [Identity],
    pub(super) doubts: &'p Doubts,
    pub(super) mask: Mask,
}

/// What is being merged. The text of a document includes the comments around its root.
#[derive(Clone, Copy, PartialEq)]
enum Level {
    OnlyDocument,
    Document,
    Entry,
}

impl Level {
    fn text(self, item: Item<'_>) -> Option<&str> {
        if self == Level::Entry { syntax::text(item) } else { Some(syntax::document_text(item)) }
    }

    fn comments(self, item: Item<'_>) -> Vec<&str> {
        match self {
            Level::Entry => syntax::inner_comments(item),
            _ => syntax::document_comments(item),
        }
    }
}

impl Planner<'_> {
    pub(super) fn plan<'a>(&self, roots: Lists<'_, 'a>) -> Plan<'a> {
        if roots.iter().all(|roots| roots.len() <= 1) {
            let items = roots.map(|roots| roots.first().copied());
            return Plan {
                documents: vec![self.entry(items, Level::OnlyDocument)],
                conflict: None,
            };
        }
        let Some(rows) = pair_items(roots, self.document_identities) else {
            let whole = |&root: &Item<'a>| {
                let mut items = Items::default();
                *items.side_mut(self.winner) = Some(root);
                Planned::whole(items, self.winner)
            };
            let documents = roots.side(self.winner).iter().map(whole).collect();
            return Plan { documents, conflict: Some(ConflictKind::Pairing) };
        };
        let order = arrange(&rows, self.winner);
        let documents =
            order.rows.iter().map(|row| self.row(row, roots, Level::Document)).collect();
        Plan { documents, conflict: order.is_disputed.then_some(ConflictKind::Order) }
    }

    fn row<'a>(&self, row: &Row, lists: Lists<'_, 'a>, level: Level) -> Planned<'a> {
        match row.doubt {
            Some(kind) => self.conflict(row.items(lists), kind),
            None => self.entry(row.items(lists), level),
        }
    }

    fn conflict<'a>(&self, items: Items<'a>, kind: ConflictKind) -> Planned<'a> {
        let planned = Planned::whole(items, self.winner);
        planned.note_conflict(kind);
        planned
    }

    fn entry<'a>(&self, items: Items<'a>, level: Level) -> Planned<'a> {
        if let Some(&kind) = self.doubts.get(&id(items)) {
            return self.conflict(items, kind);
        }
        match (items.base, items.ours, items.theirs) {
            (_, Some(ours), Some(theirs)) => self.kept_by_both(items, ours, theirs, level),
            (None, None, _) => Planned::whole(items, Side::Theirs),
            (None, ..) => Planned::whole(items, Side::Ours),
            (Some(base), Some(kept), _) | (Some(base), _, Some(kept))
                if self.has_news(base, kept, level) =>
            {
                self.conflict(items, ConflictKind::Removal)
            }
            (Some(_), ..) => Planned::new(items, Outcome::Removed),
        }
    }

    fn kept_by_both<'a>(
        &self,
        items: Items<'a>,
        ours: Item<'a>,
        theirs: Item<'a>,
        level: Level,
    ) -> Planned<'a> {
        let can_enter =
            items.iter().flatten().all(|it| it.kind() == ours.kind() && has_entries(*it));
        if let Some(side) = side_by_text(items, level, can_enter) {
            return Planned::whole(items, side);
        }
        let are_equal = || self.is_same(ours, theirs);
        let Some(base) = items.base else {
            // A table that has no line of its own was not added as such, and neither was the root.
            let is_frame = (level == Level::OnlyDocument && ours.kind() == Kind::Object)
                || (syntax::is_implied(ours) && syntax::is_implied(theirs));
            return if can_enter && (is_frame || are_equal()) {
                self.container(items, ours)
            } else if are_equal() {
                Planned::whole(items, Side::Ours)
            } else {
                self.conflict(items, ConflictKind::Addition)
            };
        };
        if is_table_reshaped(ours, base, theirs) {
            Planned::whole(items, Side::Theirs)
        } else if can_enter {
            self.container(items, ours)
        } else if are_equal() || !self.has_news_inside(base, theirs) {
            Planned::whole(items, Side::Ours)
        } else if !self.has_news_inside(base, ours) {
            Planned::whole(items, Side::Theirs)
        } else {
            self.text(items).unwrap_or_else(|| self.conflict(items, ConflictKind::Value))
        }
    }

    fn container<'a>(&self, items: Items<'a>, ours: Item<'a>) -> Planned<'a> {
        let Some(head) = side_of_head(items) else {
            return self.conflict(items, ConflictKind::Value);
        };
        let children = items.map(|it| it.into_iter().flat_map(Item::children).collect::<Vec<_>>());
        let lists = children.as_ref().map(Vec::as_slice);
        let is_object = ours.kind() == Kind::Object;
        let rows = match is_object {
            true => Some(pair_members(lists)),
            false => pair_items(lists, self.item_identities),
        };
        let Some(rows) = rows else { return self.conflict(items, ConflictKind::Pairing) };
        // The order of keys is no data, so a dispute about it is no conflict.
        let mut order = arrange(&rows, if is_object { Side::Ours } else { self.winner });
        keep_sorted(&mut order.rows, lists, self.item_identities);
        let mut planned = Planned::new(items, Outcome::Merged(head));
        let entries = order.rows.iter().map(|row| self.row(row, lists, Level::Entry));
        planned.entries = stack::level(|| entries.collect());
        if order.is_disputed && !is_object {
            planned.note_conflict(ConflictKind::Order);
        }
        planned
    }

    /// Merges a string of several lines by its lines. `None` for any other value.
    fn text<'a>(&self, items: Items<'a>) -> Option<Planned<'a>> {
        let all = items.transpose()?;
        let merged = merge_strings(all, self.winner)?;
        let has_conflict = merged.has_conflict;
        let has_value =
            |&side: &Side| string_of(*all.side(side)).is_some_and(|it| it == merged.value);
        let planned = match Side::BOTH.into_iter().find(has_value) {
            Some(side) => Planned::whole(items, side),
            None => Planned::new(items, Outcome::Text(Box::new(merged))),
        };
        if has_conflict {
            planned.note_conflict(ConflictKind::Value);
        }
        Some(planned)
    }

    /// Whether two values have the same data, tags and links, and are declared alike.
    fn is_same(&self, one: Item<'_>, other: Item<'_>) -> bool {
        let links = |item| self.mask.links(item).map(|(link, _)| link);
        same_meaning(one, other)
            && syntax::declaration(one) == syntax::declaration(other)
            && links(one).eq(self.mask.links(other).map(|(link, _)| link))
    }

    /// Whether `side` has another value than `base`, or a new comment in it. A new layout or a
    /// spelling that means the same is no news: it gives way to any other change.
    fn has_news_inside(&self, base: Item<'_>, side: Item<'_>) -> bool {
        !self.is_same(base, side)
            || (side.kind().is_container() && has_new_comment(base, side, Level::Entry))
    }

    /// Like [`has_news_inside`](Self::has_news_inside), but the entry's own comments count too.
    fn has_news(&self, base: Item<'_>, side: Item<'_>, level: Level) -> bool {
        !self.is_same(base, side)
            || has_new_comment(base, side, level)
            || has_new_own_comment(base, side)
    }
}

/// Whether a value is a container whose entries have places of their own, which `[a: 1]` lacks.
fn has_entries(item: Item<'_>) -> bool {
    item.kind().is_container() && syntax::style(item) != Style::Pair
}

/// Whether they have given a table another form, as `a.b = 1` is for `a = { b = 1 }`, and we have left it
/// alone. The texts cannot tell this, since a table whose lines may stand apart has none.
fn is_table_reshaped(ours: Item<'_>, base: Item<'_>, theirs: Item<'_>) -> bool {
    let [our_style, old_style, their_style] = [ours, base, theirs].map(syntax::style);
    their_style != old_style
        && our_style == old_style
        && (their_style == Style::Dotted || old_style == Style::Dotted)
        && same_meaning(ours, base)
        && syntax::inner_comments(ours) == syntax::inner_comments(base)
}

/// The side to take an entry from, if the texts alone tell.
fn side_by_text(items: Items<'_>, level: Level, can_enter: bool) -> Option<Side> {
    let texts = items.map(|item| item.map_or(Some(""), |item| level.text(item))).transpose()?;
    // With no bracket to end a container, a comment below it is inside as soon as an entry follows.
    // Such a comment can be traced only if the container is entered.
    let is_open = level == Level::Entry
        && can_enter
        && !items.iter().flatten().any(|&item| syntax::has_brackets(item));
    texts.changed_side().filter(|_| !is_open || texts.iter().all(|text| *text == texts.base))
}

/// The side whose key, tag and anchor a merged container gets. `None` if both changed the tag or the anchor.
fn side_of_head(items: Items<'_>) -> Option<Side> {
    let heads = items.map(|item| item.map(|item| &item.text()[syntax::head(item)]));
    let properties = items.map(|item| item.map(syntax::properties));
    match properties.ours == properties.theirs {
        true => Some(heads.changed_side().unwrap_or(Side::Ours)),
        false => properties.changed_side(),
    }
}

fn has_new_comment(base: Item<'_>, side: Item<'_>, level: Level) -> bool {
    let old: HashSet<_> = level.comments(base).into_iter().collect();
    level.comments(side).iter().any(|comment| !old.contains(comment))
}

/// A comment that the base has shortly before the entry is not new: it has come to stand above this
/// entry because the one in between was removed.
fn has_new_own_comment(base: Item<'_>, side: Item<'_>) -> bool {
    const LOOK_BACK: usize = 4_096;
    let (text, extent) = (base.text(), base.extent());
    let start = text.floor_char_boundary(extent.start.saturating_sub(LOOK_BACK));
    let (old, new) = (base.comments(), side.comments());
    let is_old_line = |comment: &&str| {
        old.above.contains(comment)
            || text[lines::start(text, start)..extent.start]
                .lines()
                .any(|it| it.trim() == comment.trim())
    };
    !new.above.iter().all(is_old_line) || !new.after.iter().all(|it| old.after.contains(it))
}
