//! Branches that can never win.
//!
//! A later branch is read as a row of items, and an earlier one is run over that row as if it were
//! a text: a set takes any set that it includes, and anything else takes only its equal. If the
//! earlier branch gets to the end of the row, it matches whatever the later one does.

use dialex::Dialect;
use dialex_ir::{Count, Direction, Greed, Kind, Node, Selection};

use super::{Rule, Severity, Usage, Warning};
use crate::Subject;
use crate::explain::words::excerpt;

/// The nodes that may be visited for one pattern, since branches are compared in pairs.
const BUDGET: usize = 2_000_000;

/// A choice with more branches than this is a list of words.
const LONG_LIST: usize = 8;

/// Whether the match can still fail after a node.
#[derive(Clone, Copy, PartialEq, Eq)]
enum After {
    MayFail,
    Succeeds,
}

/// A set of places in a row, one bit each.
type Places = u128;

struct Checker<'a> {
    subject: &'a Subject<'a>,
    usage: Usage,
    budget: usize,
    warnings: Vec<Warning>,
}

pub(super) fn check(subject: &Subject, usage: Usage) -> Vec<Warning> {
    let mut checker = Checker {
        subject,
        usage,
        budget: BUDGET,
        warnings: Vec::new(),
    };
    let root = subject.pattern.root();
    // After an empty match, some tools look for a longer one at the same place.
    let is_final = !usage.contains(Usage::FRAGMENT)
        && subject.pattern.semantics().selection == Selection::First
        && !root.can_be_empty();
    checker.visit(
        root,
        if is_final {
            After::Succeeds
        } else {
            After::MayFail
        },
    );
    checker.warnings
}

