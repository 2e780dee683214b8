//! Escapes that mean in another dialect what they do not mean here.

use dialex::Dialect;
use dialex_ir::{CharSet, Span};

use super::{Rule, Warning};
use crate::Subject;
use crate::explain::words::excerpt;

const BACKSPACE: u8 = 8;
/// The designators of Emacs's syntax classes.
pub(super) const SYNTAX_CLASSES: &[u8] = br#"- .wW_()'"$\/<>@!|"#;

/// Checks the leaf at `span`, which matches `set`.
pub(super) fn check(subject: &Subject, span: Span, set: &CharSet) -> Option<Warning> {
    let letter = match *subject.written(span) {
        [b'\\', letter] => letter,
        [b'\\', letter @ (b's' | b'S'), class] if subject.dialect == Dialect::Emacs => {
            return unknown_syntax_class(span, letter, class);
        }
        _ => return None,
    };
    let (reading, fix) = match (subject.dialect, letter) {
        (Dialect::Tcl | Dialect::Postgres | Dialect::Awk, b'b') if set.contains(BACKSPACE) => {
            if is_on_purpose(subject.source, span) {
                return None;
            }
            let fix = r"a word boundary is `\y`; a backspace is clearer as `\x08`";
            ("a backspace".into(), fix.into())
        }
        (Dialect::Awk, b'1'..=b'9')
            if usize::from(letter - b'0') <= subject.pattern.group_count() =>
        {
            (
                "one fixed character".into(),
                "there are no back references, but for those in `gensub`'s replacement".into(),
            )
        }
        (Dialect::Tcl | Dialect::Postgres, b'B') if set.contains(b'\\') => (
            "a backslash".into(),
            r"the opposite of a word boundary is `\Y`".into(),
        ),
        _ if is_just(letter, set) => {
            let after = &subject.source[span.end..];
            let Some(fix) = replacement(subject, letter, after) else {
                return needless(subject.dialect, span, letter);
            };
            (format!("\"{}\"", char::from(letter)), fix)
        }
        _ => return None,
    };
    let (letter, dialect) = (char::from(letter), subject.dialect);
    let message = format!(r"`\{letter}` matches {reading} in {dialect}");
    let warning = Warning::new(Rule::ForeignEscape, span, message, fix);
    Some(match (letter, dialect) {
        ('d', _) => warning.replace_with("[0-9]"),
        ('D', _) => warning.replace_with("[^0-9]"),
        ('b', Dialect::Tcl | Dialect::Postgres | Dialect::Awk) => warning.replace_with(r"\y"),
        ('A', Dialect::Emacs) => warning.replace_with(r"\`"),
        ('z', Dialect::Emacs) => warning.replace_with(r"\'"),
        _ => warning,
    })
}

/// Perl's `\s` in Emacs, where it takes the next character for the name of a syntax class.
fn unknown_syntax_class(span: Span, letter: u8, class: u8) -> Option<Warning> {
    if SYNTAX_CLASSES.contains(&class) {
        return None;
    }
    let (letter, shown) = (char::from(letter), excerpt(&[class]));
    let message =
        format!(r"`\{letter}` takes `{shown}` for a syntax class, and there is no such class");
    let help = format!(r"the class for white space is `-`, as in `\{letter}-`");
    let warning = Warning::new(Rule::ForeignEscape, span, message, help);
    Some(match class {
        b'*' | b'+' | b'?' => warning.replace_with(format!(r"\{letter}-{shown}")),
        _ => warning,
    })
}

fn needless(dialect: Dialect, span: Span, byte: u8) -> Option<Warning> {
    // Elsewhere a backslash before any punctuation is the custom.
    let is_odd =
        byte.is_ascii_alphabetic() || dialect == Dialect::Emacs && !br"[]*.\?+^$".contains(&byte);
    let shown = excerpt(&[byte]);
    let message = format!("`{shown}` is not special in {dialect}, so the backslash does nothing");
    let help = "drop it, or double it if a backslash is to be matched";
    is_odd.then(|| Warning::new(Rule::NeedlessEscape, span, message, help).style())
}

/// Whether `set` is `letter`, in one case or in all.
fn is_just(letter: u8, set: &CharSet) -> bool {
    const MOST_CASES: usize = 3;
    set.contains(letter) && set.len() <= MOST_CASES
}

