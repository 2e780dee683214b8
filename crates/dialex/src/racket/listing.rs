//! The functions that find every match.
//!
//! Each search starts where the last match ended, and an empty match is never followed by another
//! at the same place.

use std::io;
use std::ops::Range;

use super::scanner::{Access, Detail, Scanner};
use super::{Groups, Input, MatchError, Piece, Positions, Regexp, Sort};

type Listed<R> = Result<Vec<R>, MatchError>;

/// One item of [`regexp_match_all_gaps`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Segment<G, M> {
    /// The text before, between or after matches.
    Gap(G),
    /// What was selected from a match.
    Match(M),
}

/// What `describe` makes of each match.
fn list<'a, R>(
    mut scanner: Scanner<'_, 'a>,
    mut describe: impl FnMut(&mut Scanner<'_, 'a>) -> R,
) -> Result<Vec<R>, MatchError> {
    let mut results = Vec::new();
    while let Some(found) = scanner.next(&mut io::sink())? {
        results.push(describe(&mut scanner));
        scanner.pass(found.end, &mut io::sink())?;
    }
    Ok(results)
}

/// The gaps, with what `describe` makes of each match between them.
fn interleave<'a, S: Sort + ?Sized, R>(
    mut scanner: Scanner<'_, 'a>,
    mut describe: impl FnMut(&mut Scanner<'_, 'a>) -> R,
) -> Result<Vec<Segment<S::Owned, R>>, MatchError> {
    let mut segments = Vec::new();
    scanner.go_to_start(&mut io::sink())?;
    loop {
        let mut gap = Vec::new();
        let found = scanner.next(&mut gap)?;
        segments.push(Segment::Gap(S::own(gap)));
        let Some(found) = found else {
            return Ok(segments);
        };
        segments.push(Segment::Match(describe(&mut scanner)));
        scanner.pass(found.end, &mut io::sink())?;
    }
}

fn whole_matches<R>(matches: Vec<Vec<Option<R>>>) -> Vec<R> {
    matches.into_iter().flatten().flatten().collect()
}

/// `regexp-match*`: the text of each match.
///
/// ```
/// use dialex::racket::{regexp, regexp_match_all};
///
/// assert_eq!(regexp_match_all(&regexp("x.")?, "12x4x6")?, ["x4", "x6"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn regexp_match_all<'a, P: Sort + ?Sized, T: Sort + ?Sized + 'a>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, T>>,
) -> Result<Vec<Piece<P, T>>, MatchError> {
    let scanner = Scanner::new(pattern, input.into(), Access::Read, Detail::Span)?;
    list(scanner, |found| found.texts::<P::In<T>>()).map(whole_matches)
}

/// `regexp-match*` with `#:match-select`.
pub fn regexp_match_all_select<'a, P: Sort + ?Sized, T: Sort + ?Sized + 'a, R>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, T>>,
    mut select: impl FnMut(Groups<P, T>) -> R,
) -> Result<Vec<R>, MatchError> {
    let scanner = Scanner::new(pattern, input.into(), Access::Read, Detail::Groups)?;
    list(scanner, |found| select(found.texts::<P::In<T>>()))
}

/// `regexp-match*` with `#:match-select` and `#:gap-select? #t`. It starts and ends with a gap.
pub fn regexp_match_all_gaps<'a, P: Sort + ?Sized, T: Sort + ?Sized + 'a, R>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, T>>,
    mut select: impl FnMut(Groups<P, T>) -> R,
) -> Listed<Segment<Piece<P, T>, R>> {
    let scanner = Scanner::new(pattern, input.into(), Access::Read, Detail::Groups)?;
    interleave::<P::In<T>, _>(scanner, |found| select(found.texts::<P::In<T>>()))
}

/// `regexp-split`: the texts before, between and after the matches.
///
/// ```
/// use dialex::racket::{regexp, regexp_split};
///
/// assert_eq!(regexp_split(&regexp(" *")?, "12 3")?, ["", "1", "2", "", "3", ""]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn regexp_split<'a, P: Sort + ?Sized, T: Sort + ?Sized + 'a>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, T>>,
) -> Result<Vec<Piece<P, T>>, MatchError> {
    let scanner = Scanner::new(pattern, input.into(), Access::Read, Detail::Span)?;
    let gap = |segment| match segment {
        Segment::Gap(gap) => Some(gap),
        Segment::Match(()) => None,
    };
    let segments = interleave::<P::In<T>, _>(scanner, |_| ())?;
    Ok(segments.into_iter().filter_map(gap).collect())
}

/// `regexp-match-positions*`: the place of each match.
pub fn regexp_match_positions_all<'a, P: Sort + ?Sized, T: Sort + ?Sized + 'a>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, T>>,
) -> Result<Vec<Range<isize>>, MatchError> {
    let scanner = Scanner::new(pattern, input.into(), Access::Read, Detail::Span)?;
    list(scanner, |found| found.positions()).map(whole_matches)
}

/// `regexp-match-positions*` with `#:match-select`.
pub fn regexp_match_positions_all_select<'a, P: Sort + ?Sized, T: Sort + ?Sized + 'a, R>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, T>>,
    mut select: impl FnMut(Positions) -> R,
) -> Result<Vec<R>, MatchError> {
    let scanner = Scanner::new(pattern, input.into(), Access::Read, Detail::Groups)?;
    list(scanner, |found| select(found.positions()))
}

/// `regexp-match-peek-positions*`: as [`regexp_match_positions_all`], but it leaves everything in
/// the port.
pub fn regexp_match_peek_positions_all<'a, P: Sort + ?Sized>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, [u8]>>,
) -> Result<Vec<Range<isize>>, MatchError> {
    let scanner = Scanner::new(pattern, input.into(), Access::Peek, Detail::Span)?;
    list(scanner, |found| found.positions()).map(whole_matches)
}

/// `regexp-match-peek-positions*` with `#:match-select`.
pub fn regexp_match_peek_positions_all_select<'a, P: Sort + ?Sized, R>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, [u8]>>,
    mut select: impl FnMut(Positions) -> R,
) -> Result<Vec<R>, MatchError> {
    let scanner = Scanner::new(pattern, input.into(), Access::Peek, Detail::Groups)?;
    list(scanner, |found| select(found.positions()))
}
