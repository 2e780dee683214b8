//! Rewrites patterns so that one search of many lines finds what a search of each line would.
//!
//! Nothing in the result matches a newline, and the edges of the text become those of a line.

use dialex_ir::{
    Assertion, Boundary, BoundaryKind, CharSet, Condition, Direction, Edges, Kind, Node, Pattern,
    Polarity, Span,
};

use super::terminator::Terminator;

/// How much of a line a match must be.
pub enum Extent {
    Any,
    /// With none of these characters on either side.
    Word(CharSet),
    Line,
}

/// A tree that matches within a line wherever one of `patterns` does.
pub fn any_of(patterns: &[Pattern], extent: &Extent, terminator: Terminator) -> Node {
    let mut groups = 0;
    let confine_next = |pattern: &Pattern| {
        // Groups matter only to back references, and each pattern numbers its own.
        let earlier_groups = pattern.root().has_references().then_some(groups);
        groups += earlier_groups.map_or(0, |_| pattern.group_count());
        confine(pattern.root(), earlier_groups, terminator)
    };
    let body = Node::alternation(patterns.iter().map(confine_next).collect(), Span::default());
    let (before, after) = match extent {
        Extent::Any => return body,
        Extent::Word(word) => (
            no_word_beside(&body, Direction::Behind, word),
            no_word_beside(&body, Direction::Ahead, word),
        ),
        Extent::Line => (edge(Assertion::LineStart), edge(Assertion::LineEnd)),
    };
    Node::concat(vec![before, body, after], Span::default())
}

/// `node` within a line, with its groups numbered after `earlier_groups`, or else dropped.
fn confine(node: &Node, earlier_groups: Option<usize>, terminator: Terminator) -> Node {
    let span = node.span();
    let inner = |child: &Node| confine(child, earlier_groups, terminator);
    match (node.kind(), earlier_groups) {
        (Kind::Char(code @ (0 | 0x0A)), _) => {
            Node::class(terminator.within_line(&CharSet::single(*code)), span)
        }
        (Kind::Class(class), _) if class.set().contains('\n') || class.set().contains('\0') => {
            Node::class(terminator.within_line(class.set()), span)
        }
        (Kind::Assertion(assertion), _) => confine_assertion(assertion, terminator),
        (Kind::Capture(capture), None) => inner(&capture.body),
        (Kind::Capture(capture), Some(earlier)) => {
            Node::capture(earlier + capture.group, inner(&capture.body), span)
        }
        (Kind::Backref(backref), Some(earlier)) => {
            Node::backref(earlier + backref.group, backref.fold.clone(), span)
        }
        (Kind::Conditional(conditional), Some(earlier)) => {
            let condition = match &conditional.condition {
                Condition::GroupSet(group) => Condition::GroupSet(earlier + group),
                Condition::Holds(test) => Condition::Holds(inner(test)),
            };
            Node::conditional(
                condition,
                inner(&conditional.yes),
                inner(&conditional.no),
                span,
            )
        }
        _ => node.map_children(inner),
    }
}

fn confine_assertion(assertion: &Assertion, terminator: Terminator) -> Node {
    let either = |first, second| Node::alternation(vec![first, second], Span::default());
    // Under `-z` the newlines inside a line have become NULs.
    let beside_newline = |side| {
        Node::look(
            side,
            Polarity::Positive,
            Node::char('\0', Span::default()),
            Span::default(),
        )
    };
    match assertion {
        Assertion::LineStart if terminator == Terminator::Nul => either(
            edge(Assertion::LineStart),
            beside_newline(Direction::Behind),
        ),
        Assertion::LineEnd if terminator == Terminator::Nul => {
            either(edge(Assertion::LineEnd), beside_newline(Direction::Ahead))
        }
        Assertion::SearchStart => either(edge(Assertion::SearchStart), edge(Assertion::LineStart)),
        Assertion::TextStart | Assertion::FirstLineStart => edge(Assertion::LineStart),
        Assertion::TextEnd | Assertion::LastLineEnd => edge(Assertion::LineEnd),
        Assertion::Boundary(boundary) if boundary.edges != Edges::NonWord => {
            let plain = edge(Boundary {
                edges: Edges::NonWord,
                ..Boundary::clone(boundary)
            });
            let line_edges = vec![edge(Assertion::LineStart), edge(Assertion::LineEnd)];
            let line_edge = match boundary.edges {
                Edges::BoundaryIfEmpty => Node::concat(line_edges, Span::default()),
                _ => Node::alternation(line_edges, Span::default()),
            };
            match boundary.kind {
                BoundaryKind::Start | BoundaryKind::End => plain,
                BoundaryKind::Either => either(plain, line_edge),
                BoundaryKind::Neither => {
                    let inside = absent(Direction::Ahead, line_edge);
                    Node::concat(vec![plain, inside], Span::default())
                }
            }
        }
        other => edge(other.clone()),
    }
}

/// That no word character lies on that side of `body`; as a boundary where it can be, which is
/// cheaper than a lookaround.
fn no_word_beside(body: &Node, side: Direction, word: &CharSet) -> Node {
    let word = word.clone();
    match (has_word_at(body, side, &word), side) {
        (true, Direction::Behind) => edge(Boundary::plain(BoundaryKind::Start, word)),
        (true, Direction::Ahead) => edge(Boundary::plain(BoundaryKind::End, word)),
        (false, _) => absent(side, Node::class(word, Span::default())),
    }
}

/// Whether every match of `node` has a character of `word` at that end.
fn has_word_at(node: &Node, end: Direction, word: &CharSet) -> bool {
    let has_word = |child: &Node| has_word_at(child, end, word);
    match (node.kind(), end) {
        (Kind::Char(code), _) => word.contains(*code),
        (Kind::Class(class), _) => class.set().is_subset(word),
        (Kind::Concat(items), Direction::Behind) => items.first().is_some_and(has_word),
        (Kind::Concat(items), Direction::Ahead) => items.last().is_some_and(has_word),
        (Kind::Alternation(_) | Kind::Repeat(_) | Kind::Capture(_) | Kind::Group(_), _) => {
            !node.can_be_empty() && node.children().all(has_word)
        }
        _ => false,
    }
}

fn edge(assertion: impl Into<Assertion>) -> Node {
    Node::assertion(assertion, Span::default())
}

fn absent(side: Direction, body: Node) -> Node {
    Node::look(side, Polarity::Negative, body, Span::default())
}
