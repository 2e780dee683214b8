//! Errors that look like a habit from another dialect, with what to write instead.

use dialex_ir::{Error, Span};

use crate::{Fault, Syntax};

const NO_NAMES: &str = "groups have no names: write `(…)`, and refer to it by number";
const NO_SCOPED_OPTIONS: &str = "options such as `(?i)` stand at the very start of a pattern, \
                                 and hold for all of it";

/// The error for a quantifier at `span` that has no atom before it.
pub(super) fn misplaced_quantifier(source: &[u8], span: Span) -> Error {
    let help = match (source[..span.start].last(), source[span.start]) {
        (Some(b'*' | b'+' | b'?' | b'}'), b'+') => {
            "there are no possessive quantifiers: drop the `+`, or write `\\+` for a plus"
        }
        (None, b'*') => "write `.*` for any text, or `\\*` for a star",
        _ => "only an atom takes a quantifier: wrap what comes before in `(?:…)`, or escape this",
    };
    Fault::Quantifier.at(span).with_help(help)
}

/// The error for a `(?` at `span` that opens no kind of group that `syntax` has.
pub(super) fn unknown_group(syntax: Syntax, source: &[u8], span: Span) -> Error {
    let error = Fault::Quantifier.at(span);
    error.with_help(match &source[span.start + "(?".len()..] {
        [b'<', b'=' | b'!', ..] => "Tcl has no lookbehind: match that text, and capture the rest",
        [b'<' | b'\'' | b'P', ..] => NO_NAMES,
        [b'>', ..] => "there are no atomic groups: write `(?:…)`",
        [b'a'..=b'z' | b'-', ..] => NO_SCOPED_OPTIONS,
        _ if syntax == Syntax::Postgres => "`(?` is followed by `:`, `=`, `!`, `<=`, `<!` or `#`",
        _ => "`(?` is followed by `:`, `=`, `!` or `#`",
    })
}

pub(super) fn unknown_option(letter: char, span: Span) -> Error {
    Fault::Option.at(span).with_help(match letter {
        'P' => NO_NAMES,
        ':' => NO_SCOPED_OPTIONS,
        _ => "the options are b, c, e, i, m, n, p, q, s, t, w and x",
    })
}

pub(super) fn unknown_escape(syntax: Syntax, letter: char, span: Span) -> Error {
    let error = Fault::Escape.at(span);
    error.with_help(match letter {
        'z' => "write `\\Z` for the end of the text",
        'h' => "write `[[:blank:]]` for a space or tab",
        'p' | 'P' => "there are no Unicode properties: write a class such as `[[:alpha:]]`",
        'Q' | 'E' => "start the pattern with `***=` to make all of it literal",
        'k' | 'g' => "write a back reference as `\\1`",
        'u' | 'U' if syntax == Syntax::Postgres => {
            "`\\u` takes exactly four hexadecimal digits and `\\U` eight, with no braces"
        }
        'x' | 'u' | 'U' => "hexadecimal digits follow, with no braces: `\\xE9`, `\\u20AC`",
        _ => "a backslash quotes only what is neither a letter nor a digit",
    })
}
