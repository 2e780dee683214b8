//! A Rust module with one static for each pattern.

mod layout;
mod names;
mod tests;

use std::fmt;

use dialex::translate::{Assume, Style, Translation, Verdict};
use dialex::{Dialect, Flags};
use rustc_hash::FxHashMap;

use crate::{Found, KnownTable, Outcome, SyntaxEntry, Table, Text};
use layout::{Block, code_comment, comment, lazy_static};
use names::Names;

/// The source of a module, which its `Display` gives.
#[derive(Debug)]
pub struct Module<'a> {
    items: Vec<Item<'a>>,
    /// The syntax tables that statics on dialex use, each with the name of its own static.
    tables: Vec<(&'a KnownTable, String)>,
    assume: Assume,
    has_tests: bool,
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
    /// What runs it.
    pub engine: Engine<'a>,
    /// The earlier static with the same pattern, for which this is only another name.
    pub same_as: Option<String>,
}

/// What runs a [`Static`].
#[derive(Clone, Copy, Debug)]
pub enum Engine<'a> {
    /// The `regex` crate, with this translation.
    Regex(&'a Translation),
    /// dialex, with the original pattern.
    Dialex,
}

impl<'a> Module<'a> {
    /// The module for `patterns`, whose `outcomes` are for the dialect `rust` under `assume` and
    /// in this `style`.
    pub fn new(
        patterns: &'a [Found],
        outcomes: &'a [Outcome],
        assume: Assume,
        style: Style,
    ) -> Self {
        let (mut names, mut first_names) = (Names::default(), FxHashMap::default());
        let item = |(found, outcome): (&'a Found, &'a Outcome)| Item {
            found,
            outcome,
            definition: choose_engine(found, outcome, style).map(|engine| {
                let name = names.for_pattern(found);
                let first = first_names
                    .entry(found.meaning())
                    .or_insert_with(|| name.clone());
                let same_as = (*first != name).then(|| first.clone());
                Static {
                    name,
                    found,
                    engine,
                    same_as,
                }
            }),
        };
        let items = patterns.iter().zip(outcomes).map(item).collect();
        let mut module = Self {
            items,
            tables: Vec::new(),
            assume,
            has_tests: false,
        };
        let on_dialex = module
            .statics()
            .filter(|definition| matches!(definition.engine, Engine::Dialex));
        let tables: Vec<_> = on_dialex
            .filter_map(|definition| definition.found.own_table())
            .collect();
        for table in tables {
            if module.table_name(table).is_none() {
                module.tables.push((table, names.for_table(&table.name)));
            }
        }
        module
    }

    /// The same module, with a test for each static.
    #[must_use]
    pub fn with_tests(self) -> Self {
        Self {
            has_tests: true,
            ..self
        }
    }

    /// The statics, in order.
    pub fn statics(&self) -> impl Iterator<Item = &Static<'a>> {
        self.items
            .iter()
            .filter_map(|item| item.definition.as_ref().ok())
    }

    fn table_name(&self, table: &KnownTable) -> Option<&str> {
        let same = self
            .tables
            .iter()
            .find(|(other, _)| other.entries == table.entries);
        same.map(|(_, name)| name.as_str())
    }
}

/// A pattern for dialex is built once here, since a valid one may still be too large, and a static
/// must not panic.
fn choose_engine<'a>(
    found: &Found,
    outcome: &'a Outcome,
    style: Style,
) -> Result<Engine<'a>, String> {
    let (Some(builder), Some(translation)) = (found.builder(), outcome.translation()) else {
        return Err(outcome
            .reasons()
            .pop()
            .unwrap_or("it is built at run time".into()));
    };
    let is_usable = outcome.verdict() == Verdict::Exact.name() || style == Style::Idiomatic;
    if is_usable
        && translation
            .pattern()
            .is_some_and(|pattern| is_short(pattern, found))
    {
        return Ok(Engine::Regex(translation));
    }
    builder
        .build_bytes()
        .map(|_| Engine::Dialex)
        .map_err(|error| error.message())
}

/// Whether a `translation` is about as easy to read as its original.
fn is_short(translation: &str, original: &Found) -> bool {
    translation.len() <= 2 * original.literal().map_or(0, <[_]>::len) + 30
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
        .filter(|(flag, _)| translation.flags().contains(*flag));
    inline
        .map(|&(_, text)| text)
        .chain(translation.pattern())
        .collect()
}

impl fmt::Display for Module<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut opening = String::from(
            "Written by `dialex port`. Each static finds the first match that its original finds, \
             unless its comment says otherwise.",
        );
        for (assumption, what) in [
            (Assume::ASCII, "is ASCII"),
            (Assume::ONE_LINE, "is one line"),
        ] {
            if self.assume.contains(assumption) {
                opening += &format!(" Those on the `regex` crate assume that the text {what}.");
            }
        }
        comment(f, &opening)?;
        if self.statics().next().is_some() {
            writeln!(f, "\nuse std::sync::LazyLock;")?;
        }
        for (table, name) in &self.tables {
            writeln!(f)?;
            comment(f, &format!("The syntax table of {}.", table.name))?;
            lazy_static(f, name, "dialex::emacs::SyntaxTable", |block| {
                build_table(table, block)
            })?;
        }
        for item in &self.items {
            writeln!(f)?;
            item.describe(f)?;
            item.definition
                .iter()
                .try_for_each(|definition| self.define(definition, f))?;
        }
        if self.has_tests {
            tests::write(
                f,
                &Vec::from_iter(
                    self.statics()
                        .filter(|definition| definition.same_as.is_none()),
                ),
            )?;
        }
        Ok(())
    }
}

