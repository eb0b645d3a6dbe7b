use std::fmt;
use std::io::{self, Write};

/// Where a job of [`Reader::process`](crate::Reader::process) writes its answer to one document.
pub struct Output<'w> {
    pub(super) buffer: Vec<u8>,
    limit: usize,
    /// `None` for a job that runs ahead of its turn, which must give up once the buffer is full.
    sink: Option<&'w mut dyn Write>,
}

impl<'w> Output<'w> {
    /// Gathers small writes for `sink`, so that a job can also run without a reader. What is not
    /// [flushed](Write::flush) is lost.
    #[doc(hidden)]
    pub fn new(sink: &'w mut dyn Write) -> Self {
        Output { buffer: Vec::new(), limit: 1 << 16, sink: Some(sink) }
    }

    #[cfg(feature = "parallel")]
    pub(super) fn held(buffer: Vec<u8>, limit: usize) -> Self {
        Output { buffer, limit, sink: None }
    }

    #[cold]
    fn spill(&mut self, bytes: &[u8]) -> io::Result<()> {
        let sink = self.sink.as_mut().ok_or(io::ErrorKind::OutOfMemory)?;
        let outcome = sink.write_all(&self.buffer);
        self.buffer.clear();
        outcome?;
        if bytes.len() < self.limit / 2 {
            self.buffer.write_all(bytes)
        } else {
            sink.write_all(bytes)
        }
    }
}

impl Write for Output<'_> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.buffer.len() + bytes.len() > self.limit {
            return self.spill(bytes);
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.sink.is_some() {
            self.spill(&[])?;
        }
        self.sink.as_mut().map_or(Ok(()), Write::flush)
    }
}

impl fmt::Debug for Output<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Output").finish_non_exhaustive()
    }
}
