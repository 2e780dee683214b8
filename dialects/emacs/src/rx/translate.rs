//! From an `rx` form to its string regexp.

use dialex_ir::{Error, Greed, Limit, Limits, Polarity, Span, Unit};

use super::definitions::{Definitions, proper_list, relocate};
use super::errors::{Fault, Needs};
use super::lisp::{Character, Datum, Value, to_code_point};
use super::names::{self, Operator, UNMATCHABLE};
use super::output::{Binding, Regexp};

/// The value of a Lisp expression that is no constant, where the caller knows it.
pub type Evaluate<'a> = &'a dyn Fn(&Datum) -> Option<Datum>;

/// Whether a result must be able to take a postfix operator: the NO-GROUP argument of
/// `rx-to-string`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Grouping {
    /// `nil`: it is put in a shy group if it needs one for that.
    IfNeeded,
    /// `t`: it is left as it is.
    NoGroup,
}

/// All that the meaning of a form depends on.
#[derive(Clone, Copy)]
pub struct Environment<'a> {
    /// The user's forms.
    pub definitions: &'a Definitions,
    /// What gives `literal`, `regexp` and `eval` their values.
    pub evaluate: Evaluate<'a>,
    /// What a character of the texts is.
    pub unit: Unit,
    /// The bounds on nesting and on the size of the result.
    pub limits: &'a Limits,
}

impl Environment<'_> {
    /// The regexp of `forms` in sequence, which stand at `span`.
    pub fn translate(self, forms: &[Datum], span: Span, group: Grouping) -> Result<Regexp, Error> {
        let mut translator = Translator {
            environment: self,
            out: Regexp::default(),
            greed: Greed::Greedy,
            depth: 0,
            work: 0,
        };
        let binding = translator.sequence(forms, span)?;
        if group == Grouping::IfNeeded && binding != Binding::Atom {
            translator.out.enclose(0, translator.out.len(), span);
        }
        Ok(translator.out)
    }
}

pub(super) struct Translator<'a> {
    pub environment: Environment<'a>,
    pub out: Regexp,
    /// The greed of the repeats that `minimal-match` controls.
    greed: Greed,
    depth: usize,
    /// The forms and characters gone through. Definitions can multiply them without end.
    work: usize,
}

pub(super) type Written = Result<Binding, Error>;

/// A built-in list, taken apart.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub arguments: &'a [Datum],
    pub span: Span,
}

impl<'a> Call<'a> {
    fn needs(self, name: &'static str, needs: Needs) -> Error {
        Fault::Arguments(name, needs).at(self.span)
    }

    pub(super) fn only_argument(self, name: &'static str) -> Result<&'a Datum, Error> {
        match self.arguments {
            [only] => Ok(only),
            _ => Err(self.needs(name, Needs::ExactlyOne)),
        }
    }
}

/// Expansion, and the bounds on it.
impl Translator<'_> {
    pub(super) fn charge(&mut self, work: usize, span: Span) -> Result<(), Error> {
        // A form is looked at a few times, so a pattern of the greatest length needs some slack.
        const SLACK: usize = 2;
        self.work = self.work.saturating_add(work);
        let size = self.out.len().max(self.work / SLACK);
        let limits = self.environment.limits;
        limits.check(Limit::PatternLength, size, span)
    }

    /// Runs `visit` one level deeper, on what `form` stands for once definitions are expanded.
    pub(super) fn enter<T>(
        &mut self,
        form: &Datum,
        visit: &mut dyn FnMut(&mut Self, &Datum) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let definitions = self.environment.definitions;
        let definition = definitions.used_by(form);
        let size = form.children().len() + form.string().map_or(1, <[_]>::len);
        self.charge(size, form.span)?;
        if definition.is_none() && form.children().is_empty() {
            return visit(self, form);
        }
        self.depth += 1;
        let limits = self.environment.limits;
        limits.check(Limit::Nesting, self.depth, form.span)?;
        let result = match definition {
            None => visit(self, form),
            Some(definition) => {
                self.charge(definition.size.saturating_mul(size), form.span)?;
                let result = self.enter(&definition.expand(form)?, visit);
                if result.is_err() && self.depth > limits.get(Limit::Nesting) {
                    let cycle = definitions.check_not_recursive(definition);
                    cycle.map_err(|fault| fault.at(form.span))?;
                }
                result
            }
        }?;
        self.depth -= 1;
        Ok(result)
    }

    pub(super) fn value(&self, call: Call, name: &'static str) -> Result<Datum, Error> {
        let expression = call.only_argument(name)?;
        if let Some(constant) = expression.constant() {
            return Ok(constant.clone());
        }
        let value = (self.environment.evaluate)(expression).ok_or_else(|| {
            let message = match expression.symbol() {
                Some(variable) => format!("the variable ‘{variable}’ has no value here"),
                None => format!("‘{name}’ takes a constant or a bound variable, not Lisp code"),
            };
            Error::unsupported(message, expression.span)
        })?;
        Ok(relocate(&value, expression.span))
    }
}

