//! A file whose values are all text, as a layer. Keys that stand for paths are nested, and each value
//! takes the type of the one that it overrides, as a variable does.

use base_core::Syntax;
use base_core::internal::kind;
use obj_path::Path;
use obj_path::view::{Content, Kind, NodeView};
use obj_support::stack;
use obj_tree::{Id, Node, Open, Slot, Style, Tree, path_to};

use crate::file::File;
use crate::{Error, ErrorKind, Result, json, read, text};

/// `file` with its keys nested, and its values typed like those of the config `below`.
pub(crate) fn prepare(
    mut file: File,
    below: Option<base_core::Node<'_>>,
    syntax: Syntax,
) -> Result<File> {
    if let Some(root) = file.tree.root(0).filter(|_| file.tree.notation().has_paths_as_keys) {
        let nested = root.nested(&Path::new());
        let nested = nested.map_err(|fault| read::located(&fault, &file.name, file.tree.text()))?;
        file.tree = nested.unwrap_or(file.tree);
    }
    let Some(below) = below else { return Ok(file) };
    for (id, json) in typed_values(&file, below, syntax)? {
        let value = json::parse(json).map_err(|cause| Error::new(ErrorKind::Syntax, cause))?;
        overwrite(&mut file.tree, id, value.root());
    }
    Ok(file)
}

/// The JSON for each text of `file` that overrides a value of another type.
fn typed_values(
    file: &File,
    below: base_core::Node<'_>,
    syntax: Syntax,
) -> Result<Vec<(Id, String)>> {
    let Some(root) = file.tree.root(0) else { return Ok(Vec::new()) };
    let (mut typed, mut pending) = (Vec::new(), vec![(root, below)]);
    while let Some((node, model)) = pending.pop() {
        let Content::String(text) = node.content() else {
            pending.extend(children_with_models(node, &model).into_iter().rev());
            continue;
        };
        let text = text.to_string_lossy();
        // A placeholder gives its own type.
        if matches!(kind(&model), Kind::Null | Kind::String)
            || (syntax == Syntax::Expanded && text.contains("${"))
        {
            continue;
        }
        let json = text::like(&model, &text).map_err(|wanted| {
            let path = path_to(node.address(), root).unwrap_or_default();
            text::wrong_type(wanted).at(path).in_file(&file.name, Some(file.position_of(node)))
        })?;
        typed.push((node.id() as Id, json));
    }
    Ok(typed)
}

/// Each child of `container` with the value that it overrides. An element past the end of the list
/// below is typed like the last one there.
fn children_with_models<'t, 's>(
    container: Node<'t>,
    model: &base_core::Node<'s>,
) -> Vec<(Node<'t>, base_core::Node<'s>)> {
    let Some(model) = model.origin().ok().filter(|model| kind(model) == container.kind()) else {
        return Vec::new();
    };
    if container.kind() == Kind::Object {
        let with_model = |member: Node<'t>| Some((member, model.field(member.key()?)?));
        return container.children().filter_map(with_model).collect();
    }
    let elements: Vec<_> = model.iter().map(|(_, element)| element).collect();
    container
        .children()
        .zip(elements.iter().chain(elements.last().into_iter().cycle()).cloned())
        .collect()
}

/// Gives the node `id` the data of `value`. All its parts have the place of the text that they came from.
fn overwrite(tree: &mut Tree, id: Id, value: Node<'_>) {
    tree.slot_mut(id).kind = value.kind();
    match value.content() {
        Content::String(text) => tree.set_value(id, &text.to_string_lossy()),
        Content::Array(_) | Content::Object(_) => {
            let (mut container, span) = (Open::new(id), tree.node(id).range());
            for child in value.children() {
                let id =
                    tree.push(&mut container, Slot::new(child.kind(), Style::Plain, span.clone()));
                child.key().into_iter().for_each(|key| tree.set_key(id, key));
                stack::level(|| overwrite(tree, id, child));
            }
        }
        _ => tree.set_value(id, &value.to_json()),
    }
}
