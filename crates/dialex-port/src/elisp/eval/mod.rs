//! Works out the Lisp expressions that need no running program.
//!
//! This is an interpreter for a small, pure part of Emacs Lisp, in which any value may be unknown.
//! A call that it does not know gives an unknown value. Code that may or may not run is gone
//! through once in doubt, which makes whatever that code would change unknown.

mod builtins;
mod forms;
mod imports;
mod object;
mod rx;
mod syntax_tables;

use dialex_emacs::rx::lisp::{Datum, Value, characters};
use dialex_emacs::rx::{Definitions, UNMATCHABLE};
use dialex_ir::{Limit, Limits, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::exports::Exports;
use super::names;
use crate::collector::Fault;
pub(super) use object::{Letter, Object, written};
use syntax_tables::Tables;
pub(super) use syntax_tables::{LIBRARY_MODES, STANDARD, TableId};

/// The characters, list items and steps that one file's constants may come to. Each constant can
/// double the one before it.
const MOST_WORK: usize = 16 << 20;
/// The steps for one expression, which ends a loop that would not end.
const MOST_STEPS: usize = 100_000;
/// How deep forms and calls may nest.
const DEEPEST: usize = 128;

/// What a local variable stands for.
#[derive(Clone)]
pub(super) enum Binding {
    Value(Object),
    /// The value of `expression` among the first `visible` locals, unless `scope` assigns to it.
    Lazy {
        expression: Datum,
        visible: usize,
        scope: Datum,
    },
    /// The argument at this position of the function that is being read.
    Parameter(usize),
    /// Each item of this list in turn.
    Item(Object),
    Opaque,
}

struct Global {
    value: Object,
    /// Whether it is there for users to change, as `defvar` and `defcustom` are.
    is_option: bool,
}

/// Whether an evaluation may change syntax tables and global variables.
#[derive(Clone, Copy, PartialEq)]
enum Effects {
    Ignored,
    Applied,
}

/// What a file has defined so far, and the state of one evaluation.
pub(super) struct Evaluator<'s> {
    source: &'s str,
    imports: &'s Exports,
    /// The names that were looked for in `imports` in vain.
    pub wanted: FxHashSet<String>,
    globals: FxHashMap<String, Global>,
    /// The variables that the file assigns to or binds anywhere.
    changing: FxHashSet<String>,
    /// The file's `defun` forms.
    functions: FxHashMap<String, Datum>,
    pub locals: Vec<(String, Binding)>,
    pub definitions: Definitions,
    /// The macros that are `rx` with some definitions of their own, each with its bindings.
    rx_macros: FxHashMap<String, Datum>,
    /// The options whose initial values the last evaluation took.
    pub options_used: Vec<String>,
    tables: Tables,
    /// The file's functions that are running.
    callers: Vec<String>,
    effects: Effects,
    is_in_doubt: bool,
    /// An `rx` within `eval` would count its depth anew, and could lead back to itself.
    is_in_rx: bool,
    depth: usize,
    steps: usize,
    work: usize,
    /// Where the work first passed its limit.
    gave_up_at: Option<usize>,
}

impl<'s> Evaluator<'s> {
    pub(super) fn new(source: &'s str, forms: &[Datum], imports: &'s Exports) -> Self {
        let mut evaluator = Self {
            source,
            imports,
            wanted: FxHashSet::default(),
            globals: FxHashMap::default(),
            changing: FxHashSet::default(),
            functions: FxHashMap::default(),
            locals: Vec::new(),
            definitions: Definitions::default(),
            rx_macros: FxHashMap::default(),
            options_used: Vec::new(),
            tables: Tables::default(),
            callers: Vec::new(),
            effects: Effects::Ignored,
            is_in_doubt: false,
            is_in_rx: false,
            depth: 0,
            steps: 0,
            work: 0,
            gave_up_at: None,
        };
        for form in forms.iter().flat_map(names::descendants) {
            let changed = names::assigned_by(form)
                .into_iter()
                .chain(names::bound_by(form));
            evaluator.changing.extend(changed.map(String::from));
            if let Some(("defun" | "defsubst", [name, _, ..])) = form.call() {
                evaluator
                    .functions
                    .extend(name.symbol().map(|name| (name.into(), form.clone())));
            }
        }
        evaluator
    }

