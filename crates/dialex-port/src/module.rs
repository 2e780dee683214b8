//! A Rust module with one static for each pattern.

use std::collections::{HashMap, HashSet};
use std::fmt;

use dialex::translate::{Assume, Translation, Verdict};
use dialex::{Dialect, Flags, RegexBuilder};
use dialex_ir::Unit;
use dialex_print::is_legible;
use dialex_translate::literal::Host;

use crate::{Found, Outcome, Text};

/// The source of a module, which its `Display` gives.
#[derive(Debug)]
pub struct Module<'a> {
    items: Vec<Item<'a>>,
    assume: Assume,
}

#[derive(Debug)]
struct Item<'a> {
    found: &'a Found,
    outcome: &'a Outcome,
    /// Its static, or why it has none.
    definition: Result<Static<'a>, String>,
}

/// One static of a [`Module`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Static<'a> {
    /// Its name.
    pub name: String,
    /// Where it came from.
    pub found: &'a Found,
    /// Its translation, if it is on the `regex` crate.
    pub translation: Option<&'a Translation>,
}

impl<'a> Module<'a> {
    /// The module for `patterns`, whose `outcomes` are for the dialect `rust` under `assume`.
    pub fn new(patterns: &'a [Found], outcomes: &'a [Outcome], assume: Assume) -> Self {
        let mut names = Names::default();
        let item = |(found, outcome): (&'a Found, &'a Outcome)| Item {
            found,
            outcome,
            definition: choose_engine(found, outcome).map(|translation| Static {
                name: names.next(found),
                found,
                translation,
            }),
        };
        let items = patterns.iter().zip(outcomes).map(item).collect();
        Self { items, assume }
    }

    /// The statics, in order.
    pub fn statics(&self) -> impl Iterator<Item = &Static<'a>> {
        self.items
            .iter()
            .filter_map(|it| it.definition.as_ref().ok())
    }
}

/// The translation to use, or none for dialex. That is built once here, since a valid pattern
/// may still be too large, and a static must not panic.
fn choose_engine<'a>(
    found: &Found,
    outcome: &'a Outcome,
) -> Result<Option<&'a Translation>, String> {
    let (Some(pattern), Some(translation)) = (found.literal(), outcome.translation()) else {
        return Err(outcome
            .reasons()
            .pop()
            .unwrap_or("it is built at run time".into()));
    };
    if translation.verdict() == Verdict::Exact && translation.pattern().is_some() {
        return Ok(Some(translation));
    }
    let built = RegexBuilder::new(found.dialect, pattern)
        .flags(found.flags)
        .build_bytes();
    built.map(|_| None).map_err(|error| error.message())
}

fn reads_bytes(flags: Flags) -> bool {
    flags.contains(Flags::BYTES)
}

fn with_inline_flags(translation: &Translation) -> String {
    const INLINE: [(Flags, &str); 4] = [
        (Flags::ICASE, "(?i)"),
        (Flags::LINEANCHOR, "(?m)"),
        (Flags::EXPANDED, "(?x)"),
        (Flags::BYTES, "(?-u)"),
    ];
    let inline = INLINE
        .iter()
        .filter(|it| translation.flags().contains(it.0));
    inline.map(|it| it.1).chain(translation.pattern()).collect()
}

/// Names after the definition that holds a pattern, or else its file, numbered from the second on.
#[derive(Default)]
struct Names {
    taken: HashSet<String>,
    uses: HashMap<String, usize>,
}

