//! Between patterns that read bytes and patterns that read characters.

use dialex_ir::{CharSet, Kind, Node, Span, Unit};

use crate::Assumptions;

/// The most characters beyond ASCII that a set spells out as sequences of bytes.
const MOST_SPELLED: usize = 64;

/// `node`, for a target that reads the other unit.
///
/// A set with much beyond ASCII is given all of it. That is right where the set is repeated
/// between ASCII delimiters, as in `"[^"]*"`, and the closest there is elsewhere.
pub(crate) fn recode(node: &Node, to: Unit, assumptions: Assumptions) -> Node {
    let span = node.span();
    match (node.kind(), to) {
        (Kind::Concat(items), Unit::Char) => decode(items, span, assumptions),
        (Kind::Class(class), _)
            if assumptions.ascii && !class.set().is_disjoint(&CharSet::ascii()) =>
        {
            Node::class(class.set().intersection(&CharSet::ascii()), span)
        }
        (Kind::Char(0x80..) | Kind::Class(_), _) => {
            let set = node.as_set().unwrap_or_default();
            recode_set(&set, to, span).unwrap_or_else(|| node.clone())
        }
        _ => node.map_children(|child| recode(child, to, assumptions)),
    }
}

fn recode_set(set: &CharSet, to: Unit, span: Span) -> Option<Node> {
    let wide = set.difference(&CharSet::ascii());
    if wide.is_empty() {
        return None;
    }
    let ascii = set.intersection(&CharSet::ascii());
    if wide.len() > MOST_SPELLED {
        let all_wide = CharSet::valid(to).difference(&CharSet::ascii());
        return Some(Node::class(ascii.union(&all_wide), span));
    }
    let spelled = wide.iter().filter(|_| to == Unit::Byte).map(|code| {
        let mut bytes = Vec::new();
        Unit::Char.encode(code, &mut bytes);
        Node::concat(
            bytes
                .into_iter()
                .map(|byte| Node::char(byte, span))
                .collect(),
            span,
        )
    });
    let ascii = (!ascii.is_empty()).then(|| Node::class(ascii, span));
    Some(Node::alternation(
        ascii.into_iter().chain(spelled).collect(),
        span,
    ))
}

/// `items`, with each run of literal bytes that is a character as that character.
fn decode(mut items: &[Node], span: Span, assumptions: Assumptions) -> Node {
    let byte = |node: &Node| match node.kind() {
        Kind::Char(code) => u8::try_from(*code).ok(),
        _ => None,
    };
    let mut decoded = Vec::with_capacity(items.len());
    while let Some(first) = items.first() {
        let bytes: Vec<_> = items.iter().take(4).map_while(byte).collect();
        let (node, length) = match Unit::Char.first(&bytes) {
            Some((code, length @ 2..)) => {
                let span = first.span().to(items[length - 1].span());
                (Node::char(code, span), length)
            }
            _ => (recode(first, Unit::Char, assumptions), 1),
        };
        decoded.push(node);
        items = &items[length..];
    }
    Node::concat(decoded, span)
}

/// `set` with its few characters above U+FFFF as branches, for a tool that sees those in halves.
pub(super) fn halved_apart(set: &CharSet, span: Span) -> Option<Node> {
    let narrow = set.intersection(&CharSet::range(0u8, '\u{FFFF}'));
    let halved = set.difference(&narrow);
    if halved.is_empty() || halved.len() > MOST_SPELLED {
        return None;
    }
    let narrow = (!narrow.is_empty()).then(|| Node::class(narrow, span));
    let halved = halved.iter().map(|code| Node::char(code, span));
    Some(Node::alternation(
        narrow.into_iter().chain(halved).collect(),
        span,
    ))
}
