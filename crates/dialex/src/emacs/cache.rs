//! Compiled patterns, kept by their source.

use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use dialex_core::{Input, Starts};
use dialex_emacs::{CharTables, StartFilter, Syntax};
use dialex_ir::{
    Assertion, BoundaryKind, CharSet, Direction, Flags, Kind, Limits, Node, Pattern, Polarity, Unit,
};

use super::Error;
use super::buffer::Pieces;
use super::match_data::Groups;
use crate::engine::{Engine, Options};

/// The most sources that are kept. Past this the cache starts afresh.
const MOST_SOURCES: usize = 1024;
/// The most tables and settings for which one source is kept. Past this the oldest goes.
const MOST_VARIANTS: usize = 16;

/// What a search is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sought {
    String,
    Regexp,
    LongestRegexp,
}

/// How a source is read, tables aside.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Reading {
    pub sought: Sought,
    pub source_unit: Unit,
    pub flags: Flags,
}

type Variants = HashMap<Box<[u8]>, Vec<Arc<Compiled>>>;

#[derive(Default)]
pub(super) struct Cache {
    limits: Limits,
    variants: Mutex<Variants>,
}

impl Cache {
    pub fn new(limits: Limits) -> Self {
        let variants = Mutex::default();
        Self { limits, variants }
    }

    pub fn limits(&self) -> Limits {
        self.limits
    }

    pub fn get(
        &self,
        source: &[u8],
        reading: Reading,
        tables: &CharTables,
    ) -> Result<Arc<Compiled>, Error> {
        let serves = |it: &&Arc<Compiled>| it.reading == reading && it.holds_under(tables);
        if let Some(known) = self
            .lock()
            .get(source)
            .and_then(|it| it.iter().find(serves))
        {
            return Ok(Arc::clone(known));
        }
        let compiled = Compiled::new(source, reading, tables, self.limits);
        let compiled = Arc::new(compiled.map_err(Error::InvalidRegexp)?);
        let mut sources = self.lock();
        if sources.len() >= MOST_SOURCES {
            sources.clear();
        }
        let variants = sources.entry(source.into()).or_default();
        variants.truncate(MOST_VARIANTS - 1);
        variants.insert(0, Arc::clone(&compiled));
        Ok(compiled)
    }

    fn lock(&self) -> MutexGuard<'_, Variants> {
        self.variants.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Cache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Cache({} sources)", self.lock().len())
    }
}

/// A pattern, compiled under one set of tables.
pub(super) struct Compiled {
    reading: Reading,
    tables: CharTables,
    /// Whether the syntax and category tables had a say.
    uses_tables: bool,
    has_word_starts: bool,
    engine: Engine,
    /// A start filter, and the engine that has it built in.
    filter: Option<(StartFilter, Engine)>,
    /// The engine for which no word starts at the search's bound.
    engine_within_bound: OnceLock<Result<Engine, dialex_ir::Error>>,
}

impl Compiled {
    fn new(
        source: &[u8],
        reading: Reading,
        tables: &CharTables,
        limits: Limits,
    ) -> Result<Self, dialex_ir::Error> {
        let parse = match reading.sought {
            Sought::String => dialex_emacs::parse_literal,
            Sought::Regexp | Sought::LongestRegexp => dialex_emacs::parse_mixed,
        };
        let pattern = parse(source, reading.source_unit, reading.flags, &limits, tables)?;
        let options = Options {
            limits,
            ..Options::default()
        };
        let engine = |pattern| Engine::new(source, pattern, &Syntax::String, options.clone());
        let filter = match StartFilter::of(&pattern, source) {
            Some(filter) => Some((filter.clone(), engine(filter.guard(&pattern, &limits)?)?)),
            None => None,
        };
        let any = |test: fn(&Node) -> bool| pattern.root().descendants().any(test);
        Ok(Self {
            reading,
            tables: tables.clone(),
            uses_tables: any(uses_tables),
            has_word_starts: any(is_word_start),
            engine: engine(pattern)?,
            filter,
            engine_within_bound: OnceLock::new(),
        })
    }

    fn holds_under(&self, tables: &CharTables) -> bool {
        let ours = &self.tables;
        let same_classes =
            || ours.syntax.is_same(&tables.syntax) && ours.categories.is_same(&tables.categories);
        ours.case.is_same(&tables.case) && (!self.uses_tables || same_classes())
    }

