//! Tcl's rules for commands, words and lists.

use std::ops::Range;

use dialex_ir::{Cursor, Limits};

use crate::collector::{Fault, cursor, next_char};
use crate::written::{Origin, Quoting, Written};

/// One word of a command or element of a list.
pub(super) struct Word {
    pub span: Range<usize>,
    pub kind: Kind,
    /// The commands that are substituted into it.
    pub commands: Vec<Command>,
    place: Place,
}

pub(super) type Command = Box<[Word]>;

pub(super) enum Kind {
    /// In braces. Its text is left in the source until it is wanted, for most are scripts.
    Braced,
    /// Bare or in quotes, with only backslashes to substitute.
    Constant(String),
    /// With a variable or a command in it.
    Computed,
}

impl Word {
    /// What stands between the braces of a braced word.
    pub(super) fn body(&self) -> Option<Range<usize>> {
        matches!(self.kind, Kind::Braced).then(|| self.span.start + 1..self.span.end - 1)
    }

    /// The value of a word that is not in braces, as the name of a command or a switch is.
    pub(super) fn keyword(&self) -> &str {
        match &self.kind {
            Kind::Constant(text) => text,
            _ => "",
        }
    }

    /// Its value, with a hole for each variable or command in it.
    pub(super) fn written(&self, source: &str, limits: &Limits) -> Written {
        if let Some(body) = self.body() {
            return braced(source, body);
        } else if matches!(self.kind, Kind::Computed)
            && source[self.span.clone()].starts_with("{*}")
        {
            return Written::unknown(self.span.clone());
        }
        let quotes = usize::from(source[self.span.clone()].starts_with('"'));
        let mut parser = Parser::new(
            source,
            self.span.start + quotes..self.span.end - quotes,
            limits,
        );
        let mut written = Written::default();
        while !parser.cursor.at_end() {
            let start = parser.cursor.offset();
            let piece = parser.piece(self.place, &mut Vec::new());
            let span = start..parser.cursor.offset();
            match piece {
                Ok(Some(character)) => written.push(character, Origin::new(span, Quoting::TclWord)),
                _ => written.push_hole(span),
            }
        }
        written
    }
}

/// The text in braces, where the one substitution is that which joins continued lines.
fn braced(source: &str, body: Range<usize>) -> Written {
    let (mut written, mut at) = (Written::default(), body.start);
    while at < body.end {
        let rest = &source[at..body.end];
        if let Some(next_line) = rest.strip_prefix("\\\n") {
            let end = body.end - next_line.trim_start_matches([' ', '\t']).len();
            written.push(' ', Origin::new(at..end, Quoting::Computed));
            at = end;
        } else {
            let characters = if rest.starts_with('\\') { 2 } else { 1 };
            let end = at
                + rest
                    .chars()
                    .take(characters)
                    .map(char::len_utf8)
                    .sum::<usize>();
            written.push_verbatim(source, at..end);
            at = end;
        }
    }
    written
}

/// Where words are being read, which decides what ends one and what is substituted in it.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Script,
    Brackets,
    List,
}

