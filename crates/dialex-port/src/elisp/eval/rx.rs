//! `rx` forms, with the file's definitions and constants.

use std::cell::RefCell;

use dialex_emacs::rx::lisp::{Character, Datum};
use dialex_emacs::rx::{Definitions, Environment, Grouping};
use dialex_ir::{ErrorKind, Limit, Limits, Span, Unit};

use super::{Evaluator, Letter, MOST_WORK, Object};

impl Evaluator<'_> {
    /// Notes a macro of the common shape `` `(rx-let BINDINGS (rx ,@FORMS)) ``.
    pub(in crate::elisp) fn note_macro(&mut self, name: &Datum, body: &[Datum]) -> Option<()> {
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
    pub(in crate::elisp) fn is_rx(&self, function: &str) -> bool {
        matches!(function, "rx" | "rx-to-string") || self.rx_macros.contains_key(function)
    }

    /// The definitions so far, with those of an `rx-let`.
    pub(in crate::elisp) fn with_bindings(&mut self, bindings: &Datum) -> Option<Definitions> {
        // Copying a definition costs about as much as copying this many characters.
        const COPY: usize = 8;
        self.charge(COPY * self.definitions.count() + bindings.span.range().len())?;
        let mut definitions = self.definitions.clone();
        definitions.bind(bindings).ok()?;
        Some(definitions)
    }

    /// The value of `(rx FORMS…)`, or of a macro that stands for it.
    pub(super) fn rx_form(&mut self, name: &str, forms: &[Datum], span: Span) -> Option<Object> {
        let own = match self.rx_macros.get(name).cloned() {
            Some(bindings) => Some(self.with_bindings(&bindings)?),
            None => None,
        };
        let regexp = self.translate(own.as_ref(), forms, span, Grouping::NoGroup)?;
        self.made(Object::Text(Letter::computed(regexp, span).into(), span))
    }

    pub(super) fn rx_to_string(
        &mut self,
        form: &Object,
        no_group: Option<&Object>,
        span: Span,
    ) -> Option<Vec<Character>> {
        let grouping = match no_group.map_or(Some(false), Object::is_true)? {
            true => Grouping::NoGroup,
            false => Grouping::IfNeeded,
        };
        self.translate(None, &[form.datum(span)?], span, grouping)
    }

    /// The regexp of `forms`, with `own` definitions or else the file's.
    fn translate(
        &mut self,
        own: Option<&Definitions>,
        forms: &[Datum],
        span: Span,
        grouping: Grouping,
    ) -> Option<Vec<Character>> {
        if std::mem::replace(&mut self.is_in_rx, true) {
            return None;
        }
        let limits = Limits::default();
        let length = limits
            .get(Limit::PatternLength)
            .min(MOST_WORK.saturating_sub(self.work));
        let definitions = std::mem::take(&mut self.definitions);
        let evaluator = RefCell::new(&mut *self);
        let environment = Environment {
            definitions: own.unwrap_or(&definitions),
            evaluate: &|expression| {
                evaluator
                    .borrow_mut()
                    .value(expression)
                    .datum(expression.span)
            },
            unit: Unit::Char,
            limits: &limits.with(Limit::PatternLength, length),
        };
        let regexp = environment.translate(forms, span, grouping);
        (self.definitions, self.is_in_rx) = (definitions, false);
        if matches!(&regexp, Err(error) if error.kind() == ErrorKind::Limit) {
            self.charge(length + 1);
        }
        Some(regexp.ok()?.text().to_vec())
    }
}
