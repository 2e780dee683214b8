//! The values of the Lisp expressions that need no running program.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::HashMap;

use dialex_emacs::rx::lisp::{Character, Datum, Value, characters};
use dialex_emacs::rx::{self, Definitions, Environment, Grouping, Paren};
use dialex_ir::{Error, ErrorKind, Limit, Limits, Span, Unit};

/// The characters and list items that one file's constants may come to. Each constant can double
/// the one before it.
const MOST_WORK: usize = 16 << 20;

/// What a file has defined so far.
#[derive(Default)]
pub(super) struct Constants {
    /// The variables of `defconst`. Those of `defvar` and `defcustom` are there to be changed.
    pub variables: HashMap<String, Datum>,
    pub definitions: Definitions,
    /// The macros that are `rx` with some definitions of their own, each with its bindings.
    rx_macros: HashMap<String, Datum>,
    work: Cell<usize>,
    /// An `rx` within `eval` would count its depth anew, and could lead back to itself.
    is_in_rx: Cell<bool>,
}

/// The form that gives a wrapper such as `purecopy` its value.
pub(super) fn wrapped(expression: &Datum) -> Option<&Datum> {
    match expression.call()? {
        ("purecopy" | "eval-when-compile" | "eval-and-compile" | "progn" | ",", [only]) => {
            Some(only)
        }
        _ => None,
    }
}

impl Constants {
    /// Notes a macro of the common shape `` `(rx-let BINDINGS (rx ,@FORMS)) ``.
    pub(super) fn note_macro(&mut self, name: &Datum, body: &[Datum]) -> Option<()> {
        if let ("`", [template]) = body.last()?.call()?
            && let ("rx-let", [bindings, inner]) = template.call()?
            && let ("rx", [forms]) = inner.call()?
            && forms.call()?.0 == ",@"
            && !bindings.has_unquote()
        {
            self.rx_macros
                .insert(name.symbol()?.into(), bindings.clone());
        }
        Some(())
    }

    /// Whether `function` is `rx`, or stands for it.
    pub(super) fn is_rx(&self, function: &str) -> bool {
        matches!(function, "rx" | "rx-to-string") || self.rx_macros.contains_key(function)
    }

    pub(super) fn evaluate(&self, expression: &Datum) -> Option<Datum> {
        if let Some(inner) = wrapped(expression) {
            return self.evaluate(inner);
        } else if let Some(constant) = expression.constant() {
            return Some(constant.clone());
        }
        let value = match expression.symbol() {
            Some("regexp-unmatchable") => Value::String(characters(rx::UNMATCHABLE).into()),
            Some(variable) => self.variables.get(variable)?.value.clone(),
            None => self.call(expression)?,
        };
        let value = Datum::new(value, expression.span);
        self.charge(value.children().len() + value.string().map_or(0, <[_]>::len))?;
        Some(value)
    }

    fn charge(&self, work: usize) -> Option<()> {
        self.work.set(self.work.get().saturating_add(work));
        (self.work.get() <= MOST_WORK).then_some(())
    }

    /// The regexp of `forms`, with the file's constants.
    fn rx(
        &self,
        definitions: &Definitions,
        forms: &[Datum],
        span: Span,
        grouping: Grouping,
    ) -> Result<Vec<Character>, Error> {
        if self.is_in_rx.replace(true) {
            return Err(Error::unsupported(
                "an rx form is evaluated within another",
                span,
            ));
        }
        let room = MOST_WORK.saturating_sub(self.work.get());
        let limits = Limits::default();
        let length = limits.get(Limit::PatternLength).min(room);
        let environment = Environment {
            definitions,
            evaluate: &|expression| self.evaluate(expression),
            unit: Unit::Char,
            limits: &limits.with(Limit::PatternLength, length),
        };
        let regexp = environment.translate(forms, span, grouping);
        self.is_in_rx.set(false);
        if regexp
            .as_ref()
            .is_err_and(|it| it.kind() == ErrorKind::Limit)
        {
            self.charge(length);
        }
        Ok(regexp?.text().to_vec())
    }

