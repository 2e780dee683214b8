//! The ways in which the grammars of this family differ.

/// How operators are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    /// `\(a\|b\)\+\{2\}`.
    Basic,
    /// `(a|b)+{2}`.
    Extended,
    /// `\(a\|b\)+`, with no intervals and no named classes.
    EarlyEmacs,
    /// There are none.
    Fixed,
}

bitflags::bitflags! {
    /// What a grammar does where the grammars of one notation differ.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Rules: u32 {
        /// What the standard leaves undefined is an error.
        const STRICT = 1;
        /// No operator is an error for where it stands: a repeat may follow a repeat or nothing,
        /// and in an extended expression a `{` that starts no interval is ordinary.
        const LAX_REPEATS = 1 << 1;
        /// A `)` that closes nothing is ordinary.
        const LONE_PARENTHESIS = 1 << 2;
        /// `.` matches NUL.
        const DOT_MATCHES_NUL = 1 << 3;
        /// A reversed range is empty, not an error.
        const REVERSED_RANGES = 1 << 4;
        /// `[:space:]` outside a bracket expression is an error.
        const NO_BARE_CLASS = 1 << 5;
        /// sed's `\n`, `\x41` and their like are replaced before the pattern is read.
        const CONTROL_ESCAPES = 1 << 6;
        /// Each line is a pattern of its own, and any may match.
        const PATTERN_PER_LINE = 1 << 7;
        /// `^` and `$` match at each line, whatever the flags.
        const LINE_ANCHORS = 1 << 8;
        /// A match starts where the text does.
        const FROM_START = 1 << 9;
        /// A match ends where the text does.
        const TO_END = 1 << 10;
        /// A `?` after a repeat of an extended expression makes it minimal.
        const MINIMAL_MODIFIER = 1 << 11;
        /// Repeats are minimal, and that `?` makes one take the longest text.
        const MINIMAL_BY_DEFAULT = 1 << 12;
        /// `\]` and `\}` are defined, and stand for those characters.
        const ESCAPED_CLOSERS = 1 << 13;
        /// Each line of the text is searched on its own.
        const BY_LINE = 1 << 14;
        /// So it is with `REG_NEWLINE`, where a line ends in another byte than a newline.
        const BY_LINE_UNLESS_NEWLINE = 1 << 15;
        /// A byte of the pattern that is not valid UTF-8 also matches inside a character.
        const BYTE_LITERALS = 1 << 16;
        /// `\w`, `\b` and their like, and `\+`, `\?` and `\|` in a basic expression, are ordinary.
        const NO_GNU_OPERATORS = 1 << 17;
        /// The escapes that are replaced first are awk's, in which `\y` is the word boundary.
        const AWK_ESCAPES = 1 << 18;
        /// A backslash in a bracket expression quotes the next character.
        const BACKSLASH_IN_LISTS = 1 << 19;
        /// A repeat with nothing to apply to is ordinary, and so is a `{` that starts no interval.
        const LITERAL_REPEATS = 1 << 20;
        /// `.` does not match a newline, though a non-matching list does.
        const DOT_STOPS_AT_NEWLINE = 1 << 21;
        /// A byte that is not valid UTF-8 cannot be the end of a range.
        const NO_STRAY_RANGE_ENDS = 1 << 22;
    }
}
