//! The one reader of set objects. It runs inside a transaction, so it just stops at an error.

mod apply;
mod fields;
mod fresh;
mod layering;
mod listing;
mod lists;
mod members;
mod properties;
mod references;
mod types;
mod values;

use obj_path::Key;
use obj_path::limits::MAX_DEPTH;
use obj_path::view::Kind;

pub(crate) use self::layering::Layering;
pub use self::layering::{Giver, Layers, Mark};
use crate::content::{Content, is_raw};
use crate::input::{Form, Input, Words};
use crate::settings::{self, LIST};
use crate::syntax::Word;
use crate::{Context, Error, ErrorKind, NodeId, NodeMut, Result, Store, Stored, Syntax};
use obj_support::stack;

/// What a set hands on to nested sets and to closures.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scope {
    pub(crate) stamp: Option<u64>,
    pub(crate) in_template: bool,
}

pub(crate) struct Writer<'s> {
    pub(crate) store: &'s mut Store,
    scope: Scope,
    /// Nodes that got a bare reference, whose target is created at the end if it is missing.
    links: Vec<NodeId>,
    /// The write fills a new root that inherits nothing, and no setting has changed that.
    pub(crate) is_fresh: bool,
}

/// What the word `type` means in an object.
#[derive(Clone, Copy, PartialEq, Eq)]
enum TypeWord {
    /// The object is for the node that `set` was called on.
    Label,
    /// The node has been made from that type.
    Applied,
    /// It names no type, and is a field.
    Field,
}

impl<'s> Writer<'s> {
    #[inline]
    pub(crate) fn new(store: &'s mut Store, scope: Scope) -> Self {
        Writer { store, scope, links: Vec::new(), is_fresh: false }
    }

