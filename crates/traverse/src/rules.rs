//! What the options of a [`Walk`] mean. Reading and editing both decide by these.

use obj_path::Key;
use serde_json::Value;

use crate::Walk;
use crate::children::{Child, Children, find_child};
use crate::patterns::GlobState;

/// The way on below an entry.
pub(crate) struct Descent<'v> {
    /// The container that `read_next` chose, if the children are not the entry's own.
    pub(crate) detour: Option<Child<'v>>,
    pub(crate) children: Children<'v>,
}

impl Walk<'_> {
    /// Whether any option is set besides `nested` and `glob`, which have faster loops.
    pub(crate) fn is_elaborate(&self) -> bool {
        self.contents_first
            || self.discards > 0
            || self.min_depth > 1
            || self.depth_limit() < usize::MAX
            || self.follow.is_some()
            || self.regex.is_some()
            || self.yield_on.is_some()
            || self.yield_on_pointer.is_some()
            || self.traverse_on.is_some()
            || self.read_entry.is_some()
            || self.read_next.is_some()
    }

    #[inline]
    pub(crate) fn depth_limit(&self) -> usize {
        self.max_depth.unwrap_or(usize::MAX).min(if self.shallow { 1 } else { usize::MAX })
    }

    #[inline]
    pub(crate) fn yields_containers(&self) -> bool {
        self.nested || self.follow.is_some()
    }

    /// How many waiting entries each entry that is taken discards.
    #[inline]
    pub(crate) fn discards(&self) -> usize {
        if self.follow.is_some() { 0 } else { self.discards }
    }

    /// The children to visit of a container whose path has `depth` segments, if there are any.
    #[inline(always)]
    pub(crate) fn children<'v>(&self, container: &'v Value, depth: usize) -> Option<Children<'v>> {
        if depth >= self.depth_limit() || !is_container(container) {
            None
        } else if let Some(key) = &self.follow {
            find_child(container, key.last()?).map(|child| Children::One(Some(child)))
        } else if let Some(read) = &self.read_entry {
            let listed = read(container);
            (!listed.is_empty()).then(|| Children::Listed(Box::new(listed.into_iter())))
        } else {
            Children::of(container)
        }
    }

    /// Where the walk goes below an entry; `None` for a leaf.
    #[inline(always)]
    pub(crate) fn descent<'v>(&self, entry: Child<'v>, depth: usize) -> Option<Descent<'v>> {
        if !is_container(entry.1) || depth >= self.depth_limit() {
            return None;
        }
        let detour = match &self.read_next {
            Some(read) if self.follow.is_none() => Some(read(entry.0, entry.1)?),
            _ => None,
        };
        let (key, container) = detour.unwrap_or(entry);
        if !is_container(container) || self.traverse_on.as_ref().is_some_and(|t| !t(key, container))
        {
            return None;
        }
        let children = self.children(container, depth + usize::from(detour.is_some()))?;
        Some(Descent { detour, children })
    }

    /// Whether an entry passes the filters. Its pointer is asked for only if one needs it.
    #[inline(always)]
    pub(crate) fn accepts<'p>(
        &self,
        (key, value): Child<'_>,
        depth: usize,
        state: &GlobState,
        pointer: impl FnOnce() -> &'p str,
    ) -> bool {
        let passes_cheap_tests = depth >= self.min_depth
            && self.glob.as_ref().is_none_or(|glob| glob.is_match(state))
            && self.yield_on.as_ref().is_none_or(|test| test(key, value));
        if !passes_cheap_tests || (self.regex.is_none() && self.yield_on_pointer.is_none()) {
            return passes_cheap_tests;
        }
        let pointer = pointer();
        self.regex.as_ref().is_none_or(|regex| regex.is_match(pointer))
            && self.yield_on_pointer.as_ref().is_none_or(|test| test(pointer, value))
    }

    pub(crate) fn glob_start(&self) -> GlobState {
        self.glob.as_ref().map(|glob| glob.start()).unwrap_or_default()
    }

    #[inline]
    pub(crate) fn glob_step(&self, state: &GlobState, key: Key<'_>) -> GlobState {
        self.glob.as_ref().map(|glob| glob.step(state, key)).unwrap_or_default()
    }

    /// Whether leaving out everything below `state` changes nothing. With a step it would: what is
    /// taken down there decides what is discarded further on.
    #[inline]
    pub(crate) fn can_prune(&self, state: &GlobState) -> bool {
        self.discards() == 0 && self.glob.as_ref().is_some_and(|glob| !glob.can_match_below(state))
    }

    /// Cuts the children of `container` down to the one that the glob names, if it names just one.
    #[inline(always)]
    pub(crate) fn narrow<'v>(
        &self,
        children: Children<'v>,
        container: &'v Value,
        state: &GlobState,
    ) -> Children<'v> {
        if self.discards() == 0
            && matches!(children, Children::Members(_) | Children::Elements(_))
            && let Some(key) = self.glob.as_ref().and_then(|glob| glob.only_key(state))
        {
            return Children::One(find_child(container, obj_path::Segment::Key(key)));
        }
        children
    }
}

#[inline]
pub(crate) fn is_container(value: &Value) -> bool {
    matches!(value, Value::Object(_) | Value::Array(_))
}
