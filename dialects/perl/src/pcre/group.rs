//! What starts with a parenthesis.

use std::sync::Arc;

use dialex_ir::{
    CharSet, Condition, Count, Direction, Error, Greed, Kind, Node, Polarity, Span, Unit,
};

use super::settings::UNSUPPORTED_SETTINGS;
use super::{Item, Options, Parser};
use crate::Fault;

const MAX_DEPTH: usize = 250;

/// The verbs that steer backtracking. `(*:name)` is short for `(*MARK:name)`.
const VERBS: [&str; 9] = [
    "", "ACCEPT", "COMMIT", "F", "FAIL", "MARK", "PRUNE", "SKIP", "THEN",
];

/// How the groups in a list of branches are numbered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Numbering {
    Onward,
    /// Each branch starts from the same number, as in `(?|…)`.
    EachBranchAlike,
}

/// What the opening of a group says it is.
pub(super) enum Opening {
    Capture(usize),
    Shy(Numbering),
    Atomic,
    Look(Direction, Polarity),
    Conditional(Condition),
    /// `(?(?=…)`, before its lookaround has been read.
    ConditionalOnLook,
    Define,
    /// All of it has been read, for it has no body.
    Complete(Item),
}

/// The three spellings of each lookaround.
const LOOKS: [([&str; 3], Direction, Polarity); 4] = [
    (
        ["?=", "*pla:", "*positive_lookahead:"],
        Direction::Ahead,
        Polarity::Positive,
    ),
    (
        ["?!", "*nla:", "*negative_lookahead:"],
        Direction::Ahead,
        Polarity::Negative,
    ),
    (
        ["?<=", "*plb:", "*positive_lookbehind:"],
        Direction::Behind,
        Polarity::Positive,
    ),
    (
        ["?<!", "*nlb:", "*negative_lookbehind:"],
        Direction::Behind,
        Polarity::Negative,
    ),
];

