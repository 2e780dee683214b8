//! The values that the commands return, and how Tcl writes them.

use std::fmt::{self, Write};

/// A result or a variable's value. It displays as Tcl's own string for it, lists included.
///
/// ```
/// use dialex::tcl::Value;
///
/// let list = Value::List(vec!["a b".into(), "".into(), Value::Integer(-1)]);
/// assert_eq!(list.to_string(), "{a b} {} -1");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// A count or an index.
    Integer(isize),
    /// A string.
    Text(String),
    /// A list.
    List(Vec<Value>),
}

impl Value {
    pub(super) fn count(count: usize) -> Self {
        Self::Integer(count.cast_signed())
    }

    pub(super) fn list<T: Into<Value>>(elements: impl IntoIterator<Item = T>) -> Self {
        Self::List(elements.into_iter().map(Into::into).collect())
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(integer) => integer.fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::List(elements) => elements
                .iter()
                .enumerate()
                .try_for_each(|(place, element)| {
                    let text = element.to_string();
                    if place > 0 {
                        f.write_char(' ')?;
                    }
                    // A list that began with `#` would be a comment if it were run.
                    write_element(f, &text, place == 0 && text.starts_with('#'))
                }),
        }
    }
}

/// The characters that Tcl would rather put in braces than escape.
const BRACED: &str = "[$;\\ \t\n\x0B\x0C\r";
/// The characters that it would rather escape.
const ESCAPED: &str = "]\"";

fn write_element(f: &mut fmt::Formatter<'_>, text: &str, is_comment: bool) -> fmt::Result {
    let fits_braces = fits_braces(text);
    let wants_braces = is_comment
        || text.is_empty()
        || text.starts_with(['{', '"'])
        || text.contains(|character| BRACED.contains(character));
    if fits_braces && wants_braces {
        return write!(f, "{{{text}}}");
    }
    if is_comment {
        f.write_char('\\')?;
    }
    text.chars().try_for_each(|character| match character {
        '\t' => f.write_str("\\t"),
        '\n' => f.write_str("\\n"),
        '\x0B' => f.write_str("\\v"),
        '\x0C' => f.write_str("\\f"),
        '\r' => f.write_str("\\r"),
        '{' | '}' if !fits_braces => write!(f, "\\{character}"),
        _ if BRACED.contains(character) || ESCAPED.contains(character) => {
            write!(f, "\\{character}")
        }
        _ => f.write_char(character),
    })
}

/// Whether `text` would read back unchanged from between braces.
fn fits_braces(text: &str) -> bool {
    let mut depth = 0usize;
    let mut bytes = text.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'{' => depth += 1,
            b'}' if depth == 0 => return false,
            b'}' => depth -= 1,
            b'\\' if matches!(bytes.next(), None | Some(b'\n')) => return false,
            _ => {}
        }
    }
    depth == 0
}
