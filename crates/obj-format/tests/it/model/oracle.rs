//! Whether an edited file is what its model says. The product only reads the text here.

use std::collections::HashMap;

use obj_edit::Origin;
use obj_path::view::{Kind, NodeView};
use obj_text::{Document, Item};

use super::entry::{Data, Entry, Value};
use super::steps::{Model, Step};

pub(super) type Outcome = Result<(), String>;

pub(super) fn require(holds: bool, fault: &str, subject: &str) -> Outcome {
    if holds { Ok(()) } else { Err(format!("{fault}: {subject}")) }
}

/// What the steps have done to the aliases, from the best to the worst.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Links {
    #[default]
    Whole,
    /// One has no anchor above it. It must keep its old value, or the edit be refused.
    Cut,
    /// The model cannot tell, as for a `<<` that names what is no mapping any more.
    Unknown,
}

/// Lets go of each alias whose anchor is not among `above`, which tells those of mappings.
pub(super) fn relink(value: &mut Value, above: &mut HashMap<usize, bool>) -> Links {
    let mut each = |entry: &mut Entry| match &mut entry.value.data {
        Data::Alias(target) => match above.get(&target.anchor.unwrap()) {
            Some(false) if entry.key == "<<" => Links::Unknown,
            Some(_) => Links::Whole,
            None => {
                forget_anchors(target);
                relink(target, above).max(Links::Cut)
            }
        },
        _ => relink(&mut entry.value, above),
    };
    let links = value.entries.iter_mut().map(&mut each).max().unwrap_or_default();
    above.extend(value.anchor.map(|anchor| (anchor, value.is_map())));
    links
}

/// An alias in a copy keeps the value that its anchor has in the file.
pub(super) fn freeze_aliases(value: &mut Value) {
    if let Data::Alias(target) = &mut value.data {
        target.is_frozen = true;
        freeze_aliases(target);
    }
    value.entries.iter_mut().for_each(|entry| freeze_aliases(&mut entry.value));
}

fn forget_anchors(value: &mut Value) {
    value.anchor = None;
    value.entries.iter_mut().for_each(|entry| forget_anchors(&mut entry.value));
}

pub(super) fn check(model: &Model, root: Item<'_>) -> Outcome {
    let text = root.text();
    let anchors = model.root.value.descendants().into_iter().map(|it| &it.value);
    let anchors = anchors.filter_map(|it| Some((it.anchor?, it))).collect();
    Oracle { anchors }.value(&model.root.value, root, false)?;
    let entries = model.root.value.descendants();
    // An alias that is written out is a copy too.
    let has_copies =
        model.has_copies || entries.iter().any(|it| matches!(it.value.data, Data::Alias(_)));
    for comment in &model.gone {
        require(has_copies || !text.contains(comment), "a comment outlives its entry", comment)?;
    }
    let own = entries.iter().flat_map(|it| it.above.iter().chain(&it.after));
    // A comment that no entry owns must outlast one step, which may move what holds it.
    let is_alone = model.steps.len() == 1 && !matches!(model.steps[0], Step::Merge(_));
    let loose = entries.iter().filter(|_| is_alone).flat_map(|it| it.loose.iter().chain(&it.below));
    for comment in own.chain(loose).chain(&model.root.loose) {
        let count = text.matches(comment).count();
        require(count > 0, "a comment is lost", comment)?;
        require(count == 1 || has_copies, "a comment is doubled", comment)?;
    }
    for comment in model.left.iter().filter(|_| model.steps.len() == 1) {
        require(text.contains(comment), "a comment above a removed entry is lost", comment)?;
    }
    let text = text.replace("\r\n", "\n");
    let mut lines = untouched_lines(&model.root.value).into_iter();
    lines.try_for_each(|it| require(text.contains(it.trim_end()), "untouched lines changed", it))
}

