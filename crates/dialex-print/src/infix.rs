//! The usual notation: postfix repeats, juxtaposition, `|`, and parentheses only where needed.

use std::collections::HashMap;

use crate::bracket::character;
use crate::{Bracket, Features, Inline, Loss, Notation, Printer, Speller, Spelling, Written};
use dialex_ir::{
    Backref, Capture, CodePoint, Condition, Conditional, Count, Direction, Greed, Kind, Look, Node,
    Polarity, Repeat, Unit,
};

/// How tightly a place binds what is written in it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    /// The whole pattern, or the whole of a group.
    Whole,
    /// One branch of several.
    Branch,
    /// One item of a sequence.
    Item { first: bool, last: bool },
    /// The operand of a repeat.
    Operand,
}

/// A pattern for one character.
pub fn literal(printer: &(impl Printer + ?Sized), code: CodePoint, unit: Unit) -> String {
    let escape = |code| printer.escape_code(code);
    character(code, unit, printer.notation().specials, &escape)
}

/// A bracket expression.
pub fn bracket(printer: &(impl Printer + ?Sized), bracket: &Bracket, unit: Unit) -> String {
    let escape = |code| printer.escape_code(code);
    bracket.write(printer.notation().brackets, unit, &escape)
}

/// A pattern for a whole tree.
pub fn write(root: &Node, speller: &mut Speller) -> Result<Written, Loss> {
    let mut writer = Writer {
        notation: speller.mode().notation(),
        speller,
        out: Written::default(),
        numbering: None,
        reference_end: None,
    };
    if root.has_references() {
        // A reference may come before its group, so a first pass finds the numbers.
        writer.node(root, Place::Whole)?;
        let groups = std::mem::take(&mut writer.out)
            .groups
            .into_iter()
            .enumerate()
            .rev();
        writer.numbering = Some(
            groups
                .filter_map(|(index, group)| Some((group?, index + 1)))
                .collect(),
        );
        writer.reference_end = None;
    }
    writer.node(root, Place::Whole)?;
    let most = writer.notation.max_groups;
    if writer.out.groups.len() > most {
        let message = format!("the target allows only {most} pairs of parentheses");
        return Err(Loss::new(root.span(), message));
    }
    Ok(writer.out)
}

struct Writer<'s, 'a> {
    notation: &'static Notation,
    speller: &'s mut Speller<'a>,
    out: Written,
    /// The number in the finished text of each group of the tree, once they are known.
    numbering: Option<HashMap<usize, usize>>,
    /// Where the last back reference ended, as a digit there would lengthen it.
    reference_end: Option<usize>,
}

type Outcome = Result<(), Loss>;

impl Writer<'_, '_> {
    fn push(&mut self, text: &str) {
        self.out.text.push_str(text);
    }

    fn operator(&mut self, symbol: &str) {
        self.push(self.notation.operators.lead);
        self.push(symbol);
    }

    fn enclose(&mut self, opening: &str, body: &Node) -> Outcome {
        self.operator(opening);
        self.node(body, Place::Whole)?;
        self.operator(")");
        Ok(())
    }

    /// Parentheses that are there for precedence alone.
    fn parenthesize(&mut self, body: &Node) -> Outcome {
        if self.notation.has(Features::SHY_GROUPS) {
            return self.enclose("(?:", body);
        }
        self.out.groups.push(None);
        self.enclose("(", body)
    }