    fn call(&self, expression: &Datum) -> Option<Value> {
        let (function, arguments) = expression.call()?;
        let span = expression.span;
        let bindings = self.rx_macros.get(function);
        if function == "rx" || bindings.is_some() {
            let mut definitions = Cow::Borrowed(&self.definitions);
            if let Some(bindings) = bindings {
                definitions.to_mut().bind(bindings).ok()?;
            }
            let regexp = self
                .rx(&definitions, arguments, span, Grouping::NoGroup)
                .ok()?;
            return Some(Value::String(regexp.into()));
        } else if let ("function", [name]) = (function, arguments) {
            return Some(name.value.clone());
        }
        let values = arguments.iter().map(|argument| self.evaluate(argument));
        let values: Vec<_> = values.collect::<Option<_>>()?;
        let text = match (function, &values[..]) {
            ("list", _) => return Some(Value::List(values.into())),
            ("append", _) => {
                let lists: Vec<_> = values.iter().map(Datum::list).collect::<Option<_>>()?;
                return Some(Value::List(lists.concat().into()));
            }
            ("concat", _) => values
                .iter()
                .map(sequence)
                .collect::<Option<Vec<_>>>()?
                .concat(),
            ("string" | "char-to-string", _) => letters(&values)?,
            ("format", [template, values @ ..]) => format(template.string()?, values)?,
            ("mapconcat", [each, list, separator]) => self.join(each.symbol()?, list, separator)?,
            ("regexp-quote", [text]) => quoted(text.string()?),
            ("regexp-opt", [list, paren @ ..]) => self.regexp_opt(list, paren.first())?,
            ("regexp-opt-charset", [list]) => rx::regexp_opt_charset(&letters(list.list()?)?),
            ("rx-to-string", [_, no_group @ ..]) => {
                let grouping = match no_group.first().map(Datum::symbol) {
                    None | Some(Some("nil")) => Grouping::IfNeeded,
                    Some(_) => Grouping::NoGroup,
                };
                self.rx(&self.definitions, &values[..1], span, grouping)
                    .ok()?
            }
            _ => return None,
        };
        Some(Value::String(text.into()))
    }

    fn strings<'d>(&self, list: &'d Datum) -> Option<Vec<&'d [Character]>> {
        let strings = list.list()?.iter().map(Datum::string);
        let strings: Vec<_> = strings.collect::<Option<_>>()?;
        self.charge(strings.iter().map(|string| string.len()).sum())?;
        Some(strings)
    }

    fn join(&self, each: &str, list: &Datum, separator: &Datum) -> Option<Vec<Character>> {
        let (strings, separator) = (self.strings(list)?, sequence(separator)?);
        self.charge(strings.len().saturating_mul(separator.len()))?;
        let parts = strings.into_iter().map(|string| match each {
            "identity" => Some(string.to_vec()),
            "regexp-quote" => Some(quoted(string)),
            _ => None,
        });
        Some(parts.collect::<Option<Vec<_>>>()?.join(&separator[..]))
    }

    fn regexp_opt(&self, list: &Datum, paren: Option<&Datum>) -> Option<Vec<Character>> {
        let opening = paren.and_then(Datum::string).map(|text| {
            let text = text.iter().copied();
            text.map(char::from_u32).collect::<Option<String>>()
        });
        let paren = match (&opening, paren.map(Datum::symbol)) {
            (Some(opening), _) => Paren::Opening(opening.as_ref()?),
            (_, None | Some(Some("nil"))) => Paren::Shy,
            (_, Some(Some("words"))) => Paren::Words,
            (_, Some(Some("symbols"))) => Paren::Symbols,
            _ => Paren::Group,
        };
        Some(rx::regexp_opt(self.strings(list)?, paren))
    }
}

fn quoted(text: &[Character]) -> Vec<Character> {
    let mut quoted = Vec::new();
    rx::quote(text, &mut quoted);
    quoted
}

fn letters(items: &[Datum]) -> Option<Vec<Character>> {
    items.iter().map(Datum::character).collect()
}

/// The characters of a string, list or vector.
fn sequence(value: &Datum) -> Option<Vec<Character>> {
    match &value.value {
        Value::String(text) => Some(text.to_vec()),
        Value::List(items) | Value::Vector(items) => letters(items),
        _ => None,
    }
}

/// `format`, for `%s`, `%d`, `%c` and `%%`.
fn format(template: &[Character], values: &[Datum]) -> Option<Vec<Character>> {
    let (mut template, mut values, mut text) = (template.iter().copied(), values.iter(), vec![]);
    while let Some(character) = template.next() {
        if character != '%'.into() {
            text.push(character);
            continue;
        }
        match char::from_u32(template.next()?)? {
            '%' => text.push(character),
            'c' => text.push(values.next()?.character()?),
            'd' => text.extend(characters(&values.next()?.integer()?.to_string())),
            's' => text.extend(values.next()?.string()?),
            _ => return None,
        }
    }
    Some(text)
}
