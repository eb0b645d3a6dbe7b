use obj_format::Format::Yaml;
use obj_format::{Error, File};
use obj_path::Path;
use obj_query::Query;
use obj_text::Item;

const TEXT: &str = "ports: [80, 0x1F90] # c\n---\nports:\n  - 22 # ssh\n  - !Port 443\n";

fn ports() -> (File, Query) {
    (File::parse(TEXT, Yaml).unwrap(), "$.ports[*]".parse().unwrap())
}

#[derive(Debug)]
enum Own {
    Reserved(String),
    File(Error),
}

impl From<Error> for Own {
    fn from(error: Error) -> Self {
        Own::File(error)
    }
}

#[test]
fn a_query_reads_all_documents() {
    let (file, query) = ports();
    let found = file.select(&query).unwrap();
    let lines: Vec<_> = found.iter().map(|it| it.position().line()).collect();
    assert_eq!((lines, found[1].deserialize::<u16>().unwrap()), (vec![1, 1, 4, 5], 8080));
}

#[test]
fn matches_are_set_and_removed_in_the_chosen_documents() {
    let (mut file, query) = ports();
    assert_eq!(file.set_matches(&query, 1, 1..).unwrap(), 2);
    assert_eq!(file.text(), TEXT.replace("22", "1").replace("443", "1"));
    assert_eq!(file.remove_matches(&"$.ports[0]".parse().unwrap(), ..).unwrap(), 2);
    assert_eq!(file.text(), "ports: [0x1F90] # c\n---\nports:\n  - !Port 1\n");
    assert_eq!(file.remove_matches(&query, 2..).unwrap(), 0);
}

#[test]
fn a_closure_may_skip_a_match() {
    let (mut file, query) = ports();
    let raise = |_: &Path, port: Item<'_>| {
        Ok::<_, Error>(port.deserialize::<u16>().ok().filter(|&it| it < 100).map(|it| it + 8000))
    };
    assert_eq!(file.update_matches(&query, raise, ..).unwrap(), 2);
    assert_eq!(file.text(), TEXT.replace("80", "8080").replace("22", "8022"));
}

#[test]
fn a_closure_fails_with_its_own_error_and_changes_nothing() {
    let (mut file, query) = ports();
    let raise = |path: &Path, port: Item<'_>| match port.deserialize::<u16>() {
        Ok(22) => Err(Own::Reserved(path.to_string())),
        _ => Ok(Some(1)),
    };
    let error = file.update_matches(&query, raise, ..).unwrap_err();
    assert!(matches!(&error, Own::Reserved(path) if path == "ports[0]"), "{error:?}");
    assert_eq!(file.text(), TEXT);
}

#[test]
fn errors_name_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("app.toml");
    std::fs::write(&path, "a = 1\n").unwrap();
    let (mut file, all) = (File::open(&path).unwrap(), "$.*".parse().unwrap());
    let Err(Own::File(not_json)) = file.update_matches(&all, |_, _| Ok(Some(f64::NAN)), ..) else {
        panic!("NaN is no JSON");
    };
    let root = file.remove_matches(&"$".parse().unwrap(), ..).unwrap_err();
    for error in [not_json, root, file.set_matches(&all, (), ..).unwrap_err()] {
        assert_eq!(error.file(), Some(&*path), "{error}");
    }
}
