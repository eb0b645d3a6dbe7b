//! Comparing the text of an edit, read back, with its draft: data, spelling, tags and comments.

use foldhash::{HashMap, HashSet};
use obj_path::view::{Content, Kind, NodeView};
use obj_support::stack;
use obj_util::internal::{pair_members, same_meaning};
use obj_util::same_value;

use crate::{Comments, Origin, View};

#[derive(Debug)]
pub enum Mismatch<N> {
    /// The value with this address in the draft reads back as another.
    Value(usize),
    /// This entry is still there, and a comment of it is not.
    Comment(N),
}

/// `old` is the root of the text that was edited, and `found` that of the new text.
pub fn check<'v, 'a: 'v, 'f, N: Origin<'a>, F: Origin<'f>>(
    old: N,
    wanted: View<'v, 'a, N>,
    found: F,
    has_anchors: bool,
) -> Result<(), Mismatch<N>> {
    let compare = |skips_same_text| {
        let (origins, commented, bare) = Default::default();
        let mut check =
            Check { old, origins, has_anchors, skips_same_text, commented, bare, wrong: None };
        if !check.entry(wanted, found, false) {
            return Err(Mismatch::Value(check.wrong.unwrap_or(wanted.address())));
        }
        let lost = check.bare.into_iter().find(|entry| !check.commented.contains(&entry.address()));
        lost.map_or(Ok(()), |entry| Err(Mismatch::Comment(entry)))
    };
    match compare(!has_anchors && old.notation().spelling_matters) {
        // A copy may lack the comments that its original, in the skipped text, still has.
        Err(Mismatch::Comment(_)) => compare(false),
        outcome => outcome,
    }
}

/// Whether `actual` has all that steps have asked of `wanted`. The rest may follow an anchor.
pub fn satisfies<'v, 'a: 'v, 't, N: Origin<'a>>(
    wanted: View<'v, 'a, N>,
    actual: impl NodeView<'t>,
) -> bool {
    let is_old = |view: View<'v, 'a, N>| view.entry_origin().is_some_and(|old| view.continues(old));
    if wanted.entry().is_some_and(|entry| entry.is_assigned) || !is_old(wanted) {
        return same_meaning(wanted, actual);
    }
    let Some(base) = wanted.container().and(wanted.origin()) else { return true };
    stack::level(|| match (wanted.content(), actual.content()) {
        (Content::Object(members), Content::Object(actual)) => {
            let old: HashMap<_, _> = base.children().map(|it| (it.key(), it.address())).collect();
            pair_members(members, actual, |key, wanted, actual| {
                let was = old.get(&Some(key)).copied();
                let is_in_place = |it: View<'v, 'a, N>| it.entry_origin().map(N::address) == was;
                match (wanted, actual) {
                    (Some(wanted), Some(actual)) if is_in_place(wanted) => {
                        satisfies(wanted, actual)
                    }
                    (Some(wanted), Some(actual)) => same_meaning(wanted, actual),
                    (Some(wanted), None) => is_in_place(wanted) && wanted.is_as_it_was(),
                    (None, _) => was.is_none(),
                }
            })
        }
        (Content::Array(elements), Content::Array(others)) => {
            let origins = elements.clone().map(|it| it.entry_origin().map(N::address));
            match origins.eq(base.children().map(|old| Some(old.address()))) {
                true if wanted.len() == actual.len() => {
                    elements.zip(others).all(|it| satisfies(it.0, it.1))
                }
                _ => wanted.is_untouched() || same_meaning(wanted, actual),
            }
        }
        _ => wanted.is_untouched(),
    })
}

struct Check<N> {
    old: N,
    /// For each node of the new text, by its address, those of its entry's and its value's origins.
    origins: HashMap<usize, [Option<usize>; 2]>,
    has_anchors: bool,
    skips_same_text: bool,
    /// The entries whose comments were found, and those that stand somewhere without them, as a copy may.
    commented: HashSet<usize>,
    bare: Vec<N>,
    wrong: Option<usize>,
}

