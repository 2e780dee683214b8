//! From a marked expression to the patterns that it gives.

use dialex::Dialect;
use dialex_emacs::rx::lisp::{Datum, Value};
use dialex_inspect::{Notation, Usage};
use dialex_ir::Span;

use super::context::{Case, Context, Syntax, Use};
use super::eval::{Letter, Object, written};
use super::names::{self, Shape};
use super::{Pass, Scanner};
use crate::collector::Argument;
use crate::written::Written;

/// What an expression is expected to give.
#[derive(Clone, Copy)]
pub(super) enum Mark {
    Pattern(Use),
    /// A pattern, if it is a string that does not read as prose.
    Guess(Use),
    List(Shape, Use),
    /// One item of such a list.
    Item(Shape, Use),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Listed {
    Whole,
    AsRunTime,
}

impl Scanner<'_, '_> {
    /// Marks each expression that may give `expression` its value. An outer form's mark stays.
    pub(super) fn mark(&mut self, expression: &Datum, mark: Mark) {
        for result in names::results(expression) {
            self.marks
                .entry((result.span.start, result.span.end))
                .or_insert(mark);
        }
    }

    /// How the regexps in a list of this `shape` are used.
    pub(super) fn use_in(&self, shape: Shape, context: Context) -> Use {
        match shape {
            // Emacs tries `auto-mode-alist` with case respected first.
            Shape::FileNames => Use {
                case: Case::Respected,
                ..context.use_as(Usage::FILE_NAME | Usage::TEST)
            },
            Shape::Keywords => Use {
                case: self.keyword_case,
                syntax: Syntax::Keywords,
                ..context.use_as(Usage::empty())
            },
            Shape::Keys | Shape::Seconds | Shape::AlignRules => context.use_as(Usage::FRAGMENT),
        }
    }

    /// Lists `form` if it is marked, and tells whether it was listed as one pattern.
    pub(super) fn list(&mut self, form: &Datum, context: Context) -> Option<Listed> {
        let mark = self.marks.remove(&(form.span.start, form.span.end))?;
        match (mark, self.pass) {
            (Mark::Pattern(how), Pass::Parameters) => self.note_parameter(form, how),
            (_, Pass::Parameters) => {}
            (Mark::Pattern(how) | Mark::Guess(how), _) if matches!(form.call(), Some((head, _)) if self.evaluator.is_rx(head)) =>
            {
                return self
                    .list_rx(form, how)
                    .or_else(|| self.list_pattern(form, how, context));
            }
            (Mark::Pattern(how), _) => return self.list_pattern(form, how, context),
            (Mark::Guess(how), _) => {
                let Object::Text(letters, _) = self.evaluator.evaluate(form) else {
                    return None;
                };
                let text = written(&letters)?;
                if !text.bytes.is_empty() && !names::is_prose(&String::from_utf8_lossy(&text.bytes))
                {
                    return self.add(form.span, how, Ok(text));
                }
            }
            (Mark::List(shape, how), _) => {
                let list = self.evaluator.evaluate(form);
                self.list_items(list.children(), shape, how);
            }
            (Mark::Item(shape, how), _) => {
                let item = self.evaluator.evaluate(form);
                self.list_items(&[item], shape, how);
            }
        }
        None
    }

    fn note_parameter(&mut self, form: &Datum, how: Use) {
        let position = form
            .symbol()
            .and_then(|name| self.evaluator.parameter(name));
        if let (Some(position), Some(function)) = (position, &self.collector.definition) {
            let known = self.parameters.entry(function.clone()).or_default();
            if known.iter().all(|(other, _)| *other != position) {
                known.push((position, how));
            }
        }
    }

    fn list_pattern(&mut self, form: &Datum, how: Use, context: Context) -> Option<Listed> {
        if let Some(list) = form
            .symbol()
            .and_then(|name| self.evaluator.loop_list(name))
            && list
                .children()
                .iter()
                .all(|item| matches!(item, Object::Text(..)))
        {
            self.list_items(list.children(), Shape::Keys, how);
            return Some(Listed::Whole);
        }
        let text = match self.evaluator.evaluate(form) {
            Object::Text(..) | Object::Unknown(_)
                if context.is_quoted && form.symbol().is_some() =>
            {
                return None;
            }
            Object::Text(letters, _) => {
                written(&letters).ok_or("it has a character beyond Unicode")
            }
            Object::Other(Datum {
                value: Value::NamedCharacter,
                ..
            }) => Err("it gives a character by its Unicode name"),
            Object::Unknown(_) => Ok(Written::unknown(form.span.range())),
            // An option that starts as `nil` is given its pattern elsewhere.
            _ if !self.evaluator.options_used.is_empty() && how.syntax != Syntax::Keywords => {
                Ok(Written::unknown(form.span.range()))
            }
            _ => return None,
        };
        self.add(form.span, how, text)
    }

