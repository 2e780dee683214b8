//! One compiled pattern, and the quirks of Emacs that depend on how it is searched for.

use std::sync::OnceLock;

use dialex_core::{GroupSpan, Input};
use dialex_emacs::{CharTables, Skipped, Syntax, parse_literal, parse_mixed};
use dialex_ir::{
    Assertion, BoundaryKind, CharSet, CodePoint, Direction, Flags, Kind, Limits, Node, Pattern,
    Polarity, Unit,
};

use super::Error;
use super::match_data::Groups;
use crate::engine::{Engine, Options};

/// What a search is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sought {
    String,
    Regexp,
    LongestRegexp,
    /// One of the characters that a `skip-` function passes.
    Skip(Skipped),
}

/// How a source is read, tables aside.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Reading {
    pub sought: Sought,
    pub source_unit: Unit,
    pub flags: Flags,
}

/// A pattern, compiled under one set of tables.
pub(super) struct Compiled {
    reading: Reading,
    tables: CharTables,
    /// Whether the syntax and category tables had a say.
    uses_tables: bool,
    has_word_starts: bool,
    engine: Engine,
    characters: OnceLock<CharSet>,
    /// The engine for which no word starts at the search's bound.
    engine_within_bound: OnceLock<Result<Engine, dialex_ir::Error>>,
}

impl Compiled {
    pub fn new(
        source: &[u8],
        reading: Reading,
        tables: &CharTables,
        limits: Limits,
    ) -> Result<Self, dialex_ir::Error> {
        let (unit, flags) = (reading.source_unit, reading.flags);
        let pattern = match reading.sought {
            Sought::String => parse_literal(source, unit, flags, &limits, tables)?,
            Sought::Skip(skipped) => skipped.parse(source, unit, flags.unit(), &limits, tables)?,
            Sought::Regexp | Sought::LongestRegexp => {
                parse_mixed(source, unit, flags, &limits, tables)?
            }
        };
        let options = Options {
            limits,
            ..Options::default()
        };
        let any = |test: fn(&Node) -> bool| pattern.root().descendants().any(test);
        Ok(Self {
            reading,
            tables: tables.clone(),
            uses_tables: any(uses_tables),
            has_word_starts: any(is_word_start),
            engine: Engine::new(source, pattern, &Syntax::String, options)?,
            characters: OnceLock::new(),
            engine_within_bound: OnceLock::new(),
        })
    }

    #[inline]
    pub fn source(&self) -> &[u8] {
        self.engine.source()
    }

    /// Whether compiling its source again with these would give the same.
    #[inline]
    pub fn serves(&self, reading: Reading, tables: &CharTables) -> bool {
        let ours = &self.tables;
        let same_classes =
            || ours.syntax.is_same(&tables.syntax) && ours.categories.is_same(&tables.categories);
        self.reading == reading
            && ours.case.is_same(&tables.case)
            && (!self.uses_tables || same_classes())
    }

    /// Every character that the pattern names.
    pub fn characters(&self) -> &CharSet {
        self.characters.get_or_init(|| {
            let nodes = self.engine.pattern().root().descendants();
            let sets: Vec<_> = nodes.filter_map(Node::as_set).collect();
            CharSet::from_ranges(sets.iter().flat_map(CharSet::ranges).copied())
        })
    }

    /// Whether a match might be `length` characters long, and have `code` among them.
    pub fn can_hold(&self, code: CodePoint, length: usize) -> bool {
        let longest = self.engine.pattern().root().length().max;
        longest.is_none_or(|most| length <= most) && self.characters().contains(code)
    }

    pub fn engine(&self) -> &Engine {
        &self.engine
    }

    /// The groups of the match, in bytes.
    #[inline]
    pub fn search(&self, input: &Input<'_>) -> Result<Option<Groups>, Error> {
        if !self.has_word_starts {
            return find(&self.engine, input);
        }
        self.search_with_word_starts(input)
    }

    /// Quirk: `\<` and `\_<` fail at the bound, though other assertions see past it. Only a match
    /// that reaches the bound can have relied on them there, so only that is searched for again.
    fn search_with_word_starts(&self, input: &Input<'_>) -> Result<Option<Groups>, Error> {
        let found = find(&self.engine, input)?;
        let is_bounded = input.end < input.front.len() + input.back.len();
        let reaches_bound = found
            .as_ref()
            .is_some_and(|found| found.whole().end == input.end);
        if !(is_bounded && reaches_bound) {
            return Ok(found);
        }
        match self.engine_within_bound.get_or_init(|| self.within_bound()) {
            Ok(engine) => find(engine, input),
            Err(cause) => Err(Error::InvalidRegexp(cause.clone())),
        }
    }

    fn within_bound(&self) -> Result<Engine, dialex_ir::Error> {
        let (engine, pattern) = (&self.engine, self.engine.pattern());
        let root = demand_text_after_word_starts(pattern.root(), engine.unit());
        let options = engine.options().clone();
        let stricter = Pattern::new(root, pattern.semantics(), &options.limits)?;
        let stricter = stricter.with_groups_up_to(pattern.group_count());
        Engine::new(engine.source(), stricter, engine.frontend(), options)
    }
}

#[inline]
fn find(engine: &Engine, input: &Input<'_>) -> Result<Option<Groups>, Error> {
    let search = |groups: &mut [GroupSpan]| {
        let found = engine.matcher().search(input, groups)?.span();
        Ok(found.map(|whole| Groups::new(whole, groups)))
    };
    // Most searches fail, and those should allocate nothing.
    match engine.pattern().group_count() {
        0 => search(&mut []),
        highest @ ..10 => search(&mut [None; 10][..=highest]),
        _ => search(&mut engine.new_groups()),
    }
}

fn uses_tables(node: &Node) -> bool {
    match node.kind() {
        Kind::Class(class) => class.formula().is_some(),
        other => matches!(other, Kind::Assertion(Assertion::Boundary(_))),
    }
}

fn is_word_start(node: &Node) -> bool {
    matches!(node.kind(), Kind::Assertion(Assertion::Boundary(boundary)) if boundary.kind == BoundaryKind::Start)
}

fn demand_text_after_word_starts(node: &Node, unit: Unit) -> Node {
    if !is_word_start(node) {
        return node.map_children(|child| demand_text_after_word_starts(child, unit));
    }
    let any = Node::class(CharSet::all(unit), node.span());
    let more_text = Node::look(Direction::Ahead, Polarity::Positive, any, node.span());
    Node::concat(vec![node.clone(), more_text], node.span())
}
