//! A pattern as a program spells it, for the command and the playground alike.

use dialex::{Dialect, Flags};
use dialex_translate::literal::{Host, regexp};

/// The prefixes that make a Racket string a regexp.
pub const RACKET_PREFIXES: [(Dialect, &str); 2] =
    [(Dialect::Racket, "#rx"), (Dialect::RacketPx, "#px")];

/// `pattern` as `host` writes one of `dialect`: as a regex literal if it has them, else a string.
pub fn write_pattern(host: Host, dialect: Dialect, pattern: &[u8], flags: Flags) -> String {
    let string = || match host {
        Host::Lisp | Host::Racket if flags.contains(Flags::BYTES) => host.write_bytes(pattern),
        _ => host.write(pattern),
    };
    let prefix = RACKET_PREFIXES.iter().find(|(owner, _)| *owner == dialect);
    match (host, dialect, prefix) {
        // An rx form is Lisp already.
        (Host::Lisp, Dialect::EmacsRx, _) => String::from_utf8_lossy(pattern).into(),
        (Host::JavaScript, Dialect::JavaScript, _) => {
            regexp::write(&String::from_utf8_lossy(pattern), flags)
        }
        (Host::Racket, _, Some((_, prefix))) => format!("{prefix}{}", string()),
        _ => string(),
    }
}
