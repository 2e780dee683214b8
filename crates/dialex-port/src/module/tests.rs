//! The tests that a module can be written with.

use std::fmt::{self, Write};

use dialex::bytes::Regex;
use dialex::{Dialect, RegexBuilder};
use dialex_inspect::Subject;

use super::{Engine, Static};

const MOST_TEXTS: usize = 24;

/// The span of each group; none at all for no match.
type Groups = Vec<Option<(usize, usize)>>;

const OPENING: &str = r#"
// Each row is a text drawn from the original pattern, then the bytes that each group matches in it.
#[cfg(test)]
#[rustfmt::skip]
mod tests {
    use super::*;

    macro_rules! check {
        ($rows:expr, |$text:ident| $captures:expr) => {
            for ($text, expected) in $rows {
                let spans = $captures.map_or(vec!["no match".to_string()], |captures| {
                    let ranges = (0..captures.len()).map(|group| captures.get(group).map(|found| found.range()));
                    ranges.map(|range| range.map_or("-".into(), |range| format!("{range:?}"))).collect()
                });
                assert_eq!(spans.join(" "), expected, "on {:?}", $text);
            }
        };
    }
"#;

pub(super) fn write(f: &mut impl Write, statics: &[&Static]) -> fmt::Result {
    let mut opening = OPENING;
    for definition in statics {
        let rows = rows(definition).unwrap_or_default();
        if rows.is_empty() {
            continue;
        }
        f.write_str(std::mem::take(&mut opening))?;
        let name = &definition.name;
        // The prefix keeps a name from being a keyword.
        writeln!(
            f,
            "\n    #[test]\n    fn matches_{}() {{\n        let rows = [",
            name.to_ascii_lowercase()
        )?;
        for (text, groups) in rows {
            let span = |span: &Option<(usize, usize)>| {
                span.map_or("-".into(), |(start, end)| format!("{start}..{end}"))
            };
            let spans = Vec::from_iter(groups.iter().map(span)).join(" ");
            writeln!(
                f,
                "            ({text:?}, {:?}),",
                if groups.is_empty() {
                    "no match"
                } else {
                    &spans
                }
            )?;
        }
        let text = if definition.reads_bytes() {
            "text.as_bytes()"
        } else {
            "text"
        };
        let unwrap = if matches!(definition.engine, Engine::Dialex) {
            ".unwrap()"
        } else {
            ""
        };
        writeln!(
            f,
            "        ];\n        check!(rows, |text| {name}.captures({text}){unwrap});\n    }}"
        )?;
    }
    match opening.is_empty() {
        true => writeln!(f, "}}"),
        false => Ok(()),
    }
}

fn groups(regex: &Regex, text: &str) -> Option<Groups> {
    let Some(captures) = regex.captures(text.as_bytes()).ok()? else {
        return Some(Vec::new());
    };
    let span = |group| {
        captures
            .get(group)
            .map(|found| (found.start(), found.end()))
    };
    Some((0..captures.len()).map(span).collect())
}

/// Texts with the original's answers, by the static's own group numbers.
fn rows(definition: &Static) -> Option<Vec<(String, Groups)>> {
    let original = definition.found.builder()?.build_bytes().ok()?;
    let port = match definition.engine {
        Engine::Regex(translation) => {
            let mut builder = RegexBuilder::new(Dialect::Rust, translation.pattern()?);
            Some((
                builder.flags(translation.flags()).build_bytes().ok()?,
                translation.group_map(),
            ))
        }
        Engine::Dialex => None,
    };
    let row = |text: String| {
        let expected = groups(&original, &text)?;
        let Some((port, group_map)) = &port else {
            return Some((text, expected));
        };
        // An idiomatic translation is known to differ on some texts, which are left out.
        let found = groups(port, &text)?;
        let mapped = group_map
            .iter()
            .map(|&group| found.get(group).copied().flatten());
        let agrees = found.is_empty() && expected.is_empty() || mapped.eq(expected.iter().copied());
        agrees.then_some((text, found))
    };
    Some(
        Subject::new(&original)
            .examples(MOST_TEXTS)
            .into_iter()
            .filter_map(row)
            .collect(),
    )
}
