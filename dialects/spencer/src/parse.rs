//! Branches, pieces and atoms.

use dialex_ir::{
    Assertion, CharSet, CodePoint, Count, Cursor, Error, Flags, Fold, Greed, Limits, Node, Pattern,
    Semantics, Span, Unit,
};

use crate::{Fault, OPERATORS, Syntax, bracket};

/// The bytes of one instruction of the tool's program, without its operand.
const INSTRUCTION: usize = 3;
/// The bytes of an instruction whose operand is a string, without the string's characters.
const STRING_INSTRUCTION: usize = INSTRUCTION + 1;

pub(crate) fn parse(
    syntax: Syntax,
    source: &[u8],
    flags: Flags,
    limits: &Limits,
) -> Result<Pattern, Error> {
    // Tcl 8.0 ignores case by lowering both pattern and text, so `[A-z]` is `[a-z]`.
    let fold = flags.contains(Flags::ICASE).then(Fold::ascii);
    let lowered = fold.as_ref().map(|_| source.to_ascii_lowercase());
    let mut parser = Parser {
        cursor: Cursor::new(lowered.as_deref().unwrap_or(source), Unit::Byte, limits)?,
        syntax,
        fold,
        groups: 0,
        program_size: 1 + INSTRUCTION,
        literal_run_end: None,
    };
    let root = parser.alternation()?;
    let end = parser.cursor.offset();
    if !parser.cursor.at_end() {
        return Err(Fault::UnmatchedParenthesis.at(end..end + 1));
    }
    if parser.program_size >= syntax.program_limit() {
        return Err(Fault::TooBig.at(0..end));
    }
    Pattern::new(root, Semantics::backtracking(Unit::Byte), limits)
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    syntax: Syntax,
    fold: Option<Fold>,
    groups: usize,
    /// The bytes that the tool's program takes so far, which is what its maximum counts.
    program_size: usize,
    /// Where the last run of ordinary characters ends. The tool stores a run as one string.
    literal_run_end: Option<usize>,
}