    fn list_items(&mut self, items: &[Object], shape: Shape, how: Use) {
        let mut regexps = Vec::new();
        for item in items {
            regexps_in(item, shape, &mut regexps);
        }
        let mut listed = Vec::new();
        for regexp in regexps {
            match regexp {
                Object::Symbol(function) if shape == Shape::Keywords => {
                    self.matchers.insert(function.to_string(), how.case);
                }
                // One expression may give many patterns, as in a `mapcar`.
                Object::Text(letters, span)
                    if !self.marks.contains_key(&(span.start, span.end))
                        && !self.listed.contains(&span.start) =>
                {
                    listed.extend(written(letters).map(|text| (*span, text)));
                }
                _ => {}
            }
        }
        listed.dedup_by(|a, b| a.0 == b.0 && a.1.bytes == b.1.bytes);
        // Which options went into which item is not known, and most items use none.
        self.evaluator.options_used.clear();
        for (span, text) in listed {
            let regexp = text.bytes.clone();
            self.add_site(span, how.call(Dialect::Emacs, &regexp), how, Ok(text));
        }
    }

    fn add(&mut self, span: Span, how: Use, text: Result<Written, &'static str>) -> Option<Listed> {
        let call = how.call(
            Dialect::Emacs,
            text.as_ref().map_or(&[], |text| &text.bytes),
        );
        match self.listed.contains(&span.start) {
            true => Some(Listed::Whole),
            false => Some(self.add_site(span, call, how, text)),
        }
    }

    pub(super) fn add_site(
        &mut self,
        span: Span,
        call: crate::collector::Call,
        how: Use,
        text: Result<Written, &'static str>,
    ) -> Listed {
        let is_run_time = text.as_ref().is_ok_and(Written::has_holes);
        self.listed.insert(span.start);
        self.syntaxes.push(how.syntax);
        let site = self.collector.add_site(span.range(), call, text);
        if is_run_time {
            return Listed::AsRunTime;
        }
        site.initial_values = std::mem::take(&mut self.evaluator.options_used);
        Listed::Whole
    }

    /// Notes the argument `form`, which was written as these `pieces`, for lint.
    pub(super) fn add_argument(
        &mut self,
        notation: Notation,
        form: &Datum,
        pieces: &[Vec<Letter>],
    ) {
        let (mut text, mut ranges) = (Written::default(), Vec::new());
        for piece in pieces.iter().filter_map(|piece| written(piece)) {
            ranges.push(text.bytes.len()..text.bytes.len() + piece.bytes.len());
            text.append(&piece);
        }
        self.collector.arguments.push(Argument {
            span: form.span.range(),
            notation,
            text,
            pieces: ranges,
        });
    }
}

/// Adds to `found` what stands in the places for regexps in `item`.
fn regexps_in<'a>(item: &'a Object, shape: Shape, found: &mut Vec<&'a Object>) {
    let parts = item.children();
    match shape {
        Shape::Keys | Shape::FileNames => found.push(parts.first().unwrap_or(item)),
        Shape::Seconds => found.extend(parts.get(1)),
        Shape::AlignRules => {
            let regexp = |attribute: &'a Object| match attribute.children() {
                [key, regexp] if key.symbol() == Some("regexp") => Some(regexp),
                _ => None,
            };
            found.extend(parts.iter().find_map(regexp));
        }
        Shape::Keywords
            if matches!(
                parts.first().and_then(Object::symbol),
                Some("eval" | "lambda")
            ) => {}
        Shape::Keywords => {
            found.push(parts.first().unwrap_or(item));
            // A highlight may be anchored, and then has the shape of a keyword.
            let anchored = parts
                .iter()
                .skip(1)
                .filter(|highlight| highlight.children().len() > 3);
            found.extend(anchored.map(|highlight| &highlight.children()[0]));
        }
    }
}
