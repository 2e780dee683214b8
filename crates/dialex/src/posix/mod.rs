//! `regcomp`, `regexec` and `regerror`, sed's substitution, and the syntax of each GNU tool.
//!
//! ```
//! use dialex::posix::{ExecFlags, REG_EXTENDED, REG_ICASE, regcomp, regexec};
//!
//! let regex = regcomp("(wee|week)(knights|night)", REG_EXTENDED | REG_ICASE)?;
//! let mut pmatch = [const { None }; 3];
//! assert!(regexec(&regex, "Weeknights", &mut pmatch, ExecFlags::empty())?);
//! assert_eq!(pmatch, [Some(0..10), Some(0..3), Some(3..10)]);
//! # Ok::<(), dialex::posix::Error>(())
//! ```
//!
//! Offsets count bytes, and a text is the whole slice, NULs included. What C takes from the locale,
//! and what the GNU tools change in the syntax, is set with [`Options`].

mod error;
mod flags;
mod options;
mod sed;

use std::ops::Range;

use dialex_core::{Hints, Input};
use dialex_ir::Iteration;
use dialex_posix::Warning;
pub use dialex_posix::{Collation, GroupAnchors};

pub use self::error::Code::*;
pub use self::error::{Code, Error, regerror};
pub use self::flags::*;
pub use self::options::{Locale, Options, Preset};
pub use self::sed::{Occurrences, substitute};
use crate::engine::Engine;
use crate::scan::Scan;

/// A compiled pattern: C's `regex_t`. It is cheap to clone, and threads may share it.
#[derive(Clone, Debug)]
pub struct Regex {
    engine: Engine,
    cflags: CompileFlags,
    warnings: Vec<Warning>,
}

impl Regex {
    /// The number of groups, not counting the whole match.
    pub fn re_nsub(&self) -> usize {
        self.engine.pattern().group_count()
    }

    /// What grep would warn of, such as `* at start of expression`. Only [`Preset::Grep`] has any.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.warnings.iter().map(Warning::to_string)
    }
}

/// Compiles `pattern` as glibc does in the C.UTF-8 locale. See [`Options`] for other ways.
pub fn regcomp(pattern: impl AsRef<[u8]>, cflags: CompileFlags) -> Result<Regex, Error> {
    Options::new().regcomp(pattern, cflags)
}

/// Says whether `regex` matches in `text`.
///
/// If it does, `pmatch[0]` becomes the match and `pmatch[i]` group `i`, or `None` where that group
/// took no part or does not exist. Otherwise `pmatch` is left alone. The shorter it is, the less
/// work is done. The error, [`REG_ESPACE`], is that of a search that passed a limit.
pub fn regexec(
    regex: &Regex,
    text: impl AsRef<[u8]>,
    pmatch: &mut [Option<Range<usize>>],
    eflags: ExecFlags,
) -> Result<bool, Error> {
    let text = text.as_ref();
    let range = match pmatch.first() {
        Some(Some(range)) if eflags.contains(REG_STARTEND) => range.clone(),
        _ => 0..text.len(),
    };
    let pmatch = if regex.cflags.contains(REG_NOSUB) {
        &mut []
    } else {
        pmatch
    };
    let mut input = Input::new(&text[..range.end.min(text.len())]);
    input.start = range.start;
    input.hints.set(Hints::NOT_BOL, eflags.contains(REG_NOTBOL));
    input.hints.set(Hints::NOT_EOL, eflags.contains(REG_NOTEOL));
    input.hints.set(Hints::ANY_MATCH, pmatch.is_empty());

    // Ten slots are what callers usually pass, and need no allocation.
    let (mut few, mut many) = ([None; 10], Vec::new());
    let wanted = pmatch.len().min(regex.re_nsub() + 1);
    let groups = few.get_mut(..wanted).unwrap_or_else(|| {
        many.resize(wanted, None);
        &mut many
    });
    if Scan::new(Iteration::COMMON, input)
        .first(&regex.engine, groups)?
        .is_none()
    {
        return Ok(false);
    }
    pmatch.fill(None);
    for (slot, span) in pmatch.iter_mut().zip(groups) {
        *slot = span.map(|(start, end)| start..end);
    }
    Ok(true)
}
