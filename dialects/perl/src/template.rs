//! Replacement templates: `$1`, `${1}`, `$name`, `${name}` and `$$`.

use dialex_ir::{Error, Pattern, Template};

use crate::{Fault, Syntax};

/// Reads `source` as `Regex::replace` does, or `pcre2_substitute` with unset groups empty.
pub(crate) fn parse(syntax: Syntax, source: &[u8], pattern: &Pattern) -> Result<Template, Error> {
    let mut template = Template::default();
    let mut rest = source;
    while let Some(dollar) = rest.iter().position(|&byte| byte == b'$') {
        template.push_text(&rest[..dollar]);
        let start = source.len() - rest.len() + dollar;
        rest = &rest[dollar + 1..];
        if let [b'$', after @ ..] = rest {
            template.push_text(b"$");
            rest = after;
            continue;
        }
        match (reference(syntax, rest), syntax) {
            (Ok((name, length)), _) => {
                let groups = groups_called(name, pattern);
                if groups.is_empty() && syntax == Syntax::Pcre {
                    return Err(Fault::UnknownSubstring.at(start..start + 1 + length));
                }
                if groups.len() > 1 {
                    let message = "a name that several groups share is not supported here";
                    return Err(Error::unsupported(message, start..start + 1 + length));
                }
                groups.into_iter().for_each(|it| template.push_group(it));
                rest = &rest[length..];
            }
            (Err(_), Syntax::Rust) => template.push_text(b"$"),
            (Err(fault), Syntax::Pcre) => {
                let error = fault.at(start..start + 1);
                return Err(error.with_help("write `$$` for a dollar sign"));
            }
        }
    }
    template.push_text(rest);
    Ok(template)
}

/// The name or number that follows a `$`, and the bytes that it takes with its braces.
fn reference(syntax: Syntax, text: &[u8]) -> Result<(&str, usize), Fault> {
    let braced = text.starts_with(b"{");
    let inner = &text[usize::from(braced)..];
    let numbered = inner.first().is_some_and(u8::is_ascii_digit);
    let belongs = |byte: &&u8| match syntax {
        Syntax::Rust if braced => **byte != b'}',
        Syntax::Pcre if numbered => byte.is_ascii_digit(),
        _ => byte.is_ascii_alphanumeric() || **byte == b'_',
    };
    let length = inner.iter().take_while(belongs).count();
    if length == 0 && !(braced && syntax == Syntax::Rust) {
        return Err(Fault::BadReplacement);
    }
    if braced && inner.get(length) != Some(&b'}') {
        return Err(Fault::ReplacementBrace);
    }
    let name = str::from_utf8(&inner[..length]).map_err(|_| Fault::BadReplacement)?;
    Ok((name, length + 2 * usize::from(braced)))
}

fn groups_called(name: &str, pattern: &Pattern) -> Vec<usize> {
    match name.parse() {
        Ok(group) if group <= pattern.group_count() => vec![group],
        _ => {
            let named = pattern.names().iter().filter(|it| &*it.0 == name);
            named.map(|it| it.1).collect()
        }
    }
}
