//! A pattern as its reader sees it: the tree that both the text and the diagram show.

use dialex_ir::{
    CodePoint, Condition, Count, Direction, Greed, Kind, Look, Node, Polarity, Selection, Span,
    Unit,
};

use super::words;
use crate::Subject;

/// A part of a pattern, in words.
#[derive(Debug)]
pub struct Part {
    /// What it matches, or how it treats its children.
    pub words: String,
    /// Where it is written. A heading that stands for nothing in the pattern has no span.
    pub span: Option<Span>,
    /// The parts inside it.
    pub children: Vec<Part>,
    pub(super) shape: Shape,
}

/// How a part is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// Literal text.
    Text,
    /// Other text, such as one character of a set.
    Described,
    /// A condition, which consumes nothing.
    Check,
    Empty,
    Sequence,
    Choice,
    Repeat(Count, Greed),
    /// A heading over one child.
    Frame,
    /// A heading over one child, which is looked for but not consumed.
    Look(Direction),
}

impl Part {
    fn new(shape: Shape, words: impl Into<String>, children: Vec<Part>) -> Self {
        let words = words.into();
        Self {
            words,
            span: None,
            children,
            shape,
        }
    }

    /// Places the part where `nodes` are written.
    fn covering(mut self, nodes: &[Node]) -> Self {
        self.span = nodes.iter().map(Node::span).reduce(Span::to);
        self
    }

    fn leaf(shape: Shape, words: impl Into<String>) -> Self {
        Self::new(shape, words, Vec::new())
    }

    fn frame(words: impl Into<String>, child: Part) -> Self {
        Self::new(Shape::Frame, words, vec![child])
    }
}

/// How a node that is one letter of a text treats case.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Case {
    /// The character has no other case.
    None,
    Kept,
    Ignored,
}

