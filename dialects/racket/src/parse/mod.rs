//! The grammar of both syntaxes: alternatives, sequences, repeats and plain atoms.

mod bracket;
mod escape;
mod group;

use dialex_ir::{
    Assertion, CharSet, CodePoint, Condition, Count, Cursor, Error, Flags, Greed, Interval, Kind,
    Limits, Node, Pattern, Semantics, Span, Unit,
};

use crate::{Fault, Syntax, classes, constraints};

type Result<T> = std::result::Result<T, Error>;

/// What `(?mode:…)` sets.
#[derive(Clone, Copy)]
struct Mode {
    ignore_case: bool,
    /// `^` and `$` match at each line, and `.` stops at a newline.
    multi: bool,
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    limits: &'a Limits,
    syntax: Syntax,
    mode: Mode,
    /// The groups opened so far.
    groups: usize,
    /// The offset after each `{0,1}`.
    optional_intervals: Vec<usize>,
    /// The nodes that `\p{…}` and `\X` have been written out to.
    expanded: usize,
}

pub(crate) fn parse(
    syntax: Syntax,
    source: &[u8],
    flags: Flags,
    limits: &Limits,
) -> Result<Pattern> {
    let unit = flags.unit();
    let mut parser = Parser {
        cursor: Cursor::new(source, unit, limits)?,
        limits,
        syntax,
        mode: Mode {
            ignore_case: flags.contains(Flags::ICASE),
            multi: false,
        },
        groups: 0,
        optional_intervals: Vec::new(),
        expanded: 0,
    };
    if let (Unit::Char, Err(invalid)) = (unit, std::str::from_utf8(source)) {
        let start = invalid.valid_up_to();
        let error = Error::syntax(Fault::NotUtf8, start..start + 1);
        return Err(error.with_help("use a byte regexp to match bytes"));
    }
    let mut root = parser.alternatives()?;
    if !parser.cursor.at_end() {
        return Err(parser.fault_ahead(Fault::Unmatched(')')));
    }
    constraints::check(&root, parser.groups, &parser.optional_intervals)?;
    if root.has_references() && root.descendants().any(refers_to_group_zero) {
        root = without_group_zero(&root);
    }
    let pattern = Pattern::new(root, Semantics::backtracking(unit), limits)?;
    Ok(pattern.with_groups_up_to(parser.groups))
}

fn refers_to_group_zero(node: &Node) -> bool {
    match node.kind() {
        Kind::Backref(backref) => backref.group == 0,
        Kind::Conditional(conditional) => conditional.condition == Condition::GroupSet(0),
        _ => false,
    }
}

/// Quirk: a pattern may refer to group 0, which is never set.
fn without_group_zero(node: &Node) -> Node {
    match node.kind() {
        _ if !refers_to_group_zero(node) => node.map_children(without_group_zero),
        Kind::Conditional(conditional) => without_group_zero(&conditional.no),
        _ => never(node.span()),
    }
}

fn never(span: Span) -> Node {
    Node::class(CharSet::empty(), span)
}

