//! What the first few bytes of a match must look like.
//!
//! This is prefix extraction, as in `regex-syntax`, but with a set of bytes at each offset rather
//! than one. So `(?i)foo\d` has one shape, not eighty strings.

use dialex_ir::unit::{FIRST_STRAY, stray};
use dialex_ir::{Assertion, BoundaryKind, CharSet, Direction, Kind, Node, Polarity, Repeat, Unit};

use super::frequency::Frequencies;
use crate::analysis::first;
use crate::bytes::ByteSet;

/// The bytes that a window looks at.
const LONGEST: usize = 16;
/// Shapes stop growing at this many. Set by "four literals, any case".
const MOST_SHAPES: usize = 96;

/// Or when this many have been handled, since the branches of an alternation grow unseen by each other.
const MOST_WORK: usize = 20_000;

/// Later assertions are not asked what must come before a match.
const MOST_ASSERTIONS: usize = 8;

/// A byte from each set in turn.
pub type Shape = Vec<ByteSet>;

/// Every match has one of these shapes, as far as the text goes.
pub struct Window {
    /// How many bytes before the match the shapes begin, as they do for `^` or `\b`.
    pub behind: usize,
    pub shapes: Vec<Shape>,
}

impl Window {
    pub fn of(items: &[&Node], unit: Unit, frequencies: &Frequencies) -> Self {
        let context = context(items, unit);
        let mut builder = Builder {
            unit,
            common_leads: frequencies.common_leads(),
            finished: Vec::new(),
            work: 0,
        };
        let mut open = vec![context.clone()];
        for item in items {
            open = builder.extend(open, item);
        }
        builder.finished.append(&mut open);
        Self {
            behind: context.len(),
            shapes: without_special_cases(builder.finished),
        }
    }
}

/// Drops each shape that another one covers.
fn without_special_cases(mut shapes: Vec<Shape>) -> Vec<Shape> {
    let covers = |general: &Shape, special: &Shape| {
        let at = |offset: usize| special.get(offset).copied().unwrap_or(ByteSet::ALL);
        general
            .iter()
            .enumerate()
            .all(|(offset, &set)| at(offset).is_disjoint(!set))
    };
    shapes.retain(|shape| !shape.contains(&ByteSet::EMPTY));
    if shapes.len() > MOST_SHAPES {
        return shapes;
    }
    let mut kept: Vec<Shape> = Vec::new();
    for shape in shapes {
        if !kept.iter().any(|other| covers(other, &shape)) {
            kept.retain(|other| !covers(&shape, other));
            kept.push(shape);
        }
    }
    kept
}

/// The bytes that must come before `items`, unless the text starts there.
fn context(items: &[&Node], unit: Unit) -> Shape {
    let required = |item: &&Node| match item.kind() {
        Kind::Assertion(Assertion::LineStart) => Some(vec![ByteSet::single(b'\n')]),
        Kind::Assertion(Assertion::Boundary(boundary)) => {
            let word = boundary.word.set();
            let (narrow, leads) = (
                ByteSet::narrow(word, unit),
                first::of_sequence(items.iter().copied(), ByteSet::EMPTY, unit),
            );
            let starts_word = match boundary.kind {
                BoundaryKind::Start => true,
                BoundaryKind::Either => items
                    .iter()
                    .find(|item| item.length().max != Some(0))
                    .is_some_and(|item| starts_within(item, word)),
                _ => false,
            };
            let parting = if boundary.breaks.is_some() {
                ByteSet::NON_ASCII
            } else {
                ByteSet::EMPTY
            };
            let may_break = !leads.is_disjoint(parting);
            (starts_word && !may_break && items.iter().any(|item| !item.can_be_empty()))
                .then(|| vec![!narrow | parting])
        }
        Kind::Look(look)
            if (look.direction, look.polarity) == (Direction::Behind, Polarity::Positive) =>
        {
            let narrow = |item: &Node| {
                let set = item.as_set()?;
                Some(ByteSet::narrow(&set, unit)).filter(|bytes| bytes.len() == set.len())
            };
            let mut shape: Shape = look
                .body
                .items()
                .iter()
                .rev()
                .take(LONGEST / 2)
                .map_while(narrow)
                .collect();
            shape.reverse();
            Some(shape)
        }
        Kind::Look(look) if look.direction == Direction::Behind => look
            .body
            .as_set()
            .map(|set| vec![!ByteSet::narrow(&set, unit)]),
        _ => None,
    };
    items
        .iter()
        .take(MOST_ASSERTIONS)
        .take_while(|item| item.length().max == Some(0))
        .find_map(required)
        .unwrap_or_default()
}

/// Whether every match of `node` starts with a member of `set`.
fn starts_within(node: &Node, set: &CharSet) -> bool {
    match node.kind() {
        _ if node.can_be_empty() => false,
        Kind::Char(code) => set.contains(*code),
        Kind::Class(class) => class.set().is_subset(set),
        Kind::Concat(items) => starts_within(&items[0], set),
        _ => node.children().all(|child| starts_within(child, set)),
    }
}

