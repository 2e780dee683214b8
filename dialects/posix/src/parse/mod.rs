//! From a pattern to the IR: branches and groups here, their parts in the submodules.

mod atom;
mod bracket;
mod help;
mod members;
mod repeat;
mod token;

use dialex_ir::{
    Assertion, Cursor, Error, Flags, Fold, Limits, Node, Pattern, Semantics, Span, Unit,
};
use rustc_hash::FxHashMap;

use self::token::{Kind, Token};
use crate::controls::Replaced;
use crate::rules::{Notation, Rules};
use crate::{Fault, Grammar, MAX_REFERENCE, Warning, lines, locale, minimal, stray};

pub(crate) fn parse(
    grammar: &Grammar,
    source: &[u8],
    flags: Flags,
    limits: &Limits,
) -> Result<(Pattern, Vec<Warning>), Error> {
    let cursor = Cursor::new(source, flags.unit(), limits)?;
    if flags.unit() == Unit::Char && !grammar.line_terminator.is_ascii() {
        let message = "in UTF-8 a line terminator must be an ASCII character";
        return Err(Error::unsupported(message, 0..0));
    }
    let read = |cursor| Parser::new(grammar, cursor, flags, limits).pattern();
    let replaced;
    let (written, warnings) = if grammar
        .rules
        .intersects(Rules::CONTROL_ESCAPES | Rules::AWK_ESCAPES)
    {
        replaced = Replaced::new(cursor, grammar.rules)?;
        let parsed = read(Cursor::new(&replaced.bytes, flags.unit(), limits)?);
        let (pattern, warnings) = parsed.map_err(|error| replaced.restore_error(error))?;
        let root = replaced.restore(pattern.root());
        (Pattern::new(root, pattern.semantics(), limits)?, warnings)
    } else {
        read(cursor)?
    };
    Ok((spelled_out(written, grammar, flags, limits)?, warnings))
}

/// `written`, with what the IR has no node for spelled out in those that it has.
fn spelled_out(
    written: Pattern,
    grammar: &Grammar,
    flags: Flags,
    limits: &Limits,
) -> Result<Pattern, Error> {
    let (rules, terminator) = (grammar.rules, grammar.line_terminator);
    let with_root = |root, unit| Pattern::new(root, Semantics::longest(unit), limits);
    let mut pattern = written;
    let splits_text = terminator != b'\n'
        && rules.contains(Rules::BY_LINE_UNLESS_NEWLINE)
        && flags.contains(Flags::LINEANCHOR);
    if rules.contains(Rules::BY_LINE) || splits_text {
        pattern = with_root(
            lines::one_at_a_time(terminator, pattern.root()),
            flags.unit(),
        )?;
    } else if terminator != b'\n' {
        pattern = with_root(lines::ending_in(terminator, pattern.root()), flags.unit())?;
    }
    let written = pattern.clone();
    let has_minimal = rules.contains(Rules::MINIMAL_MODIFIER) && minimal::occurs_in(pattern.root());
    if has_minimal {
        pattern = with_root(minimal::spell_out(pattern.root(), limits)?, flags.unit())?;
    }
    let reads_bytes =
        rules.contains(Rules::BYTE_LITERALS) && stray::splits_characters(pattern.root());
    if reads_bytes {
        pattern = with_root(stray::in_bytes(pattern.root(), limits)?, Unit::Byte)?;
    }
    if has_minimal || reads_bytes {
        pattern = pattern
            .with_groups_up_to(written.group_count())
            .with_written_form(written);
    }
    Ok(pattern)
}

struct Parser<'a> {
    grammar: &'a Grammar,
    cursor: Cursor<'a>,
    flags: Flags,
    limits: &'a Limits,
    fold: Option<Fold>,
    /// The groups opened so far.
    groups: usize,
    /// How many of those belong to earlier lines, where each line is a pattern.
    earlier_groups: usize,
    /// Bit `n` says that `\n` is valid here: its group has closed, and not in another branch.
    referable: u16,
    /// The large bracket expressions by their source, so that each is built once.
    brackets: FxHashMap<&'a [u8], Node>,
    /// How many ranges those hold.
    bracket_ranges: usize,
    /// The first `[:name:]` outside brackets. The tools report it only if nothing else is wrong.
    bare_class: Option<Span>,
    /// Each `)` that grep does not count as closing its group, until a lone one makes up for it.
    uncounted_closes: Vec<Span>,
    warnings: Vec<Warning>,
}

