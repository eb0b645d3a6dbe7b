//! Steps at random, each made in the model at once.

use obj_format::Format::{Env, Json};
use obj_format::{Error, File};
use obj_text::{Document, Editor};

use super::entry::{Data, Entry, Maker, Value};
use super::oracle::freeze_aliases;
use super::print::Printer;

/// With JSON pointers, and values as JSON.
#[derive(Debug)]
pub(super) enum Step {
    Set(String, String),
    Insert(String, String),
    Del(String),
    Move(String, String),
    Comment(String, String),
    /// It goes there so often that the containers on the way index their entries.
    Visit(String),
    Patch(File),
    Merge(File),
}

impl Step {
    pub(super) fn apply<'a>(&'a self, editor: &mut Editor<'a>) -> Result<(), Error> {
        match self {
            Step::Set(path, json) => editor.set_node(&**path, Document::parse(json)?.root())?,
            Step::Insert(path, json) => {
                editor.insert_node(&**path, Document::parse(json)?.root())?
            }
            Step::Del(path) => editor.del(&**path)?,
            Step::Move(from, to) => editor.move_to(&**from, &**to)?,
            Step::Comment(path, text) => editor.comment(&**path, text)?,
            Step::Visit(path) => (0..20).try_fold(editor, |it, _| it.move_to(&**path, &**path))?,
            Step::Patch(patch) => editor.patch(patch.root()?)?,
            Step::Merge(layer) => editor.merge(layer.root()?, &Default::default()),
        };
        Ok(())
    }
}

/// One document, as the steps so far should leave it.
#[derive(Default)]
pub(super) struct Model {
    pub(super) root: Entry,
    pub(super) steps: Vec<Step>,
    pub(super) removes_comments: bool,
    /// The comments that must be gone, and those that must stay though their entry does not.
    pub(super) gone: Vec<String>,
    pub(super) left: Vec<String>,
    /// Whether a comment may stand twice.
    pub(super) has_copies: bool,
    /// The anchors that layers brought. Their aliases do not follow a later step.
    pub(super) brought: Vec<usize>,
}

/// The position of an entry at each level.
type Place = Vec<usize>;

