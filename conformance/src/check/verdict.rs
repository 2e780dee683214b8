//! Holding the verdict of a translation to the real tools.

use dialex::translate::Assume;
use dialex_ir::Unit;

use crate::{Answer, Dialect, Generator, Request, families};

/// The dialects whose tools take C strings, so that no verdict is about a text with a NUL. grep
/// can search one, but its patterns are arguments and so cannot name it.
const C_STRINGS: [Dialect; 12] = {
    use Dialect::*;
    [
        Bre, Ere, Ere2024, GnuBre, GnuEre, Grep, Egrep, Find, Spencer, Spencer4_1, TclClassic,
        Postgres,
    ]
};

/// The dialects whose tools see one line at a time, so that no verdict is about a newline.
const LINE_BY_LINE: [Dialect; 2] = [Dialect::Grep, Dialect::Egrep];

/// Up to `per_side` texts that suit each of two patterns, shortest first, less the characters
/// that the verdict or a tool rules out.
pub fn verdict_texts(
    sides: &[Request; 2],
    assume: Assume,
    per_side: usize,
    seed: u64,
) -> Vec<Vec<u8>> {
    let patterns = sides.each_ref().map(|side| side.parse().ok());
    let are_bytes =
        (patterns.iter().flatten()).all(|pattern| pattern.semantics().unit == Unit::Byte);
    let dialects = sides.each_ref().map(|side| side.dialect);
    let tools_allow = dialects.map(|dialect| families::of(dialect).grammar(dialect).allows);
    let is_allowed = |c: char| {
        (c.is_ascii() || !assume.contains(Assume::ASCII))
            && (c != '\n' || !assume.contains(Assume::ONE_LINE))
            && (c != '\0' || !dialects.iter().any(|dialect| C_STRINGS.contains(dialect)))
            && (c != '\n' || !dialects.iter().any(|dialect| LINE_BY_LINE.contains(dialect)))
            // tclsh 8.6 splits such a character in two, which the ledger records once and for all.
            && (c <= '\u{FFFF}' || !dialects.contains(&Dialect::Tcl))
            && tools_allow.iter().all(|allows| allows(c))
    };
    let sift = |mut text: Vec<u8>| {
        if are_bytes {
            text.retain(|&byte| is_allowed(byte.into()));
            return text;
        }
        let valid = text.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
        String::from_iter(valid.filter(|&c| is_allowed(c))).into_bytes()
    };
    let mut texts = Vec::new();
    for ((side, pattern), seed) in sides.iter().zip(&patterns).zip([seed, !seed]) {
        let mut generator = Generator::new(side.dialect, seed);
        texts.extend((0..per_side).map(|_| sift(generator.text(side, pattern.as_ref()))));
    }
    texts.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    texts.dedup();
    texts
}

/// Whether two answers on `text` can be the same, where each group `i` of the first is group
/// `group_map[i]` of the second.
pub fn correspond([left, right]: [&Answer; 2], group_map: &[usize], text: &[u8]) -> bool {
    let identity: Vec<_> = (0..group_map.len()).collect();
    left.failure_kind().is_none()
        && renumbered(left, &identity).agrees_with(&renumbered(right, group_map), text)
}

/// `answer`, with just the groups that `numbers` lists.
fn renumbered(answer: &Answer, numbers: &[usize]) -> Answer {
    fn pick<T: Clone>(groups: &[Option<T>], numbers: &[usize]) -> Vec<Option<T>> {
        (numbers
            .iter()
            .map(|&number| groups.get(number).cloned().flatten()))
        .collect()
    }
    match answer {
        Answer::Groups(Some(groups)) => Answer::Groups(Some(pick(groups, numbers))),
        Answer::Texts(texts) => Answer::Texts(pick(texts, numbers)),
        other => other.clone(),
    }
}
