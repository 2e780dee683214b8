//! The walk over a file's forms, which keeps track of definitions and bindings.

use dialex_emacs::rx::lisp::Datum;
use dialex_inspect::{Notation, Usage};

use super::calls::{self, Order};
use super::context::{Case, Context, Syntax, Use};
use super::eval::{Binding, Object, STANDARD, TableId};
use super::exports::Parameter;
use super::listing::{Listed, Mark};
use super::names::{self, Holds, Shape};
use super::{Pass, Scanner};
use crate::written::excerpt;

/// The names in a parameter list that are given by position.
fn positional(parameters: &Datum) -> impl Iterator<Item = &str> {
    let names = parameters.children().iter();
    let names = names.map(|parameter| {
        parameter
            .children()
            .first()
            .unwrap_or(parameter)
            .symbol()
            .unwrap_or_default()
    });
    names
        .filter(|&name| name != "&optional")
        .take_while(|name| !name.starts_with('&'))
}

impl Scanner<'_, '_> {
    /// Visits forms that run in turn, so that an assignment holds for those after it.
    fn visit_all(&mut self, forms: &[Datum], mut context: Context) {
        for form in forms {
            self.visit(form, context);
            for (place, value) in names::assignments(form) {
                self.note_setting(place, Some(value), &mut context);
            }
            if let Some(("set-syntax-table", [table])) = form.call() {
                context.syntax = self.switch_to(table);
            }
        }
    }

    pub(super) fn visit(&mut self, form: &Datum, mut context: Context) {
        if let Some((head, _)) = form.call() {
            if self.evaluator.is_rx(head) || head == "regexp-opt" && !context.is_in_pattern {
                self.mark(form, Mark::Pattern(context.use_as(Usage::FRAGMENT)));
            }
            self.note_rx_arguments(form);
        }
        match self.list(form, context) {
            Some(Listed::Whole) => {
                let inner = form.children().iter().flat_map(names::descendants);
                return inner.for_each(|inner| self.note_rx_arguments(inner));
            }
            Some(Listed::AsRunTime) => context.is_in_pattern = true,
            None => {}
        }
        match form.call() {
            Some((head, arguments)) => self.visit_call(form, head, arguments, context),
            None => self.visit_all(form.children(), context),
        }
    }

    fn visit_call(&mut self, form: &Datum, head: &str, arguments: &[Datum], mut context: Context) {
        match (head, arguments) {
            ("quote", _) => context.is_quoted = true,
            ("," | ",@", _) => context.is_quoted = false,
            ("lambda", [parameters, body @ ..]) => {
                return self.shadowing(parameters, body, context);
            }
            (_, [name, parameters, body @ ..]) if names::DEFINE_FUNCTIONS.contains(&head) => {
                if head == "defmacro" {
                    self.evaluator.note_macro(name, body);
                }
                self.visit(name, context);
                return self.within(name, |this| this.function(name, parameters, body, context));
            }
            ("dolist" | "dotimes" | "pcase-dolist", [header, body @ ..])
                if !header.children().is_empty() =>
            {
                return self.iterate(header.children(), body, context);
            }
            (_, [bindings, body @ ..]) if calls::binder(head).is_some() => {
                return self.bind(form, bindings, body, context);
            }
            ("defvar" | "defconst" | "defcustom" | "defvar-local", [name, value, rest @ ..]) => {
                let declared = names::declares(rest);
                self.within(name, |this| this.assign(name, value, declared, context));
                if let (Some(name), Pass::Patterns) = (name.symbol(), self.pass) {
                    self.evaluator.define(head, name, value);
                }
                return self.visit_all(rest, context);
            }
            _ if names::assignments(form).next().is_some() => {
                for (place, value) in names::assignments(form) {
                    self.visit(place, context);
                    self.assign(place, value, None, context);
                }
                return;
            }
            ("add-to-list", [place, item, ..]) | ("push" | "cl-pushnew", [item, place, ..]) => {
                if let Some(Holds::List(shape)) = names::variable_of(place).and_then(names::holds) {
                    self.mark(item, Mark::Item(shape, self.use_in(shape, context)));
                }
            }
            // A faulty definition leaves its name undefined, and its uses are listed as such.
            ("rx-define", [name, ..]) if self.pass == Pass::Patterns => {
                return drop(self.evaluator.definitions.define(arguments, name.span));
            }
            ("rx-let" | "rx-let-eval", [bindings, body @ ..]) if self.pass == Pass::Patterns => {
                return self.rx_let(bindings.constant().unwrap_or(bindings), body, context);
            }
            ("font-lock-add-keywords" | "font-lock-remove-keywords", [_, list, ..]) => {
                self.mark_keywords(list, self.keyword_case, context);
            }
            ("define-generic-mode", [_, _, _, keywords, files, ..]) => {
                self.mark_keywords(keywords, Case::Respected, context);
                self.mark(
                    files,
                    Mark::List(Shape::FileNames, self.use_in(Shape::FileNames, context)),
                );
            }
            ("syntax-propertize-rules" | "syntax-propertize-precompile-rules", rules) => {
                for regexp in rules.iter().filter_map(|rule| rule.children().first()) {
                    self.mark(regexp, Mark::Pattern(context.use_as(Usage::FRAGMENT)));
                }
            }
            ("use-package", _) => self.mark_package_modes(arguments, context),
            ("modify-coding-system-alist", [kind, regexp, ..])
                if names::variable_of(kind) == Some("file") =>
            {
                self.mark(
                    regexp,
                    Mark::Pattern(self.use_in(Shape::FileNames, context)),
                );
            }
            ("with-syntax-table", [table, ..]) => context.syntax = self.switch_to(table),
            ("with-temp-buffer" | "with-temp-file", _) if !self.enters_mode(arguments) => {
                context.syntax = self.switch("a temporary buffer".into(), Some(STANDARD));
            }
            ("skip-chars-forward" | "skip-chars-backward", [set, ..]) => {
                self.note_argument(Notation::SkipChars, set)
            }
            ("skip-syntax-forward" | "skip-syntax-backward", [set, ..]) => {
                self.note_argument(Notation::SkipSyntax, set)
            }
            ("define-derived-mode" | "define-minor-mode" | "cl-defmethod", [name, ..]) => {
                return self.within(name, |this| this.visit_all(arguments, context));
            }
            _ => self.mark_arguments(head, arguments, context),
        }
        self.visit_all(arguments, context);
    }

