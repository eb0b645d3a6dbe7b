//! A document with comments, which prints itself in each format and takes edits without the library.

use obj_format::Format;
use proptest::prelude::*;

#[derive(Clone, Debug)]
pub(super) struct Entry {
    /// It gives the entry its key or name, its comments and its value.
    number: usize,
    above: Option<String>,
    after: Option<String>,
    follows_blank: bool,
    value: Value,
}

#[derive(Clone, Debug)]
enum Value {
    Scalar(String),
    Object(Vec<Entry>),
    /// A list of objects, each of which has its number for a `name`.
    Records(Vec<Entry>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Edit {
    SetValue,
    SetCommentAbove,
    SetCommentAfter,
    Remove,
    AddBelow,
}

pub(super) fn edits() -> impl Strategy<Value = Edit> {
    use Edit::*;
    prop::sample::select(vec![SetValue, SetCommentAbove, SetCommentAfter, Remove, AddBelow])
}

pub(super) fn documents() -> impl Strategy<Value = Vec<Entry>> {
    let entries = |values: BoxedStrategy<Value>| {
        let entry =
            (any::<[bool; 3]>(), values).prop_map(|([above, after, follows_blank], value)| {
                let [above, after] = [above, after].map(|has| has.then(String::new));
                Entry { number: 0, above, after, follows_blank, value }
            });
        prop::collection::vec(entry, 1..5)
    };
    let scalar = (0..3).prop_map(|n| Value::Scalar(format!("v{n}")));
    let value = scalar.prop_recursive(2, 16, 4, move |inner| {
        let object = entries(inner).prop_map(Value::Object).boxed();
        prop_oneof![object.clone(), entries(object).prop_map(Value::Records)]
    });
    entries(value.boxed()).prop_map(|mut all| {
        give_numbers(&mut all, &mut 0);
        all
    })
}

fn give_numbers(entries: &mut [Entry], next: &mut usize) {
    for entry in entries {
        (entry.number, *next) = (*next, *next + 1);
        // Some comments are unique, and some are not.
        entry.above = entry.above.take().map(|_| format!("above {}", entry.number % 7));
        entry.after = entry.after.take().map(|_| format!("after {}", entry.number % 7));
        if let Value::Object(inner) | Value::Records(inner) = &mut entry.value {
            give_numbers(inner, next);
        }
    }
}

/// The numbers that lead to each entry. A format with no nesting has only the top ones.
pub(super) fn paths(entries: &[Entry], format: Format) -> Vec<Vec<usize>> {
    let mut all = Vec::new();
    for entry in entries {
        all.push(vec![entry.number]);
        let below = paths(entry.children(format), format).into_iter();
        all.extend(below.map(|path| [&[entry.number], &path[..]].concat()));
    }
    all
}

/// Edits the entry at `path`, with `author` in all new text. Says whether that edit fits the entry.
pub(super) fn apply(
    entries: &mut Vec<Entry>,
    path: &[usize],
    edit: Edit,
    author: usize,
    format: Format,
) -> bool {
    let Some(at) = entries.iter().position(|entry| entry.number == path[0]) else { return false };
    let entry = &mut entries[at];
    if let (Value::Object(inner) | Value::Records(inner), [_, _, ..]) = (&mut entry.value, path) {
        return apply(inner, &path[1..], edit, author, format);
    }
    let (is_scalar, text) = (entry.children(format).is_empty(), format!("by{author}x{}", path[0]));
    match edit {
        Edit::SetValue if is_scalar => entry.value = Value::Scalar(text),
        Edit::SetCommentAfter if is_scalar => entry.after = Some(text),
        Edit::SetCommentAbove if !matches!(entry.value, Value::Records(_)) => {
            entry.above = Some(text)
        }
        // The first entry stays, so that no container becomes empty.
        Edit::Remove if at > 0 => drop(entries.remove(at)),
        Edit::AddBelow => {
            let mut new = Entry { above: Some(text), ..entry.clone() };
            new.number += 1_000 * author;
            entries.insert(at + 1, new);
        }
        _ => return false,
    }
    true
}

pub(super) fn print(entries: &[Entry], format: Format) -> String {
    let mut printer = Printer { format, text: String::new() };
    match format {
        Format::Json => {
            printer.text.push_str("// head\n{\n");
            printer.json(entries, "  ", false);
            printer.text.push_str("}\n");
        }
        Format::Yaml => printer.yaml(entries, "", false),
        _ => printer.toml(entries, ""),
    }
    printer.text
}

impl Entry {
    fn children(&self, format: Format) -> &[Entry] {
        match &self.value {
            Value::Object(inner) | Value::Records(inner) if format != Format::Env => inner,
            _ => &[],
        }
    }

    fn scalar(&self) -> &str {
        if let Value::Scalar(text) = &self.value { text } else { "flat" }
    }
}

struct Printer {
    format: Format,
    text: String,
}

impl Printer {
    /// The first line of `entry`, with its comments.
    fn line(&mut self, entry: &Entry, margin: &str, content: &str) {
        let mark = if self.format == Format::Json { "//" } else { "#" };
        self.text.extend(entry.follows_blank.then_some('\n'));
        self.text.extend(entry.above.iter().map(|it| format!("{margin}{mark} {it}\n")));
        let after = entry.after.as_ref().map(|it| format!("  {mark} {it}")).unwrap_or_default();
        self.text.extend([margin, content, &after, "\n"]);
    }

    fn json(&mut self, entries: &[Entry], margin: &str, are_records: bool) {
        for (entry, nth) in entries.iter().zip(1..) {
            let (comma, number) = (if nth < entries.len() { "," } else { "" }, entry.number);
            let key = if are_records { String::new() } else { format!("\"k{number}\": ") };
            let (opener, closer, inner) = match &entry.value {
                Value::Scalar(text) => {
                    self.line(entry, margin, &format!("{key}\"{text}\"{comma}"));
                    continue;
                }
                Value::Object(inner) => ('{', '}', inner),
                Value::Records(inner) => ('[', ']', inner),
            };
            self.line(entry, margin, &format!("{key}{opener}"));
            self.text.extend(are_records.then(|| format!("{margin}  \"name\": \"n{number}\",\n")));
            self.json(inner, &format!("{margin}  "), opener == '[');
            self.text.push_str(&format!("{margin}{closer}{comma}\n"));
        }
    }

    fn yaml(&mut self, entries: &[Entry], margin: &str, are_records: bool) {
        for entry in entries {
            let content = match &entry.value {
                _ if are_records => format!("- name: n{}", entry.number),
                Value::Scalar(text) => format!("k{}: {text}", entry.number),
                _ => format!("k{}:", entry.number),
            };
            self.line(entry, margin, &content);
            let are_records = matches!(entry.value, Value::Records(_));
            self.yaml(entry.children(self.format), &format!("{margin}  "), are_records);
        }
    }

    /// Without tables, this is a .env file too.
    fn toml(&mut self, entries: &[Entry], path: &str) {
        let (values, tables): (Vec<_>, Vec<_>) =
            entries.iter().partition(|entry| entry.children(self.format).is_empty());
        for entry in values {
            self.line(entry, "", &format!("k{}=\"{}\"", entry.number, entry.scalar()));
        }
        for entry in tables {
            let (path, inner) = (format!("{path}k{}", entry.number), entry.children(self.format));
            if let Value::Object(_) = entry.value {
                self.line(entry, "", &format!("[{path}]"));
                self.toml(inner, &format!("{path}."));
                continue;
            }
            for record in inner {
                self.line(record, "", &format!("[[{path}]]"));
                self.text.push_str(&format!("name=\"n{}\"\n", record.number));
                self.toml(record.children(self.format), &format!("{path}."));
            }
        }
    }
}
