//! The bugs of Emacs in the ledger, each as a rewrite that keeps a case's meaning and avoids
//! the bug. A case is excused only if Emacs gives dialex's answer once it is rewritten.

use std::ops::Range;

use dialex_emacs::{CharTables, parse};
use dialex_ir::{Assertion, Flags, Kind, Limits, Node, Pattern, Unit};

use crate::{Answer, Dialect, Dispute, Groups, KnownBug, Request};

/// How to recognise the ledger's bugs.
pub const KNOWN_BUGS: &[KnownBug] = &[
    KnownBug {
        id: "repeated-assertion",
        explains: |dispute| {
            agrees_after(dispute, &[isolate_assertions])
                || agrees_after(dispute, &[close_empty_intervals, isolate_assertions])
        },
    },
    KnownBug {
        id: "loop-gives-nothing-back",
        explains: |dispute| agrees_after(dispute, &[count_loops]),
    },
    KnownBug {
        id: "loop-misses-edge-of-script",
        explains: |dispute| {
            let Request { pattern, text, .. } = dispute.request;
            let is_word_end = |pair: &[u8]| matches!(pair, br"\>" | br"\b");
            !text.is_ascii()
                && pattern.windows(2).any(is_word_end)
                && agrees_after(dispute, &[count_loops])
        },
    },
    KnownBug {
        id: "posix-loop-gives-nothing-back",
        explains: |dispute| {
            dispute.request.flags.of_pattern().contains(Flags::LONGEST)
                && agrees_after(dispute, &[count_loops])
        },
    },
    KnownBug {
        id: "empty-interval-is-never-tried",
        explains: |dispute| {
            let request = dispute.request;
            request.dialect == Dialect::Emacs
                && has_open_interval(&request.pattern)
                && dispute.tool_agrees_on(&trying_every_start(request))
        },
    },
    KnownBug {
        id: "designator-beyond-ascii",
        explains: |dispute| agrees_after(dispute, &[use_ascii_designators]),
    },
    KnownBug {
        id: "reference-counts-bytes",
        explains: reference_counts_bytes,
    },
    KnownBug {
        id: "unibyte-starts-read-as-latin-1",
        explains: |dispute| {
            let request = dispute.request;
            request.dialect == Dialect::Emacs
                && has_raw_bytes(request)
                && dispute.tool_agrees_on(&trying_every_start(request))
        },
    },
    KnownBug {
        id: "unibyte-symbol-edge-read-as-latin-1",
        explains: |dispute| {
            let request = dispute.request;
            let words = latin_1_twins(&request.text).map(|twin| (twin, "w".to_owned()));
            has_raw_bytes(request)
                && dispute.tool_agrees_on(&request.changed(|changed| changed.syntax.extend(words)))
        },
    },
];

/// A branch that never matches, and for which Emacs cannot tell where a match may start.
pub(super) const TRY_EVERY_START: &[u8] = br"\|\sx";

fn trying_every_start(request: &Request) -> Request {
    request.changed(|changed| changed.pattern.extend(TRY_EVERY_START))
}

pub(super) fn has_open_interval(regexp: &[u8]) -> bool {
    regexp.windows(3).any(|text| text == br",\}")
}

/// The Latin-1 character of each raw byte in `text`. A unibyte search should never ask about them.
pub(super) fn latin_1_twins(text: &[u8]) -> impl Iterator<Item = char> {
    text.iter()
        .filter(|byte| !byte.is_ascii())
        .map(|&byte| char::from(byte))
}

pub fn has_raw_bytes(request: &Request) -> bool {
    request.unit() == Unit::Byte && !request.text.is_ascii()
}

/// The rewrites that go node by node. The first is seldom wanted.
#[cfg(test)]
pub(super) const REWRITES: [Rewrite; 4] = [
    close_empty_intervals,
    isolate_assertions,
    count_loops,
    use_ascii_designators,
];