    /// Whether `body` turns a major mode on, which is then taken for the package's own.
    fn enters_mode(&self, body: &[Datum]) -> bool {
        let is_mode =
            |form: &Datum| matches!(form.call(), Some((name, [])) if name.ends_with("-mode"));
        body.iter().flat_map(names::descendants).any(is_mode)
    }

    fn switch_to(&mut self, table: &Datum) -> Syntax {
        let name = excerpt(&self.collector.source[table.span.range()]);
        let table = self.evaluator.evaluate(table).table();
        self.switch(name, table)
    }

    /// A table that was not defined in an earlier pass is filled in when it is met again.
    fn switch(&mut self, name: String, table: Option<TableId>) -> Syntax {
        let is_same = |(other, old): &(String, Option<TableId>)| {
            *other == name && (old.is_none() || *old == table)
        };
        let index = self.switched.iter().position(is_same).unwrap_or_else(|| {
            self.switched.push((name, table));
            self.switched.len() - 1
        });
        self.switched[index].1 = table;
        Syntax::Switched(index)
    }

    fn within(&mut self, name: &Datum, visit: impl FnOnce(&mut Self)) {
        let name = name.symbol().map(Into::into);
        let outer = std::mem::replace(&mut self.collector.definition, name);
        visit(self);
        self.collector.definition = outer;
    }

    fn function(&mut self, name: &Datum, parameters: &Datum, body: &[Datum], context: Context) {
        let outer = self.evaluator.locals.len();
        self.hide(parameters);
        let bindings = positional(parameters).enumerate();
        (self.evaluator.locals)
            .extend(bindings.map(|(position, name)| (name.into(), Binding::Parameter(position))));
        if let (Some(name), Some(result)) = (name.symbol(), body.last()) {
            match self.holds(name) {
                Some(Holds::Regexp) => {
                    self.mark(result, Mark::Guess(context.use_as(Usage::FRAGMENT)))
                }
                Some(Holds::List(Shape::Keywords)) => {
                    self.mark_keywords(result, self.keyword_case_of(name), context)
                }
                _ => {}
            }
        }
        self.visit_all(body, context);
        self.evaluator.locals.truncate(outer);
    }

