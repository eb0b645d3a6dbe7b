//! What to say of a name that is not defined. Many are yq's, whose language looks like jq's.

use std::collections::BTreeSet;

use obj_support::did_you_mean;

/// How to write what yq calls `name`.
pub(super) fn yq_spelling(name: &str) -> Option<String> {
    let spelling = match name {
        "strenv" => "env.NAME",
        "env" => "env.NAME, which is a string, or (env.NAME | from_yaml)",
        "load" => "$NAME[0], with --slurpfile NAME FILE",
        "load_str" | "strload" => "$NAME, with --rawfile NAME FILE",
        "with" => "PATH |= (CHANGE)",
        "sort_keys" | "sortKeys" => {
            "to_entries | sort_by(.key) | from_entries, or give -S to sort every level"
        }
        "explode" => ". alone, since a filter sees what an alias stands for",
        "ireduce" => "reduce SOURCE as $item (START; UPDATE)",
        "di" | "documentIndex" => "document_index",
        "filename" => "input_filename",
        "upcase" => "ascii_upcase",
        "downcase" => "ascii_downcase",
        "to_number" => "tonumber",
        "to_string" => "tostring",
        "any_c" => "any(TEST)",
        "all_c" => "all(TEST)",
        "omit" => "del(.KEY)",
        "filter" => "map(select(TEST))",
        _ => return None,
    };
    Some(format!("for yq's `{name}`, write: {spelling}"))
}

/// If the name at `offset` of `text` is part of a key with dashes, as in `.my-key`, says how to
/// write that key.
pub(super) fn dashed_key(text: &str, offset: usize) -> Option<String> {
    let is_in_key = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '-');
    let before = text[..offset].strip_suffix('-')?.trim_end_matches(is_in_key);
    let rest = &text[before.len()..];
    let key = &rest[..rest.len() - rest.trim_start_matches(is_in_key).len()];
    (before.ends_with('.') && key.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_'))
        .then(|| format!("`.{key}` is a subtraction; for the key, write: .\"{key}\""))
}

/// `after` is the text that follows the name.
pub(super) fn unknown_function(
    name: &str,
    arity: usize,
    after: &str,
    known: &BTreeSet<(&str, usize)>,
) -> String {
    let arities: Vec<_> =
        known.iter().filter(|it| it.0 == name).map(|it| it.1.to_string()).collect();
    if known.contains(&(name, arity)) {
        return format!("`{name}` is not defined at this place");
    }
    let variable =
        after.strip_prefix('(').and_then(|it| Some(it.split_once(')')?.0.trim_matches('"')));
    let of_variable = format!("env.{}", variable.unwrap_or("NAME"));
    let yq = yq_spelling(name).map(|hint| format!("; {}", hint.replace("env.NAME", &of_variable)));
    if arities.is_empty() {
        let hint = yq.unwrap_or_else(|| did_you_mean(name, known.iter().map(|it| it.0)));
        return format!("there is no function `{name}`{hint}");
    }
    let noun = if arities == ["1"] { "argument" } else { "arguments" };
    let hint = yq.as_deref().unwrap_or("; `;` stands between them");
    format!("`{name}` takes {} {noun}, not {arity}{hint}", arities.join(" or "))
}
