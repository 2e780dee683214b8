//! The rules beyond the grammar: a repeat's operand is never empty, a lookbehind is bounded, and
//! a reference names a group.
//!
//! A back reference can be empty if its group can, and groups may refer to each other in any
//! order. The manual asks for the solution with the fewest empty groups. To find it in linear
//! time the tree becomes a circuit of gates, each of which fires once enough of its inputs have.

use dialex_ir::{Condition, Count, Direction, Error, Kind, Node, Span};

use crate::Fault;

/// Checks a tree with `groups` groups. `intervals` holds, in order, the offset after each `{0,1}`:
/// it makes the same node as `?`, which alone may have an empty operand.
pub(crate) fn check(root: &Node, groups: usize, intervals: &[usize]) -> Result<(), Error> {
    let mut checker = Checker {
        groups,
        intervals,
        gates: Vec::new(),
        operands: Vec::new(),
    };
    if root.has_references() {
        checker.gates.resize_with(groups + 1, || Gate::needing(1));
        // Quirk: `\0` never matches, yet counts as empty.
        checker.gates[0].missing = 0;
    }
    checker.walk(root)?;
    checker.propagate();
    let mut operands = checker.operands.iter();
    match operands.find(|(gate, _)| checker.gates[*gate].missing == 0) {
        Some(&(_, span)) => Err(empty_operand(span)),
        None => Ok(()),
    }
}

fn empty_operand(span: Span) -> Error {
    Error::syntax(Fault::EmptyOperand, span)
        .with_help("make each round match at least one character: `(a|b)*` for `(a*|b)*`")
}

/// Whether a node can match the empty text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Empty {
    Never,
    Possible,
    /// Possible if this gate fires. Gate `n` is that of group `n`.
    If(usize),
}

struct Gate {
    /// How many more inputs must fire.
    missing: usize,
    outputs: Vec<usize>,
}

impl Gate {
    fn needing(missing: usize) -> Self {
        let outputs = Vec::new();
        Self { missing, outputs }
    }
}

struct Checker<'a> {
    groups: usize,
    intervals: &'a [usize],
    gates: Vec<Gate>,
    /// The repeats whose operand is empty if a gate fires.
    operands: Vec<(usize, Span)>,
}

impl Checker<'_> {
    /// Judges every node after its children. The walk keeps its own stack, as patterns nest deeply.
    fn walk(&mut self, root: &Node) -> Result<(), Error> {
        let mut judged = Vec::new();
        // A node, and once its children are under way, where their results begin.
        let mut pending = vec![(root, None)];
        while let Some((node, first_child)) = pending.pop() {
            match first_child {
                None => {
                    pending.push((node, Some(judged.len())));
                    pending.extend(node.children().rev().map(|child| (child, None)));
                }
                Some(first) => {
                    let empty = self.judge(node, &judged[first..])?;
                    judged.truncate(first);
                    judged.push(empty);
                }
            }
        }
        Ok(())
    }

    fn judge(&mut self, node: &Node, children: &[Empty]) -> Result<Empty, Error> {
        let span = node.span();
        Ok(match node.kind() {
            Kind::Empty | Kind::MatchStart | Kind::Assertion(_) => Empty::Possible,
            Kind::Char(_) | Kind::Class(_) => Empty::Never,
            Kind::Backref(backref) => Empty::If(self.existing(backref.group, span)?),
            Kind::Concat(_) => self.combine(children, Empty::Never),
            Kind::Alternation(_) => self.combine(children, Empty::Possible),
            Kind::Group(_) | Kind::Atomic(_) => children[0],
            Kind::Capture(capture) => {
                match (children[0], self.gates.get_mut(capture.group)) {
                    (Empty::If(gate), _) => self.gates[gate].outputs.push(capture.group),
                    (Empty::Possible, Some(gate)) => gate.missing = 0,
                    _ => {}
                }
                children[0]
            }
            Kind::Repeat(repeat) => {
                let is_option = repeat.count == Count::OPTIONAL
                    && self.intervals.binary_search(&span.end).is_err();
                match children[0] {
                    Empty::Possible if !is_option => return Err(empty_operand(span)),
                    Empty::If(gate) if !is_option => self.operands.push((gate, span)),
                    _ => {}
                }
                match repeat.count.min {
                    0 => Empty::Possible,
                    _ => Empty::Never,
                }
            }
            Kind::Look(look) => {
                if look.direction == Direction::Behind && look.body.length().max.is_none() {
                    return Err(Error::syntax(Fault::UnboundedLookbehind, span));
                }
                Empty::Possible
            }
            Kind::Conditional(conditional) => {
                if let Condition::GroupSet(group) = conditional.condition {
                    self.existing(group, span)?;
                }
                self.combine(&children[children.len() - 2..], Empty::Possible)
            }
        })
    }

    fn existing(&self, group: usize, span: Span) -> Result<usize, Error> {
        if group > self.groups {
            return Err(Error::syntax(Fault::NoSuchGroup, span));
        }
        Ok(group)
    }

    /// A sequence or a choice of `parts`, where one that is `decisive` decides for all.
    fn combine(&mut self, parts: &[Empty], decisive: Empty) -> Empty {
        if parts.contains(&decisive) {
            return decisive;
        }
        let (gate, mut inputs) = (self.gates.len(), 0);
        for part in parts {
            if let Empty::If(input) = *part {
                self.gates[input].outputs.push(gate);
                inputs += 1;
            }
        }
        let (otherwise, needed) = match decisive {
            Empty::Never => (Empty::Possible, inputs),
            _ => (Empty::Never, 1),
        };
        if inputs == 0 {
            return otherwise;
        }
        self.gates.push(Gate::needing(needed));
        Empty::If(gate)
    }

    fn propagate(&mut self) {
        let all = 0..self.gates.len();
        let mut fired: Vec<_> = all.filter(|&gate| self.gates[gate].missing == 0).collect();
        while let Some(gate) = fired.pop() {
            for output in std::mem::take(&mut self.gates[gate].outputs) {
                let missing = &mut self.gates[output].missing;
                if *missing == 1 {
                    fired.push(output);
                }
                *missing = missing.saturating_sub(1);
            }
        }
    }
}