pub(super) struct Parser<'a> {
    cursor: Cursor<'a>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(source: &'a str, span: Range<usize>, limits: &'a Limits) -> Self {
        let mut cursor = cursor(&source[..span.end], limits);
        cursor.seek(span.start);
        Self { cursor }
    }

    /// The next command of a script.
    pub(super) fn next_command(&mut self) -> Result<Option<Command>, Fault> {
        self.command(Place::Script)
    }

    /// The elements of a list.
    pub(super) fn list(mut self) -> Result<Vec<Word>, Fault> {
        let mut elements = Vec::new();
        loop {
            self.skip_blanks(b"\n");
            if self.cursor.at_end() {
                return Ok(elements);
            }
            elements.push(self.word(Place::List)?);
        }
    }

    /// The commands that are substituted into an expression.
    pub(super) fn expression(mut self) -> Result<Vec<Command>, Fault> {
        let mut commands = Vec::new();
        while let Some(byte) = self.cursor.peek() {
            match byte {
                b'{' => self.braces()?,
                b'"' => drop(self.quotes(Place::Script, &mut commands)?),
                _ => drop(self.piece(Place::Script, &mut commands)?),
            }
        }
        Ok(commands)
    }

    fn skip_blanks(&mut self, also: &[u8]) {
        loop {
            (self.cursor).take_while(|byte| is_blank(byte) || also.contains(&byte));
            if !self.cursor.eat("\\\n") {
                return;
            }
        }
    }

    fn command(&mut self, place: Place) -> Result<Option<Command>, Fault> {
        self.skip_blanks(b"\n;");
        while self.cursor.sees("#") {
            while let Some(character) =
                next_char(&mut self.cursor).filter(|&character| character != '\n')
            {
                if character == '\\' {
                    self.cursor.next_char();
                }
            }
            self.skip_blanks(b"\n;");
        }
        let mut words = Vec::new();
        while !self.ends_word(place) {
            words.push(self.word(place)?);
            self.skip_blanks(b"");
        }
        Ok((!words.is_empty()).then(|| words.into()))
    }

    fn ends_word(&self, place: Place) -> bool {
        match self.cursor.peek() {
            None | Some(b'\n') => true,
            Some(b';') => place != Place::List,
            Some(b']') => place == Place::Brackets,
            Some(byte) => is_blank(byte) || self.cursor.sees("\\\n"),
        }
    }

    fn word(&mut self, place: Place) -> Result<Word, Fault> {
        let start = self.cursor.offset();
        let expands = place != Place::List && self.cursor.eat("{*}") && !self.ends_word(place);
        if !expands {
            self.cursor.seek(start);
        }
        let mut commands = Vec::new();
        let kind = match self.cursor.peek() {
            Some(b'{') => self.braces().map(|()| Kind::Braced)?,
            Some(b'"') => self.quotes(place, &mut commands)?,
            _ => self.pieces(place, &mut commands, |this| this.ends_word(place))?,
        };
        if !self.ends_word(place) {
            let cause = "extra characters after a closing brace or quote";
            return Err(Fault(self.cursor.offset(), cause.into()));
        }
        Ok(Word {
            span: start..self.cursor.offset(),
            kind: if expands { Kind::Computed } else { kind },
            commands,
            place,
        })
    }

    fn braces(&mut self) -> Result<(), Fault> {
        let start = self.cursor.offset();
        let (mut depth, mut bytes) = (0, self.cursor.rest().iter().enumerate());
        while let Some((index, byte)) = bytes.next() {
            match byte {
                b'\\' => drop(bytes.next()),
                b'{' => depth += 1,
                b'}' if depth > 1 => depth -= 1,
                b'}' => {
                    self.cursor.seek(start + index + 1);
                    return Ok(());
                }
                _ => {}
            }
        }
        Err(Fault::unclosed("brace", start))
    }

    fn quotes(&mut self, place: Place, commands: &mut Vec<Command>) -> Result<Kind, Fault> {
        self.enclosed("quote", "\"", |this| {
            this.pieces(place, commands, |this| this.cursor.sees("\""))
        })
    }

    /// Reads an opening character, what `inside` takes, and `closer`.
    fn enclosed<T>(
        &mut self,
        what: &str,
        closer: &str,
        inside: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let start = self.cursor.offset();
        self.cursor.next_char();
        self.cursor.descend(start)?;
        let result = inside(self)?;
        self.cursor.ascend();
        (self.cursor.eat(closer).then_some(result)).ok_or_else(|| Fault::unclosed(what, start))
    }

    fn pieces(
        &mut self,
        place: Place,
        commands: &mut Vec<Command>,
        ends: impl Fn(&Self) -> bool,
    ) -> Result<Kind, Fault> {
        let (mut text, mut is_constant) = (String::new(), true);
        while !self.cursor.at_end() && !ends(self) {
            let piece = self.piece(place, commands)?;
            is_constant &= piece.is_some();
            text.extend(piece);
        }
        Ok(if is_constant {
            Kind::Constant(text)
        } else {
            Kind::Computed
        })
    }

    /// Reads a character, or a substitution whose value is not known.
    fn piece(&mut self, place: Place, commands: &mut Vec<Command>) -> Result<Option<char>, Fault> {
        if place != Place::List && self.cursor.sees("[") {
            return self.enclosed("bracket", "]", |this| {
                while let Some(command) = this.command(Place::Brackets)? {
                    commands.push(command);
                }
                Ok(None)
            });
        }
        Ok(match next_char(&mut self.cursor) {
            Some('\\') => Some(self.escape()),
            Some('$') if place != Place::List && self.variable(commands)? => None,
            character => character,
        })
    }

    /// Reads the name of a variable after its `$`, and tells whether there was one.
    fn variable(&mut self, commands: &mut Vec<Command>) -> Result<bool, Fault> {
        let start = self.cursor.offset();
        if self.cursor.sees("{") {
            let name = self.cursor.take_through("}");
            return name
                .map(|_| true)
                .ok_or_else(|| Fault::unclosed("brace", start));
        }
        loop {
            (self.cursor).take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
            if !self.cursor.eat("::") {
                break;
            }
        }
        if self.cursor.sees("(") {
            self.enclosed("index", ")", |this| {
                this.pieces(Place::Script, commands, |this| this.cursor.sees(")"))
            })?;
        }
        Ok(self.cursor.offset() > start)
    }

    fn escape(&mut self) -> char {
        let cursor = &mut self.cursor;
        let octal_digits = if matches!(cursor.peek(), Some(b'0'..=b'3')) {
            3
        } else {
            2
        };
        let code = match cursor.digits(8, octal_digits) {
            Some(code) => code,
            None => match next_char(cursor).unwrap_or('\\') {
                'a' => 0x07,
                'b' => 0x08,
                't' => 0x09,
                'n' => 0x0A,
                'v' => 0x0B,
                'f' => 0x0C,
                'r' => 0x0D,
                'x' => cursor.digits(16, 2).unwrap_or('x'.into()),
                'u' => cursor.digits(16, 4).unwrap_or('u'.into()),
                'U' => cursor.digits(16, 8).unwrap_or('U'.into()),
                '\n' => {
                    cursor.take_while(|byte| matches!(byte, b' ' | b'\t'));
                    ' '.into()
                }
                other => other.into(),
            },
        };
        char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
    }
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r' | 0x0B | 0x0C)
}
