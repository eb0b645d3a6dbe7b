//! Works out, once, what each mirror lends.

use obj_support::did_you_mean;

use super::{Actions, Node, refuse};
use crate::spec::Mistake;
use crate::{Error, ErrorKind, Path};

/// What a rule gets from the target of its mirror.
#[derive(Default)]
struct Mirrored {
    actions: Actions,
    lender: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Waiting,
    OnChain,
    Linked,
}

/// Links the mirrors of a whole spec, each target before the rules that mirror it, and gives
/// that order.
pub(super) fn link(nodes: &mut [Node]) -> Result<Vec<usize>, Error> {
    let mut progress = vec![Progress::Waiting; nodes.len()];
    let (mut chain, mut order) = (Vec::new(), Vec::with_capacity(nodes.len()));
    for start in 0..nodes.len() {
        let mut next = Some(start);
        while let Some(index) = next.filter(|&index| progress[index] != Progress::Linked) {
            if progress[index] == Progress::OnChain {
                return Err(refuse(nodes, index, bad_mirror("it leads back to its own rule")));
            }
            progress[index] = Progress::OnChain;
            next = target_of(nodes, index, nodes)?;
            chain.push((index, next));
        }
        while let Some((index, target)) = chain.pop() {
            let mirrored = mirrored_from(nodes, target);
            accept(&mut nodes[index], mirrored);
            progress[index] = Progress::Linked;
            order.push(index);
        }
    }
    Ok(order)
}

/// Links the mirrors in a handler's rule to a spec that is already linked.
pub(super) fn link_to(nodes: &mut [Node], spec: &[Node]) -> Result<(), Error> {
    for index in 0..nodes.len() {
        let mirrored = mirrored_from(spec, target_of(nodes, index, spec)?);
        accept(&mut nodes[index], mirrored);
    }
    Ok(())
}

fn target_of(nodes: &[Node], index: usize, spec: &[Node]) -> Result<Option<usize>, Error> {
    let found = nodes[index].mirror.as_ref().map(|path| find(spec, path));
    found.transpose().map_err(|mistake| refuse(nodes, index, mistake))
}

fn find(spec: &[Node], path: &Path) -> Result<usize, Mistake> {
    path.segments().try_fold(0, |index: usize, segment| {
        segment.with_str(|name| {
            let rule = &spec[index];
            rule.names.entry(name).map(|(_, distance)| index + distance).ok_or_else(|| {
                let known = rule.children.iter().filter_map(|child| spec[index + child].name());
                let hint = Some(did_you_mean(name, known)).filter(|hint| !hint.is_empty());
                let hint = hint.as_deref().unwrap_or("; the path starts at the top of the spec");
                bad_mirror(&format!("`{path}` names no rule, as none is for {name:?}{hint}"))
            })
        })
    })
}

fn bad_mirror(message: &str) -> Mistake {
    Mistake::new(ErrorKind::InvalidMirror, Some("$mirror"), message)
}

fn mirrored_from(spec: &[Node], target: Option<usize>) -> Mirrored {
    let Some(index) = target else { return Mirrored::default() };
    let target = &spec[index];
    let lender = if target.children.is_empty() { target.lender } else { Some(index) };
    Mirrored { actions: target.lent.clone(), lender }
}

fn accept(node: &mut Node, Mirrored { actions: below, lender }: Mirrored) {
    let own = node.written.clone();
    node.actions = Actions {
        source: own.source.or_else(|| below.source.clone()),
        rename: own.rename.or_else(|| below.rename.clone()),
        remove: own.remove.or(below.remove),
        ensure: own.ensure || below.ensure,
        default: own.default.or_else(|| below.default.clone()),
    };
    node.lent = if node.children.is_empty() { node.actions.clone() } else { below };
    node.lender = lender;
}