/// The forms, but for those on sets of characters.
impl Translator<'_> {
    pub(super) fn form(&mut self, form: &Datum) -> Written {
        self.enter(form, &mut |this, form| match &form.value {
            Value::List(items) | Value::Dotted(items) if !items.is_empty() => this.list(form),
            _ => this.atom(form),
        })
    }

    fn atom(&mut self, form: &Datum) -> Written {
        if let Some(text) = form.string() {
            let binding = self.literal(text, form.span);
            return Ok(if text.is_empty() {
                Binding::Nothing
            } else {
                binding
            });
        } else if let Some(character) = form.character() {
            return Ok(self.literal(&[character], form.span));
        }
        let bad_expression = || refuse(form, Fault::BadExpression);
        let name = form.symbol().ok_or_else(bad_expression)?;
        if let Some((text, binding)) = names::symbol(name) {
            self.out.push(text, form.span);
            return Ok(binding);
        }
        let class = names::class(name).ok_or_else(|| refuse(form, Fault::UnknownSymbol))?;
        self.out.push(&format!("[[:{class}:]]"), form.span);
        Ok(Binding::Atom)
    }

    pub(super) fn can_match(&self, text: &[Character]) -> bool {
        let unit = self.environment.unit;
        text.iter()
            .all(|&character| to_code_point(character, unit).is_some())
    }

    fn literal(&mut self, text: &[Character], span: Span) -> Binding {
        if !self.can_match(text) {
            self.out.push(UNMATCHABLE, span);
            return Binding::Sequence;
        }
        self.out.push_quoted(text, span);
        match text {
            [_] => Binding::Atom,
            _ => Binding::Sequence,
        }
    }

    fn list(&mut self, form: &Datum) -> Written {
        let head = &form.children()[0];
        let operator = Operator::of(head).ok_or_else(|| unknown_operator(head))?;
        if let Some(spread) = spread_tail(form, operator) {
            return self.list(&spread);
        }
        let (arguments, span) = (&proper_list(form)?[1..], form.span);
        let call = Call { arguments, span };
        match operator {
            Operator::Seq => self.sequence(arguments, span),
            Operator::Or => self.or(call),
            Operator::Any => self.any(call, Polarity::Positive),
            Operator::NotChar => self.any(call, Polarity::Negative),
            Operator::Not => self.not(call, Polarity::Negative),
            Operator::Intersection => self.set_operation(form, Polarity::Positive),
            Operator::Syntax => self.syntax(call, Polarity::Positive),
            Operator::NotSyntax => self.syntax(call, Polarity::Negative),
            Operator::Category => self.category(call, Polarity::Positive),
            Operator::Postfix(postfix) => self.postfix(call, postfix, Binding::Sequence),
            Operator::ControlledPostfix(postfix) => self.controlled_postfix(call, postfix),
            Operator::MinimalMatch => self.with_greed(call, Greed::Lazy),
            Operator::MaximalMatch => self.with_greed(call, Greed::Greedy),
            Operator::Exactly => self.counted(call, "=", ""),
            Operator::AtLeast => self.counted(call, ">=", ","),
            Operator::Between => self.between(call, "**"),
            Operator::Repeat if arguments.len() == 2 => self.counted(call, "repeat", ""),
            Operator::Repeat => self.between(call, "repeat"),
            Operator::Group => self.group(call, r"\("),
            Operator::GroupN => self.numbered_group(call),
            Operator::Backref => self.backref(call),
            Operator::Literal => self.included(call, "literal", Self::literal),
            Operator::Regexp => self.included(call, "regexp", Self::regexp),
            Operator::Eval => self.eval(call),
        }
    }

    fn sequence(&mut self, forms: &[Datum], span: Span) -> Written {
        use Binding::{Alone, First, Last, Nothing, Sequence};
        let start = self.out.len();
        let (mut so_far, mut enclosures) = (Nothing, 0);
        for form in forms {
            let middle = self.out.len();
            let next = self.form(form)?;
            if so_far == Nothing || next == Nothing {
                so_far = if next == Nothing { so_far } else { next };
                continue;
            }
            if matches!(next, First | Alone) {
                self.out.enclose(middle, self.out.len(), form.span);
            }
            if matches!(so_far, Last | Alone) {
                enclosures += 1;
                (self.environment.limits).check(Limit::Nesting, enclosures, form.span)?;
                self.charge(middle - start, span)?;
                self.out.enclose(start, middle, span);
            }
            so_far = match (so_far, next) {
                (First, Last) => Alone,
                (First, _) => First,
                (_, Last) => Last,
                _ => Sequence,
            };
        }
        Ok(so_far)
    }

    fn postfix(&mut self, call: Call, postfix: &str, result: Binding) -> Written {
        let start = self.out.len();
        match self.sequence(call.arguments, call.span)? {
            Binding::Nothing => return Ok(Binding::Nothing),
            Binding::Atom => {}
            _ => self.out.enclose(start, self.out.len(), call.span),
        }
        self.out.push(postfix, call.span);
        Ok(result)
    }

    fn controlled_postfix(&mut self, call: Call, postfix: &str) -> Written {
        let lazy = if self.greed == Greed::Lazy { "?" } else { "" };
        self.postfix(call, &[postfix, lazy].concat(), Binding::Sequence)
    }

    fn with_greed(&mut self, call: Call, greed: Greed) -> Written {
        let outer = std::mem::replace(&mut self.greed, greed);
        let written = self.sequence(call.arguments, call.span);
        self.greed = outer;
        written
    }

    fn counted(&mut self, call: Call, name: &'static str, comma: &str) -> Written {
        let [count, arguments @ ..] = call.arguments else {
            return Err(call.needs(name, Needs::AtLeast(1)));
        };
        let count = natural(count).ok_or_else(|| call.needs(name, Needs::Count))?;
        let interval = format!(r"\{{{count}{comma}\}}");
        self.postfix(Call { arguments, ..call }, &interval, Binding::Atom)
    }

    fn between(&mut self, call: Call, name: &'static str) -> Written {
        let [least, most, arguments @ ..] = call.arguments else {
            return Err(call.needs(name, Needs::AtLeast(2)));
        };
        let interval = match natural(least).zip(natural(most)) {
            Some((least, most)) if least == most => format!(r"\{{{least}\}}"),
            Some((least, most)) if least < most => format!(r"\{{{least},{most}\}}"),
            _ => return Err(call.needs(name, Needs::Range)),
        };
        self.postfix(Call { arguments, ..call }, &interval, Binding::Atom)
    }

    fn group(&mut self, call: Call, opening: &str) -> Written {
        self.out.push(opening, call.span);
        self.sequence(call.arguments, call.span)?;
        self.out.push(r"\)", call.span);
        Ok(Binding::Atom)
    }

    fn numbered_group(&mut self, call: Call) -> Written {
        let Some(number @ 1..) = call.arguments.first().and_then(natural) else {
            return Err(call.needs("group-n", Needs::GroupNumber));
        };
        let arguments = &call.arguments[1..];
        self.group(Call { arguments, ..call }, &format!(r"\(?{number}:"))
    }

    fn backref(&mut self, call: Call) -> Written {
        let Some(number @ 1..=9) = call.only_argument("backref").ok().and_then(natural) else {
            return Err(call.needs("backref", Needs::ReferenceNumber));
        };
        self.out.push(&format!(r"\{number}"), call.span);
        Ok(Binding::Atom)
    }

    fn eval(&mut self, call: Call) -> Written {
        self.form(&self.value(call, "eval")?)
    }

    fn included(
        &mut self,
        call: Call,
        name: &'static str,
        write: fn(&mut Self, &[Character], Span) -> Binding,
    ) -> Written {
        let value = self.value(call, name)?;
        let not_a_string = || refuse(&value, |_| Fault::Arguments(name, Needs::String));
        let text = value.string().ok_or_else(not_a_string)?;
        self.charge(text.len(), value.span)?;
        Ok(write(self, text, value.span))
    }

    fn regexp(&mut self, text: &[Character], span: Span) -> Binding {
        self.out.push_characters(text, span);
        let ascii = text
            .iter()
            .map(|&character| u8::try_from(character).unwrap_or(u8::MAX));
        match super::scan::is_atom(&ascii.collect::<Vec<_>>()) {
            true => Binding::Atom,
            false => Binding::Alone,
        }
    }
}

