//! Anchors and quantifiers in places where they cannot work.

use dialex::Dialect;
use dialex_ir::{Assertion, Kind, Node};

use super::leaves::{Leaf, Leaves, escapes_operators};
use super::{Rule, Severity, Usage, Warning};
use crate::Subject;

const NOT_A_GLOB: &str = "this is a regexp and not a glob: any text is `.*`";

/// In Emacs and basic regular expressions, an operator that is out of place is a literal.
pub(super) fn literal_operators(subject: &Subject, leaves: &Leaves, usage: Usage) -> Vec<Warning> {
    if !escapes_operators(subject.dialect) {
        return Vec::from_iter(leading_glob(subject));
    }
    let specials = [b'^', b'$', b'*', b'+', b'?'].map(|byte| {
        let text = char::from(byte).to_string();
        (dialex::escape(subject.dialect, &text) != text).then_some(byte)
    });
    let is_stray = |leaf: &Leaf| leaf.is_bare() && specials.contains(&leaf.literal);
    let strays = (0..leaves.len()).filter(|&index| is_stray(&leaves[index]));
    let warning = |index: usize| {
        let leaf = &leaves[index];
        let operator = char::from(leaf.literal.unwrap_or_default());
        let place = match operator {
            '^' => "an anchor only at the start of a branch",
            '$' => "an anchor only at the end of a branch",
            _ => "a quantifier only after something to repeat",
        };
        let message = format!("`{operator}` is literal text here: it is {place}");
        let warning = |help: String| Warning::new(Rule::StrayOperator, leaf.span, message, help);
        if let Some(help) = meant_as_operator(subject, leaves, index) {
            return warning(help.into());
        }
        let warning = warning(format!(r"write `\{operator}` if that is meant")).style();
        // In a longer pattern, the edge of a fragment may be a proper place.
        let is_at_edge = leaf.span.start == 0 || leaf.span.end == subject.source.len();
        match is_at_edge && usage.contains(Usage::FRAGMENT) {
            true => warning,
            false => warning.replace_with(format!(r"\{operator}")),
        }
    };
    strays.map(warning).collect()
}

/// `*.c` where an extended expression lets a quantifier follow nothing, as in `grep -E` and awk.
fn leading_glob(subject: &Subject) -> Option<Warning> {
    let is_glob = subject.source.strip_prefix(b"*").is_some_and(is_extension);
    let message = "this `*` has nothing to repeat";
    is_glob.then(|| Warning::new(Rule::StrayOperator, 0..1, message, NOT_A_GLOB))
}

fn is_extension(text: &[u8]) -> bool {
    matches!(text, [b'.', b'a'..=b'z', ..] | [b'\\', b'.', ..])
}

/// What to write instead, if the literal at `index` stands where the operator would make sense.
fn meant_as_operator(subject: &Subject, leaves: &Leaves, index: usize) -> Option<&'static str> {
    let leaf = &leaves[index];
    let (before, after) = (
        &subject.source[..leaf.span.start],
        &subject.source[leaf.span.end..],
    );
    let items = subject.pattern.root().items();
    let place = items.iter().position(|item| std::ptr::eq(item, leaf.node));
    let are_optional = |items: &[Node]| items.iter().all(Node::can_be_empty);
    let has_word_before = index > 0 && leaves[index - 1].is_alphanumeric();
    let has_word_after = leaves.get(index + 1).is_some_and(Leaf::is_alphanumeric);
    let has_shy_groups = subject.dialect == Dialect::Emacs;
    match leaf.literal? {
        b'*' if before.is_empty() && is_extension(after) => Some(NOT_A_GLOB),
        b'*' if matches!(before, b"" | b"^" | br"\`")
            && has_word_after
            && ends_with_star(after) =>
        {
            Some(r"the closing `*` is a quantifier; a name between stars is `\*name\*`")
        }
        b'^' if has_word_after
            && (before.ends_with(b"\n")
                || place.is_some_and(|place| are_optional(&items[..place]))) =>
        {
            Some(match has_shy_groups {
                true => r"move it to the start, or write `\(?:^\)`",
                false => r"move it to the start, or write `\(^\)`",
            })
        }
        b'$' if after.starts_with(b"\n") && !before.is_empty()
            || has_word_before && place.is_some_and(|place| are_optional(&items[place + 1..])) =>
        {
            Some(match has_shy_groups {
                true => r"move it to the end, or write `\(?:$\)`",
                false => r"move it to the end, or write `\($\)`",
            })
        }
        _ => None,
    }
}

/// Whether `text` is a word and a bare star, as in the name of an Emacs buffer.
fn ends_with_star(text: &[u8]) -> bool {
    let text = (text.strip_suffix(b"$").or(text.strip_suffix(br"\'"))).unwrap_or(text);
    matches!(text, [.., last, b'*'] if last.is_ascii_alphanumeric())
}

/// Anchors that the item beside them keeps from ever holding.
pub(super) fn impossible_anchors(subject: &Subject) -> Vec<Warning> {
    let mut warnings = Vec::new();
    for node in subject.pattern.root().descendants() {
        let Kind::Concat(items) = node.kind() else {
            continue;
        };
        for pair in items.windows(2) {
            let (anchor, neighbour, side) = match (pair[0].kind(), pair[1].kind()) {
                // A frontend may write one anchor out as several nodes.
                _ if pair[0].span() == pair[1].span() => continue,
                (_, Kind::Assertion(start)) if is_start(start) => (&pair[1], &pair[0], "follows"),
                (Kind::Assertion(end), _) if is_end(end) => (&pair[0], &pair[1], "comes before"),
                _ => continue,
            };
            let is_line = matches!(
                anchor.kind(),
                Kind::Assertion(Assertion::LineStart | Assertion::LineEnd)
            );
            if neighbour.can_be_empty() || is_line && may_take_newline(neighbour) {
                continue;
            }
            let message = format!("this anchor never holds, since it {side} other text");
            let help = "move it, or escape it if the character itself is meant";
            let warning = Warning::new(Rule::StrayOperator, anchor.span(), message, help);
            // `$a` and `a^` are the usual ways to write a pattern that matches nothing.
            let is_idiom = items.len() <= 3
                && node.length().max == Some(1)
                && subject.written(neighbour.span()) != b" ";
            warnings.push(warning.severity(Severity::bug_if(!is_idiom)));
        }
    }
    warnings
}

fn is_start(assertion: &Assertion) -> bool {
    use Assertion::{FirstLineStart, LineStart, TextStart};
    matches!(assertion, TextStart | FirstLineStart | LineStart)
}

fn is_end(assertion: &Assertion) -> bool {
    use Assertion::{LastLineEnd, LineEnd, TextEnd};
    matches!(assertion, TextEnd | LastLineEnd | LineEnd)
}

fn may_take_newline(node: &Node) -> bool {
    node.descendants().any(|node| match node.kind() {
        Kind::Char(code) => *code == b'\n'.into(),
        Kind::Class(class) => class.formula().is_some() || class.set().contains(b'\n'),
        Kind::Backref(_) => true,
        _ => false,
    })
}
