//! How to recognise the bugs of glibc and sed that are in the ledger.

use dialex_ir::{Assertion, Frontend, Kind, Node};
use dialex_posix::Syntax;

use super::evaluator::Evaluator;
use super::lists;
use crate::families::rewrite::{has, replacing};
use crate::{Answer, Dialect, Dispute, Flags, KnownBug, Op, Reply, Request, Trouble};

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

/// As [`Dispute::tool_agrees_on`]. A refusal may have spared glibc a pattern that it hangs on, and
/// then the plain evaluator must give our answer to both spellings.
fn agrees_on(dispute: &mut Dispute, rewritten: &Request) -> bool {
    let is_ours = |dispute: &mut Dispute, request| {
        let matches = Evaluator::new(request).and_then(|evaluator| evaluator.matches());
        matches.is_some_and(|matches| dispute.follows_from(matches))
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
        if matches!(request.dialect, Dialect::Sed | Dialect::SedE | Dialect::Awk) {
            replace_escapes(&mut changed.pattern, b"n", b'v');
        }
        ordinary(&mut changed.pattern);
        ordinary(&mut changed.text);
    });
    let without_newlines = |mut answer: Answer| {
        match &mut answer {
            Answer::Parts(parts) => parts.iter_mut().for_each(ordinary),
            Answer::Text(text) => ordinary(text),
            _ => {}
        }
        answer
    };
    let ours = without_newlines(dispute.ours.clone());
    let unchanged = dispute.subject.answer(&rewritten).map(without_newlines);
    unchanged.is_ok_and(|answer| answer.agrees_with(&ours, &rewritten.text))
        && dispute.both_agree_on(&rewritten)
}

/// Puts `new` in the place of each of the `old` letters that follows a backslash.
fn replace_escapes(source: &mut [u8], old: &[u8], new: u8) {
    let mut escaped = false;
    for byte in source {
        if escaped && old.contains(byte) {
            *byte = new;
        }
        escaped = *byte == b'\\' && !escaped;
    }
}

/// For a bug that no rewrite of the same meaning avoids: the plain evaluator gives our answer, and
/// glibc agrees with us once the construct is `removed`. Both would hold too if our frontend misread
/// the construct, so musl must not side with glibc.
fn goes_away(dispute: &mut Dispute, removed: &Request) -> bool {
    let request = dispute.request;
    let matches = || Evaluator::new(request)?.matches();
    removed != request
        && dispute.theirs.failure_kind().is_none()
        && matches().is_some_and(|matches| dispute.follows_from(matches))
        && dispute.both_agree_on(removed)
        && (refers_to_empty_round(request) || anchors_an_interval(request) || !is_seconded(dispute))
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

/// Whether an anchor stands just before an interval of several rounds. Inside a loop musl loses
/// such an anchor too: its `(\ba{2}+|b)+` takes `baa`.
fn anchors_an_interval(request: &Request) -> bool {
    let is_interval = |node: &Node| {
        matches!(node.kind(), Kind::Repeat(repeat)
        if repeat.count.max.unwrap_or(repeat.count.min) > 1)
    };
    let is_such = |pair: &[Node]| is_assertion(&pair[0]) && pair[1].descendants().any(is_interval);
    has(request, |node| node.items().windows(2).any(is_such))
}

/// Whether musl finds glibc's first match in the text, where we find another.
fn is_seconded(dispute: &mut Dispute) -> bool {
    let first = dispute.request.changed(|first| {
        (first.op, first.start) = (Op::Find, None);
        // musl's references never fold case.
        if first.flags.contains(Flags::ICASE) {
            first.text = in_lower_case(first);
        }
    });
    let Some(opinion) = dispute.tool.second_opinion(&first) else {
        return false;
    };
    let shares = |reply: Reply| reply.is_ok_and(|answer| opinion.agrees_with(&answer, &first.text));
    shares(dispute.tool.answer(&first)) && !shares(dispute.subject.answer(&first))
}

/// The text with each capital in lower case, where that has the same length.
fn in_lower_case(request: &Request) -> Vec<u8> {
    let (unit, mut text) = (request.unit(), Vec::new());
    let length = |code| char::from_u32(code).map(char::len_utf8);
    for code in unit.chars(&request.text) {
        let lower = Some(Syntax::Ere.to_lower(code, unit));
        let lower = lower.filter(|&lower| length(lower) == length(code));
        unit.encode(lower.unwrap_or(code), &mut text);
    }
    text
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
    let lowered = listing.changed(|lowered| lowered.text = in_lower_case(&listing));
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
    let is_sed = matches!(dispute.request.dialect, Dialect::Sed | Dialect::SedE);
    (is_sed || dispute.request.op.replaces()) && repeats_boundary(dispute)
}

/// The program agrees once each repeat that we take for an ordinary character is a list.
pub(super) fn repeats_boundary(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let listed = |node: &Node| match (node.kind(), &request.pattern[node.span().range()]) {
        (Kind::Char(_), [operator @ b'*'] | [b'\\', operator @ (b'+' | b'?' | b'{')]) => {
            Some(vec![b'[', *operator, b']'])
        }
        _ => None,
    };
    has(request, is_assertion) && dispute.tool_agrees_on(&replacing(request, listed))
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
            Ok(Answer::Matches(matches)) => dispute.follows_from(matches),
            _ => false,
        }
        && dispute.both_agree_on(&as_op(Op::Split))
}

/// The answers differ only where sed has 0xFF, and ours has there the byte that it would have with
/// no change of case.
fn sed_recases_high_byte(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let keeping_case = request.changed(|changed| replace_escapes(&mut changed.with, b"ULul", b'E'));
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
