//! How far back a pattern can see.

use dialex_ir::{Assertion, CodePoint, Direction, Kind, Node, Pattern, Unit};

/// The most bytes before the start of a match that `pattern` may consult.
pub fn max_lookbehind(pattern: &Pattern) -> usize {
    reach(pattern.root(), pattern.semantics().unit).behind
}

/// The bytes that a node consumes, and those before it that it consults. Sums saturate.
#[derive(Clone, Copy, Default)]
struct Reach {
    least: usize,
    most: usize,
    behind: usize,
}

impl Reach {
    fn looking(behind: usize) -> Self {
        Self {
            behind,
            ..Self::default()
        }
    }

    fn consuming(least: usize, most: usize) -> Self {
        Self {
            least,
            most,
            behind: 0,
        }
    }

    fn then(self, next: Self) -> Self {
        Self {
            least: self.least.saturating_add(next.least),
            most: self.most.saturating_add(next.most),
            behind: self.behind.max(next.behind.saturating_sub(self.least)),
        }
    }

    fn or(self, other: Self) -> Self {
        Self {
            least: self.least.min(other.least),
            most: self.most.max(other.most),
            behind: self.behind.max(other.behind),
        }
    }
}

fn reach(node: &Node, unit: Unit) -> Reach {
    let mut children = Vec::new();
    for child in node.children() {
        children.push(reach(child, unit));
    }
    combine(node, &children, unit)
}

fn combine(node: &Node, children: &[Reach], unit: Unit) -> Reach {
    let width = |code: CodePoint| match unit {
        Unit::Char => char::from_u32(code).map_or(1, char::len_utf8),
        Unit::Byte => 1,
    };
    let mut all = children.iter().copied();
    match node.kind() {
        Kind::Char(code) => Reach::consuming(width(*code), width(*code)),
        Kind::Class(class) => {
            let ranges = class.set().ranges();
            let least = ranges.first().map_or(1, |range| width(range.0));
            Reach::consuming(least, ranges.last().map_or(1, |range| width(range.1)))
        }
        Kind::Assertion(Assertion::TextEnd | Assertion::LineEnd) => Reach::default(),
        Kind::Assertion(_) => Reach::looking(1),
        Kind::Backref(_) => Reach::consuming(0, usize::MAX),
        Kind::Alternation(_) => all.reduce(Reach::or).unwrap_or_default(),
        Kind::Repeat(repeat) => {
            let body = children[0];
            let rounds = repeat.count.max.map_or(usize::MAX, |max| max as usize);
            Reach {
                least: body.least.saturating_mul(repeat.count.min as usize),
                most: body.most.saturating_mul(rounds),
                behind: body.behind,
            }
        }
        Kind::Look(look) => {
            let body = children[0];
            Reach::looking(match look.direction {
                Direction::Ahead => body.behind,
                Direction::Behind => body.most.saturating_add(body.behind),
            })
        }
        Kind::Conditional(_) => {
            let branches = all.by_ref().rev().take(2).reduce(Reach::or);
            let test = all.next().unwrap_or_default();
            test.then(branches.unwrap_or_default())
        }
        Kind::Empty
        | Kind::MatchStart
        | Kind::Concat(_)
        | Kind::Capture(_)
        | Kind::Group(_)
        | Kind::Atomic(_) => all.fold(Reach::default(), Reach::then),
    }
}
