//! What follows a backslash.

use dialex_ir::{Boundary, BoundaryKind, Error, Fold, Limit, Node, Span};

use super::{Parser, Result};
use crate::{Fault, classes, grapheme, utf8};

impl Parser<'_> {
    /// The rest of the escape whose backslash is at `start`, outside brackets.
    pub(super) fn escape(&mut self, start: usize) -> Result<Node> {
        if self.is_pregexp() {
            if let Some(group) = self.cursor.decimal() {
                let fold = self.mode.ignore_case.then(Fold::ascii);
                return Ok(Node::backref(
                    group as usize,
                    fold,
                    self.cursor.since(start),
                ));
            }
            if let Some(letter) = self.letter() {
                return self.alphabetic_escape(letter, start);
            }
        }
        // Quirks: a final backslash is NUL, and an escaped character keeps its case in any mode.
        let code = self.cursor.next_char().unwrap_or(0);
        Ok(Node::char(code, self.cursor.since(start)))
    }

    /// Reads an ASCII letter, if one comes next.
    pub(super) fn letter(&mut self) -> Option<u8> {
        let letter = self.cursor.peek().filter(u8::is_ascii_alphabetic)?;
        self.cursor.next_char();
        Some(letter)
    }

    fn alphabetic_escape(&mut self, letter: u8, start: usize) -> Result<Node> {
        let span = self.cursor.since(start);
        let boundary = |kind| Node::assertion(Boundary::plain(kind, classes::word()), span);
        match letter {
            b'b' => Ok(boundary(BoundaryKind::Either)),
            b'B' => Ok(boundary(BoundaryKind::Neither)),
            b'p' | b'P' => self.property(letter.into(), start),
            b'X' => self.within_limit(grapheme::cluster(self.cursor.unit(), span)),
            _ => match classes::escape(letter, self.cursor.unit()) {
                Some(set) => Ok(Node::class(set, span)),
                None => Err(illegal_escape(letter, span)),
            },
        }
    }

    /// The rest of `\p{…}` or `\P{…}`, after its `letter`.
    fn property(&mut self, letter: char, start: usize) -> Result<Node> {
        if !self.cursor.eat("{") {
            let error = self.fault_since(start, Fault::PropertyWithoutBrace(letter));
            return Err(error.with_help(format!(r"the name needs braces: `\{letter}{{L}}`")));
        }
        let negated = self.cursor.eat("^") != (letter == 'P');
        let Some(name) = self.cursor.take_through("}") else {
            return Err(self.fault_since(start, Fault::UnclosedProperty(letter)));
        };
        let name = String::from_utf8_lossy(name);
        let Some(set) = classes::property(&name, negated) else {
            let error = self.fault_since(start, Fault::UnknownProperty(letter, name.into()));
            return Err(error.with_help("only general categories have names, such as `Lu` or `N`"));
        };
        self.within_limit(utf8::one_of(
            set,
            self.cursor.unit(),
            self.cursor.since(start),
        ))
    }

    /// `node`, which a few bytes of the pattern stand for, unless such nodes have grown too many.
    fn within_limit(&mut self, node: Node) -> Result<Node> {
        /// Building a node costs about as much as this many instructions.
        const NODE_COST: usize = 4;
        self.expanded += node.descendants().count() - 1;
        (self.limits).check(Limit::ProgramSize, self.expanded * NODE_COST, node.span())?;
        Ok(node)
    }
}

/// The error for a backslash before a `letter` that has no meaning there.
pub(super) fn illegal_escape(letter: u8, span: Span) -> Error {
    let error = Error::syntax(Fault::AlphabeticEscape, span);
    match letter {
        b'n' | b't' | b'r' | b'f' | b'v' | b'e' | b'a' | b'x' | b'u' => error.with_help(
            "put the character itself in the pattern; a Racket string does that with one backslash",
        ),
        b'A' => error.with_help("the start of the text is `^`"),
        b'z' | b'Z' => error.with_help("the end of the text is `$`"),
        b'p' | b'P' => error.with_help(r"a property cannot be in brackets: write `(?:\p{L}|[…])`"),
        _ => error,
    }
}
