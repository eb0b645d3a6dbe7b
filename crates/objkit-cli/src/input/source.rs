//! From a name to bytes: files, pipes and gzip.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::Path;

use objkit::format::pipeline::Source;

use super::gunzip::Gunzip;
use super::read_ahead::{Pipe, ReadAhead};
use super::{is_stdin, name};
use crate::progress::Progress;

const GZIP: [u8; 2] = [0x1F, 0x8B];

pub(crate) fn open(path: &Path) -> io::Result<Source> {
    let Some(mut file) = (if is_stdin(path) { stdin_as_file() } else { Some(File::open(path)?) })
    else {
        return open_pipe(io::stdin(), false);
    };
    let metadata = file.metadata()?;
    if !metadata.is_file() {
        return open_pipe(file, path == Path::new("/dev/null"));
    }
    let first = first_bytes(&mut file)?;
    let source = match file.seek_relative(-(first.len() as i64)) {
        Ok(()) => Progress::new(file, name(path), metadata.len()),
        Err(_) => return open_pipe(Cursor::new(first).chain(file), !is_stdin(path)),
    };
    let source = match first == GZIP {
        true => Source::file(Gunzip::new(source), u64::MAX),
        false => Source::file(source, metadata.len()),
    };
    Ok(source.may_be_empty(!is_stdin(path)))
}

fn open_pipe(mut pipe: impl Read + Send + 'static, may_be_empty: bool) -> io::Result<Source> {
    let first = first_bytes(&mut pipe)?;
    let source: Pipe = if first.is_empty() {
        // A terminal would wait for a second end of input.
        Box::new(io::empty())
    } else if first == GZIP {
        Box::new(Gunzip::new(Cursor::new(first).chain(pipe)))
    } else {
        Box::new(Cursor::new(first).chain(pipe))
    };
    Ok(Source::pipe(ReadAhead::start(source)).may_be_empty(may_be_empty))
}

pub(crate) fn is_compressed(mut source: impl Read) -> io::Result<bool> {
    Ok(first_bytes(&mut source)? == GZIP)
}

/// Just enough to tell gzip, since a pipe may not have more yet.
fn first_bytes(source: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut first = Vec::new();
    source.take(1).read_to_end(&mut first)?;
    if first == GZIP[..1] {
        source.take(1).read_to_end(&mut first)?;
    }
    Ok(first)
}

#[cfg(unix)]
fn stdin_as_file() -> Option<File> {
    std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned().ok().map(File::from)
}

#[cfg(not(unix))]
fn stdin_as_file() -> Option<File> {
    None
}
