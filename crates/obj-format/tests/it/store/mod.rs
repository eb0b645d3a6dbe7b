//! `File::store`.

mod lists;
mod property;
mod values;

use std::fmt::Debug;

use obj_format::{ErrorKind, File, Format};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// The text after a program has read all of it, made a `change`, and stored that.
#[track_caller]
fn stored<T>(format: Format, text: &str, change: impl FnOnce(&mut T)) -> String
where
    T: Serialize + DeserializeOwned + PartialEq + Debug,
{
    let mut file = File::parse(text, format).unwrap();
    let mut value: T = file.get("").unwrap();
    file.store("", &value).unwrap();
    assert_eq!(file.text(), text, "no change keeps every byte");
    change(&mut value);
    file.store("", &value).unwrap();
    assert_eq!(File::parse(file.text(), format).unwrap().get::<T>("").unwrap(), value);
    file.text().to_owned()
}

/// Why a `change` cannot be stored.
#[track_caller]
fn refusal<T>(format: Format, text: &str, change: impl FnOnce(&mut T)) -> String
where
    T: Serialize + DeserializeOwned,
{
    let mut file = File::parse(text, format).unwrap();
    let mut value: T = file.get("").unwrap();
    change(&mut value);
    let error = file.store("", &value).unwrap_err();
    assert_eq!((error.kind(), file.text()), (ErrorKind::Refused, text), "{error}");
    error.to_string()
}
