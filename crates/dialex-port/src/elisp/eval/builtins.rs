//! The functions of Emacs that patterns and syntax tables are built with.

use dialex_emacs::quote;
use dialex_emacs::rx::lisp::{Character, characters};
use dialex_emacs::rx::{self, Paren};
use dialex_ir::Span;

use super::{Evaluator, Letter, Object, syntax_tables};

#[rustfmt::skip]
const ON_STRINGS: [&str; 16] = [
    "concat", "format", "mapconcat", "string-join", "regexp-quote", "regexp-opt",
    "regexp-opt-charset", "rx-to-string", "string", "char-to-string", "make-string",
    "symbol-name", "number-to-string", "upcase", "downcase", "substring",
];
#[rustfmt::skip]
const ON_LISTS: [&str; 24] = [
    "list", "cons", "append", "car", "cdr", "cadr", "nth", "reverse", "nreverse", "delq", "remq",
    "assq", "assoc", "memq", "member", "mapcar", "mapc", "funcall", "apply", "identity",
    "purecopy", "copy-sequence", "string-to-list", "length",
];
#[rustfmt::skip]
const ON_ATOMS: [&str; 16] = [
    "not", "null", "eq", "equal", "stringp", "consp", "featurep", "string-to-char", "+", "-",
    "1+", "1-", "=", "<", "<=", ">",
];

pub(super) fn is_function(name: &str) -> bool {
    let kinds = [
        &ON_STRINGS[..],
        &ON_LISTS,
        &ON_ATOMS,
        &syntax_tables::FUNCTIONS,
    ];
    kinds.iter().any(|names| names.contains(&name))
}

