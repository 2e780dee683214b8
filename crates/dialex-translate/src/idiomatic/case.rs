//! How a source treats letter case. The IR keeps only the sets that folding gave.

use std::collections::HashSet;

use dialex_ir::{CharSet, CodePoint, Flags, Kind, Node};
use dialex_print::{Mode, text_char};

use crate::Source;

/// The letter that `node` stands for, if it is one letter in its several cases.
pub(super) fn folded_letter(node: &Node, source: &Source) -> Option<CodePoint> {
    const MOST_CASES: usize = 4;
    let Kind::Class(class) = node.kind() else {
        return None;
    };
    let set = class.set();
    let written = source.written(node);
    // An rx form can hold a list, or whole words whose letters have no spans of their own.
    let is_list = written.starts_with('[')
        || (written.starts_with('(') && !source.flags.contains(Flags::ICASE));
    if set.len() > MOST_CASES || is_list {
        return None;
    }
    let lower = set.iter().find(|&code| text_char(code).is_lowercase())?;
    let is_upper = |code| text_char(lower).to_uppercase().eq([text_char(code)]);
    let own = CharSet::of(written)
        .as_single()
        .filter(|&code| set.contains(code));
    own.or(set.iter().any(is_upper).then_some(lower))
}

/// Whether the source ignores case throughout, and would mean something else if it did not.
pub(super) fn is_ignored_throughout(source: &Source) -> bool {
    let cased = Mode::new(source.dialect, source.flags - Flags::ICASE, &[]);
    let mut seen = HashSet::new();
    let mut matters = false;
    for node in source.pattern.root().descendants() {
        let written = source.written(node);
        match (node.kind(), node.as_set()) {
            (Kind::Backref(backref), _) if backref.fold.is_none() => return false,
            (Kind::Backref(_), _) => matters = true,
            (_, Some(set)) if !has_both_cases(&set, source.flags) => return false,
            (Kind::Class(class), _) if !matters && seen.insert((written, class.set())) => {
                let telling = CharSet::ascii().union(&CharSet::of(written));
                let gained_a_case = || {
                    let plain = cased
                        .parse_class(written)
                        .filter(|_| written.starts_with(['[', '(']));
                    plain.is_some_and(|plain| {
                        let gained = class.set().difference(plain.set()).intersection(&telling);
                        let lost = plain.set().difference(class.set()).intersection(&telling);
                        let mut changed = gained.iter().chain(lost.iter());
                        changed.any(|code| text_char(code).is_alphabetic())
                    })
                };
                matters = folded_letter(node, source).is_some() || gained_a_case();
            }
            _ => {}
        }
    }
    matters
}

/// Whether `set` treats the two cases of each letter alike. Dialects fold different letters beyond
/// ASCII, so there a flag is taken at its word.
fn has_both_cases(set: &CharSet, flags: Flags) -> bool {
    let is_lone_case = |letter: char| {
        let changes = !letter.to_lowercase().eq([letter]) || !letter.to_uppercase().eq([letter]);
        changes && !flags.contains(Flags::ICASE)
    };
    ('a'..='z').all(|letter| set.contains(letter) == set.contains(letter.to_ascii_uppercase()))
        && !set.as_single().map(text_char).is_some_and(is_lone_case)
}
