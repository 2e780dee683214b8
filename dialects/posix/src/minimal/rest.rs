//! What follows a node, and the guards that are made of it.

use dialex_ir::{Count, Direction, Error, Greed, Kind, Node, Polarity, Span};

use super::Writer;

/// All that follows a node, from the nearest part to the end of the pattern.
pub(super) enum Rest<'a> {
    Nothing,
    Items(&'a [Node], &'a Rest<'a>),
    /// A minimal repeat ends here.
    EndOfMinimal(&'a Rest<'a>),
}

impl Rest<'_> {
    /// Whether a minimal repeat is open, and can end without taking more text.
    pub(super) fn can_stop(&self) -> bool {
        match self {
            Rest::Nothing => false,
            Rest::Items(items, outer) => items.iter().all(Node::can_be_empty) && outer.can_stop(),
            Rest::EndOfMinimal(_) => true,
        }
    }

    /// What follows the innermost minimal repeat, as far as it can fail.
    fn after_minimal(&self, span: Span) -> Node {
        let (mut rest, mut has_ended, mut after) = (self, false, Vec::new());
        loop {
            match rest {
                Rest::Nothing => break,
                Rest::Items(items, outer) => {
                    after.extend(items.iter().filter(|_| has_ended).map(bare));
                    rest = outer;
                }
                Rest::EndOfMinimal(outer) => (rest, has_ended) = (outer, true),
            }
        }
        let whole = Node::concat(after, span);
        let items = whole.items();
        let needed = items.iter().rposition(|item| !always_matches(item));
        Node::concat(items[..needed.map_or(0, |last| last + 1)].to_vec(), span)
    }
}

impl Writer<'_> {
    /// The guard that fails where the innermost minimal repeat could end.
    pub(super) fn cannot_end_here(&mut self, rest: &Rest, span: Span) -> Result<Node, Error> {
        let after = rest.after_minimal(span);
        self.charge(&after)?;
        Ok(Node::look(
            Direction::Ahead,
            Polarity::Negative,
            after,
            span,
        ))
    }

    /// `step`, which is not taken where the innermost minimal repeat could end instead.
    pub(super) fn unless_stopping(&mut self, step: Node, rest: &Rest) -> Result<Node, Error> {
        if !rest.can_stop() {
            return Ok(step);
        }
        let span = step.span();
        let guard = self.cannot_end_here(rest, span)?;
        let avoided = guard.children().next().and_then(Node::as_set);
        Ok(match step.as_set().zip(avoided) {
            // `.*?b` is `[^b]*b`.
            Some((set, avoided)) => Node::class(set.difference(&avoided), span),
            None => Node::concat(vec![guard, step], span),
        })
    }
}

/// `node` without its groups, for a guard asks only whether it matches.
fn bare(node: &Node) -> Node {
    match node.kind() {
        Kind::Capture(capture) => bare(&capture.body),
        Kind::Group(body) => bare(body),
        Kind::Repeat(repeat) if repeat.count == Count::exactly(1) => bare(&repeat.body),
        // The fewest rounds settle the question soonest.
        Kind::Repeat(repeat) => {
            Node::repeat(bare(&repeat.body), repeat.count, Greed::Lazy, node.span())
        }
        _ => node.map_children(bare),
    }
}

fn always_matches(node: &Node) -> bool {
    let is_test = |node: &Node| matches!(node.kind(), Kind::Assertion(_) | Kind::Look(_));
    node.can_be_empty() && !node.descendants().any(is_test)
}
