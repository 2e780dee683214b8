//! How to recognise the programs' own bugs. Patterns are read from their source here, so that a
//! frontend which misreads one is not excused.

use dialex_ir::Unit;

use super::super::bugs::repeats_boundary;
use super::super::evaluator::Evaluator;
use super::super::standard;
use crate::case::Span;
use crate::{Answer, Dialect, Dispute, Groups, KnownBug, Op, Request};

#[rustfmt::skip]
pub const ALL: &[KnownBug] = &[
    KnownBug { id: "gawk-drops-empty-match", explains: gawk_drops_empty_match },
    KnownBug { id: "grep-drops-leading-brace", explains: grep_drops_leading_brace },
    KnownBug { id: "grep-drops-inner-anchor", explains: grep_drops_inner_anchor },
    KnownBug { id: "grep-repeats-boundary", explains: grep_repeats_boundary },
    KnownBug { id: "grep-takes-final-backslash", explains: grep_takes_final_backslash },
];

/// gawk's matches are ours, less some empty ones that come one character after an empty one.
fn gawk_drops_empty_match(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    if request.dialect != Dialect::Awk || matches!(request.op, Op::Find | Op::Replace) {
        return false;
    }
    let listing = request.changed(|listing| listing.op = Op::FindAll);
    let (Some(ours), Ok(Answer::Matches(theirs))) = (
        Evaluator::new(request).and_then(|evaluator| evaluator.matches()),
        dispute.tool.answer(&listing),
    ) else {
        return false;
    };
    let spans = |matches: &[Groups]| Vec::from_iter(matches.iter().filter_map(|groups| groups[0]));
    let (our_spans, their_spans) = (spans(&ours), spans(&theirs));
    let is_droppable = |&(start, end): &Span| {
        let before = request
            .unit()
            .last(&request.text[..start])
            .map(|(_, length)| start - length);
        start == end && before.is_some_and(|before| their_spans.contains(&(before, before)))
    };
    their_spans.len() < our_spans.len()
        && their_spans.iter().all(|span| our_spans.contains(span))
        && our_spans
            .iter()
            .all(|span| their_spans.contains(span) || is_droppable(span))
        && dispute.follows_from(ours)
}

fn grep_repeats_boundary(dispute: &mut Dispute) -> bool {
    dispute.request.dialect == Dialect::Grep && repeats_boundary(dispute)
}

fn grep_drops_leading_brace(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let mended = request.changed(|changed| changed.pattern = without_leading_repeats(request));
    request.dialect == Dialect::Egrep && dispute.tool_agrees_on(&mended)
}

/// The extended pattern, in which no repeat follows an anchor or nothing. An anchor that such a
/// repeat made optional is gone too, and a `{` that starts no interval is escaped.
fn without_leading_repeats(request: &Request) -> Vec<u8> {
    let (mut rest, mut pattern) = (&request.pattern[..], Vec::new());
    // Where the anchor starts that a repeat would apply to; at the end if there is none.
    let mut leading = Some(0);
    while !rest.is_empty() {
        if let (Some(anchor), Some((least, length))) = (leading, repeat(rest)) {
            let is_boundary = matches!(pattern[anchor..], [b'\\', b'<' | b'>' | b'b' | b'B']);
            let is_dropped = is_boundary && rest[0] != b'{' && request.unit() == Unit::Char;
            if least == 0 && !is_dropped {
                pattern.truncate(anchor);
            }
            rest = &rest[length..];
            continue;
        }
        let (token, after) = rest.split_at(match rest {
            [b'\\', _, ..] => 2,
            [b'[', ..] => standard::bracket(rest),
            _ => 1,
        });
        pattern.extend((leading.is_some() && token == b"{").then_some(b'\\'));
        leading = match token {
            b"(" | b"|" | b"\n" => Some(pattern.len() + 1),
            b"^" | b"$" | [b'\\', b'<' | b'>' | b'b' | b'B' | b'`' | b'\''] => Some(pattern.len()),
            _ => None,
        };
        pattern.extend(token);
        rest = after;
    }
    pattern
}

/// The least count and the length of the repeat that `source` starts with.
fn repeat(source: &[u8]) -> Option<(u32, usize)> {
    match source.first()? {
        b'*' | b'?' => Some((0, 1)),
        b'+' => Some((1, 1)),
        b'{' => {
            let end = source.iter().position(|&byte| byte == b'}')?;
            let counts = str::from_utf8(&source[1..end]).ok()?;
            let (least, most) = counts.split_once(',').unwrap_or((counts, counts));
            let number = |digits: &str, blank| match digits {
                "" => Some(blank),
                _ => digits.parse().ok().filter(|_| !digits.starts_with('+')),
            };
            let (least, most) = (number(least, 0)?, number(most, u32::MAX)?);
            (end > 1 && least <= most).then_some((least, end + 1))
        }
        _ => None,
    }
}

/// grep refuses the pattern as we do once it is no list of plain strings.
fn grep_takes_final_backslash(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let with_an_operator = [b"a*\n", &request.pattern[..]].concat();
    matches!(request.dialect, Dialect::Grep | Dialect::Egrep)
        && request.pattern.ends_with(br"\")
        && dispute.ours.failure_kind().is_some()
        && dispute.tool_agrees_on(&request.changed(|changed| changed.pattern = with_an_operator))
}

/// grep takes a pattern with two `$` for a fixed line. It agrees once a second pattern, which never
/// matches, keeps it from that shortcut.
fn grep_drops_inner_anchor(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    matches!(request.dialect, Dialect::Grep | Dialect::Egrep)
        && request.pattern.iter().filter(|&&byte| byte == b'$').count() > 1
        && dispute.tool_agrees_on(&request.changed(|changed| changed.pattern.extend(b"\n.\\`")))
}
