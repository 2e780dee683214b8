//! The string literals of the languages that patterns are written in.

mod escapes;
mod read;
pub mod regexp;
mod write;

use std::fmt;

use dialex_ir::{Error, Unit};

/// A language whose string literals hold patterns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Host {
    /// Emacs Lisp: `"\\(a\\)"`.
    Lisp,
    /// Racket: `"\\d"`, which is also read after `#rx`, `#px` or `#`.
    Racket,
    /// Tcl: `{\d}`, or a word with backslashes and no other substitution.
    Tcl,
    /// Rust: `r"\d"`, `r#"\d"#` or `"\\d"`, and their byte strings.
    Rust,
    /// C: `"\\."`.
    C,
    /// One word of a POSIX shell, with no expansion: `'\d'`, `"\\d"`, `$'\n'`.
    Shell,
    /// JavaScript: `"\\d"` in any of its quotes, or ``String.raw`\d` ``. For `/\d/u`, see [`regexp`].
    JavaScript,
    /// Python: `r"\d"` or `"\\d"` in any of its quotes, or several of those in a row.
    Python,
    /// PostgreSQL: `'\d'`, `E'\\d'` or `$$\d$$`.
    Postgres,
}

impl Host {
    /// Every host.
    pub const ALL: &[Host] = &[
        Host::Lisp,
        Host::Racket,
        Host::Tcl,
        Host::Rust,
        Host::C,
        Host::Shell,
        Host::JavaScript,
        Host::Python,
        Host::Postgres,
    ];

    /// The host's name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Host::Lisp => "lisp",
            Host::Racket => "racket",
            Host::Tcl => "tcl",
            Host::Rust => "rust",
            Host::C => "c",
            Host::Shell => "shell",
            Host::JavaScript => "javascript",
            Host::Python => "python",
            Host::Postgres => "postgres",
        }
    }

    /// The value of `literal`, which may have white space around it.
    ///
    /// # Errors
    ///
    /// If it is not one whole literal, or its value depends on a variable or a command.
    pub fn read(self, literal: &str) -> Result<Vec<u8>, Error> {
        read::read(self, literal)
    }

    /// A literal whose value is `text`, on one line and with no raw control character.
    ///
    /// If `text` is not UTF-8, it is a byte string where the host has those, and in Tcl,
    /// JavaScript and Python a string with those bytes as Latin-1 characters.
    pub fn write(self, text: impl AsRef<[u8]>) -> String {
        let text = text.as_ref();
        let unit = str::from_utf8(text).map_or(Unit::Byte, |_| Unit::Char);
        write::write(self, text, unit)
    }

    /// As [`Host::write`], but always a byte string where the host has those.
    pub fn write_bytes(self, bytes: impl AsRef<[u8]>) -> String {
        write::write(self, bytes.as_ref(), Unit::Byte)
    }
}

impl fmt::Display for Host {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
