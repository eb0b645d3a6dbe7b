//! Checking the lines of repeated keys and sections, of which the data has only the last.
//!
//! In a systemd unit such lines add up, and each `[Route]` is a route of its own. So they must come out
//! as a merge of just those lines would have them.

use foldhash::{HashMap, HashSet};
use obj_path::view::NodeView;
use obj_text::Item;
use obj_tree::{Node, Unread};

use super::lines::Regions;
use super::versions::{Side, Versions};
use crate::File;

/// A table, and one of its keys or else all of it.
type Group<'a> = (Option<&'a str>, Option<&'a str>);

/// Whether `merged` has the repeated lines that it should. `winner` settles their conflicts, and without
/// one there may be none.
pub(super) fn are_merged(inputs: Versions<&File>, merged: &File, winner: Option<Side>) -> bool {
    let unread = inputs.iter().filter_map(|file| root_of(file)).flat_map(Node::unread_lines);
    let groups = unread.filter_map(|line| match line.kind {
        Unread::NoValue => None,
        Unread::RepeatedKey(key) => Some((line.table, Some(key))),
        Unread::RepeatedHeader => Some((line.table, None)),
    });
    let groups: HashSet<Group<'_>> = groups.collect();
    if groups.is_empty() {
        return true;
    }
    let (old, new) = (inputs.map(|file| lines_of(file, &groups)), lines_of(merged, &groups));
    groups.iter().all(|group| {
        let regions = Regions::merge(old.as_ref().map(|all| all.get(group).map_or("", |it| &**it)));
        let wanted = winner.map(|side| regions.settled(side)).or_else(|| regions.clean());
        wanted.as_deref() == Some(new.get(group).map_or("", |it| &**it))
    })
}

fn root_of(file: &File) -> Option<Node<'_>> {
    file.roots().next().and_then(Item::as_tree_node)
}

/// A line for each entry and each later header of the `groups`, in the order of the file.
fn lines_of<'a>(file: &'a File, groups: &HashSet<Group<'a>>) -> HashMap<Group<'a>, String> {
    let Some(root) = root_of(file) else { return HashMap::default() };
    let pairs = root.entries().flat_map(|entry| entry.entries().chain([entry]));
    let pairs = pairs.filter(|it| !it.kind().is_container()).map(|pair| {
        let group = (pair.parent().and_then(Node::key), pair.key());
        (pair.entry_start(), group, format!("{}={}\n", pair.name(), pair.to_json()))
    });
    let headers = root.unread_lines().into_iter().filter(|it| it.kind == Unread::RepeatedHeader);
    let headers = headers.map(|header| (header.start, (header.table, None), "[]\n".to_owned()));
    let mut lines: Vec<_> = pairs.chain(headers).collect();
    lines.sort_by_key(|line| line.0);
    let mut texts = HashMap::<_, String>::default();
    for (_, (table, key), line) in lines {
        let group = [(table, None), (table, key)].into_iter().find(|it| groups.contains(it));
        group.into_iter().for_each(|group| texts.entry(group).or_default().push_str(&line));
    }
    texts
}
