//! Replacement templates: `$1`, `${1}`, `$name`, `${name}` and `$$`, and a few more in PCRE2 10.46.

use dialex_ir::{Error, Part, Pattern, Template, Unit};

use crate::{Fault, Syntax};

/// Reads `source` as `Regex::replace` does, or `pcre2_substitute` with unset groups empty.
pub(crate) fn parse(syntax: Syntax, source: &[u8], pattern: &Pattern) -> Result<Template, Error> {
    read(syntax, source, pattern).map_err(|error| {
        if syntax == Syntax::Pcre && read(Syntax::Pcre10_46, source, pattern).is_ok() {
            return error.with_help(
                "write `$$` for a dollar sign; pcre@10.46 reads this as a part of the text",
            );
        }
        error
    })
}

fn read(syntax: Syntax, source: &[u8], pattern: &Pattern) -> Result<Template, Error> {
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
        if syntax == Syntax::Pcre10_46
            && let [sign, after @ ..] = rest
            && let Some(parts) = parts_of_text(*sign)
        {
            parts.iter().for_each(|part| template.push(part.clone()));
            rest = after;
            continue;
        }
        match (reference(syntax, rest, pattern.semantics().unit), syntax) {
            (Ok((name, length)), _) => {
                let groups = groups_called(name, !rest.starts_with(b"<"), pattern);
                if groups.is_empty() && syntax != Syntax::Rust {
                    return Err(Fault::UnknownSubstring.at(start..start + 1 + length));
                }
                if groups.len() > 1 {
                    let message = "a name that several groups share is not supported here";
                    return Err(Error::unsupported(message, start..start + 1 + length));
                }
                groups
                    .into_iter()
                    .for_each(|group| template.push_group(group));
                rest = &rest[length..];
            }
            (Err(_), Syntax::Rust) => template.push_text(b"$"),
            (Err(fault), _) => {
                let error = fault.at(start..start + 1);
                return Err(error.with_help("write `$$` for a dollar sign"));
            }
        }
    }
    template.push_text(rest);
    Ok(template)
}

/// What `$&` and its like stand for.
fn parts_of_text(sign: u8) -> Option<&'static [Part]> {
    Some(match sign {
        b'&' => &[Part::Group(0)],
        b'`' => &[Part::Before],
        b'\'' => &[Part::After],
        b'_' => &[Part::Before, Part::Group(0), Part::After],
        _ => return None,
    })
}

/// The name or number that follows a `$`, and the bytes that it takes with its braces.
fn reference(syntax: Syntax, text: &[u8], unit: Unit) -> Result<(&str, usize), Fault> {
    if syntax == Syntax::Pcre10_46
        && let [b'<', inner @ ..] = text
    {
        let name = inner
            .split(|&byte| byte == b'>')
            .next()
            .filter(|name| name.len() < inner.len());
        let name = name.and_then(|name| str::from_utf8(name).ok());
        return name
            .map(|name| (name, name.len() + 2))
            .ok_or(Fault::BadReplacement);
    }
    let braced = text.starts_with(b"{");
    let inner = &text[usize::from(braced)..];
    let numbered = inner.first().is_some_and(u8::is_ascii_digit);
    let belongs = |letter: &char| match (syntax, unit) {
        (Syntax::Pcre | Syntax::Pcre10_46, _) if numbered => letter.is_ascii_digit(),
        (Syntax::Pcre10_46, Unit::Char) if !letter.is_ascii() => letter.is_alphanumeric(),
        _ => letter.is_ascii_alphanumeric() || *letter == '_',
    };
    let length = if braced && syntax == Syntax::Rust {
        inner.iter().take_while(|&&byte| byte != b'}').count()
    } else {
        let letters = Unit::Char.chars(inner).map_while(char::from_u32);
        letters.take_while(belongs).map(char::len_utf8).sum()
    };
    if length == 0 && !(braced && syntax == Syntax::Rust) {
        return Err(Fault::BadReplacement);
    }
    if braced && inner.get(length) != Some(&b'}') {
        return Err(Fault::ReplacementBrace);
    }
    let name = str::from_utf8(&inner[..length]).map_err(|_| Fault::BadReplacement)?;
    Ok((name, length + 2 * usize::from(braced)))
}

fn groups_called(name: &str, may_be_number: bool, pattern: &Pattern) -> Vec<usize> {
    match name.parse() {
        Ok(group) if may_be_number && group <= pattern.group_count() => vec![group],
        _ => {
            let named = pattern.names().iter().filter(|(known, _)| &**known == name);
            named.map(|&(_, group)| group).collect()
        }
    }
}
