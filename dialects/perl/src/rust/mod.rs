//! The `regex` crate's syntax.
//!
//! The tree comes from the AST of `regex-syntax`, which has spans and keeps what was written.
//! Only the leaves go through its translator, which resolves classes and case.

mod effort;
mod leaves;
mod loops;
mod size;

use std::fmt::Display;
use std::sync::Arc;

use dialex_ir::{
    Count, CountedRounds, EmptyRound, Error, Flags, Greed, Limit, Limits, Node, Pattern, Semantics,
    Span, Unit,
};
use regex_syntax::ast::{self, Ast, Flag, GroupKind, RepetitionKind, RepetitionRange};

use crate::Fault;
use crate::errors::require_utf8;
use effort::Effort;

/// The options of the `regex` crate's builder, beside those that it has as [`Flags`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RustOptions {
    /// `(?U)`.
    pub swap_greed: bool,
    /// `(?R)`.
    pub crlf: bool,
    /// `(?-u)`.
    pub ascii: bool,
    /// `\0` to `\777` are characters.
    pub octal: bool,
    /// The byte that ends a line, if it is not a newline.
    pub line_terminator: Option<u8>,
    /// A limit that the caller enforces, in place of the crate's default one.
    pub size_limit: Option<usize>,
}

/// The flags in force at one place.
#[derive(Clone, Copy)]
struct Modes {
    case_insensitive: bool,
    multi_line: bool,
    dot_matches_new_line: bool,
    swap_greed: bool,
    unicode: bool,
    crlf: bool,
    line_terminator: u8,
}

impl Modes {
    fn apply(&mut self, flags: &ast::Flags) {
        for (flag, mode) in [
            (Flag::CaseInsensitive, &mut self.case_insensitive),
            (Flag::MultiLine, &mut self.multi_line),
            (Flag::DotMatchesNewLine, &mut self.dot_matches_new_line),
            (Flag::SwapGreed, &mut self.swap_greed),
            (Flag::Unicode, &mut self.unicode),
            (Flag::CRLF, &mut self.crlf),
        ] {
            *mode = flags.flag_state(flag).unwrap_or(*mode);
        }
    }
}

struct Converter<'a> {
    source: &'a str,
    unit: Unit,
    modes: Modes,
    names: Vec<(Arc<str>, usize)>,
    /// The ranges in all classes so far.
    ranges: usize,
    effort: Effort,
    /// The first construct that is valid but cannot be run. Syntax errors come before it.
    unsupported: Option<Error>,
}

pub(crate) fn parse(source: &[u8], flags: Flags, limits: &Limits) -> Result<Pattern, Error> {
    parse_rust(source, flags, RustOptions::default(), limits)
}

/// Parses a pattern of the `regex` crate, with the options of its builder.
pub fn parse_rust(
    source: &[u8],
    flags: Flags,
    options: RustOptions,
    limits: &Limits,
) -> Result<Pattern, Error> {
    limits.check(Limit::PatternLength, source.len(), 0..source.len())?;
    let source = require_utf8(source)?;
    let ast = ast::parse::ParserBuilder::new()
        .ignore_whitespace(flags.contains(Flags::EXPANDED))
        .octal(options.octal)
        .build()
        .parse(source)
        .map_err(|error| rejection(error.kind(), error.span()))?;
    let unit = flags.unit();
    let modes = Modes {
        case_insensitive: flags.contains(Flags::ICASE),
        multi_line: flags.contains(Flags::LINEANCHOR),
        dot_matches_new_line: flags.contains(Flags::DOTALL),
        swap_greed: options.swap_greed,
        unicode: unit == Unit::Char && !options.ascii,
        crlf: options.crlf,
        line_terminator: options.line_terminator.unwrap_or(b'\n'),
    };
    let mut converter = Converter {
        source,
        unit,
        modes,
        names: Vec::new(),
        ranges: 0,
        effort: Effort::default(),
        unsupported: None,
    };
    let root = converter.convert(&ast)?;
    if options.size_limit.is_none() && size::may_be_too_large(&root) {
        converter.modes = modes;
        size::check(&converter.translate(&ast)?, source)?;
    }
    if let Some(error) = converter.unsupported {
        return Err(error);
    }
    let semantics = Semantics {
        empty_round: EmptyRound::OnlyFirst,
        counted_rounds: CountedRounds::WrittenOut,
        ..Semantics::backtracking(unit)
    };
    Ok(Pattern::new(root, semantics, limits)?.with_names(converter.names))
}

fn span_of(span: &ast::Span) -> Span {
    Span::new(span.start.offset, span.end.offset)
}

fn rejection(message: impl Display, span: &ast::Span) -> Error {
    Fault::Rust(message.to_string()).at(span_of(span))
}

impl Converter<'_> {
    /// Recurses no deeper than the 250 levels that `regex-syntax` allows.
    fn convert(&mut self, ast: &Ast) -> Result<Node, Error> {
        let span = span_of(ast.span());
        Ok(match ast {
            Ast::Empty(_) => Node::empty(span),
            Ast::Flags(set) => {
                self.modes.apply(&set.flags);
                Node::empty(span)
            }
            Ast::Concat(concat) => Node::concat(self.convert_all(&concat.asts)?, span),
            Ast::Alternation(all) => Node::alternation(self.convert_all(&all.asts)?, span),
            Ast::Group(group) => self.group(group, span)?,
            Ast::Repetition(repetition) => self.repetition(repetition, span)?,
            leaf => self.leaf(leaf, span)?,
        })
    }

    fn convert_all(&mut self, asts: &[Ast]) -> Result<Vec<Node>, Error> {
        asts.iter().map(|ast| self.convert(ast)).collect()
    }

    fn group(&mut self, group: &ast::Group, span: Span) -> Result<Node, Error> {
        let outer = self.modes;
        match &group.kind {
            GroupKind::NonCapturing(flags) => self.modes.apply(flags),
            GroupKind::CaptureName { name, .. } => {
                let number = name.index as usize;
                self.names.push((name.name.as_str().into(), number));
            }
            GroupKind::CaptureIndex(_) => {}
        }
        let body = self.convert(&group.ast)?;
        self.modes = outer;
        Ok(match group.capture_index() {
            Some(number) => Node::capture(number as usize, body, span),
            None => body,
        })
    }

    fn repetition(&mut self, repetition: &ast::Repetition, span: Span) -> Result<Node, Error> {
        let count = match repetition.op.kind {
            RepetitionKind::ZeroOrOne => Count::OPTIONAL,
            RepetitionKind::ZeroOrMore => Count::STAR,
            RepetitionKind::OneOrMore => Count::PLUS,
            RepetitionKind::Range(RepetitionRange::Exactly(rounds)) => Count::exactly(rounds),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => Count::new(min, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => Count::new(min, Some(max)),
        };
        let greed = if repetition.greedy == self.modes.swap_greed {
            Greed::Lazy
        } else {
            Greed::Greedy
        };
        let body = self.convert(&repetition.ast)?;
        let count = loops::effective_count(&body, count).unwrap_or_else(|| {
            self.unsupported.get_or_insert(loops::unsupported(span));
            count
        });
        Ok(Node::repeat(body, count, greed, span))
    }
}
