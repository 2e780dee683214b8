//! Font-lock keyword lists, whether quoted, backquoted or built by calls.

use dialex_emacs::rx::lisp::{Datum, Value};

use super::Scanner;
use super::context::{Case, Context, Use};
use super::listing::Mark;
use super::names::{self, Shape, results};

impl Scanner<'_, '_> {
    /// Notes the variables and functions that `form` hands to font-lock as keyword lists.
    pub(super) fn note_font_lock(&mut self, form: &Datum) {
        if let Some(("font-lock-add-keywords", [_, list, ..])) = form.call() {
            let name = list.symbol().or_else(|| {
                list.call()
                    .filter(|(_, arguments)| arguments.is_empty())
                    .map(|(name, _)| name)
            });
            self.keyword_sources
                .extend(name.map(|name| (name.into(), Case::Unbound)));
        }
        for (place, value) in names::assignments(form) {
            if let (Some("font-lock-defaults"), Some((keywords, case))) =
                (names::variable_of(place), defaults(value))
            {
                let keywords = keywords.constant().unwrap_or(keywords);
                let levels = keywords
                    .children()
                    .iter()
                    .chain([keywords])
                    .filter_map(Datum::symbol);
                let levels =
                    levels.filter(|name| !matches!(*name, "nil" | "," | "list" | "append"));
                self.keyword_sources
                    .extend(levels.map(|name| (name.into(), case)));
                // Lists that are not named here most likely go into one that is.
                let is_alike = |&other: &Case| other == case || other == Case::Unbound;
                self.keyword_case = if self.keyword_sources.values().all(is_alike) {
                    case
                } else {
                    Case::Respected
                };
            }
        }
    }

    /// How the keywords of the variable or function `name` treat case.
    pub(super) fn keyword_case_of(&self, name: &str) -> Case {
        let own = self.keyword_sources.get(name).copied();
        own.filter(|&case| case != Case::Unbound)
            .unwrap_or(self.keyword_case)
    }

    /// Marks an expression whose value is a keyword list.
    pub(super) fn mark_keywords(&mut self, list: &Datum, case: Case, context: Context) {
        let how = Use {
            case,
            ..self.use_in(Shape::Keywords, context)
        };
        let mut matchers = Matchers::default();
        matchers.list_expression(list);
        matchers
            .0
            .into_iter()
            .for_each(|matcher| self.mark(matcher, Mark::Pattern(how)));
        // The list's value shows the keywords that are made by other functions.
        self.mark(list, Mark::List(Shape::Keywords, how));
    }

    /// Marks the keywords that a value for `font-lock-defaults` has in it.
    pub(super) fn mark_defaults(&mut self, value: &Datum, context: Context) {
        let Some((keywords, case)) = defaults(value) else {
            return;
        };
        match (value.call(), keywords.call()) {
            (Some(("list", _)), _) => self.mark_keywords(keywords, case, context),
            (_, Some((",", [inner]))) => self.mark_keywords(inner, case, context),
            _ => {
                let how = Use {
                    case,
                    ..self.use_in(Shape::Keywords, context)
                };
                let mut matchers = Matchers::default();
                matchers.list(keywords);
                matchers
                    .0
                    .into_iter()
                    .for_each(|matcher| self.mark(matcher, Mark::Pattern(how)));
            }
        }
    }
}

fn case_of(value: &Datum) -> Case {
    match value.symbol() {
        Some("nil") => Case::Respected,
        Some("t") => Case::Ignored,
        _ => Case::Unknown,
    }
}

/// The KEYWORDS and CASE-FOLD of a value for `font-lock-defaults`.
fn defaults(value: &Datum) -> Option<(&Datum, Case)> {
    let (settings, is_quoted) = match value.call()? {
        ("quote" | "`", [settings]) => (settings.children(), true),
        ("list", settings) => (settings, false),
        _ => return None,
    };
    let case = match settings.get(2) {
        Some(fold) if is_quoted && fold.symbol().is_some_and(|name| name != "nil") => Case::Ignored,
        Some(fold) => case_of(fold),
        None => Case::Respected,
    };
    Some((settings.first()?, case))
}

/// The expressions for the regexps in a keyword list.
#[derive(Default)]
struct Matchers<'d>(Vec<&'d Datum>);

impl<'d> Matchers<'d> {
    /// Goes through an expression whose value is a keyword list.
    fn list_expression(&mut self, expression: &'d Datum) {
        for result in results(expression) {
            match result.call() {
                Some(("quote" | "`", [list])) => self.list(list),
                Some(("list", all)) => all
                    .iter()
                    .for_each(|keyword| self.keyword_expression(keyword)),
                Some(("append" | "nconc", all)) => {
                    all.iter().for_each(|list| self.list_expression(list));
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
    fn list(&mut self, list: &'d Datum) {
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
                        .for_each(|highlight| self.highlight_expression(highlight));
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
            highlights
                .iter()
                .for_each(|highlight| self.highlight(highlight));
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
            results(matcher).first().and_then(|result| result.call()),
            Some((
                "lambda" | "function" | "byte-compile" | "apply-partially",
                _
            ))
        );
        self.0.extend((!is_function).then_some(matcher));
    }
}