/// Whether the `\b` at `span` is a backspace on purpose, as where overstrikes are removed, or
/// the character and its escape are both accepted.
fn is_on_purpose(source: &[u8], span: Span) -> bool {
    let (before, after) = (&source[..span.start], &source[span.end..]);
    let is_struck = |text: &[u8]| text.ends_with(b".") && !text.ends_with(br"\.");
    is_struck(before)
        || before.ends_with(b"(.)")
        || before.ends_with(b"_")
        || after.starts_with(br"|\\b")
        || (before.is_empty() && after.is_empty())
        || matches!(after.first(), Some(b'+' | b'*'))
}

/// What to write for Perl's `\letter`, where it has a well-known meaning. `after` follows it.
fn replacement(subject: &Subject, letter: u8, after: &[u8]) -> Option<String> {
    use Dialect::{Emacs, GnuBre, GnuEre, Racket, Sed, SedE};
    let write = |text: &str| Some(format!("write `{text}`"));
    let pregexp = || Some("use `#px`, the dialect racket-px, which has it".into());
    if letter == b'n' && goes_by_lines(subject.dialect) {
        return Some("no line holds a newline: the end of one is `$`".into());
    }
    if let Some(name) = control_name(letter) {
        return Some(format!("put the {name} itself in the pattern"));
    }
    if let Some(members) = members(subject.dialect, letter.to_ascii_lowercase()) {
        let negation = if letter.is_ascii_uppercase() { "^" } else { "" };
        let or = if subject.dialect == Racket {
            ", or use `#px`"
        } else {
            ""
        };
        return Some(format!("write `[{negation}{members}]`{or}"));
    }
    match (subject.dialect, letter) {
        (Racket, b'b' | b'B') => pregexp(),
        (Racket, b'p' | b'P') if after.starts_with(b"{") => pregexp(),
        (_, b'p' | b'P') if after.starts_with(b"{") => {
            Some("there are no Unicode properties: use a class or a range".into())
        }
        (_, b'x' | b'u') if is_code(after) => {
            Some("put the character itself in the pattern".into())
        }
        (Racket, b'1'..=b'9') if subject.pattern.group_count() > 0 => pregexp(),
        (_, b'b') => Some("there is no word boundary: match what stands beside the word".into()),
        (Emacs | GnuBre | GnuEre | Sed | SedE, b'A') => write(r"\`"),
        (Emacs | GnuBre | GnuEre | Sed | SedE, b'z' | b'Z') => write(r"\'"),
        (_, b'A') => write("^"),
        (_, b'z' | b'Z') => write("$"),
        _ => None,
    }
}

/// Whether `text` starts as the code after Perl's `\x` does.
fn is_code(text: &[u8]) -> bool {
    let digits = text.strip_prefix(b"{").unwrap_or(text).get(..2);
    digits.is_some_and(|digits| digits.iter().all(u8::is_ascii_hexdigit))
}

/// The control character that `\letter` is in Perl.
pub(super) fn control_name(letter: u8) -> Option<&'static str> {
    match letter {
        b'n' => Some("newline"),
        b't' => Some("tab"),
        b'r' => Some("carriage return"),
        _ => None,
    }
}

/// How `dialect` writes, inside brackets, the members of Perl's class `\letter`.
pub(super) fn members(dialect: Dialect, letter: u8) -> Option<&'static str> {
    match (letter, has_named_classes(dialect)) {
        (b'd', _) => Some("0-9"),
        (b'w', true) => Some("[:alnum:]_"),
        (b'w', false) => Some("A-Za-z0-9_"),
        (b's', true) => Some("[:space:]"),
        (b's', false) => Some(" ⟨tab⟩⟨newline⟩"),
        _ => None,
    }
}

/// Whether a newline in a pattern of `dialect` would start another pattern.
pub(super) fn goes_by_lines(dialect: Dialect) -> bool {
    matches!(dialect, Dialect::Grep | Dialect::Egrep)
}

pub(super) fn has_named_classes(dialect: Dialect) -> bool {
    !matches!(
        dialect,
        Dialect::Racket
            | Dialect::Spencer
            | Dialect::Spencer4_1
            | Dialect::TclClassic
            | Dialect::Find
    )
}
