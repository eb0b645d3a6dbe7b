//! What holds for the merge of any three texts. The fuzz target uses it too.

use obj_format::{ConflictKind, File, Format, Merge3, Merged, Side};
use serde_json::Value;

/// `text` after some careless edits of whole lines, which `choices` pick, three bytes for each.
pub(crate) fn mutated(text: &str, choices: &[u8]) -> String {
    let mut lines: Vec<String> = text.split_inclusive('\n').map(String::from).collect();
    for &[edit, place, detail] in choices.as_chunks().0 {
        if lines.is_empty() {
            break;
        }
        let at = usize::from(place) * lines.len() / 256;
        let other = (at + 1 + usize::from(detail % 3)).min(lines.len() - 1);
        let line = lines[at].clone();
        let marked = |at: Option<usize>| {
            let (before, after) = line.split_at(at.unwrap_or(0));
            format!("{before}{}{after}", detail % 4 + 1)
        };
        let indent = &line[..line.len() - line.trim_start().len()];
        match edit % 8 {
            0 => drop(lines.remove(at)),
            1 => drop(lines.drain(at..other)),
            2 => lines.swap(at, other),
            3 => lines.insert(at, marked(line.find(char::is_alphanumeric))),
            4 => lines.insert(at, format!("{indent}# note {}\n", detail % 4)),
            5 => lines.insert(at, "\n".into()),
            _ => lines[at] = marked(line.rfind(char::is_alphanumeric)),
        }
    }
    lines.concat()
}

/// Checks the merge of three texts, and returns it. `None` if one is not in `format`.
pub(crate) fn check(format: Format, texts: [&str; 3]) -> Option<Merged> {
    let [ours, base, theirs] = texts.map(|text| File::parse(text, format).ok());
    let (ours, base, theirs) = (ours?, base?, theirs?);
    let merge = |merge: Merge3, ours, theirs| merge.merge(ours, &base, theirs).unwrap();
    // An unchanged side gives the other's bytes.
    assert_eq!(merge(Merge3::new(), &base, &theirs).as_bytes(), texts[2].as_bytes());
    assert_eq!(merge(Merge3::new(), &ours, &base).as_bytes(), texts[0].as_bytes());
    // No input has markers of this length, unless it is very long.
    let merged = merge(Merge3::new().marker_size(99), &ours, &theirs);
    assert_eq!(merged.has_markers(), !merged.conflicts().is_empty());
    if let Some(file) = merged.file() {
        let read_back = File::parse(file.text(), format).unwrap();
        // An alias follows its anchor, and a last block of text may gain a line break.
        let is_plain = |text: &&str| !text.contains('*') && text.ends_with('\n');
        if texts.iter().all(is_plain)
            && let [Some(ours), Some(base), Some(theirs), Some(found)] =
                [&ours, &base, &theirs, &read_back].map(|file| file.get::<Value>("").ok())
        {
            check_keys([&ours, &base, &theirs, &found].map(Some));
        }
        return Some(merged);
    }
    let text = String::from_utf8_lossy(merged.as_bytes());
    let can_settle = merged.conflicts().iter().all(|it| it.kind() != ConflictKind::Unverified);
    for side in [Side::Ours, Side::Theirs] {
        let taken = take_side(&text, side, 99);
        assert!(File::parse(&taken, format).is_ok(), "this side cannot be read:\n{taken}");
        let settled = merge(Merge3::new().favor(side), &ours, &theirs);
        assert_eq!(settled.has_markers(), !can_settle);
        // A marker starts a line for git, so a lone CR before it gains an LF.
        if can_settle && !texts.iter().any(|text| text.replace("\r\n", "").contains('\r')) {
            assert_eq!(String::from_utf8_lossy(settled.as_bytes()).trim_end(), taken.trim_end());
        }
    }
    Some(merged)
}

/// A value that only one side changed is that side's, and objects that both changed agree key by key.
fn check_keys([ours, base, theirs, merged]: [Option<&Value>; 4]) {
    if ours == theirs || base == theirs || base == ours {
        let wanted = if base == ours { theirs } else { ours };
        let is_same = |(found, wanted)| obj_util::equals(found, wanted);
        assert!(
            merged == wanted || merged.zip(wanted).is_some_and(is_same),
            "{merged:?} {wanted:?}"
        );
    } else if let [Some(Value::Object(a)), Some(Value::Object(b))] = [ours, theirs] {
        let found = merged.and_then(Value::as_object).into_iter().flat_map(|it| it.keys());
        for key in a.keys().chain(b.keys()).chain(found) {
            check_keys([ours, base, theirs, merged].map(|value| value?.get(key)));
        }
    } else {
        let has_parts =
            |it: &Value| it.is_array() || it.as_str().is_some_and(|it| it.contains('\n'));
        let can_merge = [ours, theirs].into_iter().all(|side| side.is_some_and(has_parts));
        let is_respelled = |(one, other)| obj_util::equals(one, other);
        let pairs = [ours.zip(theirs), ours.zip(base), theirs.zip(base)];
        // A file with no document reads as null.
        let is_empty =
            [ours, theirs].contains(&Some(&Value::Null)) && base.is_some_and(Value::is_null);
        assert!(
            can_merge || is_empty || pairs.into_iter().flatten().any(is_respelled),
            "no conflict between {ours:?} and {theirs:?}"
        );
    }
}

/// `text` with one side of each conflict, as a person would settle it.
pub(crate) fn take_side(text: &str, side: Side, marker_size: usize) -> String {
    let (mut taken, mut inside) = (String::new(), None);
    let line_end = if text.contains('\n') { '\n' } else { '\r' };
    for line in text.split_inclusive(line_end) {
        let is_marker = |sign: &str| line.starts_with(&sign.repeat(marker_size));
        match inside {
            None if is_marker("<") => inside = Some(Side::Ours),
            Some(Side::Ours) if is_marker("=") => inside = Some(Side::Theirs),
            Some(Side::Theirs) if is_marker(">") => inside = None,
            _ if inside.is_none_or(|it| it == side) => taken.push_str(line),
            _ => {}
        }
    }
    taken
}
