//! `rx` forms: their source as a pattern, and the strings in them that lint looks at.

use std::slice::from_ref;

use dialex::Dialect;
use dialex_emacs::rx::lisp::{Datum, Value, encode};
use dialex_emacs::rx::{Definitions, Environment, Grouping, is_undefined_name};
use dialex_inspect::{Notation, Usage};
use dialex_ir::{ErrorKind, Limits, Unit};

use super::context::Context;
use super::eval::{Letter, Object, written};
use super::listing::Listed;
use super::{Pass, Scanner, Use};
use crate::written::{Origin, Quoting, Written};

impl Scanner<'_, '_> {
    /// Lists `expression` in the `rx` dialect, unless it needs the file's definitions or
    /// constants, and so is to be listed as its string regexp.
    pub(super) fn list_rx(&mut self, expression: &Datum, how: Use) -> Option<Listed> {
        if self.listed.contains(&expression.span.start) {
            return Some(Listed::Whole);
        }
        let forms = match expression.call()? {
            ("rx", forms) => Some(forms),
            ("rx-to-string", [form, ..]) => form.constant().map(from_ref),
            _ => return None,
        };
        let alone = Environment {
            definitions: &Definitions::default(),
            evaluate: &|_| None,
            unit: Unit::Char,
            limits: &Limits::default(),
        };
        self.evaluator.options_used.clear();
        let regexp = forms.map(|forms| alone.translate(forms, expression.span, Grouping::NoGroup));
        if !matches!(regexp, Some(Ok(_)))
            && matches!(self.evaluator.evaluate(expression), Object::Text(..))
        {
            return None;
        }
        let (text, regexp) = match forms.zip(regexp) {
            Some((forms, Ok(regexp))) => {
                (self.on_one_line(forms, expression), encode(regexp.text()))
            }
            Some((forms, Err(error)))
                if !is_undefined_name(&error)
                    && error.kind() != ErrorKind::Unsupported
                    && !forms.iter().any(Datum::has_unquote) =>
            {
                (self.on_one_line(forms, expression), None)
            }
            _ => (Written::unknown(expression.span.range()), None),
        };
        let call = how.call(Dialect::EmacsRx, &regexp.unwrap_or_default());
        Some(self.add_site(expression.span, call, how, Ok(text)))
    }

    /// `forms` as one form, without comments and indentation.
    fn on_one_line(&self, forms: &[Datum], whole: &Datum) -> Written {
        let mut line = Written::default();
        if let [only] = forms {
            self.write_form(only, &mut line);
            return line;
        }
        let origin = Origin::new(whole.span.range(), Quoting::Computed);
        line.push_bytes(b"(seq", origin);
        for form in forms {
            line.push(' ', origin);
            self.write_form(form, &mut line);
        }
        line.push(')', origin);
        line
    }

    fn write_form(&self, form: &Datum, line: &mut Written) {
        let (source, span) = (self.collector.source, form.span);
        let Some(items) = form
            .list()
            .filter(|_| source[span.range()].starts_with('('))
        else {
            return line.push_verbatim(source, span.range());
        };
        line.push_verbatim(source, span.start..span.start + 1);
        for (index, item) in items.iter().enumerate() {
            // The operator `? ` is a character, which brings its own space.
            if index > 0 && !line.bytes.ends_with(b"(? ") {
                let gap = items[index - 1].span.end..item.span.start;
                line.push(' ', Origin::new(gap, Quoting::Computed));
            }
            self.write_form(item, line);
        }
        line.push(')', Origin::new(span.end - 1..span.end, Quoting::Verbatim));
    }

    /// Notes the sets, choices and strings in `form` for lint, if it is a use of `rx`.
    pub(super) fn note_rx_arguments(&mut self, form: &Datum) {
        let forms = match form.call() {
            _ if self.pass == Pass::Parameters => return,
            Some(("rx-to-string", [quoted, ..])) => match quoted.call() {
                Some(("quote" | "`", inner)) => inner,
                _ => return,
            },
            Some(("rx-define", [_, .., definition])) => from_ref(definition),
            Some((head, forms)) if self.evaluator.is_rx(head) => forms,
            _ => return,
        };
        forms.iter().for_each(|form| self.note_rx_form(form));
    }

    fn note_rx_form(&mut self, form: &Datum) {
        let source = self.collector.source;
        let letters = |datum: &Datum| Some(Letter::of_literal(datum.string()?, datum.span, source));
        match form.call() {
            Some(("any" | "in" | "char" | "not-char", items)) => {
                let pieces: Vec<_> = items
                    .iter()
                    .filter_map(|item| letters(item).or_else(|| member(item)))
                    .collect();
                self.add_argument(Notation::RxSet, form, &pieces);
            }
            Some(("regexp" | "regex", [regexp])) => {
                let text = letters(regexp).and_then(|letters| written(&letters));
                let call = Context::TOP
                    .use_as(Usage::FRAGMENT)
                    .call(Dialect::Emacs, &[]);
                text.into_iter()
                    .for_each(|text| self.collector.add_fragment(regexp.span.range(), call, text));
            }
            Some(("literal" | "eval" | "," | ",@", _)) => {}
            call => {
                if let Some(("or" | "|", branches)) = call {
                    self.add_argument(
                        Notation::RxBranches,
                        form,
                        &Vec::from_iter(branches.iter().filter_map(letters)),
                    );
                }
                letters(form)
                    .into_iter()
                    .for_each(|text| self.add_argument(Notation::RxText, form, &[text]));
                form.children()
                    .iter()
                    .for_each(|inner| self.note_rx_form(inner));
            }
        }
    }
}

/// A character or a dotted range in an `(any …)` form, as a string would have it.
fn member(item: &Datum) -> Option<Vec<Letter>> {
    let characters = match &item.value {
        Value::Dotted(ends) if ends.len() == 2 => {
            vec![ends[0].character()?, '-'.into(), ends[1].character()?]
        }
        _ => vec![item.character()?],
    };
    let origin = Origin::new(item.span.range(), Quoting::Computed);
    Some(
        characters
            .into_iter()
            .map(|character| Letter { character, origin })
            .collect(),
    )
}
