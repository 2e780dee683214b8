//! JSON Lines, as people save them.

use std::io::{self, BufRead};

use serde_json::Value;

use crate::fields::{FormatError, Object};

/// A line that is not blank.
#[derive(Debug)]
pub struct Line {
    /// Its number, from 1.
    pub number: usize,
    /// What it holds.
    pub object: Result<Object, FormatError>,
}

/// The lines of a case file or of a stream of requests. It reads no further than each line's end.
///
/// A byte-order mark, CRLF and blank lines are passed over. UTF-16 is an error of the whole input.
#[derive(Debug)]
pub struct Lines<R> {
    lines: io::Split<R>,
    number: usize,
}

impl<R: BufRead> Lines<R> {
    /// The lines of `reader`.
    pub fn new(reader: R) -> Self {
        Self {
            lines: reader.split(b'\n'),
            number: 0,
        }
    }
}

impl<R: BufRead> Iterator for Lines<R> {
    type Item = io::Result<Line>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let bytes = match self.lines.next()? {
                Ok(bytes) => bytes,
                Err(error) => return Some(Err(error)),
            };
            self.number += 1;
            if self.number == 1 && is_utf16(&bytes) {
                let message = "line 1 is in UTF-16; save the file as UTF-8";
                return Some(Err(io::Error::new(io::ErrorKind::InvalidData, message)));
            }
            // Files that were joined with `cat` have a mark at the start of each.
            let line = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&bytes);
            if !line.trim_ascii().is_empty() {
                let (number, object) = (self.number, parse_object(line));
                return Some(Ok(Line { number, object }));
            }
        }
    }
}

fn is_utf16(line: &[u8]) -> bool {
    matches!(
        line,
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [b'{', 0, ..] | [0, b'{', ..]
    )
}

/// The JSON object that is all of `line`.
pub fn parse_object(line: &[u8]) -> Result<Object, FormatError> {
    let line = str::from_utf8(line).map_err(|error| {
        let column = error.valid_up_to() + 1;
        FormatError(format!(
            "invalid UTF-8 at column {column}; save the file as UTF-8, and give other bytes as \
             `pattern_hex`, `text_hex` or `with_hex`"
        ))
    })?;
    match serde_json::from_str(line) {
        Ok(Value::Object(object)) => Ok(object),
        Ok(_) => Err(FormatError("each line must be one JSON object".into())),
        Err(error) => {
            let cause = error
                .to_string()
                .replace(" at line 1 column ", " at column ");
            Err(FormatError(format!("invalid JSON: {cause}")))
        }
    }
}
