//! The values of the Lisp expressions that need no running program.

use std::cell::Cell;
use std::collections::HashMap;

use dialex_emacs::quote;
use dialex_emacs::rx::lisp::{Character, Datum, Value, characters};
use dialex_emacs::rx::{self, Definitions, Environment, Grouping, Paren};
use dialex_ir::{ErrorKind, Limit, Limits, Span, Unit};

use crate::collector::Fault;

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
    /// Where the work first passed its limit.
    gave_up_at: Cell<Option<usize>>,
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

    /// The value of `expression`, unless it is known only at run time.
    pub(super) fn evaluate(&self, expression: &Datum) -> Option<Datum> {
        let value = self.value(expression);
        if self.work.get() > MOST_WORK && self.gave_up_at.get().is_none() {
            self.gave_up_at.set(Some(expression.span.start));
        }
        value
    }

    /// The fault of a file whose constants were too large to work out.
    pub(super) fn fault(&self) -> Option<Fault> {
        let cause = format!(
            "the limit on the size of constants ({MOST_WORK}) was passed; \
             from here on they are listed as built at run time"
        );
        Some(Fault(self.gave_up_at.get()?, cause))
    }

    /// The definitions so far, with those of an `rx-let`.
    pub(super) fn with_bindings(&self, bindings: &Datum) -> Option<Definitions> {
        // Copying a definition costs about as much as copying this many characters.
        const COPY: usize = 8;
        self.charge(COPY * self.definitions.count() + bindings.span.range().len())?;
        let mut definitions = self.definitions.clone();
        definitions.bind(bindings).ok()?;
        Some(definitions)
    }

    fn value(&self, expression: &Datum) -> Option<Datum> {
        if let Some(inner) = wrapped(expression) {
            return self.value(inner);
        } else if let Some(("`", _)) = expression.call() {
            self.charge(expression.span.range().len())?;
        }
        if let Some(constant) = expression.constant() {
            return Some(constant.clone());
        }
        let value = match expression.symbol() {
            Some("regexp-unmatchable") => Value::String(characters(rx::UNMATCHABLE).into()),
            Some(variable) => self.variables.get(variable)?.value.clone(),
            None => self.call(expression)?,
        };
        let value = Datum::new(value, expression.span);
        self.charge_for(&value, Limits::default().get(Limit::Nesting))?;
        Some(value)
    }

    fn charge(&self, work: usize) -> Option<()> {
        self.work.set(self.work.get().saturating_add(work));
        (self.work.get() <= MOST_WORK).then_some(())
    }

    /// Charges for `value` as if it shared no part, and refuses one that nests past `depth`.
    fn charge_for(&self, value: &Datum, depth: usize) -> Option<()> {
        self.charge(1 + value.string().map_or(0, <[_]>::len))?;
        let mut children = value.children().iter();
        children.try_for_each(|child| self.charge_for(child, depth.checked_sub(1)?))
    }

    /// The regexp of `forms`, with the file's constants.
    fn rx(
        &self,
        definitions: &Definitions,
        forms: &[Datum],
        span: Span,
        grouping: Grouping,
    ) -> Option<Vec<Character>> {
        if self.is_in_rx.replace(true) {
            return None;
        }
        let room = MOST_WORK.saturating_sub(self.work.get());
        let limits = Limits::default();
        let length = limits.get(Limit::PatternLength).min(room);
        let environment = Environment {
            definitions,
            evaluate: &|expression| self.value(expression),
            unit: Unit::Char,
            limits: &limits.with(Limit::PatternLength, length),
        };
        let regexp = environment.translate(forms, span, grouping);
        self.is_in_rx.set(false);
        if matches!(&regexp, Err(error) if error.kind() == ErrorKind::Limit) {
            self.charge(length + 1);
        }
        Some(regexp.ok()?.text().to_vec())
    }

    fn call(&self, expression: &Datum) -> Option<Value> {
        let (function, arguments) = expression.call()?;
        let span = expression.span;
        let rx = |definitions: &Definitions| {
            let regexp = self.rx(definitions, arguments, span, Grouping::NoGroup)?;
            Some(Value::String(regexp.into()))
        };
        if let Some(bindings) = self.rx_macros.get(function) {
            return rx(&self.with_bindings(bindings)?);
        } else if function == "rx" {
            return rx(&self.definitions);
        } else if let ("function", [name]) = (function, arguments) {
            return Some(name.value.clone());
        }
        let values = arguments.iter().map(|argument| self.value(argument));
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
            ("regexp-quote", [text]) => quote(text.string()?).collect(),
            ("regexp-opt", [list, paren @ ..]) => self.regexp_opt(list, paren.first())?,
            ("regexp-opt-charset", [list]) => rx::regexp_opt_charset(&letters(list.list()?)?),
            ("rx-to-string", [_, no_group @ ..]) => {
                let grouping = match no_group.first().map(Datum::symbol) {
                    None | Some(Some("nil")) => Grouping::IfNeeded,
                    Some(_) => Grouping::NoGroup,
                };
                self.rx(&self.definitions, &values[..1], span, grouping)?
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
            "regexp-quote" => Some(quote(string).collect()),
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
