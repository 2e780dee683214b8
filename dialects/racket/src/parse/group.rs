//! Everything in parentheses: captures, modes, atomic groups, lookaround and conditionals.

use dialex_ir::{Condition, Direction, Error, Node, Polarity};

use super::{Parser, Result};
use crate::Fault;

const LOOKS: [(&str, Direction, Polarity); 4] = [
    ("=", Direction::Ahead, Polarity::Positive),
    ("!", Direction::Ahead, Polarity::Negative),
    ("<=", Direction::Behind, Polarity::Positive),
    ("<!", Direction::Behind, Polarity::Negative),
];

impl Parser<'_> {
    /// The rest of the group whose `(` is at `start`.
    pub(super) fn group(&mut self, start: usize) -> Result<Node> {
        if self.cursor.at_end() {
            return Err(self.fault_since(start, Fault::MissingParenthesis));
        }
        self.cursor.descend(start)?;
        let group = if !self.cursor.eat("?") {
            self.capture(start)
        } else if self.cursor.eat(">") {
            self.atomic(start)
        } else if self.cursor.eat("(") {
            self.conditional(start)
        } else if matches!(self.cursor.peek(), Some(b'i' | b's' | b'm' | b'-' | b':')) {
            self.in_mode(start)
        } else {
            self.look(start)
        };
        self.cursor.ascend();
        group
    }

    /// A group's alternatives and its `)`.
    fn body(&mut self, start: usize) -> Result<Node> {
        let body = self.alternatives()?;
        if !self.cursor.eat(")") {
            return Err(Error::syntax(Fault::UnclosedGroup, start..start + 1));
        }
        Ok(body)
    }

    fn capture(&mut self, start: usize) -> Result<Node> {
        self.groups += 1;
        let group = self.groups;
        let body = self.body(start)?;
        Ok(Node::capture(group, body, self.cursor.since(start)))
    }

    fn atomic(&mut self, start: usize) -> Result<Node> {
        let body = self.body(start)?;
        Ok(Node::atomic(body, self.cursor.since(start)))
    }

    fn in_mode(&mut self, start: usize) -> Result<Node> {
        let outer = self.mode;
        self.mode_letters()?;
        let body = self.body(start);
        self.mode = outer;
        body
    }

    /// Sets the mode from the letters before a `:`.
    fn mode_letters(&mut self) -> Result<()> {
        while !self.cursor.eat(":") {
            let on = !self.cursor.eat("-");
            match self.cursor.peek() {
                Some(b'i') => self.mode.ignore_case = on,
                Some(b'm') => self.mode.multi = on,
                Some(b's') => self.mode.multi = !on,
                Some(b')') => {
                    let error = self.fault_ahead(Fault::UnknownMode);
                    return Err(error.with_help("a mode encloses what it applies to: `(?i:…)`"));
                }
                _ => return Err(self.fault_ahead(Fault::UnknownMode)),
            }
            self.cursor.next_char();
        }
        Ok(())
    }

    /// The rest of a lookaround, after its `(?`.
    fn look(&mut self, start: usize) -> Result<Node> {
        let Some((_, direction, polarity)) = LOOKS.into_iter().find(|look| self.cursor.eat(look.0))
        else {
            return Err(self.unknown_group());
        };
        let body = self.body(start)?;
        Ok(Node::look(
            direction,
            polarity,
            body,
            self.cursor.since(start),
        ))
    }

    fn unknown_group(&self) -> Error {
        let error = self.fault_ahead(Fault::UnknownGroup);
        match self.cursor.peek() {
            Some(b'<' | b'P' | b'\'') => error.with_help("groups have no names: write `(…)`"),
            Some(b'#' | b'x') => error.with_help("a pattern cannot hold comments or free space"),
            _ => error,
        }
    }

    /// The rest of a conditional, after its `(?(`.
    fn conditional(&mut self, start: usize) -> Result<Node> {
        let condition = self.test(start)?;
        if self.cursor.sees(")") {
            // Quirk: a conditional that is only a test is taken for a stray parenthesis.
            return Err(self.fault_ahead(Fault::Unmatched(')')));
        }
        let yes = self.sequence()?;
        self.cursor.eat("|");
        let no = self.sequence()?;
        if self.cursor.sees("|") {
            return Err(self.fault_ahead(Fault::ThirdBranch));
        }
        if !self.cursor.eat(")") {
            return Err(Error::syntax(Fault::MissingParenthesis, start..start + 1));
        }
        Ok(Node::conditional(
            condition,
            yes,
            no,
            self.cursor.since(start),
        ))
    }

    fn test(&mut self, start: usize) -> Result<Condition> {
        if self.cursor.at_end() {
            return Err(self.fault_since(start, Fault::MissingParenthesis));
        }
        let test_start = self.cursor.offset() - 1;
        if self.cursor.eat("?") {
            return self.look(test_start).map(Condition::Holds);
        }
        match self.cursor.decimal() {
            Some(group) if self.cursor.eat(")") => Ok(Condition::GroupSet(group as usize)),
            Some(_) => Err(self.fault_ahead(Fault::UnclosedTest)),
            None => Err(self.fault_ahead(Fault::UnknownTest)),
        }
    }
}
