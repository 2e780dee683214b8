//! CMake: the patterns after `MATCHES` and in the `REGEX` forms.

use std::ops::Range;

use dialex::{Dialect, Flags};
use dialex_ir::Cursor;

use crate::collector::{Collector, Fault, Usage, cursor, next_char, source_limits};

const USAGE: Usage = Usage::new(Dialect::Spencer, Flags::empty());

struct Argument {
    span: Range<usize>,
    /// None if it refers to a variable.
    value: Option<String>,
}

pub(crate) fn scan(collector: &mut Collector) {
    let limits = source_limits();
    if let Err(fault) = commands(&mut cursor(collector.source, &limits), collector) {
        collector.fault(fault);
    }
}

fn commands(cursor: &mut Cursor, collector: &mut Collector) -> Result<(), Fault> {
    loop {
        skip_blanks(cursor)?;
        let name = cursor.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        cursor.take_while(|byte| matches!(byte, b' ' | b'\t'));
        if name.is_empty() && cursor.next_char().is_none() {
            return Ok(());
        } else if name.is_empty() || !cursor.sees("(") {
            // Templates have `@NAME@` between their commands.
            continue;
        }
        let name = String::from_utf8_lossy(name).to_ascii_lowercase();
        let arguments = arguments(cursor)?;
        match name.as_str() {
            "function" | "macro" => {
                collector.definition = arguments.first().and_then(|it| it.value.clone());
            }
            "endfunction" | "endmacro" => collector.definition = None,
            _ => {}
        }
        let places = pattern_places(&name, &arguments, collector.source);
        for argument in places.into_iter().filter_map(|place| arguments.get(place)) {
            let value = argument.value.clone().map(String::into_bytes);
            collector.add(argument.span.clone(), USAGE, value);
        }
    }
}

fn pattern_places(command: &str, arguments: &[Argument], source: &str) -> Vec<usize> {
    let word = |index: usize| arguments.get(index).and_then(|it| it.value.as_deref());
    let after_each = |from: usize, is_keyword: &dyn Fn(usize) -> bool| {
        let mut places = Vec::new();
        for index in from..arguments.len() {
            if is_keyword(index) && places.last() != Some(&index) {
                places.push(index + 1);
            }
        }
        places
    };
    let after_regex = |from: usize| after_each(from, &|index| word(index) == Some("REGEX"));
    match (command, word(0)) {
        // In a condition, a quoted word is no keyword.
        ("if" | "elseif" | "while", _) => after_each(0, &|index| {
            &source[arguments[index].span.clone()] == "MATCHES"
        }),
        ("string", Some("REGEX")) if word(1) != Some("QUOTE") => vec![2],
        ("list", Some("TRANSFORM")) if word(2) == Some("REPLACE") => {
            [vec![3], after_regex(5)].concat()
        }
        ("list", Some("FILTER" | "TRANSFORM")) | ("file", Some("STRINGS")) => after_regex(3),
        ("file", Some("COPY" | "INSTALL")) | ("install", Some("DIRECTORY")) => after_regex(1),
        _ => Vec::new(),
    }
}

fn skip_blanks(cursor: &mut Cursor) -> Result<(), Fault> {
    loop {
        cursor.take_while(|byte| byte.is_ascii_whitespace());
        if !cursor.eat("#") {
            return Ok(());
        } else if bracketed(cursor)?.is_none() {
            cursor.take_while(|byte| byte != b'\n');
        }
    }
}

/// Reads `[=[ … ]=]`, with any number of equals signs, if that comes next.
fn bracketed(cursor: &mut Cursor) -> Result<Option<String>, Fault> {
    let start = cursor.offset();
    if !cursor.eat("[") {
        return Ok(None);
    }
    let level = cursor.take_while(|byte| byte == b'=').len();
    if !cursor.eat("[") {
        cursor.seek(start);
        return Ok(None);
    }
    cursor.eat("\n");
    let text = cursor.take_through(&format!("]{}]", "=".repeat(level)));
    let text = text.ok_or_else(|| Fault::unclosed("bracket", start))?;
    Ok(Some(String::from_utf8_lossy(text).into()))
}

/// Reads a command's arguments, from its opening parenthesis.
fn arguments(cursor: &mut Cursor) -> Result<Vec<Argument>, Fault> {
    let opening = cursor.offset();
    let (mut arguments, mut depth) = (Vec::new(), 0);
    loop {
        skip_blanks(cursor)?;
        let start = cursor.offset();
        if cursor.at_end() {
            return Err(Fault::unclosed("parenthesis", opening));
        } else if cursor.eat("(") {
            depth += 1;
        } else if cursor.eat(")") {
            depth -= 1;
            if depth == 0 {
                return Ok(arguments);
            }
        } else {
            let value = match bracketed(cursor)? {
                None => word(cursor)?,
                bracketed => bracketed,
            };
            let span = start..cursor.offset();
            arguments.push(Argument { span, value });
        }
    }
}

/// Reads a quoted or unquoted argument.
fn word(cursor: &mut Cursor) -> Result<Option<String>, Fault> {
    let start = cursor.offset();
    let is_quoted = cursor.eat("\"");
    // An unquoted argument may have quoted parts, whose quotes it keeps.
    let mut in_quotes = is_quoted;
    let (mut text, mut is_constant) = (String::new(), true);
    loop {
        let ends = |byte: u8| byte.is_ascii_whitespace() || b"()#".contains(&byte);
        if !in_quotes && cursor.peek().is_none_or(ends) {
            break;
        }
        is_constant &= !["${", "$ENV{", "$CACHE{"].iter().any(|it| cursor.sees(it));
        match next_char(cursor).ok_or_else(|| Fault::unclosed("quote", start))? {
            '"' if is_quoted => break,
            '\\' => match next_char(cursor) {
                None | Some('\n') => {}
                Some('n') => text.push('\n'),
                Some('r') => text.push('\r'),
                Some('t') => text.push('\t'),
                Some(';') if is_quoted => text.push_str(r"\;"),
                Some(other) if other.is_ascii_alphanumeric() => text.extend(['\\', other]),
                Some(other) => text.push(other),
            },
            other => {
                in_quotes ^= other == '"';
                text.push(other);
            }
        }
    }
    Ok(is_constant.then_some(text))
}