    fn node(&mut self, node: &Node, place: Place) -> Outcome {
        if let Some(text) = self.speller.mode().assertion(node) {
            return self.assertion(text, node, place);
        }
        match node.kind() {
            Kind::Char(_) | Kind::Class(_) => self.set(node, place),
            Kind::Assertion(_) => Err(Loss::lacking("such assertion", node)),
            Kind::MatchStart => Err(Loss::lacking("way to move the start of a match", node)),
            Kind::Backref(backref) => self.backref(backref, node),
            Kind::Group(body) => self.node(body, place),
            Kind::Capture(capture) => self.capture(capture),
            Kind::Conditional(conditional) => self.conditional(conditional, node),
            Kind::Alternation(_) if place > Place::Branch => self.parenthesize(node),
            Kind::Alternation(branches) => self.branches(branches),
            _ if place == Place::Operand && !self.is_bracketed(node) => self.parenthesize(node),
            Kind::Empty if self.notation.has(Features::EMPTY_BRANCHES) => Ok(()),
            Kind::Empty => {
                self.push(".");
                self.count(Count::exactly(0));
                Ok(())
            }
            Kind::Concat(items) => self.sequence(items),
            Kind::Repeat(repeat) => self.repeat(repeat, None),
            Kind::Look(look) => self.look(look),
            Kind::Atomic(body) => match self.possessive(body) {
                Some(repeat) => self.repeat(repeat, None).map(|()| self.push("+")),
                None => self.enclose("(?>", body),
            },
        }
    }

    fn is_bracketed(&self, node: &Node) -> bool {
        matches!(node.kind(), Kind::Atomic(body) if self.possessive(body).is_none())
    }

