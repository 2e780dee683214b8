//! How to recognise the bugs of Racket 8.7 that the ledger lists.
//!
//! Most have a respelling of the pattern that means the same and steers clear of the bug.

use dialex_ir::{CharSet, Direction, Kind, Look, Node, Polarity, Unit};

use super::edits::{Edit, NEVER, agree_once_accepted, edited, enclosed, insert, refuses, replace};
use super::{clusters, evaluator, listing, references};
use crate::{Dispute, KnownBug, Op, Trouble};

const fn bug(id: &'static str, explains: fn(&mut Dispute<'_>) -> bool) -> KnownBug {
    KnownBug { id, explains }
}

pub const ALL: &[KnownBug] = &[
    bug("word-class-digits", |dispute| {
        respelled(dispute, word_class)
    }),
    bug("property-members", |dispute| respelled(dispute, property)),
    bug("empty-class", |dispute| respelled(dispute, empty_class)),
    bug("reversed-interval", |dispute| {
        respelled(dispute, reversed_interval)
    }),
    bug("empty-second-branch", second_branch),
    bug("negative-lookbehind-length", |dispute| {
        respelled(dispute, negative_lookbehind)
    }),
    bug("simple-repeat", |dispute| respelled(dispute, simple_repeat)),
    bug("range-loses-its-middle", range_hole),
    bug("class-takes-invalid-utf8", invalid_sequence),
    bug("listing-loses-its-place", listing::explains),
    bug("required-text-behind", required_text),
    bug("match-inside-character", inside_character),
    bug("lookbehind-hides-what-follows", lookbehind_limit),
    bug("reference-emptiness", references::explains),
    bug("no-grapheme-escape", clusters::explains),
];

/// The edits for one node, given its source.
type Respelling = fn(&Node, &[u8]) -> Vec<Edit>;

fn respelled(dispute: &mut Dispute, respell: Respelling) -> bool {
    dispute.tool_agrees_on(&edited(dispute.request, respell))
}

fn word_class(node: &Node, source: &[u8]) -> Vec<Edit> {
    let start = node.span().start;
    let mut windows = source.windows(8).enumerate();
    let class = windows.rfind(|(at, window)| *at > 0 && *window == b"[:word:]");
    let class = class.filter(|_| matches!(node.kind(), Kind::Class(_)));
    Vec::from_iter(class.map(|(at, _)| insert(start + at + 8, r"\d")))
}

fn property(node: &Node, source: &[u8]) -> Vec<Edit> {
    let text = match source {
        br"\p{C}" | br"\P{^C}" => r"(?:\p{Cc}|\p{Cf}|\p{Cn}|\p{Co})",
        br"\P{C}" | br"\p{^C}" => r"(?:\p{L}|\p{M}|\p{N}|\p{P}|\p{S}|\p{Z})",
        br"\p{.}" | br"\P{^.}" => r"(?:\p{L}|\P{L})",
        br"\P{.}" | br"\p{^.}" => NEVER,
        _ => return Vec::new(),
    };
    replace(node, text)
}

fn empty_class(node: &Node, source: &[u8]) -> Vec<Edit> {
    match node.as_set() {
        Some(set) if set.is_empty() && source.starts_with(b"[^") && source.ends_with(b"]") => {
            replace(node, NEVER)
        }
        _ => Vec::new(),
    }
}

/// Where the quantifier of a repeat other than `?` starts, and how it reads without its laziness.
fn quantifier<'s>(node: &Node, source: &'s [u8]) -> Option<(usize, &'s [u8])> {
    let Kind::Repeat(repeat) = node.kind() else {
        return None;
    };
    let source = match repeat.greed {
        dialex_ir::Greed::Lazy => source.strip_suffix(b"?")?,
        _ => source,
    };
    let start = match source.last()? {
        b'*' | b'+' => source.len() - 1,
        b'}' => source.iter().rposition(|&byte| byte == b'{')?,
        _ => return None,
    };
    Some((node.span().start + start, &source[start..]))
}

fn reversed_interval(node: &Node, source: &[u8]) -> Vec<Edit> {
    let is_reversed = |interval: &[u8]| {
        let counts = std::str::from_utf8(interval).ok()?.trim_matches(['{', '}']);
        let (min, max) = counts.split_once(',')?;
        (max.parse::<u32>().ok()? < min.parse().ok()?).then_some(())
    };
    let reversed = quantifier(node, source).and_then(|found| is_reversed(found.1));
    Vec::from_iter(reversed.map(|()| insert(node.span().start, "(?!)")))
}

fn second_branch(dispute: &mut Dispute) -> bool {
    let mut filled = Vec::new();
    for &byte in &dispute.request.pattern {
        if byte == b')' && filled.ends_with(b"|") {
            filled.extend(b"(?:)");
        }
        filled.push(byte);
    }
    let filled = dispute.request.changed(|changed| changed.pattern = filled);
    refuses(dispute.theirs, "unmatched `)`") && agree_once_accepted(dispute, &filled, dispute.ours)
}

fn negative_lookbehind(node: &Node, _: &[u8]) -> Vec<Edit> {
    let span = node.span();
    match lookbehind(node) {
        Some(look) if look.polarity == Polarity::Negative => {
            vec![
                (span.start..span.start + 4, "(?!(?<=".into()),
                insert(span.end, ")"),
            ]
        }
        _ => Vec::new(),
    }
}

fn lookbehind(node: &Node) -> Option<&Look> {
    match node.kind() {
        Kind::Look(look) if look.direction == Direction::Behind => Some(look),
        _ => None,
    }
}

