//! Groups, choices and counts in another dialect's spelling, which are only text here.

use dialex::Dialect;
use dialex::bytes::Regex;
use dialex_ir::{Kind, Node, Span};

use super::leaves::{Leaf, Leaves, escapes_operators};
use super::{Rule, Severity, Warning};
use crate::Subject;
use crate::explain::words::excerpt;

pub(super) fn check(subject: &Subject, leaves: &Leaves) -> Vec<Warning> {
    let mut warnings = parentheses(subject, leaves);
    if warnings.is_empty() && escapes_operators(subject.dialect) {
        warnings.extend(bare_bars(subject, leaves));
    }
    warnings.extend((0..leaves.len()).filter_map(|index| count(subject, leaves, index)));
    if matches!(
        subject.dialect,
        Dialect::Bre | Dialect::GnuBre | Dialect::Grep | Dialect::Sed
    ) {
        warnings.extend(leaves.windows(2).filter_map(|pair| plus(subject, pair)));
    }
    let nodes = subject.pattern.root().descendants();
    warnings.extend(
        nodes.filter_map(|node| {
            mistyped_group(subject, node).or_else(|| lax_extension(subject, node))
        }),
    );
    warnings
}

fn is_text(subject: &Subject, span: Span, help: &str) -> Warning {
    let (written, dialect) = (excerpt(subject.written(span)), subject.dialect);
    let message = format!("`{written}` is literal text in {dialect}");
    Warning::new(Rule::ForeignSyntax, span, message, help)
}

/// Adds to `warning` the edits that turn each of `leaves` from text into an operator.
fn make_operators<'a>(warning: Warning, leaves: impl IntoIterator<Item = &'a Leaf<'a>>) -> Warning {
    leaves.into_iter().fold(warning, |warning, leaf| {
        let backslash = if leaf.is_bare() { r"\" } else { "" };
        let operator = char::from(leaf.literal.unwrap_or_default());
        warning.edit(leaf.span, format!("{backslash}{operator}"))
    })
}

/// Checks each pair of literal parentheses, with the literal bars directly inside it.
fn parentheses(subject: &Subject, leaves: &Leaves) -> Vec<Warning> {
    let (mut warnings, mut open) = (Vec::new(), Vec::<Vec<&Leaf>>::new());
    for leaf in leaves.iter() {
        match (leaf.literal, open.last_mut()) {
            (Some(b'('), _) => open.push(vec![leaf]),
            (Some(b'|'), Some(marks)) => marks.push(leaf),
            (Some(b')'), Some(marks)) => {
                marks.push(leaf);
                warnings.extend(extension(subject, marks).or_else(|| choice(subject, marks)));
                open.pop();
            }
            _ => {}
        }
    }
    warnings
}

/// `(?:…)` and its kin, given the parentheses and the bars between them.
fn extension(subject: &Subject, marks: &[&Leaf]) -> Option<Warning> {
    let (open, close) = (marks.first()?, marks.last()?);
    let inside = &subject.source[open.span.end..close.span.start];
    let is_optional_too = subject.source[close.span.end..].starts_with(b"?");
    let help = match inside {
        _ if !open.is_bare() => return None,
        [b'?', b':', _, ..] if subject.dialect == Dialect::Emacs => r"write `\(?:…\)`",
        [b'?', b':', _, ..] => r"write `\(…\)`",
        // `(?=)?` is an equals sign that may be in parentheses.
        _ if is_optional_too => return None,
        [b'?', b'=' | b'!', _, ..] | [b'?', b'<', b'=' | b'!', ..] => "there is no lookaround",
        b"?i" | b"?s" | b"?m" | b"?x" | [b'?', b'i', b':', ..] => "there are no inline flags",
        _ => return None,
    };
    let span = open.span.to(close.span);
    let message = format!(
        "`{}` is no group in {}: its parentheses are literal text",
        excerpt(subject.written(span)),
        subject.dialect
    );
    let warning = Warning::new(Rule::ForeignSyntax, span, message, help);
    Some(match (inside, subject.dialect) {
        ([b'?', b':', ..], Dialect::Emacs) => make_operators(warning, marks.iter().copied()),
        _ => warning,
    })
}

