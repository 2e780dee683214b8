//! A compiled pattern, and the two commands on it.

use std::ops::Range;

use dialex_core::{GroupSpan, Hints, Input};
use dialex_ir::{Iteration, Purpose};

use super::found::{Counting, text_of};
use super::offsets::Place;
use super::{Error, Found, Index, Substituted, Switches};
use crate::engine::Engine;
use crate::expand::expand;
use crate::offsets::{Chars, count};
use crate::scan::Scan;
use crate::{IndexedStr, RegexBuilder, SearchError};

/// A compiled pattern with its switches. It is cheap to clone, and threads may share one.
///
/// ```
/// use dialex::tcl::{Index, Regexp, Switches};
///
/// let digit = Regexp::new(Switches::new(), r"\d")?;
/// assert_eq!(digit.regexp("1abc2de3")?.var(0), Some("1"));
/// assert_eq!(digit.start(Index::end(-1)).regexp("1abc2de3")?.var(0), Some("3"));
/// # Ok::<(), dialex::tcl::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Regexp {
    pub(super) engine: Engine,
    pub(super) switches: Switches,
}

/// Where `-start` points.
#[derive(Clone, Copy)]
struct Start {
    /// The byte offset, unless it is past the end.
    byte: Option<usize>,
    counting: Counting,
}

impl Regexp {
    /// Compiles `exp`.
    pub fn new(switches: Switches, exp: &str) -> Result<Self, Error> {
        let regex = RegexBuilder::new(switches.dialect, exp)
            .flags(switches.flags)
            .build()?;
        Ok(Self {
            engine: regex.engine,
            switches,
        })
    }

    /// The same pattern with another `-start`. Nothing is compiled again.
    #[must_use]
    pub fn start(&self, index: impl Into<Index>) -> Self {
        Self {
            engine: self.engine.clone(),
            switches: self.switches.start(index),
        }
    }

