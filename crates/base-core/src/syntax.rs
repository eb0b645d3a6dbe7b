use std::borrow::Cow;

/// How a set object is read: which keys are settings, and which strings are references.
///
/// | | `Bare` | `Prefixed` | `Data` |
/// |---|---|---|---|
/// | settings | `type`, `child`, `val`, … | `$type`, `$child`, `$val`, … | none |
/// | references | start with `$root` or `$.` | start with `$root` or `$.parent` | none |
/// | null | removes | is a value | is a value |
/// | array over array | merges by index | replaces | replaces |
/// | scalar over object, or the reverse | the node holds both | replaces | replaces |
/// | unknown type, missing target | data; created empty | an error | |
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
}

macro_rules! words {
    ($($word:ident $name:literal),* $(,)?) => {
        /// A key that is a setting rather than a field.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Word { $($word),* }

        impl Word {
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
    Remove "remove",
}

impl Syntax {
    #[inline]
    pub(crate) fn word(self, key: &str) -> Option<Word> {
        match self {
            Syntax::Bare => Word::named(key).filter(|&word| word != Word::Remove),
            Syntax::Prefixed => Word::named(key.strip_prefix('$')?),
            Syntax::Data => None,
        }
    }

    pub(crate) fn spell(self, word: Word) -> Cow<'static, str> {
        match self {
            Syntax::Prefixed => format!("${}", word.name()).into(),
            _ => word.name().into(),
        }
    }

    /// Whether a value of one shape takes the place of a value of another.
    #[inline]
    pub(crate) fn replaces(self) -> bool {
        self != Syntax::Bare
    }

    #[inline]
    pub(crate) fn unescape_key(self, key: &str) -> &str {
        if self == Syntax::Prefixed && key.starts_with("$$") { &key[1..] } else { key }
    }

    pub(crate) fn escape_key(self, key: Cow<'_, str>) -> Cow<'_, str> {
        let is_special = key.starts_with("$$") || self.word(&key).is_some();
        if self == Syntax::Prefixed && is_special { format!("${key}").into() } else { key }
    }

    #[inline]
    pub(crate) fn is_reference(self, text: &str) -> bool {
        match self {
            Syntax::Bare => text.starts_with("$root") || text.starts_with("$."),
            Syntax::Prefixed => (text.strip_prefix("$root").or(text.strip_prefix("$.parent")))
                .is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', '['])),
            Syntax::Data => false,
        }
    }

    #[inline]
    pub(crate) fn unescape_text(self, text: &str) -> &str {
        if self == Syntax::Prefixed && is_escaped(text) { &text[1..] } else { text }
    }

    pub(crate) fn escape_text(self, text: &str) -> Cow<'_, str> {
        let is_special = self == Syntax::Prefixed && (self.is_reference(text) || is_escaped(text));
        if is_special { format!("${text}").into() } else { text.into() }
    }
}

fn is_escaped(text: &str) -> bool {
    let rest = text.trim_start_matches('$');
    text.starts_with("$$") && (rest.starts_with("root") || rest.starts_with(".parent"))
}
