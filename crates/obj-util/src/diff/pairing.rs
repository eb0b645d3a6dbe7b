//! Which old item each new one is, going by the values of some fields.

use std::collections::{HashMap, VecDeque};

use obj_path::Path;
use obj_path::view::{Content, NodeView};

use super::align::line_up;

/// Pairs the documents of two files, as positions in `old` and `new`. One that only one side has is
/// paired with `None`. Those with equal values at all paths of `by` are a pair, wherever they
/// stand. If `by` is empty, they are lined up in order, as the elements of an array are.
///
/// ```
/// use serde_json::json;
///
/// let (old, new) = (json!({"kind": "Job"}), [json!({"kind": "Pod"}), json!({"kind": "Job", "n": 1})]);
/// let pairs = obj_util::pair_documents(&[&old], &[&new[0], &new[1]], &["kind".parse()?]);
/// assert_eq!(pairs, [(None, Some(0)), (Some(0), Some(1))]);
/// # Ok::<(), obj_path::Error>(())
/// ```
pub fn pair_documents<'l, 'r>(
    old: &[impl NodeView<'l>],
    new: &[impl NodeView<'r>],
    by: &[Path],
) -> Vec<(Option<usize>, Option<usize>)> {
    let origins = if by.is_empty() {
        line_up(old, new, 0, &mut Default::default())
    } else {
        origins_by(old, new, by)
    };
    let mut is_paired = vec![false; old.len()];
    origins.iter().flatten().for_each(|&origin| is_paired[origin] = true);
    let mut gone = (0..old.len()).filter(|&at| !is_paired[at]).peekable();
    let mut pairs = Vec::new();
    for (index, origin) in origins.into_iter().enumerate() {
        while let Some(at) = gone.next_if(|&at| Some(at) < origin) {
            pairs.push((Some(at), None));
        }
        pairs.push((origin, Some(index)));
    }
    pairs.extend(gone.map(|at| (Some(at), None)));
    pairs
}

/// For each of `new`, its position in `old`. Of several with one name, equal ones pair first.
pub(super) fn origins_by<'l, 'r>(
    old: &[impl NodeView<'l>],
    new: &[impl NodeView<'r>],
    by: &[Path],
) -> Vec<Option<usize>> {
    let (mut groups, mut origins) = (HashMap::<_, (Vec<_>, Vec<_>)>::new(), vec![None; new.len()]);
    (0..old.len()).for_each(|at| groups.entry(name(old[at], by)).or_default().0.push(at));
    (0..new.len()).for_each(|at| groups.entry(name(new[at], by)).or_default().1.push(at));
    for (name, (olds, news)) in groups {
        let found = match (&olds[..], &news[..]) {
            ([_], [_]) => vec![Some(0)],
            _ => {
                let old: Vec<_> = olds.iter().map(|&at| old[at]).collect();
                line_up(
                    &old,
                    &news.iter().map(|&at| new[at]).collect::<Vec<_>>(),
                    0,
                    &mut Default::default(),
                )
            }
        };
        let mut is_free = vec![name.iter().any(Option::is_some); olds.len()];
        found.iter().flatten().for_each(|&nth| is_free[nth] = false);
        let mut free: VecDeque<_> = (0..olds.len()).filter(|&nth| is_free[nth]).collect();
        for (at, nth) in news.into_iter().zip(found) {
            origins[at] = nth.or_else(|| free.pop_front()).map(|nth| olds[nth]);
        }
    }
    origins
}

pub(super) fn field<'a, N: NodeView<'a>>(item: N, path: &Path) -> Option<N> {
    path.segments().try_fold(item, N::child)
}

fn name<'a>(item: impl NodeView<'a>, by: &[Path]) -> Vec<Option<String>> {
    let text = |path| {
        field(item, path).map(|field| match field.content() {
            Content::String(text) => format!("\"{}", text.to_string_lossy()),
            _ => field.to_json(),
        })
    };
    by.iter().map(text).collect()
}
