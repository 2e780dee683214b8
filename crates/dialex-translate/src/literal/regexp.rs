//! JavaScript's regular expression literals, such as `/a\/b/iu`, which hold flags too.

use dialex_ir::{Error, Flags};

const LETTERS: [(char, Flags); 3] = [
    ('i', Flags::ICASE),
    ('m', Flags::NEWLINE),
    ('s', Flags::DOTALL),
];

/// Letters that change how a regexp is used, and not what it matches.
const IDLE_LETTERS: &str = "dg";

#[derive(Debug)]
enum Fault {
    NotALiteral,
    Flag(char),
}

impl std::fmt::Display for Fault {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Fault::NotALiteral => f.write_str("the literal should have the form /pattern/flags"),
            Fault::Flag(letter) => write!(f, "`{letter}` is not a flag, or is given twice"),
        }
    }
}

impl std::error::Error for Fault {}

/// Each character of `pattern` that has no backslash and is outside a class, with its offset.
fn bare_characters(pattern: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut is_escaped, mut in_class) = (false, false);
    pattern.char_indices().filter(move |&(_, c)| {
        if std::mem::take(&mut is_escaped) {
            return false;
        }
        is_escaped = c == '\\';
        in_class = c == '[' || (in_class && c != ']');
        !in_class
    })
}

/// The pattern and flags of `literal`. The pattern is to be read as if it had the flag `u`.
///
/// # Errors
///
/// If it is no literal, has the flag `v` or `y`, or lacks `u` and has an escape that `u` gives
/// another meaning.
pub fn read(literal: &str) -> Result<(&str, Flags), Error> {
    let malformed = || Error::syntax(Fault::NotALiteral, 0..literal.len());
    let rest = literal
        .trim_start()
        .strip_prefix('/')
        .ok_or_else(malformed)?;
    let start = literal.len() - rest.len();
    let slash = bare_characters(rest).find(|&(_, c)| c == '/');
    let (length, _) = slash
        .filter(|&(length, _)| length > 0)
        .ok_or_else(malformed)?;
    let (pattern, letters) = (&rest[..length], rest[length + 1..].trim_end());
    let mut flags = Flags::empty();
    for (index, letter) in letters.char_indices() {
        let at = start + length + 1 + index;
        let span = at..at + letter.len_utf8();
        match LETTERS.iter().find(|known| known.0 == letter) {
            _ if letters[..index].contains(letter) => {
                return Err(Error::syntax(Fault::Flag(letter), span));
            }
            Some(&(_, flag)) => flags |= flag,
            None if letter == 'u' || IDLE_LETTERS.contains(letter) => {}
            None if matches!(letter, 'v' | 'y') => {
                return Err(Error::unsupported(
                    format!("the flag `{letter}` is not supported"),
                    span,
                ));
            }
            None => return Err(Error::syntax(Fault::Flag(letter), span)),
        }
    }
    let escapes = pattern.replace(r"\\", "  ");
    let changed = [r"\p", r"\P", r"\u{"]
        .into_iter()
        .find_map(|escape| escapes.find(escape));
    match changed.filter(|_| !letters.contains('u')) {
        Some(at) => {
            let message = "without the flag `u` this escape is a plain letter";
            Err(Error::unsupported(message, start + at..start + at + 2)
                .with_help("add the flag `u`, or remove the backslash"))
        }
        None => Ok((pattern, flags)),
    }
}

/// The literal for a `pattern` of the JavaScript dialect, with `flags` and `u`.
pub fn write(pattern: &str, flags: Flags) -> String {
    let mut body = if pattern.is_empty() { "(?:)" } else { pattern }.to_owned();
    let slashes: Vec<_> = bare_characters(pattern)
        .filter(|&(_, c)| c == '/')
        .collect();
    for &(at, _) in slashes.iter().rev() {
        body.insert(at, '\\');
    }
    for (terminator, escape) in [
        ('\n', r"\n"),
        ('\r', r"\r"),
        ('\u{2028}', r"\u2028"),
        ('\u{2029}', r"\u2029"),
    ] {
        body = body.replace(terminator, escape);
    }
    let letters = LETTERS.iter().filter(|(_, flag)| flags.intersects(*flag));
    format!(
        "/{body}/{}u",
        letters.map(|(letter, _)| letter).collect::<String>()
    )
}
