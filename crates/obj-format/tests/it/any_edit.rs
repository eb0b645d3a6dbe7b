//! A check of edits that fits any text. The fuzz targets share it.

use obj_format::{Error, File, Format, Options};
use obj_path::view::{Content, NodeView};
use obj_path::{Path, Segment};
use obj_text::{Document, Editor, Encoding, Item};
use obj_util::same_value;

const VALUES: [&str; 6] =
    [r#""x""#, r#""no""#, r#""one\ntwo\n""#, r#""a: #b""#, r#"{"new": [1.5]}"#, "[]"];

/// Makes a step for each four of `choices`, in one of the documents. Panics unless the new text
/// reads as the same steps make its JSON read, and gives the error of an edit that is refused.
pub(crate) fn check(format: Format, text: &str, choices: &[u8]) -> Result<(), Error> {
    let Ok(file) = File::parse(text, format) else { return Ok(()) };
    let chosen = choices.last().map_or(0, |&it| usize::from(it)) % file.roots().len().max(1);
    let Some(root) = file.roots().nth(chosen).filter(|root| !root.is_empty()) else {
        return Ok(());
    };
    let (json, mut paths) = (root.to_json(), Vec::new());
    list_paths(root, &Path::new(), &mut paths);
    let json = Document::parse(&json).unwrap();
    let mut editor = json.edit();
    let done = steps(&mut editor, format, &paths, choices);
    let Ok(wanted) = editor.finish().map(|edited| edited.to_string()) else { return Ok(()) };

    let mut is_comparable = true;
    let edited = file.edited(|index, editor| {
        // Only in YAML does a step go on below a key with no value.
        is_comparable &= index != chosen || steps(editor, format, &paths, choices) == done;
        Ok::<_, Error>(())
    })?;
    // What was standard stays so.
    let options = Options::new().format(format).encoding(Encoding::UTF_8);
    let read = |text: &str, is_strict| options.strict(is_strict).read("", text.as_bytes());
    let found = read(edited.text(), read(text, true).is_ok());
    let found =
        found.unwrap_or_else(|error| panic!("{error}: {text:?} became {:?}", edited.text()));
    assert_eq!(found.roots().len(), file.roots().len());
    for (index, (old, new)) in file.roots().zip(found.roots()).enumerate() {
        assert!(index == chosen || same_value(old, new), "{text:?} became {:?}", edited.text());
    }
    // An alias follows its anchor, which JSON knows nothing of.
    if is_comparable && !(format == Format::Yaml && text.contains('*')) {
        let (found, wanted) =
            (found.roots().nth(chosen).unwrap(), Document::parse(&wanted).unwrap());
        assert!(same_value(found, wanted.root()), "{text:?} became {:?}", edited.text());
    }
    Ok(())
}

/// Says which of them could be made.
fn steps(editor: &mut Editor<'_>, format: Format, paths: &[Path], choices: &[u8]) -> Vec<bool> {
    let step = |&[kind, high, low, other]: &[u8; 4]| {
        let nth = usize::from(u16::from_be_bytes([high, low]));
        let [path, to] = [nth, nth + usize::from(other)].map(|nth| &paths[nth % paths.len()]);
        let value = Document::parse(VALUES[usize::from(other) % VALUES.len()]).unwrap();
        let below = |path: &Path| match (format, path.last()) {
            // In properties, a path below a key names a longer key.
            (Format::Properties, Some(Segment::Key(key))) => {
                Path::from_iter([format!("{key}.added")])
            }
            _ => path.join(&Path::from_iter([Segment::Key("added")])),
        };
        let outcome = match kind % 6 {
            0 => editor.set_node(path, value.root()),
            1 => editor.set_node(below(path), value.root()),
            2 => editor.insert_node(path, value.root()),
            3 => editor.del(path),
            4 => editor.move_to(path, to),
            _ => editor.move_to(path, below(to)),
        };
        outcome.is_ok()
    };
    choices.as_chunks().0.iter().filter(|_| !paths.is_empty()).map(step).collect()
}

fn list_paths(item: Item<'_>, path: &Path, paths: &mut Vec<Path>) {
    let mut list = |segment: Segment<'_>, child| {
        let path = path.join(&Path::from_iter([segment]));
        if path.len() < 20 && paths.len() < 10_000 {
            list_paths(child, &path, paths);
            paths.push(path);
        }
    };
    match item.content() {
        Content::Array(all) => all.enumerate().for_each(|(nth, it)| list(Segment::Index(nth), it)),
        Content::Object(all) => {
            all.for_each(|(key, it)| list(Segment::Key(&key.to_string_lossy()), it))
        }
        _ => {}
    }
}