struct Builder {
    unit: Unit,
    /// The first bytes of two-byte characters that the text has many of.
    common_leads: ByteSet,
    /// The shapes after which nothing is known.
    finished: Vec<Shape>,
    work: usize,
}

impl Builder {
    /// The `open` shapes followed by `node`, but for those that this finishes.
    fn extend(&mut self, mut open: Vec<Shape>, node: &Node) -> Vec<Shape> {
        self.finished
            .extend(open.extract_if(.., |shape| shape.len() >= LONGEST));
        if open.is_empty() {
            return open;
        }
        self.work += open.len() * node.children().count().max(1);
        if open.len() + self.finished.len() > MOST_SHAPES || self.work > MOST_WORK {
            let leads = if node.can_be_empty() {
                ByteSet::ALL
            } else {
                first::bytes(node, self.unit)
            };
            return self.finish(open, leads);
        }
        match node.kind() {
            Kind::Char(code) => self.character(open, &CharSet::single(*code)),
            Kind::Class(class) => self.character(open, class.set()),
            Kind::Assertion(Assertion::LineEnd) => self.finish(open, ByteSet::single(b'\n')),
            Kind::Empty | Kind::MatchStart | Kind::Assertion(_) | Kind::Look(_) => open,
            Kind::Backref(_) | Kind::Conditional(_) => self.finish(open, ByteSet::ALL),
            Kind::Alternation(branches) => branches
                .iter()
                .flat_map(|branch| self.extend(open.clone(), branch))
                .collect(),
            Kind::Repeat(repeat) => self.repeat(open, repeat),
            _ => node
                .children()
                .fold(open, |open, child| self.extend(open, child)),
        }
    }

    /// Ends each of the `open` shapes with a byte of `last`.
    fn finish(&mut self, open: Vec<Shape>, last: ByteSet) -> Vec<Shape> {
        self.finished.extend(open.into_iter().map(|mut shape| {
            shape.push(last);
            shape
        }));
        Vec::new()
    }

    fn repeat(&mut self, mut open: Vec<Shape>, repeat: &Repeat) -> Vec<Shape> {
        let body = &repeat.body;
        if body.can_be_empty() {
            return self.finish(open, ByteSet::ALL);
        }
        for _ in 0..repeat.count.min.min(LONGEST as u32 + 1) {
            open = self.extend(open, body);
        }
        if !repeat.count.is_exact() {
            let mut longer = self.extend(open.clone(), body);
            if repeat.count.max == Some(repeat.count.min + 1) {
                open.append(&mut longer);
            }
            self.finished.append(&mut longer);
        }
        open
    }

    /// Follows each shape with the members of `set`, taking those of each length together.
    fn character(&mut self, open: Vec<Shape>, set: &CharSet) -> Vec<Shape> {
        const MOST_SPELLED_OUT: usize = 256;
        let narrow = ByteSet::narrow(set, self.unit);
        let mut endings: Vec<Shape> =
            Vec::from_iter((narrow != ByteSet::EMPTY).then(|| vec![narrow]));
        let is_small = set.len() - narrow.len() <= MOST_SPELLED_OUT
            && set
                .ranges()
                .last()
                .is_none_or(|range| range.1 < FIRST_STRAY);
        if self.unit == Unit::Char && is_small {
            for scalar in set
                .iter()
                .filter_map(char::from_u32)
                .filter(|scalar| !scalar.is_ascii())
            {
                if endings
                    .last()
                    .is_none_or(|ending| ending.len() != scalar.len_utf8())
                {
                    endings.push(vec![ByteSet::EMPTY; scalar.len_utf8()]);
                }
                let bytes = scalar
                    .encode_utf8(&mut [0; 4])
                    .bytes()
                    .map(ByteSet::single)
                    .collect::<Shape>();
                endings
                    .last_mut()
                    .into_iter()
                    .flatten()
                    .zip(bytes)
                    .for_each(|(all, byte)| *all |= byte);
            }
        } else if self.unit == Unit::Char {
            let leads = ByteSet::leads(set, self.unit) & ByteSet::NON_ASCII;
            let common = (leads & self.common_leads)
                .iter()
                .filter(|&lead| !set.contains(stray(lead)));
            let spelled_out: ByteSet = common.collect();
            endings.extend(
                spelled_out
                    .iter()
                    .map(|lead| vec![ByteSet::single(lead), continuations(set, lead)]),
            );
            self.finish(open.clone(), leads & !spelled_out);
        }
        open.iter()
            .flat_map(|shape| {
                endings
                    .iter()
                    .map(move |ending| [&shape[..], ending].concat())
            })
            .collect()
    }
}

/// The second bytes of the members of `set` that start with `lead`, and have two.
fn continuations(set: &CharSet, lead: u8) -> ByteSet {
    let is_member = |byte: &u8| set.contains(u32::from(lead & 0x1F) << 6 | u32::from(byte & 0x3F));
    ByteSet::CONTINUATIONS.iter().filter(is_member).collect()
}
