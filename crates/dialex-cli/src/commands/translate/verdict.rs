//! Showing a verdict, for `translate` and `equiv`.

use std::io::{self, Write};
use std::ops::Range;
use std::process::ExitCode;

use annotate_snippets::Level;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use dialex::Dialect;
use dialex::translate::{Assume, Reason, Verdict, Witness};

use crate::report::{caret, quoted};

const ASSUMPTIONS: [(&str, Assume); 2] = [("ascii", Assume::ASCII), ("one-line", Assume::ONE_LINE)];

/// The most reasons that are shown with their place.
const MOST_SHOWN: usize = 10;

/// `--assume`.
#[derive(clap::Args)]
pub struct AssumeOption {
    /// What holds of every text; the verdict is then for such texts
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = assumption_parser())]
    assume: Vec<Assume>,
}

impl AssumeOption {
    pub fn assume(&self) -> Assume {
        self.assume.iter().copied().collect()
    }
}

fn assumption_parser() -> impl TypedValueParser<Value = Assume> {
    PossibleValuesParser::new(ASSUMPTIONS.map(|entry| entry.0)).map(|name| {
        let named = ASSUMPTIONS.iter().filter(|entry| entry.0 == name);
        named.map(|entry| entry.1).collect::<Assume>()
    })
}

/// `assume`, as `--assume` takes it.
pub fn names(assume: Assume) -> String {
    let held = ASSUMPTIONS.iter().filter(|entry| assume.contains(entry.1));
    held.map(|entry| entry.0).collect::<Vec<_>>().join(",")
}

/// The exit status that tells `verdict`. 2 is for trouble, as everywhere.
pub fn status(verdict: Verdict) -> ExitCode {
    ExitCode::from(match verdict {
        Verdict::Exact => 0,
        Verdict::SameMatch => 3,
        Verdict::Impossible => 4,
        _ => 1,
    })
}

/// What a translation or a comparison found.
pub struct Findings<'a> {
    pub verdict: Verdict,
    pub reasons: &'a [Reason],
    pub witness: Option<&'a Witness>,
    pub assumptions: Assume,
    pub version_note: Option<&'a str>,
}

impl Findings<'_> {
    /// Writes the verdict, its reasons, witness and versions. Spans refer to `source`, the pattern of the
    /// first of `sides`. The text has colour, so `out` should be an `anstream` stream.
    pub fn report(
        &self,
        out: &mut impl Write,
        sides: [Dialect; 2],
        source: &[u8],
    ) -> io::Result<()> {
        write!(out, "{}", self.verdict)?;
        if !self.assumptions.is_empty() {
            write!(out, " (assuming {})", names(self.assumptions))?;
        }
        writeln!(out)?;
        let mut placed = 0;
        for reason in self.reasons {
            placed += usize::from(reason.span().is_some());
            match reason.span() {
                Some(_) if placed > MOST_SHOWN => {}
                Some(span) => {
                    let level = Level::WARNING.with_name("reason");
                    let marked = caret(level, reason.message(), source, span, None);
                    writeln!(out, "{marked}")?;
                }
                None => writeln!(out, "reason: {reason}")?,
            }
        }
        if placed > MOST_SHOWN {
            writeln!(out, "and {} more reasons", placed - MOST_SHOWN)?;
        }
        if let Some(witness) = self.witness {
            show(out, witness, self.verdict, sides)?;
        }
        match self.version_note {
            Some(note) => writeln!(out, "versions: {note}"),
            None => Ok(()),
        }
    }
}

fn show(
    out: &mut impl Write,
    witness: &Witness,
    verdict: Verdict,
    sides: [Dialect; 2],
) -> io::Result<()> {
    let text = witness.text();
    writeln!(out, "witness: {}", quoted(text))?;
    let shown = if verdict == Verdict::SameMatch {
        usize::MAX
    } else {
        1
    };
    let width = sides
        .iter()
        .map(|dialect| dialect.name().len())
        .max()
        .unwrap_or(0);
    for (dialect, groups) in sides.into_iter().zip([witness.left(), witness.right()]) {
        let groups = groups.map(|all| &all[..all.len().min(shown)]);
        writeln!(out, "  {dialect:width$}  {}", describe(groups, text))?;
    }
    Ok(())
}

/// A match in `text`, with its groups, on one line.
pub(super) fn describe(groups: Option<&[Option<Range<usize>>]>, text: &[u8]) -> String {
    let Some(groups) = groups else {
        return "no match".to_owned();
    };
    let group = |(number, span): (usize, &Option<Range<usize>>)| {
        let name = if number == 0 {
            String::new()
        } else {
            format!("{number}: ")
        };
        match span {
            Some(span) => {
                let matched = text.get(span.clone()).unwrap_or_default();
                format!("{name}{span:?} {}", quoted(matched))
            }
            None => format!("{name}unset"),
        }
    };
    groups
        .iter()
        .enumerate()
        .map(group)
        .collect::<Vec<_>>()
        .join(", ")
}
