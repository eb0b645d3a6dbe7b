use std::borrow::Cow;

use obj_support::did_you_mean;

use crate::placeholder;

/// How a set object is read: which keys are settings, and which strings are references. The table
/// of their differences is in objkit's `docs/base.md`.
///
/// ```
/// use base_core::{Set, Store, Syntax};
/// use serde_json::json;
///
/// let json = json!({"host": "localhost", "url": "$root.host"});
/// let mut store = Store::new();
/// for (syntax, url) in [(Syntax::Prefixed, "localhost"), (Syntax::Data, "$root.host")] {
///     let root = store.create(Set::with_syntax(syntax, &json))?;
///     assert_eq!(store.node(root)?.get("url")?.compute()?, url);
/// }
/// # Ok::<(), base_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// For set objects written in code, as for brisky-base.
    #[default]
    Bare,
    /// For config files. `{"$remove": true}` removes, and a doubled `$` makes a key or a string
    /// plain data.
    Prefixed,
    /// For untrusted or arbitrary JSON, which comes out as it went in.
    Data,
    /// The prefixed syntax with placeholders and more settings. It needs the loader of `base-config`.
    #[doc(hidden)]
    Expanded,
}

macro_rules! words {
    ($($word:ident $name:literal),* $(,)?) => {
        /// A key that is a setting rather than a field.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
        pub(crate) enum Word { $($word),* }

        impl Word {
            const NAMES: &[&str] = &[$($name),*];

            #[inline]
            fn named(name: &str) -> Option<Word> {
                match name {
                    $($name => Some(Word::$word),)*
                    _ => None,
                }
            }

            pub(crate) fn name(self) -> &'static str {
                match self { $(Word::$word => $name),* }
            }
        }
    };
}

words! {
    Type "type", Reset "reset", Inject "inject", Types "types", Child "child",
    Properties "properties", Define "define", Key "key", KeyType "keyType", KeyFilter "keyFilter",
    SortMethod "sortMethod", Sort "sort", NoReference "noReference", Val "val", Origin "origin",
    // Not in the bare syntax.
    Remove "remove",
    // Only in the expanded syntax.
    Extends "extends", Required "required", Secret "secret", Append "append", MergeBy "mergeBy",
    Items "items",
}

/// Keys that other formats put `$` before, and that only look like mistyped settings.
const FOREIGN: [&str; 5] = ["eval", "regex", "value", "values", "var"];

impl Syntax {
    #[inline]
    pub(crate) fn word(self, key: &str) -> Option<Word> {
        match self {
            Syntax::Bare => Word::named(key).filter(|&word| word < Word::Remove),
            Syntax::Prefixed => Word::named(key.strip_prefix('$')?).filter(|&w| w <= Word::Remove),
            Syntax::Expanded => Word::named(key.strip_prefix('$')?),
            Syntax::Data => None,
        }
    }

    pub(crate) fn spell(self, word: Word) -> Cow<'static, str> {
        if self.has_prefix() { format!("${}", word.name()).into() } else { word.name().into() }
    }

    #[inline]
    pub(crate) fn has_prefix(self) -> bool {
        matches!(self, Syntax::Prefixed | Syntax::Expanded)
    }

    /// For a key that is refused as a mistyped setting, the end of a message that offers the word.
    #[inline]
    pub(crate) fn near_miss(self, key: &str) -> Option<String> {
        if self == Syntax::Expanded { Syntax::nearest_word(key.strip_prefix('$')?) } else { None }
    }

    #[cold]
    fn nearest_word(name: &str) -> Option<String> {
        if name.starts_with('$') || FOREIGN.contains(&name) {
            return None;
        }
        let hint = did_you_mean(name, Word::NAMES);
        (!hint.is_empty()).then(|| hint.replacen('`', "`$", 1))
    }

    /// Whether a value of one shape takes the place of a value of another.
    #[inline]
    pub(crate) fn replaces(self) -> bool {
        self != Syntax::Bare
    }

    #[inline]
    pub(crate) fn unescape_key(self, key: &str) -> &str {
        if self.has_prefix() && key.starts_with("$$") { &key[1..] } else { key }
    }

    pub(crate) fn escape_key(self, key: Cow<'_, str>) -> Cow<'_, str> {
        let is_special =
            key.starts_with("$$") || self.word(&key).is_some() || self.near_miss(&key).is_some();
        if self.has_prefix() && is_special { format!("${key}").into() } else { key }
    }

    #[inline]
    pub(crate) fn is_reference(self, text: &str) -> bool {
        match self {
            Syntax::Bare => text.starts_with("$root") || text.starts_with("$."),
            Syntax::Prefixed | Syntax::Expanded => {
                (text.strip_prefix("$root").or(text.strip_prefix("$.parent")))
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '[']))
            }
            Syntax::Data => false,
        }
    }

    #[inline]
    pub(crate) fn unescape_text(self, text: &str) -> &str {
        if self.has_prefix() && is_escaped(text) { &text[1..] } else { text }
    }

    pub(crate) fn escape_text(self, text: &str) -> Cow<'_, str> {
        let is_special = self.has_prefix() && (self.is_reference(text) || is_escaped(text));
        let text = if is_special { format!("${text}").into() } else { text.into() };
        if self == Syntax::Expanded { placeholder::escape(text) } else { text }
    }
}

fn is_escaped(text: &str) -> bool {
    let rest = text.trim_start_matches('$');
    text.starts_with("$$") && (rest.starts_with("root") || rest.starts_with(".parent"))
}
