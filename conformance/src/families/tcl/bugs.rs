//! How to recognise the bugs of Tcl 8.6 that the ledger lists.

use std::collections::BTreeSet;

use dialex_ir::CharSet;
use dialex_tcl::classes;
use regex::bytes::Regex;

use super::stale_captures;
use crate::{Answer, Dispute, KnownBug, Op, Request};

pub const ALL: &[KnownBug] = &[
    KnownBug {
        id: "surrogate-halves",
        explains: surrogate_halves,
    },
    KnownBug {
        id: "regsub-literal-shortcut",
        explains: literal_shortcut,
    },
    KnownBug {
        id: "capture-outlives-its-branch",
        explains: stale_captures::explains,
    },
    KnownBug {
        id: "reference-to-discarded-group",
        explains: reference_to_discarded_group,
    },
];

/// Once each character above U+FFFF gives way to one like it from below, our answer is the same
/// but for that change, and Tcl's agrees with it.
fn surrogate_halves(dispute: &mut Dispute) -> bool {
    let text = &dispute.request.text;
    let move_offset = |offset: usize| {
        let within = offset.min(text.len());
        narrow(&text[..within]).len() + offset - within
    };
    let narrowed = dispute.request.changed(|changed| {
        changed.start = changed.start.map(move_offset);
        changed.pattern = narrow(&unescaped(&with_early_ends(changed), &changed.text));
        (changed.text, changed.with) = (narrow(&changed.text), narrow(&changed.with));
    });
    if narrowed.text == *text && narrow(&dispute.request.pattern) == dispute.request.pattern {
        return false;
    }
    let mut expected = dispute.ours.clone();
    match &mut expected {
        Answer::Text(text) => *text = narrow(text),
        Answer::Parts(parts) => parts.iter_mut().for_each(|part| *part = narrow(part)),
        other => super::spans_of(other)
            .for_each(|span| *span = (move_offset(span.0), move_offset(span.1))),
    }
    let ours = dispute.subject.answer(&narrowed);
    ours.is_ok_and(|ours| ours.agrees_with(&expected, &narrowed.text))
        && dispute.both_agree_on(&narrowed)
}

/// The pattern, with the stand-ins kept out of each range that ends at `\uffff`, as the originals
/// are. Whatever else of the text such a range loses is listed after it.
fn with_early_ends(request: &Request) -> Vec<u8> {
    const END: &[u8] = br"-\uffff";
    let text = request
        .text
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars());
    let (wide, others): (Vec<_>, Vec<_>) = text.partition(|&character| character > '\u{FFFF}');
    let (Some(lowest), Ok(parsed)) = (
        wide.iter().map(|&character| stand_in(character)).min(),
        request.parse(),
    ) else {
        return request.pattern.clone();
    };
    let lost = others.into_iter().filter(|&character| character >= lowest);
    let early_end = format!(
        r"-\u{:04x}{}",
        u32::from(lowest) - 1,
        lost.collect::<String>()
    );
    let tells_apart = |set: CharSet| {
        wide.iter()
            .any(|&character| set.contains(character) != set.contains(stand_in(character)))
    };
    let lists = parsed
        .root()
        .descendants()
        .filter(|node| node.as_set().is_some_and(tells_apart));
    let lists: Vec<_> = lists.map(|list| list.span().range()).collect();
    let mut pattern = request.pattern.clone();
    for (at, window) in request.pattern.windows(END.len()).enumerate().rev() {
        if window == END && lists.iter().any(|list| list.contains(&at)) {
            pattern.splice(at..at + END.len(), early_end.bytes());
        }
    }
    pattern
}

/// `pattern`, with each `\U` escape of a character above U+FFFF in `text` written as that character.
fn unescaped(pattern: &[u8], text: &[u8]) -> Vec<u8> {
    let text = String::from_utf8_lossy(text);
    let wide = text.chars().filter(|&character| character > '\u{FFFF}');
    wide.fold(pattern.to_vec(), |pattern, character| {
        let escape = Regex::new(&format!(r"\\U0*(?i:{:x})", u32::from(character)));
        let escape = escape.expect("the pattern is valid");
        escape
            .replace_all(&pattern, character.to_string().as_bytes())
            .into()
    })
}

/// A character below U+10000 that is in the same classes. For a symbol that is U+FFFD, which an
/// escape of the original matches too.
fn stand_in(character: char) -> char {
    if character <= '\u{FFFF}' {
        return character;
    }
    let classes: Vec<_> = classes::names().filter_map(classes::named).collect();
    let is_alike = |other: &char| {
        classes
            .iter()
            .all(|class| class.contains(character) == class.contains(*other))
    };
    ('\u{F900}'..='\u{FFFD}')
        .rfind(is_alike)
        .unwrap_or(character)
}

fn narrow(bytes: &[u8]) -> Vec<u8> {
    let mut narrowed = Vec::new();
    for chunk in bytes.utf8_chunks() {
        narrowed.extend(
            chunk
                .valid()
                .chars()
                .map(stand_in)
                .collect::<String>()
                .bytes(),
        );
        narrowed.extend(chunk.invalid());
    }
    narrowed
}

/// `regsub -all` agrees once a director keeps it from treating the pattern as a plain string.
fn literal_shortcut(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let is_operator = |&byte: &u8| dialex_tcl::OPERATORS.contains(char::from(byte));
    request.op == Op::ReplaceAll
        && !request.pattern.iter().any(is_operator)
        && dispute.tool_agrees_on(
            &request.changed(|changed| changed.pattern = [b"***:", &*changed.pattern].concat()),
        )
}

/// In a lookahead, the frontend makes an empty set of a reference to a group that `{0}` discarded.
/// Tcl agrees once each is written as something that never matches.
fn reference_to_discarded_group(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let Ok(pattern) = request.parse() else {
        return false;
    };
    let empty_sets = pattern
        .root()
        .descendants()
        .filter(|node| node.as_set().is_some_and(|set| set.is_empty()));
    let spans: BTreeSet<_> = empty_sets
        .map(|node| (node.span().start, node.span().end))
        .collect();
    dispute.tool_agrees_on(&request.changed(|changed| {
        for (start, end) in spans.into_iter().rev() {
            if matches!(request.pattern[start..end], [b'\\', b'1'..=b'9']) {
                changed.pattern.splice(start..end, *b"(?:(?!))");
            }
        }
    }))
}
