use std::path::PathBuf;
use std::{fs, thread};

use obj_format::{Error, ErrorKind, File, Format};
use tempfile::TempDir;

fn folder_with(text: &str) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.yaml");
    fs::write(&path, text).unwrap();
    (folder, path)
}

#[track_caller]
fn check_only_file(folder: &TempDir, text: &str) {
    let read =
        |entry: std::io::Result<fs::DirEntry>| fs::read_to_string(entry.unwrap().path()).unwrap();
    assert_eq!(Vec::from_iter(fs::read_dir(folder).unwrap().map(read)), [text]);
}

#[test]
fn a_save_replaces_or_creates_the_file() {
    let (folder, path) = folder_with("\u{feff}n: 1 # c\r\n");
    let mut file = File::open(&path).unwrap();
    file.set("n", 2).unwrap();
    file.save(&path).unwrap();
    check_only_file(&folder, "\u{feff}n: 2 # c\r\n");
    fs::remove_file(&path).unwrap();
    file.save(&path).unwrap();
    check_only_file(&folder, "\u{feff}n: 2 # c\r\n");
}

#[test]
#[cfg(unix)]
fn a_save_keeps_links_and_permissions() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    let (folder, path) = folder_with("n: 1\n");
    let link = folder.path().join("link.yaml");
    symlink(&path, &link).unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    let inode = fs::metadata(&path).unwrap().ino();
    File::open(&link).unwrap().save(&link).unwrap();
    assert_eq!(fs::metadata(&path).unwrap().ino(), inode, "equal bytes are not written");

    File::edit_in_place(&link, |file| file.set("n", 2)).unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), "n: 2\n");
    assert!(link.is_symlink());
    assert_eq!(fs::metadata(&path).unwrap().mode() & 0o777, 0o640);
}

#[test]
fn a_failed_save_names_its_path() {
    let (folder, _) = folder_with("n: 1\n");
    for path in [folder.path().join("none/a.yaml"), folder.path().into()] {
        let error = File::parse("n: 2\n", Format::Yaml).unwrap().save(&path).unwrap_err();
        assert_eq!((error.kind(), error.file()), (ErrorKind::Io, Some(&*path)));
    }
    check_only_file(&folder, "n: 1\n");
}

#[test]
fn an_edit_that_fails_saves_nothing() {
    let (folder, path) = folder_with("n: 1\n");
    let outcome = File::edit_in_place(&path, |file| {
        file.set("n", 2)?;
        Err::<(), Box<dyn std::error::Error>>("not today".into())
    });
    assert_eq!(outcome.unwrap_err().to_string(), "not today");
    check_only_file(&folder, "n: 1\n");
}

#[test]
fn threads_do_not_undo_each_other() {
    let (folder, path) = folder_with("n: 0\n");
    let count = |file: &mut File| file.set("n", file.get::<u32>("n")? + 1);
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| (0..10).for_each(|_| File::edit_in_place(&path, count).unwrap()));
        }
    });
    check_only_file(&folder, "n: 40\n");
}

#[test]
fn an_edit_does_not_wait_for_itself() {
    let (_folder, path) = folder_with("n: 1\n");
    let error: Error = File::edit_in_place(&path, |file| file.save(&path)).unwrap_err();
    assert!(error.to_string().ends_with("is saved when that ends"), "{error}");
    File::edit_in_place(&path, |file| file.set("n", 2)).unwrap();
}