    #[inline]
    pub(crate) fn stored(&self, node: NodeId) -> Result<Stored<'_>> {
        Ok(self.store.tree.node(node)?)
    }

    /// Makes a root, as an instance of `prototype` if there is one.
    #[inline]
    pub(crate) fn add_root<'i>(
        &mut self,
        name: Option<&str>,
        prototype: Option<&Context>,
        input: impl Input<'i>,
    ) -> Result<NodeId> {
        let tree = &mut self.store.tree;
        let root = match prototype {
            Some(place) => tree.claim(place).and_then(|id| tree.instance(id, Content::Empty))?,
            None => tree.create(Content::Empty),
        };
        if let Some(name) = name {
            self.put_setting(root, settings::LAYER, Content::text(name))?;
        }
        self.is_fresh = prototype.is_none();
        self.set(root, input).map(|()| root)
    }

    /// Applies a set object to the node that it was given for.
    pub(crate) fn set<'i>(&mut self, node: NodeId, input: impl Input<'i>) -> Result<()> {
        let stored = self.stored(node)?;
        let words = input.words();
        if self.store.has_listing_rules && is_raw(stored) && !is_bare_null(input) {
            return self.put_raw(node, input);
        }
        if self.removes(input, words, || Some(stored)).map_err(|error| error.in_node(stored))? {
            return self.remove(node);
        }
        if matches!(stored.payload(), Content::Removed) {
            self.store.tree.set_payload(node, Content::Empty)?;
        }
        self.fill(node, input, words, TypeWord::Label)
    }

    pub(crate) fn remove(&mut self, node: NodeId) -> Result<()> {
        let stored = self.stored(node)?;
        if let Some((owner, key)) = stored.owner().zip(stored.key()) {
            let (owner, key) = (owner.id(), key.into_owned());
            return Ok(self.store.tree.remove(owner, &key)?);
        }
        self.store.tree.clear(node)?;
        Ok(self.store.tree.set_payload(node, Content::Removed)?)
    }

    /// Whether `input` asks to remove its node. `like` has the definitions that apply there.
    #[inline]
    fn removes<'i, 't>(
        &self,
        input: impl Input<'i>,
        words: Words,
        like: impl FnOnce() -> Option<Stored<'t>>,
    ) -> Result<bool> {
        if words.is_empty() {
            return Ok(is_bare_null(input));
        }
        match input.setting(words, Word::Remove).map(|argument| (argument.form(), argument)) {
            Some((Form::Bool(remove), _)) => Ok(remove),
            Some((_, other)) => {
                Err(blame(invalid(Word::Remove, "true or false", other), Word::Remove, other))
            }
            None => Ok(input.setting(words, Word::Val).is_some_and(is_bare_null)
                && !like().is_some_and(|node| self.is_redefined(node, input.syntax(), Word::Val))),
        }
    }

    /// In the bare syntax, a definition can take a reserved word's name for a field.
    fn is_redefined(&self, node: Stored<'_>, syntax: Syntax, word: Word) -> bool {
        syntax == Syntax::Bare
            && self.store.has_rules
            && settings::definition(node, word.name()).is_some()
    }

    #[inline]
    fn fill<'i>(
        &mut self,
        node: NodeId,
        input: impl Input<'i>,
        words: Words,
        of: TypeWord,
    ) -> Result<()> {
        self.store.layering.record(node, input.offset());
        let result = match input.kind() {
            Some(Kind::Object | Kind::Array) => self.fill_container(node, input, words, of),
            _ => self.fill_scalar(node, input),
        };
        result.map_err(|error| self.locate(error.at_offset(input.offset()), node))
    }

    #[inline(never)]
    fn fill_container<'i>(
        &mut self,
        node: NodeId,
        input: impl Input<'i>,
        words: Words,
        of: TypeWord,
    ) -> Result<()> {
        self.nested(|writer| match input.kind() {
            Some(Kind::Array) => writer.fill_array(node, input),
            _ => writer.fill_object(node, input, words, of),
        })
    }

    #[cold]
    pub(crate) fn locate(&self, error: Error, node: NodeId) -> Error {
        match self.stored(node) {
            Ok(stored) => error.in_node(stored),
            Err(_) => error,
        }
    }

    #[inline]
    fn nested<R>(&mut self, write: impl FnOnce(&mut Self) -> Result<R>) -> Result<R> {
        if self.store.depth >= MAX_DEPTH {
            return Err(Error::too_deep());
        }
        self.store.depth += 1;
        let result = stack::level(|| write(self));
        self.store.depth -= 1;
        result
    }

    /// Runs a user's closure on a node.
    pub(crate) fn callback<R>(
        &mut self,
        place: impl Into<Context>,
        run: impl FnOnce(NodeMut<'_>) -> Result<R>,
    ) -> Result<R> {
        self.nested(|writer| run(NodeMut::new(writer.store, place.into(), writer.scope)))
    }

    fn fill_object<'i>(
        &mut self,
        node: NodeId,
        object: impl Input<'i>,
        words: Words,
        type_word: TypeWord,
    ) -> Result<()> {
        if object.syntax().replaces() && words.makes_an_object() {
            self.make_object(node)?;
        }
        if words.is_empty() {
            return self.set_fields(node, object, words);
        }
        self.fill_with_settings(node, object, words, type_word)
    }

    fn fill_array<'i>(&mut self, node: NodeId, array: impl Input<'i>) -> Result<()> {
        if array.syntax().replaces() {
            self.replace(node)?;
        }
        if self.stored(node)?.payload().is_value() {
            self.put_setting(node, LIST, Content::Bool(true))?;
        } else {
            self.store.tree.set_payload(node, Content::List)?;
        }
        self.add_elements(node, 0, array)
    }

    /// Sets the elements of `array` under the indices from `first` on.
    fn add_elements<'i>(
        &mut self,
        node: NodeId,
        first: usize,
        array: impl Input<'i>,
    ) -> Result<()> {
        let rules = self.rules(node)?;
        for (index, item) in array.elements().enumerate() {
            if self.set_field(node, Key::Index(first + index), item, rules)?.is_none()
                && array.syntax().has_prefix()
            {
                let message = format!("item {index} has `$remove`, but an array is replaced whole");
                return Err(blame(
                    Error::new(ErrorKind::InvalidSetting, message),
                    Word::Remove,
                    item,
                ));
            }
        }
        Ok(())
    }

    /// The node's own annex entry `name`.
    fn own_setting(&mut self, node: NodeId, name: &str) -> Result<NodeId> {
        let annex = self.store.tree.own_annex(node)?;
        Ok(self.store.tree.own(annex, name)?)
    }

    pub(crate) fn put_setting(&mut self, node: NodeId, name: &str, content: Content) -> Result<()> {
        let entry = self.own_setting(node, name)?;
        Ok(self.store.tree.set_payload(entry, content)?)
    }

    fn drop_setting(&mut self, node: NodeId, name: &str) -> Result<()> {
        let annex = self.store.tree.own_annex(node)?;
        Ok(self.store.tree.remove(annex, name)?)
    }
}

#[inline]
fn is_bare_null<'i>(input: impl Input<'i>) -> bool {
    input.syntax() == Syntax::Bare && input.kind() == Some(Kind::Null)
}

/// Says that an error arose in the argument of a setting.
#[cold]
fn blame<'i>(error: Error, word: Word, argument: impl Input<'i>) -> Error {
    error.about(&argument.syntax().spell(word)).at_offset(argument.offset())
}

#[cold]
fn invalid<'i>(word: Word, wanted: &str, found: impl Input<'i>) -> Error {
    let (word, found) = (found.syntax().spell(word), found.describe());
    Error::new(ErrorKind::InvalidSetting, format!("`{word}` takes {wanted}, found {found}"))
}