impl Model {
    pub(super) fn step(&mut self, maker: &mut Maker, is_alone: bool) -> Option<()> {
        let step = match maker.below(10) {
            0 | 1 => {
                let (place, new) = (self.any(maker, |_| true)?, maker.new_value(2));
                // What the two containers share would keep its anchors.
                (!new.is_container() || !self.has_anchor_inside(&place)).then_some(())?;
                self.has_copies |= new.is_container() && self.has_taken();
                let has_layer = self.steps.iter().any(|step| matches!(step, Step::Merge(_)));
                let (path, entry) = self.change(&place);
                let step = Step::Set(path, json(&new));
                let tag = entry.value.tag.filter(|_| !has_layer);
                entry.value = Value { anchor: entry.value.anchor, tag, ..new };
                step
            }
            2 => {
                let entry =
                    Entry { key: maker.key(), value: maker.new_value(2), ..Entry::default() };
                let json = json(&entry.value);
                Step::Insert(self.put(entry, maker), json)
            }
            3 | 4 => {
                let place = self.any(maker, |_| true)?;
                let (path, entry) = self.take(&place);
                // A section of TOML ends with its last value, so not all that is loose is inside.
                let inside = entry.value.descendants().into_iter().map(|it| &it.after);
                self.gone.extend(inside.chain([&entry.after]).flatten().cloned());
                if self.removes_comments { &mut self.gone } else { &mut self.left }
                    .extend(entry.above);
                Step::Del(path)
            }
            5 | 6 if maker.one_in(5) => {
                let place = self.any(maker, |it| it.anchor.is_none() && !has_anchor_inside(it))?;
                let (from, entry) = self.touch(&place);
                let mut copy =
                    Entry { key: maker.key(), value: entry.value.clone(), ..Entry::default() };
                freeze_aliases(&mut copy.value);
                let path = self.put(copy, maker);
                self.has_copies = true;
                let patch = format!(r#"[{{"op": "copy", "from": "{from}", "path": "{path}"}}]"#);
                Step::Patch(File::parse(patch, Json).unwrap())
            }
            5 | 6 => {
                let (place, before) = (self.any(maker, |_| true)?, self.root.clone());
                let (from, mut entry) = self.take(&place);
                entry.key = maker.key();
                let to = self.put(entry, maker);
                if to == from || to.starts_with(&format!("{from}/")) {
                    self.root = before;
                    return None;
                }
                // Outside JSON, a renamed member keeps its place.
                let (&nth, parent) = place.split_last()?;
                let (old, new) = (from.rsplit_once('/')?, to.rsplit_once('/')?);
                if maker.format != Json && old.0 == new.0 && new.1.starts_with('k') {
                    let holder = self.touch(parent).1;
                    let renamed = holder.value.entries.pop()?;
                    holder.value.entries.insert(nth, renamed);
                }
                Step::Move(from, to)
            }
            7 => {
                let place = self.any(maker, |_| true)?;
                Step::Visit(self.touch(&place).0)
            }
            8 => self.comment(maker).or_else(|| self.shadow(maker))?,
            _ => {
                maker.anchored.clear();
                let mut layer = Entry { value: maker.layer(&self.root.value), ..Entry::default() };
                let text = Printer::print(&mut layer, maker);
                let mut merged = self.root.value.clone();
                let anchors =
                    layer.value.descendants().into_iter().filter_map(|it| it.value.anchor);
                let anchors = Vec::from_iter(anchors);
                merge(&mut merged, layer.value, &self.brought, is_alone)?;
                self.brought.extend(anchors);
                self.has_copies |= self.has_taken();
                self.root.value = merged;
                Step::Merge(File::parse(&text, maker.format).expect(&text))
            }
        };
        self.steps.push(step);
        Some(())
    }

    /// Comments an entry that has a comment at the end of its line, and so a line to itself.
    fn comment(&mut self, maker: &mut Maker) -> Option<Step> {
        let place = self.any(maker, |_| true).filter(|_| self.steps.is_empty())?;
        let (path, entry) = self.touch(&place);
        let old = std::mem::replace(entry.after.as_mut()?, maker.comment());
        let step = Step::Comment(path, entry.after.clone()?);
        self.gone.push(old);
        Some(step)
    }

    /// Sets a key that a `<<` brings. No later step picks it, since it could not be removed.
    fn shadow(&mut self, maker: &mut Maker) -> Option<Step> {
        let merges = |it: &Value| it.entries.first().is_some_and(|first| first.key == "<<");
        let place = self.any(maker, merges).filter(|_| self.steps.is_empty())?;
        let (path, holder) = self.touch(&place);
        let Data::Alias(source) = &holder.value.entries[0].value.data else { return None };
        let (key, value) = (source.entries.last()?.key.clone(), maker.new_value(0));
        let step = Step::Set(format!("{path}/{key}"), json(&value));
        holder.value.entries.push(Entry { key, value, is_fixed: true, ..Entry::default() });
        Some(step)
    }

    /// What replaces a container is compared with that as the file has it, whatever steps took from it.
    fn has_taken(&self) -> bool {
        self.steps
            .iter()
            .any(|step| matches!(step, Step::Move(..) | Step::Del(_) | Step::Comment(..)))
    }

    fn has_anchor_inside(&self, place: &[usize]) -> bool {
        has_anchor_inside(place.iter().fold(&self.root.value, |it, &nth| &it.entries[nth].value))
    }

    fn places(&self, fits: impl Fn(&Value) -> bool) -> Vec<Place> {
        let (mut found, mut pending) = (Vec::new(), vec![(Vec::new(), &self.root.value)]);
        while let Some((place, value)) = pending.pop() {
            let entries = value.entries.iter().enumerate().filter(|(_, it)| !it.is_fixed);
            pending.extend(entries.map(|(nth, it)| ([&place[..], &[nth]].concat(), &it.value)));
            found.extend(fits(value).then_some(place));
        }
        found
    }

    fn any(&self, maker: &mut Maker, fits: impl Fn(&Value) -> bool) -> Option<Place> {
        maker.pick(&Vec::from_iter(self.places(fits).into_iter().filter(|it| !it.is_empty())))
    }

    fn touch(&mut self, place: &[usize]) -> (String, &mut Entry) {
        let (mut path, mut entry) = (String::new(), &mut self.root);
        for &nth in place {
            let is_map = entry.value.is_map();
            entry = &mut entry.value.entries[nth];
            path += &format!("/{}", if is_map { entry.key.clone() } else { nth.to_string() });
            entry.lines = None;
        }
        (path, entry)
    }

    /// For a step that changes the value at `place`.
    fn change(&mut self, place: &[usize]) -> (String, &mut Entry) {
        let mut value = &mut self.root.value;
        for &nth in place {
            value = &mut value.entries[nth].value;
            value.anchor.take_if(|it| self.brought.contains(it));
        }
        self.touch(place)
    }

    fn take(&mut self, place: &[usize]) -> (String, Entry) {
        let (path, (&nth, parent)) = (self.touch(place).0, place.split_last().unwrap());
        let mut entry = self.change(parent).1.value.entries.remove(nth);
        // Those of a container stay, but go if a later step takes the container.
        if parent.is_empty() {
            self.root.loose.append(&mut entry.loose);
        }
        entry.loose.clear();
        (path, entry)
    }

    fn put(&mut self, mut entry: Entry, maker: &mut Maker) -> String {
        let places = self.places(Value::is_container);
        let place = maker.pick(&places).filter(|_| maker.format != Env).unwrap_or_default();
        let (path, holder) = self.change(&place);
        let (is_map, len) = (holder.value.is_map(), holder.value.entries.len());
        let nth = if is_map { len } else { maker.below(len + 1) };
        let path = format!("{path}/{}", if is_map { entry.key.clone() } else { nth.to_string() });
        forget_lines(&mut entry);
        holder.value.entries.insert(nth, entry);
        path
    }
}

fn forget_lines(entry: &mut Entry) {
    entry.lines = None;
    entry.value.entries.iter_mut().for_each(forget_lines);
}

fn has_anchor_inside(value: &Value) -> bool {
    value.descendants().iter().any(|it| it.value.anchor.is_some())
}

/// `None` for a merge that the model is too plain for: one into an alias, or out of one.
fn merge(ours: &mut Value, theirs: Value, brought: &[usize], is_alone: bool) -> Option<()> {
    let is_map = |value: &Value| match &value.data {
        Data::Alias(target) => target.is_map(),
        _ => value.is_map(),
    };
    for mut new in theirs.entries {
        forget_lines(&mut new);
        new.loose.clear();
        (new.key != "<<").then_some(())?;
        let Some(old) = ours.entries.iter_mut().find(|it| it.key == new.key) else {
            ours.entries.push(new);
            continue;
        };
        old.lines = None;
        old.value.anchor.take_if(|it| brought.contains(it));
        if old.value.is_map() && new.value.is_map() {
            new.value.anchor.is_none().then_some(())?;
            merge(&mut old.value, new.value, brought, false)?;
            continue;
        }
        let is_alias = |value: &Value| matches!(value.data, Data::Alias(_));
        let is_too_hard = (is_alias(&old.value) && is_map(&new.value))
            || (old.value.is_map() && is_map(&new.value))
            || (has_anchor_inside(&old.value) && !matches!(new.value.data, Data::Scalar(..)))
            || (old.value.anchor.is_some() && is_alias(&new.value));
        (!is_too_hard).then_some(())?;
        if (old.value.is_container() || !is_alone) && new.value.is_container() {
            // Items that meet keep the target's comments, if it has any.
            forget_comments(&mut new.value);
        } else if let (Data::Scalar(_, was), Data::Scalar(_, now)) =
            (&old.value.data, &new.value.data)
            && is_alone
            && was != now
        {
            (old.above, old.after) =
                (old.above.take().or(new.above), old.after.take().or(new.after));
        }
        old.value = Value { anchor: old.value.anchor.or(new.value.anchor), ..new.value };
    }
    Some(())
}

fn forget_comments(value: &mut Value) {
    for entry in &mut value.entries {
        (entry.above, entry.after, entry.loose) = Default::default();
        forget_comments(&mut entry.value);
    }
}

/// For a value with no alias.
fn json(value: &Value) -> String {
    let all = |each: fn(&Entry) -> String| Vec::from_iter(value.entries.iter().map(each)).join(",");
    match value.data {
        Data::Scalar(_, json) => json.into(),
        Data::List => format!("[{}]", all(|it| json(&it.value))),
        _ => format!("{{{}}}", all(|it| format!("\"{}\":{}", it.key, json(&it.value)))),
    }
}
