//! Following paths, and assigning to them.

use std::iter;

use jaq_core::box_iter::{BoxIter, box_once};
use jaq_core::{Error, Exn};

use super::{Attempt, Builtin, Cv, Results, arguments, counted, filter, many, once};
use crate::value::{Outcome, Slot, Val, fault};

/// jaq frees a path by recursion.
const LONGEST_PATH: usize = 2_000;

/// `$path` with `$key` added. jaq does not export the type, so no function can take it.
macro_rules! longer {
    ($path:expr, $key:expr) => {
        match $path.get(LONGEST_PATH) {
            None => Ok($path.clone().cons($key)),
            Some(_) => Err(Error::<Val<'_>>::str("Path too deep")),
        }
    };
}

/// The value and the path that `$keys` lead to from `$start`.
macro_rules! follow {
    ($start:expr, $keys:expr) => {
        $keys.try_fold($start, |(value, path), key| Ok((value.get(&key)?, longer!(path, key)?)))
    };
}

/// Passing an argument costs as much as following a path, so a filter's first few have a builtin each.
pub(crate) const FIRST_PATHS: [&str; 8] = ["!0", "!1", "!2", "!3", "!4", "!5", "!6", "!7"];

fn constant_path<const NTH: usize>() -> Builtin {
    fn keys<'a, T>(cv: &mut Cv<'a, T>, nth: usize) -> &'a [String] {
        if nth < FIRST_PATHS.len() { &cv.0.data().program.keys[nth] } else { constant_keys(cv) }
    }
    let (name, parameters) = FIRST_PATHS.get(NTH).map_or(("!keys", "$"), |name| (name, ""));
    Builtin::new(name, parameters, |mut cv| {
        let keys = keys(&mut cv, NTH);
        once(cv.1, |value| value.get_keys(keys))
    })
    .paths(|mut cv| {
        let keys = keys(&mut cv, NTH);
        once(cv.1, |start| follow!(start, keys.iter().map(|key| Val::from(key.as_str()))))
    })
    .single()
}

pub(super) fn all() -> Vec<Builtin> {
    vec![
        constant_path::<0>(),
        constant_path::<1>(),
        constant_path::<2>(),
        constant_path::<3>(),
        constant_path::<4>(),
        constant_path::<5>(),
        constant_path::<6>(),
        constant_path::<7>(),
        constant_path::<{ usize::MAX }>(),
        plain!("!index", |value, key| value.get(&key)).paths(|mut cv| {
            let [key] = arguments(&mut cv);
            once(cv.1, |start| follow!(start, iter::once(key)))
        }),
        plain!("!bounds", |_, start, end| Ok((Some(start)..Some(end)).into())),
        plain!("getpath", |value, path| value.get_path(&keys_of(&path)?)).paths(|mut cv| {
            let [keys] = arguments(&mut cv);
            once(cv.1, |start| follow!(start, keys_of(&keys)?.into_iter()))
        }),
        Builtin::new("!each", "", |cv| counted(cv.0.data(), many(cv.1.each()))).paths(
            |(context, (value, path))| {
                let children: Results<'_, _> = match value.entries() {
                    Ok(all) => {
                        Box::new(all.map(move |(key, slot)| Ok((slot.value, longer!(path, key)?))))
                    }
                    Err(error) => box_once(Err(error.into())),
                };
                counted(context.data(), children)
            },
        ),
        Builtin::new("recurse", "", |cv| {
            let all =
                descend(cv.1, |it| it.kind().is_container().then(|| it.clone().each().ok())?);
            counted(cv.0.data(), Box::new(all.map(Ok)))
        })
        .paths(|cv| {
            let all = descend(Ok(cv.1), |parent: &Attempt<'_, _>| {
                let (value, path) =
                    parent.as_ref().ok().filter(|it| it.0.kind().is_container())?.clone();
                let all = value.entries().ok()?;
                Some(Box::new(all.map(move |(key, slot)| Ok((slot.value, longer!(path, key)?)))))
            });
            counted(cv.0.data(), Box::new(all))
        }),
        Builtin::new("path", "f", |mut cv| {
            let (places, context) = cv.0.pop_fun();
            let found = places.paths((context, (cv.1, Default::default())));
            Box::new(found.map(|place| Ok(Val::from_iter(in_order(place?.1.iter())))))
        }),
        Builtin::new("paths", "", |cv| counted(cv.0.data(), all_paths(cv.1))),
        Builtin::new("tostream", "", |cv| counted(cv.0.data(), Box::new(events(cv.1).map(Ok)))),
        plain!("setpath", |mut value, path, new| value
            .set_path(&keys_of(&path)?, new)
            .map(|()| value)),
        plain!("delpaths", |mut value, paths| {
            let refusal = || fault::about(&[&paths], "Paths must be specified as an array");
            let paths = paths.as_array().ok_or_else(refusal)?.iter().map(|it| keys_of(&it.value));
            value.delete_paths(paths.collect::<Outcome<'_, _>>()?).map(|()| value)
        }),
        Builtin::new("!assign", "f$", |cv| box_once(assign(cv))),
        Builtin::new("!modify", "ff", |cv| box_once(modify(cv))),
    ]
}

