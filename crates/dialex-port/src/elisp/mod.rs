//! Emacs Lisp: regexps in calls, variables, font-lock keywords and `rx` forms.
//!
//! A form that takes a regexp reports the expression for it, and the walk then goes on into every
//! form, since calls may be nested anywhere: in macros, in quoted code, in other patterns.

mod constants;
mod font_lock;
mod names;

use std::collections::HashMap;
use std::slice::from_ref;

use dialex::{Dialect, Flags};
use dialex_emacs::rx::lisp::{Datum, Reader, Value, encode};
use dialex_emacs::rx::{Definitions, Environment, Grouping, is_undefined_name};
use dialex_ir::{ErrorKind, Limits, Unit};

use crate::Text;
use crate::collector::{Collector, Usage, source_limits};
use constants::{Constants, wrapped};
use font_lock::Matchers;
use names::Manner;

/// What the source shows of `case-fold-search`.
#[derive(Clone, Copy, PartialEq)]
enum Case {
    Unbound,
    Ignored,
    Respected,
}

impl Case {
    fn usage(self, flags: Flags) -> Usage {
        let folding = if self == Case::Respected {
            Flags::empty()
        } else {
            Flags::ICASE
        };
        Usage {
            folds_by_default: self == Case::Unbound,
            ..Usage::new(Dialect::Emacs, flags | folding)
        }
    }
}

/// What the forms around a form say about it.
#[derive(Clone, Copy)]
struct Context {
    case: Case,
    /// In quoted data, what looks like a call may be a list of names.
    is_quoted: bool,
    /// It is part of an expression that has been listed as built at run time.
    is_in_pattern: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Listed {
    Whole,
    AsRunTime,
}

struct Scanner<'a, 's> {
    collector: &'a mut Collector<'s>,
    constants: Constants,
    keyword_variables: HashMap<String, Case>,
    /// The expressions that have been reported, by where they start.
    listed: HashMap<usize, Listed>,
}

pub(crate) fn scan(collector: &mut Collector) {
    let limits = source_limits();
    let reader = Reader::new(collector.source.as_bytes(), Unit::Char, &limits);
    let mut reader = reader.expect("a source may have any length");
    let (mut forms, mut keyword_variables) = (Vec::new(), HashMap::new());
    while let Some(form) = reader.next() {
        match form {
            Ok(form) => forms.push(form),
            Err(error) => reader.restart_at(collector.recover(error.into())),
        }
    }
    if collector.source.contains("font-lock-") {
        (forms.iter()).for_each(|form| font_lock::note_variables(form, &mut keyword_variables));
    }
    let mut scanner = Scanner {
        collector,
        constants: Constants::default(),
        keyword_variables,
        listed: HashMap::new(),
    };
    let context = Context {
        case: Case::Unbound,
        is_quoted: false,
        is_in_pattern: false,
    };
    scanner.visit_all(&forms, context);
    if let Some(fault) = scanner.constants.fault() {
        collector.fault(fault);
    }
}

/// The expressions that may give `expression` its value.
fn results(expression: &Datum) -> Vec<&Datum> {
    let branches: Vec<_> = match expression.call() {
        Some(("if", [_, yes, no @ ..])) => [yes].into_iter().chain(no.last()).collect(),
        Some(("or", branches)) => branches.iter().collect(),
        Some(("cond", clauses) | ("pcase" | "cl-case", [_, clauses @ ..])) => {
            (clauses.iter().filter_map(|it| it.children().last())).collect()
        }
        Some((
            "when" | "unless" | "and" | "let" | "let*" | "progn" | "eval-when-compile",
            [_, .., last],
        )) => vec![last],
        _ => match wrapped(expression) {
            Some(inner) => vec![inner],
            None => return vec![expression],
        },
    };
    branches.into_iter().flat_map(results).collect()
}

/// The variable that an assignment to `place` sets.
fn variable_of(place: &Datum) -> Option<&str> {
    match place.call() {
        Some(("make-local-variable" | "quote", [inner])) => variable_of(inner),
        _ => place.symbol(),
    }
}

impl Scanner<'_, '_> {
    fn visit_all(&mut self, forms: &[Datum], context: Context) {
        forms.iter().for_each(|form| self.visit(form, context));
    }

    fn visit(&mut self, form: &Datum, mut context: Context) {
        if form.children().is_empty() {
            return;
        }
        let Some((head, arguments)) = form.call() else {
            return self.visit_all(form.children(), context);
        };
        if self.constants.is_rx(head) || head == "regexp-opt" && !context.is_in_pattern {
            self.pattern(form, context.case.usage(Flags::empty()), context);
        }
        match self.listed.get(&form.span.start) {
            Some(Listed::Whole) => return,
            Some(Listed::AsRunTime) => context.is_in_pattern = true,
            None => {}
        }
        self.visit_arguments(head, arguments, context);
    }

