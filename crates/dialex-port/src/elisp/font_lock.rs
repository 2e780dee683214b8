//! Font-lock keyword lists, whether quoted, backquoted or built by calls.

use std::collections::HashMap;

use dialex_emacs::rx::lisp::{Datum, Value};

use super::constants::wrapped;
use super::{Case, results};

/// The variables that `datum` hands to font-lock as keyword lists, with how each treats case.
pub(super) fn note_variables(datum: &Datum, variables: &mut HashMap<String, Case>) {
    let items = datum.children();
    match datum.call() {
        Some(("font-lock-add-keywords", [_, list, ..])) => {
            variables.extend(list.symbol().map(|name| (name.into(), Case::Respected)));
        }
        _ => {
            let settings = items.windows(2).filter(|pair| is_defaults(&pair[0]));
            for (keywords, case) in settings.filter_map(|pair| defaults(&pair[1])) {
                let levels = keywords.children().iter().chain([keywords]);
                variables.extend(levels.filter_map(|it| Some((it.symbol()?.into(), case))));
            }
        }
    }
    items
        .iter()
        .for_each(|item| note_variables(item, variables));
}

fn is_defaults(place: &Datum) -> bool {
    super::variable_of(place) == Some("font-lock-defaults")
}

/// The KEYWORDS and CASE-FOLD of a value for `font-lock-defaults`.
pub(super) fn defaults(value: &Datum) -> Option<(&Datum, Case)> {
    let ("quote" | "`", [settings]) = value.call()? else {
        return None;
    };
    let case = match settings.children().get(2).and_then(Datum::symbol) {
        Some("t") => Case::Ignored,
        _ => Case::Respected,
    };
    Some((settings.children().first()?, case))
}

/// The expressions for the regexps in a keyword list.
#[derive(Default)]
pub(super) struct Matchers<'d>(pub Vec<&'d Datum>);

impl<'d> Matchers<'d> {
    /// Goes through an expression whose value is a keyword list.
    pub(super) fn list_expression(&mut self, expression: &'d Datum) {
        for result in results(expression) {
            match result.call() {
                Some(("quote" | "`", [list])) => self.list(list),
                Some(("list", all)) => all.iter().for_each(|it| self.keyword_expression(it)),
                Some(("append" | "nconc", all)) => {
                    all.iter().for_each(|it| self.list_expression(it));
                }
                Some(("delq" | "remq", [_, list])) => self.list_expression(list),
                Some(("cons", [first, rest])) => {
                    self.keyword_expression(first);
                    self.list_expression(rest);
                }
                _ => {}
            }
        }
    }

    /// Goes through a quoted keyword list.
    pub(super) fn list(&mut self, list: &'d Datum) {
        for keyword in list.children() {
            match keyword.call() {
                Some((",", [inner])) => self.keyword_expression(inner),
                Some((",@", [inner])) => self.list_expression(inner),
                _ => self.keyword(keyword),
            }
        }
    }

    fn keyword_expression(&mut self, expression: &'d Datum) {
        for result in results(expression) {
            match result.call() {
                Some(("quote" | "`", [keyword])) => self.keyword(keyword),
                Some(("list" | "cons", [matcher, highlights @ ..])) => {
                    self.matcher_expression(matcher);
                    highlights
                        .iter()
                        .for_each(|it| self.highlight_expression(it));
                }
                Some(("concat" | "regexp-opt" | "rx" | "format", _)) => self.0.push(result),
                _ => self.0.extend(result.string().map(|_| result)),
            }
        }
    }

    /// A highlight may be anchored, and then has the shape of a keyword.
    fn highlight_expression(&mut self, highlight: &'d Datum) {
        match highlight.call() {
            Some(("quote" | "`", [quoted])) => self.highlight(quoted),
            Some(("list", [_, _, _, _, ..])) => self.keyword_expression(highlight),
            _ => {}
        }
    }

    fn highlight(&mut self, highlight: &'d Datum) {
        if let Some([_, _, _, _, ..]) = highlight.list() {
            self.keyword(highlight);
        }
    }

    fn keyword(&mut self, keyword: &'d Datum) {
        let Some((matcher, highlights)) = keyword.children().split_first() else {
            return self.0.extend(keyword.string().map(|_| keyword));
        };
        match (&matcher.value, matcher.call()) {
            (Value::String(_), _) => self.0.push(matcher),
            (_, Some((",", [inner]))) => self.matcher_expression(inner),
            _ if matcher.symbol() == Some("lambda") => return,
            _ => {}
        }
        if matcher.symbol() != Some("eval") {
            highlights.iter().for_each(|it| self.highlight(it));
        } else if let [function, matcher, ..] = highlights
            && matches!(function.symbol(), Some("list" | "cons"))
        {
            // `(eval . (list MATCHER …))` reads as `(eval list MATCHER …)`.
            self.matcher_expression(matcher);
        }
    }

    /// A matcher is a regexp or a function.
    fn matcher_expression(&mut self, matcher: &'d Datum) {
        let is_function = matches!(
            wrapped(matcher).unwrap_or(matcher).call(),
            Some((
                "lambda" | "function" | "byte-compile" | "apply-partially",
                _
            ))
        );
        self.0.extend((!is_function).then_some(matcher));
    }
}
