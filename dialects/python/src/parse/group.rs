//! Everything in parentheses.

use dialex_ir::{Condition, Direction, Error, Node, Polarity};

use super::{Options, Parser, help};
use crate::errors::Fault;
use crate::{escapes, names};

impl<'a> Parser<'a> {
    /// Reads a group, from after the parenthesis at `start`.
    pub(super) fn group(&mut self, start: usize) -> Result<Node, Error> {
        if let Some((direction, polarity)) = self.cursor.lookaround() {
            return self.lookaround(direction, polarity, start);
        }
        if !self.cursor.eat("?") {
            return self.capture(None, start);
        }
        let starts_options =
            |byte| matches!(byte, b':' | b'-') || Options::of_letter(byte).is_some();
        if self.cursor.peek().is_some_and(starts_options) {
            let inner = self.local_options(start)?;
            let outer = std::mem::replace(&mut self.options, inner);
            let body = self.enclosed(start, Self::alternation);
            self.options = outer;
            body
        } else if self.cursor.eat("P<") {
            let name = self.identifier('>')?;
            self.capture(Some(name), start)
        } else if self.cursor.eat("P=") {
            let name = self.identifier(')')?;
            let group = self.groups.named(name);
            self.reference(group.map_err(|fault| self.fault(fault, start))?, start)
        } else if self.cursor.eat(">") {
            let body = self.enclosed(start, Self::alternation)?;
            Ok(Node::atomic(body, self.cursor.since(start)))
        } else if self.cursor.eat("(") {
            self.conditional(start)
        } else {
            Err(self.unknown_extension(start))
        }
    }

    fn unknown_extension(&mut self, start: usize) -> Error {
        let help = help::foreign_group(self.cursor.rest());
        let _has_second_character = self.cursor.eat("P") || self.cursor.eat("<");
        if self.next_char().is_none() {
            return self.fault(Fault::UnexpectedEnd, start);
        }
        let error = escapes::quoting(Fault::UnknownExtension, &self.cursor, start + 1);
        match help {
            Some(help) => error.with_help(help),
            None => error,
        }
    }

    /// Reads the `contents` of the group that opened at `start`, and its closing parenthesis.
    fn enclosed<T>(
        &mut self,
        start: usize,
        contents: fn(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.cursor.descend(start)?;
        let contents = contents(self)?;
        if !self.cursor.eat(")") {
            return Err(Fault::Unterminated(')', "subpattern").at(start..start + 1));
        }
        self.cursor.ascend();
        Ok(contents)
    }

    fn capture(&mut self, name: Option<&str>, start: usize) -> Result<Node, Error> {
        let group = self.groups.open(name);
        let group = group.map_err(|fault| self.fault(fault, start))?;
        let body = self.enclosed(start, Self::alternation)?;
        self.groups.close(group, &body);
        Ok(Node::capture(group, body, self.cursor.since(start)))
    }

    fn identifier(&mut self, terminator: char) -> Result<&'a str, Error> {
        let start = self.cursor.offset();
        match names::read(&mut self.cursor, terminator, "group name")? {
            name if names::is_identifier(name) => Ok(name),
            name => Err(Fault::BadName(name.into()).at(start..start + name.len())),
        }
    }

    /// A back reference to `group`, written from `start` up to here.
    pub(super) fn reference(&self, group: usize, start: usize) -> Result<Node, Error> {
        let span = self.cursor.since(start);
        self.groups
            .check_reference(group)
            .map_err(|fault| fault.at(span))?;
        let ignores_case = self.options.contains(Options::IGNORECASE);
        let fold = ignores_case.then(|| self.options.repertoire().lower_case());
        Ok(Node::backref(group, fold, span))
    }

    fn lookaround(
        &mut self,
        direction: Direction,
        polarity: Polarity,
        start: usize,
    ) -> Result<Node, Error> {
        let outer = self.groups.before_lookbehind;
        if direction == Direction::Behind {
            self.groups.before_lookbehind = outer.or(Some(self.groups.count()));
        }
        let body = self.enclosed(start, Self::alternation)?;
        self.groups.before_lookbehind = outer;
        if direction == Direction::Behind {
            let width = self.groups.width(&body);
            if width.max != Some(width.min) {
                let error = self.fault(Fault::VariableLookbehind, start);
                return Err(error.with_help(help::variable_lookbehind(polarity)));
            }
        }
        Ok(Node::look(
            direction,
            polarity,
            body,
            self.cursor.since(start),
        ))
    }

    /// Reads `(?(1)yes|no)`, from after the second parenthesis.
    fn conditional(&mut self, start: usize) -> Result<Node, Error> {
        let name = names::read(&mut self.cursor, ')', "group name")?;
        let span = self.cursor.since(start);
        let group = match names::is_identifier(name) {
            true => self.groups.named(name),
            false => names::group_number(name).ok_or_else(|| Fault::BadName(name.into())),
        };
        let group = group.map_err(|fault| match name.starts_with('?') {
            true => fault.at(span).with_help(help::LOOKAROUND_CONDITION),
            false => fault.at(span),
        })?;
        self.groups
            .test(group, span)
            .map_err(|fault| fault.at(span))?;
        let (yes, no) = self.enclosed(start, Self::two_branches)?;
        let span = self.cursor.since(start);
        Ok(Node::conditional(Condition::GroupSet(group), yes, no, span))
    }

    fn two_branches(&mut self) -> Result<(Node, Node), Error> {
        let yes = self.sequence()?;
        self.cursor.eat("|");
        let no = self.sequence()?;
        let bar = self.cursor.offset();
        match self.cursor.eat("|") {
            true => Err(self.fault(Fault::TooManyBranches, bar)),
            false => Ok((yes, no)),
        }
    }
}