/// The keys that the last argument is the index of.
#[inline]
pub(super) fn constant_keys<'a, T>(cv: &mut Cv<'a, T>) -> &'a [String] {
    let index = cv.0.pop_var().as_number().unwrap_or_default();
    &cv.0.data().program.keys[index as usize]
}

fn keys_of<'a>(path: &Val<'a>) -> Outcome<'a, Vec<Val<'a>>> {
    let refusal = || fault::about(&[path], "Path must be specified as an array");
    Ok(path.as_array().ok_or_else(refusal)?.iter().map(|key| key.value.clone()).collect())
}

/// `first` and all below it, each before its children, with no recursion.
fn descend<'a, T: 'a>(
    first: T,
    children: impl Fn(&T) -> Option<BoxIter<'a, T>>,
) -> impl Iterator<Item = T> {
    let mut open = vec![box_once(first)];
    iter::from_fn(move || {
        loop {
            if let Some(next) = open.last_mut()?.next() {
                open.extend(children(&next));
                return Some(next);
            }
            open.pop();
        }
    })
}

fn all_paths<'a>(root: Val<'a>) -> Results<'a> {
    let children = |value: Val<'a>| value.kind().is_container().then(|| value.entries().ok())?;
    let (mut open, mut path) = (Vec::from_iter(children(root)), Vec::new());
    Box::new(iter::from_fn(move || {
        loop {
            if let Some((key, slot)) = open.last_mut()?.next() {
                path.truncate(open.len() - 1);
                path.push(key);
                open.extend(children(slot.value));
                return Some(Ok(path.iter().cloned().collect()));
            }
            open.pop();
        }
    }))
}

/// The keys of one of jaq's paths, which has the last first.
fn in_order<'k, 'a: 'k>(keys: impl Iterator<Item = &'k Val<'a>>) -> Vec<Val<'a>> {
    let mut keys: Vec<_> = keys.cloned().collect();
    keys.reverse();
    keys
}

/// The results of `tostream`.
pub(crate) fn events<'a>(root: Val<'a>) -> impl Iterator<Item = Val<'a>> {
    let is_open = |value: &Val<'_>| value.kind().is_container() && value.count() > 0;
    // An event with no value closes a container.
    let events = descend((Vec::new(), Some(root)), move |(path, value)| {
        let children = value.clone().filter(is_open)?.entries().ok()?;
        let event = |(key, slot): (_, Slot<'a>)| ([&path[..], &[key]].concat(), Some(slot.value));
        let mut events: Vec<(Vec<Val<'a>>, _)> = children.map(event).collect();
        events.extend(events.last().map(|last| (last.0.clone(), None)));
        Some(Box::new(events.into_iter()))
    });
    let events = events.filter(move |(_, value)| !value.as_ref().is_some_and(is_open));
    events.map(|(path, value)| iter::once(Val::from_iter(path)).chain(value).collect())
}

/// The paths that the last argument names. All are found first, so that nothing else holds the input
/// and it can change in place.
fn places<'a>(cv: &mut Cv<'a>) -> Attempt<'a, Vec<Vec<Val<'a>>>> {
    let (places, context) = cv.0.pop_fun();
    let found = places.paths((context, (cv.1.clone(), Default::default())));
    found.map(|place| Ok(in_order(place?.1.iter()))).collect()
}

fn assign(mut cv: Cv<'_>) -> Attempt<'_> {
    let [new] = arguments(&mut cv);
    places(&mut cv)?
        .iter()
        .try_for_each(|path| cv.1.set_path(path, new.clone()))
        .map_err(Exn::from)?;
    Ok(cv.1)
}

/// Each place gets the first result of the update. Those that have none are deleted at the end.
fn modify(mut cv: Cv<'_>) -> Attempt<'_> {
    let (update, places) = (filter(&mut cv), places(&mut cv)?);
    let (mut root, is_alone, mut deleted) = (cv.1, places.len() == 1, Vec::new());
    for path in places {
        let old = if is_alone { root.take_path(&path) } else { root.get_path(&path) }?;
        let notes = old.notes().cloned();
        let new = update(old).next();
        match new {
            Some(new) => root.set_path(&path, new?.succeeding(notes.as_ref()))?,
            None => deleted.push(path),
        }
    }
    root.delete_paths(deleted)?;
    Ok(root)
}
