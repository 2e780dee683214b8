//! `(?[ … ])`: sets combined by operators, which PCRE2 has from 10.45 on.

use dialex_ir::{CharSet, Error, Node};

use super::escape::Member;
use super::{Options, Parser};
use crate::Fault;

/// How deeply brackets and parentheses may nest in one class.
const MAX_DEPTH: usize = 15;

impl Parser<'_> {
    /// Reads the class that starts at `start`, from after its `(?[`.
    pub(super) fn extended_class(&mut self, start: usize) -> Result<Node, Error> {
        let outer = self.options;
        self.options |= Options::EXTENDED_MORE;
        let set = self.set_expression(1, start)?;
        self.options = outer;
        if !self.cursor.eat("]") {
            return self.fail(Fault::UnopenedGroup, start);
        }
        if !self.cursor.eat(")") {
            return self.fail(Fault::SetUnterminated, start);
        }
        Ok(Node::class(
            self.within_unit(&set),
            self.cursor.since(start),
        ))
    }

    /// Reads up to a closing bracket or parenthesis. `&` binds more tightly than the others.
    fn set_expression(&mut self, depth: usize, start: usize) -> Result<CharSet, Error> {
        if depth >= MAX_DEPTH {
            return self.fail(Fault::SetTooDeep, start);
        }
        if matches!(self.next_in_set(), Some(b']' | b')')) {
            return self.fail(Fault::SetEmpty, start);
        }
        let mut set = self.set_intersection(depth, start)?;
        loop {
            let here = self.cursor.offset();
            let combine = match self.next_in_set() {
                Some(b']' | b')') => return Ok(set),
                Some(b'+' | b'|') => CharSet::union,
                Some(b'-') => CharSet::difference,
                Some(b'^') => |left: &CharSet, right: &CharSet| {
                    left.difference(right).union(&right.difference(left))
                },
                _ => {
                    self.set_operand(depth, start)?;
                    return self.fail(Fault::SetOperatorExpected, here);
                }
            };
            self.cursor.next_char();
            set = combine(&set, &self.set_intersection(depth, start)?);
        }
    }

    fn set_intersection(&mut self, depth: usize, start: usize) -> Result<CharSet, Error> {
        let mut set = self.set_operand(depth, start)?;
        while self.eat_in_set(b'&') {
            set = set.intersection(&self.set_operand(depth, start)?);
        }
        Ok(set)
    }

    fn set_operand(&mut self, depth: usize, start: usize) -> Result<CharSet, Error> {
        let mut negated = false;
        while self.eat_in_set(b'!') {
            negated = !negated;
        }
        let (next, here) = (self.next_in_set(), self.cursor.offset());
        let set = if next == Some(b'\\') {
            match self.member(start)? {
                Member::Char(code) => self.in_any_case(CharSet::single(code)),
                Member::Set(set) => set,
            }
        } else {
            if self.cursor.next_char().is_none() {
                return self.fail(Fault::UnclosedClass, start);
            }
            match next {
                Some(b'(') => {
                    let set = self.set_expression(depth + 1, start)?;
                    if !self.cursor.eat(")") {
                        return Err(Fault::UnclosedGroup.at(here..here + 1));
                    }
                    set
                }
                Some(b'[') => match self.posix_name(here)? {
                    Some(name) => self.posix_class(name, here)?,
                    None if depth + 1 >= MAX_DEPTH => return self.fail(Fault::SetTooDeep, start),
                    None => self.bracketed_set(here)?,
                },
                Some(b']' | b')') => return self.fail(Fault::SetOperandExpected, here),
                Some(b'+' | b'|' | b'-' | b'^' | b'&') => {
                    return self.fail(Fault::SetOperator, here);
                }
                _ => return self.fail(Fault::SetCharacter, here),
            }
        };
        Ok(if negated { self.all_but(&set) } else { set })
    }

    /// The next byte that counts, unless it is quoted.
    fn next_in_set(&mut self) -> Option<u8> {
        self.skip_in_class();
        self.cursor.peek().filter(|_| !self.quoting)
    }

    fn eat_in_set(&mut self, operator: u8) -> bool {
        self.next_in_set() == Some(operator) && self.cursor.next_char().is_some()
    }
}
