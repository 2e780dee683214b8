//! The target's own word boundaries and line anchors, in place of the source's.

use std::sync::Arc;

use dialex_ir::{Assertion, Boundary, CharSet, Direction, Kind, Node, Polarity, Side, Span, Unit};
use dialex_print::{Brevity, Features, Mode};

use crate::context::Context;
use crate::lower::{holds, is_about_words, is_guard};

/// Beside the newline, what some dialects end a line at.
pub(super) const LINE_SEPARATORS: &str = "\r\u{85}\u{2028}\u{2029}";

/// The most characters of ASCII on which two dialects' words can differ and be the same idea, as
/// Emacs's are with `$`, `%` and `_`.
const MOST_UNLIKE: usize = 3;

/// The boundary of `mode` that is nearest to `boundary`, and whether it is near enough to be
/// written where lookaround could say it better.
pub(super) fn nearest<'m>(
    boundary: &Boundary,
    mode: &'m Mode,
    universe: &CharSet,
    brevity: Brevity,
) -> Option<(&'m Boundary, bool)> {
    let word = boundary.word.set();
    let offered = mode
        .assertions()
        .iter()
        .filter_map(|named| match named.meaning.kind() {
            Kind::Assertion(Assertion::Boundary(offered)) => Some(&**offered),
            _ => None,
        });
    let mistakes_accents = |offered: &Boundary| {
        universe.contains('é') && offered.word.set().contains('é') != word.contains('é')
    };
    let best = offered.min_by_key(|offered| mistakes_accents(offered))?;
    let unlike = (0..0x80u8).filter(|&code| best.word.set().contains(code) != word.contains(code));
    let is_near = !mistakes_accents(best) && unlike.count() <= MOST_UNLIKE;
    let can_look = mode
        .notation()
        .has(Features::LOOKAHEAD | Features::LOOKBEHIND);
    Some((best, is_near || !can_look || brevity == Brevity::Terse))
}

/// What stands for `source` at its place, where the target's words are those of `target`.
///
/// In Emacs's `\_<&rest` the `&` starts a symbol. It starts no word of the target's, so a plain
/// boundary there would never hold. Beside such a character only the other side is tested.
pub(super) fn fitted(source: &Boundary, target: Boundary, context: &Context, span: Span) -> Node {
    const FEW: usize = 256;
    let side_of = |set: &CharSet, boundary: &Boundary| match boundary.word.set() {
        word if set.is_subset(word) => Some(Side::Word),
        word if set.is_disjoint(word) => Some(Side::Other),
        _ => None,
    };
    let one_sided = |(known, tested): (Direction, Direction)| {
        let neighbours = context.neighbours(known);
        let side = side_of(&neighbours.set, source).filter(|_| neighbours.set.len() <= FEW)?;
        if side_of(&neighbours.set, &target) == Some(side) {
            return None;
        }
        let holds_beside = |other| match known {
            Direction::Behind => source.holds_between(side, other),
            Direction::Ahead => source.holds_between(other, side),
        };
        let word = target.word.set().clone();
        let (polarity, set) = match [Side::Word, Side::Other, Side::Edge].map(holds_beside) {
            [true, false, false] => (Polarity::Positive, word),
            [false, true, true] => (Polarity::Negative, word),
            [true, false, true] => (
                Polarity::Negative,
                CharSet::valid(Unit::Char).difference(&word),
            ),
            _ => return None,
        };
        Some(Node::look(tested, polarity, Node::class(set, span), span))
    };
    let sides = [
        (Direction::Ahead, Direction::Behind),
        (Direction::Behind, Direction::Ahead),
    ];
    let look = sides.into_iter().find_map(one_sided);
    look.unwrap_or_else(|| Node::assertion(Assertion::Boundary(Arc::new(target)), span))
}

/// The `^` or `$` of one of `modes` that differs from `anchor` only in [`LINE_SEPARATORS`]. There
/// is none if one of them is the same as `anchor`.
pub(super) fn line_anchor<'m>(anchor: &Node, modes: &'m [Mode]) -> Option<&'m Node> {
    if !is_guard(anchor) || is_about_words(anchor) {
        return None;
    }
    let agrees_on = |other: &Node, characters: &str| {
        let sides = || characters.chars().map(|c| Some(c.into())).chain([None]);
        let mut pairs = sides().flat_map(|before| sides().map(move |after| (before, after)));
        pairs.all(|(before, after)| {
            let answer = holds(anchor, before, after);
            answer.is_some() && answer == holds(other, before, after)
        })
    };
    let offered = modes.iter().flat_map(Mode::assertions);
    let near: Vec<_> = offered
        .filter(|named| named.text.len() == 1 && agrees_on(&named.meaning, "\na"))
        .map(|named| &named.meaning)
        .collect();
    let has_same = near.iter().any(|other| agrees_on(other, LINE_SEPARATORS));
    near.first().copied().filter(|_| !has_same)
}
