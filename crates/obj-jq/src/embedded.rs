//! Files inside strings: `from_yaml`, `to_yaml`, and the same pair for each other format.
//!
//! Reading copies the file's data, and notes on each value which node it is. Writing turns those
//! notes into ordinary origins for a moment, and so edits the text as a filter edits any file.

use std::cell::RefCell;
use std::error::Error;
use std::rc::Rc;

use foldhash::HashMap;
use obj_edit::Origin;
use obj_format::{File, Format};
use obj_path::view::{Kind, NodeView};
use obj_support::stack;
use obj_text::Item;

use crate::edit;
use crate::value::{Array, Embedded, Notes, Object, Outcome, Slot, Sourced, Text, Val, fault};

/// The value that the string `text` holds in `format`.
pub(crate) fn read<'a>(text: &Val<'a>, format: Format) -> Outcome<'a> {
    let source = text.as_text().ok_or_else(|| fault::one(text, "only strings can be parsed"))?;
    let refusal = |error: obj_format::Error| {
        fault::about(&[text], format!("the string cannot be read as {format}: {error}"))
    };
    let file = Rc::new(File::parse(&**source, format).map_err(refusal)?);
    Ok(Val::Sourced(copy(file.root().map_err(refusal)?, &file)))
}

/// The data of `node`. Until the filter changes it, it is wrapped in its notes.
fn copy<'a>(node: Item<'_>, file: &Rc<File>) -> Rc<Sourced<'a>> {
    let embedded = Some(Embedded { file: file.clone(), address: node.address() });
    let notes = Rc::new(Notes { embedded, ..Notes::default() });
    let slot = |child| {
        let value = stack::level(|| copy(child, file));
        Slot { origin: Some(value.clone()), ..Val::Sourced(value).into() }
    };
    let key = |child: Item<'_>| child.key().map(|key| key.to_string_lossy().into_owned());
    let data = match node.kind() {
        Kind::Array => Val::from_iter(node.children().map(slot)).with_notes(Some(notes.clone())),
        Kind::Object => {
            let members = node.children().map(|it| (key(it).unwrap_or_default().into(), slot(it)));
            Val::from(Object::new(None, members.collect())).with_notes(Some(notes.clone()))
        }
        _ => Val::copy_of(node),
    };
    Sourced::noted(data, notes)
}

/// `value` as a string in `format`. If it is a changed form of such a string, it is that text with
/// the smallest change.
pub(crate) fn write<'a>(value: &Val<'a>, format: Format) -> Outcome<'a> {
    let nodes = Nodes::default();
    let with_origins = nodes.attach(value);
    let source = edit::edited_document(&with_origins).and_then(|root| nodes.file_of(root));
    let text = match source.filter(|file| file.format() == format) {
        Some(file) if edit::whole_document(&with_origins).is_some() => edited(file, &with_origins),
        // What is picked may lack an anchor, and its aliases are then written out.
        Some(file) => edited(file, &with_origins).or_else(|_| afresh(&with_origins, format)),
        None => afresh(&with_origins, format),
    };
    text.map(Val::from).map_err(|error| {
        fault::about(&[value], format!("the value cannot be written as {format}: {error}"))
    })
}

fn edited<'f>(file: &'f File, value: &Val<'f>) -> Result<String, Box<dyn Error>> {
    let edited =
        file.edited(|_, editor| edit::replace_root(editor, value).map_err(Box::<dyn Error>::from))?;
    Ok(edited.text().into())
}

fn afresh(value: &Val<'_>, format: Format) -> Result<String, Box<dyn Error>> {
    Ok(format.excerpt_of(edit::to_document(value, None)?)?)
}

/// The nodes of the embedded files that have been met, each with its file, by their addresses.
#[derive(Default)]
pub(crate) struct Nodes<'v>(RefCell<HashMap<usize, (Item<'v>, &'v File)>>);

impl<'v> Nodes<'v> {
    pub(crate) fn get(&self, Embedded { file, address }: &'v Embedded) -> Option<Item<'v>> {
        let mut known = self.0.borrow_mut();
        let mut pending = Vec::from_iter(file.root().ok().filter(|_| !known.contains_key(address)));
        while let Some(node) = pending.pop() {
            if known.insert(node.address(), (node, file)).is_none() {
                pending.extend(node.children());
            }
        }
        known.get(address).map(|&(node, _)| node)
    }

    fn file_of(&self, node: Item<'_>) -> Option<&'v File> {
        self.0.borrow().get(&node.address()).map(|&(_, file)| file)
    }

    fn noted_in(&self, notes: Option<&'v Rc<Notes>>) -> Option<Item<'v>> {
        self.get(notes?.embedded.as_ref()?)
    }

    /// `value`, with the nodes of embedded files as its origins.
    fn attach(&self, value: &'v Val<'_>) -> Val<'v> {
        let node = self.noted_in(value.notes());
        let attached = match value {
            Val::Array(it) => {
                let elements = it.entries.iter().map(|slot| self.attach_slot(slot));
                Array::new(node.or(it.base), elements.collect()).into()
            }
            Val::Object(it) => {
                let members = it.entries.iter();
                let members =
                    members.map(|(key, slot)| (Text::from(&**key), self.attach_slot(slot)));
                Object::new(node.or(it.base), members.collect()).into()
            }
            _ if let Some(node) = node.or(value.item()) => node.into(),
            _ if let Some(digits) = value.digits() => Val::literal(digits),
            _ if let Some(text) = value.as_text() => Val::from(&**text),
            _ if let Some(number) = value.as_number() => number.into(),
            _ if value.kind() == Kind::Bool => value.is_true().into(),
            _ => Val::Null,
        };
        attached
            .with_comments(value.notes().map(|notes| notes.comments.clone()).unwrap_or_default())
    }

    fn attach_slot(&self, slot: &'v Slot<'_>) -> Slot<'v> {
        let node = self.noted_in(slot.origin.as_ref().and_then(|origin| origin.notes()));
        Slot {
            value: stack::level(|| self.attach(&slot.value)),
            origin: node.or(slot.entry_origin()).map(Sourced::of),
            is_asked: slot.is_asked,
        }
    }
}
