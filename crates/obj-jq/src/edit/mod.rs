//! Between a filter's values and an editor's draft.
//!
//! Most entries of a result know their origin. One that the filter built, as in `{a: .a}` or
//! `["x"]`, takes that of the entry which it stands for in the container that it replaces.

mod comments;
mod documents;
mod matching;
mod size;

use foldhash::HashSet;
use obj_edit::{Container, Entry, Origin, Value, View};
use obj_path::internal::{Growth, Size};
use obj_path::limits::MAX_DEPTH;
use obj_path::view::{Kind, NodeView};
use obj_support::stack;
use obj_text::{Editor, Item};
use obj_util::internal::same_meaning;

pub(crate) use self::documents::{edited_document, edited_documents, whole_document};
use self::matching::Child;
pub(crate) use self::size::check_printable;
use self::size::{too_deep, too_large};
use crate::value::{Array, Object, Slot, Text, Val};
use crate::{Error, ErrorKind};

/// The document as the steps so far have left it.
pub(crate) fn value_of<'a>(view: View<'_, 'a, Item<'a>>) -> Val<'a> {
    let slots = view.children().map(|child| {
        let slot = Slot::drafted(stack::level(|| value_of(child)), child);
        (Text::from(child.key().to_string_lossy().into_owned()), slot)
    });
    match (view.kept(), view.kind()) {
        (Some(item), _) => item.into(),
        (_, Kind::Object) => Object::new(view.origin(), slots.collect()).into(),
        (_, Kind::Array) => Array::new(view.origin(), slots.map(|it| it.1).collect()).into(),
        _ => Val::copy_of(view),
    }
}

/// Makes `value` the document of `editor`.
pub(crate) fn replace_root<'a>(editor: &mut Editor<'a>, value: &Val<'a>) -> Result<(), Error> {
    if value.notes().is_some_and(|notes| notes.comments.line.is_some()) {
        let cause = "a whole document has no line for a comment to end; use set_head_comment";
        return Err(Error::new(ErrorKind::Refused, cause));
    }
    let new = entry_of(value, Some(editor.original()), false)?;
    let root = &mut editor.draft_mut().root;
    (root.value, root.head_comment) = (new.value, new.head_comment.or(root.head_comment.take()));
    Ok(())
}

/// `value` with its origins, outside any document.
pub(crate) fn to_entry<'a>(value: &Val<'a>) -> Result<Entry<Item<'a>>, Error> {
    entry_of(value, None, false)
}

/// `value` as a document with all the comments that are its due: as an edit of `root`, or else
/// with the comments of each member whose value it has taken.
pub(crate) fn to_document<'a>(
    value: &Val<'a>,
    root: Option<Item<'a>>,
) -> Result<Entry<Item<'a>>, Error> {
    let mut entry = entry_of(value, root, root.is_none())?;
    entry.origin = root;
    Ok(entry)
}

/// `value` for a draft, in the place of the document `root`.
fn entry_of<'a>(
    value: &Val<'a>,
    root: Option<Item<'a>>,
    adopts_comments: bool,
) -> Result<Entry<Item<'a>>, Error> {
    let built_nodes = size::check(value, root)?;
    let mut drafter = Drafter {
        root,
        adopted: adopts_comments.then(HashSet::default),
        has_anchors: root.and_then(Item::as_tree_node).is_some_and(|it| it.tree().has_anchors()),
        enclosing: Vec::new(),
        is_inherited: false,
        used_elsewhere: HashSet::default(),
        distinct_nodes: built_nodes,
        growth: Growth::default(),
    };
    let mut entry = Entry::new(drafter.value(value, root)?);
    comments::give(&mut entry, value, root)?;
    entry.comment = None;
    Ok(entry)
}

struct Drafter<'a> {
    /// The document that is edited.
    root: Option<Item<'a>>,
    /// The addresses of the members whose comments new members have taken, if they may take any.
    adopted: Option<HashSet<usize>>,
    has_anchors: bool,
    /// The origin of each entry around the value that is being drafted.
    enclosing: Vec<Option<Item<'a>>>,
    /// Whether that value is inside an alias or inside a member that a `<<` brings.
    is_inherited: bool,
    /// The addresses of the containers of files that stand in a new place.
    used_elsewhere: HashSet<usize>,
    /// The size of the result so far, with each part counted once.
    distinct_nodes: usize,
    /// The size of the further uses of those containers.
    growth: Growth,
}