/// The lines that must keep their bytes. TOML's `[[tables]]` become inline once another value is among them.
fn untouched_lines(value: &Value) -> Vec<&str> {
    if !value.is_map() && value.entries.iter().any(|it| !it.value.is_map()) {
        return Vec::new();
    }
    let own = value.entries.iter().filter_map(|it| it.lines.as_deref());
    own.chain(value.entries.iter().flat_map(|it| untouched_lines(&it.value))).collect()
}

struct Oracle<'m> {
    anchors: HashMap<usize, &'m Value>,
}

impl<'m> Oracle<'m> {
    fn target(&self, value: &'m Value) -> &'m Value {
        let Data::Alias(target) = &value.data else { return value };
        let anchor = target.anchor.filter(|_| !target.is_frozen);
        anchor.and_then(|it| self.anchors.get(&it).copied()).unwrap_or(target)
    }

    /// Each with whether a `<<` brings it.
    fn entries(&self, value: &'m Value) -> Vec<(&'m Entry, bool)> {
        let each = |entry: &'m Entry| match &*entry.key {
            "<<" => self.entries(self.target(&entry.value)).iter().map(|it| (it.0, true)).collect(),
            _ => vec![(entry, false)],
        };
        let mut all: Vec<_> = value.entries.iter().flat_map(each).collect();
        let is_own = |key: &str| value.entries.iter().any(|it| it.key == key);
        all.retain(|(entry, is_merged)| !is_merged || !is_own(&entry.key));
        all
    }

    /// With `is_borrowed`, the comments are where the anchor is.
    fn value(&self, wanted: &'m Value, found: Item<'_>, is_borrowed: bool) -> Outcome {
        let is_borrowed = is_borrowed || matches!(wanted.data, Data::Alias(_));
        let (wanted, json) = (self.target(wanted), found.to_json());
        let spelling = found.spelling().map(|it| (it.text, it.tag));
        let (text, tag) = spelling.unwrap_or((found.source().unwrap_or_default(), None));
        // Part of a new container may take the place of a tagged value.
        require(tag == wanted.tag || (wanted.is_new && wanted.tag.is_none()), "wrong tag", &json)?;
        if let Data::Scalar(written, data) = wanted.data {
            let is_equal = obj_util::same_value(found, Document::parse(data).unwrap().root());
            require(is_equal, "wrong value", &json)?;
            let may_be_respelled =
                written.is_empty() || written.contains(['\n', ',']) || written == "~";
            return require(may_be_respelled || text == written, "wrong spelling", text);
        }
        let (entries, kind) =
            (self.entries(wanted), if wanted.is_map() { Kind::Object } else { Kind::Array });
        require(found.kind() == kind && found.len() == entries.len(), "wrong container", &json)?;
        for (nth, (entry, is_merged)) in entries.into_iter().enumerate() {
            let child =
                if wanted.is_map() { found.get([&*entry.key]) } else { found.children().nth(nth) };
            let child = child.ok_or(format!("a key is missing: {}", entry.key))?;
            if !is_borrowed && !is_merged {
                check_comments(entry, child)?;
            }
            self.value(&entry.value, child, is_borrowed || is_merged)?;
        }
        Ok(())
    }
}

fn check_comments(wanted: &Entry, found: Item<'_>) -> Outcome {
    let (text, extent) = (found.text(), found.extent());
    let (above, margin) =
        text[..extent.start].rsplit_once('\n').unwrap_or(("", &text[..extent.start]));
    // An entry in the middle of a line has no place of its own for a comment.
    if !margin.trim_matches([' ', '-']).is_empty() {
        return Ok(());
    }
    let is_comment = |line: &&str| line.trim_start_matches([' ', '-']).starts_with(['#', '/']);
    let above: String = above.rsplit('\n').take_while(is_comment).collect();
    let [first, last] =
        [extent.start, extent.end].map(|at| text[at..].lines().next().unwrap_or(""));
    if let Some(comment) = &wanted.above {
        require(above.contains(comment), "a comment is not above its entry", comment)?;
    }
    if let Some(comment) = &wanted.after {
        let is_beside = [first, last, &above].iter().any(|it| it.contains(comment));
        require(is_beside, "a comment is not beside its entry", comment)?;
    }
    Ok(())
}
