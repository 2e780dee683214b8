//! The names of groups, and those of characters in `\N{…}`.

use dialex_ir::{CodePoint, Cursor, Error};

use crate::classes::dumped;
use crate::errors::Fault;

/// The character called `name`, in either case, among the Latin and Greek letters, punctuation and
/// common symbols. All of Unicode's names would take a megabyte.
pub fn character_named(name: &str) -> Option<char> {
    let mut entries = include_str!("../data/names.txt")
        .lines()
        .filter_map(|line| line.split_once('\t'));
    let (code, _) = entries.find(|(_, known)| known.eq_ignore_ascii_case(name))?;
    char::from_u32(CodePoint::from_str_radix(code, 16).ok()?)
}

/// Reads a name and its `terminator`. `what` is Python's word for the name if it is missing.
pub(crate) fn read<'a>(
    cursor: &mut Cursor<'a>,
    terminator: char,
    what: &'static str,
) -> Result<&'a str, Error> {
    let start = cursor.offset();
    let name = cursor.take_while(|byte| char::from(byte) != terminator);
    let fault = match (str::from_utf8(name), cursor.next_char()) {
        (Err(_), _) => Fault::BadName(String::from_utf8_lossy(name).into()),
        (Ok(""), _) => Fault::Missing(what),
        (Ok(_), None) => Fault::Unterminated(terminator, "name"),
        (Ok(name), Some(_)) => return Ok(name),
    };
    Err(fault.at(cursor.since(start)))
}

/// Python's `str.isidentifier`.
pub(crate) fn is_identifier(name: &str) -> bool {
    let is_in = |table: &str, character: char| match character {
        '_' | 'a'..='z' | 'A'..='Z' => true,
        _ => dumped(table).contains(character),
    };
    let mut characters = name.chars();
    characters
        .next()
        .is_some_and(|first| is_in("name start", first))
        && characters.all(|character| is_in("name rest", character))
}

/// A group's number, where a name could also stand. A huge one saturates.
///
/// Quirk: Python 3.11 reads it with `int`, so it may have white space around it, a sign,
/// underscores, and the digits of any script.
pub(crate) fn group_number(text: &str) -> Option<usize> {
    let digits = dumped("digit");
    let value = |digit: char| {
        let code = CodePoint::from(digit);
        let mut runs = digits.ranges().iter();
        let (zero, _) = runs.find(|(zero, last)| (zero..=last).contains(&&code))?;
        Some((code - zero) as usize % 10)
    };
    let signed = text.trim();
    let unsigned = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    if unsigned.split('_').any(str::is_empty) {
        return None;
    }
    let mut written = unsigned.chars().filter(|&character| character != '_');
    let number = written.try_fold(0usize, |number, digit| {
        Some(number.saturating_mul(10).saturating_add(value(digit)?))
    })?;
    (number == 0 || !signed.starts_with('-')).then_some(number)
}
