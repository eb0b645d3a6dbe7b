//! The text of a model, written without the product.

use obj_format::Format::{self, Env, Json, Toml, Yaml};

use super::entry::{Data, Entry, Form, Maker, Value};

pub(super) struct Printer {
    format: Format,
    out: String,
    /// How far a mapping, and a list, is indented below its key.
    steps: (usize, usize),
    has_last_comma: bool,
    /// Each is named by its position here, so that two files share names.
    anchors: Vec<usize>,
}

impl Printer {
    /// Comments that have no place in the text are taken out of `root`.
    pub(super) fn print(root: &mut Entry, maker: &mut Maker) -> String {
        let steps = [(2, 2), (2, 0), (4, 4)][maker.below(3)];
        let (format, has_last_comma) = (maker.format, maker.one_in(2));
        let mut printer =
            Printer { format, out: String::new(), steps, has_last_comma, anchors: Vec::new() };
        if format == Json || maker.one_in(2) {
            root.loose.push(maker.comment());
            printer.out = format!("{} {}\n\n", printer.mark(), root.loose[0]);
        }
        let value = &mut root.value;
        match format {
            Yaml => printer.block(value, 0),
            Toml => printer.table(value, ""),
            Env => value.entries.iter_mut().for_each(|it| printer.statement(it, "")),
            _ => printer.bracketed(value, 0),
        }
        if !printer.out.ends_with('\n') {
            printer.out.push('\n');
        }
        printer.out
    }

