//! The templates of `String.prototype.replace`: `$&`, `$1`, `$<name>`, `` $` ``, `$'` and `$$`.

use dialex_ir::{Part, Pattern, Template};

/// No template is faulty: a `$` that starts nothing stands for itself.
pub(crate) fn parse(source: &[u8], pattern: &Pattern) -> Template {
    let mut template = Template::default();
    let mut rest = source;
    while let Some(dollar) = rest.iter().position(|&byte| byte == b'$') {
        template.push_text(&rest[..dollar]);
        rest = &rest[dollar + 1..];
        let (part, length) = reference(rest, pattern).unwrap_or((Part::Text(b"$".into()), 0));
        template.push(part);
        rest = &rest[length..];
    }
    template.push_text(rest);
    template
}

/// What the `text` after a `$` stands for, and how much of it that takes.
fn reference(text: &[u8], pattern: &Pattern) -> Option<(Part, usize)> {
    let numbered = |length: usize| {
        let digits = text.get(..length)?;
        let group = str::from_utf8(digits).ok()?.parse().ok()?;
        let exists = (1..=pattern.group_count()).contains(&group);
        exists.then_some((Part::Group(group), length))
    };
    match text.first()? {
        b'$' => Some((Part::Text(b"$".into()), 1)),
        b'&' => Some((Part::Group(0), 1)),
        b'`' => Some((Part::Before, 1)),
        b'\'' => Some((Part::After, 1)),
        b'0'..=b'9' => numbered(2).or_else(|| numbered(1)),
        b'<' if !pattern.names().is_empty() => {
            let close = text.iter().position(|&byte| byte == b'>')?;
            let mut names = pattern.names().iter();
            let part = match names.find(|(name, _)| *name.as_bytes() == text[1..close]) {
                Some(&(_, group)) => Part::Group(group),
                None => Part::Text(Vec::new()),
            };
            Some((part, close + 1))
        }
        _ => None,
    }
}
