//! The characters that Racket's quoting functions escape.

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
