//! Conditionals whose answer in Python depends on stale marks.
//!
//! Python keeps a group's start and end apart, and does not always clear them. A conditional inside
//! the group that it tests can therefore see the end from an earlier round or from a path that failed.

use dialex_ir::{Condition, Error, Kind, Node};

/// Refuses a conditional inside the group that it tests, if that group repeats or a later one has
/// opened. Only then can the group's end be stale.
pub(super) fn refuse_stale_tests(root: &Node) -> Result<(), Error> {
    Walk::default().visit(root, Repeats::No)
}

#[derive(Clone, Copy, PartialEq)]
enum Repeats {
    No,
    Yes,
}

#[derive(Default)]
struct Walk {
    open: Vec<(usize, Repeats)>,
    last_opened: usize,
}

impl Walk {
    fn visit(&mut self, node: &Node, mut repeats: Repeats) -> Result<(), Error> {
        let depth = self.open.len();
        match node.kind() {
            Kind::Repeat(repeat) if repeat.count.max.is_none_or(|max| max > 1) => {
                repeats = Repeats::Yes;
            }
            Kind::Capture(capture) => {
                self.open.push((capture.group, repeats));
                self.last_opened = capture.group;
            }
            Kind::Conditional(conditional) if self.may_be_stale(&conditional.condition) => {
                let message = "a conditional inside the group that it tests is not supported here";
                return Err(Error::unsupported(message, node.span()));
            }
            _ => {}
        }
        node.children()
            .try_for_each(|child| self.visit(child, repeats))?;
        self.open.truncate(depth);
        Ok(())
    }

    fn may_be_stale(&self, condition: &Condition) -> bool {
        self.open.iter().any(|&(group, repeats)| {
            matches!(condition, Condition::GroupSet(tested) if *tested == group)
                && (repeats == Repeats::Yes || self.last_opened > group)
        })
    }
}
