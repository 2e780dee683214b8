//! CMake: the patterns after `MATCHES`, in the `REGEX` forms and in the properties of tests.

mod calls;
mod words;

use dialex::{Dialect, Flags};
use dialex_ir::Cursor;

use crate::collector::{Call, Collector, Fault, cursor, source_limits};
use calls::{COMMANDS, Command, PROPERTIES, Place};
use words::{Argument, arguments, skip_blanks};

/// The names of the entries in this language's tables.
pub(crate) fn table_entries() -> Vec<&'static str> {
    let commands = COMMANDS.iter().map(|command| command.opening);
    commands.chain(PROPERTIES.map(|(name, _)| name)).collect()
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
        let arguments = arguments(cursor, collector.source)?;
        match name.as_str() {
            "function" | "macro" => {
                collector.definition = arguments
                    .first()
                    .and_then(|name| name.text.constant().map(Into::into));
            }
            "endfunction" | "endmacro" => collector.definition = None,
            _ => {}
        }
        for command in COMMANDS
            .iter()
            .filter(|command| is_call_of(command, &name, &arguments))
        {
            add_patterns(command, &arguments, collector);
        }
    }
}

fn is_call_of(command: &Command, name: &str, arguments: &[Argument]) -> bool {
    let mut words = command.opening.split(' ');
    let is_given = |(index, word): (usize, &str)| {
        word == "_"
            || arguments
                .get(index)
                .and_then(|argument| argument.text.constant())
                == Some(word)
    };
    words.next() == Some(name) && words.enumerate().all(is_given)
}

fn add_patterns(command: &Command, arguments: &[Argument], collector: &mut Collector) {
    let (source, call) = (
        collector.source,
        Call::new(Dialect::Spencer, Flags::empty(), command.usage),
    );
    let mut add = |argument: &Argument| {
        let site = collector.add_site(argument.span.clone(), call, Ok(argument.text.clone()));
        site.refusal = argument.refusal();
    };
    let mut rest = arguments.iter().enumerate();
    while let Some((index, argument)) = rest.next() {
        let word = argument.text.constant();
        let property = PROPERTIES.iter().find(|(name, _)| word == Some(name));
        match (command.place, property) {
            (Place::At(position), _) if index == position => add(argument),
            (Place::After(keyword, from), _) if index >= from && word == Some(keyword) => {
                rest.next()
                    .into_iter()
                    .for_each(|(_, pattern)| add(pattern));
            }
            (Place::AfterOperator(operator), _) if &source[argument.span.clone()] == operator => {
                rest.next()
                    .into_iter()
                    .for_each(|(_, pattern)| add(pattern));
            }
            (Place::Property | Place::Properties, Some(&(_, skipped))) => {
                let lists = rest.by_ref().take(if let Place::Property = command.place {
                    1
                } else {
                    usize::MAX
                });
                lists
                    .flat_map(|(_, list)| list.split())
                    .skip(skipped)
                    .for_each(|pattern| add(&pattern));
            }
            _ => {}
        }
    }
}
