//! Regular expressions. jaq's own are compiled at each call, and know only ASCII classes.

use std::cell::RefCell;
use std::iter;
use std::rc::Rc;

use jaq_core::box_iter::box_once;
use regex::{Captures, Match, Regex, RegexBuilder};

use super::{Attempt, Builtin, Cv, arguments, filter};
use crate::value::{Outcome, Text, Val, fault};

pub(super) fn all() -> Vec<Builtin> {
    vec![
        plain!("test", |value, regex, flags| {
            let search = Search::new(&value, &regex, &flags)?;
            Ok(Val::Bool(match search.pattern.skips_empty {
                true => search.matches().next().is_some(),
                false => search.pattern.regex.is_match(&search.text),
            }))
        }),
        plain!("_matches", |value, regex, flags| Ok(
            Search::new(&value, &regex, &flags)?.describe()
        )),
        plain!("split", |value, regex, flags| {
            let search = Search::new(&value, &regex, &(Val::from("g") + flags)?)?;
            let gaps = search.matches().map(|it| it.get_match().range());
            let (mut start, end) = (0, search.text.len());
            let part = |gap: std::ops::Range<usize>| {
                Val::from(search.text[std::mem::replace(&mut start, gap.end)..gap.start].to_owned())
            };
            Ok(gaps.chain(iter::once(end..end)).map(part).collect())
        }),
        Builtin::new("sub", "$f$", |cv| match substitute(cv) {
            Ok(all) => Box::new(all.into_iter().map(Ok)),
            Err(error) => box_once(Err(error)),
        }),
    ]
}

struct Pattern {
    regex: Regex,
    flags: String,
    skips_empty: bool,
}

impl Pattern {
    /// A filter mostly has a few regexes, which it uses on every record.
    fn cached(regex: &str, flags: &str) -> Result<Rc<Pattern>, String> {
        const MOST: usize = 64;
        thread_local!(static CACHE: RefCell<Vec<Rc<Pattern>>> = const { RefCell::new(Vec::new()) });
        CACHE.with_borrow_mut(|cache| {
            if let Some(known) =
                cache.iter().find(|it| it.regex.as_str() == regex && it.flags == flags)
            {
                return Ok(known.clone());
            }
            cache.truncate(MOST);
            Ok(cache.push_mut(Rc::new(Pattern::new(regex, flags)?)).clone())
        })
    }

    fn new(regex: &str, flags: &str) -> Result<Pattern, String> {
        if flags.contains(|flag| !"gimnpsx".contains(flag)) {
            return Err(format!("{flags} is not a valid modifier string"));
        }
        let built = RegexBuilder::new(regex)
            .case_insensitive(flags.contains('i'))
            .ignore_whitespace(flags.contains('x'))
            .dot_matches_new_line(flags.contains(['m', 'p']))
            .build();
        let regex = built.map_err(|error| {
            let report = error.to_string();
            let cause = report.lines().last().unwrap_or_default().trim_start_matches("error: ");
            format!("`{regex}` is not a valid regex: {cause}")
        })?;
        Ok(Pattern { regex, flags: flags.into(), skips_empty: flags.contains('n') })
    }
}

struct Search<'a> {
    text: Text<'a>,
    pattern: Rc<Pattern>,
}

impl<'a> Search<'a> {
    fn new(value: &Val<'a>, regex: &Val<'a>, flags: &Val<'a>) -> Outcome<'a, Self> {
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
        Ok(Search { text, pattern })
    }

    /// Unlike the regex's own iterator, this finds an empty match right after another, as jq does.
    fn matches(&self) -> impl Iterator<Item = Captures<'_>> {
        let (Search { text, pattern }, mut start) = (self, 0);
        let all = iter::from_fn(move || {
            let found = (start <= text.len()).then(|| pattern.regex.captures_at(text, start))??;
            let (end, is_empty) = (found.get_match().end(), found.get_match().is_empty());
            start = end
                + if is_empty { text[end..].chars().next().map_or(1, char::len_utf8) } else { 0 };
            Some(found)
        });
        let all = all.filter(|found| !pattern.skips_empty || !found.get_match().is_empty());
        all.take(if pattern.flags.contains('g') { usize::MAX } else { 1 })
    }

    /// The objects that `match` gives. Offsets count characters.
    fn describe(&self) -> Val<'a> {
        let (mut bytes, mut characters) = (0, 0);
        let describe = |found: Captures<'_>| {
            let whole = found.get_match();
            characters += self.text[std::mem::replace(&mut bytes, whole.start())..whole.start()]
                .chars()
                .count();
            let fields = |part: Option<Match<'_>>| match part {
                Some(part) => [
                    (
                        "offset",
                        (characters + self.text[bytes..part.start()].chars().count()).into(),
                    ),
                    ("length", part.as_str().chars().count().into()),
                    ("string", part.as_str().to_owned().into()),
                ],
                None => [
                    ("offset", Val::Number(-1.0)),
                    ("string", Val::Null),
                    ("length", Val::Number(0.0)),
                ],
            };
            let groups = found.iter().zip(self.pattern.regex.capture_names()).skip(1);
            let groups = groups.map(|(part, name)| {
                Val::object(fields(part).into_iter().chain([("name", owned(name))]))
            });
            Val::object(fields(Some(whole)).into_iter().chain([("captures", groups.collect())]))
        };
        self.matches().map(describe).collect()
    }
}

fn owned<'a>(text: Option<&str>) -> Val<'a> {
    text.map_or(Val::Null, |text| text.to_owned().into())
}

/// The nth result has the nth replacement of each match. With no match, it is the input itself.
fn substitute(mut cv: Cv<'_>) -> Attempt<'_, Vec<Val<'_>>> {
    let ([flags], replace, [regex]) = (arguments(&mut cv), filter(&mut cv), arguments(&mut cv));
    let search = Search::new(&cv.1, &regex, &flags)?;
    let (mut results, mut done) = (Vec::<Val<'_>>::new(), 0);
    for found in search.matches() {
        let names = search.pattern.regex.capture_names().flatten();
        let groups = Val::object(
            names.map(|name| (name.to_owned(), owned(found.name(name).map(|it| it.as_str())))),
        );
        let gap = owned(Some(&search.text[done..found.get_match().start()]));
        for (nth, new) in replace(groups).enumerate() {
            results.resize(results.len().max(nth + 1), Val::Null);
            results[nth] = ((std::mem::take(&mut results[nth]) + gap.clone())? + new?)?;
        }
        done = found.get_match().end();
    }
    if results.is_empty() {
        return Ok(vec![cv.1]);
    }
    results.into_iter().map(|it| Ok((it + owned(Some(&search.text[done..])))?)).collect()
}
