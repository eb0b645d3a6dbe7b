//! TOML. toml_parser checks the syntax and decodes scalars. The tables are built here, since the
//! editor needs the place of every header and dotted key, and nesting may go 1,000 deep.

mod edit;
mod events;
mod inline;
mod moves;
mod read;
mod write;

pub(crate) use edit::edit;
pub(crate) use read::read;
pub(crate) use write::write;

type Tree<'t> = crate::tree::Tree<'t, Layout>;

/// How a node is written.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Layout {
    /// After `key =` or in an array. `statement` is where the whole key starts, or the element.
    Inline { statement: usize },
    /// A table with a header, or the root. Its span ends with the last value under the header.
    Section,
    /// A table that only longer headers name, as `[a.b]` names `a`.
    Implied,
    /// A table that dotted keys name, as `a.b = 1` names `a`.
    Dotted,
    /// An array of `[[tables]]`.
    Sections,
}
