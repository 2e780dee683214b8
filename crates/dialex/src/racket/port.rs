//! Input ports: readers that can be peeked at.

use std::fmt;
use std::io::{self, BufRead, ErrorKind, Read};

/// The least room that a read is given.
const CHUNK: usize = 64 << 10;

/// Racket's input port: a reader, with the bytes that have been peeked from it and not yet read.
///
/// A search asks the reader for more only while the answer depends on it. What it peeked beyond
/// its match stays here for the next search, or for [`Read`] and [`BufRead`].
///
/// ```
/// use std::io::Read;
/// use dialex::racket::{Port, regexp, regexp_match};
///
/// let mut port = Port::new(&b"Host: a\r\n\r\nbody"[..]);
/// assert!(regexp_match(&regexp("\r\n\r\n")?, &mut port)?.is_some());
/// let mut rest = String::new();
/// port.read_to_string(&mut rest)?;
/// assert_eq!(rest, "body");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Port<R: ?Sized> {
    /// The peeked bytes are `buffer[head..tail]`.
    buffer: Vec<u8>,
    head: usize,
    tail: usize,
    may_block: bool,
    reader: R,
}

impl<R: Read> Port<R> {
    /// A port on a reader that may block, such as a pipe or a socket. The `immediate` functions
    /// never call it: they see only what earlier calls have peeked.
    pub fn new(reader: R) -> Self {
        Self {
            buffer: Vec::new(),
            head: 0,
            tail: 0,
            may_block: true,
            reader,
        }
    }

    /// A port on a reader that never waits: a file, bytes in memory, or a socket that answers
    /// [`ErrorKind::WouldBlock`]. The `immediate` functions read from it too.
    pub fn nonblocking(reader: R) -> Self {
        Self {
            may_block: false,
            ..Self::new(reader)
        }
    }

    /// The reader, and the bytes that were peeked from it but not read.
    pub fn into_parts(self) -> (R, Vec<u8>) {
        let peeked = self.peeked().to_vec();
        (self.reader, peeked)
    }
}

impl<R: Read + ?Sized> Port<R> {
    /// The bytes that have been peeked and not yet read.
    pub fn peeked(&self) -> &[u8] {
        &self.buffer[self.head..self.tail]
    }

    /// The reader, say to write to a socket. Reading from it passes over [`Port::peeked`].
    pub fn get_mut(&mut self) -> &mut R {
        &mut self.reader
    }

    pub(super) fn may_block(&self) -> bool {
        self.may_block
    }

    /// Peeks with one read of at most `most` bytes. Returns how many came; none, at the end.
    pub(super) fn peek_more(&mut self, most: usize) -> io::Result<usize> {
        let held = self.tail - self.head;
        // A search starts over on what is held, so let that double where the reader can.
        let room = held.max(CHUNK).min(most);
        if self.head >= held {
            self.buffer.copy_within(self.head..self.tail, 0);
            (self.head, self.tail) = (0, held);
        }
        if self.buffer.len() < self.tail + room {
            self.buffer.resize(self.tail + room, 0);
        }
        loop {
            match self.reader.read(&mut self.buffer[self.tail..][..room]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => return result.inspect(|count| self.tail += count),
            }
        }
    }
}

impl<R: Read + ?Sized> Read for Port<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.peeked().is_empty() {
            return self.reader.read(out);
        }
        let count = self.peeked().read(out)?;
        self.consume(count);
        Ok(count)
    }
}

impl<R: Read + ?Sized> BufRead for Port<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.peeked().is_empty() {
            self.peek_more(CHUNK)?;
        }
        Ok(self.peeked())
    }

    fn consume(&mut self, count: usize) {
        self.head = self.tail.min(self.head.saturating_add(count));
    }
}

impl<R: ?Sized> fmt::Debug for Port<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let peeked = self.tail - self.head;
        (f.debug_struct("Port").field("peeked", &peeked)).finish_non_exhaustive()
    }
}
