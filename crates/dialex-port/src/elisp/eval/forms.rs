//! Special forms, and calls of the file's own functions.

use dialex_emacs::rx::lisp::Datum;
use dialex_ir::Span;

use super::{Binding, Effects, Evaluator, Object, TableId};
use crate::elisp::names;

impl Evaluator<'_> {
    /// The value of `form`, which is `(head arguments…)`.
    pub(super) fn form(&mut self, head: &str, arguments: &[Datum], form: &Datum) -> Option<Object> {
        match (head, arguments) {
            ("quote", [datum]) => self.quoted(datum),
            ("`", [template]) => self.backquoted(template),
            ("function", [inner]) if inner.symbol().is_some() => self.quoted(inner),
            ("function" | ",", [inner]) => Some(self.value(inner)),
            ("lambda", _) => Some(Object::Function(form.clone())),
            (
                "progn" | "eval-when-compile" | "eval-and-compile" | "with-no-warnings"
                | "save-excursion" | "save-match-data" | "ignore-errors",
                body,
            )
            | ("condition-case", [_, body @ .., _]) => Some(self.sequence(body)),
            ("if", [test, yes, no @ ..]) => self.branch(test, std::slice::from_ref(yes), no),
            ("when", [test, body @ ..]) => self.branch(test, body, &[]),
            ("unless", [test, body @ ..]) => self.branch(test, &[], body),
            ("cond", clauses) => self.cond(clauses),
            ("and" | "or", operands) => self.connective(head == "or", operands),
            ("let" | "let*", [bindings, body @ ..]) => {
                self.bind(head == "let*", bindings.list()?, body)
            }
            ("setq" | "setq-local", pairs) => self.setq(pairs),
            ("set", [place, _]) if place.symbol().is_none() => self.setq(arguments),
            ("push", [item, place]) if place.symbol().is_some() => {
                let list = Object::with_tail(vec![self.value(item)], self.value(place));
                let list = self.made(list).unwrap_or(Object::Unknown(form.span));
                self.assign(place.symbol()?, list.clone(), form.span);
                Some(list)
            }
            ("pop", [place]) if place.symbol().is_some() => {
                let list = [self.value(place)];
                let rest = self
                    .builtin("cdr", &list, form.span)
                    .unwrap_or(Object::Unknown(form.span));
                self.assign(place.symbol()?, rest, form.span);
                self.builtin("car", &list, form.span)
            }
            ("dolist" | "dotimes", [header, body @ ..]) => self.iterate(head, header.list()?, body),
            ("while", [test, body @ ..]) => self.repeat(test, body),
            ("with-syntax-table", [table, body @ ..]) => {
                let table = self.value(table).table();
                Some(self.in_other_buffer(table, body))
            }
            ("with-temp-buffer" | "with-current-buffer", body) => {
                Some(self.in_other_buffer(None, body))
            }
            _ if self.is_rx(head) && head != "rx-to-string" => {
                self.rx_form(head, arguments, form.span)
            }
            _ if head.starts_with("def") || head.starts_with("cl-def") => None,
            _ if super::builtins::is_function(head) || self.functions.contains_key(head) => {
                let values: Vec<_> = arguments
                    .iter()
                    .map(|argument| self.value(argument))
                    .collect();
                self.call(&Object::Symbol(head.into()), &values, form.span)
            }
            _ => self.foreign(form),
        }
    }

    pub(super) fn sequence(&mut self, body: &[Datum]) -> Object {
        body.iter().fold(Object::nil(), |_, form| self.value(form))
    }

    fn in_other_buffer(&mut self, table: Option<TableId>, body: &[Datum]) -> Object {
        let buffer = self.tables.buffer.clone();
        self.tables.buffer.table = table;
        let value = self.sequence(body);
        self.tables.buffer = buffer;
        value
    }

    /// Goes through code that may or may not run. Its value is unknown.
    pub(super) fn in_doubt(&mut self, work: impl FnOnce(&mut Self)) -> Option<Object> {
        let outer = std::mem::replace(&mut self.is_in_doubt, true);
        work(self);
        self.is_in_doubt = outer;
        None
    }

    /// A call of a function or macro that is not known, and may do anything with its arguments.
    fn foreign(&mut self, form: &Datum) -> Option<Object> {
        for name in names::assigned_by(form) {
            self.assign(name, Object::Unknown(form.span), form.span);
        }
        self.in_doubt(|this| {
            for argument in &form.children()[1..] {
                match argument.call() {
                    // The clauses and bindings of a macro need not look like calls.
                    None if !argument.children().is_empty() => {
                        drop(this.sequence(argument.children()))
                    }
                    _ => {
                        let value = this.value(argument);
                        this.give_away(&value);
                    }
                }
            }
        })
    }

    fn branch(&mut self, test: &Datum, yes: &[Datum], no: &[Datum]) -> Option<Object> {
        match self.value(test).is_true() {
            Some(holds) => Some(self.sequence(if holds { yes } else { no })),
            None => self.in_doubt(|this| drop((this.sequence(yes), this.sequence(no)))),
        }
    }

    fn cond(&mut self, clauses: &[Datum]) -> Option<Object> {
        for (index, clause) in clauses.iter().enumerate() {
            let (test, body) = clause.list()?.split_first()?;
            let test = self.value(test);
            match test.is_true() {
                Some(false) => {}
                Some(true) => {
                    return Some(if body.is_empty() {
                        test
                    } else {
                        self.sequence(body)
                    });
                }
                None => {
                    let rest = clauses[index + 1..].iter().map(Datum::children);
                    return self.in_doubt(|this| {
                        rest.chain([body])
                            .for_each(|body| drop(this.sequence(body)))
                    });
                }
            }
        }
        Some(Object::nil())
    }

    /// `or` if it `ends_at` a true value, and `and` if at a false one.
    fn connective(&mut self, ends_at: bool, operands: &[Datum]) -> Option<Object> {
        let mut value = Object::truth(!ends_at);
        for (index, operand) in operands.iter().enumerate() {
            value = self.value(operand);
            match value.is_true() {
                Some(truth) if truth == ends_at => break,
                Some(_) => {}
                None => return self.in_doubt(|this| drop(this.sequence(&operands[index + 1..]))),
            }
        }
        Some(value)
    }

    fn bind(&mut self, in_turn: bool, bindings: &[Datum], body: &[Datum]) -> Option<Object> {
        let (outer, mut waiting) = (self.locals.len(), Vec::new());
        for binding in bindings {
            let (name, expression) = names::binding_parts(binding);
            let value = expression.map_or_else(Object::nil, |expression| self.value(expression));
            let local = (
                name.symbol().unwrap_or_default().into(),
                Binding::Value(value),
            );
            if in_turn {
                self.locals.push(local)
            } else {
                waiting.push(local)
            }
        }
        self.locals.extend(waiting);
        let value = self.sequence(body);
        self.locals.truncate(outer);
        Some(value)
    }

    fn setq(&mut self, pairs: &[Datum]) -> Option<Object> {
        let mut last = None;
        for pair in pairs.chunks_exact(2) {
            let value = self.value(&pair[1]);
            self.assign(names::variable_of(&pair[0])?, value.clone(), pair[1].span);
            last = Some(value);
        }
        last
    }

    fn iterate(&mut self, head: &str, header: &[Datum], body: &[Datum]) -> Option<Object> {
        const MOST_ROUNDS: i64 = 1 << 12;
        let [variable, over, result @ ..] = header else {
            return None;
        };
        let (name, over) = (variable.symbol()?, self.value(over));
        let values = match (head, over.integer()) {
            ("dotimes", Some(count @ ..MOST_ROUNDS)) => {
                Some((0..count).map(Object::Integer).collect())
            }
            _ => over.items().map(<[_]>::to_vec),
        };
        let round = |this: &mut Self, value| {
            this.locals.push((name.into(), Binding::Value(value)));
            this.sequence(body);
            this.locals.pop();
        };
        match values {
            Some(values) => {
                self.charge(values.len())?;
                values.into_iter().for_each(|value| round(self, value));
            }
            None => drop(self.in_doubt(|this| round(this, Object::Unknown(variable.span)))),
        }
        Some(self.sequence(result))
    }

    fn repeat(&mut self, test: &Datum, body: &[Datum]) -> Option<Object> {
        loop {
            match self.value(test).is_true() {
                Some(false) => return Some(Object::nil()),
                // A loop with a constant test is left by `throw`, which is not followed.
                Some(true) if !self.is_in_doubt && test.constant().is_none() => {
                    drop(self.sequence(body))
                }
                _ => return self.in_doubt(|this| drop(this.sequence(body))),
            }
        }
    }

    /// Calls `function`, which is a symbol or a `lambda`, from the form at `span`.
    pub(super) fn call(
        &mut self,
        function: &Object,
        arguments: &[Object],
        span: Span,
    ) -> Option<Object> {
        self.steps += 1;
        let value = match function {
            _ if self.is_spent() => None,
            Object::Function(lambda) => self.enter(&lambda.children()[1..], arguments),
            Object::Symbol(name) => match self.functions.get(&**name).cloned() {
                Some(definition) => self.call_own(name, &definition, arguments),
                None => self.builtin(name, arguments, span),
            },
            _ => None,
        };
        if !matches!(function, Object::Function(_))
            && !function.symbol().is_some_and(|name| self.knows(name))
        {
            arguments
                .iter()
                .for_each(|argument| self.give_away(argument));
        }
        value
    }

    fn knows(&self, function: &str) -> bool {
        super::builtins::is_function(function) || self.functions.contains_key(function)
    }

    fn call_own(&mut self, name: &str, definition: &Datum, arguments: &[Object]) -> Option<Object> {
        // In doubt the value is of no use, so only what is done to a table matters.
        let has_table = arguments
            .iter()
            .any(|argument| matches!(argument, Object::Table(_)));
        let has_effects =
            self.effects == Effects::Applied && (has_table || self.concerns_tables(definition));
        if self.is_in_doubt && (!has_effects || self.callers.iter().any(|caller| caller == name)) {
            return None;
        }
        let outer = std::mem::take(&mut self.locals);
        self.callers.push(name.into());
        let value = self.enter(&definition.children()[2..], arguments);
        self.callers.pop();
        self.locals = outer;
        value
    }

    /// Runs a function, given as its parameter list and body.
    fn enter(&mut self, function: &[Datum], arguments: &[Object]) -> Option<Object> {
        let (parameters, body) = function.split_first()?;
        let (outer, mut arguments) = (self.locals.len(), arguments.iter().cloned());
        let mut takes_rest = false;
        for name in parameters.list()?.iter().filter_map(Datum::symbol) {
            let value = match name {
                "&optional" | "&rest" => {
                    takes_rest = name == "&rest";
                    continue;
                }
                _ if takes_rest => Object::list(arguments.by_ref().collect(), false),
                _ => arguments.next().unwrap_or_else(Object::nil),
            };
            self.locals.push((name.into(), Binding::Value(value)));
        }
        let value = self.sequence(body);
        self.locals.truncate(outer);
        Some(value)
    }
}
