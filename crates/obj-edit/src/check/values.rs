//! Comparing a draft with its new text, entry by entry.

use foldhash::{HashMap, HashSet};
use obj_path::view::{Content, Kind, NodeView};
use obj_support::stack;
use obj_util::internal::{pair_members, same_meaning};
use obj_util::same_value;

use super::Mismatch;
use super::comment_places::{are_beside, has_line_comment};
use crate::census::inherited_members;
use crate::{Comments, Draft, Origin, View};

/// How a value that is read back differs from the wanted one. It quotes no value, which may be a secret.
type Difference = &'static str;

const OTHER_VALUE: Difference = "it would be read as another value";
const OTHER_ALIAS_VALUE: Difference = "an alias would give it another value";
const OTHER_TAG: Difference = "it would have another tag";
const OTHER_LENGTH: Difference = "it would have another number of items";
const OTHER_KEYS: Difference = "it would have other keys";
const OTHER_COMMENT: Difference = "its line has no room for this change to its comment";

pub(super) fn compare<'a, 'f, N: Origin<'a>, F: Origin<'f>>(
    draft: &Draft<N>,
    found: F,
    has_anchors: bool,
) -> Result<(), Mismatch> {
    let skips_equal_text = !has_anchors && draft.old.notation().spelling_matters;
    let mut bare = Comparison::new(draft.old, has_anchors, skips_equal_text).run(draft, found)?;
    // A copy may lack the comments that its original, in the skipped text, still has.
    if bare.is_some() && skips_equal_text {
        bare = Comparison::new(draft.old, has_anchors, false).run(draft, found)?;
    }
    bare.map_or(Ok(()), |entry| Err(Mismatch::lost_comment(entry.extent().start)))
}

/// Whether `actual` has all that steps have assigned in `wanted`. The rest may follow an anchor.
pub fn satisfies<'v, 'a: 'v, 't, N: Origin<'a>>(
    wanted: View<'v, 'a, N>,
    actual: impl NodeView<'t>,
) -> bool {
    if wanted.is_assigned() || !wanted.entry_origin().is_some_and(|old| wanted.continues(old)) {
        return same_meaning(wanted, actual);
    }
    let Some(base) = wanted.container().and(wanted.origin()) else { return true };
    stack::level(|| match (wanted.content(), actual.content()) {
        (Content::Object(members), Content::Object(actual)) => {
            let old: HashMap<_, _> = base.children().map(|it| (it.key(), it.address())).collect();
            pair_members(members, actual, |key, wanted, actual| {
                member_satisfies(wanted, actual, old.get(&Some(key)).copied())
            })
        }
        (Content::Array(elements), Content::Array(others)) => {
            let origins = elements.clone().map(|it| it.entry_origin().map(N::address));
            let is_in_old_order = origins.eq(base.children().map(|old| Some(old.address())));
            if is_in_old_order && wanted.len() == actual.len() {
                elements.zip(others).all(|(wanted, actual)| satisfies(wanted, actual))
            } else {
                wanted.is_untouched() || same_meaning(wanted, actual)
            }
        }
        _ => wanted.is_untouched(),
    })
}

/// `old_address` is that of the member which had this key before the edit.
fn member_satisfies<'v, 'a: 'v, 't, N: Origin<'a>>(
    wanted: Option<View<'v, 'a, N>>,
    actual: Option<impl NodeView<'t>>,
    old_address: Option<usize>,
) -> bool {
    let Some(wanted) = wanted else { return old_address.is_none() };
    let is_in_place = wanted.entry_origin().map(N::address) == old_address;
    match actual {
        Some(actual) if is_in_place => satisfies(wanted, actual),
        Some(actual) => same_meaning(wanted, actual),
        None => is_in_place && wanted.is_as_it_was(),
    }
}

struct Comparison<N> {
    old_root: N,
    has_anchors: bool,
    /// Whether a container whose lines have not changed is taken to be right.
    skips_equal_text: bool,
    /// For each node of the new text, by its address: the addresses of its entry's and its value's origins.
    origins: HashMap<usize, [Option<usize>; 2]>,
    /// Where the innermost copy that is being compared starts in the new text.
    copy_start: Option<usize>,
    /// The addresses of the old entries whose comments were found.
    commented: HashSet<usize>,
    /// The old entries that stand somewhere without their comments, as a copy may.
    bare: Vec<N>,
    /// The innermost value that differs, by its address.
    difference: Option<(usize, Difference)>,
    /// The innermost old entry around that value.
    nearest: Option<N>,
}

impl<'a, N: Origin<'a>> Comparison<N> {
    fn new(old_root: N, has_anchors: bool, skips_equal_text: bool) -> Self {
        Comparison {
            old_root,
            has_anchors,
            skips_equal_text,
            origins: HashMap::default(),
            copy_start: None,
            commented: HashSet::default(),
            bare: Vec::new(),
            difference: None,
            nearest: None,
        }
    }

