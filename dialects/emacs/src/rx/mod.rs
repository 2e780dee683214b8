//! The `rx` notation, and `regexp-opt`.

use dialex_ir::{Error, Flags, Limits, Pattern};

/// Parses one `rx` form.
pub fn parse(source: &[u8], _: Flags, _: &Limits) -> Result<Pattern, Error> {
    Err(Error::unsupported("no parser yet", 0..source.len()))
}
