//! Writing a tree as an `rx` form.

use std::collections::BTreeSet;

use dialex_ir::{CharSet, CodePoint, Count, Greed, Kind, Node, Repeat, TableEntry, Unit};
use dialex_print::{Bracket, Loss, Printer, Speller, Spelling, Written, is_legible, text_char};

use super::form::Form;
use super::loops::needs_interval;
use crate::Syntax;
use crate::rx::{CATEGORY_NAMES, SYNTAX_NAMES};

pub(super) fn write(root: &Node, speller: &mut Speller) -> Result<Written, Loss> {
    let mut writer = Writer {
        speller,
        groups: Vec::new(),
    };
    let mut text = String::new();
    writer.single(root)?.lay_out(0, &mut text);
    let groups = writer.groups;
    Ok(Written { text, groups })
}

/// A Lisp string. Bytes are written in octal, which keeps the string unibyte.
pub(super) fn string(codes: impl IntoIterator<Item = CodePoint>, unit: Unit) -> String {
    let quote = |code| match text_char(code) {
        c @ ('"' | '\\') => format!("\\{c}"),
        '\n' => r"\n".to_owned(),
        '\t' => r"\t".to_owned(),
        '\r' => r"\r".to_owned(),
        '\x0C' => r"\f".to_owned(),
        c if is_legible(code, unit) => c.to_string(),
        _ if code < 0x80 || unit == Unit::Byte => format!("\\{code:03o}"),
        _ if code <= 0xFFFF => format!("\\u{code:04X}"),
        _ => format!("\\U{code:08X}"),
    };
    format!("\"{}\"", codes.into_iter().map(quote).collect::<String>())
}

pub(super) fn bracket(bracket: &Bracket, unit: Unit) -> String {
    if let Some(last) = lone_range_from_caret(bracket) {
        // Emacs 28 would write `[^-b]`, which is negated.
        let ranges = vec![('_'.into(), last), ('^'.into(), '^'.into())];
        let list = Syntax::String.bracket(
            &Bracket {
                ranges,
                ..Bracket::default()
            },
            unit,
        );
        return format!(
            "(regexp {})",
            string(list.chars().map(CodePoint::from), unit)
        );
    }
    let dash = CodePoint::from('-');
    let mut ranges = bracket.ranges.clone();
    ranges.sort_by_key(|range| range.0 == dash);
    let listed = ranges.iter().flat_map(|&(low, high)| match low == high {
        true => vec![low],
        false => vec![low, dash, high],
    });
    let listed = (!ranges.is_empty()).then(|| string(listed, unit));
    let names = bracket.names.iter().map(|name| (*name).to_owned());
    let members: Vec<_> = names.chain(listed).collect();
    let set = match (members.as_slice(), ranges.is_empty()) {
        ([name], true) => name.clone(),
        _ => format!("(any {})", members.join(" ")),
    };
    negate(set, bracket.negated)
}

/// The end of the one range that `bracket` comes to, if that starts with `^`.
fn lone_range_from_caret(bracket: &Bracket) -> Option<CodePoint> {
    let &[(first, last)] = CharSet::from_ranges(bracket.ranges.clone()).ranges() else {
        return None;
    };
    let is_plain = !bracket.negated && bracket.names.is_empty();
    (is_plain && first == '^'.into() && first < last).then_some(last)
}

pub(super) fn table_class(entry: TableEntry, negated: bool) -> String {
    let (operator, code, names): (_, _, &[(&str, char)]) = match entry {
        TableEntry::Syntax(' ') => ("syntax", '-', &SYNTAX_NAMES),
        TableEntry::Syntax(code) => ("syntax", code, &SYNTAX_NAMES),
        TableEntry::Category(code) => ("category", code, &CATEGORY_NAMES),
    };
    let name = names
        .iter()
        .find(|entry| entry.1 == code)
        .map(|entry| entry.0);
    let escape = if code.is_alphanumeric() { "" } else { "\\" };
    let name = name.map_or_else(|| format!("?{escape}{code}"), str::to_owned);
    negate(format!("({operator} {name})"), negated)
}

fn negate(set: String, negated: bool) -> String {
    if negated { format!("(not {set})") } else { set }
}

struct Writer<'s, 'a> {
    speller: &'s mut Speller<'a>,
    groups: Vec<Option<usize>>,
}

impl Writer<'_, '_> {
    /// One form for `node`.
    fn single(&mut self, node: &Node) -> Result<Form, Loss> {
        Ok(match <[Form; 1]>::try_from(self.sequence(node)?) {
            Ok([only]) => only,
            Err(forms) => Form::call("seq", forms),
        })
    }