    /// Gives the first entry that has lost its comments, if the values are right.
    fn run<'f>(mut self, draft: &Draft<N>, found: impl Origin<'f>) -> Result<Option<N>, Mismatch> {
        self.entry(draft.root.view(), found, false);
        let Some((address, difference)) = self.difference else {
            return Ok(self.bare.into_iter().find(|it| !self.commented.contains(&it.address())));
        };
        let notation = self.old_root.notation();
        Err(Mismatch {
            cause: format!(
                "the edited {notation} would not read back as the wanted value: {difference}"
            ),
            offset: self.nearest.unwrap_or(self.old_root).extent().start,
            address: Some(address),
        })
    }

    fn is_own(&self, node: N) -> bool {
        node.shares_text_with(self.old_root)
    }

    /// Says whether `found` is right. With `is_inherited`, it is written elsewhere and a `<<` brings it.
    fn entry<'v, 'f, F: Origin<'f>>(
        &mut self,
        wanted: View<'v, 'a, N>,
        found: F,
        is_inherited: bool,
    ) -> bool
    where
        'a: 'v,
    {
        if !is_inherited {
            self.note_origins(wanted, found);
            self.note_comments(wanted, found);
        }
        let outer_copy = self.copy_start;
        if self.has_anchors && wanted.is_copy() {
            self.copy_start = Some(found.extent().start);
        }
        let outcome = check_new_comment(wanted, found)
            .and_then(|()| self.linked_value(wanted, found, is_inherited));
        self.copy_start = outer_copy;
        if let Err(difference) = outcome {
            self.difference.get_or_insert((wanted.address(), difference));
            self.nearest = self.nearest.or(wanted.entry_origin().filter(|&it| self.is_own(it)));
        }
        outcome.is_ok()
    }

    fn note_origins<'v, 'f>(&mut self, wanted: View<'v, 'a, N>, found: impl Origin<'f>) {
        if self.has_anchors {
            let origins = [wanted.entry_origin(), wanted.origin()].map(|it| it.map(N::address));
            self.origins.insert(found.address(), origins);
        }
    }

    fn note_comments<'v, 'f>(&mut self, wanted: View<'v, 'a, N>, found: impl Origin<'f>) {
        let origins = [wanted.entry_origin(), wanted.moved_from()];
        let Some(old) = origins.into_iter().flatten().find(|&it| self.is_own(it)) else { return };
        let comments = wanted.old_comments(|origin| self.is_own(origin));
        if !has_line_comment(&comments) {
            return;
        }
        if are_beside(&comments, found) {
            self.commented.insert(old.address());
        } else {
            self.bare.push(old);
        }
    }

    /// Compares a value that may be an alias, or come by a `<<`.
    fn linked_value<'v, 'f, F: Origin<'f>>(
        &mut self,
        wanted: View<'v, 'a, N>,
        found: F,
        is_inherited: bool,
    ) -> Result<(), Difference>
    where
        'a: 'v,
    {
        let is_right = match wanted.origin().filter(|it| it.is_alias()) {
            Some(alias) if alias.is_unresolved_alias() => found.is_alias(),
            Some(alias) if found.is_alias() && self.may_follow_anchor(alias, found) => {
                satisfies(wanted, found) || (wanted.is_untouched() && !wanted.is_assigned())
            }
            _ if is_inherited => satisfies(wanted, found),
            _ if found.is_alias() => same_meaning(wanted, found),
            _ => return self.value(wanted, found),
        };
        require(is_right, OTHER_ALIAS_VALUE)
    }

    /// Whether the alias `found` is the old `alias`, and may show a change to its anchor. One in a
    /// copy keeps its old value, unless its anchor is in the copy too.
    fn may_follow_anchor<'f>(&self, alias: N, found: impl Origin<'f>) -> bool {
        let origins = self.origins.get(&found.target().address());
        self.is_own(alias)
            && origins.is_some_and(|all| all.contains(&Some(alias.target().address())))
            && self.copy_start.is_none_or(|start| found.target().extent().start >= start)
    }

    fn value<'v, 'f, F: Origin<'f>>(
        &mut self,
        wanted: View<'v, 'a, N>,
        found: F,
    ) -> Result<(), Difference>
    where
        'a: 'v,
    {
        if self.has_equal_text(wanted, found) {
            return Ok(());
        }
        require(has_wanted_tag(wanted, found), OTHER_TAG)?;
        match (wanted.kind(), found.kind()) {
            (Kind::Array, Kind::Array) => stack::level(|| self.elements(wanted, found)),
            (Kind::Object, Kind::Object) => stack::level(|| self.members(wanted, found)),
            _ => require(is_same_scalar(wanted, found), OTHER_VALUE),
        }
    }

    fn has_equal_text<'v, 'f>(&self, wanted: View<'v, 'a, N>, found: impl Origin<'f>) -> bool
    where
        'a: 'v,
    {
        let has_equal_lines = |old: N| {
            self.is_own(old) && whole_lines(old).is_some_and(|old| Some(old) == whole_lines(found))
        };
        (wanted.source().is_some() && wanted.source() == found.source())
            || (self.skips_equal_text && wanted.kept().is_some_and(has_equal_lines))
    }

    fn elements<'v, 'f, F: Origin<'f>>(
        &mut self,
        wanted: View<'v, 'a, N>,
        found: F,
    ) -> Result<(), Difference>
    where
        'a: 'v,
    {
        let mut found_elements = found.children();
        for element in wanted.children() {
            let other = found_elements.next().ok_or(OTHER_LENGTH)?;
            require(self.entry(element, other, false), OTHER_VALUE)?;
        }
        require(found_elements.next().is_none(), OTHER_LENGTH)
    }

    fn members<'v, 'f, F: Origin<'f>>(
        &mut self,
        wanted: View<'v, 'a, N>,
        found: F,
    ) -> Result<(), Difference>
    where
        'a: 'v,
    {
        let base = wanted.origin().map(N::target);
        let inherited = base.map(inherited_members).unwrap_or_default();
        let is_inherited = |node: &N| inherited.contains(&node.address());
        let members = wanted.children().map(|it| (it.key(), it));
        let others = found.children().filter_map(|it| Some((it.key()?, it)));
        let are_right = pair_members(members, others, |_, member, other| match (member, other) {
            (Some(member), Some(other)) => {
                // A key that overrides an inherited one does not take that one's comments.
                self.commented.extend(member.entry_origin().filter(is_inherited).map(N::address));
                self.entry(member, other, !other.is_written_in(found))
            }
            // What a `<<` brings is right if the `<<` is, which is compared below.
            (Some(member), None) => {
                found.hides_entries()
                    && member.is_as_it_was()
                    && member.origin().filter(is_inherited).is_some()
            }
            (None, other) => other.is_some_and(|other| !other.is_written_in(found)),
        });
        require(are_right && self.merge_keys(base, found), OTHER_KEYS)
    }

    /// Says whether each `<<` of `found` is the one that `base` had.
    fn merge_keys<'f>(&mut self, base: Option<N>, found: impl Origin<'f>) -> bool {
        if !found.hides_entries() {
            return true;
        }
        let mut old_merges = base.into_iter().flat_map(N::written).filter(|it| it.is_merged());
        found.written().filter(|it| it.is_merged()).all(|merge| {
            old_merges.next().is_some_and(|old| self.entry(View::old(old), merge, false))
        })
    }
}

