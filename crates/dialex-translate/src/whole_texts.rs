//! A search beside a tool that matches only whole texts, such as `find`.
//!
//! Their matches differ wherever the search takes a part of a text. What the user of such a tool
//! needs to know is whether the two match the same texts.

use dialex_ir::{Assertion, CharSet, Count, Greed, Kind, Limits, Node, Pattern};
use dialex_print::Features;

use crate::compare::{Comparison, Prover};
use crate::{Assumptions, Source};

/// Whether `sides` match the same texts, as a clause, if that is another question than their
/// `comparison` answers and it can be settled.
pub fn compare_texts(
    sides: [&Source; 2],
    assumptions: Assumptions,
    comparison: &Comparison,
) -> Option<String> {
    let searches = sides.map(|side| side.dialect.notation().has(Features::PARTIAL_MATCHES));
    if comparison.is_same_match() || searches[0] == searches[1] {
        return None;
    }
    let limits = Limits::default();
    let (search, whole) = (
        sides[usize::from(searches[1])],
        sides[usize::from(searches[0])],
    );
    let padded = padded(search.pattern, &limits)?;
    let finding = match Prover::new(assumptions, &limits).compare(&padded, whole.pattern, &[0]) {
        Comparison::Same | Comparison::SameMatch(_) => {
            "but both match the same texts (proved)".into()
        }
        Comparison::Differs(witness) => {
            let text = String::from_utf8(witness.text);
            let text = text.map_or_else(
                |invalid| format!("\"{}\"", invalid.as_bytes().escape_ascii()),
                |text| format!("{text:?}"),
            );
            format!("and only one of the two matches {text}")
        }
        Comparison::Unproved(_) => return None,
    };
    Some(format!(
        "one searches and the other takes a whole text, {finding}"
    ))
}

/// A pattern that takes the whole of each text in which `search` finds a match.
fn padded(search: &Pattern, limits: &Limits) -> Option<Pattern> {
    let (root, span) = (search.root(), search.root().span());
    let minds_start = |node: &Node| matches!(node.kind(), Kind::MatchStart);
    if root.descendants().any(minds_start) {
        return None;
    }
    let any = Node::class(CharSet::valid(search.semantics().unit), span);
    let any_text = Node::repeat(any, Count::STAR, Greed::Greedy, span);
    let [start, end] =
        [Assertion::TextStart, Assertion::TextEnd].map(|edge| Node::assertion(edge, span));
    let items = vec![start, any_text.clone(), root.clone(), any_text, end];
    Pattern::new(Node::concat(items, span), search.semantics(), limits).ok()
}
