//! The text engine equals the `Value` engines, and an edit changes only its own span.

use obj_path::{Path, Segment};
use obj_text::{Document, Edited, Format};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::Value;

use crate::{messy, random_spec};

/// A place in `doc`, and perhaps some steps beyond it.
pub(crate) fn path_into(doc: &Value, place: Index, beyond: &[Segment<'_>]) -> Path {
    let mut paths: Vec<Path> = traverse::Walk::new().nested(true).over(doc).paths().collect();
    paths.push(Path::new());
    place.get(&paths).join(&beyond.iter().collect())
}

pub(crate) fn beyond() -> impl Strategy<Value = Vec<Segment<'static>>> {
    use Segment::{FromEnd, Index, Key};
    prop::collection::vec(
        select(vec![
            Key("a"),
            Key("new\""),
            Key("-"),
            Key("1"),
            Index(0),
            Index(2),
            FromEnd(1),
            Segment::END,
        ]),
        0..3,
    )
}

/// The new text, once it is seen to hold `expected` however it is printed.
pub(crate) fn checked(edited: &Edited<'_>, expected: &Value) -> String {
    let text = edited.to_string();
    let value = Document::parse(&text)
        .unwrap_or_else(|error| panic!("{error} in {text:?}"))
        .root()
        .to_value()
        .unwrap();
    assert_eq!(value.to_string(), expected.to_string(), "{text:?}");
    for format in [Format::Compact, Format::Pretty] {
        assert_eq!(edited.format(format), Document::parse(&text).unwrap().root().format(format));
    }
    text
}

fn assert_same_outside(old: &str, new: &str, span: std::ops::Range<usize>) {
    assert!(
        new.starts_with(&old[..span.start]) && new[span.start..].ends_with(&old[span.end..]),
        "{old:?} became {new:?}"
    );
}