impl Parser<'_> {
    fn is_pregexp(&self) -> bool {
        self.syntax == Syntax::Pregexp
    }

    /// Blames everything from `start` to here.
    fn fault_since(&self, start: usize, fault: Fault) -> Error {
        Error::syntax(fault, self.cursor.since(start))
    }

    /// Blames the next character.
    fn fault_ahead(&self, fault: Fault) -> Error {
        let mut ahead = self.cursor.clone();
        ahead.next_char();
        Error::syntax(fault, ahead.since(self.cursor.offset()))
    }

    fn alternatives(&mut self) -> Result<Node> {
        let start = self.cursor.offset();
        let first = self.sequence()?;
        if !self.cursor.sees("|") {
            return Ok(first);
        }
        let mut branches = vec![first];
        while self.cursor.eat("|") {
            branches.push(self.sequence()?);
        }
        Ok(Node::alternation(branches, self.cursor.since(start)))
    }

    fn sequence(&mut self) -> Result<Node> {
        let start = self.cursor.offset();
        let mut items = Vec::new();
        while !matches!(self.cursor.peek(), None | Some(b'|' | b')')) {
            let start = self.cursor.offset();
            let atom = if self.cursor.eat("(") {
                self.group(start)?
            } else {
                self.plain_atom()?
            };
            items.push(self.quantified(atom, start)?);
        }
        Ok(Node::concat(items, self.cursor.since(start)))
    }

    /// The first character of the quantifier that comes next.
    fn next_quantifier(&self) -> Option<char> {
        match self.cursor.peek()? {
            byte @ (b'*' | b'+' | b'?') => Some(byte.into()),
            b'{' if self.is_pregexp() => Some('{'),
            _ => None,
        }
    }

    /// `atom`, which began at `start`, under the quantifier that follows it, if any.
    fn quantified(&mut self, atom: Node, start: usize) -> Result<Node> {
        let Some(quantifier) = self.next_quantifier() else {
            return Ok(atom);
        };
        self.cursor.next_char();
        let count = match quantifier {
            '*' => Count::STAR,
            '+' => Count::PLUS,
            '?' => Count::OPTIONAL,
            _ => self.interval()?,
        };
        let greed = if self.cursor.eat("?") {
            Greed::Lazy
        } else {
            Greed::Greedy
        };
        if let Some(second) = self.next_quantifier() {
            return Err(self
                .fault_ahead(Fault::Nested(second))
                .with_help(match second {
                    '+' => "for a possessive repeat, write `(?>a*)`",
                    _ => "put the first repeat in `(?:…)`",
                }));
        }
        let span = self.cursor.since(start);
        if quantifier == '{' && count == Count::OPTIONAL {
            self.optional_intervals.push(span.end);
        }
        if count.max.is_some_and(|max| max < count.min) {
            // Valid, though no number of rounds will do.
            let rounds = Node::repeat(atom, Count::exactly(1), greed, span);
            return Ok(Node::concat(vec![never(span), rounds], span));
        }
        Ok(Node::repeat(atom, count, greed, span))
    }

    /// The rest of an interval, after its `{`.
    fn interval(&mut self) -> Result<Count> {
        let (count, fault) = match self.cursor.interval() {
            // Quirk: the manual says "0 or more", but Racket and its test suite have none.
            Interval::Blank => (Count::exactly(0), Fault::IntervalStart),
            Interval::Exactly(rounds) => (Count::exactly(rounds), Fault::IntervalStart),
            Interval::Between(min, max) => (Count::new(min.unwrap_or(0), max), Fault::IntervalEnd),
        };
        if !self.cursor.eat("}") {
            return Err(self
                .fault_ahead(fault)
                .with_help(r"a literal brace is `\{`"));
        }
        Ok(count)
    }

    /// Any atom but a group.
    fn plain_atom(&mut self) -> Result<Node> {
        if let Some(quantifier) = self.next_quantifier() {
            let error = self.fault_ahead(Fault::FollowsNothing(quantifier));
            return Err(error.with_help(format!(r"a literal `{quantifier}` is `\{quantifier}`")));
        }
        let start = self.cursor.offset();
        let code = self.cursor.next_char().unwrap_or_default();
        let span = self.cursor.since(start);
        let valid = || CharSet::valid(self.cursor.unit());
        Ok(match (char::from_u32(code), self.mode.multi) {
            (Some('['), _) => self.bracket(start)?,
            (Some('\\'), _) => self.escape(start)?,
            (Some('.'), true) => Node::class(valid().difference(&CharSet::single('\n')), span),
            (Some('.'), false) => Node::class(valid(), span),
            (Some('^'), true) => Node::assertion(Assertion::LineStart, span),
            (Some('^'), false) => Node::assertion(Assertion::TextStart, span),
            (Some('$'), true) => Node::assertion(Assertion::LineEnd, span),
            (Some('$'), false) => Node::assertion(Assertion::TextEnd, span),
            (Some(closer @ (']' | '}')), _) if self.is_pregexp() => {
                let error = Error::syntax(Fault::Unmatched(closer), span);
                return Err(error.with_help(format!(r"a literal `{closer}` is `\{closer}`")));
            }
            _ => self.literal(code, span),
        })
    }

    fn literal(&self, code: CodePoint, span: Span) -> Node {
        if self.mode.ignore_case {
            return Node::class(self.in_any_case(CharSet::single(code)), span);
        }
        Node::char(code, span)
    }

    /// What the characters of `set` match in the present mode.
    fn in_any_case(&self, set: CharSet) -> CharSet {
        if self.mode.ignore_case {
            return classes::with_other_cases(&set, self.cursor.unit());
        }
        set
    }
}
