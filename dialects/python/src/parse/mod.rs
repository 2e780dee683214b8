//! The pattern syntax of Python's `re`: branches, sequences and repeats.

mod class;
mod escape;
mod group;
mod groups;
mod help;
mod options;
mod stale;

use dialex_ir::{
    Assertion, CharSet, Count, Cursor, Error, Flags, Greed, Interval, Limits, Node, Pattern,
    Semantics, Span, Unit,
};

use crate::errors::Fault;
use crate::{MAX_COUNT, classes};
use groups::Groups;
use options::Options;

struct Parser<'a> {
    cursor: Cursor<'a>,
    options: Options,
    groups: Groups,
}

/// One item of a sequence.
enum Item {
    Atom(Node),
    /// An anchor or boundary, which cannot be repeated.
    Anchor(Node),
    /// A repeat, which cannot be repeated again.
    Repeat(Node),
}

pub(crate) fn parse(source: &[u8], flags: Flags, limits: &Limits) -> Result<Pattern, Error> {
    let cursor = Cursor::new(source, Unit::Char, limits)?;
    cursor.require_utf8(Fault::InvalidUtf8)?;
    flags.refuse_lone_linestop()?;
    let mut parser = Parser {
        cursor,
        options: flags.into(),
        groups: Groups::default(),
    };
    parser.global_options()?;
    let root = parser.alternation()?;
    let end = parser.cursor.offset();
    if !parser.cursor.at_end() {
        return Err(Fault::UnopenedGroup.at(end..end + 1));
    }
    let names = parser.groups.finish()?;
    stale::refuse_stale_tests(&root)?;
    Ok(Pattern::new(root, Semantics::backtracking(Unit::Char), limits)?.with_names(names))
}

