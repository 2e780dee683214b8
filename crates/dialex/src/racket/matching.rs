//! The functions that find one match.

use std::io::{self, Write};

use super::scanner::{Access, Detail, Scanner};
use super::{Groups, Input, MatchError, Positions, Regexp, Sort};

type Found<R> = Result<Option<R>, MatchError>;

/// What to do with an input, apart from the pattern.
#[derive(Clone, Copy)]
struct Plan {
    access: Access,
    detail: Detail,
    /// How many bytes before the match's end are wanted.
    count: usize,
}

const READ: Plan = Plan {
    access: Access::Read,
    detail: Detail::Groups,
    count: 0,
};
const PEEK: Plan = Plan {
    access: Access::Peek,
    ..READ
};
const IMMEDIATE: Plan = Plan {
    access: Access::Immediate,
    ..READ
};

impl Plan {
    /// What `describe` makes of the first match, and the bytes that lead to its end.
    fn run_to_end<'a, P: Sort + ?Sized, T: Sort + ?Sized, R>(
        self,
        pattern: &Regexp<P>,
        mut input: Input<'a, T>,
        describe: impl FnOnce(&mut Scanner<'_, 'a>) -> R,
    ) -> Found<(R, Vec<u8>)> {
        let mut nowhere = io::sink();
        let output = input.output.take().filter(|_| self.access == Access::Read);
        let output: &mut dyn Write = match output {
            Some(output) => output,
            None => &mut nowhere,
        };
        let mut scanner = Scanner::new(pattern, input, self.access, self.detail)?;
        scanner.remember(self.count);
        let Some(found) = scanner.next(output)? else {
            return Ok(None);
        };
        let result = (
            describe(&mut scanner),
            scanner.bytes_before(found.end, self.count),
        );
        scanner.pass(found.end, &mut io::sink())?;
        Ok(Some(result))
    }

    fn run<'a, P: Sort + ?Sized, T: Sort + ?Sized, R>(
        self,
        pattern: &Regexp<P>,
        input: Input<'a, T>,
        describe: impl FnOnce(&mut Scanner<'_, 'a>) -> R,
    ) -> Found<R> {
        Ok(self
            .run_to_end(pattern, input, describe)?
            .map(|(found, _)| found))
    }
}

/// `regexp-match`. From a port it reads through the match, or to the end if there is none.
///
/// ```
/// use dialex::racket::{byte_regexp, regexp, regexp_match};
///
/// let found = regexp_match(&regexp("x(y)?.")?, "12x4x6")?;
/// assert_eq!(found, Some(vec![Some("x4".to_owned()), None]));
/// let found = regexp_match(&byte_regexp("x.")?, "12x4x6")?;
/// assert_eq!(found, Some(vec![Some(b"x4".to_vec())]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn regexp_match<'a, P: Sort + ?Sized, T: Sort + ?Sized + 'a>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, T>>,
) -> Result<Option<Groups<P, T>>, MatchError> {
    READ.run(pattern, input.into(), |found| found.texts::<P::In<T>>())
}

/// `regexp-match-positions`.
pub fn regexp_match_positions<'a, P: Sort + ?Sized, T: Sort + ?Sized + 'a>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, T>>,
) -> Result<Option<Positions>, MatchError> {
    READ.run(pattern, input.into(), |found| found.positions())
}

/// `regexp-match?`.
pub fn regexp_is_match<'a, P: Sort + ?Sized, T: Sort + ?Sized + 'a>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, T>>,
) -> Result<bool, MatchError> {
    let plan = Plan {
        detail: Detail::Span,
        ..READ
    };
    Ok(plan.run(pattern, input.into(), |_| ())?.is_some())
}

/// `regexp-match-exact?`: whether the first match is all of `input`. Another match that is does
/// not count.
pub fn regexp_is_match_exact<P: Sort + ?Sized>(
    pattern: &Regexp<P>,
    input: impl AsRef<[u8]>,
) -> Result<bool, MatchError> {
    let bytes = input.as_ref();
    let found = pattern
        .engine
        .find(&dialex_core::Input::new(bytes), &mut [])?;
    Ok(found == Some(0..bytes.len()))
}