impl<'a, N: Origin<'a>> Check<N> {
    /// With `is_borrowed`, `found` is written elsewhere, and a `<<` brings it.
    fn entry<'v, 'f, F: Origin<'f>>(
        &mut self,
        wanted: View<'v, 'a, N>,
        found: F,
        is_borrowed: bool,
    ) -> bool
    where
        'a: 'v,
    {
        if self.has_anchors && !is_borrowed {
            let origins = [wanted.entry_origin(), wanted.origin()].map(|it| it.map(N::address));
            self.origins.insert(found.address(), origins);
        }
        let comment = wanted.entry().and_then(|entry| entry.comment.as_deref());
        if let Some(old) =
            wanted.entry_origin().filter(|it| it.shares_text_with(self.old) && !is_borrowed)
        {
            let mut comments = old.comments();
            comments.after.retain(|_| comment.is_none());
            match stand_beside(&comments, found) {
                None => {}
                Some(true) => _ = self.commented.insert(old.address()),
                Some(false) => self.bare.push(old),
            }
        }
        let lacks = |comment| {
            stand_beside(&Comments { after: vec![comment], ..Comments::default() }, found)
                == Some(false)
        };
        // Only these follow a change to their anchor.
        let is_own_alias = |origin: &N| origin.is_alias() && origin.shares_text_with(self.old);
        let is_right = match wanted.origin().filter(is_own_alias) {
            _ if comment.is_some_and(lacks) => false,
            Some(alias) if found.is_alias() && self.came_from(found.target(), alias.target()) => {
                satisfies(wanted, found) || wanted.is_untouched()
            }
            _ if is_borrowed => satisfies(wanted, found),
            _ if found.is_alias() => same_meaning(wanted, found),
            _ => self.value(wanted, found),
        };
        if !is_right {
            self.wrong.get_or_insert(wanted.address());
        }
        is_right
    }

    fn came_from<'f>(&self, found: impl Origin<'f>, origin: N) -> bool {
        self.origins.get(&found.address()).is_some_and(|all| all.contains(&Some(origin.address())))
    }

    fn value<'v, 'f, F: Origin<'f>>(&mut self, wanted: View<'v, 'a, N>, found: F) -> bool
    where
        'a: 'v,
    {
        let is_same = |old: N| old.shares_text_with(self.old) && has_same_lines(old, found);
        if (wanted.source().is_some() && wanted.source() == found.source())
            || (self.skips_same_text && wanted.kept().is_some_and(is_same))
        {
            return true;
        }
        let tag =
            |spelling: obj_path::internal::Spelling<'_>| spelling.nuance.tag.map(str::to_owned);
        let has_tag = match wanted.spelling().filter(|it| it.notation == found.notation()) {
            Some(spelling) => tag(spelling) == found.spelling().and_then(tag),
            None => true,
        };
        match (wanted.kind(), found.kind()) {
            _ if !has_tag => false,
            (Kind::Array, Kind::Array) => stack::level(|| {
                let mut elements = found.children();
                wanted
                    .children()
                    .all(|it| elements.next().is_some_and(|found| self.entry(it, found, false)))
                    && elements.next().is_none()
            }),
            (Kind::Object, Kind::Object) => stack::level(|| self.members(wanted, found)),
            (Kind::Bool | Kind::Number, _) if found.notation().has_only_text => {
                matches!(found.content(), Content::String(text) if text.as_bytes() == wanted.to_json().as_bytes())
            }
            _ if !found.notation().spelling_matters => same_value(wanted, found),
            _ => same_meaning(wanted, found) || is_same_time(wanted, found),
        }
    }

    fn members<'v, 'f, F: Origin<'f>>(&mut self, wanted: View<'v, 'a, N>, found: F) -> bool
    where
        'a: 'v,
    {
        let base = wanted.origin().map(N::target).filter(|_| found.hides_entries());
        let inherited = base.map(|base| base.children().filter(move |it| !it.is_written_in(base)));
        let inherited: HashSet<_> = inherited.into_iter().flatten().map(N::address).collect();
        let is_inherited = |member: View<'v, 'a, N>| {
            member.is_as_it_was()
                && member.origin().is_some_and(|it| inherited.contains(&it.address()))
        };
        let members = wanted.children().map(|it| (it.key(), it));
        let others = found.children().filter_map(|it| Some((it.key()?, it)));
        let are_right = pair_members(members, others, |_, member, other| match (member, other) {
            (Some(member), Some(other)) => {
                // A key that overrides an inherited one does not take that one's comments.
                let overridden =
                    member.entry_origin().map(N::address).filter(|it| inherited.contains(it));
                self.commented.extend(overridden.filter(|_| other.is_written_in(found)));
                self.entry(member, other, !other.is_written_in(found))
            }
            (Some(member), None) => is_inherited(member),
            (None, other) => other.is_some_and(|other| !other.is_written_in(found)),
        });
        // What a `<<` brings is right if the `<<` is.
        let mut merges = base.into_iter().flat_map(N::written).filter(|it| it.is_merged());
        let mut found_merges = found.hides_entries().then(|| found.written()).into_iter().flatten();
        are_right
            && found_merges.by_ref().filter(|it| it.is_merged()).all(|found| {
                merges.next().is_some_and(|old| self.entry(View::old(old), found, false))
            })
    }
}

