//! Saying in one line which characters an idiom gives up.

use dialex_ir::{CharSet, CodePoint, Unit};
use dialex_print::{is_legible, text_char};

/// How `taken` differs from `wanted`, as a clause about `subject`: every ASCII character, then the
/// number of others with two examples. There is none if they are the same.
pub(super) fn difference(subject: &str, wanted: &CharSet, taken: &CharSet) -> Option<String> {
    let (added, dropped) = (taken.difference(wanted), wanted.difference(taken));
    let mut clauses = Vec::new();
    for (verb, set) in [("adds", &added), ("drops", &dropped)] {
        let ascii = set.intersection(&CharSet::ascii());
        if !ascii.is_empty() {
            clauses.push(format!(
                "{verb} \"{}\"",
                String::from_iter(ascii.iter().map(shown))
            ));
        }
    }
    let [added, dropped] = [added, dropped].map(|set| set.difference(&CharSet::ascii()));
    let count = added.len() + dropped.len();
    let verb = match (added.is_empty(), dropped.is_empty()) {
        (false, true) => "adds",
        (true, false) => "drops",
        _ => "differs on",
    };
    let examples = examples(&added.union(&dropped));
    match count {
        0 => {}
        1..=2 => clauses.push(format!("{verb} {examples}")),
        _ => clauses.push(format!(
            "{verb} {count} characters beyond ASCII, such as {examples}"
        )),
    }
    let last = clauses.pop()?;
    Some(match clauses.as_slice() {
        [] => format!("{subject} {last}"),
        _ => format!("{subject} {}, and {last}", clauses.join(", ")),
    })
}

fn shown(code: CodePoint) -> String {
    match text_char(code) {
        '\'' => "'".to_owned(),
        c @ (' '..='~' | '\t' | '\n' | '\r') => c.escape_default().to_string(),
        _ => format!("\\x{code:02X}"),
    }
}

/// Two members of `set`, visible ones if it has any near its start.
fn examples(set: &CharSet) -> String {
    const MOST_TRIED: usize = 1000;
    let is_visible = |code: CodePoint| is_legible(code, Unit::Char);
    let mut early: Vec<_> = set.iter().take(MOST_TRIED).collect();
    early.sort_by_key(|&code| !is_visible(code));
    let named = early.iter().take(2).map(|&code| match is_visible(code) {
        true => format!("{} (U+{code:04X})", text_char(code)),
        false => format!("U+{code:04X}"),
    });
    named.collect::<Vec<_>>().join(" and ")
}