    fn mark(&self) -> &'static str {
        if self.format == Json { "//" } else { "#" }
    }

    fn push(&mut self, pieces: &[&str]) {
        self.out.extend(pieces.iter().copied());
    }

    /// The lines above an entry, and its margin. Those at the very top would be the file's.
    fn open_line(&mut self, entry: &mut Entry, indent: usize) {
        let (margin, mark) = (" ".repeat(indent), self.mark());
        entry.loose.iter().for_each(|it| self.push(&["\n", &margin, mark, " ", it, "\n\n"]));
        entry.above.take_if(|_| self.out.trim().is_empty());
        entry.above.iter().for_each(|it| self.push(&[&margin, mark, " ", it, "\n"]));
        self.push(&[&margin]);
    }

    fn end_line(&mut self, entry: &Entry) {
        entry.after.iter().for_each(|it| self.push(&["  ", self.mark(), " ", it]));
        self.push(&["\n"]);
    }

    /// An alias, or else the anchor and the tag. Each has a space before it.
    fn properties(&mut self, value: &Value) -> String {
        if let Data::Alias(target) = &value.data {
            let nth = self.anchors.iter().position(|it| Some(*it) == target.anchor);
            return format!(" *a{}", nth.expect("its anchor is above"));
        }
        self.anchors.extend(value.anchor);
        let anchor = value.anchor.map(|_| format!(" &a{}", self.anchors.len() - 1));
        anchor.into_iter().chain(value.tag.map(|tag| format!(" {tag}"))).collect()
    }

    fn block(&mut self, container: &mut Value, indent: usize) {
        let is_map = container.is_map();
        for entry in &mut container.entries {
            if self.out.ends_with("- ") {
                (entry.above, entry.loose) = (None, Vec::new());
            } else {
                self.open_line(entry, indent);
            }
            let (start, properties) = (self.out.len(), self.properties(&entry.value));
            self.push(&[if is_map { &entry.key } else { "" }, if is_map { ":" } else { "-" }]);
            self.push(&[&properties]);
            match entry.value.data {
                Data::Scalar(text, _) => {
                    let text = text.replace('\t', &" ".repeat(indent + self.steps.0)) + "\n";
                    let head = if text.starts_with(['|', '>']) {
                        text.find('\n')
                    } else {
                        text.rfind('\n')
                    };
                    let (head, body) = text.split_at(head.unwrap());
                    self.push(&[if head.is_empty() { "" } else { " " }, head]);
                    self.end_line(entry);
                    self.push(&[&body[1..]]);
                    if let Some(comment) =
                        entry.after.as_ref().filter(|_| body.len() == 1 && !head.contains('\n'))
                    {
                        let below = entry.below.insert(comment.replace('c', "b"));
                        self.push(&[&" ".repeat(indent + 1), "# ", below, "\n"]);
                    }
                }
                Data::Alias(_) => self.end_line(entry),
                _ if entry.value.form == Form::Block => {
                    match is_map || !properties.is_empty() || entry.after.is_some() {
                        true => self.end_line(entry),
                        false => self.push(&[" "]),
                    }
                    let step = if entry.value.is_map() { self.steps.0 } else { self.steps.1 };
                    self.block(&mut entry.value, indent + if is_map { step } else { 2 });
                }
                _ => {
                    self.push(&[" "]);
                    self.bracketed(&mut entry.value, indent + 1);
                    self.end_line(entry);
                }
            }
            entry.lines = Some(self.out[start..].into()).filter(|_| is_map && indent == 0);
        }
    }

    /// A scalar, or a container between brackets.
    fn bracketed(&mut self, value: &mut Value, indent: usize) {
        let (open, close) = match value.data {
            Data::Scalar(text, _) => return self.push(&[text]),
            Data::Alias(_) => return,
            Data::List => ("[", "]"),
            Data::Map => ("{", "}"),
        };
        let (is_map, has_lines, len) =
            (value.is_map(), value.form != Form::OneLine, value.entries.len());
        self.push(&[open, if has_lines { "\n" } else { "" }]);
        for (entry, nth) in value.entries.iter_mut().zip(1..) {
            if has_lines {
                self.open_line(entry, indent + 2);
            }
            match self.format {
                _ if !is_map => {}
                Json => self.push(&["\"", &entry.key, "\": "]),
                Toml => self.push(&[&entry.key, " = "]),
                _ => self.push(&[&entry.key, ": "]),
            }
            let properties = self.properties(&entry.value) + " ";
            self.push(&[&properties[1..]]);
            self.bracketed(&mut entry.value, indent + 2);
            if has_lines {
                self.push(&[if nth < len || self.has_last_comma { "," } else { "" }]);
                self.end_line(entry);
            } else if nth < len {
                self.push(&[", "]);
            }
        }
        self.push(&[&" ".repeat(if has_lines { indent } else { 0 }), close]);
    }

    fn statement(&mut self, entry: &mut Entry, prefix: &str) {
        if entry.value.form == Form::Dotted {
            (entry.above, entry.after, entry.loose) = Default::default();
            let prefix = format!("{prefix}{}.", entry.key);
            return entry.value.entries.iter_mut().for_each(|it| self.statement(it, &prefix));
        }
        self.open_line(entry, 0);
        let start = self.out.len();
        self.push(&[prefix, &entry.key, if self.format == Env { "=" } else { " = " }]);
        self.bracketed(&mut entry.value, 0);
        self.end_line(entry);
        entry.lines = Some(self.out[start..].into()).filter(|_| prefix.is_empty());
    }

    fn table(&mut self, table: &mut Value, prefix: &str) {
        let has_header = |it: &Entry| it.value.is_container() && it.value.form == Form::Block;
        table.entries.sort_by_key(has_header);
        for entry in &mut table.entries {
            let path = format!("{prefix}{}", entry.key);
            if !has_header(entry) {
                self.statement(entry, "");
            } else if !entry.value.is_map() {
                (entry.above, entry.after, entry.loose) = Default::default();
                entry.value.entries.iter_mut().for_each(|it| self.section(it, &path, "[[", "]]"));
            } else if entry.value.entries.len() == 1 && has_header(&entry.value.entries[0]) {
                (entry.above, entry.after, entry.loose) = Default::default();
                self.table(&mut entry.value, &(path + "."));
            } else {
                self.section(entry, &path, "[", "]");
            }
        }
    }

    fn section(&mut self, entry: &mut Entry, path: &str, open: &str, close: &str) {
        self.push(&[if self.out.is_empty() || !entry.loose.is_empty() { "" } else { "\n" }]);
        self.open_line(entry, 0);
        self.push(&[open, path, close]);
        self.end_line(entry);
        self.table(&mut entry.value, &format!("{path}."));
    }
}