impl<'a> Drafter<'a> {
    /// In a file of another format, JSON is only data, which takes the spelling of what it replaces.
    fn counts(&self, origin: &Item<'_>) -> bool {
        origin.notation().spelling_matters
            || self.root.is_none_or(|it| !it.notation().spelling_matters)
    }

    /// `new` in the place of `old`.
    fn value(&mut self, new: &Val<'a>, old: Option<Item<'a>>) -> Result<Value<Item<'a>>, Error> {
        match (new.item().filter(|it| self.counts(it)), old) {
            (Some(item), Some(old)) if keeps_old_text(item, old) => Ok(Value::Kept(old)),
            (Some(item), _) => self.charge(item).map(|()| Value::Kept(item)),
            _ if !new.kind().is_container() => Ok(scalar(new, old)),
            _ if self.enclosing.len() >= MAX_DEPTH => Err(too_deep()),
            // An alias has no entries of its own to edit.
            (_, Some(old)) if old.is_alias() && !new.is_from(old) => {
                let entry = Entry::new(self.value(new, None)?);
                Ok(if same_meaning(entry.view(), old) { Value::Kept(old) } else { entry.value })
            }
            _ => stack::level(|| self.container(new, old)),
        }
    }

    /// Holds a value of a file that stands in a new place to the limits on depth and growth.
    fn charge(&mut self, item: Item<'a>) -> Result<(), Error> {
        if !item.kind().is_container() {
            return Ok(());
        }
        let size = Size::of(item);
        if self.enclosing.len() + size.depth > MAX_DEPTH {
            return Err(too_deep());
        }
        if self.used_elsewhere.insert(item.address()) {
            self.distinct_nodes += size.nodes;
            return Ok(());
        }
        let input = || self.distinct_nodes + self.root.map_or(0, |root| Size::of(root).nodes);
        self.growth.charge(size.nodes, input).map_err(too_large)
    }

    fn container(
        &mut self,
        new: &Val<'a>,
        old: Option<Item<'a>>,
    ) -> Result<Value<Item<'a>>, Error> {
        let mut children = self.children_of(new);
        let base = self.base_of(new, old, &children);
        let former: Vec<_> = base.iter().flat_map(|it| it.children()).collect();
        if former.iter().any(|it| it.key().is_some_and(|key| key.as_str().is_none())) {
            let cause = "a key holds half a surrogate pair, which a filter cannot carry";
            return Err(Error::new(ErrorKind::Refused, cause));
        }
        let is_built_afresh = base.is_some_and(|base| !new.is_from(base))
            && children.iter().all(|child| child.origin.is_none());
        match new.kind() {
            Kind::Object => matching::match_members(&mut children, &former),
            _ => self.match_elements(&mut children, &former),
        }
        let may_inherit =
            base.filter(|it| self.has_anchors && (it.is_alias() || it.hides_entries()));
        let inherited =
            may_inherit.map(|base| former.iter().filter(move |it| !it.is_written_in(base)));
        let inherited: HashSet<_> =
            inherited.into_iter().flatten().map(|it| it.address()).collect();
        let entries = children.iter().map(|child| {
            self.entry(child, child.origin.is_some_and(|it| inherited.contains(&it.address())))
        });
        let entries = entries.collect::<Result<_, _>>()?;
        let mut value = assemble(new.kind(), base, former, entries);
        if let Value::Open(container) = &mut value {
            container.is_complete = is_built_afresh;
        }
        Ok(value)
    }

    fn entry(
        &mut self,
        child: &Child<'_, 'a>,
        is_inherited: bool,
    ) -> Result<Entry<Item<'a>>, Error> {
        let Child { key, slot, origin } = *child;
        let was_inherited = self.is_inherited;
        self.is_inherited |= is_inherited;
        self.enclosing.push(origin);
        let mut entry = slot.earlier_entry().cloned().unwrap_or_else(|| Entry::new(Value::Removed));
        entry.value = self.value(&slot.value, origin)?;
        entry.origin = origin.or_else(|| key.and_then(|_| self.adopt(&slot.value)));
        if self.is_inherited && slot.value.notes().is_some_and(|it| !it.comments.is_empty()) {
            let cause = "an entry that an alias or a `<<` brings has no line for a comment";
            return Err(Error::new(ErrorKind::Refused, cause));
        }
        comments::give(&mut entry, &slot.value, self.root)?;
        key.inspect(|&key| entry.rename(&key.into()));
        // Only an anchor can make a value differ from what the filter gave.
        if self.has_anchors {
            self.mark_assignment(&mut entry, slot);
        }
        self.enclosing.pop();
        self.is_inherited = was_inherited;
        Ok(entry)
    }

    /// The member that `value` is from, if a new member may take its comments.
    fn adopt(&mut self, value: &Val<'a>) -> Option<Item<'a>> {
        let adopted = self.adopted.as_mut()?;
        value.origin().filter(|it| it.key().is_some() && adopted.insert(it.address()))
    }

    /// Marks what the filter has assigned or copied, so that it does not follow a change to an anchor.
    fn mark_assignment(&self, entry: &mut Entry<Item<'a>>, slot: &Slot<'a>) {
        let Some(old) = entry.origin.filter(|&old| entry.view().continues(old)) else {
            (entry.is_assigned, entry.is_copy) = (true, entry.view().kind().is_container());
            return;
        };
        let is_assigned = slot.is_asked || !slot.value.is_from(old);
        entry.is_assigned = is_assigned && (old.is_alias() || self.is_inherited);
        let is_other_value = slot.value.item().is_some_and(|item| !item.is(old));
        let is_renamed_by_assignment = slot.is_asked && slot.entry_origin().is_none();
        entry.is_copy |= old.kind().is_container() && (is_other_value || is_renamed_by_assignment);
    }
}

