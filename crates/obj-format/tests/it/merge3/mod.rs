//! Three-way merges.

mod any_merge;
mod conflicts;
mod model;
mod properties;
mod results;
#[cfg(all(feature = "ini", feature = "properties"))]
mod text_formats;

use obj_format::{File, Format, Merge3, Merged};

fn merge(format: Format, [ours, base, theirs]: [&str; 3]) -> Merged {
    assert!(any_merge::check(format, [ours, base, theirs]).is_some(), "an input cannot be read");
    let [ours, base, theirs] = [ours, base, theirs].map(|it| File::parse(it, format).unwrap());
    Merge3::new().marker_size(3).labels("", "").merge(&ours, &base, &theirs).unwrap()
}

/// Checks the text of a merge under LF and CRLF, and that swapping the sides gives as many conflicts.
#[track_caller]
fn check(format: Format, [ours, base, theirs]: [&str; 3], wanted: &str, conflicts: &[&str]) {
    for line_break in ["\n", "\r\n"] {
        let texts = [ours, base, theirs, wanted].map(|text| text.replace('\n', line_break));
        let [ours, base, theirs, wanted] = texts.each_ref().map(String::as_str);
        let merged = merge(format, [ours, base, theirs]);
        assert_eq!(String::from_utf8_lossy(merged.as_bytes()), wanted);
        let found: Vec<_> = merged.conflicts().iter().map(ToString::to_string).collect();
        assert_eq!(found, conflicts);
        assert_eq!(merge(format, [theirs, base, ours]).conflicts().len(), conflicts.len());
    }
}
