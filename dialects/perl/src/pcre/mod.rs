//! PCRE2's syntax: branches, sequences and quantifiers.

mod class;
mod escape;
mod group;
mod named;
mod property;
mod settings;
mod size;

use std::collections::HashMap;
use std::sync::Arc;

use dialex_ir::{
    Assertion, CharSet, CodePoint, Count, CountedRounds, Cursor, Direction, Error, Flags, Fold,
    Greed, Interval, Limits, Node, Pattern, Polarity, Semantics, Span, Unit,
};

use crate::errors::require_utf8;
use crate::{Fault, unicode};
use group::Numbering;
use settings::Settings;
use size::Size;

/// The highest count in a quantifier.
pub(crate) const MAX_COUNT: u32 = 65_535;

bitflags::bitflags! {
    /// What `(?…)` switches.
    #[derive(Clone, Copy)]
    struct Options: u8 {
        const CASELESS = 1;
        const MULTILINE = 1 << 1;
        const NO_AUTO_CAPTURE = 1 << 2;
        const DOTALL = 1 << 3;
        const EXTENDED = 1 << 4;
        const EXTENDED_MORE = 1 << 5;
        const DUPLICATE_NAMES = 1 << 6;
        const UNGREEDY = 1 << 7;
    }
}

/// The numbers of the groups with each name.
type Names = HashMap<Arc<str>, Vec<usize>>;

struct Parser<'a> {
    cursor: Cursor<'a>,
    settings: Settings,
    options: Options,
    /// Whether the cursor is between `\Q` and `\E`.
    quoting: bool,
    /// The number of the group that opened last.
    groups: usize,
    names: Names,
    name_of: HashMap<usize, Arc<str>>,
    /// All the pattern's names, on a second reading. The first meets some before their groups.
    all_names: Option<Names>,
    refers_by_name: bool,
    references: Vec<(usize, Span)>,
    properties: HashMap<String, CharSet>,
    size: Size,
}

/// One item of a sequence.
enum Item {
    Repeatable(Node),
    /// What no quantifier may follow.
    Fixed(Node),
    /// `^` in multiline mode, which depends on what follows.
    LineStart(Span),
}

pub(crate) fn parse(source: &[u8], flags: Flags, limits: &Limits) -> Result<Pattern, Error> {
    let settings = Settings::read(source, flags);
    let cursor = Cursor::new(source, settings.unit, limits)?;
    if settings.unit == Unit::Char {
        require_utf8(source)?;
    }
    let mut parser = Parser::new(cursor.clone(), settings, flags, None);
    let mut root = parser.whole()?;
    if parser.refers_by_name {
        parser = Parser::new(cursor, settings, flags, Some(parser.names));
        root = parser.whole()?;
    }
    let semantics = Semantics {
        counted_rounds: CountedRounds::WrittenOut,
        ..Semantics::backtracking(settings.unit)
    };
    let mut names: Vec<_> = parser.name_of.into_iter().map(|it| (it.1, it.0)).collect();
    names.sort_by_key(|name| name.1);
    Ok(Pattern::new(root, semantics, limits)?.with_names(names))
}

impl<'a> Parser<'a> {
    fn new(cursor: Cursor<'a>, settings: Settings, flags: Flags, all_names: Option<Names>) -> Self {
        let mut options = Options::empty();
        options.set(Options::CASELESS, flags.contains(Flags::ICASE));
        options.set(Options::MULTILINE, flags.contains(Flags::LINEANCHOR));
        options.set(Options::EXTENDED, flags.contains(Flags::EXPANDED));
        Self {
            cursor,
            settings,
            options,
            quoting: false,
            groups: 0,
            names: Names::new(),
            name_of: HashMap::new(),
            all_names,
            refers_by_name: false,
            references: Vec::new(),
            properties: HashMap::new(),
            size: Size::default(),
        }
    }

    fn whole(&mut self) -> Result<Node, Error> {
        self.cursor.seek(self.settings.length);
        let branches = self.branches(Numbering::Onward)?;
        let end = self.cursor.offset();
        if !self.cursor.at_end() {
            return Err(Fault::UnopenedGroup.at(end..end + 1));
        }
        if let Some(&(_, span)) = self.references.iter().find(|it| it.0 > self.groups) {
            return Err(Fault::NoSuchGroup.at(span));
        }
        Ok(Node::alternation(branches, 0..end))
    }

