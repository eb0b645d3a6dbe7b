//! What the expanded syntax adds: its settings, and strings with placeholders.

use obj_path::view::Kind;

use crate::content::{Content, Text};
use crate::input::{Form, Input};
use crate::link::Link;
use crate::placeholder::{self, Piece, Subject};
use crate::syntax::Word;
use crate::write::{Writer, invalid};
use crate::{Error, ErrorKind, NodeId, Result};

impl Writer<'_> {
    pub(in crate::write) fn apply_expanded<'i, I: Input<'i>>(
        &mut self,
        node: NodeId,
        word: Word,
        argument: I,
        object: I,
    ) -> Result<()> {
        let refuse = |rule: &str| {
            Err(Error::new(ErrorKind::InvalidSetting, format!("`${}` {rule}", word.name())))
        };
        let words = object.words();
        let is_array = |input: I| input.kind() == Some(Kind::Array);
        match (word, argument.form()) {
            // The loader has read it.
            (Word::Extends, _) if self.stored(node)?.owner().is_none() => Ok(()),
            (Word::Extends, _) => refuse("belongs at the top of a file"),
            (Word::MergeBy | Word::Items, _) if !words.are_only(&[Word::MergeBy, Word::Items]) => {
                refuse("cannot stand beside other keys")
            }
            (Word::MergeBy, Form::Text(key)) => match object.setting(words, Word::Items) {
                Some(items) if is_array(items) => self.merge_by(node, &key, items),
                Some(other) => Err(invalid(Word::Items, "an array", other)),
                None => refuse("needs `$items` beside it"),
            },
            (Word::MergeBy, _) => Err(invalid(word, "the name of a key", argument)),
            (Word::Items, _) if words.has(Word::MergeBy) => Ok(()),
            (Word::Items, _) => refuse("needs `$mergeBy` beside it"),
            _ if !words.are_only(&[word, Word::Extends]) => {
                refuse("cannot stand beside other keys")
            }
            (Word::Secret, _) => self.mark_secret(node).and_then(|()| self.set(node, argument)),
            (Word::Required, Form::Bool(true)) => self.require(node, ""),
            (Word::Required, Form::Text(message)) => self.require(node, &message),
            (Word::Required, _) => Err(invalid(word, "true or a message", argument)),
            (Word::Append, _) if is_array(argument) => self.append(node, argument),
            _ => Err(invalid(word, "an array", argument)),
        }
    }

    pub(in crate::write) fn mark_secret(&mut self, node: NodeId) -> Result<()> {
        self.store.layering.has_secrets = true;
        self.put_setting(node, Word::Secret.name(), Content::Bool(true))
    }

    fn require(&mut self, node: NodeId, message: &str) -> Result<()> {
        self.store.layering.has_required = true;
        self.replace(node)?;
        Ok(self.store.tree.set_payload(node, Content::Required(Box::new(Text(message.into()))))?)
    }
}

/// The content for a string that has `${` in it.
pub(in crate::write) fn with_placeholders(text: &str) -> Result<Content> {
    let pieces = placeholder::parse(text).map_err(|cause| {
        Error::new(
            ErrorKind::InvalidReference,
            format!("{cause}; for the text `${{`, write `$${{`"),
        )
    })?;
    let link = match &pieces[..] {
        [Piece::Text(text)] => return Ok(Content::text(text)),
        [Piece::Placeholder(Subject::Node(route), None)] => Link::Route(route.clone()),
        _ => Link::Placeholders(text.into(), pieces),
    };
    Ok(Content::Link(Box::new(link)))
}
