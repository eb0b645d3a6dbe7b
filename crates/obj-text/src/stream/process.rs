use std::io::{Read, Write};

use crate::{Document, Error, Output, Reader};

impl<R: Read> Reader<R> {
    /// Runs `job` on every document, writes the answers to `out` in order, and counts the
    /// documents for which `job` said `true`. `out` is flushed before each wait for input.
    ///
    /// With the feature `parallel`, jobs run ahead on a thread for each core, or as many as
    /// `RAYON_NUM_THREADS` says or can be started. A result may be thrown away and made again, so
    /// `job` should have no effect but on its [`Output`].
    ///
    /// ```
    /// use std::io::Write;
    /// use obj_text::{Error, Reader};
    ///
    /// let (lines, mut ids) = ("{\"id\": 1}\n{}\n{\"id\": 3}\n", Vec::new());
    /// let found = Reader::new(lines.as_bytes()).process(&mut ids, |doc, out| {
    ///     let Some(id) = doc.get("id") else { return Ok::<_, Error>(false) };
    ///     writeln!(out, "{id}")?;
    ///     Ok(true)
    /// })?;
    /// assert_eq!((found, &ids[..]), (2, &b"1\n3\n"[..]));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// The first error of reading, of `job` or of `out`. The answers before it are written.
    pub fn process<E, J>(&mut self, mut out: impl Write, job: J) -> Result<u64, E>
    where
        E: From<Error>,
        J: Fn(&Document<'_>, &mut Output<'_>) -> Result<bool, E> + Sync,
    {
        let mut out = Output::new(&mut out);
        #[cfg(not(feature = "parallel"))]
        let outcome = self.run_jobs(&mut out, &job, |_, _| Ok(()));
        #[cfg(feature = "parallel")]
        let outcome = {
            use super::parallel::{Ahead, Queue};

            let queue = Queue::default();
            let attempt = |doc: &Document<'_>, out: &mut Output<'_>| job(doc, out).ok();
            std::thread::scope(|scope| {
                let mut ahead = Ahead::new(scope, &queue, &attempt);
                let count = self.run_jobs(&mut out, &job, |reader, out| ahead.advance(reader, out));
                count.map(|count| count + ahead.count)
            })
        };
        let flushed = out.flush().map_err(Error::from);
        let count = outcome?;
        flushed?;
        Ok(count)
    }

    /// Calls `between` after each job.
    fn run_jobs<E: From<Error>>(
        &mut self,
        out: &mut Output<'_>,
        job: impl Fn(&Document<'_>, &mut Output<'_>) -> Result<bool, E>,
        mut between: impl FnMut(&mut Self, &mut Output<'_>) -> Result<(), Error>,
    ) -> Result<u64, E> {
        let mut count = 0;
        while let Some(len) = self.find_next(&mut || out.flush())? {
            count += u64::from(job(&self.take(len)?, out)?);
            between(self, out)?;
        }
        Ok(count)
    }
}
