//! The templates of `re.sub`: `\1`, `\g<1>`, `\g<name>`, and escapes for characters.

use dialex_ir::{CodePoint, Cursor, Error, Limit, Limits, Part, Pattern, Template, Unit};

use crate::errors::Fault;
use crate::escapes::{self, Numeric};
use crate::names;

pub(crate) fn parse(source: &[u8], pattern: &Pattern) -> Result<Template, Error> {
    let limits = Limits::default().with(Limit::PatternLength, usize::MAX);
    let mut cursor = Cursor::new(source, Unit::Char, &limits)?;
    let mut template = Template::default();
    loop {
        template.push_text(cursor.take_while(|byte| byte != b'\\'));
        let start = cursor.offset();
        if !cursor.eat("\\") {
            return Ok(template);
        }
        match escape(&mut cursor, start, pattern)? {
            Part::Group(group) if group > pattern.group_count() => {
                return Err(Fault::NoSuchGroup(group).at(cursor.since(start)));
            }
            part => template.push(part),
        }
    }
}

/// Reads what follows the backslash at `start`.
fn escape(cursor: &mut Cursor, start: usize, pattern: &Pattern) -> Result<Part, Error> {
    let Some(byte) = cursor.peek() else {
        return Err(Fault::BackslashAtEnd.at(cursor.since(start)));
    };
    if byte.is_ascii_digit() {
        return Ok(match escapes::numeric(cursor, start)? {
            Numeric::Char(code) => character(code),
            Numeric::Group(group) => Part::Group(group),
        });
    }
    if !byte.is_ascii_alphabetic() {
        // The backslash stays, and two of them are one.
        cursor.eat("\\");
        return Ok(character('\\'.into()));
    }
    cursor.next_char();
    if byte == b'g' {
        return named_group(cursor, start, pattern).map(Part::Group);
    }
    escapes::control(byte.into()).map(character).ok_or_else(|| {
        escapes::quoting(Fault::BadEscape, cursor, start).with_help(match byte {
            b'U' | b'L' | b'E' | b'l' => "Python's templates cannot change case",
            _ => r"write `\\` for a backslash",
        })
    })
}

/// Reads `<name>` or `<number>`.
fn named_group(cursor: &mut Cursor, start: usize, pattern: &Pattern) -> Result<usize, Error> {
    if !cursor.eat("<") {
        let error = Fault::Missing("<").at(cursor.since(start));
        return Err(error.with_help(r"write `\g<1>` or `\g<name>`"));
    }
    let name = names::read(cursor, '>', "group name")?;
    let group = if names::is_identifier(name) {
        let named = pattern.names().iter().find(|(known, _)| **known == *name);
        named
            .map(|&(_, group)| group)
            .ok_or(Fault::UnknownName(name.into()))
    } else {
        names::group_number(name).ok_or(Fault::BadName(name.into()))
    };
    group.map_err(|fault| fault.at(cursor.since(start)))
}

fn character(code: CodePoint) -> Part {
    let mut text = Vec::new();
    Unit::Char.encode(code, &mut text);
    Part::Text(text)
}
