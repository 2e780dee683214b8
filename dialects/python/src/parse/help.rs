//! What to write instead, for habits from other dialects.

use dialex_ir::Polarity;

pub(super) const LOOKAROUND_CONDITION: &str =
    "a condition must be a group; write `(?:(?=…)yes|(?!…)no)` to test lookaround";

/// For a group that has `rest` after its `(?`.
pub(super) fn foreign_group(rest: &[u8]) -> Option<&'static str> {
    Some(match rest {
        [b'<' | b'\'', ..] => "write `(?P<name>…)`",
        [b'|', ..] => "`re` has no branch reset; give each group its own number",
        [b'R' | b'&' | b'0'..=b'9', ..] | [b'P', b'>', ..] => "`re` has no recursion",
        [b'U', ..] => "write `?` after each repeat to make it lazy",
        _ => return None,
    })
}

pub(super) fn variable_lookbehind(polarity: Polarity) -> &'static str {
    match polarity {
        Polarity::Positive => "write one lookbehind for each width, as in `(?:(?<=a)|(?<=bc))`",
        Polarity::Negative => "write one lookbehind for each width, as in `(?<!a)(?<!bc)`",
    }
}

/// For a backslash before `letter`.
pub(super) fn foreign_escape(letter: char) -> String {
    let advice = match letter {
        'z' => r"write `\Z` for the end of the text",
        'p' | 'P' => r"`re` has no Unicode properties; `[^\W\d_]` is close to `\p{L}`",
        'k' => "write `(?P=name)`",
        'g' => r"in a pattern, write `\1` or `(?P=name)`",
        'e' => r"write `\x1B`",
        'c' => r"write a control character by its code, as in `\x01`",
        'h' => r"write `[ \t]`",
        'R' => r"write `(?:\r\n|[\n-\r\x85\u2028\u2029])`",
        'K' => "write a lookbehind, `(?<=…)`, or a group around what comes after",
        'Q' | 'E' => "put a backslash before each special character, as `re.escape` does",
        'm' | 'M' | 'y' => r"write `\b`",
        _ => return format!(r"write `{letter}` for the character, or `\\` for a backslash"),
    };
    advice.to_owned()
}