/// Racket has a shortcut for operands that it takes to be of fixed length and free of groups. A
/// second branch keeps it from that.
fn simple_repeat(node: &Node, source: &[u8]) -> Vec<Edit> {
    let is_plain = |body: &Node| matches!(body.kind(), Kind::Char(_) | Kind::Class(_));
    match quantifier(node, source) {
        Some((at, _)) if !node.children().all(is_plain) => {
            vec![insert(node.span().start, "(?:"), insert(at, "|(?!)a)")]
        }
        _ => Vec::new(),
    }
}

/// A class is right once the characters of the text that Racket drops from it are added back.
fn range_hole(dispute: &mut Dispute) -> bool {
    let text = String::from_utf8_lossy(&dispute.request.text);
    let rewritten = edited(dispute.request, |node, _| {
        let set = node.as_set().unwrap_or_default();
        let lost = text.chars().filter(|&letter| is_dropped(letter, &set));
        // The lookahead keeps Racket from merging a branch into the class again.
        let branches: String = lost.map(|letter| format!("|(?-i:{letter})(?=)")).collect();
        if branches.is_empty() {
            return Vec::new();
        }
        vec![
            insert(node.span().start, "(?:"),
            insert(node.span().end, &(branches + ")")),
        ]
    });
    dispute.tool_agrees_on(&rewritten)
}

/// Racket turns a range of characters of one length into ranges of bytes. Where the first bytes that
/// differ are three apart, it drops the two between them.
fn is_dropped(character: char, set: &CharSet) -> bool {
    const LENGTHS: [(u32, u32); 3] = [(0x80, 0x7FF), (0x800, 0xFFFF), (0x1_0000, 0x10_FFFF)];
    let holds = |&(low, high): &(u32, u32)| (low..=high).contains(&character.into());
    let bytes = |code| char::from_u32(code).map(|letter| letter.to_string().into_bytes());
    let dropped = || {
        // Racket's ranges run through the surrogates.
        let set = set.union(&CharSet::range(0xD800u32, 0xDFFFu32));
        let range = set.ranges().iter().copied().find(holds)?;
        let length = LENGTHS.into_iter().find(holds)?;
        let (low, high) = (bytes(range.0.max(length.0))?, bytes(range.1.min(length.1))?);
        let at = (0..low.len() - 1).find(|&at| low[at] != high[at])?;
        let own = bytes(character.into())?[at];
        Some(high[at] - low[at] == 3 && low[at] < own && own < high[at])
    };
    dropped() == Some(true)
}

/// A class is right once `.`, which takes valid UTF-8 alone, must match there too.
fn invalid_sequence(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    if request.unit() == Unit::Byte || std::str::from_utf8(&request.text).is_ok() {
        return false;
    }
    let guarded = edited(request, |node, _| match node.kind() {
        Kind::Class(class) if !class.set().is_subset(&CharSet::ascii()) => {
            let span = node.span();
            vec![insert(span.start, "(?:(?=(?s:.))"), insert(span.end, ")")]
        }
        _ => Vec::new(),
    });
    // Where the right matches are empty, Racket can be asked for only the first.
    dispute.tool_agrees_on(&guarded)
        || (matches!(dispute.tool.answer(&guarded), Err(Trouble::Skipped(_)))
            && dispute.both_agree_on(&guarded.changed(|first| first.op = Op::Find)))
}

/// The two agree once a match must start beside a whole character or an edge of the text.
fn inside_character(dispute: &mut Dispute) -> bool {
    const AT_EDGE: &str = "(?s:(?=.)|(?<=.)|^|$)";
    let request = dispute.request;
    request.unit() == Unit::Char
        && !request.text.is_ascii()
        && !request.pattern.starts_with(AT_EDGE.as_bytes())
        && dispute.tool_agrees_on(
            &request.changed(|changed| changed.pattern = enclosed(AT_EDGE, &changed.pattern, "")),
        )
}

/// A second branch keeps Racket from requiring, ahead of its place, the text of a lookbehind.
fn required_text(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let other_branch = format!("|{NEVER}");
    request.op == Op::ReplaceAll
        && request.pattern.windows(4).any(|window| window == b"(?<=")
        && !request.pattern.ends_with(other_branch.as_bytes())
        && dispute.tool_agrees_on(
            &request
                .changed(|changed| changed.pattern = enclosed("", &changed.pattern, &other_branch)),
        )
}

/// No spelling lets Racket read past the end of a lookbehind. So the plain evaluator must give our
/// answer, and Racket must agree with us once the lookaheads and atomic groups that could do so
/// are disarmed.
fn lookbehind_limit(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let disarmed = edited(request, |node, _| {
        lookbehind(node).map_or(Vec::new(), |look| disarm(&look.body, 0))
    });
    disarmed != *request
        && evaluator::answer(request)
            .is_some_and(|answer| answer.agrees_with(dispute.ours, &request.text))
        && dispute.both_agree_on(&disarmed)
}

/// The edits for a part of a lookbehind, which goes on for at least `room` characters after it.
fn disarm(node: &Node, mut room: usize) -> Vec<Edit> {
    let opening = node.span().start..node.span().start + 3;
    let mut edits = Vec::new();
    match node.kind() {
        Kind::Look(look) if look.direction == Direction::Ahead => {
            let longest = look.body.length().max;
            match longest.and_then(|longest| room.checked_sub(longest)) {
                Some(left) => room = left,
                None => {
                    edits.push((opening, "(?=|".to_owned()));
                    room = 0;
                }
            }
        }
        Kind::Atomic(_) => edits.push((opening, "(?:".to_owned())),
        Kind::Concat(items) => {
            for item in items.iter().rev() {
                edits.extend(disarm(item, room));
                room = room.saturating_add(item.length().min);
            }
            return edits;
        }
        _ => {}
    }
    edits.extend(node.children().flat_map(|child| disarm(child, room)));
    edits
}
