//! Deciding how one format writes what JSON cannot say.

use std::mem;

use obj_path::internal::{Notation, OwnedSpelling};
use obj_path::view::NodeView;
use obj_support::stack;

use super::{Data, Serialized};
use crate::de::list_items;

/// How a value is to be written, where its format leaves a choice.
#[derive(Clone, Copy, Debug)]
pub struct Conventions {
    pub notation: Notation,
    /// Whether a variant is written `!Name content` if the format has tags, and not `{Name: content}`.
    pub tags_variants: bool,
    /// Whether a field that is `None` is left out even if the format has null.
    pub omits_unset: bool,
    /// Whether a list is written `a,b` if the format has only text.
    pub joins_lists: bool,
}

impl Conventions {
    /// The data has the shape that serde_json gives it, wherever the format can hold that.
    pub fn like_json(notation: Notation) -> Self {
        Conventions { notation, tags_variants: false, omits_unset: false, joins_lists: false }
    }

    /// The data has the shape that the format's users would give it.
    pub fn native(notation: Notation) -> Self {
        Conventions { tags_variants: true, joins_lists: true, ..Conventions::like_json(notation) }
    }
}

impl Serialized {
    /// What [`spell`](Self::spell) has decided for this value, if anything.
    pub fn owned_spelling(&self) -> Option<&OwnedSpelling> {
        self.spelling.as_deref()
    }

    /// Prepares the value for the writer or the editor of one format.
    pub fn spell(&mut self, conventions: Conventions) {
        let notation = conventions.notation;
        if notation.has_tags && conventions.tags_variants {
            self.turn_variant_into_tag(notation);
        }
        if notation.has_only_text && conventions.joins_lists {
            self.join_list();
        }
        if notation.has_untyped_scalars && self.has_typed_key {
            self.spelling_mut(notation).has_bare_key = true;
        }
        match &mut self.data {
            Data::NotFinite(text) if let Some([infinity, negative, nan]) = notation.not_finite => {
                *text = match *text {
                    "inf" => infinity,
                    "-inf" => negative,
                    _ => nan,
                };
                self.spelling_mut(notation).text = (*text).into();
            }
            Data::Date(date) if notation.has_times => {
                self.spelling_mut(notation).text = date.as_str().into();
            }
            Data::Variant(content) => stack::level(|| content.spell(conventions)),
            Data::List(children) | Data::Object(children) => {
                if conventions.omits_unset || notation.lacks_null || notation.has_only_text {
                    children.retain(|child| !matches!(child.data, Data::Unset));
                }
                stack::level(|| children.iter_mut().for_each(|child| child.spell(conventions)));
            }
            _ => {}
        }
    }

    /// Gives the value a spelling, even if that says nothing. An editor then takes no tag over from
    /// the value that this one replaces.
    pub fn mark_as_spelled(&mut self, notation: Notation) {
        self.spelling_mut(notation);
    }

    /// Marks each member as spelled, so that a writer of variables takes its key as it is.
    pub fn keep_keys(&mut self, notation: Notation) {
        if let Data::Object(members) = &mut self.data {
            members.iter_mut().for_each(|member| member.mark_as_spelled(notation));
        }
    }

    fn spelling_mut(&mut self, notation: Notation) -> &mut OwnedSpelling {
        self.spelling.get_or_insert_with(|| {
            Box::new(OwnedSpelling { notation, text: "".into(), tag: None, has_bare_key: false })
        })
    }

    /// A value has room for one tag, so a variant directly inside this one stays an object.
    fn turn_variant_into_tag(&mut self, notation: Notation) {
        let Data::Variant(content) = &mut self.data else { return };
        let fits_tag = |byte: u8| byte.is_ascii_alphanumeric() || b"_-.".contains(&byte);
        // `!Name null` could not be told from a `None` with a tag.
        if content.key.is_empty()
            || !content.key.bytes().all(fits_tag)
            || matches!(content.data, Data::Null)
        {
            return;
        }
        let tag = format!("!{}", content.key);
        self.data = mem::replace(&mut content.data, Data::Null);
        self.spelling_mut(notation).tag = Some(tag.into());
    }

    /// Turns a list of scalars into the text `a,b`, if that reads back as the same items.
    fn join_list(&mut self) {
        let Data::List(elements) = &self.data else { return };
        let text_of = |element: &Serialized| match &element.data {
            Data::Text(text) | Data::Date(text) => Some(text.clone()),
            Data::NotFinite(text) => Some((*text).to_owned()),
            Data::Bool(_) | Data::Number(_) => Some(element.to_json()),
            _ => None,
        };
        let Some(items) = elements.iter().map(text_of).collect::<Option<Vec<_>>>() else { return };
        let joined = items.join(",");
        if list_items(&joined).eq(&items) {
            self.data = Data::Text(joined);
        }
    }
}
