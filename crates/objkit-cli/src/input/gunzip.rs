use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;

/// Reads one gzip member after another. Zeros after the last are padding, as tar and tapes add it.
pub(super) struct Gunzip<R>(Option<GzDecoder<BufReader<R>>>);

impl<R: Read> Gunzip<R> {
    pub(super) fn new(source: R) -> Self {
        Gunzip(Some(GzDecoder::new(BufReader::with_capacity(1 << 15, source))))
    }

    fn read_members(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let len = member.read(into)?;
            if len > 0 || into.is_empty() {
                return Ok(len);
            }
            let has_more = member.get_mut().fill_buf()?.first().is_some_and(|&byte| byte != 0);
            let Some(rest) = self.0.take().map(GzDecoder::into_inner) else { break };
            if has_more {
                self.0 = Some(GzDecoder::new(rest));
            } else if rest.bytes().find(|byte| !matches!(byte, Ok(0))).transpose()?.is_some() {
                return Err(io::Error::other("data follows the zeros at its end"));
            }
        }
        Ok(0)
    }
}

impl<R: Read> Read for Gunzip<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.read_members(into).map_err(|error| match error.raw_os_error() {
            Some(_) => error,
            None => io::Error::other(format!("the gzip data is damaged or cut off: {error}")),
        })
    }
}
