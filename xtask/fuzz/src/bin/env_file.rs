//! Any text is read as a `.env` file or refused with a place, and what is set in one reads back.
#![no_main]

use objkit::format::{ErrorKind, File, Format};
use serde_json::{Value, json};

fn value_of(file: &File) -> Value {
    serde_json::from_str(file.json()).unwrap()
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    match Format::Env.write(&json!({"A": text})) {
        Ok(written) => {
            assert_eq!(value_of(&File::parse(written, Format::Env).unwrap()), json!({"A": text}));
        }
        Err(_) => return assert!(text.contains('\0')),
    }

    let mut file = match File::parse(text, Format::Env) {
        Ok(file) => file,
        Err(error) => return assert!(error.position().is_some(), "{error}"),
    };
    // In a file whose lines end in CR, a CR in quotes is a line break.
    let new = text.replace('\r', "");
    let mut wanted = value_of(&file);
    let members = wanted.as_object_mut().unwrap();
    if let Some(first) = members.keys().next().cloned() {
        members.remove(&first);
    }
    members.values_mut().step_by(2).for_each(|value| *value = new.as_str().into());
    members.insert("NEW".into(), new.into());
    if let Err(error) = file.update(&wanted.to_string()) {
        // Some text has no quoting that all readers take alike.
        return assert!(error.kind() == ErrorKind::Unwritable && text.contains(['$', '\\', '`']));
    }
    assert_eq!(value_of(&File::parse(file.text(), Format::Env).unwrap()), wanted);
});