impl Evaluator<'_> {
    pub(super) fn builtin(
        &mut self,
        name: &str,
        arguments: &[Object],
        span: Span,
    ) -> Option<Object> {
        self.charge(
            arguments
                .iter()
                .map(Object::size)
                .fold(0, usize::saturating_add),
        )?;
        let value = if ON_STRINGS.contains(&name) {
            Object::Text(self.on_strings(name, arguments, span)?.into(), span)
        } else if ON_LISTS.contains(&name) {
            self.on_lists(name, arguments, span)?
        } else if ON_ATOMS.contains(&name) {
            on_atoms(name, arguments)?
        } else {
            self.on_tables(name, arguments)?
        };
        self.made(value)
    }

    fn on_strings(&mut self, name: &str, arguments: &[Object], span: Span) -> Option<Vec<Letter>> {
        let text = match (name, arguments) {
            ("concat", _) => return self.join(arguments, None, span),
            ("format", [Object::Text(template, _), values @ ..]) => {
                return format(template, values, span);
            }
            ("string-join", [list, separator @ ..]) => {
                return self.join(list.items()?, separator.first(), span);
            }
            ("mapconcat", [function, list, separator @ ..]) => {
                let parts = self.map(function, list, span)?;
                return self.join(&parts, separator.first(), span);
            }
            ("substring", [Object::Text(letters, _), from, to @ ..]) => {
                let length = i64::try_from(arguments[0].string()?.len()).ok()?;
                let index = |index: i64| {
                    usize::try_from(if index < 0 { length + index } else { index }).ok()
                };
                let to = to.first().filter(|to| to.is_true() != Some(false));
                let to = to.map_or(Some(length), Object::integer)?;
                return letters
                    .get(index(from.integer()?)?..index(to)?)
                    .map(<[_]>::to_vec);
            }
            ("regexp-quote", [text]) => quote(&text.string()?).collect(),
            ("regexp-opt", [list, paren @ ..]) => regexp_opt(list, paren.first())?,
            ("regexp-opt-charset", [list]) => rx::regexp_opt_charset(&codes(list.items()?)?),
            ("rx-to-string", [form, no_group @ ..]) => {
                self.rx_to_string(form, no_group.first(), span)?
            }
            ("string" | "char-to-string", _) => codes(arguments)?,
            ("make-string", [count, character]) => {
                let count = usize::try_from(count.integer()?).ok()?;
                self.charge(count)?;
                vec![character.character()?; count]
            }
            ("symbol-name", [symbol]) => characters(symbol.symbol()?),
            ("number-to-string", [number]) => characters(&number.integer()?.to_string()),
            ("upcase" | "downcase", [text]) => {
                let ascii = |code| u8::try_from(code).ok().filter(u8::is_ascii);
                let convert = if name == "upcase" {
                    u8::to_ascii_uppercase
                } else {
                    u8::to_ascii_lowercase
                };
                let converted = text
                    .string()?
                    .into_iter()
                    .map(|code| Some(convert(&ascii(code)?).into()));
                converted.collect::<Option<_>>()?
            }
            _ => return None,
        };
        Some(Letter::computed(text, span))
    }

    fn join(
        &mut self,
        parts: &[Object],
        separator: Option<&Object>,
        span: Span,
    ) -> Option<Vec<Letter>> {
        let separator = separator.map_or(Some(Vec::new()), |separator| letters(separator, span))?;
        self.charge(parts.len().saturating_mul(separator.len()))?;
        let parts = parts.iter().map(|part| letters(part, span));
        Some(parts.collect::<Option<Vec<_>>>()?.join(&separator[..]))
    }

    fn map(&mut self, function: &Object, sequence: &Object, span: Span) -> Option<Vec<Object>> {
        let Some(items) = elements(sequence) else {
            self.in_doubt(|this| drop(this.call(function, &[Object::Unknown(span)], span)));
            return None;
        };
        let mut results = Vec::new();
        for item in items {
            let result = self
                .call(function, &[item], span)
                .unwrap_or(Object::Unknown(span));
            self.charge(result.size())?;
            results.push(result);
        }
        Some(results)
    }

    fn on_lists(&mut self, name: &str, arguments: &[Object], span: Span) -> Option<Object> {
        let nth = |index: usize, list: &Object| match list {
            Object::List(list) if list.is_dotted && index + 1 >= list.items.len() => None,
            Object::List(list) => Some(list.items.get(index).cloned().unwrap_or_else(Object::nil)),
            _ => None,
        };
        let items = match (name, arguments) {
            ("copy-sequence", [Object::Table(_)]) => {
                return self.on_tables("copy-syntax-table", arguments);
            }
            ("identity" | "purecopy" | "copy-sequence", [only]) => return Some(only.clone()),
            ("cons", [first, rest]) => {
                return Some(Object::with_tail(vec![first.clone()], rest.clone()));
            }
            ("car", [list]) => return nth(0, list),
            ("cadr", [list]) => return nth(1, list),
            ("nth", [index, list]) => return nth(usize::try_from(index.integer()?).ok()?, list),
            ("cdr", [Object::List(list)]) => match &list.items[..] {
                [_, tail] if list.is_dotted => return Some(tail.clone()),
                items => {
                    return Some(Object::list(
                        items.iter().skip(1).cloned().collect(),
                        list.is_dotted,
                    ));
                }
            },
            ("length", [sequence]) => {
                let items = elements(sequence)?;
                // An unknown item may stand for a whole list that was spliced in.
                let is_known = items.iter().all(|item| item.is_true().is_some());
                return is_known.then_some(Object::Integer(items.len().try_into().ok()?));
            }
            ("funcall", [function, rest @ ..]) => return self.call(function, rest, span),
            ("apply", [function, rest @ .., last]) => {
                return self.call(function, &[rest, last.items()?].concat(), span);
            }
            ("list", _) => arguments.to_vec(),
            ("append", _) => {
                let spliced =
                    |list: &Object| elements(list).unwrap_or_else(|| vec![Object::Unknown(span)]);
                arguments.iter().flat_map(spliced).collect()
            }
            ("string-to-list", [text]) => elements(text)?,
            ("reverse" | "nreverse", [list]) => list.items()?.iter().rev().cloned().collect(),
            ("delq" | "remq", [item, list]) if item.symbol().is_some() => list
                .items()?
                .iter()
                .filter(|other| item.equals(other) != Some(true))
                .cloned()
                .collect(),
            ("memq" | "member", [item, list]) => {
                let mut rest = list.items()?;
                while let [first, others @ ..] = rest
                    && !item.equals(first)?
                {
                    rest = others;
                }
                rest.to_vec()
            }
            ("assq" | "assoc", [key, list]) => {
                for item in list.items()? {
                    if key.equals(item.children().first()?)? {
                        return Some(item.clone());
                    }
                }
                Vec::new()
            }
            ("mapcar", [function, list]) => self.map(function, list, span)?,
            ("mapc", [function, list]) => {
                return self.map(function, list, span).map(|_| list.clone());
            }
            _ => return None,
        };
        Some(Object::list(items, false))
    }
}

