//! Racket's faulty test of whether the operand of a repeat can be empty.
//!
//! For a reference to group `n` it looks at group `n + 1`, if that has closed. Otherwise it wants
//! group `n` never to be empty, even if the rest of the operand never is.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use dialex_ir::{Condition, Kind, Node};
use regex::bytes::{Captures, Regex};

use super::edits::{Edit, agree_once_accepted, edited, enclosed, insert, refuses, replace};
use crate::{Answer, Dialect, Dispute, FailureKind, Groups, Request};

const REFUSAL: &str = "operand could be empty";
/// A branch that never matches, with a group.
const SPARE: &str = "(?!)(a)|";

/// Whether the tool sides with us on the pattern once it is asked about the right groups, and then,
/// if the pattern is valid, gives our answer too.
pub fn explains(dispute: &mut Dispute) -> bool {
    let we_refuse = dispute.ours.failure_kind() == Some(FailureKind::Syntax);
    we_refuse != refuses(dispute.theirs, REFUSAL)
        && has_empty_operand(dispute) == we_refuse
        && (we_refuse || agree_with_spare_groups(dispute))
}

/// The tool's verdict, with each reference written as something that is as empty as its group.
/// That too the tool says, for one more group each time round.
fn has_empty_operand(dispute: &mut Dispute) -> bool {
    let request = dispute.request;
    let mut is_refused = |pattern: Vec<u8>| {
        let mut probe = Request::find(request.dialect, pattern, []);
        probe.flags = request.flags;
        dispute
            .tool
            .answer(&probe)
            .is_ok_and(|answer| refuses(&answer, REFUSAL))
    };
    let mut empty = BTreeSet::from([0]);
    loop {
        let (pattern, referenced) = without_references(request, &empty);
        if is_refused(pattern.clone()) {
            return true;
        }
        // One group in front makes the tool look at the group that is meant.
        let is_empty =
            |group: &usize| is_refused(enclosed("(a)", &pattern, &format!(r"\{group}*")));
        match referenced.difference(&empty).copied().find(is_empty) {
            Some(group) => empty.insert(group),
            None => return false,
        };
    }
}

/// The pattern with stand-ins for its references and tests of groups, and the groups referred to.
/// It is read afresh, since the frontend may have refused it.
fn without_references(request: &Request, empty: &BTreeSet<usize>) -> (Vec<u8>, BTreeSet<usize>) {
    static TOKENS: LazyLock<[Regex; 2]> = LazyLock::new(|| {
        let regexp = r"\[\^?\]?[^\]]*\]";
        let pregexp = r"\[\^?\]?(\[:[a-z]+:\]|\\.|[^\]])*\]|\\(?<group>[0-9]+)";
        [regexp, pregexp].map(|own| {
            let tokens = format!(r"(?s-u){own}|(?<test>\(\?\([0-9]+\))|\\.");
            Regex::new(&tokens).expect("the pattern is valid")
        })
    });
    let mut referenced = BTreeSet::new();
    let stand_in = |token: &Captures| match number(token) {
        Some(group) if empty.contains(&group) => b"(?:a?)".to_vec(),
        Some(group) => {
            referenced.insert(group);
            b"a".to_vec()
        }
        None if token.name("test").is_some() => b"(?(?=)".to_vec(),
        None => token[0].to_vec(),
    };
    let tokens = &TOKENS[usize::from(request.dialect == Dialect::RacketPx)];
    let pattern = tokens.replace_all(&request.pattern, stand_in).into_owned();
    (pattern, referenced)
}

fn number(token: &Captures) -> Option<usize> {
    str::from_utf8(token.name("group")?.as_bytes())
        .ok()?
        .parse()
        .ok()
}

/// Each group is given a spare one to follow it, which is never set and never empty. The tool then
/// takes no reference for empty. So a new, empty group 1 is quoted in each group that is referred
/// to, and it takes none of those for empty either.
fn agree_with_spare_groups(dispute: &mut Dispute) -> bool {
    static IN_TEMPLATE: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"\\\\|\\(?<group>[0-9]+)").expect("the pattern is valid"));
    let renumber = |token: &Captures| match number(token) {
        Some(group) => format!(r"\{}", renumbered(group)).into_bytes(),
        None => token[0].to_vec(),
    };
    let request = as_pregexp(dispute.request);
    let Ok(referenced) = request.parse().map(|pattern| pattern.referenced_groups()) else {
        return false;
    };
    let mut rewritten = edited(&request, |node, source| respell(node, source, &referenced));
    rewritten.pattern = enclosed(&format!("({SPARE})"), &rewritten.pattern, "");
    rewritten.with = IN_TEMPLATE.replace_all(&rewritten.with, renumber).into();

    let spread = |groups: &Groups| {
        let whole = groups.first().copied().flatten();
        let first = [whole, whole.map(|(start, _)| (start, start)), None];
        let later = groups.iter().skip(1).flat_map(|&span| [span, None]);
        first.into_iter().chain(later).collect()
    };
    let expected = match dispute.ours {
        Answer::Groups(groups) => Answer::Groups(groups.as_ref().map(spread)),
        Answer::Matches(matches) => Answer::Matches(matches.iter().map(spread).collect()),
        other => other.clone(),
    };
    agree_once_accepted(dispute, &rewritten, &expected)
}

/// `request` in the syntax that has references.
fn as_pregexp(request: &Request) -> Request {
    if request.dialect == Dialect::RacketPx {
        return request.clone();
    }
    let respelled = edited(request, |node, source| {
        let backslash = |at: usize| insert(node.span().start + at, r"\");
        match (node.kind(), source) {
            (Kind::Char(_), [b'\\', byte]) if byte.is_ascii_alphanumeric() => {
                replace(node, &format!("(?-i:{})", char::from(*byte)))
            }
            (Kind::Char(_) | Kind::Class(_), [b'{' | b'}' | b']']) => vec![backslash(0)],
            (Kind::Char(_) | Kind::Class(_), [b'[', ..]) => {
                let operators = (1..source.len()).filter(|&at| b"[\\".contains(&source[at]));
                operators.map(backslash).collect()
            }
            _ => Vec::new(),
        }
    });
    respelled.changed(|changed| changed.dialect = Dialect::RacketPx)
}

fn renumbered(group: usize) -> usize {
    group.saturating_mul(2) | usize::from(group > 0)
}

fn respell(node: &Node, source: &[u8], referenced: &[usize]) -> Vec<Edit> {
    let start = node.span().start;
    match node.kind() {
        Kind::Capture(capture)
            if capture.body.can_be_empty() && referenced.contains(&capture.group) =>
        {
            vec![
                insert(start + 1, &format!(r"{SPARE}\1(?:")),
                insert(node.span().end - 1, ")"),
            ]
        }
        Kind::Capture(_) => vec![insert(start + 1, SPARE)],
        Kind::Backref(reference) => replace(node, &format!(r"\{}", renumbered(reference.group))),
        Kind::Conditional(conditional) => {
            let close = source.iter().position(|&byte| byte == b')');
            let (Condition::GroupSet(group), Some(close)) = (&conditional.condition, close) else {
                return Vec::new();
            };
            vec![(start..start + close, format!("(?({}", renumbered(*group)))]
        }
        Kind::Class(_) if source.starts_with(br"\0") => replace(node, "(?!)"),
        _ => Vec::new(),
    }
}
