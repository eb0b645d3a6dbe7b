//! Compiling a regex as jq does. The crate ferroni is a port of Oniguruma, which jq uses.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;
use std::sync::{LazyLock, Mutex};

use ferroni::oniguruma::{self as onig, OnigSyntaxType};
use ferroni::prelude::{Regex, RegexBuilder, RegexError, SearchOptions};
use ferroni::regparse::{onig_get_ast_node_limit, onig_set_ast_node_limit};
use ferroni::regsyntax::OnigSyntaxPerl_NG;

/// How often a search may backtrack at one place of the text. jq has the same limit.
const MOST_RETRIES: u64 = 10_000_000;
const LIMITS: SearchOptions = SearchOptions::new().retry_limit_in_match(MOST_RETRIES);
/// ferroni recurses over the groups of a regex, which it lets nest 256 deep.
const STACK_TO_COMPILE: usize = if cfg!(debug_assertions) { 16 << 20 } else { 1 << 20 };
/// How many alternatives and other parts a regex may have, and the stack that ferroni takes for each.
const MOST_PARTS: u32 = 100_000;
const STACK_PER_PART: usize = if cfg!(debug_assertions) { 1 << 10 } else { 256 };
const MOST_CACHED: usize = 64;

/// jq's syntax, and also `(?P<name>…)`, which is an error in jq.
static SYNTAX: LazyLock<OnigSyntaxType> = LazyLock::new(|| OnigSyntaxType {
    op2: OnigSyntaxPerl_NG.op2 | onig::ONIG_SYN_OP2_QMARK_CAPITAL_P_NAME,
    ..OnigSyntaxPerl_NG.clone()
});

pub(super) struct Pattern {
    regex: Regex,
    flags: String,
    /// The name of each group, in order.
    pub(super) names: Vec<Option<String>>,
}

/// One match, as ranges of bytes.
pub(super) struct Found {
    pub(super) whole: Range<usize>,
    pub(super) groups: Vec<Option<Range<usize>>>,
}

impl Pattern {
    /// A filter mostly has a few regexes, which it uses on every record.
    pub(super) fn cached(regex: &str, flags: &str) -> Result<Rc<Pattern>, String> {
        thread_local!(static CACHE: RefCell<Vec<Rc<Pattern>>> = const { RefCell::new(Vec::new()) });
        CACHE.with_borrow_mut(|cache| {
            let is_same =
                |it: &&Rc<Pattern>| it.regex.as_bytes() == regex.as_bytes() && it.flags == flags;
            if let Some(known) = cache.iter().find(is_same) {
                return Ok(known.clone());
            }
            cache.truncate(MOST_CACHED);
            Ok(cache.push_mut(Rc::new(Pattern::new(regex, flags)?)).clone())
        })
    }

    fn new(source: &str, flags: &str) -> Result<Pattern, String> {
        let mut options = onig::ONIG_OPTION_CAPTURE_GROUP;
        for flag in flags.chars() {
            options |= match flag {
                'g' => continue,
                'i' => onig::ONIG_OPTION_IGNORECASE,
                'l' => onig::ONIG_OPTION_FIND_LONGEST,
                'm' => onig::ONIG_OPTION_MULTILINE,
                'n' => onig::ONIG_OPTION_FIND_NOT_EMPTY,
                'p' => onig::ONIG_OPTION_MULTILINE | onig::ONIG_OPTION_SINGLELINE,
                's' => onig::ONIG_OPTION_SINGLELINE,
                'x' => onig::ONIG_OPTION_EXTEND,
                _ => return Err(format!("{flags} is not a valid modifier string")),
            };
        }
        let regex = build(|| Regex::builder(source).syntax(&SYNTAX).option(options))
            .map_err(|error| format!("`{source:.200}` is not a valid regex: {}", cause(&error)))?;
        let names = regex.capture_names().skip(1).map(|name| name.map(String::from)).collect();
        Ok(Pattern { regex, flags: flags.into(), names })
    }

    pub(super) fn is_match(&self, text: &str) -> Result<bool, String> {
        self.regex.is_match_with(text, LIMITS).map_err(|error| self.gave_up(&error))
    }

    /// The first match, or with the flag `g` all. Unlike the library's own iterator, this finds an
    /// empty match right after another match, as jq does.
    pub(super) fn matches(&self, text: &str, wants_groups: bool) -> Result<Vec<Found>, String> {
        let (mut all, mut start) = (Vec::new(), 0);
        while let Some(found) =
            self.find_at(text, start, wants_groups).map_err(|error| self.gave_up(&error))?
        {
            let is_stuck = found.whole.is_empty() || found.whole.end <= start;
            let next = found.whole.end.max(start) + usize::from(is_stuck);
            all.push(found);
            if next > text.len() || !self.flags.contains('g') {
                break;
            }
            start = text.ceil_char_boundary(next);
        }
        Ok(all)
    }

    fn find_at(
        &self,
        text: &str,
        start: usize,
        wants_groups: bool,
    ) -> Result<Option<Found>, RegexError> {
        // An escape such as `\xA9` stands for a byte, so a match may end within a character.
        let widened = |range: Range<usize>| {
            text.floor_char_boundary(range.start.min(range.end))..text.ceil_char_boundary(range.end)
        };
        if !wants_groups || self.names.is_empty() {
            let found = self.regex.find_at_with(text, start, LIMITS)?;
            return Ok(found.map(|it| Found { whole: widened(it.range()), groups: Vec::new() }));
        }
        let captures = self.regex.captures_at_with(text, start, LIMITS)?;
        Ok(captures.and_then(|captures| {
            let mut ranges = captures.iter().map(|part| Some(widened(part?.range())));
            let whole = ranges.next()??;
            // jq empties the groups of an empty match, even one in a lookahead.
            let emptied = |group| if whole.is_empty() { whole.clone() } else { group };
            let groups = ranges.map(|group| group.map(emptied)).collect();
            Some(Found { whole, groups })
        }))
    }

    fn gave_up(&self, error: &RegexError) -> String {
        format!("the regex `{:.200}` failed: {}", self.regex.to_string(), cause(error))
    }
}

/// By default ferroni takes about 4,000 parts, which a list of words that is joined with `|` soon
/// has. Its limit is one for the whole process, so it is raised only while such a regex is built.
fn build(builder: impl Fn() -> RegexBuilder) -> Result<Regex, RegexError> {
    static RAISING: Mutex<()> = Mutex::new(());
    let large_stack = STACK_TO_COMPILE + MOST_PARTS as usize * STACK_PER_PART;
    let attempt = || stacker::maybe_grow(large_stack, large_stack, || builder().build());
    attempt().or_else(|error| {
        if !matches!(error, RegexError::ParseDepthLimitOver) {
            return Err(error);
        }
        let (_alone, usual) = (RAISING.lock(), onig_get_ast_node_limit());
        onig_set_ast_node_limit(usual.max(MOST_PARTS));
        let built = attempt();
        onig_set_ast_node_limit(usual);
        built
    })
}

fn cause(error: &RegexError) -> String {
    match error {
        RegexError::Syntax { message, .. } | RegexError::Encoding { message, .. } => {
            message.clone()
        }
        RegexError::RetryLimitInMatchOver => {
            format!("it backtracks past the limit of {MOST_RETRIES} steps")
        }
        RegexError::ParseDepthLimitOver => {
            format!("it nests too deep, or has more than {MOST_PARTS} parts")
        }
        other => other.to_string(),
    }
}