    /// Takes a parameter that is named as a regexp for one, where its use could not be followed.
    pub(super) fn note_named_parameters(&mut self, function: &Datum) {
        let [_, name, parameters, ..] = function.children() else {
            return;
        };
        let known = self
            .parameters
            .entry(name.symbol().unwrap_or_default().into())
            .or_default();
        for (position, parameter) in positional(parameters).enumerate() {
            if names::is_regexp_parameter(parameter)
                && known.iter().all(|(other, _)| *other != position)
            {
                known.push((position, Context::TOP.use_as(Usage::FRAGMENT)));
            }
        }
    }

    /// Binds every symbol in `variables` to an unknown value.
    fn hide(&mut self, variables: &Datum) {
        let names = names::descendants(variables).filter_map(Datum::symbol);
        (self.evaluator.locals).extend(names.map(|name| (name.into(), Binding::Opaque)));
    }

    fn shadowing(&mut self, variables: &Datum, body: &[Datum], context: Context) {
        let outer = self.evaluator.locals.len();
        self.hide(variables);
        self.visit_all(body, context);
        self.evaluator.locals.truncate(outer);
    }

    fn iterate(&mut self, header: &[Datum], body: &[Datum], context: Context) {
        self.visit_all(header, context);
        let outer = self.evaluator.locals.len();
        let list = header.get(1).map(|list| self.evaluator.evaluate(list));
        self.hide(&header[0]);
        if let (Some(name), Some(list)) = (header[0].symbol(), list) {
            let assigns = |form| names::assigned_by(form).contains(&name);
            if !list.children().is_empty() && !body.iter().flat_map(names::descendants).any(assigns)
            {
                self.evaluator
                    .locals
                    .push((name.into(), Binding::Item(list)));
            }
        }
        self.visit_all(body, context);
        self.evaluator.locals.truncate(outer);
    }

    fn rx_let(&mut self, bindings: &Datum, body: &[Datum], context: Context) {
        let inner = self.evaluator.with_bindings(bindings).unwrap_or_default();
        let outer = std::mem::replace(&mut self.evaluator.definitions, inner);
        self.visit_all(body, context);
        self.evaluator.definitions = outer;
    }

    fn bind(&mut self, form: &Datum, list: &Datum, body: &[Datum], context: Context) {
        let head = form.call().map_or("", |(head, _)| head);
        let in_turn = calls::binder(head) == Some(Order::InTurn);
        // `(when-let (found (looking-at …)) …)` has its one binding unwrapped.
        let is_unwrapped = head.ends_with("-let") && head != "pcase-let" && list.call().is_some();
        let bindings = if is_unwrapped {
            std::slice::from_ref(list)
        } else {
            list.children()
        };
        let (outer, mut inner) = (self.evaluator.locals.len(), context);
        // A pattern that a variable holds is used in the body, where all the bindings are in force.
        let mut in_body = context;
        for (place, value) in bindings.iter().map(names::binding_parts) {
            self.note_setting(place, value, &mut in_body);
        }
        let mut waiting = Vec::new();
        for binding in bindings {
            let (place, value) = names::binding_parts(binding);
            let around = if in_turn { inner } else { context };
            match (place.symbol(), value) {
                (Some(name), Some(value)) if calls::lookup(name).is_none() => {
                    self.mark_value(place, value, None, in_body);
                    self.visit(value, around);
                }
                _ => self.visit(binding, around),
            }
            self.note_setting(place, value, &mut inner);
            let visible = self.evaluator.locals.len();
            match (place.symbol(), value) {
                (Some(name), Some(value)) => {
                    let (expression, scope) = (value.clone(), form.clone());
                    self.evaluator.locals.push((
                        name.into(),
                        Binding::Lazy {
                            expression,
                            visible,
                            scope,
                        },
                    ));
                }
                _ if head.starts_with("pcase") || place.symbol().is_some() => self.hide(place),
                _ => {}
            }
            if !in_turn {
                waiting.extend(self.evaluator.locals.drain(outer..));
            }
        }
        self.evaluator.locals.extend(waiting);
        self.visit_all(body, inner);
        self.evaluator.locals.truncate(outer);
    }

    /// Changes `context` if `place` is one of the variables that decide about case.
    fn note_setting(&mut self, place: &Datum, value: Option<&Datum>, context: &mut Context) {
        let mut is_on = || {
            value.map_or(Some(false), |value| {
                self.evaluator.evaluate(value).is_true()
            })
        };
        match names::variable_of(place) {
            Some("case-fold-search") => {
                context.case = match is_on() {
                    Some(true) => Case::Ignored,
                    Some(false) => Case::Respected,
                    None => Case::Unknown,
                };
            }
            Some("search-upper-case") => context.heeds_upper_case = is_on() != Some(false),
            _ => {}
        }
    }