/// `(a|b)`, given the parentheses and the bars between them.
fn choice(subject: &Subject, marks: &[&Leaf]) -> Option<Warning> {
    let (open, close) = (marks.first()?, marks.last()?);
    let is_branch = |pair: &[&Leaf]| {
        let text = &subject.source[pair[0].span.end..pair[1].span.start];
        // A real group or choice between the marks shows that the writer knows the spelling.
        let is_fluent = open.is_bare() && text.windows(2).any(|two| two == br"\|");
        !text.is_empty() && text.trim_ascii() == text && !is_fluent
    };
    let is_spelled_alike = marks.iter().all(|mark| mark.is_bare() == open.is_bare());
    if marks.len() < 3 || !is_spelled_alike || !marks.windows(2).all(is_branch) {
        return None;
    }
    let help = match open.is_bare() {
        true => r"a choice in a group is `\(a\|b\)`",
        false => "a choice in a group is `(a|b)`",
    };
    let warning = is_text(subject, open.span.to(close.span), help);
    // Backslashes may have been added on purpose, so those are not taken away unasked.
    let can_repair = open.is_bare() && subject.dialect != Dialect::Bre;
    Some(match can_repair && subject.pattern.group_count() == 0 {
        true => make_operators(warning, marks.iter().copied()),
        false => warning,
    })
}

/// `yes|no` in a pattern that has no real choice.
fn bare_bars(subject: &Subject, leaves: &Leaves) -> Option<Warning> {
    let is_between_words = |five: &&[Leaf]| {
        let are_words = [0, 1, 3, 4]
            .iter()
            .all(|&index| five[index].is_alphanumeric());
        let are_anchors = five[1].is(b'$') || five[3].is(b'^');
        five[2].is(b'|') && five[2].is_bare() && (are_words || are_anchors)
    };
    let bar = &leaves.windows(5).find(is_between_words)?[2];
    let mut nodes = subject.pattern.root().descendants();
    let is_fluent = nodes.any(|node| matches!(node.kind(), Kind::Alternation(_)));
    let warning = is_text(subject, bar.span, r"a choice is `\|`");
    Some(warning.severity(Severity::bug_if(!is_fluent)))
}

/// `{2,}`, if it starts at the leaf of this `index`.
fn count(subject: &Subject, leaves: &Leaves, index: usize) -> Option<Warning> {
    let (open, atom) = (&leaves[index], &leaves[index.checked_sub(1)?]);
    if !open.is(b'{') {
        return None;
    }
    let source = subject.source;
    let is_count = |byte: &&u8| byte.is_ascii_digit() || **byte == b',';
    let length = source[open.span.end..].iter().take_while(is_count).count();
    let counts = &source[open.span.end..][..length];
    let close = leaves.at(open.span.end + length)?;
    let commas = counts.iter().filter(|&&byte| byte == b',').count();
    let follows_group = atom.span.end != open.span.start;
    let is_spelled_alike = close.is(b'}') && close.is_bare() == open.is_bare();
    if !is_spelled_alike
        || commas > 1
        || !counts.first()?.is_ascii_digit()
        || follows_group && !source[..open.span.start].ends_with(b")")
    {
        return None;
    }
    // After a word or a sigil, `{1}` is more likely an argument in TeX or a template.
    let follows_word = atom.is_alphanumeric() && index > 1 && leaves[index - 2].is_alphanumeric();
    let is_argument = follows_word || matches!(atom.literal, Some(b'$' | b'@' | b'\\' | b'}'));
    let follows_class = follows_group || atom.literal.is_none();
    let is_sure = match open.is_bare() {
        true => commas == 1 || follows_class || !is_argument && !matches!(counts, b"0" | b"1"),
        // The programs' users carry counts over from grep and sed.
        false => follows_class && (commas == 1 || is_beside_grep(subject.dialect)),
    };
    let (help, has_counts) = match subject.dialect {
        Dialect::Racket => ("use `#px`, the dialect racket-px, which has counts", false),
        Dialect::Find => (
            "there are no counts: write the copies out, or use `-regextype posix-extended`",
            false,
        ),
        Dialect::Spencer | Dialect::Spencer4_1 | Dialect::TclClassic => {
            ("there are no counts: write the copies out", false)
        }
        _ if escapes_operators(subject.dialect) => (r"a count is `\{m,n\}`", true),
        _ => ("a count is `{m,n}`", false),
    };
    let warning = is_text(subject, open.span.to(close.span), help);
    is_sure.then(|| match has_counts {
        true => make_operators(warning, [open, close]),
        false => warning,
    })
}

