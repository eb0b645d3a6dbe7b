//! What an editing command does to each document.

use objkit::format::internal::{Incoming, Placing, Verbatim};
use objkit::format::{self, Format};
use objkit::query::Query;
use objkit::text::{Editor, Item, Transform};
use objkit::util::MergeOptions;

use super::hints::{self, PathArgument};
use crate::failure::{Failure, Result};
use crate::input::{self, Named};

pub(super) enum Step<'s> {
    Set(&'s Selection<'s>, &'s NewValue<'s>),
    /// With whether the comments above go too.
    Del(&'s Selection<'s>, bool),
    Patch(Named<'s>),
    Transform(&'s Transform),
    Merge(&'s [Named<'s>], &'s MergeOptions),
}

pub(super) enum Selection<'s> {
    Path(PathArgument<'s>),
    Query(Query),
}

pub(super) enum NewValue<'s> {
    Data(Named<'s>),
    /// The text, as each format reads it.
    Verbatim(Vec<(Format, std::result::Result<Verbatim, format::Error>)>),
}

impl NewValue<'_> {
    pub(super) fn verbatim(text: &str) -> Self {
        let formats = [Format::Json, Format::Yaml, Format::Toml, Format::Env];
        NewValue::Verbatim(formats.map(|format| (format, Verbatim::parse(text, format))).into())
    }

    fn incoming(&self, format: Format) -> Result<Incoming<Item<'_>, Item<'_>>> {
        match self {
            NewValue::Data(Named { item, .. }) if item.as_node().is_some() => {
                Ok(Incoming::copy(*item))
            }
            NewValue::Data(Named { item, .. }) => Ok(Incoming::kept(*item, false)),
            NewValue::Verbatim(all) => match all.iter().find(|(it, _)| *it == format) {
                Some((_, Ok(value))) => Ok(Incoming::kept(value.item(), true)),
                Some((_, Err(error))) => Err(Failure::new(error)),
                None => Err(Failure::new(format!("--verbatim does not apply to {format}"))),
            },
        }
    }
}

impl<'s> Step<'s> {
    /// Whether it found anything to edit in a document of this `format`.
    #[inline]
    pub(super) fn apply<'d>(&self, editor: &mut Editor<'d>, format: Format) -> Result<bool>
    where
        's: 'd,
    {
        let root = editor.original();
        match *self {
            Step::Set(Selection::Query(query), value) => {
                return Ok(query.set_in(editor, value.incoming(format)?, true)? > 0);
            }
            Step::Set(Selection::Path(place), value) => {
                place.hint_at_creation(root);
                if place.starts_in_array() && format != Format::Json && input::is_null(root) {
                    editor.set("", [(); 0])?;
                }
                editor.put(&place.path, value.incoming(format)?, Placing::Replace)?;
            }
            Step::Del(Selection::Query(query), with_comments) => {
                return Ok(query.remove_in(editor.remove_comments(with_comments))? > 0);
            }
            Step::Del(Selection::Path(place), with_comments) => {
                // An error would count the lines up to the place.
                if editor.draft_mut().find(&place.path).is_err() {
                    place.hint_at_miss(root);
                    return Ok(false);
                }
                editor.remove_comments(with_comments).del(&place.path)?;
            }
            Step::Patch(patch) => _ = editor.patch(patch.item)?,
            Step::Transform(transform) => _ = editor.transform(transform)?,
            Step::Merge(layers, rules) => {
                layers.iter().for_each(|layer| _ = editor.merge(layer.item, rules))
            }
        }
        Ok(true)
    }

    /// Like [`apply`](Self::apply), for a document that keeps its layout.
    #[inline]
    pub(super) fn apply_to_text<'d>(&self, editor: &mut Editor<'d>, format: Format) -> Result<bool>
    where
        's: 'd,
    {
        let has_edited = self.apply(editor, format)?;
        match self {
            Step::Set(..) if format == Format::Yaml => hints::hint_at_kept_tag(editor),
            Step::Del(_, false) if has_edited => hints::hint_at_left_comments(editor),
            _ => {}
        }
        Ok(has_edited)
    }

    /// The empty document that the step starts from in a file that has none.
    pub(super) fn start(&self) -> Option<[&'static str; 2]> {
        match self {
            Step::Set(Selection::Path(place), _) if place.starts_in_array() => Some(["[", "]"]),
            Step::Set(Selection::Path(_), _) | Step::Merge([_, ..], _) => Some(["{", "}"]),
            _ => None,
        }
    }

    /// The values that it brings from other files.
    pub(super) fn sources(&self) -> &[Named<'s>] {
        match self {
            Step::Set(_, NewValue::Data(item)) | Step::Patch(item) => std::slice::from_ref(item),
            Step::Merge(layers, _) => layers,
            _ => &[],
        }
    }
}
