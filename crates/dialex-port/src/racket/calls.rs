//! The functions of Racket that take regexps, and what they do with them.
//!
//! A test runs every entry in Racket.

use dialex::Dialect;
use dialex_inspect::Usage;
use dialex_ir::Unit;

/// The functions that make a regexp of a string or a byte string.
pub(super) const CONSTRUCTORS: [(&str, Dialect, Unit); 4] = [
    ("regexp", Dialect::Racket, Unit::Char),
    ("pregexp", Dialect::RacketPx, Unit::Char),
    ("byte-regexp", Dialect::Racket, Unit::Byte),
    ("byte-pregexp", Dialect::RacketPx, Unit::Byte),
];

const SEARCH: Usage = Usage::empty();

/// The functions whose first argument is a regexp, or a string or byte string for the `regexp` of it.
pub(super) const MATCHERS: [(&str, Usage); 19] = [
    ("regexp-match", SEARCH),
    ("regexp-match*", SEARCH),
    ("regexp-match?", Usage::TEST),
    ("regexp-match/end", SEARCH),
    ("regexp-match-exact?", Usage::TEST),
    ("regexp-match-peek", SEARCH),
    ("regexp-match-peek-immediate", SEARCH),
    ("regexp-match-peek-positions", SEARCH),
    ("regexp-match-peek-positions*", SEARCH),
    ("regexp-match-peek-positions/end", SEARCH),
    ("regexp-match-peek-positions-immediate", SEARCH),
    ("regexp-match-peek-positions-immediate/end", SEARCH),
    ("regexp-match-positions", SEARCH),
    ("regexp-match-positions*", SEARCH),
    ("regexp-match-positions/end", SEARCH),
    ("regexp-replace", SEARCH),
    ("regexp-replace*", SEARCH),
    ("regexp-split", SEARCH),
    ("regexp-try-match", SEARCH),
];
