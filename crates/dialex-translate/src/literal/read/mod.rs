//! Reading a literal.

mod scripts;

use std::fmt;

use dialex_ir::{Error, Unit};

use super::Host;
use super::escapes::{self, CONTROLS, Continuation, Escapes, Unknown};

#[derive(Debug)]
enum Fault {
    NoOpening(&'static str),
    Unclosed,
    Trailing,
    Escape,
    Substitution,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fault::NoOpening(opening) => write!(f, "the literal should start with {opening}"),
            Fault::Unclosed => f.write_str("the literal is not closed"),
            Fault::Trailing => f.write_str("there is more after the literal"),
            Fault::Escape => f.write_str("this escape cannot be read in a literal"),
            Fault::Substitution => f.write_str("the literal's value depends on a substitution"),
        }
    }
}

impl std::error::Error for Fault {}

pub(super) fn read(host: Host, literal: &str) -> Result<Vec<u8>, Error> {
    let mut reader = Reader {
        host,
        length: literal.len(),
        rest: literal.trim_start(),
        value: Vec::new(),
    };
    match host {
        Host::Lisp => reader.double_quoted(&escapes::LISP),
        Host::C => reader.double_quoted(&escapes::C),
        Host::Racket => reader.racket(),
        Host::Tcl => reader.tcl(),
        Host::Rust => reader.rust(),
        Host::Shell => reader.shell(),
        Host::JavaScript => reader.javascript(),
        Host::Python => reader.python(),
        Host::Postgres => reader.postgres(),
    }?;
    match reader.rest.trim().is_empty() {
        true => Ok(reader.value),
        false => Err(Error::syntax(
            Fault::Trailing,
            reader.offset()..literal.len(),
        )),
    }
}

struct Reader<'a> {
    host: Host,
    length: usize,
    rest: &'a str,
    value: Vec<u8>,
}

type Outcome = Result<(), Error>;

impl<'a> Reader<'a> {
    fn offset(&self) -> usize {
        self.length - self.rest.len()
    }

    fn fail<T>(&self, fault: Fault, start: usize) -> Result<T, Error> {
        Err(Error::syntax(fault, start..self.offset()))
    }

    fn eat(&mut self, text: &str) -> bool {
        let rest = self.rest.strip_prefix(text);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    fn take_while(&mut self, most: usize, wanted: impl Fn(char) -> bool) -> &'a str {
        let taken = self.rest.chars().take(most).take_while(|&c| wanted(c));
        let (taken, rest) = self.rest.split_at(taken.map(char::len_utf8).sum());
        self.rest = rest;
        taken
    }

    fn push(&mut self, c: char) {
        Unit::Char.encode(c.into(), &mut self.value);
    }

    fn racket(&mut self) -> Outcome {
        let _ = self.eat("#rx") || self.eat("#px");
        let gives_bytes = self.eat("#");
        self.double_quoted(&Escapes {
            gives_bytes,
            ..escapes::RACKET
        })
    }

    fn rust(&mut self) -> Outcome {
        self.eat("b");
        if !self.eat("r") {
            return self.double_quoted(&escapes::RUST);
        }
        let hashes = self.take_while(usize::MAX, |c| c == '#');
        if !self.eat("\"") {
            return self.fail(Fault::NoOpening("`r\"`"), 0);
        }
        self.raw(&format!("\"{hashes}"))
    }

    fn tcl(&mut self) -> Outcome {
        if self.eat("{") {
            return self.braced();
        }
        if self.rest.starts_with('"') {
            return self.double_quoted(&escapes::TCL);
        }
        while self.rest.starts_with(|c: char| !c.is_whitespace()) {
            self.character(&escapes::TCL)?;
        }
        Ok(())
    }

    fn braced(&mut self) -> Outcome {
        let start = self.offset() - 1;
        let mut depth = 1;
        loop {
            if self.rest.starts_with("\\\n") {
                self.character(&escapes::TCL)?;
                continue;
            }
            let Some(c) = self.next() else {
                return self.fail(Fault::Unclosed, start);
            };
            depth += i64::from(c == '{') - i64::from(c == '}');
            if depth == 0 {
                return Ok(());
            }
            self.push(c);
            if let Some(quoted) = (c == '\\').then(|| self.next()).flatten() {
                self.push(quoted);
            }
        }
    }

    fn shell(&mut self) -> Outcome {
        let ends_word = |c: char| c.is_whitespace() || "|&;()<>".contains(c);
        while self.rest.starts_with(|c| !ends_word(c)) {
            if self.eat("'") {
                self.raw("'")?;
            } else if self.eat("$'") {
                self.until("'", &escapes::SHELL_DOLLAR)?;
            } else if self.eat("\"") {
                self.until("\"", &escapes::SHELL_DOUBLE)?;
            } else {
                self.character(&escapes::SHELL_BARE)?;
            }
        }
        Ok(())
    }

    fn raw(&mut self, closing: &str) -> Outcome {
        let start = self.offset() - 1;
        let Some((text, rest)) = self.rest.split_once(closing) else {
            return Err(Error::syntax(Fault::Unclosed, start..self.length));
        };
        self.value.extend_from_slice(text.as_bytes());
        self.rest = rest;
        Ok(())
    }

