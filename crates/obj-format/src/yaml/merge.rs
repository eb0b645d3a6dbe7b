//! Repeated keys, merge keys, and the growth that aliases bring.

use foldhash::{HashMap, HashSet};
use obj_path::internal::{Growth, printable};
use obj_path::limits::BYTES_PER_NODE;

use super::Tree;
use crate::ErrorKind;
use crate::error::Fault;
use crate::tree::{Entry, Id, Value};

/// Gives each mapping the members that JSON sees.
pub(super) fn resolve(tree: &mut Tree<'_>, strict: bool) -> Result<(), Fault> {
    let input_nodes = (0..tree.nodes.len()).map(|id| own_size(tree, id)).sum();
    let (mut sizes, mut growth) =
        (Vec::<usize>::with_capacity(tree.nodes.len()), Growth::default());
    for id in 0..tree.nodes.len() {
        let mut size = own_size(tree, id);
        for entry in tree.entries(id) {
            size += sizes[entry.value] + entry.key.len() / BYTES_PER_NODE;
        }
        match &tree[id].value {
            Value::Alias(target) => {
                size = sizes[*target];
                growth.charge(size, || input_nodes).map_err(|limit| {
                    let cause = format!("aliases grow the file past the limit of {limit} nodes");
                    Fault::new(ErrorKind::Limit, cause).at(tree[id].span.start)
                })?;
            }
            Value::Object(written) if !is_simple(tree, written) => {
                let (members, written) = (members(tree, written, strict)?, written[..].into());
                tree.nodes[id].layout.written = Some(written);
                tree.nodes[id].value = Value::Object(members);
            }
            _ => {}
        }
        sizes.push(size);
    }
    Ok(())
}

fn own_size(tree: &Tree<'_>, id: Id) -> usize {
    match &tree[id].value {
        Value::Literal(text) | Value::Text(text) => 1 + text.len() / BYTES_PER_NODE,
        _ => 1,
    }
}

/// Whether no key is repeated and none is `<<`.
fn is_simple(tree: &Tree<'_>, entries: &[Entry<'_>]) -> bool {
    const FEW: usize = 16;
    let mut seen = HashSet::default();
    entries.iter().enumerate().all(|(index, entry)| {
        let is_new = match entries.len() {
            ..=FEW => entries[..index].iter().all(|earlier| earlier.key != entry.key),
            _ => seen.insert(&entry.key),
        };
        is_new && !tree[entry.value].layout.is_merged
    })
}

/// A key stands where it first comes. Its own last value wins, or else the first that is merged.
fn members<'t>(
    tree: &Tree<'t>,
    written: &[Entry<'t>],
    strict: bool,
) -> Result<Vec<Entry<'t>>, Fault> {
    let mut members = Vec::new();
    let (mut places, mut own) = (HashMap::default(), HashMap::default());
    for entry in written {
        let is_merge = tree[entry.value].layout.is_merged;
        if let Some(first) = own.insert((&entry.key, is_merge), entry.start).filter(|_| strict) {
            let cause = format!("the key `{}` is already", printable(&entry.key));
            return Err(Fault::syntax(entry.start, cause).see(first));
        }
        let brought = if is_merge { merged(tree, entry.value)? } else { vec![entry] };
        for member in brought {
            let place = *places.entry(&member.key).or_insert(members.len());
            if place == members.len() {
                members.push(member.clone());
            } else if !is_merge {
                members[place] = member.clone();
            }
        }
    }
    Ok(members)
}

/// The members of each mapping that `value`, the value of a `<<`, names.
pub(super) fn merged<'a, 't>(tree: &'a Tree<'t>, value: Id) -> Result<Vec<&'a Entry<'t>>, Fault> {
    let sources = match &tree[tree.target(value)].value {
        Value::Array(entries) => entries.iter().map(|entry| entry.value).collect(),
        _ => vec![value],
    };
    let mut members = Vec::new();
    for source in sources {
        let Value::Object(entries) = &tree[tree.target(source)].value else {
            let cause = "`<<` takes a mapping or a list of mappings";
            return Err(Fault::syntax(tree[source].span.start, cause));
        };
        members.extend(entries);
    }
    Ok(members)
}
