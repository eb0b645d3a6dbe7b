//! What a file is to the tests, and files made at random.

use obj_format::Format::{self, Env, Json, Toml, Yaml};

/// A member, an element or a root. No two comments are equal, so each tells its entry.
#[derive(Clone, Debug, Default)]
pub(super) struct Entry {
    pub(super) key: String,
    pub(super) above: Option<String>,
    pub(super) after: Option<String>,
    /// In YAML, on an indented line under a value of one line.
    pub(super) below: Option<String>,
    /// The comments of its container that are set apart by blank lines.
    pub(super) loose: Vec<String>,
    pub(super) value: Value,
    /// Its lines in the file, as long as no step has touched it.
    pub(super) lines: Option<String>,
    /// Whether steps leave it alone, as they do a `<<`.
    pub(super) is_fixed: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Value {
    pub(super) data: Data,
    pub(super) form: Form,
    pub(super) tag: Option<&'static str>,
    /// Anchors of two files may have one name, but not one number.
    pub(super) anchor: Option<usize>,
    pub(super) entries: Vec<Entry>,
    /// Whether it came as plain data, so that any spelling will do.
    pub(super) is_new: bool,
    /// For what an alias stands for: whether a change to the anchor does not reach it.
    pub(super) is_frozen: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) enum Data {
    /// As it is written, with a tab for the margin, and as JSON.
    Scalar(&'static str, &'static str),
    /// With the anchored value as it was written.
    Alias(Box<Value>),
    List,
    #[default]
    Map,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub(super) enum Form {
    /// YAML's block style, and TOML's headers.
    #[default]
    Block,
    Dotted,
    /// Between brackets, with a line for each entry.
    Lines,
    OneLine,
}

impl Value {
    pub(super) fn is_map(&self) -> bool {
        matches!(self.data, Data::Map)
    }

    pub(super) fn is_container(&self) -> bool {
        matches!(self.data, Data::List | Data::Map)
    }

    /// All entries in it, in the order of the text.
    pub(super) fn descendants(&self) -> Vec<&Entry> {
        self.entries.iter().flat_map(|it| [vec![it], it.value.descendants()].concat()).collect()
    }
}

const YAML: &[(&str, &str)] = &[
    ("x", r#""x""#),
    ("x", r#""x""#),
    ("0644", "644"),
    ("0x1F", "31"),
    ("1.50", "1.50"),
    ("no", r#""no""#),
    ("'yes'", r#""yes""#),
    ("\"é # \\t\"", r#""é # \t""#),
    ("2026-01-02", r#""2026-01-02""#),
    ("True", "true"),
    ("~", "null"),
    // These cannot stand between brackets.
    ("", "null"),
    ("p, q", r#""p, q""#),
    ("|\n\tone\n\n\t# two", r#""one\n\n# two\n""#),
    (">-\n\tone\n\ttwo", r#""one two""#),
    ("'three\n\tfour'", r#""three four""#),
];
const TOML: &[(&str, &str)] = &[
    ("'x'", r#""x""#),
    ("'x'", r#""x""#),
    ("0o644", "420"),
    ("1_000", "1000"),
    ("1.50", "1.50"),
    ("\"é # \\t\"", r#""é # \t""#),
    ("1979-05-27", r#""1979-05-27""#),
    ("07:32:00", r#""07:32:00""#),
    ("-inf", r#""-inf""#),
    ("true", "true"),
    ("'''\none\n# two'''", r#""one\n# two""#),
];
const ENV: &[(&str, &str)] = &[
    ("x", r#""x""#),
    ("x", r#""x""#),
    ("0644", r#""0644""#),
    ("${HOME}/a", r#""${HOME}/a""#),
    ("'p q'", r#""p q""#),
    ("\"é # \\n\"", r#""é # \n""#),
    ("''", r#""""#),
    ("\"one\n# two\"", r#""one\n# two""#),
];
const JSON: &[(&str, &str)] = &[
    (r#""x""#, r#""x""#),
    (r#""x""#, r#""x""#),
    ("1.50", "1.50"),
    ("1E3", "1E3"),
    (r#""\u00e9 // ""#, r#""é // ""#),
    ("null", "null"),
];
/// What a step sets. None of it is in a file already.
const NEW: &[&str] =
    &["7", "false", r#""new""#, r#""off""#, r#""a: b, #c""#, r#""it's""#, r#""up\ndown\n""#];

pub(super) struct Maker {
    pub(super) format: Format,
    state: u64,
    count: usize,
    /// The anchored values so far in this document.
    pub(super) anchored: Vec<Value>,
}

impl Maker {
    pub(super) fn new(format: Format, seed: u64) -> Self {
        Maker { format, state: seed, count: 0, anchored: Vec::new() }
    }

    pub(super) fn below(&mut self, limit: usize) -> usize {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let mixed = (self.state ^ (self.state >> 29)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (mixed >> 33) as usize % limit
    }

    pub(super) fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub(super) fn pick<T: Clone>(&mut self, all: &[T]) -> Option<T> {
        (!all.is_empty()).then(|| all[self.below(all.len())].clone())
    }

    fn number(&mut self) -> usize {
        self.count += 1;
        self.count
    }

    pub(super) fn key(&mut self) -> String {
        format!("k{}", self.number())
    }

    pub(super) fn comment(&mut self) -> String {
        format!("c{}.", self.number())
    }

    /// An entry of a container of this `form`, with at most `depth` levels in it.
    pub(super) fn entry(&mut self, form: Form, depth: usize) -> Entry {
        let (key, value) = (self.key(), self.value(form, depth));
        let mut comment =
            |rarity| (form != Form::OneLine && self.one_in(rarity)).then(|| self.comment());
        let (above, after, loose) = (comment(3), comment(3), Vec::from_iter(comment(12)));
        Entry { key, above, after, loose, value, ..Entry::default() }
    }

    pub(super) fn root(&mut self) -> Entry {
        self.anchored.clear();
        let depth = self.below(4);
        let entries = (0..=self.below(4)).map(|_| self.entry(Form::Block, depth)).collect();
        Entry { value: Value { entries, ..Value::default() }, ..Entry::default() }
    }

    fn value(&mut self, outer: Form, depth: usize) -> Value {
        if self.one_in(5)
            && let Some(target) = self.pick(&self.anchored.clone())
        {
            return Value { data: Data::Alias(target.into()), ..Value::default() };
        }
        let mut value = match depth > 0 && self.format != Env && !self.one_in(3) {
            true => self.container(outer, depth),
            false => self.scalar(outer),
        };
        if self.format == Yaml {
            let takes_tag = matches!(value.data, Data::Scalar("x", _) | Data::List | Data::Map);
            value.tag = self.pick(&["!Ref", "!Sub"]).filter(|_| takes_tag && self.one_in(4));
            value.anchor = self.one_in(7).then(|| self.number());
            self.anchored.extend(value.anchor.map(|_| value.clone()));
        }
        value
    }

    fn scalar(&mut self, outer: Form) -> Value {
        let all = match self.format {
            Yaml if outer != Form::Block => &YAML[..11],
            Yaml => YAML,
            Toml => TOML,
            Env => ENV,
            _ => JSON,
        };
        let (text, json) = all[self.below(all.len())];
        Value { data: Data::Scalar(text, json), ..Value::default() }
    }

    fn container(&mut self, outer: Form, depth: usize) -> Value {
        let (is_map, len) = (self.one_in(2), self.below(4));
        let forms: &[Form] = match (self.format, outer) {
            _ if len == 0 && (self.format != Toml || !is_map) => &[Form::OneLine],
            (_, Form::OneLine) => &[Form::OneLine],
            (Toml, Form::Block) if is_map && len == 0 => &[Form::Block, Form::OneLine],
            (Toml, Form::Block) if is_map => {
                &[Form::Block, Form::Block, Form::Dotted, Form::OneLine]
            }
            (Toml, Form::Dotted) if is_map && len > 0 => &[Form::Dotted, Form::OneLine],
            (Toml, _) if is_map => &[Form::OneLine],
            (Yaml | Toml, Form::Block) => &[Form::Block, Form::Block, Form::Lines, Form::OneLine],
            (Json, _) => &[Form::Lines, Form::Lines, Form::Lines, Form::OneLine],
            _ => &[Form::Lines, Form::OneLine],
        };
        let (form, mut entries) = (forms[self.below(forms.len())], Vec::new());
        let maps: Vec<_> = self.anchored.iter().filter(|it| it.is_map()).cloned().collect();
        if let Some(map) = self.pick(&maps).filter(|_| is_map && self.one_in(2)) {
            let value = Value { data: Data::Alias(map.into()), ..Value::default() };
            entries.push(Entry { key: "<<".into(), value, is_fixed: true, ..Entry::default() });
        }
        for _ in 0..len {
            let mut entry = self.entry(form, depth - 1);
            if self.format == Toml && form == Form::Block && !is_map {
                let entries = (0..self.below(3)).map(|_| self.entry(form, depth - 1)).collect();
                entry.value = Value { entries, ..Value::default() };
            }
            entries.push(entry);
        }
        Value {
            data: if is_map { Data::Map } else { Data::List },
            form,
            entries,
            ..Value::default()
        }
    }

    /// Plain data, for a step to set.
    pub(super) fn new_value(&mut self, depth: usize) -> Value {
        let mut value = Value { is_new: true, ..Value::default() };
        if depth == 0 || self.format == Env || !self.one_in(3) {
            let first = if self.format == Env { 2 } else { 0 };
            value.data = Data::Scalar("", NEW[first + self.below(NEW.len() - first)]);
            return value;
        }
        value.data = if self.one_in(2) { Data::Map } else { Data::List };
        for _ in 0..self.below(3) {
            let (key, inner) = (self.key(), self.new_value(depth - 1));
            value.entries.push(Entry { key, value: inner, ..Entry::default() });
        }
        value
    }

    /// A layer that has some of the keys of `base`, and some of its own.
    pub(super) fn layer(&mut self, base: &Value) -> Value {
        let mut entries = Vec::new();
        for old in &base.entries {
            if !old.is_fixed && self.one_in(2) {
                let is_entered = old.value.is_map() && !self.one_in(4);
                let mut entry = self.entry(Form::Block, if is_entered { 0 } else { 1 });
                if is_entered {
                    self.anchored.retain(|it| it.anchor != entry.value.anchor);
                    entry.value = self.layer(&old.value);
                }
                entries.push(Entry { key: old.key.clone(), ..entry });
            }
        }
        let count = self.below(3).max(entries.is_empty().into());
        entries.extend((0..count).map(|_| self.entry(Form::Block, 2)));
        Value { entries, ..Value::default() }
    }
}
