//! PCRE2's syntax: branches and sequences here, their parts in the submodules.

mod case;
mod class;
mod escape;
mod extended_class;
mod grapheme;
mod group;
mod lookbehind;
mod named;
mod options;
mod property;
mod quantifier;
mod settings;
mod size;
mod version;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use dialex_ir::{
    Assertion, CharSet, CodePoint, Count, CountedRounds, Cursor, Direction, Error, Flags, Greed,
    Limits, Lookbehind, Node, Pattern, Polarity, Semantics, Span, Unit, VersionNote,
};

use crate::Fault;
use crate::errors::require_utf8;
use group::Numbering;
#[cfg(feature = "print")]
pub(crate) use lookbehind::MAX_VARYING_LENGTH;
use options::Options;
use settings::Settings;
use size::Size;
pub(crate) use version::Version;

/// The highest count in a quantifier.
pub(crate) const MAX_COUNT: u32 = 65_535;

/// The numbers of the groups with each name.
type Names = HashMap<Arc<str>, Vec<usize>>;

struct Parser<'a> {
    cursor: Cursor<'a>,
    limits: &'a Limits,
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
    /// Where each `(?(DEFINE)…)` is.
    definitions: HashSet<Span>,
    /// How often `\X` was met.
    clusters: usize,
    /// How many lookarounds are open.
    open_looks: usize,
    lookbehind: Lookbehind,
    notes: Vec<VersionNote>,
}

/// One item of a sequence.
enum Item {
    Repeatable(Node),
    /// What no quantifier may follow.
    Fixed(Node),
    /// `^` in multiline mode, which depends on what follows.
    LineStart(Span),
}

impl Version {
    pub(crate) fn parse(
        self,
        source: &[u8],
        flags: Flags,
        limits: &Limits,
    ) -> Result<Pattern, Error> {
        let is_newer_syntax =
            || self == Version::V10_42 && Version::V10_46.read(source, flags, limits).is_ok();
        match self.read(source, flags, limits) {
            Ok((pattern, _)) => Ok(pattern),
            Err(error) if is_newer_syntax() => {
                Err(error.with_help("PCRE2 10.46 accepts this; use pcre@10.46"))
            }
            Err(error) => Err(error),
        }
    }

    pub(crate) fn notes(self, source: &[u8], flags: Flags) -> Vec<VersionNote> {
        self.read(source, flags, &Limits::default())
            .map(|(_, notes)| notes)
            .unwrap_or_default()
    }

    fn read(
        self,
        source: &[u8],
        flags: Flags,
        limits: &Limits,
    ) -> Result<(Pattern, Vec<VersionNote>), Error> {
        let settings = Settings::read(source, flags, self);
        let cursor = Cursor::new(source, settings.unit, limits)?;
        if settings.unit == Unit::Char {
            require_utf8(source)?;
        }
        let mut parser = Parser::new(cursor.clone(), limits, settings, None);
        let mut root = parser.whole()?;
        if parser.refers_by_name {
            parser = Parser::new(cursor, limits, settings, Some(parser.names));
            root = parser.whole()?;
        }
        let semantics = Semantics {
            counted_rounds: CountedRounds::WrittenOut,
            lookbehind: parser.lookbehind,
            ..Semantics::backtracking(settings.unit)
        };
        let names = parser.name_of.into_iter();
        let mut names: Vec<_> = names.map(|(group, name)| (name, group)).collect();
        names.sort_by_key(|&(_, group)| group);
        Ok((
            Pattern::new(root, semantics, limits)?.with_names(names),
            parser.notes,
        ))
    }
}

impl<'a> Parser<'a> {
    fn new(
        cursor: Cursor<'a>,
        limits: &'a Limits,
        settings: Settings,
        all_names: Option<Names>,
    ) -> Self {
        Self {
            cursor,
            limits,
            settings,
            options: settings.options,
            quoting: false,
            groups: 0,
            names: Names::new(),
            name_of: HashMap::new(),
            all_names,
            refers_by_name: false,
            references: Vec::new(),
            properties: HashMap::new(),
            size: Size::default(),
            definitions: HashSet::new(),
            clusters: 0,
            open_looks: 0,
            lookbehind: Lookbehind::NearestStartFirst,
            notes: Vec::new(),
        }
    }

    fn whole(&mut self) -> Result<Node, Error> {
        self.cursor.seek(self.settings.length);
        let branches = self.branches(Numbering::Onward)?;
        let end = self.cursor.offset();
        if !self.cursor.at_end() {
            return Err(Fault::UnopenedGroup.at(end..end + 1));
        }
        if let Some(&(_, span)) = self
            .references
            .iter()
            .find(|(group, _)| *group > self.groups)
        {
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
