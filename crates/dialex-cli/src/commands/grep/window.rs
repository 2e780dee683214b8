//! The part of a stream that is in memory: a few lines already searched, and the next ones.

use std::io::{self, ErrorKind, Read};

use memchr::{memchr, memchr_iter, memrchr};

/// What GNU grep reads at first, and so how early a NUL must come to hide all of a file's lines.
const READ_SIZE: usize = 96 << 10;

/// Positions are indexes into [`Window::lines`], and hold until [`Window::forget`].
#[derive(Default)]
pub struct Window {
    bytes: Vec<u8>,
    /// How many of the bytes have been read.
    filled: usize,
    /// Where the last whole line ends.
    complete: usize,
    /// The offset of the first byte in the stream.
    base: u64,
    /// A position, and how many lines of the stream end before it.
    counted: (usize, u64),
    /// How many bytes the stream has given, which leaves out a newline added at its end.
    stream_length: u64,
}

impl Window {
    /// Starts on another stream, keeping the memory.
    pub fn reset(&mut self) {
        *self = Self {
            bytes: std::mem::take(&mut self.bytes),
            ..Self::default()
        };
    }

    /// Reads once, and returns the new bytes; none at the end of the stream.
    pub fn read(&mut self, reader: &mut impl Read) -> io::Result<&mut [u8]> {
        let (start, end) = (self.filled, self.filled + READ_SIZE);
        if self.bytes.len() < end {
            let more = end - self.bytes.len();
            self.bytes
                .try_reserve(more)
                .map_err(|_| ErrorKind::OutOfMemory)?;
            self.bytes.resize(end, 0);
        }
        let length = loop {
            match reader.read(&mut self.bytes[start..end]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                other => break other?,
            }
        };
        self.filled += length;
        self.stream_length += length as u64;
        Ok(&mut self.bytes[start..self.filled])
    }

    /// Takes in the lines that the last read, of `length` bytes, has completed.
    pub fn complete_lines(&mut self, length: usize) {
        let start = self.filled - length;
        if length == 0 && self.complete < self.filled {
            self.bytes[self.filled] = b'\n';
            self.filled += 1;
        }
        if let Some(newline) = memrchr(b'\n', &self.bytes[start..self.filled]) {
            self.complete = start + newline + 1;
        }
    }

    /// The whole lines, each with its newline.
    pub fn lines(&self) -> &[u8] {
        &self.bytes[..self.complete]
    }

    /// Drops what comes before `position`.
    pub fn forget(&mut self, position: usize) {
        if position == 0 {
            return;
        }
        self.bytes.copy_within(position..self.filled, 0);
        self.filled -= position;
        self.complete -= position;
        self.base += position as u64;
        self.counted.0 = self.counted.0.saturating_sub(position);
    }

    /// The offset of `position` in the stream.
    pub fn offset(&self, position: usize) -> u64 {
        self.base + position as u64
    }

    /// How many bytes have been read beyond `offset`.
    pub fn read_beyond(&self, offset: u64) -> u64 {
        self.stream_length.saturating_sub(offset)
    }

    /// The number of the line at `position`. It is right as long as it was asked for wherever
    /// text was forgotten.
    pub fn line_number(&mut self, position: usize) -> u64 {
        let (known, before) = self.counted;
        let between = count_lines(&self.bytes[known.min(position)..known.max(position)]);
        let before = if known <= position {
            before + between
        } else {
            before - between
        };
        self.counted = (position, before);
        before + 1
    }

    /// Where the line after the one at `position` starts.
    pub fn next_line(&self, position: usize) -> usize {
        memchr(b'\n', &self.lines()[position..]).map_or(self.complete, |at| position + at + 1)
    }

    /// Where the line at `position` starts.
    pub fn line_start(&self, position: usize) -> usize {
        memrchr(b'\n', &self.bytes[..position]).map_or(0, |at| at + 1)
    }

    /// The start of the line that is `count` before the one at `position`, but not before `floor`.
    pub fn lines_back(&self, mut position: usize, count: usize, floor: usize) -> usize {
        for _ in 0..count {
            if position <= floor {
                break;
            }
            position = self.line_start(position - 1);
        }
        position
    }
}

pub fn count_lines(bytes: &[u8]) -> u64 {
    memchr_iter(b'\n', bytes).count() as u64
}
