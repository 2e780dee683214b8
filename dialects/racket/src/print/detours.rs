//! Spellings that mean the same and steer clear of the bugs of Racket 8.7.
//!
//! Racket matches UTF-8, so most concern parts whose length in bytes varies.

use dialex_ir::{
    Assertion, BoundaryKind, CharSet, Count, Direction, Greed, Kind, Node, Polarity, Repeat, Unit,
};
use dialex_print::{Mode, Origin, Spellings};

/// `root`, as it can safely be written for the texts that `origin` allows.
pub(super) fn detour(root: &Node, mode: &Mode, origin: Origin) -> Node {
    let unit = mode.semantics().unit;
    let wide = match unit {
        Unit::Char => origin.universe.difference(&CharSet::ascii()),
        Unit::Byte => CharSet::empty(),
    };
    let detours = Detours {
        mode,
        spellings: origin.spellings,
        wide,
    };
    let root = detours.node(root, false);
    // A search also tries each byte inside a character, where only a negative test can hold.
    if detours.wide.is_empty() || !is_empty_by_denial(&root) {
        return root;
    }
    let span = root.span();
    let any = Node::class(CharSet::valid(unit), span);
    let before_character = Node::look(Direction::Ahead, Polarity::Positive, any.clone(), span);
    let after_character = Node::look(Direction::Behind, Polarity::Positive, any, span);
    let start = Node::assertion(Assertion::TextStart, span);
    let aligned = Node::alternation(vec![before_character, after_character, start], span);
    Node::concat(vec![aligned, root], span)
}

/// Whether `node` may match nothing by way of a negative test, and of no positive one.
fn is_empty_by_denial(node: &Node) -> bool {
    let is_anchor =
        |node: &Node| matches!(node.kind(), Kind::Assertion(_)) && !is_empty_by_denial(node);
    match node.kind() {
        _ if !node.can_be_empty() => false,
        Kind::Assertion(Assertion::Boundary(boundary)) => boundary.kind == BoundaryKind::Neither,
        Kind::Look(look) if look.polarity == Polarity::Negative => true,
        Kind::Repeat(repeat) if repeat.count.min == 0 => false,
        Kind::Concat(items) if items.iter().any(is_anchor) => false,
        _ => node.children().any(is_empty_by_denial),
    }
}

struct Detours<'a> {
    mode: &'a Mode,
    spellings: &'a Spellings,
    /// The characters of several bytes that a text may hold.
    wide: CharSet,
}

impl Detours<'_> {
    fn node(&self, node: &Node, in_loop: bool) -> Node {
        let loops = matches!(node.kind(), Kind::Repeat(repeat) if repeat.count.max != Some(1));
        let node = node.map_children(|child| self.node(child, in_loop || loops));
        self.top(&node, in_loop).unwrap_or(node)
    }

    fn top(&self, node: &Node, in_loop: bool) -> Option<Node> {
        let span = node.span();
        match node.kind() {
            // A negative lookbehind tries only its shortest length.
            Kind::Look(look)
                if (look.direction, look.polarity) == (Direction::Behind, Polarity::Negative)
                    && self.varies(&look.body) =>
            {
                let seen = Node::look(look.direction, Polarity::Positive, look.body.clone(), span);
                Some(Node::look(Direction::Ahead, look.polarity, seen, span))
            }
            Kind::Class(class) => {
                let dropped = dropped(class.set()).intersection(&self.wide);
                // An idiom with this many ranges is made of names, which have no such fault.
                let is_idiom = class.set().ranges().len() > 100 && self.spellings.has(class.set());
                let is_named = || {
                    is_idiom
                        || self
                            .mode
                            .classes()
                            .iter()
                            .any(|named| named.meaning == *class)
                };
                (!dropped.is_empty() && !is_named()).then(|| {
                    // Without `(?=)` Racket would merge the branches into the same range again.
                    let apart = Node::look(
                        Direction::Ahead,
                        Polarity::Positive,
                        Node::empty(span),
                        span,
                    );
                    let rest = Node::concat(vec![Node::class(dropped, span), apart], span);
                    Node::alternation(vec![node.clone(), rest], span)
                })
            }
            Kind::Repeat(repeat)
                if repeat.greed != Greed::Lazy && repeat.count != Count::OPTIONAL =>
            {
                self.repeat(repeat, node, in_loop)
            }
            _ => None,
        }
    }

    /// Racket has a shortcut for a repeat in which it sees no choice. It backs out in steps of one
    /// length, and after no rounds unsets a group that an outer loop had set.
    fn repeat(&self, repeat: &Repeat, node: &Node, in_loop: bool) -> Option<Node> {
        let Repeat { body, count, greed } = repeat;
        let span = node.span();
        let (inner, captures) = match body.kind() {
            Kind::Capture(capture) => (&capture.body, true),
            _ => (body, false),
        };
        if inner.items().iter().any(is_choice) {
            return None;
        }
        if inner.as_set().is_none() && self.varies(inner) && !count.is_exact() {
            let fail = Node::look(
                Direction::Ahead,
                Polarity::Negative,
                Node::empty(span),
                span,
            );
            let never = Node::concat(vec![fail, Node::char('a', span)], span);
            let choice = Node::alternation(vec![body.clone(), never], span);
            return Some(Node::repeat(choice, *count, *greed, span));
        }
        (captures && in_loop && count.min == 0 && count.max != Some(0)).then(|| {
            let some = Node::repeat(body.clone(), Count::new(1, count.max), *greed, span);
            Node::repeat(some, Count::OPTIONAL, Greed::Greedy, span)
        })
    }

    /// Whether the matches of `node` may differ in their number of bytes.
    fn varies(&self, node: &Node) -> bool {
        match node.kind() {
            _ if node.length().max != Some(node.length().min) => true,
            Kind::Look(_) => false,
            Kind::Class(class) => !class.set().is_disjoint(&self.wide),
            Kind::Alternation(_) | Kind::Conditional(_) => {
                let mut sets = node.descendants().filter_map(Node::as_set);
                sets.any(|set| !set.is_disjoint(&self.wide))
            }
            _ => node.children().any(|child| self.varies(child)),
        }
    }
}

/// Whether Racket sees a choice in `node`. To it an alternation of characters is a set.
fn is_choice(node: &Node) -> bool {
    match node.kind() {
        Kind::Alternation(branches) => branches.iter().any(|branch| branch.as_set().is_none()),
        other => matches!(other, Kind::Repeat(_) | Kind::Capture(_)),
    }
}

/// The members that Racket loses from `set`. Where the ends of a range first differ by three in a
/// byte that is not their last, it drops the two values between them.
fn dropped(set: &CharSet) -> CharSet {
    const LENGTHS: [(u32, u32); 3] = [(0x80, 0x7FF), (0x800, 0xFFFF), (0x1_0000, 0x10_FFFF)];
    let middle = |low: u32, high: u32| {
        let shift = [18, 12, 6]
            .into_iter()
            .find(|shift| low >> shift != high >> shift)?;
        let (low, high) = (low >> shift, high >> shift);
        (high == low + 3).then(|| ((low + 1) << shift, (high << shift) - 1))
    };
    // Racket's ranges run through the surrogates.
    let joined = set.union(&CharSet::range(0xD800u32, 0xDFFFu32));
    let middles = joined.ranges().iter().flat_map(|&(low, high)| {
        LENGTHS
            .into_iter()
            .filter_map(move |block| middle(low.max(block.0), high.min(block.1)))
    });
    CharSet::from_ranges(middles).intersection(set)
}
