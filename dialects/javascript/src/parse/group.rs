//! Parentheses, the names of groups, and references to them.

use std::sync::{Arc, LazyLock};

use dialex_ir::{CharSet, Direction, Error, Node, Polarity};

use super::{Parser, Term, help};
use crate::errors::Fault;
use crate::{MAX_GROUPS, property};

impl Parser<'_> {
    /// Reads a group, from after the parenthesis at `start`.
    pub(super) fn group(&mut self, start: usize) -> Result<Term, Error> {
        if let Some((direction, polarity)) = self.cursor.lookaround() {
            return self.lookaround(direction, polarity, start);
        }
        if self.cursor.eat("?:") {
            return self.body(start).map(Term::Atom);
        }
        let group = self.groups.count + 1;
        if self.cursor.eat("?<") {
            let name = self.group_name()?;
            if self.groups.numbers.insert(name, group).is_some() {
                let error = self.fault(Fault::DuplicateName, start);
                return Err(error.with_help(help::DUPLICATE_NAME));
            }
        } else if self.cursor.eat("?") {
            let help = help::foreign_group(self.cursor.rest());
            return Err(self.fault(Fault::Group, start).with_help(help));
        }
        if group > MAX_GROUPS {
            return Err(self.fault(Fault::TooManyGroups, start));
        }
        self.groups.count = group;
        let body = self.body(start)?;
        let span = self.cursor.since(start);
        Ok(Term::Atom(Node::capture(group, body, span)))
    }

    fn lookaround(
        &mut self,
        direction: Direction,
        polarity: Polarity,
        start: usize,
    ) -> Result<Term, Error> {
        let body = self.body(start)?;
        let look = Node::look(direction, polarity, body, self.cursor.since(start));
        Ok(Term::Lookaround(look))
    }

    fn body(&mut self, start: usize) -> Result<Node, Error> {
        self.cursor.descend(start)?;
        let body = self.disjunction()?;
        if !self.cursor.eat(")") {
            return Err(Fault::UnclosedGroup.at(start..start + 1));
        }
        self.cursor.ascend();
        Ok(body)
    }

    /// Reads an identifier and the `>` after it.
    fn group_name(&mut self) -> Result<Arc<str>, Error> {
        let start = self.cursor.offset();
        let mut name = String::new();
        while name.is_empty() || !self.cursor.eat(">") {
            let escape_start = self.cursor.offset();
            let character = match self.cursor.eat(r"\u") {
                true => char::from_u32(self.unicode_escape(escape_start)?),
                false => self.next_char(),
            };
            match character {
                Some(character) if continues_name(&name, character) => name.push(character),
                _ => return Err(self.fault(Fault::GroupName, start)),
            }
        }
        Ok(name.into())
    }

    /// Reads `\k<name>`, from after the `k`.
    pub(super) fn named_reference(&mut self, start: usize) -> Result<Node, Error> {
        if !self.cursor.eat("<") {
            let error = self.fault(Fault::NamedReference, start);
            return Err(error.with_help(r"write `\k<name>` for a reference, or `k` for the letter"));
        }
        let name = self.group_name()?;
        let groups = self.all_groups.as_ref().unwrap_or(&self.groups);
        let group = groups.numbers.get(&name).copied();
        self.reference(group, start)
            .ok_or_else(|| self.fault(Fault::UnknownName, start))
    }

    /// Reads `\1` or its like, from after the backslash.
    pub(super) fn numbered_reference(&mut self, start: usize) -> Result<Node, Error> {
        let group = self.cursor.decimal().unwrap_or_default() as usize;
        let groups = self.all_groups.as_ref().unwrap_or(&self.groups);
        let known = (group <= groups.count).then_some(group);
        self.reference(known, start).ok_or_else(|| {
            let digits = help::digit_escape(&self.cursor.source()[start + 1..]);
            let help = format!("the pattern has no group {group}; {digits}");
            self.fault(Fault::Escape, start).with_help(help)
        })
    }

    /// A reference to `group`. One to an unknown group is let through on the first reading.
    fn reference(&mut self, group: Option<usize>, start: usize) -> Option<Node> {
        let span = self.cursor.since(start);
        match group {
            Some(group) => Some(Node::backref(group, self.fold.clone(), span)),
            None if self.all_groups.is_some() => None,
            None => {
                self.needs_second_reading = true;
                Some(Node::empty(span))
            }
        }
    }
}

/// Whether `next` may follow `name` in an identifier.
fn continues_name(name: &str, next: char) -> bool {
    static START: LazyLock<CharSet> =
        LazyLock::new(|| property::members("ID_Start").unwrap_or_default());
    static CONTINUE: LazyLock<CharSet> =
        LazyLock::new(|| property::members("ID_Continue").unwrap_or_default());
    match next {
        '$' | '_' | 'a'..='z' | 'A'..='Z' => true,
        '0'..='9' | '\u{200C}' | '\u{200D}' => !name.is_empty(),
        _ if name.is_empty() => START.contains(next),
        _ => CONTINUE.contains(next),
    }
}