impl Item<'_> {
    /// Writes the comments that say where the item is from, and how far it can be trusted.
    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (found, verdict) = (self.found, self.outcome.verdict());
        let (file, line, dialect) = (found.file.display(), found.line, found.dialect);
        comment(f, &format!("{file}:{line} ({dialect}, {verdict})"))?;
        let definition = match &self.definition {
            Ok(definition) if definition.same_as.is_some() => return Ok(()),
            Ok(definition) => definition,
            Err(cause) => return self.describe_missing(cause, f),
        };
        match definition.engine {
            Engine::Regex(translation) => self.describe_translation(translation, f)?,
            Engine::Dialex => self.describe_original(f)?,
        }
        match &found.initial_values[..] {
            [] => Ok(()),
            names => comment(
                f,
                &format!("It takes the initial value of {}.", names.join(", ")),
            ),
        }
    }

    fn describe_missing(&self, cause: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.found.text {
            Text::Literal(pattern) => code_comment(f, &String::from_utf8_lossy(pattern))?,
            Text::RunTime(expression) => code_comment(f, expression)?,
            Text::Unreadable(_) => {}
        }
        if let Some(outline) = self.found.outline() {
            code_comment(f, &format!("Parts: {outline}"))?;
        }
        comment(f, &format!("No static: {cause}"))
    }

    fn describe_translation(
        &self,
        translation: &Translation,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        let original = String::from_utf8_lossy(self.found.literal().unwrap_or_default());
        if original != with_inline_flags(translation) {
            code_comment(f, &original)?;
        }
        for reason in self.outcome.reasons() {
            comment(f, &format!("Differs: {reason}"))?;
        }
        if let Some(witness) = translation.witness() {
            let text = String::from_utf8_lossy(witness.text());
            code_comment(f, &format!("It differs on {text:?}."))?;
        }
        let groups = translation.group_map();
        if !groups.iter().copied().eq(0..groups.len()) {
            comment(
                f,
                &format!("The original's groups, from 0, are {groups:?} here."),
            )?;
        }
        match self.found.own_table() {
            Some(table) => comment(
                f,
                &format!("It follows the syntax table of {}.", table.name),
            ),
            None => Ok(()),
        }
    }

    /// The verdict is about a translation that is not used, so this says why.
    fn describe_original(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let translation = self.outcome.translation().and_then(Translation::pattern);
        let cause = match translation {
            None => "has no translation",
            Some(pattern) if !is_short(pattern, self.found) => "has only a long translation",
            Some(_) => "has no exact translation",
        };
        comment(f, &format!("The original is kept, as it {cause}."))?;
        match &self.found.table {
            Some(Table::Unknown(name)) => comment(
                f,
                &format!(
                    "It has the standard syntax table; that of {name} could not be worked out."
                ),
            ),
            _ => Ok(()),
        }
    }
}

impl Static<'_> {
    fn reads_bytes(&self) -> bool {
        match self.engine {
            Engine::Regex(translation) => translation.flags().contains(Flags::BYTES),
            Engine::Dialex => {
                self.found.flags.contains(Flags::BYTES) || self.found.dialect == Dialect::Spencer
            }
        }
    }
}

impl Module<'_> {
    fn define(&self, definition: &Static, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Static { name, found, .. } = definition;
        if let Some(first) = &definition.same_as {
            return writeln!(f, "pub use {first} as {name};");
        }
        let (bytes, build) = if definition.reads_bytes() {
            ("::bytes", ".build_bytes()")
        } else {
            ("", ".build()")
        };
        let unwrap = String::from(".unwrap()");
        if let Engine::Regex(translation) = definition.engine {
            let kind = format!("regex{bytes}::Regex");
            return lazy_static(f, name, &kind, |block| {
                block.pattern(with_inline_flags(translation).as_bytes());
                block.chain(&format!("{kind}::new(pattern)"), &[unwrap], "");
            });
        }
        let flags = found
            .flags
            .iter_names()
            .map(|(flag, _)| format!(".flags(dialex::Flags::{flag})"));
        let table = found.own_table().and_then(|table| self.table_name(table));
        let table = table.map(|table| format!(".syntax_table(&{table})"));
        let calls: Vec<_> = flags.chain(table).chain([build.into(), unwrap]).collect();
        lazy_static(f, name, &format!("dialex{bytes}::Regex"), |block| {
            block.pattern(found.literal().unwrap_or_default());
            let builder = format!(
                "dialex::RegexBuilder::new(dialex::Dialect::{:?}, pattern)",
                found.dialect
            );
            block.chain(&builder, &calls, "");
        })
    }
}

fn build_table(table: &KnownTable, block: &mut Block) {
    block.line("let mut table = dialex::emacs::SyntaxTable::new();");
    for &SyntaxEntry { low, high, class } in &table.entries {
        let characters = if low == high {
            format!("{low:?}")
        } else {
            format!("{low:?}..={high:?}")
        };
        let modify = format!(
            ".modify_syntax_entry({characters}, {:?})",
            class.to_string()
        );
        block.chain("table", &[modify, ".unwrap()".into()], ";");
    }
    block.line("table");
}
