//! Patterns that do not suit the call that they are given to.

use dialex::Dialect;
use dialex_ir::{Assertion, CharSet, Kind, Node};

use super::leaves::{Leaf, Leaves};
use super::{Rule, Severity, Usage, Warning};
use crate::Subject;
use crate::explain::words::excerpt;

pub(super) fn check(subject: &Subject, usage: Usage) -> Vec<Warning> {
    if usage.contains(Usage::FRAGMENT) {
        return Vec::new();
    }
    let mut warnings = Vec::from_iter(empty_match(subject, usage));
    // PCRE2 anchors a leading `.*` by itself.
    let is_pcre = subject.dialect.name().starts_with("pcre");
    if subject.tool_backtracks() && !is_pcre {
        let root = subject.pattern.root();
        let branches = match root.kind() {
            Kind::Alternation(branches) => branches,
            _ => std::slice::from_ref(root),
        };
        warnings.extend(
            branches
                .iter()
                .filter_map(|branch| quadratic(subject, branch, usage)),
        );
    }
    warnings
}

fn empty_match(subject: &Subject, usage: Usage) -> Option<Warning> {
    let is_empty_on = |text: &str| matches!(subject.regex.find(text.as_bytes()), Ok(Some(found)) if found.range().is_empty());
    if !usage.intersects(Usage::FIRST_NOT_EMPTY | Usage::NONE_EMPTY) || !is_empty_on("") {
        return None;
    }
    let (text, severity) = match ["a", "1"].into_iter().find(|text| is_empty_on(text)) {
        Some(text) => (format!("on \"{text}\""), Severity::Bug),
        None if usage.contains(Usage::NONE_EMPTY) => ("after its last match".into(), Severity::Bug),
        None => ("on an empty text".into(), Severity::Style),
    };
    let message = format!("this can match nothing, as {text}, and CMake then stops with an error");
    let help = "make it take at least one character, as `+` does in place of `*`";
    let warning = Warning::new(Rule::EmptyMatch, 0..subject.source.len(), message, help);
    Some(warning.severity(severity))
}

/// The items of `node`, with groups opened up.
fn row(node: &Node) -> Vec<&Node> {
    match node.kind() {
        Kind::Concat(_) | Kind::Capture(_) | Kind::Group(_) => {
            node.children().flat_map(row).collect()
        }
        _ => vec![node],
    }
}

/// The characters of `node`, if it is a loop over a set.
fn run_of(node: &Node) -> Option<CharSet> {
    match node.kind() {
        Kind::Repeat(repeat) if repeat.count.max.is_none() => repeat.body.as_set(),
        _ => None,
    }
}

fn takes_any_text(node: &Node) -> bool {
    run_of(node).is_some_and(|set| CharSet::range(' ', '~').is_subset(&set))
}

fn quadratic(subject: &Subject, branch: &Node, usage: Usage) -> Option<Warning> {
    let items = row(branch);
    let can_fail = |rest: &[&Node]| rest.iter().any(|item| !item.can_be_empty());
    let (first, rest) = items.split_first()?;
    let shown = excerpt(subject.written(first.span()));
    let is_searched = !usage.contains(Usage::ANCHORED);
    if is_searched && takes_any_text(first) && can_fail(rest) {
        // These tools first look for a literal that every match needs, which ends most failures.
        let looks_first = matches!(
            subject.dialect,
            Dialect::Spencer
                | Dialect::Spencer4_1
                | Dialect::TclClassic
                | Dialect::Racket
                | Dialect::RacketPx
        );
        let is_whole = std::ptr::eq(branch, subject.pattern.root());
        let has_literal = (branch.items().iter()).any(|item| matches!(item.kind(), Kind::Char(_)));
        let is_saved = looks_first && is_whole && has_literal;
        let is_captured = !std::ptr::eq(*first, branch.items().first()?);
        // `.*x(…).*` is the usual way to replace a short text with a part of it.
        let is_extraction = !usage.contains(Usage::TEST)
            && branch.has_captures()
            && rest.last().is_some_and(|last| takes_any_text(last));
        let is_sure =
            !is_saved && !is_captured && !is_extraction && !usage.contains(Usage::FILE_NAME);
        let message = format!(
            "a search that fails tries `{shown}` again from every place, in quadratic time"
        );
        let help = match usage.contains(Usage::TEST) && !is_captured {
            true => "drop it, since the search skips text by itself",
            false => "put `^` before it",
        };
        let warning = Warning::new(Rule::QuadraticSearch, first.span(), message, help);
        return Some(warning.severity(Severity::bug_if(is_sure)));
    }
    let ends_line = |item: &Node| {
        use Assertion::{LastLineEnd, LineEnd, TextEnd};
        matches!(
            item.kind(),
            Kind::Assertion(LineEnd | LastLineEnd | TextEnd)
        )
    };
    let is_trailing_run = run_of(first).is_some() && matches!(rest, [end] if ends_line(end));
    if is_searched && is_trailing_run && !takes_any_text(first) {
        let message =
            format!("`{shown}` takes quadratic time on a long run that is not at the end");
        let help = "match the character before the run too, or skip backwards from the end";
        return Some(Warning::new(Rule::QuadraticSearch, first.span(), message, help).style());
    }
    let mut loops = (0..items.len()).filter(|&index| takes_any_text(items[index]));
    let second = loops
        .nth(1)
        .filter(|&second| can_fail(&items[second + 1..]))?;
    let message = "a match that fails tries every way to share the text with the earlier repeat";
    let help = "keep the earlier repeat from taking what follows it";
    Some(Warning::new(Rule::QuadraticSearch, items[second].span(), message, help).style())
}

pub(super) fn file_name(subject: &Subject, leaves: &Leaves) -> Vec<Warning> {
    let is_rx = subject.dialect == Dialect::EmacsRx;
    let warning = |(index, leaf): (usize, &Leaf)| {
        let (side, right) = match (leaf.node.kind(), is_rx) {
            (Kind::Assertion(Assertion::LineStart), false) => ("after", r"\`"),
            (Kind::Assertion(Assertion::LineStart), true) => ("after", "bos"),
            (Kind::Assertion(Assertion::LineEnd), false) => ("before", r"\'"),
            (Kind::Assertion(Assertion::LineEnd), true) => ("before", "eos"),
            _ => return bare_dot(subject, leaf, leaves.get(index + 1)?),
        };
        let message = format!("this also matches {side} a newline, which a file name may hold");
        let warning = Warning::new(Rule::FileName, leaf.span, message, format!("write {right}"));
        Some(match subject.written(leaf.span) {
            b"^" | b"$" | b"bol" | b"eol" | b"line-start" | b"line-end" => {
                warning.replace_with(right)
            }
            _ => warning,
        })
    };
    leaves.iter().enumerate().filter_map(warning).collect()
}

fn bare_dot(subject: &Subject, dot: &Leaf, next: &Leaf) -> Option<Warning> {
    let is_repeated = matches!(subject.source.get(dot.span.end), Some(b'*' | b'+' | b'?'));
    if subject.written(dot.span) != b"." || is_repeated {
        return None;
    }
    let message = "this dot matches any character of a file name";
    let warning = Warning::new(Rule::FileName, dot.span, message, r"a dot is `\.`");
    // `.\.el` asks for a name before the extension.
    Some(match next.is_alphanumeric() {
        true => warning.replace_with(r"\."),
        false => warning.style(),
    })
}
