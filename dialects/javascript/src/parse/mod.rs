//! The pattern grammar of ECMAScript with the `u` flag: branches, sequences and quantifiers.

mod class;
mod escape;
mod group;
mod help;

use std::collections::BTreeMap;
use std::sync::Arc;

use dialex_ir::{
    Assertion, CharSet, Count, Cursor, Direction, EmptyRound, Error, Flags, Fold, Greed,
    GroupsInLoops, Interval, Limits, Lookbehind, Node, Pattern, Polarity, Semantics, Span, Unit,
    UnsetReference,
};

use crate::errors::Fault;
use crate::{INFINITE_COUNT, classes};

const SEMANTICS: Semantics = Semantics {
    empty_round: EmptyRound::Fails,
    groups_in_loops: GroupsInLoops::Reset,
    unset_reference: UnsetReference::MatchesEmpty,
    lookbehind: Lookbehind::Backwards,
    ..Semantics::backtracking(Unit::Char)
};

/// The groups of a pattern, or of as much as has been read.
#[derive(Default)]
struct Groups {
    count: usize,
    numbers: BTreeMap<Arc<str>, usize>,
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    flags: Flags,
    fold: Option<Fold>,
    groups: Groups,
    /// On a second reading, all the groups. A reference may come before its group.
    all_groups: Option<Groups>,
    needs_second_reading: bool,
    /// The properties met so far. Looking one up is slow.
    properties: BTreeMap<&'a str, CharSet>,
}

/// One item of a sequence.
enum Term {
    Atom(Node),
    /// An anchor or boundary, which takes no quantifier.
    Assertion(Node),
    /// Likewise, but it is refused in other words.
    Lookaround(Node),
}

pub(crate) fn parse(source: &[u8], flags: Flags, limits: &Limits) -> Result<Pattern, Error> {
    let cursor = Cursor::new(source, Unit::Char, limits)?;
    cursor.require_utf8(Fault::InvalidUtf8)?;
    flags.refuse_lone_linestop()?;
    let mut parser = Parser {
        cursor,
        flags,
        fold: flags.contains(Flags::ICASE).then(classes::fold),
        groups: Groups::default(),
        all_groups: None,
        needs_second_reading: false,
        properties: BTreeMap::new(),
    };
    let mut root = parser.whole()?;
    if parser.needs_second_reading {
        parser.all_groups = Some(std::mem::take(&mut parser.groups));
        parser.cursor.seek(0);
        root = parser.whole()?;
    }
    let mut names: Vec<_> = parser.groups.numbers.into_iter().collect();
    names.sort_by_key(|&(_, group)| group);
    Ok(Pattern::new(root, SEMANTICS, limits)?.with_names(names))
}

impl Parser<'_> {
    fn whole(&mut self) -> Result<Node, Error> {
        let root = self.disjunction()?;
        let end = self.cursor.offset();
        if !self.cursor.at_end() {
            return Err(Fault::UnopenedGroup.at(end..end + 1));
        }
        Ok(root)
    }

    /// Reads up to a closing parenthesis or the end.
    fn disjunction(&mut self) -> Result<Node, Error> {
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
        while !matches!(self.cursor.peek(), None | Some(b'|' | b')')) {
            items.push(self.quantified()?);
        }
        Ok(Node::concat(items, self.cursor.since(start)))
    }

    fn quantified(&mut self) -> Result<Node, Error> {
        let start = self.cursor.offset();
        if self.quantifier()?.is_some() {
            let help = help::stray_quantifier(self.cursor.source(), start);
            return Err(self.fault(Fault::NothingToRepeat, start).with_help(help));
        }
        let body = match self.term()? {
            Term::Assertion(node) => return Ok(node),
            Term::Lookaround(_) if self.quantifier()?.is_some() => {
                let error = self.fault(Fault::RepeatedLookaround, start);
                return Err(error.with_help(help::REPEATED_LOOKAROUND));
            }
            Term::Lookaround(node) | Term::Atom(node) => node,
        };
        let body_end = self.cursor.offset();
        let Some(count) = self.quantifier()? else {
            if self.cursor.eat("{") {
                let error = self.fault(Fault::IncompleteQuantifier, body_end);
                return Err(error.with_help(help::lone_brace(self.cursor.rest())));
            }
            return Ok(body);
        };
        let greed = match self.cursor.eat("?") {
            true => Greed::Lazy,
            false => Greed::Greedy,
        };
        Ok(Node::repeat(body, count, greed, self.cursor.since(start)))
    }

    /// Reads a quantifier's count. A brace that starts none is left unread.
    fn quantifier(&mut self) -> Result<Option<Count>, Error> {
        let start = self.cursor.offset();
        if let Some(count) = self.cursor.repeat_operator() {
            return Ok(Some(count));
        }
        let (min, max) = match self.cursor.eat("{").then(|| self.cursor.interval()) {
            Some(Interval::Exactly(rounds)) if self.cursor.eat("}") => (rounds, Some(rounds)),
            Some(Interval::Between(Some(min), max)) if self.cursor.eat("}") => (min, max),
            _ => {
                self.cursor.seek(start);
                return Ok(None);
            }
        };
        let max = max.filter(|&max| max < INFINITE_COUNT);
        if max.is_some_and(|max| max < min) {
            return Err(self.fault(Fault::CountsReversed, start));
        }
        Ok(Some(Count::new(min, max)))
    }

    fn term(&mut self) -> Result<Term, Error> {
        let start = self.cursor.offset();
        let character = self.next_char().unwrap_or_default();
        let span = self.cursor.since(start);
        Ok(match character {
            '(' => return self.group(start),
            '\\' => return self.escape(start),
            '[' => Term::Atom(self.class(start)?),
            '^' => Term::Assertion(self.anchor(Direction::Behind, span)),
            '$' => Term::Assertion(self.anchor(Direction::Ahead, span)),
            '.' if self.flags.contains(Flags::DOTALL) => {
                Term::Atom(Node::class(CharSet::valid(Unit::Char), span))
            }
            '.' => Term::Atom(Node::class(
                classes::all_but(&classes::line_terminators()),
                span,
            )),
            '{' | '}' | ']' => {
                let help = help::lone_bracket(self.cursor.source(), start);
                return Err(Fault::LoneBracket.at(span).with_help(help));
            }
            _ => Term::Atom(Node::folded(character.into(), self.fold.as_ref(), span)),
        })
    }

    /// `^` or `$`, by the `side` on which it wants the text or the line to end.
    fn anchor(&self, side: Direction, span: Span) -> Node {
        if self.flags.contains(Flags::LINEANCHOR) {
            // The IR's line anchors know only the newline, and JavaScript has four terminators.
            let within_line = CharSet::all(Unit::Char).difference(&classes::line_terminators());
            return Node::look(
                side,
                Polarity::Negative,
                Node::class(within_line, span),
                span,
            );
        }
        match side {
            Direction::Behind => Node::assertion(Assertion::TextStart, span),
            Direction::Ahead => Node::assertion(Assertion::TextEnd, span),
        }
    }

    fn next_char(&mut self) -> Option<char> {
        self.cursor.next_char().and_then(char::from_u32)
    }

    /// `set` with its other cases if case is ignored, and without the surrogates that no text holds.
    fn matched_by(&self, set: &CharSet) -> CharSet {
        let set = set.intersection(&CharSet::valid(Unit::Char));
        match &self.fold {
            Some(fold) => fold.close(&set),
            None => set,
        }
    }

    /// `fault`, blamed on what was read from `start` on.
    fn fault(&self, fault: Fault, start: usize) -> Error {
        fault.at(self.cursor.since(start))
    }
}
