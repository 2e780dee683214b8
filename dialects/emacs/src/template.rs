//! The replacement text of `replace-match`.

use dialex_ir::{Error, Template};

use crate::{Fault, Place};

/// Parses a replacement that is bound for `place`.
pub fn parse_template(source: &[u8], place: Place) -> Result<Template, Error> {
    let mut template = Template::default();
    let mut rest = source;
    while let Some(backslash) = rest.iter().position(|&byte| byte == b'\\') {
        template.push_text(&rest[..backslash]);
        match rest.get(backslash + 1) {
            Some(b'&') => template.push_group(0),
            Some(digit @ b'1'..=b'9') => template.push_group(usize::from(digit - b'0')),
            Some(b'\\') => template.push_text(br"\"),
            // Quirk: in a buffer, Emacs rejects this too.
            Some(b'?') if place == Place::String => template.push_text(br"\?"),
            _ => {
                return Err(misused_backslash(
                    source,
                    source.len() - rest.len() + backslash,
                ));
            }
        }
        rest = &rest[backslash + 2..];
    }
    template.push_text(rest);
    Ok(template)
}

fn misused_backslash(source: &[u8], at: usize) -> Error {
    let next = dialex_ir::Unit::Char.first(&source[at + 1..]);
    let end = at + 1 + next.map_or(0, |(_, length)| length);
    Error::syntax(Fault::InvalidReplacement, at..end).with_help(match source.get(at + 1) {
        Some(b'0') => r"write `\&` for the whole match",
        Some(b'n' | b't') => "write the newline or tab itself",
        _ => r"write `\\` for a backslash",
    })
}
