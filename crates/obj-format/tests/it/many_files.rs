//! Dry runs, edits of many files, and a save that notices another writer.
#![cfg(feature = "save")]

use std::fs;
use std::path::{Path, PathBuf};

use obj_format::{ErrorKind, File, Files};

fn folder_with(files: &[(&str, &str)]) -> (tempfile::TempDir, Vec<PathBuf>) {
    let folder = tempfile::tempdir().unwrap();
    let paths: Vec<_> = files.iter().map(|(name, _)| folder.path().join(name)).collect();
    paths.iter().zip(files).for_each(|(path, (_, text))| fs::write(path, text).unwrap());
    (folder, paths)
}

fn raise(_: &Path, file: &mut File) -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    let n: u8 = file.root()?.try_get("n")?.deserialize()?;
    Ok(file.set("n", n.max(2))?)
}

#[test]
fn a_preview_shows_what_the_edit_then_does() {
    let (_folder, paths) = folder_with(&[("a.json", "{\"n\": 1}\n"), ("b.json", "{\"n\": 2}\n")]);
    let files = Files::new(&paths);
    let [change] = &files.preview(raise).unwrap()[..] else { panic!("one file changes") };
    assert!(change.unified_diff().ends_with(b"@@ -1,1 +1,1 @@\n-{\"n\": 1}\n+{\"n\": 2}\n"));
    assert_eq!(fs::read(&paths[0]).unwrap(), change.before());
    files.edit(raise).unwrap();
    assert_eq!(fs::read_to_string(&paths[0]).unwrap(), "{\"n\": 2}\n");
}

#[test]
fn each_error_names_its_file_once_and_no_file_changes() {
    let (_folder, paths) =
        folder_with(&[("a.json", "{\"n\": 1}"), ("b.json", "{\"n\": \"x\"}"), ("c.json", "{")]);
    let errors = Files::new(&paths).edit(raise).unwrap_err();
    assert!(errors.errors().iter().map(|error| error.path()).eq(&paths[1..]));
    let message = errors.to_string();
    assert_eq!(
        [message.matches("b.json").count(), message.matches("c.json").count()],
        [1, 1],
        "{message}"
    );
    assert_eq!(fs::read_to_string(&paths[0]).unwrap(), "{\"n\": 1}");
}

#[test]
fn a_careful_save_fails_after_another_writer() {
    let (_folder, paths) = folder_with(&[("a.json", "\u{feff}{\"n\": 1}")]);
    let (mut first, mut second) = (File::open(&paths[0]).unwrap(), File::open(&paths[0]).unwrap());
    for n in [2, 3] {
        first.set("n", n).unwrap();
        first.save_if_unchanged(&paths[0]).unwrap();
    }
    second.set("n", 9).unwrap();
    assert_eq!(second.save_if_unchanged(&paths[0]).unwrap_err().kind(), ErrorKind::Refused);
    assert_eq!(fs::read_to_string(&paths[0]).unwrap(), "\u{feff}{\"n\": 3}");
}