/// `regexp-match/end`: the match, and up to `count` bytes that lead to its end. Those make the
/// prefix of a search that goes on from there; [`regexp_max_lookbehind`](super::regexp_max_lookbehind)
/// says how many it needs.
pub fn regexp_match_end<'a, P: Sort + ?Sized, T: Sort + ?Sized + 'a>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, T>>,
    count: usize,
) -> Found<(Groups<P, T>, Vec<u8>)> {
    Plan { count, ..READ }.run_to_end(pattern, input.into(), |found| found.texts::<P::In<T>>())
}

/// `regexp-match-positions/end`; see [`regexp_match_end`].
pub fn regexp_match_positions_end<'a, P: Sort + ?Sized, T: Sort + ?Sized + 'a>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, T>>,
    count: usize,
) -> Result<Option<(Positions, Vec<u8>)>, MatchError> {
    Plan { count, ..READ }.run_to_end(pattern, input.into(), |found| found.positions())
}

/// `regexp-try-match`: as [`regexp_match`], but it reads nothing from a port unless there is a
/// match. All that it looks at stays in memory until then.
pub fn regexp_try_match<'a, P: Sort + ?Sized>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, [u8]>>,
) -> Result<Option<Vec<Option<Vec<u8>>>>, MatchError> {
    let mut input = input.into();
    let output = input.output.take();
    let mut scanner = Scanner::new(pattern, input, Access::Peek, Detail::Groups)?;
    let Some(found) = scanner.next(&mut io::sink())? else {
        return Ok(None);
    };
    let texts = scanner.texts::<[u8]>();
    scanner.commit();
    if let Some(output) = output {
        scanner.pass(found.start, output)?;
    }
    scanner.pass(found.end, &mut io::sink())?;
    Ok(Some(texts))
}

/// `regexp-match-peek`: as [`regexp_match`], but it leaves everything in the port.
pub fn regexp_match_peek<'a, P: Sort + ?Sized>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, [u8]>>,
) -> Result<Option<Vec<Option<Vec<u8>>>>, MatchError> {
    PEEK.run(pattern, input.into(), |found| found.texts::<[u8]>())
}

/// `regexp-match-peek-positions`.
pub fn regexp_match_peek_positions<'a, P: Sort + ?Sized>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, [u8]>>,
) -> Result<Option<Positions>, MatchError> {
    PEEK.run(pattern, input.into(), |found| found.positions())
}

/// `regexp-match-peek-positions/end`; see [`regexp_match_end`].
pub fn regexp_match_peek_positions_end<'a, P: Sort + ?Sized>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, [u8]>>,
    count: usize,
) -> Result<Option<(Positions, Vec<u8>)>, MatchError> {
    Plan { count, ..PEEK }.run_to_end(pattern, input.into(), |found| found.positions())
}

/// `regexp-match-peek-immediate`: as [`regexp_match_peek`], but it finds no match if bytes that
/// have not arrived could matter. [`Port::new`](super::Port::new) says what counts as arrived.
pub fn regexp_match_peek_immediate<'a, P: Sort + ?Sized>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, [u8]>>,
) -> Result<Option<Vec<Option<Vec<u8>>>>, MatchError> {
    IMMEDIATE.run(pattern, input.into(), |found| found.texts::<[u8]>())
}

/// `regexp-match-peek-positions-immediate`; see [`regexp_match_peek_immediate`].
pub fn regexp_match_peek_positions_immediate<'a, P: Sort + ?Sized>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, [u8]>>,
) -> Result<Option<Positions>, MatchError> {
    IMMEDIATE.run(pattern, input.into(), |found| found.positions())
}

/// `regexp-match-peek-positions-immediate/end`; see [`regexp_match_end`].
pub fn regexp_match_peek_positions_immediate_end<'a, P: Sort + ?Sized>(
    pattern: &Regexp<P>,
    input: impl Into<Input<'a, [u8]>>,
    count: usize,
) -> Result<Option<(Positions, Vec<u8>)>, MatchError> {
    Plan { count, ..IMMEDIATE }.run_to_end(pattern, input.into(), |found| found.positions())
}