    fn visit_arguments(&mut self, head: &str, arguments: &[Datum], mut context: Context) {
        match (head, arguments) {
            ("quote", _) => context.is_quoted = true,
            ("," | ",@", _) => context.is_quoted = false,
            ("lambda", [_, body @ ..]) => return self.visit_all(body, context),
            (_, [name, _, body @ ..]) if names::DEFINE_FUNCTIONS.contains(&head) => {
                if head == "defmacro" {
                    self.constants.note_macro(name, body);
                }
                self.visit(name, context);
                return self.within(name, |this| this.visit_all(body, context));
            }
            ("dolist", [header, body @ ..]) => {
                self.visit_all(header.children(), context);
                return self.visit_all(body, context);
            }
            (_, [bindings, body @ ..]) if names::BIND_VARIABLES.contains(&head) => {
                return self.bind(bindings.children(), body, context);
            }
            ("defvar" | "defconst" | "defcustom" | "defvar-local", [name, value, rest @ ..]) => {
                self.within(name, |this| this.assign(name, value, context));
                self.define_constant(head, name, value);
                return self.visit_all(rest, context);
            }
            ("setq" | "setq-local" | "setq-default" | "setf" | "setopt" | "set", _) => {
                for pair in arguments.chunks_exact(2) {
                    self.visit(&pair[0], context);
                    self.assign(&pair[0], &pair[1], context);
                }
                return;
            }
            // A faulty definition leaves its name undefined, and its uses are listed as such.
            ("rx-define", [name, ..]) => {
                return drop(self.constants.definitions.define(arguments, name.span));
            }
            ("rx-let" | "rx-let-eval", [bindings, body @ ..]) => {
                return self.rx_let(bindings.constant().unwrap_or(bindings), body, context);
            }
            ("font-lock-add-keywords" | "font-lock-remove-keywords", [_, list, ..]) => {
                context.case = Case::Respected;
                self.keywords(context, |matchers| matchers.list_expression(list));
            }
            ("define-derived-mode" | "define-minor-mode" | "cl-defmethod", [name, ..]) => {
                return self.within(name, |this| this.visit_all(arguments, context));
            }
            _ => self.call(head, arguments, context),
        }
        self.visit_all(arguments, context);
    }

    fn within(&mut self, name: &Datum, visit: impl FnOnce(&mut Self)) {
        let name = name.symbol().map(Into::into);
        let outer = std::mem::replace(&mut self.collector.definition, name);
        visit(self);
        self.collector.definition = outer;
    }

    fn define_constant(&mut self, definer: &str, name: &Datum, value: &Datum) {
        if let ("defconst", Some(name)) = (definer, name.symbol())
            && let Some(value) = self.constants.evaluate(value)
        {
            self.constants.variables.insert(name.into(), value);
        }
    }

    fn rx_let(&mut self, bindings: &Datum, body: &[Datum], context: Context) {
        let inner = self.constants.with_bindings(bindings).unwrap_or_default();
        let outer = std::mem::replace(&mut self.constants.definitions, inner);
        self.visit_all(body, context);
        self.constants.definitions = outer;
    }

    fn bind(&mut self, bindings: &[Datum], body: &[Datum], context: Context) {
        let mut inner = context;
        for binding in bindings {
            let (name, value) = match binding.children() {
                [name, value] => (name, Some(value)),
                [name] => (name, None),
                _ => (binding, None),
            };
            if name.symbol() == Some("case-fold-search") {
                inner.case = match value.map(Datum::symbol) {
                    None | Some(Some("nil")) => Case::Respected,
                    Some(Some("t")) => Case::Ignored,
                    Some(_) => Case::Unbound,
                };
            }
            match (name.symbol(), value) {
                // `(when-let (found (looking-at …)) …)` has its one binding unwrapped.
                (Some(function), _) if names::regexp_arguments(function).is_some() => {
                    self.visit(binding, inner);
                }
                (Some(_), Some(value)) => self.assign(name, value, inner),
                _ => self.visit(binding, inner),
            }
        }
        self.visit_all(body, inner);
    }

    fn assign(&mut self, place: &Datum, value: &Datum, mut context: Context) {
        let variable = variable_of(place).unwrap_or_default();
        let keyword_case = self.keyword_variables.get(variable).copied();
        if keyword_case.is_some() || names::holds_keywords(variable) {
            context.case = keyword_case.unwrap_or(Case::Respected);
            self.keywords(context, |matchers| matchers.list_expression(value));
        } else if names::holds_regexp(variable) {
            self.pattern(value, context.case.usage(Flags::empty()), context);
        } else if variable == "font-lock-defaults"
            && let Some((list, case)) = font_lock::defaults(value)
        {
            context.case = case;
            self.keywords(context, |matchers| matchers.list(list));
        }
        self.visit(value, context);
        self.constants.variables.remove(variable);
    }