/// Whether `old` can keep its text if it gets the value `item`. An equal scalar from elsewhere in the
/// document changes no text either, but the draft must know it to let its comments follow.
fn keeps_old_text<'a>(item: Item<'a>, old: Item<'a>) -> bool {
    let may_move = || {
        old.notation().spelling_matters && !old.kind().is_container() && item.shares_text_with(old)
    };
    item.is(old) || (!may_move() && same_meaning(item, old))
}

/// The container of `entries`. If the `former` children of `base` are all in their places, it holds
/// only those that differ, so that what a filter leaves equal costs nothing later.
fn assemble<'a>(
    kind: Kind,
    base: Option<Item<'a>>,
    former: Vec<Item<'a>>,
    mut entries: Vec<Entry<Item<'a>>>,
) -> Value<Item<'a>> {
    let is_in_place = |(entry, old): (&Entry<Item<'a>>, &Item<'a>)| {
        entry.origin.is_some_and(|it| it.is(*old)) && entry.new_key().is_none()
    };
    let keeps_order = entries.len() >= former.len() && entries.iter().zip(&former).all(is_in_place);
    let Some(base) = base.filter(|_| keeps_order) else {
        return Container::listing(kind, base, entries).into();
    };
    let appended = entries.split_off(former.len());
    let changed = entries.into_iter().zip(former).filter(|(entry, old)| !entry.is_unchanged(*old));
    Value::changing(base, changed.map(|(entry, old)| (old.address(), entry)).collect(), appended)
}

fn scalar<'a>(new: &Val<'a>, old: Option<Item<'a>>) -> Value<Item<'a>> {
    let Some(old) = old.filter(|old| old.kind() == new.kind()) else {
        return Value::New(new.to_json().into());
    };
    let was = Val::from(old);
    if was == *new && new.digits().is_none_or(|digits| Some(digits) == was.digits()) {
        return Value::Kept(old);
    }
    // A format may tell floats from integers, and jq does not.
    let (mut json, is_float) = (new.to_json(), |json: &str| json.contains(['.', 'e', 'E']));
    if old.notation().tells_floats_from_integers
        && was.digits().is_some_and(is_float)
        && !is_float(&json)
        && json != "null"
    {
        json.push_str(".0");
    }
    Value::New(json.into())
}
