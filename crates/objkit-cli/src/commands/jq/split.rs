//! `--split`: each result goes to the file that a second filter names.

use std::path::PathBuf;

use objkit::format::internal::Origin;
use objkit::format::{Format, NewFiles};
use objkit::jq::{Data, Filter, Run};

use crate::args::Options;
use crate::commands::filter::Job;
use crate::failure::{Failure, Result};
use crate::{output, signals};

pub(super) struct Split<'j> {
    job: &'j Job<'j>,
    namer: Run<'j>,
    files: NewFiles,
}

impl<'j> Split<'j> {
    pub(super) fn new(job: &'j Job<'j>, namer: &'j Filter) -> Result<Self> {
        let files = NewFiles::below(".", job.flags.target.overwrite)?;
        Ok(Split { job, namer: job.variables.bind(namer.prepare()), files })
    }

    /// Notes the file of `result`, and gives its format. Nothing is written before all the names are known to be good.
    pub(super) fn add(&mut self, result: &Data<'j>) -> Result<Format> {
        let name = self.name_of(result).map_err(|failure| failure.about("--split"))?;
        let options = self.options_for(&name, result);
        let bytes = output::to_bytes(&options, |out| self.job.print_with(&options, result, out));
        let bytes = bytes.map_err(|failure| failure.about(name.display()))?;
        self.files.add(&name, bytes).map_err(|error| {
            let failure = Failure::new(error).about("--split");
            let is_in_the_way = name.is_file() && !self.job.flags.target.overwrite;
            if is_in_the_way {
                failure.advise("--overwrite replaces a file in this folder")
            } else {
                failure
            }
        })?;
        Ok(options.to.unwrap_or(Format::Json))
    }

    pub(super) fn write(self) -> Result<()> {
        signals::clean_up_when_stopped();
        self.files.write().map_err(Failure::new)
    }

    fn name_of(&self, result: &Data<'j>) -> Result<PathBuf> {
        let mut names = Vec::new();
        self.namer.for_each(result.clone(), |name| {
            names.push(name.as_str().map(PathBuf::from));
            if names.len() > 1 {
                Err(Failure::new("the filter gives several names for one result"))
            } else {
                Ok(())
            }
        })?;
        names
            .pop()
            .flatten()
            .ok_or_else(|| Failure::new("the filter must give a string for each result"))
    }

    /// The name of a file tells its format, unless `--to` does, or the result is a bare string.
    fn options_for(&self, name: &std::path::Path, result: &Data<'_>) -> Options {
        let options = self.job.options;
        let named = Format::from_path(name);
        let to = match options.yaml {
            _ if options.raw && result.as_str().is_some() => None,
            true => named.or(options.to),
            false => options.to.or(named),
        };
        let is_from = |format: Format| {
            let entry = result.to_excerpt().ok();
            let origin = entry.and_then(|it| it.view().origin().or(it.origin));
            origin.is_some_and(|it| it.notation() == format.notation())
        };
        let keeps_format = to.is_some_and(|to| !to.is_streamed() && is_from(to));
        Options { to, yaml: true, keeps_format, ..options.clone() }
    }
}
