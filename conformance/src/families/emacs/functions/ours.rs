//! Makes a call with `dialex::emacs`, and words its outcome as `functions.el` does.

use dialex::emacs::{
    Answer, Buffer, Context, Error, Extent, GapBuffer, MatchData, OnFailure, QueryOptions,
    ReplaceOptions, Replacements, SplitOptions,
};

use super::call::{Call, Function::*};
use crate::engine::wire::to_hex;

/// The outcome of `call` with the gap at each position from the last, which is contiguous text.
pub fn outcomes(call: &Call) -> impl Iterator<Item = String> {
    let emacs = context(call).expect("the generated tables are valid");
    (0..=call.text.0.len())
        .rev()
        .map(move |gap| match outcome(&emacs, call, gap) {
            Ok(outcome) => outcome,
            Err(Error::SearchFailed(_)) => "search-failed".into(),
            Err(Error::ArgsOutOfRange(_)) => "args-out-of-range".into(),
            Err(error) => format!("error {error}"),
        })
}

pub fn context(call: &Call) -> Result<Context, Error> {
    let character = |code| char::from_u32(code).expect("calls hold characters");
    let mut emacs = Context::new().with_case_fold_search(call.fold);
    emacs.set_multibyte(!call.unibyte);
    emacs.set_case_replace(!call.fixedcase);
    let mut syntax = emacs.syntax_table();
    for (code, descriptor) in &call.syntax {
        syntax.modify_syntax_entry(character(*code), &String::from_utf8_lossy(&descriptor.0))?;
    }
    emacs.set_syntax_table(&syntax);
    let mut cases = emacs.current_case_table();
    for &(upper, lower) in &call.cases {
        cases.set_case_syntax_pair(character(upper), character(lower));
    }
    emacs.set_case_table(&cases);
    let mut categories = emacs.category_table();
    categories.define_category('Z')?;
    for &(code, category, reset) in &call.categories {
        match reset {
            true => categories.reset_category_entry(character(code), character(category))?,
            false => categories.modify_category_entry(character(code), character(category))?,
        }
    }
    emacs.set_category_table(&categories);
    Ok(emacs)
}

pub fn buffer(call: &Call, gap: usize) -> Result<Buffer, Error> {
    let mut storage = GapBuffer::new(call.text.0.clone());
    storage.move_gap(gap);
    let mut buffer = match call.unibyte {
        true => Buffer::unibyte(storage),
        false => Buffer::new(storage),
    };
    buffer.narrow_to_region(call.min, call.max)?;
    buffer.goto_char(call.point);
    Ok(buffer)
}

fn outcome(emacs: &Context, call: &Call, gap: usize) -> Result<String, Error> {
    let mut buffer = buffer(call, gap)?;
    let value = value(emacs, call, &mut buffer)?;
    let (point, min, max) = (buffer.point(), buffer.point_min(), buffer.point_max());
    buffer.widen();
    let text = to_hex(buffer.buffer_string());
    Ok(format!("{value} | {point} {min} {max} {text}"))
}