    /// The value of `expression`, as far as it is known before the program runs.
    pub(super) fn evaluate(&mut self, expression: &Datum) -> Object {
        if let Value::String(text) = &expression.value {
            self.options_used.clear();
            let letters = Letter::of_literal(text, expression.span, self.source);
            return Object::Text(letters.into(), expression.span);
        }
        self.run(Effects::Ignored, expression.span, |this| {
            this.value(expression)
        })
    }

    /// Runs a top-level form for what it does to syntax tables.
    pub(super) fn load(&mut self, form: &Datum) {
        if self.concerns_tables(form) {
            self.run(Effects::Applied, form.span, |this| this.value(form));
        }
    }

    /// Gives the variable `name` the value of `expression`, as the form `definer` does.
    pub(super) fn define(&mut self, definer: &str, name: &str, expression: &Datum) {
        let value = self.run(Effects::Applied, expression.span, |this| {
            this.value(expression)
        });
        if definer == "defvar-local" {
            self.changing.insert(name.into());
        }
        let is_option = definer != "defconst";
        self.globals
            .insert(name.into(), Global { value, is_option });
    }

    /// The position of the parameter that the variable `name` stands for, if it does.
    pub(super) fn parameter(&self, name: &str) -> Option<usize> {
        let (mut name, mut locals) = (name, &self.locals[..]);
        loop {
            match &locals.iter().rfind(|(local, _)| local == name)?.1 {
                Binding::Parameter(position) => return Some(*position),
                Binding::Lazy {
                    expression,
                    visible,
                    ..
                } => {
                    (name, locals) = (expression.symbol()?, &locals[..*visible]);
                }
                Binding::Value(_) | Binding::Item(_) | Binding::Opaque => return None,
            }
        }
    }

    /// The list whose items the variable `name` stands for in turn, if it does.
    pub(super) fn loop_list(&self, name: &str) -> Option<Object> {
        match &self.locals.iter().rfind(|(local, _)| local == name)?.1 {
            Binding::Item(list) => Some(list.clone()),
            _ => None,
        }
    }

    /// The fault of a file whose constants were too large to work out.
    pub(super) fn fault(&self) -> Option<Fault> {
        let cause = format!(
            "the limit on the size of constants ({MOST_WORK}) was passed; \
             from here on they are listed as built at run time"
        );
        Some(Fault(self.gave_up_at?, cause))
    }

    fn run(
        &mut self,
        effects: Effects,
        span: Span,
        work: impl FnOnce(&mut Self) -> Object,
    ) -> Object {
        (self.effects, self.steps) = (effects, 0);
        self.options_used.clear();
        self.tables.begin();
        let value = work(self);
        if self.work > MOST_WORK {
            self.gave_up_at.get_or_insert(span.start);
        }
        if self.is_spent() {
            self.tables.forget_recent();
            return Object::Unknown(span);
        }
        value
    }

    fn is_spent(&self) -> bool {
        self.work > MOST_WORK || self.steps > MOST_STEPS
    }

    fn charge(&mut self, work: usize) -> Option<()> {
        self.work = self.work.saturating_add(work);
        (self.work <= MOST_WORK).then_some(())
    }

    /// Charges for a new `object`, and refuses one that nests too deep.
    fn made(&mut self, object: Object) -> Option<Object> {
        self.charge(object.size())?;
        let deepest = Limits::default().get(Limit::Nesting);
        (!matches!(&object, Object::List(list) if list.depth > deepest)).then_some(object)
    }

    fn value(&mut self, expression: &Datum) -> Object {
        // Too deep a form may hide any effect, so it ends the whole evaluation.
        self.steps += if self.depth < DEEPEST { 1 } else { MOST_STEPS };
        self.work += 1;
        self.depth += 1;
        let value = match (&expression.value, expression.call()) {
            _ if self.is_spent() => None,
            (Value::Symbol(name), _) => self.variable(name, expression.span),
            (_, Some((head, arguments))) => self.form(head, arguments, expression),
            (Value::List(items) | Value::Dotted(items), _) if !items.is_empty() => None,
            _ => self.quoted(expression),
        };
        self.depth -= 1;
        value.unwrap_or(Object::Unknown(expression.span))
    }

