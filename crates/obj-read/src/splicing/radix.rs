//! Keeping the base that an integer is written in.

use obj_path::view::{Kind, NodeView};

/// The integer `new` in the base, the case and the padding of `old`, if that is like `0x1F`, `0o644`
/// or `0b101`. None of these can be negative.
pub(crate) fn in_radix_of<'a>(old: &str, new: impl NodeView<'a>) -> Option<String> {
    let (prefix, digits) = old.split_at_checked(2)?;
    if new.kind() != Kind::Number || !matches!(prefix, "0x" | "0o" | "0b") {
        return None;
    }
    let number = new.to_json().parse::<i64>().ok().filter(|number| *number >= 0)?;
    let width = if digits.starts_with('0') { digits.replace('_', "").len() } else { 0 };
    Some(match prefix {
        "0b" => format!("0b{number:0width$b}"),
        "0o" => format!("0o{number:0width$o}"),
        _ if digits.contains(char::is_uppercase) => format!("0x{number:0width$X}"),
        _ => format!("0x{number:0width$x}"),
    })
}
