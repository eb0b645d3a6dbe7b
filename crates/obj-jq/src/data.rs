use std::fmt;

use foldhash::HashSet;
use obj_edit::{Entry, Origin};
use obj_path::view::NodeView;
use obj_text::{Item, Node};
use obj_tree::de::{Misfit, from_view};
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::value::{Slot, Val};
use crate::{Error, ErrorKind, builtins, edit};

/// What a filter takes and gives. One from text is read only as far as the filter looks, and keeps
/// every digit. `Display` gives compact JSON. A clone is cheap.
///
/// ```
/// let filter = obj_jq::Filter::new(r#"{n: 1.50}, "text""#)?;
/// let results = filter.run(&serde_json::Value::Null)?;
/// assert_eq!(results[0].to_string(), r#"{"n":1.50}"#);
/// assert_eq!(results[1].as_str(), Some("text"));
/// # Ok::<(), obj_jq::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Data<'a>(pub(crate) Val<'a>);

impl<'a> Data<'a> {
    /// An object. Of two members with one key, the later counts.
    ///
    /// ```
    /// let user = obj_jq::Data::object([("name", "ada".into())]);
    /// assert_eq!(user.to_string(), r#"{"name":"ada"}"#);
    /// ```
    pub fn object<K: Into<String>>(members: impl IntoIterator<Item = (K, Data<'a>)>) -> Self {
        Data(Val::object(members.into_iter().map(|(key, value)| (key.into(), value.0))))
    }

    /// The text, if this is a string.
    pub fn as_str(&self) -> Option<&str> {
        self.0.as_text().map(|text| &**text)
    }

    /// Whether this is neither `false` nor `null`.
    pub fn is_true(&self) -> bool {
        self.0.is_true()
    }

    /// The data as any serde type. A part that is from a file reads as it does there, so YAML's
    /// `1.10` can be a `String`.
    ///
    /// ```
    /// let filter = obj_jq::Filter::new("[range(3) | {id: .}] | map(.id)")?;
    /// assert_eq!(filter.run("")?[0].deserialize::<Vec<u8>>()?, [0, 1, 2]);
    /// # Ok::<(), obj_jq::Error>(())
    /// ```
    ///
    /// # Errors
    /// If it does not fit `T`, with the path and the place of the part that does not. Or if it is
    /// past a limit.
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<T, Error> {
        self.read(ErrorKind::Mismatch)
    }

    /// The data as a `Value`.
    ///
    /// # Errors
    /// If it is past a limit, or holds a number that a `Value` cannot.
    pub fn to_value(&self) -> Result<Value, Error> {
        self.read(ErrorKind::Limit)
    }

    /// `kind` is that of the error if the data does not fit.
    fn read<T: DeserializeOwned>(&self, kind: ErrorKind) -> Result<T, Error> {
        let entry = self.to_entry()?;
        let value = from_view(entry.view()).map_err(|Misfit { node, path, cause }| {
            let part = if path.is_empty() { String::new() } else { format!("`{path}` of ") };
            Error::new(kind, format_args!("cannot read {part}the result: {cause}"))
                .at(node.origin(), None)
        });
        entry.discard();
        value
    }
}

/// For the command.
#[doc(hidden)]
impl<'a> Data<'a> {
    pub fn copy_of<'t>(node: impl NodeView<'t>) -> Self {
        Data(Val::copy_of(node))
    }

    pub fn to_json(&self) -> String {
        self.0.to_json_as_spelled()
    }

    /// What `tostream` gives.
    pub fn into_events(self) -> Box<dyn Iterator<Item = Self> + 'a> {
        Box::new(builtins::events(self.0).map(Data))
    }

    /// The node that this is, if it is as it stands in a file.
    pub fn item(&self) -> Option<Item<'a>> {
        self.0.item()
    }

    /// Shows `visit` the largest parts that are as they stand in a file which is not JSON.
    pub fn for_each_spelled(&self, mut visit: impl FnMut(Item<'a>)) {
        let (mut pending, mut seen) = (vec![&self.0], HashSet::default());
        while let Some(value) = pending.pop() {
            match value {
                _ if value.shared_address().is_some_and(|address| !seen.insert(address)) => {}
                Val::Array(it) => pending.extend(it.entries.iter().rev().map(|it| &it.value)),
                Val::Object(it) => pending.extend(it.entries.values().rev().map(|it| &it.value)),
                _ => value
                    .item()
                    .into_iter()
                    .filter(|it| it.notation().spelling_matters)
                    .for_each(&mut visit),
            }
        }
    }

    /// The data with its origins, for a writer to view.
    pub fn to_entry(&self) -> Result<Entry<Item<'a>>, Error> {
        edit::to_entry(&self.0)
    }

    /// Like [`to_entry`](Self::to_entry), for a writer that keeps comments.
    pub fn to_excerpt(&self) -> Result<Entry<Item<'a>>, Error> {
        let root = edit::whole_document(&self.0).filter(|it| it.notation().spelling_matters);
        edit::to_document(&self.0, root)
    }

    /// The elements as the documents of a file, if this is an array. The origin of each is the
    /// document that it is an edit of, or else the item of a list that it was.
    pub fn to_documents(&self) -> Option<Result<Vec<Entry<Item<'a>>>, Error>> {
        let document = |(slot, root): (&Slot<'a>, _)| {
            let mut entry = edit::to_document(&slot.value, root)?;
            entry.origin = entry.origin.or(slot.value.origin());
            Ok(entry)
        };
        let elements = self.0.as_array()?;
        // The limits are for all documents together.
        Some(self.to_entry().map(Entry::discard).and_then(|()| {
            elements.iter().zip(edit::edited_documents(elements)).map(document).collect()
        }))
    }
}

impl<'a> From<Item<'a>> for Data<'a> {
    #[inline]
    fn from(item: Item<'a>) -> Self {
        Data(item.into())
    }
}

impl<'a> From<Node<'a>> for Data<'a> {
    fn from(node: Node<'a>) -> Self {
        Item::from(node).into()
    }
}

impl From<&Value> for Data<'_> {
    fn from(value: &Value) -> Self {
        Data::copy_of(value)
    }
}

/// The string itself, which is not read as JSON.
impl<'a> From<&'a str> for Data<'a> {
    fn from(text: &'a str) -> Self {
        Data(text.into())
    }
}

/// The string itself, which is not read as JSON.
impl From<String> for Data<'_> {
    fn from(text: String) -> Self {
        Data(text.into())
    }
}

/// An array.
impl<'a> FromIterator<Data<'a>> for Data<'a> {
    fn from_iter<I: IntoIterator<Item = Data<'a>>>(elements: I) -> Self {
        Data(elements.into_iter().map(|element| element.0).collect())
    }
}

impl fmt::Display for Data<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_json())
    }
}

impl fmt::Debug for Data<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
