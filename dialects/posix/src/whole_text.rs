//! A search as a pattern for `find`, which matches only whole texts.

use dialex_ir::{Assertion, CharSet, Count, Direction, Greed, Kind, Node};

/// `root` for whole texts made of `universe`: an anchor at either end goes, or else `.*` comes.
pub(crate) fn whole_text(root: &Node, universe: &CharSet) -> Node {
    if let Kind::Alternation(_) = root.kind() {
        return root.map_children(|branch| whole_text(branch, universe));
    }
    let span = root.span();
    let dot = universe.difference(&CharSet::single('\n'));
    let any_text = Node::repeat(
        Node::class(dot.clone(), span),
        Count::STAR,
        Greed::Greedy,
        span,
    );
    let mut whole = root.clone();
    for side in [Direction::Behind, Direction::Ahead] {
        whole = reaching(&whole, side, &dot).unwrap_or_else(|| {
            let mut items = vec![any_text.clone(), whole];
            if side == Direction::Ahead {
                items.reverse();
            }
            Node::concat(items, span)
        });
    }
    whole
}

/// `node` without its anchor on this `side`, if it has one in every branch or takes any run of
/// `dot` there. A line's anchor counts, as `.*` could not have crossed a newline to get to it.
fn reaching(node: &Node, side: Direction, dot: &CharSet) -> Option<Node> {
    use Assertion::{FirstLineStart, LastLineEnd, LineEnd, LineStart, TextEnd, TextStart};
    let span = node.span();
    match (node.kind(), side) {
        (Kind::Assertion(TextStart | FirstLineStart | LineStart), Direction::Behind)
        | (Kind::Assertion(TextEnd | LastLineEnd | LineEnd), Direction::Ahead) => {
            Some(Node::empty(span))
        }
        (Kind::Repeat(run), _) => {
            let takes_any = run.body.as_set().is_some_and(|set| dot.is_subset(&set));
            (takes_any && run.count.max.is_none()).then(|| node.clone())
        }
        (Kind::Group(body), _) => reaching(body, side, dot),
        (Kind::Concat(items), _) => {
            let mut items = items.clone();
            let outermost = match side {
                Direction::Behind => items.first_mut()?,
                Direction::Ahead => items.last_mut()?,
            };
            *outermost = reaching(outermost, side, dot)?;
            Some(Node::concat(items, span))
        }
        (Kind::Alternation(_) | Kind::Capture(_), _) => {
            let children = node.children().map(|child| reaching(child, side, dot));
            let mut children = children.collect::<Option<Vec<_>>>()?.into_iter();
            Some(node.map_children(|child| children.next().unwrap_or_else(|| child.clone())))
        }
        _ => None,
    }
}
