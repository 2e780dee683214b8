//! Characters, classes and assertions.

use dialex_ir::{
    Assertion, Boundary, BoundaryKind, CharSet, Direction, Error, Node, Polarity, Span, Unit,
};
use regex_syntax::ast::Ast;
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Look};
use regex_syntax::utf8::Utf8Sequences;

use super::{Converter, rejection, size};
use crate::unicode;

impl Converter<'_> {
    /// What `regex-syntax` makes of `ast` under the flags in force.
    pub(super) fn translate(&self, ast: &Ast) -> Result<Hir, Error> {
        TranslatorBuilder::new()
            .utf8(self.unit == Unit::Char)
            .case_insensitive(self.modes.case_insensitive)
            .multi_line(self.modes.multi_line)
            .dot_matches_new_line(self.modes.dot_matches_new_line)
            .swap_greed(self.modes.swap_greed)
            .unicode(self.modes.unicode)
            .crlf(self.modes.crlf)
            .line_terminator(self.modes.line_terminator)
            .build()
            .translate(self.source, ast)
            .map_err(|error| rejection(error.kind(), error.span()))
    }

    pub(super) fn leaf(&mut self, ast: &Ast, span: Span) -> Result<Node, Error> {
        if let Ast::Literal(literal) = ast
            && literal.c.is_ascii()
            && !self.modes.case_insensitive
        {
            return Ok(Node::char(literal.c, span));
        }
        if self.modes.unicode {
            let folds = self.modes.case_insensitive;
            self.effort.spend(ast, self.source, folds)?;
        }
        let hir = self.translate(ast)?;
        let set = unicode::members(&hir).unwrap_or_default();
        self.ranges += set.ranges().len();
        size::check_ranges(self.ranges, self.source)?;
        Ok(match (hir.kind(), self.unit) {
            (HirKind::Look(look), _) => self.assertion(*look, span),
            (HirKind::Literal(literal), Unit::Byte) => {
                let bytes = literal.0.iter().map(|&byte| Node::char(byte, span));
                Node::concat(bytes.collect(), span)
            }
            (HirKind::Class(Class::Unicode(class)), Unit::Byte) => encoded(class, span),
            _ => Node::class(set, span),
        })
    }

    fn assertion(&mut self, look: Look, span: Span) -> Node {
        use {BoundaryKind::*, Direction::*};
        if self.unit == Unit::Byte
            && regex_syntax::hir::LookSet::singleton(look).contains_word_unicode()
        {
            let message = "a Unicode word boundary in a byte pattern is not supported";
            self.unsupported
                .get_or_insert(Error::unsupported(message, span));
        }
        let word = if self.modes.unicode {
            unicode::word
        } else {
            unicode::ascii_word
        };
        let boundary = |kind| Node::assertion(Boundary::plain(kind, word()), span);
        let beside = |direction, polarity, set: CharSet| {
            Node::look(direction, polarity, Node::class(set, span), span)
        };
        // A line ends at `\r`, `\n` or both, and has no edge between the two.
        let crlf_edge = |direction| {
            let in_line = CharSet::all(self.unit).difference(&CharSet::of("\r\n"));
            let split = vec![
                beside(Behind, Polarity::Negative, CharSet::single('\r')),
                beside(Ahead, Polarity::Negative, CharSet::single('\n')),
            ];
            let edge = beside(direction, Polarity::Negative, in_line);
            Node::concat(vec![edge, Node::alternation(split, span)], span)
        };
        match look {
            Look::Start => Node::assertion(Assertion::TextStart, span),
            Look::End => Node::assertion(Assertion::TextEnd, span),
            Look::StartLF => Node::line_edge(Behind, self.modes.line_terminator, span),
            Look::EndLF => Node::line_edge(Ahead, self.modes.line_terminator, span),
            Look::StartCRLF => crlf_edge(Behind),
            Look::EndCRLF => crlf_edge(Ahead),
            Look::WordAscii | Look::WordUnicode => boundary(Either),
            Look::WordAsciiNegate | Look::WordUnicodeNegate => boundary(Neither),
            Look::WordStartAscii | Look::WordStartUnicode => boundary(Start),
            Look::WordEndAscii | Look::WordEndUnicode => boundary(End),
            Look::WordStartHalfAscii | Look::WordStartHalfUnicode => {
                beside(Behind, Polarity::Negative, word())
            }
            Look::WordEndHalfAscii | Look::WordEndHalfUnicode => {
                beside(Ahead, Polarity::Negative, word())
            }
        }
    }
}

/// The UTF-8 bytes of any character of `class`.
fn encoded(class: &ClassUnicode, span: Span) -> Node {
    let sequences = class
        .iter()
        .flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
    let branches = sequences.map(|sequence| {
        let bytes = sequence.as_slice().iter();
        let bytes = bytes.map(|range| Node::class(CharSet::range(range.start, range.end), span));
        Node::concat(bytes.collect(), span)
    });
    Node::alternation(branches.collect(), span)
}
