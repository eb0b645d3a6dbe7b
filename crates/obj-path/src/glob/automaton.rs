use super::GlobState;
use super::expand::{Subject, expand};
use super::wildcard::{self, Token};
use crate::limits::MAX_DEPTH;
use crate::segment::{needs_pointer_escape, push_pointer_escaped};
use crate::{Error, Key, Path};

/// A pattern over whole pointers, which a walker steps key by key to skip what cannot match.
///
/// **Separate the levels with `/`.** A dot is part of a key, so `db.password` matches nothing in
/// `{"db": {"password": "x"}}`, and gives no error. Write `db/password`.
///
/// | write | to match |
/// |---|---|
/// | `*`, `?` | any characters, or any one, within a segment |
/// | `[a-c]`, `[!a]` | one character in, or not in, the class |
/// | `**` as a whole segment | zero or more levels; at the end, one or more |
/// | `{a,b/c}`, `{1..3}` | each choice; braces nest, and `{a}` is plain text |
/// | `!` in front | everything else |
/// | `\*` | the character itself |
///
/// The leading `/` is optional. Keys are matched as a pointer spells them: `a~1b` for `a/b`.
///
/// ```
/// use obj_path::{Glob, Key, path};
///
/// let glob = Glob::new("/users/*/{email,phone}")?;
/// assert!(glob.matches(&path!["users", 3, "email"]));
/// assert!(!Glob::new("users.*.email")?.matches(&path!["users", 3, "email"]));
///
/// let in_logs = glob.step(&glob.start(), Key::Name("logs"));
/// assert!(!glob.can_match_below(&in_logs));
/// # Ok::<(), obj_path::Error>(())
/// ```
#[derive(Clone)]
pub struct Glob {
    text: Box<str>,
    negated: bool,
    last_key: Option<Box<str>>,
    /// A trie of the choices' segments; the root is first.
    nodes: Vec<Node>,
    accepting: GlobState,
    /// Nodes from which some longer path matches.
    unfinished: GlobState,
    /// Nodes from which every longer path matches.
    all_below: GlobState,
    shortcuts: Shortcuts,
}

/// Bit masks over the first 64 nodes, which settle most steps without a look at any node.
#[derive(Clone, Default)]
struct Shortcuts {
    globstars: u64,
    /// By the length of a name, modulo 32: the nodes with an edge that it might take.
    open_to_name: [u64; 32],
    /// The nodes with an edge that an index might take.
    open_to_index: u64,
}

impl Shortcuts {
    fn new(nodes: &[Node]) -> Self {
        let mut masks = Shortcuts::default();
        for (node, bit) in nodes.iter().zip((0..u64::BITS).map(|id| 1 << id)) {
            if node.is_globstar {
                masks.globstars |= bit;
            }
            if !node.wildcards.is_empty() {
                masks.open_to_name.iter_mut().for_each(|mask| *mask |= bit);
                masks.open_to_index |= bit;
            }
            for (key, _) in &node.literals {
                masks.open_to_name[key.len() % 32] |= bit;
                if key.starts_with(|c: char| c.is_ascii_digit()) {
                    masks.open_to_index |= bit;
                }
            }
        }
        masks
    }
}

#[derive(Clone, Default)]
struct Node {
    /// Unescaped and sorted.
    literals: Vec<(Box<str>, usize)>,
    wildcards: Vec<(Box<[Token]>, usize)>,
    /// The node of a following `**`, which is entered together with this one.
    globstar: Option<usize>,
    is_globstar: bool,
}

const GLOBSTAR: &[Token] = &[Token::Star, Token::Star];

/// Up to this many literals, comparing each beats a binary search.
const SCAN_LIMIT: usize = 8;

impl Glob {
    /// Compiles a glob.
    ///
    /// # Errors
    /// If it is malformed, uses an extglob such as `@(a|b)`, or is past the [`limits`](crate::limits).
    pub fn new(text: &str) -> Result<Self, Error> {
        if text.is_empty() {
            return Err(Error::in_glob(text, 0, "it is empty; `**` matches everything"));
        }
        let expansion = expand(text, Subject::Pointer)?;
        let mut glob = Glob {
            text: text.into(),
            negated: expansion.negated,
            last_key: shared_last_key(&expansion.choices).filter(|_| !expansion.negated),
            nodes: vec![Node::default()],
            accepting: GlobState::default(),
            unfinished: GlobState::default(),
            all_below: GlobState::default(),
            shortcuts: Shortcuts::default(),
        };
        expansion.choices.iter().try_for_each(|choice| glob.add_choice(choice))?;
        glob.shortcuts = Shortcuts::new(&glob.nodes);
        Ok(glob)
    }

    fn add_choice(&mut self, choice: &[Token]) -> Result<(), Error> {
        let choice = choice.strip_prefix(&[Token::Separator]).unwrap_or(choice);
        let mut segments: Vec<_> = choice.split(|token| *token == Token::Separator).collect();
        if segments.len() > MAX_DEPTH {
            return Err(Error::limit("glob", MAX_DEPTH, "segments"));
        }
        segments.dedup_by(|a, b| *a == GLOBSTAR && *b == GLOBSTAR);
        // A final `**` needs one level at least, so it is `*/**`.
        let is_open_ended = segments.last() == Some(&GLOBSTAR);
        let last = segments.len() - 1;
        if is_open_ended {
            segments.insert(last, &[Token::Star]);
        }
        let mut node = 0;
        for (position, segment) in segments.into_iter().enumerate() {
            self.unfinished.insert(node);
            if is_open_ended && position >= last {
                self.all_below.insert(node);
            }
            node = self.add_edge(node, segment);
        }
        self.accepting.insert(node);
        if is_open_ended {
            self.unfinished.insert(node);
            self.all_below.insert(node);
        }
        Ok(())
    }

