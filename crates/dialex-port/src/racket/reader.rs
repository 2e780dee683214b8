//! Racket's read syntax, with `@` forms, as far as it shapes a source.

use std::ops::Range;

use dialex::Dialect;
use dialex_ir::Cursor;

use super::strings::{self, Literal};
use super::text::{self, Piece};
use crate::collector::{Fault, next_char};

pub(super) struct Datum {
    pub span: Range<usize>,
    pub value: Value,
}

pub(super) enum Value {
    /// A symbol, number, character or the like, whose text is in the source.
    Atom,
    String(Literal),
    Regexp(Dialect, Literal),
    /// In parentheses, as a call is by custom.
    Call(Vec<Datum>),
    /// In other brackets, as clauses are; or a vector, hash table or unquoted datum.
    Group(Vec<Datum>),
    /// Behind `'`.
    Quoted(Box<Datum>),
}

/// What `@` means.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum At {
    Letter,
    StartsForm,
}

pub(super) struct Reader<'a> {
    pub source: &'a str,
    pub cursor: Cursor<'a>,
    pub at: At,
}

const PREFIXES: [&str; 9] = ["#,@", ",@", "#,", "#'", "#`", "#&", ",", "`", "'"];

impl Reader<'_> {
    /// The next datum, unless a closing bracket or the end comes first.
    pub(super) fn next(&mut self) -> Result<Option<Datum>, Fault> {
        self.skip_blanks()?;
        let start = self.cursor.offset();
        if matches!(self.cursor.peek(), None | Some(b')' | b']' | b'}')) {
            return Ok(None);
        }
        let value = self.nested(Self::value)?;
        let span = start..self.cursor.offset();
        // Every loop over data comes through here, so none can stand still.
        if span.is_empty() {
            return Err(Fault(start, "no datum starts like this".into()));
        }
        Ok(Some(Datum { span, value }))
    }

    fn nested<T>(&mut self, read: fn(&mut Self) -> Result<T, Fault>) -> Result<T, Fault> {
        let descent = self.cursor.descend(self.cursor.offset());
        let result = descent.map_err(Fault::from).and_then(|()| read(self));
        self.cursor.ascend();
        result
    }

    fn required(&mut self) -> Result<Datum, Fault> {
        let start = self.cursor.offset();
        let missing = || Fault(start, "a datum must follow this prefix".into());
        self.next()?.ok_or_else(missing)
    }

    fn skip_blanks(&mut self) -> Result<(), Fault> {
        loop {
            self.cursor.take_while(|byte| byte <= b' ');
            if [";", "#! ", "#!/"]
                .iter()
                .any(|comment| self.cursor.sees(comment))
            {
                self.cursor.take_while(|byte| byte != b'\n');
            } else if self.cursor.sees("#|") {
                self.block_comment()?;
            } else if self.cursor.eat("#;") {
                self.nested(Self::required)?;
            } else if !self.cursor.eat("\u{A0}") {
                return Ok(());
            }
        }
    }

    fn block_comment(&mut self) -> Result<(), Fault> {
        let (start, mut depth) = (self.cursor.offset(), 0);
        loop {
            if self.cursor.eat("#|") {
                depth += 1;
            } else if self.cursor.eat("|#") {
                depth -= 1;
                if depth == 0 {
                    return Ok(());
                }
            } else if self.cursor.next_char().is_none() {
                return Err(Fault::unclosed("comment", start));
            }
        }
    }

    fn value(&mut self) -> Result<Value, Fault> {
        let start = self.cursor.offset();
        for (prefix, dialect) in [("#rx", Dialect::Racket), ("#px", Dialect::RacketPx)] {
            if self.cursor.eat(prefix) && strings::starts(&self.cursor) {
                return Ok(Value::Regexp(dialect, strings::read(&mut self.cursor)?));
            }
            self.cursor.seek(start);
        }
        if strings::starts(&self.cursor) {
            return strings::read(&mut self.cursor).map(Value::String);
        } else if self.cursor.sees("#<<") {
            return strings::here(&mut self.cursor, self.source).map(Value::String);
        } else if self.cursor.sees("#2d") {
            return self.table();
        } else if self.at == At::StartsForm && self.cursor.sees("@") {
            return self.at_form();
        }
        match PREFIXES.into_iter().find(|prefix| self.cursor.eat(prefix)) {
            Some("'") => Ok(Value::Quoted(self.required()?.into())),
            Some(_) => Ok(Value::Group(vec![self.required()?])),
            None if self.cursor.sees("(") => self.items().map(Value::Call),
            None if self.cursor.sees("[") || self.cursor.sees("{") => {
                self.items().map(Value::Group)
            }
            None => self.atom(),
        }
    }

    /// Reads a table of the `2d` language. Its cells stand side by side, so its lines are not
    /// balanced, and only its regexp literals are taken.
    fn table(&mut self) -> Result<Value, Fault> {
        let (start, mut literals) = (self.cursor.offset(), Vec::new());
        while !self.cursor.eat("╝") {
            if self.cursor.sees("#rx") || self.cursor.sees("#px") {
                literals.push(self.required()?);
            } else if self.cursor.next_char().is_none() {
                return Err(Fault::unclosed("table", start));
            }
        }
        Ok(Value::Group(literals))
    }

    fn items(&mut self) -> Result<Vec<Datum>, Fault> {
        let start = self.cursor.offset();
        let closer = match next_char(&mut self.cursor) {
            Some('[') => "]",
            Some('{') => "}",
            _ => ")",
        };
        let mut items = Vec::new();
        while let Some(item) = self.next()? {
            items.push(item);
        }
        let is_closed = self.cursor.eat(closer);
        (is_closed.then_some(items)).ok_or_else(|| Fault::unclosed("parenthesis", start))
    }

    fn atom(&mut self) -> Result<Value, Fault> {
        let start = self.cursor.offset();
        if self.cursor.eat("#\\") {
            if next_char(&mut self.cursor).is_some_and(char::is_alphanumeric) {
                self.cursor.take_while(|byte| byte.is_ascii_alphanumeric());
            }
            return Ok(Value::Atom);
        }
        loop {
            (self.cursor).take_while(|byte| !is_delimiter(byte) && !b"\\|#".contains(&byte));
            let is_label = matches!(
                self.cursor.source()[start..self.cursor.offset()],
                [b'#', .., b'=']
            );
            if self.cursor.eat("\\") {
                self.cursor.next_char();
            } else if self.cursor.eat("|") {
                let name = self.cursor.take_through("|");
                name.ok_or_else(|| Fault::unclosed("bar", start))?;
            } else if is_label || !self.cursor.eat("#") {
                break;
            }
        }
        Ok(Value::Atom)
    }

    /// Reads `@command[datum …]{text}`, of which any part may be missing.
    fn at_form(&mut self) -> Result<Value, Fault> {
        self.cursor.eat("@");
        if self.cursor.eat(";") {
            if self.text_body()?.is_none() {
                self.cursor.take_while(|byte| byte != b'\n');
            }
            return Ok(Value::Atom);
        }
        let (start, mut items) = (self.cursor.offset(), Vec::new());
        if self.sees_text_body().is_none() && !self.cursor.sees("[") {
            if self.cursor.eat("|") {
                let escaped = self.cursor.take_through("|");
                return (escaped.map(|_| Value::Atom)).ok_or_else(|| Fault::unclosed("bar", start));
            } else if self
                .cursor
                .peek()
                .is_some_and(|byte| is_delimiter(byte) || byte == b'#')
            {
                items.push(self.required()?);
            } else {
                (self.cursor).take_while(|byte| !is_delimiter(byte) && byte != b'|');
                let (span, value) = (start..self.cursor.offset(), Value::Atom);
                items.push(Datum { span, value });
            }
        }
        let command_end = self.cursor.offset();
        if self.cursor.sees("[") {
            items.extend(self.items()?);
        }
        items.extend(self.text_body()?.unwrap_or_default());
        Ok(
            match items.pop_if(|_| self.cursor.offset() == command_end) {
                Some(command) => command.value,
                None => Value::Call(items),
            },
        )
    }

    /// What marks the braces of a text body that starts here: nothing, or `|` and punctuation.
    fn sees_text_body(&self) -> Option<String> {
        let rest = self.cursor.rest();
        let is_mark = |byte: &&u8| byte.is_ascii_punctuation() && !b"{|@".contains(byte);
        let marks = match rest.strip_prefix(b"|") {
            Some(after) => 1 + after.iter().take_while(is_mark).count(),
            None => 0,
        };
        (rest.get(marks) == Some(&b'{')).then(|| String::from_utf8_lossy(&rest[..marks]).into())
    }

    fn text_body(&mut self) -> Result<Option<Vec<Datum>>, Fault> {
        let Some(marks) = self.sees_text_body() else {
            return Ok(None);
        };
        let mirrored = marks.chars().rev().map(|mark| {
            let pairs = ["()", ")(", "[]", "][", "<>", "><"].into_iter();
            (pairs
                .filter_map(|pair| pair.strip_prefix(mark)?.chars().next())
                .next())
            .unwrap_or(mark)
        });
        let (opener, closer) = (
            format!("{marks}{{"),
            format!("}}{}", String::from_iter(mirrored)),
        );
        let start = self.cursor.offset();
        self.cursor.eat(&opener);
        let (mut pieces, mut depth) = (Vec::new(), 1);
        let body = self.cursor.offset();
        let mut text_start = body;
        while depth > 0 {
            let here = self.cursor.offset();
            if self.cursor.eat(&opener) {
                depth += 1;
            } else if self.cursor.eat(&closer) {
                depth -= 1;
                pieces.extend((depth == 0).then_some(Piece::Text(text_start..here)));
            } else if self.cursor.eat(&marks) && self.cursor.sees("@") {
                pieces.push(Piece::Text(text_start..here));
                pieces.extend(self.escape()?);
                text_start = self.cursor.offset();
            } else if self.cursor.offset() == here && self.cursor.next_char().is_none() {
                return Err(Fault::unclosed("brace", start));
            }
        }
        Ok(Some(text::arguments(self.source, body, pieces)))
    }

    /// Reads an `@` form inside a text body.
    fn escape(&mut self) -> Result<Option<Piece>, Fault> {
        let is_line_comment = self.cursor.sees("@;") && !self.cursor.sees("@;{");
        let (is_nothing, is_string) = (
            self.cursor.sees("@;") || self.cursor.sees("@||"),
            self.cursor.sees("@\""),
        );
        let datum = self.required()?;
        // A comment takes its newline and the next line's indentation with it.
        if is_line_comment && self.cursor.eat("\n") {
            self.cursor.take_while(|byte| matches!(byte, b' ' | b'\t'));
        }
        Ok(match datum.value {
            _ if is_nothing => None,
            Value::String(_) if is_string => Some(Piece::Joined(datum)),
            _ => Some(Piece::Form(datum)),
        })
    }
}

fn is_delimiter(byte: u8) -> bool {
    byte <= b' ' || b"()[]{}\",'`;".contains(&byte)
}
