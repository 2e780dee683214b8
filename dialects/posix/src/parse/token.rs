//! Telling operators from ordinary characters, in each notation.

use dialex_ir::{CodePoint, Cursor, Span};

use crate::Grammar;
use crate::rules::{Notation, Rules};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    End,
    Ordinary,
    /// A backslash and a character that is no operator of this notation.
    Escape,
    TrailingBackslash,
    Dot,
    Bracket,
    Caret,
    Dollar,
    Open,
    Close,
    Bar,
    Star,
    Plus,
    Question,
    OpenBrace,
    CloseBrace,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    /// The character, without any backslash.
    pub code: CodePoint,
    pub span: Span,
}

impl Token {
    /// The token at `cursor`, which is not moved.
    pub fn at(cursor: &Cursor, grammar: &Grammar) -> Self {
        let notation = grammar.notation;
        let mut cursor = cursor.clone();
        let start = cursor.offset();
        let escaped = notation != Notation::Fixed && cursor.eat("\\");
        let code = cursor.next_char();
        let kind = match code {
            None if escaped => Kind::TrailingBackslash,
            None => Kind::End,
            Some(code) => match operator(code, notation) {
                Some((Kind::Plus | Kind::Question | Kind::Bar, true))
                    if grammar.rules.contains(Rules::NO_GNU_OPERATORS) =>
                {
                    Kind::Ordinary
                }
                Some((kind, needs_backslash)) if needs_backslash == escaped => kind,
                _ if escaped => Kind::Escape,
                _ => Kind::Ordinary,
            },
        };
        Self {
            kind,
            code: code.unwrap_or(0),
            span: cursor.since(start),
        }
    }

    /// The character if it is ASCII, and otherwise NUL.
    pub fn ascii(self) -> u8 {
        let byte = u8::try_from(self.code).ok();
        byte.filter(u8::is_ascii).unwrap_or(0)
    }

    pub fn is_repeat(self) -> bool {
        use Kind::{OpenBrace, Plus, Question, Star};
        matches!(self.kind, Star | Plus | Question | OpenBrace)
    }
}

/// The operator that `code` can be, and whether it then has a backslash.
fn operator(code: CodePoint, notation: Notation) -> Option<(Kind, bool)> {
    let (basic, extended) = (notation == Notation::Basic, notation == Notation::Extended);
    if notation == Notation::Fixed {
        return None;
    }
    Some(match u8::try_from(code).ok()? {
        b'.' => (Kind::Dot, false),
        b'[' => (Kind::Bracket, false),
        b'^' => (Kind::Caret, false),
        b'$' => (Kind::Dollar, false),
        b'*' => (Kind::Star, false),
        b'+' => (Kind::Plus, basic),
        b'?' => (Kind::Question, basic),
        b'(' => (Kind::Open, !extended),
        b')' => (Kind::Close, !extended),
        b'|' => (Kind::Bar, !extended),
        b'{' if basic || extended => (Kind::OpenBrace, basic),
        b'}' if basic || extended => (Kind::CloseBrace, basic),
        _ => return None,
    })
}