impl Parser<'_> {
    /// Reads up to a closing parenthesis or the end.
    fn alternation(&mut self) -> Result<Node, Error> {
        let start = self.cursor.offset();
        let mut branches = vec![self.sequence()?];
        while self.cursor.eat("|") {
            branches.push(self.sequence()?);
        }
        Ok(Node::alternation(branches, self.cursor.since(start)))
    }

    fn sequence(&mut self) -> Result<Node, Error> {
        let start = self.cursor.offset();
        let mut items = Vec::new();
        loop {
            self.skip_ignored()?;
            if matches!(self.cursor.peek(), None | Some(b'|' | b')')) {
                return Ok(Node::concat(items, self.cursor.since(start)));
            }
            items.push(self.repeated()?);
        }
    }

    /// Passes over comments and, in verbose mode, white space.
    fn skip_ignored(&mut self) -> Result<(), Error> {
        let verbose = self.options.contains(Options::VERBOSE);
        loop {
            let start = self.cursor.offset();
            if self.cursor.eat("(?#") {
                if !self.skip_comment(')')? {
                    return Err(self.fault(Fault::Unterminated(')', "comment"), start));
                }
            } else if verbose && self.cursor.eat("#") {
                self.skip_comment('\n')?;
            } else if verbose && matches!(self.cursor.peek(), Some(b' ' | b'\t'..=b'\r')) {
                self.cursor.next_char();
            } else {
                return Ok(());
            }
        }
    }

    /// Reads through the next `terminator` that has no backslash, and says whether there was one.
    fn skip_comment(&mut self, terminator: char) -> Result<bool, Error> {
        loop {
            let start = self.cursor.offset();
            match self.next_char() {
                None => return Ok(false),
                Some('\\') if self.next_char().is_none() => {
                    return Err(self.fault(Fault::BackslashAtEnd, start));
                }
                Some(character) if character == terminator => return Ok(true),
                Some(_) => {}
            }
        }
    }

    /// Reads an item and its repeat, if it has one.
    fn repeated(&mut self) -> Result<Node, Error> {
        let start = self.cursor.offset();
        if self.count()?.is_some() {
            return Err(self.nothing_to_repeat(start));
        }
        let mut item = self.item()?;
        loop {
            self.skip_ignored()?;
            let operator = self.cursor.offset();
            item = match (item, self.count()?) {
                (Item::Atom(node) | Item::Anchor(node) | Item::Repeat(node), None) => {
                    return Ok(node);
                }
                (Item::Atom(body), Some(count)) => Item::Repeat(self.repeat(body, count, start)),
                (Item::Anchor(_), Some(_)) => return Err(self.nothing_to_repeat(operator)),
                (Item::Repeat(_), Some(_)) => {
                    let error = self.fault(Fault::MultipleRepeat, operator);
                    return Err(error.with_help("to repeat a repeat, write `(?:…)` around it"));
                }
            };
        }
    }

    fn nothing_to_repeat(&self, operator: usize) -> Error {
        let mark = char::from(self.cursor.source()[operator]);
        let help = format!(r"write `\{mark}` for the character itself");
        self.fault(Fault::NothingToRepeat, operator).with_help(help)
    }

    /// Reads the `?` or `+` that may follow a count.
    fn repeat(&mut self, body: Node, count: Count, start: usize) -> Node {
        if self.cursor.eat("?") {
            return Node::repeat(body, count, Greed::Lazy, self.cursor.since(start));
        }
        if !self.cursor.eat("+") {
            return Node::repeat(body, count, Greed::Greedy, self.cursor.since(start));
        }
        // Quirk: each round of a possessive repeat is atomic by itself. That shows only where a
        // required round fails, so `(?:a|ab){2}+` does not match `aba`.
        let span = self.cursor.since(start);
        let round = match count.min > 1 && body.as_set().is_none() {
            true => Node::atomic(body, span),
            false => body,
        };
        Node::atomic(Node::repeat(round, count, Greed::Greedy, span), span)
    }

    /// Reads a repeat's count. A brace that starts none is left, as an ordinary character.
    fn count(&mut self) -> Result<Option<Count>, Error> {
        let start = self.cursor.offset();
        if let Some(count) = self.cursor.repeat_operator() {
            return Ok(Some(count));
        }
        let (min, max) = match self.cursor.eat("{").then(|| self.cursor.interval()) {
            Some(Interval::Exactly(rounds)) if self.cursor.eat("}") => (rounds, Some(rounds)),
            Some(Interval::Between(min, max)) if self.cursor.eat("}") => (min.unwrap_or(0), max),
            _ => {
                self.cursor.seek(start);
                return Ok(None);
            }
        };
        if min.max(max.unwrap_or(0)) > MAX_COUNT {
            return Err(self.fault(Fault::CountTooLarge, start));
        }
        if max.is_some_and(|max| max < min) {
            return Err(self.fault(Fault::CountsReversed, start));
        }
        Ok(Some(Count::new(min, max)))
    }

    fn item(&mut self) -> Result<Item, Error> {
        let start = self.cursor.offset();
        let character = self.next_char().unwrap_or_default();
        let span = self.cursor.since(start);
        let multiline = self.options.contains(Options::MULTILINE);
        Ok(match character {
            '\\' => return self.escape(start),
            '(' => Item::Atom(self.group(start)?),
            '[' => Item::Atom(self.class(start)?),
            '.' if self.options.contains(Options::DOTALL) => {
                Item::Atom(Node::class(CharSet::valid(Unit::Char), span))
            }
            '.' => Item::Atom(Node::class(classes::all_but(&CharSet::single('\n')), span)),
            '^' if multiline => anchor(Assertion::LineStart, span),
            '^' => anchor(Assertion::TextStart, span),
            '$' if multiline => anchor(Assertion::LineEnd, span),
            '$' => Item::Anchor(Node::end_or_final_newline(span)),
            _ => Item::Atom(Node::class(
                self.matched_by(&CharSet::single(character)),
                span,
            )),
        })
    }

    fn next_char(&mut self) -> Option<char> {
        self.cursor.next_char().and_then(char::from_u32)
    }

    /// `set` with its other cases if case is ignored, and without the surrogates that no text holds.
    fn matched_by(&self, set: &CharSet) -> CharSet {
        let set = set.intersection(&CharSet::valid(Unit::Char));
        match self.options.contains(Options::IGNORECASE) {
            true => self.options.repertoire().fold().close(&set),
            false => set,
        }
    }

    /// `fault`, blamed on what was read from `start` on.
    fn fault(&self, fault: Fault, start: usize) -> Error {
        fault.at(self.cursor.since(start))
    }
}

fn anchor(assertion: impl Into<Assertion>, span: Span) -> Item {
    Item::Anchor(Node::assertion(assertion, span))
}
