//! The tree of a pattern.

use std::mem::ManuallyDrop;
use std::sync::Arc;

use crate::{
    Assertion, Backref, Capture, CharSet, Class, CodePoint, Condition, Conditional, Count,
    Direction, Fold, Greed, Kind, Length, Look, Polarity, Repeat, Span, Tables,
};

/// A part of a pattern, with its place in the source and facts computed when it was built.
///
/// Nodes are equal when their structure is, wherever they came from. `Debug` shows an outline.
pub struct Node {
    /// [`Node::drop`] drops it, so that the code for that is not copied into every caller.
    kind: ManuallyDrop<Kind>,
    span: Span,
    length: Length,
    depth: u32,
    has_captures: bool,
    has_references: bool,
}

/// Constructors.
impl Node {
    fn new(kind: Kind, span: impl Into<Span>) -> Self {
        Self::with_facts(kind, span.into())
    }

    fn with_facts(kind: Kind, span: Span) -> Self {
        let references = match &kind {
            Kind::Conditional(node) => matches!(node.condition, Condition::GroupSet(_)),
            other => matches!(other, Kind::Backref(_)),
        };
        let deepest = kind.children().map(|child| child.depth).max();
        let has_captures =
            matches!(kind, Kind::Capture(_)) || kind.children().any(Node::has_captures);
        let has_references = references || kind.children().any(Node::has_references);
        Self {
            span,
            length: Length::of(&kind),
            depth: deepest.unwrap_or(0).saturating_add(1),
            has_captures,
            has_references,
            kind: ManuallyDrop::new(kind),
        }
    }

    /// The empty text.
    pub fn empty(span: impl Into<Span>) -> Self {
        Self::new(Kind::Empty, span)
    }

    /// One character.
    pub fn char(code: impl Into<CodePoint>, span: impl Into<Span>) -> Self {
        Self::new(Kind::Char(code.into()), span)
    }

    /// One character of `class`; a [`Kind::Char`] if there can be no other.
    pub fn class(class: impl Into<Class>, span: impl Into<Span>) -> Self {
        let class = class.into();
        match (class.set().as_single(), class.formula()) {
            (Some(code), None) => Self::char(code, span),
            _ => Self::new(Kind::Class(class), span),
        }
    }

    /// One character, in any case that `fold` gives it.
    pub fn folded(code: CodePoint, fold: Option<&Fold>, span: impl Into<Span>) -> Self {
        match fold {
            Some(fold) => Self::class(fold.close(&CharSet::single(code)), span),
            None => Self::char(code, span),
        }
    }

    /// A condition on the position.
    pub fn assertion(assertion: impl Into<Assertion>, span: impl Into<Span>) -> Self {
        Self::new(Kind::Assertion(assertion.into()), span)
    }

    /// The place from which the match is reported.
    pub fn match_start(span: impl Into<Span>) -> Self {
        Self::new(Kind::MatchStart, span)
    }

    /// The text that `group` captured.
    pub fn backref(group: usize, fold: Option<Fold>, span: impl Into<Span>) -> Self {
        Self::new(Kind::Backref(Backref { group, fold }), span)
    }

    /// `items` in turn. Inner sequences are spliced in, and a lone item stands for itself.
    pub fn concat(items: Vec<Node>, span: impl Into<Span>) -> Self {
        Self::spliced(items, span.into())
    }

    fn spliced(items: Vec<Node>, span: Span) -> Self {
        let is_flat = |item: &Node| !matches!(*item.kind, Kind::Empty | Kind::Concat(_));
        let flat = if items.iter().all(is_flat) {
            items
        } else {
            Self::flattened(items)
        };
        match <[Node; 1]>::try_from(flat) {
            Ok([only]) => only,
            Err(none) if none.is_empty() => Self::empty(span),
            Err(flat) => Self::new(Kind::Concat(flat), span),
        }
    }

    fn flattened(items: Vec<Node>) -> Vec<Node> {
        let mut flat = Vec::with_capacity(items.len());
        for mut item in items {
            match &mut *item.kind {
                Kind::Empty => {}
                Kind::Concat(inner) => flat.append(inner),
                _ => flat.push(item),
            }
        }
        flat
    }

    /// One of `branches`. A lone branch stands for itself, and none matches nothing.
    pub fn alternation(branches: Vec<Node>, span: impl Into<Span>) -> Self {
        match <[Node; 1]>::try_from(branches) {
            Ok([only]) => only,
            Err(none) if none.is_empty() => Self::class(CharSet::empty(), span),
            Err(branches) => Self::new(Kind::Alternation(branches), span),
        }
    }

    /// `body`, `count` times. A `max` below `min` is raised to it.
    pub fn repeat(body: Node, count: Count, greed: Greed, span: impl Into<Span>) -> Self {
        let count = Count::new(count.min, count.max.map(|max| max.max(count.min)));
        Self::new(Kind::Repeat(Box::new(Repeat { body, count, greed })), span)
    }

    /// `body`, recorded as `group`.
    pub fn capture(group: usize, body: Node, span: impl Into<Span>) -> Self {
        Self::new(Kind::Capture(Box::new(Capture { body, group })), span)
    }

    /// `body`, as one part of a match.
    pub fn group(body: Node, span: impl Into<Span>) -> Self {
        Self::new(Kind::Group(Box::new(body)), span)
    }

    /// The first match of `body` alone.
    pub fn atomic(body: Node, span: impl Into<Span>) -> Self {
        Self::new(Kind::Atomic(Box::new(body)), span)
    }

