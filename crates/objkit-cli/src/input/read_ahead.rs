use std::io::{self, Cursor, Read};
use std::sync::mpsc::{self, Receiver};
use std::thread;

pub(super) type Pipe = Box<dyn Read + Send>;

const CHUNK_LEN: usize = 1 << 16;
const CHUNKS_AHEAD: usize = 32;

/// Reads a pipe on a thread of its own. A pipe gives too little at a time to share among cores;
/// this gives all that has come so far, and still never waits for more.
pub(super) struct ReadAhead {
    chunks: Receiver<io::Result<Vec<u8>>>,
    current: Cursor<Vec<u8>>,
    /// Held back until the bytes before it are given out.
    error: Option<io::Error>,
}

impl ReadAhead {
    /// Gives `source` itself if no thread can start.
    pub(super) fn start(source: Pipe) -> Pipe {
        let (sender, chunks) = mpsc::sync_channel(CHUNKS_AHEAD);
        let (hand_over, handed) = mpsc::channel::<Pipe>();
        _ = thread::Builder::new().spawn(move || {
            let Ok(mut source) = handed.recv() else { return };
            let mut buffer = vec![0; CHUNK_LEN];
            loop {
                let chunk = match source.read(&mut buffer) {
                    Ok(0) => return,
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                    outcome => outcome.and_then(|len| copy(&buffer[..len])),
                };
                let is_last = chunk.is_err();
                if sender.send(chunk).is_err() || is_last {
                    return;
                }
            }
        });
        match hand_over.send(source) {
            Ok(()) => Box::new(ReadAhead { chunks, current: Cursor::default(), error: None }),
            Err(mpsc::SendError(source)) => source,
        }
    }
}

/// A large document may have taken all the memory, and this thread must not abort before it is told.
fn copy(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut chunk = Vec::new();
    chunk.try_reserve_exact(bytes.len())?;
    chunk.extend_from_slice(bytes);
    Ok(chunk)
}

impl Read for ReadAhead {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let mut filled = self.current.read(into)?;
        while filled < into.len() && self.error.is_none() {
            let next =
                if filled == 0 { self.chunks.recv().ok() } else { self.chunks.try_recv().ok() };
            match next {
                Some(Ok(chunk)) => self.current = Cursor::new(chunk),
                Some(Err(error)) => self.error = Some(error),
                None => break,
            }
            filled += self.current.read(&mut into[filled..])?;
        }
        self.error.take_if(|_| filled == 0).map_or(Ok(filled), Err)
    }
}
