//! What starts with a parenthesis.

use std::sync::Arc;

use dialex_ir::{
    CharSet, Condition, Count, Direction, Error, Greed, Kind, Node, Polarity, Span, Unit,
};

use super::{Item, Options, Parser};
use crate::Fault;

const MAX_DEPTH: usize = 250;
const MAX_NAME: usize = 32;

/// How the groups in a list of branches are numbered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Numbering {
    Onward,
    /// Each branch starts from the same number, as in `(?|…)`.
    EachBranchAlike,
}

/// What the opening of a group says it is.
enum Opening {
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
        let branches = self.branches(match opening {
            Opening::Shy(numbering) => numbering,
            _ => Numbering::Onward,
        })?;
        if !self.cursor.eat(")") {
            return Err(Fault::UnclosedGroup.at(start..start + 1));
        }
        self.cursor.ascend();
        assemble(opening, branches, self.cursor.since(start))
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
        let look = looks.find(|look| look.0.iter().any(|it| self.cursor.eat(it)))?;
        Some(Opening::Look(look.1, look.2))
    }

    fn next_group(&mut self) -> usize {
        self.size.add_operand();
        self.groups += 1;
        self.groups
    }

    fn verb(&mut self, start: usize) -> Result<Opening, Error> {
        const OTHER_ASSERTIONS: [&str; 6] = [
            "*napla:",
            "*naplb:",
            "*non_atomic_positive_look",
            "*sr:",
            "*asr:",
            "*script_run:",
        ];
        if self.cursor.eat("*F)") || self.cursor.eat("*FAIL)") {
            let never = Node::class(CharSet::empty(), self.cursor.since(start));
            return Ok(Opening::Complete(Item::Fixed(never)));
        }
        if self.cursor.eat("*atomic_script_run:")
            || OTHER_ASSERTIONS.iter().any(|it| self.cursor.eat(it))
        {
            return self.unsupported("this kind of assertion", start);
        }
        if self.cursor.rest()[1].is_ascii_lowercase() {
            return self.fail(Fault::AlphaAssertion, start);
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
        if self.cursor.eat("|") {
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

    fn option_setting(&mut self, start: usize) -> Result<Opening, Error> {
        let mut may_negate = !self.cursor.eat("^");
        if !may_negate {
            self.options &= Options::DUPLICATE_NAMES | Options::UNGREEDY;
        }
        let (mut on, mut off, mut negated) = (Options::empty(), Options::empty(), false);
        let opening = loop {
            let option = match self.cursor.next_char().and_then(char::from_u32) {
                Some(':') => break Opening::Shy(Numbering::Onward),
                Some(')') => {
                    break Opening::Complete(Item::Fixed(Node::empty(self.cursor.since(start))));
                }
                Some('-') if may_negate => {
                    (may_negate, negated) = (false, true);
                    continue;
                }
                Some('-') => return self.fail(Fault::BadHyphen, start),
                Some('i') => Options::CASELESS,
                Some('m') => Options::MULTILINE,
                Some('n') => Options::NO_AUTO_CAPTURE,
                Some('s') => Options::DOTALL,
                Some('x') if self.cursor.eat("x") => Options::EXTENDED | Options::EXTENDED_MORE,
                Some('x') => Options::EXTENDED,
                Some('J') => Options::DUPLICATE_NAMES,
                Some('U') => Options::UNGREEDY,
                Some(_) => return self.fail(Fault::BadOption, start),
                None => return self.fail(Fault::UnclosedGroup, start),
            };
            if negated { &mut off } else { &mut on }.insert(option);
        };
        if (on | off).contains(Options::EXTENDED) {
            self.options.remove(Options::EXTENDED_MORE);
        }
        if off.contains(Options::EXTENDED) {
            off.insert(Options::EXTENDED_MORE);
        }
        self.options = (self.options | on) - off;
        Ok(opening)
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
        match name.chars().next() {
            None => self.fail(Fault::NameExpected, start),
            Some(first) if first.is_numeric() => self.fail(Fault::NameStartsWithDigit, start),
            _ if name.len() > MAX_NAME => self.fail(Fault::NameTooLong, start),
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

fn assemble(opening: Opening, branches: Vec<Node>, span: Span) -> Result<Node, Error> {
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
        Opening::Look(Direction::Behind, polarity) => lookbehind(polarity, branches, span)?,
        Opening::Conditional(_) if branches.len() > 2 => {
            return Err(Fault::TooManyBranches.at(span));
        }
        Opening::Conditional(condition) => {
            let mut branches = branches.into_iter();
            let mut next = || branches.next().unwrap_or_else(|| Node::empty(span));
            conditional(condition, next(), next(), span)
        }
        Opening::Define if branches.len() > 1 => return Err(Fault::DefineBranches.at(span)),
        Opening::Define => Node::repeat(inside(branches), Count::exactly(0), Greed::Greedy, span),
        _ => inside(branches),
    })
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

fn lookbehind(polarity: Polarity, branches: Vec<Node>, span: Span) -> Result<Node, Error> {
    for branch in &branches {
        require_fixed_length(branch, span)?;
    }
    let look = |body| Node::look(Direction::Behind, polarity, body, span);
    // PCRE2 tries the branches in order and the IR the nearest first, which groups can tell.
    let nearest_first = branches.is_sorted_by_key(|branch| branch.length().min);
    if nearest_first || polarity == Polarity::Negative || !branches.iter().any(Node::has_captures) {
        return Ok(look(Node::alternation(branches, span)));
    }
    let looks = branches.into_iter().map(look).collect();
    Ok(Node::atomic(Node::alternation(looks, span), span))
}

fn require_fixed_length(node: &Node, lookbehind: Span) -> Result<(), Error> {
    let varies = match node.kind() {
        Kind::Look(_) => return Ok(()),
        Kind::Backref(_) => {
            let message = "a back reference in a lookbehind is not supported";
            return Err(Error::unsupported(message, node.span()));
        }
        Kind::Repeat(repeat) => {
            let of_lookahead = matches!(repeat.body.kind(),
                Kind::Look(look) if look.direction == Direction::Ahead);
            let is_bare = repeat.body.span().start == node.span().start;
            !(repeat.count.is_exact() || (of_lookahead && is_bare))
        }
        _ => false,
    };
    for child in node.children() {
        require_fixed_length(child, lookbehind)?;
    }
    if varies || node.length().max != Some(node.length().min) {
        return Err(Fault::VariableLookbehind.at(lookbehind));
    }
    Ok(())
}