    /// Reads up to a closing parenthesis or the end.
    fn branches(&mut self, numbering: Numbering) -> Result<Vec<Node>, Error> {
        let before = self.groups;
        let mut highest = before;
        let mut branches = Vec::new();
        loop {
            branches.push(self.sequence()?);
            highest = highest.max(self.groups);
            if !self.cursor.eat("|") {
                self.groups = highest;
                return Ok(branches);
            }
            self.size.add_branch();
            if numbering == Numbering::EachBranchAlike {
                self.groups = before;
            }
        }
    }

    fn sequence(&mut self) -> Result<Node, Error> {
        let start = self.cursor.offset();
        let mut items = Vec::new();
        loop {
            self.skip_ignored()?;
            match self.cursor.peek() {
                None => break,
                Some(b'|' | b')') if !self.quoting => break,
                Some(_) => items.push(self.quantified()?),
            }
            if self.size.is_too_large() {
                return Err(Fault::TooLarge.at(0..self.cursor.source().len()));
            }
        }
        let mut text_follows = false;
        let nodes = items.into_iter().rev().map(|item| {
            let node = match item {
                Item::Repeatable(node) | Item::Fixed(node) => node,
                Item::LineStart(span) => line_start(text_follows, span),
            };
            text_follows |= !node.can_be_empty();
            node
        });
        let mut nodes: Vec<_> = nodes.collect();
        nodes.reverse();
        Ok(Node::concat(nodes, self.cursor.since(start)))
    }

    /// Passes over comments, quoting marks and, in extended mode, white space.
    fn skip_ignored(&mut self) -> Result<(), Error> {
        loop {
            self.skip_quote_marks();
            let start = self.cursor.offset();
            if self.quoting {
                return Ok(());
            }
            if self.cursor.eat("(?#") {
                let closed = self.cursor.take_through(")");
                closed.ok_or_else(|| Fault::UnclosedComment.at(self.cursor.since(start)))?;
            } else if !self.options.contains(Options::EXTENDED) {
                return Ok(());
            } else if self.cursor.eat("#") {
                self.cursor.take_while(|byte| byte != b'\n');
            } else if !matches!(
                self.cursor.next_char(),
                Some(0x09..=0x0D | 0x20 | 0x85 | 0x200E | 0x200F | 0x2028 | 0x2029)
            ) {
                self.cursor.seek(start);
                return Ok(());
            }
        }
    }

    fn skip_quote_marks(&mut self) {
        loop {
            if self.cursor.eat(r"\E") {
                self.quoting = false;
            } else if !self.quoting && self.cursor.eat(r"\Q") {
                self.quoting = true;
            } else {
                return;
            }
        }
    }

    fn quantified(&mut self) -> Result<Item, Error> {
        let (start, size_before) = (self.cursor.offset(), self.size);
        if self.quantifier()?.is_some() {
            return Err(Fault::NothingToRepeat.at(self.cursor.since(start)));
        }
        let is_group = !self.quoting && self.cursor.sees("(");
        match self.item()? {
            Item::Repeatable(body) => self.repeat(body, start, size_before, is_group),
            other => Ok(other),
        }
    }

    /// Applies any quantifier that follows `body`.
    fn repeat(
        &mut self,
        body: Node,
        start: usize,
        size_before: Size,
        is_group: bool,
    ) -> Result<Item, Error> {
        self.skip_ignored()?;
        let Some(count) = self.quantifier()? else {
            return Ok(Item::Fixed(body));
        };
        let mut span = self.cursor.since(start);
        self.skip_ignored()?;
        let possessive = !self.quoting && self.cursor.eat("+");
        let marked = !self.quoting && !possessive && self.cursor.eat("?");
        if possessive || marked {
            span = self.cursor.since(start);
        }
        self.size.repeat(size_before, count, is_group);
        let greed = if !possessive && marked != self.options.contains(Options::UNGREEDY) {
            Greed::Lazy
        } else {
            Greed::Greedy
        };
        let repeat = Node::repeat(body, count, greed, span);
        Ok(Item::Fixed(if possessive {
            Node::atomic(repeat, span)
        } else {
            repeat
        }))
    }

