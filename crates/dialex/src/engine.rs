//! A compiled pattern with its dialect's conventions: what [`Regex`](crate::Regex) and the native
//! functions are all built on.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use dialex_core::{GroupSpan, Input, Matcher, Outcome, SearchError, Tuning};
use dialex_ir::{
    Assertion, Direction, Error, Frontend, Kind, Limits, Node, Origin, Pattern, Tables, Unit,
};

/// Cheap to clone.
#[derive(Clone)]
pub(crate) struct Engine(Arc<Compiled>);

struct Compiled {
    source: Box<[u8]>,
    pattern: Pattern,
    matcher: Matcher,
    frontend: &'static dyn Frontend,
    options: Options,
    hindsight: OnceLock<Hindsight>,
}

/// How much a pattern can see of the text before its match.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Hindsight {
    Nothing,
    LineStart,
    More,
}

impl Hindsight {
    fn of(node: &Node) -> Self {
        match node.kind() {
            Kind::Assertion(Assertion::LineStart) => Hindsight::LineStart,
            Kind::Assertion(
                Assertion::TextStart | Assertion::FirstLineStart | Assertion::Boundary(_),
            ) => Hindsight::More,
            Kind::Look(look) if look.direction == Direction::Behind => Hindsight::More,
            _ => node
                .children()
                .map(Self::of)
                .max()
                .unwrap_or(Hindsight::Nothing),
        }
    }
}

/// What shapes an engine, beside its pattern.
#[derive(Clone, Default)]
pub(crate) struct Options {
    pub limits: Limits,
    pub tuning: Tuning,
    /// The tables that the pattern's classes are bound to, in place of the standard ones.
    pub tables: Option<Arc<dyn Tables + Send + Sync>>,
    /// Whether a replacement keeps its own case, in a dialect that would adapt it.
    pub fixed_case: bool,
}

impl Engine {
    /// Compiles `pattern`, which was parsed from `source`.
    pub fn new(
        source: &[u8],
        pattern: Pattern,
        frontend: &'static dyn Frontend,
        options: Options,
    ) -> Result<Self, Error> {
        let pattern = match &options.tables {
            Some(tables) => pattern.bind(&**tables),
            None => pattern,
        };
        let matcher = Matcher::new(&pattern, &options.limits, options.tuning)?;
        Ok(Self(Arc::new(Compiled {
            source: source.into(),
            pattern,
            matcher,
            frontend,
            options,
            hindsight: OnceLock::new(),
        })))
    }

    pub fn source(&self) -> &[u8] {
        &self.0.source
    }

    #[inline]
    pub fn pattern(&self) -> &Pattern {
        &self.0.pattern
    }

    #[inline]
    pub fn matcher(&self) -> &Matcher {
        &self.0.matcher
    }

    #[inline]
    pub fn frontend(&self) -> &'static dyn Frontend {
        self.0.frontend
    }

    pub fn options(&self) -> &Options {
        &self.0.options
    }

    #[inline]
    pub fn unit(&self) -> Unit {
        self.pattern().semantics().unit
    }

    /// Whether the pattern could tell a search from `origin` from one that sees the text before it.
    pub fn minds(&self, origin: Origin) -> bool {
        let hindsight = || {
            *self
                .0
                .hindsight
                .get_or_init(|| Hindsight::of(self.pattern().root()))
        };
        match origin {
            Origin::InContext => false,
            Origin::NewTextAfterAnyLine => hindsight() > Hindsight::LineStart,
            Origin::InContextAtCharacter | Origin::NewText | Origin::MidLine => {
                hindsight() > Hindsight::Nothing
            }
        }
    }

    /// Room for the spans of all groups, from group 0 on.
    pub fn new_groups(&self) -> Vec<GroupSpan> {
        vec![None; self.pattern().group_count() + 1]
    }

    /// Searches a finished text in one piece. `groups` may be as short as the caller likes.
    #[inline]
    pub fn find(
        &self,
        input: &Input<'_>,
        groups: &mut [GroupSpan],
    ) -> Result<Option<Range<usize>>, SearchError> {
        self.matcher()
            .search_contiguous(input, groups)
            .map(Outcome::span)
    }
}

impl fmt::Debug for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        String::from_utf8_lossy(self.source()).fmt(f)
    }
}
