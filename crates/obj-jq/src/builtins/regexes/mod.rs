//! The builtins that take a regex.

mod pattern;

use std::mem;
use std::ops::Range;
use std::rc::Rc;

use jaq_core::box_iter::box_once;

use self::pattern::{Found, Pattern};
use super::{Attempt, Builtin, Cv, arguments, filter};
use crate::value::{Outcome, Text, Val, fault};

pub(super) fn all() -> Vec<Builtin> {
    vec![
        plain!("test", |value, regex, flags| Search::new(&value, &regex, &flags)?.test()),
        plain!("_matches", |value, regex, flags| Search::new(&value, &regex, &flags)?.describe()),
        plain!("_split", |value, regex, flags| {
            Search::new(&value, &regex, &(Val::from("g") + flags)?)?.split()
        }),
        Builtin::new("sub", "$f$", |cv| match substitute(cv) {
            Ok(all) => Box::new(all.into_iter().map(Ok)),
            Err(error) => box_once(Err(error)),
        }),
    ]
}

struct Search<'v, 'a> {
    value: &'v Val<'a>,
    text: Text<'a>,
    pattern: Rc<Pattern>,
}

impl<'v, 'a> Search<'v, 'a> {
    fn new(value: &'v Val<'a>, regex: &Val<'a>, flags: &Val<'a>) -> Outcome<'a, Self> {
        let string = |it: &Val<'a>, complaint| {
            it.as_text().cloned().ok_or_else(|| fault::one(it, complaint))
        };
        let text = string(value, "cannot be matched, as it is not a string")?;
        let regex = string(regex, "is not a string")?;
        let flags = match flags.plain() {
            Val::Null => "".into(),
            _ => string(flags, "is not a string")?,
        };
        let pattern = Pattern::cached(&regex, &flags).map_err(|cause| fault::about(&[], cause))?;
        Ok(Search { value, text, pattern })
    }

    fn test(&self) -> Outcome<'a> {
        let is_match = self.pattern.is_match(&self.text);
        is_match.map(Val::Bool).map_err(|cause| fault::about(&[self.value], cause))
    }

    fn matches(&self, wants_groups: bool) -> Outcome<'a, Vec<Found>> {
        let matches = self.pattern.matches(&self.text, wants_groups);
        matches.map_err(|cause| fault::about(&[self.value], cause))
    }

    /// A part of the text. The range runs backwards where `\K` made two matches overlap.
    fn part(&self, range: Range<usize>) -> Val<'a> {
        match &self.text {
            Text::Borrowed(text) => text.get(range).unwrap_or_default().into(),
            Text::Shared(text) => text.get(range).unwrap_or_default().to_owned().into(),
        }
    }

    fn split(&self) -> Outcome<'a> {
        let (mut start, end) = (0, self.text.len());
        let gaps = self.matches(false)?.into_iter().map(|found| found.whole);
        let gaps = gaps.chain(std::iter::once(end..end));
        Ok(gaps.map(|gap| self.part(mem::replace(&mut start, gap.end)..gap.start)).collect())
    }

    /// The objects that `match` gives.
    fn describe(&self) -> Outcome<'a> {
        let mut counter = CharCounter { text: &self.text, bytes: 0, chars: 0 };
        let mut fields = |range: Option<Range<usize>>| match range {
            Some(range) => [
                ("offset", counter.chars_before(range.start).into()),
                ("length", self.text[range.clone()].chars().count().into()),
                ("string", self.part(range)),
            ],
            None => [("offset", (-1.0).into()), ("length", 0.0.into()), ("string", Val::Null)],
        };
        let describe = |found: Found| {
            let whole = fields(Some(found.whole));
            let groups = found.groups.into_iter().zip(&self.pattern.names).map(|(range, name)| {
                let name = name.clone().map_or(Val::Null, Val::from);
                let has_text = range.as_ref().is_some_and(|range| !range.is_empty());
                let [offset, length, string] = fields(range);
                // jq orders the keys of a group by whether it has any text.
                let fields =
                    if has_text { [offset, length, string] } else { [offset, string, length] };
                Val::object(fields.into_iter().chain([("name", name)]))
            });
            Val::object(whole.into_iter().chain([("captures", groups.collect())]))
        };
        Ok(self.matches(true)?.into_iter().map(describe).collect())
    }

    /// The object that a replacement gets as its input.
    fn named_groups(&self, found: &Found) -> Val<'a> {
        let groups = self.pattern.names.iter().zip(&found.groups);
        Val::object(groups.filter_map(|(name, range)| {
            Some((name.clone()?, range.clone().map_or(Val::Null, |range| self.part(range))))
        }))
    }
}

/// Turns offsets in bytes into offsets in characters, by counting from the one before.
struct CharCounter<'t> {
    text: &'t str,
    bytes: usize,
    chars: usize,
}

impl CharCounter<'_> {
    fn chars_before(&mut self, offset: usize) -> usize {
        match mem::replace(&mut self.bytes, offset) {
            last if last <= offset => self.chars += self.text[last..offset].chars().count(),
            last => self.chars -= self.text[offset..last].chars().count(),
        }
        self.chars
    }
}

/// The nth result has the nth replacement of each match. With no match, it is the input itself.
fn substitute(mut cv: Cv<'_>) -> Attempt<'_, Vec<Val<'_>>> {
    let ([flags], replace, [regex]) = (arguments(&mut cv), filter(&mut cv), arguments(&mut cv));
    let search = Search::new(&cv.1, &regex, &flags)?;
    let has_names = search.pattern.names.iter().any(Option::is_some);
    let (mut results, mut done) = (Vec::<Val<'_>>::new(), 0);
    for found in search.matches(has_names)? {
        let gap = search.part(done..found.whole.start);
        for (nth, new) in replace(search.named_groups(&found)).enumerate() {
            results.resize(results.len().max(nth + 1), Val::Null);
            results[nth] = ((mem::take(&mut results[nth]) + gap.clone())? + new?)?;
        }
        done = found.whole.end;
    }
    if results.is_empty() {
        return Ok(vec![cv.1]);
    }
    results.into_iter().map(|it| Ok((it + search.part(done..search.text.len()))?)).collect()
}