    /// A lookahead or lookbehind.
    pub fn look(
        direction: Direction,
        polarity: Polarity,
        body: Node,
        span: impl Into<Span>,
    ) -> Self {
        let look = Look {
            body,
            direction,
            polarity,
        };
        Self::new(Kind::Look(Box::new(look)), span)
    }

    /// The end of the text, or the place before a newline that ends it: Perl's `$`.
    pub fn end_or_final_newline(span: Span) -> Self {
        let newline = Self::repeat(Self::char('\n', span), Count::OPTIONAL, Greed::Greedy, span);
        let end = Self::assertion(Assertion::TextEnd, span);
        let body = Self::concat(vec![newline, end], span);
        Self::look(Direction::Ahead, Polarity::Positive, body, span)
    }

    /// `yes` where `condition` holds, and `no` elsewhere.
    pub fn conditional(condition: Condition, yes: Node, no: Node, span: impl Into<Span>) -> Self {
        let conditional = Conditional { condition, yes, no };
        Self::new(Kind::Conditional(Box::new(conditional)), span)
    }

    /// The same node, blamed on another part of the source.
    #[must_use]
    pub fn with_span(mut self, span: impl Into<Span>) -> Self {
        self.span = span.into();
        self
    }

    /// The same sort of node, with each child replaced by what `change` makes of it.
    pub fn map_children(&self, mut change: impl FnMut(&Node) -> Node) -> Node {
        self.rebuild(&mut change)
    }

    /// Not generic, so that each pass does not bring a copy.
    fn rebuild(&self, change: &mut dyn FnMut(&Node) -> Node) -> Node {
        let span = self.span;
        match self.kind() {
            Kind::Concat(items) => Self::concat(items.iter().map(change).collect(), span),
            Kind::Alternation(all) => Self::alternation(all.iter().map(change).collect(), span),
            Kind::Repeat(repeat) => {
                Self::repeat(change(&repeat.body), repeat.count, repeat.greed, span)
            }
            Kind::Capture(capture) => Self::capture(capture.group, change(&capture.body), span),
            Kind::Group(body) => Self::group(change(body), span),
            Kind::Atomic(body) => Self::atomic(change(body), span),
            Kind::Look(look) => Self::look(look.direction, look.polarity, change(&look.body), span),
            Kind::Conditional(conditional) => {
                let condition = match &conditional.condition {
                    Condition::Holds(test) => Condition::Holds(change(test)),
                    Condition::GroupSet(group) => Condition::GroupSet(*group),
                };
                Self::conditional(
                    condition,
                    change(&conditional.yes),
                    change(&conditional.no),
                    span,
                )
            }
            _ => self.clone(),
        }
    }
}

/// Facts.
impl Node {
    /// What the node matches.
    #[inline]
    pub fn kind(&self) -> &Kind {
        &self.kind
    }

    /// Where it is in the source.
    pub fn span(&self) -> Span {
        self.span
    }

    /// How many characters it matches.
    #[inline]
    pub fn length(&self) -> Length {
        self.length
    }

    /// Whether it may match the empty text.
    #[inline]
    pub fn can_be_empty(&self) -> bool {
        self.length.min == 0
    }

    /// The number of nodes on the longest path down from this one.
    pub fn depth(&self) -> usize {
        self.depth as usize
    }

    /// Whether it is or holds a capture.
    #[inline]
    pub fn has_captures(&self) -> bool {
        self.has_captures
    }

    /// Whether it is or holds a back reference, or a conditional on a group.
    #[inline]
    pub fn has_references(&self) -> bool {
        self.has_references
    }

    /// The characters of a [`Kind::Char`] or [`Kind::Class`].
    pub fn as_set(&self) -> Option<CharSet> {
        match self.kind() {
            Kind::Char(code) => Some(CharSet::single(*code)),
            Kind::Class(class) => Some(class.set().clone()),
            _ => None,
        }
    }

    /// The items of a sequence; of any other node, none if it is empty and otherwise itself.
    pub fn items(&self) -> &[Node] {
        match self.kind() {
            Kind::Empty => &[],
            Kind::Concat(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// The nodes directly inside, in source order.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Node> {
        self.kind.children()
    }

    /// This node and all inside it, in source order, without recursion.
    pub fn descendants(&self) -> impl Iterator<Item = &Node> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children().rev());
            Some(node)
        })
    }

    pub(crate) fn bind(&mut self, tables: &dyn Tables) {
        let mut pending = vec![self];
        while let Some(node) = pending.pop() {
            match &mut *node.kind {
                Kind::Class(class) => class.bind(tables),
                Kind::Assertion(Assertion::Boundary(boundary)) => {
                    Arc::make_mut(boundary).word.bind(tables)
                }
                other => other.for_each_child(|child| pending.push(child)),
            }
        }
    }
}

/// Written out so that it is compiled once, and not into every caller.
impl Clone for Node {
    #[inline(never)]
    fn clone(&self) -> Self {
        Self {
            kind: self.kind.clone(),
            ..*self
        }
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

impl Eq for Node {}

/// A parser may stack repeats without end before the nesting limit is checked, so a deep tree is
/// taken apart on the heap.
impl Drop for Node {
    #[inline(never)]
    fn drop(&mut self) {
        const SHALLOW: u32 = 32;
        let hollow = |node: &mut Node| {
            node.depth = 1;
            std::mem::replace(&mut *node.kind, Kind::Empty)
        };
        if self.depth <= SHALLOW {
            return drop(hollow(self));
        }
        let mut pending = vec![hollow(self)];
        while let Some(mut kind) = pending.pop() {
            kind.for_each_child(|child| pending.push(hollow(child)));
        }
    }
}
