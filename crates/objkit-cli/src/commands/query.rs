//! Commands that read text: get, walk and flatten.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use objkit::path::Path;
use objkit::text::{Document, Entry, Format, Output, Walk};

use super::Answer;
use crate::args::{self, Files, Options};
use crate::colour::Lines;
use crate::failure::Result;
use crate::{input, output};

/// Prints the answer to each document, and counts those that had one.
pub(super) fn answer_each(
    files: &Files,
    lines: Lines,
    options: Options,
    job: impl Fn(&Document<'_>, &mut Output<'_>) -> Result<bool> + Sync,
) -> Result<u64> {
    let mut out = output::stdout(lines, options);
    input::sum_over(files, options, |input| input.process(&mut out, &job))
}

pub(super) fn get(args: &args::Get, options: Options) -> Result<Answer> {
    let path = Path::parse(&args.path)?;
    let default = args.default.as_deref().map(|json| input::argument(json, options)).transpose();
    let default = default
        .map_err(|failure| failure.about("--default").mend(r#"give a string as '"text"'"#))?;
    let found = answer_each(&args.files, Lines::Json, options, |doc, out| {
        match doc.get(&path).or_else(|| default.as_ref().map(Document::root)) {
            Some(node) => options.write_node(node, out).map(|()| true),
            None => Ok(false),
        }
    })?;
    Ok(Answer::yes_if(found > 0))
}

pub(super) fn flatten(files: &Files, options: Options) -> Result<Answer> {
    answer_each(files, Lines::Json, options, |doc, out| {
        doc.root().write_flattened(&mut *out, options.format())?;
        out.write_all(b"\n")?;
        Ok(true)
    })?;
    Ok(Answer::Yes)
}

pub(super) fn walk(args: &args::Walk, options: Options) -> Result<Answer> {
    let walk = describe_walk(args)?;
    let with_containers = walk.clone().nested(true);
    let may_need_nested =
        AtomicBool::new(!args.nested && (args.glob.is_some() || args.regex.is_some()));
    let matched_container = AtomicBool::new(false);
    let lines = if args.json { Lines::Json } else { Lines::PointerThenJson };
    let found = answer_each(&args.files, lines, options, |doc, out| {
        let (mut walker, mut has_entries) = (walk.over(doc.root()), false);
        while let Some(entry) = walker.next_entry()? {
            write_entry(entry, args.json, options, out)?;
            has_entries = true;
        }
        if may_need_nested.load(Relaxed)
            && (has_entries || matches!(with_containers.over(doc.root()).next_entry(), Ok(Some(_))))
        {
            may_need_nested.store(false, Relaxed);
            matched_container.store(true, Relaxed);
        }
        Ok(has_entries)
    })?;
    if found == 0 && matched_container.into_inner() {
        crate::progress::clear();
        crate::report("the pattern matched only objects or arrays; add --nested to print them");
    }
    Ok(Answer::yes_if(found > 0))
}

fn describe_walk(args: &args::Walk) -> Result<Walk> {
    let mut walk = Walk::new().nested(args.nested).shallow(args.shallow).step(args.step);
    if let Some(glob) = &args.glob {
        walk = walk.glob(glob)?;
    }
    if let Some(regex) = &args.regex {
        walk = walk.regex(regex)?;
    }
    if let Some(key) = &args.follow {
        walk = walk.follow(key);
    }
    Ok(walk)
}

fn write_entry(
    entry: Entry<'_, '_>,
    as_json: bool,
    options: Options,
    out: &mut Output<'_>,
) -> Result<()> {
    if as_json {
        out.write_all(b"[")?;
        write_quoted(entry.pointer(), out)?;
        out.write_all(b",")?;
        entry.value().write_formatted(&mut *out, Format::Compact)?;
        return Ok(out.write_all(b"]\n")?);
    }
    if has_control(entry.pointer()) {
        write_quoted(entry.pointer(), out)
    } else {
        out.write_all(entry.pointer().as_bytes())
    }?;
    out.write_all(b"\t")?;
    Options { compact: true, ..options }.write_node(entry.value(), out)
}

fn has_control(text: &str) -> bool {
    // The first test vectorizes, and clears all printable ASCII.
    text.bytes().fold(false, |found, byte| found | !(0x20..0x7F).contains(&byte))
        && text.contains(char::is_control)
}

fn write_quoted(text: &str, out: &mut Output<'_>) -> io::Result<()> {
    if !has_control(text) {
        return Ok(serde_json::to_writer(out, text)?);
    }
    // serde_json leaves DEL and the C1 controls as they are, and a terminal would obey them.
    serde_json::to_string(text)?.chars().try_for_each(|c| match c.is_control() {
        true => write!(out, "\\u{:04x}", u32::from(c)),
        false => write!(out, "{c}"),
    })
}
