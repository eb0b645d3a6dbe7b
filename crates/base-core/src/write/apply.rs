//! Applying the settings of an object, in a fixed order.

use super::{TypeWord, Writer, blame, invalid};
use crate::content::Content;
use crate::input::{Form, Input, Words};
use crate::syntax::Word;
use crate::{NodeId, Result, Syntax};

/// The settings that apply ahead of the fields, in their order.
const SETTINGS: [Word; 20] = [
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
    Word::Extends,
    Word::Secret,
    Word::Required,
    Word::Append,
    Word::MergeBy,
    Word::Items,
];

impl Writer<'_> {
    #[inline(never)]
    pub(super) fn fill_with_settings<'i>(
        &mut self,
        node: NodeId,
        object: impl Input<'i>,
        mut words: Words,
        type_word: TypeWord,
    ) -> Result<()> {
        self.is_fresh = false;
        self.store.layering.note_logic();
        if type_word == TypeWord::Field {
            words = words.without(Word::Type);
        }
        for word in SETTINGS {
            if let Some(argument) = self.argument(node, object, &mut words, word)?
                && (word != Word::Type || type_word == TypeWord::Label)
            {
                let applied = if word < Word::Extends {
                    self.apply(node, word, argument)
                } else {
                    self.apply_expanded(node, word, argument, object)
                };
                applied.map_err(|error| blame(error, word, argument))?;
            }
        }
        let origin = self.argument(node, object, &mut words, Word::Origin)?;
        self.set_fields(node, object, words)?;
        origin.map_or(Ok(()), |argument| self.set_origin(node, argument))
    }

    /// The argument of a setting. A word that turns out to be a field is taken out of `words`.
    fn argument<'i, I: Input<'i>>(
        &self,
        node: NodeId,
        object: I,
        words: &mut Words,
        word: Word,
    ) -> Result<Option<I>> {
        let Some(argument) = object.setting(*words, word) else { return Ok(None) };
        let is_no_name = word == Word::Type && !matches!(argument.form(), Form::Text(_));
        if (is_no_name && object.syntax() == Syntax::Bare)
            || self.is_redefined(self.stored(node)?, object.syntax(), word)
        {
            *words = words.without(word);
            return Ok(None);
        }
        Ok(Some(argument))
    }

    fn apply<'i>(&mut self, node: NodeId, word: Word, argument: impl Input<'i>) -> Result<()> {
        match (word, argument.form()) {
            (Word::Reset, Form::Bool(true)) => self.reset(node),
            (Word::Reset, Form::Bool(false)) => Ok(()),
            (Word::Reset, _) if argument.syntax() == Syntax::Bare => Ok(()),
            (Word::Inject, _) => argument.items().try_for_each(|module| self.inject(node, module)),
            (Word::Types, _) => self.declare_types(node, argument),
            (Word::Child, _) => self.set_child(node, argument),
            (Word::Properties, _) => self.define_properties(node, argument),
            (Word::Define, _) => self.define(node, argument),
            (Word::Sort, _) => self.set_sort(node, argument),
            (Word::Val, _) => {
                self.store.layering.record(node, argument.offset());
                self.put_value(node, argument)
            }
            (Word::NoReference, Form::Bool(flag)) => {
                self.put_setting(node, word.name(), Content::Bool(flag))
            }
            (Word::Reset | Word::NoReference, _) => Err(invalid(word, "true or false", argument)),
            _ => self.set_listing_word(node, word, argument),
        }
    }
}