pub(crate) fn comments(text: &str) -> usize {
    text.matches("/*").count() + text.matches("//").count()
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn reading_and_printing((value, text) in messy::document()) {
        let doc = Document::parse(&text).unwrap();
        prop_assert_eq!(doc.root().to_value().unwrap().to_string(), value.to_string());
        let strict = doc.root().format(Format::Compact);
        prop_assert_eq!(&Document::parse_strict(&strict).unwrap().root().to_value().unwrap(), &value);
        let plain = value.to_string();
        prop_assert_eq!(Document::parse(&plain).unwrap().root().format(Format::Pretty), format!("{value:#}"));
    }

    #[test]
    fn get((value, text) in messy::document(), place: Index, beyond in beyond()) {
        let (doc, path) = (Document::parse(&text).unwrap(), path_into(&value, place, &beyond));
        prop_assert_eq!(doc.get(&path).map(|node| node.to_value().unwrap()), obj_util::get(&value, &path).cloned());
        if let Err(error) = obj_util::try_get(&value, &path) {
            prop_assert!(doc.try_get(&path).unwrap_err().to_string().ends_with(&error.to_string()));
        }
    }

    #[test]
    fn set((mut value, text) in messy::document(), place: Index, beyond in beyond(), new in random_spec::document()) {
        let (doc, path) = (Document::parse(&text).unwrap(), path_into(&value, place, &beyond));
        let nearest = (0..=path.len()).rev().find_map(|len| doc.get(path.segments().take(len).collect::<Path>())).unwrap();
        match (doc.set(&path, &new), obj_util::set(&mut value, &path, new.clone())) {
            (Ok(edited), Ok(old)) => {
                let new_text = checked(&edited, &value);
                assert_same_outside(&text, &new_text, nearest.span());
                prop_assert!(old.is_some() || comments(&new_text) == comments(&text));
            }
            (Err(ours), Err(theirs)) => prop_assert!(ours.to_string().ends_with(&theirs.to_string())),
            (ours, theirs) => panic!("{ours:?} against {theirs:?}"),
        }
    }

    #[test]
    fn del((mut value, text) in messy::document(), place: Index, beyond in beyond()) {
        let (doc, path) = (Document::parse(&text).unwrap(), path_into(&value, place, &beyond[..beyond.len() / 2]));
        match (doc.del(&path), obj_util::del(&mut value, &path)) {
            (Ok(Some(edited)), Ok(Some(_))) => {
                let (parent, new_text) = (doc.get(path.parent().unwrap()).unwrap(), checked(&edited, &value));
                assert_same_outside(&text, &new_text, parent.span());
                if parent.as_json().starts_with('[') {
                    let inside = comments(doc.get(&path).unwrap().as_json());
                    prop_assert!(comments(&new_text) + inside <= comments(&text));
                    let kept = |(_, sibling): (_, obj_text::Node<'_>)| sibling.span() == doc.get(&path).unwrap().span() || new_text.contains(sibling.as_json());
                    prop_assert!(parent.entries().all(kept));
                }
            }
            (Ok(None), Ok(None)) | (Err(_), Err(_)) => {}
            (ours, theirs) => panic!("{ours:?} against {theirs:?}"),
        }
    }

    #[test]
    fn rewrite((value, text) in messy::document(), other in random_spec::document()) {
        let doc = Document::parse(&text).unwrap();
        prop_assert!(!doc.rewrite(&value).unwrap().is_changed());
        let new_text = doc.rewrite(&other).unwrap().to_string();
        prop_assert_eq!(Document::parse(&new_text).unwrap().root().to_value().unwrap(), other);
    }

    #[test]
    fn rewrite_after_one_removal((mut value, text) in messy::document(), place: Index) {
        let (original, path) = (value.clone(), path_into(&value, place, &[]));
        _ = obj_util::del(&mut value, path);
        let shorter = checked(&Document::parse(&text).unwrap().rewrite(&value).unwrap(), &value);
        let restored = Document::parse(&shorter).unwrap().rewrite(&original).unwrap().to_string();
        prop_assert_eq!(Document::parse(&restored).unwrap().root().to_value().unwrap(), original);
    }

    #[test]
    fn flatten((value, text) in messy::document(), place: Index) {
        let (doc, path, mut flat) = (Document::parse(&text).unwrap(), path_into(&value, place, &[]), Vec::new());
        doc.get(&path).unwrap().write_flattened(&mut flat, Format::Compact).unwrap();
        let expected = serde_json::to_string(&obj_util::flatten(obj_util::get(&value, &path).unwrap())).unwrap();
        prop_assert_eq!(serde_json::from_slice::<Value>(&flat).unwrap().to_string(), expected);
    }

    #[cfg(feature = "regex")]
    #[test]
    fn walk(
        (value, text) in messy::document(),
        glob in prop::option::of(select(&["**/a", "/*/b", "!/a/**", "/{a,c}/**", "/*/[01]", "**/*\n"][..])),
        regex in prop::option::weighted(0.2, select(&["b$", "^/a", "/[0-9]"][..])),
        follow in prop::option::weighted(0.2, select(&["a", "0"][..])),
        (nested, contents_first, shallow) in (any::<bool>(), any::<bool>(), prop::bool::weighted(0.1)),
        (step, min_depth, max_depth) in (0..4_usize, 0..3_usize, 0..9_usize),
    ) {
        macro_rules! configured {
            ($walk:expr) => {{
                let mut walk = $walk.nested(nested).shallow(shallow).contents_first(contents_first);
                walk = walk.step(step).min_depth(min_depth).max_depth(max_depth);
                if let Some(glob) = glob { walk = walk.glob(glob).unwrap() }
                if let Some(regex) = regex { walk = walk.regex(regex).unwrap() }
                if let Some(key) = follow { walk = walk.follow(key) }
                walk
            }};
        }
        let (doc, walk, mut ours) = (Document::parse(&text).unwrap(), configured!(obj_text::Walk::new()), Vec::new());
        let mut walker = walk.over(doc.root());
        while let Some(entry) = walker.next_entry().unwrap() {
            ours.push((entry.pointer().to_owned(), entry.depth(), entry.value().to_value().unwrap()));
        }
        let theirs = configured!(traverse::Walk::new()).over(&value).with_pointers();
        prop_assert_eq!(ours, theirs.map(|(pointer, entry)| (pointer, entry.depth(), entry.value().clone())).collect::<Vec<_>>());
    }

    #[cfg(feature = "transform")]
    #[test]
    fn transform((value, text) in messy::document(), spec in random_spec::spec()) {
        let (doc, transform) = (Document::parse(&text).unwrap(), obj_text::Transform::from_json(spec).unwrap());
        match (doc.transform(&transform), transform.create(&value)) {
            (Ok(edited), Ok(expected)) => {
                assert_same_outside(&text, &checked(&edited, &expected), doc.root().span());
            }
            (Err(ours), Err(_)) => prop_assert_eq!(ours.kind(), obj_text::ErrorKind::Transform),
            (ours, theirs) => panic!("{ours:?} against {theirs:?}"),
        }
    }
}