/// Quirk: where a whole body follows a dot, as in `(seq . "ab")`, Emacs takes the elements of a
/// string or vector for its forms.
fn spread_tail(form: &Datum, operator: Operator) -> Option<Datum> {
    use Operator::*;
    let Value::Dotted(items) = &form.value else {
        return None;
    };
    let (tail, front) = items.split_last()?;
    let takes_body = match operator {
        Seq | Intersection | Postfix(_) | ControlledPostfix(_) => front.len() == 1,
        MinimalMatch | MaximalMatch | Group => front.len() == 1,
        GroupN => front.len() == 2,
        _ => false,
    };
    let character = |&code: &Character| Datum::new(Value::Integer(code.into()), tail.span);
    let body = match &tail.value {
        Value::String(text) if takes_body => text.iter().map(character).collect(),
        Value::Vector(forms) if takes_body => forms.to_vec(),
        _ => return None,
    };
    let items = [front, &body].concat();
    Some(Datum::new(Value::List(items.into()), form.span))
}

fn natural(datum: &Datum) -> Option<u64> {
    datum.integer()?.try_into().ok()
}

fn unknown_operator(head: &Datum) -> Error {
    match head.symbol() {
        Some(_) => refuse(head, Fault::UnknownForm),
        None => refuse(head, Fault::BadOperator),
    }
}

/// The error for a `form` that does not belong where it is.
pub(super) fn refuse(form: &Datum, fault: impl FnOnce(String) -> Fault) -> Error {
    match form.value {
        Value::NamedCharacter => Error::unsupported(
            "characters cannot be given by their Unicode names",
            form.span,
        )
        .with_help(r"write the character itself, or its code as in \N{U+41}"),
        _ => fault(form.to_string()).at(form.span),
    }
}