    fn keywords<'d>(&mut self, context: Context, gather: impl FnOnce(&mut Matchers<'d>)) {
        let mut matchers = Matchers::default();
        gather(&mut matchers);
        for matcher in matchers.0 {
            self.pattern(matcher, context.case.usage(Flags::empty()), context);
        }
    }

    fn call(&mut self, function: &str, arguments: &[Datum], context: Context) {
        let (function, arguments) = match (function, arguments) {
            ("funcall" | "apply", [function, rest @ ..]) => match function.call() {
                Some(("function" | "quote", [name])) => (name.symbol().unwrap_or_default(), rest),
                _ => return,
            },
            direct => direct,
        };
        let Some((places, manner)) = names::regexp_arguments(function) else {
            return;
        };
        let usage = match manner {
            Manner::Usual => context.case.usage(Flags::empty()),
            Manner::Posix => context.case.usage(Flags::LONGEST),
            Manner::Exact => Case::Respected.usage(Flags::empty()),
        };
        for argument in places.iter().filter_map(|&place| arguments.get(place)) {
            self.pattern(argument, usage, context);
        }
    }

    /// Lists each regexp that `expression` may give.
    fn pattern(&mut self, expression: &Datum, usage: Usage, context: Context) {
        for result in results(expression) {
            let span = result.span;
            if self.listed.contains_key(&span.start) {
                continue;
            }
            let (dialect, text) = match self.rx_source(result) {
                Some(source) => (Dialect::EmacsRx, source.map(|it| Text::Literal(it.into()))),
                None => match self.constants.evaluate(result).as_ref().map(text) {
                    Some(None) => continue,
                    None if context.is_quoted && result.symbol().is_some() => continue,
                    known => (Dialect::Emacs, known.flatten()),
                },
            };
            let listed = if text.is_some() {
                Listed::Whole
            } else {
                Listed::AsRunTime
            };
            self.listed.insert(span.start, listed);
            let usage = Usage { dialect, ..usage };
            match text {
                Some(text) => self.collector.add_text(span.start, usage, text),
                None => self.collector.add(span.range(), usage, None),
            }
        }
    }

    /// If `expression` is to be listed in the `rx` dialect, its one form, or none where that is not
    /// known until run time. One that needs the file's definitions is listed as its string regexp.
    fn rx_source(&self, expression: &Datum) -> Option<Option<String>> {
        let forms = match expression.call()? {
            ("rx", forms) => forms,
            ("rx-to-string", [form, ..]) => match form.constant() {
                Some(form) => from_ref(form),
                None => {
                    return self
                        .constants
                        .evaluate(expression)
                        .is_none()
                        .then_some(None);
                }
            },
            _ => return None,
        };
        let alone = Environment {
            definitions: &Definitions::default(),
            evaluate: &|_| None,
            unit: Unit::Char,
            limits: &Limits::default(),
        };
        if let Err(error) = alone.translate(forms, expression.span, Grouping::NoGroup) {
            if self.constants.evaluate(expression).is_some() {
                return None;
            } else if is_undefined_name(&error)
                || error.kind() == ErrorKind::Unsupported
                || forms.iter().any(Datum::has_unquote)
            {
                return Some(None);
            }
        }
        let written: Vec<_> = forms.iter().map(|form| self.on_one_line(form)).collect();
        Some(Some(match &written[..] {
            [only] => only.clone(),
            _ => parenthesize(["seq".into()].into_iter().chain(written)),
        }))
    }

    /// `form` as it was written, without its comments and indentation.
    fn on_one_line(&self, form: &Datum) -> String {
        let written = &self.collector.source[form.span.range()];
        match form.list() {
            Some(items) if written.starts_with('(') => {
                parenthesize(items.iter().map(|item| self.on_one_line(item)))
            }
            _ => written.into(),
        }
    }
}

/// The pattern that a constant is, if it is a string.
fn text(value: &Datum) -> Option<Text> {
    let beyond = Text::Unreadable("it has a character beyond Unicode");
    match &value.value {
        Value::String(text) => Some(encode(text).map_or(beyond, Text::Literal)),
        Value::NamedCharacter => Some(Text::Unreadable("it gives a character by its Unicode name")),
        _ => None,
    }
}

fn parenthesize(items: impl Iterator<Item = String>) -> String {
    let mut list = String::from("(");
    for item in items {
        // The operator `? ` is a character, which brings its own space.
        if list != "(" && list != "(? " {
            list.push(' ');
        }
        list.push_str(&item);
    }
    list + ")"
}
