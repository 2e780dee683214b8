//! The tokens of each flavour.

use dialex_ir::{
    Assertion, Boundary, BoundaryKind, CharSet, CodePoint, Count, Direction, Error, Flags, Greed,
    Limit, Polarity,
};

use super::{Flavour, Parser, character, help};
use crate::classes::{self, Shorthand};
use crate::{Fault, Properties, Syntax};

/// How many ranges of a set count as one instruction towards the limit on program size.
const RANGES_PER_INSTRUCTION: usize = 4;

pub(super) enum Token {
    /// Nothing has been read yet.
    Start,
    End,
    Char(CodePoint),
    /// A class, with case and newlines already taken into account.
    Set(CharSet),
    Constraint(Assertion),
    Backref(usize),
    Open(Opening),
    Close,
    Bar,
    Quantifier(Count, Greed),
    /// The opening brace of a bound.
    Bound,
}

/// What a parenthesis opens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Opening {
    Capture,
    Group,
    Look(Direction, Polarity),
}

impl Parser<'_> {
    /// Moves on to the next token.
    pub(super) fn advance(&mut self) -> Result<(), Error> {
        self.previous_end = self.cursor.offset();
        self.skip_comments();
        let start = self.cursor.offset();
        self.token = match (self.next_char().map(character), self.flavour) {
            (None, _) => Token::End,
            (Some(first), Flavour::Literal) => Token::Char(first.into()),
            (Some('.'), _) => Token::Set(self.complement(&CharSet::empty())),
            (Some('['), _) => self.bracket(start)?,
            (Some(first), Flavour::Basic) => self.basic_token(first, start)?,
            (Some(first), _) => self.extended_token(first, start)?,
        };
        self.span = self.cursor.since(start);
        let size = self.set_ranges / RANGES_PER_INSTRUCTION;
        self.limits.check(Limit::ProgramSize, size, self.span)
    }

    fn skip_comments(&mut self) {
        self.skip_layout();
        while self.flavour == Flavour::Advanced && self.cursor.eat("(?#") {
            // The end of the pattern closes a comment too.
            self.cursor.take_while(|byte| byte != b')');
            self.cursor.eat(")");
            self.noted |= Properties::REG_UNONPOSIX;
            self.skip_layout();
        }
    }

    /// Skips the white space and comments of the expanded syntax.
    pub(super) fn skip_layout(&mut self) {
        if !self.flags.contains(Flags::EXPANDED) || self.flavour == Flavour::Literal {
            return;
        }
        loop {
            if self.cursor.eat("#") {
                self.cursor.take_while(|byte| byte != b'\n');
            } else if self.next_char_in("space").is_none() {
                return;
            }
            self.noted |= Properties::REG_UNONPOSIX;
        }
    }

    /// A token of an extended or advanced RE.
    fn extended_token(&mut self, first: char, start: usize) -> Result<Token, Error> {
        let advanced = self.flavour == Flavour::Advanced;
        Ok(match first {
            '|' => Token::Bar,
            '*' => Token::Quantifier(Count::STAR, self.greed()),
            '+' => Token::Quantifier(Count::PLUS, self.greed()),
            '?' => Token::Quantifier(Count::OPTIONAL, self.greed()),
            '{' => self.brace(),
            '(' if advanced && self.cursor.sees("?") => Token::Open(self.special_group(start)?),
            '(' => Token::Open(Opening::Capture),
            ')' => Token::Close,
            '^' => self.anchor(Assertion::FirstLineStart, Assertion::LineStart),
            '$' => self.anchor(Assertion::LastLineEnd, Assertion::LineEnd),
            '\\' if advanced => self.escape_token(start)?,
            '\\' => self.quoted(start)?,
            _ => Token::Char(first.into()),
        })
    }

    fn brace(&mut self) -> Token {
        let after = self.cursor.offset();
        self.skip_layout();
        let is_bound = self.sees_class("digit");
        self.cursor.seek(after);
        if is_bound {
            return Token::Bound;
        }
        self.noted |= Properties::REG_UBRACES | Properties::REG_UUNSPEC;
        Token::Char('{'.into())
    }

    /// Reads the `?` after a parenthesis, and what says which sort of group it opens.
    fn special_group(&mut self, start: usize) -> Result<Opening, Error> {
        self.noted |= Properties::REG_UNONPOSIX;
        if self.cursor.eat("?:") {
            return Ok(Opening::Group);
        }
        match (self.cursor.lookaround(), self.syntax) {
            (None, _) | (Some((Direction::Behind, _)), Syntax::Advanced) => {
                self.cursor.seek(start + "(?".len());
                self.next_char();
                let span = self.cursor.since(start);
                Err(help::unknown_group(self.syntax, self.cursor.source(), span))
            }
            (Some((direction, polarity)), _) => {
                self.noted |= Properties::REG_ULOOKAHEAD;
                Ok(Opening::Look(direction, polarity))
            }
        }
    }

    /// A token of a basic RE, where the token before decides whether `*` and `^` are operators.
    fn basic_token(&mut self, first: char, start: usize) -> Result<Token, Error> {
        let leads = matches!(self.token, Token::Start | Token::Open(_));
        let follows_caret = matches!(
            self.token,
            Token::Constraint(Assertion::FirstLineStart | Assertion::LineStart)
        );
        Ok(match first {
            '*' if !leads && !follows_caret => Token::Quantifier(Count::STAR, Greed::Greedy),
            '^' if leads => {
                if matches!(self.token, Token::Open(_)) {
                    self.noted |= Properties::REG_UUNSPEC;
                }
                self.anchor(Assertion::FirstLineStart, Assertion::LineStart)
            }
            '$' if self.ends_basic_branch() => {
                self.anchor(Assertion::LastLineEnd, Assertion::LineEnd)
            }
            '\\' => self.basic_escape(start)?,
            _ => Token::Char(first.into()),
        })
    }

    fn ends_basic_branch(&mut self) -> bool {
        let after = self.cursor.offset();
        self.skip_layout();
        let (ends_group, ends_pattern) = (self.cursor.sees("\\)"), self.cursor.at_end());
        self.cursor.seek(after);
        if ends_group {
            self.noted |= Properties::REG_UUNSPEC;
        }
        ends_group || ends_pattern
    }

    fn basic_escape(&mut self, start: usize) -> Result<Token, Error> {
        let token = match self.cursor.peek() {
            Some(b'{') => Token::Bound,
            Some(b'(') => Token::Open(Opening::Capture),
            Some(b')') => Token::Close,
            Some(b'<') => self.word_boundary(BoundaryKind::Start),
            Some(b'>') => self.word_boundary(BoundaryKind::End),
            Some(digit @ b'1'..=b'9') => {
                self.noted |= Properties::REG_UBACKREF;
                Token::Backref(usize::from(digit - b'0'))
            }
            _ => return self.quoted(start),
        };
        self.cursor.next_char();
        Ok(token)
    }

    /// The character after a backslash that only quotes it.
    pub(super) fn quoted(&mut self, start: usize) -> Result<Token, Error> {
        if self.sees_class("alnum") {
            self.noted |= Properties::REG_UBSALNUM | Properties::REG_UUNSPEC;
        }
        let quoted = self.next_char().map(Token::Char);
        quoted.ok_or_else(|| Fault::Escape.at(self.cursor.since(start)))
    }

    fn anchor(&self, of_text: Assertion, of_line: Assertion) -> Token {
        let by_line = self.flags.contains(Flags::LINEANCHOR);
        Token::Constraint(if by_line { of_line } else { of_text })
    }

    pub(super) fn word_boundary(&mut self, kind: BoundaryKind) -> Token {
        self.noted |= Properties::REG_UNONPOSIX | Properties::REG_ULOCALE;
        Token::Constraint(Boundary::plain(kind, self.syntax.shorthand(Shorthand::Word)).into())
    }

    /// The characters outside `set`, but for a newline where matching stops at one.
    pub(super) fn complement(&mut self, set: &CharSet) -> CharSet {
        self.set_ranges += set.ranges().len();
        let others = classes::any().difference(set);
        if self.flags.contains(Flags::LINESTOP) {
            return others.difference(&CharSet::single('\n'));
        }
        others
    }
}
