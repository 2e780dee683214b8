//! What a repeat can follow: characters, escapes and anchors.

use dialex_ir::{Assertion, Boundary, BoundaryKind, CharSet, Error, Flags, Node};

use super::Parser;
use super::token::{Kind, Token};
use crate::rules::Rules;
use crate::{Fault, GroupAnchors, locale};

impl Parser<'_> {
    /// Reads the atom that starts with `token`, in the branch that starts at `branch_start`.
    pub(super) fn atom(&mut self, token: Token, branch_start: usize) -> Result<Node, Error> {
        self.skip(token);
        match token.kind {
            Kind::Open => self.group(token),
            _ => self.leaf(token, branch_start),
        }
    }

    /// Apart from [`Self::atom`], so that its locals are not on the stack once for each group.
    fn leaf(&mut self, token: Token, branch_start: usize) -> Result<Node, Error> {
        match token.kind {
            Kind::Bracket => self.bracket(token.span.start),
            Kind::Dot => Ok(Node::class(self.dot(), token.span)),
            Kind::Caret => self.anchor(token, token.span.start == branch_start),
            Kind::Dollar => {
                let last = matches!(self.peek().kind, Kind::End | Kind::Bar | Kind::Close);
                self.anchor(token, last)
            }
            Kind::Escape => self.escape(token),
            Kind::TrailingBackslash => {
                let error = Fault::TrailingBackslash.at(token.span);
                Err(error.with_help(r"write `\\` to match a backslash"))
            }
            Kind::Close if !self.has(Rules::LONE_PARENTHESIS) => {
                Err(self.unmatched(Fault::UnmatchedClose, token))
            }
            _ if token.is_repeat() => self.leading_repeat(token),
            _ => {
                match token.kind {
                    Kind::CloseBrace => self.reject_basic_extension(token)?,
                    Kind::Close => drop(self.uncounted_closes.pop()),
                    _ => {}
                }
                Ok(self.literal(token.code, token.span))
            }
        }
    }

    fn dot(&self) -> CharSet {
        let stops = [
            (!self.has(Rules::DOT_MATCHES_NUL), b'\0'),
            (self.has(Rules::DOT_STOPS_AT_NEWLINE), b'\n'),
        ];
        let stops = stops.into_iter().filter(|&(applies, _)| applies);
        self.all_but(&stops.map(|(_, byte)| byte.into()).collect())
    }

    /// What `.` or a non-matching list matches, if it leaves out `excluded`.
    pub(super) fn all_but(&self, excluded: &CharSet) -> CharSet {
        let others = CharSet::valid(self.unit()).difference(excluded);
        if self.flags.contains(Flags::LINESTOP) {
            // Quirk: under `-z`, sed still stops these at a newline.
            let is_sed = self.has(Rules::BY_LINE_UNLESS_NEWLINE);
            let stop = if is_sed {
                b'\n'
            } else {
                self.grammar.line_terminator
            };
            return others.difference(&CharSet::single(stop));
        }
        others
    }

    /// `^` or `$`, which a basic expression takes for an anchor only at the edge of a branch.
    fn anchor(&self, token: Token, at_edge: bool) -> Result<Node, Error> {
        let is_anchor = match self.grammar.group_anchors {
            _ if self.is_extended() => true,
            _ if !at_edge || self.cursor.depth() == 0 => at_edge,
            Some(reading) => reading == GroupAnchors::Anchors,
            None => return Err(self.anchor_in_group(token)),
        };
        let assertion = match (token.kind, self.flags.contains(Flags::LINEANCHOR)) {
            _ if !is_anchor => return Ok(Node::char(token.code, token.span)),
            (Kind::Caret, true) => Assertion::LineStart,
            (Kind::Caret, false) => Assertion::FirstLineStart,
            (_, true) => Assertion::LineEnd,
            (_, false) => Assertion::LastLineEnd,
        };
        Ok(Node::assertion(assertion, token.span))
    }

    fn escape(&self, token: Token) -> Result<Node, Error> {
        if self.has(Rules::STRICT) && !self.is_standard_escape(token.ascii()) {
            return Err(self.undefined_escape(token));
        }
        let (unit, span) = (self.unit(), token.span);
        let boundary =
            |kind| Node::assertion(Boundary::plain(kind, locale::boundary_word(unit)), span);
        Ok(match token.ascii() {
            digit @ b'1'..=b'9' => return self.back_reference(digit - b'0', token),
            _ if self.has(Rules::NO_GNU_OPERATORS) => self.literal(token.code, span),
            b'w' => Node::class(locale::word(unit), span),
            b'W' => Node::class(locale::non_word(unit), span),
            b's' => Node::class(locale::space(unit), span),
            b'S' => Node::class(CharSet::valid(unit).difference(&locale::space(unit)), span),
            b'<' => boundary(BoundaryKind::Start),
            b'>' => boundary(BoundaryKind::End),
            b'b' => boundary(BoundaryKind::Either),
            b'B' => boundary(BoundaryKind::Neither),
            b'`' => Node::assertion(Assertion::TextStart, span),
            b'\'' => Node::assertion(Assertion::TextEnd, span),
            _ => self.literal(token.code, span),
        })
    }

    fn is_standard_escape(&self, character: u8) -> bool {
        let own: &[u8] = if self.is_extended() {
            b"()|+?{"
        } else {
            b"123456789"
        };
        br".[\*^$".contains(&character)
            || own.contains(&character)
            || (self.has(Rules::ESCAPED_CLOSERS) && b"]}".contains(&character))
    }

    fn back_reference(&self, digit: u8, token: Token) -> Result<Node, Error> {
        if self.referable & (1 << digit) == 0 {
            return Err(self.bad_reference(digit, token));
        }
        let group = self.earlier_groups + usize::from(digit);
        Ok(Node::backref(group, self.fold.clone(), token.span))
    }
}
