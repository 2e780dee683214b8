//! The syntax of bracket expressions.

use dialex_ir::unit::stray_byte;
use dialex_ir::{CodePoint, Error, Limit, Node, Span};

use super::Parser;
use super::members::{Element, Members};
use crate::rules::{Notation, Rules};
use crate::{Fault, locale};

/// glibc gives up on finding the end of a name after this many bytes.
const LONGEST_NAME: usize = 31;

/// A set with more ranges than this is worth sharing, and counts against the program's size.
const SMALL_SET: usize = 32;

/// One term of a list, before it is known whether it is the end of a range.
#[derive(Clone, Copy)]
enum Term<'a> {
    Char(CodePoint),
    /// `[.name.]`.
    Symbol(&'a [u8]),
    /// `[=name=]`.
    Equivalence(&'a [u8]),
    /// `[:name:]`.
    Class(&'a [u8]),
}

impl<'a> Parser<'a> {
    /// Reads the bracket expression whose `[` was at `start`.
    pub(super) fn bracket(&mut self, start: usize) -> Result<Node, Error> {
        let negated = self.cursor.eat("^");
        if self.cursor.at_end() {
            return Err(Self::unclosed_bracket(Fault::BadPattern, start));
        }
        let list_start = self.cursor.offset();
        let mut members = Members::default();
        loop {
            self.list_item(&mut members, start, list_start)?;
            if self.cursor.eat("]") {
                break;
            }
        }
        let span = self.cursor.since(start);
        let source = &self.cursor.source()[span.range()];
        if self.has(Rules::NO_BARE_CLASS) && is_bare_class(&source[list_start - start..]) {
            self.bare_class.get_or_insert(span);
        }
        if let Some(known) = self.brackets.get(source) {
            return Ok(known.clone().with_span(span));
        }
        let node = self.resolve(members, negated, span);
        let sets = node.descendants().filter_map(Node::as_set);
        let ranges: usize = sets.map(|set| set.ranges().len()).sum();
        if ranges > SMALL_SET {
            self.bracket_ranges += ranges;
            self.limits
                .check(Limit::ProgramSize, self.bracket_ranges, span)?;
            self.brackets.insert(source, node.clone());
        }
        Ok(node)
    }

    /// Reads a term or a range.
    fn list_item(&mut self, members: &mut Members, open: usize, list: usize) -> Result<(), Error> {
        let start = self.cursor.offset();
        let is_hyphen = self.cursor.sees("-");
        let first = self.term(open)?;
        if is_hyphen && start != list && !self.cursor.sees("]") {
            let error = Fault::RangeEnd.at(self.cursor.since(start));
            return Err(error.with_help("put a `-` that stands for itself first or last"));
        }
        let can_start_range = matches!(first, Term::Char(_) | Term::Symbol(_));
        if can_start_range && self.cursor.at_end() {
            return Err(Self::unclosed_bracket(Fault::UnmatchedBracket, open));
        }
        if can_start_range && !self.cursor.sees("-]") && self.cursor.eat("-") {
            let last = self.term(open)?;
            return self.add_range(members, first, last, self.cursor.since(start));
        }
        self.add_term(members, first, self.cursor.since(start))
    }

    fn term(&mut self, open: usize) -> Result<Term<'a>, Error> {
        let start = self.cursor.offset();
        let has_classes = self.grammar.notation != Notation::EarlyEmacs;
        let (term, terminator): (fn(&'a [u8]) -> Term<'a>, _) = if self.cursor.eat("[.") {
            (Term::Symbol, ".]")
        } else if self.cursor.eat("[=") {
            (Term::Equivalence, "=]")
        } else if has_classes && self.cursor.eat("[:") {
            (Term::Class, ":]")
        } else {
            if self.has(Rules::BACKSLASH_IN_LISTS) {
                self.cursor.eat("\\");
            }
            let unclosed = || Self::unclosed_bracket(Fault::UnmatchedBracket, open);
            return self.cursor.next_char().map(Term::Char).ok_or_else(unclosed);
        };
        let name = self.cursor.take_through(terminator);
        let name = name.filter(|name| name.len() <= LONGEST_NAME);
        name.map(term).ok_or_else(|| {
            let help = format!("end the name with `{terminator}`");
            Fault::UnmatchedBracket.at(start..start + 2).with_help(help)
        })
    }

    fn add_term(&self, members: &mut Members, term: Term, span: Span) -> Result<(), Error> {
        match (term, self.element(term, span)) {
            (Term::Class(name), _) => members.add_class(self.class_name(name, span)?),
            (Term::Equivalence(_), Ok(Element::Single(code))) => {
                let equivalents = self.grammar.collation.equivalents(code, self.unit());
                for code in equivalents.iter() {
                    members.add(Element::Single(self.as_written(code)));
                }
            }
            (_, element) => members.add(element?),
        }
        Ok(())
    }

    fn add_range(
        &self,
        members: &mut Members,
        first: Term,
        last: Term,
        span: Span,
    ) -> Result<(), Error> {
        if matches!(last, Term::Class(_) | Term::Equivalence(_)) {
            return Err(Fault::RangeEnd.at(span));
        }
        let is_stray = |term| matches!(term, Term::Char(code) if stray_byte(code).is_some());
        if self.has(Rules::NO_STRAY_RANGE_ENDS) && (is_stray(first) || is_stray(last)) {
            let help = "in UTF-8, a range of bytes above 127 is written with the characters meant";
            return Err(Fault::Collation.at(span).with_help(help));
        }
        let low = self.element(first, span)?.into_range_end();
        let high = self.element(last, span)?.into_range_end();
        if low.codes() > high.codes() && !self.has(Rules::REVERSED_RANGES) {
            return Err(Fault::RangeEnd.at(span));
        }
        members.add_range(&low, &high, self.declared_elements());
        Ok(())
    }

    /// The collating element that `term` names.
    fn element(&self, term: Term, span: Span) -> Result<Element, Error> {
        let name = match term {
            Term::Char(code) => return Ok(Element::Single(self.as_written(code))),
            Term::Symbol(name) | Term::Equivalence(name) | Term::Class(name) => name,
        };
        let codes = self.unit().chars(name).map(|code| self.as_written(code));
        let codes: Vec<_> = codes.collect();
        match codes[..] {
            [code] => Ok(Element::Single(code)),
            _ if self.declared_elements().any(|known| known == codes) => {
                Ok(Element::Several(codes))
            }
            _ => Err(Fault::Collation.at(span)),
        }
    }

    fn class_name(&self, name: &[u8], span: Span) -> Result<&'static str, Error> {
        let mut names = locale::CLASS_NAMES.into_iter();
        let known = names.find(|known| known.as_bytes() == name);
        known.ok_or_else(|| Self::unknown_class(name, span))
    }
}

/// Whether `list`, which ends with its `]`, looks like `:space:]` and is nothing but characters.
fn is_bare_class(list: &[u8]) -> bool {
    let [b':', name @ .., b':', b']'] = list else {
        return false;
    };
    let opens_term = |pair: &[u8]| matches!(pair, [b'[', b'.' | b':' | b'=']);
    name.iter().any(|&byte| byte != b':')
        && !name.contains(&b'-')
        && !list.windows(2).any(opens_term)
}