/// Whether two containers stand on equal lines, at the same place.
fn has_same_lines<'o, 'f>(old: impl Origin<'o>, found: impl Origin<'f>) -> bool {
    fn lines<'t>(node: impl Origin<'t>) -> Option<(&'t str, bool)> {
        let (text, extent) = (node.text(), node.extent());
        let before = text[..extent.start].trim_end_matches(' ');
        let is_whole = node.kind().is_container()
            && (before.is_empty() || before.ends_with('\n'))
            && node.is_in_one_piece();
        is_whole.then(|| {
            let end = text[extent.end..].find('\n').map_or(text.len(), |len| extent.end + len);
            // A block scalar at the end of the text depends on how that ends.
            let is_last = text[end..].trim_ascii_start().is_empty();
            (&text[before.len()..if is_last { text.len() } else { end }], is_last)
        })
    }
    lines(old).is_some_and(|old| Some(old) == lines(found))
}

/// Whether the comments that end a line are on the first or last line of `found`, or right above it.
/// `None` if there are none.
fn stand_beside<'f>(comments: &Comments<'_>, found: impl Origin<'f>) -> Option<bool> {
    let ends_line = |comment: &&&str| !comment.starts_with("/*");
    comments.above.iter().chain(&comments.after).find(ends_line)?;
    let (text, extent) = (found.text(), found.extent());
    let lines_up_from = |at: usize| {
        let end = text[at..].find(['\n', '\r']).map_or(text.len(), |len| at + len);
        text[..end].rsplit(['\n', '\r']).filter(|line| !line.is_empty())
    };
    let height = comments.above.iter().map(|it| it.lines().count()).sum::<usize>();
    let is_near = |&(nth, line): &(usize, &str)| {
        nth <= height || line.trim_start_matches([' ', '\t', '-']).starts_with('#')
    };
    let head = || lines_up_from(extent.start).enumerate().take_while(is_near).map(|it| it.1);
    let (mut above, last) = (head(), || lines_up_from(extent.end).next());
    let is_above = |comment: &&str| above.any(|line| line.contains(comment));
    let is_after =
        |comment: &&str| last().into_iter().chain(head()).any(|line| line.contains(comment));
    let is_beside = comments.above.iter().rev().filter(ends_line).all(is_above)
        && comments.after.iter().filter(ends_line).all(is_after);
    // Those of an entry in the middle of a line stand above what holds it.
    let is_further_up = || {
        let before = &text[..extent.start];
        let mut all = comments.above.iter().chain(&comments.after).filter(ends_line);
        before.trim_end_matches(' ').ends_with([',', '[', '{'])
            && all.all(|it| before.rfind(it).is_some())
    };
    // A block comment of several lines may stand between.
    let is_own = || {
        let own = found.comments();
        own.above.ends_with(&comments.above) && own.after.ends_with(&comments.after)
    };
    Some(is_beside || is_further_up() || is_own())
}

/// A TOML time that is spelled afresh gets the seconds that older readers need.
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
