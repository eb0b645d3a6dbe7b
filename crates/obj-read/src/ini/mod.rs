//! INI, as Python's configparser reads it with no interpolation, with keys in their own case, and
//! with bare and repeated keys allowed.

#[cfg(all(feature = "ini", feature = "edit"))]
mod edit;
#[cfg(feature = "ini")]
mod read;
#[cfg(feature = "ini")]
mod scan;
#[cfg(all(feature = "ini", feature = "edit"))]
mod write;

use obj_tree::{Description, Notation};

#[cfg(all(feature = "ini", feature = "edit"))]
pub(crate) use self::write::write;
use crate::Format;
use crate::format::Unicode;

pub const NOTATION: Notation = Notation(&Description {
    comment_marks: &["#", ";"],
    has_only_text: true,
    ..Description::new("INI")
});

/// Extensions that are no names for the format. Most are those of systemd's units.
const SUFFIXES: &str = "cfg cnf desktop \
    automount device mount netdev network path scope service slice socket swap target timer";

const WELL_KNOWN: &str = ".coveragerc .editorconfig .flake8 .gitconfig .gitmodules .hgrc .npmrc \
    .pylintrc .pypirc pip.conf pylintrc";

pub static FORMAT: Format = Format {
    takes_any_text: true,
    extensions: &["ini"],
    is_well_known,
    strict_encodings: Unicode::Any,
    hold_value: |text| format!("V={}\n", text.replace('\n', "\n ")),
    #[cfg(feature = "ini")]
    grammar: Some(&read::GRAMMAR),
    #[cfg(all(feature = "ini", feature = "edit"))]
    editors: &[edit::edit],
    ..Format::new(NOTATION, "ini")
};

fn is_well_known(name: &str) -> bool {
    let is_among = |list: &str, word: &str| list.split(' ').any(|known| known == word);
    is_among(WELL_KNOWN, name)
        || name.rsplit_once('.').is_some_and(|(_, suffix)| is_among(SUFFIXES, suffix))
}
