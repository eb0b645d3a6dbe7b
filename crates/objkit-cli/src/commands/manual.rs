//! Commands that describe the command: completions and man.

use std::io::Write;

use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use super::Answer;
use crate::args::{self, Options};
use crate::failure::Result;
use crate::output::{self, Lines};

pub(super) fn completions(shell: Shell, options: &Options) -> Result<Answer> {
    // clap_complete panics if its writer fails.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut args::definition(), "objkit", &mut script);
    print(&script, options)
}

/// One page for all commands. clap_mangen would refer to a page for each.
pub(super) fn man(options: &Options) -> Result<Answer> {
    let mut root = args::definition().disable_help_subcommand(true);
    root.build();
    let (mut page, man) = (Vec::new(), Man::new(root.clone()));
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_description_section(&mut page)?;
    write_notes(&root, &mut page)?;
    Roff::new().control("SH", ["COMMANDS"]).to_writer(&mut page)?;
    for command in root.get_subcommands() {
        let (mut section, man) = (Vec::new(), Man::new(command.clone()));
        man.render_synopsis_section(&mut section)?;
        man.render_description_section(&mut section)?;
        man.render_options_section(&mut section)?;
        Roff::new().control("SS", [command.get_name()]).to_writer(&mut page)?;
        for line in String::from_utf8_lossy(&section).lines() {
            // Inside a command's part, a heading is only a new paragraph.
            writeln!(page, "{}", if line.starts_with(".SH") { ".PP" } else { line })?;
        }
        write_notes(command, &mut page)?;
    }
    print(&page, options)
}

fn write_notes(command: &clap::Command, page: &mut Vec<u8>) -> Result<()> {
    let notes = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let mut roff = Roff::new();
    roff.control("PP", []).control("nf", []).text([roman(notes)]).control("fi", []);
    Ok(roff.to_writer(page)?)
}

fn print(text: &[u8], options: &Options) -> Result<Answer> {
    output::with_stdout(Lines::Text, options, |out| Ok(out.write_all(text)?))?;
    Ok(Answer::Yes)
}
