//! sed's `s` command.

use std::ops::RangeInclusive;

use dialex_core::Input;
use dialex_ir::Purpose;

use super::{Error, Regex};
use crate::expand::expand;
use crate::scan::Scan;

/// Which matches [`substitute`] replaces. They are counted from 1, and 0 is an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Occurrences {
    /// `s/…/…/`.
    First,
    /// `s/…/…/g`.
    All,
    /// `s/…/…/2`.
    Nth(usize),
    /// `s/…/…/2g`.
    FromNth(usize),
}

impl Occurrences {
    fn numbers(self) -> RangeInclusive<usize> {
        match self {
            Occurrences::First => 1..=1,
            Occurrences::All => 1..=usize::MAX,
            Occurrences::Nth(number) => number..=number,
            Occurrences::FromNth(number) => number..=usize::MAX,
        }
    }
}

/// `text` with matches of `regex` replaced by GNU sed's `template`; `None` if nothing was replaced,
/// which is what sed's `t` command asks.
///
/// An empty match that touches the match before it does not count.
///
/// ```
/// use dialex::posix::{Occurrences, REG_BASIC, regcomp, substitute};
///
/// let regex = regcomp(r"\([a-z]*\)_", REG_BASIC)?;
/// let replaced = substitute(&regex, "one_two_", r"\u\1", Occurrences::All)?;
/// assert_eq!(replaced.as_deref(), Some(&b"OneTwo"[..]));
/// # Ok::<(), dialex::posix::Error>(())
/// ```
pub fn substitute(
    regex: &Regex,
    text: impl AsRef<[u8]>,
    template: impl AsRef<[u8]>,
    occurrences: Occurrences,
) -> Result<Option<Vec<u8>>, Error> {
    let (engine, text, wanted) = (&regex.engine, text.as_ref(), occurrences.numbers());
    if *wanted.start() == 0 {
        return Err(Error::OCCURRENCE_ZERO);
    }
    let frontend = engine.frontend();
    let template = frontend.parse_template(template.as_ref(), engine.pattern())?;
    let mut groups = if template.uses_groups() {
        engine.new_groups()
    } else {
        vec![None]
    };
    let mut scan = Scan::new(frontend.iteration(Purpose::Replace), Input::new(text));
    let (mut replaced, mut copied) = (None, 0);
    for number in 1..=*wanted.end() {
        let Some(found) = scan.next(engine, &mut groups)? else {
            break;
        };
        if wanted.contains(&number) {
            let out = replaced.get_or_insert_with(|| Vec::with_capacity(text.len()));
            out.extend_from_slice(&text[copied..found.start]);
            expand(engine, &template, text, &groups, out);
            copied = found.end;
        }
    }
    if let Some(out) = &mut replaced {
        out.extend_from_slice(&text[copied..]);
    }
    Ok(replaced)
}