    fn add_edge(&mut self, from: usize, segment: &[Token]) -> usize {
        let fresh = self.nodes.len();
        let node = &mut self.nodes[from];
        let target = if segment == GLOBSTAR {
            *node.globstar.get_or_insert(fresh)
        } else if let Some(key) = wildcard::literal(segment).and_then(|token| unescape(&token)) {
            let place = node
                .literals
                .binary_search_by(|(known, _)| known.cmp(&key))
                .unwrap_or_else(|place| {
                    node.literals.insert(place, (key, fresh));
                    place
                });
            node.literals[place].1
        } else if let Some((_, known)) =
            node.wildcards.iter().find(|(known, _)| **known == *segment)
        {
            *known
        } else {
            node.wildcards.push((segment.into(), fresh));
            fresh
        };
        if target == fresh {
            self.nodes.push(Node { is_globstar: segment == GLOBSTAR, ..Node::default() });
        }
        target
    }

    /// The text that this was compiled from.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The key that every match ends with, if there is one: `id` for `**/id`. A walker over text can
    /// search for it, and skip whatever lacks it.
    pub fn last_key(&self) -> Option<&str> {
        self.last_key.as_deref()
    }

    /// Whether the whole of `path` matches.
    pub fn matches(&self, path: &Path) -> bool {
        let step = |state, segment: crate::Segment<'_>| {
            segment.with_str(|key| self.step_text(&state, key))
        };
        self.is_match(&path.segments().fold(self.start(), step))
    }

    /// The state at the root.
    pub fn start(&self) -> GlobState {
        let mut state = GlobState::default();
        self.enter(0, &mut state);
        state
    }

    /// The state one level below `state`, under `key`.
    #[inline]
    pub fn step(&self, state: &GlobState, key: Key<'_>) -> GlobState {
        let open = match key {
            Key::Name(name) => self.shortcuts.open_to_name[name.len() % 32],
            Key::Index(_) => self.shortcuts.open_to_index,
        };
        if state.low & open == 0 && state.high.is_none() {
            return GlobState { low: state.low & self.shortcuts.globstars, high: None };
        }
        self.step_along_edges(state, key)
    }

    #[inline(never)]
    fn step_along_edges(&self, state: &GlobState, key: Key<'_>) -> GlobState {
        key.with_str(|key| self.step_text(state, key))
    }

    /// Whether the path that led to `state` matches.
    #[inline]
    pub fn is_match(&self, state: &GlobState) -> bool {
        state.intersects(&self.accepting) != self.negated
    }

    /// Whether anything below `state` may match. If not, a walker can skip the subtree.
    #[inline]
    pub fn can_match_below(&self, state: &GlobState) -> bool {
        if self.negated {
            !state.intersects(&self.all_below)
        } else {
            state.intersects(&self.unfinished)
        }
    }

    /// The only key below `state` that can lead to a match, if there is just one: a walker can
    /// look it up instead of trying each.
    #[inline]
    pub fn only_key(&self, state: &GlobState) -> Option<&str> {
        if state.low & self.shortcuts.globstars != 0 {
            return None;
        }
        let node = self.nodes.get(state.single()?)?;
        match &node.literals[..] {
            [(key, _)] if !self.negated && !node.is_globstar && node.wildcards.is_empty() => {
                Some(key)
            }
            _ => None,
        }
    }

    #[inline]
    fn enter(&self, node: usize, state: &mut GlobState) {
        state.insert(node);
        if let Some(globstar) = self.nodes[node].globstar {
            state.insert(globstar);
        }
    }

    #[inline]
    fn step_text(&self, state: &GlobState, key: &str) -> GlobState {
        let mut next = GlobState::default();
        state.for_each(|id| {
            let Some(node) = self.nodes.get(id) else { return };
            if node.is_globstar {
                next.insert(id);
            }
            if let Some(target) = node.literal_target(key) {
                self.enter(target, &mut next);
            }
            for (tokens, target) in &node.wildcards {
                if matches!(**tokens, [Token::Star]) || matches_escaped(tokens, key) {
                    self.enter(*target, &mut next);
                }
            }
        });
        next
    }
}

impl Node {
    #[inline]
    fn literal_target(&self, key: &str) -> Option<usize> {
        let place = if self.literals.len() <= SCAN_LIMIT {
            self.literals.iter().position(|(known, _)| **known == *key)
        } else {
            self.literals.binary_search_by(|(known, _)| (**known).cmp(key)).ok()
        };
        place.map(|place| self.literals[place].1)
    }
}

fn matches_escaped(tokens: &[Token], key: &str) -> bool {
    if !needs_pointer_escape(key) {
        return wildcard::matches(tokens, key);
    }
    let mut escaped = String::new();
    push_pointer_escaped(key, &mut escaped);
    wildcard::matches(tokens, &escaped)
}

fn shared_last_key(choices: &[Vec<Token>]) -> Option<Box<str>> {
    let mut last_segments = choices
        .iter()
        .filter_map(|choice| choice.rsplit(|token| *token == Token::Separator).next());
    let first = last_segments.next()?;
    unescape(&wildcard::literal(first)?).filter(|_| last_segments.all(|other| other == first))
}

/// The key that a pointer spells as `token`, if any does.
fn unescape(token: &str) -> Option<Box<str>> {
    let is_valid = token.split('~').skip(1).all(|rest| rest.starts_with(['0', '1']));
    is_valid.then(|| token.replace("~1", "/").replace("~0", "~").into())
}

crate::pattern_traits!(Glob, new, text);