    /// Reads a quantifier's count. A brace that starts none is left, as an ordinary character.
    fn quantifier(&mut self) -> Result<Option<Count>, Error> {
        let start = self.cursor.offset();
        if self.quoting {
            return Ok(None);
        }
        for (mark, count) in [
            ("*", Count::STAR),
            ("+", Count::PLUS),
            ("?", Count::OPTIONAL),
        ] {
            if self.cursor.eat(mark) {
                return Ok(Some(count));
            }
        }
        let count = match self.cursor.eat("{").then(|| self.cursor.interval()) {
            Some(Interval::Exactly(rounds)) if self.cursor.eat("}") => Count::exactly(rounds),
            Some(Interval::Between(Some(min), max)) if self.cursor.eat("}") => Count::new(min, max),
            _ => {
                self.cursor.seek(start);
                return Ok(None);
            }
        };
        if count.min.max(count.max.unwrap_or(0)) > MAX_COUNT {
            return Err(Fault::CountTooLarge.at(self.cursor.since(start)));
        }
        if count.max.is_some_and(|max| max < count.min) {
            return Err(Fault::CountsReversed.at(self.cursor.since(start)));
        }
        Ok(Some(count))
    }

    fn item(&mut self) -> Result<Item, Error> {
        let start = self.cursor.offset();
        let code = self.cursor.next_char().unwrap_or_default();
        let span = self.cursor.since(start);
        let multiline = self.options.contains(Options::MULTILINE);
        let item = match char::from_u32(code).filter(|_| !self.quoting) {
            Some('(') => return self.group(start),
            Some('[') => return self.class(start).map(Item::Repeatable),
            Some('\\') => return self.escape(start),
            Some('.') if self.options.contains(Options::DOTALL) => {
                Item::Repeatable(Node::class(self.all_but(&CharSet::empty()), span))
            }
            Some('.') => Item::Repeatable(Node::class(self.all_but(&CharSet::single('\n')), span)),
            Some('^') if multiline => Item::LineStart(span),
            Some('^') => Item::Fixed(Node::assertion(Assertion::TextStart, span)),
            Some('$') if multiline => Item::Fixed(Node::assertion(Assertion::LineEnd, span)),
            Some('$') => Item::Fixed(end_or_final_newline(span)),
            _ => return Ok(self.literal(code, span)),
        };
        self.size.add_opcode();
        Ok(item)
    }

    fn literal(&mut self, code: CodePoint, span: Span) -> Item {
        self.size.add_char(code);
        Item::Repeatable(Node::folded(code, self.fold().as_ref(), span))
    }

    fn fold(&self) -> Option<Fold> {
        let fold = match self.cursor.unit() {
            Unit::Char => unicode::pcre_fold,
            Unit::Byte if self.settings.ucp => unicode::pcre_latin1_fold,
            Unit::Byte => Fold::ascii,
        };
        self.options.contains(Options::CASELESS).then(fold)
    }

    fn all_but(&self, set: &CharSet) -> CharSet {
        CharSet::valid(self.cursor.unit()).difference(set)
    }

    /// `fault`, blamed on what was read from `start` on.
    fn fail<T>(&self, fault: Fault, start: usize) -> Result<T, Error> {
        Err(fault.at(self.cursor.since(start)))
    }

    fn unsupported<T>(&self, what: &str, start: usize) -> Result<T, Error> {
        let message = format!("{what} is not supported");
        Err(Error::unsupported(message, self.cursor.since(start)))
    }
}

/// PCRE2 starts no line after a newline that ends the text.
fn line_start(text_follows: bool, span: Span) -> Node {
    let line_start = Node::assertion(Assertion::LineStart, span);
    if text_follows {
        return line_start;
    }
    let end = Node::assertion(Assertion::TextEnd, span);
    let not_at_end = Node::look(Direction::Ahead, Polarity::Negative, end, span);
    let later_line = Node::concat(vec![line_start, not_at_end], span);
    let text_start = Node::assertion(Assertion::TextStart, span);
    Node::alternation(vec![text_start, later_line], span)
}

/// `\Z`, and `$` outside multiline mode.
fn end_or_final_newline(span: Span) -> Node {
    let newline = Node::repeat(Node::char('\n', span), Count::OPTIONAL, Greed::Greedy, span);
    let end = Node::assertion(Assertion::TextEnd, span);
    let body = Node::concat(vec![newline, end], span);
    Node::look(Direction::Ahead, Polarity::Positive, body, span)
}
