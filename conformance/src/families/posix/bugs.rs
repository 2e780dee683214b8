//! How to recognise the bugs of glibc and sed that are in the ledger.

use dialex_ir::{Assertion, Kind, Node};

use super::evaluator::Evaluator;
use super::lists;
use crate::{Answer, Dialect, Dispute, Flags, Groups, KnownBug, Op, Reply, Request, Trouble};

#[rustfmt::skip]
pub const ALL: &[KnownBug] = &[
    KnownBug { id: "list-beyond-ascii", explains: list_beyond_ascii },
    KnownBug { id: "repeated-dollar", explains: repeated_dollar },
    KnownBug { id: "list-in-upper-case", explains: list_in_upper_case },
    KnownBug { id: "escaped-letter", explains: escaped_letter },
    KnownBug { id: "anchor-at-newline", explains: anchor_at_newline },
    KnownBug { id: "anchor-in-repeat", explains: anchor_in_repeat },
    KnownBug { id: "back-reference", explains: back_reference },
    KnownBug { id: "shorter-upper-case", explains: shorter_upper_case },
    KnownBug { id: "sed-splits-character", explains: sed_splits_character },
    KnownBug { id: "boundary-after-repeat", explains: boundary_after_repeat },
    KnownBug { id: "sed-recases-high-byte", explains: sed_recases_high_byte },
    KnownBug { id: "sed-dollar-before-bar", explains: sed_dollar_before_bar },
    KnownBug { id: "sed-repeats-boundary", explains: sed_repeats_boundary },
    KnownBug { id: "sed-reads-range-twice", explains: sed_reads_range_twice },
];

fn is_refusal(answer: &Answer, words: &str) -> bool {
    matches!(answer, Answer::Error(failure) if failure.message.contains(words))
}

/// `request` with the source of some nodes replaced. Nodes inside a replaced one are not asked.
fn replacing(request: &Request, replace: impl Fn(&Node) -> Option<Vec<u8>>) -> Request {
    let Ok(parsed) = request.parse() else {
        return request.clone();
    };
    let (mut pattern, mut copied) = (Vec::new(), 0);
    for node in parsed.root().descendants() {
        let span = node.span();
        if let Some(source) = replace(node).filter(|_| span.start >= copied) {
            pattern.extend(&request.pattern[copied..span.start]);
            pattern.extend(source);
            copied = span.end;
        }
    }
    pattern.extend(&request.pattern[copied..]);
    request.changed(|changed| changed.pattern = pattern)
}

/// As [`Dispute::tool_agrees_on`]. A refusal may have spared glibc a pattern that it hangs on, and
/// then the plain evaluator must give our answer to both spellings.
fn agrees_on(dispute: &mut Dispute, rewritten: &Request) -> bool {
    let is_ours = |dispute: &mut Dispute, request| {
        let matches = Evaluator::new(request).and_then(|evaluator| evaluator.matches());
        matches.is_some_and(|matches| follows_from(dispute, matches))
    };
    dispute.tool_agrees_on(rewritten)
        || (dispute.theirs.failure_kind().is_some()
            && matches!(
                dispute.tool.answer(rewritten),
                Err(Trouble::Hang | Trouble::Crash(_))
            )
            && [dispute.request, rewritten]
                .into_iter()
                .all(|spelling| is_ours(dispute, spelling)))
}

fn agrees_with_lists_written_out(dispute: &mut Dispute) -> bool {
    lists::written_out(dispute.request).is_some_and(|rewritten| agrees_on(dispute, &rewritten))
}

fn list_beyond_ascii(dispute: &mut Dispute) -> bool {
    is_refusal(dispute.theirs, "collation") && agrees_with_lists_written_out(dispute)
}

fn list_in_upper_case(dispute: &mut Dispute) -> bool {
    lists::tries_each_case(dispute.request) && agrees_with_lists_written_out(dispute)
}

fn sed_reads_range_twice(dispute: &mut Dispute) -> bool {
    lists::is_read_twice(dispute.request) && agrees_with_lists_written_out(dispute)
}

fn repeated_dollar(dispute: &mut Dispute) -> bool {
    let once_or_never = |node: &Node| match node.kind() {
        Kind::Repeat(repeat) if matches!(repeat.body.kind(), Kind::Assertion(_)) => {
            Some(if repeat.count.min > 0 { "$" } else { "a{0}" }.into())
        }
        _ => None,
    };
    dispute.request.dialect == Dialect::Ere
        && is_refusal(dispute.theirs, "preceding")
        && agrees_on(dispute, &replacing(dispute.request, once_or_never))
}

fn escaped_letter(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let unescaped = |node: &Node| match (node.kind(), &request.pattern[node.span().range()]) {
        (Kind::Class(_), [b'\\', letter @ b'a'..=b'z']) if !b"sw".contains(letter) => {
            Some(vec![*letter])
        }
        (Kind::Class(_), [b'\\', letter @ ..]) if !letter.is_ascii() => Some(letter.to_vec()),
        _ => None,
    };
    request.flags.contains(Flags::ICASE) && dispute.tool_agrees_on(&replacing(request, unescaped))
}

