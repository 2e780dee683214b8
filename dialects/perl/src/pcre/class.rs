//! Character classes.

use dialex_ir::{BoundaryKind, CharSet, Error, Node};

use super::escape::Member;
use super::version::Change;
use super::{Options, Parser};
use crate::Fault;

impl<'a> Parser<'a> {
    /// Reads a class, from after its bracket at `start`.
    pub(super) fn class(&mut self, start: usize) -> Result<Node, Error> {
        for (rest, kind) in [
            ("[:<:]]", BoundaryKind::Start),
            ("[:>:]]", BoundaryKind::End),
        ] {
            if self.cursor.eat(rest) {
                return self.posix_boundary(kind, start);
            }
        }
        if self.posix_name(start)?.is_some() {
            let error = Fault::PosixOutsideClass.at(self.cursor.since(start));
            return Err(error.with_help("put it in a second pair of brackets: `[[:alpha:]]`"));
        }
        let set = self.bracketed_set(start)?;
        Ok(Node::class(set, self.cursor.since(start)))
    }

    /// Reads the members of a class, from after its bracket at `start` through its end.
    pub(super) fn bracketed_set(&mut self, start: usize) -> Result<CharSet, Error> {
        self.skip_in_class();
        let negated = !self.quoting && self.cursor.eat("^");
        let (listed, named) = self.members(start)?;
        // Case is ignored for what is listed, and not for what is named.
        let set = self.in_any_case(listed).union(&named);
        Ok(if negated {
            self.all_but(&set)
        } else {
            self.within_unit(&set)
        })
    }

    /// What the `listed` characters of a class match.
    pub(super) fn in_any_case(&mut self, mut listed: CharSet) -> CharSet {
        if let Some(fold) = self.fold() {
            listed = fold.close(&listed);
        }
        self.size.add_class(&listed);
        listed
    }

    fn posix_boundary(&mut self, kind: BoundaryKind, start: usize) -> Result<Node, Error> {
        // PCRE2 reads it as `\b` and a lookaround, and would repeat the second alone.
        let boundary = self.boundary(kind, start);
        self.skip_ignored()?;
        if self.quantifier()?.is_some() {
            return self.unsupported("a quantifier on a POSIX word boundary", start);
        }
        self.size.add_group();
        Ok(boundary)
    }

    /// Reads through the closing bracket. Gives the characters listed and those of named sets.
    fn members(&mut self, start: usize) -> Result<(CharSet, CharSet), Error> {
        let mut listed = Vec::new();
        let mut named = CharSet::empty();
        loop {
            self.skip_in_class();
            let from = self.cursor.offset();
            match self.member(start)? {
                Member::Set(set) => {
                    self.refuse_range_from_set(from)?;
                    if !set.is_subset(&named) {
                        named = named.union(&set);
                    }
                }
                Member::Char(low) => match self.range_end(start)? {
                    None => listed.push((low, low)),
                    Some(Member::Char(high)) if low <= high => listed.push((low, high)),
                    Some(Member::Char(_)) => return self.fail(Fault::RangeReversed, from),
                    Some(Member::Set(_)) => return self.fail(Fault::BadRange, from),
                },
            }
            self.skip_in_class();
            if !self.quoting && self.cursor.eat("]") {
                return Ok((CharSet::from_ranges(listed), named));
            }
        }
    }

    /// Fails if a range starts with the set that was read from `from` on.
    fn refuse_range_from_set(&mut self, from: usize) -> Result<(), Error> {
        // 10.42 looks only at the next two bytes, and 10.46 past what a class ignores.
        let is_adjacent = matches!(self.cursor.rest(), [b'-', next, ..] if *next != b']');
        if is_adjacent && !self.is_recent() {
            self.cursor.eat("-");
            return self.fail(Fault::BadRange, from);
        }
        self.skip_in_class();
        let hyphen = self.cursor.offset();
        if self.quoting || !self.cursor.eat("-") {
            return Ok(());
        }
        self.skip_in_class();
        if self.quoting || !self.cursor.sees("]") {
            if self.is_recent() {
                return self.fail(Fault::BadRange, from);
            }
            self.note(Change::HyphenAfterSet, from);
        }
        self.cursor.seek(hyphen);
        self.quoting = false;
        Ok(())
    }

    /// Reads a hyphen and what it leads to, unless the hyphen ends the class.
    fn range_end(&mut self, start: usize) -> Result<Option<Member>, Error> {
        self.skip_in_class();
        let hyphen = self.cursor.offset();
        if self.quoting || !self.cursor.eat("-") {
            return Ok(None);
        }
        self.skip_in_class();
        if !self.quoting && self.cursor.sees("]") {
            self.cursor.seek(hyphen);
            return Ok(None);
        }
        self.member(start).map(Some)
    }

    pub(super) fn skip_in_class(&mut self) {
        self.skip_quote_marks();
        while !self.quoting
            && self.options.contains(Options::EXTENDED_MORE)
            && (self.cursor.eat(" ") || self.cursor.eat("\t"))
        {
            self.skip_quote_marks();
        }
    }

    pub(super) fn member(&mut self, class_start: usize) -> Result<Member, Error> {
        let start = self.cursor.offset();
        let Some(code) = self.cursor.next_char() else {
            return self.fail(Fault::UnclosedClass, class_start);
        };
        match char::from_u32(code).filter(|_| !self.quoting) {
            Some('[') => match self.posix_name(start)? {
                Some(name) => self.posix_class(name, start).map(Member::Set),
                None => Ok(Member::Char(code)),
            },
            Some('\\') if self.cursor.eat("b") => Ok(Member::Char(0x08)),
            Some('\\') if self.cursor.eat("g") => Ok(Member::Char('g'.into())),
            Some('\\') if self.is_recent() && self.cursor.eat("k") => Ok(Member::Char('k'.into())),
            Some('\\')
                if self
                    .cursor
                    .peek()
                    .is_some_and(|letter| b"ABCGKRXZkz".contains(&letter)) =>
            {
                self.cursor.next_char();
                self.fail(Fault::BadEscapeInClass, start)
            }
            Some('\\') => self.escaped_member(start),
            _ => Ok(Member::Char(code)),
        }
    }

    /// Reads the rest of `[:name:]` after its bracket at `start`, if that is what follows.
    pub(super) fn posix_name(&mut self, start: usize) -> Result<Option<&'a [u8]>, Error> {
        let [mark @ (b':' | b'.' | b'='), inner @ ..] = self.cursor.rest() else {
            return Ok(None);
        };
        let mut length = 0;
        loop {
            length += match &inner[length..] {
                [b'\\', b']' | b'\\', ..] => 2,
                [first, b']', ..] if first == mark => break,
                [b'[', second, ..] if second == mark => return Ok(None),
                [] | [b']', ..] => return Ok(None),
                _ => 1,
            };
        }
        self.cursor.seek(self.cursor.offset() + length + 3);
        if *mark != b':' {
            return self.fail(Fault::Collating, start);
        }
        Ok(Some(&inner[..length]))
    }

    pub(super) fn posix_class(&mut self, written: &[u8], start: usize) -> Result<CharSet, Error> {
        let name = written.strip_prefix(b"^").unwrap_or(written);
        match self.posix_set(str::from_utf8(name).unwrap_or_default(), start) {
            Some(set) if name == written => Ok(set),
            Some(set) => Ok(self.all_but(&set)),
            None => self.fail(Fault::UnknownPosixClass, start),
        }
    }
}
