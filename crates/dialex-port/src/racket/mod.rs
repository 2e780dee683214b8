//! Racket: regexp literals, the constructors, and strings that are given to the matchers.

mod reader;
mod strings;

use dialex::{Dialect, Flags};
use dialex_ir::Unit;

use crate::collector::{Collector, Fault, Usage, cursor, source_limits};
use reader::{At, Datum, Reader, Value};
use strings::Literal;

/// The functions that take a string or a byte string for the `regexp` of it.
const MATCHERS: [&str; 18] = [
    "regexp-match",
    "regexp-match*",
    "regexp-match?",
    "regexp-match/end",
    "regexp-match-exact?",
    "regexp-match-peek",
    "regexp-match-peek-immediate",
    "regexp-match-peek-positions",
    "regexp-match-peek-positions*",
    "regexp-match-peek-positions/end",
    "regexp-match-peek-positions-immediate",
    "regexp-match-positions",
    "regexp-match-positions*",
    "regexp-match-positions/end",
    "regexp-replace",
    "regexp-replace*",
    "regexp-split",
    "regexp-try-match",
];

/// Whether a list would be run. In data, `(regexp x)` is only a list.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Code,
    Data,
}

pub(crate) fn scan(collector: &mut Collector) {
    let (source, limits) = (collector.source, source_limits());
    let mut lines = source.lines().map(str::trim_start);
    let language = lines.find(|line| line.starts_with("#lang ") || line.starts_with("#reader"));
    let language = language.unwrap_or_default();
    let is_document = language.starts_with("#lang scribble/");
    let has_forms = language.contains("at-exp") || language.contains("scribble/");
    let mut reader = Reader {
        cursor: cursor(source, &limits),
        at: if has_forms {
            At::StartsForm
        } else {
            At::Letter
        },
    };
    loop {
        if is_document {
            reader.cursor.take_while(|byte| byte != b'@');
        }
        let fault = match reader.next() {
            Ok(Some(datum)) => {
                visit(collector, &datum, Role::Code);
                continue;
            }
            Ok(None) if reader.cursor.at_end() => return,
            Ok(None) => Fault(reader.cursor.offset(), "this closes nothing".into()),
            Err(fault) => fault,
        };
        reader.cursor.seek(collector.recover(fault));
    }
}

fn symbol<'s>(source: &'s str, datum: &Datum) -> Option<&'s str> {
    matches!(datum.value, Value::Atom).then(|| &source[datum.span.clone()])
}

fn call<'s, 'd>(source: &'s str, datum: &'d Datum) -> Option<(&'s str, &'d [Datum])> {
    let Value::Call(items) = &datum.value else {
        return None;
    };
    let (head, arguments) = items.split_first()?;
    Some((symbol(source, head)?, arguments))
}

fn visit(collector: &mut Collector, datum: &Datum, role: Role) {
    let source = collector.source;
    let items = match &datum.value {
        Value::Atom | Value::String(_) => return,
        Value::Regexp(dialect, literal) => {
            let value = Some(literal.bytes.clone());
            return collector.add(datum.span.clone(), usage(*dialect, literal.unit), value);
        }
        Value::Quoted(quoted) => return visit(collector, quoted, Role::Data),
        Value::Call(items) | Value::Group(items) => items,
    };
    let (mut outer, mut first_role) = (None, role);
    match call(source, datum).filter(|_| role == Role::Code) {
        Some(("define", [header, ..])) => {
            let name = symbol(source, header).or_else(|| Some(call(source, header)?.0));
            outer = Some(std::mem::replace(
                &mut collector.definition,
                name.map(Into::into),
            ));
            first_role = Role::Data;
        }
        Some(("lambda" | "λ" | "quote" | "define-values" | "define-syntax", _)) => {
            first_role = Role::Data;
        }
        Some((name, [pattern, ..])) => argument(collector, name, pattern),
        _ => {}
    }
    for (index, item) in items.iter().enumerate() {
        visit(collector, item, if index == 1 { first_role } else { role });
    }
    if let Some(outer) = outer {
        collector.definition = outer;
    }
}

/// Notes `pattern`, if as the first argument of `function` it is one.
fn argument(collector: &mut Collector, function: &str, pattern: &Datum) {
    let source = collector.source;
    let (dialect, unit) = match function {
        // `match` has forms of the constructors' names, which take a literal.
        _ if matches!(pattern.value, Value::Regexp(..)) => return,
        "regexp" => (Dialect::Racket, Unit::Char),
        "pregexp" => (Dialect::RacketPx, Unit::Char),
        "byte-regexp" => (Dialect::Racket, Unit::Byte),
        "byte-pregexp" => (Dialect::RacketPx, Unit::Byte),
        _ if !MATCHERS.contains(&function) => return,
        _ => match (&pattern.value, call(source, pattern)) {
            (Value::String(literal), _) => (Dialect::Racket, literal.unit),
            (_, Some(("string-append" | "format" | "~a" | "regexp-quote", _))) => {
                (Dialect::Racket, Unit::Char)
            }
            (_, Some(("bytes-append", _))) => (Dialect::Racket, Unit::Byte),
            // Anything else is most likely a regexp value, which is listed where it is made.
            _ => return,
        },
    };
    let value = constant(source, pattern).map(|literal| literal.bytes);
    collector.add(pattern.span.clone(), usage(dialect, unit), value);
}

fn usage(dialect: Dialect, unit: Unit) -> Usage {
    match unit {
        Unit::Byte => Usage::new(dialect, Flags::BYTES),
        Unit::Char => Usage::new(dialect, Flags::empty()),
    }
}

fn constant(source: &str, expression: &Datum) -> Option<Literal> {
    match (&expression.value, call(source, expression)) {
        (Value::String(literal), _) => Some(literal.clone()),
        (_, Some(("string-append" | "bytes-append", [first, rest @ ..]))) => {
            let mut joined = constant(source, first)?;
            for part in rest {
                joined.bytes.extend(constant(source, part)?.bytes);
            }
            Some(joined)
        }
        _ => None,
    }
}