impl Parser<'_> {
    /// Reads a group, from after its parenthesis at `start`.
    pub(super) fn group(&mut self, start: usize) -> Result<Item, Error> {
        let outer = self.options;
        match self.opening(start)? {
            Opening::Complete(item) => Ok(item),
            opening => {
                let node = self.body(opening, start);
                self.options = outer;
                node.map(Item::Repeatable)
            }
        }
    }

    fn body(&mut self, mut opening: Opening, start: usize) -> Result<Node, Error> {
        if self.cursor.depth() == MAX_DEPTH {
            return self.fail(Fault::TooDeep, start);
        }
        self.cursor.descend(start)?;
        self.size.add_group();
        if let Opening::ConditionalOnLook = opening {
            opening = Opening::Conditional(self.look_condition()?);
        }
        let looks = usize::from(matches!(opening, Opening::Look(..)));
        self.open_looks += looks;
        let branches = self.branches(match opening {
            Opening::Shy(numbering) => numbering,
            _ => Numbering::Onward,
        })?;
        if !self.cursor.eat(")") {
            return Err(Fault::UnclosedGroup.at(start..start + 1));
        }
        self.open_looks -= looks;
        self.cursor.ascend();
        self.assemble(opening, branches, self.cursor.since(start))
    }

    fn assemble(
        &mut self,
        opening: Opening,
        branches: Vec<Node>,
        span: Span,
    ) -> Result<Node, Error> {
        let inside = |branches: Vec<Node>| {
            let spans = branches.iter().map(Node::span);
            let inner = spans.reduce(Span::to).unwrap_or(span);
            Node::alternation(branches, inner)
        };
        Ok(match opening {
            Opening::Capture(group) => Node::capture(group, inside(branches), span),
            Opening::Atomic => Node::atomic(inside(branches), span),
            Opening::Look(Direction::Ahead, polarity) => {
                Node::look(Direction::Ahead, polarity, inside(branches), span)
            }
            Opening::Look(Direction::Behind, polarity) => {
                self.lookbehind(polarity, branches, span)?
            }
            Opening::Conditional(_) if branches.len() > 2 => {
                return Err(Fault::TooManyBranches.at(span));
            }
            Opening::Conditional(condition) => {
                let mut branches = branches.into_iter();
                let mut next = || branches.next().unwrap_or_else(|| Node::empty(span));
                conditional(condition, next(), next(), span)
            }
            Opening::Define if branches.len() > 1 => return Err(Fault::DefineBranches.at(span)),
            Opening::Define => {
                self.definitions.insert(span);
                Node::repeat(inside(branches), Count::exactly(0), Greed::Greedy, span)
            }
            _ => inside(branches),
        })
    }

    fn opening(&mut self, start: usize) -> Result<Opening, Error> {
        if let Some(look) = self.look_opening() {
            return Ok(look);
        }
        if self.cursor.eat("?>") || self.cursor.eat("*atomic:") {
            return Ok(Opening::Atomic);
        }
        if matches!(self.cursor.rest(), [b'*', next, ..] if *next != b')') {
            return self.verb(start);
        }
        if self.cursor.eat("?") {
            return self.extension(start);
        }
        Ok(if self.options.contains(Options::NO_AUTO_CAPTURE) {
            Opening::Shy(Numbering::Onward)
        } else {
            Opening::Capture(self.next_group())
        })
    }

    fn look_opening(&mut self) -> Option<Opening> {
        let mut looks = LOOKS.iter();
        let look = looks.find(|look| look.0.iter().any(|spelling| self.cursor.eat(spelling)))?;
        Some(Opening::Look(look.1, look.2))
    }

    fn next_group(&mut self) -> usize {
        self.size.add_operand();
        self.groups += 1;
        self.groups
    }

    fn verb(&mut self, start: usize) -> Result<Opening, Error> {
        if self.cursor.eat("*F)") || self.cursor.eat("*FAIL)") {
            let never = Node::class(CharSet::empty(), self.cursor.since(start));
            return Ok(Opening::Complete(Item::Fixed(never)));
        }
        let is_recent = self.is_recent();
        let mut eat_any =
            |openings: &[&str]| openings.iter().any(|opening| self.cursor.eat(opening));
        if eat_any(&["*sr:", "*asr:", "*script_run:", "*atomic_script_run:"]) {
            return self.unsupported("a script run", start);
        }
        if eat_any(&["*napla:", "*naplb:", "*non_atomic_positive_look"]) {
            return self.unsupported("non-atomic lookaround", start);
        }
        if is_recent && eat_any(&["*scs:", "*scan_substring:"]) {
            return self.unsupported("a scan of a substring", start);
        }
        if self.cursor.rest()[1].is_ascii_lowercase() {
            return self.fail(Fault::AlphaAssertion, start);
        }
        let name = self.cursor.rest()[1..]
            .split(|byte| b":)=".contains(byte))
            .next();
        let name = str::from_utf8(name.unwrap_or_default()).unwrap_or_default();
        if self.cursor.offset() == self.settings.length + 1 && UNSUPPORTED_SETTINGS.contains(&name)
        {
            return self.unsupported_through("this setting", b")", start);
        }
        if !VERBS.contains(&name) {
            return self.fail(Fault::UnknownVerb, start);
        }
        self.unsupported_through("a verb", b")", start)
    }

    /// Reads the rest of an opening that began `(?`.
    fn extension(&mut self, start: usize) -> Result<Opening, Error> {
        match self.cursor.rest() {
            [b'R' | b'&' | b'0'..=b'9', ..] | [b'+' | b'-', b'0'..=b'9', ..] | [b'P', b'>', ..] => {
                return self.unsupported_through("recursion", b")", start);
            }
            [b'C', ..] => return self.unsupported_through("a callout", b")", start),
            [b'*', ..] | [b'<', b'*', ..] => {
                return self.unsupported_through("non-atomic lookaround", b"*", start);
            }
            _ => {}
        }
        if self.is_recent() && self.cursor.eat("[") {
            let class = self.extended_class(start)?;
            Ok(Opening::Complete(Item::Repeatable(class)))
        } else if self.cursor.eat("|") {
            Ok(Opening::Shy(Numbering::EachBranchAlike))
        } else if self.cursor.eat("<") || self.cursor.eat("P<") {
            self.named_group(">", start)
        } else if self.cursor.eat("'") {
            self.named_group("'", start)
        } else if self.cursor.eat("P=") {
            self.named_reference(")", start).map(Opening::Complete)
        } else if self.cursor.eat("P") {
            self.fail(Fault::BadPythonGroup, start)
        } else if self.cursor.eat("(") {
            self.condition(start)
        } else {
            self.option_setting(start)
        }
    }

    /// Refuses a construct that runs through one of the bytes of `ends`.
    pub(super) fn unsupported_through<T>(
        &mut self,
        what: &str,
        ends: &[u8],
        start: usize,
    ) -> Result<T, Error> {
        self.cursor.take_while(|byte| !ends.contains(&byte));
        self.cursor.next_char();
        self.unsupported(what, start)
    }

    /// Reads a condition, from after `(?(`.
    fn condition(&mut self, start: usize) -> Result<Opening, Error> {
        let group = match self.cursor.rest() {
            [b'?' | b'*', ..] => return Ok(Opening::ConditionalOnLook),
            [b'R', b')' | b'&' | b'0'..=b'9', ..] => {
                return self.unsupported_through("recursion", b")", start);
            }
            _ if self.cursor.eat("DEFINE)") => return Ok(Opening::Define),
            _ if self.cursor.eat("VERSION>=") || self.cursor.eat("VERSION=") => {
                return self.unsupported_through("a test of the version", b")", start);
            }
            _ if self.cursor.eat("<") => self.group_by_name(">", start)?,
            _ if self.cursor.eat("'") => self.group_by_name("'", start)?,
            _ => match self.group_number(start)? {
                Some(group) => group,
                None => self.group_by_name("", start)?,
            },
        };
        if !self.cursor.eat(")") {
            return self.fail(Fault::UnclosedCondition, start);
        }
        self.references.push((group, self.cursor.since(start)));
        self.size.add_operand();
        Ok(Opening::Conditional(Condition::GroupSet(group)))
    }

    fn look_condition(&mut self) -> Result<Condition, Error> {
        let (start, outer) = (self.cursor.offset() - 1, self.options);
        let Some(opening) = self.look_opening() else {
            return self.fail(Fault::ConditionExpected, start);
        };
        let mut test = self.body(opening, start)?;
        self.options = outer;
        if !matches!(test.kind(), Kind::Look(_)) {
            let span = test.span();
            test = Node::look(Direction::Ahead, Polarity::Positive, test, span);
        }
        Ok(Condition::Holds(test))
    }

    /// Reads a group's number, which a sign makes relative to the last group opened.
    pub(super) fn group_number(&mut self, start: usize) -> Result<Option<usize>, Error> {
        let mut ahead = self.cursor.clone();
        let back = ahead.eat("-");
        let forward = !back && ahead.eat("+");
        let Some(number) = ahead.decimal().map(|number| number as usize) else {
            return Ok(None);
        };
        self.cursor = ahead;
        match number {
            0 => self.fail(Fault::NoSuchGroup, start),
            _ if back && number > self.groups => self.fail(Fault::NoSuchGroup, start),
            _ if back => Ok(Some(self.groups + 1 - number)),
            _ if forward => Ok(Some(self.groups.saturating_add(number))),
            _ => Ok(Some(number)),
        }
    }

    fn name(&mut self, close: &str, start: usize) -> Result<Arc<str>, Error> {
        let unicode = self.cursor.unit() == Unit::Char;
        let written = self.cursor.take_while(|byte| {
            byte.is_ascii_alphanumeric() || byte == b'_' || (unicode && !byte.is_ascii())
        });
        let name = String::from_utf8_lossy(written);
        let is_word = name.chars().all(|c| c.is_alphanumeric() || c == '_');
        let longest = if self.is_recent() { 128 } else { 32 };
        if close == "}" {
            self.skip_padding();
        }
        match name.chars().next() {
            None => self.fail(Fault::NameExpected, start),
            Some(first) if first.is_numeric() => self.fail(Fault::NameStartsWithDigit, start),
            _ if name.len() > longest => self.fail(Fault::NameTooLong(longest), start),
            _ if is_word && self.cursor.eat(close) => Ok(name.into()),
            _ => self.fail(Fault::NameUnterminated, start),
        }
    }

    fn named_group(&mut self, close: &str, start: usize) -> Result<Opening, Error> {
        let name = self.name(close, start)?;
        let group = self.next_group();
        match self.name_of.insert(group, name.clone()) {
            Some(earlier) if earlier != name => return self.fail(Fault::NamesDiffer, start),
            Some(_) => {}
            None => {
                let groups = self.names.entry(name).or_default();
                groups.push(group);
                if groups.len() > 1 && !self.options.contains(Options::DUPLICATE_NAMES) {
                    return self.fail(Fault::DuplicateName, start);
                }
            }
        }
        Ok(Opening::Capture(group))
    }

    /// Reads a name and gives its group; on the first reading, a stand-in.
    pub(super) fn group_by_name(&mut self, close: &str, start: usize) -> Result<usize, Error> {
        let name = self.name(close, start)?;
        self.refers_by_name = true;
        let Some(all_names) = &self.all_names else {
            return Ok(0);
        };
        match all_names.get(&name).map(Vec::as_slice) {
            Some(&[group]) => Ok(group),
            Some(_) => self.unsupported("a reference to a name that several groups share", start),
            None => self.fail(Fault::NoSuchGroup, start),
        }
    }
}

/// A negative test that fails keeps its groups, as the positive one does that holds.
fn conditional(condition: Condition, yes: Node, no: Node, span: Span) -> Node {
    if let Condition::Holds(test) = &condition
        && let Kind::Look(look) = test.kind()
        && look.polarity == Polarity::Negative
        && test.has_captures()
    {
        let test = Node::look(
            look.direction,
            Polarity::Positive,
            look.body.clone(),
            test.span(),
        );
        return Node::conditional(Condition::Holds(test), no, yes, span);
    }
    Node::conditional(condition, yes, no, span)
}
