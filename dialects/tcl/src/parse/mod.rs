//! From tokens to the tree: branches, atoms, quantifiers and groups.
//!
//! The flavours differ in their tokens alone, so one grammar serves them all.

mod bound;
mod bracket;
mod escape;
mod help;
mod lookahead;
mod names;
mod prefix;
mod token;

use dialex_ir::{
    CharSet, CodePoint, Count, Cursor, Error, Flags, Greed, Kind, Limits, Node, Pattern, Span,
    Unit, unit,
};

use crate::{Fault, Properties, SEMANTICS, Syntax, postgres};
use token::{Opening, Token};

/// The pattern that runs.
pub(crate) fn parse(
    syntax: Syntax,
    source: &[u8],
    flags: Flags,
    limits: &Limits,
) -> Result<Pattern, Error> {
    let (pattern, properties) = as_written(syntax, source, flags, limits)?;
    if properties.contains(Properties::REG_ULOOKAHEAD) {
        return lookahead::settle(pattern, limits);
    }
    Ok(pattern)
}

/// The pattern with its lookaheads as they stand, and the properties that show in how it is written.
pub(crate) fn as_written(
    syntax: Syntax,
    source: &[u8],
    flags: Flags,
    limits: &Limits,
) -> Result<(Pattern, Properties), Error> {
    let mut parser = Parser {
        cursor: Cursor::new(source, Unit::Char, limits)?,
        syntax,
        limits,
        set_ranges: 0,
        flavour: Flavour::Advanced,
        flags,
        token: Token::Start,
        span: Span::default(),
        previous_end: 0,
        referable: Vec::new(),
        noted: Properties::empty(),
    };
    let semantics = match syntax {
        Syntax::Advanced => SEMANTICS,
        Syntax::Postgres => {
            parser.cursor.require_utf8(Fault::Encoding)?;
            postgres::SEMANTICS
        }
    };
    parser.prefixes()?;
    parser.advance()?;
    let pattern = Pattern::new(parser.alternation(Place::Elsewhere)?, semantics, limits)?;
    Ok((
        pattern.with_groups_up_to(parser.referable.len()),
        parser.noted,
    ))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Flavour {
    Advanced,
    Extended,
    Basic,
    Literal,
}

/// Lookaround holds no captures or back references. Tcl checks only what stands directly in it,
/// and PostgreSQL also what is in a group there.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Lookaround,
    Elsewhere,
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    syntax: Syntax,
    limits: &'a Limits,
    /// How many ranges have gone into building sets. A few bytes of pattern can ask for hundreds.
    set_ranges: usize,
    flavour: Flavour,
    flags: Flags,
    /// The token to be parsed next; the cursor is past it.
    token: Token,
    span: Span,
    /// Where the token before it ended.
    previous_end: usize,
    /// For each group opened so far, whether a back reference may name it.
    referable: Vec<bool>,
    noted: Properties,
}

