use std::io::{Read, Write};

use crate::{Document, Error, Output, Reader};

impl<R: Read> Reader<R> {
    /// Runs `job` on every document, writes the answers to `out` in order, and counts the
    /// documents for which `job` said `true`. `out` is flushed before each wait for input.
    ///
    /// With the feature `parallel`, jobs run ahead on rayon's threads, and a result may be thrown
    /// away and made again. So `job` should have no effect but on its [`Output`].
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
        let outcome = self.run_jobs(&mut out, &job);
        let flushed = out.flush().map_err(Error::from);
        let count = outcome?;
        flushed?;
        Ok(count)
    }

    fn run_jobs<E, J>(&mut self, out: &mut Output<'_>, job: &J) -> Result<u64, E>
    where
        E: From<Error>,
        J: Fn(&Document<'_>, &mut Output<'_>) -> Result<bool, E> + Sync,
    {
        let mut count = 0;
        #[cfg(feature = "parallel")]
        let mut ahead = super::parallel::Ahead::default();
        while let Some(len) = self.find_next(&mut || out.flush())? {
            count += u64::from(job(&self.take(len)?, out)?);
            #[cfg(feature = "parallel")]
            {
                count += ahead
                    .advance(self, out, &|doc, out| job(doc, out).ok())
                    .map_err(Error::from)?;
            }
        }
        Ok(count)
    }
}