impl<'a> Parser<'a> {
    fn new(grammar: &'a Grammar, cursor: Cursor<'a>, mut flags: Flags, limits: &'a Limits) -> Self {
        if grammar.rules.contains(Rules::LINE_ANCHORS) {
            flags |= Flags::LINEANCHOR;
        }
        let ignores_case = flags.contains(Flags::ICASE);
        Self {
            grammar,
            cursor,
            flags,
            limits,
            fold: ignores_case.then(|| locale::fold(flags.unit())),
            groups: 0,
            earlier_groups: 0,
            referable: 0,
            brackets: FxHashMap::default(),
            bracket_ranges: 0,
            bare_class: None,
            uncounted_closes: Vec::new(),
            warnings: Vec::new(),
        }
    }

    fn pattern(mut self) -> Result<(Pattern, Vec<Warning>), Error> {
        let end = self.cursor.source().len();
        let mut root = if self.has(Rules::PATTERN_PER_LINE) {
            self.lines()?
        } else {
            self.alternation()?
        };
        if let Some(span) = self.bare_class {
            return Err(Fault::BareClass.at(span));
        }
        if self.has(Rules::FROM_START) {
            let start = Node::assertion(Assertion::TextStart, 0..0);
            root = Node::concat(vec![start, root], 0..end);
        }
        if self.has(Rules::TO_END) {
            let finish = Node::assertion(Assertion::TextEnd, end..end);
            root = Node::concat(vec![root, finish], 0..end);
        }
        let pattern = Pattern::new(root, Semantics::longest(self.unit()), self.limits)?;
        Ok((pattern, self.warnings))
    }

    fn lines(&mut self) -> Result<Node, Error> {
        let source = self.cursor.source();
        let mut patterns = Vec::new();
        let mut start = 0;
        for line in source.split(|&byte| byte == b'\n') {
            let end = start + line.len();
            self.cursor = Cursor::new(&source[..end], self.unit(), self.limits)?;
            self.cursor.seek(start);
            (self.earlier_groups, self.referable) = (self.groups, 0);
            patterns.push(self.alternation()?);
            if let Some(span) = self.uncounted_closes.pop() {
                return Err(Fault::UnmatchedOpen.at(span));
            }
            start = end + 1;
        }
        Ok(Node::alternation(patterns, 0..source.len()))
    }

    fn alternation(&mut self) -> Result<Node, Error> {
        let start = self.cursor.offset();
        let referable_before = self.referable;
        let mut referable_after = 0;
        let mut branches = Vec::new();
        loop {
            branches.push(self.branch()?);
            referable_after |= self.referable;
            let bar = self.peek();
            if bar.kind != Kind::Bar {
                break;
            }
            self.skip(bar);
            self.referable = referable_before;
        }
        self.referable = referable_after;
        Ok(Node::alternation(branches, self.cursor.since(start)))
    }

    fn branch(&mut self) -> Result<Node, Error> {
        let start = self.cursor.offset();
        let mut items = Vec::new();
        self.note_dropped_repeats(None);
        let mut token = self.peek();
        while !self.ends_branch(token) {
            let atom = self.atom(token, start)?;
            self.note_dropped_repeats(Some(&atom));
            items.push(self.repeats(atom, &items)?);
            token = self.peek();
        }
        if token.kind == Kind::Bar {
            self.reject_basic_extension(token)?;
        }
        // A group that never closes is the greater fault.
        let unclosed = token.kind == Kind::End && self.cursor.depth() > 0;
        if items.is_empty() && self.has(Rules::STRICT) && !unclosed {
            return Err(self.empty_branch(token));
        }
        Ok(Node::concat(items, self.cursor.since(start)))
    }

    fn ends_branch(&self, token: Token) -> bool {
        match token.kind {
            Kind::End | Kind::Bar => true,
            Kind::Close => self.cursor.depth() > 0,
            _ => false,
        }
    }

    fn group(&mut self, open: Token) -> Result<Node, Error> {
        self.cursor.descend(open.span.start)?;
        self.groups += 1;
        let group = self.groups;
        let body = self.alternation()?;
        let close = self.peek();
        if close.kind != Kind::Close {
            return Err(self.unmatched(Fault::UnmatchedOpen, open));
        }
        self.skip(close);
        self.cursor.ascend();
        let digit = group - self.earlier_groups;
        if digit <= MAX_REFERENCE {
            self.referable |= 1 << digit;
        }
        Ok(Node::capture(group, body, open.span.to(close.span)))
    }

    fn peek(&self) -> Token {
        Token::at(&self.cursor, self.grammar)
    }

    fn skip(&mut self, token: Token) {
        self.cursor.seek(token.span.end);
    }

    fn has(&self, rule: Rules) -> bool {
        self.grammar.rules.contains(rule)
    }

    fn is_extended(&self) -> bool {
        self.grammar.notation == Notation::Extended
    }

    fn unit(&self) -> Unit {
        self.cursor.unit()
    }

    fn literal(&self, code: u32, span: Span) -> Node {
        Node::folded(code, self.fold.as_ref(), span)
    }
}