    /// `regexp` on `string`. It counts the characters up to `-start`, so for a loop through a long
    /// string, see [`regexp_indexed`](Self::regexp_indexed).
    pub fn regexp<'t>(&self, string: &'t str) -> Result<Found<'t>, Error> {
        self.find_groups(string, None, usize::MAX)
    }

    /// `regexp` on a string in which `-start` is found at once.
    pub fn regexp_indexed<'t>(&self, string: &IndexedStr<'t>) -> Result<Found<'t>, Error> {
        self.find_groups(string.as_str(), Some(string), usize::MAX)
    }

    /// `regsub` on `string`. In `sub_spec`, `&` and `\0` are the match and `\1` to `\9` its groups.
    pub fn regsub(&self, string: &str, sub_spec: &str) -> Result<Substituted, Error> {
        let (engine, sub_spec) = (&self.engine, sub_spec.as_bytes());
        let template = engine
            .frontend()
            .parse_template(sub_spec, engine.pattern())?;
        let iteration = |start| {
            engine
                .frontend()
                .replacing(engine.source(), sub_spec, start)
        };
        let width = if template.uses_groups() {
            usize::MAX
        } else {
            1
        };
        self.substitute(string, iteration, width, |groups, out| {
            expand(engine, &template, string.as_bytes(), groups, out);
            Ok(())
        })
    }

    /// `regsub -command` on `string`. `command` is given the match and each group, and its first
    /// error ends the substitution.
    pub fn regsub_command<E: From<Error>>(
        &self,
        string: &str,
        mut command: impl FnMut(&[&str]) -> Result<String, E>,
    ) -> Result<Substituted, E> {
        let iteration = |_| self.engine.frontend().iteration(Purpose::Replace);
        self.substitute(string, iteration, usize::MAX, |groups, out| {
            check_whole_characters(string, groups)?;
            let texts: Vec<_> = groups.iter().map(|&span| text_of(string, span)).collect();
            out.extend(command(&texts)?.into_bytes());
            Ok(())
        })
    }

    /// The matches with their first `width` groups, which cost less to find than all of them.
    pub(super) fn find_groups<'t>(
        &self,
        string: &'t str,
        index: Option<&IndexedStr<'_>>,
        width: usize,
    ) -> Result<Found<'t>, Error> {
        let mut groups = self.room_for(width);
        let mut spans = Vec::new();
        let Start { byte, counting } = self.locate_start(string, index);
        match byte {
            Some(start) => {
                let iteration = self.engine.frontend().iteration(Purpose::List);
                self.for_each_match(string, start, iteration, &mut groups, |_, groups| {
                    spans.extend_from_slice(groups);
                    check_whole_characters(string, groups)
                })?;
            }
            // Quirk: Tcl searches an empty text there, and reports indices outside the string.
            None => {
                let nothing = Input {
                    hints: Hints::NOT_BOL,
                    ..Input::new(&[])
                };
                if self.engine.find(&nothing, &mut groups)?.is_some() {
                    let end = (string.len(), string.len());
                    spans.extend(groups.iter().map(|span| span.and(Some(end))));
                }
            }
        }
        Ok(Found {
            string,
            spans,
            width: groups.len(),
            counting,
        })
    }

    fn substitute<E: From<Error>>(
        &self,
        string: &str,
        iteration: impl FnOnce(usize) -> Iteration,
        width: usize,
        mut append: impl FnMut(&[GroupSpan], &mut Vec<u8>) -> Result<(), E>,
    ) -> Result<Substituted, E> {
        let bytes = string.as_bytes();
        let (mut out, mut copied, mut count) = (Vec::with_capacity(bytes.len()), 0, 0);
        if let Some(start) = self.locate_start(string, None).byte {
            let groups = &mut self.room_for(width);
            self.for_each_match(string, start, iteration(start), groups, |found, groups| {
                out.extend_from_slice(&bytes[copied..found.start]);
                (copied, count) = (found.end, count + 1);
                append(groups, &mut out)
            })?;
        }
        out.extend_from_slice(&bytes[copied..]);
        let text = String::from_utf8(out).map_err(|_| Error::from(SearchError::SplitsCharacter))?;
        Ok(Substituted { text, count })
    }

    /// Visits the first match, or under `-all` each of them.
    fn for_each_match<E: From<Error>>(
        &self,
        string: &str,
        start: usize,
        iteration: Iteration,
        groups: &mut [GroupSpan],
        mut visit: impl FnMut(Range<usize>, &[GroupSpan]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut scan = Scan::new(
            iteration,
            Input {
                start,
                ..Input::new(string.as_bytes())
            },
        );
        if !self.switches.all {
            let first = scan.first(&self.engine, groups).map_err(Error::from)?;
            return first.map_or(Ok(()), |found| visit(found, groups));
        }
        while let Some(found) = scan.next(&self.engine, groups).map_err(Error::from)? {
            visit(found, groups)?;
        }
        Ok(())
    }

    fn room_for(&self, width: usize) -> Vec<GroupSpan> {
        vec![None; width.clamp(1, self.engine.pattern().group_count() + 1)]
    }

    fn locate_start(&self, string: &str, index: Option<&IndexedStr<'_>>) -> Start {
        let start = self.switches.start;
        if self.switches.is_classic() {
            return Start {
                byte: Some(start.resolve(|| string.len())),
                counting: Counting::Bytes,
            };
        }
        let chars =
            start.resolve(|| index.map_or_else(|| count(string.as_bytes()), IndexedStr::len));
        let byte = index
            .map_or(Chars::Plain(string), Chars::Indexed)
            .byte_offset(chars);
        let bytes = byte.unwrap_or(string.len());
        Start {
            byte,
            counting: Counting::Chars(Place { bytes, chars }),
        }
    }
}

/// Tcl 8.0 matches bytes, so its groups may be no `str`.
fn check_whole_characters(string: &str, groups: &[GroupSpan]) -> Result<(), Error> {
    let is_whole = |&(start, end): &(usize, usize)| string.get(start..end).is_some();
    if groups.iter().flatten().all(is_whole) {
        Ok(())
    } else {
        Err(SearchError::SplitsCharacter.into())
    }
}