    fn variable(&mut self, name: &str, span: Span) -> Option<Object> {
        if name == "t" || name.starts_with(':') {
            return Some(Object::Symbol(name.into()));
        }
        self.charge(self.locals.len() / 16)?;
        let local = self.locals.iter().rfind(|(local, _)| local == name);
        let value = match local.map(|(_, binding)| binding.clone()) {
            Some(Binding::Value(value)) => value,
            Some(Binding::Lazy {
                expression,
                visible,
                scope,
            }) => {
                self.charge(scope.span.range().len() / 16)?;
                if names::descendants(&scope).any(|form| names::assigned_by(form).contains(&name)) {
                    return None;
                }
                let hidden = self.locals.split_off(visible);
                let value = self.value(&expression);
                self.locals.extend(hidden);
                value
            }
            Some(Binding::Parameter(_) | Binding::Item(_) | Binding::Opaque) => return None,
            None => self.global(name, span)?,
        };
        match value {
            Object::Unknown(_) => None,
            Object::Text(letters, _) => Some(Object::Text(letters, span)),
            other => Some(other),
        }
    }

    fn global(&mut self, name: &str, span: Span) -> Option<Object> {
        let Some(global) = self.globals.get(name) else {
            return match name {
                "regexp-unmatchable" => Some(Object::Text(
                    Letter::computed(characters(UNMATCHABLE), span).into(),
                    span,
                )),
                _ => {
                    let Some(mode) = name.strip_suffix("syntax-table") else {
                        return self.imported_variable(name, span);
                    };
                    let mode = mode.trim_end_matches('-');
                    Some(Object::Table(
                        self.tables
                            .of_library(mode)
                            .unwrap_or_else(|| self.tables.import(name)),
                    ))
                }
            };
        };
        // The forms that set a table are all run, so its variable is up to date.
        let is_followed = matches!(global.value, Object::Table(_)) || name.ends_with("-table");
        if self.changing.contains(name) && !is_followed {
            return None;
        }
        let value = global.value.clone();
        if global.is_option {
            self.note_option(name);
        }
        Some(value)
    }

    fn note_option(&mut self, name: &str) {
        if !self.options_used.iter().any(|used| used == name) {
            self.options_used.push(name.into());
        }
    }

    fn assign(&mut self, name: &str, value: Object, span: Span) {
        let value = if self.is_in_doubt {
            Object::Unknown(span)
        } else {
            value
        };
        match self.locals.iter_mut().rfind(|(local, _)| local == name) {
            Some((_, Binding::Value(old))) => *old = value,
            Some(_) => {}
            None if self.effects == Effects::Ignored => {}
            None if name == "font-lock-defaults" => {
                self.tables.buffer.font_lock_defaults = Some(value)
            }
            None if name == "case-fold-search" => {
                self.tables.buffer.respects_case = value.is_true() == Some(false)
            }
            None => drop(self.globals.insert(
                name.into(),
                Global {
                    value,
                    is_option: false,
                },
            )),
        }
    }

    /// The object that `datum` is as data.
    fn quoted(&mut self, datum: &Datum) -> Option<Object> {
        self.charge(1 + datum.string().map_or(0, <[_]>::len))?;
        Some(match &datum.value {
            Value::Symbol(name) => Object::Symbol((**name).into()),
            Value::Integer(number) => Object::Integer(*number),
            Value::String(text) => Object::Text(
                Letter::of_literal(text, datum.span, self.source).into(),
                datum.span,
            ),
            Value::List(items) | Value::Dotted(items) => {
                let objects = items
                    .iter()
                    .map(|item| self.quoted(item))
                    .collect::<Option<_>>()?;
                Object::list(objects, datum.list().is_none())
            }
            _ => Object::Other(datum.clone()),
        })
    }

    /// The object that `template` is inside a backquote.
    fn backquoted(&mut self, template: &Datum) -> Option<Object> {
        let (Value::List(items) | Value::Dotted(items)) = &template.value else {
            return self.quoted(template);
        };
        let mut objects = Vec::new();
        for (index, item) in items.iter().enumerate() {
            // `(a . ,b)` reads as `(a \, b)`.
            if let (Some(","), [tail]) = (item.symbol(), &items[index + 1..]) {
                let tail = self.value(tail);
                return self.made(Object::with_tail(objects, tail));
            }
            match item.call() {
                Some((",@", [inner])) => match self.value(inner).items() {
                    Some(spliced) => objects.extend(spliced.iter().cloned()),
                    None => objects.push(Object::Unknown(inner.span)),
                },
                _ => objects.push(self.backquoted(item)?),
            }
        }
        self.made(Object::list(objects, template.list().is_none()))
    }
}
