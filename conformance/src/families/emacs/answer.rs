//! dialex's answers, where Emacs's functions do more than `Regex` does.

use dialex::RegexBuilder;
use dialex::emacs::{Buffer, Context, Error, OnFailure, SyntaxTable};
use dialex_emacs::rx;
use dialex_ir::{Limits, Unit};

use crate::{Answer, Dialect, Dialex, Failure, FailureKind, Flags, Op, Request};

/// Gives `builder` the request's syntax table.
pub fn configure(request: &Request, builder: &mut RegexBuilder) -> Result<(), Failure> {
    if !request.syntax.is_empty() {
        builder.syntax_table(&syntax_table(request)?);
    }
    Ok(())
}

/// dialex's answer, in either of Emacs's dialects.
pub fn answer(request: &Request, dialex: &mut Dialex) -> Answer {
    let (start, length) = (request.start.unwrap_or(0), request.text.len());
    match (request.op, dialex.by_regex(request)) {
        (_, refusal @ Answer::Error(_)) => refusal,
        // Emacs has quirks at point that `Regex` lacks: `\<` fails there, for one.
        (Op::FindBack, _) => search_backward(request).unwrap_or_else(Answer::Error),
        _ if start > length => {
            let message =
                format!("Args out of range: the start {start} is past the end of the text");
            Answer::error(FailureKind::Request, message)
        }
        // `replace-regexp-in-string` leaves out the text before START.
        (Op::ReplaceAll, Answer::Text(mut text)) => {
            Answer::Text(text.split_off(start.min(text.len())))
        }
        (_, answer) => answer,
    }
}

fn syntax_table(request: &Request) -> Result<SyntaxTable, Error> {
    let mut table = SyntaxTable::new();
    for (&character, descriptor) in &request.syntax {
        table.modify_syntax_entry(character, descriptor)?;
    }
    Ok(table)
}

fn search_backward(request: &Request) -> Result<Answer, Failure> {
    let (text, unit) = (&request.text[..], request.unit());
    let mut emacs = Context::new().with_syntax_table(&syntax_table(request)?);
    emacs.set_case_fold_search(request.flags.contains(Flags::ICASE));
    emacs.set_multibyte(unit == Unit::Char);
    let mut buffer = match unit {
        Unit::Char => Buffer::new(text),
        Unit::Byte => Buffer::unibyte(text),
    };
    let point = request.start.unwrap_or(text.len()).min(text.len());
    buffer.goto_char(unit.chars(&text[..point]).count() + 1);
    let regexp = match request.dialect {
        Dialect::EmacsRx => {
            rx::translate(&request.pattern, unit, &Limits::default())?
                .encode(unit)?
                .0
        }
        _ => request.pattern.clone(),
    };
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