/// The edits that a node of `regexp` needs: ranges of the regexp, and the text for each.
pub(super) type Rewrite = fn(&Node, &[u8]) -> Vec<(Range<usize>, &'static str)>;

fn agrees_after(dispute: &mut Dispute<'_>, rewrites: &[Rewrite]) -> bool {
    let flags = dispute.request.flags.of_pattern();
    let rewritten = dispute
        .request
        .changed(|changed| changed.pattern = apply(rewrites, &changed.pattern, flags));
    dispute.request.dialect == Dialect::Emacs && dispute.tool_agrees_on(&rewritten)
}

fn parsed(regexp: &[u8], flags: Flags) -> Option<Pattern> {
    let (limits, tables) = (Limits::default(), CharTables::standard());
    parse(regexp, flags, &limits, tables).ok()
}

/// The rewrite moves offsets and changes letter case. Apart from those, our answer must stay.
fn reference_counts_bytes(dispute: &mut Dispute<'_>) -> bool {
    let request = dispute.request;
    let even = with_even_cases(&request.text);
    let moved = |offset: usize| {
        let chars = Unit::Char
            .chars(&request.text[..offset.min(request.text.len())])
            .count();
        let mut before = Vec::new();
        (Unit::Char.chars(&even).take(chars)).for_each(|code| Unit::Char.encode(code, &mut before));
        before.len() + offset.saturating_sub(request.text.len())
    };
    let rewritten = request.changed(|changed| {
        (changed.text, changed.start) = (even.clone(), changed.start.map(moved))
    });
    let stays = |answer: Answer| {
        caseless(dispute.ours, &moved).agrees_with(&caseless(&answer, &|offset| offset), &even)
    };
    request.dialect == Dialect::Emacs
        && folds_a_reference(&request.pattern, request.flags.of_pattern())
        && dispute.subject.answer(&rewritten).is_ok_and(stays)
        && dispute.both_agree_on(&rewritten)
}

/// `answer` with its offsets `moved`, and its texts in lower case.
fn caseless(answer: &Answer, moved: &dyn Fn(usize) -> usize) -> Answer {
    let span = |span: &Option<(usize, usize)>| span.map(|span| (moved(span.0), moved(span.1)));
    let groups = |groups: &Groups| groups.iter().map(span).collect();
    let lower = |text: &Vec<u8>| String::from_utf8_lossy(text).to_lowercase().into_bytes();
    match answer {
        Answer::Groups(found) => Answer::Groups(found.as_ref().map(groups)),
        Answer::Matches(all) => Answer::Matches(all.iter().map(groups).collect()),
        Answer::Text(text) => Answer::Text(lower(text)),
        Answer::Parts(parts) => Answer::Parts(parts.iter().map(lower).collect()),
        other => other.clone(),
    }
}

pub(super) fn folds_a_reference(regexp: &[u8], flags: Flags) -> bool {
    let is_folded =
        |node: &Node| matches!(node.kind(), Kind::Backref(reference) if reference.fold.is_some());
    let has_one = |pattern: Pattern| pattern.root().descendants().any(is_folded);
    flags.unit() == Unit::Char && parsed(regexp, flags).is_some_and(has_one)
}

/// `text` without the capitals whose small letter is in it too, with another length.
pub(super) fn with_even_cases(text: &[u8]) -> Vec<u8> {
    let mut even = Vec::new();
    for code in Unit::Char.chars(text) {
        let small = char::from_u32(code).and_then(|capital| {
            let small = capital.to_lowercase().next()?;
            let is_met = Unit::Char
                .chars(text)
                .any(|other| other == u32::from(small));
            (is_met && small.len_utf8() != capital.len_utf8()).then_some(small.into())
        });
        Unit::Char.encode(small.unwrap_or(code), &mut even);
    }
    even
}

pub(super) fn apply(rewrites: &[Rewrite], regexp: &[u8], flags: Flags) -> Vec<u8> {
    let next = |regexp: Vec<u8>, &rewrite| apply_one(rewrite, &regexp, flags);
    rewrites.iter().fold(regexp.to_vec(), next)
}

fn apply_one(rewrite: Rewrite, regexp: &[u8], flags: Flags) -> Vec<u8> {
    let mut rewritten = regexp.to_vec();
    let parsed = parsed(regexp, flags);
    let nodes = parsed
        .iter()
        .flat_map(|pattern| pattern.root().descendants());
    let mut edits: Vec<_> = nodes.flat_map(|node| rewrite(node, regexp)).collect();
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    for (range, text) in edits.into_iter().rev() {
        rewritten.splice(range, text.bytes());
    }
    rewritten
}

/// Puts `\b`, `\B` and `\'` in a shy group when an operator follows, and quotes an operator that
/// follows `` \` ``.
fn isolate_assertions(node: &Node, regexp: &[u8]) -> Vec<(Range<usize>, &'static str)> {
    let Range { start, end } = node.span().range();
    let is_interval = regexp[end..].starts_with(br"\{");
    if !is_interval && !matches!(regexp.get(end), Some(b'*' | b'+' | b'?')) {
        return Vec::new();
    }
    match (node.kind(), &regexp[start..end]) {
        (Kind::Assertion(_), br"\b" | br"\B" | br"\'") => {
            vec![(start..start, r"\(?:"), (end..end, r"\)")]
        }
        (Kind::Assertion(Assertion::TextStart), _) if is_interval => vec![(end..end + 1, "")],
        (Kind::Assertion(Assertion::TextStart), _) => vec![(end..end, r"\")],
        _ => Vec::new(),
    }
}

/// Writes `\b\{N,\}` as `\b\{N\}`. Once the first is isolated, Emacs never leaves a loop around it.
fn close_empty_intervals(node: &Node, regexp: &[u8]) -> Vec<(Range<usize>, &'static str)> {
    let end = node.span().end;
    let is_met = matches!(node.kind(), Kind::Repeat(repeat)
        if repeat.count.min > 0 && matches!(repeat.body.kind(), Kind::Assertion(_)));
    let is_open = is_met && regexp[..end].ends_with(br",\}");
    Vec::from_iter(is_open.then(|| (end - 3..end - 2, "")))
}

/// Gives `\s` and `\c` a name that is as unknown as one beyond ASCII.
fn use_ascii_designators(node: &Node, regexp: &[u8]) -> Vec<(Range<usize>, &'static str)> {
    let Range { start, end } = node.span().range();
    match (node.kind(), &regexp[start..end]) {
        (Kind::Class(_), [b'\\', b's' | b'S' | b'c' | b'C', 0x80..=0xFF, ..]) => {
            vec![(start + 2..end, "~")]
        }
        _ => Vec::new(),
    }
}

/// Writes a greedy `*` or `+` as an interval, which Emacs does not optimise. The operators are read
/// afresh, so that a frontend which misreads them is not excused.
fn count_loops(node: &Node, regexp: &[u8]) -> Vec<(Range<usize>, &'static str)> {
    let Kind::Repeat(repeat) = node.kind() else {
        return Vec::new();
    };
    let after_body = &regexp[repeat.body.span().end..node.span().end];
    let run = after_body
        .iter()
        .rev()
        .take_while(|byte| b"*+?".contains(byte));
    let run = node.span().end - run.count()..node.span().end;
    let interval = match &regexp[run.clone()] {
        _ if repeat.body.can_be_empty() => return Vec::new(),
        [] | [b'?'] => return Vec::new(),
        [_, rest @ ..] if rest.contains(&b'?') => return Vec::new(),
        operators if operators.iter().all(|&byte| byte == b'+') => r"\{1,\}",
        _ => r"\{0,\}",
    };
    vec![(run, interval)]
}