impl Subject<'_> {
    /// This recurses as deeply as the pattern nests, so the wording is left to other functions.
    pub(super) fn part(&self, node: &Node) -> Part {
        match node.kind() {
            _ if self.is_shorthand(node) => self.heading(node),
            Kind::Class(_) if self.letter(node).is_none() => self.heading(node),
            Kind::Char(_) | Kind::Class(_) | Kind::Concat(_) => self.sequence(node.items()),
            Kind::Group(body) => self.part(body),
            Kind::Conditional(it) => self.conditional(&it.condition, &it.yes, &it.no),
            _ => {
                let mut part = self.heading(node);
                for child in node.children() {
                    part.children.push(self.part(child));
                }
                part
            }
        }
    }

    /// The part for `node`, without its children.
    fn heading(&self, node: &Node) -> Part {
        let source = self.written(node.span());
        let (shape, words) = match node.kind() {
            _ if self.is_shorthand(node) => (Shape::Described, shorthand(source)),
            Kind::Class(class) => (Shape::Described, words::class(class, self.unit(), source)),
            Kind::Assertion(assertion) => (Shape::Check, words::assertion(assertion)),
            Kind::MatchStart => (Shape::Check, "the reported match starts here".into()),
            Kind::Backref(it) => {
                let case = it.fold.as_ref().map_or("", |_| ", in any case");
                let group = self.group_name(it.group);
                (Shape::Described, format!("the text of {group}{case}"))
            }
            Kind::Alternation(_) => match self.pattern.semantics().selection {
                Selection::First => (Shape::Choice, "one of these, tried in order".into()),
                _ => (Shape::Choice, "one of these".into()),
            },
            Kind::Repeat(it) => (
                Shape::Repeat(it.count, it.greed),
                words::repeat(it.count, it.greed),
            ),
            Kind::Capture(it) => (Shape::Frame, self.group_name(it.group)),
            Kind::Atomic(_) => (Shape::Frame, "with no going back into it".into()),
            Kind::Look(it) => (Shape::Look(it.direction), format!("where {}", side(it))),
            _ => (Shape::Empty, "nothing".into()),
        };
        Part::leaf(shape, words).covering(std::slice::from_ref(node))
    }

    fn conditional(&self, condition: &Condition, yes: &Node, no: &Node) -> Part {
        let test = match condition {
            Condition::Holds(look) => self.part(look),
            Condition::GroupSet(group) => Part::leaf(
                Shape::Check,
                format!("where {} has matched", self.group_name(*group)),
            ),
        };
        let yes = Part::new(Shape::Sequence, "in turn", vec![test, self.part(yes)]);
        let branches = vec![yes, Part::frame("anywhere else", self.part(no))];
        Part::new(Shape::Choice, "one of these, as a test decides", branches)
    }

    /// `items` in turn, with runs of letters joined into texts.
    fn sequence(&self, all: &[Node]) -> Part {
        let (mut items, mut parts) = (all, Vec::new());
        while let Some(first) = items.first() {
            let mut case = Case::None;
            let letters = items.iter().map_while(|item| {
                let (code, own) = self.letter(item)?;
                match (case, own) {
                    (Case::None, _) => case = own,
                    (_, Case::None) => {}
                    _ if case == own => {}
                    _ => return None,
                }
                Some(code)
            });
            let letters: Vec<_> = letters.collect();
            let taken;
            (taken, items) = items.split_at(letters.len().max(1));
            parts.push(if letters.is_empty() {
                self.part(first)
            } else {
                let case = if case == Case::Ignored {
                    " in any case"
                } else {
                    ""
                };
                Part::leaf(Shape::Text, words::quoted(letters, self.unit()) + case).covering(taken)
            });
        }
        match <[Part; 1]>::try_from(parts) {
            Ok([only]) => only,
            Err(parts) => Part::new(Shape::Sequence, "in turn", parts).covering(all),
        }
    }

    /// The character that `node` is, if it is one or the cases of one that was written alone.
    fn letter(&self, node: &Node) -> Option<(CodePoint, Case)> {
        match node.kind() {
            Kind::Char(code) => {
                let has_case = |c: char| c.is_lowercase() || c.is_uppercase();
                let is_letter = char::from_u32(*code).is_some_and(has_case);
                Some((*code, if is_letter { Case::Kept } else { Case::None }))
            }
            Kind::Class(class) => {
                let source = self.written(node.span());
                let (code, length) = Unit::Char.first(source)?;
                let is_letter = char::from_u32(code)?.is_alphabetic();
                let alone = is_letter && length == source.len() && class.set().contains(code);
                alone.then_some((code, Case::Ignored))
            }
            _ => None,
        }
    }

    fn group_name(&self, group: usize) -> String {
        match self.pattern.names().iter().find(|name| name.1 == group) {
            Some((name, _)) => format!("group {group} ({})", words::excerpt(name.as_bytes())),
            None => format!("group {group}"),
        }
    }

    /// Whether `node` is what a frontend wrote out for one escape, such as `\X`.
    pub(crate) fn is_shorthand(&self, node: &Node) -> bool {
        let is_whole = |span: Span| span == node.span();
        node.children().next().is_some()
            && matches!(self.written(node.span()), [b'\\', letter, ..] if letter.is_ascii_alphabetic())
            && node.descendants().map(Node::span).all(is_whole)
    }
}

fn shorthand(source: &[u8]) -> String {
    match source {
        br"\X" => "a grapheme cluster".into(),
        br"\R" => "a line break".into(),
        _ => format!("what {} stands for", words::excerpt(source)),
    }
}

fn side(look: &Look) -> &'static str {
    match (look.direction, look.polarity) {
        (Direction::Ahead, Polarity::Positive) => "this follows",
        (Direction::Ahead, Polarity::Negative) => "this does not follow",
        (Direction::Behind, Polarity::Positive) => "this comes before",
        (Direction::Behind, Polarity::Negative) => "this does not come before",
    }
}
