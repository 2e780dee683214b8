//! The parser of string regexps: branches, groups, and the characters that are special by context.

mod bracket;
mod escape;
mod repeat;
mod size;
#[cfg(test)]
mod tests;

use dialex_ir::{
    Assertion, CodePoint, Cursor, Error, Flags, Limit, Limits, Node, Pattern, Reentry, Selection,
    Semantics, Unit,
};

use crate::classes::{Alphabet, emacs_char};
use crate::{CharTables, Fault};
use size::Size;

/// The highest group that records its text. Those above it have numbers, but are never set.
const MAX_RECORDED_GROUP: usize = 255;

/// Parses a string regexp. Under [`Flags::BYTES`] both it and its texts are unibyte.
pub fn parse(
    source: &[u8],
    flags: Flags,
    limits: &Limits,
    tables: &CharTables,
) -> Result<Pattern, Error> {
    parse_mixed(source, flags.unit(), flags, limits, tables)
}

/// Parses a string regexp that is read by `source_unit`, whatever `flags` say of its texts.
pub fn parse_mixed(
    source: &[u8],
    source_unit: Unit,
    flags: Flags,
    limits: &Limits,
    tables: &CharTables,
) -> Result<Pattern, Error> {
    let mut parser = Parser {
        cursor: Cursor::new(source, source_unit, limits)?,
        limits,
        alphabet: Alphabet::new(tables, flags),
        highest_group: 0,
        open_groups: Vec::new(),
        class_names_left: true,
        size: Size::default(),
    };
    let root = parser.alternation()?;
    let end = parser.cursor.offset();
    if parser.cursor.eat(r"\)") {
        let error = parser.fault(Fault::UnmatchedClose, end);
        return Err(error.with_help("a literal parenthesis takes no backslash"));
    }
    let mut semantics = Semantics::backtracking(flags.unit());
    semantics.reentry = Reentry::Remembers;
    if flags.contains(Flags::LONGEST) {
        semantics.selection = Selection::LongestFirstPath;
    } else {
        // The instruction that stops at the first match.
        parser.size.add(1);
    }
    parser.check_size()?;
    Ok(Pattern::new(root, semantics, limits)?.with_groups_up_to(parser.highest_group))
}

/// The pattern that `search-forward` looks for: `source`, with no character special.
pub fn parse_literal(
    source: &[u8],
    source_unit: Unit,
    flags: Flags,
    limits: &Limits,
    tables: &CharTables,
) -> Result<Pattern, Error> {
    let alphabet = Alphabet::new(tables, flags);
    let mut cursor = Cursor::new(source, source_unit, limits)?;
    let next = || {
        let start = cursor.offset();
        let code = emacs_char(cursor.next_char()?, source_unit);
        Some(alphabet.literal(code, cursor.since(start)))
    };
    let root = Node::concat(std::iter::from_fn(next).collect(), 0..source.len());
    Pattern::new(root, Semantics::backtracking(flags.unit()), limits)
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    limits: &'a Limits,
    alphabet: Alphabet<'a>,
    highest_group: usize,
    open_groups: Vec<usize>,
    /// False once it is known that no `:]` follows, so that nobody looks for one again.
    class_names_left: bool,
    size: Size,
}

