//! The templates of `regsub`, which Tcl has kept unchanged.

use dialex_ir::Template;

/// Reads a template: `&` and `\0` are the match, `\1` to `\9` its groups, and `\&` and `\\` those
/// characters. Any other backslash stands for itself, so no template is wrong.
pub fn parse(mut source: &[u8]) -> Template {
    let mut template = Template::default();
    while let [first, rest @ ..] = source {
        source = rest;
        match (first, rest) {
            (b'&', _) => template.push_group(0),
            (b'\\', [digit @ b'0'..=b'9', rest @ ..]) => {
                template.push_group(usize::from(digit - b'0'));
                source = rest;
            }
            (b'\\', [quoted @ (b'\\' | b'&'), rest @ ..]) => {
                template.push_text(&[*quoted]);
                source = rest;
            }
            _ => template.push_text(&[*first]),
        }
    }
    template
}