    fn holds(&self, name: &str) -> Option<Holds> {
        match self.keyword_sources.contains_key(name) {
            true => Some(Holds::List(Shape::Keywords)),
            false => names::holds(name),
        }
    }

    fn assign(&mut self, place: &Datum, value: &Datum, declared: Option<Holds>, context: Context) {
        self.mark_value(place, value, declared, context);
        self.visit(value, context);
    }

    /// Marks `value` for what the variable at `place` is named or `declared` to hold.
    fn mark_value(
        &mut self,
        place: &Datum,
        value: &Datum,
        declared: Option<Holds>,
        context: Context,
    ) {
        let variable = names::variable_of(place).unwrap_or_default();
        let stored = context.use_as(Usage::FRAGMENT | Usage::STORED);
        match self
            .holds(variable)
            .filter(|&holds| holds != Holds::PerhapsRegexp || declared.is_none())
            .or(declared)
        {
            Some(Holds::Regexp) => self.mark(value, Mark::Pattern(stored)),
            Some(Holds::PerhapsRegexp) => self.mark(value, Mark::Guess(stored)),
            Some(Holds::List(Shape::Keywords)) => {
                self.mark_keywords(value, self.keyword_case_of(variable), context)
            }
            Some(Holds::List(shape)) => {
                self.mark(value, Mark::List(shape, self.use_in(shape, context)))
            }
            None if variable == "font-lock-defaults" => self.mark_defaults(value, context),
            None => {}
        }
    }

    fn mark_arguments(&mut self, function: &str, arguments: &[Datum], context: Context) {
        for pair in arguments.windows(2) {
            let keyword = pair[0].symbol().and_then(|name| name.strip_prefix(':'));
            if keyword.is_some_and(names::is_regexp_parameter) {
                self.mark(&pair[1], Mark::Guess(context.use_as(Usage::FRAGMENT)));
            }
        }
        let (function, arguments) = match (function, arguments) {
            ("funcall" | "apply" | "apply-partially", [function, rest @ ..]) => match function
                .call()
            {
                Some(("function" | "quote", [name])) => (name.symbol().unwrap_or_default(), rest),
                _ => return,
            },
            direct => direct,
        };
        let uses: Vec<_> = match (calls::lookup(function), self.parameters.get(function)) {
            (Some(known), _) => known
                .positions
                .iter()
                .map(|&position| (position, context.use_by(known)))
                .collect(),
            (None, Some(own)) => own
                .iter()
                .map(|&(position, inner)| (position, inner.called_in(context)))
                .collect(),
            (None, None) => (self.evaluator.imported_parameters(function).iter())
                .map(|parameter| {
                    (
                        parameter.position,
                        self.use_of(parameter).called_in(context),
                    )
                })
                .collect(),
        };
        for (position, how) in uses {
            if let Some(argument) = arguments.get(position) {
                self.mark(argument, Mark::Pattern(how));
            }
        }
    }

    /// How a function of another file uses its `parameter`.
    fn use_of(&mut self, parameter: &Parameter) -> Use {
        let mut how = parameter.how;
        if let Some(table) = &parameter.table {
            how.syntax = self.switch(table.name.clone(), table.is_standard.then_some(STANDARD));
        }
        how
    }

    /// Marks the patterns for file names that `use-package` puts in `auto-mode-alist`.
    fn mark_package_modes(&mut self, arguments: &[Datum], context: Context) {
        let how = self.use_in(Shape::FileNames, context);
        let mut keyword = "";
        for argument in arguments {
            match argument.symbol() {
                Some(name) if name.starts_with(':') => keyword = name,
                _ if keyword == ":mode" => names::descendants(argument)
                    .filter(|datum| datum.string().is_some())
                    .for_each(|regexp| self.mark(regexp, Mark::Pattern(how))),
                _ => {}
            }
        }
    }

    fn note_argument(&mut self, notation: Notation, expression: &Datum) {
        if self.pass == Pass::Parameters {
            return;
        }
        for result in names::results(expression) {
            if let Object::Text(letters, _) = self.evaluator.evaluate(result) {
                self.add_argument(notation, result, &[letters.to_vec()]);
            }
        }
    }
}