fn value(emacs: &Context, call: &Call, buffer: &mut Buffer) -> Result<String, Error> {
    let Call {
        start,
        bound,
        count,
        ..
    } = *call;
    let (pattern, text, with) = (&call.pattern.0[..], &call.text.0[..], &call.with.0[..]);
    let noerror = [OnFailure::Signal, OnFailure::Stay, OnFailure::Move][call.noerror];
    let greedy = if call.backward {
        Extent::Greedy
    } else {
        Extent::Nearest
    };
    let options = ReplaceOptions::new()
        .fixedcase(call.fixedcase)
        .literal(call.literal);
    let options = options.subexp(call.subexp);
    let next =
        |buffer: &mut Buffer| emacs.re_search_forward(buffer, pattern, None, OnFailure::Stay, 1);
    let or_nil = |text: Option<Vec<u8>>| text.map_or("nil".into(), to_hex);
    Ok(match call.function {
        ReSearchForward => groups(emacs.re_search_forward(buffer, pattern, bound, noerror, count)?),
        ReSearchBackward => {
            groups(emacs.re_search_backward(buffer, pattern, bound, noerror, count)?)
        }
        SearchForward => groups(emacs.search_forward(buffer, pattern, bound, noerror, count)?),
        SearchBackward => groups(emacs.search_backward(buffer, pattern, bound, noerror, count)?),
        PosixSearchForward => {
            groups(emacs.posix_search_forward(buffer, pattern, bound, noerror, count)?)
        }
        PosixSearchBackward => {
            groups(emacs.posix_search_backward(buffer, pattern, bound, noerror, count)?)
        }
        LookingAt => groups(emacs.looking_at(buffer, pattern)?),
        PosixLookingAt => groups(emacs.posix_looking_at(buffer, pattern)?),
        LookingBack => groups(emacs.looking_back(buffer, pattern, bound, greedy)?),
        ReplaceMatch => {
            let moved =
                next(buffer)?.map(|found| emacs.replace_match(buffer, &found, with, options));
            groups(moved.transpose()?)
        }
        MatchSubstituteReplacement => {
            let found = next(buffer)?;
            let new = found
                .map(|found| emacs.match_substitute_replacement(buffer, &found, with, options));
            or_nil(new.transpose()?)
        }
        ReplaceRegexpInRegion => emacs
            .replace_regexp_in_region(buffer, pattern, with, start, bound)?
            .to_string(),
        ReplaceStringInRegion => emacs
            .replace_string_in_region(buffer, pattern, with, start, bound)?
            .to_string(),
        PerformReplace => perform_replace(emacs, call, buffer).map(|_| "done".into())?,
        StringMatch => groups(emacs.string_match(pattern, text, start)?),
        PosixStringMatch => groups(emacs.posix_string_match(pattern, text, start)?),
        ReplaceMatchInString => {
            let found = emacs.string_match(pattern, text, start)?;
            let new = found.map(|found| emacs.replace_match_in_string(text, &found, with, options));
            or_nil(new.transpose()?)
        }
        ReplaceRegexpInString if call.backward => {
            let rep = |matched: &[u8], found: &MatchData| {
                let end = found
                    .match_end(1)
                    .map_or("nil".into(), |end| end.to_string());
                [with, end.as_bytes(), b".", matched].concat()
            };
            to_hex(emacs.replace_regexp_in_string_with(pattern, rep, text, options, start)?)
        }
        ReplaceRegexpInString => {
            to_hex(emacs.replace_regexp_in_string(pattern, with, text, options, start)?)
        }
        SplitString => {
            let options = SplitOptions::separators(pattern).omit_nulls(call.literal);
            let options = call
                .trim
                .as_ref()
                .map_or(options, |trim| options.trim(&trim.0));
            let parts = emacs.split_string(text, options)?;
            parts.iter().map(to_hex).collect::<Vec<_>>().join(",")
        }
        StringReplace => to_hex(emacs.string_replace(pattern, with, text)?),
    })
}

fn perform_replace(emacs: &Context, call: &Call, buffer: &mut Buffer) -> Result<usize, Error> {
    let options = QueryOptions::new()
        .regexp(!call.literal)
        .delimited(call.delimited);
    let options = match call.start.zip(call.bound) {
        Some((start, end)) => options.region(start, end),
        None => options,
    };
    let strings = [&call.with.0[..], b"Next"];
    let with = match call.count {
        2.. => Replacements::cycle(&strings, call.count.unsigned_abs() - 1),
        _ => strings[0].into(),
    };
    let mut keys = call.answers.iter();
    let query = |_: &dialex::emacs::Occurrence<'_, _>| match keys.next() {
        Some(b'y') => Answer::Act,
        Some(b'n') => Answer::Skip,
        Some(b'!') => Answer::Automatic,
        Some(b'.') => Answer::ActAndExit,
        _ => Answer::Exit,
    };
    emacs.perform_replace(
        buffer,
        &call.pattern.0,
        with,
        options.backward(call.backward),
        query,
    )
}

fn groups(found: Option<MatchData>) -> String {
    let word =
        |position: &Option<usize>| position.map_or("-1".into(), |position| position.to_string());
    let words = |found: MatchData| found.match_data().iter().map(word).collect::<Vec<_>>();
    found.map_or("nil".into(), |found| words(found).join(" "))
}
