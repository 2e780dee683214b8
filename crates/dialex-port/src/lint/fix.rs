//! Applying the repairs of a file's warnings.

use dialex_inspect::Edit;

use super::{Linted, Selection, lint_member};
use crate::packages::Member;
use crate::{Problem, files};

/// A repair may bring another fault to light, but not without end.
const MOST_ROUNDS: usize = 4;

/// A file with its repairs made.
#[non_exhaustive]
pub struct Fixed<'a> {
    /// The file's bytes as they were read.
    pub old: &'a [u8],
    /// Its new bytes, in the same encoding and with the same line endings.
    pub new: Vec<u8>,
    /// How many warnings were mended.
    pub repairs: usize,
    /// What is left to report.
    pub remaining: Linted,
}

impl Linted {
    /// The file with every clear repair made, if it has any. Nothing is written.
    pub fn fix(&self, selection: &Selection) -> Result<Option<Fixed<'_>>, Problem> {
        let mut fixed: Option<Fixed> = None;
        for _ in 0..MOST_ROUNDS {
            let current = fixed.as_ref().map_or(self, |fixed| &fixed.remaining);
            let (edits, repairs) = current.compatible_edits();
            let (Some(input), Some(original), 1..) = (&current.input, &self.input, repairs) else {
                break;
            };
            let refuse = |cause: &str| {
                Problem::new(
                    &self.file,
                    None,
                    format!("it is not repaired, since {cause}"),
                )
            };
            if files::is_packed(&self.file) {
                return Err(refuse("it is compressed"));
            } else if !self.problems.is_empty() {
                return Err(refuse("not all of it could be read"));
            }
            let new = input
                .source
                .edited(&edits)
                .ok_or_else(|| refuse("it has bytes that are not valid UTF-8"))?;
            let member = Member {
                file: &self.file,
                language: input.language,
                contents: new.clone(),
                imports: input.imports.clone(),
            };
            let (remaining, _) = lint_member(member, selection)?;
            if !remaining.problems.is_empty() || remaining.checked != current.checked {
                return Err(refuse(
                    "the repairs would leave a pattern or the file invalid",
                ));
            }
            fixed = Some(Fixed {
                old: &original.contents,
                new,
                repairs: repairs + fixed.map_or(0, |fixed| fixed.repairs),
                remaining,
            });
        }
        Ok(fixed)
    }

    /// The edits of the repairs that do not overlap, in order, and how many repairs those are.
    fn compatible_edits(&self) -> (Vec<Edit>, usize) {
        let (mut edits, mut repairs, mut end) = (Vec::new(), 0, 0);
        for diagnostic in &self.diagnostics {
            if let (Some(first), Some(last)) = (diagnostic.repair.first(), diagnostic.repair.last())
                && first.span.start >= end
            {
                edits.extend(diagnostic.repair.iter().cloned());
                (repairs, end) = (repairs + 1, last.span.end);
            }
        }
        (edits, repairs)
    }
}
