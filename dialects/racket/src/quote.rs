//! Backslashes that make a text stand for itself.

/// Whether `regexp-quote` escapes `c`. That is enough for both syntaxes.
pub fn is_operator(c: char) -> bool {
    "[].*?+|(){}\\$^".contains(c)
}

/// Whether `pregexp-quote` escapes `c`.
pub fn is_not_word(c: char) -> bool {
    !c.is_alphanumeric() && c != '_'
}

/// Whether `regexp-replace-quote` escapes `c`.
pub fn is_template_operator(c: char) -> bool {
    matches!(c, '&' | '\\')
}

/// `text`, with a backslash before each character that is `special`.
pub fn text(text: &str, special: fn(char) -> bool) -> String {
    escaped(text.chars(), '\\', special).collect()
}

/// `bytes`, with a backslash before each that is `special` as a Latin-1 character.
pub fn bytes(bytes: &[u8], special: fn(char) -> bool) -> Vec<u8> {
    escaped(bytes.iter().copied(), b'\\', special).collect()
}

fn escaped<T: Copy + Into<char>>(
    units: impl Iterator<Item = T>,
    backslash: T,
    special: fn(char) -> bool,
) -> impl Iterator<Item = T> {
    units.flat_map(move |unit| {
        let escape = special(unit.into()).then_some(backslash);
        escape.into_iter().chain([unit])
    })
}