fn require(is_right: bool, otherwise: Difference) -> Result<(), Difference> {
    if is_right { Ok(()) } else { Err(otherwise) }
}

/// Checks the comment that a step has set or removed.
fn check_new_comment<'a, 'f, N: Origin<'a>>(
    wanted: View<'_, 'a, N>,
    found: impl Origin<'f>,
) -> Result<(), Difference> {
    let is_right = match wanted.new_comment() {
        None => true,
        Some("") => found.comments().after.is_empty(),
        Some(comment) => {
            are_beside(&Comments { after: vec![comment], ..Comments::default() }, found)
        }
    };
    require(is_right, OTHER_COMMENT)
}

/// A value from a file of the same format must keep its tag. Plain data may get the old value's.
fn has_wanted_tag<'w, 'f>(wanted: impl NodeView<'w>, found: impl Origin<'f>) -> bool {
    let spelling = wanted.spelling().filter(|it| it.notation == found.notation());
    spelling.is_none_or(|it| it.nuance.tag == found.spelling().and_then(|it| it.nuance.tag))
}

fn is_same_scalar<'w, 'f>(wanted: impl NodeView<'w>, found: impl Origin<'f>) -> bool {
    let notation = found.notation();
    match (wanted.kind(), found.content()) {
        (Kind::Bool | Kind::Number, Content::String(text)) if notation.has_only_text => {
            text.as_bytes() == wanted.to_json().as_bytes()
        }
        _ if !notation.spelling_matters => same_value(wanted, found),
        _ => same_meaning(wanted, found) || is_same_time(wanted, found),
    }
}

/// A time that is spelled afresh gets the seconds that older readers need: `07:32` becomes `07:32:00`.
fn is_same_time<'w, 'f>(wanted: impl NodeView<'w>, found: impl Origin<'f>) -> bool {
    let (Content::String(short), Content::String(long)) = (wanted.content(), found.content())
    else {
        return false;
    };
    let (short, long) = (short.to_string_lossy(), long.to_string_lossy());
    let is_time =
        found.spelling().is_some_and(|it| it.notation.has_times && it.nuance.ambiguous.is_some());
    is_time
        && long.match_indices(":00").any(|(at, _)| short == [&long[..at], &long[at + 3..]].concat())
}

/// The lines of a container that shares them with nothing else, and whether they end the text.
fn whole_lines<'t>(node: impl Origin<'t>) -> Option<(&'t str, bool)> {
    if !node.kind().is_container() || !node.is_in_one_piece() {
        return None;
    }
    let (text, extent) = (node.text(), node.extent());
    let before = text[..extent.start].trim_end_matches(' ');
    if !before.is_empty() && !before.ends_with('\n') {
        return None;
    }
    let end = text[extent.end..].find('\n').map_or(text.len(), |len| extent.end + len);
    // The value of a block scalar at the end of the text depends on how the text ends.
    let is_last = text[end..].trim_ascii_start().is_empty();
    Some((&text[before.len()..if is_last { text.len() } else { end }], is_last))
}