    fn double_quoted(&mut self, escapes: &Escapes) -> Outcome {
        let start = self.offset();
        if !self.eat("\"") {
            self.next();
            return self.fail(Fault::NoOpening("`\"`"), start);
        }
        self.until("\"", escapes)
    }

    fn until(&mut self, closing: &str, escapes: &Escapes) -> Outcome {
        let start = self.offset() - 1;
        while !self.eat(closing) {
            if self.rest.is_empty() {
                return self.fail(Fault::Unclosed, start);
            }
            self.character(escapes)?;
        }
        Ok(())
    }

    fn character(&mut self, escapes: &Escapes) -> Outcome {
        let start = self.offset();
        match self.next() {
            Some('\\') => match self.escape(escapes) {
                Some(()) => Ok(()),
                None => self.fail(Fault::Escape, start),
            },
            Some(c) if self.substitutes(c, escapes) => self.fail(Fault::Substitution, start),
            other => {
                other.into_iter().for_each(|c| self.push(c));
                Ok(())
            }
        }
    }

    /// Whether the host would put something else in the place of `c`, which was just read.
    fn substitutes(&self, c: char, escapes: &Escapes) -> bool {
        let names = |more: &str| {
            (self.rest).starts_with(|c: char| c.is_ascii_alphanumeric() || more.contains(c))
        };
        match (self.host, c) {
            (Host::Tcl, '[') => true,
            (Host::Tcl, '$') => names("_{(") || self.rest.starts_with("::"),
            (Host::JavaScript, '$') => !escapes.octal && self.rest.starts_with('{'),
            (Host::Shell, _) if escapes.octal => false,
            (Host::Shell, '`') => true,
            (Host::Shell, '$') => names("_{(@*#?-$!"),
            _ => false,
        }
    }

    /// Reads what follows a backslash.
    fn escape(&mut self, escapes: &Escapes) -> Option<()> {
        if escapes.octal && self.rest.starts_with(|c: char| c.is_digit(8)) {
            return self.number(8, 3, escapes.gives_bytes);
        }
        let c = self.next()?;
        let control = CONTROLS
            .iter()
            .find(|&&(letter, _)| letter == c && escapes.controls.contains(c));
        let has_numbers = escapes.hex_digits > 0;
        match c {
            _ if control.is_some() => self.value.push(control?.1),
            '\n' => self.continuation(escapes.continuation),
            'x' if has_numbers => self.number(16, escapes.hex_digits, escapes.gives_bytes)?,
            'u' if self.host == Host::JavaScript => self.javascript_unicode()?,
            // Python's `\N{…}` needs Unicode's names. In a raw string it is left to the pattern.
            'N' if self.host == Host::Python => return None,
            'u' if escapes.braced_unicode => self.braced_number("{")?,
            'u' if has_numbers => self.number(16, 4, false)?,
            'U' if has_numbers && !escapes.braced_unicode => self.number(16, 8, false)?,
            ' ' | '^' | 'C' | 'M' | 'N' if self.host == Host::Lisp => self.lisp_escape(c)?,
            _ if escapes.quoted.contains(c) => self.push(c),
            _ => match escapes.unknown {
                Unknown::Dropped => self.push(c),
                Unknown::Kept => ['\\', c].into_iter().for_each(|c| self.push(c)),
                Unknown::Refused => return None,
            },
        }
        Some(())
    }

    fn lisp_escape(&mut self, c: char) -> Option<()> {
        match c {
            ' ' => {}
            'N' => self.braced_number("{U+")?,
            _ if c == '^' || (c == 'C' && self.eat("-")) => {
                let code = u8::try_from(self.next()?.to_ascii_uppercase()).ok()?;
                self.value
                    .push(matches!(code, b'?'..=b'_').then_some(code ^ 0x40)?);
            }
            _ => return None,
        }
        Some(())
    }

    fn continuation(&mut self, rule: Continuation) {
        match rule {
            Continuation::Joins => {}
            Continuation::Newline => self.push('\n'),
            Continuation::JoinsTrimmed => self.rest = self.rest.trim_ascii_start(),
            Continuation::Space => {
                self.rest = self.rest.trim_start_matches([' ', '\t']);
                self.push(' ');
            }
        }
    }

    fn braced_number(&mut self, opening: &str) -> Option<()> {
        self.eat(opening).then_some(())?;
        self.number(16, 6, false)?;
        self.eat("}").then_some(())
    }

    fn number(&mut self, radix: u32, most_digits: usize, gives_bytes: bool) -> Option<()> {
        let digits = self.take_while(most_digits, |c| c.is_digit(radix));
        let code = u32::from_str_radix(digits, radix).ok()?;
        let needs_all =
            self.host == Host::Python || (self.host, most_digits) == (Host::JavaScript, 2);
        if radix == 16 && needs_all && digits.len() < most_digits {
            return None;
        }
        // In Lisp a third hexadecimal digit makes a character of what would be a byte.
        let is_wide = self.host == Host::Lisp && radix == 16 && digits.len() > 2;
        match u8::try_from(code) {
            Ok(byte) if gives_bytes && !is_wide => self.value.push(byte),
            _ => self.push(char::from_u32(code)?),
        }
        Some(())
    }
}