impl Names {
    fn next(&mut self, found: &Found) -> String {
        let file = found.file.file_name().unwrap_or_default().to_string_lossy();
        let source = (found.definition.as_deref()).unwrap_or(file.split('.').next().unwrap_or(""));
        let words = source.split(|it: char| !it.is_ascii_alphanumeric());
        let mut words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        if !words
            .first()
            .is_some_and(|word| word.starts_with(char::is_alphabetic))
        {
            words.insert(0, "pattern");
        }
        let stem = words.join("_").to_ascii_uppercase();
        let uses = self.uses.entry(stem.clone()).or_default();
        loop {
            *uses += 1;
            let name = if *uses == 1 {
                stem.clone()
            } else {
                format!("{stem}_{uses}")
            };
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

/// Writes a plain comment, which unlike a doc comment holds no tests. Nothing in `text` can end it.
fn comment(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    f.write_str("// ")?;
    for character in text.chars() {
        match is_legible(character.into(), Unit::Char) {
            true => write!(f, "{character}")?,
            false => write!(f, "{}", character.escape_default())?,
        }
    }
    writeln!(f)
}

impl fmt::Display for Module<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        comment(
            f,
            "Written by `dialex port`. Each static finds the first match that its original finds.",
        )?;
        for (assumption, what) in [
            (Assume::ASCII, "is ASCII"),
            (Assume::ONE_LINE, "is one line"),
        ] {
            if self.assume.contains(assumption) {
                comment(
                    f,
                    &format!("Those on the `regex` crate assume that the text {what}."),
                )?;
            }
        }
        if self.statics().next().is_some() {
            writeln!(f, "\nuse std::sync::LazyLock;")?;
        }
        self.items.iter().try_for_each(|item| write!(f, "\n{item}"))
    }
}

impl fmt::Display for Item<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Found {
            file,
            line,
            dialect,
            ..
        } = self.found;
        let verdict = self.outcome.verdict();
        comment(
            f,
            &format!("{}:{line} ({dialect}, {verdict})", file.display()),
        )?;
        let is_on_dialex = matches!(
            self.definition,
            Ok(Static {
                translation: None,
                ..
            })
        );
        match &self.found.text {
            Text::Literal(text) if !is_on_dialex => comment(f, &String::from_utf8_lossy(text))?,
            Text::RunTime(expression) => comment(f, expression)?,
            _ => {}
        }
        match &self.definition {
            Err(cause) => comment(f, &format!("No static: {cause}")),
            Ok(definition) => definition.fmt(f),
        }
    }
}

impl fmt::Display for Static<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, construction) = match self.translation {
            Some(translation) => {
                let groups = translation.group_map();
                if !groups.iter().copied().eq(0..groups.len()) {
                    comment(
                        f,
                        &format!("The original's groups, from 0, are {groups:?} here."),
                    )?;
                }
                on_regex(translation)
            }
            None => on_dialex(self.found),
        };
        let name = &self.name;
        writeln!(
            f,
            "pub static {name}: LazyLock<{kind}> = LazyLock::new(|| {{"
        )?;
        writeln!(f, "    {construction}.unwrap()\n}});")
    }
}

/// A type, and an expression for the `Result` of it.
type Construction = (&'static str, String);

fn on_regex(translation: &Translation) -> Construction {
    let kind = if reads_bytes(translation.flags()) {
        "regex::bytes::Regex"
    } else {
        "regex::Regex"
    };
    let literal = Host::Rust.write(with_inline_flags(translation));
    (kind, format!("{kind}::new({literal})"))
}

fn on_dialex(found: &Found) -> Construction {
    let (kind, build) = match reads_bytes(found.flags) || found.dialect == Dialect::Spencer {
        true => ("dialex::bytes::Regex", "build_bytes"),
        false => ("dialex::Regex", "build"),
    };
    let literal = Host::Rust.write(found.literal().unwrap_or_default());
    let mut calls = vec![format!(
        "dialex::RegexBuilder::new(dialex::Dialect::{:?}, {literal})",
        found.dialect
    )];
    if !found.flags.is_empty() {
        let flags = found
            .flags
            .iter_names()
            .map(|(name, _)| format!("dialex::Flags::{name}"));
        calls.push(format!(".flags({})", Vec::from_iter(flags).join(" | ")));
    }
    calls.extend([format!(".{build}()"), String::new()]);
    (kind, calls.join("\n        "))
}