    /// The engine for forward searches that run to the end of the text.
    pub fn unbounded(&self) -> &Engine {
        self.filter.as_ref().map_or(&self.engine, |it| &it.1)
    }

    /// The groups of the match, in bytes.
    pub fn search(&self, input: &Input<'_>) -> Result<Option<Groups>, Error> {
        let (front, back, unit) = (input.front, input.back, self.engine.unit());
        let (text, mut input) = (Pieces { front, back, unit }, *input);
        let filter = match (&self.filter, input.starts) {
            (None, _) | (_, Starts::Anchored) => return self.search_unfiltered(&input),
            (_, Starts::Forward) if input.end >= text.len() => {
                return find(self.unbounded(), &input);
            }
            (Some((filter, _)), _) => filter,
        };
        // At the end of the text, only a backward search with somewhere to go tries to match.
        let tries_end = input.starts != Starts::BackTo(input.start);
        // The filter sees past the bound, so here it cannot be part of the pattern.
        while let Some(found) = self.search_unfiltered(&input)? {
            let start = found.whole().start;
            if text
                .char_at(start)
                .map_or(tries_end, |(code, _)| filter.admits(code))
            {
                return Ok(Some(found));
            }
            let next = match input.starts {
                Starts::BackTo(last) => text.backward(start, 1).filter(|&next| next >= last),
                _ => text.forward(start, 1).filter(|&next| next <= input.end),
            };
            let Some(next) = next else { break };
            input.start = next;
        }
        Ok(None)
    }

    /// Quirk: `\<` and `\_<` fail at the bound, though other assertions see past it. Only a match
    /// that reaches the bound can have relied on them there, so only that is searched for again.
    fn search_unfiltered(&self, input: &Input<'_>) -> Result<Option<Groups>, Error> {
        let found = find(&self.engine, input)?;
        let is_bounded = input.end < input.front.len() + input.back.len();
        let reaches_bound = found.as_ref().is_some_and(|it| it.whole().end == input.end);
        if !(self.has_word_starts && is_bounded && reaches_bound) {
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

fn find(engine: &Engine, input: &Input<'_>) -> Result<Option<Groups>, Error> {
    let mut groups = engine.new_groups();
    let whole = engine.find(input, &mut groups)?;
    Ok(whole.map(|whole| Groups::new(whole, groups)))
}

fn uses_tables(node: &Node) -> bool {
    match node.kind() {
        Kind::Class(class) => class.formula().is_some(),
        other => matches!(other, Kind::Assertion(Assertion::Boundary(_))),
    }
}

fn is_word_start(node: &Node) -> bool {
    matches!(node.kind(), Kind::Assertion(Assertion::Boundary(it)) if it.kind == BoundaryKind::Start)
}

fn demand_text_after_word_starts(node: &Node, unit: Unit) -> Node {
    if !is_word_start(node) {
        return node.map_children(|child| demand_text_after_word_starts(child, unit));
    }
    let any = Node::class(CharSet::all(unit), node.span());
    let more_text = Node::look(Direction::Ahead, Polarity::Positive, any, node.span());
    Node::concat(vec![node.clone(), more_text], node.span())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::emacs::{Context, SyntaxTable};

    #[test]
    fn a_regexp_is_compiled_again_only_for_a_table_that_it_depends_on() {
        let compile = |emacs: &Context, regexp| {
            let compiled = emacs.compile(regexp, Sought::Regexp, Unit::Char);
            compiled.unwrap()
        };
        let standard = Context::new();
        let mut table = SyntaxTable::new();
        table.modify_syntax_entry('-', "w").unwrap();
        let changed = standard.with_syntax_table(&table);

        let (plain, words) = (compile(&standard, "a+"), compile(&standard, r"\w+"));
        let changed_words = compile(&changed, r"\w+");
        assert!(Arc::ptr_eq(&plain, &compile(&changed, "a+")));
        assert!(!Arc::ptr_eq(&words, &changed_words));
        assert!(Arc::ptr_eq(&words, &compile(&standard, r"\w+")));
        assert!(Arc::ptr_eq(&changed_words, &compile(&changed, r"\w+")));
    }
}