impl Parser<'_> {
    fn alternation(&mut self) -> Result<Node, Error> {
        let start = self.cursor.offset();
        let mut branches = vec![self.branch()?];
        while self.cursor.eat("|") {
            branches.push(self.branch()?);
        }
        Ok(Node::alternation(branches, self.cursor.since(start)))
    }

    fn branch(&mut self) -> Result<Node, Error> {
        let start = self.cursor.offset();
        let mut pieces = Vec::new();
        while let Some(first) = self.cursor.peek().filter(|byte| !b"|)".contains(byte)) {
            pieces.push(self.piece(first)?);
        }
        self.program_size += INSTRUCTION * if pieces.is_empty() { 2 } else { 1 };
        Ok(Node::concat(pieces, self.cursor.since(start)))
    }

    fn piece(&mut self, first: u8) -> Result<Node, Error> {
        let start = self.cursor.offset();
        let atom = self.atom(first)?;
        let Some(count) = self.repeat_ahead() else {
            return Ok(atom);
        };
        self.cursor.next_char();
        let span = self.cursor.since(start);
        if count != Count::OPTIONAL && atom.can_be_empty() {
            return Err(Fault::EmptyOperand.at(span));
        }
        if let Some(second) = self.repeat_ahead() {
            return Err(nested_repeat(second, span.end));
        }
        let instructions = match (count, first) {
            (Count::OPTIONAL, _) => 3,
            (_, b'(') => 4,
            _ => 1,
        };
        self.program_size += instructions * INSTRUCTION;
        Ok(Node::repeat(atom, count, Greed::Greedy, span))
    }

    fn repeat_ahead(&self) -> Option<Count> {
        match self.cursor.peek()? {
            b'*' => Some(Count::STAR),
            b'+' => Some(Count::PLUS),
            b'?' => Some(Count::OPTIONAL),
            _ => None,
        }
    }

    fn atom(&mut self, first: u8) -> Result<Node, Error> {
        let start = self.cursor.offset();
        self.cursor.next_char();
        let span = self.cursor.since(start);
        if !OPERATORS.as_bytes().contains(&first) {
            return Ok(self.ordinary(first, span));
        }
        let node = match first {
            b'(' => return self.group(start),
            b'[' => return self.bracket(start),
            b'\\' => return self.quoted(start),
            b'^' => Node::assertion(Assertion::TextStart, span),
            b'$' => Node::assertion(Assertion::TextEnd, span),
            b'.' => Node::class(CharSet::all(Unit::Byte), span),
            _ => return Err(self.nothing_to_repeat(span)),
        };
        self.program_size += INSTRUCTION;
        Ok(node)
    }

    fn ordinary(&mut self, byte: u8, span: Span) -> Node {
        let extends_run = self.literal_run_end == Some(span.start) && self.repeat_ahead().is_none();
        self.program_size += if extends_run {
            1
        } else {
            STRING_INSTRUCTION + 1
        };
        self.literal_run_end = Some(span.end);
        self.literal(byte.into(), span)
    }

    fn quoted(&mut self, start: usize) -> Result<Node, Error> {
        let byte = self.cursor.next_char();
        let span = self.cursor.since(start);
        self.program_size += STRING_INSTRUCTION + 1;
        Ok(self.literal(byte.ok_or_else(|| Fault::TrailingBackslash.at(span))?, span))
    }

    fn literal(&self, byte: CodePoint, span: Span) -> Node {
        Node::folded(byte, self.fold.as_ref(), span)
    }

    fn group(&mut self, start: usize) -> Result<Node, Error> {
        let opening = self.cursor.since(start);
        let most = self.syntax.max_groups();
        if self.groups == most {
            let mut help = format!("a pattern may have {most} groups, and every `(` opens one");
            if self.syntax == Syntax::V8 {
                help += "; newer CMake allows 31, as the dialect spencer@4.1 does";
            }
            return Err(Fault::TooManyGroups.at(opening).with_help(help));
        }
        self.groups += 1;
        let number = self.groups;
        self.cursor.descend(start)?;
        let body = self.alternation()?;
        self.cursor.ascend();
        if !self.cursor.eat(")") {
            return Err(Fault::UnmatchedParenthesis.at(opening));
        }
        self.program_size += 2 * INSTRUCTION;
        Ok(Node::capture(number, body, self.cursor.since(start)))
    }

    fn bracket(&mut self, start: usize) -> Result<Node, Error> {
        let bracket = bracket::parse(&mut self.cursor, start)?;
        self.program_size += STRING_INSTRUCTION + bracket.stored_bytes;
        let mut members = bracket.members;
        if let Some(fold) = &self.fold {
            // The lowered text holds no capital, even where a range such as `[@-_]` does.
            members = fold.close(&members.difference(&CharSet::range(b'A', b'Z')));
        }
        if bracket.negated {
            members = CharSet::all(Unit::Byte).difference(&members);
        }
        Ok(Node::class(members, self.cursor.since(start)))
    }

    fn nothing_to_repeat(&self, span: Span) -> Error {
        let (before, from) = self.cursor.source().split_at(span.start);
        let help = match (before.last(), from) {
            (Some(b'('), [b'?', b':', ..]) => "every group captures here: write `(` for `(?:`",
            (Some(b'('), [b'?', b'=' | b'!' | b'<', ..]) => {
                "there is no lookaround here, and groups have no names"
            }
            (Some(b'('), [b'?', b'i', ..]) => {
                "there are no options here: write both cases, as in `[Aa]`"
            }
            (_, [b'*', ..]) => "write `.*` for any text, or `\\*` for a star",
            _ => "put `\\` before it to match the character itself",
        };
        Fault::NothingToRepeat.at(span).with_help(help)
    }
}

fn nested_repeat(second: Count, offset: usize) -> Error {
    let help = match second {
        Count::OPTIONAL => "no repeat is lazy here: exclude the delimiter, as in `<[^>]*>`",
        _ => "drop one repeat, or put `\\` before each to match the characters, as in `g\\+\\+`",
    };
    Fault::NestedRepeat.at(offset..offset + 1).with_help(help)
}
