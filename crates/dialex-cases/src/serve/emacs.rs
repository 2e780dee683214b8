//! Requests that take a function of `dialex::emacs`, since `Regex` has no such argument or quirk.

use dialex::Dialect;
use dialex::emacs::{Buffer, Context, Error, OnFailure, ReplaceOptions, SyntaxTable};
use dialex_emacs::rx;
use dialex_ir::{Limits, Unit};

use super::Dialex;
use crate::{Answer, Failure, FailureKind, Flags, Op, Request};

/// The answer in either of Emacs's dialects, for a pattern that compiles.
pub(super) fn answer(request: &Request, dialex: &mut Dialex) -> Result<Answer, Failure> {
    if request.op == Op::FindBack {
        return search_backward(request);
    }
    let start = request.start.unwrap_or(0);
    if start > request.text.len() {
        // `Regex` finds nothing there, where Emacs's functions signal an error.
        let index = Some(index_of(request, start));
        context(request)?.string_match(regexp(request)?, &request.text, index)?;
    }
    if request.op == Op::ReplaceAll && start > 0 {
        return replace_from(request, start, dialex);
    }
    dialex.by_regex(request)
}

pub(super) fn syntax_table(request: &Request) -> Result<SyntaxTable, Error> {
    let mut table = SyntaxTable::new();
    for (&character, descriptor) in &request.syntax {
        table.modify_syntax_entry(character, descriptor)?;
    }
    Ok(table)
}

fn context(request: &Request) -> Result<Context, Error> {
    let mut emacs = Context::new().with_syntax_table(&syntax_table(request)?);
    emacs.set_case_fold_search(request.flags.contains(Flags::ICASE));
    emacs.set_multibyte(request.unit() == Unit::Char);
    Ok(emacs)
}

/// The string regexp that Emacs's functions take.
fn regexp(request: &Request) -> Result<Vec<u8>, Failure> {
    if request.dialect != Dialect::EmacsRx {
        return Ok(request.pattern.clone());
    }
    let translated = rx::translate(&request.pattern, request.unit(), &Limits::default())?;
    Ok(translated.encode(request.unit())?.0)
}

/// The character index of a byte offset. Past the end of the text, both advance alike.
fn index_of(request: &Request, offset: usize) -> usize {
    let within = offset.min(request.text.len());
    request.unit().chars(&request.text[..within]).count() + (offset - within)
}

/// `replace-regexp-in-string`, which leaves out the text before START.
fn replace_from(request: &Request, start: usize, dialex: &mut Dialex) -> Result<Answer, Failure> {
    let (text, unit) = (&request.text, request.unit());
    let index = index_of(request, start);
    let splits_character = index + unit.chars(&text[start..]).count() != unit.chars(text).count();
    if splits_character || request.flags.contains(Flags::LONGEST) {
        // Emacs has no function for these two.
        return dialex.by_regex(request);
    }
    let options = ReplaceOptions::new().fixedcase(request.flags.contains(Flags::FIXEDCASE));
    let (emacs, regexp) = (context(request)?, regexp(request)?);
    let replaced =
        emacs.replace_regexp_in_string(regexp, &request.with, text, options, Some(index));
    Ok(Answer::Text(replaced?))
}

/// `re-search-backward`, which has quirks at point that `Regex` lacks: `\<` fails there, for one.
fn search_backward(request: &Request) -> Result<Answer, Failure> {
    let (emacs, regexp, text) = (context(request)?, regexp(request)?, &request.text[..]);
    let mut buffer = match request.unit() {
        Unit::Char => Buffer::new(text),
        Unit::Byte => Buffer::unibyte(text),
    };
    let point = request.start.unwrap_or(text.len()).min(text.len());
    buffer.goto_char(index_of(request, point) + 1);
    let found = if request.flags.contains(Flags::LONGEST) {
        emacs.posix_search_backward(&mut buffer, regexp, None, OnFailure::Stay, 1)?
    } else {
        emacs.re_search_backward(&mut buffer, regexp, None, OnFailure::Stay, 1)?
    };
    let group_count = request.parse()?.group_count();
    Ok(Answer::Groups(found.map(|found| {
        let offset = |position: Option<usize>| buffer.byte_offset(position?);
        let span = |group| offset(found.match_beginning(group)).zip(offset(found.match_end(group)));
        (0..=group_count).map(span).collect()
    })))
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::InvalidRegexp(cause) | Error::InvalidReplacement(cause) => cause.into(),
            Error::Search(cause) => cause.into(),
            _ => Self::new(FailureKind::Request, error),
        }
    }
}
