//! Finding and parsing a filter's modules.

use std::path::{Path, PathBuf};

use jaq_core::load::{self, Arena};
use obj_format::{File, Format};

use super::source::{Source, Tokens};
use super::syntax::Directive;
use super::{Def, MOST_TOKENS, Term, tokens};
use crate::program::{Preset, Variable};
use crate::{Builder, Error, ErrorKind};

pub(super) struct Module<'s, B> {
    /// An index into the loader's sources.
    pub(super) source: usize,
    pub(super) imports: Vec<Import<'s>>,
    pub(super) body: B,
}

pub(super) enum Import<'s> {
    /// An index into the loaded modules, and the prefix of its names unless it is included.
    Code { module: usize, alias: Option<&'s str> },
    /// The name that the module uses, and the hidden variable that has the data.
    Data { name: &'s str, variable: &'s str },
}

pub(super) struct Loaded<'s> {
    pub(super) filter: Module<'s, Term<'s>>,
    /// Each comes after those that it imports.
    pub(super) modules: Vec<Module<'s, Vec<Def<'s>>>>,
}

/// The name of a file, and its text.
type NamedText<'s> = (&'s str, &'s str);

pub(super) struct Loader<'s> {
    arena: &'s Arena,
    builder: &'s Builder,
    /// The texts of the filter and of each module that is loaded, or is being loaded.
    pub(super) sources: Vec<Source<'s>>,
    pub(super) data: Vec<Variable>,
    pub(super) token_count: usize,
    modules: Vec<Module<'s, Vec<Def<'s>>>>,
}

impl<'s> Loader<'s> {
    pub(super) fn new(arena: &'s Arena, builder: &'s Builder) -> Self {
        let (sources, data, modules) = Default::default();
        Loader { arena, builder, sources, data, token_count: 0, modules }
    }

    pub(super) fn load(&mut self, text: &'s str) -> Result<Loaded<'s>, Error> {
        let Module { source, imports, body } = self.open(None, text)?;
        let filter = Module { source, imports, body: self.sources[source].term(&body)? };
        Ok(Loaded { filter, modules: std::mem::take(&mut self.modules) })
    }

    /// Loads what `text` imports, and gives the tokens that follow its directives.
    fn open(
        &mut self,
        name: Option<&'s str>,
        text: &'s str,
    ) -> Result<Module<'s, Tokens<'s>>, Error> {
        let too_long =
            || Error::new(ErrorKind::Limit, format_args!("it has more than {MOST_TOKENS} tokens"));
        // The lexer recurses at each bracket.
        if text.matches(['(', '[', '{']).count() > MOST_TOKENS {
            return Err(too_long());
        }
        let (source, mut tokens) = Source::lex(name, text, self.arena)?;
        self.token_count += tokens::count(&tokens);
        if self.token_count > MOST_TOKENS {
            return Err(too_long());
        }
        tokens::prepare(&mut tokens, source.text);
        let mut rest = &tokens[..];
        let directives = source.directives(&mut rest)?;
        let body = tokens.split_off(tokens.len() - rest.len());

        let index = self.sources.len();
        self.sources.push(source.clone());
        let imports = directives.iter().filter_map(|it| self.import(&source, it).transpose());
        Ok(Module { source: index, imports: imports.collect::<Result<_, _>>()?, body })
    }

    /// `None` if the module is optional, and is not there.
    fn import(
        &mut self,
        from: &Source<'s>,
        directive: &Directive<'s>,
    ) -> Result<Option<Import<'s>>, Error> {
        let variable = directive.alias.filter(|name| name.starts_with('$'));
        let extension = if variable.is_some() { "json" } else { "jq" };
        let Some(file) = self.read(from, directive, extension)? else {
            let cause = format_args!("there is no module `{}.{extension}`", directive.path);
            return match directive.has_flag("optional") {
                true => Ok(None),
                false => Err(from.error(directive.path, cause)),
            };
        };
        Ok(Some(match variable {
            Some(name) => Import::Data { name, variable: self.import_data(from, directive, file)? },
            None => Import::Code {
                module: self.import_code(from, directive, file)?,
                alias: directive.alias,
            },
        }))
    }

    fn import_code(
        &mut self,
        from: &Source<'s>,
        directive: &Directive<'s>,
        (name, text): NamedText<'s>,
    ) -> Result<usize, Error> {
        if let Some(source) = self.sources.iter().position(|it| it.module == Some(name)) {
            let cause = format_args!("the module `{}` imports itself", directive.path);
            let finished = self.modules.iter().position(|it| it.source == source);
            return finished.ok_or_else(|| from.error(directive.path, cause));
        }
        let Module { source, imports, body } = self.open(Some(name), text)?;
        let body = self.sources[source].definitions(&body)?;
        self.modules.push(Module { source, imports, body });
        Ok(self.modules.len() - 1)
    }

    /// Gives the hidden variable that has the data. With `{raw: true}`, that is the text itself.
    fn import_data(
        &mut self,
        from: &Source<'s>,
        directive: &Directive<'s>,
        (name, text): NamedText<'s>,
    ) -> Result<&'s str, Error> {
        let refusal = |error| from.error(directive.path, format_args!("{name}: {error}"));
        let preset = match directive.has_flag("raw") {
            true => Preset::Value(text.into()),
            false => Preset::Documents(File::parse(text, Format::Json).map_err(refusal)?),
        };
        let variable = self.arena.alloc(format!("$!data{}", self.data.len()));
        self.data.push(Variable { name: variable.clone(), preset: Some(preset) });
        Ok(variable)
    }

    /// The file that `directive` asks for, if there is one.
    fn read(
        &self,
        from: &Source<'s>,
        directive: &Directive<'s>,
        extension: &str,
    ) -> Result<Option<NamedText<'s>>, Error> {
        let wanted = format!("{}.{extension}", directive.path);
        if let Some((name, text)) = self.builder.modules.iter().rfind(|(name, _)| *name == wanted) {
            return Ok(Some((name, text)));
        }
        let Some(path) = self.search(from, directive, extension) else { return Ok(None) };
        let name = self.arena.alloc(path.display().to_string());
        let text = std::fs::read_to_string(&path)
            .map_err(|error| from.error(directive.path, format_args!("{name}: {error}")))?;
        Ok(Some((name, self.arena.alloc(text).trim_start_matches('\u{feff}'))))
    }

    /// As in jq, the module `a/b` is the file `a/b.jq`, or else `a/b/b.jq`.
    fn search(
        &self,
        from: &Source<'s>,
        directive: &Directive<'s>,
        extension: &str,
    ) -> Option<PathBuf> {
        let Builder { folders, file, .. } = self.builder;
        let parent = &from.module.map_or_else(|| file.clone(), PathBuf::from);
        let (path, meta) = (directive.path, &directive.metadata);
        let in_own_folder = format!("{path}/{}", Path::new(path).file_name()?.display());
        [path, &in_own_folder].into_iter().find_map(|stem| {
            let path = format!("{stem}.{extension}");
            let import = load::Import { parent, path: &path.as_str(), meta };
            import.find(folders.as_ref()?, extension).ok()
        })
    }
}