fn is_beside_grep(dialect: Dialect) -> bool {
    matches!(
        dialect,
        Dialect::Egrep | Dialect::SedE | Dialect::Awk | Dialect::Find
    )
}

/// `[0-9]+` in a basic regular expression.
fn plus(subject: &Subject, pair: &[Leaf]) -> Option<Warning> {
    let is_class = pair[0].literal.is_none() && matches!(pair[0].node.kind(), Kind::Class(_));
    let is_quantifier = pair[1].is(b'+') && pair[0].span.end == pair[1].span.start;
    let help = match subject.dialect {
        Dialect::Grep | Dialect::Sed => r"write `\+`, or use `-E`",
        _ => r"write `\{1,\}`",
    };
    (is_class && is_quantifier).then(|| is_text(subject, pair[1].span, help))
}

/// `(?:…)` and its kin where a `?` with nothing to repeat is no error.
fn lax_extension(subject: &Subject, node: &Node) -> Option<Warning> {
    let is_lax = matches!(subject.dialect, Dialect::Egrep | Dialect::Awk);
    if !is_lax || !matches!(node.kind(), Kind::Capture(_)) {
        return None;
    }
    let help = match subject.written(node.span()).strip_prefix(b"(?")? {
        [b':', ..] => "write `(…)`",
        [b'=' | b'!', ..] | [b'<', b'=' | b'!', ..] => "there is no lookaround",
        [b'i' | b's' | b'm' | b'x', b')' | b':', ..] => "there are no inline flags",
        _ => return None,
    };
    let message = format!(
        "`(?` opens a plain group in {}, and what follows is text",
        subject.dialect
    );
    Some(Warning::new(
        Rule::ForeignSyntax,
        node.span(),
        message,
        help,
    ))
}

fn mistyped_group(subject: &Subject, node: &Node) -> Option<Warning> {
    let Kind::Capture(capture) = node.kind() else {
        return None;
    };
    let written = subject.written(node.span());
    let opening = if written.starts_with(b"(") {
        "("
    } else {
        r"\("
    };
    let rest = written
        .strip_prefix(opening.as_bytes())?
        .strip_prefix(b":?")?;
    // A name or an operator may well have an optional colon before it.
    let may_be_meant = matches!(
        rest,
        [b'[' | b':' | b'=', ..] | [b'\\', b'w' | b's' | b'(', ..]
    );
    let is_choice = matches!(capture.body.kind(), Kind::Alternation(_));
    let start = node.span().start;
    let warning = Warning::new(
        Rule::MistypedGroup,
        start..start + opening.len() + 2,
        format!(
            "`{opening}:?` opens group {} with an optional colon",
            capture.group
        ),
        format!("a group with no number is `{opening}?:`; mind the numbers of later groups"),
    );
    // Where the dialect has no such group, the colon is more likely meant.
    let has_shy_groups = Regex::new(
        subject.dialect,
        format!("{opening}?:a{}", opening.replace('(', ")")),
    )
    .is_ok();
    Some(warning.severity(Severity::bug_if(
        is_choice || has_shy_groups && !may_be_meant,
    )))
}
