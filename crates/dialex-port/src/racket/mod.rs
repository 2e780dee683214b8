//! Racket: regexp literals, the constructors, and strings that are given to the matchers.

mod calls;
mod reader;
mod strings;
mod text;

use dialex::{Dialect, Flags};
use dialex_inspect::Usage;
use dialex_ir::Unit;

use crate::collector::{Call, Collector, Fault, cursor, source_limits};
use crate::written::{Origin, Quoting, Written};
use calls::{CONSTRUCTORS, MATCHERS};
use reader::{At, Datum, Reader, Value};

/// Whether a list would be run. In data, `(regexp x)` is only a list.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Code,
    Data,
}

/// The names of the entries in this language's tables.
pub(crate) fn table_entries() -> Vec<&'static str> {
    let constructors = CONSTRUCTORS.iter().map(|&(name, ..)| name);
    constructors.chain(MATCHERS.map(|(name, _)| name)).collect()
}

pub(crate) fn scan(collector: &mut Collector) {
    let (source, limits) = (collector.source, source_limits());
    let mut lines = source.lines().map(str::trim_start);
    let language = lines.find(|line| line.starts_with("#lang ") || line.starts_with("#reader"));
    let language = language.unwrap_or_default();
    let is_document = language.starts_with("#lang scribble/");
    let has_forms = language.contains("at-exp") || language.contains("scribble/");
    let mut reader = Reader {
        source,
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
                visit(collector, &datum, Role::Code, Usage::empty());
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

/// Lists the patterns in `datum`. If it is one itself, it is used as `usage` says.
fn visit(collector: &mut Collector, datum: &Datum, role: Role, usage: Usage) {
    let source = collector.source;
    let items = match &datum.value {
        Value::Atom | Value::String(_) => return,
        Value::Regexp(dialect, literal) => {
            let call = call_for(*dialect, literal.unit, usage);
            collector.add_site(datum.span.clone(), call, Ok(literal.text.clone()));
            return;
        }
        Value::Quoted(quoted) => return visit(collector, quoted, Role::Data, usage),
        Value::Call(items) | Value::Group(items) => items,
    };
    let (mut outer, mut first_role, mut first_usage) = (None, role, Usage::empty());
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
        Some((name, [pattern, ..])) => {
            let matcher = MATCHERS.iter().find(|(matcher, _)| *matcher == name);
            first_usage = matcher.map_or(usage, |&(_, usage)| usage);
            argument(collector, name, pattern, first_usage);
        }
        _ => {}
    }
    for (index, item) in items.iter().enumerate() {
        let (role, usage) = if index == 1 {
            (first_role, first_usage)
        } else {
            (role, Usage::empty())
        };
        visit(collector, item, role, usage);
    }
    if let Some(outer) = outer {
        collector.definition = outer;
    }
}

/// Notes `pattern`, if as the first argument of `function` it is one.
fn argument(collector: &mut Collector, function: &str, pattern: &Datum, usage: Usage) {
    let source = collector.source;
    let (dialect, unit) = match CONSTRUCTORS.iter().find(|(name, ..)| *name == function) {
        // `match` has forms of the constructors' names, which take a literal.
        _ if matches!(pattern.value, Value::Regexp(..)) => return,
        Some(&(_, dialect, unit)) => (dialect, unit),
        None if MATCHERS.iter().all(|(name, _)| *name != function) => return,
        None => match (&pattern.value, call(source, pattern)) {
            (Value::String(literal), _) => (Dialect::Racket, literal.unit),
            (_, Some(("string-append" | "format" | "~a" | "regexp-quote", _))) => {
                (Dialect::Racket, Unit::Char)
            }
            (_, Some(("bytes-append", _))) => (Dialect::Racket, Unit::Byte),
            // Anything else is most likely a regexp value, which is listed where it is made.
            _ => return,
        },
    };
    let text = value(source, pattern).unwrap_or_else(|| Written::unknown(pattern.span.clone()));
    collector.add_site(
        pattern.span.clone(),
        call_for(dialect, unit, usage),
        Ok(text),
    );
}

fn call_for(dialect: Dialect, unit: Unit, usage: Usage) -> Call {
    match unit {
        Unit::Byte => Call::new(dialect, Flags::BYTES, usage),
        Unit::Char => Call::new(dialect, Flags::empty(), usage),
    }
}

/// The string that `expression` gives, with a hole for each part that is not known.
fn value(source: &str, expression: &Datum) -> Option<Written> {
    let part =
        |part: &Datum| value(source, part).unwrap_or_else(|| Written::unknown(part.span.clone()));
    let is_keyword = |part: &Datum| source[part.span.clone()].starts_with("#:");
    let mut text = Written::default();
    match (&expression.value, call(source, expression)) {
        (Value::String(literal), _) => text.append(&literal.text),
        (_, Some(("string-append" | "bytes-append" | "~a", parts)))
            if !parts.iter().any(is_keyword) =>
        {
            parts.iter().for_each(|next| text.append(&part(next)));
        }
        (_, Some(("regexp-quote", [only]))) => {
            let quoted = dialex::escape(Dialect::Racket, value(source, only)?.constant()?);
            text.push_bytes(
                quoted.as_bytes(),
                Origin::new(expression.span.clone(), Quoting::Computed),
            );
        }
        (_, Some(("format", [template, arguments @ ..]))) => {
            let template = value(source, template).filter(|template| !template.has_holes())?;
            let (mut bytes, mut arguments) = (
                template.bytes.iter().zip(&template.origins),
                arguments.iter(),
            );
            while let Some((&byte, &origin)) = bytes.next() {
                match byte {
                    b'~' if matches!(bytes.next()?.0, b'a' | b'A') => {
                        text.append(&part(arguments.next()?))
                    }
                    b'~' => return None,
                    _ => text.push_bytes(&[byte], origin),
                }
            }
        }
        _ => return None,
    }
    Some(text)
}
