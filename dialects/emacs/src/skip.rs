//! The sets of characters that `skip-chars-forward` and `skip-syntax-forward` take.
//!
//! Each is read as a pattern for one character. Case is never ignored.

use dialex_ir::{
    CharSet, Class, CodePoint, Error, Flags, Formula, Limits, Node, Pattern, Semantics, TableEntry,
    Unit,
};

use crate::CharTables;
use crate::classes::{Alphabet, NamedClass, emacs_char};
use crate::tables::usual_designator;

const BACKSLASH: CodePoint = '\\' as CodePoint;
const HYPHEN: CodePoint = '-' as CodePoint;

/// How the argument of a `skip-` function names its characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Skipped {
    /// As the inside of a bracket expression does, but that a backslash quotes and `]` is ordinary.
    Chars,
    /// By the designators of their syntax classes.
    Syntax,
}

impl Skipped {
    /// The pattern that matches one of the characters that `source` names, in text of `text_unit`.
    pub fn parse(
        self,
        source: &[u8],
        source_unit: Unit,
        text_unit: Unit,
        limits: &Limits,
        tables: &CharTables,
    ) -> Result<Pattern, Error> {
        let mut flags = Flags::empty();
        flags.set(Flags::BYTES, text_unit == Unit::Byte);
        let alphabet = Alphabet::new(tables, flags);
        let negated = source.strip_prefix(b"^");
        let listed = negated.unwrap_or(source);
        let class = match self {
            Skipped::Chars => chars(listed, source_unit, alphabet),
            Skipped::Syntax => Some(syntax(listed, alphabet)),
        };
        let span = 0..source.len();
        let class = class
            .ok_or_else(|| Error::unsupported("Invalid ISO C character class", span.clone()))?;
        let class = negated.map(|_| alphabet.all_but(&class)).unwrap_or(class);
        Pattern::new(
            Node::class(class, span),
            Semantics::backtracking(text_unit),
            limits,
        )
    }
}

fn syntax(designators: &[u8], alphabet: Alphabet<'_>) -> Class {
    let ascii = designators.iter().filter(|byte| byte.is_ascii());
    let entries = ascii.map(|&byte| TableEntry::Syntax(usual_designator(byte.into())));
    let formulas = entries.map(|entry| alphabet.entry_formula(entry));
    alphabet.resolve(Formula::Union(formulas.collect()))
}

/// `None` if a class has no such name.
fn chars(mut rest: &[u8], unit: Unit, alphabet: Alphabet<'_>) -> Option<Class> {
    let (mut ranges, mut classes) = (Vec::new(), Vec::new());
    let next = |rest: &mut &[u8]| {
        let (code, length) = unit.first(rest)?;
        *rest = &rest[length..];
        Some(emacs_char(code, unit))
    };
    loop {
        if let Some(named) = rest.strip_prefix(b"[:")
            && let Some(length) = named.windows(2).position(|pair| pair == b":]")
        {
            classes.push(NamedClass::from_name(&named[..length])?);
            rest = &named[length + 2..];
            continue;
        }
        let low = match next(&mut rest) {
            Some(BACKSLASH) => next(&mut rest),
            other => other,
        };
        let Some(low) = low else { break };
        let mut after_range = rest;
        let mut high = low;
        if let (Some(HYPHEN), Some(end)) = (next(&mut after_range), next(&mut after_range)) {
            let quoted = (end == BACKSLASH).then(|| next(&mut after_range)).flatten();
            (high, rest) = (quoted.unwrap_or(end), after_range);
        }
        ranges.extend((low <= high).then_some((low, high)));
    }
    Some(alphabet.bracket(&CharSet::from_ranges(ranges), &classes))
}
