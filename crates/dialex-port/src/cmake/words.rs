//! CMake's rules for arguments and lists.

use std::ops::Range;

use dialex_ir::Cursor;

use crate::collector::{Fault, Refusal, next_char};
use crate::written::{Origin, Quoting, Written};

/// One argument of a command, or one item of a list.
pub(super) struct Argument {
    pub span: Range<usize>,
    pub text: Written,
    /// Where the escapes that CMake refuses are in the source.
    invalid_escapes: Vec<usize>,
}

impl Argument {
    fn new(span: Range<usize>, text: Written) -> Self {
        Self {
            span,
            text,
            invalid_escapes: Vec::new(),
        }
    }

    /// The first escape in it that CMake refuses.
    pub(super) fn refusal(&self) -> Option<Refusal> {
        let is_invalid = |origin: &Origin| self.invalid_escapes.contains(&origin.span().start);
        let at = self.text.origins.iter().position(is_invalid)?;
        let letter = char::from(*self.text.bytes.get(at + 1)?);
        Some(Refusal {
            span: at..at + 2,
            cause: format!(
                r"`\{letter}` is an invalid escape in CMake, or only `{letter}` under the old policy CMP0053"
            ),
            help:
                "CMake's patterns have no escapes for classes: list the characters, as in `[0-9]`"
                    .into(),
        })
    }

    /// The items of the list that it is. A semicolon parts them unless it is escaped or stands
    /// between square brackets, and empty items are dropped.
    pub(super) fn split(&self) -> Vec<Self> {
        let (bytes, mut depth) = (&self.text.bytes, 0_isize);
        let mut items = vec![Written::default()];
        for (index, (&byte, &origin)) in bytes.iter().zip(&self.text.origins).enumerate() {
            depth += isize::from(byte == b'[') - isize::from(byte == b']');
            match (byte, items.last_mut()) {
                (b'\\', _) if bytes.get(index + 1) == Some(&b';') => {}
                (b';', _) if depth == 0 && !bytes[..index].ends_with(b"\\") => {
                    items.push(Written::default())
                }
                (_, item) => item
                    .into_iter()
                    .for_each(|item| item.push_bytes(&[byte], origin)),
            }
        }
        let is_alone = items.len() == 1;
        let item = |text: Written| {
            let span = text.origins.first()?.span().start..text.origins.last()?.span().end;
            let span = if is_alone { self.span.clone() } else { span };
            Some(Self {
                span,
                text,
                invalid_escapes: self.invalid_escapes.clone(),
            })
        };
        items.into_iter().filter_map(item).collect()
    }
}

pub(super) fn skip_blanks(cursor: &mut Cursor) -> Result<(), Fault> {
    loop {
        cursor.take_while(|byte| byte.is_ascii_whitespace());
        if !cursor.eat("#") {
            return Ok(());
        } else if bracketed(cursor)?.is_none() {
            cursor.take_while(|byte| byte != b'\n');
        }
    }
}

/// Reads `[=[ … ]=]`, with any number of equals signs, if that comes next.
fn bracketed(cursor: &mut Cursor) -> Result<Option<Range<usize>>, Fault> {
    let start = cursor.offset();
    if !cursor.eat("[") {
        return Ok(None);
    }
    let level = cursor.take_while(|byte| byte == b'=').len();
    if !cursor.eat("[") {
        cursor.seek(start);
        return Ok(None);
    }
    cursor.eat("\n");
    let inside = cursor.offset();
    let text = cursor.take_through(&format!("]{}]", "=".repeat(level)));
    let text = text.ok_or_else(|| Fault::unclosed("bracket", start))?;
    Ok(Some(inside..inside + text.len()))
}

/// Reads a command's arguments, from its opening parenthesis.
pub(super) fn arguments(cursor: &mut Cursor, source: &str) -> Result<Vec<Argument>, Fault> {
    let opening = cursor.offset();
    let (mut arguments, mut depth) = (Vec::new(), 0);
    loop {
        skip_blanks(cursor)?;
        let start = cursor.offset();
        if cursor.at_end() {
            return Err(Fault::unclosed("parenthesis", opening));
        } else if cursor.eat("(") {
            depth += 1;
        } else if cursor.eat(")") {
            depth -= 1;
            if depth == 0 {
                return Ok(arguments);
            }
        } else {
            match bracketed(cursor)? {
                Some(inside) => arguments.push(Argument::new(
                    start..cursor.offset(),
                    Written::verbatim(source, inside),
                )),
                None if cursor.sees("\"") => arguments.push(word(cursor)?),
                None => arguments.extend(word(cursor)?.split()),
            }
        }
    }
}

/// Reads a quoted or unquoted argument.
fn word(cursor: &mut Cursor) -> Result<Argument, Fault> {
    let start = cursor.offset();
    let is_quoted = cursor.eat("\"");
    let quoting = if is_quoted {
        Quoting::CMakeQuoted
    } else {
        Quoting::CMakeBare
    };
    // An unquoted argument may have quoted parts, whose quotes it keeps.
    let mut in_quotes = is_quoted;
    let mut argument = Argument::new(start..start, Written::default());
    let ends = |byte: u8| byte.is_ascii_whitespace() || b"()#".contains(&byte);
    while in_quotes || !cursor.peek().is_none_or(ends) {
        let here = cursor.offset();
        if reference(cursor) {
            argument.text.push_hole(here..cursor.offset());
            continue;
        }
        let characters = match next_char(cursor).ok_or_else(|| Fault::unclosed("quote", start))? {
            '"' if is_quoted => break,
            '\\' => match next_char(cursor) {
                None | Some('\n') => [None, None],
                Some('n') => [None, Some('\n')],
                Some('r') => [None, Some('\r')],
                Some('t') => [None, Some('\t')],
                Some(';') => [Some('\\'), Some(';')],
                Some(other) if other.is_ascii_alphanumeric() => {
                    argument.invalid_escapes.push(here);
                    [Some('\\'), Some(other)]
                }
                other => [None, other],
            },
            other => {
                in_quotes ^= other == '"';
                [None, Some(other)]
            }
        };
        let origin = Origin::new(here..cursor.offset(), quoting);
        characters
            .into_iter()
            .flatten()
            .for_each(|character| argument.text.push(character, origin));
    }
    argument.span.end = cursor.offset();
    Ok(argument)
}

/// Reads a reference to a variable, if one comes next.
fn reference(cursor: &mut Cursor) -> bool {
    let opens = |cursor: &mut Cursor| {
        ["${", "$ENV{", "$CACHE{"]
            .iter()
            .any(|opening| cursor.eat(opening))
    };
    let mut depth = usize::from(opens(cursor));
    let is_reference = depth > 0;
    while depth > 0 {
        cursor.take_while(|byte| byte.is_ascii_alphanumeric() || b"/_.+-".contains(&byte));
        if opens(cursor) {
            depth += 1;
        } else if cursor.eat("}") {
            depth -= 1;
        } else {
            break;
        }
    }
    is_reference
}
