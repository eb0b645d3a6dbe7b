//! One change gives one text, whether it is said as a patch, as a filter, or with `set` and `del`.

mod files;

use obj_format::{File, Format};
use obj_path::view::{Content, Kind, NodeView};
use obj_path::{Path, Segment};
use obj_text::Item;
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestCaseResult, TestRng};
use serde_json::{Value, json};

use self::files::Generator;
use crate::edits::edited;

#[derive(Debug)]
enum Change {
    Replace(Path),
    /// The path ends in a new key, or at the end of a list.
    Add(Path),
    Remove(Path),
    Move(Path, Path),
}

type Outcome = Result<String, String>;

impl Change {
    fn random(root: Item<'_>, rng: &mut TestRng) -> Option<Change> {
        let mut all = Vec::new();
        list_values(root, &Path::new(), &mut all);
        let (path, _) = all[rng.random_range(1..all.len())].clone();
        let (other, kind) = all[rng.random_range(0..all.len())].clone();
        let is_member = matches!(other.last(), Some(Segment::Key(_)));
        let target = match kind {
            Kind::Object => with(&other, Segment::Key("new")),
            Kind::Array => with(&other, Segment::Index(root.get(&other)?.len())),
            _ => other.clone(),
        };
        // Each of these is said differently by a patch, which removes first, and renames a key in its place.
        let is_plain_move = !target.starts_with(&path)
            && (target.parent() != path.parent() || (is_member && !kind.is_container()))
            && (matches!(path.last(), Some(Segment::Key(_)))
                || !target.starts_with(&path.parent()?))
            && (is_member || kind.is_container());
        match rng.random_range(0..6) {
            0 => Some(Change::Replace(path)),
            1 => kind.is_container().then_some(Change::Add(target)),
            2 => Some(Change::Remove(path)),
            _ => is_plain_move.then_some(Change::Move(path, target)),
        }
    }

    fn as_patch(&self, file: &File) -> Outcome {
        let operation = match self {
            Change::Replace(path) => {
                json!({"op": "replace", "path": path.to_pointer(), "value": "new"})
            }
            Change::Add(path) => {
                json!({"op": "add", "path": path.to_pointer(), "value": {"x": [1]}})
            }
            Change::Remove(path) => json!({"op": "remove", "path": path.to_pointer()}),
            Change::Move(from, to) => {
                json!({"op": "move", "from": from.to_pointer(), "path": to.to_pointer()})
            }
        };
        let patch = File::parse(json!([operation]).to_string(), Format::Json).unwrap();
        text_of(file.edited(|_, editor| Ok(editor.patch(patch.root()?).map(drop)?)))
    }

    fn as_filter(&self, file: &File) -> Outcome {
        let filter = match self {
            Change::Replace(path) => format!(".{path} = \"new\""),
            Change::Add(path) => format!(".{path} = {{x: [1]}}"),
            Change::Remove(path) => format!("del(.{path})"),
            // The value may replace what holds it.
            Change::Move(from, to) => format!(".{from} as $value | del(.{from}) | .{to} = $value"),
        };
        text_of(edited(file.format(), file.text(), &filter))
    }

    fn as_steps(&self, file: &File) -> Outcome {
        text_of(file.edited(|_, editor| {
            match self {
                Change::Replace(path) => editor.set(path, "new")?,
                Change::Add(path) => editor.set(path, json!({"x": [1]}))?,
                Change::Remove(path) => editor.del(path)?,
                Change::Move(from, to) => {
                    editor.set_item(to, file.root()?.try_get(from)?)?.del(from)?
                }
            };
            Ok(())
        }))
    }
}

fn text_of(outcome: Result<File, Box<dyn std::error::Error>>) -> Outcome {
    outcome.map(|file| file.text().to_owned()).map_err(|error| error.to_string())
}

fn with(path: &Path, last: Segment<'_>) -> Path {
    path.segments().chain([last]).collect()
}

fn list_values(item: Item<'_>, path: &Path, all: &mut Vec<(Path, Kind)>) {
    all.push((path.clone(), item.kind()));
    match item.content() {
        Content::Array(items) => {
            items
                .enumerate()
                .for_each(|(nth, it)| list_values(it, &with(path, Segment::Index(nth)), all));
        }
        Content::Object(members) => members.for_each(|(key, it)| {
            list_values(it, &with(path, Segment::Key(&key.to_string_lossy())), all);
        }),
        _ => {}
    }
}

/// Each comment and each tag of `text`. They all end with a dot.
fn marks(text: &str) -> impl Iterator<Item = &str> {
    text.split([' ', '\n', '[']).filter(|word| word.ends_with('.'))
}

