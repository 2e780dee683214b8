//! The forms that match one character of a set, and `or`, which may come to one.

use dialex_ir::{CharSet, Error, Polarity, Span};

use super::bracket::{Bracket, complement, outside};
use super::errors::Fault;
use super::lisp::{Character, Datum, FIRST_RAW_BYTE, Value};
use super::names::{self, CATEGORY_NAMES, Operator, SYNTAX_NAMES, UNMATCHABLE};
use super::opt::{Paren, regexp_opt};
use super::output::Binding;
use super::translate::{Call, Translator, Written, refuse};

impl Translator<'_> {
    pub(super) fn or(&mut self, call: Call) -> Written {
        if let [only] = call.arguments {
            return self.form(only);
        }
        let mut leaves = Vec::new();
        self.gather_leaves(call.arguments, &mut leaves)?;
        if leaves.is_empty() {
            self.out.push(UNMATCHABLE, call.span);
            return Ok(Binding::Sequence);
        }
        if let Some(strings) = leaves.iter().map(as_string).collect::<Option<Vec<_>>>() {
            let strings = strings.iter().map(Vec::as_slice);
            let strings = strings.filter(|text| self.can_match(text)).collect();
            let regexp = regexp_opt(strings, Paren::Shy);
            self.out.push_characters(&regexp, call.span);
            return Ok(Binding::Atom);
        }
        if self.are_sets(&leaves)? {
            let set = self.union(&leaves)?;
            return Ok(self.write_set(&set, Polarity::Positive, call.span));
        }
        for (index, branch) in call.arguments.iter().enumerate() {
            self.out.push(if index > 0 { r"\|" } else { "" }, call.span);
            self.form(branch)?;
        }
        Ok(Binding::Alone)
    }

    /// Collects the branches of nested `or` forms, with definitions and `eval` expanded.
    fn gather_leaves(&mut self, forms: &[Datum], leaves: &mut Vec<Datum>) -> Result<(), Error> {
        let mut gather = |this: &mut Self, form: &Datum| match Operator::split(form) {
            Some((Operator::Or, branches)) => this.gather_leaves(branches, leaves),
            Some((Operator::Eval, arguments)) => {
                let span = form.span;
                this.gather_leaves(&[this.value(Call { arguments, span }, "eval")?], leaves)
            }
            _ => {
                leaves.push(form.clone());
                Ok(())
            }
        };
        (forms.iter()).try_for_each(|form| self.enter(form, &mut gather))
    }

    /// Whether all `forms` are fit for set operations.
    fn are_sets(&mut self, forms: &[Datum]) -> Result<bool, Error> {
        let mut is_set = |this: &mut Self, form: &Datum| match Operator::split(form) {
            Some((Operator::Any, members)) => {
                Ok(members.iter().all(|member| member.symbol().is_none()))
            }
            Some((Operator::Not | Operator::Or | Operator::Intersection, operands)) => {
                this.are_sets(operands)
            }
            _ => Ok(as_character(form).is_some()),
        };
        for form in forms {
            if !self.enter(form, &mut is_set)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn set(&mut self, form: &Datum) -> Result<CharSet, Error> {
        let set = self.enter(form, &mut Self::expanded_set)?;
        self.charge(set.ranges().len(), form.span)?;
        Ok(set)
    }

    fn expanded_set(&mut self, form: &Datum) -> Result<CharSet, Error> {
        match Operator::split(form) {
            Some((Operator::Any, members)) => {
                let bracket = self.members(members)?;
                match bracket.classes.first() {
                    Some(&class) => Err(Fault::ClassInSetOperation(class.into()).at(form.span)),
                    None => Ok(CharSet::from_ranges(bracket.ranges)),
                }
            }
            Some((Operator::Not, [operand])) => Ok(complement(&self.set(operand)?)),
            Some((Operator::Or, operands)) => self.union(operands),
            Some((Operator::Intersection, operands)) => {
                let mut excluded = Vec::new();
                for operand in operands {
                    excluded.extend(outside(&self.set(operand)?).ranges());
                }
                Ok(outside(&CharSet::from_ranges(excluded)))
            }
            _ => (as_character(form).map(CharSet::single))
                .or_else(|| named_set(form))
                .ok_or_else(|| refuse(form, Fault::BadCharset)),
        }
    }

    fn union(&mut self, operands: &[Datum]) -> Result<CharSet, Error> {
        let mut ranges = Vec::new();
        for operand in operands {
            ranges.extend(self.set(operand)?.ranges());
        }
        Ok(CharSet::from_ranges(ranges))
    }

    pub(super) fn set_operation(&mut self, form: &Datum, polarity: Polarity) -> Written {
        let set = self.expanded_set(form)?;
        Ok(self.write_set(&set, polarity, form.span))
    }

    fn write_set(&mut self, set: &CharSet, polarity: Polarity, span: Span) -> Binding {
        let (bracket, polarity) = match Bracket::of_set(set) {
            (bracket, Polarity::Positive) => (bracket, polarity),
            (bracket, Polarity::Negative) => (bracket, opposite(polarity)),
        };
        self.write_bracket(&bracket, polarity, span)
    }

    fn write_bracket(&mut self, bracket: &Bracket, polarity: Polarity, span: Span) -> Binding {
        let (text, binding) = bracket.write(polarity, self.environment.unit);
        self.out.push_characters(&text, span);
        binding
    }

    pub(super) fn any(&mut self, call: Call, polarity: Polarity) -> Written {
        let bracket = self.members(call.arguments)?;
        Ok(self.write_bracket(&bracket, polarity, call.span))
    }

    fn members(&mut self, members: &[Datum]) -> Result<Bracket, Error> {
        let mut bracket = Bracket::default();
        self.add_members(members, &mut bracket)?;
        Ok(bracket)
    }

    fn add_members(&mut self, members: &[Datum], bracket: &mut Bracket) -> Result<(), Error> {
        for member in members {
            if let Some(text) = member.string() {
                self.charge(text.len(), member.span)?;
                string_ranges(text, &mut bracket.ranges).map_err(|fault| fault.at(member.span))?;
            } else if let Some(class) = member.symbol().and_then(names::class) {
                if !bracket.classes.contains(&class) {
                    bracket.classes.push(class);
                }
            } else {
                let range = as_range(member).ok_or_else(|| refuse(member, Fault::AnyArgument))?;
                bracket.ranges.push(range);
            }
        }
        Ok(())
    }

    /// Writes the argument of `not` with this `polarity`.
    pub(super) fn not(&mut self, call: Call, polarity: Polarity) -> Written {
        self.enter(call.only_argument("not")?, &mut |this, form| {
            let span = call.span;
            let Some((operator, arguments)) = Operator::split(form) else {
                return this.not_atom(form, polarity, span);
            };
            let inner = Call { arguments, span };
            match operator {
                Operator::Not => this.not(inner, opposite(polarity)),
                Operator::Any => this.any(inner, polarity),
                Operator::Syntax => this.syntax(inner, polarity),
                Operator::Category => this.category(inner, polarity),
                Operator::Or => this.not_or(inner, polarity),
                Operator::Intersection => this.set_operation(form, polarity),
                _ => Err(refuse(form, Fault::NotArgument)),
            }
        })
    }

    /// Since Emacs 30 the branches may hold classes, since one bracket expression can list them all.
    fn not_or(&mut self, call: Call, polarity: Polarity) -> Written {
        let (mut leaves, mut bracket) = (Vec::new(), Bracket::default());
        self.gather_leaves(call.arguments, &mut leaves)?;
        for leaf in &leaves {
            let members = match Operator::split(leaf) {
                Some((Operator::Any, members)) => members,
                _ if leaf.symbol().and_then(names::class).is_some() => std::slice::from_ref(leaf),
                _ => {
                    bracket.ranges.extend(self.set(leaf)?.ranges());
                    continue;
                }
            };
            self.add_members(members, &mut bracket)?;
        }
        if bracket.classes.is_empty() {
            let set = CharSet::from_ranges(bracket.ranges);
            return Ok(self.write_set(&set, polarity, call.span));
        }
        Ok(self.write_bracket(&bracket, polarity, call.span))
    }

    fn not_atom(&mut self, form: &Datum, polarity: Polarity, span: Span) -> Written {
        if let Some(set) = named_set(form) {
            return Ok(self.write_set(&set, polarity, span));
        }
        let mut bracket = Bracket::default();
        match (form.symbol(), as_character(form)) {
            (Some("word-boundary"), _) => return Ok(self.escape(['b', 'B'], polarity, span)),
            (_, Some(character)) => bracket.ranges.push((character, character)),
            (name, None) => {
                let class = name.and_then(names::class);
                (bracket.classes).push(class.ok_or_else(|| refuse(form, Fault::NotArgument))?);
            }
        }
        Ok(self.write_bracket(&bracket, polarity, span))
    }

    fn escape(&mut self, [yes, no]: [char; 2], polarity: Polarity, span: Span) -> Binding {
        let letter = if polarity == Polarity::Positive {
            yes
        } else {
            no
        };
        (self.out).push_characters(&['\\'.into(), letter.into()], span);
        Binding::Atom
    }

    pub(super) fn syntax(&mut self, call: Call, polarity: Polarity) -> Written {
        let class = call.only_argument("syntax")?;
        let is_meant = |&&(name, code): &&(&str, char)| match class.symbol() {
            Some(symbol) => symbol == name || symbol.chars().eq([code]),
            None => class.character() == Some(code.into()),
        };
        let unknown = || refuse(class, |text| Fault::UnknownSyntax(unquoted(text)));
        let &(_, code) = SYNTAX_NAMES.iter().find(is_meant).ok_or_else(unknown)?;
        self.escape(['s', 'S'], polarity, call.span);
        self.out.push_characters(&[code.into()], call.span);
        Ok(Binding::Atom)
    }

    pub(super) fn category(&mut self, call: Call, polarity: Polarity) -> Written {
        let category = call.only_argument("category")?;
        let code = match category.symbol() {
            Some(symbol) => (CATEGORY_NAMES.iter().find(|(name, _)| *name == symbol))
                .map(|&(_, code)| code.into())
                .ok_or_else(|| refuse(category, Fault::UnknownCategory))?,
            None => (category.character())
                .ok_or_else(|| refuse(category, |text| Fault::CategoryArgument(unquoted(text))))?,
        };
        self.escape(['c', 'C'], polarity, call.span);
        self.out.push_characters(&[code], call.span);
        Ok(Binding::Atom)
    }
}

fn opposite(polarity: Polarity) -> Polarity {
    match polarity {
        Polarity::Positive => Polarity::Negative,
        Polarity::Negative => Polarity::Positive,
    }
}

/// Some messages show a string without its quotes.
fn unquoted(printed: String) -> String {
    printed.trim_matches('"').into()
}

/// The set that a name such as `nonl` stands for. Emacs 28 takes none of them in a set operation.
fn named_set(form: &Datum) -> Option<CharSet> {
    Some(match form.symbol()? {
        "anychar" | "anything" => outside(&CharSet::default()),
        "not-newline" | "nonl" | "any" => outside(&CharSet::single('\n')),
        "unmatchable" => CharSet::default(),
        _ => return None,
    })
}

fn as_string(form: &Datum) -> Option<Vec<Character>> {
    (form.string().map(<[_]>::to_vec)).or_else(|| Some(vec![form.character()?]))
}

fn as_character(form: &Datum) -> Option<Character> {
    match form.string() {
        Some(&[only]) => Some(only),
        _ => form.character(),
    }
}

/// The range of a character, or of `(LOW . HIGH)`.
fn as_range(member: &Datum) -> Option<(Character, Character)> {
    let (low, high) = match (&member.value, member.children()) {
        (Value::Dotted(_), [low, high]) => (low.character()?, high.character()?),
        _ => (member.character()?, member.character()?),
    };
    (low <= high).then_some((low, high))
}

fn string_ranges(
    mut text: &[Character],
    ranges: &mut Vec<(Character, Character)>,
) -> Result<(), Fault> {
    const DASH: Character = b'-' as Character;
    loop {
        let (low, high, rest) = match *text {
            [low, DASH, high, ref rest @ ..] => (low, high, rest),
            [only, ref rest @ ..] => (only, only, rest),
            [] => return Ok(()),
        };
        if low > high {
            let shown = |&code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
            return Err(Fault::AnyRange(text[..3].iter().map(shown).collect()));
        } else if low <= 0x7F && high >= FIRST_RAW_BYTE {
            // From ASCII to a raw byte is a range of bytes, with no other character in between.
            ranges.extend([(low, 0x7F), (FIRST_RAW_BYTE, high)]);
        } else {
            ranges.push((low, high));
        }
        text = rest;
    }
}