    /// Forms that match `node` in turn, with adjacent characters as one string.
    fn sequence(&mut self, node: &Node) -> Result<Vec<Form>, Loss> {
        let unit = self.speller.mode().semantics().unit;
        let items = node.items();
        let mut forms = Vec::new();
        let mut run = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let spelling = item.as_set().map(|_| self.speller.spell(item));
            let form = match spelling.transpose()? {
                Some(Spelling::Char(code)) => {
                    run.push(code);
                    continue;
                }
                Some(Spelling::Atom(text)) => Form::Atom(text),
                Some(Spelling::Never(text)) => Form::Atom(text.to_owned()),
                Some(Spelling::AtomOrNewline(text)) => Form::Atom(format!(r#"(or {text} "\n")"#)),
                None => self.compound(item, items.get(index + 1))?,
            };
            if !run.is_empty() {
                forms.push(Form::Atom(string(run.drain(..), unit)));
            }
            forms.push(form);
        }
        if !run.is_empty() {
            forms.push(Form::Atom(string(run, unit)));
        }
        Ok(forms)
    }

    fn compound(&mut self, node: &Node, next: Option<&Node>) -> Result<Form, Loss> {
        let mode = self.speller.mode();
        if let Some(name) = mode.assertion(node) {
            return Ok(Form::Atom(name.to_owned()));
        }
        match node.kind() {
            Kind::Alternation(branches) => self.choice(branches),
            Kind::Repeat(repeat) => self.repeat(repeat, next),
            Kind::Group(body) => self.single(body),
            Kind::Capture(capture) => {
                let group = capture.group;
                let operator = match group == self.groups.len() + 1 {
                    true => "group".to_owned(),
                    false => format!("group-n {group}"),
                };
                self.groups.resize(self.groups.len().max(group), None);
                self.groups[group - 1] = Some(group);
                Ok(Form::call(operator, self.sequence(&capture.body)?))
            }
            Kind::Backref(backref) => {
                self.speller.check_fold(backref, node);
                Ok(Form::Atom(format!("(backref {})", backref.group)))
            }
            _ => Err(Loss::lacking("such construct", node)),
        }
    }

    fn choice(&mut self, branches: &[Node]) -> Result<Form, Loss> {
        let mut forms =
            (branches.iter().map(|branch| self.branch(branch))).collect::<Result<Vec<_>, _>>()?;
        // An `or` of strings alone takes the longest. One `seq` among them keeps their order.
        let strings: Option<Vec<_>> = forms.iter().map(open_string).collect();
        if let Some(index) = strings.and_then(|strings| first_prefix(&strings)) {
            let string = forms.remove(index);
            forms.insert(index, Form::call("seq", vec![string]));
        }
        Ok(Form::call("or", forms))
    }

    /// Quirk: `or` reads the raw bytes of a bare string as Latin-1, but not those in a `seq`.
    fn branch(&mut self, branch: &Node) -> Result<Form, Loss> {
        let form = self.single(branch)?;
        let mut sets = branch.descendants().filter_map(Node::as_set);
        let has_raw_bytes = self.speller.mode().semantics().unit == Unit::Byte
            && sets.any(|set| !set.is_subset(&CharSet::ascii()));
        Ok(match has_raw_bytes && open_string(&form).is_some() {
            true => Form::call("seq", vec![form]),
            false => form,
        })
    }

    fn repeat(&mut self, repeat: &Repeat, next: Option<&Node>) -> Result<Form, Loss> {
        let counted = needs_interval(repeat, next);
        let operator = match (repeat.count, repeat.greed) {
            (Count::STAR, Greed::Lazy) => "*?".to_owned(),
            (Count::PLUS, Greed::Lazy) => "+?".to_owned(),
            (Count::OPTIONAL, Greed::Lazy) => "??".to_owned(),
            (Count::STAR, _) if !counted => "*".to_owned(),
            (Count::PLUS, _) if !counted => "+".to_owned(),
            (Count::OPTIONAL, _) => "opt".to_owned(),
            (Count { min, max }, _) => match max {
                Some(max) if max == min => format!("= {min}"),
                Some(max) => format!("** {min} {max}"),
                None => format!(">= {min}"),
            },
        };
        Ok(Form::call(operator, self.sequence(&repeat.body)?))
    }
}

/// The first of `strings` that begins a later one.
fn first_prefix(strings: &[&str]) -> Option<usize> {
    let mut later = BTreeSet::<&str>::new();
    let mut first = None;
    for (index, &string) in strings.iter().enumerate().rev() {
        if later
            .range(string..)
            .next()
            .is_some_and(|later| later.starts_with(string))
        {
            first = Some(index);
        }
        later.insert(string);
    }
    first
}

/// The text of a string form, without its closing quote.
fn open_string(form: &Form) -> Option<&str> {
    match form {
        Form::Atom(text) if text.starts_with('"') => text.strip_suffix('"'),
        _ => None,
    }
}