impl Parser<'_> {
    fn alternation(&mut self) -> Result<Node, Error> {
        let start = self.cursor.offset();
        let mut branches = vec![self.branch()?];
        while self.cursor.eat(r"\|") {
            self.size.add(6);
            self.check_size()?;
            branches.push(self.branch()?);
        }
        Ok(Node::alternation(branches, self.cursor.since(start)))
    }

    fn branch(&mut self) -> Result<Node, Error> {
        let start = self.cursor.offset();
        let mut items = Vec::new();
        while !self.at_branch_end() {
            // After these, as at the start of a branch, a repetition operator is ordinary.
            let at_start = self.at_line_anchor() || self.cursor.sees(r"\`");
            let (item_start, before) = (self.cursor.offset(), self.size);
            let atom = self.atom()?;
            self.check_size()?;
            items.push(if at_start {
                atom
            } else {
                self.repeats(atom, item_start, before)?
            });
        }
        Ok(Node::concat(items, self.cursor.since(start)))
    }

    fn at_branch_end(&self) -> bool {
        self.cursor.at_end() || self.cursor.sees(r"\|") || self.cursor.sees(r"\)")
    }

    /// Whether a `^` comes next and is special.
    ///
    /// Quirk: Emacs decides by reading backwards, so it is special after `\s\(` too.
    fn at_line_anchor(&self) -> bool {
        if !self.cursor.sees("^") {
            return false;
        }
        let before_operator = match &self.cursor.source()[..self.cursor.offset()] {
            [] => return true,
            [before @ .., b'(' | b'|'] => Some(before),
            [before @ .., b':'] => {
                let digits = before.iter().rev().take_while(|b| b.is_ascii_digit());
                before[..before.len() - digits.count()].strip_suffix(b"(?")
            }
            _ => None,
        };
        before_operator
            .is_some_and(|before| before.iter().rev().take_while(|&&b| b == b'\\').count() % 2 == 1)
    }

    fn atom(&mut self) -> Result<Node, Error> {
        let start = self.cursor.offset();
        if self.cursor.eat(r"\(") {
            return self.group(start);
        }
        let at_line_anchor = self.at_line_anchor();
        let code = self.character(start)?;
        Ok(match char::from_u32(code) {
            Some('^') if at_line_anchor => self.assertion(Assertion::LineStart, start),
            Some('$') if self.at_branch_end() => self.assertion(Assertion::LineEnd, start),
            Some('.') => {
                self.size.add_class(1);
                Node::class(self.alphabet.any_but_newline(), self.cursor.since(start))
            }
            Some('[') => self.bracket(start)?,
            Some('\\') => self.escape(start)?,
            _ => self.literal(code, start),
        })
    }

    /// The assertion that was read from `start`.
    fn assertion(&mut self, assertion: impl Into<Assertion>, start: usize) -> Node {
        self.size.add(1);
        Node::assertion(assertion, self.cursor.since(start))
    }

    /// The ordinary character that was read from `start`.
    fn literal(&mut self, code: CodePoint, start: usize) -> Node {
        if let [b'*' | b'+' | b'?' | b'^', ..] | [b'\\', b'{', ..] = self.cursor.rest() {
            self.size.end_run();
        }
        let canonical = self.alphabet.canonical(code);
        self.size.add_literal(canonical, self.cursor.unit());
        self.alphabet.literal(code, self.cursor.since(start))
    }

    fn group(&mut self, start: usize) -> Result<Node, Error> {
        let number = self.group_number(start)?;
        let opener = self.cursor.since(start);
        if let Some(number) = number {
            self.limits.check(Limit::GroupNumber, number, opener)?;
            self.highest_group = self.highest_group.max(number);
            self.open_groups.push(number);
        }
        let recorded = number.filter(|&number| number <= MAX_RECORDED_GROUP);
        self.add_group_edge(recorded);
        self.cursor.descend(start)?;
        let body = self.alternation()?;
        self.cursor.ascend();
        if !self.cursor.eat(r"\)") {
            let error = Error::syntax(Fault::UnmatchedOpen, opener);
            return Err(error.with_help("a literal parenthesis takes no backslash"));
        }
        if number.is_some() {
            self.open_groups.pop();
        }
        self.add_group_edge(recorded);
        Ok(match recorded {
            Some(number) => Node::capture(number, body, self.cursor.since(start)),
            None => body,
        })
    }

    fn add_group_edge(&mut self, recorded: Option<usize>) {
        match recorded {
            Some(_) => self.size.add(2),
            None => self.size.end_run(),
        }
    }

    /// Reads what follows `\(` and gives the group's number; none for a shy group.
    fn group_number(&mut self, start: usize) -> Result<Option<usize>, Error> {
        if self.cursor.rest().len() < 2 || !self.cursor.eat("?") {
            return Ok(Some(self.highest_group + 1));
        }
        let number = if self.cursor.sees("0") {
            None
        } else {
            self.cursor.decimal()
        };
        if number.is_some_and(|number| i32::try_from(number).is_err()) {
            return Err(self.fault(Fault::TooBig, start));
        }
        let number = number.map(|number| number as usize);
        let help = match char::from_u32(self.character(start)?) {
            Some(':') if number.is_some_and(|number| self.open_groups.contains(&number)) => {
                "a group cannot have the number of one that holds it"
            }
            Some(':') => return Ok(number),
            Some('0') => "group numbers start at 1",
            Some('=' | '!') => "Emacs has no lookahead",
            Some('<' | 'P') => r"Emacs has no lookbehind, and numbers its groups: `\(?1:…\)`",
            Some('i') => "Emacs has no inline flags; bind `case-fold-search` to ignore case",
            _ => r"write `\(?:…\)` for a shy group, or `\(?1:…\)` for a numbered one",
        };
        Err(self.fault(Fault::Invalid, start).with_help(help))
    }

    /// Reads the character that the construct at `start` needs next.
    fn character(&mut self, start: usize) -> Result<CodePoint, Error> {
        match self.cursor.next_char() {
            Some(code) => Ok(emacs_char(code, self.cursor.unit())),
            None => Err(self.fault(Fault::PrematureEnd, start)),
        }
    }

    fn check_size(&self) -> Result<(), Error> {
        if self.size.fits() {
            return Ok(());
        }
        let help = "Emacs compiles a regexp into at most 32 kB; search for it in parts";
        Err(self.fault(Fault::TooBig, 0).with_help(help))
    }

    fn fault(&self, fault: Fault, start: usize) -> Error {
        Error::syntax(fault, self.cursor.since(start))
    }
}