impl Checker<'_> {
    fn visit(&mut self, node: &Node, mut after: After) {
        if self.subject.is_shorthand(node) {
            return;
        }
        match node.kind() {
            Kind::Alternation(branches) => self.compare(branches, after),
            Kind::Concat(items) => {
                for item in items.iter().rev() {
                    self.visit(item, after);
                    if !matches!(item.kind(), Kind::Repeat(repeat) if repeat.count.min == 0) {
                        after = After::MayFail;
                    }
                }
                return;
            }
            Kind::Repeat(repeat) if repeat.count.min > 1 || repeat.greed == Greed::Lazy => {
                after = After::MayFail;
            }
            Kind::Look(look) if look.direction == Direction::Behind => after = After::MayFail,
            Kind::Atomic(_) => after = After::Succeeds,
            _ => {}
        }
        node.children().for_each(|child| self.visit(child, after));
    }

    fn compare(&mut self, branches: &[Node], after: After) {
        // What a branch captures may decide the rest of the match.
        let has_references = self.subject.pattern.root().has_references();
        if has_references && branches.iter().any(Node::has_captures) {
            return;
        }
        for (index, later) in branches.iter().enumerate() {
            let row = row(later);
            if row.len() >= Places::BITS as usize {
                continue;
            }
            for earlier in &branches[..index] {
                if self.budget == 0 {
                    return;
                }
                let ends = self.ends(earlier, &row, 1);
                let covers = ends >> row.len() != 0;
                let was_written = earlier.span() != later.span();
                if was_written && (covers || (ends != 0 && after == After::Succeeds)) {
                    self.warn(earlier, later, covers, branches.len() > LONG_LIST);
                    break;
                } else if was_written && is_covered_character(earlier, later) {
                    let wide = excerpt(self.subject.written(later.span()));
                    let message = format!("the later branch `{wide}` takes all that this one does");
                    let warning =
                        Warning::new(Rule::DeadBranch, earlier.span(), message, "remove it");
                    self.warnings.push(warning.style());
                }
            }
        }
    }

    fn warn(&mut self, earlier: &Node, later: &Node, covers: bool, is_in_long_list: bool) {
        let winner = match self.subject.written(earlier.span()) {
            [] => "the empty branch".into(),
            written => format!("`{}`", excerpt(written)),
        };
        let (reason, fix) = if earlier == later {
            ("is the same", "remove it")
        } else if covers {
            ("matches all that it does", "remove it, or put it first")
        } else {
            (
                "matches the start of all that it does",
                "put the longer branch first",
            )
        };
        let message = format!("this branch never wins: {winner} comes first and {reason}");
        let (ours, theirs) = (
            self.subject.written(later.span()),
            self.subject.written(earlier.span()),
        );
        let is_harmless = match covers {
            // A word listed twice among many, or in two cases for the sake of searches that heed case.
            true => {
                is_in_long_list
                    || ours.is_empty()
                    || earlier == later && ours != theirs && ours.eq_ignore_ascii_case(theirs)
            }
            // CMake's tests leave their groups in variables.
            false => {
                self.usage.contains(Usage::TEST)
                    && (self.subject.pattern.group_count() == 0
                        || !matches!(self.subject.dialect, Dialect::Spencer | Dialect::Spencer4_1))
            }
        };
        let warning = Warning::new(Rule::DeadBranch, later.span(), message, fix);
        self.warnings
            .push(warning.severity(Severity::bug_if(!is_harmless)));
    }

    /// Where in `row` `node` is sure to be able to end, having started at any of `starts`.
    fn ends(&mut self, node: &Node, row: &[&Node], starts: Places) -> Places {
        if starts == 0 || self.budget == 0 {
            return 0;
        }
        self.budget -= 1;
        let first = starts.trailing_zeros() as usize;
        let last = (Places::BITS - starts.leading_zeros()) as usize;
        let taken = (first..last.min(row.len()))
            .filter(|&place| starts >> place & 1 == 1 && includes(node, row[place]))
            .fold(0, |ends, place| ends | 2 << place);
        taken
            | match node.kind() {
                Kind::Empty => starts,
                Kind::Capture(capture) => self.ends(&capture.body, row, starts),
                Kind::Group(body) => self.ends(body, row, starts),
                Kind::Alternation(branches) => {
                    (branches.iter()).fold(0, |ends, branch| ends | self.ends(branch, row, starts))
                }
                Kind::Concat(items) => {
                    (items.iter()).fold(starts, |at, item| self.ends(item, row, at))
                }
                Kind::Repeat(repeat) => self.rounds(&repeat.body, repeat.count, row, starts),
                _ => 0,
            }
    }

    fn rounds(&mut self, body: &Node, count: Count, row: &[&Node], mut at: Places) -> Places {
        let mut ends = 0;
        for round in 0..=count.max.unwrap_or(u32::MAX).min(Places::BITS) {
            if round >= count.min {
                at &= !ends;
                ends |= at;
            }
            at = self.ends(body, row, at);
            if at == 0 {
                break;
            }
        }
        ends
    }
}

/// Whether both are one character, and `wide` takes all that `narrow` does.
fn is_covered_character(narrow: &Node, wide: &Node) -> bool {
    match (narrow.kind(), wide.kind()) {
        (Kind::Char(code), Kind::Class(wide)) => {
            wide.formula().is_none() && wide.set().contains(*code)
        }
        (Kind::Class(narrow), Kind::Class(wide)) => {
            wide.formula().is_none() && narrow.set().is_subset(wide.set())
        }
        _ => false,
    }
}

/// The items of `branch`, with groups opened up.
fn row(branch: &Node) -> Vec<&Node> {
    let (mut row, mut pending) = (Vec::new(), vec![branch]);
    while let Some(node) = pending.pop() {
        match node.kind() {
            Kind::Empty | Kind::Concat(_) | Kind::Capture(_) | Kind::Group(_) => {
                pending.extend(node.children().rev());
            }
            _ => row.push(node),
        }
    }
    row
}

/// Whether `node` matches all that `item` does, under whatever syntax table.
fn includes(node: &Node, item: &Node) -> bool {
    match (node.kind(), item.kind()) {
        (Kind::Class(class), Kind::Char(code)) => {
            class.formula().is_none() && class.set().contains(*code)
        }
        (Kind::Class(ours), Kind::Class(theirs))
            if ours.formula().is_none() && theirs.formula().is_none() =>
        {
            !theirs.set().is_empty() && theirs.set().is_subset(ours.set())
        }
        _ => node == item,
    }
}
