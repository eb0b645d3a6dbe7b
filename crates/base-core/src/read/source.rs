use std::fmt;

use obj_path::Path;

use crate::content::Shape;
use crate::syntax::Word;
use crate::{Cursor, Node, Stored, settings};
use obj_path::internal::place;

/// Where something was written: in which layer, and in which template there, if any.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Source {
    layer: Option<String>,
    template: Option<Template>,
    path: Path,
    position: Option<(u64, u64)>,
}

/// A template that gave a value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Template {
    /// The type of this name.
    Type(String),
    /// The `child` of the node at this path.
    Child(Path),
    /// The property definition of this name.
    Property(String),
}

impl Node<'_> {
    /// Where the node's value was written; for a node without one, the nearest layer that wrote
    /// to it. A reference is not followed: ask its [`origin`](Node::origin), or
    /// [`explain`](Node::explain) it.
    ///
    /// ```
    /// use base_core::{Store, Template};
    /// use serde_json::json;
    ///
    /// let mut store = Store::new();
    /// let types = store.layer("types.json", None, json!({"$types": {"web": {"port": 80}}}))?;
    /// let app = store.layer("app.json", Some(types), json!({"site": {"$type": "web"}}))?;
    ///
    /// let source = store.node(app)?.get("site.port")?.source();
    /// assert_eq!(source.layer(), Some("types.json"));
    /// assert_eq!(source.template(), Some(&Template::Type("web".into())));
    /// # Ok::<(), base_core::Error>(())
    /// ```
    #[doc(alias("provenance", "realPath"))]
    pub fn source(&self) -> Source {
        let node = self.cursor.node();
        Source::of(Shape::of(node).holder().unwrap_or(node))
    }
}

impl Source {
    pub(crate) fn of(node: Stored<'_>) -> Self {
        let layer = settings::layer_name(node).map(str::to_owned);
        Source {
            layer,
            template: template_of(node),
            path: written_path(node),
            position: settings::position(node, None),
        }
    }

    /// The name of the [layer](crate::Store::layer), if it has one.
    pub fn layer(&self) -> Option<&str> {
        self.layer.as_deref()
    }

    /// The line and column in the layer, if it is a file of a config. Both start at 1.
    pub fn position(&self) -> Option<(u64, u64)> {
        self.position
    }

    /// The innermost template around the place.
    pub fn template(&self) -> Option<&Template> {
        self.template.as_ref()
    }

    /// The place within the layer, such as `db.pool` or `$types.service.port`.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.template {
            Some(Template::Type(name)) => write!(f, "type `{name}` in ")?,
            Some(Template::Child(owner)) => {
                write!(f, "the child template of {} in ", place(owner))?
            }
            Some(Template::Property(name)) => write!(f, "property `{name}` in ")?,
            None => {}
        }
        f.write_str(self.layer().unwrap_or("an unnamed layer"))?;
        self.position.map_or(Ok(()), |(line, _)| write!(f, ":{line}"))
    }
}

fn template_of(node: Stored<'_>) -> Option<Template> {
    let trail: Vec<_> = Cursor::from(node).trail().collect();
    let annex = trail.iter().rposition(|at| at.is_annex())?;
    let group = trail.get(annex + 1)?.key()?;
    if group == Word::Child.name() {
        return Some(Template::Child(written_path(trail[annex].owner()?)));
    }
    let name = trail.get(annex + 2)?.key()?.into_owned();
    Some(if group == Word::Types.name() { Template::Type(name) } else { Template::Property(name) })
}

/// The path of a stored node, with settings spelled as in the prefixed syntax.
pub(crate) fn written_path(node: Stored<'_>) -> Path {
    let key = |at: Stored<'_>| {
        let key = at.key()?;
        Some(if at.owner()?.is_annex() { format!("${key}") } else { key.into_owned() })
    };
    Cursor::from(node).trail().filter_map(key).collect()
}
