//! The one reader of set objects. It runs inside a transaction, so it just stops at an error.

mod fields;
mod listing;
mod members;
mod properties;
mod references;
mod types;
mod values;

use obj_path::Key;
use obj_path::limits::MAX_DEPTH;

use crate::content::{Content, is_raw};
use crate::input::{Form, Input, Words};
use crate::settings::{self, LIST};
use crate::syntax::Word;
use crate::{Error, ErrorKind, NodeId, NodeMut, Result, Store, Stored, Syntax, stack};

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

/// The settings that apply ahead of the fields, in their order.
const SETTINGS: [Word; 14] = [
    Word::Type,
    Word::Reset,
    Word::Inject,
    Word::Types,
    Word::Child,
    Word::Properties,
    Word::Define,
    Word::Key,
    Word::KeyType,
    Word::KeyFilter,
    Word::NoReference,
    Word::SortMethod,
    Word::Sort,
    Word::Val,
];

impl<'s> Writer<'s> {
    #[inline]
    pub(crate) fn new(store: &'s mut Store, scope: Scope) -> Self {
        Writer { store, scope, links: Vec::new() }
    }

    #[inline]
    pub(crate) fn stored(&self, node: NodeId) -> Result<Stored<'_>> {
        Ok(self.store.tree.node(node)?)
    }

    /// Applies a set object to the node that it was given for.
    pub(crate) fn set(&mut self, node: NodeId, input: Input<'_>) -> Result<()> {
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
    fn removes<'t>(
        &self,
        input: Input<'_>,
        words: Words,
        like: impl FnOnce() -> Option<Stored<'t>>,
    ) -> Result<bool> {
        if words.is_empty() {
            return Ok(is_bare_null(input));
        }
        match input.setting(words, Word::Remove).map(|argument| (argument.form, argument)) {
            Some((Form::Bool(remove), _)) => Ok(remove),
            Some((_, other)) => Err(invalid(Word::Remove, "true or false", other)),
            None => Ok(input.setting(words, Word::Val).is_some_and(is_bare_null)
                && !like().is_some_and(|node| self.is_redefined(node, input.syntax, Word::Val))),
        }
    }

    /// In the bare syntax, a definition can take a reserved word's name for a field.
    fn is_redefined(&self, node: Stored<'_>, syntax: Syntax, word: Word) -> bool {
        syntax == Syntax::Bare
            && self.store.has_rules
            && settings::definition(node, word.name()).is_some()
    }

    #[inline(always)]
    fn fill(&mut self, node: NodeId, input: Input<'_>, words: Words, of: TypeWord) -> Result<()> {
        let result = match input.form {
            Form::Object(..) | Form::Array(..) => self.fill_container(node, &input, words, of),
            _ => self.fill_scalar(node, &input),
        };
        result.map_err(|error| self.locate(error, node))
    }

    #[inline(never)]
    fn fill_container(
        &mut self,
        node: NodeId,
        input: &Input<'_>,
        words: Words,
        of: TypeWord,
    ) -> Result<()> {
        self.nested(|writer| match input.form {
            Form::Array(..) => writer.fill_array(node, *input),
            _ => writer.fill_object(node, *input, words, of),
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
        place: impl Into<crate::Context>,
        run: impl FnOnce(NodeMut<'_>) -> Result<R>,
    ) -> Result<R> {
        self.nested(|writer| run(NodeMut::new(writer.store, place.into(), writer.scope)))
    }

    fn fill_object(
        &mut self,
        node: NodeId,
        object: Input<'_>,
        words: Words,
        type_word: TypeWord,
    ) -> Result<()> {
        if object.syntax.replaces() && words.makes_an_object() {
            self.make_object(node)?;
        }
        if words.is_empty() {
            return self.set_fields(node, object, words);
        }
        self.fill_with_settings(node, object, words, type_word)
    }

    #[inline(never)]
    fn fill_with_settings(
        &mut self,
        node: NodeId,
        object: Input<'_>,
        mut words: Words,
        type_word: TypeWord,
    ) -> Result<()> {
        if type_word == TypeWord::Field {
            words = words.without(Word::Type);
        }
        for word in SETTINGS {
            if let Some(argument) = self.argument(node, object, &mut words, word)?
                && (word != Word::Type || type_word == TypeWord::Label)
            {
                self.apply(node, word, argument)?;
            }
        }
        let origin = self.argument(node, object, &mut words, Word::Origin)?;
        self.set_fields(node, object, words)?;
        origin.map_or(Ok(()), |argument| self.set_origin(node, argument))
    }

    /// The argument of a setting. A word that turns out to be a field is taken out of `words`.
    fn argument<'i>(
        &self,
        node: NodeId,
        object: Input<'i>,
        words: &mut Words,
        word: Word,
    ) -> Result<Option<Input<'i>>> {
        let Some(argument) = object.setting(*words, word) else { return Ok(None) };
        let is_no_name = word == Word::Type && !matches!(argument.form, Form::Text(_));
        if (is_no_name && object.syntax == Syntax::Bare)
            || self.is_redefined(self.stored(node)?, object.syntax, word)
        {
            *words = words.without(word);
            return Ok(None);
        }
        Ok(Some(argument))
    }

    fn apply(&mut self, node: NodeId, word: Word, argument: Input<'_>) -> Result<()> {
        match (word, argument.form) {
            (Word::Reset, Form::Bool(true)) => self.reset(node),
            (Word::Reset, Form::Bool(false)) => Ok(()),
            (Word::Reset, _) if argument.syntax == Syntax::Bare => Ok(()),
            (Word::Inject, _) => argument.items().try_for_each(|module| self.inject(node, module)),
            (Word::Types, _) => self.declare_types(node, argument),
            (Word::Child, _) => self.set_child(node, argument),
            (Word::Properties, _) => self.define_properties(node, argument),
            (Word::Define, _) => self.define(node, argument),
            (Word::Sort, _) => self.set_sort(node, argument),
            (Word::Val, _) => self.put_value(node, &argument),
            (Word::NoReference, Form::Bool(flag)) => {
                self.put_setting(node, word.name(), Content::Bool(flag))
            }
            (Word::Reset | Word::NoReference, _) => Err(invalid(word, "true or false", argument)),
            _ => self.set_listing_word(node, word, argument),
        }
    }

    fn fill_array(&mut self, node: NodeId, array: Input<'_>) -> Result<()> {
        if array.syntax.replaces() {
            self.replace(node)?;
        }
        if self.stored(node)?.payload().is_value() {
            self.put_setting(node, LIST, Content::Bool(true))?;
        } else {
            self.store.tree.set_payload(node, Content::List)?;
        }
        let rules = self.rules(node)?;
        for (index, item) in array.items().enumerate() {
            if self.set_field(node, Key::Index(index), item, rules)?.is_none()
                && array.syntax == Syntax::Prefixed
            {
                let message = format!("item {index} has `$remove`, but an array is replaced whole");
                return Err(Error::new(ErrorKind::InvalidSetting, message));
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
fn is_bare_null(input: Input<'_>) -> bool {
    matches!(input.form, Form::Null) && input.syntax == Syntax::Bare
}

#[cold]
fn invalid(word: Word, wanted: &str, found: Input<'_>) -> Error {
    let (word, found) = (found.syntax.spell(word), found.describe());
    Error::new(ErrorKind::InvalidSetting, format!("`{word}` takes {wanted}, found {found}"))
}