fn on_atoms(name: &str, arguments: &[Object]) -> Option<Object> {
    let truth = match (name, arguments) {
        ("not" | "null", [only]) => !only.is_true()?,
        ("eq", [Object::Text(..), Object::Text(..)]) => return None,
        ("eq" | "equal", [left, right]) => left.equals(right)?,
        ("stringp", [only]) => only.is_true().map(|_| matches!(only, Object::Text(..)))?,
        ("consp", [only]) => only.is_true()? && matches!(only, Object::List(_)),
        ("featurep", [feature]) if feature.symbol()? == "xemacs" => false,
        ("string-to-char", [text]) => {
            return Some(Object::Integer((*text.string()?.first()?).into()));
        }
        _ => {
            let numbers: Vec<_> = arguments
                .iter()
                .map(Object::integer)
                .collect::<Option<_>>()?;
            match (name, &numbers[..]) {
                ("+", [left, right]) => return left.checked_add(*right).map(Object::Integer),
                ("-", [left, right]) => return left.checked_sub(*right).map(Object::Integer),
                ("1+", [only]) => return only.checked_add(1).map(Object::Integer),
                ("1-", [only]) => return only.checked_sub(1).map(Object::Integer),
                ("=", [left, right]) => left == right,
                ("<", [left, right]) => left < right,
                ("<=", [left, right]) => left <= right,
                (">", [left, right]) => left > right,
                _ => return None,
            }
        }
    };
    Some(Object::truth(truth))
}

fn codes(items: &[Object]) -> Option<Vec<Character>> {
    items.iter().map(Object::character).collect()
}

/// The items of a list, or the characters of a string.
fn elements(sequence: &Object) -> Option<Vec<Object>> {
    match sequence {
        Object::Text(..) => Some(
            sequence
                .string()?
                .into_iter()
                .map(|code| Object::Integer(code.into()))
                .collect(),
        ),
        _ => sequence.items().map(<[_]>::to_vec),
    }
}

/// What `part` adds to a string that the call at `span` builds.
fn letters(part: &Object, span: Span) -> Option<Vec<Letter>> {
    match part {
        Object::Text(letters, _) => Some(letters.to_vec()),
        Object::Unknown(place) => Some(vec![Letter::hole(*place)]),
        Object::Other(vector) if !vector.children().is_empty() => {
            let codes = vector.children().iter().map(|item| item.character());
            Some(Letter::computed(codes.collect::<Option<Vec<_>>>()?, span))
        }
        _ => Some(Letter::computed(codes(part.items()?)?, span)),
    }
}

/// `format`, for `%s`, `%d`, `%c` and `%%`.
fn format(template: &[Letter], values: &[Object], span: Span) -> Option<Vec<Letter>> {
    let (mut template, mut values, mut text) = (template.iter().copied(), values.iter(), vec![]);
    while let Some(letter) = template.next() {
        if letter.origin.is_hole() {
            return None;
        } else if letter.character != '%'.into() {
            text.push(letter);
            continue;
        }
        let conversion = char::from_u32(template.next()?.character)?;
        if conversion == '%' {
            text.extend(Letter::computed([letter.character], span));
            continue;
        }
        text.extend(match (conversion, values.next()?) {
            ('s' | 'd' | 'c', unknown @ Object::Unknown(_)) | ('s', unknown @ Object::Text(..)) => {
                letters(unknown, span)?
            }
            ('s' | 'd', Object::Integer(number)) => {
                Letter::computed(characters(&number.to_string()), span)
            }
            ('s', symbol) => Letter::computed(characters(symbol.symbol()?), span),
            ('c', character) => Letter::computed([character.character()?], span),
            _ => return None,
        });
    }
    Some(text)
}

fn regexp_opt(list: &Object, paren: Option<&Object>) -> Option<Vec<Character>> {
    let strings: Vec<_> = list
        .items()?
        .iter()
        .map(Object::string)
        .collect::<Option<_>>()?;
    let opening: String;
    let paren = match paren {
        None => Paren::Shy,
        Some(text @ Object::Text(..)) => {
            opening = text
                .string()?
                .into_iter()
                .map(char::from_u32)
                .collect::<Option<_>>()?;
            Paren::Opening(&opening)
        }
        Some(other) => match (other.is_true()?, other.symbol()) {
            (false, _) => Paren::Shy,
            (_, Some("words")) => Paren::Words,
            (_, Some("symbols")) => Paren::Symbols,
            _ => Paren::Group,
        },
    };
    Some(rx::regexp_opt(
        strings.iter().map(Vec::as_slice).collect(),
        paren,
    ))
}