/// Without aliases, the data must be what the same patch makes of a `Value`.
fn check_data(change: &Change, old: &File, new: &str) -> TestCaseResult {
    let data = |file: &File| file.root().unwrap().deserialize::<Value>().unwrap();
    let plain = File::parse(data(old).to_string(), Format::Json).unwrap();
    let wanted = File::parse(change.as_patch(&plain).unwrap(), Format::Json).unwrap();
    prop_assert_eq!(data(&File::parse(new, old.format()).unwrap()), data(&wanted));
    Ok(())
}

fn check(format: Format, rng: TestRng) -> TestCaseResult {
    let mut generator = Generator::new(rng);
    let file = File::parse(generator.file(format), format).unwrap();
    let (old, root) = (file.text(), file.root().unwrap());
    let Some(change) = Change::random(root, &mut generator.rng) else { return Ok(()) };
    let outcomes = [change.as_patch(&file), change.as_filter(&file), change.as_steps(&file)];
    let story = format!("{change:?} in\n{old}\ngives {outcomes:#?}");
    let has_aliases = old.contains('*');
    let [Ok(new), Ok(by_filter), Ok(by_steps)] = &outcomes else {
        let is_about_alias = |it: &String| ["alias", "`<<`"].iter().any(|word| it.contains(word));
        prop_assert!(outcomes.iter().all(|it| it.as_ref().is_err_and(is_about_alias)), "{story}");
        return Ok(());
    };
    prop_assert!(new == by_filter && new == by_steps, "{story}");
    prop_assert!(!new.contains("\n\n\n"), "{story}");
    if has_aliases {
        return Ok(());
    }
    let loses_nothing = match &change {
        Change::Move(_, to) => root.get(to).is_none(),
        other => matches!(other, Change::Add(_)),
    };
    for mark in marks(old) {
        let count = marks(new).filter(|it| *it == mark).count();
        prop_assert!(count == 1 || (count == 0 && !loses_nothing), "{mark} in {story}");
    }
    check_data(&change, &file, new)
}

/// Filters that only put values elsewhere. Each gets the container at a random path.
const RESHAPES: [&str; 6] = [
    "[.]",
    "{outer: .}",
    "{outer: {inner: .}, more: 1}",
    "if type == \"array\" then reverse else to_entries | reverse | from_entries end",
    "if type == \"array\" then INDEX(tojson) else to_entries | map({name: .key, value}) end",
    "if type == \"array\" then [.[:1], .[1:]] else keys_unsorted[0] as $k | {a: {($k): .[$k]}, b: del(.[$k])} end",
];

fn check_reshape(format: Format, rng: TestRng) -> TestCaseResult {
    let mut generator = Generator::new(rng);
    let file = File::parse(generator.file(format), format).unwrap();
    let mut all = Vec::new();
    list_values(file.root().unwrap(), &Path::new(), &mut all);
    all.retain(|(_, kind)| kind.is_container());
    let (path, _) = &all[generator.rng.random_range(0..all.len())];
    let reshape = RESHAPES[generator.rng.random_range(0..RESHAPES.len())];
    let filter =
        format!("{} |= ({reshape})", if path.is_empty() { ".".into() } else { format!(".{path}") });
    let outcome = text_of(edited(format, file.text(), &filter));
    let story = format!("{filter} in\n{}\ngives {outcome:#?}", file.text());
    let new = match outcome {
        Ok(new) => new,
        Err(error) => {
            let causes = ["alias", "`<<`", "would replace the whole object"];
            prop_assert!(causes.iter().any(|cause| error.contains(cause)), "{story}");
            return Ok(());
        }
    };
    for mark in marks(file.text()).filter(|_| !file.text().contains('*')) {
        prop_assert_eq!(marks(&new).filter(|it| *it == mark).count(), 1, "{} in {}", mark, story);
    }
    Ok(())
}

fn rng() -> impl Strategy<Value = TestRng> {
    Just(()).prop_perturb(|(), rng| rng)
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_change_to_yaml_gives_one_text(rng in rng()) {
        check(Format::Yaml, rng)?;
    }

    #[test]
    fn a_change_to_toml_gives_one_text(rng in rng()) {
        check(Format::Toml, rng)?;
    }

    #[test]
    fn a_change_to_json_gives_one_text(rng in rng()) {
        check(Format::Json, rng)?;
    }

    #[test]
    fn reshaped_yaml_has_each_comment_and_tag_once(rng in rng()) {
        check_reshape(Format::Yaml, rng)?;
    }

    #[test]
    fn reshaped_toml_has_each_comment_once(rng in rng()) {
        check_reshape(Format::Toml, rng)?;
    }

    #[test]
    fn reshaped_json_has_each_comment_once(rng in rng()) {
        check_reshape(Format::Json, rng)?;
    }
}