impl Parser<'_> {
    fn alternation(&mut self, place: Place) -> Result<Node, Error> {
        let start = self.span.start;
        let mut branches = vec![self.branch(place)?];
        while matches!(self.token, Token::Bar) {
            self.advance()?;
            branches.push(self.branch(place)?);
        }
        Ok(Node::alternation(branches, self.parsed_since(start)))
    }

    fn branch(&mut self, place: Place) -> Result<Node, Error> {
        let start = self.span.start;
        let mut pieces = Vec::new();
        loop {
            match self.token {
                Token::Bar | Token::End => break,
                Token::Close if self.cursor.depth() > 0 => break,
                _ => pieces.push(self.piece(place)?),
            }
        }
        if pieces.is_empty() {
            self.noted |= Properties::REG_UUNSPEC;
        }
        if let (Some(last), Syntax::Postgres) = (pieces.last_mut(), self.syntax) {
            postgres::drop_final_bound(last);
        }
        Ok(Node::concat(pieces, self.parsed_since(start)))
    }

    /// A constraint, or an atom with any quantifier.
    fn piece(&mut self, place: Place) -> Result<Node, Error> {
        let start = self.span.start;
        let atom = match self.token {
            Token::Open(opening) => self.group(opening, place)?,
            _ => self.leaf(place)?,
        };
        let is_constraint = matches!(atom.kind(), Kind::Assertion(_) | Kind::Look(_));
        self.advance()?;
        let (count, greed) = match self.token {
            _ if is_constraint => return Ok(atom),
            Token::Quantifier(count, greed) => (count, greed),
            Token::Bound => self.bound()?,
            _ => return Ok(atom),
        };
        self.advance()?;
        let span = self.parsed_since(start);
        if self.syntax == Syntax::Postgres && count == Count::exactly(1) && greed != Greed::Neutral
        {
            // In Tcl, the operand of `{1,1}` chooses its own part. Here the bound does.
            return Ok(Node::group(Node::repeat(atom, count, greed, span), span));
        }
        if count != Count::exactly(0) {
            return Ok(Node::repeat(atom, count, greed, span));
        }
        // The atom and its preference are discarded. Tcl also forgets the group that it is.
        if let (Kind::Capture(capture), Syntax::Advanced) = (atom.kind(), self.syntax) {
            self.referable[capture.group - 1] = false;
        }
        Ok(Node::empty(span))
    }

    /// The node for a token that opens nothing.
    fn leaf(&mut self, place: Place) -> Result<Node, Error> {
        let span = self.span;
        match &self.token {
            Token::Char(code) => Ok(self.literal(*code)),
            Token::Set(set) => Ok(Node::class(set.clone(), span)),
            Token::Constraint(assertion) => Ok(Node::assertion(assertion.clone(), span)),
            Token::Backref(group) => self.backref(*group, place),
            Token::Close if self.flavour == Flavour::Extended => {
                self.noted |= Properties::REG_UPBOTCH;
                Ok(Node::char(')', span))
            }
            Token::Close => Err(Fault::Parentheses.at(span)),
            _ => Err(help::misplaced_quantifier(self.cursor.source(), span)),
        }
    }

    fn literal(&self, code: CodePoint) -> Node {
        if char::from_u32(code).is_none() {
            // No text holds a surrogate.
            Node::class(CharSet::empty(), self.span)
        } else if self.flags.contains(Flags::ICASE) {
            Node::class(self.syntax.cases_of(code), self.span)
        } else {
            Node::char(code, self.span)
        }
    }

    /// `set`, with the other cases of its members if case is ignored.
    fn in_any_case(&mut self, set: CharSet) -> CharSet {
        if self.flags.contains(Flags::ICASE) {
            self.set_ranges += set.len().min(self.syntax.fold().pairs().len());
            self.syntax.with_other_cases(&set)
        } else {
            set
        }
    }

    fn backref(&self, group: usize, place: Place) -> Result<Node, Error> {
        if place == Place::Lookaround {
            let help = "lookaround may not hold a back reference";
            return Err(Fault::Backref.at(self.span).with_help(help));
        }
        if self.referable.get(group - 1) != Some(&true) {
            return Err(Fault::Backref.at(self.span));
        }
        let fold = self
            .flags
            .contains(Flags::ICASE)
            .then(|| self.syntax.fold());
        Ok(Node::backref(group, fold, self.span))
    }

    /// Parses from an opening parenthesis up to its closing one, which stays the current token.
    fn group(&mut self, opening: Opening, place: Place) -> Result<Node, Error> {
        let parenthesis = self.span;
        let number = (opening == Opening::Capture && place != Place::Lookaround).then(|| {
            self.referable.push(false);
            self.referable.len()
        });
        let inner = match (opening, self.syntax) {
            (Opening::Look(..), _) => Place::Lookaround,
            (_, Syntax::Postgres) => place,
            (_, Syntax::Advanced) => Place::Elsewhere,
        };
        self.cursor.descend(parenthesis.start)?;
        self.advance()?;
        let body = self.alternation(inner)?;
        self.cursor.ascend();
        if !matches!(self.token, Token::Close) {
            return Err(Fault::Parentheses.at(parenthesis));
        }
        if let Some(number) = number {
            self.referable[number - 1] = true;
        }
        let span = parenthesis.to(self.span);
        Ok(match (opening, number) {
            (Opening::Look(direction, polarity), _) => Node::look(direction, polarity, body, span),
            (_, Some(number)) => Node::capture(number, body, span),
            _ => Node::group(body, span),
        })
    }

    /// The span from `start` through the last token parsed.
    fn parsed_since(&self, start: usize) -> Span {
        Span::new(start, self.previous_end.max(start))
    }

    /// Reads one character. Tcl takes a byte of invalid UTF-8 for Latin-1.
    fn next_char(&mut self) -> Option<CodePoint> {
        let code = self.cursor.next_char()?;
        Some(unit::stray_byte(code).map_or(code, CodePoint::from))
    }

    /// Reads one character if it is in the class `name`.
    fn next_char_in(&mut self, name: &str) -> Option<CodePoint> {
        let start = self.cursor.offset();
        let code = self
            .next_char()
            .filter(|&code| self.syntax.is_in(name, code));
        if code.is_none() {
            self.cursor.seek(start);
        }
        code
    }

    /// Whether the next character is in the class `name`.
    fn sees_class(&mut self, name: &str) -> bool {
        let start = self.cursor.offset();
        let seen = self.next_char_in(name).is_some();
        self.cursor.seek(start);
        seen
    }

    /// Reads the `?` that makes a quantifier lazy, in the flavour that has one.
    fn greed(&mut self) -> Greed {
        if self.flavour == Flavour::Advanced && self.cursor.eat("?") {
            self.noted |= Properties::REG_UNONPOSIX;
            return Greed::Lazy;
        }
        Greed::Greedy
    }
}

/// `code` as a `char`, for matching against operators.
fn character(code: CodePoint) -> char {
    char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
}