    /// The repeat that `+` would make atomic, if `body` is one.
    fn possessive<'n>(&self, body: &'n Node) -> Option<&'n Repeat> {
        match body.kind() {
            Kind::Repeat(repeat) if repeat.greed == Greed::Greedy => {
                self.notation.has(Features::POSSESSIVE).then_some(repeat)
            }
            _ => None,
        }
    }

    fn assertion(&mut self, text: &str, node: &Node, place: Place) -> Outcome {
        let floats = self.notation.has(Features::FLOATING_ANCHORS);
        let misplaced = match (place, text) {
            (Place::Operand, _) => true,
            (Place::Item { first, .. }, "^") => !floats && !first,
            (Place::Item { last, .. }, "$") => !floats && !last,
            _ => false,
        };
        if misplaced {
            return self.parenthesize(node);
        }
        self.push(text);
        Ok(())
    }

    fn set(&mut self, node: &Node, place: Place) -> Outcome {
        match self.speller.spell(node)? {
            Spelling::Char(0x1_0000..)
                if place == Place::Operand && !self.notation.has(Features::WHOLE_CHARACTERS) =>
            {
                return self.parenthesize(node);
            }
            Spelling::Char(code) => self.literal(code),
            Spelling::Atom(text) => self.push(&text),
            Spelling::Never(_) if place == Place::Operand => return self.parenthesize(node),
            Spelling::Never(text) => self.push(text),
            Spelling::AtomOrNewline(_) if place > Place::Branch => return self.parenthesize(node),
            Spelling::AtomOrNewline(text) => {
                self.push(&text);
                self.operator("|");
                self.literal('\n'.into());
            }
        }
        Ok(())
    }

    fn literal(&mut self, code: CodePoint) {
        let mode = self.speller.mode();
        let text = mode.printer().literal(code, mode.semantics().unit);
        let lengthens_reference = self.reference_end == Some(self.out.text.len())
            && self.notation.max_reference > 9
            && text.starts_with(|c: char| c.is_ascii_digit());
        match lengthens_reference {
            true => self.push(&format!("[{text}]")),
            false => self.push(&text),
        }
    }

    fn sequence(&mut self, items: &[Node]) -> Outcome {
        let mut index = 0;
        while let Some(item) = items.get(index) {
            if let Some((text, length)) = self.speller.folded_word(&items[index..]) {
                self.push(&text);
                index += length;
                continue;
            }
            let next = items.get(index + 1);
            let (first, last) = (index == 0, next.is_none());
            index += 1;
            match item.kind() {
                Kind::Repeat(repeat) => self.repeat(repeat, next)?,
                _ => self.node(item, Place::Item { first, last })?,
            }
        }
        Ok(())
    }

    fn branches(&mut self, branches: &[Node]) -> Outcome {
        for (index, branch) in branches.iter().enumerate() {
            if index > 0 {
                self.operator("|");
            }
            self.node(branch, Place::Branch)?;
        }
        Ok(())
    }

    fn repeat(&mut self, repeat: &Repeat, next: Option<&Node>) -> Outcome {
        self.node(&repeat.body, Place::Operand)?;
        let operators = self.notation.operators;
        let symbol = match repeat.count {
            _ if self.speller.mode().printer().needs_interval(repeat, next) => None,
            Count::STAR => Some("*"),
            Count::PLUS => operators.plus,
            Count::OPTIONAL => operators.optional,
            _ => None,
        };
        match symbol {
            Some(symbol) => self.push(symbol),
            None => self.count(repeat.count),
        }
        if repeat.greed == Greed::Lazy {
            self.push("?");
        }
        Ok(())
    }

    fn count(&mut self, count: Count) {
        let min = count.min;
        self.operator(&match count.max {
            Some(max) if max == min => format!("{{{min}"),
            Some(max) => format!("{{{min},{max}"),
            None => format!("{{{min},"),
        });
        self.operator("}");
    }

    fn capture(&mut self, capture: &Capture) -> Outcome {
        let group = capture.group;
        let groups = &mut self.out.groups;
        if self.notation.has(Features::NUMBERED_GROUPS) && group != groups.len() + 1 {
            groups.resize(groups.len().max(group), None);
            groups[group - 1] = Some(group);
            return self.enclose(&format!("(?{group}:"), &capture.body);
        }
        groups.push(Some(group));
        let is_plain = |name: &str| {
            name.bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        };
        let names = self.speller.origin().names;
        let named = names.get(names.partition_point(|entry| entry.1 < group));
        let opening = match named.filter(|entry| entry.1 == group && is_plain(&entry.0)) {
            Some((name, _)) if self.notation.has(Features::NAMED_GROUPS) => {
                format!("{}{name}>", self.notation.named_group)
            }
            _ => "(".to_owned(),
        };
        self.enclose(&opening, &capture.body)
    }

    /// The number that the text gives to `group` of the tree, which may be at `most`.
    fn number(&self, group: usize, most: usize, node: &Node) -> Result<usize, Loss> {
        let Some(numbering) = &self.numbering else {
            return Ok(1);
        };
        match numbering.get(&group) {
            Some(&number) if number <= most => Ok(number),
            Some(_) => Err(Loss::lacking(
                &format!("references past group {most}"),
                node,
            )),
            None => Err(Loss::lacking("references to a missing group", node)),
        }
    }

    fn backref(&mut self, backref: &Backref, node: &Node) -> Outcome {
        let number = self.number(backref.group, self.notation.max_reference, node)?;
        let folds = backref.fold.is_some();
        if folds != self.speller.mode().ignores_case() && self.notation.inline != Inline::Prefix {
            let letters = if folds { "i" } else { "-i" };
            self.push(&format!("(?{letters}:\\{number})"));
            return Ok(());
        }
        self.speller.check_fold(backref, node);
        self.push(&format!("\\{number}"));
        self.reference_end = Some(self.out.text.len());
        Ok(())
    }

    fn look(&mut self, look: &Look) -> Outcome {
        let opening = match (look.direction, look.polarity) {
            (Direction::Ahead, Polarity::Positive) => "(?=",
            (Direction::Ahead, Polarity::Negative) => "(?!",
            (Direction::Behind, Polarity::Positive) => "(?<=",
            (Direction::Behind, Polarity::Negative) => "(?<!",
        };
        self.enclose(opening, &look.body)
    }

    fn conditional(&mut self, conditional: &Conditional, node: &Node) -> Outcome {
        self.push("(?");
        match &conditional.condition {
            Condition::GroupSet(group) => {
                let number = self.number(*group, usize::MAX, node)?;
                self.push(&format!("({number})"));
            }
            Condition::Holds(test) => match test.kind() {
                Kind::Look(look) => self.look(look)?,
                _ => self.enclose("(?=", test)?,
            },
        }
        let (first, last) = (true, true);
        self.node(&conditional.yes, Place::Item { first, last })?;
        if !conditional.no.items().is_empty() {
            self.push("|");
            self.node(&conditional.no, Place::Item { first, last })?;
        }
        self.push(")");
        Ok(())
    }
}
