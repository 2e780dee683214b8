//! What to write instead, for habits from other dialects and from patterns without the `u` flag.

pub(super) const REPEATED_LOOKAROUND: &str =
    "with the `u` flag lookaround takes no quantifier; remove it, or write `(?:(?=…))?`";

pub(super) const DUPLICATE_NAME: &str = "give each group its own name, as Node.js 20 requires";

/// For the quantifier at `at`, which follows nothing that can be repeated.
pub(super) fn stray_quantifier(source: &[u8], at: usize) -> String {
    match (source[..at].last(), source[at]) {
        (Some(b'*' | b'+' | b'?' | b'}'), b'+') => {
            r"JavaScript has no possessive repeats; `(?=(a+))\1` does the work of `a++`".into()
        }
        (_, mark) => format!(r"write `\{}` for the character itself", char::from(mark)),
    }
}

/// For a brace that starts no quantifier, and has `rest` after it.
pub(super) fn lone_brace(rest: &[u8]) -> &'static str {
    match rest {
        [b',', b'0'..=b'9', ..] => r"write `{0,n}` for at most n, or `\{` for a brace",
        _ => r"with the `u` flag, write `\{` for a brace",
    }
}

/// For the bracket or brace at `at`, which opens or closes nothing.
pub(super) fn lone_bracket(source: &[u8], at: usize) -> String {
    let (before, mark) = (&source[..at], char::from(source[at]));
    let has = |text: &str| {
        before
            .windows(text.len())
            .any(|part| part == text.as_bytes())
    };
    match mark {
        ']' if has("[:") && has(":]") => {
            r"JavaScript has no POSIX classes; write `\d`, `\s`, `[A-Za-z]` or `\p{L}`".into()
        }
        ']' if has("[]") || has("[^]") => r"inside a class, write `\]` for a bracket".into(),
        _ => format!(r"with the `u` flag, write `\{mark}` for the character itself"),
    }
}

/// For a group that has `rest` after its `(?`.
pub(super) fn foreign_group(rest: &[u8]) -> &'static str {
    match rest {
        [b'P', b'=', ..] => r"write `\k<name>`",
        [b'P', b'<', ..] | [b'\'', ..] => "write `(?<name>…)`",
        [b'>', ..] => r"JavaScript has no atomic groups; `(?=(…))\1` does the same work",
        [b'#', ..] | [b'x', ..] => "JavaScript has no comments or free spacing in patterns",
        [b'(', ..] => "JavaScript has no conditionals",
        [b'i' | b'm' | b's' | b'-', ..] => {
            "Node.js 20 has no inline flags; give `icase`, `newline` or `dotall` beside the pattern"
        }
        _ => "a group starts with `(`, `(?:`, `(?<name>`, `(?=`, `(?!`, `(?<=` or `(?<!`",
    }
}

/// For the digits at the start of `text`, which without the `u` flag are an octal code.
pub(super) fn digit_escape(text: &[u8]) -> String {
    let most = if matches!(text, [b'0'..=b'3', ..]) {
        3
    } else {
        2
    };
    let octal = text
        .iter()
        .take(most)
        .map_while(|&byte| char::from(byte).to_digit(8));
    match octal.reduce(|code, digit| code * 8 + digit) {
        Some(code) => format!(r"the `u` flag allows no octal escapes, so write `\x{code:02X}`"),
        None => "for the digit itself, leave out the backslash".into(),
    }
}

/// For a backslash before `letter`, with which `text` starts.
pub(super) fn foreign_escape(letter: char, text: &[u8]) -> String {
    let advice = match letter {
        '0'..='9' => return digit_escape(text),
        'A' => "write `^`",
        'z' | 'Z' => "write `$`",
        'a' => r"write `\x07`",
        'e' => r"write `\x1B`",
        'h' => r"write `[\t\p{Zs}]`",
        'R' => r"write `(?:\r\n|[\n-\r\x85\u2028\u2029])`",
        'K' => "write a lookbehind, `(?<=…)`, around what comes before",
        'Q' | 'E' => "put a backslash before each special character",
        '<' | '>' | 'm' | 'M' | 'y' => r"write `\b`",
        'c' => r"write `\cA` to `\cZ` for a control character, or `\\c` for these two",
        'x' => r"write `\xE9` or `\u{E9}` for a character, or `x` for the letter",
        _ => "",
    };
    let plain = format!("with the `u` flag, write `{letter}` without the backslash");
    match (advice, letter) {
        ("", _) => plain,
        (_, 'c' | 'x') => advice.into(),
        _ => format!("{advice}, or `{letter}` without the backslash for the character itself"),
    }
}