/// Without `REG_NEWLINE` a newline is as ordinary as a vertical tab, which is in the same classes.
fn anchor_at_newline(dispute: &mut Dispute) -> bool {
    let ordinary = |bytes: &mut Vec<u8>| {
        bytes
            .iter_mut()
            .filter(|byte| **byte == b'\n')
            .for_each(|byte| *byte = 0x0B);
    };
    let request = dispute.request;
    let is_line_anchor = |node: &Node| {
        matches!(
            node.kind(),
            Kind::Assertion(Assertion::FirstLineStart | Assertion::LastLineEnd)
        )
    };
    if request.flags.contains(Flags::NEWLINE) || !has(request, is_line_anchor) {
        return false;
    }
    let rewritten = request.changed(|changed| {
        ordinary(&mut changed.pattern);
        ordinary(&mut changed.text);
    });
    let mut ours = dispute.ours.clone();
    if let Answer::Parts(parts) = &mut ours {
        parts.iter_mut().for_each(ordinary);
    }
    let unchanged = dispute.subject.answer(&rewritten);
    unchanged.is_ok_and(|answer| answer.agrees_with(&ours, &rewritten.text))
        && dispute.both_agree_on(&rewritten)
}

fn has(request: &Request, wanted: impl Fn(&Node) -> bool) -> bool {
    request
        .parse()
        .is_ok_and(|pattern| pattern.root().descendants().any(wanted))
}

/// For a bug that no rewrite of the same meaning avoids: the plain evaluator gives our answer, and
/// glibc agrees with us once the construct is `removed`. Both would hold too if our frontend misread
/// the construct, so musl must not side with glibc.
fn goes_away(dispute: &mut Dispute, removed: &Request) -> bool {
    let request = dispute.request;
    let matches = || Evaluator::new(request)?.matches();
    removed != request
        && dispute.theirs.failure_kind().is_none()
        && matches().is_some_and(|matches| follows_from(dispute, matches))
        && dispute.both_agree_on(removed)
        && (refers_to_empty_round(request) || !is_seconded(dispute))
}

/// Whether a reference may read an empty last round. musl misses such matches as glibc does: with
/// `\(a*\)\{2\}\1`, neither takes the whole of `a`.
fn refers_to_empty_round(request: &Request) -> bool {
    let Ok(referenced) = request.parse().map(|pattern| pattern.referenced_groups()) else {
        return false;
    };
    let is_read_empty = |node: &Node| {
        matches!(node.kind(), Kind::Capture(capture)
            if referenced.contains(&capture.group) && node.can_be_empty())
    };
    has(request, |node| {
        is_repeat(node) && node.descendants().any(is_read_empty)
    })
}

/// Whether musl finds glibc's first match in the text, where we find another.
fn is_seconded(dispute: &mut Dispute) -> bool {
    let first = dispute
        .request
        .changed(|first| (first.op, first.start) = (Op::Find, None));
    let Some(opinion) = dispute.tool.second_opinion(&first) else {
        return false;
    };
    let shares = |reply: Reply| reply.is_ok_and(|answer| opinion.agrees_with(&answer, &first.text));
    shares(dispute.tool.answer(&first)) && !shares(dispute.subject.answer(&first))
}

/// Whether our answer is the one that comes of `matches`.
pub(super) fn follows_from(dispute: &mut Dispute, matches: Vec<Groups>) -> bool {
    let request = dispute.request;
    let expected = if request.op.replaces() {
        replaced_one_by_one(dispute, &matches).map(Answer::Text)
    } else {
        Answer::of_matches(request, matches)
    };
    expected.is_some_and(|answer| answer.agrees_with(dispute.ours, &request.text))
}

fn replaced_one_by_one(dispute: &mut Dispute, matches: &[Groups]) -> Option<Vec<u8>> {
    let (request, text) = (dispute.request, &dispute.request.text);
    let (mut replaced, mut copied) = (Vec::new(), 0);
    for (start, end) in matches.iter().filter_map(|groups| groups[0]) {
        let one =
            request.changed(|changed| (changed.op, changed.start) = (Op::Replace, Some(start)));
        let Ok(Answer::Text(with_one)) = dispute.subject.answer(&one) else {
            return None;
        };
        replaced.extend(with_one.strip_suffix(&text[end..])?.get(copied..)?);
        copied = end;
    }
    replaced.extend(&text[copied..]);
    Some(replaced)
}

fn boundary_after_repeat(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let any_character = |node: &Node| {
        let is_line_end = matches!(node.kind(), Kind::Assertion(Assertion::LineEnd));
        (is_line_end || &request.pattern[node.span().range()] == br"\B").then(|| ".".into())
    };
    has(request, is_repeat) && goes_away(dispute, &replacing(request, any_character))
}

