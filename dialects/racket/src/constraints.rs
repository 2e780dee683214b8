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
    checker.visit(root)?;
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
    fn visit(&mut self, node: &Node) -> Result<Empty, Error> {
        let span = node.span();
        Ok(match node.kind() {
            Kind::Empty | Kind::Assertion(_) => Empty::Possible,
            Kind::Char(_) | Kind::Class(_) => Empty::Never,
            Kind::Backref(backref) => Empty::If(self.existing(backref.group, span)?),
            Kind::Concat(items) => self.combine(items.iter(), Empty::Never)?,
            Kind::Alternation(branches) => self.combine(branches.iter(), Empty::Possible)?,
            Kind::Group(body) | Kind::Atomic(body) => self.visit(body)?,
            Kind::Capture(capture) => {
                let body = self.visit(&capture.body)?;
                match (body, self.gates.get_mut(capture.group)) {
                    (Empty::If(gate), _) => self.gates[gate].outputs.push(capture.group),
                    (Empty::Possible, Some(gate)) => gate.missing = 0,
                    _ => {}
                }
                body
            }
            Kind::Repeat(repeat) => {
                let body = self.visit(&repeat.body)?;
                let is_option = repeat.count == Count::OPTIONAL
                    && self.intervals.binary_search(&span.end).is_err();
                match body {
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
                self.visit(&look.body)?;
                if look.direction == Direction::Behind && look.body.length().max.is_none() {
                    return Err(Error::syntax(Fault::UnboundedLookbehind, span));
                }
                Empty::Possible
            }
            Kind::Conditional(it) => {
                match &it.condition {
                    Condition::GroupSet(group) => _ = self.existing(*group, span)?,
                    Condition::Holds(test) => _ = self.visit(test)?,
                }
                self.combine([&it.yes, &it.no].into_iter(), Empty::Possible)?
            }
        })
    }

    fn existing(&self, group: usize, span: Span) -> Result<usize, Error> {
        if group > self.groups {
            return Err(Error::syntax(Fault::NoSuchGroup, span));
        }
        Ok(group)
    }

    /// A sequence or a choice of `nodes`, where one that is `decisive` decides for all.
    fn combine<'n>(
        &mut self,
        nodes: impl Iterator<Item = &'n Node>,
        decisive: Empty,
    ) -> Result<Empty, Error> {
        let mut inputs = Vec::new();
        let mut decided = false;
        for node in nodes {
            match self.visit(node)? {
                Empty::If(gate) => inputs.push(gate),
                known => decided |= known == decisive,
            }
        }
        let (otherwise, needed) = match decisive {
            Empty::Never => (Empty::Possible, inputs.len()),
            _ => (Empty::Never, 1),
        };
        if decided || inputs.is_empty() {
            return Ok(if decided { decisive } else { otherwise });
        }
        let gate = self.gates.len();
        self.gates.push(Gate::needing(needed));
        for input in inputs {
            self.gates[input].outputs.push(gate);
        }
        Ok(Empty::If(gate))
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
