//! What a backslash means in each host's quoted strings.

/// The escapes of one sort of quoted string.
pub(super) struct Escapes {
    /// The letters of [`CONTROLS`] that it has.
    pub controls: &'static str,
    /// The characters that a backslash makes stand for themselves.
    pub quoted: &'static str,
    /// What a backslash does before any other character.
    pub unknown: Unknown,
    /// What a backslash does before a newline.
    pub continuation: Continuation,
    /// Whether it has `\ooo`.
    pub octal: bool,
    /// The most digits of `\x`; 0 if it has neither that nor `\u`.
    pub hex_digits: usize,
    /// Whether those two give a byte, where they can, rather than a character.
    pub gives_bytes: bool,
    /// Whether `\u` takes braces.
    pub braced_unicode: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Unknown {
    Dropped,
    Kept,
    Refused,
}

#[derive(Clone, Copy)]
pub(super) enum Continuation {
    /// Both go.
    Joins,
    /// Both go, with the white space after them.
    JoinsTrimmed,
    /// The newline stays.
    Newline,
    /// Those and the blanks after them are one space.
    Space,
}

/// The characters that have a letter of their own in some host.
pub(super) const CONTROLS: [(char, u8); 11] = [
    ('n', b'\n'),
    ('t', b'\t'),
    ('r', b'\r'),
    ('f', 0x0C),
    ('v', 0x0B),
    ('a', 0x07),
    ('b', 0x08),
    ('e', 0x1B),
    ('d', 0x7F),
    ('s', b' '),
    ('0', 0),
];

pub(super) const C: Escapes = Escapes {
    controls: "ntrfvab",
    quoted: r#"\"'?"#,
    unknown: Unknown::Refused,
    continuation: Continuation::Joins,
    octal: true,
    hex_digits: usize::MAX,
    gives_bytes: true,
    braced_unicode: false,
};

pub(super) const LISP: Escapes = Escapes {
    controls: "ntrfvabeds",
    unknown: Unknown::Dropped,
    ..C
};

pub(super) const RACKET: Escapes = Escapes {
    controls: "ntrfvabe",
    quoted: r#"\"'"#,
    hex_digits: 2,
    gives_bytes: false,
    ..C
};

pub(super) const TCL: Escapes = Escapes {
    controls: C.controls,
    unknown: Unknown::Dropped,
    continuation: Continuation::Space,
    ..RACKET
};

pub(super) const RUST: Escapes = Escapes {
    controls: "ntr0",
    continuation: Continuation::JoinsTrimmed,
    octal: false,
    gives_bytes: true,
    braced_unicode: true,
    ..RACKET
};

pub(super) const JAVASCRIPT: Escapes = Escapes {
    controls: "ntrfvb",
    unknown: Unknown::Dropped,
    braced_unicode: true,
    ..RACKET
};

/// In backquotes.
pub(super) const JAVASCRIPT_TEMPLATE: Escapes = Escapes {
    controls: "ntrfvb0",
    octal: false,
    ..JAVASCRIPT
};

pub(super) const PYTHON: Escapes = Escapes {
    controls: C.controls,
    unknown: Unknown::Kept,
    ..RACKET
};

/// `E'…'`.
pub(super) const POSTGRES: Escapes = Escapes {
    controls: "ntrfb",
    unknown: Unknown::Dropped,
    continuation: Continuation::Newline,
    hex_digits: 2,
    ..C
};

/// `$'…'`.
pub(super) const SHELL_DOLLAR: Escapes = Escapes {
    controls: RACKET.controls,
    unknown: Unknown::Kept,
    hex_digits: 2,
    ..C
};

/// `"…"`.
pub(super) const SHELL_DOUBLE: Escapes = Escapes {
    controls: "",
    quoted: r#"\"$`"#,
    octal: false,
    hex_digits: 0,
    ..SHELL_DOLLAR
};

/// Outside quotes.
pub(super) const SHELL_BARE: Escapes = Escapes {
    unknown: Unknown::Dropped,
    ..SHELL_DOUBLE
};
