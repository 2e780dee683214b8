//! What follows a backslash.

use dialex_ir::{
    Assertion, Boundary, BoundaryKind, CharSet, CodePoint, Error, Limit, Node, Span, Unit,
};

use super::named::{horizontal_space, vertical_space};
use super::version::Change;
use super::{Item, Options, Parser, end_or_final_newline, grapheme};
use crate::Fault;

/// An escape that means the same inside a class and outside.
pub(super) enum Member {
    Char(CodePoint),
    Set(CharSet),
}

impl Parser<'_> {
    /// Reads an escape outside a class, from after its backslash at `start`.
    pub(super) fn escape(&mut self, start: usize) -> Result<Item, Error> {
        if let Some(group) = self.numbered_reference(start) {
            return self.reference(group, start);
        }
        let letter = self.cursor.next_char().and_then(char::from_u32);
        let span = self.cursor.since(start);
        let item = match letter {
            Some('A') => Item::Fixed(Node::assertion(Assertion::TextStart, span)),
            Some('z') => Item::Fixed(Node::assertion(Assertion::TextEnd, span)),
            Some('Z') => Item::Fixed(end_or_final_newline(span)),
            Some('b') => Item::Fixed(self.boundary(BoundaryKind::Either, start)),
            Some('B') => Item::Fixed(self.boundary(BoundaryKind::Neither, start)),
            Some('R') => Item::Repeatable(self.line_break(span)),
            Some('N') if !self.sees_code_name() => self.not_newline(start)?,
            Some('g') => return self.g_reference(start),
            Some('k') => return self.k_reference(start),
            Some('G') => Item::Fixed(Node::assertion(Assertion::SearchStart, span)),
            Some('K') if self.open_looks > 0 => return self.fail(Fault::MatchStartInLook, start),
            Some('K') => Item::Fixed(Node::match_start(span)),
            Some('X') => Item::Repeatable(self.cluster(start)?),
            Some('C') => return self.unsupported(r"`\C`", start),
            _ => {
                self.cursor.seek(start + 1);
                let member = self.escaped_member(start)?;
                let span = self.cursor.since(start);
                match member {
                    Member::Char(code) => return Ok(self.literal(code, span)),
                    Member::Set(set) => Item::Repeatable(Node::class(set, span)),
                }
            }
        };
        self.size.add_opcode();
        Ok(item)
    }

    pub(super) fn boundary(&mut self, kind: BoundaryKind, start: usize) -> Node {
        let word = self.perl_set('w', start);
        Node::assertion(Boundary::plain(kind, word), self.cursor.since(start))
    }

    fn cluster(&mut self, start: usize) -> Result<Node, Error> {
        /// Each is a tree of its own with large sets, where PCRE2 has one byte.
        const WEIGHT: usize = 1024;
        let span = self.cursor.since(start);
        self.clusters += 1;
        self.limits
            .check(Limit::ProgramSize, self.clusters * WEIGHT, span)?;
        self.note(Change::EmojiClusters, start);
        Ok(grapheme::cluster(
            self.settings.version,
            self.settings.unit,
            span,
        ))
    }

    /// Whether the `{U+` of `\N{U+20AC}` comes next.
    fn sees_code_name(&mut self) -> bool {
        let here = self.cursor.offset();
        let is_seen = self.eat_code_name();
        self.cursor.seek(here);
        is_seen
    }

    fn eat_code_name(&mut self) -> bool {
        self.eat_opening_brace() && self.cursor.eat("U+")
    }

    fn line_break(&self, span: Span) -> Node {
        let pair = Node::concat(vec![Node::char('\r', span), Node::char('\n', span)], span);
        let single = Node::class(self.within_unit(&vertical_space()), span);
        Node::atomic(Node::alternation(vec![pair, single], span), span)
    }

    fn not_newline(&mut self, start: usize) -> Result<Item, Error> {
        let span = self.cursor.since(start);
        if self.cursor.sees("{") && self.quantifier()?.is_none() {
            return self.fail(Fault::PerlEscape, start);
        }
        self.cursor.seek(span.end);
        let set = self.all_but(&CharSet::single('\n'));
        Ok(Item::Repeatable(Node::class(set, span)))
    }

    /// Reads digits that name a group. Those that could not are left, to be read as octal.
    fn numbered_reference(&mut self, start: usize) -> Option<usize> {
        /// Quirk: 10.42 gives up on reading a number above this, and takes the digits for text.
        const LARGEST: usize = i32::MAX as usize / 10 - 1;
        let Some(first @ b'1'..=b'9') = self.cursor.peek() else {
            return None;
        };
        let number = self.cursor.decimal().unwrap_or_default() as usize;
        if first >= b'8' && number > LARGEST && !self.is_recent() {
            self.note(Change::HugeReference, start);
        } else if number < 10 || first >= b'8' || number <= self.groups {
            return Some(number);
        }
        self.cursor.seek(start + 1);
        None
    }

    fn g_reference(&mut self, start: usize) -> Result<Item, Error> {
        if self.cursor.eat("<") || self.cursor.eat("'") {
            return self.unsupported_through("recursion", b">'", start);
        }
        let braced = self.eat_opening_brace();
        match self.group_number(start)? {
            Some(group) if !braced || self.eat_closing_brace() => self.reference(group, start),
            None if braced => self.named_reference("}", start),
            _ => self.fail(Fault::MalformedG, start),
        }
    }

    fn k_reference(&mut self, start: usize) -> Result<Item, Error> {
        if self.eat_opening_brace() {
            return self.named_reference("}", start);
        }
        let brackets = [("<", ">"), ("'", "'")];
        match brackets.iter().find(|(open, _)| self.cursor.eat(open)) {
            Some((_, close)) => self.named_reference(close, start),
            None => self.fail(Fault::MalformedK, start),
        }
    }

    pub(super) fn named_reference(&mut self, close: &str, start: usize) -> Result<Item, Error> {
        let group = self.group_by_name(close, start)?;
        self.reference(group, start)
    }

    fn reference(&mut self, group: usize, start: usize) -> Result<Item, Error> {
        let span = self.cursor.since(start);
        self.references.push((group, span));
        self.size.add_operand();
        Ok(Item::Repeatable(Node::backref(group, self.fold(), span)))
    }

    /// Reads an escaped character or set, from after its backslash at `start`.
    pub(super) fn escaped_member(&mut self, start: usize) -> Result<Member, Error> {
        if let Some(code) = self.cursor.digits(8, 3) {
            return self.checked_code(code, start).map(Member::Char);
        }
        let Some(code) = self.cursor.next_char() else {
            return self.fail(Fault::BackslashAtEnd, start);
        };
        let letter = char::from_u32(code).unwrap_or_default();
        let set = match letter {
            'd' | 'D' | 's' | 'S' | 'w' | 'W' => self.perl_set(letter, start),
            'h' | 'H' => horizontal_space(),
            'v' | 'V' => vertical_space(),
            'p' | 'P' => self.property(start)?,
            _ => return self.escaped_char(letter, start).map(Member::Char),
        };
        Ok(Member::Set(if letter.is_ascii_uppercase() {
            self.all_but(&set)
        } else {
            self.within_unit(&set)
        }))
    }

    fn escaped_char(&mut self, letter: char, start: usize) -> Result<CodePoint, Error> {
        Ok(match letter {
            'a' => 0x07,
            'e' => 0x1B,
            'f' => 0x0C,
            'n' => 0x0A,
            'r' => 0x0D,
            't' => 0x09,
            'c' => match self.cursor.next_char().map(u8::try_from) {
                Some(Ok(byte @ b' '..=b'~')) => (byte.to_ascii_uppercase() ^ 0x40).into(),
                Some(_) => return self.fail(Fault::BadControl, start),
                None => return self.fail(Fault::ControlAtEnd, start),
            },
            'x' if self.eat_opening_brace() => self.braced_code(16, Fault::NonHex, start)?,
            'x' => match self.cursor.digits(16, 2) {
                Some(code) => code,
                None if self.is_recent() => return self.fail(Fault::HexDigitsMissing, start),
                None => {
                    self.note(Change::BareHex, start);
                    0
                }
            },
            'o' if self.eat_opening_brace() => self.braced_code(8, Fault::NonOctal, start)?,
            'o' => return self.fail(Fault::OctalBrace, start),
            'N' if !self.eat_code_name() => return self.fail(Fault::NotNewlineInClass, start),
            'N' if self.cursor.unit() == Unit::Char => {
                self.braced_code(16, Fault::NonHex, start)?
            }
            'N' => return self.fail(Fault::NamedCodeWithoutUtf, start),
            'u' => {
                let error = Fault::PerlEscape.at(self.cursor.since(start));
                return Err(error.with_help(r"write a code point as `\x{20AC}`"));
            }
            'F' | 'L' | 'l' | 'U' => return self.fail(Fault::PerlEscape, start),
            _ if letter.is_ascii_alphabetic() => return self.fail(Fault::UnknownEscape, start),
            _ => letter.into(),
        })
    }

    fn braced_code(&mut self, radix: u32, stray: Fault, start: usize) -> Result<CodePoint, Error> {
        if self.cursor.at_end() || self.cursor.eat("}") {
            let fault = if self.is_recent() {
                Fault::HexDigitsMissing
            } else {
                Fault::DigitsMissing
            };
            return self.fail(fault, start);
        }
        match self.cursor.digits(radix, usize::MAX) {
            Some(code) if self.eat_closing_brace() => self.checked_code(code, start),
            _ => self.fail(stray, start),
        }
    }

    fn checked_code(&self, code: CodePoint, start: usize) -> Result<CodePoint, Error> {
        match (self.cursor.unit(), code) {
            (Unit::Byte, 0x100..) | (_, 0x11_0000..) => self.fail(Fault::CodeTooLarge, start),
            (_, 0xD800..=0xDFFF) => self.fail(Fault::Surrogate, start),
            _ => Ok(code),
        }
    }

    /// Reads `L`, `{Lu}` or `{^Lu}`.
    fn property(&mut self, start: usize) -> Result<CharSet, Error> {
        let rest = self.cursor.rest();
        let written = if self.cursor.eat("{") {
            self.cursor.take_through("}")
        } else {
            self.cursor.next_char();
            rest.get(..1)
                .filter(|letter| letter[0].is_ascii_alphabetic())
        };
        let Some(written) = written else {
            return self.fail(Fault::MalformedProperty, start);
        };
        let mut name = String::from_utf8_lossy(written).to_ascii_lowercase();
        name.retain(|c| !(c.is_ascii_whitespace() || c == '-' || c == '_'));
        let negated = name.starts_with('^') && (self.is_recent() || written.starts_with(b"^"));
        if negated {
            name.remove(0);
        }
        match name.as_str() {
            "lu" | "ll" | "lt" if self.options.contains(Options::CASELESS) => {
                self.note(Change::CaselessCategory, start);
                if self.is_recent() {
                    name = "l&".to_owned();
                }
            }
            "xwd" => self.note(Change::WiderWord, start),
            _ => {}
        }
        if matches!(name.split_once([':', '=']), Some(("bc" | "bidiclass", _))) {
            return self.unsupported("the bidirectional class", start);
        }
        if name == "incb" && self.is_recent() {
            return self.unsupported("the Indic conjunct break property", start);
        }
        let known = self.properties.get(&name).cloned();
        let Some(set) = known.or_else(|| self.settings.version.property(&name)) else {
            return self.fail(Fault::UnknownProperty, start);
        };
        self.properties.insert(name, set.clone());
        self.size.add_operand();
        Ok(if negated { self.all_but(&set) } else { set })
    }
}