fn is_repeat(node: &Node) -> bool {
    matches!(node.kind(), Kind::Repeat(_))
}

fn is_assertion(node: &Node) -> bool {
    matches!(node.kind(), Kind::Assertion(_))
}

/// glibc writes `x+` and `x{2}` out as copies of `x`, and the copies lose their anchors.
fn anchor_in_repeat(dispute: &mut Dispute) -> bool {
    let with_outermost_once = |request: &Request| {
        let once = |node: &Node| match node.kind() {
            Kind::Repeat(repeat) if node.descendants().any(is_assertion) => {
                Some(request.pattern[repeat.body.span().range()].to_vec())
            }
            _ => None,
        };
        Some(replacing(request, once)).filter(|rewritten| rewritten != request)
    };
    let removed = std::iter::successors(with_outermost_once(dispute.request), with_outermost_once);
    removed
        .last()
        .is_some_and(|unrepeated| goes_away(dispute, &unrepeated))
}

fn back_reference(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let any_character = |node: &Node| matches!(node.kind(), Kind::Backref(_)).then(|| ".".into());
    has(request, is_repeat)
        && goes_away(dispute, &replacing(request, any_character))
        && !heeds_ignored_case(dispute)
}

/// Whether our matches move when the text is put in lower case, although case is to be ignored.
/// musl cannot tell, as its references never fold case.
fn heeds_ignored_case(dispute: &mut Dispute) -> bool {
    let listing = dispute.request.changed(|listing| listing.op = Op::FindAll);
    let lowered = listing.changed(|lowered| lowered.text.make_ascii_lowercase());
    listing.flags.contains(Flags::ICASE)
        && dispute.subject.answer(&listing) != dispute.subject.answer(&lowered)
}

fn shorter_upper_case(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let in_ascii = |(at, &byte): (usize, &u8)| match (&request.text[..at], &request.text[at..]) {
        (_, [0xC5, 0xBF, ..]) => Some(b's'),
        ([.., 0xC5], [0xBF, ..]) => None,
        _ => Some(byte),
    };
    let without_long_s = request.changed(|changed| {
        changed.text = request
            .text
            .iter()
            .enumerate()
            .filter_map(in_ascii)
            .collect();
        changed.start = changed.start.filter(|_| changed.text == request.text);
    });
    request.flags & (Flags::ICASE | Flags::BYTES) == Flags::ICASE
        && goes_away(dispute, &without_long_s)
}

fn sed_dollar_before_bar(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let escaped = |node: &Node| match (node.kind(), &request.pattern[node.span().start..]) {
        (Kind::Char(_), [b'$', b'|' | b')', ..]) => Some(br"\$".to_vec()),
        _ => None,
    };
    request.op.replaces() && dispute.tool_agrees_on(&replacing(request, escaped))
}

fn sed_repeats_boundary(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let listed = |node: &Node| match (node.kind(), &request.pattern[node.span().range()]) {
        (Kind::Char(_), [operator @ b'*'] | [b'\\', operator @ (b'+' | b'?')]) => {
            Some(vec![b'[', *operator, b']'])
        }
        _ => None,
    };
    request.op.replaces()
        && has(request, is_assertion)
        && dispute.tool_agrees_on(&replacing(request, listed))
}

/// After an empty match sed goes on by a byte. Our answer must be what comes of replacing each
/// match on its own, and glibc must agree on where the matches are.
fn sed_splits_character(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let is_exposed = request.op == Op::ReplaceAll
        && !request.flags.contains(Flags::BYTES)
        && !request.text.is_ascii()
        && request
            .parse()
            .is_ok_and(|pattern| pattern.root().can_be_empty());
    let as_op = |op| request.changed(|changed| changed.op = op);
    is_exposed
        && match dispute.subject.answer(&as_op(Op::FindAll)) {
            Ok(Answer::Matches(matches)) => follows_from(dispute, matches),
            _ => false,
        }
        && dispute.both_agree_on(&as_op(Op::Split))
}

/// The answers differ only where sed has 0xFF, and ours has there the byte that it would have with
/// no change of case.
fn sed_recases_high_byte(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let keeping_case = request.changed(|changed| {
        let mut escaped = false;
        for byte in &mut changed.with {
            if escaped && b"ULul".contains(byte) {
                *byte = b'E';
            }
            escaped = *byte == b'\\' && !escaped;
        }
    });
    if !request.flags.contains(Flags::BYTES) || keeping_case == *request {
        return false;
    }
    let (Answer::Text(ours), Answer::Text(theirs), Ok(Answer::Text(kept))) = (
        dispute.ours,
        dispute.theirs,
        dispute.tool.answer(&keeping_case),
    ) else {
        return false;
    };
    let mend = |(&theirs, &kept): (&u8, &u8)| {
        if theirs == 0xFF && !kept.is_ascii() {
            kept
        } else {
            theirs
        }
    };
    theirs.len() == kept.len() && theirs.iter().zip(&kept).map(mend).eq(ours.iter().copied())
}
